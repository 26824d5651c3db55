"""Vollmer's (2014) beat detector for ECG, blood pressure and plethysmogram.

A moving range turns each beat into a flat-topped block, whose rising edge is the trigger.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Annotated, Literal, NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import ndimage

from beatmark.plugin import (
    ECG_KINDS,
    PULSE_KINDS,
    Beats,
    Bools,
    Channel,
    Floats,
    Input,
    Ints,
    Parameter,
    Purpose,
    SensorKind,
    Spans,
    plugin,
    report_note,
)
from beatmark.plugin.dsp import bridge_gaps, chunks, true_runs
from beatmark_plugins.common.usable import require_beat_rate
from beatmark_plugins.detection.seams import join_at_seams

SAME_BEAT_S = 0.05
_PULSE_LIKE = (*PULSE_KINDS, SensorKind.RADAR)
_TRIMMED_SHARE = 0.25
_THRESHOLD, _RELEASE = 0.5, 0.8
_PLATEAU_S, _PLATEAU_TOLERANCE = 0.04, 1e-9
_LEAST_CONTRAST_SD = 0.4
_FIRST_INTERVAL_S = 0.5
_SHORTEST_S = 3.0
_CHUNK_S, _OVERLAP_S = 300.0, 10.0
_REFINE_BEFORE_S, _REFINE_AFTER_S = 0.05, 0.1
_VALUES_SORTED_AT_ONCE = 1_000_000


@dataclass(frozen=True)
class Preset:
    """What differs between signals and species. Without `range_s` the range follows the heart rate."""

    is_pulse: bool = False
    baseline_s: float = 0.2
    slowest_bpm: float = 50.0
    fastest_bpm: float = 220.0
    range_s: float | None = None
    working_rate_hz: float = 80.0

    def suited_to(self, kind: SensorKind) -> "Preset":
        return replace(self, is_pulse=True, baseline_s=5 * self.baseline_s) if kind in _PULSE_LIKE else self


HUMAN = Preset()
RAT = Preset(baseline_s=0.04, slowest_bpm=250.0, fastest_bpm=500.0, range_s=1 / 15, working_rate_hz=500.0)


class VollmerBeats(NamedTuple):
    beats_s: Floats
    invalid: Spans


@plugin(
    "vollmer",
    title="Vollmer",
    summary="Finds beats in an ECG, blood pressure or PPG by its moving range, as published.",
    purpose=Purpose.DETECT,
    margin_s=15,
    method="It finds beats by the signal's moving range, after Vollmer (2014).",
)
def vollmer(
    signal: Annotated[Channel, Input("Signal", kinds=[*ECG_KINDS, SensorKind.PRESSURE, SensorKind.PPG])],
    *,
    species: Annotated[Literal["human", "rat"], Parameter("Species")] = "human",
    backward: Annotated[
        bool, Parameter("Run backward", help="Reverse time, for a second track to fuse with the forward one.")
    ] = False,
) -> Beats:
    """Detect with the pulse settings on blood pressure, PPG and radar, and with the ECG settings on anything else.

    Where the talk (Vollmer 2016) and the author's software differ, the trimming is symmetric and the range adapts to
    the heart rate, as in the talk; the pulse windows and the plateau of at least 40 ms are the software's.

    Departures:
    - A second run uses the first one's median interval, held within the heart-rate limits.
    - An ECG trigger moves to the full-rate sample furthest from the local median, as the 12 ms grid is too coarse
      for HRV. A pulse trigger stays on the rising edge.
    - Gaps count as invalid. Marked artefacts do not, so that every detector is evaluated on the same signal.
    - A rat's signal is decimated to between 500 and 1000 Hz, and its pulse baseline is five times the ECG's.
    - The talk names a backward run without a rule; here it is the same detector on the reversed signal.
    """
    require_beat_rate(signal)
    beats_s, invalid = detect(signal, RAT if species == "rat" else HUMAN, backward=backward)
    if signal.duration_s < _SHORTEST_S:
        report_note("No beats were found. It takes {0:g} s of signal.", _SHORTEST_S)
    elif invalid_s := float(np.sum(invalid.ends_s - invalid.starts_s)):
        report_note("{0:.1f} s of {1:.0f} s were missing or too flat, and have no beats.", invalid_s, signal.duration_s)
    return Beats(beats_s, name=f"{signal.name}_vollmer{'_backward' if backward else ''}")


def detect(
    channel: Channel, preset: Preset = HUMAN, *, backward: bool = False, progress: tuple[float, float] = (0.0, 1.0)
) -> VollmerBeats:
    """Return a channel's beats, and the segments in which it cannot show any."""
    rate_hz, preset = channel.rate_hz, preset.suited_to(channel.kind)
    found, invalid_runs = [], [np.empty((2, 0), dtype=np.int64)]
    for chunk in chunks(channel, margin_s=_OVERLAP_S, length_s=_CHUNK_S, progress=progress):
        values = channel.read(chunk.start, chunk.stop)
        beats, invalid = _detect_in_chunk(values[::-1] if backward else values, rate_hz, preset)
        if backward:
            beats, invalid = len(values) - 1 - beats[::-1], invalid[::-1]
        found.append((chunk.own_start / rate_hz, chunk.own_stop / rate_hz, (chunk.start + beats) / rate_hz))
        invalid_runs.append(chunk.own_start + np.array(true_runs(invalid[chunk.own])))
    starts_s, ends_s = np.concatenate(invalid_runs, axis=1) / rate_hz
    beats_s = join_at_seams(found)
    return VollmerBeats(beats_s[is_last_of_its_beat(beats_s)], Spans(starts_s, ends_s).union())


def is_last_of_its_beat(triggers_s: Floats) -> Bools:
    """Of two ascending triggers under 50 ms apart, only the later counts."""
    return np.diff(triggers_s, append=np.inf) >= SAME_BEAT_S


def round_half_up(value: float) -> int:
    return math.floor(value + 0.5)


def moving_trimmed_mean(values: Floats, *, width: int) -> Floats:
    """Average each centred window of odd width without its lowest and highest eighth."""
    cut = min(math.ceil(width * _TRIMMED_SHARE / 2), width // 2)
    windows = sliding_window_view(np.pad(values, width // 2, mode="edge"), width)
    batches = np.array_split(windows, 1 + windows.size // _VALUES_SORTED_AT_ONCE)
    return np.concatenate([np.sort(batch, axis=1)[:, cut : width - cut].mean(axis=1) for batch in batches])


def standardise(values: Floats, *, rate_hz: float, preset: Preset) -> Floats:
    """Remove the baseline and scale to an SD of 1; zeros if nothing is left."""
    width = math.ceil(preset.baseline_s * rate_hz) | 1
    values = (values - values[0]) / (np.ptp(values) or 1.0)
    residual = values - moving_trimmed_mean(values, width=width)
    standard: Floats = (residual - residual.mean()) / (residual.std(ddof=1) or 1.0)
    return standard


def rising_edges(standard: Floats, *, rate_hz: float, interval_s: float, preset: Preset) -> tuple[Ints, Bools]:
    """Return the valid triggers for one typical interval, and the mask of invalid samples."""
    range_s = preset.range_s or 0.85 * (0.228 + 0.154 * interval_s)  # from R to T
    highest = _trailing(ndimage.maximum_filter1d, standard, math.ceil(range_s * rate_hz))
    minimum_s = 1.5 * range_s if preset.is_pulse else range_s
    blocks = highest - _trailing(ndimage.minimum_filter1d, standard, math.ceil(minimum_s * rate_hz))

    slow, fast = (max(round_half_up(60 * rate_hz / bpm), 1) for bpm in (preset.slowest_bpm, preset.fastest_bpm))
    two_fast = max(round_half_up(120 * rate_hz / preset.fastest_bpm), 1)
    upper = _leading(ndimage.uniform_filter1d, _trailing(ndimage.maximum_filter1d, blocks, slow), slow)
    lower = _leading(ndimage.uniform_filter1d, _trailing(ndimage.minimum_filter1d, blocks, two_fast), fast)
    contrast = upper - lower

    plateau = max(round_half_up(_PLATEAU_S * rate_hz), 2)
    ripple = _leading(ndimage.maximum_filter1d, blocks, plateau) - _leading(ndimage.minimum_filter1d, blocks, plateau)
    above = blocks > lower + _THRESHOLD * contrast
    starts, _ = true_runs(above)
    starts = starts[np.logical_or.reduceat(above & (ripple <= _PLATEAU_TOLERANCE), starts)]
    releases_before = np.cumsum(blocks <= lower + _RELEASE * _THRESHOLD * contrast)[starts]
    starts = starts[np.diff(releases_before, prepend=-1) > 0]

    before, after = round_half_up(fast / 2), round_half_up(slow / 2)
    width = before + after + 1
    invalid = ndimage.maximum_filter1d(contrast <= _LEAST_CONTRAST_SD, width, origin=after - width // 2)
    return starts[~invalid[starts]], invalid


def _detect_in_chunk(values: Floats, rate_hz: float, preset: Preset) -> tuple[Floats, Bools]:
    """Return the beats, in samples that need not be whole, and the mask of invalid samples."""
    if len(values) < max(_SHORTEST_S * rate_hz, 2):
        return np.empty(0), np.ones(len(values), dtype=bool)
    missing, values = np.isnan(values), bridge_gaps(values)
    step = max(math.floor(rate_hz / preset.working_rate_hz), 1)
    coarse_hz, whole = rate_hz / step, len(values) // step * step
    standard = standardise(values[:whole].reshape(-1, step).mean(axis=1), rate_hz=coarse_hz, preset=preset)
    edges, invalid = rising_edges(standard, rate_hz=coarse_hz, interval_s=_FIRST_INTERVAL_S, preset=preset)
    if len(edges) > 1:
        typical_s = np.clip(np.median(np.diff(edges)) / coarse_hz, 60 / preset.fastest_bpm, 60 / preset.slowest_bpm)
        edges, invalid = rising_edges(standard, rate_hz=coarse_hz, interval_s=float(typical_s), preset=preset)
    beats: Floats = edges.astype(np.float64) * step + (step - 1) / 2
    if not preset.is_pulse:
        beats = _refine(values, beats.astype(np.int64), rate_hz).astype(np.float64)
    invalid = np.pad(np.repeat(invalid, step), (0, len(values) - whole), mode="edge")
    return beats[~missing[beats.astype(np.int64)]], invalid | missing


def _refine(values: Floats, triggers: Ints, rate_hz: float) -> Ints:
    offsets = np.arange(-round(_REFINE_BEFORE_S * rate_hz), round(_REFINE_AFTER_S * rate_hz) + 1)
    around = np.clip(triggers[:, np.newaxis] + offsets, 0, len(values) - 1)
    distances = np.abs(values[around] - np.median(values[around], axis=1, keepdims=True))
    return np.unique(around[np.arange(len(triggers)), distances.argmax(axis=1)])


def _trailing(moving: Callable[..., Floats], values: Floats, width: int) -> Floats:
    return moving(values, width, mode="nearest", origin=(width - 1) // 2)


def _leading(moving: Callable[..., Floats], values: Floats, width: int) -> Floats:
    return moving(values, width, mode="nearest", origin=-(width // 2))
