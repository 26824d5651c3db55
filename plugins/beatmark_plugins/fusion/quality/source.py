"""A track as a source: its triggers, and how credible each is before the other tracks are compared."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy import ndimage, special

from beatmark.plugin import ECG_KINDS, Beats, Bools, Channel, Floats, Ints, SensorKind, once_in_trials
from beatmark.plugin.dsp import BeatEvidence, beat_sqi, chunks, nearest_indices, running_median, slowdown_for
from beatmark_plugins.fusion.quality.complexes import Complexes, LeadReading


class Detection(NamedTuple):
    """A track, and what its detector knew: each trigger's log odds, and the own tracks of channels read together."""

    track: Beats
    log_odds: Floats | None = None
    members: Sequence[Beats] = ()


class SensorPrior(NamedTuple):
    """What is known of a kind of sensor beforehand."""

    delay_s: float  # usual, from the R peak to the trigger
    delay_spread_s: float
    odds_penalty: float  # taken from the log odds; slow waves resemble each other even by chance
    most_odds: float  # in logarithms


# The delays are those of Hetzel 2013 and of the real records. The other weights in this package were set by hand, on
# the 2014 Challenge and on simulated manoeuvres.
_ECG = SensorPrior(0.0, 0.05, 3.3, 6.0)
_PRIORS = {
    SensorKind.ECG: _ECG,
    SensorKind.CAPACITIVE_ECG: _ECG,
    SensorKind.PRESSURE: SensorPrior(0.26, 0.2, 5.0, 4.0),
    SensorKind.PPG: SensorPrior(0.3, 0.25, 4.2, 4.0),
    SensorKind.BCG: SensorPrior(0.2, 0.15, 4.0, 4.0),
    SensorKind.SCG: SensorPrior(0.08, 0.12, 4.0, 4.0),
    SensorKind.PCG: SensorPrior(0.07, 0.15, 3.6, 4.0),
    SensorKind.RADAR: SensorPrior(0.15, 0.2, 4.2, 4.0),
}
_UNKNOWN = SensorPrior(0.0, 0.25, 4.2, 4.0)

_SAME_TRIGGER_S = 0.01
SAME_BEAT_S = 0.2  # the axes of one sensor may mark different waves of a beat
_OFF_MIDDLE_S = 0.05  # other detectors may mark the onset or the end of a complex
_NEARBY = 7  # triggers
_REGULAR = 0.15  # change of an interval's logarithm
_LONGEST_INTERVAL_S = 3.0
_SQI_WITHOUT_SIGNAL = 0.9
_LEAST_ODDS = -3.0
# Log odds for each unit of -log(1 - SQI), and for regular intervals: the trigger's own, then the mean nearby.
_SQI_WEIGHTS = (1.0, 0.6)
_REGULARITY_WEIGHTS = (1.5, 1.5)
# The same for a detector's own log odds. Set on the 2014 Challenge, where (0.4, 0.6) to (0.8, 0.3) score alike.
_DETECTOR_WEIGHTS = (0.6, 0.3)
_MOST_DETECTOR_ODDS = 9.0
_DETECTOR_PENALTY = 0.5


@dataclass(frozen=True, eq=False)
class Source:
    """`odds` are the log odds that each trigger is a heartbeat. `jitter_s` is their scatter about the true time.

    `names` are those of its channels, and `shown_by` tells for each trigger which of them show it.
    `triggers_s` stay as they are in the `track`, while `times_s` are corrected and aligned.
    """

    track: Beats
    names: list[str]
    kind: SensorKind
    channel: Channel | None
    triggers_s: Floats
    times_s: Floats
    odds: Floats
    shown_by: Bools
    by_network: bool = False  # whether `BeatEvidence` chose the triggers
    jitter_s: float = 0.015
    reading: LeadReading | None = None  # if the network has rated the triggers

    @property
    def name(self) -> str:
        return "+".join(self.names)

    @property
    def prior(self) -> SensorPrior:
        return _PRIORS.get(self.kind, _UNKNOWN)

    @property
    def is_ecg(self) -> bool:
        return self.kind in ECG_KINDS

    @property
    def probability(self) -> Floats:
        """The probability that each trigger is a heartbeat."""
        probability: Floats = special.expit(self.odds)
        return probability

    @property
    def credible_s(self) -> float:
        """The seconds that credible triggers cover, so that surplus triggers earn nothing."""
        return float(self.probability[1:] ** 2 @ np.minimum(np.diff(self.times_s), _LONGEST_INTERVAL_S / 2))

    @property
    def median_bpm(self) -> float:
        """It is taken over pairs of intervals, since spikes may have triggers too, and needs three triggers."""
        return 120 / float(np.median(self.times_s[2:] - self.times_s[:-2]))

    def part(self, chosen: slice | Ints) -> "Source":
        times_s, triggers_s = self.times_s[chosen], self.triggers_s[chosen]
        return replace(
            self, triggers_s=triggers_s, times_s=times_s, odds=self.odds[chosen], shown_by=self.shown_by[chosen]
        )


def rate_source(detection: Detection, names: list[str], *, progress: tuple[float, float]) -> Source:
    """Give each trigger log odds: its detector's, or in an ECG the network's, or else by its SQI and the rhythm."""
    order, channel = np.argsort(detection.track.times_s), detection.track.channel
    order = order[np.diff(detection.track.times_s[order], prepend=-np.inf) > _SAME_TRIGGER_S]
    times_s = detection.track.times_s[order]
    kind = SensorKind.OTHER if channel is None else channel.kind
    shown_by = _shown_by(detection.members, times_s)
    source = Source(detection.track, names, kind, channel, times_s, times_s, 0 * times_s, shown_by)
    if len(times_s) < 3:
        return source
    if detection.log_odds is not None:
        return replace(_with_log_odds(source, detection.log_odds[order]), by_network=True)
    if channel is not None and source.is_ecg and slowdown_for(source.median_bpm) == 1:
        log_odds, reading = _read_by_network(channel, times_s, progress)
        source = replace(source, reading=reading)
        if np.median(log_odds) > 0:  # else the triggers lie beside the complexes, perhaps on purpose
            return _with_log_odds(source, log_odds)
    sqi = np.full(len(times_s), np.nan)
    if channel is not None:
        sqi = once_in_trials(("SQI", detection.track), lambda: beat_sqi(channel, times_s, progress=progress))
    log_sqi = -np.log(1.005 - np.nan_to_num(sqi, nan=_SQI_WITHOUT_SIGNAL))
    odds = _own_and_nearby(log_sqi, _SQI_WEIGHTS) + _own_and_nearby(_regularity(times_s), _REGULARITY_WEIGHTS)
    return replace(source, odds=np.clip(odds - source.prior.odds_penalty, _LEAST_ODDS, source.prior.most_odds))


def _with_log_odds(source: Source, log_odds: Floats) -> Source:
    odds = _own_and_nearby(np.clip(log_odds, -_MOST_DETECTOR_ODDS, _MOST_DETECTOR_ODDS), _DETECTOR_WEIGHTS)
    return replace(source, odds=np.clip(odds - _DETECTOR_PENALTY, _LEAST_ODDS, source.prior.most_odds))


def _read_by_network(lead: Channel, times_s: Floats, progress: tuple[float, float]) -> tuple[Floats, LeadReading]:
    log_odds, at_triggers, likely = np.zeros(len(times_s)), [], []
    for chunk in chunks(lead, margin_s=BeatEvidence.MARGIN_S, length_s=BeatEvidence.CHUNK_S, progress=progress):
        start_s, stop_s, *own_s = (sample / lead.rate_hz for sample in chunk)
        if len(own_times_s := times_s[own := slice(*np.searchsorted(times_s, own_s))]):
            evidence = BeatEvidence(lead, start_s, stop_s, sensor="ecg")
            around = [evidence.log_odds(own_times_s + shift_s) for shift_s in (-_OFF_MIDDLE_S, 0, _OFF_MIDDLE_S)]
            log_odds[own] = np.nan_to_num(np.fmax.reduce(around))
            at_triggers.append(Complexes.at(evidence, own_times_s))
            likely.append(Complexes.likely(evidence).between(*own_s))
    return log_odds, LeadReading(Complexes.joined(at_triggers), Complexes.joined(likely))


def _shown_by(members: Sequence[Beats], times_s: Floats) -> Bools:
    """A beat that no channel shows by itself is the work of all."""
    shown = np.zeros((len(times_s), len(members) or 1), dtype=np.bool_)
    for column, member in zip(shown.T, members, strict=False):
        if len(member):
            column[:] = np.abs(member.times_s[nearest_indices(member.times_s, times_s)] - times_s) < SAME_BEAT_S
    shown[~shown.any(axis=1)] = True
    return shown


def _own_and_nearby(values: Floats, weights: tuple[float, float]) -> Floats:
    nearby: Floats = ndimage.uniform_filter1d(values, _NEARBY)
    return weights[0] * values + weights[1] * nearby


def _regularity(times_s: Floats) -> Floats:
    """Return the share of each trigger's two intervals that are like those around them."""
    intervals_s = np.diff(times_s)
    median_rr_s = running_median(intervals_s, width=_NEARBY + 2)
    regular = (np.abs(np.log(intervals_s / median_rr_s)) < _REGULAR) & (intervals_s < _LONGEST_INTERVAL_S)
    return np.convolve(np.pad(regular, 1, mode="edge"), [0.5, 0.5], mode="valid")
