"""The beats whose label may be wrong."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from beatmark.dsp.labelling.network import CLASSES
from beatmark.model.annotations import Spans
from beatmark.model.arrays import Ints, expand_ranges, nearest_indices
from beatmark.model.beat_codes import CLASS_OF_CODE
from beatmark.model.entries import Attribute
from beatmark.model.events import LabelStatus, Tag
from beatmark.model.labels import is_given, is_suggested
from beatmark.model.messages import Message
from beatmark.model.tracks import Role, Track
from beatmark.review.findings import Doubt, Fix
from beatmark.review.hypotheses import IN_ARTEFACT, LEAST_TO_FIX_BY_NETWORK
from beatmark.review.label_evidence import LabelEvidence
from beatmark.review.ranking import SUREST_SINGLE, Decisions

# `own` and `rival` number classes. `by_examples` says that a person's labels have made the rival the likeliest.
_ROW = np.dtype(
    [(name, "f8") for name in ("time_s", "score", "rival_probability")]
    + [("own", "i1"), ("rival", "i1"), ("given", "?"), ("by_examples", "?")]
)
_Rows = NDArray[np.void]

_BLOCK = 2048  # beats; a label bears on its own block and the two beside it, which is an hour or so
_SAME_BEAT_S = 0.1  # a trigger that was moved no further is still on its complex
_LEAST_TO_LIST = 0.05
_READER_ERRS = 0.02  # the odds that a label from a person or another program is wrong; a judgement
_PACED, _UNCLASSIFIED = CLASSES.index("/"), CLASSES.index("Q")
_CLASS_OF = {code: CLASSES.index(name) for code, name in CLASS_OF_CODE.items()} | dict.fromkeys("/f", _PACED)


def has_labels(track: Track) -> bool:
    """A detector that calls every beat N has said nothing about them, so there is nothing to doubt."""
    by_plugin = Attribute.PLUGIN in track.attributes
    labelled = (is_suggested(tag) or (_class_of(tag) > 0 and not by_plugin) for tag in track.events.tags)
    return track.role is Role.BEATS and any(labelled)


@dataclass(frozen=True, eq=False)
class LabelDoubts:
    """The likeliest first. A given label is doubted only against the network and the reader's other labels."""

    _evidence: LabelEvidence
    _blocks: tuple[_Rows, ...]
    _decisions: Decisions | None = None

    @classmethod
    def of(cls, evidence: LabelEvidence, track: Track, artefacts: Spans) -> "LabelDoubts":
        count = -(-len(evidence.times_s) // _BLOCK)
        return cls(evidence, (np.empty(0, _ROW),) * count)._rescored(range(count), track, artefacts)

    @cached_property
    def rows(self) -> _Rows:
        rows = np.concatenate([np.empty(0, _ROW), *self._blocks])
        if self._decisions is not None:  # a suggestion stays open until it is confirmed
            rows = rows.compress(~(rows["given"] & self._decisions.is_decided(rows["time_s"])))
        return rows.take(np.argsort(-rows["score"], kind="stable"))

    def at(self, rank: int) -> Doubt:
        row = self.rows[rank]
        time_s, own, rival = float(row["time_s"]), CLASSES[row["own"]], CLASSES[row["rival"]]
        if row["by_examples"]:
            reason = Message("Labelled {0}, but it is like beats that were labelled {1}", own, rival)
        elif row["rival_probability"] > 0.5:
            reason = Message("Labelled {0}, but it looks more like {1}", own, rival)
        else:
            reason = Message("Labelled {0}, but it might be {1}", own, rival)
        fix = Fix(label=rival if row["rival_probability"] > LEAST_TO_FIX_BY_NETWORK else "")
        return Doubt(time_s, float(row["score"]), reason, fix, time_s, time_s, 0.0, about_label=True)

    def left_open_by(self, decisions: Decisions) -> "LabelDoubts":
        return replace(self, _decisions=decisions)

    def after_edit(self, track: Track, artefacts: Spans, start_s: ArrayLike, stop_s: ArrayLike) -> "LabelDoubts":
        """Look again around one span, or several."""
        firsts, lasts = self._evidence.times_s.searchsorted(np.reshape([start_s, stop_s], (2, -1))) // _BLOCK
        numbers = expand_ranges(np.maximum(firsts - 1, 0), np.minimum(lasts + 2, len(self._blocks)))
        return self._rescored(set(numbers.tolist()), track, artefacts)

    def _rescored(self, numbers: Iterable[int], track: Track, artefacts: Spans) -> "LabelDoubts":
        blocks = list(self._blocks)
        for number in numbers:
            blocks[number] = _score_block(self._evidence, number, track, artefacts)
        return LabelDoubts(self._evidence, tuple(blocks))


def _score_block(evidence: LabelEvidence, number: int, track: Track, artefacts: Spans) -> _Rows:
    first = max(number - 1, 0) * _BLOCK
    known_s = evidence.times_s[first : (number + 2) * _BLOCK]
    near = track.beats.between(known_s[0] - _SAME_BEAT_S, known_s[-1] + _SAME_BEAT_S)
    times_s, codes, tags = track.beats[near], track.events.codes_at(track.beats.rows(near)), track.events.tags
    rows = first + nearest_indices(known_s, times_s)
    classes = track.events.by_tag(_class_of).take(codes)
    distinct, code_of = np.unique(codes, return_inverse=True)
    given, settled = (
        np.array([test(track, tags[code]) for code in distinct], np.bool_).take(code_of)
        for test in (is_given, _is_settled)
    )
    known = (np.abs(evidence.times_s[rows] - times_s) < _SAME_BEAT_S) & (classes >= 0)
    examples, asked = known & given, known & ~settled & (rows // _BLOCK == number)
    expected = evidence.probabilities[rows].argmax(axis=1)
    asked &= ~given | (expected != classes)
    probabilities = evidence.informed(rows[asked], rows[examples], classes[examples]).astype(np.float64)
    classes, given = classes[asked], given[asked]
    own = _same_class(classes)
    weights = np.where(given[:, np.newaxis] & ~own, _READER_ERRS, 1) * probabilities
    rivals = ~own * weights / weights.sum(axis=1, keepdims=True)
    rivals *= np.where(artefacts.covers(times_s[asked]), IN_ARTEFACT, 1)[:, np.newaxis]
    found = np.empty(len(classes), _ROW)
    found["time_s"], found["own"], found["given"] = times_s[asked], classes, given
    found["rival"], found["rival_probability"] = rivals.argmax(axis=1), rivals.max(axis=1)
    found["score"] = SUREST_SINGLE * rivals.sum(axis=1)
    found["by_examples"] = (found["rival_probability"] > 0.5) & (expected[asked] != found["rival"])
    return found.compress(found["score"] > _LEAST_TO_LIST)


def _same_class(classes: Ints) -> NDArray[np.bool_]:
    """Mark for each beat the outputs that count as its own class. AAMI has paced beats among the unclassifiable."""
    aami = np.where(np.arange(len(CLASSES)) == _PACED, _UNCLASSIFIED, np.arange(len(CLASSES)))
    same: NDArray[np.bool_] = aami[classes][:, np.newaxis] == aami
    return same


def _class_of(tag: Tag) -> int:
    return _CLASS_OF.get(tag.type, -1)


def _is_settled(track: Track, tag: Tag) -> bool:
    """A label that someone gave to a detector's beat is their decision. One that came with a track may be doubted."""
    return tag.status is LabelStatus.CONFIRMED or (is_given(track, tag) and Attribute.PLUGIN in track.attributes)
