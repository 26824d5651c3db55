"""The axes beside and below the lanes."""

from collections.abc import Sequence

import pyqtgraph as pg
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QGraphicsItem

from beatmark.gui.lanes.drawing import Look
from beatmark.gui.lanes.items import NO_PEN, pen_of
from beatmark.gui.state.part import PlainAttributes

Tick = tuple[float, str]  # the pixels from the axis' top or left end, and the text
_TICK_PX = 3
_TEXT_ROOM_PX = 140
_LEAST_INK_PX = 44  # the same for most lanes, whose scales are then painted as one piece
_BESIDE = (Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter).value
_BELOW = Qt.AlignmentFlag.AlignCenter.value


class TickAxis(PlainAttributes, pg.AxisItem):  # type: ignore[misc]
    """A left or a bottom axis, with the ticks that it is given."""

    _bounds = QRectF()

    def __init__(self, side: str, parent: QGraphicsItem) -> None:
        super().__init__(side, pen=NO_PEN, parent=parent)
        self.ticks: Sequence[Tick] = ()
        self.ink_px = 0  # how far a left axis reaches from its lane
        self._dressed: object = None

    def set_ticks(self, box: QRectF, ticks: Sequence[Tick], look: Look, tick_colour: str) -> None:
        if (box, look) != self._dressed:
            self._dressed = box, look
            self.setStyle(tickFont=look.font)
            self.setTextPen(look.theme.muted)
            self.setTickPen(pen_of(tick_colour, 1.0, look.ratio))
            self.setWidth(box.width()) if self.orientation == "left" else self.setHeight(box.height())
            self.setGeometry(box)
            self.keep_inside_parent()
        self.ticks = ticks
        if self.orientation == "left":
            widest_px = max((look.metrics.horizontalAdvance(text) for _, text in ticks), default=0)
            self.ink_px = max(widest_px + _TICK_PX + 4, _LEAST_INK_PX)
        self.setTicks([ticks])

    def keep_inside_parent(self) -> None:
        self.prepareGeometryChange()
        self._bounds = self.mapRectFromParent(self.parentItem().boundingRect())

    def boundingRect(self) -> QRectF:
        return self._bounds

    def paint(self, painter: QPainter, *_options: object) -> None:
        """The ticks are known to fit. pyqtgraph would measure and record each, which takes three times as long."""
        width, height = self.width(), self.height()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        painter.setFont(self.style["tickFont"])
        if self.orientation == "left":
            lines = [QLineF(width - _TICK_PX, y, width, y) for y, _ in self.ticks]
            texts = [(QRectF(0, y - 20, width - _TICK_PX - 2, 40), _BESIDE, text) for y, text in self.ticks]
        else:
            lines = [QLineF(x, 0, x, _TICK_PX) for x, _ in self.ticks]
            texts = [(QRectF(x - _TEXT_ROOM_PX, 2, 2 * _TEXT_ROOM_PX, height - 2), _BELOW, t) for x, t in self.ticks]
        painter.setPen(self.tickPen())
        painter.drawLines(lines)  # the lanes' rule is the axis' line
        painter.setPen(self.textPen())
        for box, flags, text in texts:
            painter.drawText(box, flags, text)
