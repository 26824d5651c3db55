"""What the network sees of the P waves. The weights were fitted to these very features."""

import numpy as np

from beatmark.dsp.evidence.network import Singles
from beatmark.dsp.evidence.reading import RATE_HZ
from beatmark.dsp.labelling.measures import TINY, cosine, dot, log_size
from beatmark.dsp.labelling.waveforms import AFTER, BEFORE, Waveforms
from beatmark.model.arrays import Floats, Ints

_P = slice(BEFORE - 34, BEFORE - 9)
_EARLY_P = slice(_P.start - 10, _P.stop - 10)  # an early atrial beat is conducted slowly
_FADE_OUT = np.minimum(np.arange(BEFORE + AFTER, -1, -1) / 14, 1).astype(np.float32)
# A P wave without the slope that it stands on, and without what is too fast for it.
_P_BASIS = np.linalg.qr(np.polynomial.legendre.legvander(np.linspace(-1, 1, 25), 8))[0][:, 2:].astype(np.float32)


def p_wave_features(
    waveforms: Waveforms,
    usual: Singles,
    expected: Singles,
    alike: Singles,
    weights: Singles,
    before: Floats,
    lags: Ints,
) -> list[Singles]:
    """`expected` is what each beat should look like, and `weights` are high for beats of the `usual` shape.

    `lags` counts the beats between each two.
    """
    own, sinus = waveforms.values, usual[..., _P] @ _P_BASIS
    columns = _p_wave(own[..., _P] @ _P_BASIS, alike, weights, before.astype(np.float32), lags)
    for part in (_P, _EARLY_P):
        columns += _hidden_p_wave(own[..., part] - _t_wave_before(expected, waveforms.centres_s, part), alike, sinus)
    # A P wave halfway between two beats tells a block from a slow sinus node.
    midway = waveforms.midway[..., _P] @ _P_BASIS
    return [*columns, np.arctanh(0.97 * cosine(midway, sinus)), log_size(midway) - log_size(sinus)]


def _p_wave(p: Singles, alike: Singles, weights: Singles, before: Singles, lags: Ints) -> list[Singles]:
    """Compare the P wave with that of beats on time, of the late ones, and of those with the same interval."""
    damped = p / np.sqrt(1 + dot(p, p) / (4 * np.median(dot(p, p), axis=1, keepdims=True) + TINY))[..., np.newaxis]
    usual_interval = before @ weights / weights.sum()
    on_time, late = (
        weights * (before >= usual_interval - 0.05),
        weights * np.exp(4 * np.minimum(before - usual_interval, 0.6)),
    )
    sinus, after_pause = ((each / (each.sum() + TINY) @ damped)[:, np.newaxis] for each in (on_time, late))
    same_interval = alike * np.maximum(1 - np.abs(before[:, np.newaxis] - before) / 0.1, 0)
    peers = same_interval / same_interval.sum(axis=1, keepdims=True) @ damped
    nearby = ((lags <= 5) & (lags > 0)) * (weights + 0.02)
    nearby /= nearby.sum(axis=1, keepdims=True) + TINY
    local, energy = nearby @ damped, (nearby @ dot(damped, damped)[..., np.newaxis])[..., 0]
    previous = np.roll(damped, 1, axis=1)
    pairs = (
        (p, sinus),
        (p, local),
        (p, previous),
        (p, after_pause),
        (peers, after_pause),
        (local, sinus),
        (alike @ damped, sinus),
    )
    columns = [np.arctanh(0.97 * cosine(one, other)) for one, other in pairs]
    columns += [log_size(each) for each in (p, sinus, local, peers, after_pause, p - sinus, peers - after_pause)]
    agreement = cosine(p, sinus) @ on_time / (on_time.sum() + TINY)
    return [*columns, dot(local, local) / (energy + TINY), np.arctanh(0.97 * agreement)[:, np.newaxis]]


def _t_wave_before(expected: Singles, centres_s: Floats, part: slice) -> Singles:
    """Return what the beat before is expected to add to this part of each beat."""
    faded = np.pad(expected * _FADE_OUT, ((0, 0), (0, 0), (0, 1)))
    offsets = np.rint(np.diff(centres_s, prepend=-1e3) * RATE_HZ).astype(np.int64)
    places = np.clip(offsets[:, np.newaxis] + np.arange(part.start, part.stop), 0, faded.shape[2] - 1)
    return faded[:, np.arange(len(places))[:, np.newaxis] - 1, places]


def _hidden_p_wave(rest: Singles, alike: Singles, sinus: Singles) -> list[Singles]:
    """An early P wave sits on the T wave before it, and shows in the `rest` once that is taken away."""
    p = rest @ _P_BASIS
    of_shape = alike @ p
    typical_size = (alike @ log_size(p)[..., np.newaxis])[..., 0]
    return [log_size(p), log_size(of_shape), typical_size, cosine(p, sinus), cosine(p, of_shape)]
