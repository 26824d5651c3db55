"""Tables and plots that evaluate the tracks of one recording."""

from collections.abc import Mapping, Sequence

import numpy as np

from beatmark.formats.report import ReportedTable
from beatmark.formats.spreadsheet import Cell
from beatmark.model.annotations import Table
from beatmark.model.arrays import Floats
from beatmark.model.messages import Message
from beatmark.model.plots import Curve, Plot
from beatmark.model.sensors import SensorKind
from beatmark.scoring.comparison import offset_range_s
from beatmark.scoring.ct_verdict import ct_verdict_if_live
from beatmark.scoring.evaluation import REQUIREMENTS, Evaluation, SegmentCounts
from beatmark.scoring.label_tables import label_tables
from beatmark.scoring.notes import advice_notes

# Scripts read V and sV in CSV and JSON. People are shown Offset, as V means a ventricular beat to them.
FIGURE_HEADINGS = ("TP", "FP", "FN", "Se (%)", "+P (%)", "V (ms)", "sV (ms)")
_BIN_MS = 5
_WAVES = {SensorKind.BCG: ("bcg-h", "bcg-j"), SensorKind.PCG: ("pcg-first", "pcg-second")}
_PASS_OR_FAIL = {True: Message("pass"), False: Message("fail"), None: None}


def recording_tables(evaluations: Sequence[Evaluation]) -> list[Table]:
    tables = [figures_table(evaluations), offsets_table(evaluations), _segments_table(evaluations)]
    if any(len(evaluation.phases.spans) for evaluation in evaluations):
        tables.append(_phases_table(evaluations))
    return [*tables, *label_tables(evaluations), methods_table(evaluations)]


def figures_table(evaluations: Sequence[Evaluation]) -> Table:
    several = len({evaluation.recording for evaluation in evaluations}) > 1
    rows = []
    for evaluation in evaluations:
        names = [*[evaluation.recording] * several, evaluation.test]
        met = [_PASS_OR_FAIL[requirement.is_met(evaluation.matching)] for requirement in REQUIREMENTS]
        rows.append([*names, *evaluation.matching.figures.values(), *met, evaluation.marked_percent])
    headings = [*["Recording"] * several, "Track", *FIGURE_HEADINGS, "Requirement 1", "Requirement 2", "Artefact (%)"]
    legend = Message("TP are the true triggers, FP the false ones, and FN the reference's that were missed.")
    caption = Message.joined([legend, *advice_notes(evaluations)[:10]])
    return ct_verdict_if_live(Table(headings, rows, name=Message("Figures"), caption=caption), evaluations)


def offsets_table(evaluations: Sequence[Evaluation]) -> Table:
    """Pool each track's offsets over the recordings."""
    rows, plots = list[list[Cell]](), []
    for test in dict.fromkeys(evaluation.test for evaluation in evaluations):
        own = [evaluation for evaluation in evaluations if evaluation.test == test]
        offsets_ms = np.concatenate([evaluation.wide_offsets_ms for evaluation in own])
        used = own[0].offsets
        for name in dict.fromkeys([Message("any"), *_WAVES.get(own[0].kind or SensorKind.OTHER, ()), used or "any"]):
            low_ms, high_ms = (1000 * limit_s - 1e-6 for limit_s in offset_range_s(name))
            inside_ms = offsets_ms[(offsets_ms >= low_ms) & (offsets_ms < high_ms)]
            share = 100 * len(inside_ms) / len(offsets_ms) if len(offsets_ms) else None
            rows.append([test, Message(name), len(inside_ms), share, mean_of(inside_ms), deviation_of(inside_ms)])
        plots.append(offset_histogram(test, offsets_ms, used))
    caption = "Trigger minus reference, for pairs within ±300 ms. Shading is the range that centres two-pass matching."
    if any(each.labels is not None and np.abs(each.wide_offsets_ms).max(initial=0) > 301 for each in evaluations):
        moved = Message("Where matching was centred on the commonest delay, the ±300 ms lie about that.")
        caption = Message.joined([Message(caption), moved])
    headings = ("Track", "Range", "Pairs", "Share (%)", "Mean (ms)", "SD (ms)")
    return Table(headings, rows, name=Message("Offsets"), plots=plots, caption=caption)


def offset_histogram(title: str, offsets_ms: Floats, offsets: str) -> Plot:
    largest_ms = np.abs(offsets_ms).max(initial=0)
    bin_ms = _BIN_MS * (1 if largest_ms <= 301 else 3 if largest_ms <= 901 else 10)  # wider for late pulses and breaths
    centres_ms = bin_ms * np.arange(-60.0, 61.0)
    counts = np.bincount(np.clip(np.rint(offsets_ms / bin_ms).astype(int) + 60, 0, 120), minlength=len(centres_ms))
    low_ms, high_ms = np.clip(1000 * np.array(offset_range_s(offsets or "any")), centres_ms[0], centres_ms[-1]).tolist()
    curves = [Curve(centres_ms, counts.astype(np.float64), style="bars")]
    return Plot(title, "Offset (ms)", "Pairs", curves, shaded=[(low_ms, high_ms)] * bool(offsets))


def methods_table(evaluations: Sequence[Evaluation]) -> Table:
    made = [(evaluation.test, evaluation.method) for evaluation in evaluations]
    rows = [(test, made.count((test, method)), method) for test, method in dict.fromkeys(made)]
    return Table(("Track", "Recordings", "Plugin, version, inputs and parameters"), rows, name=Message("Methods"))


def table_of_rows(
    rows: Sequence[Mapping[str, Cell]], name: str, caption: str = "", plots: Sequence[Plot] = ()
) -> ReportedTable:
    """Take the headings from the first row. A cell that another row lacks is empty."""
    headings = list(rows[0]) if rows else []
    cells = [[row.get(heading, "") for heading in headings] for row in rows]
    return ReportedTable(headings, cells, name=name, caption=caption, plots=plots)


def mean_of(values: Floats) -> float | None:
    return float(values.mean()) if len(values) else None


def deviation_of(values: Floats) -> float | None:
    return float(values.std(ddof=1)) if len(values) > 1 else None


def _count_rows(counts: SegmentCounts) -> list[list[float]]:
    columns = (counts.spans.starts_s, counts.spans.ends_s, counts.tp, counts.fp, counts.fn)
    return [list(row) for row in zip(*(c.tolist() for c in (*columns, counts.se, counts.ppv)), strict=True)]


def _segments_table(evaluations: Sequence[Evaluation]) -> Table:
    rows, plots = list[list[Cell]](), []
    for evaluation in evaluations:
        segments, marks = evaluation.segments, evaluation.artefacts
        begun = np.searchsorted(marks.starts_s, segments.spans.ends_s)
        touched = begun > np.searchsorted(marks.ends_s, segments.spans.starts_s, side="right")
        for row, flag in zip(_count_rows(segments), touched.tolist(), strict=True):
            rows.append([evaluation.test, *row, Message("yes" if flag else "no")])
        edges_s = np.column_stack([segments.spans.starts_s, segments.spans.ends_s]).ravel()
        curves = [Curve(edges_s, np.repeat(segments.se, 2), "Se"), Curve(edges_s, np.repeat(segments.ppv, 2), "+P")]
        shaded = list(zip(marks.starts_s.tolist(), marks.ends_s.tolist(), strict=True))
        plots.append(Plot(evaluation.test, "Time (s)", "%", curves, shaded=shaded, over_time=True))
    headings = ("Track", "Start (s)", "End (s)", *FIGURE_HEADINGS[:5], "Artefact")
    caption = "Se and +P for each 15 s. Artefacts are shaded."
    return Table(headings, rows, name=Message("Segments"), plots=plots, caption=caption)


def _phases_table(evaluations: Sequence[Evaluation]) -> Table:
    rows = []
    for evaluation in evaluations:
        spans = evaluation.phases.spans
        for kind, row in zip(spans.kinds, _count_rows(evaluation.phases), strict=True):
            part = evaluation.matching.within(row[0], row[1])
            rows.append([evaluation.test, kind, *row, part.offset_ms, part.offset_sd_ms])
    extended = Message("A manoeuvre includes the first 3 s of the free breathing after it.")
    caption = Message.joined([evaluations[0].assumption, extended])
    headings = ("Track", "Phase", "Start (s)", "End (s)", *FIGURE_HEADINGS)
    return Table(headings, rows, name=Message("Phases"), caption=caption)
