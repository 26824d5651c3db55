"""Cutting each beat out of each lead, centred on its QRS complex wherever its trigger sits."""

import functools
import math
from typing import NamedTuple

import numpy as np

from beatmark.dsp.compiled import compiled
from beatmark.dsp.evidence.network import Singles
from beatmark.dsp.evidence.reading import RATE_HZ, read_on_grid
from beatmark.dsp.filters import pad_for_fft
from beatmark.dsp.labelling.stimuli import EDGES, steepest_edges
from beatmark.dsp.peaks import windows_at
from beatmark.model.arrays import Bools, Floats
from beatmark.model.signals import Channel

BEFORE, AFTER = 44, 56  # samples around the centre: from before the P wave to the T wave's end
QRS_REACH = 14
SHAPE_TERMS = 8
_COSINES = np.cos(
    np.outer(np.arange(0.5, 2 * QRS_REACH + 1) / (2 * QRS_REACH + 1), np.pi * np.arange(1, SHAPE_TERMS + 1))
)
_BAND_HZ = (0.4, 1.6, 38.0, 48.0)  # it fades in between the first two, and out between the last
_MARGIN_S = 1.5
_LATEST_TRIGGER = 70  # samples after the QRS complex: a pulse wave at the finger


class Waveforms(NamedTuple):
    """By lead and beat. `values` are in units of each lead's usual QRS height.

    `midway` leads up to the middle of the interval before the beat, as `values` do to the beat.
    `edges` holds what `steepest_edges` finds, since a pacemaker's stimulus shows only at the lead's own rate.
    """

    values: Singles
    midway: Singles
    measured: Bools
    edges: Singles
    centres_s: Floats


def cut_waveforms(leads: list[Channel], times_s: Floats) -> Waveforms:
    """Take ascending times that span minutes, not hours."""
    if not leads:
        size = (0, len(times_s))
        values, midway, edges = (np.zeros((*size, n), np.float32) for n in (BEFORE + 1 + AFTER, BEFORE + 1, EDGES))
        return Waveforms(values, midway, np.zeros(size, np.bool_), edges, times_s)
    start = max(math.floor((times_s[0] - _MARGIN_S) * RATE_HZ), 0)
    stop = max(math.ceil((times_s[-1] + _MARGIN_S) * RATE_HZ), start + 2 * (BEFORE + AFTER))
    signals, known = np.zeros((len(leads), stop - start), np.float32), np.zeros((len(leads), stop - start), np.bool_)
    units = np.ones(len(leads))
    for number, lead in enumerate(leads):
        raw, known[number] = read_on_grid(lead, start, stop)
        units[number] = np.abs(raw).max() or 1.0
        signals[number] = _without_drift_and_hum(raw / units[number]) * known[number]
    places = times_s * RATE_HZ - start
    slopes = np.zeros_like(signals)
    slopes[:, 1:-1] = np.abs(signals[:, 2:] - signals[:, :-2])
    places += _lag(slopes, places)
    if len(leads) > 1:  # a lead that is out of step with the others, as from another device, shows no beat here
        in_step = np.array([abs(_lag(row[np.newaxis], places)) <= QRS_REACH for row in slopes])[:, np.newaxis]
        slopes, known = slopes * in_step, known & in_step
    centres = _centred(slopes, places)
    values = _cut(signals, centres, BEFORE, AFTER)
    midway = _cut(signals, centres - np.diff(centres, prepend=centres[0]) / 2, BEFORE, 0)
    measured = windows_at(known.view(np.uint8), np.rint(centres).astype(np.int64), 8, 8).all(axis=2)  # type: ignore[type-var]
    measured &= (centres >= 0) & (centres < stop - start)
    heights = np.ptp(values[..., BEFORE - QRS_REACH : BEFORE + QRS_REACH + 1], axis=2)
    usual = (
        np.array([np.median(row[own]) if own.any() else 1 for row, own in zip(heights, measured, strict=True)]) + 1e-6
    )
    centres_s = (centres + start) / RATE_HZ
    edges = np.array([steepest_edges(lead, centres_s, h) for lead, h in zip(leads, usual * units, strict=True)], "f4")
    for waves in (values, midway):
        waves /= usual[:, np.newaxis, np.newaxis].astype(np.float32)
    return Waveforms(values, midway, measured, edges, centres_s)


def qrs_shapes(waveforms: Waveforms) -> Singles:
    """Return for each beat `SHAPE_TERMS` cosine terms of its QRS complex in each lead, which leave out its level."""
    terms = waveforms.values[..., BEFORE - QRS_REACH : BEFORE + QRS_REACH + 1] @ _COSINES
    shapes: Singles = np.clip(terms, -1e4, 1e4).transpose(1, 0, 2).reshape(terms.shape[1], len(terms) * SHAPE_TERMS)
    return shapes


def _without_drift_and_hum(values: Floats) -> Singles:
    closed = pad_for_fft(values, at_least=round(2 * RATE_HZ))
    return np.fft.irfft(np.fft.rfft(closed) * _response(len(closed)), len(closed))[: len(values)].astype(np.float32)


@functools.lru_cache(maxsize=16)
def _response(length: int) -> Floats:
    angles: Floats = np.interp(np.fft.rfftfreq(length, 1 / RATE_HZ), _BAND_HZ, (0, np.pi / 2, np.pi / 2, 0))
    return np.sin(angles) ** 2


def _lag(slopes: Singles, places: Floats) -> int:
    """Return the samples from the triggers to their QRS complexes, if they come from another sensor; otherwise 0."""
    around = windows_at(slopes, np.rint(places[:: len(places) // 48 + 1]).astype(np.int64), _LATEST_TRIGGER, 25)
    typical = np.sort(around, axis=1)[:, around.shape[1] // 2]
    profile = np.convolve(
        np.sum((typical / (typical.mean(axis=1, keepdims=True) + 1e-9)) ** 2, axis=0), np.ones(15), "same"
    )
    near = profile[_LATEST_TRIGGER - 5 : _LATEST_TRIGGER + 6].max()
    return 0 if near >= 0.2 * profile.max() else int(profile.argmax()) - _LATEST_TRIGGER


@compiled
def _centred(slopes: Singles, places: Floats) -> Floats:
    """Move each place to the centre of the slopes' energy. A lead counts less where it is noisy."""
    (leads, length), centres, reach = slopes.shape, places.copy(), 44
    energy = np.zeros(2 * reach + 1)
    for beat, place in enumerate(places):
        first = round(place) - reach
        energy[:] = 0
        for lead in range(leads):
            inner = outer = 1e-12
            for step in range(max(-first, 0), min(len(energy), length - first)):
                if abs(step - reach) <= 16:
                    inner += slopes[lead, first + step] ** 2
                elif step < reach + 24:
                    outer += slopes[lead, first + step] ** 2
            weight = inner / (inner + 6 * outer) ** 2
            for step in range(max(-first, 0), min(len(energy), length - first)):
                energy[step] += weight * slopes[lead, first + step] ** 2
        centre = place - first
        for _ in range(3):
            total = moment = 0.0
            for step in range(max(int(centre) - 17, 0), min(int(centre) + 19, len(energy))):
                share = energy[step] * max(1 - ((step - centre) / 18) ** 4, 0.0)
                total, moment = total + share, moment + share * step
            centre = min(max(moment / total, reach - 12), reach + 12) if total > 0 else centre
        centres[beat] = first + centre
    return centres


@compiled
def _cut(signals: Singles, centres: Floats, before: int, after: int) -> Singles:
    """Interpolate by Catmull-Rom splines. Outside the signals stands 0."""
    cut = np.zeros((len(signals), len(centres), before + 1 + after), np.float32)
    for beat, centre in enumerate(centres):
        first, t = math.floor(centre) - before, centre - math.floor(centre)
        a, b = t * ((2 - t) * t - 1) / 2, (t * t * (3 * t - 5) + 2) / 2
        c, d = t * ((4 - 3 * t) * t + 1) / 2, (t - 1) * t * t / 2
        for lead in range(len(signals)):
            row = signals[lead]
            for step in range(max(1 - first, 0), min(cut.shape[2], len(row) - 2 - first)):
                at = first + step
                cut[lead, beat, step] = a * row[at - 1] + b * row[at] + c * row[at + 1] + d * row[at + 2]
    return cut
