"""The time axis that all lanes share, and thinning out what would crowd on it."""

from typing import Any, NamedTuple

import numpy as np

from beatmark.model.arrays import Floats, Ints, between, clipped
from beatmark.model.points import Points


class TimeAxis(NamedTuple):
    """Maps seconds to the pixels from `left` to `left + width`."""

    start_s: float
    seconds_a_pixel: float
    left: int
    width: int

    @property
    def span_s(self) -> float:
        return self.seconds_a_pixel * self.width

    @property
    def end_s(self) -> float:
        return self.start_s + self.seconds_a_pixel * self.width

    @property
    def right(self) -> int:
        return self.left + self.width

    def x(self, time_s: Any) -> Any:
        return self.left + (time_s - self.start_s) / self.seconds_a_pixel

    def time_s(self, x: Any) -> Any:
        return self.start_s + (x - self.left) * self.seconds_a_pixel

    def pulled_in(self, times_s: Any) -> Any:
        """Bring far times to just outside, as Qt's rasteriser overflows on them."""
        return clipped(times_s, self.time_s(self.left - 9), self.time_s(self.right + 9))

    def within(self, ascending_s: Floats) -> Floats:
        return ascending_s[between(ascending_s, self.start_s, self.end_s)]

    def column_edges_s(self) -> Floats:
        return self.start_s + self.seconds_a_pixel * np.arange(self.width + 1.0)

    def middles_s(self, counts: Ints) -> Floats:
        """Return the middles of the columns whose count is not zero."""
        return self.start_s + self.seconds_a_pixel * (counts.nonzero()[0] + 0.5)

    def occupied_s(self, ascending_s: Floats | Points) -> Floats:
        """Return the middles of the columns that hold any of the times, at a cost that does not grow with them."""
        return self.middles_s(np.diff(ascending_s.searchsorted(self.column_edges_s())))

    def covered_s(self, starts_s: Floats, ends_s: Floats) -> tuple[Floats, Floats]:
        """Return the starts and ends of the runs of columns that the spans touch."""
        seen = (ends_s >= self.start_s) & (starts_s <= self.end_s)
        first, last = (np.clip(self.x(e[seen]) - self.left, 0, self.width - 1).astype(int) for e in (starts_s, ends_s))
        depth = np.bincount(first, minlength=self.width + 1) - np.bincount(last + 1, minlength=self.width + 1)
        edges_s = self.start_s + self.seconds_a_pixel * np.flatnonzero(np.diff(np.cumsum(depth) > 0, prepend=False))
        return edges_s[::2], edges_s[1::2]
