"""pyqtgraph's items, set up to draw many things each: lines and traces, marks, spans and labels.

They know nothing of recordings. Places are in the coordinates of the `ViewBox` that holds the item, and sizes are in
pixels. `ratio` is the number of the device's pixels in one of those.
"""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
import pyqtgraph as pg
from numpy.typing import ArrayLike
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QFont, QFontMetrics, QPainter, QPainterPath, QPen, QTransform

from beatmark.gui.lanes.symbols import Mark, symbol_path
from beatmark.gui.state.part import PlainAttributes
from beatmark.model.arrays import Floats, Ints

Colour = str | QColor
NO_PEN, NO_BRUSH = QPen(Qt.PenStyle.NoPen), QBrush()
_MOST_KINDS_KEPT = 200
_FARTHEST_PX = 2.0**30  # Qt crashes on a mark further off
_SMOOTH = QPainter.RenderHint.Antialiasing


def pen_of(colour: Colour, width_px: float = 1.0, ratio: float = 1.0) -> QPen:
    """The pen is shared, so copy it before changing it."""
    return _pen(colour if isinstance(colour, str) else colour.rgba(), width_px * ratio)


@lru_cache(maxsize=256)
def _pen(colour: str | int, width_px: float) -> QPen:
    pen = QPen(QColor(colour) if isinstance(colour, str) else QColor.fromRgba(colour), width_px)
    pen.setCosmetic(True)
    return pen


class _Batch:
    """pyqtgraph's memory for many shapes. Asking it where that lies takes longer than drawing a few of them."""

    def __init__(self, shape: type, fields: int) -> None:
        self._array = pg.Qt.internals.PrimitiveArray(shape, fields)
        self._room, self._first, self._count = np.empty((0, fields)), None, 0

    def rows(self, count: int) -> Floats:
        if count >= len(self._room):
            self._array.resize(count + count // 2 + 8)
            self._room, self._first = self._array.ndarray(), self._array.drawargs()[0]
        self._count = count
        return self._room[:count]

    def arguments(self) -> tuple[Any, int]:
        return self._first, self._count


class _FillsView(PlainAttributes):
    """Claims the whole view as its bounds. Measuring the data would take longer than drawing it."""

    _bounds: QRectF | None = None
    _is_tended = False
    update: Any
    getViewBox: Any
    parentItem: Any
    prepareGeometryChange: Any

    def boundingRect(self) -> QRectF:
        if self._bounds is None:
            if not isinstance(view := self.getViewBox(), pg.ViewBox):
                return QRectF() if (parent := self.parentItem()) is None else QRectF(parent.boundingRect())
            self._bounds = view.viewRect()
        return self._bounds

    def take_bounds(self, bounds: QRectF) -> None:
        """From then on its owner keeps the bounds, and sees to it that a change is painted."""
        self._bounds, self._is_tended = bounds, True

    def ask_for_painting(self) -> None:
        if not self._is_tended:
            self.update()

    def informViewBoundsChanged(self) -> None:
        """No view here adapts to its items."""

    def viewRect(self) -> QRectF:
        return self.boundingRect()

    def viewTransformChanged(self) -> None:
        self.prepareGeometryChange()
        self._bounds = None


class Lines(_FillsView, pg.PlotCurveItem):  # type: ignore[misc]
    """A trace, or any number of straight lines. Whatever touches a NaN is left out, which is how gaps show.

    `setData` and `paint` spend as long on options that are not used here as on a lane's lines, so both are cut short.
    """

    def __init__(self) -> None:
        super().__init__()
        self.setSegmentedLineMode("on")  # Qt draws single lines several times faster than a path
        self._segments: tuple[Any, ...] | None = None
        self._batch = _Batch(QLineF, 4)

    def set_pen(self, pen: QPen, *, smooth: bool = False) -> "Lines":
        self.opts["pen"], self.opts["antialias"] = pen, smooth
        return self

    def set_curve(self, xs: Floats, ys: Floats) -> None:
        self.fill(xs, ys, "finite")
        if len(xs) > 1 and math.isfinite(np.add.reduce(ys)):
            ends = self._batch.rows(len(xs) - 1)
            ends[:, 0], ends[:, 1], ends[:, 2], ends[:, 3] = xs[:-1], ys[:-1], xs[1:], ys[1:]
            self._segments = self._batch.arguments()

    def set_segments(self, x0: ArrayLike, y0: ArrayLike, x1: ArrayLike, y1: ArrayLike) -> None:
        ends = self._batch.rows(np.broadcast(x0, y0, x1, y1).size)
        ends[:, 0], ends[:, 1], ends[:, 2], ends[:, 3] = x0, y0, x1, y1
        points, finite = ends.reshape(-1), math.isfinite(np.add.reduce(ends, None))
        self.fill(points[::2], points[1::2], "pairs", finite=finite)
        self._segments = self._batch.arguments() if finite else None

    def fill(self, xs: Floats, ys: Floats, connect: str, *, finite: bool = False) -> None:
        self.xData, self.yData, self.opts["connect"], self.opts["skipFiniteCheck"] = xs, ys, connect, finite
        self.path, self._segments, self._lineSegmentsRendered = None, None, False
        self.invalidateBounds()
        self.ask_for_painting()

    def paint(self, painter: QPainter, *options: object) -> None:
        if self._exportOpts is not False or self.xData is None:
            super().paint(painter, *options)
            return
        self._segments = self._segments or self._getLineSegments()
        painter.setRenderHint(_SMOOTH, self.opts["antialias"])
        painter.setPen(self.opts["pen"])
        painter.drawLines(*self._segments)

    def set_uprights(self, xs: ArrayLike, top: ArrayLike, bottom: ArrayLike) -> None:
        self.set_segments(xs, top, xs, bottom)

    def set_envelope(self, xs: Floats, lows: Floats, highs: Floats, least_height: float = 0.6) -> None:
        """Draw a column from each low y to its high y. `least_height` keeps a flat signal visible."""
        self.set_uprights(xs, *column_ends(lows, highs, least_height))


def column_ends(lows: Floats, highs: Floats, least_height: float = 0.6) -> tuple[Floats, Floats]:
    """Each column reaches for its neighbour, or a steep flank would fall apart into dots."""
    starts, ends = lows.copy(), highs.copy()
    np.copyto(starts[1:], highs[:-1], where=highs[:-1] < lows[1:])
    np.copyto(ends[1:], lows[:-1], where=lows[:-1] > highs[1:])
    ends += least_height
    return starts, ends


class Marks(_FillsView, pg.ScatterPlotItem):  # type: ignore[misc]
    """Points, each with a symbol and a colour of its own.

    `setData` takes 0.3 ms for a dozen, so it is called only for a new kind of mark. Its records are copied for each
    point only when pyqtgraph asks for them. `paint` is cut short as that of `Lines` is.
    """

    def __init__(self) -> None:
        self._kind_numbers: Ints | None = None
        super().__init__()
        self._kinds: dict[Mark, int] = {}
        self._records: Any = self.data
        self._batch, self._ratio = _Batch(QPainter.PixmapFragment, 10), 0.0
        self._fragments = self._fragments_of_kinds = np.empty((0, 10))
        self._places = np.empty((0, 2))

    @property
    def data(self) -> Any:
        if self._kind_numbers is not None:
            self.data = self._records.take(self._kind_numbers)
            self._data["x"], self._data["y"] = self._places.T
        return self._data

    @data.setter
    def data(self, records: Any) -> None:
        self._data, self._kind_numbers = records, None

    def set_marks(self, xs: ArrayLike, ys: ArrayLike, marks: Mark | Sequence[Mark], ratio: float = 1.0) -> None:
        if self._ratio != ratio or len(self._kinds) > _MOST_KINDS_KEPT:
            self.fragmentAtlas.setDevicePixelRatio(ratio)
            self.fragmentAtlas.clear()
            self._kinds, self._ratio = {}, ratio
        each = [marks] * np.broadcast(xs, ys).size if isinstance(marks, Mark) else marks
        if not self._kinds.keys() >= set(each):
            self._kinds = {mark: number for number, mark in enumerate({*self._kinds, *each})}
            symbols, sizes, pens, brushes = map(
                list, zip(*(mark_style(mark, ratio) for mark in self._kinds), strict=True)
            )
            origin = np.zeros(len(sizes))
            self.setData(x=origin, y=origin, symbol=symbols, size=sizes, pen=pens, brush=brushes)
            self._records = self.data
            sources = self.data["sourceRect"].tolist()
            self._fragments_of_kinds = np.array([(0, 0, *each, 1 / ratio, 1 / ratio, 0, 1) for each in sources])
        self._kind_numbers, self.bounds = np.array([self._kinds[mark] for mark in each], np.intp), [None, None]
        self._fragments, self._places = self._batch.rows(len(each)), np.empty((len(each), 2))
        self._places[:, 0], self._places[:, 1] = xs, ys
        self._fragments_of_kinds.take(self._kind_numbers, 0, self._fragments, "clip")
        self.ask_for_painting()

    def paint(self, painter: QPainter, *options: object) -> None:
        if self._exportOpts is not False:
            super().paint(painter, *options)
        elif len(self._fragments):
            to_pixels = painter.transform()
            places = self._places * (to_pixels.m11(), to_pixels.m22()) + (to_pixels.dx(), to_pixels.dy())
            np.fmax(np.fmin(places, _FARTHEST_PX), -_FARTHEST_PX, out=self._fragments[:, :2])
            painter.resetTransform()
            painter.drawPixmapFragments(*self._batch.arguments(), self.fragmentAtlas.pixmap)


@lru_cache(maxsize=1024)
def mark_style(mark: Mark, ratio: float) -> tuple[QPainterPath, float, QPen, QBrush]:
    """pyqtgraph draws a symbol once for each set of these objects, so the same ones must come back."""
    path, side = symbol_path(mark.symbol)
    if mark.filled:
        return path, side * mark.size_px, NO_PEN, QBrush(QColor(mark.colour))
    return path, side * mark.size_px, pen_of(mark.colour, mark.line_px, ratio), NO_BRUSH


class Bands(_FillsView, pg.BarGraphItem):  # type: ignore[misc]
    """Shaded spans. `setOpts` would measure them and make their brush anew, which takes longer than drawing them."""

    def __init__(self) -> None:
        super().__init__(x0=[], x1=[], y0=0, y1=1, pen=NO_PEN, brush=NO_BRUSH)
        self._batch = _Batch(QRectF, 4)
        self._batch.rows(0)

    def set_bands(
        self, starts: ArrayLike, ends: ArrayLike, top: ArrayLike, bottom: ArrayLike, brush: QBrush | QColor
    ) -> None:
        self.opts.update(x0=starts, x1=ends, y0=top, y1=bottom, brush=QBrush(brush))
        boxes = self._batch.rows(np.broadcast(starts, ends, top, bottom).size)
        boxes[:, 0], boxes[:, 1], boxes[:, 2], boxes[:, 3] = starts, top, ends, bottom
        boxes[:, 2:] -= boxes[:, :2]
        self.ask_for_painting()

    def paint(self, painter: QPainter, *_options: object) -> None:
        painter.setRenderHint(_SMOOTH, False)  # or neighbours would show a seam
        painter.setPen(self.opts["pen"])
        painter.setBrush(self.opts["brush"])
        painter.drawRects(*self._batch.arguments())


class Region(pg.LinearRegionItem):  # type: ignore[misc]
    """A shaded range with a line at each end. The gestures move it, so it takes no mouse of its own."""

    def __init__(self) -> None:
        super().__init__(movable=False)

    def take_bounds(self, _bounds: QRectF) -> None:
        for item in (self, *self.lines):
            item.viewTransformChanged()

    def set_region(self, start: float, end: float, shares_of_height: tuple[float, float], pen: QPen) -> None:
        shade = pen.color()
        shade.setAlpha(36)
        self.setBrush(shade)
        self.setSpan(*shares_of_height)
        for line in self.lines:
            line.setPen(pen)
        self.setRegion((start, end))


class Label(NamedTuple):
    """One line of plain text, shortened to fit its box."""

    box: QRectF  # in pixels from the top left corner of the ViewBox, or else of the parent
    text: str
    colour: Colour
    align: Qt.AlignmentFlag = Qt.AlignmentFlag.AlignLeft
    patch: Colour | None = None  # fills the box
    indent_px: float = 0.0


class Labels(_FillsView, pg.GraphicsObject):  # type: ignore[misc]
    """Many short texts. Setting and drawing 100 of them takes 1 ms, against 8 ms with reused `TextItem`s."""

    def __init__(self) -> None:
        super().__init__()
        self.labels: Sequence[Label] = ()
        self._font = QFont()
        self._shown: list[tuple[QRectF, int, str, QColor, QRectF, QColor | None]] = []

    def set_labels(self, labels: Sequence[Label], font: QFont) -> None:
        self.labels, self._font, self._shown, metrics = labels, font, [], QFontMetrics(font)
        for box, text, colour, align, patch, indent_px in labels:
            room, flags = box.adjusted(indent_px, 0, 0, 0), align.value | Qt.AlignmentFlag.AlignVCenter.value
            shown = metrics.elidedText(text.replace("\n", " "), Qt.TextElideMode.ElideRight, int(room.width()))
            self._shown.append((room, flags, shown, QColor(colour), box, None if patch is None else QColor(patch)))
        self.ask_for_painting()

    def paint(self, painter: QPainter, *_options: object) -> None:
        if isinstance(view := self.getViewBox(), pg.ViewBox):
            painter.setTransform(view.childTransform().inverted()[0], True)
        painter.setFont(self._font)
        for room, flags, text, colour, box, patch in self._shown:
            if patch is not None:
                painter.fillRect(box, patch)
            painter.setPen(colour)
            painter.drawText(room, flags, text)


def show_x_range(view: Any, first: float, last: float, width_px: int) -> None:
    """Zoom a still ViewBox, without telling its items: give each that is still shown its new bounds.

    `setRange` takes far longer, for that and for limits, links and aspects.
    """
    view.state["viewRange"][0], view.state["targetRange"][0] = [first, last], [first, last]
    scale = width_px / (last - first)
    view.childGroup.setTransform(QTransform(scale, 0, 0, 1, -first * scale, 0))


def settle_bounds(widget: Any) -> None:
    """Call it after each change of a GraphicsWidget's size. Qt asks for its bounds several times for each piece that is
    painted, and pyqtgraph would work them out each time."""
    widget.boundingRect = type(widget).boundingRect(widget).normalized


def still_view_box() -> Any:
    """Return a ViewBox that shows the range it is given, with y running down, and leaves the mouse alone."""
    view = pg.ViewBox(enableMouse=False, enableMenu=False, invertY=True, defaultPadding=0.0)
    view.disableAutoRange()
    view.setAcceptedMouseButtons(Qt.MouseButton.NoButton)
    for idle in (view, view.childGroup):  # they draw nothing, and each call into Python counts
        idle.setFlag(idle.GraphicsItemFlag.ItemHasNoContents)
    view.childGroup.setFlag(view.GraphicsItemFlag.ItemSendsGeometryChanges, False)
    view.childGroup.boundingRect = QRectF  # Qt asks often, and pyqtgraph would work out the view's each time
    view.borderRect.hide()
    return view
