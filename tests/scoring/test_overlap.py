"""A method that is scored against what it was given says so, wherever its figures stand."""

import json
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

import beatmark
from beatmark.editing.track_edits import blank_track
from beatmark.formats.unisens.reading import read_recording
from beatmark.model.overlap import overlap, reference_signals
from beatmark.model.tracks import Role

SAMPLE = Path(__file__).parents[2] / "sample_data" / "simulated-rest"
REFERENCE = "EKG_Trig_A.csv"


def made(recording, entry_id, *inputs, like="EKG.bin", **notes):
    """Add what a plugin would have made of the inputs."""
    notes |= {"plugin": "some", "inputs": json.dumps(inputs)}
    if entry_id.endswith(".bin"):
        entry = replace(recording.entries[like], id=entry_id, groups=(), attributes=notes)
    else:
        entry = blank_track(recording, entry_id, Role.BEATS, [])
        entry = replace(entry, attributes={**entry.attributes, **notes})
    return replace(recording, entries={**recording.entries, entry_id: entry})


def told(recording, test_id="test.csv", reference_id=REFERENCE):
    found = overlap(recording, recording.track(reference_id), recording.track(test_id))
    return found and (found.kind, found.misleads, found.text)


@pytest.fixture(scope="module")
def sample():
    return read_recording(SAMPLE).recording


def test_a_detector_on_the_references_lead_is_a_fact(sample):
    expected = ("signal", False, "It was found in EKG, the signal that the reference marks.")
    assert told(made(sample, "test.csv", "EKG.bin", "1.000 to 9.000 s")) == expected


def test_other_sensors_share_nothing(sample):
    recording = made(made(sample, "a.csv", "kEKG.bin"), "test.csv", "a.csv", "PPGRueck.bin", "Phasen.csv", "gone.csv")
    assert told(recording) is None


def test_the_signal_is_found_behind_a_chain_of_tracks_and_derived_signals(sample):
    recording = made(made(sample, "clean.bin", "EKG.bin"), "a.csv", "clean.bin")
    assert told(recording, "a.csv")[:2] == ("signal", False)
    recording = made(made(made(recording, "b.csv", "a.csv"), "c.csv", "BKG.bin"), "test.csv", "c.csv", "b.csv")
    kind, misleads, text = told(recording)
    assert (kind, misleads, "EKG (through b)" in text) == ("signal-and-others", True, True)


def test_the_reference_itself_is_found_behind_a_chain(sample):
    recording = made(made(sample, "a.csv", REFERENCE), "test.csv", "a.csv")
    assert told(recording, "a.csv")[:2] == told(recording)[:2] == ("reference", True)
    assert "(through a)" in told(recording)[2]


def test_a_reference_on_a_cleaned_signal_stands_for_the_recorded_one(sample):
    recording = made(made(sample, "clean.bin", "EKG.bin", "Atmung.bin"), "own.csv", signal="clean.bin")
    assert [channel.name for channel in reference_signals(recording, recording.track("own.csv"))] == ["EKG"]
    assert told(made(recording, "test.csv", "clean.bin"), reference_id="own.csv")[:2] == ("signal", False)


def test_a_reference_that_began_as_the_track_is_a_fact(sample):
    recording = made(made(sample, "test.csv", "EKG.bin", "BKG.bin"), "copy.csv", "EKG.bin", "BKG.bin")
    assert told(recording, reference_id="copy.csv")[:2] == ("origin", False)
    assert told(made(recording, "fused.csv", "test.csv"), reference_id="fused.csv")[:2] == ("origin", False)


def test_results_that_were_made_from_each_other_end_the_search(sample):
    assert told(made(made(sample, "a.csv", "test.csv"), "test.csv", "a.csv", "BKG.bin")) is None


def test_another_lead_is_the_same_sensor_and_two_readers_share_nothing(small):
    with beatmark.open(small) as review:
        assert review.compare("beats.csv", review.copy_track("beats.csv", "second")).overlap is None
        review.set_track_channel("beats.csv", "ecg.bin:II")
        review.save()
    recording = made(read_recording(small).recording, "test.csv", "ecg.bin:aVR")
    expected = ("signal", False, "It was found in ecg_aVR, from the same sensor as the reference.")
    assert told(recording, reference_id="beats.csv") == expected


def test_every_place_that_shows_figures_says_so(tmp_path, cli):
    first = shutil.copytree(SAMPLE, tmp_path / "study" / "a")
    with beatmark.open(first) as review:
        fused, on_ecg, on_ppg = review.run("auto", ["EKG.bin", "PPGRueck.bin"])
        scores = [review.compare(REFERENCE, each) for each in (fused, on_ecg, on_ppg)]
        review.save()
    assert [score.overlap and score.overlap["kind"] for score in scores] == ["signal-and-others", "signal", None]
    caution = scores[0].overlap["text"]
    assert (scores[0].advice, scores[1].advice) == (caution, "")

    results = json.loads(cli("compare", first, "--reference", REFERENCE, "--json")[1])["results"]
    assert [each["overlap"] for each in results] == [score.overlap for score in scores]
    _, output, errors = cli("compare", first, "--reference", REFERENCE, "--test", on_ecg)
    assert ("the signal that the reference marks" in output, errors) == (True, "")

    shutil.copytree(first, first.with_name("b"))
    report = tmp_path / "report.html"
    _, output, errors = cli("compare", first.parent, "--reference", REFERENCE, "--report", report)
    assert "The track auto was given the reference's own signal in all 2 recordings (EKG), so" in output
    assert caution in errors
    assert "do not show what the other sensors can do" in report.read_text(encoding="utf-8")

    inputs = "--input", REFERENCE, "--input", on_ppg
    errors = cli("sweep", "indicator-fusion", first, "--reference", REFERENCE, "--vary", "window_ms=99,330", *inputs)[2]
    assert "made from the reference itself" in errors


@pytest.mark.parametrize("parameters", ["{}", '{"explain": false}'])
def test_a_run_without_reasons_is_still_the_result_that_the_reference_began_as(sample, parameters):
    recording = made(sample, "copy.csv", "EKG.bin", "BKG.bin", parameters='{"explain": true}')
    recording = made(recording, "test.csv", "EKG.bin", "BKG.bin", parameters=parameters)
    assert told(recording, reference_id="copy.csv")[:2] == ("origin", False)
