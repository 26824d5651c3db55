"""Measures of waveforms, along their last axis."""

import numpy as np

from beatmark.dsp.evidence.network import Singles

TINY = 1e-6


def distance(one: Singles, other: Singles) -> Singles:
    distances = dot(one - other, one - other)
    distances /= dot(one, one) + dot(other, other) + TINY
    return distances


def correlation(one: Singles, other: Singles) -> Singles:
    return cosine(centred(one), centred(other))


def cosine(one: Singles, other: Singles) -> Singles:
    cosines = dot(one, other)
    cosines /= np.sqrt(dot(one, one) * dot(other, other) + 1e-14)
    return cosines


def centred(waves: Singles) -> Singles:
    return waves - waves @ np.full((waves.shape[-1], 1), 1 / waves.shape[-1], np.float32)


def log_size(waves: Singles) -> Singles:
    sizes: Singles = 0.5 * np.log(dot(waves, waves) / waves.shape[-1] + 1e-5)
    return sizes


def dot(one: Singles, other: Singles) -> Singles:
    products: Singles = np.einsum("...i,...i->...", one, other)
    return products
