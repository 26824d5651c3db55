"""Minima and maxima of a signal's stored numbers over ever larger bins."""

import threading
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from beatmark.model.arrays import Bools

BASE_BIN = 256
_FACTOR = 4
_LEVEL_COUNT = 7
_CHUNK = BASE_BIN * _FACTOR ** (_LEVEL_COUNT - 1)  # one bin of the top level, so chunks never share a bin


class Level(NamedTuple):
    """A row a channel, a column a bin. A bin's extremes leave out its gaps, and are NaN only if it has nothing else."""

    bin_samples: int
    lows: NDArray[Any]
    highs: NDArray[Any]
    gaps: Bools


def finite_or_nan(samples: NDArray[Any]) -> NDArray[Any]:
    """Return contiguous samples in the machine's byte order, with infinities as gaps."""
    native = np.ascontiguousarray(samples, dtype=samples.dtype.newbyteorder("="))
    return np.where(np.isinf(native), np.nan, native) if native.dtype.kind == "f" and np.isinf(native).any() else native


class Pyramid:
    """One thread builds it from the front, while others read the first `built_samples`."""

    def __init__(self, stored: NDArray[Any]) -> None:
        self.stored = stored
        self.built_samples = 0
        self.levels = [self._empty_level(BASE_BIN * _FACTOR**power) for power in range(_LEVEL_COUNT)]

    @property
    def complete(self) -> bool:
        return self.built_samples == len(self.stored)

    def level_for(self, samples_a_column: float) -> Level:
        """Return the coarsest level whose bins are no wider than a column."""
        return next((level for level in reversed(self.levels) if level.bin_samples <= samples_a_column), self.levels[0])

    def build(self, stop: threading.Event | None = None) -> None:
        """Read the signal once, in chunks."""
        while not self.complete and not (stop and stop.is_set()):
            first = self.built_samples
            samples = finite_or_nan(self.stored[first : first + _CHUNK].T)
            gaps = np.isnan(samples) if samples.dtype.kind == "f" else None
            self._fill(0, first, samples, samples, gaps, BASE_BIN)
            self.built_samples = first + samples.shape[1]

    def adopt(self, base: Level) -> None:
        """Take the finest level from a cache, and derive the others."""
        self._fill(0, 0, base.lows, base.highs, base.gaps, 1)
        self.built_samples = len(self.stored)

    def _fill(
        self, depth: int, first: int, lows: NDArray[Any], highs: NDArray[Any], gaps: Bools | None, by: int
    ) -> None:
        level, starts = self.levels[depth], np.arange(0, lows.shape[1], by)
        bins = np.s_[:, first // level.bin_samples : first // level.bin_samples + len(starts)]
        # fmin and fmax, since min and max would let one missing sample erase the R wave beside it.
        level.lows[bins], level.highs[bins] = np.fmin.reduceat(lows, starts, 1), np.fmax.reduceat(highs, starts, 1)
        if gaps is not None and gaps.any():
            level.gaps[bins] = np.logical_or.reduceat(gaps, starts, 1)
        if depth + 1 < len(self.levels):
            self._fill(depth + 1, first, level.lows[bins], level.highs[bins], level.gaps[bins], _FACTOR)

    def _empty_level(self, bin_samples: int) -> Level:
        shape = (self.stored.shape[1], -(-len(self.stored) // bin_samples))
        sample = self.stored.dtype.newbyteorder("=")
        return Level(bin_samples, np.zeros(shape, sample), np.zeros(shape, sample), np.zeros(shape, np.bool_))
