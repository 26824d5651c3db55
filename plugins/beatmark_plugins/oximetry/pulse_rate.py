"""Pulse rate from single pulses or from the spectrum, and the pulses' arrival time."""

from typing import Annotated, Literal

import numpy as np
from scipy import fft, signal

from beatmark.plugin import (
    ECG_KINDS,
    PULSE_KINDS,
    Beats,
    Channel,
    Context,
    Floats,
    Input,
    Message,
    Parameter,
    Series,
    Spans,
    plugin,
    report_note,
)
from beatmark.plugin.dsp import band_pass, read_resampled
from beatmark_plugins.common.batches import batches, grid_length
from beatmark_plugins.common.pairing import partners_s
from beatmark_plugins.common.usable import marked_on, normal_beats, require_beat_rate, touches
from beatmark_plugins.detection.mechanical.fiducials import Polarity, ScaledSegment, polarity_sign
from beatmark_plugins.oximetry.pulses import ONSET, PEAK, RISE, find_pulses, screen_intervals

_RATE_HZ = 200.0
_SPECTRUM_RATE_HZ = 25.0
_BAND_HZ = (0.3, 8.0)
_SEARCHED_HZ = (0.5, 5.0)
_SAMPLES_A_BATCH = 60_000
_MARGIN = 1200
_FLAT_S = 1.0
_LONGEST_INTERVAL_S = 3.0
_ARRIVAL_S = (0.05, 0.6)
_HOPS_A_WINDOW = 6
_LEAST_KNOWN = 0.75  # of a window


@plugin(
    "pulse-rate",
    title="Pulse rate",
    summary="Measures the pulse rate of a PPG, pulse by pulse or from its spectrum.",
    margin_s=30,
    method="It measures the rate by the method '{method}', after Volmer (2010).",
)
def pulse_rate(
    wave: Annotated[Channel, Input("Pulse wave", kinds=PULSE_KINDS)],
    beats: Annotated[Beats | None, Input("ECG beats", kinds=ECG_KINDS)] = None,
    *,
    method: Annotated[
        Literal["time-domain", "spectral"], Parameter("Method", help="Both need a signal with little motion.")
    ] = "time-domain",
    window_s: Annotated[float, Parameter("Window of the spectrum", unit="s", minimum=4, maximum=600)] = 60.0,
    polarity: Annotated[
        Polarity, Parameter("Polarity", help="Which way the signal moves as a pulse arrives.")
    ] = "auto",
    context: Context | None = None,
) -> list[Series | Beats]:
    """Return the rate in beats a minute (Volmer 2010), leaving out marked artefacts.

    In the time domain the pulses' onsets and peaks follow, and the delay of the onset after each normal ECG beat.
    The spectral rate is the largest peak of each window, so motion that is stronger than the pulse takes its place.

    Departure: the band is 0.3 to 8 Hz instead of 0.5 to 5 Hz, which keeps a slow pulse's fundamental and a fast one's
    onset.
    """
    require_beat_rate(wave)
    marked = marked_on(context, wave)
    more: list[Series | Beats] = []
    if method == "spectral":
        times_s, rates_bpm = _spectral_bpm(wave, marked, window_s)
    else:
        pulses_s = _pulses_s(wave, polarity_sign(wave, polarity, _slope, rate_hz=100))
        pulses_s = pulses_s[~touches(marked, pulses_s[:, ONSET], pulses_s[:, PEAK])]
        kept, intervals_s = screen_intervals(pulses_s[:, RISE])
        pulses_s, intervals_s = pulses_s[kept], intervals_s[kept]
        times_s = pulses_s[:, RISE]
        invalid = touches(marked, times_s - np.nan_to_num(intervals_s), times_s) | (intervals_s > _LONGEST_INTERVAL_S)
        rates_bpm = np.where(invalid, np.nan, 60 / intervals_s)
        whole = (pulses_s[:, ONSET] > 0) & (pulses_s[:, PEAK] < wave.duration_s - 1.5 / _RATE_HZ)
        onsets_s, peaks_s = np.unique(pulses_s[whole, ONSET]), np.unique(pulses_s[whole, PEAK])
        for marks_s, label in ((onsets_s, "onset"), (peaks_s, "peak")):
            labels = [label] * len(marks_s)
            more.append(Beats(marks_s, labels, name=f"{wave.name}_{label}s", channel=wave, holds="markers"))
        if beats is not None:
            own_s = partners_s(beats.times_s, onsets_s, shortest_s=_ARRIVAL_S[0], longest_s=_ARRIVAL_S[1])
            usable = normal_beats(beats) & ~marked_on(context, beats).covers(beats.times_s)
            arrival_ms = np.where(usable, 1000 * (own_s - beats.times_s), np.nan)
            more.append(Series(beats.times_s, {"arrival time": arrival_ms}, unit="ms", name=f"{wave.name}_arrival"))
    if np.isnan(rates_bpm).all():
        needed = Message("{0:g} s of changing signal" if method == "spectral" else "two pulses in a row", window_s)
        report_note("No rate was found. It takes {0}, outside gaps and marked artefacts.", needed)
    return [Series(times_s, {"pulse rate": rates_bpm}, unit="1/min", name=f"{wave.name}_rate"), *more]


def _slope(excerpt: ScaledSegment) -> Floats:
    return np.gradient(band_pass(excerpt.values, rate_hz=excerpt.rate_hz, band_hz=_BAND_HZ))


def _pulses_s(wave: Channel, sign: int) -> Floats:
    found = [np.empty((0, 3), dtype=np.int64)]
    length = grid_length(wave, rate_hz=_RATE_HZ)
    for start, stop in batches(length, _SAMPLES_A_BATCH):
        first, last = max(start - _MARGIN, 0), min(stop + _MARGIN, length)
        values = read_resampled(wave, first, last, rate_hz=_RATE_HZ, band_hz=_BAND_HZ, held_s=_FLAT_S)
        pulses = first + find_pulses(sign * values, rate_hz=_RATE_HZ)
        found.append(pulses[(pulses[:, RISE] >= start) & (pulses[:, RISE] < stop)])
    return np.concatenate(found) / _RATE_HZ


def _spectral_bpm(wave: Channel, marked: Spans, window_s: float) -> tuple[Floats, Floats]:
    width = round(window_s * _SPECTRUM_RATE_HZ)
    hop, size = width // _HOPS_A_WINDOW, fft.next_fast_len(max(4 * width, 6000))  # a grid of 0.25 a minute or finer
    count = max((grid_length(wave, rate_hz=_SPECTRUM_RATE_HZ) - width) // hop + 1, 0)
    frequencies_hz = fft.rfftfreq(size, 1 / _SPECTRUM_RATE_HZ)
    searched = (frequencies_hz >= _SEARCHED_HZ[0]) & (frequencies_hz <= _SEARCHED_HZ[1])
    rates_bpm = np.empty(count)
    for first, stop in batches(count, max(_SAMPLES_A_BATCH // max(width, 600), 1)):
        start, end = first * hop, (stop - 1) * hop + width
        values = read_resampled(wave, start, end, rate_hz=_SPECTRUM_RATE_HZ, band_hz=_BAND_HZ, held_s=_FLAT_S)
        values[marked.covers(np.arange(start, end) / _SPECTRUM_RATE_HZ)] = np.nan
        windows = np.lib.stride_tricks.sliding_window_view(values, width)[::hop]
        sizes = np.abs(fft.rfft(np.nan_to_num(windows) * signal.get_window("hann", width), size))[:, searched]
        enough = (~np.isnan(windows)).mean(axis=1) >= _LEAST_KNOWN
        rates_bpm[first:stop] = np.where(enough, 60 * frequencies_hz[searched][sizes.argmax(axis=1)], np.nan)
    return (np.arange(count) * hop + width / 2) / _SPECTRUM_RATE_HZ, rates_bpm
