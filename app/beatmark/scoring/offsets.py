"""The offsets of a matching's hits, counted by value, so that their figures follow an edit exactly."""

import math
from dataclasses import dataclass

import numpy as np

from beatmark.model.arrays import Bools, Floats, Ints


@dataclass(frozen=True, eq=False)
class OffsetCounts:
    """Stamps lie on a grid, so even a week has only some thousand different offsets. Figures need at least one."""

    values_s: Floats  # ascending
    counts: Ints

    @classmethod
    def of(cls, offsets_s: Floats) -> "OffsetCounts":
        return cls(*np.unique(offsets_s, return_counts=True))

    def exchanged(self, removed_s: Floats, added_s: Floats) -> "OffsetCounts":
        values_s, counts = self.values_s, self.counts.copy()
        places = values_s.searchsorted(added_s)
        if len(fresh_s := added_s[places == values_s.searchsorted(added_s, "right")]):
            fresh_s = np.unique(fresh_s)
            places = values_s.searchsorted(fresh_s)
            values_s, counts = np.insert(values_s, places, fresh_s), np.insert(counts, places, 0)
        np.add.at(counts, values_s.searchsorted(added_s), 1)
        np.subtract.at(counts, values_s.searchsorted(removed_s), 1)
        return OffsetCounts(values_s, counts).where(counts > 0)

    def where(self, kept: Bools) -> "OffsetCounts":
        return self if kept.all() else OffsetCounts(self.values_s[kept], self.counts[kept])

    @property
    def total(self) -> int:
        return int(self.counts.sum())

    def share(self, chosen: Bools) -> float:
        return int(self.counts[chosen].sum()) / self.total

    @property
    def mean_s(self) -> float:
        return float((self.values_s * self.counts).sum()) / self.total

    @property
    def sd_s(self) -> float:
        """The sample standard deviation, which needs two."""
        return math.sqrt(((self.values_s - self.mean_s) ** 2 * self.counts).sum() / (self.total - 1))

    @property
    def median_s(self) -> float:
        middle = np.cumsum(self.counts).searchsorted([(self.total - 1) // 2, self.total // 2], "right")
        return float(self.values_s[middle].mean())
