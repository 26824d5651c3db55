"""The delay at which many triggers follow their beats, found without pairing them first."""

from typing import NamedTuple

import numpy as np

from beatmark.model.arrays import Floats, expand_ranges


class SteadyDelay(NamedTuple):
    delay_s: float
    triggers: int  # that keep to it


def steady_delay(beats_s: Floats, triggers_s: Floats, range_s: tuple[float, float], window_s: float) -> SteadyDelay:
    """Return the delay in the range that has the most triggers within ±`window_s`. Times must be ascending."""
    firsts, stops = (triggers_s.searchsorted(beats_s + limit_s) for limit_s in range_s)
    delays_s = np.sort(triggers_s[expand_ranges(firsts, stops)] - np.repeat(beats_s, stops - firsts))
    if not len(delays_s):
        return SteadyDelay(0.0, 0)
    counts = delays_s.searchsorted(delays_s + 2 * window_s, "right") - np.arange(len(delays_s))
    first = int(counts.argmax())
    return SteadyDelay(float(delays_s[first : first + counts[first]].mean()), int(counts[first]))
