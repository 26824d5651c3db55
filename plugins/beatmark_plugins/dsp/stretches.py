"""Running a detector that knows nothing of gaps or long recordings over a whole channel."""

from collections.abc import Callable, Iterable
from fractions import Fraction

import numpy as np

from beatmark.plugin import Bools, Channel, Floats, Ints, PluginError, report_note
from beatmark_plugins.dsp.filters import bridge_gaps
from beatmark_plugins.dsp.pieces import Piece, pieces

_SHORTEST_STRETCH_S = 2.0
_LONGEST_BRIDGE_S = 0.02
_SHORTEST_DEAD_S = 4.0
_PIECE_S = 900.0
_MOST_SAMPLES_A_PIECE = 4_000_000
_SETTLING_S = 30.0
_SEAM_S = 0.1
_LOWEST_RATE_HZ = 20.0


def detect_in_stretches(channel: Channel, detect: Callable[[Floats, float], Floats]) -> Floats:
    """Return the beats in seconds that `detect(values, rate_hz)` finds, started anew after each gap.

    It is given at least 2 s without NaN, centred and scaled to a range of 1. Gaps up to 20 ms are bridged, and a
    value held for 4 s is a gap. Long channels go in pieces of up to 15 min, with 30 s in which thresholds settle.
    """
    require_beat_rate(channel)
    rate_hz = channel.rate_hz

    def beats_in(piece: Piece) -> Floats:
        values = channel.read(piece.start, piece.stop)
        starts, stops = _usable_stretches(values, rate_hz)
        values = bridge_gaps(values)
        found_s = [np.empty(0)]
        for start, stop in zip(starts, stops, strict=True):
            stretch = values[start:stop]
            if extent := np.ptp(stretch):
                found_s.append((piece.start + start) / rate_hz + detect((stretch - stretch.mean()) / extent, rate_hz))
        return np.concatenate(found_s)

    cover = pieces(channel, margin_s=_SETTLING_S, length_s=min(_PIECE_S, _MOST_SAMPLES_A_PIECE / rate_hz))
    beats_s = join_at_seams((piece.own_start / rate_hz, piece.own_stop / rate_hz, beats_in(piece)) for piece in cover)
    if not len(beats_s):
        report_note(f"No beats were found. It takes {_SHORTEST_STRETCH_S:g} s of changing signal without a gap.")
    return beats_s[beats_s < channel.duration_s]


def require_beat_rate(channel: Channel, *, lowest_hz: float = _LOWEST_RATE_HZ) -> None:
    """Refuse a channel that is sampled too slowly to show single beats."""
    if channel.rate_hz < lowest_hz:
        raise PluginError(
            f"{channel.name or 'The signal'} has {channel.rate_hz:g} samples a second. "
            f"Finding beats takes at least {lowest_hz:g}."
        )


def join_at_seams(found: Iterable[tuple[float, float, Floats]]) -> Floats:
    """Join overlapping pieces, each given as the start and end of its own part and its ascending beats, in seconds.

    A beat that two pieces place up to 100 ms apart is neither lost nor doubled.
    """
    joined_s, last_s = [np.empty(0)], -np.inf
    for start_s, end_s, beats_s in found:
        own_s = beats_s[between_seams(beats_s, start_s, end_s, last_s=last_s)]
        joined_s.append(own_s)
        last_s = own_s.max(initial=last_s)
    return np.concatenate(joined_s)


def between_seams(beats_s: Floats, start_s: float, end_s: float, *, last_s: float) -> Bools:
    """Tell which beats a piece contributes, given its own part and the last beat taken from the pieces before it.

    Two pieces may place a beat on different sides of their seam, so each reaches a little beyond it.
    """
    return (beats_s > max(start_s - _SEAM_S, last_s + _SEAM_S)) & (beats_s < end_s + _SEAM_S)


def resample_near(values: Floats, *, rate_hz: float, target_hz: float) -> tuple[Floats, float]:
    """Resample without delay to within 1 % of the target. Return the values and their exact rate."""
    from scipy import signal  # only when used, as in `band_pass`

    ratio = Fraction(target_hz / rate_hz).limit_denominator(max(100, round(100 * rate_hz / target_hz)))
    resampled = signal.resample_poly(values, ratio.numerator, ratio.denominator, padtype="edge")
    return resampled, rate_hz * ratio.numerator / ratio.denominator


def largest_near(values: Floats, centres: Ints, *, reach: int) -> Ints:
    """Return the index of the largest value within `reach` samples of each centre."""
    around = np.clip(centres[:, np.newaxis] + np.arange(-reach, reach + 1), 0, len(values) - 1)
    largest: Ints = around[np.arange(len(centres)), values[around].argmax(axis=1)]
    return largest


def without_refractory(beats: Ints, *, refractory: float) -> Ints:
    """Drop each beat that comes fewer than `refractory` samples after the last one kept."""
    kept: list[int] = []
    for beat in np.unique(beats).tolist():
        if not kept or beat - kept[-1] >= refractory:
            kept.append(beat)
    return np.array(kept, dtype=np.int64)


def runs_of(mask: Bools) -> tuple[Ints, Ints]:
    """Return the starts and exclusive stops of each run of True."""
    edges = np.flatnonzero(np.diff(mask, prepend=False, append=False))
    return edges[::2], edges[1::2]


def long_runs(mask: Bools, longer_than: float) -> list[tuple[int, int]]:
    """Return the start and exclusive stop of each run of True with more samples than given."""
    starts, stops = runs_of(mask)
    long = stops - starts > longer_than
    return list(zip(starts[long].tolist(), stops[long].tolist(), strict=True))


def _usable_stretches(values: Floats, rate_hz: float) -> tuple[Ints, Ints]:
    usable = np.ones(len(values), dtype=bool)
    held = np.append(values[1:] == values[:-1], False)
    for mask, longest_s in ((np.isnan(values), _LONGEST_BRIDGE_S), (held, _SHORTEST_DEAD_S)):
        for start, stop in long_runs(mask, longest_s * rate_hz):
            usable[start:stop] = False
    starts, stops = runs_of(usable)
    long = stops - starts >= _SHORTEST_STRETCH_S * rate_hz
    return starts[long], stops[long]
