"""Which classes other than N occur where, at a cost that does not grow with the track."""

import math

import numpy as np
from numpy.typing import NDArray

from beatmark.model.arrays import Ints
from beatmark.model.beat_classes import class_of
from beatmark.model.events import Tag
from beatmark.model.labels import is_suggested
from beatmark.model.tracks import Role, Track

MARKED_CLASSES = "VFSQ"
_BIN_S, _TRACKS_KEPT = 8.0, 8
_Flags = NDArray[np.uint8]
_MOST_BINS = 2**20  # three months; a stray stamp far beyond must not take all memory
_bins: dict[str, tuple[Track, _Flags]] = {}  # by id, the state that was drawn last, with the flags of each bin


def class_flag(name: str, *, suggested: bool) -> int:
    return 1 << 2 * MARKED_CLASSES.index(name) + suggested


def classes_present(track: Track) -> list[str]:
    """Return the classes other than N that the track has."""
    if track.role is not Role.BEATS:
        return []
    flags = int(np.bitwise_or.reduce(_binned(track)))
    return [name for name in MARKED_CLASSES if flags & 3 * class_flag(name, suggested=False)]


def flags_by_cell(track: Track, cells: range, cell_s: float) -> Ints:
    """Return the `class_flag`s of the beats in each cell. Cell `n` starts at `n * cell_s`."""
    edges_s = cell_s * np.arange(cells.start, cells.stop + 1.0)
    if cell_s < 8 * _BIN_S:  # a bin's blur would show
        places = track.beats.searchsorted(edges_s)
        return _joined(_flags(track, slice(places[0], places[-1])), places - places[0])
    bins = _binned(track)
    return _joined(bins, np.clip(np.ceil(edges_s / _BIN_S), 0, len(bins)).astype(np.int64))


def _flag_of(tag: Tag) -> int:
    name = class_of(tag.type)
    return 0 if name == "N" else class_flag(name, suggested=is_suggested(tag))


def _flags(track: Track, beats: slice) -> Ints:
    return track.events.by_tag(_flag_of).take(track.events.codes_at(track.beats.rows(beats)))


def _joined(flags: Ints | _Flags, edges: Ints) -> Ints:
    joined, filled = np.zeros(len(edges) - 1, np.int64), np.diff(edges) > 0
    joined[filled] = np.bitwise_or.reduceat(flags[: edges[-1]], edges[:-1][filled])
    return joined


def _binned(track: Track) -> _Flags:
    """An edit mends only its bins."""
    earlier, bins = _bins.pop(track.id, (None, np.empty(0, np.uint8)))
    if not track.events.by_tag(_flag_of).any():
        bins = bins[:0]  # and yet it is remembered, so that the first label costs only its own bin
    elif earlier is not track:
        count = min(max(int(track.beats[-1:].max(initial=0) // _BIN_S) + 1, len(bins)), _MOST_BINS)
        if count > len(bins):
            bins = np.append(bins, np.zeros(count - len(bins), np.uint8))
        for changed_s in [(0, math.inf)] if earlier is None else track.changes_since(earlier):
            first, last = (int(min(max(time_s / _BIN_S, 0), count - 1)) for time_s in changed_s)
            places = track.beats.searchsorted(_BIN_S * np.arange(first, last + 2.0))
            bins[first : last + 1] = _joined(_flags(track, slice(places[0], places[-1])), places - places[0])
    _bins[track.id] = track, bins
    for entry_id in list(_bins)[:-_TRACKS_KEPT]:
        _bins.pop(entry_id, None)
    return bins
