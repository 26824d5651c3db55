"""Array types and searches shared by every layer."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]
_Pair = tuple[NDArray[Any], NDArray[Any]]

_COMPARED_AT_ONCE = 50_000


def nearest_indices(ascending: Floats, targets: Floats) -> Ints:
    """Return the index of the value nearest each target, the earlier on a tie. `ascending` must not be empty."""
    after = np.minimum(ascending.searchsorted(targets), len(ascending) - 1)
    before = np.maximum(after - 1, 0)
    return np.where(targets - ascending[before] <= ascending[after] - targets, before, after)


def between(ascending: NDArray[Any], low: float, high: float) -> slice:
    """Return the slice of the values from `low` to `high`, both included."""
    return slice(int(ascending.searchsorted(low)), int(ascending.searchsorted(high, "right")))


def clipped(values: Floats, low: float, high: float) -> Floats:
    """Like `np.clip`, which takes several times as long for a few values."""
    return np.minimum(np.maximum(values, low), high)


def expand_ranges(starts: Ints, stops: Ints) -> Ints:
    """Return the concatenation of `range(start, stop)` for each pair."""
    counts = stops - starts
    shifts: Ints = (stops - counts.cumsum()).repeat(counts)
    return np.arange(len(shifts), dtype=np.int64) + shifts


def merged_ranges(ranges: Iterable[tuple[float, float]], *, apart: float = 0.0) -> list[tuple[float, float]]:
    """Sort the ranges, and join those that lie no more than `apart` from each other."""
    merged: list[tuple[float, float]] = []
    for low, high in sorted(ranges):
        if merged and low <= merged[-1][1] + apart:
            merged[-1] = merged[-1][0], max(merged[-1][1], high)
        else:
            merged.append((low, high))
    return merged


def true_runs(mask: Bools) -> tuple[Ints, Ints]:
    """Return the starts and exclusive stops of each run of True."""
    edges = np.flatnonzero(np.diff(mask, prepend=False, append=False))
    return edges[::2], edges[1::2]


def long_runs(mask: Bools, *, longer_than: float) -> Bools:
    """Return the mask with only those runs of True that have more than `longer_than` samples."""
    starts, stops = true_runs(mask)
    marked = mask.copy()
    marked[mask] = np.repeat(stops - starts > longer_than, stops - starts)
    return marked


def changed_ranges(places: Sequence[_Pair], others: Sequence[_Pair] = ()) -> list[tuple[float, float]]:
    """Compare two tables, given as pairs of columns. If rows differ, return the one range that their `places` span."""
    head = min(_common_length(one, other) for one, other in (*places, *others))
    tail = min(_common_length(one[head:][::-1], other[head:][::-1]) for one, other in (*places, *others))
    changed = np.concatenate([each[head : len(each) - tail] for pair in places for each in pair])
    return [(changed.min().item(), changed.max().item())] if len(changed) else []


def _common_length(one: NDArray[Any], other: NDArray[Any]) -> int:
    """Return how many leading values are equal, without reading far beyond the first difference."""
    count = min(len(one), len(other))
    for start in range(0, count, _COMPARED_AT_ONCE):
        part = slice(start, min(start + _COMPARED_AT_ONCE, count))
        if (differs := one[part] != other[part]).any():
            return start + int(differs.argmax())
    return count
