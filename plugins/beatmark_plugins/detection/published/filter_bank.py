"""The filter-bank QRS detector of Afonso et al. (1999), as Volmer (2010) outlines it."""

from collections import deque
from functools import partial
from typing import Annotated

import numpy as np
from scipy import signal

from beatmark.plugin import ECG_KINDS, Beats, Channel, Floats, Input, Ints, Parameter, Purpose, plugin
from beatmark.plugin.dsp import argmax_near, resample
from beatmark_plugins.detection.published.segments import detect_in_segments, without_refractory

_RATE_HZ = 200.0
_BAND_WIDTH_HZ = 5.6
_TAPS = 201
_STEP = 18
_LEARNING = round(4.0 * _RATE_HZ / _STEP)
_PLACING_REACH = round(0.1 * _RATE_HZ)
_HISTORY = 8
_LENIENT, _STRICT, _RESCUE, _SEARCH_BACK = 0.08, 0.7, 0.3, 0.2
_OVERDUE = 1.5  # of the mean interval
_INTERVALS_AVERAGED = 100


@plugin(
    "filter-bank",
    title="Filter bank (Afonso)",
    summary="Finds QRS complexes by their strength in four frequency bands, as published.",
    purpose=Purpose.DETECT,
    margin_s=15,
    method="It is the filter bank of Afonso et al. (1999), in the form of Volmer (2010).",
)
def filter_bank(
    signal: Annotated[Channel, Input("Signal", kinds=ECG_KINDS)],
    *,
    refractory_ms: Annotated[float, Parameter("Refractory time", unit="ms", minimum=50, maximum=2000)] = 200.0,
    search_back: Annotated[bool, Parameter("Search back", help="Lower the threshold in a long interval.")] = True,
) -> Beats:
    """Classify each peak of the summed sub-bands by a lenient, a strict and a rescuing decision channel.

    Where the outline is silent: the bands are Hamming filters of 201 taps at 200 Hz, of which every 18th sample is
    kept; a level is the mean of its last eight entries and starts from the first 4 s; the rescuing channel learns
    from the final decision; a beat lies on the largest magnitude in 5.6–28 Hz within 100 ms.

    Departures:
    - When the strict channel says yes, that stands: the published rule only makes sense for the other disagreement.
    - The outline omits Afonso's fifth level. It is included with the figures of BioSig's `nqrsdetect`: within an
      interval over 1.5 times the mean of the last 100, the rescuing threshold is 0.2.
    - It starts anew after each gap (see `detect_in_segments`).
    """
    detect = partial(_detect, refractory_s=refractory_ms / 1000, search_back=search_back)
    return Beats(detect_in_segments(signal, detect), name=f"{signal.name}_filter-bank")


class _Levels:
    """The signal and noise levels of one decision channel."""

    def __init__(self, feature: Floats) -> None:
        self._beats = deque([float(feature[:_LEARNING].max())], maxlen=_HISTORY)
        self._noise = deque([float(np.median(feature[:_LEARNING]))], maxlen=_HISTORY)

    def strength(self, height: float) -> float:
        beat, noise = sum(self._beats) / len(self._beats), sum(self._noise) / len(self._noise)
        return min(max((height - noise) / (beat - noise), 0.0), 1.0) if beat > noise else 0.0

    def learn(self, height: float, *, is_beat: bool) -> None:
        (self._beats if is_beat else self._noise).append(height)


def _detect(values: Floats, rate_hz: float, *, refractory_s: float, search_back: bool) -> Floats:
    values, rate_hz = resample(values, rate_hz=rate_hz, target_hz=_RATE_HZ)
    bands = np.array([np.abs(_bands(values, number, number))[::_STEP] for number in (1, 2, 3, 4)])
    bands = (bands[:, :-1] + bands[:, 1:]) / 2
    events = signal.find_peaks(bands[:3].sum(axis=0))[0]
    all_bands, upper_bands = bands.sum(axis=0), bands[1:].sum(axis=0)
    lenient, strict, rescuer = _Levels(all_bands), _Levels(all_bands), _Levels(upper_bands)
    beats, doubtful = [], []
    for event, height, upper in zip(events, all_bands[events].tolist(), upper_bands[events].tolist(), strict=True):
        leniently, strictly, rescuing = lenient.strength(height), strict.strength(height), rescuer.strength(upper)
        is_beat = _agreed(leniently, strictly) or rescuing > _RESCUE
        lenient.learn(height, is_beat=leniently > _LENIENT)
        strict.learn(height, is_beat=strictly > _STRICT)
        rescuer.learn(upper, is_beat=is_beat)
        if is_beat:
            beats.append(event)
        elif search_back and rescuing > _SEARCH_BACK:
            doubtful.append(event)
    centres = _with_overdue(np.array(beats, dtype=np.int64), np.array(doubtful, dtype=np.int64)) * _STEP + _STEP // 2
    placed = argmax_near(np.abs(_bands(values, 1, 4)), centres, reach=_PLACING_REACH)
    return without_refractory(placed, refractory=refractory_s * rate_hz) / rate_hz


def _with_overdue(beats: Ints, doubtful: Ints) -> Ints:
    """Add the doubtful events that lie in a long interval."""
    ends = np.arange(1, len(beats))
    firsts = np.maximum(ends - _INTERVALS_AVERAGED, 0)
    long_ends = ends[np.diff(beats) > _OVERDUE * (beats[ends] - beats[firsts]) / (ends - firsts)]
    return np.union1d(beats, doubtful[np.isin(np.searchsorted(beats, doubtful), long_ends)])


def _agreed(leniently: float, strictly: float) -> bool:
    """Between a lenient yes and a strict no, the one further from its threshold wins."""
    return strictly > _STRICT or (leniently - _LENIENT) / (1 - _LENIENT) > (_STRICT - strictly) / _STRICT


def _bands(values: Floats, first: int, last: int) -> Floats:
    taps = signal.firwin(_TAPS, [first * _BAND_WIDTH_HZ, (last + 1) * _BAND_WIDTH_HZ], pass_zero=False, fs=_RATE_HZ)
    return np.convolve(np.pad(values, _TAPS // 2, mode="edge"), taps, mode="valid")
