"""Drawing `Plot` values with pyqtgraph. Its labels take HTML, so every text is escaped."""

import html
import weakref
from collections.abc import Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QPainterPath, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QGraphicsPathItem, QVBoxLayout, QWidget

from beatmark.gui.widgets.controls import lay_out
from beatmark.gui.widgets.theme import current_theme, translucent
from beatmark.gui.widgets.translation import tr, tr_kind, tr_number
from beatmark.model.arrays import Floats
from beatmark.model.plots import Curve, HeatMap, Plot

_SYMBOLS = ("o", "s", "d", "t1", "t", "+", "x")
_DASHES = (Qt.PenStyle.SolidLine, Qt.PenStyle.DashLine, Qt.PenStyle.DashDotLine, Qt.PenStyle.DotLine)
_PLOT_HEIGHT_PX = 250
_PLOT_WIDTH_PX = 330
_BOXES_WIDTH_PX = 480  # their names stand beside them
_MOST_COLUMNS = 2
_SMOOTH_UP_TO = 3000
_FEWEST_BOX_ROWS = 4  # or a lone box fills the plot


def text_of(text: str) -> str:
    return html.escape(tr_kind(text))


def write_ticks_locally(axis: Any) -> None:
    """pyqtgraph writes its numbers in English only."""
    weak_axis = weakref.proxy(axis)  # a cycle would leave the axis to the garbage collector
    english = type(axis).tickStrings
    axis.tickStrings = lambda *given: list(map(tr_number, english(weak_axis, *given)))


def dress(item: Any, title: str, x_label: str, y_label: str) -> None:
    """Give a plot the window's colours, and take away pyqtgraph's menus and mouse handling."""
    theme = current_theme()
    item.setTitle(text_of(title) or None, color=theme.text, size="10pt")
    item.hideButtons()
    item.setMouseEnabled(x=False, y=False)
    for side, label in (("bottom", x_label), ("left", y_label)):
        axis = item.getAxis(side)
        axis.enableAutoSIPrefix(False)  # it would rescale the numbers and say so only in small print
        write_ticks_locally(axis)
        axis.setPen(theme.muted)
        axis.setTextPen(theme.muted)
        axis.setLabel(html.escape(tr(label)) or None, color=theme.muted)


class _Sheet(pg.GraphicsLayoutWidget):  # type: ignore[misc]
    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # so that the page scrolls


class Charts(QWidget):
    """Several plots in a grid, of as many columns as fit."""

    time_clicked = Signal(float)
    range_dragged = Signal(float, float)

    def __init__(self) -> None:
        super().__init__()
        self._columns = 1
        self._shown: tuple[Sequence[Plot], bool] = ((), False)
        self.items: list[Any] = []
        self.sheet = _Sheet()
        lay_out(QVBoxLayout(self), self.sheet, margins=(0, 0, 0, 0))
        self.sheet.scene().sigMouseClicked.connect(self._on_click)

    def show_plots(self, plots: Sequence[Plot], *, movable_shading: bool = False) -> None:
        self._shown = plots, movable_shading
        self._columns = columns = self._columns_that_fit()
        self.sheet.clear()
        self.sheet.setBackground(current_theme().paper)
        self.items = [self.sheet.addPlot(*divmod(number, columns), enableMenu=False) for number in range(len(plots))]
        for item, plot in zip(self.items, plots, strict=True):
            self._draw(item, plot, movable_shading)
        legends_px = sum(20 * min(len(plot.curves), 6) for plot in plots if len(plot.curves) > 2)
        self.setMinimumHeight(-(-len(plots) // columns) * _PLOT_HEIGHT_PX + legends_px // columns)
        self.setVisible(bool(plots))

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and self.items:
            # Later: Qt is going through all widgets, and crashes if those of the old plots vanish meanwhile.
            QTimer.singleShot(0, self, self._redraw)

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self._columns_that_fit() != self._columns:
            QTimer.singleShot(0, self, self._redraw)

    def _columns_that_fit(self) -> int:
        plots = self._shown[0]
        needed_px = _BOXES_WIDTH_PX if any(plot.boxes for plot in plots) else _PLOT_WIDTH_PX
        return max(min(self.width() // needed_px, len(plots), _MOST_COLUMNS), 1)

    def _redraw(self) -> None:
        self.show_plots(self._shown[0], movable_shading=self._shown[1])

    def _draw(self, item: Any, plot: Plot, movable_shading: bool) -> None:
        theme = current_theme()
        dress(item, plot.title, *((plot.y_label, plot.x_label) if plot.boxes else (plot.x_label, plot.y_label)))
        if heat := plot.heat_map:
            _draw_heat_map(item, heat)
        if sum(bool(curve.label) for curve in plot.curves) > 1:
            columns = 2 if max(len(curve.label) for curve in plot.curves) < 16 or len(plot.curves) > 6 else 1
            item.legend = pg.LegendItem(labelTextColor=theme.text, colCount=columns, verSpacing=-8, horSpacing=8)
            item.layout.addItem(item.legend, 4, 1)  # below the plot, where it hides no point
        for number, curve in enumerate(plot.curves):
            _draw_curve(item, curve, number)
        _draw_boxes(item, {name: np.asarray(values, dtype=np.float64) for name, values in plot.boxes.items()})
        if movable_shading:
            edges = next(iter(plot.shaded), (0, 300))
            region = pg.LinearRegionItem(edges, brush=translucent(theme.artefact, 50), pen=theme.artefact)
            region.sigRegionChangeFinished.connect(lambda: self.range_dragged.emit(*region.getRegion()))
            item.addItem(region, ignoreBounds=True)
        elif plot.shaded:
            _draw_shading(item, plot)
        if plot.over_time:
            item.getViewBox().setCursor(Qt.CursorShape.PointingHandCursor)

    def _on_click(self, event: Any) -> None:
        for item, plot in zip(self.items, self._shown[0], strict=True):
            if plot.over_time and item.getViewBox().sceneBoundingRect().contains(event.scenePos()):
                self.time_clicked.emit(item.getViewBox().mapSceneToView(event.scenePos()).x())


def _draw_heat_map(item: Any, heat: HeatMap) -> None:
    known, label = heat.values[np.isfinite(heat.values)], html.escape(tr(heat.label))
    levels = (float(known.min()), float(known.max()) + 1e-300) if len(known) else (0.0, 1.0)
    image = pg.ImageItem(heat.values, axisOrder="row-major", levels=levels)
    image.setRect(QRectF(heat.x_range[0], heat.y_range[0], np.ptp(heat.x_range), np.ptp(heat.y_range)))
    item.addItem(image)
    fixed = {"interactive": False, "colorMapMenu": False}
    bar = item.addColorBar(image, colorMap="viridis", values=levels, width=12, label=label, **fixed)
    for side in ("left", "right"):
        write_ticks_locally(bar.getAxis(side))
        bar.getAxis(side).setTextPen(current_theme().muted)


def _draw_curve(item: Any, curve: Curve, number: int) -> None:
    colour, name = current_theme().track_colour(number), text_of(curve.label) or None
    if not np.isfinite(curve.y).any():
        return
    dots = {"symbol": _SYMBOLS[number % len(_SYMBOLS)], "symbolPen": None, "symbolBrush": translucent(colour, 190)}
    if curve.style == "bars":
        width = 0.95 * (curve.x[1] - curve.x[0]) if len(curve.x) > 1 else 0.8
        heights, no_pen = np.nan_to_num(curve.y), pg.mkPen(None)
        item.addItem(pg.BarGraphItem(x=curve.x, height=heights, width=width, pen=no_pen, brush=colour, name=name))
    elif curve.style == "points":
        known, size = np.isfinite(curve.x) & np.isfinite(curve.y), 7 if len(curve.x) < 100 else 4
        item.plot(curve.x[known], curve.y[known], pen=None, symbolSize=size, name=name, **dots)
    else:
        few, marks = len(curve.x) <= _SMOOTH_UP_TO, dots | {"symbolSize": 7} if len(curve.x) < 20 else {}
        pen = pg.mkPen(colour, width=1.5 if few else 1, style=_DASHES[number % len(_DASHES) if few else 0])
        item.plot(curve.x, curve.y, pen=pen, connect="finite", antialias=few, name=name, **marks)


def _draw_shading(item: Any, plot: Plot) -> None:
    """All in one item, as thousands of regions would take seconds."""
    path = QPainterPath()
    for start, end in plot.shaded:
        path.addRect(QRectF(start, 0, end - start, 1))
    shading, box = QGraphicsPathItem(path), item.getViewBox()
    shading.setPen(pg.mkPen(None))
    shading.setBrush(translucent(current_theme().artefact, 60))
    shading.setZValue(-1)
    item.addItem(shading, ignoreBounds=True)
    box.sigYRangeChanged.connect(lambda _, y: shading.setTransform(pg.QtGui.QTransform(1, 0, 0, y[1] - y[0], 0, y[0])))


def _draw_boxes(item: Any, boxes: dict[str, Floats]) -> None:
    """Lying boxes leave room for long names. Whiskers reach the last value within 1.5 interquartile ranges."""
    theme = current_theme()
    fill = translucent(theme.accent, 80)
    rings = {"symbol": "o", "symbolSize": 5, "symbolPen": theme.muted, "symbolBrush": None}
    for y, values in enumerate(values[np.isfinite(values)] for values in boxes.values()):
        if not len(values):
            continue
        if len(values) == 1:  # a box would shrink to a line
            item.plot(values, [y], pen=None, symbol="o", symbolSize=9, symbolPen=None, symbolBrush=theme.accent)
            continue
        low, median, high = np.percentile(values, [25, 50, 75])
        inside = np.abs(values - np.clip(values, low, high)) <= 1.5 * (high - low)
        item.plot([values[inside].min(), values[inside].max()], [y, y], pen=theme.muted)
        item.addItem(pg.BarGraphItem(x0=[low], x1=[high], y=[y], height=0.6, pen=theme.accent, brush=fill))
        item.plot([median, median], [y - 0.3, y + 0.3], pen=pg.mkPen(theme.false, width=2))
        item.plot(values[~inside], np.full(np.sum(~inside), y), pen=None, **rings)
    if boxes:
        item.getAxis("left").setTicks([[(y, tr_kind(name)) for y, name in enumerate(boxes)]])
        item.invertY()
        room = max(_FEWEST_BOX_ROWS - len(boxes), 0) / 2
        item.setYRange(-0.5 - room, len(boxes) - 0.5 + room, padding=0)
