"""The difference between two methods that were measured on the same subjects."""

import math
from typing import NamedTuple

import numpy as np

from beatmark.dsp.rank_tests import signed_rank
from beatmark.model.arrays import Floats

_DECIMALS = 9  # so that rounding errors neither break a tie nor turn a zero into a difference
FEWEST_TO_TELL = 6  # differing subjects; with five, the smallest two-sided p is 2 / 2⁵ = 0.0625


class PairedDifference(NamedTuple):
    """The first minus the second. `low` and `high` are the 95 % confidence interval of the mean, by Student's t."""

    higher: int
    equal: int
    lower: int
    mean: float | None
    low: float | None
    high: float | None
    median: float | None
    rank_sum: float | None  # the smaller one of Wilcoxon's signed-rank test, which drops the zeros
    p: float | None

    @property
    def subjects(self) -> int:
        return self.higher + self.equal + self.lower


def paired_difference(first: Floats, second: Floats) -> PairedDifference:
    """Leave out subjects with a NaN. Differences that never vary have no interval, and one subject has no test."""
    from scipy import stats

    differences = np.round(first - second, _DECIMALS)
    differences = differences[np.isfinite(differences)] + 0.0  # and never -0.0
    higher, equal, lower = (int(np.sum(np.sign(differences) == sign)) for sign in (1, 0, -1))
    if not (count := len(differences)):
        return PairedDifference(0, 0, 0, None, None, None, None, None, None)
    mean, low, high = float(differences.mean()), None, None
    if np.ptp(differences):
        half = float(stats.t.ppf(0.975, count - 1) * differences.std(ddof=1)) / math.sqrt(count)
        low, high = mean - half, mean + half
    rank_sum, p = signed_rank(differences) if count > 1 else (None, None)
    return PairedDifference(higher, equal, lower, mean, low, high, float(np.median(differences)), rank_sum, p)
