"""Which lanes there are, and where each lies."""

from collections.abc import Callable

from PySide6.QtCore import QPoint, QRect, QSize

from beatmark.gui.lanes.heights import TALLEST_LANE_PX, resized, shared_heights, sizes_for
from beatmark.gui.lanes.lanes import ComparisonLane, Lane, TrackLane
from beatmark.gui.lanes.signal_lanes import ScaledLane, SignalLane, TachogramLane
from beatmark.gui.lanes.time_axis import TimeAxis
from beatmark.gui.state import ChannelSetup, Comparisons, Document, Selection, Viewport
from beatmark.model.signals import ChannelKey
from beatmark.model.staleness import stale_results

LABELS_WIDTH_PX = 150
RIGHT_MARGIN_PX = 14  # the scroll bar's place
AXIS_HEIGHT_PX = 22
_EDGE_REACH_PX = 3


class Stack:
    """Signals scroll when they do not fit. Tracks, comparisons and the tachogram stay below them."""

    def __init__(
        self,
        document: Document,
        viewport: Viewport,
        setup: ChannelSetup,
        selection: Selection,
        comparisons: Comparisons,
    ) -> None:
        self._document, self.viewport, self._setup = document, viewport, setup
        self._selection, self._comparisons = selection, comparisons
        self.size, self._ratio = QSize(1, 1), 1.0
        self._signals: list[SignalLane] = []
        self._others: list[Lane] = []
        self._visible: list[Lane] = []
        self.scrolling: list[Lane] = []
        self.pinned: list[Lane] = []
        self.scrolling_height = 0
        self.hidden_height = 0

    @property
    def axis(self) -> TimeAxis:
        """The view starts on a whole pixel of the device, so that scrolling can reuse what is painted."""
        view = self.viewport
        column_s = view.seconds_a_pixel / self._ratio
        return TimeAxis(round(view.start_s / column_s) * column_s, view.seconds_a_pixel, LABELS_WIDTH_PX, view.width_px)

    @property
    def duration_s(self) -> float:
        return self._document.recording.duration_s

    @property
    def lanes_height(self) -> int:
        return self.size.height() - AXIS_HEIGHT_PX

    @property
    def lanes_box(self) -> QRect:
        return QRect(LABELS_WIDTH_PX, 0, self.viewport.width_px, self.lanes_height)

    def rebuild(self) -> None:
        self._make_lanes({})

    def follow_edit(self) -> bool:
        """Make anew only the lanes that an edit has touched. Return whether all could keep their places."""
        document, active, before = self._document, self._selection.active_track, [*self._signals, *self._others]
        self._make_lanes({lane.channel.key: lane for lane in self._signals if lane.outlasts_edit(document, active)})
        lanes = [*self._signals, *self._others]
        if [(lane.key, lane.size) for lane in lanes] != [(lane.key, lane.size) for lane in before]:
            return False
        successors = dict(zip(before, lanes, strict=True))
        for old, new in successors.items():
            new.box = old.box
        for group in self.scrolling, self.pinned, self._visible:
            group[:] = [successors[lane] for lane in group]
        return True

    def _make_lanes(self, kept: dict[ChannelKey, SignalLane]) -> None:
        scene, setup, active = self._document.scene, self._setup, self._selection.active_track
        self._signals = [kept.get(c.key) or SignalLane(self._document, setup, c, active) for c in setup.shown]
        compared = {comparison.test.id: comparison for comparison in self._comparisons.current}
        loose = [t for t in scene.loose_tracks if t.id not in setup.hidden_tracks and t.id not in compared]
        placed = [*loose, *(track for lane in self._signals for track in lane.tracks)]
        if active and active.id not in compared and active not in placed:
            loose.append(active)  # its channel is hidden
        self._others = [TrackLane(scene.span_set(track), active) for track in loose]
        self._others += [ComparisonLane(comparison, active) for comparison in compared.values()]
        if setup.tachogram and (track := self._selection.rhythm_track):
            self._others.append(TachogramLane(track, setup.tachogram_style, scene.channel_of(track)))

    def is_current(self, lane: Lane) -> bool:
        return lane.channel is not None and lane.channel.key == self._setup.current_key

    def arrange(self, size: QSize, scrolled_px: int, ratio: float) -> None:
        self.size, self._ratio = size, ratio
        self.viewport.width_px = max(size.width() - LABELS_WIDTH_PX - RIGHT_MARGIN_PX, 1)
        self.scrolling, self.pinned = list(self._signals), list(self._others)
        while len(self.pinned) > 1 and sum(lane.size.least_px for lane in self.pinned) > self.lanes_height / 2:
            self.scrolling.append(self.pinned.pop(0))
        lanes = self.scrolling + self.pinned
        heights = dict(zip(lanes, shared_heights([lane.size for lane in lanes], self.lanes_height), strict=True))
        for lane in self.pinned if self.scrolling else ():  # a height from a larger window must leave room
            heights[lane] = min(heights[lane], max(self.lanes_height * 3 // 4, 1))
        needed = sum(heights[lane] for lane in self.scrolling)
        self.scrolling_height = min(needed, self.lanes_height - sum(heights[lane] for lane in self.pinned))
        self.hidden_height = needed - self.scrolling_height
        for group, top in (
            (self.scrolling, -min(scrolled_px, self.hidden_height)),
            (self.pinned, self.scrolling_height),
        ):
            for lane in group:
                lane.box = QRect(LABELS_WIDTH_PX, top, self.viewport.width_px, heights[lane])
                top += heights[lane]
        self._visible = [lane for lane in lanes if not self.visible_box(lane).isEmpty()]

    def visible_box(self, lane: Lane) -> QRect:
        if lane in self.pinned:
            return lane.box
        return lane.box.intersected(QRect(0, 0, self.size.width(), self.scrolling_height))

    def visible_lanes(self) -> list[Lane]:
        return self._visible

    def lane_at(self, y: float) -> Lane | None:
        point = QPoint(LABELS_WIDTH_PX, int(y))
        return next((lane for lane in self.visible_lanes() if self.visible_box(lane).contains(point)), None)

    def edge_at(self, y: float) -> tuple[ScaledLane, int] | None:
        """Return the lane that is resized by dragging here, and 1 for its lower edge or -1 for its upper one."""
        for lane in reversed(self._scaled(self.visible_lanes())):
            if lane in self.pinned:  # it rests on the time axis, and so grows upwards with the tracks above it
                if min(abs(y - lane.box.top()), abs(y - self.scrolling_height)) <= _EDGE_REACH_PX:
                    return lane, -1
            elif abs(y - lane.box.bottom() - 1) <= _EDGE_REACH_PX and lane.box.bottom() < self.scrolling_height:
                return lane, 1
        return None

    def resizer(self, lane: ScaledLane, *, from_all: bool = False) -> Callable[[int], None]:
        """Return a function that makes a lane so much taller than it is now. Its lower neighbours make room."""
        lanes = self._scaled(self.scrolling + self.pinned)
        heights, place = [each.box.height() for each in lanes], lanes.index(lane)
        room_px = self.lanes_height - sum(
            each.size.least_px for each in self.scrolling + self.pinned if each not in lanes
        )
        above, below = [*reversed(range(place))], [*range(place + 1, len(lanes))]
        neighbours = [] if self.hidden_height else below + above * (from_all or not below)
        most_px = self.lanes_height // 2 - heights[place] if lane in self.pinned else TALLEST_LANE_PX

        def resize(by_px: int) -> None:
            wanted = resized(heights, place, min(by_px, max(most_px, 0)), neighbours)
            sizes = sizes_for(wanted, [each.usual_size for each in lanes], room_px)
            self._setup.set_sizes([(each.style, size) for each, size in zip(lanes, sizes, strict=True)])

        return resize

    def gap_at(self, y: float) -> tuple[ChannelKey | None, int]:
        """Return the channel below the nearest gap between channels, or None for the last gap, and the gap's y."""
        lanes = [(lane.channel.key, lane.box) for lane in self.scrolling if lane.channel is not None]
        y = min(max(y, 0), self.scrolling_height)
        gaps = [(key, box.top()) for key, box in lanes if box.center().y() >= y]
        return gaps[0] if gaps else (None, max((box.bottom() + 1 for _, box in lanes), default=0))

    def stale_names(self) -> list[str]:
        """Return the results in view that are out of date."""
        shown = set[str]()
        for lane in self.visible_lanes():
            shown |= {track.id for track in (*lane.tracks, *(each.track for each in lane.span_sets))}
            shown |= set() if lane.channel is None else {lane.channel.key[0]}
        recording = self._document.recording
        return [recording.entries[entry_id].stem for entry_id in stale_results(recording) if entry_id in shown]

    @staticmethod
    def _scaled(lanes: list[Lane]) -> list[ScaledLane]:
        return [lane for lane in lanes if isinstance(lane, ScaledLane)]
