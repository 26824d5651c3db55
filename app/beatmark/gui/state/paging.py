"""The page view's state: whether it is shown, and which time and channels it holds."""

import math
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from PySide6.QtCore import Signal

from beatmark.gui.state import ChannelSetup, Document, Questions, Selection, Viewport
from beatmark.gui.state.page_rows import Rows
from beatmark.gui.state.part import StatePart
from beatmark.gui.state.scene import SpanSet
from beatmark.gui.state.settings import UserSettings
from beatmark.gui.widgets.translation import tr
from beatmark.model.errors import BeatmarkError
from beatmark.model.signals import Channel, ChannelKey, signal_of

ROW_LENGTHS_S = (5, 10, 15, 20, 30, 60, 120, 300)
ROW_COUNTS = (5, 10, 15, 20, 30, 40)
_USUAL_ROW_S, _USUAL_ROW_COUNT = 30, 20
_LOWEST_TRACE_PX = 12  # any lower, and a beat's shape is lost
_ROOMY_TRACE_PX = 20


class Paging(StatePart):
    """The page always holds the cursor. It gives way to the lanes when anything else points out a place."""

    toggled = Signal()
    turned = Signal()  # the rows or the channels

    def __init__(
        self,
        document: Document,
        viewport: Viewport,
        setup: ChannelSetup,
        selection: Selection,
        questions: Questions,
        stored: dict[str, Any],
    ) -> None:
        super().__init__(document)
        self._document, self._viewport, self._setup = document, viewport, setup
        self._selection, self._questions = selection, questions
        settings = UserSettings().read()
        row_s, count = settings.get("page_row_s"), settings.get("page_rows")
        self.row_s = int(row_s) if row_s in ROW_LENGTHS_S else _USUAL_ROW_S
        self.wanted_count = int(count) if count in ROW_COUNTS else _USUAL_ROW_COUNT
        self._chosen: list[ChannelKey] = []
        with suppress(KeyError, TypeError, ValueError):
            self._chosen = [(str(entry_id), int(number)) for entry_id, number in stored["page_channels"]]
        self.shown = self._acting = False
        self.rows, self.channels = Rows(0.0, self.row_s, self.wanted_count), list[Channel]()
        self._offered: list[ChannelKey] = []
        self._height_px, self._lanes_span_s = 560, viewport.span_s
        for signal in (document.edited, setup.lanes_changed, selection.track_changed):
            signal.connect(self._follow_channels)
        viewport.cursor_moved.connect(self._follow_cursor)
        viewport.moved.connect(self._follow_zoom)
        for signal in (selection.changed, questions.changed):
            signal.connect(self._give_way)

    def to_json(self) -> dict[str, Any]:
        return {"page_channels": self._chosen} if self._chosen else {}

    @property
    def offered(self) -> list[Channel]:
        """The channels that have a trace to wrap."""
        return [channel for channel in self._setup.shown if signal_of(channel).stamps is None]

    @property
    def range_s(self) -> tuple[float, float]:
        return self.rows.start_s, min(self.rows.end_s, self._document.recording.duration_s)

    @property
    def numbering(self) -> tuple[int, int]:
        """The page's number, and the last one's."""
        before = math.ceil(self._first_row / self.rows.count)
        return before + 1, before + math.ceil((self._total_rows - self._first_row) / self.rows.count)

    @property
    def is_cramped(self) -> bool:
        """Whether the window is too low for the rows that are wanted."""
        return self.rows.count < min(self.wanted_count, self._total_rows)

    def span_sets(self, channel: Channel) -> list[SpanSet]:
        on_channel = self._document.scene.spans_on[channel.key]
        return [each for each in on_channel if each.track.id not in self._setup.hidden_tracks]

    def holds(self, channel: Channel | None) -> bool:
        return channel is not None and any(each.key == channel.key for each in self.channels)

    def touches(self, start_s: float, end_s: float) -> bool:
        return end_s > self.rows.start_s and start_s < self.rows.end_s

    def selected_span_numbers(self) -> list[int]:
        """Return the numbers of the channels on which the page shows the selected span."""
        if (chosen := self._selection.span) is None or not self.touches(chosen[1].start_s, chosen[1].end_s):
            return []
        track, span = chosen
        return [
            number
            for number, channel in enumerate(self.channels)
            if any(
                s.track is track and (s.lead is None or span.lead in (None, s.lead)) for s in self.span_sets(channel)
            )
        ]

    def toggle(self) -> None:
        self.leave() if self.shown else self._enter()

    def leave(self) -> None:
        """Show the lanes, with the cursor in view."""
        if self.shown:
            self._selection.clear()  # it may lie far from what the lanes show
            if not self._viewport.shows(self._viewport.cursor_s):
                self._viewport.look_at(self._viewport.cursor_s)
            self._hide()

    def open_at(self, time_s: float) -> None:
        """Show a place in the lanes."""
        self._selection.clear()
        self._viewport.look_at(time_s)
        self._hide()

    @contextmanager
    def acting(self) -> Iterator[None]:
        """What is selected meanwhile was selected on the page, which therefore stays."""
        self._acting = True
        try:
            yield
        finally:
            self._acting = False

    def turn(self, direction: int) -> None:
        self.scroll(direction * self.rows.count)

    def scroll(self, row_count: int) -> None:
        """The cursor keeps its place on the screen."""
        first, before_s = max(self._first_row + row_count, 0), self.rows.start_s
        if first < self._total_rows and (row_count < 0 or self._first_row + self.rows.count < self._total_rows):
            self._set(Rows(first * self.row_s, self.row_s, self.rows.count), self.channels)
            self.point_at(self._viewport.cursor_s + self.rows.start_s - before_s)

    def point_at(self, time_s: float) -> None:
        """Move the cursor, but not off the page."""
        start_s, end_s = self.range_s
        self._viewport.point_at(min(max(time_s, start_s), end_s))

    def move_cursor(self, share_of_row: float, *, extend: bool = False) -> None:
        before_s, edges_s = self._viewport.cursor_s, self._selection.edges_s
        self._viewport.point_at(before_s + share_of_row * self.row_s)
        if extend:
            from_s = edges_s[0] if edges_s and edges_s[1] == before_s else before_s
            self._selection.select_range(from_s, self._viewport.cursor_s)

    def step_trace(self, direction: int) -> None:
        """Move the cursor to the trace below or above."""
        keys = [channel.key for channel in self.channels]
        rows, number = divmod(keys.index(k) + direction if (k := self._setup.current_key) in keys else 0, len(keys))
        if 0 <= self._viewport.cursor_s + rows * self.row_s <= self._document.recording.duration_s:
            self._setup.make_current(self.channels[number])
            self.move_cursor(rows)

    def step_row_length(self, direction: int) -> None:
        number = min(max(ROW_LENGTHS_S.index(self.row_s) + direction, 0), len(ROW_LENGTHS_S) - 1)
        self.set_size(ROW_LENGTHS_S[number], self.wanted_count)

    def set_size(self, row_s: int, count: int) -> None:
        self.row_s, self.wanted_count = row_s, count
        UserSettings().update(page_row_s=row_s, page_rows=count)
        self._arrange()
        self.turned.emit()

    def set_height(self, height_px: int) -> None:
        self._height_px = height_px
        self._arrange()

    def choose(self, key: ChannelKey, *, wanted: bool) -> None:
        """Put a channel on the page, or take it off unless it is the last."""
        others = [channel.key for channel in self.channels if channel.key != key]
        self._chosen = [*others, key] if wanted or not others else others
        self._arrange()

    @property
    def _first_row(self) -> int:
        return round(self.rows.start_s / self.rows.row_s)

    @property
    def _total_rows(self) -> int:
        return max(math.ceil(self._document.recording.duration_s / self.row_s), 1)

    def _enter(self) -> None:
        if not self.offered:
            raise BeatmarkError(tr("A page needs a signal. Tick one in the list on the left."))
        view = self._viewport
        self._selection.clear()
        self._questions.dismiss()
        if not view.shows(view.cursor_s):
            view.point_at(view.start_s + view.span_s / 2)
        self.shown, self._lanes_span_s, self._offered = True, view.span_s, [channel.key for channel in self.offered]
        self._arrange()
        self.toggled.emit()

    def _hide(self) -> None:
        if self.shown:
            self.shown = False
            self.toggled.emit()

    def _arrange(self) -> None:
        if not self.shown:
            return
        offered = self.offered
        channels = [channel for channel in offered if channel.key in self._chosen] or self._likely_channels(offered)
        fitting = max(self._height_px // (_LOWEST_TRACE_PX * len(channels)), 1)
        count = min(self.wanted_count, fitting, max(self._total_rows, ROW_COUNTS[0]))
        rows, cursor_s = self.rows, self._viewport.cursor_s
        if (rows.row_s, rows.count) != (self.row_s, count) or not rows.start_s <= cursor_s <= rows.end_s:
            row = min(int(cursor_s // self.row_s), self._total_rows - 1)
            rows = Rows(row // count * count * self.row_s, self.row_s, count)
        self._set(rows, channels)
        if not self.holds(self._setup.current):
            self._setup.make_current(channels[0])

    def _likely_channels(self, offered: list[Channel]) -> list[Channel]:
        """Return as many as have room, and in any case the one with the beats."""
        track = self._selection.active_track
        own = None if track is None else self._document.scene.channel_of(track)
        ranked = sorted(offered, key=lambda channel: own is None or channel.key != own.key)
        count = min(self.wanted_count, max(self._total_rows, ROW_COUNTS[0]))
        roomy = ranked[: max(self._height_px // (_ROOMY_TRACE_PX * count), 1)]
        return [channel for channel in offered if channel in roomy]

    def _set(self, rows: Rows, channels: list[Channel]) -> None:
        before = self.rows, [(signal_of(channel), channel.key) for channel in self.channels]
        self.rows, self.channels = rows, channels
        if before != (rows, [(signal_of(channel), channel.key) for channel in channels]):
            self.turned.emit()

    def _follow_channels(self) -> None:
        if not self.shown:
            return
        known, self._offered = self._offered, [channel.key for channel in self.offered]
        if len(ticked := [key for key in self._offered if key not in known]) == 1:
            self.choose(ticked[0], wanted=True)
        self._arrange() if self._offered else self.leave()

    def _follow_cursor(self) -> None:
        if self.shown and not self.rows.start_s <= self._viewport.cursor_s <= self.rows.end_s:
            self._arrange()

    def _follow_zoom(self) -> None:
        if self._viewport.span_s != self._lanes_span_s:
            self._hide()

    def _give_way(self) -> None:
        selection = self._selection
        if self.shown and not self._acting and (self._questions.current or len(selection.stamps) or selection.span):
            self._hide()
