"""The scores of subsets of the sensors, and what follows from them: each sensor's gain, and the smallest set.

Recordings may differ in their sensors. So whatever sets two subsets against each other does so in the same recordings.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations
from statistics import fmean
from typing import NamedTuple

import numpy as np

from beatmark.model.annotations import Spans
from beatmark.model.arrays import Bools, Floats
from beatmark.model.sensors import SensorKind
from beatmark.model.signals import Channel
from beatmark.scoring.comparison import CLEARLY_FEWER, FIRST_PASS_WINDOW_S, SECOND_PASS_WINDOW_S, STEADY_RANGE_S
from beatmark.scoring.delays import SteadyDelay, steady_delay
from beatmark.scoring.evaluation import Requirement
from beatmark.scoring.matching import Matching

Phase = str | None  # None is the whole recording
Subset = frozenset[str]  # of the sensors' keys
MOST_FOR_ALL_SUBSETS = 6
_LEAST_AT_SECOND_DELAY = 20, 0.1  # triggers, and their share of all
USUAL_REQUIREMENT = Requirement(95, math.inf, math.inf)  # the share that Hetzel 2013 asks, without a scanner's timing


class Sensor(NamedTuple):
    """What is used or left out as a whole: one channel, the leads of an ECG, or the axes of one device."""

    name: str
    channels: Sequence[Channel]

    @property
    def kind(self) -> SensorKind:
        return self.channels[0].kind

    @property
    def key(self) -> str:
        """Sensors of different recordings are the same if their names and kinds are."""
        return f"{self.kind.value}:{self.name.casefold()}"


@dataclass(frozen=True)
class Tally:
    """The figures of a `Matching` without its beats, so that they can be kept for every subset of a study."""

    tp: int = 0
    fp: int = 0
    fn: int = 0
    offset_ms: float | None = None
    offset_sd_ms: float | None = None

    @classmethod
    def of(cls, matching: Matching) -> "Tally":
        return cls(matching.tp, matching.fp, matching.fn, matching.offset_ms, matching.offset_sd_ms)

    @classmethod
    def pooled(cls, tallies: Sequence["Tally"]) -> "Tally":
        """Add the counts. The SD is pooled within the recordings, as a delay that differs between them is no jitter."""
        if len(tallies) == 1:
            return tallies[0]
        offset_ms = _weighted_mean([(t.offset_ms, t.tp) for t in tallies if t.offset_ms is not None])
        variance = _weighted_mean([(t.offset_sd_ms**2, t.tp - 1) for t in tallies if t.offset_sd_ms is not None])
        counts = sum(t.tp for t in tallies), sum(t.fp for t in tallies), sum(t.fn for t in tallies)
        return cls(*counts, offset_ms, None if variance is None else math.sqrt(variance))

    @property
    def se(self) -> float | None:
        return _percent(self.tp, self.tp + self.fn)

    @property
    def ppv(self) -> float | None:
        return _percent(self.tp, self.tp + self.fp)

    @property
    def f1(self) -> float | None:
        return _percent(2 * self.tp, 2 * self.tp + self.fp + self.fn)

    @property
    def figures(self) -> dict[str, float | None]:
        names = ("tp", "fp", "fn", "se", "ppv", "f1", "offset_ms", "offset_sd_ms")
        return {name: getattr(self, name) for name in names}


class SubsetScore(NamedTuple):
    tallies: Mapping[Phase, Tally]
    advice: str = ""  # of the comparison
    delayed: bool = False  # so that standard matching loses triggers that two-pass matching pairs
    out_of_reach: bool = False  # even of two-pass matching
    notes: Sequence[str] = ()  # of the fusion
    refusal: str = ""  # why it gave no beats
    recentred: bool = False  # on its commonest delay
    second_delay: SteadyDelay | None = None  # at which many of the false triggers follow the missed beats


@dataclass(frozen=True, eq=False)
class ScoredRecording:
    name: str
    sensors: Mapping[str, str]  # each key's name, in the order of the inputs
    scores: Mapping[Subset, SubsetScore]

    @property
    def all_sensors(self) -> Subset:
        return frozenset(self.sensors)

    @property
    def phases(self) -> list[Phase]:
        return list(self.scores[self.all_sensors].tallies)

    def tally(self, subset: Subset, phase: Phase) -> Tally:
        """Without any sensor, every beat is missed."""
        if subset:
            return self.scores[subset].tallies[phase]
        whole = self.scores[self.all_sensors].tallies[phase]
        return Tally(fn=whole.tp + whole.fn)


class PooledSubset(NamedTuple):
    subset: Subset
    recordings: Sequence[ScoredRecording]  # those in which it was scored
    phase: Phase

    @property
    def tallies(self) -> list[Tally]:
        return [recording.tally(self.subset, self.phase) for recording in self.recordings]

    @property
    def tally(self) -> Tally:
        return Tally.pooled(self.tallies)

    @property
    def out_of_reach(self) -> bool:
        return any(recording.scores[self.subset].out_of_reach for recording in self.recordings)

    @property
    def has_two_delays(self) -> bool:
        return any(recording.scores[self.subset].second_delay for recording in self.recordings)

    def count_meeting(self, requirement: Requirement, *, in_every_phase: bool = False) -> int:
        phases = ((each, each.phases if in_every_phase else [self.phase]) for each in self.recordings)
        return sum(all(requirement.is_met(each.tally(self.subset, phase)) for phase in own) for each, own in phases)


class SensorGain(NamedTuple):
    """A sensor alone, and all sensors with and without it, in the recordings that have it."""

    key: str
    alone: PooledSubset
    with_it: Tally
    without_it: Tally
    f1_gains: Sequence[float]  # for each recording, the mean over all subsets of the others, if all were scored

    @property
    def se_gain(self) -> float | None:
        return _difference(self.with_it.se, self.without_it.se)

    @property
    def ppv_gain(self) -> float | None:
        return _difference(self.with_it.ppv, self.without_it.ppv)

    @property
    def mean_f1_gain(self) -> float | None:
        return fmean(self.f1_gains) if self.f1_gains else None


def subsets_to_score(keys: Sequence[str]) -> list[Subset]:
    """Return all subsets of a few sensors, and otherwise each alone, all but one, and all."""
    count = len(keys)
    sizes = range(1, count + 1) if count <= MOST_FOR_ALL_SUBSETS else (1, count - 1, count)
    return [frozenset(chosen) for size in sizes for chosen in combinations(keys, size)]


def tallies_by_phase(matching: Matching, phases: Spans) -> dict[Phase, Tally]:
    """Spans of one kind count together. A phase in which the reference has no scored beat is left out."""
    tallies: dict[Phase, Tally] = {None: Tally.of(matching)}
    for kind in dict.fromkeys(phases.kinds):
        own = np.array(phases.kinds) == kind
        edges_s = np.sort(phases.starts_s[own]), np.sort(phases.ends_s[own])

        def inside(times_s: Floats, edges_s: tuple[Floats, Floats] = edges_s) -> Bools:
            return np.searchsorted(edges_s[0], times_s, "right") > np.searchsorted(edges_s[1], times_s, "right")

        if (part := matching.keeping(inside)).tp + part.fn:
            tallies[kind] = Tally.of(part)
    return tallies


def is_out_of_reach(reference_s: Floats, triggers_s: Floats, paired: int) -> bool:
    """Tell whether clearly more triggers than were `paired` follow their beats at one delay, too long for matching."""
    before = np.searchsorted(reference_s, triggers_s) - 1
    delays_s = triggers_s[before >= 0] - reference_s[before[before >= 0]]
    if not len(delays_s) or (delay_s := np.median(delays_s)) < FIRST_PASS_WINDOW_S:
        return False
    steady = np.count_nonzero(np.abs(delays_s - delay_s) <= SECOND_PASS_WINDOW_S)
    return bool(steady > len(delays_s) / 2 and paired < CLEARLY_FEWER * steady)


def second_delay(two_pass: Matching) -> SteadyDelay | None:
    """Return the delay of most false triggers, if they are many and only wrong in keeping to another than the hits."""
    range_s, (fewest, least_share) = (-FIRST_PASS_WINDOW_S, STEADY_RANGE_S[1]), _LEAST_AT_SECOND_DELAY
    found = steady_delay(two_pass.missed_s, two_pass.false_s, range_s, SECOND_PASS_WINDOW_S)
    many = found.triggers >= max(fewest, 2 * two_pass.fp / 3, least_share * (two_pass.tp + two_pass.fp))
    return found if many and abs(found.delay_s - two_pass.centre_s) > 2 * SECOND_PASS_WINDOW_S else None


def phases_of(recordings: Iterable[ScoredRecording]) -> list[Phase]:
    return list(dict.fromkeys(phase for recording in recordings for phase in recording.phases))


def pooled_subsets(recordings: Sequence[ScoredRecording], phase: Phase = None) -> list[PooledSubset]:
    """Return each subset with the recordings that have it, the small ones first."""
    having = defaultdict(list)
    for recording in recordings:
        for subset in recording.scores if phase in recording.phases else ():
            having[subset].append(recording)
    return [PooledSubset(subset, having[subset], phase) for subset in sorted(having, key=len)]


def alike_recordings(recordings: Iterable[ScoredRecording]) -> list[list[ScoredRecording]]:
    """Group the recordings that have the same sensors, the largest group first."""
    groups = defaultdict(list)
    for recording in recordings:
        groups[recording.all_sensors].append(recording)
    return sorted(groups.values(), key=len, reverse=True)


def best_of(subsets: Iterable[PooledSubset]) -> PooledSubset:
    """Return the one with the highest F1, and of equals the smallest and then the steadiest."""

    def rank(pooled: PooledSubset) -> tuple[float, int, float]:
        tally = pooled.tally
        return -(tally.f1 or 0), len(pooled.subset), math.inf if tally.offset_sd_ms is None else tally.offset_sd_ms

    return min(subsets, key=rank)


def smallest_sets(subsets: Sequence[PooledSubset], requirement: Requirement) -> list[PooledSubset]:
    """Of subsets from the same recordings, return the smallest that meet the requirement, the best first."""
    meeting = [each for each in subsets if requirement.is_met(each.tally)]
    size = min((len(each.subset) for each in meeting), default=0)
    smallest = [each for each in meeting if len(each.subset) == size]
    best = best_of(smallest) if smallest else None
    return sorted(smallest, key=lambda each: each is not best)


def sensor_gains(recordings: Sequence[ScoredRecording], phase: Phase = None) -> list[SensorGain]:
    gains = []
    for alone in (each for each in pooled_subsets(recordings, phase) if len(each.subset) == 1):
        (key,), having = alone.subset, alone.recordings
        with_it = Tally.pooled([each.tally(each.all_sensors, phase) for each in having])
        without_it = Tally.pooled([each.tally(each.all_sensors - {key}, phase) for each in having])
        complete = all(len(each.sensors) <= MOST_FOR_ALL_SUBSETS for each in having)
        f1_gains = [_mean_f1_gain(each, key, phase) for each in having if complete and len(each.sensors) > 1]
        gains.append(SensorGain(key, alone, with_it, without_it, f1_gains))
    return gains


def _mean_f1_gain(recording: ScoredRecording, key: str, phase: Phase) -> float:
    others = [subset for subset in recording.scores if key not in subset]
    return fmean((recording.tally(s | {key}, phase).f1 or 0) - (recording.tally(s, phase).f1 or 0) for s in others)


def _weighted_mean(weighted: Sequence[tuple[float, int]]) -> float | None:
    return sum(value * weight for value, weight in weighted) / sum(w for _, w in weighted) if weighted else None


def _difference(first: float | None, second: float | None) -> float | None:
    return None if first is None or second is None else first - second


def _percent(part: int, whole: int) -> float | None:
    return 100 * part / whole if whole else None
