import json
import math
import shutil
from pathlib import Path

import numpy as np
import pytest

import beatmark
from beatmark.model.annotations import Beats, Spans
from beatmark.model.recording import Recording
from beatmark.model.signals import Signal
from beatmark.model.tracks import Role, Track, beat_events
from beatmark.plugin import PluginError, in_trial, once_in_trials, report_note
from beatmark.plugin.catalogue import load_catalogue
from beatmark.plugin.reporting import listener
from beatmark.plugin.trials import trials
from beatmark.scoring.evaluation import Requirement
from beatmark.scoring.matching import match
from beatmark.scoring.subset_tables import SubsetTables
from beatmark.scoring.subsets import (
    ScoredRecording,
    SubsetScore,
    Tally,
    is_out_of_reach,
    sensor_gains,
    subsets_to_score,
    tallies_by_phase,
)
from beatmark.study.sensor_offer import sensor_offer
from beatmark.study.sensors import sensors_in
from support.recordings import files_of

SAMPLE = Path(__file__).parents[2] / "sample_data" / "simulated-rest"
REFERENCE = ("--reference", "EKG_Trig_A.csv")
FIGURES = ("tp", "fp", "fn", "se", "ppv", "offset_ms", "offset_sd_ms")


def options(*inputs):
    return [part for each in inputs for part in ("--input", each)]


def rows_of(table):
    return [dict(zip(table.headings, row, strict=True)) for row in table.rows]


def scored(name, found_by_phase):
    """Each sensor sees some of 100 beats in each phase, and a subset sees all that its sensors see."""
    keys = list(next(iter(found_by_phase.values())))
    scores = {}
    for subset in subsets_to_score(keys):
        seen = {phase: len(set().union(*(found[key] for key in subset))) for phase, found in found_by_phase.items()}
        tallies = {phase: Tally(count, 0, 100 - count, 0.0, 1.0) for phase, count in seen.items()}
        scores[subset] = SubsetScore({None: Tally.pooled(list(tallies.values())), **tallies})
    return ScoredRecording(name, {key: key for key in keys}, scores)


def tables_of(*recordings, least=95):
    names = {key: key for each in recordings for key in each.sensors}
    return SubsetTables(recordings, names, Requirement(least, math.inf, math.inf))


def test_a_subset_scores_as_auto_and_compare_do_and_nothing_is_saved(cli, tmp_path):
    folder = shutil.copytree(SAMPLE, tmp_path / "sample")
    before = files_of(folder)
    status, out, errors = cli("sensors", folder, *REFERENCE, *options("kEKG", "EKG", "PPGRueck", "BKG"), "--json")
    subsets = {tuple(each["sensors"]): each for each in json.loads(out)["subsets"]}
    assert (status, len(subsets), files_of(folder)) == (0, 15, before)
    assert "EKG is the reference's own signal" in errors
    # Two ECGs are read together, and without any the triggers keep a sensor's delay.
    chosen = [("BKG",), ("kEKG", "EKG"), ("PPGRueck", "BKG"), ("kEKG", "PPGRueck", "BKG")]
    with beatmark.open(folder) as review:
        for number, names in enumerate(chosen):
            review.run("auto", list(names), output=f"set{number}")
        review.save()
    for matching in ("standard", "two-pass"):
        results = json.loads(cli("compare", folder, *REFERENCE, "--match", matching, "--json")[1])["results"]
        for number, names in enumerate(chosen):
            (theirs,) = [each for each in results if each["test"] == f"set{number}.csv"]
            ours = subsets[names] if matching == "standard" else subsets[names]["two_pass"]
            assert [ours[key] for key in FIGURES] == [theirs[key] for key in FIGURES]


def test_by_default_the_references_signal_is_left_out_and_delays_are_allowed_for(cli, tmp_path):
    status, out, errors = cli("sensors", SAMPLE, *REFERENCE, "--json", "--report", tmp_path / "report.html")
    found = json.loads(out)
    alone = {each["sensors"][0]: each for each in found["subsets"] if len(each["sensors"]) == 1}
    assert (status, len(found["subsets"]), found["recordings"][0]["left_out"]) == (0, 63, ["EKG"])
    assert list(alone) == ["kEKG", "PPGRueck", "PPGOhr", "BKG", "PKG", "Radar"]
    assert (alone["PPGOhr"]["se"], alone["PPGOhr"]["two_pass"]["se"] > 95) == (0, True)
    assert (found["judged_by"], len(found["smallest"][0]["sensors"])) == ("two-pass", 1)
    assert "judged by two-pass" in errors
    report = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert all(text in report for text in ("The smallest set with", "What each sensor adds", "optimistic"))


def test_a_study_with_a_missing_a_flat_and_a_broken_recording_stays_honest(cli, tmp_path):
    whole, flat, lacking = (shutil.copytree(SAMPLE, tmp_path / name) for name in ("a", "b", "c"))
    (shutil.copytree(SAMPLE, tmp_path / "d") / "EKG_Trig_A.csv").write_text("")
    for folder in (whole, flat, lacking):
        for name in (
            "PPGOhr",
            "BKG",
            "PKG",
            "RadarA",
            "RadarP",
            "RadarI",
            "RadarQ",
            *["PPGRueck"] * (folder == lacking),
        ):
            (folder / f"{name}.bin").unlink()
    (flat / "PPGRueck.bin").write_bytes(bytes((flat / "PPGRueck.bin").stat().st_size))
    status, out, errors = cli("sensors", tmp_path, *REFERENCE, "--match", "two-pass", "--json", "--jobs", 2)
    found = json.loads(out)
    ecg, ppg, both = found["subsets"]
    assert (status, [each["recordings"] for each in (ecg, ppg, both)]) == (1, [3, 2, 2])
    assert (ppg["tp"] + ppg["fn"], 45 < ppg["se"] <= 50, ppg["met_in"]) == (2 * 59, True, 1)
    assert {tuple(each["recordings"]) for each in found["smallest"]} == {("a", "b"), ("c",)}
    assert "has no beat in the time that is scored" in found["failed"][0]
    assert all(text in errors for text in ("b: No beats were found in PPGRueck", "2 different sets of sensors"))


@pytest.mark.parametrize(
    ("arguments", "status", "cause"),
    [
        (["--reference", "Atmung_Resp_A.csv"], 1, "not heartbeats"),
        ([*REFERENCE, *options("BKG", "BKG.bin")], 1, "given twice"),
        ([*REFERENCE, *options("nothing")], 1, "Choose from"),
        ([*REFERENCE, "--least", "101"], 2, "--least"),
        ([*REFERENCE, "--max-offset", "nan"], 2, "--max-offset"),
        ([*REFERENCE, "--report", SAMPLE / "unisens.xml"], 2, "part of a recording"),
    ],
)
def test_bad_input_names_its_cause(cli, arguments, status, cause):
    outcome = cli("sensors", SAMPLE, *arguments)
    assert (outcome[0], cause in outcome[2]) == (status, True)


def test_a_channel_that_auto_refuses_misses_every_beat_and_says_why(cli):
    _, out, errors = cli("sensors", SAMPLE, *REFERENCE, *options("Atmung"), "--json")
    assert [(each["se"], each["ppv"], each["offset_ms"]) for each in json.loads(out)["subsets"]] == [(0, None, None)]
    assert "no beat detector for its kind" in errors


def test_leads_axes_and_a_radar_are_one_sensor_each_but_two_pulses_are_two(tmp_path):
    names = {"ecg": ("I", "II"), "scg": ("x", "y", "z"), "ppg": ("ear", "toe"), "RadarI": ("",), "RadarQ": ("",)}
    entries = [
        Signal(id=f"{k}.bin", rate_hz=100, stored=np.zeros((9, len(n))), channel_names=n) for k, n in names.items()
    ]
    entries += [Track(id="beats.csv", rate_hz=100, role=Role.BEATS, events=beat_events(Beats([0.02]), 100))]
    recording = Recording(name="a", entries={entry.id: entry for entry in entries})
    found = [(each.name, len(each.channels)) for each in sensors_in(recording, load_catalogue().named("auto"))]
    assert found == [("ecg", 2), ("scg", 3), ("ppg_ear", 1), ("ppg_toe", 1), ("Radar", 2)]
    offer = sensor_offer([tmp_path], lambda _: recording, "gone.csv", lambda _: None)
    assert (offer.reference_id, [each.name for each in offer.sensors if each.own]) == ("beats.csv", ["ecg"])


def test_many_sensors_are_tried_alone_all_but_one_and_all():
    assert [len(subsets_to_score("abcdefg"[:count])) for count in (1, 5, 6, 7)] == [1, 31, 63, 15]
    assert sorted(map(len, subsets_to_score("abcdefg"))) == [1] * 7 + [6] * 7 + [7]


def test_the_smallest_set_is_found_overall_in_each_phase_and_for_every_phase():
    rest = {"a": range(100), "b": range(96), "c": range(10)}
    moving = {"a": range(92), "b": range(50), "c": range(92, 100)}
    rows = rows_of(tables_of(scored("one", {"rest": rest, "moving": moving})).smallest())
    assert [(row["Phase"], row["Sensors"], row["Sufficient"], row["Would do as well"]) for row in rows] == [
        ("overall", "a", "yes", ""),
        ("in every phase", "a + c", "yes", ""),
        ("rest", "a", "yes", "b"),
        ("moving", "a + c", "yes", ""),
    ]


def test_met_in_counts_the_recordings_that_pooling_would_hide():
    good = scored("good", {"rest": {"a": range(100)}, "moving": {"a": range(100)}})
    poor = scored("poor", {"rest": {"a": range(100)}, "moving": {"a": range(92)}})
    rows = rows_of(tables_of(good, poor).smallest())
    assert [(row["Sufficient"], row["Sufficient in"]) for row in rows] == [
        ("yes", f"{count} of 2") for count in (2, 1, 2, 1)
    ]


def test_where_no_set_will_do_the_best_is_shown_as_failing():
    row, _ = rows_of(tables_of(scored("one", {"rest": {"a": range(50), "b": range(40, 90), "c": range(5)}})).smallest())
    assert (row["Sensors"], row["Sufficient"], row["Se (%)"]) == ("a + b", "no", 90)


def test_a_gain_sets_only_the_same_recordings_against_each_other():
    hard, easy = scored("hard", {"": {"a": range(50), "b": range(40, 70)}}), scored("easy", {"": {"a": range(100)}})
    a, b = sensor_gains([hard, easy])
    assert (len(b.alone.recordings), b.se_gain, a.se_gain) == (1, 20, 85 - 15)
    assert b.mean_f1_gain == pytest.approx(200 * 70 / 170 - 200 * 50 / 150)
    assert [row["In"] for row in rows_of(tables_of(hard, easy).smallest()) if row["Phase"] == "overall"] == [
        "hard",
        "easy",
    ]


def test_pooling_adds_counts_and_takes_no_difference_in_delay_for_jitter():
    pooled = Tally.pooled([Tally(11, 1, 9, 100.0, 3.0), Tally(31, 0, 9, 200.0, 5.0), Tally(fn=40)])
    assert (pooled.se, pooled.fp) == (42, 1)
    assert (pooled.offset_ms, pooled.offset_sd_ms) == pytest.approx((7300 / 42, math.sqrt((90 + 750) / 40)))


def test_phases_of_one_kind_count_together_and_share_no_beat():
    beats_s = np.arange(30.0)
    phases = Spans([0, 10, 20, 40], [10, 20, 30, 50], ["rest", "moving", "rest", "after the end"])
    tallies = tallies_by_phase(match(beats_s, np.delete(beats_s, [10, 11, 25])), phases)
    assert {phase: (t.tp, t.fn) for phase, t in tallies.items()} == {None: (27, 3), "rest": (19, 1), "moving": (8, 2)}


def test_a_steady_delay_beyond_the_first_pass_is_noticed():
    beats_s = np.cumsum(np.random.default_rng(1).uniform(0.7, 1.1, 100))
    scattered_s = np.sort(np.random.default_rng(2).uniform(0, 90, 100))
    found = [is_out_of_reach(beats_s, each_s, 5) for each_s in (beats_s + 0.4, beats_s + 0.2, scattered_s, beats_s[:0])]
    assert found == [True, False, False, False]


def test_trials_share_a_step_with_its_notes_and_its_refusal():
    calls, notes = [], []

    def step():
        calls.append(in_trial())
        report_note("flat")
        raise PluginError("no beats")

    token = listener.set(lambda _kind, note: notes.append(note))
    with trials():
        for _ in range(2):
            with pytest.raises(PluginError, match="no beats"):
                once_in_trials("key", step)
    with pytest.raises(PluginError):
        once_in_trials("key", step)
    listener.reset(token)
    assert (calls, notes) == ([True, False], ["flat"] * 3)
