"""A small network over a block of successive beats, in plain numpy. scripts/fitting/labels.py fits its weights.

Each lead is read alone, and the leads are averaged by how much each has to say. The layers after that look in turn at
the neighbours in time and at the beats of the same shape, so that one shape tends to get one label. One of them also
sets the usual beats against the others, since a long ventricular rhythm can outnumber the conducted beats.
"""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

import numpy as np

from beatmark.dsp.evidence.network import Singles, Weights
from beatmark.dsp.labelling.rhythm_features import log_intervals, rhythm_features, run_features
from beatmark.dsp.labelling.shape_features import shape_features, shows_beats, similarity, usual_beat
from beatmark.dsp.labelling.waveforms import Waveforms
from beatmark.model.arrays import Floats

_Array = TypeVar("_Array", bound=Any)

CLASSES = "NSVF/Q"  # the outputs, after which comes the log odds of fibrillation or flutter
BLOCK = 320  # beats that are seen together: some four minutes, in which the usual shape seldom changes
SHAPE_FEATURES, RHYTHM_FEATURES = 147, 48
_LEAD_WIDTH, _WIDTH = 40, 48
_STEPS = (1, 2, 0, 1, 4, 9, 18, 0)  # beats to the neighbours that a layer sees; 0 for those of the same shape
LAYERS = {
    "lead": (SHAPE_FEATURES, 64),
    "gate": (64, 2 * _LEAD_WIDTH),
    "stem": (_LEAD_WIDTH + RHYTHM_FEATURES, _WIDTH),
    **{f"context{number}": ((3 if step else 2) * _WIDTH, _WIDTH) for number, step in enumerate(_STEPS)},
    "groups": (2 * _WIDTH, _WIDTH),
    "head": (_WIDTH, len(CLASSES) + 1),
}


class Features(NamedTuple):
    shapes: Any  # by lead, beat and feature
    shown: Any  # by lead and beat: 1 where the lead shows it
    rhythm: Any  # by beat and feature
    alike: Any  # by beat and beat; each row adds up to 1
    groups: Any  # two rows that average over the beats: the usual ones, and those of other recurring shapes


class Operations(NamedTuple):
    """What numpy and the fitting library do each in their own way."""

    linear: Callable[[str, Any], Any]
    rectify: Callable[[Any], Any]
    sigmoid: Callable[[Any], Any]
    join: Callable[[list[Any]], Any]
    shift: Callable[[Any, int], Any]


def block_features(waveforms: Waveforms, times_s: Floats) -> Features:
    count = len(times_s)
    shapes, shown = np.zeros((0, count, SHAPE_FEATURES), np.float32), np.zeros((0, count), np.bool_)
    if len(waveforms.values):
        shown = shows_beats(waveforms)
        waveforms = waveforms._replace(measured=shown)
    before, after = log_intervals(times_s)
    if shown.any():
        similar = similarity(waveforms)
        counts = similar.sum(axis=1)
        alike = similar / counts[:, np.newaxis]
        usualness = alike[usual_beat(waveforms, alike, counts, before, after)] @ similar
        usualness = np.minimum(usualness / (0.7 * usualness.max()), 1)
        shapes = shape_features(waveforms, alike, usualness, before)
    else:
        alike, counts, usualness = np.eye(count, dtype=np.float32), np.ones(count), np.ones(count, np.float32)
        shapes, shown = shapes[:0], shown[:0]
    more = [np.log(counts / count), np.log(counts), shown.any(axis=0), *run_features(before, after)]
    # A trigger that strays within its QRS complex makes an interval short, but no beat premature.
    more += list(np.arcsinh(20 * np.subtract(log_intervals(waveforms.centres_s), (before, after))))
    rhythm = np.column_stack([rhythm_features(before, after, alike, usualness), *more]).astype(np.float32)
    groups = np.array([usualness**2, (1 - usualness) ** 2 * np.clip((counts - 1) / 4, 0, 1)], np.float32)
    return Features(shapes, shown.astype(np.float32), rhythm, alike, groups / (groups.sum(axis=1, keepdims=True) + 1))


def connect(features: Features, do: Operations) -> Any:
    """Connect the layers, in terms that both numpy and the fitting library can carry out."""
    per_lead = do.linear("gate", do.rectify(do.linear("lead", features.shapes)))
    weights = (do.sigmoid(per_lead[..., _LEAD_WIDTH:]) + 0.001) * features.shown[..., None]
    leads = (weights * per_lead[..., :_LEAD_WIDTH]).sum(-3) / (weights.sum(-3) + 1e-5)
    state = do.rectify(do.linear("stem", do.join([leads, features.rhythm])))
    for number, step in enumerate(_STEPS):
        others = [do.shift(state, step), do.shift(state, -step)] if step else [features.alike @ state]
        update = do.linear(f"context{number}", do.join([state, *others]))
        if number == _STEPS.index(0):
            means = features.groups @ state
            update = update + do.linear("groups", do.join([means[..., :1, :], means[..., 1:, :]]))
        state = state + do.rectify(update)
    return do.linear("head", state)


def run_network(weights: Weights, features: Features) -> Singles:
    """Return the outputs by beat, as the mean of several fits, which err on different patients.

    A layer's weights have, for each fit, a row for each input and a last row of biases.
    """
    fits = [{name: layer[number] for name, layer in weights.items()} for number in range(len(weights["head"]))]
    outputs: Singles = np.mean([_run_fit(fit, features) for fit in fits], axis=0)
    return outputs


def _run_fit(weights: Weights, features: Features) -> Singles:
    operations = Operations(
        linear=lambda name, values: values @ weights[name][:-1] + weights[name][-1],
        rectify=lambda values: np.maximum(values, 0),
        sigmoid=lambda values: 0.5 + 0.5 * np.tanh(0.5 * values),
        join=lambda parts: np.concatenate(parts, axis=-1),
        shift=_shifted,
    )
    outputs: Singles = connect(features, operations)
    return outputs


def _shifted(values: Singles, step: int) -> Singles:
    shifted = np.zeros_like(values)
    if step > 0:
        shifted[step:] = values[:-step]
    else:
        shifted[:step] = values[-step:]
    return shifted
