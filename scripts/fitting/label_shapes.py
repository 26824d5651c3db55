"""Beats in two leads for the simulated rhythms: cut from recordings, or drawn."""

import numpy as np

from beatmark.dsp.filters import band_pass
from beatmark.dsp.peaks import windows_at
from fitting.example import LAGS_S, RATE_HZ, at_example_rate, bell, log_uniform

_REACH = len(LAGS_S) // 2
_CLASSES = {"N": "NLR", "V": "VE"}
_MOST_SHAPES = 14  # of one class in one record


def ecg_leads(record):
    return [channel for channel in record.channels if channel.kind.value == "ecg"] or record.channels[:1]


def recorded_shapes(record):
    """Return the record's QRST shapes by class, each by lead and lag, and under "P" its P wave."""
    rows = at_example_rate(ecg_leads(record))
    rows = np.array([band_pass(row, rate_hz=RATE_HZ, band_hz=(0.3, 100), order=1) for row in rows])
    labels, gaps_s, found = np.array(record.labels), np.diff(record.beats_s, append=0), {}
    for name, codes in _CLASSES.items():
        times_s = record.beats_s[np.isin(labels, list(codes)) & (gaps_s > 0.52)][:600]
        beats = windows_at(rows, np.rint(times_s * RATE_HZ).astype(int), _REACH, _REACH).transpose(1, 0, 2)
        if len(beats) < (3 if name == "N" else 1):
            continue
        qrs = beats[..., np.abs(LAGS_S) < 0.1]
        qrs = (qrs - qrs.mean(axis=2, keepdims=True)).reshape(len(beats), -1)
        means = [np.median(beats, axis=0)]
        if name == "V":
            seeds = qrs[:: len(beats) // _MOST_SHAPES + 1]
            means = [
                beats[np.argsort(((qrs - seed) ** 2).sum(axis=1))[: min(len(beats) // 8 + 1, 5)]].mean(axis=0)
                for seed in seeds
            ]
        end_s = np.clip(np.median(gaps_s[np.isin(labels, list(codes))]) - 0.24, 0.3, 0.5)
        found[name] = [_qrs_and_t(mean, end_s, earliest_s=-0.09 if name == "N" else -0.11) for mean in means]
        if name == "N":
            found["P"] = [_between(np.roll(means[0], round(0.17 * RATE_HZ), axis=1), -0.11, 0.09)]
    return found


def _qrs_and_t(beat, end_s, earliest_s):
    slopes = np.convolve(np.abs(np.gradient(beat, axis=1)).sum(axis=0), np.ones(5), "same")
    before = (earliest_s <= LAGS_S) & (LAGS_S < -0.045)
    return _between(beat, LAGS_S[before][slopes[before].argmin()], end_s)


def _between(beat, start_s, end_s):
    inside = (start_s <= LAGS_S) & (end_s >= LAGS_S)
    cut, part = np.zeros_like(beat), beat[:, inside]
    cut[:, inside] = part - np.linspace(part[:, 0], part[:, -1], inside.sum(), axis=1)
    return cut


def lead_mixture(rng, count):
    """Return two new leads as weights of the recorded ones, which are often just two of those."""
    chosen = np.eye(count)[rng.permutation(max(count, 2))[:2] % count]
    return chosen + rng.normal(0, rng.choice([0, 0.3, 0.8]) / np.sqrt(count), chosen.shape)


def warped(shape, qrs, t_wave):
    """Stretch the QRS complex and what follows it by these factors."""
    edges_s = np.array([-0.7, 0.06, 0.7])
    lags_s = np.interp(LAGS_S, [-0.7 * qrs, 0.06 * qrs, 0.06 * qrs + 0.64 * t_wave], edges_s)
    return np.array([np.interp(lags_s, LAGS_S, row) for row in shape])


def height(shape):
    return np.sqrt(np.mean(np.ptp(shape[:, np.abs(LAGS_S) < 0.12], axis=1) ** 2)) + 1e-9


def _wave(rng, at_s, width_s, size, axis=None):
    angle = rng.uniform(0, 2 * np.pi) if axis is None else axis
    return size * np.outer([np.cos(angle), np.sin(angle)], bell(at_s, width_s))


def narrow_beat(rng):
    axis, width_s = rng.uniform(0, 2 * np.pi), rng.uniform(0.007, 0.013)
    shape = _wave(rng, 0, width_s, 1, axis) + _wave(
        rng, -2.3 * width_s, 0.7 * width_s, log_uniform(rng, 0.04, 0.3), axis + rng.normal(np.pi, 0.7)
    )
    shape += _wave(rng, 2.3 * width_s, width_s, log_uniform(rng, 0.1, 0.9), axis + rng.normal(np.pi, 0.9))
    return shape + _wave(
        rng, rng.uniform(0.22, 0.32), rng.uniform(0.035, 0.06), log_uniform(rng, 0.05, 0.5), axis + rng.normal(0, 1)
    )


def blocked(rng, shape):
    """Return the beat with a bundle branch block, or with pre-excitation."""
    size, axis = height(shape), rng.uniform(0, 2 * np.pi)
    if (choice := rng.random()) < 0.65:  # right: the beginning stays, and a slow wave follows
        late = _wave(rng, rng.uniform(0.04, 0.07), rng.uniform(0.013, 0.024), rng.uniform(0.3, 1.1), axis)
        late += _wave(rng, 0.28, 0.055, -rng.uniform(0, 0.25), axis)
        return shape * (1 - rng.uniform(0, 0.6) * bell(0.025, 0.02)) + size * late
    if choice < 0.8:  # a delta wave
        return shape + size * (
            _wave(rng, -0.03, 0.02, rng.uniform(0.2, 0.6), axis) + _wave(rng, 0.26, 0.06, -0.12, axis)
        )
    left = sum(
        _wave(rng, at_s, rng.uniform(0.012, 0.022), rng.uniform(0.5, 1), axis + rng.normal(0, 0.35))
        for at_s in (-0.015, 0.015, rng.uniform(0.03, 0.055))
    )
    return (
        size * rng.uniform(0.6, 1.2) * (left + _wave(rng, rng.uniform(0.26, 0.33), 0.06, -rng.uniform(0.15, 0.5), axis))
    )


def ventricular_beat(rng):
    axis, width_s = rng.uniform(0, 2 * np.pi), log_uniform(rng, 0.014, 0.036)
    shape = _wave(rng, 0, width_s, 1, axis) + _wave(
        rng, -rng.uniform(0.025, 0.055), rng.uniform(0.014, 0.026), rng.uniform(0.1, 0.6), axis + rng.normal(0, 1.3)
    )
    shape += _wave(
        rng, rng.uniform(0.025, 0.065), rng.uniform(0.012, 0.028), rng.uniform(0.1, 0.9), axis + rng.normal(0, 1.8)
    )
    return shape + _wave(
        rng, rng.uniform(0.2, 0.31), rng.uniform(0.045, 0.08), -rng.uniform(0.15, 0.6), axis + rng.normal(0, 0.3)
    )


def wandering_beat(rng, duration_s):
    """A complex of any form, with notches and slurs, and a T wave that opposes it."""
    phases = np.clip(LAGS_S / duration_s + 0.5, 0, 1) ** rng.uniform(0.75, 1.4)
    orders = np.arange(1, 9)
    sizes = rng.normal(size=(2, len(orders))) / (1 + (orders / rng.uniform(1.8, 3.5)) ** 3)
    shape = sizes @ np.sin(np.pi * np.outer(orders, phases)) * np.sin(np.pi * phases) ** rng.uniform(0.3, 1.2)
    return _with_opposed_t_wave(rng, shape / height(shape))


def widened(rng, shape, factor):
    """Return a conducted beat as it would be if it spread through the muscle."""
    shape = warped(shape * np.clip((0.1 - LAGS_S) / 0.04, 0, 1), factor, 1)
    return _with_opposed_t_wave(rng, shape / height(shape))


def _with_opposed_t_wave(rng, qrs):
    areas = qrs.sum(axis=1) / RATE_HZ + rng.normal(0, 0.008, 2)
    at_s, width_s = rng.uniform(0.2, 0.32), rng.uniform(0.04, 0.07)
    t_wave = bell(at_s, width_s) + rng.uniform(0, 0.6) * bell(at_s - 0.1, 0.05)
    return qrs - rng.uniform(2, 9) * np.outer(areas, t_wave)


def stimulus(rng, at_s):
    """A pulse as a recorder passes it on: it leaps up, dies away, and may swing back."""
    since_s = np.maximum(LAGS_S - at_s, 0)
    rise_s, decay_s = log_uniform(rng, 0.001, 0.005), log_uniform(rng, 0.003, 0.016)
    pulse = (1 - np.exp(-((since_s / rise_s) ** 2))) * np.exp(-since_s / decay_s)
    tail = rng.uniform(-0.25, 0.2) * (1 - np.exp(-since_s / decay_s)) * np.exp(-since_s / rng.uniform(0.015, 0.06))
    axis = rng.uniform(0, 2 * np.pi)
    return log_uniform(rng, 0.4, 2) * np.outer([np.cos(axis), np.sin(axis)], pulse / pulse.max() + tail)


def p_wave(rng):
    axis, width_s = rng.uniform(0, 2 * np.pi), rng.uniform(0.015, 0.024)
    return _wave(rng, -0.015, width_s, 0.7, axis) + _wave(
        rng, 0.02, width_s, rng.uniform(0.3, 0.8), axis + rng.normal(0, 0.9)
    )
