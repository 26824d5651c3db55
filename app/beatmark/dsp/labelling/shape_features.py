"""What the network sees of the waveforms, mostly against the patient's own usual beat.

No feature depends on a lead's gain or polarity. The weights were fitted to these very features.
"""

import numpy as np

from beatmark.dsp.evidence.network import Singles
from beatmark.dsp.labelling.measures import TINY, centred, correlation, cosine, distance, dot, log_size
from beatmark.dsp.labelling.p_waves import p_wave_features
from beatmark.dsp.labelling.waveforms import BEFORE, QRS_REACH, Waveforms
from beatmark.model.arrays import Bools, Floats

_QRS = slice(BEFORE - QRS_REACH, BEFORE + QRS_REACH + 1)
_BASELINE = slice(BEFORE - 15, BEFORE - 11)
_ONSET = slice(BEFORE - 10, BEFORE + 1)  # aberrant conduction leaves it as it was; a ventricular origin does not
_ST_T = slice(BEFORE + 12, BEFORE + 44)
_QRST = slice(_QRS.start, _ST_T.stop)
_EARLY_SHAPES = 12  # that a beat may be a fusion with
_LAGS = np.arange(-QRS_REACH, QRS_REACH, dtype=np.float32) + 0.5
_TAPER = np.minimum(1.5 * np.hanning(2 * QRS_REACH + 3)[1:-1], 1).astype(np.float32)
_PROFILE = np.maximum(1 - np.abs(_LAGS[:, np.newaxis] - np.arange(-12, 13, 3)) / 3, 0).astype(np.float32)
# The mean of the QRS complex and the T wave around a few places, which lie closest in the middle of the complex.
_KNOTS = (0, 3, 6, 8, 10, 12, 14, 16, 18, 20, 22, 25, 28, 34, 41, 49, 57)
_SKETCH = np.array([np.interp(np.arange(58), _KNOTS, row) for row in np.eye(len(_KNOTS))], np.float32).T
_SKETCH /= _SKETCH.sum(axis=0)


def similarity(waveforms: Waveforms) -> Singles:
    """Return for each two beats how alike their QRS complexes are, from 0 to 1. A noisy lead counts less."""
    qrs = centred(waveforms.values[..., _QRS]) * _TAPER * waveforms.measured[..., np.newaxis]
    scatter = np.median(_nearest_distance(qrs), axis=1)
    joined = np.concatenate(qrs / np.sqrt(scatter + 0.02)[:, np.newaxis, np.newaxis], axis=1)
    energies = dot(joined, joined) + TINY
    distances: Singles = joined @ joined.T
    distances /= energies[:, np.newaxis] + energies
    distances -= 0.5
    distances *= 2 / (0.04 + 2 * np.median(_nearest_distance(joined)))
    np.fill_diagonal(distances, 0)
    return np.exp(np.maximum(distances, -20, out=distances), out=distances)


def usual_beat(waveforms: Waveforms, alike: Singles, counts: Singles, before: Floats, after: Floats) -> int:
    """Return a beat of the usual shape: a frequent one that is narrow and not premature."""
    slopes = np.diff(centred(waveforms.values[..., _QRS])) ** 2 * waveforms.measured[..., np.newaxis]
    width = np.sqrt((slopes.sum(axis=0) @ _LAGS**2 + TINY) / (slopes.sum(axis=(0, 2)) + TINY))
    means = alike @ np.column_stack([np.clip(before - after, -0.4, 0.05), np.log(width + 1)]).astype(np.float32)
    return int(np.argmax(np.log(counts) + 3 * means[:, 0] - 2 * means[:, 1] - 9 * ~waveforms.measured.any(axis=0)))


def shape_features(waveforms: Waveforms, alike: Singles, usualness: Singles, before: Floats) -> Singles:
    """Return features by lead and beat. `alike` averages over the beats of the same shape."""
    own = waveforms.values * waveforms.measured[..., np.newaxis]
    count, weights = own.shape[1], usualness**2 + TINY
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
        [correlation(own[..., _QRS.start + s : _QRS.stop + s], local[..., _QRS]) for s in (-3, -2, -1, 1, 2, 3)]
    )
    apart = np.log(distance(centred(own[..., _QRS]), centred(local[..., _QRS])) + 0.003)
    usual_apart = (apart @ weights / weights.sum())[:, np.newaxis]
    columns += [np.log(1.01 - shifted.max(axis=0)), usual_apart, apart - usual_apart]
    rest = np.diff(own - like)
    columns += [log_size(rest[..., : BEFORE - 10]), log_size(rest[..., BEFORE + 12 :]), log_size(np.diff(rest))]
    edges, usual_edges = alike @ waveforms.edges, (weights / weights.sum() @ waveforms.edges)[:, np.newaxis]
    columns += [*np.concatenate([waveforms.edges, edges, edges - usual_edges], axis=2).transpose(2, 0, 1)]
    expected = usualness[:, np.newaxis] * local + (1 - usualness[:, np.newaxis]) * like
    columns += p_wave_features(waveforms._replace(values=own), usual, expected, alike, weights, before, lags)
    columns += [*_fusion(own - usual, like - usual, usualness, alike, before), *_sketch(like), *_sketch(usual)]
    return np.stack(np.broadcast_arrays(*columns), axis=-1, dtype=np.float32)


def shows_beats(waveforms: Waveforms) -> Bools:
    """Tell by lead and beat whether complexes stand out there or recur, as they do not in noise alone."""
    slopes = np.diff(waveforms.values[..., BEFORE - 30 : BEFORE + 31])
    inner = dot(slopes[..., 18:42], slopes[..., 18:42])
    stands_out = inner > 0.8 * dot(slopes, slopes)
    recurs = np.zeros_like(stands_out)
    for lag in (1, 2):
        recurs[:, lag:] |= correlation(slopes[:, lag:], slopes[:, :-lag]) > 0.7
    share = [np.convolve(row, np.ones(21))[10:-10] for row in (*(stands_out | recurs), np.ones(inner.shape[1]))]
    shown: Bools = waveforms.measured & (np.array(share[:-1]) > 0.3 * share[-1])
    return shown


def _fusion(own: Singles, like: Singles, usualness: Singles, alike: Singles, before: Floats) -> list[Singles]:
    """Tell how closely and how far a beat departs from the usual one in the way that some early shape does.

    `own` and `like` are those departures, of each beat and of the beats of its shape.
    """
    departure, beats = centred(own[..., _QRST]), np.arange(len(before))
    early = np.clip(alike @ (np.median(before) - before).astype(np.float32) / 0.2, 0, 1) * (1 - usualness) ** 2
    stride = max(int((early > 0.3).sum()) // _EARLY_SHAPES, 1)
    chosen = np.argsort(-early, kind="stable")[::stride][:_EARLY_SHAPES]
    others = centred(like[:, chosen, _QRST])
    products, energies = departure @ others.transpose(0, 2, 1), dot(others, others)[:, np.newaxis] + TINY
    cosines = products / np.sqrt(energies * dot(departure, departure)[..., np.newaxis] + TINY)
    cosines *= (np.minimum(2 * early[chosen], 1) * (chosen != beats[:, np.newaxis])).astype(np.float32)
    best = cosines.mean(axis=0).argmax(axis=1)
    closeness, share = cosines[:, beats, best], (products / energies)[:, beats, best]
    return [np.arctanh(0.97 * np.clip(closeness, -1, 1)), np.clip(share, 0, 1.5) * np.maximum(closeness, 0)]


def _sketch(waves: Singles) -> Singles:
    """Return the waveform itself in a few values, at one size and with its largest deflection upwards."""
    qrst = waves[..., _QRST] - waves[..., _BASELINE].mean(axis=-1, keepdims=True)
    qrs = qrst[..., : 2 * QRS_REACH + 1]
    scale = np.sign(dot(qrs * qrs, qrs)) / np.exp(log_size(qrs))
    sketch: Singles = (qrst @ _SKETCH) * scale[..., np.newaxis]
    return sketch.transpose(2, 0, 1)


def _described(waves: Singles) -> Singles:
    """Size, three measures of width, lopsidedness, and how far the T wave opposes the QRS complex."""
    qrs = waves[..., _QRS] - waves[..., _BASELINE].mean(axis=-1, keepdims=True)
    slopes, t_wave = np.diff(qrs), waves[..., _ST_T]
    size, steepness, rise = log_size(qrs), log_size(slopes), np.abs(slopes)
    width = np.log((slopes**2 @ _LAGS**2 + TINY) / (dot(slopes, slopes) + TINY) + 1)
    area = qrs.sum(axis=-1) / (np.abs(qrs).sum(axis=-1) + TINY)
    opposed = area * t_wave.mean(axis=-1) / np.exp(size)
    duration = np.log(np.minimum(4 * rise / (rise.max(axis=-1, keepdims=True) + TINY), 1).sum(axis=-1) + 1)
    bends = log_size(np.diff(slopes))
    return np.array(
        [
            size,
            steepness - size,
            bends - steepness,
            width,
            duration,
            log_size(t_wave) - size,
            np.abs(area),
            np.arcsinh(4 * opposed),
        ]
    )


def _profile(waves: Singles) -> Singles:
    rise = np.abs(np.diff(waves[..., _QRS]))
    shares: Singles = np.sqrt(rise @ _PROFILE / (rise.sum(axis=-1, keepdims=True) + TINY))
    return shares.transpose(2, 0, 1)


def _compared(one: Singles, other: Singles) -> list[Singles]:
    one, other = centred(one), centred(other)
    return [np.log(1.003 - cosine(one, other)), log_size(one - other)]


def _nearest_distance(waves: Singles) -> Singles:
    """Return the distance to the more similar of the last two beats, which even in bigeminy shows only the noise."""
    one, two = (distance(waves, np.roll(waves, lag, axis=-2)) for lag in (1, 2))
    return np.minimum(one, two)
