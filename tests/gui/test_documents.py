import os
from pathlib import Path

import pytest
from lxml import etree
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel

import beatmark
from beatmark.gui.state import editor
from support.recordings import BEATS_S
from support.window import LEFT, PLAIN, RIGHT

BEATS = BEATS_S.tolist()


def saved_beats(folder, track="beats.csv"):
    return beatmark.open(folder).beats(track).times_s.tolist()


def drop(user, path):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(path)])
    for kind in (QDragEnterEvent, QDropEvent):
        QApplication.sendEvent(user.window, kind(QPointF(99, 99), Qt.DropAction.CopyAction, data, LEFT, PLAIN))
    user.settle()


def test_a_recording_opens_by_dialog_by_dropping_and_from_the_recent_list(user, small):
    user.will(small / "unisens.xml")
    recent = user.window.start_page.recent
    for opening in (
        lambda: user.command("open"),
        lambda: drop(user, small),
        lambda: drop(user, small / "ecg.bin"),
        lambda: QTest.mouseClick(recent.viewport(), LEFT, PLAIN, recent.visualItemRect(recent.item(0)).center()),
    ):
        opening()
        assert user.beats() == BEATS
        user.command("close")


@pytest.mark.parametrize(
    ("answer", "stays_open", "beats"), [("save", False, BEATS[1:]), ("discard", False, BEATS), ("cancel", True, BEATS)]
)
def test_closing_with_unsaved_edits_asks_first(user, small, answer, stays_open, beats):
    user.open(small).click("ecg_II", 1, RIGHT)
    user.will(answer)
    user.window.close()
    assert (user.window.isVisible(), saved_beats(small)) == (stays_open, beats)
    assert beatmark.open(small, recover=True).unsaved_edits == 0


@pytest.mark.parametrize(
    ("answer", "beats", "left"), [("recover", BEATS[1:], 0), ("discard", BEATS, 0), ("later", BEATS, 1)]
)
def test_the_next_opening_offers_to_recover(user, small, answer, beats, left):
    user.open(small).click("ecg_II", 1, RIGHT)
    user.window.documents.drop_page()
    user.will(answer)
    assert user.open(small).beats() == beats
    assert beatmark.open(small, recover=True).unsaved_edits == left


def test_a_colleagues_changes_are_noticed_and_both_versions_kept(user, small):
    user.open(small).click("ecg_II", 1, RIGHT)
    with beatmark.open(small) as colleague:
        colleague.remove_beat("beats.csv", 19.0)
        colleague.mark_artefact(None, 1, 2)
        colleague.save()
    user.window.documents.look_for_changes()
    user.settle()
    assert user.spans("artifact.csv") == [(1, 2)]
    assert "beats.csv too" in user.page.notice.text.text()
    user.will("both")
    user.press("Ctrl+S")
    assert (saved_beats(small), saved_beats(small, user.bench.active_track.id)) == (BEATS[:-1], BEATS[1:])


def test_a_read_only_folder_offers_to_save_a_copy(user, small, tmp_path, monkeypatch):
    monkeypatch.setattr(os, "access", lambda path, _mode: small not in Path(path).parents)
    user.open(small).click("ecg_II", 1, RIGHT)
    user.will("copy", tmp_path / "copy")
    user.press("Ctrl+S")
    assert "read-only" in user.seen[0]
    assert (saved_beats(small), saved_beats(tmp_path / "copy"), user.window.isWindowModified()) == (
        BEATS,
        BEATS[1:],
        False,
    )


def test_an_unexpected_exception_is_shown_and_logged_and_the_edits_live_on(user, small, user_home, monkeypatch):
    user.open(small).click("ecg_II", 1, RIGHT)
    monkeypatch.setattr(editor, "nudge", lambda *_: 1 / 0)
    user.will("ok")
    with user.seeing_errors():
        user.press(".")
    assert "ZeroDivisionError" in user.seen[0]
    assert "ZeroDivisionError" in (user_home / "logs" / "beatmark.log").read_text()
    user.press("Ctrl+S")
    assert saved_beats(small) == BEATS[1:]


def test_a_refused_edit_and_a_broken_recording_are_explained(user, small, tmp_path):
    (tmp_path / "unisens.xml").write_text("<unisens>\n<")
    user.open(small).will("ok")
    with user.seeing_errors():
        user.press("X")
        assert "Select a range first" in user.message
        drop(user, tmp_path)
    assert ("line 2" in user.seen[0], user.beats()) == (True, BEATS)


def test_the_history_lists_exports_and_restores(user, small, tmp_path):
    user.open(small).will("=Reader <b>", "=1+1")
    user.command("reviewer")
    user.press("Right", "C", "Ctrl+S", "Del", "Ctrl+H")
    user.settle()
    panel = user.panel("history")
    assert [panel.list.rows.texts_of(n)[1:] for n in (0, 1)] == [
        ("=Reader <b>", "• beats.csv: Delete beat at 00:01.000"),
        ("=Reader <b>", "beats.csv: Comment beat at 00:01.000: =1+1"),
    ]
    assert all(
        label.textFormat() == Qt.TextFormat.PlainText
        for label in user.window.findChildren(QLabel)
        if "<" in label.text()
    )
    user.will(tmp_path / "history.csv", "restore")
    panel._export()
    assert (tmp_path / "history.csv").read_text(encoding="utf-8-sig").count('"\'=Reader <b>"') == 2
    user.command("track-restore")
    assert (user.beats(), user.bench.active_track.events[0].tag.comment) == (BEATS, "")


def test_opening_a_text_file_offers_the_import_with_a_preview(user, tmp_path):
    (tmp_path / "lab.csv").write_text("ECG [mV]\n1\n2\n3\n")

    def fill_in(dialog):
        user.qtbot.waitUntil(lambda: "Give the rate" in dialog.remarks.text())
        assert not dialog.import_button.isEnabled()
        QTest.keyClicks(dialog.rate, "12,5")
        user.qtbot.waitUntil(dialog.import_button.isEnabled)
        assert dialog.preview.rows.texts_of(0) == ("ECG", "ECG", "mV", "12.5 Hz", "00:00.240", "1   2   3")
        user.push(dialog.import_button)

    user.will(fill_in)
    drop(user, tmp_path / "lab.csv")
    assert user.bench.session.folder == tmp_path / "lab"


def test_triggers_are_imported_and_unsaved_work_is_exported(user, small, tmp_path):
    (tmp_path / "list.txt").write_text("250\n500\n")
    user.open(small).will("triggers", lambda dialog: dialog.accept())
    drop(user, tmp_path / "list.txt")
    assert user.beats("list_txt.csv") == [1, 2]
    user.will(lambda dialog: dialog.accept(), tmp_path / "out", tmp_path / "view.svg", tmp_path / "view.png")
    for name in ("export", "export-view", "export-view"):
        user.command(name)
    assert (tmp_path / "out.csv").read_text().count("list_txt.csv") == 2
    assert "aVR · mV" in "".join(etree.parse(tmp_path / "view.svg").getroot().itertext())
    assert QImage(tmp_path / "view.png").size() == user.page.canvas.size() * 2


def test_another_devices_signals_are_added_and_undone(user, small, tmp_path):
    (tmp_path / "watch.csv").write_text("time [ms],PPG\n0,1\n20,2\n40,3\n")
    user.open(small).will(tmp_path / "watch.csv")
    user.command("import-signals")
    assert user.lane("watch_PPG").channel.rate_hz == 50
    user.press("Ctrl+Z")
    assert len(user.bench.recording.channels) == 2


def test_a_snapshot_shows_the_asked_stretch_and_changes_no_settings(cli, small, tmp_path, user_home, qapp):
    for start_s in (0, 0.5):
        assert cli("snapshot", small, tmp_path / f"{start_s}.png", "--start", start_s, "--span", 3)[0] == 0
    first, second = (QImage(tmp_path / f"{start_s}.png") for start_s in (0, 0.5))
    assert (first.width(), first.height(), first == second) == (1600, 900, False)
    assert not (user_home / "settings").exists()
