"""The scene with all lanes: for each a ViewBox, an axis and a title, above one time axis."""

import math
from collections.abc import Hashable, Sequence
from functools import reduce

from PySide6.QtCore import QRect, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPainterPath, QRegion
from PySide6.QtWidgets import QGraphicsItem, QGraphicsPathItem, QGraphicsRectItem, QWidget

from beatmark.formats.file_samples import SignalFileError
from beatmark.gui.lanes.axes import Tick, TickAxis
from beatmark.gui.lanes.drawing import Drawing, Look
from beatmark.gui.lanes.items import NO_PEN, Label, Labels
from beatmark.gui.lanes.lanes import Lane
from beatmark.gui.lanes.scales import ticks, time_step_s
from beatmark.gui.lanes.stack import AXIS_HEIGHT_PX, LABELS_WIDTH_PX, RIGHT_MARGIN_PX, Stack
from beatmark.gui.lanes.stage import Stage
from beatmark.gui.lanes.time_axis import TimeAxis
from beatmark.gui.widgets.translation import tr, tr_number
from beatmark.model.clock import clock_offset_s, format_elapsed

_PIXELS_A_TICK = 95
_CAPTION_WIDTH_PX = 92
_VIEWS_AHEAD, _VIEWS_BEHIND = 1.0, 0.5  # what is read beside the view while scrolling
_VIEWS_AHEAD_IN_PAGING = 0.95  # the next page: two were no faster, as a new scale fills all that is held
_VIEWS_PAINTED_AHEAD = 0.35
_CENTRED = Qt.AlignmentFlag.AlignHCenter


class _Titles(Labels):
    """With true bounds, so that a new scale is painted without them."""

    def set_labels(self, labels: Sequence[Label], font: QFont) -> None:
        self.prepareGeometryChange()
        self._bounds = reduce(QRectF.united, (label.box for label in labels), QRectF())
        super().set_labels(labels, font)


class _Row:
    """The items of one lane. Its frames cut them off where the lane has scrolled out of sight."""

    def __init__(self, stage: Stage) -> None:
        self.frames = beside, frame = stage.new_frame(), stage.new_frame()
        self.drawing, self.axis, self.titles = Drawing(frame), TickAxis("left", beside), _Titles()
        self.drawing.view_box.setFlag(QGraphicsItem.GraphicsItemFlag.ItemClipsChildrenToShape, False)
        self.titles.setParentItem(beside)
        self.lane: Lane | None = None  # that was drawn last
        self._label_inputs: object = None
        self._titles: object = None
        self._scale: object = None

    def place(self, box: QRect, visible: QRect, room_px: int) -> None:
        """The last row of pixels is left to the rule."""
        top, height = visible.top() - box.top(), visible.height() - 1
        for frame, left, width in zip(self.frames, (0, box.left()), (box.left() - 1, room_px), strict=True):
            frame.setPos(0, box.top())
            frame.setRect(left, top, width, height)
            frame.show()
        self.axis.keep_inside_parent()

    def put_away(self) -> None:
        self.drawing.forget()
        self.lane = self._label_inputs = None
        for frame in self.frames:
            frame.hide()

    def draw(self, lane: Lane, room_px: int, look: Look, held: TimeAxis, in_view: TimeAxis) -> QRectF:
        """Return the part that has changed, from the lane's top."""
        drawing, self.lane = self.drawing, lane
        drawing.begin(QRect(LABELS_WIDTH_PX, 0, room_px, lane.box.height() - 1), look, held, in_view)
        try:
            lane.draw(drawing)
        except SignalFileError as error:
            box = QRectF(drawing.x_px(in_view.start_s), 0, in_view.width, lane.box.height())
            drawing.drop_layers()
            drawing.write("error", [Label(box, tr(error), look.theme.text, _CENTRED)])
        return drawing.end()

    def label(self, lane: Lane, look: Look) -> float:
        """Return how many pixels beside the lane have changed: none, those of the scale, or those of the title too."""
        if (inputs := (look, lane.label_inputs)) == self._label_inputs:
            return 0
        self._label_inputs, height, changed_px = inputs, lane.box.height(), 0.0
        if (scale := (look, height, lane.scale_ticks(look))) != self._scale:
            self._scale, before_px = scale, self.axis.ink_px
            self.axis.set_ticks(QRectF(0, 0, LABELS_WIDTH_PX - 1, height), scale[2], look, look.theme.muted)
            changed_px = min(max(before_px, self.axis.ink_px) + 1, LABELS_WIDTH_PX)
        if (titles := (look, lane.titles(look))) != self._titles:
            self._titles, changed_px = titles, LABELS_WIDTH_PX
            look.write(self.titles, titles[1])
        return changed_px


class LaneSheet(Stage):
    """It is wider than the view and holds the time beside it, so that most steps of scrolling change no item.

    With `for_export` it holds just the view.
    """

    def __init__(self, parent: QWidget, stack: Stack, *, for_export: bool = False, elapsed: bool = False) -> None:
        super().__init__(parent, for_export=for_export)
        self._stack, self._elapsed = stack, elapsed
        self._views = 1.0 if for_export else 1 + _VIEWS_AHEAD + _VIEWS_BEHIND
        self._paper, self._grid = QGraphicsRectItem(self.root), Drawing(self.root)
        self._rules, self._axis_frame = QGraphicsPathItem(self.root), self.new_frame()
        self._paper.setZValue(self._grid.view_box.zValue() - 1)
        for ground in (self._paper, self._rules):
            ground.setPen(NO_PEN)
        self._time_axis, self._captions = TickAxis("bottom", self._axis_frame), Labels()
        self._captions.setParentItem(self._axis_frame)
        self._rows: dict[Hashable, _Row] = {}
        self._spare_rows: list[_Row] = []
        self._held = self._in_view = TimeAxis(0.0, 0.0, 0, 0)
        self._held_ratio, self._direction, self._paging = 0.0, 1, False
        self._layout: object = None
        self._tick_extents: list[tuple[float, float]] = []  # the middle and half the width of each time's text

    def forget(self) -> None:
        """Read the signals again."""
        for row in self._rows.values():
            row.drawing.forget()

    def follow(self, look: Look, *, restyled: bool = True, footer: Label | None = None) -> None:
        """Bring the items up to date. Without `restyled`, only the view may have moved, or some lanes be new."""
        stack, in_view = self._stack, self._stack.axis
        room_px = self._room_px
        if restyled:
            self.lay_out(look, int(footer.box.height()) if footer else 0)
        if in_view.start_s != self._in_view.start_s:
            self._direction = 1 if in_view.start_s > self._in_view.start_s else -1
            self._paging = abs(in_view.start_s - self._in_view.start_s) > in_view.span_s / 2
        all_due = restyled or in_view != self._in_view
        held, self._in_view = self._to_hold(in_view, look.ratio), in_view
        if (all_new := held != self._held) or restyled:
            self._held = held
            self._draw_time(room_px, look, footer)
        for lane in stack.visible_lanes():
            if (row := self._rows[lane.key]).lane is lane and not all_due:
                continue
            changed = row.draw(lane, room_px, look, held, in_view)
            if beside_px := row.label(lane, look):
                self.spoil(QRectF(LABELS_WIDTH_PX - beside_px, lane.box.top(), beside_px, lane.box.height()))
            if not all_new and not changed.isEmpty():  # or else the grid has spoilt all lanes
                self.spoil(changed.translated(0, lane.box.top()))

    def take_changed_in_view(self) -> QRegion:
        """Return the part of the view that has changed since the last call, unless it has moved."""
        spoilt, view = self.take_spoilt(), self._in_view
        shift_px = self._held.x(view.start_s) - view.left
        labels = spoilt & QRect(0, 0, view.left, self._stack.size.height())
        return labels + spoilt.translated(-math.floor(shift_px), 0) + spoilt.translated(-math.ceil(shift_px), 0)

    def copy_view(self, painter: QPainter, exposed: QRectF) -> None:
        """Draw the labels, and beside them the part of the sheet that is in view."""
        view, height = self._in_view, self._stack.lanes_height
        shift_px, right = self._held.x(view.start_s) - view.left, self.root.rect().width() - RIGHT_MARGIN_PX
        part = QRectF(view.left + shift_px, 0, view.width, height)
        ahead = part.translated(0 if self._paging else self._direction * round(_VIEWS_PAINTED_AHEAD * view.width), 0)
        self.copy(painter, part, shift_px, ahead & QRectF(view.left, 0, self._held.width, height))
        if exposed.left() < view.left:
            self.copy(painter, QRectF(0, 0, view.left, height))
        if exposed.right() > view.right:
            self.copy(painter, QRectF(right, 0, RIGHT_MARGIN_PX, height), right - view.right)
        if exposed.bottom() <= height:
            return
        painter.fillRect(QRectF(0, height, view.right + RIGHT_MARGIN_PX, AXIS_HEIGHT_PX), self.backgroundBrush())
        self.copy(painter, QRectF(0, height, _CAPTION_WIDTH_PX, AXIS_HEIGHT_PX))
        whole = [  # half a time could be misread
            (x - half, x + half)
            for x, half in self._tick_extents
            if view.left - 0.5 <= x - shift_px <= min(view.right + 0.5, view.right + RIGHT_MARGIN_PX - half)
        ]
        if whole:
            part = QRectF(whole[0][0], height, whole[-1][1] - whole[0][0], AXIS_HEIGHT_PX)
            self.copy(painter, part, shift_px, QRectF(0, height, self._held.right + RIGHT_MARGIN_PX, AXIS_HEIGHT_PX))

    def _to_hold(self, view: TimeAxis, ratio: float) -> TimeAxis:
        """Keep what is held while the view lies in it. A jump reads only the view; scrolling and paging read ahead."""
        held, before = self._held, self._in_view
        if (view.seconds_a_pixel, view.width, ratio) != (before.seconds_a_pixel, before.width, self._held_ratio):
            self._held_ratio = ratio
            return view
        if held.left - 0.1 <= held.x(view.start_s) <= held.right - view.width + 0.1:
            return held
        if abs(view.start_s - before.start_s) > view.span_s:
            return view
        views = ((0.0, _VIEWS_AHEAD_IN_PAGING) if self._paging else (_VIEWS_BEHIND, _VIEWS_AHEAD))[:: self._direction]
        left_px = min(views[0] * view.width - 1, view.start_s / view.seconds_a_pixel + 1)
        right_px = min(views[1] * view.width - 1, (self._stack.duration_s - view.end_s) / view.seconds_a_pixel + 2)
        left_px = max(math.floor(left_px * ratio), 0) / ratio
        start_s = view.start_s - left_px * view.seconds_a_pixel
        return view._replace(start_s=start_s, width=view.width + math.ceil(left_px + max(right_px, 0)))

    @property
    def _room_px(self) -> int:
        return math.ceil(self._views * self._stack.viewport.width_px)

    def lay_out(self, look: Look, footer_px: int = 0) -> None:
        """Give each lane its items and its place."""
        stack, lanes, height = self._stack, self._stack.visible_lanes(), self._stack.lanes_height
        room_px = self._room_px
        size = QSize(LABELS_WIDTH_PX + room_px + RIGHT_MARGIN_PX, stack.size.height() + footer_px)
        self.set_up(size, look)
        places = [(lane.key, lane.box, stack.visible_box(lane)) for lane in lanes]
        if (size, look, places) == self._layout:
            return
        self._layout, right, rules = (size, look, places), LABELS_WIDTH_PX + room_px, QPainterPath()
        for key in self._rows.keys() - {lane.key for lane in lanes}:
            self._spare_rows.append(row := self._rows.pop(key))
            row.put_away()
        for key, box, visible in places:
            if key not in self._rows:
                self._rows[key] = self._spare_rows.pop() if self._spare_rows else _Row(self)
            self._rows[key].place(box, visible, room_px)
            rules.addRect(0, visible.bottom(), right, 1)
        for x in (LABELS_WIDTH_PX - 1, right):
            rules.addRect(x, 0, 1, height)
        rules.setFillRule(Qt.FillRule.WindingFill)
        self._rules.setPath(rules)
        self._rules.setBrush(QColor(look.theme.rule))
        self._paper.setRect(LABELS_WIDTH_PX, 0, room_px, height)
        self._covered = self._paper.rect() if look.ratio % 1 == 0 else QRectF()
        self._paper.setBrush(QColor(look.theme.paper))
        self._axis_frame.setRect(0, height, size.width(), size.height() - height)
        self._time_axis.keep_inside_parent()
        self.spoil(self.root.rect())

    def _draw_time(self, room_px: int, look: Look, footer: Label | None) -> None:
        height, clock_start = self._stack.lanes_height, None if self._elapsed else self._stack.viewport.clock_start
        self._grid.begin(QRect(LABELS_WIDTH_PX, 0, room_px, height), look, self._held, self._in_view)
        if layer := self._grid.layer("grid", clock_start):
            layer.uprights(self._set_time_ticks(room_px, look), 0, height, look.theme.grid)
            caption = tr("Clock time") if clock_start else tr("Elapsed")
            caption_box = QRectF(8, height + 2, _CAPTION_WIDTH_PX - 8, AXIS_HEIGHT_PX - 2)
            look.write(self._captions, [Label(caption_box, caption, look.theme.muted), *filter(None, [footer])])
            self.spoil(QRectF(0, height, self.root.rect().width(), AXIS_HEIGHT_PX))
        self.spoil(self._grid.end())

    def _set_time_ticks(self, room_px: int, look: Look) -> list[float]:
        held, viewport = self._held, self._stack.viewport
        start = None if self._elapsed else viewport.clock_start
        step_s = time_step_s(_PIXELS_A_TICK * held.seconds_a_pixel * (1.25 if self._in_view.span_s < 5 else 1))
        offset_s, slack_s = clock_offset_s(start), held.seconds_a_pixel / 2
        times_s: list[float] = (
            ticks(held.start_s + offset_s - slack_s, held.end_s + offset_s, step_s) - offset_s
        ).tolist()
        decimals = max(-math.floor(math.log10(step_s) + 1e-9), 0)
        texts = [
            viewport.time_text(s, decimals) if start else tr_number(format_elapsed(s, decimals=decimals))
            for s in times_s
        ]
        xs = [max(held.x(time_s), held.left) for time_s in times_s]
        self._tick_extents = [(x, look.metrics.horizontalAdvance(t) / 2 + 2) for x, t in zip(xs, texts, strict=True)]
        box = QRectF(held.left, self._stack.lanes_height, room_px, AXIS_HEIGHT_PX)
        fitting: list[Tick] = [
            (x - held.left, text)
            for (x, half), text in zip(self._tick_extents, texts, strict=True)
            if x + half <= self.root.rect().width()
        ]
        self._time_axis.set_ticks(box, fitting, look, look.theme.grid)
        return times_s
