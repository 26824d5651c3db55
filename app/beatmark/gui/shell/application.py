"""Starting Qt, and showing or picturing the window."""

import gc
import itertools
import sys
import threading
from pathlib import Path

from PySide6.QtCore import QBuffer, QCoreApplication, QEvent, Qt, QTimer
from PySide6.QtWidgets import QApplication

from beatmark.crash_log import log_crashes
from beatmark.editing.session import Session
from beatmark.formats.exporting import check_destination
from beatmark.formats.files import save_file
from beatmark.gui.lanes.pictures import save_view
from beatmark.gui.lanes.signal_lanes import ScaledLane
from beatmark.gui.shell.commands.demo import show_demo_comparison
from beatmark.gui.shell.errors import ErrorReporter
from beatmark.gui.shell.main_window import MainWindow
from beatmark.gui.state.settings import UserSettings
from beatmark.gui.state.tasks import timer
from beatmark.gui.widgets.theme import apply_theme
from beatmark.gui.widgets.translation import use_language
from beatmark.model.errors import BeatmarkError
from beatmark.plugin.catalogue import load_catalogue

_PLUGINS_AFTER_MS = 1000
_COLLECT_EVERY_MS = 2000
_ROUNDS_A_FULL_COLLECTION = 150
_THREAD_TURN_S = 0.0002  # painting gives the interpreter up often, and each time waits this long to get it back


def start_application() -> QApplication:
    application = QApplication.instance() or QApplication(["beatmark"])
    assert isinstance(application, QApplication)
    sys.setswitchinterval(_THREAD_TURN_S)
    application.setApplicationName("Beatmark")
    application.setDesktopFileName("beatmark")
    use_language(application, UserSettings().get("language", ""))
    application.setStyle("Fusion")
    apply_theme(application, UserSettings().get("theme", "system"))
    return application


def take_over_collection(window: MainWindow) -> None:
    """Collect garbage only on the window's thread: on another, it would destroy Qt objects there, which crashes."""
    gc.freeze()
    gc.disable()
    rounds = itertools.count(1)

    def collect() -> None:
        gc.collect(1 if next(rounds) % _ROUNDS_A_FULL_COLLECTION else 2)

    timer(window, _COLLECT_EVERY_MS, collect, repeating=True)


def run_window(path: Path | None, *, as_demo: bool = False) -> int:
    application = start_application()
    window = MainWindow()
    reporter = ErrorReporter(window)
    log_crashes()
    take_over_collection(window)

    def open_first() -> None:
        assert path is not None
        window.open_path(path)
        if as_demo and window.documents.page is not None:
            show_demo_comparison(window.context)

    if path is not None:
        QTimer.singleShot(0, window, open_first)
    # After an install, reading the plugins takes seconds. Done now, it is cached by the time a menu opens.
    QTimer.singleShot(_PLUGINS_AFTER_MS, window, threading.Thread(target=load_catalogue, daemon=True).start)
    window.show()
    status = application.exec()
    reporter.remove()
    _take_apart(window)
    return status


def save_snapshot(
    path: Path,
    image: Path,
    *,
    start_s: float = 0.0,
    span_s: float = 10.0,
    as_demo: bool = False,
    lanes_only: bool = False,
) -> list[str]:
    """Return the recording's warnings."""
    session = Session(path)
    if start_s > session.recording.duration_s:
        end_s = session.recording.duration_s
        raise BeatmarkError("--start {0:g} lies after the recording's end, {1:g} s.", start_s, end_s)
    check_destination(session.recording, session.folder, image)
    application = start_application()
    window = MainWindow()
    try:
        window.resize(1600, 900)
        window.documents.show(session)
        viewport = window.context.bench.viewport
        if as_demo:
            show_demo_comparison(window.context)
        else:
            viewport.show_range(start_s, span_s)
            viewport.point_at(start_s)
            window.context.page.show_panel("artefacts")  # ranking the doubts of a long recording would take a while
        window.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
        window.show()
        window.grab()  # lays the window out, and asks for the overviews
        lanes = window.context.page.canvas.stack.visible_lanes()
        if any(isinstance(lane, ScaledLane) and lane.shown.partial for lane in lanes):
            window.context.page.settle()
        application.processEvents()
        if lanes_only:
            save_view(window.context.page.canvas, image)
            return session.warnings
        buffer = QBuffer()
        window.grab().save(buffer, "PNG")
        save_file(image, bytes(buffer.data().data()))
    finally:
        _take_apart(window)
    return session.warnings


def _take_apart(window: MainWindow) -> None:
    window.documents.drop_page(remember=False)
    window.deleteLater()
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
