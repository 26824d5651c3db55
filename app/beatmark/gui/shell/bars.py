"""The toolbar and the status bar."""

from collections.abc import Callable

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QLineEdit, QSizePolicy, QStatusBar, QToolBar, QToolButton, QWidget

from beatmark.gui.shell.commands.menu_bar import Actions
from beatmark.gui.state import Document, Selection, StatusMessages, Viewport
from beatmark.gui.state.gallery import Gallery
from beatmark.gui.state.paging import Paging
from beatmark.gui.state.readout import Readout
from beatmark.gui.state.tasks import timer
from beatmark.gui.widgets.controls import choice_box, named, restyle, tooltip
from beatmark.gui.widgets.steady_label import SteadyLabel
from beatmark.gui.widgets.theme import icon
from beatmark.gui.widgets.translation import tr, tr_number
from beatmark.model.tracks import Track
from beatmark.plugin.declaration import Purpose

_SPANS_S = (1, 2, 5, 10, 30, 60, 300, 1800, 3600, 86400)
_MESSAGE_MS = 8000


def span_text(span_s: float) -> str:
    for unit_s, unit in ((3600, "h"), (60, "min"), (1, "s")):
        if span_s >= unit_s:
            return tr_number(f"{span_s / unit_s:.3g} {unit}")
    return tr_number(f"{1000 * span_s:.3g} ms")


class ToolBar(QToolBar):
    def __init__(self, actions: Actions, viewport: Callable[[], Viewport]) -> None:
        super().__init__(tr("Toolbar"), movable=False, iconSize=QSize(18, 18))
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.toggleViewAction().setVisible(False)
        self._viewport, self._focus_signals = viewport, actions.actions["focus"].trigger
        for group in (("open", "save"), ("undo", "redo")):
            self.addActions([actions.actions[name] for name in group])
            self.addSeparator()
        for name in ("undo", "redo"):
            actions.actions[name].setPriority(QAction.Priority.LowPriority)  # shown without its text
        self._plugin_buttons = {}
        for purpose in Purpose:
            menu = actions.menus[purpose]
            button = self._plugin_buttons[purpose] = QToolButton(toolButtonStyle=self.toolButtonStyle())
            button.setText(menu.title().replace("&", "") + " ▾")
            button.setToolTip(menu.title().replace("&", ""))
            self.toolButtonStyleChanged.connect(button.setToolButtonStyle)
            button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
            button.setMenu(menu)
            self.addWidget(button)
        self.addSeparator()
        self.addActions([actions.actions[name] for name in ("doubt-next", "compare")])
        spacer = QWidget()
        spacer.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.addWidget(spacer)
        for name in ("zoom-out", "zoom-in"):
            button = QToolButton()
            button.setDefaultAction(actions.actions[name])
            self.addWidget(button)
        spans = [(span_text(span_s), float(span_s)) for span_s in _SPANS_S]
        self.span = choice_box(tr("Time in view"), [*spans, (tr("All"), float("inf"))])
        self.span.setToolTip(tr("Time in view"))
        self.span.setMaxVisibleItems(self.span.count())
        self.span.activated.connect(self._on_span)
        self.go_to = named(QLineEdit(placeholderText=tr("Go to time")), tr("Go to time"))
        self.go_to.setObjectName("go-to")
        self.go_to.setToolTip(tooltip(tr("Seconds, m:s or h:m:s. The key G comes here.")))
        self.go_to.setFixedWidth(120)
        self.go_to.returnPressed.connect(self._on_go_to)
        self.addWidget(self.span)
        self.addWidget(self.go_to)
        self._full_width_px = 0
        self.draw_icons()

    def resizeEvent(self, event: QResizeEvent) -> None:
        """The texts give way before the fields for the time do."""
        super().resizeEvent(event)
        style = Qt.ToolButtonStyle
        if self.toolButtonStyle() is style.ToolButtonTextBesideIcon:
            self._full_width_px = self.sizeHint().width()
        roomy = self.width() >= self._full_width_px
        self.setToolButtonStyle(style.ToolButtonTextBesideIcon if roomy else style.ToolButtonIconOnly)

    def draw_icons(self) -> None:
        for purpose, button in self._plugin_buttons.items():
            button.setIcon(icon(purpose))
        if more := self.findChild(QToolButton, "qt_toolbar_ext_button"):
            more.setIcon(icon("more"))  # Qt's own is black in any theme

    def show_span(self) -> None:
        span_s = self._viewport().span_s
        if self.span.placeholderText() != span_text(span_s):
            self.span.setPlaceholderText(span_text(span_s))
            self.span.setCurrentIndex(self.span.findText(span_text(span_s)))
            self.span.update()

    def _on_span(self) -> None:
        viewport = self._viewport()
        self.span.setPlaceholderText("")
        viewport.zoom(self.span.currentData() / viewport.span_s)
        self._focus_signals()

    def _on_go_to(self) -> None:
        if self.go_to.text().strip():
            self._viewport().go_to_typed(self.go_to.text())
        self.go_to.clear()
        self._focus_signals()


class _ElidedLabel(SteadyLabel):
    """Ends in an ellipsis where its text is cut, so that the reader looks for the rest in the tool tip."""

    def __init__(self) -> None:
        super().__init__(fitted=False)

    def paintEvent(self, event: QPaintEvent) -> None:
        shown = self.fontMetrics().elidedText(self.text(), Qt.TextElideMode.ElideRight, self.width())
        with QPainter(self) as painter:
            painter.drawText(self.rect(), Qt.AlignmentFlag.AlignVCenter, shown)


class StatusBar(QStatusBar):
    def __init__(self) -> None:
        super().__init__(sizeGripEnabled=False)
        self._hint = ""  # how to go on
        self._editing = ""
        self.readout, self.message, self.state = SteadyLabel(fitted=False), _ElidedLabel(), SteadyLabel()
        self.readout.place.setFixedWidth(self.fontMetrics().horizontalAdvance("0") * 58)
        self.readout.setIndent(6)
        self.message.place.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.state.setContentsMargins(10, 0, 8, 0)
        self.addPermanentWidget(self.readout.place)
        self.addPermanentWidget(self.message.place, 1)
        self.addPermanentWidget(self.state.place)
        self._fading = timer(self, _MESSAGE_MS, lambda: self.show_status(""))

    def follow(
        self,
        document: Document,
        selection: Selection,
        readout: Readout,
        paging: Paging,
        gallery: Gallery,
        status: StatusMessages,
    ) -> None:
        def show_cursor() -> None:
            self.readout.setText(readout.cursor_text())

        def show_count() -> None:
            count = document.unsaved_count
            saved = tr("1 unsaved edit") if count == 1 else tr("{0} unsaved edits", count) if count else tr("All saved")
            self.state.setText(self._editing + saved)

        def show_state() -> None:
            self._word_state(selection.active_track, on_page=paging.shown, in_gallery=gallery.shown)
            show_count()

        status.posted.connect(self.show_status)
        readout.changed.connect(show_cursor)
        document.edited.connect(show_count)
        selection.track_changed.connect(show_state)
        for toggled in (paging.toggled, gallery.toggled):
            toggled.connect(show_state)
            toggled.connect(lambda: self.show_status(""))  # what it said was about the other view
        show_cursor()
        show_state()

    def show_status(self, text: str, *, problem: bool = False) -> None:
        """Show what has just happened, and otherwise how to go on."""
        if text:
            self._fading.start()
        text = text or self._hint
        restyle(self.message, "problem" * problem)
        self.message.setText("⚠ " * problem + text.replace("\n", " "))
        self.message.setToolTip(tooltip(text))

    def _word_state(self, track: Track | None, *, on_page: bool, in_gallery: bool) -> None:
        self._editing = tr("✎ Editing {0}", track.stem) + "     " if track else ""
        editing = tr("Click adds a beat, right click deletes, Shift+drag marks an artefact.")
        self._hint = editing if track else tr("Start with Detect.")
        if on_page:
            self._hint = tr("Click goes to the lanes, Shift+drag marks an artefact, Space turns the page.")
        elif in_gallery:
            self._hint = tr("Select beats, then: N, S, V, F or Q labels, Y confirms, Del deletes, Ctrl+X splits off.")
        if not self._fading.isActive():
            self.show_status("")
