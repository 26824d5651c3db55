"""Reading any part of a channel at a rate of one's choice, so that channels of different rates line up exactly."""

import math
from collections.abc import Iterator

import numpy as np
from scipy import ndimage

from beatmark.plugin import Bools, Channel, Floats, report_progress
from beatmark_plugins.dsp.filters import band_pass, bridge_gaps
from beatmark_plugins.dsp.stretches import runs_of

_ANTI_ALIAS = 0.4  # of the new rate
_REACH = 40  # samples of the slower rate, in which the anti-alias filter and the spline settle
_SETTLING_PERIODS = 6


def grid_length(*channels: Channel, rate_hz: float) -> int:
    """Return how many samples of the grid lie within all of the channels."""
    return math.ceil(min(channel.duration_s for channel in channels) * rate_hz - 1e-6)


def batches(count: int, size: int, progress: tuple[float, float] = (0.0, 1.0)) -> Iterator[tuple[int, int]]:
    """Cover `range(count)` with starts and stops, and move the progress bar between the two given shares."""
    for start in range(0, count, size):
        yield start, (stop := min(start + size, count))
        report_progress(progress[0] + (progress[1] - progress[0]) * stop / count)


def read_on_grid(
    channel: Channel,
    start: int,
    stop: int,
    *,
    rate_hz: float,
    shift_s: float = 0.0,
    bridge_s: float = 0.05,
    held_s: float = math.inf,
) -> Floats:
    """Return the values at `n / rate_hz + shift_s` for n from `start` to `stop`, without delay.

    NaN stands outside the channel, in gaps longer than `bridge_s`, and where a value is held for over `held_s`.
    """
    step = channel.rate_hz / rate_hz
    places = np.arange(start, stop) * step + shift_s * channel.rate_hz
    inside = (places >= 0) & (places < len(channel))
    read = np.full(len(places), np.nan)
    if not inside.any():
        return read
    places = places[inside]
    reach = _REACH * max(step, 1) + (held_s * channel.rate_hz if held_s < math.inf else 0)
    first = max(math.floor(places[0] - reach), 0)
    values = channel.read(first, math.ceil(places[-1] + reach))
    places -= first
    missing = in_long_runs(np.isnan(values), min(bridge_s * channel.rate_hz, len(values) - 1))
    missing[1:] |= in_long_runs(values[1:] == values[:-1], max(held_s * channel.rate_hz, 2))
    values = bridge_gaps(np.where(missing, np.nan, values))
    nearest = np.minimum(np.rint(places).astype(np.int64), len(values) - 1)
    if step > 1 and len(values) > 1:
        values = band_pass(values, rate_hz=channel.rate_hz, low_hz=0, high_hz=_ANTI_ALIAS * rate_hz, order=6)
    on_samples = np.array_equal(nearest, places)
    values = values[nearest] if on_samples else ndimage.map_coordinates(values, [places], order=3, mode="nearest")
    read[inside] = np.where(missing[nearest], np.nan, values)
    return read


def read_in_band(
    channel: Channel,
    start: int,
    stop: int,
    *,
    rate_hz: float,
    band_hz: tuple[float, float],
    shift_s: float = 0.0,
    held_s: float = math.inf,
) -> Floats:
    """Return what `read_on_grid` does, band-passed as if the whole channel had been."""
    margin = settling_samples(band_hz[0], rate_hz)
    values = read_on_grid(channel, start - margin, stop + margin, rate_hz=rate_hz, shift_s=shift_s, held_s=held_s)
    return filtered_around_gaps(values, rate_hz=rate_hz, band_hz=band_hz)[margin:-margin]


def settling_samples(edge_hz: float, rate_hz: float) -> int:
    return math.ceil(_SETTLING_PERIODS * rate_hz / edge_hz)


def filtered_around_gaps(values: Floats, *, rate_hz: float, band_hz: tuple[float, float], order: int = 4) -> Floats:
    """Apply `band_pass` and keep the gaps. Ends are mirrored, which unlike a held value makes no step in the mean."""
    known = np.flatnonzero(~np.isnan(values))
    if not len(known):
        return values
    inner = np.pad(bridge_gaps(values[known[0] : known[-1] + 1]), (known[0], len(values) - known[-1] - 1), "reflect")
    level = inner[0]  # taken out so that a constant gives exact zeros
    filtered = band_pass(inner - level, rate_hz=rate_hz, low_hz=band_hz[0], high_hz=band_hz[1], order=order)
    return np.where(np.isnan(values), np.nan, filtered if band_hz[0] else filtered + level)


def in_long_runs(mask: Bools, longer_than: float) -> Bools:
    """Keep only the runs of True with more samples than given."""
    starts, stops = runs_of(mask)
    marked = mask.copy()
    marked[mask] = np.repeat(stops - starts > longer_than, stops - starts)
    return marked
