"""The widget that shows the lanes and takes the mouse."""

from functools import partial

from PySide6.QtCore import QEvent, QPoint, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QRegion, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QScrollBar, QToolTip

from beatmark.gui.lanes.drawing import Look
from beatmark.gui.lanes.gestures import Gesture, Gestures
from beatmark.gui.lanes.overlay import Overlay
from beatmark.gui.lanes.sheet import LaneSheet
from beatmark.gui.lanes.signal_lanes import ScaledLane
from beatmark.gui.lanes.stack import RIGHT_MARGIN_PX, Stack
from beatmark.gui.lanes.stage import StageView
from beatmark.gui.widgets.controls import tooltip
from beatmark.gui.widgets.translation import tr

_DRAG_FROM_PX = 4
_NOTCH = 120  # a wheel's step, in eighths of a degree


class Canvas(StageView):
    """Its slots only note what is out of date. The work is done once, before the widget is next painted."""

    menu_wanted = Signal(QPoint)
    _gesture: Gesture | None = None  # events come while pyqtgraph sets the widget up

    def __init__(self, stack: Stack, overlay: Overlay, gestures: Gestures) -> None:
        super().__init__()
        self.setObjectName("canvas")
        self.setAccessibleName(tr("Signals"))
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMinimumSize(380, 240)
        self.stack, self._overlay, self._gestures = stack, overlay, gestures
        self._sheet = LaneSheet(self, stack)
        overlay.attach(self.root)
        self._drawn_as: Look | None = None
        self._lanes_due = self._restyled = True
        self._version = 0
        self._pressed_at = QPointF()
        self._dragged_to: float | None = None
        self._scroll_bar = QScrollBar(Qt.Orientation.Vertical, self)
        self._scroll_bar.setAccessibleName(tr("Channels"))
        self._scroll_bar.setCursor(Qt.CursorShape.ArrowCursor)
        self._scroll_bar.valueChanged.connect(self.arrange)
        self.rebuild()

    def rebuild(self) -> None:
        self.stack.rebuild()
        self.arrange()

    def follow_edit(self) -> None:
        if self.stack.follow_edit():
            self._lanes_due = True
            self.show_changes()
        else:
            self.arrange()

    def arrange(self) -> None:
        self.stack.arrange(self.size(), self._scroll_bar.value(), self.devicePixelRatioF())
        bar = self._scroll_bar
        bar.setGeometry(self.width() - RIGHT_MARGIN_PX + 1, 0, RIGHT_MARGIN_PX - 1, self.stack.scrolling_height)
        bar.setRange(0, self.stack.hidden_height)
        bar.setPageStep(self.stack.scrolling_height)
        bar.setSingleStep(20)
        bar.setVisible(self.stack.hidden_height > 0)
        self.restyle()

    def redraw(self) -> None:
        """Read the signals again, as when their overviews have grown."""
        self._sheet.forget()
        self.restyle()

    def restyle(self) -> None:
        self._restyled = True
        self.show_changes()

    def follow_view(self) -> None:
        self._lanes_due = True
        self.show_again()

    def follow_selection(self) -> None:
        self._version += 1
        self.show_changes()

    def resize_current_channel(self, factor: float) -> None:
        for lane in self.stack.scrolling:
            if self.stack.is_current(lane) and isinstance(lane, ScaledLane):
                self.stack.resizer(lane, from_all=True)(round((factor - 1) * lane.box.height()))
        self.reveal_current_channel()

    def reveal_current_channel(self) -> None:
        for lane in self.stack.scrolling:
            if self.stack.is_current(lane):
                beyond = max(lane.box.bottom() + 1 - self.stack.scrolling_height, 0)
                self._scroll_bar.setValue(self._scroll_bar.value() + (min(lane.box.top(), 0) or beyond))

    def reveal_selected_span(self) -> None:
        if self._gesture is None:
            self.reveal_current_channel()

    def make_lanes(self) -> None:
        """Do the first half of the work for the first picture."""
        self._sheet.lay_out(self.look())

    def prepare(self, look: Look) -> QRegion:
        if look is not self._drawn_as:  # the window may have moved to another screen
            self._drawn_as, self._restyled = look, True
            self.stack.arrange(self.size(), self._scroll_bar.value(), look.ratio)
        if self._lanes_due or self._restyled:
            restyled, self._lanes_due, self._restyled = self._restyled, False, False  # so a fault is reported once
            self._version += 1
            self._sheet.follow(look, restyled=restyled)
        gesture, reached = self._gesture, self._dragged_to
        preview = gesture.preview(look.theme, reached) if gesture and reached is not None else None
        return self._overlay.follow(look, preview, self._version) + self._sheet.take_changed_in_view()

    def drawBackground(self, painter: QPainter, _exposed: QRectF) -> None:
        self._sheet.copy_view(painter, self.exposed)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if hasattr(self, "_scroll_bar"):
            self.arrange()

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            QToolTip.showText(event.globalPos(), tooltip(self._gestures.tip_at(QPointF(event.pos()))), self)
            return True
        if isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Escape:
            self._call_off()
        return super().event(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self._gesture is not None:  # a second button calls the gesture off
            self._call_off()
            return
        self._pressed_at, self._dragged_to = event.position(), None
        show_menu = partial(self.menu_wanted.emit, event.globalPosition().toPoint())
        self._gesture = self._gestures.press(event.position(), event.button(), event.modifiers(), show_menu)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """Do nothing: the first click may have opened the recording, zoomed in, or dismissed a selection."""

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._gesture is None:
            self.setCursor(self._gestures.hover(event.position()))
        elif self._is_drag(self._gesture, event):
            self._dragged_to = self._gestures.drag(self._gesture, event.position())
            self.show_again()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        gesture, self._gesture = self._gesture, None
        if gesture is None:
            return
        self.show_again()
        if self._is_drag(gesture, event):
            gesture.drop(self._gestures.reached(gesture, event.position()), event.modifiers())
        else:
            gesture.click()

    def wheelEvent(self, event: QWheelEvent) -> None:
        turned = event.angleDelta()
        notches = max(turned.x(), turned.y(), key=abs) / _NOTCH
        if not self._gestures.turn_wheel(event.position(), notches, event.modifiers()):
            self._scroll_bar.setValue(self._scroll_bar.value() - round(40 * notches))

    def _is_drag(self, gesture: Gesture, event: QMouseEvent) -> bool:
        moved = event.position() - self._pressed_at
        return self._dragged_to is not None or abs(moved.y() if gesture.vertical else moved.x()) >= _DRAG_FROM_PX

    def _call_off(self) -> None:
        gesture, self._gesture = self._gesture, None
        if gesture is not None:
            gesture.cancel()
            self.show_again()
