"""The beat shapes that recur in a lead."""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from beatmark.plugin import Floats, Ints
from beatmark_plugins.detection.ecg.lead import REACH, WIDTH, Singles, snippets

SLACK = 5  # samples by which a shape may be shifted to fit
_MOST_SHAPES = 6
_ALIKE = 0.9  # correlation
_SEEDS = 32
_FEWEST_MEMBERS = 3


@dataclass(frozen=True, eq=False)
class Shapes:
    """`bands` holds bands by shapes by samples, the commonest shape first. `shares` are of all beats.

    For each beat that they were learned from, `of_beat` is its shape, or -1, and `centres` the sample where it fits.
    """

    bands: Singles
    shares: Floats
    of_beat: Ints
    centres: Ints


def shifted(wide: Singles) -> Singles:
    """Turn snippets with `SLACK` extra samples on each side into their versions delayed by -SLACK to SLACK."""
    return sliding_window_view(wide, WIDTH, axis=-1)[..., ::-1, :]


def learn_shapes(bands: Singles, beats: Ints, clarity: Floats, band_weights: Singles) -> Shapes:
    """Group the beats by correlation, each time around the beat with the most and the clearest neighbours."""
    scale = np.sqrt(band_weights)[:, np.newaxis, np.newaxis]
    wide = snippets(bands, beats, REACH + SLACK) * scale
    seeds = np.searchsorted(np.cumsum(clarity), (np.arange(_SEEDS) + 0.5) / _SEEDS * clarity.sum())
    own = _unit(np.concatenate(wide[..., SLACK:-SLACK], axis=-1))
    versions = _unit(np.concatenate(shifted(wide[:, seeds]), axis=-1))
    correlations = (versions.reshape(-1, own.shape[1]) @ own.T).reshape(_SEEDS, -1, len(beats))
    alike = correlations.max(axis=1) > _ALIKE
    of_beat, centres, means, shares = np.full(len(beats), -1), beats.copy(), [], []
    for number in range(_MOST_SHAPES):
        seed = np.argmax(alike @ clarity)
        members = np.flatnonzero(alike[seed])
        if len(members) < (_FEWEST_MEMBERS if number else 1):
            break
        of_beat[members] = number
        centres[members] += correlations[seed][:, members].argmax(axis=0) - SLACK
        means.append(clarity[members] @ snippets(bands, centres[members], REACH + SLACK) / clarity[members].sum())
        shares.append(clarity[members].sum() / clarity.sum())
        alike[:, members] = False
    return Shapes(np.stack(means, axis=1).astype(np.float32), np.array(shares), of_beat, centres)


def _unit(vectors: Singles) -> Singles:
    unit: Singles = vectors / (np.sqrt(np.einsum("...i,...i", vectors, vectors))[..., np.newaxis] + np.float32(1e-20))
    return unit
