"""The times of a track's points or beats, read a part at a time."""

from dataclasses import dataclass, replace
from functools import cache, cached_property

import numpy as np

from beatmark.model.arrays import Bools, Floats, Ints, clipped, nearest_indices
from beatmark.model.events import Events
from beatmark.model.pieces import Side

_FARTHEST_STAMP = 2.0**62


@dataclass(frozen=True, eq=False)
class Points:
    """All rows but some. It is indexed and searched like the ascending array of their times, without making that."""

    events: Events
    rate_hz: float
    skipped_rows: Ints  # ascending

    def __len__(self) -> int:
        return len(self.events) - len(self.skipped_rows)

    def __getitem__(self, part: slice | Ints) -> Floats:
        return self.events.stamps_at(self.rows(part) if len(self.skipped_rows) else part) / self.rate_hz

    def rows(self, part: slice | Ints) -> Ints:
        """Return the rows of the events that these points are."""
        indices = np.arange(*part.indices(len(self))) if isinstance(part, slice) else part
        if not len(self.skipped_rows):
            return indices
        return indices + self._points_before_skipped.searchsorted(indices, "right")

    def holds(self, rows: Ints) -> Bools:
        return np.equal(self.skipped_rows.searchsorted(rows), self.skipped_rows.searchsorted(rows, "right"))

    def without(self, rows: Ints) -> "Points":
        rows = rows[self.holds(rows)] if len(rows) else rows
        return replace(self, skipped_rows=np.sort(np.append(self.skipped_rows, rows))) if len(rows) else self

    def search(self, time_s: float, side: Side = "left") -> int:
        """Like `searchsorted` for one time."""
        stamp = round(max(-_FARTHEST_STAMP, min(_FARTHEST_STAMP, time_s * self.rate_hz)))  # NaN sorts last
        before = stamp / self.rate_hz < time_s if side == "left" else stamp / self.rate_hz <= time_s
        row = self.events.stamp_pieces.search(stamp + int(before))
        return row - int(self.skipped_rows.searchsorted(row)) if len(self.skipped_rows) else row

    def searchsorted(self, times_s: Floats, side: Side = "left") -> Ints:
        stamps = np.rint(clipped(times_s * self.rate_hz, -_FARTHEST_STAMP, _FARTHEST_STAMP)).astype(np.int64)
        before = stamps / self.rate_hz < times_s if side == "left" else stamps / self.rate_hz <= times_s
        rows = self.events.stamp_pieces.search_all(stamps + before)
        return rows - self.skipped_rows.searchsorted(rows)

    def between(self, start_s: float, end_s: float) -> slice:
        """Return the slice of those from `start_s` to `end_s`, both included."""
        return slice(self.search(start_s), self.search(end_s, "right"))

    def around(self, start_s: float, end_s: float) -> slice:
        """Return the same with the neighbour on either side."""
        return slice(max(self.search(start_s) - 1, 0), min(self.search(end_s, "right") + 1, len(self)))

    def nearest(self, time_s: float) -> int | None:
        """Return the index of the nearest, the earlier on a tie."""
        near = self.around(time_s, time_s)
        return near.start + int(nearest_indices(self[near], np.array([time_s]))[0]) if len(self) else None

    @cached_property
    def all_rows(self) -> Ints:
        rows = _counting_to(1 << len(self.events).bit_length())[: len(self.events)]
        return np.delete(rows, self.skipped_rows) if len(self.skipped_rows) else rows

    @cached_property
    def all_times_s(self) -> Floats:
        stamps = self.events.stamps
        times_s: Floats = (stamps[self.all_rows] if len(self.skipped_rows) else stamps) / self.rate_hz
        times_s.flags.writeable = False  # shared by every reader of this track
        return times_s

    @cached_property
    def _points_before_skipped(self) -> Ints:
        return self.skipped_rows - np.arange(len(self.skipped_rows))


@cache
def _counting_to(count: int) -> Ints:
    """One array serves every state of a long track."""
    numbers = np.arange(count, dtype=np.int64)
    numbers.flags.writeable = False
    return numbers
