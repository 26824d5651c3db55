"""Tables of how the labels agree, for one recording or pooled over a study."""

from collections.abc import Sequence

from beatmark.formats.spreadsheet import Cell
from beatmark.model.annotations import Table
from beatmark.model.messages import Message
from beatmark.scoring.evaluation import Evaluation
from beatmark.scoring.labels import CLASSES, LabelAgreement
from beatmark.scoring.notes import label_notes

_MOST_REMARKS = 10
_METHOD = Message(
    "Classes and figures follow ANSI/AAMI EC57: a reference's F and Q do not count against the +P of V, nor its Q "
    "against that of S. Cohen's kappa and Differing are of the paired beats."
)


def label_tables(evaluations: Sequence[Evaluation]) -> list[Table]:
    """Return nothing where every beat is N."""
    labelled = [(each, each.labels) for each in evaluations if each.labels is not None]
    if all(labels.only_normal for _, labels in labelled):
        return []
    several = len({each.recording for each in evaluations}) > 1
    by_test: dict[str, list[LabelAgreement]] = {}
    for each, labels in labelled:
        by_test.setdefault(each.test, []).append(labels)
    pooled = {test: LabelAgreement.pooled(own) for test, own in by_test.items()}
    rows: list[list[Cell]] = [
        [test, *[sum(each.scored for each in own)] * several, *_figures(pooled[test])] for test, own in by_test.items()
    ]
    remarks = label_notes(evaluations)
    if len(remarks) > _MOST_REMARKS:
        remarks[_MOST_REMARKS:] = [Message("And {0} more.", len(remarks) - _MOST_REMARKS)]
    pooling = Message("The beats of all recordings in which both tracks have labels are pooled.") if several else ""
    shares = [Message("{0} {1} (%)", name, measure) for name in CLASSES for measure in ("Se", "+P")]
    headings = ["Track", *["Recordings"] * several, "Kappa", "Differing", *shares]
    tables = [Table(headings, rows, name=Message("Labels"), caption=Message.joined([_METHOD, pooling, *remarks]))]
    if any(labels.scored for labels in pooled.values()):
        tables.append(_matrix_table(pooled, Message.joined([pooling, *remarks])))
    if several:
        rows = [[each.recording, each.test, *_figures(labels)] for each, labels in labelled]
        headings = ["Recording", "Track", "Kappa", "Differing", *shares]
        tables.append(Table(headings, rows, name=Message("Labels by recording"), caption=_METHOD))
    return tables


def _figures(labels: LabelAgreement) -> list[Cell]:
    return [labels.kappa, labels.differing, *(share(name) for name in CLASSES for share in (labels.se, labels.ppv))]


def _matrix_table(by_test: dict[str, LabelAgreement], remarks: str) -> Table:
    rows: list[list[Cell]] = []
    for test, labels in by_test.items():
        if labels.scored:
            *of_classes, extra = labels.matrix.tolist()
            rows += [[test, name, *counts] for name, counts in zip(CLASSES, of_classes, strict=True)]
            rows.append([test, Message("Extra"), *extra[:-1], None])
    layout = Message(
        "Rows are the reference's classes, and columns the track's. Extra triggers have no reference beat."
    )
    columns = ["Track", "Reference", *CLASSES, "Missed"]
    return Table(columns, rows, name=Message("Confusion matrix"), caption=Message.joined([layout, remarks]))
