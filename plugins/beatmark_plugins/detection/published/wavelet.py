"""R peaks from a stationary Haar detail, after Reichensperger (2014) and Pilia et al. (2021)."""

from functools import partial
from typing import Annotated

import numpy as np

from beatmark.plugin import ECG_KINDS, Beats, Channel, Floats, Input, Parameter, Purpose, plugin
from beatmark.plugin.dsp import argmax_near, band_pass, true_runs
from beatmark_plugins.detection.published.segments import detect_in_segments, without_refractory
from beatmark_plugins.morphology.transforms import peak_detail, qrs_level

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
    method="It finds QRS complexes in the Haar wavelet transform, after Reichensperger (2014) and Pilia et al. (2021).",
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
    - It starts anew after each gap (see `detect_in_segments`).
    """
    detect = partial(_detect, refractory_s=refractory_ms / 1000)
    return Beats(detect_in_segments(signal, detect), name=f"{signal.name}_wavelet")


def _detect(values: Floats, rate_hz: float, *, refractory_s: float) -> Floats:
    filtered = band_pass(values, rate_hz=rate_hz, band_hz=(0.5, 30.0), order=3)
    detail = np.abs(peak_detail(filtered, 2 ** (qrs_level(rate_hz) - 1)))
    starts, stops = true_runs(detail > _threshold(detail, block=round(_BLOCK_S * rate_hz)))
    joined = np.flatnonzero(starts[1:] - stops[:-1] < _JOINING_S * rate_hz)
    starts, stops = np.delete(starts, joined + 1), np.delete(stops, joined)
    lengths_s = (stops - starts) / rate_hz
    centres = ((starts + stops - 1) // 2)[(lengths_s >= _SHORTEST_RUN_S) & (lengths_s <= _LONGEST_RUN_S)]
    peaks = argmax_near(np.abs(filtered), centres, reach=round(_PLACING_REACH_S * rate_hz))
    return without_refractory(peaks, refractory=refractory_s * rate_hz) / rate_hz


def _threshold(detail: Floats, *, block: int) -> Floats:
    blocks = np.split(detail, range(block, len(detail) - block + 1, block))  # a remainder joins the last block
    heights = np.array([np.quantile(values, 0.99) for values in blocks])
    return np.repeat(np.maximum(heights, np.median(heights) / 2) / 2, [len(values) for values in blocks])
