"""Picking among very many points of a scatter plot."""

import numpy as np

from beatmark.model.arrays import Bools, Floats, Ints

_CELLS = 250


def thinned(x: Floats, y: Floats) -> Ints:
    """Return one point for each cell of a fine grid that holds any, so that no outlier is lost."""
    if not len(x):
        return np.empty(0, np.int64)
    columns, rows = (((v - v.min()) * ((_CELLS - 1) / (np.ptp(v) or 1))).astype(np.int32) for v in (x, y))
    chosen = np.full(_CELLS**2, -1, dtype=np.int64)
    chosen[columns * _CELLS + rows] = np.arange(len(x))
    return np.sort(chosen[chosen >= 0])


def inside_polygon(x: Floats, y: Floats, corners: Floats) -> Bools:
    """Tell for each point whether a ray from it crosses the outline an odd number of times."""
    (left, bottom), (right, top) = corners.min(axis=0), corners.max(axis=0)
    near = np.flatnonzero((x >= left) & (x <= right) & (y >= bottom) & (y <= top))
    near = near[np.argsort(y[near])]
    near_x, near_y, odd = x[near], y[near], np.zeros(len(near), dtype=np.bool_)
    for (x0, y0), (x1, y1) in zip(corners, np.roll(corners, 1, axis=0), strict=True):
        beside = slice(*np.searchsorted(near_y, sorted((y0, y1))))
        if y0 != y1:
            odd[beside] ^= near_x[beside] < x0 + (near_y[beside] - y0) * (x1 - x0) / (y1 - y0)
    inside = np.zeros(len(x), dtype=np.bool_)
    inside[near] = odd
    return inside
