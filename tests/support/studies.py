"""Small studies, and driving the study's page."""

import numpy as np
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialogButtonBox

from beatmark.gui.panels.study_list import COLUMNS
from beatmark.gui.state.tasks import Task
from support.recordings import BEATS_S, small_recording
from support.window import LEFT, PLAIN


def study_with_gaps(folder, **missing):
    """Each recording's `beats.csv` lacks as many beats as its name is given."""
    for name, count in missing.items():
        beats_s = np.delete(BEATS_S, np.arange(count) * 4 + 3)
        small_recording(folder / name, more_files={"beats.csv": "".join(f"{1000 * t:.0f};N\n" for t in beats_s)})
    return folder


def settled(user):
    """Return the study's page, once nothing goes on beside the window any more."""
    page = user.window.studies.page
    user.qtbot.waitUntil(lambda: not page.findChildren(Task), timeout=120_000)
    return page


def column(page, name):
    return [page.list.rows.texts_of(number)[COLUMNS.index(name)] for number in range(page.list.rows.row_count)]


def click_heading(page, name):
    header, number = page.list.horizontalHeader(), COLUMNS.index(name)
    place = QPoint(header.sectionViewportPosition(number) + header.sectionSize(number) // 2, header.height() // 2)
    QTest.mouseClick(header.viewport(), LEFT, PLAIN, place)


def finish(user):
    """Press the key as someone does who has looked at the recording first."""
    user.settle()
    user.qtbot.wait(QApplication.doubleClickInterval() + 50)
    user.press("Ctrl+Return")
    user.settle()


def running(plugin="", *, name="", working=False):
    """Return the answer to the dialog that runs a plugin on all."""

    def answer(dialog):
        if plugin:
            dialog.plugin.setCurrentIndex(dialog.plugin.findData(plugin))
        QTest.keyClicks(dialog.output, name)
        if working:
            QTest.keyClick(dialog.working, Qt.Key.Key_Space)
        QTest.mouseClick(dialog.findChild(QDialogButtonBox).button(QDialogButtonBox.StandardButton.Ok), LEFT)

    return answer
