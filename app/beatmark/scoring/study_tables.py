"""Tables and plots that evaluate methods over many recordings, after Hetzel (2013)."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np

from beatmark.formats.spreadsheet import Cell
from beatmark.model.annotations import Table
from beatmark.model.arrays import Floats
from beatmark.model.messages import Message
from beatmark.model.plots import Curve, Plot
from beatmark.model.protocol import AT_REST, FREE_BREATHING, NOT_STATED
from beatmark.scoring.ct_verdict import ct_verdict_if_live
from beatmark.scoring.evaluation import REQUIREMENTS, TRAITS, Evaluation
from beatmark.scoring.label_tables import label_tables
from beatmark.scoring.notes import correction_notes, overlap_notes
from beatmark.scoring.pair_tables import agreement_table, pairs_table
from beatmark.scoring.recording_tables import figures_table, mean_of, methods_table, offsets_table, recording_tables

_Key = TypeVar("_Key", bound=Hashable)
_MEASURES = {"Se": "se", "+P": "ppv"}
_CLASS_DEVIATIONS = 1.5
_TRAIT_LABELS = {"age": "Age (years)", "height": "Height (cm)", "weight": "Weight (kg)"}


def evaluation_tables(evaluations: Sequence[Evaluation]) -> list[Table]:
    """Return the tables for one recording or for a study, whichever this is."""
    if len({evaluation.recording for evaluation in evaluations}) == 1:
        return recording_tables(evaluations)
    optional = [pairs_table(evaluations), agreement_table(evaluations)]
    optional += (_manoeuvres(evaluations), _repeatability(evaluations), _correlations(evaluations))
    tables = [_summary(evaluations), offsets_table(evaluations), *(table for table in optional if table.rows)]
    if all(each.protocol == NOT_STATED for each in evaluations):
        tables = [replace(table, shown_headings={**table.shown_headings, "Protocol": ""}) for table in tables]
    return [*tables, figures_table(evaluations), *label_tables(evaluations), methods_table(evaluations)]


def change_sign(change: float) -> str:
    """Return 0, or one to three plus or minus signs, for a change in Ver1 + Ver3."""
    size = round(abs(change), 9)
    return "0" if size <= 0.05 else ("+" if change > 0 else "−") * (1 + (size >= 0.25) + (size >= 0.5))


def _grouped(evaluations: Iterable[Evaluation], key: Callable[[Evaluation], _Key]) -> dict[_Key, list[Evaluation]]:
    groups = defaultdict(list)
    for evaluation in evaluations:
        groups[key(evaluation)].append(evaluation)
    return groups


def _defined(evaluations: Iterable[Evaluation], figure: str) -> Floats:
    values = (getattr(evaluation.matching, figure) for evaluation in evaluations)
    return np.array([value for value in values if value is not None], dtype=np.float64)


def _plot_title(measure: str, protocol: str) -> str:
    return Message(measure) if protocol == NOT_STATED else Message("{0}, {1}", measure, protocol)


def _summary(evaluations: Sequence[Evaluation]) -> Table:
    rows: list[list[Cell]] = []
    plots = []
    for protocol, recordings in _grouped(evaluations, lambda e: e.protocol).items():
        by_test = _grouped(recordings, lambda e: e.test)
        for test, group in by_test.items():
            rows.append([protocol, test, len(group)])
            for figure in _MEASURES.values():
                shares = _defined(group, figure)
                rows[-1] += np.percentile(shares, [50, 25, 75]).tolist() if len(shares) else [None] * 3
            rows[-1] += [mean_of(_defined(group, "offset_ms")), mean_of(_defined(group, "offset_sd_ms"))]
            rows[-1] += [sum(bool(requirement.is_met(e.matching)) for e in group) for requirement in REQUIREMENTS]
        for name, figure in _MEASURES.items():
            boxes = {test: _defined(group, figure) for test, group in by_test.items()}
            plots.append(Plot(_plot_title(name, protocol), "", Message("{0} (%)", name), boxes=boxes))
    headings = ["Protocol", "Track", "Recordings", "Se median", "Se Q1", "Se Q3", "+P median", "+P Q1", "+P Q3"]
    headings += ["V (ms)", "sV (ms)", "Meet req. 1", "Meet req. 2"]
    caption = (
        "Medians and quartiles in percent, leaving out recordings in which a figure is undefined. "
        "The offset and its SD are means."
    )
    assumptions = dict.fromkeys(each.assumption for each in evaluations)
    notes = [*overlap_notes(evaluations, misleading=True), *correction_notes(evaluations)]
    caption = Message.joined([*notes, Message(caption), *assumptions])
    return ct_verdict_if_live(Table(headings, rows, name=Message("Summary"), plots=plots, caption=caption), evaluations)


def _manoeuvres(evaluations: Sequence[Evaluation]) -> Table:
    rest = _grouped((e for e in evaluations if e.protocol == AT_REST), lambda e: (e.subject, e.test))
    rows: list[list[Cell]] = []
    with_phases = (e for e in evaluations if len(set(e.phases.spans.kinds)) > 1 and e.protocol != AT_REST)
    for test, group in _grouped(with_phases, lambda e: e.test).items():
        for name, figure in _MEASURES.items():
            classes: dict[tuple[int, str], list[int]] = defaultdict(list)
            for evaluation in group:
                segments = [getattr(at_rest.segments, figure) for at_rest in rest.get((evaluation.subject, test), [])]
                shares = np.concatenate([np.empty(0), *segments])
                for phase, number in _phase_classes(evaluation, figure, shares).items():
                    classes[phase] += [number] * bool(number)
            rows += [[test, name, *row] for row in _class_rows(classes)]
    headings = ("Track", "Measure", "Phase", "n", "Class 1", "Class 2", "Class 3", "Ver1", "Ver3", "Δ")
    caption = (
        "How each manoeuvre changes a figure. A recording's phase is class 1 (worse) or class 3 (better) if it lies "
        "more than 1.5 SD from the same subject's 15 s segments at rest; without triggers it has no class. "
        "Ver1 = −class 1 / n, and Ver3 = class 3 / n. Δ is the change in their sum from the free breathing before: "
        "0 up to 0.05, one sign below 0.25, two below 0.5, else three."
    )
    return Table(headings, rows, name=Message("Manoeuvres"), caption=caption)


def _phase_classes(evaluation: Evaluation, figure: str, at_rest: Floats) -> dict[tuple[int, str], int]:
    """Return each phase's class, 0 for none; nothing without the subject's rest recording."""
    at_rest, phases = at_rest[~np.isnan(at_rest)], evaluation.phases
    if len(at_rest) < 2:
        return {}
    margin = _CLASS_DEVIATIONS * at_rest.std(ddof=1) + 1e-9
    shares = getattr(phases, figure)
    numbers = 2 - (shares < at_rest.mean() - margin) + (shares > at_rest.mean() + margin)
    numbers[np.isnan(shares) | (phases.tp + phases.fp == 0)] = 0
    return dict(zip(enumerate(phases.spans.kinds), numbers.tolist(), strict=True))


def _class_rows(classes: dict[tuple[int, str], list[int]]) -> Iterable[list[Cell]]:
    free_sum = None
    for (_, phase), numbers in sorted(classes.items()):
        low, usual, high = (numbers.count(number) for number in (1, 2, 3))
        ver1, ver3 = (-low / len(numbers), high / len(numbers)) if numbers else (None, None)
        total = None if ver1 is None or ver3 is None else ver1 + ver3
        change = None if total is None or free_sum is None else change_sign(total - free_sum)
        free_sum = total if phase == FREE_BREATHING else free_sum
        yield [phase, len(numbers), low, usual, high, ver1, ver3, "" if phase == FREE_BREATHING else change]


def _repeatability(evaluations: Sequence[Evaluation]) -> Table:
    rows: list[list[Cell]] = []
    for key, group in _grouped(evaluations, lambda e: (e.subject, e.protocol, e.test)).items():
        if len(group) > 1:
            figures = (_defined(group, figure) for figure in (*_MEASURES.values(), "offset_ms"))
            rows.append([*key, len(group), *(float(np.ptp(values)) if len(values) > 1 else None for values in figures)])
    headings = ("Subject", "Protocol", "Track", "Recordings", "Se range", "+P range", "V range (ms)")
    caption = "The largest minus the smallest value over a subject's repeated recordings."
    return Table(headings, rows, name=Message("Repeatability"), caption=caption)


def _correlations(evaluations: Sequence[Evaluation]) -> Table:
    from scipy.stats import pearsonr

    rows: list[list[Cell]] = []
    curves = defaultdict(list)
    for (protocol, test), group in _grouped(evaluations, lambda e: (e.protocol, e.test)).items():
        subjects = _grouped(group, lambda e: e.subject).values()
        for name, figure in _MEASURES.items():
            for trait in TRAITS:
                known = [(own[0].traits.get(trait), mean_of(_defined(own, figure))) for own in subjects]
                x, y = np.array([pair for pair in known if None not in pair], dtype=np.float64).reshape(-1, 2).T
                if len(x) < 3:
                    continue
                r, p = map(float, pearsonr(x, y)) if np.ptp(x) and np.ptp(y) > 1e-9 else (None, None)
                rows.append([protocol, test, name, trait, len(x), r, p])
                if figure == "se":
                    curves[protocol, trait].append(Curve(x, y, test, "points"))
    plots = [
        Plot(_plot_title("Se", protocol), _TRAIT_LABELS[trait], "Se (%)", each)
        for (protocol, trait), each in curves.items()
    ]
    caption = (
        "Pearson's r over subjects, each with the mean of their recordings; undefined where a value never varies. "
        "The p values are not corrected for the number of tests."
    )
    headings = ("Protocol", "Track", "Measure", "Trait", "Subjects", "r", "p")
    return Table(headings, rows, name=Message("Correlations"), plots=plots, caption=caption)
