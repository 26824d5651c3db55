from pathlib import Path

from PySide6.QtWidgets import QDialog

import beatmark
from support.foreign_files import edf_file


def test_open_a_study_offers_a_folders_files_and_later_the_new_ones(user, qtbot, tmp_path):
    for name, content in {"a.edf": edf_file(), "b.edf": b"broken", "c.edf": edf_file(first=1)}.items():
        (tmp_path / name).write_bytes(content)
    user.will(tmp_path, QDialog.accept, QDialog.accept)
    user.command("study")
    study = user.window.studies.page
    assert [path.name for path in study.study.paths] == ["a", "c"]
    assert user.seen[0].startswith("Imported 2 of 3 files.\nFailed: 1.\nb.edf")
    qtbot.waitUntil(study.import_button.isVisible)
    (tmp_path / "b.edf").write_bytes(edf_file(first=2))
    user.will(QDialog.accept, QDialog.accept)
    user.push(study.import_button)
    qtbot.waitUntil(lambda: study.summary.text() == "0 of 3 finished" and study.import_button.isHidden())


def test_a_relative_folder_is_imported_into_itself(user, tmp_path, monkeypatch):
    (tmp_path / "lab").mkdir()
    (tmp_path / "lab" / "a.edf").write_bytes(edf_file(rate_hz=100))
    monkeypatch.chdir(tmp_path)
    user.will(QDialog.accept, QDialog.accept)
    user.open(Path("lab"))
    assert (tmp_path / "lab" / "a" / "unisens.xml").is_file()


def test_a_file_that_was_imported_before_offers_its_recording_first(user, tmp_path):
    (tmp_path / "a.edf").write_bytes(edf_file())
    beatmark.import_file(tmp_path / "a.edf", tmp_path / "study" / "reviewed").close()
    asked = []
    user.will("again", lambda dialog: (asked.append(dialog.windowTitle()), dialog.reject()), "open")
    user.open(tmp_path / "a.edf")
    assert (asked, user.window.documents.page) == (["Import a.edf"], None)
    user.open(tmp_path / "a.edf")
    assert (user.bench.document.folder.name, "imported before" in user.seen[-1]) == ("reviewed", True)
