"""Subtracting from a signal whatever its acceleration predicts."""

from collections.abc import Sequence
from functools import partial
from typing import Annotated, Literal

import numpy as np
from scipy import ndimage

from beatmark.plugin import Bools, Channel, Floats, Parameter, PluginError, Spans, empty_samples, plugin, report_note
from beatmark.plugin.dsp import read_resampled
from beatmark_plugins.common.batches import batches, grid_length
from beatmark_plugins.motion import bands
from beatmark_plugins.motion.acceleration import ACTIVE_G2, WINDOW_S, Axes, accelerometer, activity_g2
from beatmark_plugins.motion.adaptive import Lms, Rls
from beatmark_plugins.motion.bands import BASELINE_FREE_HZ, CLIPPED_S, RATE_HZ, SAMPLES_A_BATCH

_FADE = 101  # samples: half a second
_FLAT = 1e-6  # of a reference's RMS


@plugin(
    "motion-cancel",
    title="Cancel motion",
    summary="Makes a cleaned copy of a PPG or ECG by subtracting what the acceleration predicts.",
    margin_s=30,
    method="It subtracts what an adaptive filter ('{method}') predicts from the acceleration, after Volmer (2010).",
)
def motion_cancel(
    signal: bands.DisturbedSignal,
    acceleration: Axes,
    *,
    method: Annotated[Literal["rls", "lms"], Parameter("Method", help="RLS learns faster and cancels more.")] = "rls",
    axis: Annotated[
        Literal["all", "x", "y", "z"], Parameter("Axis", help="x, y and z are the first, second and third input.")
    ] = "all",
    length_ms: Annotated[
        float | None,
        Parameter("Filter length", unit="ms", minimum=5, maximum=500, help="By default 200 for a PPG, else 250."),
    ] = None,
    delay_ms: Annotated[
        float,
        Parameter("Delay", unit="ms", minimum=-2000, maximum=2000, help="The shortest lag that the filter covers."),
    ] = 0.0,
    memory_s: Annotated[float, Parameter("Memory of RLS", unit="s", minimum=5, maximum=3600)] = 25.0,
    step: Annotated[float, Parameter("Step of LMS", minimum=0.0001, maximum=1)] = 0.01,
    only_when_active: Annotated[
        bool, Parameter("Only during activity", help="Leave the signal as it is at rest. Needs three axes.")
    ] = False,
) -> list[Channel]:
    """Return the cleaned signal and the artefact that was taken from it: the adaptive canceller of Volmer (2010).

    The filter runs at 200 Hz, on references scaled to unit RMS. It rests during gaps, clipping and a flat reference.

    Departures:
    - The artefact is subtracted from the signal as recorded, which so keeps its rate, baseline and bandwidth.
    - For that reason the band starts at 0.25 Hz instead of 0.5 Hz: what lies below it stays in the result.
    - LMS is normalised, and RLS keeps its ridge and looks ahead (see `Rls`).
    """
    bands.require_motion_rate([signal, *acceleration])
    axes = _chosen_axes(acceleration, axis)
    active = _active_spans(acceleration) if only_when_active else None
    taps = round((length_ms or (200 if bands.is_pulse(signal) else 250)) * RATE_HZ / 1000)
    size = taps * len(axes)
    adaptive = Rls(size, memory_samples=memory_s * RATE_HZ) if method == "rls" else Lms(size, step=step)
    estimate = _estimate(signal, axes, adaptive, active, taps=taps, delay_s=delay_ms / 1000)
    artefact = Channel.from_values(estimate, rate_hz=RATE_HZ, name=f"{signal.name}_motion", unit=signal.unit)

    cleaned = empty_samples(len(signal))
    for start, stop in batches(len(signal), SAMPLES_A_BATCH, (0.9, 1.0)):
        taken = read_resampled(artefact, start, stop, rate_hz=signal.rate_hz)
        cleaned[start:stop] = signal.read(start, stop) - np.nan_to_num(taken)
    if not bands.is_pulse(signal):
        report_note("Cancelling brings no dependable gain for an ECG. Compare the beats found before and after.")
    return [bands.copy_of(signal, cleaned, "cleaned"), artefact]


def _chosen_axes(acceleration: list[Channel], axis: str) -> list[Channel]:
    if not 1 <= len(acceleration) <= 3:
        raise PluginError("Cancelling takes one to three axes of acceleration, not {0}.", len(acceleration))
    if axis == "all":
        return acceleration
    if (number := "xyz".index(axis)) >= len(acceleration):
        text = "Axis {0} is input {1} of the acceleration, which has {2}."
        raise PluginError(text, axis, number + 1, len(acceleration))
    return [acceleration[number]]


def _active_spans(acceleration: list[Channel]) -> Spans:
    sensor = accelerometer(acceleration)
    levels_g2 = np.concatenate([np.empty(0), *(activity_g2(windows) for _, windows in sensor.windows((0.0, 0.0)))])
    starts_s, active = sensor.starts_s, levels_g2 > ACTIVE_G2
    if not active.any():
        report_note("The subject is never active, so nothing was cancelled.")
    ends_s = np.maximum(starts_s + WINDOW_S, sensor.edges_s[1:])  # the last window stands for the remainder too
    return Spans(starts_s[active], ends_s[active]).union()


def _band_rms(axis: Channel, band_hz: tuple[float, float], progress: tuple[float, float]) -> float:
    """Return the RMS value in the band, or infinity for an axis that never moves, which so counts for nothing."""
    energy, count, largest = 0.0, 0, 0.0
    rate_hz = min(axis.rate_hz, RATE_HZ)
    for start, stop in batches(grid_length(axis, rate_hz=rate_hz), SAMPLES_A_BATCH, progress):
        values = read_resampled(axis, start, stop, rate_hz=rate_hz, band_hz=band_hz)
        energy, count = energy + np.nansum(values**2), count + int(np.sum(~np.isnan(values)))
        largest = np.fmax.reduce(np.abs(read_resampled(axis, start, start + 100, rate_hz=rate_hz)), initial=largest)
    rms = float(np.sqrt(energy / max(count, 1)))
    return rms if rms > 1e-9 * largest else np.inf  # resampling a constant leaves rounding errors


def _estimate(
    signal: Channel, axes: Sequence[Channel], adaptive: Lms | Rls, active: Spans | None, *, taps: int, delay_s: float
) -> Floats:
    band_hz = bands.motion_band_hz(signal)
    axes_rms = np.array([[_band_rms(axis, band_hz, (0.03 * n, 0.03 * (n + 1)))] for n, axis in enumerate(axes)])
    if np.isinf(axes_rms).all():
        report_note("The acceleration never changes, so nothing was cancelled.")
    estimate = empty_samples(grid_length(signal, rate_hz=RATE_HZ))
    ahead, read_axis = adaptive.lookahead, partial(read_resampled, rate_hz=RATE_HZ, band_hz=band_hz, shift_s=-delay_s)
    for start, stop in batches(len(estimate) + ahead, SAMPLES_A_BATCH, (0.1, 0.9)):
        first, last = start - ahead - _FADE, stop + _FADE
        target = read_resampled(signal, first, last, rate_hz=RATE_HZ, band_hz=BASELINE_FREE_HZ, held_s=CLIPPED_S)
        references = np.array([read_axis(axis, first - taps + 1, last) for axis in axes]) / axes_rms
        usable = ~np.isnan(target) & ~_within_taps(np.isnan(references[np.isfinite(axes_rms[:, 0])]), taps)
        if active is not None:
            usable &= active.covers(np.arange(first, last) / RATE_HZ)
        references = np.nan_to_num(references)
        learning = usable & _within_taps(np.abs(references) > _FLAT, taps)

        learnt = slice(ahead + _FADE, -_FADE)
        predicted = adaptive.predict(target[learnt], references[:, _FADE:-_FADE].copy(), learning[learnt])
        # The recording's own ends need no fade, so they take the state of the nearest sample with a full history.
        inner = np.clip(np.arange(first, last), taps, len(estimate) - 1) - first
        predicted *= _faded(usable.take(inner, mode="clip"))[_FADE : _FADE + len(predicted)]
        estimate[max(start - ahead, 0) : max(stop - ahead, 0)] = predicted[max(ahead - start, 0) :]
    return estimate


def _within_taps(mask: Bools, taps: int) -> Bools:
    """Tell for each prediction whether the mask holds for any sample that it draws on."""
    return np.convolve(mask.any(axis=0), np.ones(taps), "valid") > 0


def _faded(usable: Bools) -> Floats:
    """Rise from 0 to 1 and fall again inside each usable segment."""
    return np.convolve(ndimage.minimum_filter1d(usable, _FADE), np.ones(_FADE), "same") / _FADE
