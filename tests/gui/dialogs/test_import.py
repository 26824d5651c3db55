import threading
from datetime import datetime

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from beatmark.formats.importing import read_draft
from beatmark.formats.unisens.reading import read_recording
from beatmark.gui.dialogs.import_dialog import ImportDialog
from beatmark.gui.dialogs.import_table import GAPS, NAME, RATE, UNIT
from beatmark.model.errors import CancelledError
from beatmark.model.signals import kind_is_guessed
from beatmark.simulation import simulate
from support.foreign_files import edf_file


@pytest.fixture
def log(tmp_path):
    """Noise and an ECG without names, of which 2 s are missing."""
    ecg = simulate(seed=42, duration_s=30, rate_hz=250).channels[0].read()
    ecg[5000:5500] = np.nan
    columns = np.column_stack([np.arange(7500) / 250, np.random.default_rng(0).normal(size=7500), ecg])
    np.savetxt(tmp_path / "log.csv", columns, "%.4f", ",", header="time [s],A1,A2", comments="")
    return tmp_path / "log.csv"


def shown(user, source):
    dialog = ImportDialog(user.window, source)
    dialog.show()
    user.qtbot.waitUntil(lambda: dialog.table.currentRow() >= 0, timeout=60_000)
    return dialog


def retype(widget, text):
    widget.selectAll()
    QTest.keyClicks(widget, text)


def edit_cell(dialog, row, column, text):
    dialog.table.editItem(dialog.table.item(row, column))
    retype(editor := dialog.table.focusWidget(), text)
    QTest.keyClick(editor, Qt.Key.Key_Return)
    QApplication.processEvents()


def test_it_shows_what_was_understood(user, log):
    dialog = shown(user, log)
    table, plot = dialog.table, dialog.plot
    user.qtbot.waitUntil(lambda: table.item(1, GAPS).text() == "1, in all 2.0 s")
    assert [table.item(0, column).text() for column in (NAME, RATE, GAPS)] == ["A1", "250 Hz", "none"]
    assert [table.kind_box(row).currentText() for row in (0, 1)] == ["Other", "ECG (guessed)"]
    assert "The sensor of A2 is a guess: ECG." in dialog.remarks.text()
    assert (table.currentRow(), dialog.rate.placeholderText()) == (1, "250 (from the file)")
    QTest.keyClick(plot, Qt.Key.Key_Right)
    assert plot.curve.xData[0] == 10
    end = plot.mapFromScene(plot.outline.getViewBox().mapViewToScene(plot.outline.viewRect().center()))
    QTest.mouseClick(plot.viewport(), Qt.MouseButton.LeftButton, pos=end + type(end)(plot.width() // 3, 0))
    assert (plot.curve.xData[0], np.isnan(plot.curve.yData[0])) == (20, True)


def test_each_correction_reaches_the_recording_and_outlasts_reading_again(user, log, tmp_path):
    dialog = shown(user, log)
    edit_cell(dialog, 1, NAME, "<b>chest")
    edit_cell(dialog, 1, UNIT, "mV")
    QTest.keyClicks(dialog.table.kind_box(0), "Resp")
    retype(dialog.start, "5.3.2024 9:30:00")
    assert dialog.isVisible()
    QTest.keyClicks(dialog.day_first, "D")
    assert not dialog.import_button.isEnabled()
    user.qtbot.waitUntil(dialog.import_button.isEnabled)
    user.push(dialog.import_button)
    recording = read_recording(tmp_path / "log").recording
    assert recording.start == datetime(2024, 3, 5, 9, 30)
    assert [each.channel_names for each in recording.signals] == [("A1",), ("<b>chest",)]
    described = [(each.kind, each.unit, kind_is_guessed(each)) for each in recording.channels]
    assert described == [("respiration", "", False), ("ecg", "mV", True)]


def test_a_wrong_start_is_named_and_nothing_is_written(user, log, tmp_path):
    dialog = shown(user, log)
    retype(dialog.start, "31.2.2024")
    user.push(dialog.import_button)
    assert "'31.2.2024' is no start" in dialog.remarks.text()
    assert dialog.isVisible()
    assert not (tmp_path / "log").exists()


def test_it_answers_while_it_reads_and_cancelling_ends_the_reading(user, log, monkeypatch):
    ended = threading.Event()

    def endless(source, options, *, on_progress):
        try:
            while not ended.wait(0.01):
                on_progress(0.25)
        except CancelledError:
            ended.set()
        return read_draft(source, options)

    def cancel(dialog):
        user.qtbot.waitUntil(lambda: dialog.progress.value() == 250)
        QTest.keyClick(dialog, Qt.Key.Key_Escape)

    monkeypatch.setattr("beatmark.gui.dialogs.import_dialog.read_draft", endless)
    user.will(cancel)
    assert ImportDialog(user.window, log).run() is None
    assert ended.wait(10)


def test_the_order_of_day_and_month_is_chosen(user, tmp_path):
    (tmp_path / "a.csv").write_text("time,ECG\n" + "".join(f"03/05/2024 10:00:00.{n:02}0,{n % 7}\n" for n in range(99)))
    dialog = shown(user, tmp_path / "a.csv")
    for key, day in (("M", "2024-03-05"), ("D", "2024-05-03")):
        dialog.day_first.setCurrentIndex(dialog.day_first.findText(key, Qt.MatchFlag.MatchStartsWith))
        user.qtbot.waitUntil(dialog.import_button.isEnabled)
        assert dialog.start.text() == f"{day} 10:00:00"


def test_a_list_is_intervals_or_samples_as_the_user_says(user, tmp_path):
    (tmp_path / "rr.txt").write_text("812\n790\n845\n" * 30)
    dialog = shown(user, tmp_path / "rr.txt")
    np.testing.assert_allclose(dialog.plot.curve.yData[:3], [812, 790, 845])
    assert "use 'The values are ▸ Samples of signals'." in dialog.remarks.text()
    QTest.keyClicks(dialog.intervals, "S")
    QTest.keyClicks(dialog.rate, "50")
    user.qtbot.waitUntil(dialog.import_button.isEnabled)
    assert dialog.table.item(0, RATE).text() == "50 Hz"


def test_the_rate_of_an_edf_file_is_corrected(user, tmp_path):
    (tmp_path / "a.edf").write_bytes(edf_file(rate_hz=100))
    dialog = shown(user, tmp_path / "a.edf")
    QTest.keyClicks(dialog.rate, "125")
    user.qtbot.waitUntil(lambda: "The file says 100 Hz, but 125 Hz is used." in dialog.remarks.text())
    user.push(dialog.import_button)
    (channel,) = read_recording(tmp_path / "a").recording.channels
    assert (channel.rate_hz, len(channel)) == (125, 400)
