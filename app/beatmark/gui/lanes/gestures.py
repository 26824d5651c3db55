"""What the mouse does in the lanes. There are no modes: the button, the keys held and the place decide."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from PySide6.QtCore import QPointF, Qt

from beatmark.editing import beat_edits
from beatmark.gui.lanes.lanes import Lane
from beatmark.gui.lanes.overlay import Insertion, Preview, Shading
from beatmark.gui.lanes.signal_lanes import ScaledLane, SignalLane, TachogramLane
from beatmark.gui.lanes.stack import LABELS_WIDTH_PX, Stack
from beatmark.gui.lanes.tracks import SPAN_BAND_PX
from beatmark.gui.state import ChannelSetup, Document, Editor, Selection, Viewport
from beatmark.gui.state.scene import channel_title
from beatmark.gui.state.viewport import WIDEST_CLOSE_SPAN_S
from beatmark.gui.widgets.theme import Theme
from beatmark.gui.widgets.translation import tr, tr_number
from beatmark.model.labels import is_suggested
from beatmark.model.pairing import Span
from beatmark.model.signals import ChannelKey
from beatmark.model.tracks import Role, Track

_EDGE_REACH_PX = 4
Keys = Qt.KeyboardModifier


@dataclass(frozen=True)
class Target:
    """What lies under the pointer."""

    lane: Lane | None
    time_s: float
    point: tuple[Track, int] | None = None
    span: tuple[Track, Span] | None = None
    far_edge_s: float | None = None  # on an edge of the span: its other edge
    on_span_name: bool = False


@dataclass(frozen=True)
class Gesture:
    """`click` runs if the pointer stays put; else `drag` runs as it moves, `preview` shows, and `drop` ends it.

    They are given the time that has been reached, or in a `vertical` gesture the y.
    """

    click: Callable[[], object] = lambda: None
    drag: Callable[[float], object] = lambda _reached: None
    preview: Callable[[Theme, float], Preview] = lambda _theme, _reached: None
    drop: Callable[[float, Keys], object] = lambda _reached, _keys: None
    cancel: Callable[[], object] = lambda: None
    vertical: bool = False


@dataclass(frozen=True)
class Gestures:
    _stack: Stack
    _document: Document
    _viewport: Viewport
    _setup: ChannelSetup
    _selection: Selection
    _editor: Editor
    _name_span: Callable[[Track, float, float], None]  # asks for the name of a new phase

    def press(self, position: QPointF, button: Qt.MouseButton, keys: Keys, show_menu: Callable[[], None]) -> Gesture:
        target = self._point_at(position)
        if position.x() < LABELS_WIDTH_PX:
            left = button == Qt.MouseButton.LeftButton
            return self._on_label(target.lane, position.y()) if left else Gesture(click=show_menu)
        if button == Qt.MouseButton.LeftButton:
            return self._left(target, keys)
        return self._right(target, show_menu) if button == Qt.MouseButton.RightButton else self._panning(target)

    def hover(self, position: QPointF) -> Qt.CursorShape:
        """Move the cursor along, and return the pointer that tells what can be dragged."""
        target, shape = self._point_at(position, in_passing=True), Qt.CursorShape
        if position.x() < LABELS_WIDTH_PX:
            if self._stack.edge_at(position.y()):
                return shape.SplitVCursor
            return shape.OpenHandCursor if target.lane and target.lane.channel is not None else shape.ArrowCursor
        on_own_point = target.point is not None and target.point[0] is self._selection.active_track
        return shape.SizeHorCursor if on_own_point or target.far_edge_s is not None else shape.ArrowCursor

    def reached(self, gesture: Gesture, position: QPointF) -> float:
        return position.y() if gesture.vertical else self.time_at(position)

    def drag(self, gesture: Gesture, position: QPointF) -> float:
        """Return what has been reached."""
        gesture.drag(reached := self.reached(gesture, position))
        if not gesture.vertical:
            self._viewport.point_at(reached)
        return reached

    def turn_wheel(self, position: QPointF, notches: float, keys: Keys) -> bool:
        """Return False over the labels, where the wheel scrolls the lanes instead."""
        self._point_at(position, in_passing=True)
        if keys & Keys.ControlModifier:
            self._viewport.zoom(0.75**notches)
        elif keys & Keys.ShiftModifier:
            self._setup.scale(1.2**notches)
        elif position.x() >= LABELS_WIDTH_PX:
            self._viewport.scroll(-notches / 10)
        else:
            return False
        return True

    def tip_at(self, position: QPointF) -> str:
        target = self._target_at(position)
        if target.lane is None:
            return ""
        trust = target.lane.trust if isinstance(target.lane, SignalLane) else None
        if position.x() < LABELS_WIDTH_PX:
            channel = target.lane.channel
            if channel is None:
                return target.lane.title
            rate = tr_number(f"{channel.rate_hz:g} Hz")
            return f"{channel_title(channel)}\n{tr(channel.kind.caption)}, {rate}, {channel.unit}" + (
                f"\n{trust.tip()}" if trust else ""
            )
        if trust and trust.holds(target.lane.box.bottom() - position.y()):
            return trust.tip(target.time_s)
        if target.point:
            track, row = target.point
            stamp, tag = track.events[row]
            label = tr("{0} (only suggested)", tag.type) if is_suggested(tag) else tag.type
            return f"{track.stem}: {label}, {self._viewport.time_text(stamp / track.rate_hz)}\n{tag.comment}".strip()
        return f"{target.span[0].stem}: {target.span[1].kind}\n{target.span[1].comment}".strip() if target.span else ""

    def _point_at(self, position: QPointF, *, in_passing: bool = False) -> Target:
        target = self._target_at(position)
        self._setup.make_current(target.lane.channel if target.lane else None, in_passing=in_passing)
        if position.x() >= LABELS_WIDTH_PX:
            self._viewport.point_at(target.time_s)
        return target

    def _on_label(self, lane: Lane | None, y: float) -> Gesture:
        if lane is None:
            gesture = Gesture(click=self._viewport.toggle_clock_time)
        elif lane.channel is not None:
            gesture = self._reordering(lane, lane.channel.key)
        else:
            gesture = Gesture(click=lambda: self._selection.activate(lane.tracks[0].id)) if lane.tracks else Gesture()
        edge = self._stack.edge_at(y)
        return replace(self._resizing_lane(*edge, y), click=gesture.click) if edge else gesture

    def _reordering(self, lane: Lane, key: ChannelKey) -> Gesture:
        stack = self._stack
        return Gesture(
            preview=lambda _theme, y: Insertion(stack.visible_box(lane), stack.gap_at(y)[1]),
            drop=lambda y, _keys: self._setup.move_before(key, stack.gap_at(y)[0]),
            vertical=True,
        )

    def _resizing_lane(self, lane: ScaledLane, direction: int, from_y: float) -> Gesture:
        resize, before = self._stack.resizer(lane), self._setup.sizes

        def drag(y: float) -> None:
            resize(round(direction * (y - from_y)))

        return Gesture(
            drag=drag, drop=lambda y, _: drag(y), cancel=lambda: self._setup.set_sizes(before), vertical=True
        )

    def _target_at(self, position: QPointF) -> Target:
        lane, time_s = self._stack.lane_at(position.y()), self.time_at(position)
        if lane is None:
            return Target(None, time_s)
        active, point = self._selection.active_track, None
        # The track being edited has its lane to itself, so that a click on another's trigger adds one to it.
        for track in [active] if active and active in lane.tracks else lane.tracks:
            row = beat_edits.nearest_row(track, time_s, within_s=self._editor.reach_s)
            point = point or (None if row is None or not self._editor.can_aim(track) else (track, row))
        reach_s = _EDGE_REACH_PX * self._viewport.seconds_a_pixel
        near = [(s.track, span) for s in lane.span_sets for span in s.touching(time_s - reach_s, time_s + reach_s)]
        near.sort(key=lambda mark: (mark != self._selection.span, mark[1].end_s - mark[1].start_s))
        for track, span in near:
            near_s, far_s = sorted((span.start_s, span.end_s), key=lambda edge_s: abs(edge_s - time_s))
            if abs(near_s - time_s) <= reach_s and (point is None or (track, span) == self._selection.span):
                return Target(lane, time_s, None, (track, span), far_s)
        on_name = bool(near) and position.y() - lane.box.top() <= SPAN_BAND_PX
        return Target(lane, time_s, point, next(iter(near), None), on_span_name=on_name)

    def time_at(self, position: QPointF) -> float:
        time_s: float = self._stack.axis.time_s(position.x())
        return min(max(time_s, 0.0), self._document.recording.duration_s or self._viewport.end_s)

    def _left(self, target: Target, keys: Keys) -> Gesture:
        if keys & Keys.ShiftModifier:
            return self._marking(target, bool(keys & Keys.ControlModifier))
        if target.span and target.far_edge_s is not None:
            return self._resizing(target, *target.span, target.far_edge_s)
        if target.point and not keys & Keys.AltModifier:
            return self._moving(target, *target.point)
        moving = self._moving(target, *target.point) if target.point else None
        selecting = Gesture(drag=lambda time_s: self._selection.select_range(target.time_s, time_s))
        dragging = moving or selecting
        return Gesture(lambda: self._click(target, keys), dragging.drag, dragging.preview, dragging.drop)

    def _right(self, target: Target, open_menu: Callable[[], None]) -> Gesture:
        def show_menu() -> None:
            if target.span:
                self._selection.select_span(*target.span)
            open_menu()

        track, lane = self._selection.active_track, target.lane
        if track is None or lane is None or track not in lane.tracks:
            return Gesture(click=show_menu)

        def remove(rows: beat_edits.Rows) -> None:
            self._document.commit(beat_edits.remove_beats(track, rows))

        def click() -> None:
            remove([target.point[1]]) if target.point else show_menu()

        def rows(time_s: float) -> beat_edits.Rows:
            return beat_edits.rows_between(track, *sorted((target.time_s, time_s)))

        def preview(theme: Theme, time_s: float) -> Shading:
            text = tr("Delete {0}", len(rows(time_s)))
            return Shading(lane.box, target.time_s, time_s, theme.false, text)

        return Gesture(click, preview=preview, drop=lambda time_s, _: remove(rows(time_s)))

    def _panning(self, target: Target) -> Gesture:
        view = self._viewport
        return Gesture(drag=lambda time_s: view.show_range(view.start_s + target.time_s - time_s, view.span_s))

    def _click(self, target: Target, keys: Keys) -> None:
        track, lane = self._selection.active_track, target.lane
        editable = track is not None and lane is not None and track in lane.tracks and track.role.holds_points
        if isinstance(lane, TachogramLane):
            row = beat_edits.nearest_row(lane.track, target.time_s, within_s=float("inf"))
            if row is not None:
                self._selection.select_point(lane.track, lane.track.events[row].stamp)
                if self._viewport.span_s > WIDEST_CLOSE_SPAN_S:
                    self._viewport.look_at(self._viewport.cursor_s)
        elif target.span and (target.on_span_name or not editable):
            self._selection.select_span(*target.span)
        elif track is None or not editable or self._selection.range_s:
            self._selection.clear()
        elif self._editor.can_aim(track):
            self._editor.add_beat(target.time_s, exact=bool(keys & Keys.AltModifier))
        else:
            self._viewport.look_at(target.time_s)

    def _moving(self, target: Target, track: Track, row: int) -> Gesture:
        stamp, lane = track.events[row].stamp, target.lane
        assert lane is not None
        if track is not self._selection.active_track:  # the first click only chooses the track, so a slip edits nothing
            return Gesture(
                click=lambda: self._selection.select_point(track, stamp),
                drag=lambda time_s: self._selection.select_range(stamp / track.rate_hz, time_s),
            )

        def preview(theme: Theme, time_s: float) -> Shading:
            text = f"{1000 * (time_s - stamp / track.rate_hz):+.0f} ms"
            return Shading(lane.box, stamp / track.rate_hz, time_s, theme.accent, text)

        def drop(time_s: float, keys: Keys) -> None:
            if self._selection.active_track is track:  # or else an edit by key has shifted the rows meanwhile
                self._editor.move_beat(row, time_s, exact=bool(keys & Keys.AltModifier))

        return Gesture(lambda: self._selection.select_point(track, stamp), preview=preview, drop=drop)

    def _resizing(self, target: Target, track: Track, span: Span, fixed_s: float) -> Gesture:
        lane = target.lane
        assert lane is not None

        def drop(time_s: float, _keys: Keys) -> None:
            if self._document.track(track.id) is track:
                self._editor.resize_span(track, span, *sorted((fixed_s, time_s)))

        return Gesture(
            click=lambda: self._selection.select_span(track, span),
            preview=lambda theme, time_s: Shading(lane.box, fixed_s, time_s, theme.artefact),
            drop=drop,
        )

    def _marking(self, target: Target, on_all: bool) -> Gesture:
        lane = None if on_all else target.lane
        phases = next((track for track in lane.tracks if track.role is Role.SPANS), None) if lane else None
        channel = lane.channel if lane else None
        on_one = lane is not None and (channel is not None or phases is not None)
        box = lane.box if lane and on_one else self._stack.lanes_box
        text = "" if phases else tr("Artefact") if on_one else tr("Artefact on all channels")

        def drop(time_s: float, _keys: Keys) -> None:
            edges_s = min(target.time_s, time_s), max(target.time_s, time_s)
            self._name_span(phases, *edges_s) if phases else self._editor.mark_artefact(channel, *edges_s)

        return Gesture(
            preview=lambda theme, time_s: Shading(box, target.time_s, time_s, theme.artefact, text),
            drop=drop,
        )
