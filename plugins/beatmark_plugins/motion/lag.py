"""Which axis of acceleration a signal follows, and how much later."""

from functools import partial
from typing import Annotated

import numpy as np
from scipy import signal as scipy_signal

from beatmark.plugin import Channel, Curve, Floats, Message, Parameter, Plot, Table, plugin
from beatmark.plugin.dsp import read_resampled
from beatmark_plugins.common.batches import batches, grid_length
from beatmark_plugins.motion import bands
from beatmark_plugins.motion.acceleration import Axes
from beatmark_plugins.motion.bands import CLIPPED_S, RATE_HZ, SAMPLES_A_BATCH

_HALF_WINDOW = round(RATE_HZ)
_LEAST_PEAKS = 5
_CAPTION = "How closely and how late the signal follows each axis, the best axis first."
_HEADINGS = ("axis", "correlation", "lag_ms", "unaveraged_correlation", "jerks", "note")


@plugin(
    "motion-lag",
    title="Axis and lag of motion",
    summary="Shows which axis of acceleration a signal follows and how much later, to set up motion cancelling.",
    method="It correlates the signal with each axis of acceleration over a range of delays, after Volmer (2010).",
)
def motion_lag(
    signal: bands.DisturbedSignal,
    acceleration: Axes,
    *,
    longest_lag_ms: Annotated[float, Parameter("Longest lag", unit="ms", minimum=50, maximum=1000)] = 500.0,
) -> Table:
    """Average two seconds around each peak of acceleration, which removes the pulse, and correlate the averages.

    After Volmer (2010), whose subjects repeated one jerk. Departure: a free recording has jerks of all sizes and both
    signs, so each counts by its signed height cubed; `jerks` is their effective number. Averaging also removes whatever
    else an axis measures, so the axes are ranked by their correlation before averaging, at the same lag.
    """
    bands.require_motion_rate([signal, *acceleration])
    lags_ms = np.arange(round(longest_lag_ms * RATE_HZ / 1000) + 1) * 1000 / RATE_HZ
    ranked: list[tuple[float, list[str | float | None]]] = []
    curves = []
    for number, axis in enumerate(acceleration):
        progress = (number / len(acceleration), (number + 1) / len(acceleration))
        if (found := _correlations(signal, axis, len(lags_ms), progress)) is None:
            note: str = Message("too little movement beside a usable signal")
            ranked.append((-1.0, [axis.name, None, None, None, 0, note]))
            continue
        averaged, plain, jerks = found
        best = np.abs(averaged).argmax()
        note = Message("at the edge of the search") if best in (0, len(lags_ms) - 1) else ""
        numbers = [float(values[best]) for values in (averaged, lags_ms, plain)]
        ranked.append((abs(numbers[2]), [axis.name, *numbers, round(jerks), note]))
        curves.append(Curve(lags_ms, averaged, axis.name))
    rows = [row for _, row in sorted(ranked, key=lambda pair: -pair[0])]
    plot = Plot(Message("Mean jerk against mean artefact"), "Lag (ms)", "Correlation", curves)
    return Table(_HEADINGS, rows, name=f"{signal.name}_motion_lag", plots=[plot], caption=_CAPTION)


def _correlations(
    signal: Channel, axis: Channel, lags: int, progress: tuple[float, float]
) -> tuple[Floats, Floats, float] | None:
    """Return the correlations by lag with and without averaging, and the effective number of jerks."""
    band_hz, margin, count = bands.motion_band_hz(signal), 2 * _HALF_WINDOW, 0
    means, products, energies, weight_sums = np.zeros((2, 2 * _HALF_WINDOW)), np.zeros(lags), np.zeros(2), np.zeros(2)
    for start, stop in batches(grid_length(signal, axis, rate_hz=RATE_HZ), SAMPLES_A_BATCH, progress):
        read = partial(read_resampled, start=start - margin, stop=stop + margin, rate_hz=RATE_HZ, band_hz=band_hz)
        pair = np.array([read(axis), read(signal, held_s=CLIPPED_S)])
        known = np.where(np.isnan(pair).any(axis=0) | (np.abs(pair[0]) < 1e-12), 0, pair)
        peaks = scipy_signal.find_peaks(np.abs(known[0]), distance=_HALF_WINDOW)[0]
        peaks = peaks[(peaks >= margin) & (peaks < margin + stop - start)]
        windows = np.lib.stride_tricks.sliding_window_view(known, 2 * _HALF_WINDOW, axis=1)[:, peaks - _HALF_WINDOW]
        count += len(peaks)
        weights = known[0, peaks] ** 3
        means += weights @ windows
        weight_sums += np.abs(weights).sum(), weights @ weights
        own = known[:, margin:-margin]
        energies += (own**2).sum(axis=1)
        products += np.correlate(known[1, margin : lags - 1 - margin], own[0], "valid")
    means -= means.mean(axis=1, keepdims=True)
    if count < _LEAST_PEAKS or not (scale := np.linalg.norm(means, axis=1).prod()):
        return None
    averaged = np.correlate(np.pad(means[1], (0, lags - 1)), means[0], "valid") / scale
    return averaged, products / np.sqrt(energies.prod()), float(weight_sums[0] ** 2 / weight_sums[1])
