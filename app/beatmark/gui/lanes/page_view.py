"""The page view: minutes of signal wrapped into rows, as Holter software shows them."""

from collections.abc import Sequence
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt
from PySide6.QtGui import QHelpEvent, QKeyEvent, QMouseEvent, QResizeEvent, QShowEvent, QWheelEvent
from PySide6.QtWidgets import QGraphicsScene, QToolTip

from beatmark.gui.lanes.items import Label, Labels, still_view_box
from beatmark.gui.lanes.page_gestures import Keys, PageGestures, PagePlace
from beatmark.gui.lanes.page_items import Band, PageItems
from beatmark.gui.lanes.scales import ticks, time_step_s
from beatmark.gui.state import ChannelSetup, Document, Selection, Viewport
from beatmark.gui.state.doubts import DoubtList
from beatmark.gui.state.page_rows import (
    Extent,
    gaps_s,
    labelled_points,
    levelled,
    row_envelope,
    usual_extent,
    usual_height,
    usual_label,
)
from beatmark.gui.state.paging import Paging
from beatmark.gui.state.part import PlainAttributes
from beatmark.gui.widgets.controls import smaller, tooltip
from beatmark.gui.widgets.theme import current_theme
from beatmark.gui.widgets.translation import tr, tr_number
from beatmark.model.arrays import Floats
from beatmark.model.signals import Channel, Signal, signal_of
from beatmark.model.tracks import Role
from beatmark.overview.display_filter import DisplayFilter
from beatmark.overview.envelope import Envelope

_RIGHT = Qt.AlignmentFlag.AlignRight
_LEAST_DOUBT = 0.1  # the many fainter ones would bury the page in marks
_HEADROOM = 1.3  # for beats that are taller than usual
_DRAG_FROM_PX = 4
_NOTCH = 120  # a wheel's step, in eighths of a degree
_RIGHT_MARGIN_PX, _BOTTOM_MARGIN_PX = 12, 2


@dataclass
class _Press:
    position: QPointF
    place: PagePlace
    keys: Keys
    reached_s: float | None = None  # once it is a drag


class PageView(PlainAttributes, pg.GraphicsView):  # type: ignore[misc]
    def __init__(
        self,
        document: Document,
        viewport: Viewport,
        setup: ChannelSetup,
        selection: Selection,
        doubts: DoubtList,
        paging: Paging,
        gestures: PageGestures,
    ) -> None:
        self._press: _Press | None = None
        self._ready = False  # pyqtgraph sends events while it sets itself up
        super().__init__()
        self._document, self._viewport, self._setup, self._selection = document, viewport, setup, selection
        self._doubts, self._paging, self._gestures = doubts, paging, gestures
        self._heights: WeakKeyDictionary[Signal, dict[int, float]] = WeakKeyDictionary()
        self._doubts_s: tuple[Floats, Floats] | None = None
        self._grid_s = np.empty(0)
        self._turned = 0  # what the wheel has gathered towards its next notch
        self.setAccessibleName(tr("Page view"))
        self.setAcceptDrops(False)  # so that files dropped here reach the window
        self.viewport().setAcceptDrops(False)
        self.setCacheMode(self.CacheModeFlag.CacheNone)
        self.scene().setItemIndexMethod(QGraphicsScene.ItemIndexMethod.NoIndex)
        self.setMinimumSize(380, 200)
        self.setFont(smaller(self.font()))
        self.box, self._gutter, self.times = still_view_box(), still_view_box(), Labels()
        self._gutter.addItem(self.times, ignoreBounds=True)  # as an axis, they took a fifth of a page turn
        self._seconds = pg.AxisItem("top", linkView=self.box, maxTickLength=0)
        self._seconds.setStyle(tickFont=self.font())
        self._seconds.setHeight(self.fontMetrics().height() + 2)
        layout = pg.GraphicsLayout()
        layout.setContentsMargins(0, 0, _RIGHT_MARGIN_PX, _BOTTOM_MARGIN_PX)
        layout.setSpacing(0)
        for item, place in ((self._seconds, (0, 1)), (self._gutter, (1, 0)), (self.box, (1, 1))):
            layout.addItem(item, *place)
        self.setCentralItem(layout)
        self.drawn = PageItems(self.box)
        self._dress()
        self._ready = True
        for signal in (paging.turned, setup.style_changed, viewport.time_format_changed):
            signal.connect(self._show_page)
        for signal in (document.edited, setup.lanes_changed):
            signal.connect(self._show_marks)
        for signal in (viewport.cursor_moved, setup.current_changed):
            signal.connect(self._show_cursor)
        paging.toggled.connect(self._end_press)
        selection.track_changed.connect(self._show_all)
        selection.changed.connect(self._show_selection)
        doubts.changed.connect(self._follow_doubts)

    def showEvent(self, event: QShowEvent) -> None:
        self._show_all()

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        if self._ready and self._is_live:
            self._paging.set_height(self._rows_height_px)
            self._show_page()

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Escape and self._press is not None:
            event.accept()  # so that it calls off the drag, and does nothing else
            if event.type() == QEvent.Type.KeyPress:
                self._end_press()
            return True
        if event.type() == QEvent.Type.PaletteChange and self._ready:
            self._show_all()
        return bool(super().event(event))

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            tip = self._gestures.tip_at(self._place_at(QPointF(event.pos())))
            QToolTip.showText(event.globalPos(), tooltip(tip), self)
            return True
        return bool(super().viewportEvent(event))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self._end_press() is None and event.button() == Qt.MouseButton.LeftButton:  # a second button calls it off
            self._press = _Press(event.position(), self._place_at(event.position()), event.modifiers())
            self._gestures.hover(self._press.place)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """Do nothing: the first click has done it."""

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        place = self._place_at(event.position())
        if (press := self._press) is None:
            self._gestures.hover(place)
        elif press.reached_s is not None or (event.position() - press.position).manhattanLength() >= _DRAG_FROM_PX:
            press.reached_s = place.time_s
            numbers = list(map(self._number_of, self._gestures.drag(press.place, place.time_s, press.keys)))
            self.drawn.show_bands(self.drawn.marking, [_band(press.place.time_s, place.time_s, numbers)])

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if (press := self._press) is None:
            return
        self.mouseMoveEvent(event)
        self._end_press()
        if press.reached_s is None:
            self._gestures.click(press.place, press.keys)
        else:
            self._gestures.drop(press.place, press.reached_s, press.keys)

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._turned += max(event.angleDelta().x(), event.angleDelta().y(), key=abs)
        if notches := int(self._turned / _NOTCH):
            self._turned -= notches * _NOTCH
            # During a drag the wheel only scrolls, so that a mark can reach beyond the page.
            self._gestures.turn_wheel(notches, event.modifiers() if self._press is None else Keys.NoModifier)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        event.ignore()  # or the arrows would shift the scene

    @property
    def _is_live(self) -> bool:
        return self._paging.shown and bool(self.isVisible())

    @property
    def _rows_height_px(self) -> int:
        return int(self.height() - self._seconds.maximumHeight() - _BOTTOM_MARGIN_PX)

    def _number_of(self, channel: Channel | None) -> int:
        """What belongs to a channel that is not on the page is drawn on the first."""
        return next((n for n, each in enumerate(self._paging.channels) if channel and each.key == channel.key), 0)

    def _place_at(self, position: QPointF) -> PagePlace:
        point, paging = self.box.mapSceneToView(self.mapToScene(position.toPoint())), self._paging
        row, number = divmod(int(np.floor(point.y())), len(paging.channels))
        return PagePlace(min(paging.rows.time_at(row, point.x()), paging.range_s[1]), paging.channels[number])

    def _end_press(self) -> _Press | None:
        press, self._press = self._press, None
        self.drawn.marking.hide()
        return press

    def _show_all(self) -> None:
        if self._is_live:
            self._dress()
            self._doubts.want()
            self.resizeEvent(None)

    def _dress(self) -> None:
        theme, track = current_theme(), self._selection.active_track
        self.setBackground(theme.paper)
        self._seconds.setPen(theme.rule)
        self._seconds.setTextPen(theme.muted)
        number = 0 if track is None else self._document.scene.mark_number(track)
        self.drawn.dress(theme, number, self.devicePixelRatioF())

    def _show_page(self) -> None:
        if not self._is_live:
            return
        rows, channels, drawn = self._paging.rows, self._paging.channels, self.drawn
        times_px, grid_s = self._show_times(), ticks(0, rows.row_s, time_step_s(rows.row_s / 6))[1:-1]
        if not np.array_equal(grid_s, self._grid_s):
            self._grid_s = grid_s
            self._seconds.setTicks([[(each_s, tr_number(f"+{each_s:g} s")) for each_s in grid_s.tolist()]])
        drawn.arrange(rows, len(channels), grid_s)
        columns = round((self.width() - times_px - _RIGHT_MARGIN_PX) * self.devicePixelRatioF()) + 1
        traces = [self._trace(channel, columns) for channel in channels]
        drawn.show_traces(traces, columns)
        gaps = [(*gaps_s(trace[0], channels[number].rate_hz), [number]) for number, trace in enumerate(traces)]
        drawn.show_bands(drawn.gaps, gaps)
        self._show_marks()
        self._show_cursor()

    def _show_times(self) -> int:
        """Write where the rows start, and return the width that this takes."""
        rows, view, colour = self._paging.rows, self._viewport, current_theme().muted
        width_px = (
            int(self.fontMetrics().horizontalAdvance(view.time_text(self._document.recording.duration_s, 0))) + 16
        )
        row_px, end_s = self._rows_height_px / rows.count, self._paging.range_s[1]
        self._gutter.setFixedWidth(width_px)
        labels = [
            Label(QRectF(0, row * row_px, width_px - 6, row_px), view.time_text(start_s, 0), colour, _RIGHT)
            for row in range(rows.count)
            if (start_s := rows.time_at(row, 0)) < end_s
        ]
        self.times.set_labels(labels, self.font())
        return width_px

    def _trace(self, channel: Channel, columns: int) -> tuple[Envelope, Extent, bool]:
        signal, style = signal_of(channel), self._setup.style(channel.key)
        heights = self._heights.setdefault(signal, {})
        if channel.key[1] not in heights:
            heights[channel.key[1]] = usual_height(channel)
        pyramid = self._document.overviews.pyramid(signal)
        hum_filter = DisplayFilter(mains_hz=self._setup.display_filter.mains_hz)
        shown = levelled(channel, row_envelope(channel, self._paging.rows, columns, hum_filter, pyramid))
        low, high = usual_extent(channel, shown, heights[channel.key[1]]) or (-1.0, 1.0)
        middle, half = low / 2 + high / 2, (high / 2 - low / 2) * _HEADROOM / style.gain
        half = max(half, 1e-12 * abs(middle))
        return shown, (middle - half, middle + half), style.inverted

    def _show_marks(self) -> None:
        if not self._is_live:
            return
        paging, drawn, track = self._paging, self.drawn, self._selection.active_track
        if track is None or not track.role.holds_points or track.id in self._setup.hidden_tracks:
            drawn.show_points({}, "", 0)
        else:
            drawn.show_points(labelled_points(track, paging.rows), usual_label(track), self._track_number)
        bands: dict[Role, list[Band]] = {role: [] for role in drawn.spans}
        for number, channel in enumerate(paging.channels):
            for each in paging.span_sets(channel):
                bands[each.track.role if each.track.role in bands else Role.SPANS].append((*each.edges_s, [number]))
        for role, item in (*drawn.spans.items(), (Role.ARTEFACTS, drawn.hatching)):
            drawn.show_bands(item, bands[role])
        self._show_doubts()
        self._show_selection()

    @property
    def _track_number(self) -> int:
        track = self._selection.active_track
        return self._number_of(None if track is None else self._document.scene.channel_of(track))

    def _follow_doubts(self) -> None:
        self._doubts_s = None
        if self._is_live:
            self._show_doubts()

    def _show_doubts(self) -> None:
        if self._doubts_s is None:
            self._doubts_s = self._doubts.likely_s(_LEAST_DOUBT)
        self.drawn.show_doubts(*self._doubts_s, self._track_number)

    def _show_selection(self) -> None:
        if not self._is_live:
            return
        drawn, range_s, chosen = self.drawn, self._selection.range_s, self._selection.span
        drawn.show_bands(drawn.range, [_band(*range_s, range(len(self._paging.channels)))] if range_s else [])
        numbers = self._paging.selected_span_numbers()
        drawn.show_bands(drawn.outline, [_band(chosen[1].start_s, chosen[1].end_s, numbers)] if chosen else [])

    def _show_cursor(self) -> None:
        if self._is_live:
            self.drawn.show_cursor(self._viewport.cursor_s, self._number_of(self._setup.current))


def _band(from_s: float, to_s: float, numbers: Sequence[int]) -> Band:
    return np.array([min(from_s, to_s)]), np.array([max(from_s, to_s)]), numbers
