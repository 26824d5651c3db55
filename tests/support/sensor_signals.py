"""Plain synthetic pulses, recoils and heart sounds at chosen times. Each beat's landmark lies at its time."""

import numpy as np


def steady_beats_s(bpm, duration_s, *, seed=0):
    """Return beats whose intervals vary by 3 %, clear of both ends."""
    intervals_s = 60 / bpm * np.random.default_rng(seed).normal(1, 0.03, round(duration_s * bpm / 50))
    beats_s = 0.5 + np.cumsum(intervals_s) - intervals_s[0]
    return beats_s[beats_s < duration_s - 0.6]


# Delay in s, height, width in s and pitch in Hz of each wave, at 60 bpm.
WAVES = {
    "pulse": [(-0.01, 1.0, 0.055, 0), (0.11, 0.4, 0.07, 0), (0.33, 0.35, 0.08, 0)],
    "bcg": [
        (-0.14, 0.5, 0.022, 0),
        (-0.07, -0.6, 0.024, 0),
        (0, 1, 0.025, 0),
        (0.08, -0.6, 0.028, 0),
        (0.16, 0.3, 0.03, 0),
    ],
    "radar": [(0, 1.0, 0.04, 0), (0.15, -0.4, 0.06, 0), (0.32, 0.3, 0.05, 0)],
    "pcg": [(0, 1.0, 0.02, 45), (0, 0.5, 0.015, 80), (0.33, 0.8, 0.012, 70), (0.33, 0.5, 0.01, 130)],
}


def sensor_signal(waves, beats_s, duration_s, *, rate_hz=500, noise=0.02, heights=1.0, seed=0):
    """Sum the waves of each beat, which shorten as the rate rises, and add white noise."""
    times_s = np.arange(round(duration_s * rate_hz)) / rate_hz
    values = np.random.default_rng(seed).normal(0, noise, len(times_s))
    stretch = min(np.median(np.diff(beats_s)), 1.2) ** 0.5
    for beat_s, size in zip(beats_s, np.broadcast_to(heights, len(beats_s)), strict=True):
        near = slice(*np.searchsorted(times_s, [beat_s - 0.5, beat_s + 0.9]))
        for delay_s, height, width_s, pitch_hz in waves:
            offsets_s = times_s[near] - beat_s - stretch * delay_s
            bell = np.exp(-0.5 * (offsets_s / (stretch * width_s)) ** 2)
            values[near] += size * height * bell * np.cos(2 * np.pi * pitch_hz * offsets_s)
    return values
