"""Constructed pulses, movements and mixtures of the two, with known answers."""

from contextlib import contextmanager

import numpy as np
from scipy import signal

from beatmark.plugin import Channel, SensorKind
from beatmark.plugin.reporting import listener


def times_s(duration_s, rate_hz):
    return np.arange(round(duration_s * rate_hz)) / rate_hz


def standardised(values):
    return (values - values.mean()) / values.std()


def pulse_wave(t, pulse_hz=1.2):
    """A systolic and a dicrotic bell in each period, with mean 0 and SD 1."""
    phases = (t * pulse_hz % 1)[:, np.newaxis] + [-1, 0, 1]
    bells = np.exp(-0.5 * ((phases - 0.25) / 0.10) ** 2) + 0.4 * np.exp(-0.5 * ((phases - 0.55) / 0.12) ** 2)
    return standardised(bells.sum(axis=1))


def swing(t, motion_hz=0.7):
    """A sine of SD 2."""
    return 2 * np.sqrt(2) * np.sin(2 * np.pi * motion_hz * t)


def band_noise(count, rate_hz, band_hz=(0.5, 3), seed=0, order=4):
    white = np.random.default_rng(seed).normal(size=count + 4000)
    sections = signal.butter(order, band_hz, "bandpass", fs=rate_hz, output="sos")
    return standardised(signal.sosfiltfilt(sections, white)[2000:-2000])


def ecg_wave(t):
    """Return an ECG in mV, and its beats."""
    beats_s = np.arange(0.5, t[-1] - 0.7, 0.8)
    after_s = t[:, np.newaxis] - beats_s
    waves = np.exp(-0.5 * (after_s / 0.01) ** 2) + 0.25 * np.exp(-0.5 * ((after_s - 0.25) / 0.04) ** 2)
    values = waves.sum(axis=1) + np.random.default_rng(5).normal(0, 0.01, len(t))
    return values - values.mean(), beats_s


def ppg(values, rate_hz=200, name="ppg"):
    return Channel.from_values(values, rate_hz=rate_hz, kind=SensorKind.PPG, name=name, unit="V")


def axes(*columns, rate_hz=200, unit="g"):
    return [
        Channel.from_values(values, rate_hz=rate_hz, kind=SensorKind.ACCELERATION, name=name, unit=unit)
        for name, values in zip("xyzw", columns, strict=False)
    ]


def disturbed_pulse(pulse_hz=1.2, band_hz=(0.5, 3), *, duration_s=60, size=2, seed=0, order=4):
    """Return the clean pulse, the pulse with motion that arrives 120 ms late, and the reference, at 200 Hz."""
    clean = pulse_wave(times_s(duration_s, 200), pulse_hz)
    motion = band_noise(len(clean) + 24, 200, band_hz, seed, order)
    return clean, clean + size * motion[:-24], motion[24:] + np.random.default_rng(seed + 1).normal(0, 0.01, len(clean))


def snr_db(values, clean, skip=4000):
    return 10 * np.log10(np.sum(clean[skip:] ** 2) / np.sum((values - clean)[skip:] ** 2))


def lights(pulse, motion, ratio=0.6, *, rate_hz=50, motion_ratio=1.0, seed=0):
    """Return raw red and infrared light, each modulated by 1 % for a unit of pulse or motion."""
    red_noise, infrared_noise = np.random.default_rng(seed).normal(0, 1e-4, (2, len(pulse)))
    red = 1000 * np.exp(-0.01 * (ratio * pulse + motion_ratio * motion) + red_noise)
    return ppg(red, rate_hz, "red"), ppg(2000 * np.exp(-0.01 * (pulse + motion) + infrared_noise), rate_hz, "ir")


def gait(name, duration_s, *, seed=0, rate_hz=100):
    """Return three axes of a constructed movement. Its pace and strength differ from seed to seed."""
    step_hz, bounce_g, lean_g = {"walking": (1.8, 0.3, 0.1), "running": (2.8, 0.9, 0.2), "stairs": (1.5, 0.45, 0.35)}[
        name
    ]
    rng, t = np.random.default_rng(seed), times_s(duration_s, rate_hz)
    turns = 2 * np.pi * step_hz * rng.uniform(0.97, 1.03) * t
    waves = [np.sin(turns) + 0.3 * np.sin(2 * turns), 0.3 * np.sin(turns / 2), 0.4 * np.cos(turns)]
    return (
        [[1], [0], [lean_g]] + bounce_g * rng.uniform(0.97, 1.03) * np.array(waves) + rng.normal(0, 0.05, (3, len(t)))
    )


@contextmanager
def notes():
    """Collect what plugins tell the user."""
    told = []
    token = listener.set(lambda kind, value: told.append(value) if kind == "note" else None)
    try:
        yield told
    finally:
        listener.reset(token)


UNUSABLE = {
    "empty": np.empty(0),
    "one sample": np.ones(1),
    "one second": 5 + 0.1 * np.sin(np.arange(200) / 20),
    "constant": np.full(4000, 0.7),
    "all gap": np.full(4000, np.nan),
}
