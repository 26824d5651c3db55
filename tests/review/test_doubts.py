from dataclasses import replace

import numpy as np
import pytest

from beatmark.editing.beat_edits import remove_beats
from beatmark.model.events import Events, Tag
from beatmark.model.tracks import Role, Track, span_events
from beatmark.plugin import SensorKind, Spans
from beatmark.review.doubts import rank_doubts
from beatmark.review.findings import Fix
from beatmark.review.reasons import Reason, in_words
from beatmark.review.scorer import DoubtScorer
from beatmark_plugins.detection.ecg import ecg
from support.doubt_figures import single_counts
from support.noisy_records import with_motion_noise
from support.review_records import fixed, recording_of, track_of, with_track
from support.review_signals import RATE_HZ, awkward_values, beat_times_s, channel_of, ecg_values, waves
from support.wfdb_records import load_record

BEATS_S = beat_times_s()
ECG = channel_of(ecg_values(BEATS_S))
FALSE_S = BEATS_S[90] + 0.4


def ranked(times_s, channels=(ECG,), others=(), role=Role.BEATS):
    track = track_of(times_s, on=channels[0] if channels else None, role=role)
    recording = recording_of(channels, track, *others)
    return rank_doubts(recording, track), recording, track


def notable(doubts):
    """Leave out the long tail of the list."""
    return [doubt for doubt in doubts if doubt.score > 0.01]


def score_near(doubts, time_s):
    return max((d.score for d in doubts if abs(d.time_s - time_s) < 1 and not d.about_label), default=0)


def marks(start_s, end_s):
    events = span_events(Spans(np.array([start_s]), np.array([end_s])), rate_hz=1000)
    return Track(id="artifact.csv", rate_hz=1000, role=Role.ARTEFACTS, events=events)


def test_a_right_track_raises_no_doubt():
    doubts = ranked(BEATS_S)[0]
    assert (notable(doubts), doubts.expected_errors) == ([], pytest.approx(0, abs=0.01))


def test_a_missed_beat_is_one_doubt_whose_fix_lies_on_the_peak():
    (doubt,) = notable(ranked(np.delete(BEATS_S, 40))[0])
    assert doubt.reason == "Long gap of 1.6 s, and a likely beat has no trigger"
    assert doubt.fix == Fix(add_s=(pytest.approx(BEATS_S[40], abs=0.004),))
    assert doubt.score > 0.9


def test_a_false_trigger_is_removed_and_its_neighbours_are_kept():
    (doubt,) = notable(ranked([*BEATS_S, FALSE_S])[0])
    assert doubt.fix == Fix(remove_s=(pytest.approx(FALSE_S),))


@pytest.mark.parametrize(("late_s", "reason"), [(0.05, "off its peak"), (0.25, "A likelier beat")])
def test_a_misplaced_trigger_is_moved_to_its_beat(late_s, reason):
    doubt = ranked(BEATS_S + late_s * (np.arange(len(BEATS_S)) == 40))[0][0]
    assert reason in doubt.reason
    assert doubt.fix == Fix((pytest.approx(BEATS_S[40] + late_s),), (pytest.approx(BEATS_S[40], abs=0.004),), 1)


def test_a_missed_ectopic_beat_outranks_those_that_were_found_and_a_true_pause():
    normal_s, wide_s = np.delete(BEATS_S, [*range(10, 100, 10), 120]), BEATS_S[10:100:10] - 0.3
    doubts = ranked([*normal_s, *wide_s[1:]], [channel_of(ecg_values(normal_s, wide_s))])[0]
    assert doubts[0].fix.add_s == (pytest.approx(wide_s[0], abs=0.01),)
    assert doubts.scores[1:].max(initial=0) < 0.5 < doubts[0].score


@pytest.mark.parametrize("kind", [SensorKind.ECG, SensorKind.PPG])
def test_another_channel_shows_the_beat_that_the_own_lead_lost(kind):
    own = channel_of(ecg_values(np.delete(BEATS_S, 40)))
    values = ecg_values(BEATS_S, seed=1) if kind is SensorKind.ECG else waves(BEATS_S, [(1, 0.3, 0.08)])
    doubt = ranked(np.delete(BEATS_S, 40), [own, channel_of(values, kind, "other")])[0][0]
    assert doubt.reason == "other shows a beat that has no trigger"
    assert doubt.fix.add_s == (pytest.approx(BEATS_S[40], abs=0.03),)


def test_without_a_signal_the_intervals_find_both_kinds_of_error():
    doubts = ranked([*np.delete(BEATS_S, 40), FALSE_S], [])[0]
    extra, gap = sorted((doubts[0], doubts[1]), reverse=True)
    assert extra.fix == Fix(remove_s=(pytest.approx(FALSE_S),))
    assert gap.fix == Fix(add_s=(pytest.approx(BEATS_S[40], abs=0.1),))


def test_another_track_is_heard_with_its_delay():
    doubt = ranked(np.delete(BEATS_S, 40), [], [track_of(BEATS_S + 0.3, name="pulse")])[0][0]
    assert doubt.reason == "Long gap of 1.6 s, and pulse has a beat"
    assert doubt.fix.add_s == (pytest.approx(BEATS_S[40], abs=0.002),)


@pytest.mark.parametrize(
    ("kind", "role", "interval_s"), [(SensorKind.PPG, Role.BEATS, 0.8), (SensorKind.RESPIRATION, Role.BREATHS, 4.0)]
)
def test_pulses_and_breaths_are_judged_by_their_own_shape(kind, role, interval_s):
    times_s = beat_times_s(interval_s=interval_s)
    channel = channel_of(waves(times_s, [(1, 0, interval_s / 7)]), kind)
    doubt = ranked(np.delete(times_s, 12), [channel], role=role)[0][0]
    assert doubt.fix.add_s == (pytest.approx(times_s[12], abs=interval_s / 40),)
    assert ("breath" in doubt.reason) == (role is Role.BREATHS)


@pytest.mark.parametrize(("unit", "one_g"), [("g", 1), ("mg", 1000), ("m/s²", 9.81), ("m s^-2", 9.81)])
def test_noise_and_movement_are_named(unit, one_g):
    values, moved = ecg_values(BEATS_S), np.ones(len(ECG))
    values[5000:6500] += np.random.default_rng(1).normal(0, 0.4, 1500)
    moved[20000:21500] += np.sin(2 * np.pi * 2 * np.arange(1500) / RATE_HZ)
    moved[:10000] += 0.05 * np.sin(2 * np.pi * 2 * np.arange(10000) / RATE_HZ)  # little, unless the unit is misread
    doubts = ranked(BEATS_S, [channel_of(values), channel_of(one_g * moved, SensorKind.ACCELERATION, "acc", unit)])[0]
    assert "Poor signal" in {doubt.reason for doubt in doubts if 20 < doubt.time_s < 26}
    assert {doubt.reason for doubt in doubts if 60 < doubt.time_s < 110} == {
        "Much movement, which may disturb the signal"
    }


def test_a_lost_signal_is_one_doubt_at_either_end():
    kept_s = BEATS_S[(BEATS_S > 30) & (BEATS_S < 90)]
    doubts = ranked(kept_s, [channel_of(ecg_values(kept_s))])[0]
    assert [doubt.score >= 0.48 for doubt in doubts if doubt.reason.startswith("Long gap of 3")] == [True] * 2
    assert len(notable(doubts)) <= 3  # the network may take one ripple of the noise for a beat


@pytest.mark.parametrize("label", "Vejn")
def test_marked_artefacts_and_triggers_placed_by_hand_or_labelled_ectopic_rank_lower(label):
    doubts, recording, track = ranked([*BEATS_S, FALSE_S])
    by_hand = replace(track, events=Events(track.events.stamps, track.events.codes, (Tag("N", manual=True),)))
    ectopic = replace(track, events=Events(track.events.stamps, track.events.codes, (Tag(label),)))
    checked = [(with_track(recording, each), each) for each in (by_hand, ectopic)]
    for changed, edited in ((with_track(recording, marks(70, 76)), track), *checked):
        assert 0 < score_near(rank_doubts(changed, edited), FALSE_S) < score_near(doubts, FALSE_S) - 0.1


def test_the_list_follows_edits_as_a_full_ranking_would():
    doubts, recording, track = ranked([*np.delete(BEATS_S, [20, 40]), FALSE_S])
    for edit in (doubts[0].fix, Fix(remove_s=(BEATS_S[120],)), Fix(add_s=(BEATS_S[60] + 0.3,)), None):
        track = fixed(track, edit) if edit else track
        recording = with_track(recording, track if edit else marks(95, 99))
        doubts, anew = doubts.after_edit(recording, track), rank_doubts(recording, track)
        assert np.all(np.diff(doubts.scores) <= 0)
        ours, theirs = (np.array(sorted(doubt[:2] for doubt in notable(each))) for each in (doubts, anew))
        np.testing.assert_allclose(ours[:, 0], theirs[:, 0], atol=0.01)
        np.testing.assert_allclose(ours[:, 1], theirs[:, 1], atol=0.03)


def test_a_large_edit_or_a_new_witness_asks_for_a_full_ranking():
    doubts, recording, track = ranked(BEATS_S)
    thinned = track_of(BEATS_S[::2], on=ECG)
    assert doubts.after_edit(with_track(recording, thinned), thinned) is None
    assert doubts.after_edit(with_track(recording, track_of(BEATS_S, name="other")), track) is None


def test_an_edit_of_far_apart_beats_looks_again_only_at_each_place(monkeypatch):
    times_s = beat_times_s(1200)
    doubts, recording, track = ranked(times_s, [channel_of(ecg_values(times_s, duration_s=1200))])
    rescored_s, rescore = [], DoubtScorer.rescore
    monkeypatch.setattr(DoubtScorer, "rescore", lambda *given: rescored_s.append(given[-2:]) or rescore(*given))

    def without(rows):
        edited = remove_beats(track, rows).edits[0].applied_to(track)
        return with_track(recording, edited), edited

    rows = [30, 32, 400, 1300]
    found = doubts.after_edit(*without(rows))
    assert len(rescored_s) == 3
    assert np.diff(rescored_s).sum() < 80
    assert sorted(each.time_s for each in notable(found)) == pytest.approx(times_s[rows], abs=0.02)
    one_by_one = doubts.after_edit(*without(rows[:2])).after_edit(*without(rows[:3])).after_edit(*without(rows))
    assert list(found) == list(one_by_one)
    assert notable(found.after_edit(recording, track)) == notable(doubts)

    # Many places are not quick, and so need someone who shows the progress.
    monkeypatch.setattr("beatmark.review.doubts._MOST_SHARE_AGAIN", 0.5)
    rows, shares = list(range(50, 1400, 70)), []
    assert doubts.after_edit(*without(rows)) is None
    found = doubts.after_edit(*without(rows), shares.append)
    assert sorted(each.time_s for each in notable(found)) == pytest.approx(times_s[rows], abs=0.02)
    assert len(shares) == len(rows)


def test_no_doubt_is_lost_or_doubled_at_a_seam():
    times_s = beat_times_s(640)
    seam = int(np.searchsorted(times_s, 320))
    channel = channel_of(ecg_values(times_s, duration_s=640))
    for missed in (seam - 1, seam):
        (doubt,) = notable(ranked(np.delete(times_s, missed), [channel])[0])
        assert doubt.time_s == pytest.approx(times_s[missed], abs=0.02)


def test_progress_may_cancel():
    def cancel(share):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        rank_doubts(*ranked(BEATS_S)[1:], cancel)


@pytest.mark.parametrize("kind", [SensorKind.ECG, SensorKind.PCG])
@pytest.mark.parametrize("name", awkward_values())
def test_awkward_signals_and_tracks_give_a_valid_list(name, kind):
    for times_s in ([], [0.5], [0.5] * 8, [-3, *BEATS_S[:30], 1e9]):
        doubts, recording, track = ranked(times_s, [channel_of(awkward_values()[name], kind)])
        edited = fixed(track, Fix(add_s=(0.9,)))
        for each in (doubts, doubts.after_edit(with_track(recording, edited), edited) or []):
            assert all(0 < doubt.score <= 1 and "nan" not in doubt.reason for doubt in each)


def test_every_reason_has_words():
    assert len({in_words(reason, seconds=1.0, name="x") for reason in Reason}) == len(Reason)


def test_taking_the_fixes_restores_a_real_record_with_many_ectopic_beats():
    record = load_record("mitdb/119")
    spoilt_s = [*np.delete(record.beats_s, np.arange(50, 1900, 199)), *(record.beats_s[120:1900:199] + 0.3)]
    doubts, recording, track = ranked(spoilt_s, record.channels)
    for _ in range(25):
        if doubts[0].score < 0.5:
            break
        track = fixed(track, doubts[0].fix)
        doubts = doubts.after_edit(recording := with_track(recording, track), track)
    found = record.score(track.beat_times_s).within(0, 1805)  # the end cuts off a beat that has no label
    assert (found.fp, found.fn) == (0, 0)


def test_in_noise_no_fix_overrules_the_detector_on_its_own_evidence():
    (record,) = with_motion_noise([load_record("mitdb/201")], -6)
    beats = ecg(record.channels)
    counts = single_counts(record, record.channels, beats.times_s, beats.channel)
    assert counts["fixes"] == 0
    assert 0.5 < counts["expected"] / counts["errors"] < 2


def test_the_last_bit_of_a_dead_pressure_line_shows_no_beats():
    times_s = np.arange(len(ECG)) / RATE_HZ
    hum = np.sin(2 * np.pi * 3.4 * times_s) + np.random.default_rng(0).normal(0, 0.3, len(times_s))
    dead = channel_of(124 + 0.08 * np.round(0.6 * hum), SensorKind.PRESSURE, "ART", "mmHg")
    lost = channel_of(np.where(times_s < 90, ECG.read(), 0))
    beats_s = BEATS_S[BEATS_S < 89.5]
    doubts = notable(ranked(beats_s, (lost, dead))[0])
    assert doubts  # the heart went on beating
    assert [doubt.reason for doubt in doubts if "ART" in doubt.reason] == []
