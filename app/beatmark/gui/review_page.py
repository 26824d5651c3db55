"""The page that shows one recording: the list, the signals, and the side panels."""

import time

from PySide6.QtCore import QCoreApplication, QEvent, QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QFrame, QSplitter, QTabWidget, QToolButton, QVBoxLayout, QWidget

from beatmark.gui import dialogs, prompts
from beatmark.gui.language import tr
from beatmark.gui.panels.artefacts import ArtefactsPanel
from beatmark.gui.panels.comparison import ComparisonPanel
from beatmark.gui.panels.entries import EntriesPanel
from beatmark.gui.panels.history import HistoryPanel
from beatmark.gui.panels.plugins import PluginPanel
from beatmark.gui.plot.canvas import Canvas
from beatmark.gui.plot.strip import Strip
from beatmark.gui.state.settings import Settings
from beatmark.gui.state.workbench import Workbench
from beatmark.gui.tasks import Task, stop_tasks
from beatmark.gui.theme import icon
from beatmark.gui.widgets import button, named, plain_label, row

_OVERVIEW_POLL_MS = 150
_NOTICES_SHOWN = 2
_USUAL_WIDTHS_PX = {"list": 190, "side": 400}


class Notice(QFrame):
    """A bar above the signals for what the user should know but need not answer."""

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("notice")
        self.messages: list[str] = []
        self.text = plain_label()
        self._more = button(tr("Show all"), lambda: dialogs.tell(self, tr("Notices"), "\n".join(self.messages[:40])))
        dismiss = named(QToolButton(autoRaise=True), tr("Dismiss"))
        dismiss.setIcon(icon("close"))
        dismiss.clicked.connect(self._dismiss)
        layout = row(self.text, self._more, dismiss)
        layout.setContentsMargins(10, 3, 4, 3)
        layout.setStretch(0, 1)
        self.setLayout(layout)
        self.hide()

    def add(self, messages: list[str]) -> None:
        self.messages = list(dict.fromkeys([*messages, *self.messages]))
        hidden = len(self.messages) - _NOTICES_SHOWN
        more = [tr("And {0} more.", hidden)] * (hidden > 0)
        self.text.setText("  ".join([*(message[:400] for message in self.messages[:_NOTICES_SHOWN]), *more]))
        self._more.setVisible(hidden > 0)
        self.setVisible(bool(self.messages))

    def _dismiss(self) -> None:
        self.messages = []
        self.hide()


class ReviewPage(QSplitter):
    def __init__(self, bench: Workbench) -> None:
        super().__init__(Qt.Orientation.Horizontal, handleWidth=1, childrenCollapsible=False)
        self.bench = bench
        bench.setParent(self)
        self.entries, self.notice, self.canvas, self.strip = EntriesPanel(bench), Notice(), Canvas(bench), Strip(bench)
        self.comparison, self.artefacts = ComparisonPanel(bench), ArtefactsPanel(bench)
        self.plugin, self.history = PluginPanel(bench), HistoryPanel(bench)
        self.side = named(QTabWidget(documentMode=True), tr("Side panel"))
        for panel, title in (
            (self.comparison, tr("Compare")),
            (self.artefacts, tr("Artefacts")),
            (self.plugin, tr("Plugin")),
            (self.history, tr("History")),
        ):
            self.side.addTab(panel, title)
        middle = QWidget()
        column = QVBoxLayout(middle)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        for widget in (self.notice, self.canvas, self.strip):
            column.addWidget(widget, stretch=widget is self.canvas)
        for pane in (self.entries, middle, self.side):
            self.addWidget(pane)
        self.setStretchFactor(1, 1)
        self._restore_layout()
        self.notice.add(bench.session.warnings)
        self.canvas.span_wanted.connect(lambda *span: prompts.name_span(self, bench, *span))
        self._share_shown = 0.0
        self._overview_timer = QTimer(self, interval=_OVERVIEW_POLL_MS)
        self._overview_timer.timeout.connect(self._follow_overviews)
        self._overview_timer.start()

    def show_panel(self, panel: QWidget) -> None:
        self.side.setCurrentWidget(panel)
        self.side.show()

    def settle(self) -> None:
        """Wait for the work in the background, and show its outcome, as for a picture."""
        self.bench.overviews.wait()
        while self.findChildren(Task):
            QCoreApplication.processEvents(QEventLoop.ProcessEventsFlag.AllEvents)
            QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
            time.sleep(0.005)
        self.canvas.redraw()
        self.strip.redraw()

    def shut_down(self, *, remember: bool = True) -> None:
        """Stop everything that runs beside the window, before the widgets go."""
        self._overview_timer.stop()
        if remember:
            self.bench.remember_view()
            list_px, _, side_px = self.sizes()
            Settings().update(
                list_width=list_px or self._widths_px["list"],
                side_width=side_px or self._widths_px["side"],
                list_shown=not self.entries.isHidden(),
                side_shown=not self.side.isHidden(),
                side_panel=type(self.side.currentWidget()).__name__,
            )
        stop_tasks(self)
        self.bench.overviews.close()

    def _restore_layout(self) -> None:
        settings = Settings()
        self._widths_px = {name: settings.get(f"{name}_width", usual) for name, usual in _USUAL_WIDTHS_PX.items()}
        self.setSizes([self._widths_px["list"], 400, self._widths_px["side"]])
        if not settings.get("list_shown", True):
            self.entries.hide()
        if not settings.get("side_shown", True):
            self.side.hide()
        names = [type(self.side.widget(number)).__name__ for number in range(self.side.count())]
        if (name := settings.get("side_panel", "")) in names:
            self.side.setCurrentIndex(names.index(name))

    def _follow_overviews(self) -> None:
        share = self.bench.overviews.share_built
        if share != self._share_shown:
            if share < 1 or self._share_shown:
                self.bench.said.emit(tr("Building the overview: {0:.0f} %", 100 * share) if share < 1 else "")
            self._share_shown = share
            self.canvas.redraw()
            self.strip.redraw()
