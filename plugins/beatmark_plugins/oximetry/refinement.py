"""Improving on what SOBI finds in ten seconds, where pulse and motion correlate by chance though it assumes not."""

from typing import NamedTuple

import numpy as np
from scipy import fft, ndimage

from beatmark.plugin import Floats
from beatmark_plugins.oximetry.light import INFRARED, RED, colours_disagree
from beatmark_plugins.oximetry.likeness import pulse_likeness

_ROUNDS = 4
_LEAST_UNEXPLAINED = 1e-4  # of a source's strongest line
_FAINTEST_LINE = 1e-3
_SMOOTHED_LINES = 5
_SAME_RATIO = 0.04


class Sources(NamedTuple):
    """By block and source. The waves are as the infrared channel sees them, and tapered so that overlaps add up."""

    waves: Floats
    ratios: Floats


def refine(sources: Sources, tapered: Floats) -> Sources:
    """Measure R again, join sources that are one, and demix with the new R where that gives the clearer pulse."""
    waves, disagree = sources.waves.copy(), colours_disagree(tapered)
    ratios = _remeasured(sources.ratios, waves, tapered)
    # Without motion there is only one source, which SOBI splits all the same.
    one = (np.ptp(ratios, axis=1) < _SAME_RATIO) & ~disagree
    waves[one, 0], waves[one, 1] = waves[one].sum(axis=1), 0
    ratios[one] = _remeasured(ratios[one], waves[one], tapered[one])
    # A source that holds a trace of the other's clear lines can be drawn over to its R, and then keeps the first.
    moves, drawn = np.abs(ratios - sources.ratios), ~one & (np.ptp(ratios, axis=1) < np.ptp(sources.ratios, axis=1) / 2)
    ratios = np.where(drawn[:, np.newaxis] & (moves > moves[:, ::-1]), sources.ratios, ratios)

    tried = np.flatnonzero(disagree & (np.ptp(ratios, axis=1) > _SAME_RATIO))
    direct = _demixed(ratios[tried], tapered[tried])
    likeness = pulse_likeness(direct)
    is_pulse = likeness > likeness[:, ::-1]
    better = np.where(is_pulse, _remeasured(ratios[tried], direct, tapered[tried]), ratios[tried])
    kept = (likeness.max(axis=1) > pulse_likeness(waves[tried]).max(axis=1)) & (np.ptp(better, axis=1) > _SAME_RATIO)
    ratios[tried[kept]], waves[tried[kept]] = better[kept], _demixed(better[kept], tapered[tried[kept]])
    return Sources(waves, ratios)


def _demixed(ratios: Floats, tapered: Floats) -> Floats:
    """Return each source as what is left once the other's R cancels it, at all frequencies alike."""
    others = ratios[:, ::-1, np.newaxis]
    return (tapered[:, [RED]] - others * tapered[:, [INFRARED]]) / (ratios[..., np.newaxis] - others)


def _remeasured(ratios: Floats, waves: Floats, tapered: Floats) -> Floats:
    """Compare each source's size in the two colours, mostly at the frequencies that the other source leaves free.

    Each line of a fine spectrum counts inversely to the power around it that the source does not explain.
    """
    red, infrared = (fft.rfft(tapered[:, [colour]]) for colour in (RED, INFRARED))
    own = fft.rfft(waves)
    powers = np.abs(own) ** 2
    strongest = powers.max(axis=2, keepdims=True)
    own *= powers > _FAINTEST_LINE * strongest  # fainter ones are the sensor's noise, which would bias R
    in_red, in_infrared = (red * own.conj()).real, (infrared * own.conj()).real
    floor = _LEAST_UNEXPLAINED * strongest + 1e-30
    for _ in range(_ROUNDS):
        unexplained = np.abs(red - ratios[..., np.newaxis] * infrared) ** 2
        weights = 1 / (np.abs(ndimage.uniform_filter1d(unexplained, _SMOOTHED_LINES, axis=2)) + floor)
        size = (weights * in_infrared).sum(axis=2)
        ratios = np.divide((weights * in_red).sum(axis=2), size, out=ratios.copy(), where=size > 1e-30)
    return ratios
