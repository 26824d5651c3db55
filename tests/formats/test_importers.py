"""The declarations of importers, the options of an import, and importing a folder."""

import datetime
import re
import shutil
from pathlib import Path

import numpy as np
import pytest

import beatmark
from beatmark.formats.importing import importers, read_foreign, write_import
from beatmark.formats.importing.draft import Draft
from beatmark.formats.importing.earlier import earlier_imports
from beatmark.formats.importing.folders import not_yet_in
from beatmark.formats.importing.options import ImportOptions
from beatmark.model.errors import CancelledError, FormatError
from beatmark.model.links import linked_channel
from support.foreign_files import edf_file, zipped

DOCS = Path(__file__).parents[2] / "docs"


def write_record(folder, name="r", samples=b"\1\0\2\0"):
    folder.mkdir(parents=True, exist_ok=True)
    (folder / f"{name}.hea").write_text(f"{name} 1 250 2\n{name}.mat 16 1 0 0 0 0 0 A2\n")
    (folder / f"{name}.mat").write_bytes(samples)
    (folder / f"{name}.atr").write_bytes(b"\1\4\0\0")
    return folder / f"{name}.hea"


def test_the_manuals_table_lists_what_is_declared():
    section = (DOCS / "formats.md").read_text(encoding="utf-8").split("## What can be opened")[1].split("\n#")[0]
    rows = [line.split(" | ")[:2] for line in section.splitlines() if line.startswith("| ")][1:]
    listed = {name.removeprefix("| "): tuple(re.findall("`(.*?)`", endings)) for name, endings in rows}
    declared = {importer.name: importer.endings for importer in importers.BUNDLED}
    assert listed == declared | {name: endings for name, (endings, _) in importers.NAMED_ONLY.items()}


@pytest.mark.parametrize(
    ("name", "content", "expected"),
    [
        ("IM0001", bytes(128) + b"DICM", "DICOM"),
        ("a.ecg", bytes(16) + b"SCPECG", "SCP-ECG"),
        ("a.XDF", b"", "XDF"),
        ("a.txt.vhdr", b"", "BrainVision"),
    ],
)
def test_a_format_that_is_not_read_is_named(tmp_path, name, content, expected):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(FormatError, match=f"in the {expected} format.* Export it as EDF"):
        read_foreign(tmp_path / name)


def test_a_table_of_numbers_may_have_any_extension(tmp_path):
    (tmp_path / "a.log").write_text("ECG\n" + "1\n2\n" * 9)
    assert len(read_foreign(tmp_path / "a.log", rate_hz=100).recording.channels[0]) == 18


def test_the_manuals_importer_works_from_another_package(cli, tmp_path, monkeypatch, request):
    manual = (DOCS / "writing-importers.md").read_text(encoding="utf-8")
    (tmp_path / "acme_import.py").write_text(re.search(r"```python\n(.*?)```", manual, re.DOTALL)[1])
    (package := tmp_path / "acme-1.dist-info").mkdir()
    (package / "METADATA").write_text("Name: acme\nVersion: 1\n")
    (package / "entry_points.txt").write_text("[beatmark.importers]\nacme = acme_import:importer\nbroken = nowhere:x\n")
    monkeypatch.syspath_prepend(tmp_path)
    importers._installed.cache_clear()
    request.addfinalizer(importers._installed.cache_clear)
    for name in ("a.acme", "b.csv"):
        (tmp_path / name).write_bytes(b"ACME\xfa\0" + b"\xe8\3" * 3)
        channel = beatmark.import_file(tmp_path / name, tmp_path / name[0]).channel("Chest")
        assert (channel.rate_hz, channel.kind, channel.read().tolist()) == (250, "ecg", [1, 1, 1])
    (tmp_path / "a.doc").touch()
    errors = cli("import", tmp_path / "a.doc", tmp_path / "new")[2]
    assert ("*.acme" in importers.name_patterns(), ".acme" in errors, "nowhere:x cannot be loaded" in errors) == (
        True,
    ) * 3


def test_corrections_rename_a_channel_and_keep_its_beats(tmp_path):
    start = datetime.datetime(2020, 1, 2)
    options = ImportOptions(start=start, names={"a2": "Ohr"}, units={"0": "V"}, kinds={"A2.bin": "PPG"})
    recording = read_foreign(write_record(tmp_path), options).recording
    channel = linked_channel(recording, recording.track("atr_beats.csv"))
    assert (channel.name, channel.unit, channel.kind, recording.start) == ("Ohr", "V", "ppg", start)


@pytest.mark.parametrize(
    ("given", "status", "text"),
    [("A2=ecg", 0, ""), ("A3=ecg", 1, "Choose from: A2"), ("A2=eeg", 2, "no sensor kind"), ("A2", 2, "CHANNEL=KIND")],
)
def test_a_kind_is_given_on_the_command_line(cli, tmp_path, given, status, text):
    outcome = cli("import", write_record(tmp_path), tmp_path / "new", "--kind", given)
    assert (outcome[0], text in outcome[2], (tmp_path / "new").exists()) == (status, True, not status)
    assert status or beatmark.open(tmp_path / "new").channel("A2").kind == "ecg"


@pytest.fixture
def files(tmp_path):
    write_record(tmp_path / "files" / "P1")
    write_record(tmp_path / "files" / "P2", samples=b"\3\0\4\0")
    contents = {"a.edf": edf_file(), "b.edf": b"broken", "c.xdf": b"XDF:", "README.txt": b"1\n2\n", "plan.pdf": b"%PDF"}
    for name, content in contents.items():
        (tmp_path / "files" / name).write_bytes(content)
    zipped(tmp_path / "files" / "a.zip", {"x.edf": edf_file(first=1)})
    return tmp_path / "files"


def test_a_folder_becomes_a_study_and_a_failure_stops_nothing(cli, files, tmp_path):
    status, output, errors = cli("import", files, tmp_path / "study", "--kind", "A2=ppg")
    assert sorted(path.name for path in (tmp_path / "study").iterdir()) == ["P1_r", "P2_r", "a", "a_2"]
    assert (status, "Imported 4 of 6 files" in output) == (1, True)
    assert re.findall(r"Error: ([\w.]+)", errors) == ["b.edf", "c.xdf"]
    assert beatmark.open(tmp_path / "study" / "P2_r").channel("A2").kind == "ppg"


def test_importing_a_folder_again_adds_only_what_is_new(files):
    beatmark.import_folder(files, files)
    (files / "a").rename(files / "renamed")
    write_record(files / "P3", samples=b"\5\0\6\0")
    shares = []
    outcomes = beatmark.import_folder(files, files, on_progress=shares.append)
    made = [(each.recording.name, each.is_new) for each in outcomes if not each.problem]
    assert made == [("renamed", False), ("a_2", False), ("P1_r", False), ("P2_r", False), ("P3_r", True)]
    assert (shares == sorted(shares), shares[-1]) == (True, pytest.approx(1))


def test_a_recording_is_not_taken_for_a_folder_of_files(cli, small, tmp_path):
    assert "is a recording already" in cli("import", small, tmp_path / "study")[2]


def test_an_earlier_import_is_found_wherever_it_was_put_and_the_reviewed_one_first(cli, tmp_path):
    source = write_record(tmp_path / "files")
    with beatmark.import_file(source, tmp_path / "elsewhere" / "reviewed") as review:
        review.label_beat("atr_beats.csv", 0.004, "V")
        review.save()
    assert "imported before" in cli("import", source, source.parent / "fresh")[2]
    assert [each.folder.name for each in earlier_imports(source)] == ["reviewed", "fresh"]
    assert earlier_imports(write_record(tmp_path / "other", samples=b"\3\0\4\0")) == []  # it has the same header


@pytest.mark.parametrize(
    ("values", "certainty"),
    [(range(6000), [True]), (range(6000, 0, -1), []), (range(7000), [False]), (["unreadable"], [False])],
    ids=["the same", "another patient", "a longer file", "unreadable"],
)
def test_a_recording_without_an_origin_is_known_by_its_name_and_its_samples(tmp_path, values, certainty):
    old = Draft("208")
    old.add_channel("ECG", np.arange(6000.0), rate_hz=250)
    write_import(old, tmp_path / "208")
    (source := tmp_path / "208.csv").write_text("ECG\n" + "".join(f"{value}\n" for value in values))
    assert [each.is_certain for each in earlier_imports(source)] == certainty
    assert not_yet_in(tmp_path, [source]) == [source] * (certainty != [True])


def test_looking_for_an_earlier_import_can_be_cancelled(tmp_path):
    def cancel(_):
        raise CancelledError("Cancelled.")

    old = Draft("208")
    old.add_channel("ECG", np.arange(600.0), rate_hz=250)
    write_import(old, tmp_path / "208")
    (source := tmp_path / "208.csv").write_text("ECG\n" + "".join(f"{value}\n" for value in range(600)))
    with pytest.raises(CancelledError):
        earlier_imports(source, on_progress=cancel)


def test_a_corrected_rate_keeps_the_beats_on_their_samples(tmp_path):
    stated = read_foreign(source := write_record(tmp_path)).recording
    rate_hz = 2 * stated.channels[0].rate_hz
    assert read_foreign(source, rate_hz=rate_hz).recording.channels[0].rate_hz == rate_hz / 2
    corrected = read_foreign(source, ImportOptions(rate_hz, overrides_rate=True)).recording
    assert corrected.channels[0].rate_hz == rate_hz
    assert corrected.tracks[0].beat_times_s.tolist() == (stated.tracks[0].beat_times_s / 2).tolist() != [0]


def test_a_kind_is_given_for_another_recordings_signals(cli, small, tmp_path):
    other = shutil.copytree(small, tmp_path / "other")
    assert cli("import", other, small, "--signals", "--kind", "aVR=ppg")[0] == 0
    assert beatmark.open(small).channel("other_ecg.bin:aVR").kind == "ppg"
