"""Weighing rhythm, signal and witnesses into doubts, for one stretch of a track."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from beatmark.model.arrays import Bools, Floats, nearest_indices
from beatmark.review.leads import Testimony
from beatmark.review.reasons import Reason
from beatmark.review.waveforms import moving_quantile

# `seconds` and `source` fill in the reason's words. `remove_s` and `add_s` are NaN where the fix has no such part.
DOUBT = np.dtype(
    [(name, "f8") for name in ("time_s", "odds", "remove_s", "add_s")]
    + [("seconds", "f4"), ("reason", "i2"), ("source", "i2")]
)
Rows = NDArray[np.void]


@dataclass(frozen=True, eq=False)
class Evidence:
    """Times, with what each source says about them. Leads come before tracks, and the track's own lead first."""

    times_s: Floats
    votes: Floats
    own: Testimony | None
    leads: int
    activity: Floats


def judge(triggers_s: Floats, manual: Bools, evidence: Evidence, pace_s: float) -> Rows:
    count = len(triggers_s)
    intervals_s = np.diff(triggers_s)
    rows = np.zeros(len(evidence.times_s), DOUBT)
    if count < 2:
        return rows[:0]
    usual_s = np.maximum(np.interp(evidence.times_s, triggers_s[1:], moving_quantile(intervals_s, 5)), 0.1)
    edges_s = np.concatenate([[triggers_s[0] - pace_s], triggers_s, [triggers_s[-1] + pace_s]])
    after = np.searchsorted(triggers_s, evidence.times_s[count:])
    before_s = np.abs(evidence.times_s - edges_s[np.append(np.arange(count), after)]) + 1e-3
    after_s = np.abs(edges_s[np.append(np.arange(count) + 2, after + 1)] - evidence.times_s) + 1e-3

    def cost(interval_s: Floats) -> Floats:
        return 1.5 * np.log1p((np.log(interval_s / usual_s) / 0.2) ** 2)

    odds = evidence.votes.sum(axis=0) + cost(before_s + after_s) - cost(before_s) - cost(after_s)
    is_trigger = np.arange(len(rows)) < count
    rows["time_s"], rows["odds"] = evidence.times_s, np.where(is_trigger, -odds, odds) - 2
    rows["odds"][:count] -= 4 * manual
    rows["remove_s"] = np.where(is_trigger, evidence.times_s, np.nan)
    rows["add_s"] = np.where(is_trigger, np.nan, evidence.times_s)
    rows["reason"] = np.where(is_trigger, Reason.ODD_SHAPE, Reason.LIKELY_BEAT)
    return rows[rows["odds"] > -7]


def apart_from(times_s: Floats, taken_s: Floats, distance_s: float) -> Floats:
    """Return the times that lie further than a distance from all the ascending ones that are taken."""
    return (
        times_s[np.abs(taken_s[nearest_indices(taken_s, times_s)] - times_s) > distance_s] if len(taken_s) else times_s
    )
