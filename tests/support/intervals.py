"""Simulated beat lists with known intervals."""

import numpy as np

from beatmark.plugin import Beats


def beats_from(rr_ms, labels=(), **options):
    """Return beats from time 0 on, with these intervals between them."""
    return Beats(np.append(0, np.cumsum(rr_ms)) / 1000, labels, name="ecg", **options)


def two_tones_ms(duration_s=360):
    """Return intervals of 800 ms that swing by 40 ms at 0.1 Hz and by 20 ms at 0.25 Hz."""
    rr_ms, time_s = [], 0.0
    while True:
        next_ms = 800 + 40 * np.sin(2 * np.pi * 0.1 * time_s) + 20 * np.sin(2 * np.pi * 0.25 * time_s)
        if (time_s := time_s + next_ms / 1000) > duration_s:
            return np.array(rr_ms)
        rr_ms.append(next_ms)


def records(table):
    return [dict(zip(table.headings, row, strict=True)) for row in table.rows]
