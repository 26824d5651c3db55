"""The solid middle of a dense envelope, which Qt fills as boxes many times faster than it draws the columns."""

from typing import NamedTuple

import numpy as np

from beatmark.model.arrays import Floats

_COLUMNS_A_BOX = 16
_FEWEST_PIXELS = 50_000  # drawing as many takes as long as finding the boxes
_LOWEST_BOX_PX = 16


class Cores(NamedTuple):
    boxes: tuple[Floats, Floats, Floats, Floats]  # left, right, top and bottom
    fringes: tuple[Floats, Floats, Floats]  # the x, top and bottom of what is left of the columns


def solid_cores(xs: Floats, tops: Floats, bottoms: Floats, pen_width: float) -> Cores | None:
    """Split neighbouring columns, whose ends are in pixels. None where that would not pay."""
    if np.add.reduce(bottoms[::8] - tops[::8]) < _FEWEST_PIXELS / 8:
        return None
    firsts = np.arange(0, len(xs), _COLUMNS_A_BOX)
    uppers, lowers = np.ceil(np.maximum.reduceat(tops, firsts)), np.floor(np.minimum.reduceat(bottoms, firsts))
    solid = lowers - uppers >= _LOWEST_BOX_PX  # never beside a gap, whose ends are NaN
    if _COLUMNS_A_BOX * np.add.reduce((lowers - uppers)[solid]) < _FEWEST_PIXELS:
        return None
    lasts = np.minimum(firsts + _COLUMNS_A_BOX, len(xs)) - 1
    boxes = xs[firsts[solid]] - pen_width / 2, xs[lasts[solid]] + pen_width / 2, uppers[solid], lowers[solid]
    # The fringes reach into their box, so that no seam shows.
    box_of = np.arange(len(xs)) // _COLUMNS_A_BOX
    cut, upper, lower = solid[box_of], uppers[box_of] + 1.5, lowers[box_of] - 1.5
    return Cores(
        boxes,
        (
            np.concatenate([xs, xs[cut]]),
            np.concatenate([tops, lower[cut]]),
            np.concatenate([np.where(cut, upper, bottoms), bottoms[cut]]),
        ),
    )
