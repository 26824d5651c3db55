"""From scattered values, such as one for each beat, to an evenly sampled curve."""

import math
from typing import NamedTuple

import numpy as np
from scipy import interpolate, ndimage

from beatmark.plugin import Bools, Channel, Floats, SensorKind

RATE_HZ = 4.0
LONGEST_GAP_S = 5.0
_OUTLIER_SD = 2.0
_SPIKE = 3.5  # times the upper quartile of the nearby deviations
_CONSTANT = 1e-9


class Points(NamedTuple):
    """A quantity that breathing moves, at ascending times. `inhaling` is the way it is expected to go, -1 to 1."""

    times_s: Floats
    values: Floats
    inhaling: float = 0.0

    def where(self, chosen: Bools | slice) -> "Points":
        return Points(self.times_s[chosen], self.values[chosen], self.inhaling)

    def known(self) -> "Points":
        return self.where(np.isfinite(self.values))

    def between(self, start_s: float, end_s: float) -> "Points":
        return self.where(slice(*np.searchsorted(self.times_s, [start_s, end_s])))

    @property
    def is_constant(self) -> bool:
        return len(self.values) < 2 or bool(self.values.std(ddof=1) <= _CONSTANT * abs(self.values.mean()))


def grid_s(duration_s: float) -> Floats:
    """Return the times of a curve's samples."""
    return np.arange(math.ceil(duration_s * RATE_HZ)) / RATE_HZ


def as_channel(curve: Floats, *, name: str, unit: str = "") -> Channel:
    return Channel.from_values(curve, rate_hz=RATE_HZ, kind=SensorKind.RESPIRATION, name=name, unit=unit)


def draw(points: Points, times_s: Floats, *, overshoot: bool = True) -> Floats:
    """Sample a not-a-knot cubic spline, or without `overshoot` a shape-preserving one, at ascending times.

    The curve is NaN in gaps of more than 5 s. Before the first point and after the last, it holds their value for 5 s.
    """
    curve = np.full(len(times_s), np.nan)
    spline = interpolate.CubicSpline if overshoot else interpolate.PchipInterpolator
    breaks = np.flatnonzero(np.diff(points.times_s) > LONGEST_GAP_S) + 1
    for start, stop in zip([0, *breaks], [*breaks, len(points.times_s)], strict=True):
        if stop - start > 1:
            run = points.where(slice(start, stop))
            first_s, last_s = run.times_s[[0, -1]]
            reach_s = [first_s - LONGEST_GAP_S * (start == 0), last_s + LONGEST_GAP_S * (stop == len(points.times_s))]
            inside = slice(np.searchsorted(times_s, reach_s[0]), np.searchsorted(times_s, reach_s[1], side="right"))
            curve[inside] = spline(run.times_s, run.values)(np.clip(times_s[inside], first_s, last_s))
    return curve


def without_outliers(points: Points) -> Points:
    """Drop what lies 2 SD above the mean, then what lies 2 SD below the mean of the rest (Zamani 2018)."""
    for side in (1, -1):
        if not points.is_constant:
            values = points.values
            points = points.where(side * (values - values.mean()) <= _OUTLIER_SD * values.std(ddof=1))
    return points


def without_spikes(points: Points) -> Points:
    """Drop values far outside the swing of their neighbours. Unlike a fixed 2 SD, this spares deep breaths."""
    if not len(points.values):
        return points
    deviations = np.abs(points.values - ndimage.median_filter(points.values, 21, mode="mirror"))
    return points.where(deviations <= _SPIKE * ndimage.percentile_filter(deviations, 75, 61, mode="mirror"))
