"""Fusing the breath triggers of several sensors."""

from dataclasses import dataclass, replace
from typing import Annotated

import numpy as np
from scipy import ndimage

from beatmark.plugin import Beats, Context, Floats, Input, Purpose, SensorKind, Spans, plugin, report_note
from beatmark.plugin.dsp import running_median
from beatmark_plugins.common.pairing import nearest_s
from beatmark_plugins.common.usable import marked_on

_NAME = "Fusion_Resp_A"
_GRID_HZ = 1000.0
_FEWEST_BREATHS = 4
_WINDOW = 11  # breaths
_KALMAN_GAIN = 0.4
_NATURAL_CHANGE = 0.1  # of a breath's length; a steadier track is no better
_DELAY_MEMORY = 30  # breaths
_MATCH_WINDOW = 0.3  # of a breath's length
_SHORTEST_BREATH = 0.45
_SILENT_S = 60.0
_DIRECT_WEIGHT = 2.0  # a belt's or curve's weight over that of other sensors


@dataclass(frozen=True)
class _BreathSource:
    """A track, with its usual breath length and its weight at each trigger."""

    name: str
    times_s: Floats
    lengths_s: Floats
    weights: Floats
    artefacts: Spans

    def weight_at(self, times_s: Floats) -> Floats:
        """A sensor abstains in its artefacts and after a minute's silence; a shorter silence is a held breath."""
        active = np.abs(nearest_s(self.times_s, times_s) - times_s) < _SILENT_S / 2
        return np.where(active & ~self.artefacts.covers(times_s), np.interp(times_s, self.times_s, self.weights), 0)


@plugin(
    "breath-fusion",
    title="Breath fusion",
    summary="Fuses the breaths of several sensors, trusting each where its rhythm is steady.",
    purpose=Purpose.FUSE,
    margin_s=60,
    method="It weights each track by the regularity of its breaths (after Li et al. 2008), and keeps the breaths "
    "that more than half of the weight supports.",
)
def breath_fusion(
    tracks: Annotated[list[Beats], Input("Breath tracks", holds="breaths", at_least=2)],
    context: Context | None = None,
) -> Beats:
    """Keep the breaths that carry more than half of the weight. A comment reads like `0.83 Atmung_Resp_A+BKG_Resp_A`.

    A scalar Kalman filter follows each track's breath length, and the track weighs 1 / innovation², as Li, Mark and
    Clifford (2008) weigh heart rates. Departures: triggers are fused rather than rates; the gain is the steady one; the
    innovation is a running quartile; and the quality is 0 in marked artefacts. Each track is first shifted to the phase
    of the best, so a sensor that marks the end of exhalation agrees with one that marks the end of inhalation.
    """
    sources = [source for number, track in enumerate(tracks) if (source := _as_source(track, number, context))]
    if not sources:
        return Beats(np.empty(0), name=_NAME, rate_hz=_GRID_HZ, holds="breaths")
    best = max(sources, key=lambda source: float(np.median(source.weights)) * np.ptp(source.times_s))
    sources = [source if source is best else _in_phase(source, best) for source in sources]
    proposed_s = np.sort(np.concatenate([source.times_s for source in sources]))
    weights = np.array([source.weight_at(proposed_s) for source in sources]) + 1e-12
    lengths = [np.interp(proposed_s, source.times_s, source.lengths_s) for source in sources]
    lengths_s = np.average(lengths, axis=0, weights=weights)
    matches_s = np.array([nearest_s(source.times_s, proposed_s) for source in sources])
    agrees = np.abs(matches_s - proposed_s) <= _MATCH_WINDOW * lengths_s
    shares = (weights * agrees).sum(axis=0) / weights.sum(axis=0)
    times_s = np.average(matches_s, axis=0, weights=weights**2 * agrees)
    kept = _majority(times_s, shares, _SHORTEST_BREATH * lengths_s)
    comments = [
        f"{shares[n]:.2f} " + "+".join(source.name for source, yes in zip(sources, agrees[:, n], strict=True) if yes)
        for n in kept
    ]
    return Beats(times_s[kept], comments=comments, name=_NAME, rate_hz=_GRID_HZ, holds="breaths")


def _as_source(track: Beats, number: int, context: Context | None) -> _BreathSource | None:
    name, artefacts = track.name or f"track{number + 1}", marked_on(context, track)
    times_s = np.unique(track.times_s[~artefacts.covers(track.times_s)])
    if len(times_s) < _FEWEST_BREATHS:
        report_note("{0} was left out: it has fewer than {1} breaths outside artefacts.", name, _FEWEST_BREATHS)
        return None
    lengths_s = np.diff(times_s, prepend=2 * times_s[0] - times_s[1])
    median_s = running_median(lengths_s, width=_WINDOW)
    expected, innovations = np.log(median_s[0]), np.empty(len(times_s))
    for n, measured in enumerate(np.log(lengths_s)):
        innovations[n] = measured - expected
        expected += _KALMAN_GAIN * min(max(innovations[n], -_MATCH_WINDOW), _MATCH_WINDOW)
    weights = 1 / (ndimage.percentile_filter(innovations**2, 75, _WINDOW, mode="mirror") + _NATURAL_CHANGE**2)
    if track.channel is not None and track.channel.kind is SensorKind.RESPIRATION:
        weights *= _DIRECT_WEIGHT
    return _BreathSource(name, times_s, median_s, weights, artefacts)


def _in_phase(source: _BreathSource, best: _BreathSource) -> _BreathSource:
    """Remove the local delay. It is averaged as an angle, since half a breath early is half a breath late."""
    cycles = (source.times_s - nearest_s(best.times_s, source.times_s)) / source.lengths_s
    phasors = np.exp(2j * np.pi * cycles) * (np.abs(cycles) < 1 - _MATCH_WINDOW)
    angles = np.angle(ndimage.gaussian_filter1d(phasors, _DELAY_MEMORY) + 0.01 * phasors.mean())
    mean_angle = np.angle(phasors.sum())
    angles = mean_angle + (angles - mean_angle + np.pi) % (2 * np.pi) - np.pi
    lengths_s = ndimage.gaussian_filter1d(source.lengths_s, _DELAY_MEMORY)
    # The angle leaves open whether the source leads or lags. Only with the right breath do the two vary together.
    choices_s = [source.times_s - (angles / (2 * np.pi) - whole) * lengths_s for whole in (0, np.sign(mean_angle))]
    times_s = min(choices_s, key=lambda times_s: float(np.median(np.abs(nearest_s(best.times_s, times_s) - times_s))))
    return replace(source, times_s=np.sort(np.maximum(times_s, 0)))


def _majority(times_s: Floats, shares: Floats, shortest_s: Floats) -> list[int]:
    """Return the proposals with a majority, in order of time; of two that lie too close, the stronger."""
    kept: list[int] = []
    for n in np.argsort(times_s, kind="stable").tolist():
        if shares[n] <= 0.5:
            continue
        if not kept or times_s[n] - times_s[kept[-1]] >= shortest_s[n]:
            kept.append(n)
        elif shares[n] > shares[kept[-1]]:
            kept[-1] = n
    return kept
