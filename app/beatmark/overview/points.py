"""Unevenly spaced values in view: a values entry, or a track's intervals."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np

from beatmark.formats.file_samples import SignalFileError
from beatmark.model.arrays import Bools, Floats, between
from beatmark.model.signals import Channel, Signal, signal_of
from beatmark.model.tracks import Track
from beatmark.overview.envelope import Envelope

_BIN = 32
_LACKS_A_BEAT, _LONGEST_PAUSE = (
    1.5,
    30.0,
)  # in usual intervals; anything longer is a gap, even without a signal to say so
_INTERVAL_BIN_S, _TRACKS_KEPT = 32.0, 8
_intervals: dict[str, tuple[Track, Floats]] = {}  # by id, the state that was drawn last, with its bins
_values: "WeakKeyDictionary[Signal, dict[int, UnevenSeries]]" = WeakKeyDictionary()


@dataclass(frozen=True, eq=False)
class UnevenSeries:
    times_s: Floats
    values: Floats

    def envelope(self, start_s: float, end_s: float, columns: int) -> Envelope:
        """Return the points as they are, or where they crowd their extremes for each column."""
        first, stop = int(self.times_s.searchsorted(start_s)), int(self.times_s.searchsorted(end_s, "right"))
        if stop - first <= columns // 2:
            shown = self.values[first:stop]
            return Envelope(self.times_s[first:stop], shown, shown, np.isnan(shown), continuous=False)
        times_s, lows, highs = self.times_s, self.values, self.values
        if stop - first > 2 * _BIN * columns:
            (times_s, lows, highs), first, stop = self._binned, first // _BIN, -(-stop // _BIN)
        return _by_column(times_s[first:stop], lows[first:stop], highs[first:stop], start_s, end_s, columns)

    @cached_property
    def _binned(self) -> tuple[Floats, Floats, Floats]:
        starts = np.arange(0, len(self.values), _BIN)
        return self.times_s[starts], np.fmin.reduceat(self.values, starts), np.fmax.reduceat(self.values, starts)


def _by_column(times_s: Floats, lows: Floats, highs: Floats, start_s: float, end_s: float, columns: int) -> Envelope:
    edges = times_s.searchsorted(start_s + (end_s - start_s) / columns * np.arange(columns + 1))
    edges[0], edges[-1] = 0, len(times_s)
    starts = edges[:-1][edges[1:] > edges[:-1]]
    lows, highs = np.fmin.reduceat(lows, starts), np.fmax.reduceat(highs, starts)
    return Envelope(times_s[starts], lows, highs, np.isnan(lows), continuous=False)


def interval_envelope(track: Track, start_s: float, end_s: float, columns: int) -> Envelope:
    """Return the milliseconds from each trigger in view to the one before."""
    shown = track.beats.between(start_s, end_s)
    if shown.stop - shown.start <= 2 * columns or end_s - start_s < 2 * _INTERVAL_BIN_S * columns:
        return _intervals_of(track, shown).envelope(start_s, end_s, columns)
    times_s, lows, highs = _interval_bins(track)
    part = between(times_s, start_s // _INTERVAL_BIN_S * _INTERVAL_BIN_S, end_s)
    return _by_column(times_s[part], lows[part], highs[part], start_s, end_s, columns)


def spans_gap(intervals: Envelope, usual_ms: float, channel: Channel | None) -> Bools:
    """Tell which single intervals reach across a gap in the recording, and so say nothing about the rhythm."""
    across = intervals.lows > _LONGEST_PAUSE * usual_ms
    if channel is not None and signal_of(channel).stored.dtype.kind == "f" and signal_of(channel).stamps is None:
        for number in ((intervals.lows > _LACKS_A_BEAT * usual_ms) & ~across).nonzero()[0].tolist():
            end_s = float(intervals.times_s[number])
            across[number] = _has_gap(channel, end_s - intervals.lows[number] / 1000, end_s)
    return across


def _has_gap(channel: Channel, start_s: float, end_s: float) -> bool:
    with suppress(SignalFileError):  # its lane says why
        return bool(np.isnan(channel.read(round(start_s * channel.rate_hz), round(end_s * channel.rate_hz))).any())
    return False


def _intervals_of(track: Track, beats: slice) -> UnevenSeries:
    times_s = track.beats[max(beats.start - 1, 0) : beats.stop]
    return UnevenSeries(times_s[1:], 1000 * (times_s[1:] - times_s[:-1]))


def _interval_bins(track: Track) -> Floats:
    """Return three rows: each bin's first time, and its shortest and longest interval. An edit mends only its bins."""
    earlier, bins = _intervals.pop(track.id, (None, np.empty((3, 0))))
    for low_s, high_s in [(-np.inf, np.inf)] if earlier is None else track.changes_since(earlier):
        after = track.beats.search(high_s, "right")
        last_s = max([high_s, *track.beats[after : after + 1].tolist()])  # the next interval changes too
        from_s, to_s = (_INTERVAL_BIN_S * np.floor(each_s / _INTERVAL_BIN_S) for each_s in (low_s, last_s))
        to_s += _INTERVAL_BIN_S
        series = _intervals_of(track, slice(track.beats.search(from_s), track.beats.search(to_s)))
        numbers = np.concatenate([[-np.inf], np.floor(series.times_s / _INTERVAL_BIN_S)])
        starts = (numbers[1:] != numbers[:-1]).nonzero()[0]
        new = [series.times_s[starts], *(pick.reduceat(series.values, starts) for pick in (np.fmin, np.fmax))]
        first, stop = bins[0].searchsorted((from_s, to_s))
        if stop - first == len(starts):
            bins[:, first:stop] = new
        else:
            bins = np.hstack([bins[:, :first], new, bins[:, stop:]])
    _intervals[track.id] = track, bins
    for entry_id in list(_intervals)[:-_TRACKS_KEPT]:
        _intervals.pop(entry_id, None)
    return bins


def points_of(channel: Channel) -> UnevenSeries:
    """Return a channel of a values entry, in the order of its times."""
    signal = signal_of(channel)
    assert signal.stamps is not None
    known = _values.setdefault(signal, {})
    if channel.key[1] not in known:
        order = np.argsort(signal.stamps, kind="stable")
        known[channel.key[1]] = UnevenSeries(signal.stamps[order] / signal.rate_hz, channel.read()[order])
    return known[channel.key[1]]
