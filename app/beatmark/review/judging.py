"""Weighing rhythm, signal and witnesses into doubts, for one stretch of a track.

Every weight is in log odds. Each trigger is tried against its removal and against a move, and each candidate against
its absence. The strongest doubt then speaks for its place.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from beatmark.model.arrays import Bools, Floats, Ints, nearest_indices
from beatmark.review.leads import Testimony
from beatmark.review.reasons import Reason
from beatmark.review.rhythm import Rhythm

# `seconds` and `source` fill in the reason's words. `remove_s` and `add_s` are NaN where the fix has no such part.
DOUBT = np.dtype(
    [(name, "f8") for name in ("time_s", "odds", "remove_s", "add_s")]
    + [("seconds", "f4"), ("reason", "i2"), ("source", "i2")]
)
Rows = NDArray[np.void]

_FALSE_TRIGGER = -2.0  # before any evidence
_MISSED_BEAT = -1.0
_WRONG_WAVE = -2.0
_CUT_OFF = -1.0
_EMPTY_GAP = -7.5
_UNSEEN_GAP = 4.0  # without a signal, nothing shows that a gap is empty
_UNSEEN_TRIGGER = 1.5  # nor that a trigger is false
_BY_HAND = -5.0
_WORTH_A_FIX = -3.0
_WORTH_A_LOOK = -7.0
_LONG_INTERVAL = 1.4  # usual intervals
_SHORT_INTERVAL = 0.8
_EDGE = 0.3


class Scale(NamedTuple):
    """The times that differ between beats and breaths, and between sensors."""

    pace_s: float  # the track's median interval
    shortest_s: float  # no real interval is shorter
    place_s: float  # doubts closer than this are one
    off_peak_s: float


@dataclass(frozen=True, eq=False)
class Evidence:
    """What is known about the triggers and, after them in every array, the candidates that have none.

    `votes` has a row for each source: first the `leads`, starting with the track's own, and then the other tracks.
    """

    triggers_s: Floats
    manual: Bools
    times_s: Floats
    votes: Floats
    leads: int
    own: Testimony
    activity: Floats
    duration_s: float


def judge(evidence: Evidence, scale: Scale) -> Rows:
    trial = _Trial(evidence, scale)
    kinds = [
        trial.of_triggers(),
        trial.of_candidates(),
        trial.of_moves(),
        trial.of_offsets(),
        trial.of_gaps(),
        trial.of_late_start(),
    ]
    rows = np.concatenate(kinds, dtype=DOUBT)
    return one_for_each_place(rows[rows["odds"] > _WORTH_A_LOOK], scale.place_s)


def one_for_each_place(rows: Rows, place_s: float) -> Rows:
    """Keep the strongest doubt, drop those near it, and so on. The result is in the order of time."""
    rows = rows[np.argsort(rows["time_s"], kind="stable")]
    times_s = rows["time_s"]
    firsts, stops = np.searchsorted(times_s, times_s - place_s), np.searchsorted(times_s, times_s + place_s, "right")
    kept = stops - firsts == 1
    crowded, covered = np.flatnonzero(~kept), np.zeros(len(rows), dtype=np.bool_)
    for row in crowded[np.argsort(-rows["odds"][crowded], kind="stable")].tolist():
        if not covered[row]:
            kept[row] = covered[firsts[row] : stops[row]] = True
    return rows.compress(kept)


class _Trial:
    def __init__(self, evidence: Evidence, scale: Scale) -> None:
        self._evidence, self._scale = evidence, scale
        times_s, count = evidence.times_s, len(evidence.triggers_s)
        self._is_trigger = np.arange(len(times_s)) < count
        self._edges_s = np.concatenate([[np.nan], evidence.triggers_s, [np.nan]])
        following = np.searchsorted(evidence.triggers_s, times_s[count:])
        self._before_s = times_s - self._edges_s[np.append(np.arange(count), following)]
        self._after_s = self._edges_s[np.append(np.arange(count) + 2, following + 1)] - times_s
        self._rhythm = Rhythm(evidence.triggers_s, times_s, scale.pace_s, scale.shortest_s)
        self._by_rhythm = self._rhythm.support(self._before_s, self._after_s)
        self._by_sources = _pooled(evidence.votes, evidence.leads)
        self._by_hand = np.append(np.where(evidence.manual, _BY_HAND, 0.0), np.zeros(len(times_s) - count))
        # Whoever made the track errs more often where the signal is disturbed.
        self._by_noise = np.interp(evidence.own.noise, (0.1, 0.6), (0.0, 2.0))
        self._by_activity = 2.0 * evidence.activity

    def of_triggers(self) -> Rows:
        evidence, own = self._evidence, self._evidence.own
        false = _FALSE_TRIGGER - self._by_sources - self._by_rhythm + self._by_hand
        false -= _UNSEEN_TRIGGER * (own.likeness == 0)
        disturbed = self._by_noise + self._by_activity
        # However well a trigger fits, what speaks against it deserves a glance.
        source = evidence.votes.argmin(axis=0)
        against = -evidence.votes.min(axis=0)
        glance = _WORTH_A_LOOK - 1 + self._by_hand + np.maximum(against + 1, 1.2 * disturbed)
        to_edge_s = np.minimum(evidence.times_s, evidence.duration_s - evidence.times_s)
        cut_off = (to_edge_s < _EDGE * self._scale.pace_s) & (evidence.leads > 0)
        glance = np.where(cut_off, np.maximum(glance, _CUT_OFF + self._by_hand), glance)
        shortest_s = np.fmin(self._before_s, self._after_s)
        is_short = shortest_s < _SHORT_INTERVAL * self._rhythm.usual_s
        dissent = np.where(
            (evidence.leads > 0) & (evidence.votes[0] < 0), 0, against
        )  # the own lead's word comes first
        reason = _strongest(
            {
                Reason.EXTRA: np.where(is_short & (self._by_rhythm < -2), -self._by_rhythm / 2, 0),
                Reason.SHORT_INTERVAL: np.where(is_short, 1.0, 0),
                Reason.WEAK: 6 * (0.6 - own.size),
                Reason.ODD_SHAPE: 6 * own.oddness * (1 - self._by_noise / 2.5),
                Reason.NOT_ON_OTHER_LEAD: np.where((source > 0) & (source < evidence.leads), dissent, 0),
                Reason.NOT_IN_OTHER_TRACK: np.where(source >= evidence.leads, dissent, 0),
                Reason.POOR_SIGNAL: self._by_noise,
                Reason.ACTIVITY: self._by_activity,
                Reason.CUT_OFF: 5.0 * cut_off,
                Reason.UNEVEN: np.full(len(false), 0.1),
            }
        )
        remove_s = np.where(false > _WORTH_A_FIX, evidence.times_s, np.nan)
        odds = np.logaddexp(false + disturbed, glance)
        return self._rows(self._is_trigger, odds, reason, shortest_s, source, remove_s=remove_s)

    def of_candidates(self) -> Rows:
        evidence = self._evidence
        missed = _MISSED_BEAT + self._by_sources + self._by_rhythm
        gap_s, source = self._before_s + self._after_s, evidence.votes.argmax(axis=0)
        in_gap = gap_s > _LONG_INTERVAL * self._rhythm.usual_s
        unseen = (evidence.votes.max(axis=0) <= 0) | (missed <= _WORTH_A_FIX)
        is_own = (evidence.leads > 0) & ((source == 0) | (evidence.votes[0] > 1))
        is_track = ~is_own & (source >= evidence.leads)
        first_that_holds = {
            Reason.LONG_GAP: unseen & in_gap,
            Reason.POOR_SIGNAL: unseen & (self._by_noise > 0.5),
            Reason.POSSIBLE_BEAT: unseen,
            Reason.GAP_WITH_BEAT: is_own & in_gap,
            Reason.LIKELY_BEAT: is_own,
            Reason.GAP_WITH_WITNESS: is_track & in_gap,
            Reason.BEAT_IN_OTHER_TRACK: is_track,
        }
        reason = np.select(list(first_that_holds.values()), list(first_that_holds), Reason.BEAT_ON_OTHER_LEAD)
        add_s = np.where(missed > _WORTH_A_FIX, self._on_peak_s(), np.nan)
        # Where the signal fades for a few beats, even a faint peak may be one. A longer loss is one doubt, not many.
        faded = (gap_s > 3 * self._rhythm.usual_s) & (gap_s < 20 * self._rhythm.usual_s)
        odds = np.where(faded, np.maximum(missed, self._by_rhythm - 4 + evidence.own.size), missed) + self._by_noise / 2
        return self._rows(~self._is_trigger, odds, reason, gap_s, source, add_s=add_s)

    def of_moves(self) -> Rows:
        """Try each candidate in the place of the nearest trigger."""
        times_s, triggers_s = self._evidence.times_s, self._evidence.triggers_s
        if not len(triggers_s):
            return np.empty(0, DOUBT)
        old = nearest_indices(triggers_s, times_s)
        by_rhythm = self._rhythm.support(times_s - self._edges_s[old], self._edges_s[old + 2] - times_s)
        new_odds, old_odds = self._by_sources + by_rhythm, (self._by_sources + self._by_rhythm)[old]
        odds = _WRONG_WAVE + new_odds - old_odds + self._by_hand[old] + self._by_noise
        distance_s = np.abs(self._on_peak_s() - triggers_s[old])
        near = (distance_s > self._scale.off_peak_s) & (np.abs(times_s - triggers_s[old]) < 0.5 * self._rhythm.usual_s)
        chosen = ~self._is_trigger & near & (new_odds > np.maximum(old_odds, 1))
        return self._rows(chosen, odds, Reason.MISPLACED, distance_s, remove_s=triggers_s[old], add_s=self._on_peak_s())

    def of_offsets(self) -> Rows:
        """Doubt triggers that lie on a beat, but not where the others do."""
        own = self._evidence.own
        offsets = np.abs(own.offset_s) / self._scale.off_peak_s
        odds = np.interp(offsets, (1, 4), (-6.0, -3.0)) + self._by_hand
        chosen = self._is_trigger & (offsets > np.where(own.likeness > 0.9, 1, 2.5))
        moved = {"remove_s": self._evidence.times_s, "add_s": self._on_peak_s()}
        return self._rows(chosen, odds, Reason.OFF_PEAK, np.abs(own.offset_s), 0, **moved)

    def of_gaps(self) -> Rows:
        """Doubt long intervals, whether or not anything shows in them, where the next beat was due."""
        usual_s, to_end_s = self._rhythm.usual_s, self._evidence.duration_s - self._evidence.times_s
        gap_s = np.where(np.isnan(self._after_s), to_end_s, self._after_s)
        # The pause after a premature beat is no surprise.
        relief = 2.0 * (self._before_s + gap_s < 2.3 * usual_s)
        return self._gaps(self._is_trigger, gap_s, relief, side=1)

    def of_late_start(self) -> Rows:
        return self._gaps(self._is_trigger & np.isnan(self._before_s), self._evidence.times_s, 0.0, side=-1)

    def _gaps(self, chosen: Bools, gap_s: Floats, relief: Floats | float, *, side: int) -> Rows:
        usual_s = self._rhythm.usual_s
        odds = _EMPTY_GAP + self._rhythm.cost(gap_s) + 2 * np.clip(gap_s / usual_s - 2, 0, 4) + self._by_noise - relief
        if not self._evidence.leads:
            odds += _UNSEEN_GAP
        chosen = chosen & (gap_s > _LONG_INTERVAL * usual_s)
        rows = self._rows(chosen, odds, Reason.LONG_GAP, gap_s)
        rows["time_s"] += side * np.minimum(gap_s / 2, usual_s)[chosen]
        if not self._evidence.leads:
            rows["add_s"] = np.where(np.abs(gap_s / usual_s - 2)[chosen] < 0.3, rows["time_s"], np.nan)
        return rows

    def _on_peak_s(self) -> Floats:
        return np.clip(self._evidence.times_s + self._evidence.own.offset_s, 0, self._evidence.duration_s)

    def _rows(
        self,
        chosen: Bools,
        odds: Floats,
        reason: Ints | Reason,
        seconds: Floats,
        source: Ints | int = 0,
        *,
        remove_s: Floats | float = np.nan,
        add_s: Floats | float = np.nan,
    ) -> Rows:
        rows = np.empty(len(chosen), DOUBT)
        columns = (self._evidence.times_s, odds, remove_s, add_s, seconds, reason, source)
        for name, column in zip(DOUBT.names or (), columns, strict=True):
            rows[name] = column
        return rows[chosen]


def _pooled(votes: Floats, leads: int) -> Floats:
    """Add the votes up. Leads share their disturbances and detectors their errors, so each further one counts less."""
    pooled = np.zeros(votes.shape[1])
    for group in (votes[:leads], votes[leads:]):
        pooled += group.sum(axis=0) / max(int(group.any(axis=1).sum()), 1) ** 0.5
    return pooled


def _strongest(weights: dict[Reason, Floats]) -> Ints:
    reasons: Ints = np.array(list(weights))[np.argmax(list(weights.values()), axis=0)]
    return reasons
