"""The beat shapes that recur in a lead."""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from beatmark.plugin import Floats, Ints
from beatmark_plugins.detection.ecg.lead import REACH, SILENCE, WIDTH, Singles, snippets

SLACK = 5  # samples by which a shape may be shifted to fit
_MOST_SHAPES = 6
_ALIKE = 0.9  # correlation
_COMMON_SHARE = 0.15
_SEEDS = 10
_FEWEST_MEMBERS = 3
_FEWEST_CLEAR_MEMBERS = 1.5  # counted in beats as clear as those of the first shape


@dataclass(frozen=True, eq=False)
class Shapes:
    """`bands` holds bands by shapes by samples, the commonest shape first. `shares` are of all beats, and
    `sizes` are energies relative to the average shape's.

    For each beat that they were learned from, `of_beat` is its shape, or -1, and `centres` the sample where it fits.
    """

    bands: Singles
    shares: Floats
    sizes: Floats
    of_beat: Ints
    centres: Ints


def shifted(wide: Singles) -> Singles:
    """Turn snippets with `SLACK` extra samples on each side into their versions delayed by -SLACK to SLACK."""
    return sliding_window_view(wide, WIDTH, axis=-1)[..., ::-1, :]


def learn_shapes(bands: Singles, beats: Ints, clarity: Floats, band_weights: Singles) -> Shapes:
    """Group the beats by correlation, each time around the beat with the most and the clearest neighbours."""
    scale = np.sqrt(band_weights)[:, np.newaxis, np.newaxis]
    wide = snippets(bands, beats, REACH + SLACK) * scale
    vectors = unit_vectors(np.concatenate(wide[..., SLACK:-SLACK], axis=-1))
    of_beat, centres, means, shares = np.full(len(beats), -1), beats.copy(), [], []
    for number in range(_MOST_SHAPES):
        free = np.flatnonzero((of_beat < 0) & (clarity > 0))
        if len(free) < (_FEWEST_MEMBERS if number else 1):
            break
        members, lags = _largest_group(wide, vectors, free, clarity[free])
        # Noise has look-alikes too, but they are few and stand in noise.
        least_clarity = _FEWEST_CLEAR_MEMBERS * clarity[of_beat == 0].mean() if number else 0.0
        murky = clarity[members].sum() < least_clarity and len(members) < _COMMON_SHARE * len(beats)
        if number and (len(members) < _FEWEST_MEMBERS or murky):
            break
        of_beat[members] = number
        centres[members] += lags
        means.append(clarity[members] @ snippets(bands, centres[members], REACH + SLACK) / clarity[members].sum())
        shares.append(clarity[members].sum() / clarity.sum())
    energies = np.square(means).sum(axis=2) @ band_weights + SILENCE
    sizes = energies / np.average(energies, weights=shares)
    return Shapes(np.stack(means, axis=1).astype(np.float32), np.array(shares), sizes, of_beat, centres)


def _largest_group(wide: Singles, vectors: Singles, free: Ints, clarity: Floats) -> tuple[Ints, Ints]:
    """Try a few of the free beats as seeds, and return the best one's neighbours with their shifts against it."""
    seeds = np.searchsorted(np.cumsum(clarity), (np.arange(_SEEDS) + 0.5) / _SEEDS * clarity.sum())
    versions = unit_vectors(np.concatenate(shifted(wide[:, free[seeds]]), axis=-1))
    correlations = (versions.reshape(-1, vectors.shape[1]) @ vectors[free].T).reshape(_SEEDS, -1, len(free))
    alike = correlations.max(axis=1) > _ALIKE
    alike[np.arange(_SEEDS), seeds] = True  # even in a dead lead
    best = np.argmax(alike @ clarity)
    return free[alike[best]], correlations[best][:, alike[best]].argmax(axis=0) - SLACK


def unit_vectors(vectors: Singles) -> Singles:
    unit: Singles = vectors / (np.sqrt(np.einsum("...i,...i", vectors, vectors))[..., np.newaxis] + np.float32(1e-20))
    return unit
