"""A mechanical sensor as a source, read through a matched filter that is learned from the beats of the recent past."""

import contextvars
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import linalg, ndimage, signal

from beatmark.plugin import Beats, Channel, Floats, Ints, SensorKind
from beatmark_plugins.detection.mechanical.bcg import bcg
from beatmark_plugins.detection.mechanical.pcg import pcg
from beatmark_plugins.detection.mechanical.pulse import pulse
from beatmark_plugins.detection.mechanical.radar import radar
from beatmark_plugins.fusion.live.stream import TICK_HZ, CausalFilter, FrontEnd, RingBuffer, ticks


class MechanicalPreset(NamedTuple):
    """`lag_s` is the typical time from the R peak to the wave that `detector` marks."""

    band_hz: tuple[float, float]
    detector: Callable[[Channel], Beats]
    lag_s: float


# Without an ECG, the first of these that shows beats trains the others.
PRESETS = {
    SensorKind.PRESSURE: MechanicalPreset((1.5, 15.0), pulse, 0.16),
    SensorKind.PPG: MechanicalPreset((1.5, 15.0), pulse, 0.16),
    SensorKind.BCG: MechanicalPreset((2.0, 20.0), bcg, 0.18),
    SensorKind.PCG: MechanicalPreset((40.0, 150.0), pcg, 0.08),
    SensorKind.RADAR: MechanicalPreset((1.5, 12.0), radar, 0.12),
}
TRAINING_WINDOW = ticks(30.0)
FEWEST_BEATS = 5
_LEAD_IN = ticks(0.2)
_WHOLE_BEAT = ticks(0.5)
_ENVELOPE_HZ = 25.0
_RIDGE = 1.0  # with less, the filter cancels beats that differ a little from the template
_DISTURBED = 2.0  # times the power around a usual beat
_SPREADS = (0.1, 0.5)  # of the filter's output, a beat being 1: the least that is assumed, the most that is of use


class _MatchedFilter(NamedTuple):
    taps: Floats
    centre: float
    variance: float
    power: float  # of the signal around a usual beat


class MechanicalSource:
    """Its filter gives about 1 at a beat's tick and 0 elsewhere, so it holds the sensor's delay and polarity too."""

    def __init__(self, rate_hz: float, kind: SensorKind) -> None:
        self.front_end = FrontEnd(rate_hz)
        self.kind = kind
        self._band = CausalFilter.band_pass(PRESETS[kind].band_hz, rate_hz)
        self._envelope = CausalFilter.low_pass(_ENVELOPE_HZ, rate_hz) if kind is SensorKind.PCG else None
        self._samples, self._values = RingBuffer(rate_hz), RingBuffer()
        self._model: _MatchedFilter | None = None

    @property
    def ready(self) -> bool:
        return self._model is not None

    def take(self, block: Floats) -> None:
        steps, places = self.front_end.take(block)
        values = self._band(steps)
        self._samples.extend(block)
        self._values.extend((self._envelope(np.abs(values)) if self._envelope else values)[places])

    def past_beats(self, now: int) -> Ints:
        """Return the ticks of the beats that the sensor's offline detector finds in the recent past."""
        rate_hz, preset = self.front_end.rate_hz, PRESETS[self.kind]
        start = self.front_end.samples_until(max(now - TRAINING_WINDOW, 0)) - 1
        stop = self.front_end.samples_until(now - 1)
        past = Channel.from_values(self._samples.between(start, stop), rate_hz=rate_hz, kind=self.kind)
        # Nobody hears the detector in an empty context: its notes and its progress are about this excerpt alone.
        times_s = contextvars.Context().run(preset.detector, past).times_s + start / rate_hz - preset.lag_s
        return np.rint(times_s * TICK_HZ).astype(np.int64)

    def reset(self) -> None:
        self._model = None

    def learn(self, beats: Ints, now: int, look_ahead: int) -> None:
        """Fit a filter that reads up to `look_ahead` ticks after a beat; none if no beat shows by then."""
        start, reach = max(now - TRAINING_WINDOW, 0), max(look_ahead + 1, _WHOLE_BEAT)
        places = beats[(beats >= start + _LEAD_IN) & (beats + reach <= now)] - start - _LEAD_IN
        places = places[self.front_end.working.between(start, now)[places + _LEAD_IN + look_ahead] > 0]
        if len(places) >= FEWEST_BEATS:
            self._model = _fit(self._values.between(start, now), places, _LEAD_IN + look_ahead + 1, _LEAD_IN + reach)

    def read(self, start: int, stop: int) -> tuple[Floats, Floats]:
        """Return the filter's output for a beat at each tick, and its weight: the inverse of its local variance."""
        if self._model is None:
            return np.zeros(stop - start), np.zeros(stop - start)
        taps, centre, variance, power = self._model
        span, mean = (start - _LEAD_IN, stop - _LEAD_IN + len(taps) - 1), np.full(len(taps), 1 / len(taps))
        values = self._values.between(*span) - centre
        excess_power = np.maximum(np.correlate(values**2, mean) / power - _DISTURBED, 0)
        working = np.correlate(self.front_end.working.between(*span), mean) > 0.9
        return np.correlate(values, taps), working / (variance + 0.1 * excess_power**2)


def _fit(values: Floats, places: Ints, length: int, whole_length: int) -> _MatchedFilter | None:
    """Whiten the median beat with the signal's own autocorrelation. `places` are where the beats' windows start."""
    centre = float(np.median(values))
    values = values - centre
    windows = sliding_window_view(values, whole_length)[places]
    template = np.median(windows, axis=0)
    # A filter that ends before the beat's own wave would only extrapolate the previous beat.
    if not np.ptp(template[_LEAD_IN:length]) > 0.4 * np.ptp(template):
        return None
    limit = 2 * np.abs(template).max()  # keeps artefacts from ruling the autocorrelation
    power = float(np.median(np.mean(windows[:, :length] ** 2, axis=1)))
    calm = ndimage.uniform_filter1d(values**2, length) < 2 * _DISTURBED * power  # the rest will get little weight
    limited = np.clip(values / limit, -1, 1) * ndimage.uniform_filter1d(calm.astype(np.float64), length)
    autocorrelation = signal.fftconvolve(limited, limited[::-1])[len(limited) - 1 :][:length]
    autocorrelation[0] *= 1 + _RIDGE
    taps = linalg.solve_toeplitz(autocorrelation, template[:length] / limit)
    taps /= taps @ template[:length]

    output = np.correlate(values, taps)
    near_beat = np.zeros(len(output), dtype=bool)
    near_beat[np.clip(places[:, np.newaxis] + np.arange(-ticks(0.08), ticks(0.08)), 0, len(output) - 1)] = True
    between = output[~near_beat & calm[length // 2 :][: len(output)]]
    if not len(between):
        return None
    between_beats = float(np.quantile(between, 0.9)) / 1.28  # both as a normal standard deviation
    at_beats = 1.48 * float(np.median(np.abs(output[places] - 1)))
    spread = max(between_beats, (between_beats + at_beats) / 2, _SPREADS[0])
    return _MatchedFilter(taps, centre, spread**2, power) if spread < _SPREADS[1] else None
