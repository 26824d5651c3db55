"""The main window: it puts the pages, menus and bars together."""

from pathlib import Path

from PySide6.QtCore import QByteArray, QEvent, QSize, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QStackedWidget, QVBoxLayout, QWidget

from beatmark.gui.panels.study_bar import StudyBar
from beatmark.gui.shell.bars import StatusBar, ToolBar
from beatmark.gui.shell.click_guard import ClickGuard
from beatmark.gui.shell.commands.command import CommandContext
from beatmark.gui.shell.commands.file_menu import open_path
from beatmark.gui.shell.commands.menu_bar import Actions
from beatmark.gui.shell.documents import Documents
from beatmark.gui.shell.start_page import StartPage
from beatmark.gui.shell.studies import Studies
from beatmark.gui.state.settings import UserSettings
from beatmark.gui.state.tasks import stop_tasks, timer
from beatmark.gui.widgets.controls import lay_out
from beatmark.gui.widgets.theme import icon
from beatmark.gui.widgets.translation import tr

_LOOK_FOR_CHANGES_MS = 5000
_FRAME_SIZE = QSize(10, 40)
_USUAL_SIZE = QSize(1600, 900)


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.setWindowIcon(icon("beatmark"))
        self.setAcceptDrops(True)
        self.documents, self._click_guard = Documents(self), ClickGuard(self)
        self.studies = Studies(self, self.documents)
        self.context = CommandContext(self, self.documents, self.studies)
        self.commands = Actions(self.menuBar(), self.context)
        self.tool_bar, self.status_bar = ToolBar(self.commands, lambda: self.context.bench.viewport), StatusBar()
        self.addToolBar(self.tool_bar)
        self.setStatusBar(self.status_bar)
        first_steps = ("open", "import", "study", "demo", "manual")
        self.start_page = StartPage([self.commands.actions[name] for name in first_steps])
        self.start_page.recent_chosen.connect(self.open_path)
        self.study_bar = StudyBar(
            *(self.commands.actions[name] for name in ("study-back", "open-next", "study-finish"))
        )
        self._pages, self._between = QStackedWidget(), QWidget()
        for page in (self.start_page, self._between):
            self._pages.addWidget(page)
        self.setCentralWidget(middle := QWidget())
        lay_out(QVBoxLayout(middle), self.study_bar, (self._pages, 1), margins=(0, 0, 0, 0)).setSpacing(0)
        self.documents.page_changed.connect(self._on_page_changed)
        self.studies.page_changed.connect(self._follow_study)
        self.studies.changed.connect(self._show_study_bar)
        self._watch = timer(self, _LOOK_FOR_CHANGES_MS, self.documents.look_for_changes, repeating=True)
        self._watch.timeout.connect(self.studies.look_for_changes)
        self._on_page_changed()
        if not self.restoreGeometry(QByteArray.fromBase64(UserSettings().get("geometry", "").encode())):
            room = self.screen().availableSize() - _FRAME_SIZE
            self.resize(room.boundedTo(_USUAL_SIZE))

    def open_path(self, path: Path) -> None:
        open_path(self.context, path)

    def closeEvent(self, event: QCloseEvent) -> None:
        event.setAccepted(self.studies.close())
        if event.isAccepted():
            self._watch.stop()
            stop_tasks(self)
            UserSettings().update(geometry=bytes(self.saveGeometry().toBase64().data()).decode())

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and hasattr(self, "tool_bar"):
            self.commands.draw_icons()
            self.tool_bar.draw_icons()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        if paths:
            event.acceptProposedAction()
            # Later, so that the program that it came from is not kept waiting by a dialog.
            QTimer.singleShot(0, self, lambda: self.open_path(paths[0]))

    def _on_page_changed(self) -> None:
        page = self.documents.page
        self.tool_bar.setVisible(page is not None)
        self.status_bar.setVisible(page is not None)
        self.commands.attach_page()
        self._click_guard.protect(page, None if page is None else page.canvas)
        self._follow_study()
        if page is None:
            return
        self._pages.setCurrentIndex(self._pages.addWidget(page))
        bench = page.bench
        self.status_bar.follow(
            bench.document, bench.selection, bench.readout, bench.paging, bench.gallery, bench.status
        )
        page.blind_bar.command_wanted.connect(lambda name: self.commands.actions[name].trigger())
        bench.viewport.moved.connect(self.tool_bar.show_span)
        bench.document.edited.connect(self._show_title)
        bench.selection.track_changed.connect(self._show_study_bar)
        bench.document.edited.connect(self._show_study_bar)
        bench.paging.toggled.connect(self._follow_paging)
        bench.gallery.toggled.connect(self._follow_paging)
        self._follow_paging()
        self.tool_bar.show_span()
        self._show_title()
        page.canvas.setFocus()

    def _follow_study(self) -> None:
        """Without a recording, show the study or the start page. On the way to the next recording, neither."""
        self.commands.update_enabled()
        self._show_study_bar()
        if self.documents.page is not None:
            return
        page = self.studies.page
        if page is not None and self._pages.indexOf(page) < 0:
            self._pages.addWidget(page)
        passing = self.studies.opening is not None and self._pages.currentWidget() is not page
        self._pages.setCurrentWidget(self.start_page if page is None else self._between if passing else page)
        self.setWindowModified(False)
        self.setWindowTitle("Beatmark" if page is None else f"{tr('Study {0}', page.study.name)} – Beatmark")

    def _show_study_bar(self) -> None:
        if (page := self.studies.page) is None or self.documents.page is None:
            self.study_bar.hide()
        else:
            bench = self.documents.page.bench
            self.study_bar.show_recording(page.study, page.runner, bench.document, bench.selection)

    def _follow_paging(self) -> None:
        bench = self.context.bench
        self.tool_bar.span.setEnabled(not bench.paging.shown and not bench.gallery.shown)  # the page has its own choice

    def _show_title(self) -> None:
        if (page := self.documents.page) is not None:
            # Each of the two waits for the window system.
            if self.windowTitle() != (title := f"{page.bench.document.recording.name}[*] – Beatmark"):
                self.setWindowTitle(title)
            if self.isWindowModified() != (modified := page.bench.document.unsaved_count > 0):
                self.setWindowModified(modified)
