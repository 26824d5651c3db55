"""A channel reduced to the band and the rate at which its beats can be compared."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from beatmark.model.arrays import Floats, Ints
from beatmark.model.sensors import ECG_KINDS, SensorKind
from beatmark.model.signals import Channel

Progress = Callable[[float], None]
_SAMPLES_A_READ = 250_000
_SOUND_WAVE_S = 0.02  # a mean over this long leaves what is too slow to be a heart sound


def ignore_progress(share: float) -> None:
    """Stand in for a progress bar."""


class Profile(NamedTuple):
    """How a sensor shows a beat. A trigger within `reach_s` of its beat still belongs to it."""

    rate_hz: float
    low_hz: float
    high_hz: float
    half_width_s: float
    reach_s: float
    sound: bool = False  # only its loudness repeats from beat to beat


ECG = Profile(120.0, 2.0, 30.0, 0.12, 0.10)
_PULSE = Profile(60.0, 0.7, 10.0, 0.30, 0.12)
_RECOIL = Profile(100.0, 1.5, 20.0, 0.30, 0.08)
_SOUND = Profile(100.0, 0.7, 20.0, 0.35, 0.08, sound=True)
_BREATH = Profile(10.0, 0.08, 1.0, 1.5, 0.7)
_PROFILES = dict.fromkeys(ECG_KINDS, ECG) | {
    SensorKind.PPG: _PULSE,
    SensorKind.PRESSURE: _PULSE,
    SensorKind.PCG: _SOUND,
    SensorKind.RESPIRATION: _BREATH,
}


def profile_of(channel: Channel, *, breaths: bool = False) -> Profile:
    return _BREATH if breaths else _PROFILES.get(channel.kind, _RECOIL)


class Strip(NamedTuple):
    """Evenly spaced values, the first of which lies at `start_s`."""

    values: Floats
    start_s: float
    rate_hz: float

    def samples(self, span_s: float) -> int:
        return max(round(span_s * self.rate_hz), 1)

    def indices(self, times_s: Floats) -> Ints:
        return np.clip(np.rint((times_s - self.start_s) * self.rate_hz), 0, len(self.values) - 1).astype(np.int64)

    def times_s(self, indices: Ints | Floats) -> Floats:
        return self.start_s + indices / self.rate_hz

    def around(self, times_s: Floats, half_width: int) -> Floats:
        """Return a row of 2 × `half_width` + 1 values for each time."""
        padding = np.zeros(half_width)
        windows = sliding_window_view(np.concatenate([padding, self.values, padding]), 2 * half_width + 1)
        return windows[self.indices(times_s)]

    def filtered(self, low_hz: float, high_hz: float) -> "Strip":
        """Apply a Butterworth band-pass of order 2, forward and backward, by way of the spectrum."""
        count = len(self.values)
        size = _fast_size(count + 2 * self.samples(1 / low_hz))
        # Leading the end back to the start spares the circular transform a step.
        closed = np.append(self.values, np.linspace(self.values[-1], self.values[0], size - count)) - self.values[0]
        squares = np.fft.rfftfreq(size, 1 / self.rate_hz) ** 2
        fourths = squares * squares
        gain = fourths / (fourths + low_hz**4) / (1 + fourths / high_hz**4)
        return self._replace(values=np.fft.irfft(np.fft.rfft(closed) * gain, size)[:count])


def read_strip(channel: Channel, profile: Profile, start_s: float, stop_s: float) -> Strip:
    """Average a stretch down to about the profile's rate. Gaps are bridged, and beyond its ends the signal is flat."""
    factor = max(int(channel.rate_hz / profile.rate_hz), 1)
    rate_hz = channel.rate_hz / factor
    first = int(np.floor(start_s * rate_hz))
    values = np.full(max(int(np.ceil(stop_s * rate_hz)) - first, 2), np.nan)
    stop, step = min(first + len(values), len(channel) // factor), max(_SAMPLES_A_READ // factor, 1)
    for start in range(max(first, 0), stop, step):
        samples = channel.read(start * factor, min(start + step, stop) * factor)
        if profile.sound:
            samples = np.abs(samples - moving_mean(_bridged(samples), round(_SOUND_WAVE_S * channel.rate_hz / 2)))
        means = samples.reshape(-1, factor) @ np.full(factor, 1 / factor)
        values[start - first : start - first + len(means)] = means
    return Strip(_bridged(values), (first * factor + (factor - 1) / 2) / channel.rate_hz, rate_hz)


def moving_mean(values: Floats, half_width: int) -> Floats:
    width = 2 * half_width + 1
    sums = np.cumsum(np.concatenate([np.full(half_width + 1, values[0]), values, np.full(half_width, values[-1])]))
    means: Floats = (sums[width:] - sums[:-width]) / width
    return means


def moving_quantile(values: Floats, half_width: int, share: float = 0.5) -> Floats:
    """Return the value below which a share of each window lies. The ends are mirrored."""
    if not len(values):
        return values
    period = max(2 * len(values) - 2, 1)
    places = np.arange(-half_width, len(values) + half_width) % period
    windows = sliding_window_view(values[np.minimum(places, period - places)], 2 * half_width + 1)
    return np.sort(windows, axis=1)[:, round(2 * half_width * share)]


def peaks_of(values: Floats, distance: int) -> Ints:
    """Return the positive maxima that nothing within `distance` samples exceeds."""
    peaks = 1 + np.flatnonzero((values[1:-1] > values[:-2]) & (values[1:-1] >= values[2:]) & (values[1:-1] > 0))
    padding = np.zeros(distance)
    windows = sliding_window_view(np.concatenate([padding, values, padding]), 2 * distance + 1)
    highest: Ints = peaks[windows[peaks].argmax(axis=1) == distance]
    return highest


def _bridged(values: Floats) -> Floats:
    missing = np.isnan(values)
    if not missing.any():
        return values
    if missing.all():
        return np.zeros_like(values)
    return np.interp(np.arange(len(values)), np.flatnonzero(~missing), values[~missing])


def _fast_size(count: int) -> int:
    return min(odd << (-(-count // odd) - 1).bit_length() for odd in (1, 3, 5, 9, 15))
