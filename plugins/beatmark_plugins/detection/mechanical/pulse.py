"""Beatmark's own detector for PPG and blood pressure.

Figures in the comments are from the records of cinc2014_set_p2 and bidmc that are not set aside. A constant without a
source was chosen by hand.
"""

from typing import Annotated, NamedTuple

import numpy as np
from scipy import ndimage

from beatmark.plugin import (
    PULSE_KINDS,
    Beats,
    Bools,
    Channel,
    Floats,
    Input,
    Ints,
    Parameter,
    Purpose,
    SensorKind,
    plugin,
)
from beatmark.plugin.dsp import band_pass, nearest_indices, running_median
from beatmark_plugins.detection.mechanical.fiducials import (
    MARGIN_S,
    AlignedBeats,
    Caveat,
    Polarity,
    ScaledSegment,
    find_triggers_s,
    polarity_sign,
)
from beatmark_plugins.detection.mechanical.period import track_period_s
from beatmark_plugins.detection.mechanical.template_matching import (
    LONGEST_PERIOD_S,
    MOST_HEIGHT,
    RIVAL_SIZE,
    BeatPrior,
    echo,
    find_rivals,
    guess_beats,
    local_height,
    may_be_doubled,
    may_be_halved,
    refine_beats,
    steadily_followed,
)

_RATE_HZ = 100.0
_BAND_HZ = (0.5, 8.0)  # as in Elgendi et al., PLoS One 8(10), 2013
_RISE_BAND_HZ = (0.0, 5.0)
_PEAK_BAND_HZ = (0.0, 12.0)
_JUMP_S = 0.11  # a jump lasts less than half of this
_JUMP = 1.3  # times the usual steepest slope
_PRIOR = BeatPrior(before_s=0.15, after_s=0.25, refractory_share=0.42, stiffness=2.5, correlation_margin=0.14)
_LONGEST_RISE_S = 0.3  # from the steepest point to the systolic peak, which lies within ejection
_LONGEST_RISE_SHARE = 0.6  # of the period

# The waves' height, in medians of the noise and in steps of the converter. White noise reaches 2 medians. The hum of
# open inputs mostly stays under 11 medians and 7 steps, and pulses are mostly above 12 of each.
_NOISE_BAND_HZ = (15.0, 38.0)  # above the pulse and below the mains
_NOISE_S = 4.0
_LEAST_NOISES, _LEAST_STEPS = 4.0, 2.0
_STRONG_NOISES, _STRONG_STEPS = 10.0, 8.0
# Noise lets still smaller pulses show through the steps. They count if steadier than an open input's hum.
_TINY_STEPS = 0.4
_MOST_JITTER = 0.06  # of an interval; 0.02 to 0.06 for pulmonary pulses of one step, and mostly 0.07 or more for hum
_LARGE_SHARE = 0.5  # of the chunk's highest waves; interference above the band does not hide such ones

_WEAK_CORRELATION = 0.9  # of a missed pulse; a balloon pump's wave reaches 0.85
_SHORTEST_INTERVAL_S = 0.25  # 240 bpm

# A second look, where the whole band leaves the signal uncovered.
_NARROW_BANDS_HZ = ((1.3, 8.0), (0.0, 3.3))  # without a ventilator's swings, and without a catheter's whip
_COVERED = 0.9  # share of the clear signal
_MOST_FASTER = 1.25  # a narrow band can turn a second wave into a beat
_LEAST_ECHO = 0.4  # noise from 0.5 to 3 or 5 Hz, or from 3 to 12 Hz, reached 0.36
_FEWEST_FOR_ECHO = 20  # beats; fewer leave too much noise in their mean


class _Standing(NamedTuple):
    """Where the smallest and the usual pulses are sought, where a second look pays, and where they cannot be hum."""

    audible: Bools
    connected: Bools
    clear: Bools
    strong: Bools


@plugin(
    "pulse",
    title="Pulse beats",
    summary="Finds the systolic peak of each pulse in a PPG of either polarity or in a blood pressure.",
    purpose=Purpose.DETECT,
    recommended=True,
    margin_s=MARGIN_S,
    method="It marks the systolic peak of each pulse.",
)
def pulse(
    signal: Annotated[Channel, Input("Signal", kinds=PULSE_KINDS)],
    *,
    polarity: Annotated[
        Polarity, Parameter("Polarity", help="Which way the signal moves as a pulse arrives.")
    ] = "auto",
) -> Beats:
    """Detect pulses by their upstroke, which varies less than their peak, and mark their systolic extremum.

    The signal's slope is matched against the recording's own template; see `refine_beats`. A pressure points up.
    A PPG points the way in which it moves fastest, since a pulse arrives faster than it ebbs. Where breathing or a
    catheter's whip buries the pulses, they are sought in a narrower band, and accepted if their rhythm is steady.
    """
    if polarity == "auto" and signal.kind is SensorKind.PRESSURE:
        polarity = "up"
    sign = polarity_sign(signal, polarity, _slope, rate_hz=_RATE_HZ)
    triggers_s = find_triggers_s(signal, lambda segment: _detect(segment, sign), rate_hz=_RATE_HZ)
    return Beats(triggers_s, name=f"{signal.name}_pulse")


def _without_jumps(segment: ScaledSegment) -> Floats:
    """Take out the steps that an oximeter makes when it resets its baseline: filtered, they look like upstrokes."""
    steps = np.diff(segment.values, prepend=segment.values[0])
    smooth = running_median(steps, width=round(_JUMP_S * segment.rate_hz) | 1)
    jumps = np.abs(steps - smooth) > _JUMP * local_height(np.abs(steps), segment.valid, rate_hz=segment.rate_hz)
    return np.cumsum(np.where(ndimage.binary_dilation(jumps), smooth, steps))


def _slope(segment: ScaledSegment) -> Floats:
    return np.gradient(band_pass(_without_jumps(segment), rate_hz=segment.rate_hz, band_hz=_BAND_HZ))


def _standing_out(segment: ScaledSegment) -> _Standing:
    """Compare the slow waves with the noise and the converter's steps, since an open input's hum repeats too."""
    rate_hz = segment.rate_hz
    waves = band_pass(segment.values, rate_hz=rate_hz, band_hz=_BAND_HZ)
    noise = band_pass(segment.values, rate_hz=rate_hz, band_hz=_NOISE_BAND_HZ, order=4)
    noise = running_median(np.abs(noise), width=round(_NOISE_S * rate_hz) | 1)
    height = local_height(np.abs(waves), segment.valid, rate_hz=rate_hz)
    fine = height > _STRONG_STEPS * segment.resolution
    audible = (height > _LEAST_NOISES * noise) | (fine & (height > _LARGE_SHARE * height.max()))
    connected = segment.valid & audible & (height > _LEAST_STEPS * segment.resolution)
    return _Standing(
        segment.valid & audible & (height > _TINY_STEPS * segment.resolution),
        connected,
        connected & fine,
        fine & (height > _STRONG_NOISES * noise),
    )


def _detect(segment: ScaledSegment, sign: int) -> AlignedBeats | None:
    rate_hz, slope = segment.rate_hz, sign * _slope(segment)
    audible, connected, clear, strong = _standing_out(segment)
    beats = _upstrokes(slope, slope, connected, segment)
    if connected.sum() < _COVERED * audible.sum():
        tiny = _upstrokes(slope, slope, audible, segment)
        intervals = np.diff(tiny[~connected[tiny.astype(np.int64)]])
        if len(intervals) > _FEWEST_FOR_ECHO and np.median(np.abs(np.diff(intervals) / intervals[1:])) < _MOST_JITTER:
            beats = tiny
    for band_hz in _NARROW_BANDS_HZ:
        if _covered(beats, rate_hz) < _COVERED * clear.sum():
            narrow = band_pass(slope, rate_hz=rate_hz, band_hz=band_hz, order=3)
            others = _upstrokes(narrow, slope, clear, segment)
            if _extends(others, beats, narrow, rate_hz):
                beats = others
    if len(beats) < 2:
        return None
    caveats: dict[Caveat, Bools] = {
        "halved": may_be_halved(beats, find_rivals(slope[np.newaxis], beats, connected, _PRIOR, rate_hz=rate_hz)),
        "doubled": may_be_doubled(slope[np.newaxis], beats, _PRIOR, rate_hz=rate_hz),
        "faint": ~strong[beats.astype(np.int64)],
    }
    wave = sign * band_pass(segment.values, rate_hz=rate_hz, band_hz=_PEAK_BAND_HZ)
    rise_s = min(_LONGEST_RISE_S, _LONGEST_RISE_SHARE * float(np.median(np.diff(beats))) / rate_hz)
    return AlignedBeats(beats, wave, rate_hz, 0.0, rise_s, caveats)


def _upstrokes(view: Floats, slope: Floats, allowed: Bools, segment: ScaledSegment) -> Floats:
    """Find the beats in a view of the slope, in fractional samples."""
    valid, rate_hz = segment.valid, segment.rate_hz
    # Smoothing lets unequal intervals still correlate, and favours the long upstroke over a catheter's ringing.
    rise = band_pass(view, rate_hz=rate_hz, band_hz=_RISE_BAND_HZ)
    normalised = np.clip(rise / local_height(rise, valid, rate_hz=rate_hz), -MOST_HEIGHT, MOST_HEIGHT)
    guessed = guess_beats(rise, track_period_s(normalised[np.newaxis], rate_hz=rate_hz), valid, rate_hz=rate_hz)
    beats = refine_beats(view[np.newaxis], guessed, allowed, _PRIOR, rate_hz=rate_hz)
    if len(beats) > 1 and len(weak := _weak_pulses(slope, beats, allowed, rate_hz)):
        guessed = np.union1d(np.rint(beats).astype(np.int64), weak)
        return refine_beats(view[np.newaxis], guessed, allowed, _PRIOR, rate_hz=rate_hz)
    return beats


def _weak_pulses(slope: Floats, beats: Floats, allowed: Bools, rate_hz: float) -> Ints:
    """Return the pulses that were passed over in cycle after cycle, as in alternans or bigeminy.

    There the signal repeats best after two or more beats, and the weak ones pass for late waves or noise. Their shape
    gives them away.
    """
    samples, sizes, correlations = find_rivals(slope[np.newaxis], beats, allowed, _PRIOR, rate_hz=rate_hz)
    distances_s = np.abs(beats[nearest_indices(beats, samples.astype(np.float64))] - samples) / rate_hz
    weak = samples[(correlations > _WEAK_CORRELATION) & (sizes > RIVAL_SIZE) & (distances_s >= _SHORTEST_INTERVAL_S)]
    steady: Ints = weak[steadily_followed(beats, weak)[np.searchsorted(beats, weak) - 1]]
    return steady


def _extends(others: Floats, beats: Floats, view: Floats, rate_hz: float) -> bool:
    """Tell whether other beats fill the gaps between these with a steady rhythm, and keep their rate elsewhere."""
    gaps = np.diff(beats, prepend=-np.inf, append=np.inf) > LONGEST_PERIOD_S * rate_hz
    added = others[gaps[np.searchsorted(beats, others)]]
    covered, others_covered = _covered(beats, rate_hz), _covered(others, rate_hz)
    if len(added) < _FEWEST_FOR_ECHO or others_covered < covered:
        return False
    agree = len(others) * covered <= _MOST_FASTER * len(beats) * others_covered
    return agree and echo(view[np.newaxis], added, rate_hz=rate_hz) > _LEAST_ECHO


def _covered(beats: Floats, rate_hz: float) -> float:
    """Return the number of samples that lie between beats, without the pauses."""
    intervals = np.diff(beats)
    return float(intervals[intervals < LONGEST_PERIOD_S * rate_hz].sum())
