"""What the study's page rests on, without a window."""

import random
import shutil
import threading
from pathlib import Path

import pytest

import beatmark
from beatmark.dsp.evidence import network
from beatmark.formats.unisens.reading import read_recording
from beatmark.model.errors import BeatmarkError, SaveError
from beatmark.plugin.catalogue import load_catalogue
from beatmark.scoring.comparison import ScoringRules
from beatmark.study.batch import Batch, Done, PluginWork, Turns
from beatmark.study.comparing import compare_study
from beatmark.study.expected_errors import ErrorEstimates, EstimateKey, estimate_errors
from beatmark.study.order import sorted_paths
from beatmark.study.simulated import simulate_study
from beatmark.study.status import RecordingSummary, summarise, usual_working_id
from support.recordings import small_recording


def ignore(_share):
    pass


@pytest.mark.parametrize("seed", range(20))
def test_sorting_moves_nothing_that_stays_and_puts_the_unknown_last(seed):
    draw = random.Random(seed)
    values = {Path(f"P{n}"): draw.choice([None, 0.0, 1.0, draw.random()]) for n in draw.sample(range(30), 12)}
    paths, staying = list(values), draw.sample(list(values), draw.randrange(4))
    order = sorted_paths(paths, values.get, descending=True, staying=staying)
    assert sorted(order) == sorted(paths)
    assert [order.index(path) for path in staying] == [paths.index(path) for path in staying]
    moved = [(1 if values[p] is None else -values[p], int(p.name[1:])) for p in order if p not in staying]
    assert moved == sorted(moved)


def test_an_estimate_holds_until_the_beats_change(small):
    def key():
        return EstimateKey(small, "beats.csv", RecordingSummary.read(small).evidence)

    ErrorEstimates(small.parent).put(before := key(), 2.5)
    with beatmark.open(small) as review:
        review.run("hrv")
        review.save()
    assert ErrorEstimates(small.parent).get(key()) == 2.5
    with beatmark.open(small) as review:
        review.remove_beats("beats.csv", 4.5, 5.5)
        review.save()
    assert ErrorEstimates(small.parent).get(key()) is None
    outdated, gone, current = estimate_errors([before, key()._replace(path=small / "gone"), key()], threading.Event())
    assert (outdated[1], "does not exist" in gone[1]) == ("The recording has changed meanwhile.", True)
    assert current[1] == pytest.approx(1, abs=0.2)


@pytest.mark.parametrize("content", [b"", b"[]", b'{"beatmark": "0", "errors": {"a/b": ["c", 1]}}', b"\xff"])
def test_a_damaged_or_older_cache_counts_as_empty(tmp_path, user_home, content):
    ErrorEstimates(tmp_path).put(key := EstimateKey(tmp_path / "a", "b", "c"), 1.0)
    assert ErrorEstimates(tmp_path).get(key) == 1.0
    for file in (user_home / "cache" / "studies").iterdir():
        file.write_bytes(content)
    assert ErrorEstimates(tmp_path).get(key) is None


def test_an_estimate_goes_with_the_weights_that_made_it(tmp_path, monkeypatch):
    (weights := tmp_path / "networks" / "doubts.npz").parent.mkdir()
    monkeypatch.setattr(network, "files", lambda _: tmp_path)
    weights.write_bytes(b"one fit")
    ErrorEstimates(tmp_path).put(key := EstimateKey(tmp_path / "a", "b", "c"), 1.0)
    assert ErrorEstimates(tmp_path).get(key) == 1.0
    weights.write_bytes(b"another")
    assert ErrorEstimates(tmp_path).get(key) is None


def test_finding_beats_again_keeps_corrections_and_the_tracks_name(tmp_path):
    paths = [small_recording(tmp_path / name) for name in "ab"]
    find = PluginWork(load_catalogue().named("auto"), ["ecg.bin:II"], {})
    assert [find(path, ignore, threading.Event()).entry_ids[0] for path in paths] == ["auto.csv"] * 2
    assert usual_working_id([RecordingSummary.read(path) for path in paths]) == "auto.csv"
    with beatmark.open(paths[0]) as review:
        review.remove_beats("auto.csv", 4.5, 5.5)
        review.save()
    again = PluginWork(find.declared, ["ecg.bin:aVR"], {})
    outcomes = [again(path, ignore, threading.Event()) for path in paths]
    assert [(each.entry_ids[0], each.kept) for each in outcomes] == [("auto.csv", True), ("auto.csv", False)]
    assert [RecordingSummary.read(path).review("auto.csv").beat_count for path in paths] == [18, 19]


def test_unsaved_edits_in_another_window_survive_a_run(small, plugin_folder):
    work = PluginWork(load_catalogue().named("peaks"), [], {})
    work(small, ignore, threading.Event())
    other = beatmark.open(small)
    other.remove_beats("peaks.csv", 4.5, 5.5)
    PluginWork(work.declared, [], {"level": 2})(small, ignore, threading.Event())
    saved_as = other.save(keep_both=True)["peaks.csv"]
    other.close()
    assert RecordingSummary.read(small).review(saved_as).beat_count == 18


def test_the_recording_that_is_waited_for_comes_next():
    paths, done, turns = [Path(name) for name in "abcd"], [], Turns()
    turns.line_up(paths)
    first = turns.take(threading.Event())
    cancelled = threading.Event()
    cancelled.set()
    with pytest.raises(BeatmarkError, match="cancelled"):
        turns.wait_until_done(paths[3], cancelled)
    turns.give_back(first)
    Batch("", paths, lambda *_: Done([], "")).run(
        turns, threading.Event(), ignore, lambda path, _: done.append(path.name)
    )
    assert done == ["d", "b", "c"]


def test_a_comparison_names_what_it_leaves_out(tmp_path):
    paths = [small_recording(tmp_path / name) for name in "abc"]
    for path, names in zip(paths, (["x", "y"], ["x"]), strict=False):
        with beatmark.open(path) as review:
            for name in names:
                review.copy_track("beats.csv", name)
            review.save()
    tables, _, _, problems = compare_study(
        summarise(paths, {}), "beats.csv", ["x.csv", "y.csv"], ScoringRules(), ignore
    )
    assert [tuple(row[1:3]) for row in tables[0].rows] == [("x", 2), ("y", 1)]
    assert (problems[0], problems[1].startswith("c was left out")) == ("b has no track y.csv.", True)


def test_simulating_never_writes_among_other_files(small):
    with pytest.raises(SaveError, match="already exists"):
        simulate_study(small.parent, 1, ["rest"], duration_s=5)


def test_confirming_a_label_or_placing_a_beat_anew_outdates_an_estimate(tmp_path):
    folder = shutil.copytree(Path(__file__).parents[1] / "stored" / "1-labels" / "recording", tmp_path / "r")
    seen, digests = [RecordingSummary.read(folder).evidence], set()
    with beatmark.open(folder) as review:
        beats = review.beats("reading.csv")
        review.label_beat("reading.csv", beats.times_s[0], beats.labels[0])
        review.save()
        seen.append(RecordingSummary.read(folder).evidence)
        digests.add(read_recording(folder).recording.track("reading.csv").events.digest)
        review.remove_beat("reading.csv", beats.times_s[2])
        review.add_beat("reading.csv", beats.times_s[2], beats.labels[2])
        review.save()
        seen.append(RecordingSummary.read(folder).evidence)
        digests.add(read_recording(folder).recording.track("reading.csv").events.digest)
    assert (len(set(seen)), len(digests)) == (3, 1)
