"""What an edit hands on from one state of a track to the next equals what is worked out afresh."""

import pickle
from collections import defaultdict, deque
from dataclasses import replace

import numpy as np
import pytest

from beatmark.model import pieces
from beatmark.model.arrays import between, nearest_indices
from beatmark.model.events import Event, Events, Tag
from beatmark.model.pairing import bracket_of
from beatmark.model.pieces import Pieces
from beatmark.model.tracks import Role, Track
from beatmark.overview.points import interval_envelope

TYPES = [*"NNNNNNNNVV+~Tx", "(a", "a)", "(A", "(b", "b)", "(N001", "N001)"]


@pytest.fixture(autouse=True)
def short_pieces(monkeypatch):
    monkeypatch.setattr(pieces, "_SHORTEST_PIECE", 4)


def random_events(rng, count, low, high, types=TYPES):
    tags = [Tag(str(rng.choice(types)), "c" * (rng.random() < 0.1), rng.random() < 0.1) for _ in range(count)]
    return Events.from_columns(rng.integers(low, high, count), tags)


@pytest.mark.parametrize("seed", range(10))
def test_pieces_behave_like_the_array_that_they_stand_for(seed):
    rng = np.random.default_rng(seed)
    array = np.sort(rng.integers(0, 300, rng.choice([0, 3, 200])))
    table = Pieces(array)
    for _ in range(60):
        low = rng.integers(-5, 305)
        part = between(array, low, high := low + rng.choice([0, 3, 3, 3, 60]))
        new = np.sort(rng.integers(low, high + 1, rng.integers(6)))
        array, table = np.concatenate([array[: part.start], new, array[part.stop :]]), table.spliced(part, new)
        values, indices = rng.integers(-5, 400, 9), rng.permutation(len(array))[: rng.integers(5)]
        for side in ("left", "right"):
            expected = np.searchsorted(array, values, side).tolist()
            assert table.search_all(values, side).tolist() == [table.search(v, side) for v in values] == expected
        for part in (indices, slice(*rng.integers(-5, 220, 2))):
            assert table[part].tolist() == array[part].tolist()
        assert [table.at(index) for index in indices - len(array)] == array[indices].tolist()
        assert table.whole.tolist() == array.tolist()


@pytest.mark.parametrize("seed", range(12))
def test_an_edited_track_reads_like_one_made_afresh(seed):
    rng, types = np.random.default_rng(seed), [TYPES, ["N", "V"], [*"NNTT+"]][seed % 3]
    states = [Track(id="t", rate_hz=360, role=Role.BEATS, events=random_events(rng, 120, 0, 900, types))]
    rows = list(states[0].events)
    for _ in range(40):
        first = rng.integers(len(rows) - 4)
        removed = first + np.flatnonzero(rng.random(4) < 0.3)
        added = random_events(rng, rng.integers(4), rows[first].stamp - 5, rows[first].stamp + 5, types)
        rows = sorted([row for n, row in enumerate(rows) if n not in removed] + list(added), key=lambda row: row.stamp)
        track = replace(states[-1], events=states[-1].events.spliced(removed, added))
        fresh = replace(track, events=Events.from_rows(rows))
        assert (list(track.events), track.events.digest) == (rows, fresh.events.digest)
        assert [span[:2] for span in track.spans] == paired_one_by_one(rows)
        assert track.spans == fresh.spans
        for points, whole in ((track.points, fresh.points), (track.beats, fresh.beats)):
            times_s, asked_s = whole.all_times_s, np.append(rng.integers(-9, 1830, 6) / 720, [-np.inf, np.inf])
            assert (points[:].tolist(), points.rows(slice(None)).tolist()) == (
                times_s.tolist(),
                whole.all_rows.tolist(),
            )
            for side in ("left", "right"):
                expected = np.searchsorted(times_s, asked_s, side).tolist()
                assert points.searchsorted(asked_s, side).tolist() == expected
                assert [points.search(time_s, side) for time_s in asked_s] == expected
            assert times_s[points.nearest(asked_s[0])] == times_s[nearest_indices(times_s, asked_s)[0]]
        earlier = states[-min(rng.integers(1, 4), len(states))]
        for each in (track, fresh):
            changes_s = each.changes_since(earlier)
            assert content_outside(each, changes_s) == content_outside(earlier, changes_s)
        states.append(track)


@pytest.mark.parametrize("seed", range(6))
def test_an_edit_of_rows_far_apart_leaves_out_what_lies_between(seed, monkeypatch):
    monkeypatch.setattr("beatmark.model.events._ROWS_A_PLACE", 1 + seed)
    rng = np.random.default_rng(seed)
    track = Track(id="t", rate_hz=360, role=Role.BEATS, events=random_events(rng, 200, 0, 900, TYPES))
    rows, places = list(track.events), []
    for _ in range(20):
        removed = rng.permutation(len(rows))[: rng.integers(1, 12)]
        added = random_events(rng, rng.integers(12), -5, 905, TYPES)
        rows = sorted([row for n, row in enumerate(rows) if n not in removed] + list(added), key=lambda row: row.stamp)
        earlier, track = track, replace(track, events=track.events.spliced(removed, added))
        fresh = replace(track, events=Events.from_rows(rows))
        assert (list(track.events), track.events.digest, track.spans) == (rows, fresh.events.digest, fresh.spans)
        assert track.beat_rows.tolist() == fresh.beat_rows.tolist()
        changes_s = track.changes_since(earlier)
        assert content_outside(track, changes_s) == content_outside(earlier, changes_s)
        places.append(len(track.events.changes_since(earlier.events)))
    assert np.median(places) > 4


def paired_one_by_one(rows):
    waiting, pairs = defaultdict(deque), []
    for number, row in enumerate(rows):
        if bracket := bracket_of(row.tag):
            starts = waiting[bracket.key.casefold()]
            if bracket.opens:
                starts.append(number)
            elif starts:
                pairs.append((starts.popleft(), number))
    return sorted(pairs)


def content_outside(track, changes_s):
    events = track.events
    found = [(events[row].stamp / 360,) * 2 + events[row] for row in [*track.point_rows, *track.beat_rows]]
    found += [span[2:] for span in track.spans]
    return [each for each in found if not any(low <= each[0] and each[1] <= high for low, high in changes_s)]


def test_an_edit_reports_only_its_own_place():
    track = Track(
        id="t", rate_hz=100, role=Role.BEATS, events=Events.from_columns(range(0, 9000, 90), [Tag("N")] * 100)
    )
    edited = replace(track, events=track.events.spliced(np.array([10]), Events.from_rows([Event(910, Tag("V"))])))
    again = replace(track, events=edited.events.spliced(np.array([90]), Events.from_rows()))
    assert (edited.changes_since(track), track.changes_since(track)) == ([(9.0, 9.1)], [])
    assert again.changes_since(track) == [(9.0, 9.1), (81.0, 81.0)]
    assert pickle.loads(pickle.dumps(edited)).changes_since(track) == [(9.0, 9.1)]


def test_the_digest_notices_order_time_type_and_comment_and_stays_as_it_is_stored():
    rows = [Event(1, Tag("N")), Event(5, Tag("(a")), Event(5, Tag("a)")), Event(9, Tag("V", "wide"))]
    others = [[rows[0], rows[2], rows[1], rows[3]], rows[:3], []]
    others += [[*rows[:3], last] for last in (Event(8, rows[3].tag), Event(9, Tag("N", "wide")), Event(9, Tag("V")))]
    assert len({Events.from_rows(each).digest for each in (rows, *others)}) == 7
    assert Events.from_rows(rows).digest == "438945a2e296aaf1-4"


def test_the_tachogram_of_a_long_view_follows_edits():
    rng = np.random.default_rng(0)
    events = Events.from_columns(
        np.cumsum(rng.choice([70, 80, 90, 9000], 4000, p=[0.33] * 3 + [0.01])), [Tag("N")] * 4000
    )
    for _ in range(40):
        row = rng.choice([0, len(events) - 3, *rng.integers(3800, size=3)])
        added = random_events(rng, rng.integers(3), events[row].stamp - 50, events[row].stamp + 50, ["N", "+"])
        events = events.spliced(row + np.arange(rng.integers(3)), added)
        track = Track(id="t", rate_hz=100, role=Role.BEATS, events=events)
        found, times_s = interval_envelope(track, -64, 128 * 99 - 64, 99), track.beat_times_s
        intervals_ms, columns = 1000 * np.diff(times_s), (times_s[1:] + 64) // 128
        expected = [(intervals_ms[columns == n].min(), intervals_ms[columns == n].max()) for n in np.unique(columns)]
        assert list(zip(found.lows, found.highs, strict=True)) == expected
