"""The whole track's tachogram and Poincaré plot, in which beats can be picked."""

from concurrent.futures import Future
from functools import partial
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPoint, QPointF, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent, QShowEvent
from PySide6.QtWidgets import QWidget

from beatmark.gui.lanes.items import mark_style
from beatmark.gui.lanes.symbols import Mark, class_mark, paint_mark
from beatmark.gui.panels.panel import Panel
from beatmark.gui.state import Document, Selection, StatusMessages, Viewport
from beatmark.gui.state.tasks import Follower
from beatmark.gui.widgets.charts import dress
from beatmark.gui.widgets.controls import lay_out, plain_label
from beatmark.gui.widgets.theme import current_theme
from beatmark.gui.widgets.translation import tr
from beatmark.model.arrays import Floats, Ints
from beatmark.model.beat_classes import CLASS_NAMES
from beatmark.model.geometry import inside_polygon, thinned
from beatmark.model.tracks import Track
from beatmark.overview.rhythm import LOOKS, Cloud, Rhythm, rhythm_of

_REACH_PX = 12
_MOST_CORNERS = 200
_AT_ONCE_UP_TO_BEATS = 20_000
_PAUSE_S = 0.3


class Legend(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setFixedHeight(self.fontMetrics().height())

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            left, theme = 0, current_theme()
            for name in CLASS_NAMES:
                paint_mark(painter, QPointF(left + 7, self.height() / 2), class_mark(theme, name)._replace(filled=True))
                painter.drawText(self.rect().adjusted(left + 16, 0, 0, 0), name)
                left += 22 + self.fontMetrics().horizontalAdvance(name)
            painter.setPen(theme.muted)
            painter.drawText(self.rect().adjusted(left + 4, 0, 0, 0), tr("hollow: suggested"))


class _Dots(pg.ScatterPlotItem):  # type: ignore[misc]
    """Points that all look alike. `setData` would go through them one by one."""

    data: Any

    def __init__(self) -> None:
        super().__init__()
        self._mark: Mark | None = None

    def show_dots(self, x: Floats, y: Floats, mark: Mark) -> None:
        if mark != self._mark:
            self._mark = mark
            symbol, size, pen, brush = mark_style(mark, 1.0)
            self.setData([0], [0], symbol=symbol, size=size, pen=pen, brush=brush)
        elif np.array_equal(x, self.data["x"]) and np.array_equal(y, self.data["y"]):
            return
        elif not len(self.data):
            self.setData([0], [0])
        self.prepareGeometryChange()
        self.data, self.bounds = self.data[:1].repeat(len(x)), [None, None]
        self.data["x"], self.data["y"] = x, y
        self.informViewBoundsChanged()
        self.update()


class Scatter(pg.PlotWidget):  # type: ignore[misc]
    """Signals give indices of points."""

    picked = Signal(int)
    circled = Signal(object)

    def __init__(self, name: str) -> None:
        super().__init__(enableMenu=False)
        self.setAccessibleName(name)
        self.setCursor(Qt.CursorShape.CrossCursor)
        self._x, self._y = np.empty(0), np.empty(0)
        self.dots = {look: _Dots() for look in LOOKS}
        self._chosen = pg.ScatterPlotItem(size=11, brush=None)
        self._outline = pg.PlotCurveItem()
        self._trail: list[QPoint] = []
        self._dressed: object = None
        for item in self.dots.values():
            self.addItem(item)
        for overlay in (self._chosen, self._outline):
            self.addItem(overlay, ignoreBounds=True)

    def show_cloud(self, cloud: Cloud, x_label: str, y_label: str) -> None:
        theme = current_theme()
        self._x, self._y = cloud.x, cloud.y
        if theme is not self._dressed:
            self._dressed = theme
            self.setBackground(theme.paper)
            dress(self.getPlotItem(), self.accessibleName(), x_label, y_label)
            self._outline.setPen(theme.text)
        for ((name, suggested), item), shown, count in zip(self.dots.items(), cloud.shown, cloud.counts, strict=True):
            mark = class_mark(theme, name, suggested=suggested)
            mark = mark._replace(size_px=1.7 if name == "N" else 2.0, filled=not suggested, line_px=1.0)
            mark = mark._replace(symbol="circle") if name == "N" else mark  # too small for a broken ring
            item.show_dots(cloud.x[shown], cloud.y[shown], mark)
            item.setZValue(-count / max(len(cloud.x), 1))  # the rarer, the further up

    def show_chosen(self, indices: Ints) -> None:
        indices = indices[(indices >= 0) & (indices < len(self._x))]
        shown = indices[thinned(self._x[indices], self._y[indices])]
        self._chosen.setData(self._x[shown], self._y[shown], pen=current_theme().text)

    def place_of(self, x: float, y: float) -> QPoint:
        place: QPoint = self.mapFromScene(self.getViewBox().mapViewToScene(pg.Point(x, y)))
        return place

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._trail = [event.position().toPoint()]

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._trail:
            self._trail.append(event.position().toPoint())
            self._outline.setData(*self._corners([*self._trail, self._trail[0]]).T)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        trail, self._trail = self._trail, []
        self._outline.setData([], [])
        if not trail or not len(self._x):
            return
        corners = self._corners(trail[:: len(trail) // _MOST_CORNERS + 1])
        if max((point - trail[0]).manhattanLength() for point in trail) > _REACH_PX:
            self.circled.emit(np.flatnonzero(inside_polygon(self._x, self._y, corners)))
            return
        width, height = self.getViewBox().viewPixelSize()
        distances_px = np.hypot((self._x - corners[0, 0]) / width, (self._y - corners[0, 1]) / height)
        if distances_px.min() <= _REACH_PX:
            self.picked.emit(int(distances_px.argmin()))

    def _corners(self, points: list[QPoint]) -> Any:
        places = (self.getViewBox().mapSceneToView(self.mapToScene(point)) for point in points)
        return np.array([(place.x(), place.y()) for place in places])


class RhythmPanel(Panel):
    """Point `n` of both plots is beat `n + 1`: the interval before it, against time and against the one after it."""

    def __init__(self, document: Document, viewport: Viewport, selection: Selection, status: StatusMessages) -> None:
        super().__init__(document.edited, selection.track_changed)
        self._viewport, self._selection, self._status = viewport, selection, status
        self.tachogram, self.poincare = Scatter(tr("Tachogram")), Scatter(tr("Poincaré plot"))
        self.hint, self.legend = plain_label(style="hint"), Legend()
        lay_out(self.column, self.hint, self.legend, (self.tachogram, 2), (self.poincare, 3))
        self._track: Track | None = None
        self._update = Follower(self, _PAUSE_S)
        for plot in (self.tachogram, self.poincare):
            plot.picked.connect(self._on_picked)
            plot.circled.connect(self._on_circled)
        selection.changed.connect(self._show_selection)

    def showEvent(self, event: QShowEvent) -> None:
        self._draw_now()

    def refresh(self) -> None:
        """A long track is gone through on another thread, once the edits pause."""
        track = self._selection.trigger_track
        if track is not None and len(track.events) > _AT_ONCE_UP_TO_BEATS:
            self._update.start(partial(rhythm_of, track), self._on_updated)
        else:
            self._draw_now()

    def _draw_now(self) -> None:
        self._update.call_off()
        self._draw(rhythm_of(self._selection.trigger_track))

    def _on_updated(self, outcome: Future[Rhythm]) -> None:
        self._draw(outcome.result())

    def _draw(self, rhythm: Rhythm) -> None:
        self._track = rhythm.track
        hint = tr("Click a point to go there. Draw a loop around points to select their beats.")
        if rhythm.cut_at_ms is not None:
            hint += " " + tr("Intervals above {0:.0f} ms are drawn at that limit.", rhythm.cut_at_ms)
        no_beats = tr("Detect beats, or click a track of beats in the list on the left.")
        self.hint.setText(hint if len(rhythm.tachogram.x) else no_beats)
        self.legend.setVisible(rhythm.labelled)
        self.legend.update()
        self.tachogram.show_cloud(rhythm.tachogram, tr("Time (min)"), tr("Interval (ms)"))
        self.poincare.show_cloud(rhythm.poincare, tr("Before the beat (ms)"), tr("After it (ms)"))
        self._show_selection()

    def _show_selection(self) -> None:
        if self.isVisible() and (track := self._track) is not None:
            indices = np.searchsorted(track.beat_times_s, self._selection.stamps / track.rate_hz) - 1
            for plot in (self.tachogram, self.poincare):
                plot.show_chosen(indices)

    def _stamps(self, indices: Ints) -> Ints:
        assert self._track is not None
        return self._track.events.stamps[self._track.beat_rows[indices + 1]]

    def _on_picked(self, index: int) -> None:
        assert self._track is not None
        self._viewport.look_at(float(self._track.beat_times_s[index + 1]))
        self._selection.select_stamps(self._stamps(np.array([index])))
        self.hand_keys_back()

    def _on_circled(self, indices: Ints) -> None:
        self._selection.select_group(self._stamps(indices))
        text = tr("Selected: {0}. N, V or S labels them, Del deletes them, W steps through them.", len(indices))
        self._status.post(text)
        self.hand_keys_back()
