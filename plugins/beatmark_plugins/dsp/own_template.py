"""Finding the beats of a mechanical sensor by the recording's own template, the local noise and the rhythm."""

from typing import NamedTuple

import numpy as np
from scipy import ndimage, signal

from beatmark.plugin import Bools, Floats, Ints
from beatmark_plugins.dsp.best_path import best_path

_PASSES = 3
_FEWEST_BEATS = 3
_NEIGHBOURS = 9  # beats over which size, rate and likeness are judged
_LONGEST_PERIOD_S = 2.5
_LEVEL_S = 8.0
_NOISE_S = 3.0
_ECHO_S = 0.55  # a beat's later waves end by then; anything later may be a weak beat
_SAME_WAVE_S = 0.05
_LEAST_NOISE = 0.05  # this and the next are shares of the usual beat's size
_SIZE_SPREAD = 0.3
_TINY = 1e-12


class Shape(NamedTuple):
    """What is known of a sensor's beats beforehand."""

    before_s: float  # the template's reach around the beat, which shrinks at high rates
    after_s: float
    closest: float  # the shortest interval, as a share of the period
    stiffness: float  # the weight of the rhythm, as in `best_path`
    least_likeness: float  # the correlation with their mean that beats reach and peaks of noise do not


class _Match(NamedTuple):
    """By sample: the factor by which the template fits best, and its correlation."""

    size: Floats
    likeness: Floats


def usual_peak(values: Floats, alive: Bools, *, rate_hz: float) -> Floats:
    """Return, by sample, the height that the largest wave of a heartbeat has nearby. It is positive."""
    step = max(round(rate_hz / 4), 1)
    peaks = ndimage.maximum_filter1d(values, round(_LONGEST_PERIOD_S * rate_hz))
    places = np.flatnonzero(alive)[::step]
    usual = ndimage.median_filter(peaks[places], round(_LEVEL_S * rate_hz / step) | 1, mode="mirror")
    heights: Floats = np.interp(np.arange(len(values)), places, np.maximum(usual, _TINY))
    return heights


def guess_beats(salience: Floats, period_s: Floats, alive: Bools, *, rate_hz: float) -> Ints:
    """Pick about one high peak of `salience` in each period."""
    peaks = _peaks(salience, alive)
    heights = np.minimum(salience / usual_peak(salience, alive, rate_hz=rate_hz), 1.5)[peaks]
    cycles = np.cumsum(1 / period_s)[peaks] / rate_hz
    return peaks[best_path(cycles, 4 * (heights - 0.25), shortest_s=0.6, stiffness=1.5, expected_s=1.0)]


def refine_beats(features: Floats, beats: Ints, alive: Bools, shape: Shape, *, rate_hz: float) -> Floats:
    """Learn a template from guessed beats and choose the beats anew, several times. Return fractional samples.

    `features` has a row for each view of the signal, without a baseline. Every peak of the matched filter is a
    candidate. Its score weighs its size, less the later waves of the beat before, against the local beats' size and
    the local noise. Stretches in which the chosen peaks do not resemble one another hold no beats.
    """
    samples = np.arange(features.shape[1])
    for _ in range(_PASSES):
        if len(beats) < _FEWEST_BEATS:
            return np.empty(0)
        intervals = np.minimum(_running_median(np.diff(beats)), _LONGEST_PERIOD_S * rate_hz)
        period = np.interp(samples, beats[1:], intervals)
        usual_period = float(np.median(intervals))
        credible = _credible(features, beats, shape, rate_hz)
        if credible.sum() < _FEWEST_BEATS:
            return np.empty(0)
        shrink = min(rate_hz, 0.9 * usual_period / (shape.before_s + shape.after_s))
        match = _match(features, beats[credible], round(shape.before_s * shrink), round(shape.after_s * shrink))
        peaks = _peaks(match.size, alive)
        scores = _scores(match, peaks, beats, credible, usual_period, rate_hz)
        cycles = np.cumsum(1 / period)[peaks]
        beats = peaks[best_path(cycles, scores, shortest_s=shape.closest, stiffness=shape.stiffness, expected_s=1.0)]
    if len(beats) < _FEWEST_BEATS:
        return np.empty(0)
    beats = beats[_credible(features, beats, shape, rate_hz)]
    return beats + vertex_offsets(match.size, beats)


def around(values: Floats, centres: Ints, before: int, after: int) -> Floats:
    """Cut the last axis into one window for each centre. Beyond the ends, the last value is held."""
    return values[..., np.clip(centres[:, np.newaxis] + np.arange(-before, after + 1), 0, values.shape[-1] - 1)]


def vertex_offsets(values: Floats, peaks: Ints) -> Floats:
    """Return where, within half a sample of each peak, a parabola through it and its neighbours culminates."""
    left, middle, right = around(values, peaks, 1, 1).T
    offsets: Floats = np.clip((right - left) / 2 / np.maximum(2 * middle - left - right, _TINY), -0.5, 0.5)
    return offsets


def _peaks(values: Floats, alive: Bools) -> Ints:
    peaks: Ints = signal.find_peaks(values, height=0)[0]
    return peaks[alive[peaks]]


def _running_median(values: Floats | Ints, count: int = _NEIGHBOURS) -> Floats:
    medians: Floats = ndimage.median_filter(values.astype(np.float64), min(count, len(values)), mode="mirror")
    return medians


def _template(features: Floats, beats: Ints, before: int, after: int) -> tuple[Floats, Floats]:
    """Return the beats' mean shape, of unit length, and each beat's correlation with the mean of the others."""
    windows = around(features, beats, before, after)
    windows = windows - windows.mean(axis=2, keepdims=True)
    windows /= np.sqrt((windows**2).sum(axis=(0, 2), keepdims=True)) + _TINY
    weights = np.ones(len(beats))
    for _ in range(2):
        total = np.einsum("fbt,b->ft", windows, weights)
        others = total[:, np.newaxis] - windows * weights[:, np.newaxis]
        likeness = (windows * others).sum(axis=(0, 2)) / (np.sqrt((others**2).sum(axis=(0, 2))) + _TINY)
        weights = np.maximum(likeness, 0.05) ** 2
    return total / (np.linalg.norm(total) + _TINY), likeness


def _credible(features: Floats, beats: Ints, shape: Shape, rate_hz: float) -> Bools:
    """Tell beats from peaks of noise. The window does not shrink with the period: in a short one, any peaks agree."""
    _, likeness = _template(features, beats, round(0.4 * rate_hz), round(0.6 * rate_hz))
    return _running_median(likeness, 2 * _NEIGHBOURS + 1) > shape.least_likeness


def _match(features: Floats, beats: Ints, before: int, after: int) -> _Match:
    template, _ = _template(features, beats, before, after)
    padded, box = np.pad(features, ((0, 0), (before, after))), np.ones(before + after + 1)
    size, energy = np.zeros((2, features.shape[1]))
    for row, pattern in zip(padded, template, strict=True):
        size += np.correlate(row, pattern)
        energy += np.correlate(row**2, box) - np.correlate(row, box) ** 2 / len(box)
    return _Match(size, size / np.sqrt(np.maximum(energy, _TINY**2)))


def _scores(match: _Match, peaks: Ints, beats: Ints, credible: Bools, period: float, rate_hz: float) -> Floats:
    """Return a log likelihood ratio for each peak of the matched filter."""
    same_wave = round(_SAME_WAVE_S * rate_hz)
    sizes = np.maximum(around(match.size, beats, same_wave, same_wave).max(axis=1), _TINY)
    level = np.interp(peaks, beats[credible], _running_median(sizes[credible]))

    # What the known beats explain: each sample belongs to one beat, and follows the median course around a beat.
    before, after = round(min(0.3 * period, 0.3 * rate_hz)), round(min(0.7 * period, _ECHO_S * rate_hz))
    course = np.median(around(match.size, beats[credible], before, after) / sizes[credible, np.newaxis], axis=0)
    samples = np.arange(len(match.size))
    owner = np.maximum(np.searchsorted(beats - before, samples, side="right") - 1, 0)
    lag = samples - beats[owner]
    explained = sizes[owner] * np.interp(lag, np.arange(-before, after + 1), course, left=0, right=0)
    rest = match.size - explained
    spread = 1.48 * ndimage.median_filter(np.abs(rest), round(_NOISE_S * rate_hz) | 1, mode="mirror")

    own = np.abs(lag[peaks]) <= same_wave
    size = np.where(own, match.size[peaks], np.clip(rest[peaks], 0, match.size[peaks])) / level
    noise = np.hypot(spread[peaks] / level, _LEAST_NOISE)
    beat_spread = np.hypot(noise, _SIZE_SPREAD)
    as_beat = _log_density(np.minimum(size, 1) - 1, beat_spread)
    as_noise = _log_density(np.minimum(size, 1.2), noise)
    usual_likeness = np.median(match.likeness[beats[credible]])
    scores: Floats = as_beat - as_noise + 6 * np.minimum(match.likeness[peaks] - usual_likeness, 0.1)
    return scores


def _log_density(values: Floats, spread: Floats) -> Floats:
    """Student's t with four degrees of freedom, less a constant: both weak beats and bursts of noise are common."""
    density: Floats = -2.5 * np.log1p((values / spread) ** 2 / 4) - np.log(spread)
    return density
