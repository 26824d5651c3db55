"""How closely the signal around each trigger repeats at other triggers nearby: a signal quality for any sensor."""

from typing import NamedTuple

import numpy as np

from beatmark.plugin import Channel, Floats, SensorKind
from beatmark_plugins.dsp.filters import band_pass, bridge_gaps
from beatmark_plugins.dsp.pieces import pieces

_NEIGHBOURS = 20  # on each side
_LEAST_GRID_HZ = 200.0
_MARGIN_S = 30.0
_POINTS_A_PERIOD = 3  # of a band's upper edge


class _View(NamedTuple):
    low_hz: float
    high_hz: float
    before_s: float
    after_s: float


_ECG = _View(3.0, 30.0, 0.15, 0.2)
_PULSE = _View(1.5, 10.0, 0.35, 0.3)
_RECOIL = _View(1.5, 15.0, 0.25, 0.35)
_VIEWS = {
    SensorKind.ECG: _ECG,
    SensorKind.CAPACITIVE_ECG: _ECG,
    SensorKind.PPG: _PULSE,
    SensorKind.PRESSURE: _PULSE,
    SensorKind.PCG: _View(1.0, 12.0, 0.2, 0.45),  # of the loudness
}
_SOUND_HZ = (20.0, 200.0)


def likeness_of_beats(channel: Channel, times_s: Floats, *, progress: tuple[float, float] = (0.0, 1.0)) -> Floats:
    """Return for each ascending trigger how well its second closest neighbour matches it, from 0 to 1.

    The measure is Lin's concordance (Biometrics 45(1), 1989): a correlation that also demands the same size. Unlike
    the match with one mean beat, it is high for each of several shapes, as in bigeminy. It is NaN outside the channel.
    """
    view = _VIEWS.get(channel.kind, _RECOIL)
    lags_s = np.arange(-view.before_s, view.after_s, 1 / (_POINTS_A_PERIOD * view.high_hz))
    likeness = np.full(len(times_s), np.nan)
    for piece in pieces(channel, margin_s=_MARGIN_S, progress=progress):
        start, stop, own_start, own_stop = np.searchsorted(times_s, np.array(piece) / channel.rate_hz)
        if own_start < own_stop:
            values, step = _scaled(channel.read(piece.start, piece.stop))
            wave, wave_s = _wave(channel, values, view)
            windows = np.interp(times_s[start:stop, np.newaxis] + lags_s, wave_s + piece.start / channel.rate_hz, wave)
            likeness[own_start:own_stop] = _second_best_match(windows, step)[own_start - start : own_stop - start]
    return likeness


def _scaled(values: Floats) -> tuple[Floats, float]:
    """Return the values without gaps in a range of 1, and the converter's step on that scale."""
    steps = np.abs(np.diff(values))
    values = bridge_gaps(values)
    extent = float(np.ptp(values)) or 1.0
    return (values - values[0]) / extent, float(steps[steps > 0].min(initial=extent)) / extent


def _wave(channel: Channel, values: Floats, view: _View) -> tuple[Floats, Floats]:
    """Return the band in which the sensor's beats show, and its times."""
    if channel.kind is SensorKind.PCG:
        values = np.abs(band_pass(values, rate_hz=channel.rate_hz, low_hz=_SOUND_HZ[0], high_hz=_SOUND_HZ[1]))
    group = int(np.clip(channel.rate_hz / _LEAST_GRID_HZ, 1, len(values)))
    means = values[: len(values) // group * group].reshape(-1, group).mean(axis=1)
    wave = band_pass(means, rate_hz=channel.rate_hz / group, low_hz=view.low_hz, high_hz=view.high_hz)
    return wave, (np.arange(len(wave)) * group + (group - 1) / 2) / channel.rate_hz


def _second_best_match(windows: Floats, step: float) -> Floats:
    windows = windows - windows.mean(axis=1, keepdims=True)
    rounding = windows.shape[1] * step**2 / 12 + 1e-18  # the flickers of an open input are all alike, too
    energy = np.einsum("bt,bt->b", windows, windows) + rounding
    matches = np.zeros((len(windows), 2 * _NEIGHBOURS))
    for apart in range(1, min(_NEIGHBOURS + 1, len(windows))):
        match = 2 * np.einsum("bt,bt->b", windows[apart:], windows[:-apart]) / (energy[apart:] + energy[:-apart])
        matches[apart:, 2 * apart - 2] = matches[:-apart, 2 * apart - 1] = match
    return np.clip(np.partition(matches, -2, axis=1)[:, -2], 0, 1)
