"""What the network sees of the waveforms, mostly against the patient's own usual beat.

No feature depends on a lead's gain or polarity. The weights were fitted to these very features.
"""

import numpy as np

from beatmark.dsp.evidence.network import Singles
from beatmark.dsp.evidence.reading import RATE_HZ
from beatmark.dsp.labelling.waveforms import AFTER, BEFORE, QRS_REACH, Waveforms
from beatmark.model.arrays import Bools, Floats, Ints

_QRS = slice(BEFORE - QRS_REACH, BEFORE + QRS_REACH + 1)
_ONSET = slice(BEFORE - 10, BEFORE + 1)  # aberrant conduction leaves it as it was; a ventricular origin does not
_ST_T = slice(BEFORE + 12, BEFORE + 44)
_P = slice(BEFORE - 34, BEFORE - 9)
_EARLY_P = slice(_P.start - 10, _P.stop - 10)  # an early atrial beat is conducted slowly
_TINY = 1e-6
_FADE_OUT = np.minimum(np.arange(BEFORE + AFTER, -1, -1) / 14, 1).astype(np.float32)
_LAGS = np.arange(-QRS_REACH, QRS_REACH, dtype=np.float32) + 0.5
_TAPER = np.minimum(1.5 * np.hanning(2 * QRS_REACH + 3)[1:-1], 1).astype(np.float32)
_PROFILE = np.maximum(1 - np.abs(_LAGS[:, np.newaxis] - np.arange(-12, 13, 3)) / 3, 0).astype(np.float32)
# A P wave without the slope that it stands on, and without what is too fast for it.
_P_BASIS = np.linalg.qr(np.polynomial.legendre.legvander(np.linspace(-1, 1, 25), 8))[0][:, 2:].astype(np.float32)


def similarity(waveforms: Waveforms) -> Singles:
    """Return for each two beats how alike their QRS complexes are, from 0 to 1. A noisy lead counts less."""
    qrs = _centred(waveforms.values[..., _QRS]) * _TAPER * waveforms.measured[..., np.newaxis]
    scatter = np.median(_nearest_distance(qrs), axis=1)
    joined = np.concatenate(qrs / np.sqrt(scatter + 0.02)[:, np.newaxis, np.newaxis], axis=1)
    energies = _dot(joined, joined) + _TINY
    distances: Singles = joined @ joined.T
    distances /= energies[:, np.newaxis] + energies
    distances -= 0.5
    distances *= 2 / (0.04 + 2 * np.median(_nearest_distance(joined)))
    np.fill_diagonal(distances, 0)
    return np.exp(np.maximum(distances, -20, out=distances), out=distances)


def usual_beat(waveforms: Waveforms, alike: Singles, counts: Singles, before: Floats, after: Floats) -> int:
    """Return a beat of the usual shape: a frequent one that is narrow and not premature."""
    slopes = np.diff(_centred(waveforms.values[..., _QRS])) ** 2 * waveforms.measured[..., np.newaxis]
    width = np.sqrt((slopes.sum(axis=0) @ _LAGS**2 + _TINY) / (slopes.sum(axis=(0, 2)) + _TINY))
    means = alike @ np.column_stack([np.clip(before - after, -0.4, 0.05), np.log(width + 1)]).astype(np.float32)
    return int(np.argmax(np.log(counts) + 3 * means[:, 0] - 2 * means[:, 1] - 9 * ~waveforms.measured.any(axis=0)))


def shape_features(waveforms: Waveforms, alike: Singles, usualness: Singles, before: Floats) -> Singles:
    """Return features by lead and beat. `alike` averages over the beats of the same shape."""
    own = waveforms.values * waveforms.measured[..., np.newaxis]
    count, weights = own.shape[1], usualness**2 + _TINY
    like = alike @ own
    usual = (weights / weights.sum() @ own)[:, np.newaxis]
    lags = np.abs(np.arange(count)[:, np.newaxis] - np.arange(count))
    nearby = np.append(0, 1 / (1 + (np.arange(1, count) / 6) ** 2) ** 2).astype(np.float32).take(lags) * weights + 1e-12
    local = nearby / nearby.sum(axis=1, keepdims=True) @ own
    described = [_described(each) for each in (own, like, usual)]
    columns = [*described[0], *described[1], *described[2], *(described[0][:6] - described[2][:6])]
    columns += [*_profile(like), *_profile(usual)]
    for one, other in ((own, local), (like, usual), (own, like)):
        for part in (_QRS, _ST_T):
            columns += _compared(one[..., part], other[..., part])
    columns += _compared(like[..., _ONSET], usual[..., _ONSET])
    shifted = np.array(
        [_correlation(own[..., _QRS.start + s : _QRS.stop + s], local[..., _QRS]) for s in (-3, -2, -1, 1, 2, 3)]
    )
    apart = np.log(_distance(_centred(own[..., _QRS]), _centred(local[..., _QRS])) + 0.003)
    usual_apart = (apart @ weights / weights.sum())[:, np.newaxis]
    columns += [np.log(1.01 - shifted.max(axis=0)), usual_apart, apart - usual_apart]
    rest = np.diff(own - like)
    columns += [_log_size(rest[..., : BEFORE - 10]), _log_size(rest[..., BEFORE + 12 :]), _log_size(np.diff(rest))]
    columns += [*np.log(waveforms.sharpness + 0.01).transpose(2, 0, 1)]
    columns += [*np.log(alike @ waveforms.sharpness + 0.01).transpose(2, 0, 1)]
    columns += _p_wave(own[..., _P] @ _P_BASIS, alike, weights, before.astype(np.float32), lags)
    expected = usualness[:, np.newaxis] * local + (1 - usualness[:, np.newaxis]) * like
    sinus = usual[..., _P] @ _P_BASIS
    for part in (_P, _EARLY_P):
        columns += _hidden_p_wave(own[..., part] - _t_wave_before(expected, waveforms.centres_s, part), alike, sinus)
    # A P wave halfway between two beats tells a block from a slow sinus node.
    midway = waveforms.midway[..., _P] @ _P_BASIS
    columns += [np.arctanh(0.97 * _cosine(midway, sinus)), _log_size(midway) - _log_size(sinus)]
    return np.stack(np.broadcast_arrays(*columns), axis=-1, dtype=np.float32)


def shows_beats(waveforms: Waveforms) -> Bools:
    """Tell by lead and beat whether complexes stand out there or recur, as they do not in noise alone."""
    slopes = np.diff(waveforms.values[..., BEFORE - 30 : BEFORE + 31])
    inner = _dot(slopes[..., 18:42], slopes[..., 18:42])
    stands_out = inner > 0.8 * _dot(slopes, slopes)
    recurs = np.zeros_like(stands_out)
    for lag in (1, 2):
        recurs[:, lag:] |= _correlation(slopes[:, lag:], slopes[:, :-lag]) > 0.7
    share = [np.convolve(row, np.ones(21))[10:-10] for row in (*(stands_out | recurs), np.ones(inner.shape[1]))]
    shown: Bools = waveforms.measured & (np.array(share[:-1]) > 0.3 * share[-1])
    return shown


def _p_wave(p: Singles, alike: Singles, weights: Singles, before: Singles, lags: Ints) -> list[Singles]:
    """Compare the P wave with that of beats on time, of the late ones, and of those with the same interval."""
    damped = p / np.sqrt(1 + _dot(p, p) / (4 * np.median(_dot(p, p), axis=1, keepdims=True) + _TINY))[..., np.newaxis]
    usual_interval = before @ weights / weights.sum()
    on_time, late = (
        weights * (before >= usual_interval - 0.05),
        weights * np.exp(4 * np.minimum(before - usual_interval, 0.6)),
    )
    sinus, after_pause = ((each / (each.sum() + _TINY) @ damped)[:, np.newaxis] for each in (on_time, late))
    same_interval = alike * np.maximum(1 - np.abs(before[:, np.newaxis] - before) / 0.1, 0)
    peers = same_interval / same_interval.sum(axis=1, keepdims=True) @ damped
    nearby = ((lags <= 5) & (lags > 0)) * (weights + 0.02)
    nearby /= nearby.sum(axis=1, keepdims=True) + _TINY
    local, energy = nearby @ damped, (nearby @ _dot(damped, damped)[..., np.newaxis])[..., 0]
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
    columns = [np.arctanh(0.97 * _cosine(one, other)) for one, other in pairs]
    columns += [_log_size(each) for each in (p, sinus, local, peers, after_pause, p - sinus, peers - after_pause)]
    agreement = _cosine(p, sinus) @ on_time / (on_time.sum() + _TINY)
    return [*columns, _dot(local, local) / (energy + _TINY), np.arctanh(0.97 * agreement)[:, np.newaxis]]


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
    typical_size = (alike @ _log_size(p)[..., np.newaxis])[..., 0]
    return [_log_size(p), _log_size(of_shape), typical_size, _cosine(p, sinus), _cosine(p, of_shape)]


def _described(waves: Singles) -> Singles:
    """Size, three measures of width, lopsidedness, and how far the T wave opposes the QRS complex."""
    qrs = waves[..., _QRS] - waves[..., BEFORE - 15 : BEFORE - 11].mean(axis=-1, keepdims=True)
    slopes, t_wave = np.diff(qrs), waves[..., _ST_T]
    size, steepness, rise = _log_size(qrs), _log_size(slopes), np.abs(slopes)
    width = np.log((slopes**2 @ _LAGS**2 + _TINY) / (_dot(slopes, slopes) + _TINY) + 1)
    area = qrs.sum(axis=-1) / (np.abs(qrs).sum(axis=-1) + _TINY)
    opposed = area * t_wave.mean(axis=-1) / np.exp(size)
    duration = np.log(np.minimum(4 * rise / (rise.max(axis=-1, keepdims=True) + _TINY), 1).sum(axis=-1) + 1)
    bends = _log_size(np.diff(slopes))
    return np.array(
        [
            size,
            steepness - size,
            bends - steepness,
            width,
            duration,
            _log_size(t_wave) - size,
            np.abs(area),
            np.arcsinh(4 * opposed),
        ]
    )


def _profile(waves: Singles) -> Singles:
    rise = np.abs(np.diff(waves[..., _QRS]))
    shares: Singles = np.sqrt(rise @ _PROFILE / (rise.sum(axis=-1, keepdims=True) + _TINY))
    return shares.transpose(2, 0, 1)


def _compared(one: Singles, other: Singles) -> list[Singles]:
    one, other = _centred(one), _centred(other)
    return [np.log(1.003 - _cosine(one, other)), _log_size(one - other)]


def _nearest_distance(waves: Singles) -> Singles:
    """Return the distance to the more similar of the last two beats, which even in bigeminy shows only the noise."""
    one, two = (_distance(waves, np.roll(waves, lag, axis=-2)) for lag in (1, 2))
    return np.minimum(one, two)


def _distance(one: Singles, other: Singles) -> Singles:
    distances = _dot(one - other, one - other)
    distances /= _dot(one, one) + _dot(other, other) + _TINY
    return distances


def _correlation(one: Singles, other: Singles) -> Singles:
    return _cosine(_centred(one), _centred(other))


def _cosine(one: Singles, other: Singles) -> Singles:
    cosines = _dot(one, other)
    cosines /= np.sqrt(_dot(one, one) * _dot(other, other) + 1e-14)
    return cosines


def _centred(waves: Singles) -> Singles:
    return waves - waves @ np.full((waves.shape[-1], 1), 1 / waves.shape[-1], np.float32)


def _log_size(waves: Singles) -> Singles:
    sizes: Singles = 0.5 * np.log(_dot(waves, waves) / waves.shape[-1] + 1e-5)
    return sizes


def _dot(one: Singles, other: Singles) -> Singles:
    products: Singles = np.einsum("...i,...i->...", one, other)
    return products
