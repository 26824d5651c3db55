"""Choosing the beats among aligned triggers, while learning how reliable each track is from place to place."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy import ndimage, special

from beatmark.plugin import Bools, Floats, Ints, SensorKind
from beatmark.plugin.dsp import best_path, nearest_indices, running_median
from beatmark_plugins.fusion.quality.source import Source
from beatmark_plugins.fusion.quality.tally import Outcome, Tally

_ROUNDS = 3
_REACH_S = 0.13  # of a trigger's support
_SAME_CANDIDATE_S = 0.02
_NEARBY = 11  # beats or triggers over which a track's sensitivity and precision are estimated
_PRECISION_WEIGHT = 0.6
_STIFFNESS = 1.0
_PRIOR_ODDS = 1.5  # each trigger has already convinced a detector
# The highest sensitivity within a normal interval, and within a gap.
_ECG_SE = (0.995, 0.995)  # between two clear complexes, a gap is a true pause
_OTHER_SE = (0.9, 0.4)  # an early beat may eject no blood
_SE_WHEN_LOST = 0.4
_LOST_S = 3.0
_GAP = 1.5  # median RR intervals
_SAME_KIND = 0.5  # the weight of each further sensor of one kind: they fail together
_SAME_SIGNAL = 0.25  # that of each further detector on one signal
_AGREES_S = 0.03
_REFRACTORY_S = 0.2  # Pan and Tompkins 1985
_CLEAR_ODDS = 2.0  # an ECG trigger this credible gives the time, unless two other kinds of sensor agree on another
_SURE_ODDS = 5.0  # and this one gives it even then; misplaced triggers of simulated capacitive ECGs reached 4.5


class FusedBeats(NamedTuple):
    """The beats, the probability of each, and by beat and source whether that supports it."""

    times_s: Floats
    confidence: Floats
    support: Bools
    tally: Tally | None = None


class _Match(NamedTuple):
    """For each candidate, one source's nearest trigger, and that trigger's distance."""

    triggers: Ints
    errors_s: Floats

    @property
    def supports(self) -> Bools:
        return np.abs(self.errors_s) < _REACH_S


class _Evidence(NamedTuple):
    """By source and candidate: the log odds that it brings, and how much of them is owed to coinciding."""

    terms: Floats
    coincidences: Floats


def vote(sources: list[Source], *, tallied: bool = False) -> FusedBeats:
    """Choose beats, rate each source by its local agreement with them, and choose again. None may be empty.

    This follows Dawid and Skene (Applied Statistics 28(1), 1979), with error rates that change over time, and that
    start from the quality of the signal, so that one clean sensor can outvote several disturbed ones.
    """
    if len(sources) == 1:  # nothing contradicts it
        (only,) = sources
        support = np.ones((len(only.odds), 1), dtype=bool)
        return FusedBeats(only.times_s, _confidence(only.odds), support, _unopposed(only) if tallied else None)
    candidates_s = np.sort(np.concatenate([source.times_s for source in sources]))
    candidates_s = candidates_s[np.diff(candidates_s // _SAME_CANDIDATE_S, prepend=-np.inf) > 0]
    matches = [_match(source, candidates_s) for source in sources]
    odds = [source.odds for source in sources]
    sensitivities = [_own_sensitivity(source, candidates_s) for source in sources]
    ceilings = list(sensitivities)
    for number in range(_ROUNDS):
        weights = _weights(sources, _evidence(sources, matches, odds, sensitivities))
        scores = weights.sum(axis=0)
        chosen = best_path(candidates_s, scores + _PRIOR_ODDS, shortest_s=_REFRACTORY_S, stiffness=_STIFFNESS)
        if not len(chosen) or number == _ROUNDS - 1:
            break
        for index, (source, match) in enumerate(zip(sources, matches, strict=True)):
            hit = match.supports[chosen]
            confirmed = np.isin(np.arange(len(source.odds)), match.triggers[chosen][hit])
            precision_odds = special.logit(_share_nearby(confirmed, margin=0.5)) - special.logit(0.8)
            odds[index] = source.odds + _PRECISION_WEIGHT * precision_odds
            sensitivities[index] = np.minimum(
                ceilings[index], np.interp(candidates_s, candidates_s[chosen], _share_nearby(hit, margin=0.0))
            )
    of_beats = [_Match(match.triggers[chosen], match.errors_s[chosen]) for match in matches]
    times_s = candidates_s[chosen] + _corrections_s(sources, of_beats, odds)
    fused = FusedBeats(times_s, _confidence(scores[chosen]), np.transpose([match.supports for match in of_beats]))
    if not tallied:
        return fused
    places, outcomes = _outcomes(candidates_s, scores + _PRIOR_ODDS, chosen)
    tally = Tally.without_triggers(np.append(times_s, candidates_s[places[len(chosen) :]]), outcomes, len(sources))
    tally.weights[:] = weights[:, places].T
    for column, (source, match, own) in enumerate(zip(sources, matches, odds, strict=True)):
        triggers = match.triggers[places][rows := match.supports[places]]
        tally.triggers_s[rows, column], tally.credible[rows, column] = source.triggers_s[triggers], own[triggers] > 0
        tally.errors_s[rows, column] = source.times_s[triggers] - tally.times_s[rows]
    return fused._replace(tally=tally)


def _unopposed(only: Source) -> Tally:
    triggers_s, odds = only.triggers_s[:, np.newaxis], only.odds[:, np.newaxis]
    return Tally(only.times_s, np.full(len(odds), Outcome.UNOPPOSED), triggers_s, 0 * odds, odds, odds > 0)


def _outcomes(candidates_s: Floats, totals: Floats, chosen: Ints) -> tuple[Ints, Ints]:
    """Return the chosen candidates and then the best of each group of the others, and what became of each."""
    beats_s = np.append(candidates_s[chosen], np.inf)
    apart_s = np.abs(beats_s[nearest_indices(beats_s, candidates_s)] - candidates_s)
    others = np.flatnonzero(apart_s >= _REACH_S)
    is_best = np.ones(len(others), dtype=bool)
    for shift in range(1, round(_REACH_S / _SAME_CANDIDATE_S)):
        earlier, later = others[:-shift], others[shift:]
        rivals = candidates_s[later] - candidates_s[earlier] < _REACH_S / 2
        is_best[:-shift] &= ~(rivals & (totals[later] > totals[earlier]))
        is_best[shift:] &= ~(rivals & (totals[later] <= totals[earlier]))
    others = others[is_best]
    causes = [totals[others] <= 0, apart_s[others] < _REFRACTORY_S]
    rejected = np.select(causes, [Outcome.TOO_LITTLE, Outcome.DISPLACED], Outcome.BREAKS_RHYTHM)
    kept = np.where(totals[chosen] > 0, Outcome.ENOUGH, Outcome.FITS_RHYTHM)
    return np.append(chosen, others), np.append(kept, rejected)


def _confidence(odds: Floats) -> Floats:
    """Return a probability from half the log odds: they count related signs as if each were new."""
    confidence: Floats = special.expit(odds / 2)
    return confidence


def _match(source: Source, candidates_s: Floats) -> _Match:
    triggers = nearest_indices(source.times_s, candidates_s)
    return _Match(triggers, source.times_s[triggers] - candidates_s)


def _share_nearby(flags: Bools, *, margin: float) -> Floats:
    """Return the share of each flag's neighbours that are set, with `margin` added to both counts."""
    others = np.ones(_NEARBY)
    others[_NEARBY // 2] = 0  # no flag counts itself
    counts: Floats = ndimage.convolve1d(flags.astype(np.float64), others, mode="mirror")
    return (counts + margin) / (_NEARBY - 1 + 2 * margin)


def _own_sensitivity(source: Source, candidates_s: Floats) -> Floats:
    """Return how surely the source would have seen a beat at each place, going by the triggers on either side."""
    times_s = source.times_s
    if len(times_s) < 2:
        return np.zeros(len(candidates_s))
    intervals_s = np.diff(times_s)
    median_rr_s = running_median(intervals_s, width=_NEARBY)
    most_se, se_in_gap = _ECG_SE if source.is_ecg else _OTHER_SE
    most = np.select([intervals_s > _LOST_S, intervals_s > _GAP * median_rr_s], [_SE_WHEN_LOST, se_in_gap], most_se)
    between = most * np.minimum(source.probability[1:], source.probability[:-1])
    return np.pad(between, 1)[np.searchsorted(times_s, candidates_s)]


def _evidence(
    sources: list[Source], matches: list[_Match], odds: list[Floats], sensitivities: list[Floats]
) -> _Evidence:
    """A trigger brings its own odds, and a coincidence the odds against its arising by chance at one beat a second.

    A source without a trigger there brings the probability of its missing a beat.
    """
    terms, coincidences = [], []
    for source, match, own, sensitivity in zip(sources, matches, odds, sensitivities, strict=True):
        peak = -np.log(2.8 * source.jitter_s)  # of Student's t with two degrees of freedom
        coincidence = peak - 1.5 * np.log1p((match.errors_s / source.jitter_s) ** 2 / 2)
        missed = np.log1p(-sensitivity)
        terms.append(np.where(match.supports, np.maximum(own[match.triggers] + coincidence, missed), missed))
        coincidences.append(np.where(match.supports, np.maximum(coincidence, 0), 0))
    return _Evidence(np.array(terms), np.array(coincidences))


def _weights(sources: list[Source], evidence: _Evidence) -> Floats:
    """Return each source's part in the log odds of a beat at each place. The first trigger coincides with nothing."""
    weights = evidence.terms.copy()
    for sensors, weight in _by_kind(sources):
        for rows in sensors:
            weights[rows] *= _pooling_factors(weights[rows], _SAME_SIGNAL)
        sums = np.array([weights[rows].sum(axis=0) for rows in sensors])
        for rows, factors in zip(sensors, _pooling_factors(sums, weight), strict=True):
            weights[rows] *= factors
    coincidences = evidence.coincidences
    weights -= coincidences * coincidences.max(axis=0) / np.maximum(coincidences.sum(axis=0), 1e-12)
    return weights


def _by_kind(sources: list[Source]) -> Iterator[tuple[list[list[int]], float]]:
    """Yield for each kind the numbers of each sensor's sources, and the weight of a further sensor."""
    for kind in dict.fromkeys(source.kind for source in sources):
        by_sensor: dict[str, list[int]] = {}
        for number, source in enumerate(sources):
            if source.kind is kind:
                by_sensor.setdefault(source.name, []).append(number)
        yield list(by_sensor.values()), 1.0 if kind is SensorKind.OTHER else _SAME_KIND


def _pooling_factors(terms: Floats, weight: float) -> Floats:
    """Weigh evidence that is not independent: the strongest for and against in full, and the rest with `weight`."""
    rows = np.arange(len(terms))[:, np.newaxis]
    return np.where(rows == np.where(terms > 0, terms.argmax(axis=0), terms.argmin(axis=0)), 1.0, weight)


def _corrections_s(sources: list[Source], matches: list[_Match], odds: list[Floats]) -> Floats:
    """Move each beat onto the first ECG that is clear or agrees with the others, or else onto their time."""
    errors_s = np.array([match.errors_s for match in matches])
    weights = np.array(
        [
            match.supports * special.expit(own[match.triggers]) / (source.jitter_s**2 + match.errors_s**2)
            for source, match, own in zip(sources, matches, odds, strict=True)
        ]
    )
    corrections_s: Floats = (weights * errors_s).sum(axis=0) / weights.sum(axis=0)
    consensus_s = _consensus_s(sources, matches) if any(source.is_ecg for source in sources) else np.nan
    has_consensus = np.isfinite(consensus_s)
    mean_s = corrections_s = np.where(has_consensus, consensus_s, corrections_s)
    for source, match in reversed(list(zip(sources, matches, strict=True))):
        if source.is_ecg or source is sources[0]:
            is_clear = source.is_ecg & (source.odds[match.triggers] > np.where(has_consensus, _SURE_ODDS, _CLEAR_ODDS))
            agrees = is_clear | (np.abs(match.errors_s - mean_s) < _AGREES_S)
            corrections_s = np.where(match.supports & agrees, match.errors_s, corrections_s)
    return corrections_s


def _consensus_s(sources: list[Source], matches: list[_Match]) -> Floats:
    """Return where credible triggers of two or more kinds agree, leaving ECGs out. Elsewhere it is NaN."""
    errors_s = np.array([match.errors_s for match in matches])
    credible = np.array(
        [
            match.supports & (source.odds[match.triggers] > _CLEAR_ODDS) & (not source.is_ecg)
            for source, match in zip(sources, matches, strict=True)
        ]
    )
    counted = credible | ~credible.any(axis=0)  # numpy warns of a median of nothing
    medians_s = np.nanmedian(np.where(counted, errors_s, np.nan), axis=0)
    agree = credible & (np.abs(errors_s - medians_s) < _AGREES_S / 2)
    kinds = np.array([source.kind for source in sources], dtype=object)
    kind_count = np.sum([agree[kinds == kind].any(axis=0) for kind in set(kinds)], axis=0)
    return np.where(kind_count >= 2, medians_s, np.nan)
