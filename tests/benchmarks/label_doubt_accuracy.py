"""How well the doubts about labels lead to the wrong ones in `mitdb`, and how often their fixes are right."""

from collections import Counter
from dataclasses import replace

import numpy as np
from figures import Figure

from beatmark.dsp.labelling.network import CLASSES
from beatmark.editing.beat_edits import label_beats
from beatmark.model.annotations import Spans
from beatmark.model.beat_codes import CLASS_OF_CODE
from beatmark.model.entries import Attribute
from beatmark.model.events import Events, LabelStatus, Tag
from beatmark.review.label_doubts import LabelDoubts
from beatmark.review.label_evidence import LabelEvidence
from beatmark_plugins.detection.ecg import ecg
from support.label_scores import reference_labels
from support.review_records import track_of
from support.wfdb_records import load_record, record_names

_DECISIONS = 40  # for each record
_SLIPS = 20  # wrong labels put into each record's reference
_NOWHERE = Spans(np.empty(0), np.empty(0))
_COUNTS = ("wrong labels", "wrong labels found", "fixes offered", "right fixes")


def label_doubt_figures():
    counts = {"suggested labels": {}, "the reference with slips": {}}
    for name in record_names("mitdb"):
        record = load_record(name)
        times_s = np.unique(np.round(ecg(record.channels).times_s, 3))
        evidence = LabelEvidence.of(record.channels, times_s, _NOWHERE, lambda _: None)
        truth = np.array([CLASS_OF_CODE.get(code, "Q") for code in reference_labels(record, evidence.times_s)])
        scored = ~record.unscored.covers(evidence.times_s)
        suggested = np.array(list(CLASSES))[evidence.probabilities.argmax(axis=1)]
        counts["suggested labels"][name] = _review(evidence, suggested, truth, scored, LabelStatus.SUGGESTED)
        counts["the reference with slips"][name] = _review(evidence, _slipped(truth), truth, scored, LabelStatus.PLAIN)
    for start, by_record in counts.items():
        for measure in _COUNTS:
            yield Figure.of(
                f"doubts about {start}", "mitdb", measure, lambda some, m=measure: sum(c[m] for c in some), by_record
            )


def _slipped(truth):
    """Half of the slips call an ectopic beat N, as far as there are any. The others call an N ectopic."""
    rng, labels = np.random.default_rng(0), truth.copy()
    missed = rng.permutation(np.flatnonzero(np.isin(truth, ["S", "V"])))[: _SLIPS // 2]
    invented = rng.permutation(np.flatnonzero(truth == "N"))[: _SLIPS - len(missed)]
    labels[missed], labels[invented] = "N", rng.choice(["S", "V"], len(invented))
    return labels


def _review(evidence, labels, truth, scored, status):
    """Give the beat of the first doubt its true label, again and again."""
    track = track_of(evidence.times_s)
    events = Events.from_columns(track.events.stamps, [Tag(str(label), status=status) for label in labels])
    track = replace(track, events=events, attributes={Attribute.PLUGIN: "ecg"} if status else {})
    wrong = scored & (np.where(labels == "/", "Q", labels) != truth)
    doubts, counts, seen_s = LabelDoubts.of(evidence, track, _NOWHERE), Counter({_COUNTS[0]: int(wrong.sum())}), []
    seen_s += evidence.times_s[~scored].tolist()
    for _ in range(_DECISIONS):
        if not len(open_ranks := np.flatnonzero(~np.isin(doubts.rows["time_s"].round(3), seen_s))):
            break
        doubt = doubts.at(int(open_ranks[0]))
        beat = np.abs(evidence.times_s - doubt.time_s).argmin()
        outcome = wrong[beat], bool(doubt.fix.label), CLASS_OF_CODE.get(doubt.fix.label) == truth[beat]
        counts.update(dict(zip(_COUNTS[1:], map(int, outcome), strict=True)))
        for edit in label_beats(track, [beat], str(truth[beat] if wrong[beat] else labels[beat])).edits:
            track = edit.applied_to(track)
        doubts = doubts.after_edit(track, _NOWHERE, doubt.time_s, doubt.time_s)
        seen_s.append(evidence.times_s[beat])
    return counts
