"""What the network sees of the intervals. The weights were fitted to these very features."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from beatmark.dsp.evidence.network import Singles
from beatmark.dsp.running import running_median
from beatmark.model.arrays import Floats

_LIMITS_S = (0.15, 4.0)
_SUDDEN = 0.17  # in the logarithm of the interval, within two beats


def log_intervals(times_s: Floats) -> tuple[Floats, Floats]:
    """Return the logarithm of the interval before and after each beat. At either end, the usual one stands in."""
    intervals = np.log(np.clip(np.diff(times_s), *_LIMITS_S))
    first, last = (np.median(part) if len(part) else 0.0 for part in (intervals[:8], intervals[-8:]))
    return np.append(first, intervals), np.append(intervals, last)


def local_interval(before: Floats, weights: Floats | Singles, reach: int) -> Floats:
    """Return the weighted mean of the nearby values."""
    kernel = np.hanning(2 * reach + 3)[1:-1]
    total, count = (np.convolve(each, kernel)[reach:-reach] for each in (before * (weights + 1e-3), weights + 1e-3))
    return total / count


def rhythm_features(before: Floats, after: Floats, alike: Singles, usualness: Singles) -> Singles:
    """`alike` averages over the beats of the same shape. `usualness` is near 1 for beats of the patient's usual one."""
    near, wide = np.sort(_around(before, 4)), np.sort(_around(before, 16))
    both_usual = usualness * np.append(usualness[:1], usualness[:-1])
    usual = local_interval(before, both_usual, 8)
    steady = both_usual * np.exp(-((np.diff(before, prepend=before[0]) / 0.08) ** 2) - ((after - before) / 0.08) ** 2)
    levels: list[Floats] = [near[:, 4], wide[:, 16], wide[:, 27], usual, local_interval(before, steady, 24)]
    levels.append(np.full_like(before, np.median(before)))
    pair = np.logaddexp(before, after) - np.log(2)
    ratios = [before - level for level in levels] + [after - usual, pair - usual, pair - wide[:, 16]]
    earlier = _around(before, 4)
    steps = [np.abs(before - earlier[:, 4 - lag]) for lag in (1, 2, 3, 4)]
    ratios += [after - before, before - earlier[:, 3], before - earlier[:, 2], wide[:, 28] - wide[:, 4]]
    # Fibrillation leaves no two intervals alike. Ectopic beats, however frequent, leave many.
    twins = np.sort(np.abs(_around(before, 12) - before[:, np.newaxis]))[:, [1, 3]]
    scatter = [*steps, *twins.T, np.abs(before - usual) * both_usual]
    typical = np.sort(_around(np.array(scatter), 10))
    spreads = [*typical[..., 10], typical[0, :, 4], *twins.T]
    own = np.column_stack([before - usual, after - usual, after - before, before, np.abs(after - before)])
    of_shape = alike @ own.astype(np.float32)
    spreads += [*(alike @ np.abs(own - of_shape).astype(np.float32))[:, [0, 3]].T]
    columns = [before, after, wide[:, 16], *np.arcsinh(10 * np.array([*ratios, *of_shape.T[[0, 1, 2, 4]]]))]
    return np.array([*columns, *np.log(np.array(spreads) + 0.01), usualness], np.float32).T


def run_features(before: Floats, after: Floats) -> list[Floats]:
    """Return the last and the next sudden change of rate, and how far off they are. The sinus node makes none."""
    level = running_median(np.logaddexp(before, after), width=5)
    padded, places = np.pad(level, 1, "edge"), np.arange(len(level))
    changes = padded[2:] - padded[:-2]
    sudden = np.abs(changes) > _SUDDEN
    last = np.maximum.accumulate(np.where(sudden, places, 0))
    following = np.minimum.accumulate(np.where(sudden, places, places[-1])[::-1])[::-1]
    sizes = [np.arcsinh(5 * changes[each] * sudden[each]) for each in (last, following)]
    slowest = np.arcsinh(5 * (level - np.sort(level)[len(level) * 19 // 20]))
    doubled = np.log(np.abs(np.abs(after - before) - np.log(2)) + 0.03)  # as when one P wave is not conducted
    distances = [np.log(1.0 + places - last), np.log(1.0 + following - places)]
    ends = [each[::-1] for each in _onsets(level[::-1])]
    return [*sizes, *distances, slowest, doubled, *_onsets(level), *ends]


def _onsets(level: Floats) -> list[Floats]:
    """Return how much of the change from the last clearly slower rhythm came at once, and how much slower that was."""
    places = np.arange(len(level))
    slower = (level > level[:, np.newaxis] + _SUDDEN) & (places < places[:, np.newaxis])
    last, found = len(level) - 1 - slower[:, ::-1].argmax(axis=1), slower.any(axis=1)
    change = level[np.maximum(last - 4, 0)] - level
    at_once = level[np.maximum(last - 1, 0)] - level[np.minimum(last + 2, places[-1])]
    return [found * np.clip(at_once / np.maximum(change, _SUDDEN), 0, 1.5), found * np.arcsinh(5 * change)]


def _around(values: Floats, reach: int) -> Floats:
    places = np.pad(np.arange(values.shape[-1]), reach, "reflect")
    return sliding_window_view(values[..., places], 2 * reach + 1, axis=-1)
