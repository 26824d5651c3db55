"""The breathing rate as the highest peak in one window's spectrum, with its z-score (Zamani 2018)."""

from dataclasses import dataclass, field

import numpy as np
from scipy import fft

from beatmark.plugin import Floats
from beatmark_plugins.breathing.curves import LONGEST_GAP_S, RATE_HZ, Points, draw, grid_s, without_outliers
from beatmark_plugins.breathing.windows import LEAST_COVERAGE, SHORTEST_S, Band

TRUSTED_Z = 3.0
_FEWEST_BEATS = 20
_FEWEST_BINS = 3
_PADDING = 8
_AR_ORDER = 16


class UndefinedRateError(Exception):
    """A window has no rate, for the reason given."""


@dataclass(frozen=True)
class Peak:
    """Rates are in breaths a minute. `doubt` says why the rate is not trusted, and is empty if it is."""

    doubt: str
    rate: float = np.nan
    refined_rate: float = np.nan
    z: float = np.nan
    rates: Floats = field(default_factory=lambda: np.empty(0))
    amplitudes: Floats = field(default_factory=lambda: np.empty(0))


def peak_in_window(
    points: Points, start_s: float, length_s: float, band: Band, *, drop_outliers: bool, autoregressive: bool = False
) -> Peak:
    """Return the peak of the points that lie in a window."""
    try:
        return spectral_peak(
            *window_curve(points, start_s, length_s, band, drop_outliers=drop_outliers), autoregressive=autoregressive
        )
    except UndefinedRateError as reason:
        return Peak(str(reason))


def window_curve(
    points: Points, start_s: float, length_s: float, band: Band, *, drop_outliers: bool
) -> tuple[Floats, Band]:
    """Return a window's curve, and the part of the band that lies below half the heart rate."""
    points = points.between(start_s, start_s + length_s)
    if length_s < SHORTEST_S:
        raise UndefinedRateError("under 30 s of signal")
    if len(points.times_s) < _FEWEST_BEATS:
        raise UndefinedRateError("fewer than 20 usable beats")
    if points.is_constant:
        raise UndefinedRateError("the beats do not vary")
    band = Band(band.lowest, min(band.highest, 30 / float(np.median(np.diff(points.times_s)))))
    points = without_outliers(points) if drop_outliers else points
    if np.ptp(points.times_s) < LEAST_COVERAGE * length_s:
        raise UndefinedRateError("under 80 % of the window is usable")
    if np.diff(points.times_s).max() > LONGEST_GAP_S:
        raise UndefinedRateError("a gap of more than 5 s")
    return draw(points, np.clip(start_s + grid_s(length_s), *points.times_s[[0, -1]])), band


def spectral_peak(curve: Floats, band: Band, *, autoregressive: bool = False) -> Peak:
    """Find the highest bin inside the band, ends excluded, and refine it with a Hann taper and zero padding.

    With `autoregressive`, the refined rate is the highest point of Burg's spectrum. z always comes from the plain bins.
    """
    curve = curve - curve.mean()
    rates, amplitudes = _in_band(2 * np.abs(fft.rfft(curve)) / len(curve), len(curve), band)
    if len(rates) < _FEWEST_BINS:
        raise UndefinedRateError("the band is too narrow for this window and heart rate")
    if not amplitudes.std():
        raise UndefinedRateError("the beats do not vary")
    top, size = int(amplitudes.argmax()), _PADDING * len(curve)
    z = float((amplitudes[top] - amplitudes.mean()) / amplitudes.std(ddof=1))
    if autoregressive:
        fine_rates, fine = _in_band(-np.abs(fft.rfft(_burg(curve, _AR_ORDER), size)), size, band)
    else:
        fine_rates, fine = _in_band(np.abs(fft.rfft(curve * np.hanning(len(curve)), size)), size, band)
        fine[np.abs(fine_rates - rates[top]) > 1.001 * (rates[1] - rates[0])] = 0
    refined = float(fine_rates[fine.argmax()])
    doubt = "" if z > TRUSTED_Z else "no peak stands out"
    if top in (0, len(rates) - 1) or not rates[0] <= refined <= rates[-1]:
        doubt = "the peak lies at the band's edge"
    return Peak(doubt, float(rates[top]), refined, z, rates, amplitudes)


def _in_band(spectrum: Floats, size: int, band: Band) -> tuple[Floats, Floats]:
    rates = 60 * RATE_HZ * np.arange(len(spectrum)) / size
    inside = (rates > band.lowest) & (rates < band.highest)
    return rates[inside], spectrum[inside]


def _burg(values: Floats, order: int) -> Floats:
    """Return the prediction-error filter by Burg's recursion."""
    forward, backward, taps = values[1:], values[:-1], np.ones(1)
    for _ in range(order):
        reflection = -2 * (forward @ backward) / (forward @ forward + backward @ backward + 1e-300)
        taps = np.append(taps, 0.0)
        taps = taps + reflection * taps[::-1]
        forward, backward = (forward + reflection * backward)[1:], (backward + reflection * forward)[:-1]
    return taps
