"""Putting the trigger on the same point of each beat shape."""

import numpy as np

from beatmark.plugin import Floats, Ints
from beatmark_plugins.detection.ecg.evidence import Evidence
from beatmark_plugins.detection.ecg.lead import REACH, Lead, Singles, snippets
from beatmark_plugins.detection.ecg.shapes import SLACK, shifted

_SEARCH = 9  # samples on each side of a complex's centre
_SNAP = 2
_MAIN_SHARE = 0.6
_SAME_SHAPE = 0.9
_REMEMBERED = 32


class TriggerPlacer:
    """Remembers the point chosen on each shape of one lead, so that it stays the same from piece to piece."""

    def __init__(self) -> None:
        self._known: list[tuple[Singles, int, int]] = []

    def place(self, lead: Lead, beats: Evidence) -> Floats:
        """Return each beat's trigger in samples, with fractions."""
        waves = snippets(lead.wave, beats.centres, REACH + SLACK)[0]
        offsets, signs = np.zeros((2, len(waves)), dtype=np.int64)
        odd = beats.shapes < 0
        offsets[odd], signs[odd] = _main_peaks(waves[odd])
        for shape in np.unique(beats.shapes[~odd]):
            members = beats.shapes == shape
            offsets[members], signs[members] = self._point_on(waves[members].mean(axis=0))
        near = beats.centres + offsets
        return near + _summits(snippets(lead.wave, near, _SNAP + 1)[0] * signs[:, np.newaxis])

    def _point_on(self, wave: Singles) -> tuple[int, int]:
        versions = shifted(wave) - shifted(wave).mean(axis=1, keepdims=True)
        versions /= np.linalg.norm(versions, axis=1, keepdims=True) + 1e-20
        if self._known:
            correlations = np.array([known for known, _, _ in self._known]) @ versions.T
            number, lag = np.unravel_index(correlations.argmax(), correlations.shape)
            if correlations[number, lag] > _SAME_SHAPE:
                self._known.append(self._known.pop(number))
                _, offset, sign = self._known[-1]
                return offset - (int(lag) - SLACK), sign
        offset, sign = (int(found[0]) for found in _main_peaks(wave[np.newaxis]))
        self._known = [*self._known[-_REMEMBERED:], (versions[SLACK], offset, sign)]
        return offset, sign


def _main_peaks(waves: Singles) -> tuple[Ints, Ints]:
    """Return the offset and sign of each wave's first large deflection: R before S, whichever way up the lead is."""
    middle = waves.shape[1] // 2
    baseline = np.median(waves[:, : middle - 4], axis=1, keepdims=True)
    heights = waves[:, middle - _SEARCH : middle + _SEARCH + 1] - baseline
    large = np.abs(heights) >= _MAIN_SHARE * np.abs(heights).max(axis=1, keepdims=True)
    signs = np.where(heights[np.arange(len(waves)), large.argmax(axis=1)] < 0, -1, 1)
    return (heights * signs[:, np.newaxis]).argmax(axis=1) - _SEARCH, signs


def _summits(waves: Floats) -> Floats:
    """Return the offset of each wave's top from its middle, by a parabola through the three highest samples."""
    tops = waves[:, 1:-1].argmax(axis=1) + 1
    before, top, after = (waves[np.arange(len(waves)), tops + step] for step in (-1, 0, 1))
    fractions = (after - before) / np.maximum(2 * (2 * top - before - after), 1e-20)
    summits: Floats = tops - waves.shape[1] // 2 + np.clip(fractions, -0.5, 0.5)
    return summits
