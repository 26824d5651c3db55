"""The QRS detector of Pan and Tompkins (1985), in the form that Volmer (2010) gives it."""

from functools import partial
from typing import Annotated

import numpy as np
from scipy import ndimage, signal

from beatmark.plugin import ECG_KINDS, Beats, Channel, Floats, Input, Ints, Parameter, Purpose, plugin
from beatmark.plugin.dsp import argmax_near, band_pass, resample
from beatmark_plugins.detection.published.segments import detect_in_segments

_RATE_HZ = 200.0
_BAND_TAPS = signal.firwin(15, [7.17, 25.0], window=("kaiser", 0.5), pass_zero=False, fs=_RATE_HZ)
_SLOPE_TAPS = np.array([2, 1, 0, -1, -2]) / 8
_MEAN_TAPS = np.full(31, 1 / 31)
_BASELINE_HZ = 0.5
_LEARNING = round(4.0 * _RATE_HZ)
_PLACING_REACH = round(0.1 * _RATE_HZ)
_OVERDUE = 13 / 8  # of the mean interval
_INTERVALS_AVERAGED = 8


@plugin(
    "pan-tompkins",
    title="Pan–Tompkins",
    summary="Finds QRS complexes by their slope, with adaptive thresholds, as published.",
    purpose=Purpose.DETECT,
    margin_s=15,
    method="It is the QRS detector of Pan and Tompkins (1985), in the form of Volmer (2010).",
)
def pan_tompkins(
    signal: Annotated[Channel, Input("Signal", kinds=ECG_KINDS)],
    *,
    refractory_ms: Annotated[float, Parameter("Refractory time", unit="ms", minimum=50, maximum=2000)] = 200.0,
    search_back: Annotated[bool, Parameter("Search back", help="Halve the threshold when a beat is overdue.")] = True,
) -> Beats:
    """Band-pass, differentiate, square and average at 200 Hz, then classify each peak by running levels.

    Volmer's form has an FIR band-pass, one pair of thresholds and no T-wave test, unlike the paper of 1985.
    Where it is silent: the derivative has five taps and the mean 31; the mean interval is that of the last eight;
    search-back takes the largest rejected peak; a beat lies on the largest band-passed magnitude within 100 ms.

    Departures:
    - A 0.5 Hz high-pass comes first, since the short band-pass lets some of the baseline through.
    - After 4 s without a beat the levels are learnt from the next 4 s, or one spike would blind the detector.
    - It starts anew after each gap (see `detect_in_segments`).
    """
    detect = partial(_detect, refractory_s=refractory_ms / 1000, search_back=search_back)
    return Beats(detect_in_segments(signal, detect), name=f"{signal.name}_pan-tompkins")


def _detect(values: Floats, rate_hz: float, *, refractory_s: float, search_back: bool) -> Floats:
    values, rate_hz = resample(values, rate_hz=rate_hz, target_hz=_RATE_HZ)
    values = values - band_pass(values, rate_hz=rate_hz, band_hz=(0, _BASELINE_HZ))
    band = ndimage.convolve1d(values, _BAND_TAPS, mode="nearest")
    energy = ndimage.convolve1d(ndimage.convolve1d(band, _SLOPE_TAPS, mode="nearest") ** 2, _MEAN_TAPS)
    beats = _threshold_peaks(energy, refractory=refractory_s * rate_hz, search_back=search_back)
    return np.unique(argmax_near(np.abs(band), beats, reach=_PLACING_REACH)) / rate_hz


def _candidates(energy: Floats) -> list[tuple[int, float]]:
    """Emit the running maximum, as sample and height, each time the signal falls below half of it."""
    closed = np.pad(energy, 1)  # so that a complex at either end rises and falls too
    peaks = signal.find_peaks(closed)[0]
    troughs = np.minimum.reduceat(closed, peaks)
    emitted, top, top_height = [], 0, 0.0
    for peak, height, trough in zip(peaks.tolist(), closed[peaks].tolist(), troughs.tolist(), strict=True):
        if height > top_height:
            top, top_height = peak - 1, height
        if trough < top_height / 2:
            emitted.append((top, top_height))
            top_height = 0.0
    return emitted


def _threshold_peaks(energy: Floats, *, refractory: float, search_back: bool) -> Ints:
    beats: list[int] = []
    rejected: list[tuple[int, float]] = []
    signal_level = noise_level = 0.0
    trusted_until = -1

    def threshold() -> float:
        return noise_level + (signal_level - noise_level) / 4

    # A last candidate without height lets the search back reach the end of the signal.
    for sample, height in [*_candidates(energy), (len(energy) - 1, 0.0)]:
        while search_back and rejected and _is_overdue(beats, sample):
            missed, missed_height = max(rejected, key=lambda candidate: candidate[1])
            if missed_height <= threshold() / 2:
                break
            beats.append(missed)
            signal_level += (missed_height - signal_level) / 4
            trusted_until = missed + _LEARNING
            rejected = [candidate for candidate in rejected if candidate[0] - missed >= refractory]
        if sample > trusted_until:
            start = max(min(sample, len(energy) - _LEARNING), 0) if beats else 0
            signal_level = float(energy[start : start + _LEARNING].max())
            noise_level, trusted_until, rejected = signal_level / 4, sample + _LEARNING, []
        if beats and sample - beats[-1] < refractory:
            continue
        if height > threshold():
            beats.append(sample)
            signal_level += (height - signal_level) / 8
            trusted_until, rejected = sample + _LEARNING, []
        else:
            noise_level += (height - noise_level) / 8
            rejected.append((sample, height))
    return np.array(beats, dtype=np.int64)


def _is_overdue(beats: list[int], sample: int) -> bool:
    intervals = min(len(beats) - 1, _INTERVALS_AVERAGED)
    return intervals > 0 and sample - beats[-1] > _OVERDUE * (beats[-1] - beats[-1 - intervals]) / intervals
