"""The points of a whole track's tachogram and Poincaré plot, and the few of them that are worth drawing."""

from typing import NamedTuple

import numpy as np

from beatmark.model.arrays import Floats, Ints
from beatmark.model.beat_classes import CLASS_NAMES, class_number
from beatmark.model.geometry import thinned
from beatmark.model.labels import is_suggested
from beatmark.model.tracks import Role, Track

LOOKS = [(name, suggested) for name in CLASS_NAMES for suggested in (False, True)]
_LONGEST_IN_MEDIANS = 4  # longer intervals are drawn at this limit, or one gap would squeeze all the rest


class Cloud(NamedTuple):
    """`shown` and `counts` go by `LOOKS`. Each is thinned on its own, so that no class hides in a crowd of another."""

    x: Floats
    y: Floats
    shown: list[Ints]
    counts: list[int]


class Rhythm(NamedTuple):
    track: Track | None
    tachogram: Cloud
    poincare: Cloud
    cut_at_ms: float | None  # if any interval is longer
    labelled: bool


def rhythm_of(track: Track | None) -> Rhythm:
    times_s = track.beat_times_s if track else np.empty(0)
    intervals_ms = 1000 * np.diff(times_s)
    median_ms = float(np.median(intervals_ms[:: len(times_s) // 1000 + 1])) if len(intervals_ms) else 0.0
    longest_ms, looks = _LONGEST_IN_MEDIANS * median_ms, _looks(track)
    cut_at_ms = longest_ms if np.any(intervals_ms > longest_ms) else None
    intervals_ms = np.minimum(intervals_ms, longest_ms)
    tachogram = _cloud(times_s[1:] / 60, intervals_ms, looks[1:])
    return Rhythm(
        track, tachogram, _cloud(intervals_ms[:-1], intervals_ms[1:], looks[1:-1]), cut_at_ms, bool(looks.any())
    )


def _looks(track: Track | None) -> Ints:
    if track is None or track.role is not Role.BEATS:
        return np.zeros(len(track.beats) if track else 0, np.int64)
    events = track.events
    return (2 * events.by_tag(class_number) + events.by_tag(is_suggested)).take(events.codes[track.beat_rows])


def _cloud(x: Floats, y: Floats, looks: Ints) -> Cloud:
    counts = np.bincount(looks, minlength=len(LOOKS)).tolist()
    each = (np.flatnonzero(looks == number) if count else looks[:0] for number, count in enumerate(counts))
    return Cloud(x, y, [own[thinned(x[own], y[own])] for own in each], counts)
