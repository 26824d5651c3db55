"""Two-sided rank tests, and the correction for making many of them."""

from typing import NamedTuple

import numpy as np

from beatmark.model.arrays import Floats

_MOST_EXACT_PAIRS = 50


class RankTest(NamedTuple):
    statistic: float
    p: float


def signed_rank(differences: Floats) -> RankTest:
    """Return the smaller rank sum of Wilcoxon's test and its p, which is exact up to 50 pairs, with ties too.

    Zero differences are dropped.
    """
    from scipy import stats

    differences = differences[differences != 0]
    ranks = stats.rankdata(np.abs(differences))
    smaller = float(min(ranks[differences > 0].sum(), ranks[differences < 0].sum()))
    if len(ranks) > _MOST_EXACT_PAIRS:
        return RankTest(smaller, float(2 * stats.norm.cdf(smaller, ranks.sum() / 2, np.sqrt((ranks**2).sum() / 4))))
    probabilities = np.ones(1)  # of each doubled rank sum, when every sign is a coin's toss
    for doubled in np.rint(2 * ranks).astype(int):
        probabilities = (np.pad(probabilities, (0, doubled)) + np.pad(probabilities, (doubled, 0))) / 2
    return RankTest(smaller, min(2 * float(probabilities[: round(2 * smaller) + 1].sum()), 1.0))


def rank_sum(first: Floats, second: Floats) -> RankTest:
    """Return the smaller U of the Mann–Whitney test and its p."""
    from scipy import stats

    if not np.ptp(np.concatenate([first, second])):
        return RankTest(len(first) * len(second) / 2, 1.0)
    result = stats.mannwhitneyu(first, second)
    return RankTest(float(min(result.statistic, len(first) * len(second) - result.statistic)), float(result.pvalue))


def holm(p_values: Floats) -> Floats:
    """Adjust by Holm's step-down method. NaN is no test, and stays NaN."""
    order = np.argsort(p_values)[: np.isfinite(p_values).sum()]
    adjusted = np.full(len(p_values), np.nan)
    adjusted[order] = np.minimum(np.maximum.accumulate(p_values[order] * np.arange(len(order), 0, -1)), 1)
    return adjusted
