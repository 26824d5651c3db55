"""A piece table: a long array that never changes, and whose edited copies share all that the edit left alone."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import accumulate, pairwise
from typing import Any, Generic, Literal, TypeVar

import numpy as np
from numpy.typing import NDArray

from beatmark.model.arrays import Ints, between

Side = Literal["left", "right"]
_Item = TypeVar("_Item", bound=np.generic)
_SHORTEST_PIECE = 2048  # an edit copies a few times this, and a week of beats falls into at most 340 pieces


class Pieces(Generic[_Item]):
    """Searching needs ascending values. An array of indices holds no negative ones."""

    def __init__(self, *pieces: NDArray[_Item], starts: list[int] | None = None) -> None:
        self._pieces = pieces  # none is empty, unless it is the only one
        self._starts = starts or [0, *accumulate(map(len, pieces))]
        self._known_lasts: list[float] | None = None

    @classmethod
    def of(cls, values: "NDArray[_Item] | Pieces[_Item]") -> "Pieces[_Item]":
        return values if isinstance(values, Pieces) else cls(values, starts=[0, len(values)])

    def __len__(self) -> int:
        return self._starts[-1]

    def __reduce__(self) -> tuple[Any, ...]:
        return Pieces, (self.whole,)

    @property
    def whole(self) -> NDArray[_Item]:
        """After an edit this costs a copy of everything."""
        return self._pieces[0] if len(self._pieces) == 1 else self._joined

    def at(self, index: int) -> _Item:
        index = range(len(self))[index]
        number = bisect_right(self._starts, index) - 1
        item: _Item = self._pieces[number][index - self._starts[number]]
        return item

    def __getitem__(self, part: slice | Ints) -> NDArray[_Item]:
        if len(self._pieces) == 1:
            return self._pieces[0][part]
        if isinstance(part, slice):
            start, stop, step = part.indices(len(self))
            number = bisect_right(self._starts, start, hi=len(self._pieces)) - 1
            if step == 1 and start <= stop <= self._starts[number + 1]:
                return self._pieces[number][start - self._starts[number] : stop - self._starts[number]]
            return joined(self._cut(start, stop) or [self._pieces[0][:0]]) if step == 1 else self.whole[part]
        if len(part) <= 1:
            return self[int(part[0]) : int(part[0]) + 1].copy() if len(part) else self._pieces[0][:0]
        low, high = int(np.minimum.reduce(part)), int(np.maximum.reduce(part))
        if high - low < _SHORTEST_PIECE + len(part):
            return self[low : high + 1][part - low]
        found = np.empty(len(part), self._pieces[0].dtype)
        for number, group in _groups(np.searchsorted(self._starts[1:-1], part, "right")):
            found[group] = self._pieces[number][part[group] - self._starts[number]]
        return found

    def search(self, value: float, side: Side = "left") -> int:
        """Like `searchsorted` for one value."""
        bisect, count = bisect_left if side == "left" else bisect_right, len(self._pieces)
        number = bisect(self._lasts, value, hi=count - 1) if count > 1 else 0
        return self._starts[number] + int(self._pieces[number].searchsorted(value, side))

    def search_all(self, values: NDArray[Any], side: Side = "left") -> Ints:
        if len(self._pieces) == 1:
            return self._pieces[0].searchsorted(values, side)
        if len(values):
            first, stop = self.search(np.minimum.reduce(values)), self.search(np.maximum.reduce(values), "right")
            if 0 <= stop - first < 8 * (_SHORTEST_PIECE + len(values)) and not np.isnan(values).any():
                return first + self[first:stop].searchsorted(values, side)
        found = np.empty(len(values), np.int64)
        for number, group in _groups(np.searchsorted(self._lasts[:-1], values, side)):
            found[group] = self._starts[number] + self._pieces[number].searchsorted(values[group], side)
        return found

    def between(self, low: float, high: float) -> slice:
        """Return the slice of the values from `low` to `high`, both included."""
        if len(self._pieces) == 1:
            return between(self._pieces[0], low, high)
        return slice(self.search(low), self.search(high, "right"))

    def spliced(self, part: slice, replacement: NDArray[_Item]) -> "Pieces[_Item]":
        pieces, starts = self._pieces, self._starts
        if part.stop - part.start == len(replacement) and self[part].tobytes() == replacement.tobytes():
            return self
        if len(pieces) == 1 and starts[1] <= _SHORTEST_PIECE:
            return Pieces(joined([pieces[0][: part.start], replacement, pieces[0][part.stop :]]))
        # The new piece takes in its surroundings, and any rest that would be too short.
        low, high = max(part.start - _SHORTEST_PIECE, 0), min(part.stop + _SHORTEST_PIECE, len(self))
        first, last = bisect_right(starts, low, hi=len(pieces)) - 1, bisect_left(starts, high, lo=1) - 1
        low = starts[first] if low - starts[first] < _SHORTEST_PIECE else low
        high = starts[last + 1] if starts[last + 1] - high < _SHORTEST_PIECE else high
        new = joined([*self._cut(low, part.start), replacement, *self._cut(part.stop, high)])
        own = [*self._cut(starts[first], low), new, *self._cut(high, starts[last + 1])]
        # What is known of the others is handed on, as even looking at each would cost more than the rest.
        own_starts, shift = accumulate(map(len, own[:-1]), initial=starts[first]), len(new) - (high - low)
        later = [start + shift for start in starts[last + 1 :]] if shift else starts[last + 1 :]
        spliced = Pieces(*pieces[:first], *own, *pieces[last + 1 :], starts=[*starts[:first], *own_starts, *later])
        if (lasts := self._known_lasts) is not None and len(new):
            spliced._known_lasts = [*lasts[:first], *(piece.item(-1) for piece in own), *lasts[last + 1 :]]
        return spliced

    @cached_property
    def _joined(self) -> NDArray[_Item]:
        return joined(self._pieces)

    @property
    def _lasts(self) -> list[float]:
        if self._known_lasts is None:
            self._known_lasts = [piece.item(-1) for piece in self._pieces]
        return self._known_lasts

    def _cut(self, start: int, stop: int) -> list[NDArray[_Item]]:
        starts = self._starts
        numbers = range(bisect_right(starts, start) - 1, bisect_left(starts, stop)) if start < stop else ()
        return [self._pieces[n][max(start - starts[n], 0) : stop - starts[n]] for n in numbers]


def _groups(numbers: Ints) -> Iterator[tuple[int, Ints]]:
    """Yield each number with the places that have it."""
    order = np.argsort(numbers, kind="stable")
    firsts = np.flatnonzero(np.diff(numbers[order], prepend=-1)).tolist()
    for first, stop in pairwise([*firsts, len(order)]):
        yield int(numbers[order[first]]), order[first:stop]


def joined(arrays: Sequence[NDArray[_Item]]) -> NDArray[_Item]:
    if len(arrays) == 1:
        return arrays[0]
    if (dtype := arrays[0].dtype).names:  # records are copied many times faster as plain bytes
        return np.concatenate([each.view((np.void, dtype.itemsize)) for each in arrays]).view(dtype)
    return np.concatenate(arrays)
