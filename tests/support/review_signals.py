"""Simulated signals whose beats and shapes are known exactly."""

import numpy as np

from beatmark.plugin import Channel, SensorKind

RATE_HZ = 250.0


def beat_times_s(duration_s=120.0, interval_s=0.8):
    count = int((duration_s - 1) / interval_s) + 1
    return np.round((0.7 + interval_s * (np.arange(count) + 0.05 * np.sin(np.arange(count)))) * RATE_HZ) / RATE_HZ


def waves(times_s, parts, duration_s=120.0):
    """Put Gaussians, each a height, a delay and a width, at every time."""
    lags_s = np.arange(-3 * RATE_HZ, 3 * RATE_HZ + 1) / RATE_HZ
    shape = sum(height * np.exp(-0.5 * ((lags_s - delay_s) / width_s) ** 2) for height, delay_s, width_s in parts)
    impulses = np.zeros(round(duration_s * RATE_HZ))
    impulses[np.rint(np.asarray(times_s) * RATE_HZ).astype(int)] = 1
    return np.convolve(impulses, shape, "same")


def ecg_values(normal_s, wide_s=(), duration_s=120.0, seed=0):
    normal = waves(normal_s, [(1, 0, 0.01), (-0.2, 0.03, 0.01), (0.25, 0.25, 0.04)], duration_s)
    wide = waves(wide_s, [(-1.5, 0, 0.03), (0.5, 0.25, 0.06)], duration_s)
    return normal + wide + np.random.default_rng(seed).normal(0, 0.01, len(normal))


def channel_of(values, kind=SensorKind.ECG, name="ecg", unit=""):
    return Channel.from_values(values, rate_hz=RATE_HZ, kind=kind, name=name, unit=unit)


def awkward_values():
    """Signals that hold no beats, by name."""
    noise = np.random.default_rng(0).normal(size=5000)
    return {
        "empty": np.empty(0),
        "one sample": np.ones(1),
        "one second": noise[:250],
        "constant": np.full(5000, 3.3),
        "missing": np.full(5000, np.nan),
        "noise with a gap": np.where(np.arange(5000) // 1000 == 2, np.nan, noise),
    }
