"""Filters that cope with gaps, short signals and low rates."""

import numpy as np

from beatmark.plugin import Floats

HIGHEST_EDGE = 0.45  # of the sample rate


def bridge_gaps(values: Floats) -> Floats:
    """Join the two sides of each gap by a straight line, since one NaN would spread through a whole filter."""
    missing = np.isnan(values)
    if not missing.any():
        return values
    if missing.all():
        return np.zeros_like(values)
    bridged = values.copy()
    bridged[missing] = np.interp(np.flatnonzero(missing), np.flatnonzero(~missing), values[~missing])
    return bridged


def band_pass(values: Floats, *, rate_hz: float, low_hz: float, high_hz: float, order: int = 2) -> Floats:
    """Apply a zero-phase Butterworth filter, a low-pass if `low_hz` is 0. Zeros if the rate cannot hold the band."""
    from scipy import signal  # only when used: loading it takes as long as `ecg` needs for several hours

    high_hz = min(high_hz, HIGHEST_EDGE * rate_hz)
    if len(values) < 2 or low_hz >= high_hz:
        return np.zeros_like(values)
    edges_hz, shape = ([low_hz, high_hz], "bandpass") if low_hz else (high_hz, "lowpass")
    sections = signal.butter(order, edges_hz, btype=shape, fs=rate_hz, output="sos")
    padding = min(len(values) - 1, round(3 * rate_hz / (low_hz or high_hz)))
    filtered: Floats = signal.sosfiltfilt(sections, values, padlen=padding)
    return filtered
