"""What an item was given to draw, and where that differs from what it drew before."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from beatmark.model.arrays import Bools, Floats


class Stroke(NamedTuple):
    """Things of one style. The first two columns are the x of each one's ends, and the others say all else about it."""

    style: object
    columns: Sequence[ArrayLike]
    reach_px: float  # how far the ink goes beyond the ends
    joined: bool = False  # each thing reaches for its neighbours

    def table(self) -> Floats:
        """Return a row for each thing."""
        table = np.empty((np.broadcast(*self.columns).size, len(self.columns)))
        for number, column in enumerate(self.columns):
            table[:, number] = column
        return table


def differences(before: Sequence[Stroke], after: Sequence[Stroke], x_a_pixel: float) -> Iterator[tuple[float, float]]:
    """Yield ranges of x outside which the two look the same."""
    unpaired, pairs = list(before), list[tuple[Stroke, Floats]]()
    for new in after:
        place = next((place for place, old in enumerate(unpaired) if old.style == new.style), None)
        if place is None:
            pairs.append((new, new.table()))
        else:
            pairs.append((new, _differing(unpaired.pop(place).table(), new.table(), int(new.joined))))
    for stroke, table in [*pairs, *((old, old.table()) for old in unpaired)]:
        if table.size:
            reach, ends = stroke.reach_px * x_a_pixel, table[:, :2]
            yield float(np.fmin.reduce(ends, None)) - reach, float(np.fmax.reduce(ends, None)) + reach


def _differing(old: Floats, new: Floats, neighbours: int) -> Floats:
    """Return the things of both that lie between their common beginning and their common end."""
    count, width = min(len(old), len(new)), old.shape[1]
    one, other, size = old.ravel().view(np.int64), new.ravel().view(np.int64), count * width  # so a NaN equals itself

    def in_common(unequal: Bools) -> int:
        return place // width if count and unequal[place := int(unequal.argmax())] else count

    first = in_common(one[:size] != other[:size])
    if first == len(old) == len(new):
        return old[:0]
    last = min(in_common(one[::-1][:size] != other[::-1][:size]), count - first)
    first, last = max(first - neighbours, 0), max(last - neighbours, 0)
    return np.concatenate([each[first : len(each) - last] for each in (old, new)])
