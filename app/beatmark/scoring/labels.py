"""How two tracks' labels agree: the confusion matrix of ANSI/AAMI EC57, and the figures that follow from it."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cache, reduce
from operator import add
from typing import Any

import numpy as np

from beatmark.model.arrays import Floats, Ints
from beatmark.model.beat_classes import class_of
from beatmark.model.beat_codes import AAMI_CLASSES, BEAT_CODES
from beatmark.model.events import Tag, TagTest
from beatmark.model.labels import is_given, is_suggested
from beatmark.model.messages import Message
from beatmark.model.tracks import Track
from beatmark.scoring.matching import Matching

CLASSES = tuple(AAMI_CLASSES)
_ABSENT = len(CLASSES)  # the row of the extra triggers, and the column of the missed beats
_SIDE = _ABSENT + 1
_FEW_BEATS = 100
_PAIRED_S = 0.5  # more than any window for beats
# The reference's classes that EC57 does not count against a class's +P.
_EXCUSED = {"V": "FQ", "S": "Q"}


class _Authority(IntEnum):
    """What a label is worth, as far as its tag tells."""

    GIVEN = 0
    SUGGESTED = 1
    PLAIN_N = 2  # given, unless it is a detector's
    PLAIN_Q = 3  # given, unless a program has called every beat so
    NO_CODE = 4


_KEYS = len(_Authority) * _SIDE


@dataclass(frozen=True, eq=False)
class LabelAgreement:
    """`matrix` has the reference's classes and the extra triggers as rows, the test's and the missed beats as columns.

    Unless `scored`, a track has no labels, and the figures are undefined.
    """

    matrix: Ints
    scored: bool
    advice: str = ""

    @classmethod
    def pooled(cls, agreements: Sequence["LabelAgreement"]) -> "LabelAgreement":
        """Add up those that are scored: the gross figures of EC57."""
        matrices = [each.matrix for each in agreements if each.scored]
        return cls(reduce(add, matrices, np.zeros((_SIDE, _SIDE), np.int64)), scored=bool(matrices))

    @property
    def only_normal(self) -> bool:
        """Whether neither track has a class other than N, so that the labels add nothing to the beats' figures."""
        return not (self.matrix[1:_ABSENT].any() or self.matrix[:, 1:_ABSENT].any())

    @property
    def differing(self) -> int | None:
        """How many paired beats are of different classes."""
        paired = self.matrix[:_ABSENT, :_ABSENT]
        return int(paired.sum() - paired.trace()) if self.scored else None

    @property
    def kappa(self) -> float | None:
        """Cohen's kappa of the paired beats. None where both tracks give them all one class."""
        paired = self.matrix[:_ABSENT, :_ABSENT].astype(np.float64)
        count, by_chance = paired.sum(), paired.sum(axis=1) @ paired.sum(axis=0)
        if not self.scored or by_chance == count**2:
            return None
        return float((count * paired.trace() - by_chance) / (count**2 - by_chance))

    def se(self, name: str) -> float | None:
        number = CLASSES.index(name)
        return self._percent(number, self.matrix[number].sum())

    def ppv(self, name: str) -> float | None:
        number, excused = CLASSES.index(name), [CLASSES.index(each) for each in _EXCUSED.get(name, "")]
        return self._percent(number, np.delete(self.matrix[:, number], excused).sum())

    @property
    def figures(self) -> dict[str, Any]:
        """All that is reported, by the names that scripts and JSON use."""
        rows = zip((*CLASSES, "extra"), self.matrix.tolist(), strict=True)
        return {
            "classes": {name: {"se": self.se(name), "ppv": self.ppv(name)} for name in CLASSES},
            "matrix": {name: dict(zip((*CLASSES, "missed"), row, strict=True)) for name, row in rows},
            "kappa": self.kappa,
            "differing": self.differing,
            "advice": self.advice or None,
        }

    def _percent(self, number: int, whole: int) -> float | None:
        return float(100 * self.matrix[number, number] / whole) if self.scored and whole else None


def count_labels(reference: Track, test: Track, matching: Matching) -> Ints:
    """Count by the standing and the class in the reference, and then by those in the test. The counts add up.

    In a long matching, only the beats near an unusual label are looked up.
    """
    counts = np.zeros((_KEYS, _KEYS), np.int64)
    if matching.tp + matching.fp + matching.fn > _FEW_BEATS:
        (our_key, ours_s), (their_key, theirs_s) = prevailing_label(reference), prevailing_label(test)
        whole, matching = matching, matching.near(np.union1d(ours_s, theirs_s - matching.centre_s), _PAIRED_S)
        counts[our_key, their_key] = whole.tp - matching.tp
        counts[our_key, _ABSENT], counts[_ABSENT, their_key] = whole.fn - matching.fn, whole.fp - matching.fp
    ours = _keys(reference, np.append(matching.hit_references_s, matching.missed_s))
    theirs = _keys(test, np.append(matching.hit_triggers_s, matching.false_s))
    hits = matching.tp
    cells = ours[:hits] * _KEYS + theirs[:hits], ours[hits:] * _KEYS + _ABSENT, _ABSENT * _KEYS + theirs[hits:]
    counts += np.bincount(np.concatenate(cells), minlength=_KEYS**2).reshape(counts.shape)
    return counts.reshape(len(_Authority), _SIDE, len(_Authority), _SIDE)


def prevailing_label(track: Track) -> tuple[int, Floats]:
    """Return the key of what most rows are, by a sample, and the times of all others. Edits hand those on."""
    events = track.events
    sample = events.by_tag(_key).take(events.codes_at(np.arange(0, len(events), len(events) // _FEW_BEATS + 1)))
    key = int(np.bincount(sample, minlength=1).argmax())
    return key, events.stamps_at(events.rows_where(_test_for_other_than(key))) / track.rate_hz


@cache
def _test_for_other_than(key: int) -> TagTest:
    return lambda tag: _key(tag) != key


def label_agreement(reference: Track, test: Track, counts: Ints) -> LabelAgreement:
    sides = (reference, counts.sum(axis=(2, 3))[:, :_ABSENT]), (test, counts.sum(axis=(0, 1))[:, :_ABSENT])
    verdicts = [_verdict(track, by_class.sum(axis=1).tolist()) for track, by_class in sides]
    scored = all(labelled for labelled, _ in verdicts)
    remarks = [remark for labelled, remark in verdicts if scored or not labelled]
    if scored and sum(only_n := [not by_class[:, 1:].any() for _, by_class in sides]) == 1:
        track, by_class = sides[only_n.index(True)]
        remarks += [Message("{0} calls every beat N.", track.stem)] * bool(by_class.any())
    return LabelAgreement(counts.sum(axis=(0, 2)), scored, Message.joined(dict.fromkeys(remarks)))


def labels_differ(ours: str, theirs: str) -> bool:
    """A class's own letter agrees with each finer code of that class, such as N with L."""
    return ours != theirs and not any(a in AAMI_CLASSES.get(b, ()) for a, b in ((ours, theirs), (theirs, ours)))


def beat_codes_at(track: Track, times_s: Floats) -> Ints:
    """Return the codes of the beats' tags. A time that comes again means the next beat with that stamp."""
    order = np.argsort(times_s, kind="stable")
    ascending_s, codes = times_s[order], np.empty(len(times_s), np.int64)
    repeats = np.arange(len(order)) - ascending_s.searchsorted(ascending_s)
    codes[order] = track.events.codes_at(track.beats.rows(track.beats.searchsorted(ascending_s) + repeats))
    return codes


def _keys(track: Track, times_s: Floats) -> Ints:
    return track.events.by_tag(_key).take(beat_codes_at(track, times_s))


def _key(tag: Tag) -> int:
    if tag.type not in BEAT_CODES:
        standing = _Authority.NO_CODE
    elif tag.status:
        standing = _Authority.SUGGESTED if is_suggested(tag) else _Authority.GIVEN
    else:
        standing = {"N": _Authority.PLAIN_N, "Q": _Authority.PLAIN_Q}.get(tag.type, _Authority.GIVEN)
    return standing * _SIDE + CLASSES.index(class_of(tag.type))


def _verdict(track: Track, by_standing: list[int]) -> tuple[bool, str]:
    """Tell whether the scored beats have labels, and what a reader of the figures must know of them."""
    _, suggested, plain_n, plain_q, no_code = by_standing
    count, unsaid = sum(by_standing), no_code + plain_n * (not is_given(track, Tag("N")))
    if count and count in (unsaid, plain_q):
        return False, Message("{0} has no labels of its own, so labels are not scored.", track.stem)
    remarks = []
    if suggested and suggested + unsaid == count:
        text = "The labels of {0} are only suggestions: the figures judge a program, not a reader."
        remarks.append(Message(text, track.stem))
    elif suggested:
        text = "{0:,} of {1:,} labels in {2} are suggestions that nobody has confirmed."
        remarks.append(Message(text, suggested, count, track.stem))
    if no_code:
        remarks.append(Message("Labels in {0} that are no PhysioNet code count as N: {1:,}.", track.stem, no_code))
    return True, Message.joined(remarks)
