import csv

import edfio
import h5py
import numpy as np
import pytest
import wfdb

import beatmark
from beatmark.formats.unisens.reading import read_recording
from support.data import real_data
from support.recordings import BEATS_S, spikes

AWKWARD = "=1+1; Rücken\n<b>"


@pytest.fixture
def edited(small):
    with beatmark.open(small) as review:
        review.label_beat("beats.csv", 2.0, "V")
        review.comment_beat("beats.csv", 2.0, AWKWARD)
        review.mark_artefact("II", 4.5, 5.5, "noise", "-cable")
        review.save()
    return small


@pytest.mark.parametrize(
    "name", ["movisens-ecgmove4-csv", "ecg-overlapping-artefacts", "java-signals", "java-values", "java-events"]
)
def test_hdf5_imports_again_unchanged(cli, tmp_path, name):
    assert cli("export", real_data(f"unisens/{name}"), tmp_path / "a.h5")[0] == 0
    assert cli("import", tmp_path / "a.h5", tmp_path / "again")[0] == 0
    before, after = (read_recording(path).recording for path in (real_data(f"unisens/{name}"), tmp_path / "again"))
    assert (list(after.entries), after.start, after.properties) == (
        list(before.entries),
        before.start,
        before.properties,
    )
    for old, new in zip(before.signals, after.signals, strict=True):
        assert (new.rate_hz, new.unit, new.channel_names) == (old.rate_hz, old.unit, old.channel_names)
        np.testing.assert_array_equal(new.to_physical(new.stored), old.to_physical(old.stored))
        np.testing.assert_array_equal(new.stamps, old.stamps)
    assert [(t.events, t.rate_hz, t.role) for t in after.tracks] == [
        (t.events, t.rate_hz, t.role) for t in before.tracks
    ]


def test_hdf5_reads_in_h5py_in_physical_units(cli, edited, tmp_path):
    cli("export", edited, tmp_path / "a.h5")
    with h5py.File(tmp_path / "a.h5") as file:
        np.testing.assert_allclose(file["signals/ecg.bin/values"][:, 0], spikes() / 1000)
        assert file["tracks/beats.csv/times_s"][()].tolist() == BEATS_S.tolist()
        assert file["tracks/beats.csv/comments"].asstr()[1] == AWKWARD


def test_edf_reads_in_edfio(cli, edited, tmp_path):
    assert cli("export", edited, tmp_path / "a.edf", "--entry", "ecg.bin", "--entry", "beats.csv")[0] == 0
    edf = edfio.read_edf(tmp_path / "a.edf")
    np.testing.assert_allclose(edf.get_signal("aVR").data, -spikes() / 1000, atol=1e-5)
    assert [note.onset for note in edf.annotations] == BEATS_S.tolist()
    assert edf.annotations[1].text == "V =1+1; Rücken <b>"


def test_edf_holds_mixed_rates_and_says_what_it_had_to_change(cli, tmp_path):
    source = real_data("unisens/movisens-ecgmove4-bin")
    status, _, errors = cli("export", source, tmp_path / "a.edf")
    ecg, signal = beatmark.open(source).channel("ecg.bin"), edfio.read_edf(tmp_path / "a.edf").get_signal("ecg")
    assert (status, signal.sampling_frequency) == (0, 1024)
    np.testing.assert_allclose(signal.data[: len(ecg)], ecg.read(), atol=1e-4)
    assert "nn_live.csv" in errors
    assert "missing samples" in errors


def test_wfdb_annotations_read_in_wfdb_and_import_again(cli, edited, tmp_path):
    assert cli("export", edited, tmp_path / "rec 1.atr")[0] == 0
    marks = wfdb.rdann(str(tmp_path / "rec 1"), "atr")
    assert ((marks.sample / marks.fs).tolist(), marks.symbol[:3]) == (BEATS_S.tolist(), list("NVN"))
    with beatmark.open(edited) as review:
        assert review.beats(review.import_triggers(tmp_path / "rec 1.atr")).times_s.tolist() == BEATS_S.tolist()


def test_csv_has_intervals_and_artefacts_and_no_formulas(cli, edited, tmp_path):
    cli("export", edited, tmp_path / "a.csv")
    with (tmp_path / "a.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert [(row["rr_ms"], row["in_artefact"]) for row in rows[:5:4]] == [("", "0"), ("1000.0", "1")]
    assert rows[1]["comment"] == "'" + AWKWARD
    assert [rows[-1][key] for key in ("time_s", "end_s", "label", "comment")] == ["4.5", "5.5", "noise", "'-cable"]


def test_an_exported_track_imports_again_whole(cli, edited, tmp_path):
    cli("export", edited, tmp_path / "a.csv", "--entry", "beats.csv")
    with beatmark.open(edited) as review:
        old, new = review.beats("beats.csv"), review.beats(review.import_triggers(tmp_path / "a.csv"))
    assert (new.times_s.tolist(), new.labels, new.comments) == (old.times_s.tolist(), old.labels, old.comments)


@pytest.mark.parametrize(("name", "date"), [("a.h5", b"2019-04-10"), ("a.edf", b"10-APR-2019")])
def test_personal_attributes_can_be_left_out(cli, tmp_path, name, date):
    source = real_data("unisens/movisens-ecgmove4-bin")
    cli("export", source, tmp_path / name)
    assert all(secret in (tmp_path / name).read_bytes() for secret in (b"Doe", date))
    cli("export", source, tmp_path / name, "--anonymous")
    assert not any(secret in (tmp_path / name).read_bytes() for secret in (b"Doe", date, b"10.04.19", b"weight"))


def test_an_export_never_replaces_a_file_of_the_recording(cli, small):
    status, _, errors = cli("export", small, small / "beats.csv")
    assert (status, "part of the recording" in errors) == (1, True)
