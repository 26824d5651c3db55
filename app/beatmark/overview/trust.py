"""How far a fusion relied on each channel, read for any stretch at a cost that does not grow with the recording."""

from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np

from beatmark.model.arrays import Floats, between, nearest_indices
from beatmark.model.companions import companion_of
from beatmark.model.entries import TRUST_CLASS, Attribute, Entry
from beatmark.model.provenance import noted_json
from beatmark.model.recording import Recording
from beatmark.model.signals import ChannelKey, Signal
from beatmark.model.tracks import Track


class Trust:
    """One channel's trust, from 0 to 1, in steps around `times_s`. Of several inputs on it, the strongest counts."""

    def __init__(self, times_s: Floats, columns: Floats) -> None:
        self._times_s, self._values = times_s, np.clip(np.nan_to_num(columns).max(axis=1), 0, 1)
        self._step_s = float(np.median(np.diff(times_s[:100]))) if len(times_s) > 1 else 1.0

    def at(self, time_s: float) -> float | None:
        nearest = nearest_indices(self._times_s, np.array([time_s]))[0]
        return float(self._values[nearest]) if abs(self._times_s[nearest] - time_s) <= self._step_s / 2 else None

    def steps(self, start_s: float, end_s: float, *, shortest_s: float) -> tuple[Floats, Floats]:
        """Return the edges of the steps in a stretch, and their values. Steps that are too short are averaged."""
        joined = max(int(shortest_s / self._step_s), 1) if self._step_s > 0 else 1
        near = between(self._times_s, start_s - self._step_s, end_s + self._step_s)
        if near.start == near.stop:
            return np.empty(0), np.empty(0)
        rows = np.minimum(np.arange(near.start // joined * joined, near.stop + joined, joined), len(self._times_s))
        edges_s = self._times_s[rows - 1] + self._step_s / 2
        edges_s[0] = self._times_s[rows[0]] - self._step_s / 2
        return edges_s, np.diff(self._sums[rows]) / np.diff(rows)

    @cached_property
    def _sums(self) -> Floats:
        return np.append(0.0, np.cumsum(self._values))


_KNOWN: WeakKeyDictionary[Entry, dict[ChannelKey, Trust]] = WeakKeyDictionary()


def trust_by_channel(recording: Recording, track: Track) -> dict[ChannelKey, Trust]:
    series = companion_of(recording, track, TRUST_CLASS)
    if not isinstance(series, Signal) or series.stamps is None or not len(series.stamps):
        return {}
    if series not in _KNOWN:
        columns: dict[ChannelKey, list[int]] = {}
        for number, key in enumerate(noted_json(series, Attribute.TRUSTED, list)[: len(series.channel_names)]):
            match key:
                case [str(entry_id), int(channel)]:
                    columns.setdefault((entry_id, channel), []).append(number)
        order = np.argsort(series.stamps, kind="stable")
        times_s, values = series.stamps[order] / series.rate_hz, series.to_physical(series.stored[order])
        _KNOWN[series] = {key: Trust(times_s, values[:, numbers]) for key, numbers in columns.items()}
    return _KNOWN[series]
