"""A channel as a source: how well its signal matches a beat at a given time."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from beatmark.dsp.bands import ECG, QRS_BAND_HZ, SensorProfile
from beatmark.dsp.peaks import dominant_peaks
from beatmark.dsp.running import running_mean, running_median
from beatmark.dsp.templates import cluster_templates, match_templates, unit_rows
from beatmark.dsp.waveform import Waveform, read_waveform
from beatmark.model.arrays import Floats
from beatmark.model.signals import Channel

_QRS_HALF_WIDTH_S = 0.04
_LONGEST_DELAY_S = 0.2
_FEWEST_BEATS = 3
_LEAST_AMPLITUDE = 0.03  # of the usual amplitude
_PULSE_DELAY_S = 0.25
_SAMPLES_FOR_STEP = 4096
_LEAST_STEPS = 2.0  # of the converter, as for the detector `pulse`; a dead input's last bit repeats as a beat does


def resolution_near(channel: Channel, time_s: float) -> float:
    """Return the smallest step between the values that the samples take there, or 0 if they take only one."""
    first = max(min(round(time_s * channel.rate_hz), len(channel) - _SAMPLES_FOR_STEP), 0)
    values = channel.read(first, first + _SAMPLES_FOR_STEP)
    steps = np.diff(np.unique(values[np.isfinite(values)]))
    return float(steps.min()) if len(steps) else 0.0


@dataclass(frozen=True, eq=False)
class BeatModel:
    """How a channel usually shows the track's beats, over some minutes."""

    templates: Floats
    delay_s: float  # from the trigger to the peak of the channel's feature signal
    amplitude: float
    correlation: float


class SignalMatch(NamedTuple):
    """One value for each time asked about. `size` and `noise` are shares of the neighbouring beats' amplitude."""

    log_odds: Floats  # of a beat, roughly: a feature for the fitted models, which also picks the words for a reason
    size: Floats
    correlation: Floats
    correlation_deficit: Floats  # by how much the correlation falls short of the usual one
    noise: Floats
    offset_s: Floats  # from the time to where a trigger usually sits on such a beat

    @classmethod
    def neutral(cls, count: int) -> "SignalMatch":
        zeros = np.zeros(count)
        return cls(zeros, np.ones(count), zeros, zeros, zeros, zeros)


class SignalSource:
    """A segment of one channel. Its feature signal peaks at beats: the QRS energy, or a matched filter's output."""

    @staticmethod
    def read(channel: Channel, profile: SensorProfile, start_s: float, stop_s: float, slowdown: float) -> Waveform:
        """Read a segment in slowed time, in which a small animal's beat looks like a human one."""
        raw = read_waveform(channel, profile._replace(rate_hz=profile.rate_hz * slowdown), start_s, stop_s)
        return Waveform(raw.values, raw.start_s * slowdown, raw.rate_hz / slowdown)

    def __init__(
        self,
        raw: Waveform,
        profile: SensorProfile,
        triggers_s: Floats,
        model: BeatModel | None,
        *,
        is_pulse: bool,
        slowdown: float,
        resolution: Callable[[], float],
    ) -> None:
        """Fit the model to the triggers, unless it is given. `is_pulse` marks a pulse beside an ECG's triggers.

        Only fitting asks for the converter's `resolution`, which takes another read.
        """
        self._is_pulse, self._slowdown = is_pulse, slowdown
        self._profile, self._triggers_s = profile, triggers_s * slowdown
        self._wave = raw.filtered(*profile.band_hz)
        self._half_width, self._reach = raw.samples(profile.half_width_s), raw.samples(profile.reach_s)
        if profile is ECG:
            energy = running_mean(raw.filtered(*QRS_BAND_HZ).values ** 2, raw.samples(_QRS_HALF_WIDTH_S))
            self._feature = raw._replace(values=np.sqrt(np.maximum(energy, 0)))
        self.model = model or self._fit_model(resolution())
        if model and profile is not ECG:
            self._feature = self._matched_filter(model.templates[0])

    def candidates_s(self) -> Floats:
        """Return where a trigger would sit on each peak that might be a beat."""
        assert self.model
        peaks = dominant_peaks(self._feature.values, round(1.5 * self._reach))
        peaks_s = self._feature.times_s(peaks) - self.model.delay_s
        return peaks_s[self._feature.values[peaks] > _LEAST_AMPLITUDE * self._local_amplitude(peaks_s)] / self._slowdown

    def match_at(self, times_s: Floats) -> SignalMatch:
        assert self.model
        times_s = times_s * self._slowdown
        usual = self._local_amplitude(times_s)
        size, noise = self._amplitude_at(times_s) / usual, self._noise_at(times_s) / usual
        match = match_templates(self._rows(times_s + self.model.delay_s), self.model.templates)
        read_at_s = self._wave.times_s(self._wave.indices(times_s + self.model.delay_s))
        offset_s = read_at_s + match.shift / self._wave.rate_hz - self.model.delay_s - times_s
        # An unknown shape, or one that is known only from triggers on its flank, belongs on its strongest point.
        reach = round(1.3 * self._reach)
        peak = self._feature.around(times_s + self.model.delay_s, reach).argmax(axis=1) - reach
        on_template = (match.correlation > 0.8) & (np.abs(peak - match.shift) < 0.8 * self._reach)
        offset_s = np.where(on_template, offset_s, peak / self._wave.rate_hz)
        by_size = np.clip(3.0 * np.log(np.minimum(size, 1.0) / 0.4 + 1e-3), -5, 3)
        by_shape = np.clip(2.0 * np.log(0.2 / (1.02 - match.correlation)), -1.5, 3) * np.minimum(size / 0.4, 1)
        weight = 1 / (1 + (noise / 0.35) ** 2)
        log_odds = weight * (by_size + by_shape)
        if self._is_pulse:
            log_odds = np.clip(log_odds, -1, 3)  # a premature beat may cause no pulse
        deficit = self.model.correlation - match.correlation
        return SignalMatch(log_odds, size, match.correlation, deficit, noise, offset_s / self._slowdown)

    def _fit_model(self, resolution: float) -> BeatModel | None:
        if len(self._triggers_s) < _FEWEST_BEATS:
            return None
        delay_s = _PULSE_DELAY_S if self._is_pulse else 0.0
        if self._profile is ECG:
            longest = self._wave.samples(_LONGEST_DELAY_S)
            around = np.median(self._feature.around(self._triggers_s, longest), axis=0)
            delay_s = (int(around.argmax()) - longest) / self._wave.rate_hz
        rows, width = self._rows(self._triggers_s + delay_s), 2 * self._half_width + 1
        if np.median(np.ptp(rows, axis=1)) < _LEAST_STEPS * resolution:
            return None
        fewest = max(_FEWEST_BEATS, len(rows) // 150)
        templates = cluster_templates(rows, width=width, threshold=0.9, fewest=fewest, most=6)
        if self._profile is not ECG or not len(templates):
            templates = np.vstack([np.median(rows[:, self._reach : -self._reach], axis=0), templates])
        if self._profile is not ECG:
            self._feature = self._matched_filter(templates[0])
        amplitude = float(np.median(self._feature.around(self._triggers_s + delay_s, self._reach).max(axis=1)))
        if amplitude <= 1e-9 * np.abs(self._wave.values).max():
            return None
        return BeatModel(templates, delay_s, amplitude, float(np.median(match_templates(rows, templates).correlation)))

    def _matched_filter(self, template: Floats) -> Waveform:
        products = np.correlate(np.pad(self._wave.values, self._half_width), unit_rows(template), "valid")
        return self._wave._replace(values=products)

    def _rows(self, times_s: Floats) -> Floats:
        return self._wave.around(times_s, self._half_width + self._reach)

    def _amplitude_at(self, times_s: Floats) -> Floats:
        assert self.model
        highest: Floats = self._feature.around(times_s + self.model.delay_s, self._reach * 2 // 3).max(axis=1)
        return np.maximum(highest, 0)

    def _local_amplitude(self, times_s: Floats) -> Floats:
        assert self.model
        if not len(self._triggers_s):
            return np.full(len(times_s), self.model.amplitude)
        nearby = np.interp(times_s, self._triggers_s, running_median(self._amplitude_at(self._triggers_s), width=11))
        return np.clip(nearby, 0.3 * self.model.amplitude, 2 * self.model.amplitude)

    def _noise_at(self, times_s: Floats) -> Floats:
        assert self.model
        if self._profile is ECG:
            rows = self._feature.around(times_s, self._wave.samples(0.6))[:, ::3]
            return np.sort(rows, axis=1)[:, rows.shape[1] * 2 // 5]
        if not len(self._triggers_s):
            return np.zeros(len(times_s))
        # Other sensors' beats fill the whole cycle, so their noise is what the templates leave unexplained.
        match = match_templates(self._rows(self._triggers_s + self.model.delay_s), self.model.templates)
        unexplained = running_median(np.sqrt(1 - match.correlation**2), width=3)
        return 0.6 * np.interp(times_s, self._triggers_s, unexplained) * self._local_amplitude(times_s)
