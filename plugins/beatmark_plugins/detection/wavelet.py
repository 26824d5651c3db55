"""R peaks from a stationary Haar detail, after Reichensperger (2014) and Pilia et al. (2021)."""

import math
from functools import partial
from typing import Annotated

import numpy as np
from scipy import signal

from beatmark.plugin import Beats, Channel, Floats, Input, Parameter, Purpose, plugin
from beatmark_plugins.dsp.filters import band_pass
from beatmark_plugins.dsp.kinds import ECG_KINDS
from beatmark_plugins.dsp.stretches import detect_in_stretches, largest_near, runs_of, without_refractory

_BLOCK_S = 4.0
_JOINING_S = 0.1
_SHORTEST_RUN_S, _LONGEST_RUN_S = 0.005, 0.25
_PLACING_REACH_S = 0.1


@plugin(
    "wavelet",
    title="Wavelet (Haar)",
    summary="Finds QRS complexes in one level of the Haar wavelet transform, as published.",
    purpose=Purpose.DETECT,
    margin_s=15,
)
def wavelet(
    signal: Annotated[Channel, Input("Signal", kinds=ECG_KINDS)],
    *,
    refractory_ms: Annotated[float, Parameter("Refractory time", unit="ms", minimum=50, maximum=2000)] = 250.0,
) -> Beats:
    """Take the runs in which the Haar detail of the 0.5–30 Hz signal exceeds a threshold.

    The filter, the level, the joining of runs, their lengths and the refractory time are those of Pilia et al.

    Departures:
    - The threshold is simpler than theirs: half the 99th percentile of each 4 s block, and at least a quarter of
      the median such percentile, or pauses would fire on noise. That median is taken over up to 15 min.
    - A beat lies on the largest filtered magnitude within 100 ms of its run's centre.
    - It starts anew after each gap (see `detect_in_stretches`).
    """
    detect = partial(_detect, refractory_s=refractory_ms / 1000)
    return Beats(detect_in_stretches(signal, detect), name=f"{signal.name}_wavelet")


def symmetric_haar_detail(values: Floats, *, level: int) -> Floats:
    """Add the stationary Haar details of both directions, so that the result peaks where a wave does."""
    half = 2 ** (level - 1)
    forward = np.concatenate([np.zeros(2 * half - 1), np.ones(half), -np.ones(half)])
    taps = (forward + forward[::-1]) * 2 ** (-level / 2)
    detail: Floats = signal.oaconvolve(np.pad(values, len(taps) // 2, mode="edge"), taps, mode="valid")
    return detail


def _detect(values: Floats, rate_hz: float, *, refractory_s: float) -> Floats:
    filtered = band_pass(values, rate_hz=rate_hz, low_hz=0.5, high_hz=30.0, order=3)
    detail = np.abs(symmetric_haar_detail(filtered, level=max(math.ceil(math.log2(rate_hz / 60)), 1)))
    starts, stops = runs_of(detail > _threshold(detail, block=round(_BLOCK_S * rate_hz)))
    joined = np.flatnonzero(starts[1:] - stops[:-1] < _JOINING_S * rate_hz)
    starts, stops = np.delete(starts, joined + 1), np.delete(stops, joined)
    lengths_s = (stops - starts) / rate_hz
    centres = ((starts + stops - 1) // 2)[(lengths_s >= _SHORTEST_RUN_S) & (lengths_s <= _LONGEST_RUN_S)]
    peaks = largest_near(np.abs(filtered), centres, reach=round(_PLACING_REACH_S * rate_hz))
    return without_refractory(peaks, refractory=refractory_s * rate_hz) / rate_hz


def _threshold(detail: Floats, *, block: int) -> Floats:
    blocks = np.split(detail, range(block, len(detail) - block + 1, block))  # a remainder joins the last block
    heights = np.array([np.quantile(values, 0.99) for values in blocks])
    return np.repeat(np.maximum(heights, np.median(heights) / 2) / 2, [len(values) for values in blocks])
