"""What kind each beat is, and where the atria may fibrillate, from the ECG leads and the intervals."""

from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from beatmark.dsp.evidence.network import Singles, Weights, load_weights
from beatmark.dsp.labelling.blocks import Block
from beatmark.dsp.labelling.network import CLASSES, block_features, run_network
from beatmark.dsp.labelling.rhythm_features import log_intervals
from beatmark.dsp.labelling.waveforms import SHAPE_TERMS, cut_waveforms, qrs_shapes
from beatmark.dsp.running import running_mean, running_median
from beatmark.model.annotations import Spans
from beatmark.model.arrays import Bools, Floats, long_runs, true_runs
from beatmark.model.signals import Channel

_N, _S = map(CLASSES.index, "NS")
_LONGEST_PAUSE_S = 15.0  # after a longer one, the beats before say nothing about the rhythm
_FEWEST_BEATS = 4  # to compare a beat with
_SMOOTHING_BEATS = 5  # to either side
_FEWEST_IRREGULAR = 14  # beats; fewer could as well be a salvo of atrial beats
_LONGEST_BRIDGED = 10  # beats; fibrillation now and then looks regular for so long


class BeatClasses(NamedTuple):
    """`probabilities` has a column for each of `CLASSES`. Where no lead shows a beat, it is not `judged`.

    `prematurity` is the interval before a beat, as a share of the usual interval there. `shapes` has a few
    numbers for each lead's QRS complex, if they were asked for.
    """

    probabilities: Singles
    judged: Bools
    prematurity: Floats
    irregular: Spans
    shapes: NDArray[np.float16]

    @property
    def labels(self) -> list[str]:
        """The likeliest class of each beat, and N where it was not judged."""
        return [CLASSES[number] for number in np.where(self.judged, self.probabilities.argmax(axis=1), _N).tolist()]


def classify_beats(
    leads: list[Channel],
    times_s: Floats,
    *,
    irregular: Spans | None = None,
    on_progress: Callable[[float], None] = lambda _: None,
    weights: Weights | None = None,
    with_shapes: bool = False,
) -> BeatClasses:
    """Classify a human heart's ascending beats, a few minutes at a time. Without leads, only the rhythm is judged.

    No beat is supraventricular in the spans of irregular rhythm that are found, nor in those given as `irregular`.
    """
    weights = weights or load_weights("labels")
    outputs, judged = np.zeros((len(times_s), len(CLASSES) + 1), np.float32), np.zeros(len(times_s), np.bool_)
    outputs[:, _N], outputs[:, -1] = 20, -20
    shapes = np.zeros((len(times_s), SHAPE_TERMS * len(leads) * with_shapes), np.float16)
    edges = [0, *(np.flatnonzero(np.diff(times_s) > _LONGEST_PAUSE_S) + 1).tolist(), len(times_s)]
    spans_s: list[tuple[float, float]] = []
    for first, stop in pairwise(edges):
        if stop - first >= _FEWEST_BEATS:
            block: Block | None = Block(first, stop, own_start=first)
            while block:
                seen_leads, seen_s = block.seen(leads, times_s)
                waveforms = cut_waveforms(seen_leads, seen_s)
                features, own, kept = block_features(waveforms, seen_s), block.own, block.kept
                outputs[own], judged[own] = run_network(weights, features)[kept], features.shown.any(axis=0)[kept]
                if with_shapes:
                    shapes[own] = qrs_shapes(waveforms)[kept]
                on_progress(own.stop / len(times_s))
                block = block.following(judged[own] & (outputs[own, :-1].argmax(axis=1) == _N))
            spans_s += _irregular_spans(times_s[first:stop], outputs[first:stop, -1].astype(np.float64))
    if irregular is not None:
        spans_s += zip(irregular.starts_s, irregular.ends_s, strict=True)
    spans = Spans(*np.reshape(spans_s, (-1, 2)).T).union()
    logits = outputs[:, :-1]
    probabilities = np.exp(logits - logits.max(axis=1, keepdims=True))
    probabilities /= probabilities.sum(axis=1, keepdims=True)
    inside = spans.covers(times_s)
    probabilities[inside, _N] += probabilities[inside, _S]
    probabilities[inside, _S] = 0
    before = log_intervals(times_s)[0][: len(times_s)]
    return BeatClasses(probabilities, judged, np.exp(before - running_median(before, width=17)), spans, shapes)


def _irregular_spans(times_s: Floats, log_odds: Floats) -> list[tuple[float, float]]:
    likely = running_mean(np.clip(log_odds, -3, 3), _SMOOTHING_BEATS) > 0
    starts, stops = true_runs(likely)
    for stop, start in zip(stops[:-1], starts[1:], strict=True):
        likely[stop:start] = start - stop <= _LONGEST_BRIDGED
    starts, stops = true_runs(long_runs(likely, longer_than=_FEWEST_IRREGULAR - 1))
    edges_s = np.concatenate([times_s[:1], (times_s[1:] + times_s[:-1]) / 2, times_s[-1:]])
    return list(zip(edges_s[starts].tolist(), edges_s[stops].tolist(), strict=True))
