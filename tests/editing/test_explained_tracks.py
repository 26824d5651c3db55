"""An explanation and its trust go with their track, and say only what is still true of it."""

import io
import shutil
import zipfile
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import beatmark
from beatmark.editing.blind_reading import as_seen_blind, begin
from beatmark.editing.session import Session
from beatmark.formats.explanations import Decisions, explanation_bytes
from beatmark.formats.exporting import export
from beatmark.formats.exporting.anonymous import anonymised
from beatmark.formats.unisens.reading import read_recording
from beatmark.model.errors import FormatError
from beatmark.model.explanation import trust_over_time
from beatmark.model.provenance import how_made
from beatmark.overview.trust import Trust, trust_by_channel
from beatmark.plugin import Explanation, Message
from beatmark.review.why import account_at
from beatmark.scoring.matching import match
from support.explained import BEATS_S, EXPLAIN, FOUND, beat_near, write_failing_sensors, write_fused

FLAT = "kEKG was flat; PPG and BKG agreed within 1 ms."


@pytest.fixture(scope="module")
def made_once(tmp_path_factory):
    return write_fused(tmp_path_factory.mktemp("why") / "r")


@pytest.fixture
def fused(made_once, tmp_path):
    return shutil.copytree(made_once, tmp_path / "r")


def account(folder, time_s, track="quality.csv", *, compared=False):
    recording = read_recording(folder).recording
    matching = match(BEATS_S, recording.track(track).beat_times_s) if compared else None
    return account_at(recording, recording.track(track), time_s, matching)


def companions(folder):
    return sorted(file.name for file in folder.iterdir() if file.stem.endswith(("_why", "_trust")))


@pytest.mark.parametrize(("plugin", "inputs"), [("auto", []), ("quality-fusion", FOUND)])
def test_explaining_adds_only_the_trust_to_the_ids_and_leaves_the_beats(tmp_path, plugin, inputs):
    with beatmark.open(write_failing_sensors(tmp_path / "r")) as review:
        plain = review.run(plugin, inputs)
        beats_s = review.beats(plain[0]).times_s
        *same, trust_id = review.run(plugin, inputs, parameters=EXPLAIN)
        assert (same, trust_id) == (plain, plain[0].replace(".csv", "_trust.csv"))
        assert review.beats(plain[0]).times_s.tolist() == beats_s.tolist()
        trust = review.series(trust_id)
        assert list(trust.columns) == ["kEKG", "PPG", "BKG"]
        assert trust.columns["kEKG"][trust.times_s == 35.5] == 0
        assert trust.columns["kEKG"][trust.times_s == 20.5] == 1
        assert review.channel("kEKG").key == ("kEKG.bin", 0)  # the trust's column of that name is no sensor
        assert review.run(plugin, inputs) == plain
        review.save()
    assert companions(tmp_path / "r") == []


def test_the_reasons_follow_a_renamed_track_and_its_copy_and_go_with_the_last_of_them(fused):
    with beatmark.open(fused) as review:
        review.rename_track("quality.csv", "renamed")
        review.copy_track("renamed.csv", "copied")
        review.delete_track("renamed.csv")
        review.save()
        assert account(fused, beat_near(35), "copied.csv").reason == FLAT
        review.delete_track("copied.csv")
        review.save()
    assert companions(fused) == ["indicator_trust.csv", "indicator_why.zip"]


def test_a_corrected_track_keeps_its_reasons_beside_a_new_run(fused):
    with beatmark.open(fused) as review:
        first, _ = review.run("quality-fusion", FOUND, parameters=EXPLAIN)
        review.remove_beat(first, beat_near(10))
        review.remove_beat(FOUND[1], beat_near(35) + 0.14)
        second, _ = review.run("quality-fusion", FOUND, parameters=EXPLAIN)
        review.save()
    assert account(fused, beat_near(35), first).reason == FLAT
    assert account(fused, beat_near(35), second).reason.startswith("kEKG was flat; PPG had no trigger")


def test_edits_by_hand_are_told_apart_from_the_fusions_work(fused):
    with beatmark.open(fused) as review:
        review.remove_beat("quality.csv", beat_near(35))
        review.add_beat("quality.csv", beat_near(73))
        review.move_beat("quality.csv", beat_near(20), beat_near(20) + 0.04)
        review.save()
    deleted, added, moved, kept = (account(fused, beat_near(time_s), compared=True) for time_s in (35, 73, 20, 10))
    assert [each.verdict for each in (deleted, added, moved, kept)] == ["missed", "hit", "hit", "hit"]
    assert deleted.remarks == ["The fusion had a beat at +0 ms, which was deleted or moved. Its reason was:"]
    assert deleted.reason == FLAT
    assert added.remarks == ["This beat was added or moved by hand.", "The fusion had no beat here:"]
    assert added.reason == "kEKG, PPG and BKG were flat."
    assert (moved.remarks[0], "at -40 ms" in moved.remarks[1]) == ("This beat was added or moved by hand.", True)
    assert (kept.remarks, kept.problem) == ([], "")


def test_an_outdated_result_says_so_once_and_updating_explains_it_anew(fused):
    with beatmark.open(fused) as review:
        review.remove_beat(FOUND[2], beat_near(35) + 0.2)
        review.save()
        assert [warning.split()[0] for warning in review.warnings] == ["quality.csv", "plain.csv"]
        old = account(fused, beat_near(35))
        assert (old.reason, old.problem.startswith("quality.csv is out of date")) == (FLAT, True)
        review.update_results()
        review.save()
    new = account(fused, beat_near(35))
    assert (new.reason.startswith("kEKG was flat; BKG had no trigger"), new.problem) == (True, "")
    assert len(companions(fused)) == 4


def test_a_run_on_a_range_explains_that_range_on_the_recordings_time(fused):
    with beatmark.open(fused) as review:
        review.run("quality-fusion", FOUND, output="part", range_s=(50, 60), parameters=EXPLAIN)
        review.save()
    assert account(fused, beat_near(53), "part.csv").reason.startswith("PPG had a gap")
    assert account(fused, beat_near(35), "part.csv").reason == "The fusion ran only from 50 to 60 s."


def test_a_start_phase_lists_no_inputs_and_has_no_trust(fused):
    with beatmark.open(fused) as review:
        made_id, trust_id = review.run("expectation-fusion", FOUND[:2], parameters=EXPLAIN)
        trust = review.series(trust_id)
        review.save()
    assert (account(fused, 3, made_id).inputs, len(account(fused, beat_near(20), made_id).inputs)) == ([], 2)
    assert (trust.times_s[0], trust.columns["kEKG"][:12].tolist()) == (0.5, [0] * 10 + [1, 1])


def test_a_place_beside_a_beat_gives_that_beats_reason_as_such(fused):
    beside = account(fused, beat_near(35) + 0.2)
    assert (beside.verdict, beside.remarks, beside.reason) == (
        "none",
        ["The reason for the beat at -200 ms was:"],
        FLAT,
    )


def test_a_missed_beat_keeps_the_references_time_beside_the_time_at_which_it_was_due(made_once):
    recording = read_recording(made_once).recording
    track, true_s = recording.track("indicator.csv"), beat_near(35)
    missed = account_at(recording, track, true_s + 0.1, match(BEATS_S, track.beat_times_s, centre_s=0.07))
    assert (missed.missed_s, missed.time_s) == pytest.approx((true_s, true_s + 0.07))


def test_a_missing_or_damaged_explanation_is_named(fused):
    assert account(fused, 20, "plain.csv").problem == "plain was made without an explanation."
    (file := fused / "quality_why.zip").write_bytes(file.read_bytes()[:-30])
    assert account(fused, 20).problem == "The explanation's file is damaged."
    file.unlink()
    assert account(fused, 20).problem == "The explanation of quality is no longer in the recording."


def test_the_flag_is_no_part_of_how_a_result_was_made(fused):
    recording = read_recording(fused).recording
    assert how_made(recording.track("quality.csv")).endswith("BKG_found.csv")
    assert "explain" not in how_made(recording.track("indicator.csv"))


def test_a_blind_reading_hides_the_reasons_that_rest_on_a_readers_work(fused):
    with beatmark.open(fused) as review:
        start_id = review.run("auto", parameters=EXPLAIN)[0]
        review.save()
    session = Session(fused)
    session.commit(begin(session.recording, session.recording.track(start_id), "second.csv"))
    seen = as_seen_blind(session.recording)
    session.close(discard=True)
    assert [entry_id for entry_id in seen.entries if "trust" in entry_id or "why" in entry_id] == [
        "auto_trust.csv",
        "auto_why.zip",
    ]
    assert account_at(seen, seen.track("second.csv"), beat_near(35)).reason.startswith("kEKG was flat")


def test_an_hdf5_export_carries_them(fused, tmp_path):
    export(read_recording(fused).recording, fused, tmp_path / "r.h5")
    beatmark.import_file(tmp_path / "r.h5", tmp_path / "back")
    back = read_recording(tmp_path / "back").recording
    assert account(tmp_path / "back", beat_near(35)).reason == FLAT
    assert trust_by_channel(back, back.track("quality.csv"))["kEKG.bin", 0].at(35) == 0


def test_an_anonymous_export_holds_no_name_from_a_file_in_them(fused):
    recording = read_recording(fused).recording
    signal = recording.entries["kEKG.bin"]
    imported = replace(signal, id="Meier_ecg.bin", attributes={"plugin": "import", "inputs": '["Meier/ecg.bin"]'})
    hidden = anonymised(replace(recording, entries={**recording.entries, imported.id: imported}), fused)[0]
    assert hidden.entries["quality_why.zip"].content == b""
    assert hidden.entries["quality_trust.csv"].channel_names == ("input_1", "input_2", "input_3")
    assert "no longer" in account_at(hidden, hidden.track("quality.csv"), 20).problem


def long_explanation(count):
    random, times_s = np.random.default_rng(0), 0.8 * np.arange(count)
    reason = Message("{0} had {1} of {{these}}.", "a{b}", "{share:.1%}")
    return Explanation(
        {"a": None, "b": None},
        times_s[::-1],
        np.arange(count) % 3 > 0,
        [reason, "The score {score:+.2f}.", "No {such} figure {0.__class__}"] * (count // 3),
        delays_s=np.round(random.normal(0, 0.1, (count, 2)), 3),
        weights=[1.5, np.nan],
        figures={"score": np.arange(count) / 100, "share": 0.25},
    )


def test_every_row_comes_back_also_at_the_seams_of_blocks():
    given = long_explanation(9000)
    decisions = Decisions(explanation_bytes(given))
    for row in (0, 1, 2, *range(805, 812), *range(4900, 4908), 8999):
        for off_s in (-0.1, 0.1):
            found = decisions.answering_for(given.times_s[row] + off_s)
            assert (found.time_s, found.is_beat) == (pytest.approx(given.times_s[row]), given.is_beat[row])
            assert [each.delay_s for each in found.inputs] == given.delays_s[row].tolist()
            texts = "a{b} had 25.0% of {these}.", f"The score +{row / 100:.2f}.", "No {such} figure {0.__class__}"
            assert found.reason == texts[row % 3]
    assert decisions.answering_for(0.4) is None


def test_a_question_reads_only_the_nearest_blocks():
    whole, cut = zipfile.ZipFile(io.BytesIO(explanation_bytes(long_explanation(15_000)))), io.BytesIO()
    with zipfile.ZipFile(cut, "w") as archive:
        for name in ("about.json", "0", "1"):
            archive.writestr(name, whole.read(name))
    decisions = Decisions(cut.getvalue())
    assert decisions.answering_for(800).time_s == 800
    with pytest.raises(FormatError, match="damaged"):
        decisions.answering_for(11_000)


def test_a_weeks_trust_has_few_steps_and_a_wide_view_averages_them():
    week = replace(long_explanation(3), times_s=[0.0, 1000.0, 604_800.0])
    times_s, trust = trust_over_time(week)
    assert (len(times_s) <= 50_001, trust[times_s.searchsorted(1000 - 6)].tolist()) == (True, [1, 0])
    edges_s, values = Trust(np.arange(10) + 0.5, np.arange(10)[:, np.newaxis] / 10).steps(5, 20, shortest_s=4)
    assert (edges_s.tolist(), values.round(2).tolist()) == ([4, 8, 10], [0.55, 0.85])


@pytest.mark.parametrize(
    ("change", "text"),
    [
        ({"reasons": ["x"]}, "as many reasons"),
        ({"weights": [1, 2, 3]}, r"weights .* \(3, 2\)"),
        ({"inputs": {}}, "input"),
    ],
)
def test_a_plugins_mistake_is_named(change, text):
    with pytest.raises(ValueError, match=text):
        replace(long_explanation(3), **change)


def test_an_explanation_of_the_first_format_is_read():
    stored = Path(__file__).parents[1] / "stored" / "1-explanation" / "quality_why.zip"
    decision = Decisions(stored.read_bytes()).answering_for(beat_near(35))
    assert (decision.is_beat, decision.reason, decision.inputs[1][:3]) == (True, FLAT, ("PPG", 0.14, 0.14))
