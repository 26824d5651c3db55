"""The part of a channel that is in view, reduced so that no peak is hidden."""

import math
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from beatmark.model.arrays import Bools, Floats, Ints
from beatmark.model.signals import Channel, Signal, signal_of, stored_samples
from beatmark.overview.display_filter import DisplayFilter
from beatmark.overview.pyramid import BASE_BIN, Pyramid, finite_or_nan

_MOST_SAMPLES_READ = 2_000_000
_MOST_SAMPLES_FILTERED = 300_000
_SHORT_COLUMN = 32  # samples; beyond that, `reduceat` was the faster
_PROBES, _PROBE_S = 31, 2.0  # long enough to hold a beat
_usual_heights: "WeakKeyDictionary[Signal, dict[int, float]]" = WeakKeyDictionary()


@dataclass(frozen=True, eq=False)
class Envelope:
    """Physical extremes of the column that begins at each time. Zoomed in, `lows` is `highs`: the samples."""

    times_s: Floats = field(default_factory=lambda: np.empty(0))
    lows: Floats = field(default_factory=lambda: np.empty(0))
    highs: Floats = field(default_factory=lambda: np.empty(0))
    gaps: Bools = field(default_factory=lambda: np.empty(0, np.bool_))
    filtered: bool = False
    partial: bool = False  # the pyramid has not yet reached the view's end
    continuous: bool = True  # or else single values, which say nothing about the time between them

    @property
    def reduced(self) -> bool:
        return self.lows is not self.highs

    def between(self, start_s: float, end_s: float) -> tuple[Floats, Floats]:
        """Return the lows and highs of that time; of a signal, also those just before and after it."""
        first, stop = self.times_s.searchsorted((start_s, end_s)).tolist()
        part = slice(max(first - self.continuous, 0), stop + self.continuous)
        return self.lows[part], self.highs[part]


def envelope(
    channel: Channel,
    start_s: float,
    end_s: float,
    columns: float,
    pyramid: Pyramid | None = None,
    display_filter: DisplayFilter | None = None,
    *,
    share_in_view: float = 1.0,
) -> Envelope:
    """Every sample counts in exactly one column. Columns lie on a fixed grid, so scrolling does not flicker.

    Whether there are too many samples to filter depends on the share in view, not on how much is read ahead.
    """
    rate_hz, count = channel.rate_hz, len(channel)
    step = max((end_s - start_s) * rate_hz / max(columns, 1), 1.0)
    step = 1.0 if step < 2 else step
    starts, stop = _column_starts(start_s * rate_hz, min(end_s * rate_hz, count), step, count)
    if not len(starts):
        return Envelope()
    first, samples_in_view = int(starts[0]), min(round(share_in_view * (end_s - start_s) * rate_hz), count)
    if display_filter is not None and display_filter.active and samples_in_view <= _MOST_SAMPLES_FILTERED:
        values = display_filter.read(channel, first, stop)
        lows, highs, gaps = _extremes(values, values, None, starts - first)
        return Envelope(starts / rate_hz, lows, highs, gaps, filtered=True)
    ready = pyramid is not None and pyramid.built_samples >= stop
    if pyramid is not None and step >= BASE_BIN and (ready or stop - first > _MOST_SAMPLES_READ):
        return _from_pyramid(channel, pyramid, starts, stop, step)
    samples = finite_or_nan(stored_samples(channel, first, stop))
    return _scaled(channel, starts, *_extremes(samples, samples, None, starts - first))


@lru_cache(maxsize=4)  # most channels of a recording share their rate
def _column_starts(first: float, last: float, step: float, count: int) -> tuple[Ints, int]:
    """Return the first sample of each column, and the sample after the last column."""
    columns = np.arange(max(math.floor(first / step) - 1, 0), math.ceil(last / step) + 3)
    edges = np.floor(columns * step).astype(np.int64)
    if len(edges) < 2 or edges[0] >= count:
        return edges[:0], 0
    stop = min(int(edges[-1]), count)
    return edges[edges < stop], stop


def usual_height(channel: Channel) -> float:
    """Return how far the channel swings in two seconds, in most of the recording; 0 where that is unknown."""
    known = _usual_heights.setdefault(signal_of(channel), {})
    if channel.key[1] not in known:
        length = min(max(round(_PROBE_S * channel.rate_hz), 2), _MOST_SAMPLES_FILTERED)
        firsts = np.linspace(0, max(len(channel) - length, 0), _PROBES).astype(np.int64).tolist()
        probes = (channel.read(first, first + length) for first in firsts)
        heights = [float(np.fmax.reduce(probe)) - float(np.fmin.reduce(probe)) for probe in probes if len(probe)]
        swings = sorted(height for height in heights if 0 < height < math.inf)
        known[channel.key[1]] = swings[len(swings) // 2] if swings else 0.0
    return known[channel.key[1]]


def _from_pyramid(channel: Channel, pyramid: Pyramid, starts: Ints, stop: int, step: float) -> Envelope:
    level, built = pyramid.level_for(step), min(stop, pyramid.built_samples)
    starts = starts[starts < built]
    if not len(starts):
        return Envelope(partial=True)
    first_bins = starts // level.bin_samples
    bins = np.s_[channel.key[1], first_bins[0] : -(-built // level.bin_samples)]
    extremes = _extremes(level.lows[bins], level.highs[bins], level.gaps[bins], first_bins - first_bins[0])
    return _scaled(channel, starts, *extremes, partial=built < stop)


def _extremes(
    lows: NDArray[Any], highs: NDArray[Any], gaps: Bools | None, starts: Ints
) -> tuple[NDArray[Any], NDArray[Any], Bools]:
    if gaps is None:
        gaps = np.isnan(lows) if lows.dtype.kind == "f" else np.zeros(len(lows), np.bool_)
    if len(starts) == len(lows):
        return lows, highs, gaps
    in_columns = np.logical_or.reduceat(gaps, starts) if gaps.any() else np.zeros(len(starts), np.bool_)
    lengths = starts[1:] - starts[:-1]
    window = 1 << int(lengths.min(initial=_SHORT_COLUMN)).bit_length() >> 1
    if 0 < window < _SHORT_COLUMN and lengths.max() <= 2 * window:
        return _picked(np.fmin, lows, starts, window), _picked(np.fmax, highs, starts, window), in_columns
    return np.fmin.reduceat(lows, starts), np.fmax.reduceat(highs, starts), in_columns


def _picked(pick: np.ufunc, values: NDArray[Any], starts: Ints, window: int) -> NDArray[Any]:
    """Like `reduceat`, which is slow with short columns. Two windows, reached by doubling, cover each but the last."""
    windows = values
    for power in range(window.bit_length() - 1):
        windows = pick(windows[: -(2**power)], windows[2**power :])
    picked = np.empty(len(starts), values.dtype)
    pick(windows.take(starts[:-1]), windows.take(starts[1:] - window), out=picked[:-1])
    picked[-1] = pick.reduce(values[starts[-1] :])
    return picked


def _scaled(
    channel: Channel, starts: Ints, lows: NDArray[Any], highs: NDArray[Any], gaps: Bools, *, partial: bool = False
) -> Envelope:
    signal = signal_of(channel)
    low_values = signal.to_physical(lows)
    high_values = low_values if highs is lows else signal.to_physical(highs)
    if signal.lsb_value < 0:
        low_values, high_values = high_values, low_values
    return Envelope(starts / channel.rate_hz, low_values, high_values, gaps, partial=partial)
