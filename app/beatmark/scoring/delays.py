"""The delay at which many triggers follow their beats, found without pairing them first."""

from typing import NamedTuple

import numpy as np

from beatmark.model.arrays import Floats, expand_ranges

_MOST_IN_FLANKS = 1 / 3  # of the peak's count; an even scatter has at least 1/2 there, even at its edge


class SteadyDelay(NamedTuple):
    delay_s: float
    triggers: int  # that keep to it
    stands_out: bool = False  # as a peak, and is no mere part of a wide scatter


def steady_delay(beats_s: Floats, triggers_s: Floats, range_s: tuple[float, float], window_s: float) -> SteadyDelay:
    """Return the delay in the range that has the most triggers within ±`window_s`. Times must be ascending."""
    firsts, stops = (triggers_s.searchsorted(beats_s + limit_s) for limit_s in range_s)
    delays_s = np.sort(triggers_s[expand_ranges(firsts, stops)] - np.repeat(beats_s, stops - firsts))
    if not len(delays_s):
        return SteadyDelay(0.0, 0)
    counts = delays_s.searchsorted(delays_s + 2 * window_s, "right") - np.arange(len(delays_s))
    first = int(counts.argmax())
    count = int(counts[first])
    delay_s = float(delays_s[first : first + count].mean())
    in_flanks = int(np.count_nonzero(np.abs(delays_s - delay_s) <= 2 * window_s)) - count
    return SteadyDelay(delay_s, count, in_flanks <= _MOST_IN_FLANKS * count)
