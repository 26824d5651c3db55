"""What the ECG says about each beat's class, and how a person's labels carry over to the beats like them."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from beatmark.dsp.evidence.network import Singles
from beatmark.dsp.labelling import classify_beats
from beatmark.dsp.labelling.network import CLASSES
from beatmark.model.annotations import Spans
from beatmark.model.arrays import Bools, Floats, Ints
from beatmark.model.signals import Channel
from beatmark.review.progress import Progress

_LEAST_PROBABILITY = 0.002  # the network is never trusted further
# Two beats are alike within these scales: the squared distance of their QRS complexes as a share of their energy, the
# logarithm of their prematurity, and the Hellinger distance of their classes' probabilities. These and
# the next two were chosen by the log loss after 40 simulated decisions, on the development subjects of mitdb and qtdb.
_SHAPE_SCALE, _PREMATURITY_SCALE, _CLASS_SCALE = 0.04, 0.15, 0.7
_PULL = 6.0  # log odds by which a wholly unexpected label moves a beat just like it, before saturation
_SATURATION = 0.5  # many labels move it at most _PULL / _SATURATION
_MOST_EXAMPLES = 256  # of the expected labels, and of the unexpected ones
_EXPECTED = 0.9  # probability


@dataclass(frozen=True, eq=False)
class LabelEvidence:
    """A row for each beat that a lead shows. `probabilities` has a column for each of `CLASSES`."""

    times_s: Floats
    probabilities: NDArray[np.float16]
    shapes: NDArray[np.float16]
    prematurity: NDArray[np.float16]
    irregular: Spans

    @classmethod
    def of(cls, leads: list[Channel], times_s: Floats, irregular: Spans, on_progress: Progress) -> "LabelEvidence":
        found = classify_beats(leads, times_s, irregular=irregular, on_progress=on_progress, with_shapes=True)
        probabilities = found.probabilities[found.judged].astype(np.float16)
        prematurity = np.clip(found.prematurity[found.judged], 0.2, 5).astype(np.float16)
        return cls(times_s[found.judged], probabilities, found.shapes[found.judged], prematurity, found.irregular)

    def informed(self, rows: Ints, examples: Ints, classes: Ints) -> Singles:
        """Return the probabilities of some beats, given the classes of others. No beat counts as its own example.

        This is one step of kernel logistic regression, with the network's log odds as the prior. So confirming what
        the network was sure of changes little, and contradicting it changes much.
        """
        surprises = np.eye(len(CLASSES), dtype=np.float32)[classes] - self._prior(examples)
        kept, weights = _thinned(surprises[np.arange(len(classes)), classes] < 1 - _EXPECTED)
        examples, surprises = examples[kept], surprises[kept]
        alike = self._kernel(rows, examples) * weights * (rows[:, np.newaxis] != examples)
        shifts = _PULL / 2 * (alike @ surprises) / (1 + _SATURATION * alike.sum(axis=1, keepdims=True))
        odds = self._prior(rows) * np.exp(shifts)
        odds[self.irregular.covers(self.times_s[rows]), CLASSES.index("S")] *= _LEAST_PROBABILITY
        probabilities: Singles = odds / odds.sum(axis=1, keepdims=True)
        return probabilities

    def _prior(self, rows: Ints) -> Singles:
        return self.probabilities[rows].astype(np.float32) + np.float32(_LEAST_PROBABILITY)

    def _kernel(self, rows: Ints, others: Ints) -> Singles:
        def described(chosen: Ints) -> Singles:
            early = np.log(self.prematurity[chosen, np.newaxis].astype(np.float32))
            return np.hstack([early / _PREMATURITY_SCALE, np.sqrt(self._prior(chosen)) / _CLASS_SCALE])

        distances, energies = _squared_distances(*(self.shapes[each].astype(np.float32) for each in (rows, others)))
        distances /= _SHAPE_SCALE * energies + 1e-9
        kernel: Singles = np.exp(-distances - _squared_distances(described(rows), described(others))[0])
        return kernel


def _squared_distances(ones: Singles, others: Singles) -> tuple[Singles, Singles]:
    """Return them for each pair of rows, and the pair's summed energy."""
    energies = np.add.outer(np.square(ones).sum(axis=1), np.square(others).sum(axis=1))
    return np.maximum(energies - 2 * ones @ others.T, 0), energies


def _thinned(expected: Bools) -> tuple[Ints, Singles]:
    """Return evenly spread examples of either sort, and for how many each stands."""
    sorts = [np.flatnonzero(expected), np.flatnonzero(~expected)]
    kept = [each[:: len(each) // _MOST_EXAMPLES + 1] for each in sorts]
    weights = [len(each) / max(len(part), 1) for each, part in zip(sorts, kept, strict=True)]
    return np.concatenate(kept), np.repeat(np.array(weights, np.float32), [len(part) for part in kept])
