"""The segment in view, the cursor, and how times are written."""

import math
from contextlib import suppress
from datetime import datetime
from typing import Any

from PySide6.QtCore import Signal

from beatmark.gui.state.document import Document
from beatmark.gui.state.part import StatePart
from beatmark.gui.widgets.translation import tr, tr_number
from beatmark.model.clock import format_clock, format_elapsed, parse_time
from beatmark.model.errors import BeatmarkError

DEFAULT_SPAN_S = 10.0
WIDEST_CLOSE_SPAN_S = 30.0  # up to this, single beats can be checked
_FEWEST_SAMPLES_IN_VIEW = 5


class Viewport(StatePart):
    moved = Signal()
    cursor_moved = Signal()
    time_format_changed = Signal()

    def __init__(self, document: Document, stored: dict[str, Any]) -> None:
        super().__init__(document)
        self._document = document
        self.width_px = 1000  # kept up to date by the lanes
        self.start_s, self.span_s, self.clock_time = 0.0, DEFAULT_SPAN_S, bool(stored.get("clock_time"))
        with suppress(KeyError, TypeError, ValueError):
            if math.isfinite(float(stored["start_s"]) + float(stored["span_s"])):
                self.start_s, self.span_s = float(stored["start_s"]), float(stored["span_s"])
        if not stored and all(channel.rate_hz < 20 for channel in document.recording.channels):
            self.span_s = math.inf  # ten seconds would show nothing
        self.show_range(self.start_s, self.span_s)
        self.cursor_s = self.start_s

    def to_json(self) -> dict[str, Any]:
        return {"start_s": self.start_s, "span_s": self.span_s, "clock_time": self.clock_time}

    @property
    def end_s(self) -> float:
        return self.start_s + self.span_s

    @property
    def seconds_a_pixel(self) -> float:
        return self.span_s / self.width_px

    @property
    def clock_start(self) -> datetime | None:
        """The recording's start while times are shown as clock time."""
        return self._document.recording.start if self.clock_time else None

    def shows(self, time_s: float, margin_s: float = 0.0) -> bool:
        return self.start_s - margin_s <= time_s <= self.end_s + margin_s

    def time_text(self, time_s: float, decimals: int = 3) -> str:
        start = self.clock_start
        text = format_clock(time_s, start, decimals=decimals) if start else format_elapsed(time_s, decimals=decimals)
        return tr_number(text)

    def toggle_clock_time(self) -> None:
        if self._document.recording.start is None:
            raise BeatmarkError(tr("The recording does not say when it started, so there is no clock time."))
        self.clock_time = not self.clock_time
        self.time_format_changed.emit()

    def point_at(self, time_s: float) -> None:
        self.cursor_s = min(max(time_s, 0.0), max(self._document.recording.duration_s, self.end_s))
        self.cursor_moved.emit()

    def show_range(self, start_s: float, span_s: float) -> None:
        self.span_s = self._allowed(span_s)
        self.start_s = min(max(start_s, 0.0), self._length_s - self.span_s)
        self.moved.emit()

    def scroll(self, views: float) -> None:
        """The cursor keeps its place on the screen."""
        before_s = self.start_s
        self.show_range(before_s + views * self.span_s, self.span_s)
        self.point_at(self.cursor_s + self.start_s - before_s)

    def zoom(self, factor: float) -> None:
        """Multiply the span in view, around the cursor."""
        anchor_s = self.cursor_s if self.shows(self.cursor_s) else self.start_s + self.span_s / 2
        share = (anchor_s - self.start_s) / self.span_s
        span_s = self._allowed(self.span_s * factor)
        self.show_range(anchor_s - share * span_s, span_s)

    def zoom_to_usual(self) -> None:
        self.go_to(self.cursor_s, span_s=DEFAULT_SPAN_S)

    def go_to(self, time_s: float, *, span_s: float | None = None) -> None:
        """Put a time in the middle of the view, and the cursor on it."""
        span_s = span_s or self.span_s
        self.show_range(time_s - span_s / 2, span_s)
        self.point_at(time_s)

    def go_to_typed(self, text: str) -> None:
        time_s, end_s = parse_time(text, clock_start=self.clock_start), self._document.recording.duration_s
        if time_s > end_s:
            raise BeatmarkError(tr("The recording ends at {0}.", self.time_text(end_s)))
        self.go_to(time_s)

    def look_at(self, time_s: float) -> None:
        """Go to a place, close enough to check its beats."""
        self.go_to(time_s, span_s=DEFAULT_SPAN_S if self.span_s > WIDEST_CLOSE_SPAN_S else None)

    def reveal(self, time_s: float) -> None:
        """Move the view only if the time is not comfortably inside it."""
        self.point_at(time_s) if self.shows(time_s, -0.04 * self.span_s) else self.go_to(time_s)

    @property
    def _length_s(self) -> float:
        return self._document.recording.duration_s or DEFAULT_SPAN_S

    def _allowed(self, span_s: float) -> float:
        rate_hz = max((channel.rate_hz for channel in self._document.recording.channels), default=1000.0)
        return min(max(span_s, _FEWEST_SAMPLES_IN_VIEW / rate_hz), self._length_s)
