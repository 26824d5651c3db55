"""Driving the real window with mouse and key events."""

import gc
from contextlib import contextmanager

from PySide6.QtCore import QCoreApplication, QEvent, QMimeData, QPoint, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QDialog, QFileDialog, QLineEdit, QMessageBox
from shiboken6 import isValid

from beatmark.gui.lanes import items
from beatmark.gui.lanes.columns import Columns
from beatmark.gui.shell.errors import ErrorReporter

LEFT, RIGHT = Qt.MouseButton.LeftButton, Qt.MouseButton.RightButton
PLAIN, SHIFT = Qt.KeyboardModifier.NoModifier, Qt.KeyboardModifier.ShiftModifier
ALT, CTRL = Qt.KeyboardModifier.AltModifier, Qt.KeyboardModifier.ControlModifier


def items_left_alive():
    """Return the lanes' kinds of item that this test made and that still exist. It made them with collection off."""
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.collect(0)
    kinds = {Columns, items.Lines, items.Marks, items.Bands, items.Labels, items.Region}
    return [type(each).__name__ for each in gc.get_objects(1) if type(each) in kinds and isValid(each)]


class User:
    def __init__(self, window, qtbot):
        self.window, self.qtbot = window, qtbot
        self.seen = []  # the texts of the messages that were answered
        self._answers = []
        self._watch = QTimer(window, interval=10)
        self._watch.timeout.connect(self._look_for_dialog)
        self._watch.start()
        self._handled = set()

    @property
    def page(self):
        return self.window.context.page

    @property
    def bench(self):
        return self.page.bench

    @property
    def message(self):
        QApplication.processEvents()
        return self.window.status_bar.message.text()

    def panel(self, name):
        return self.page.side.panel(name)

    def open(self, path):
        self.window.open_path(path)
        self.settle()
        return self

    def drop(self, path):
        data = QMimeData()
        data.setUrls([QUrl.fromLocalFile(path)])
        for kind in (QDragEnterEvent, QDropEvent):
            QApplication.sendEvent(self.window, kind(QPointF(99, 99), Qt.DropAction.CopyAction, data, LEFT, PLAIN))
        self.settle()

    def settle(self):
        self.window.activateWindow()
        QApplication.processEvents()
        if self.window.documents.page is not None:
            self.page.settle()
            self.page.canvas.repaint()

    def beats(self, track_id=None):
        track = self.bench.document.track(track_id) if track_id else self.bench.selection.active_track
        return track.point_times_s.tolist()

    def spans(self, track_id):
        return [(round(span.start_s, 1), round(span.end_s, 1)) for span in self.bench.document.track(track_id).spans]

    def lane(self, name):
        lanes = self.page.canvas.stack.visible_lanes()
        return next(lane for lane in lanes if name == (lane.title if lane.channel is None else lane.channel.name))

    def at(self, lane, time_s):
        return QPoint(round(self.page.canvas.stack.axis.x(time_s)), self.lane(lane).box.center().y())

    def click(self, lane, time_s, button=LEFT, keys=PLAIN):
        QTest.mouseClick(self.page.canvas, button, keys, self.at(lane, time_s))

    def drag(self, lane, from_s, to_s, button=LEFT, keys=PLAIN):
        canvas, end = self.page.canvas, self.at(lane, to_s)
        QTest.mousePress(canvas, button, keys, self.at(lane, from_s))
        QTest.mouseMove(canvas, end)
        canvas.repaint()
        QTest.mouseRelease(canvas, button, keys, end)

    def press(self, *keys):
        for key in keys:
            self.window.activateWindow()
            QApplication.processEvents()
            QTest.keySequence(QApplication.focusWidget(), QKeySequence(key))

    def go_to(self, text):
        self.press("G")
        QTest.keyClicks(QApplication.focusWidget(), text)
        self.press("Return")

    def push(self, button):
        QTest.mouseClick(button, LEFT)

    def command(self, name):
        self.window.commands.actions[name].trigger()

    def choose_plugin(self, purpose, name):
        menu = self.window.commands.menus[purpose]
        menu.popup(QPoint(50, 50))
        action = next(action for action in menu.actions() if action.objectName() == f"plugin-{name}")
        QTest.mouseClick(menu, LEFT, PLAIN, menu.actionGeometry(action).center())
        self.settle()
        return self.panel("plugin")

    def run_plugin(self):
        self.push(self.panel("plugin").run_button)
        self.qtbot.waitUntil(lambda: not self.panel("plugin").running, timeout=120_000)
        self.settle()

    @contextmanager
    def seeing_errors(self):
        """Let the window deal with exceptions, as it does for users."""
        reporter = ErrorReporter(self.window)
        try:
            yield
            QApplication.processEvents()
        finally:
            reporter.remove()

    def will(self, *answers):
        """Answer the next dialogs: a message with a button's name, a form with a text, or any with a function."""
        self._answers += answers

    def _look_for_dialog(self):
        dialog = QApplication.activeModalWidget()
        if not isinstance(dialog, QDialog) or type(dialog).__name__ == "_WaitDialog" or dialog in self._handled:
            return
        self._handled.add(dialog)
        answer = self._answers.pop(0) if self._answers else None
        QTimer.singleShot(
            0, dialog, lambda: self._answer(dialog, answer)
        )  # so that this timer can fire again meanwhile

    def _answer(self, dialog, answer):
        if isinstance(dialog, QMessageBox):
            self.seen.append(dialog.text())
        try:
            assert answer is not None, f"unexpected dialog: {dialog.windowTitle()} {self.seen[-1:]}"
            if callable(answer):
                answer(dialog)
            elif isinstance(dialog, QMessageBox):
                self.push(dialog.findChild(QAbstractButton, answer))
            elif isinstance(dialog, QFileDialog):
                dialog.findChild(QLineEdit, "fileNameEdit").setText(str(answer))
                dialog.accept()
            else:
                QTest.keyClicks(dialog.focusWidget(), answer)
                QTest.keyClick(dialog.focusWidget(), Qt.Key.Key_Return)
        except BaseException:
            dialog.reject()
            raise
