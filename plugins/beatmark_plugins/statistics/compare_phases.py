"""Testing which HRV and shape features differ between phases, or around events."""

from itertools import combinations, pairwise
from typing import Annotated, Literal, NamedTuple

import numpy as np

from beatmark.plugin import Floats, Input, Message, Parameter, Plot, PluginError, Table, plugin, report_note
from beatmark.plugin.dsp import RankTest, holm, rank_sum, signed_rank
from beatmark_plugins.common.scopes import EVENT_PHASES
from beatmark_plugins.statistics.observations import Observations, gather
from beatmark_plugins.statistics.separability import tree_tables

PHASE_HEADINGS = [
    f"{side}_{name}" for side in ("first", "second") for name in ("n", "undefined_stretches", "q1", "median", "q3")
]
_ALPHA = 0.05
_FEWEST_PAIRS = 6  # 2 / 2**6 is the first exact p below 0.05
_MOST_PLOTS = 12
_MOST_IN_A_BOX = 2000
_MOST_LENGTH_RATIO = 1.2
_UNTESTED = RankTest(np.nan, np.nan)
_POOLED = Message("stretches of one subject are not independent, so p is too small and only descriptive")
_PHASES = Parameter("Phases", help="Two or more, with commas between. Each is compared with the next. Empty takes all.")
_FEATURES = Parameter(
    "Features",
    help="Parts of the features' names, with commas between. Empty takes all. Choose them before looking at the "
    "results: the fewer the tests, the milder their correction.",
)
_SAMPLES = Parameter(
    "Samples",
    help="Subjects: one median for each subject and phase, in a paired test. "
    "Pooled: every stretch as if it were independent, as published; its p values are only descriptive.",
)


class _PhaseComparison(NamedTuple):
    feature: str
    phases: tuple[str, str]
    samples: tuple[Floats, Floats]
    subjects: int
    change: float
    test: RankTest
    note: str


@plugin(
    "compare-phases",
    title="Compare phases",
    summary="Tests which HRV and shape features differ between phases, or before and after events.",
    method="Its samples were '{samples}': with 'subjects' it applies Wilcoxon's two-sided signed-rank test to one "
    "median for each subject and phase, and with 'pooled' the rank-sum test to all stretches. It also gives "
    "p after Holm's correction over all tests.",
)
def compare_phases(
    tables: Annotated[list[Table], Input("HRV and shape tables", named="hrv|morphology")],
    *,
    phases: Annotated[str, _PHASES] = "",
    features: Annotated[str, _FEATURES] = "",
    samples: Annotated[Literal["subjects", "pooled"], _SAMPLES] = "subjects",
    tree: Annotated[bool, Parameter("Exploratory decision tree")] = True,
) -> list[Table]:
    """Compare phases after Reichensperger (2014): Wilcoxon's signed-rank test, or pooled the rank-sum test.

    Departures: p is also given with Holm's correction over the whole table; the windows around events are reduced to
    one median for each subject unless `samples` says otherwise; and the tree is scored on subjects that it has not
    seen. Reichensperger found neither a stress score nor a detector of microsleep, and this is neither.
    """
    found, pooled = gather(tables, features), samples == "pooled"
    chosen = _chosen_phases(found, phases)
    pairs = list(combinations(chosen, 2) if set(chosen) <= set(EVENT_PHASES) else pairwise(chosen))
    comparisons = [_compare(found, feature, pair, pooled=pooled) for pair in pairs for feature in found.values]
    comparisons.sort(key=lambda one: (np.nan_to_num(one.test.p, nan=2), -_shift(*one.samples)))
    adjusted = holm(np.array([one.test.p for one in comparisons]))
    _report(comparisons, adjusted, pooled=pooled)
    durations_s = [np.median(found.durations_s[phase]) for phase in chosen]
    if max(durations_s) > _MOST_LENGTH_RATIO * min(durations_s):
        report_note("The phases differ in length, which by itself changes measures such as SDNN and the ranges.")
    if "reference" in chosen and len(pairs) > 1:
        report_note("The reference comes first in each recording, so a difference from it may be the time of day.")

    headings = ["feature", "first_phase", "second_phase", "subjects", *PHASE_HEADINGS]
    headings += ["change", *(["u", "p_if_independent", "p_holm_if_independent"] if pooled else ["w", "p", "p_holm"])]
    rows = [_row(found, one, p_holm) for one, p_holm in zip(comparisons, adjusted.tolist(), strict=True)]
    shown = list(dict.fromkeys(one.feature for one in comparisons if all(map(len, one.samples))))[:_MOST_PLOTS]
    plots = [_box_plot(found, feature, chosen, pooled=pooled) for feature in shown]
    caption = "How each feature changes from one phase to another, the clearest difference first."
    table = Table([*headings, "note"], rows, name="phase_comparison", plots=plots, caption=caption)
    return [table, *(tree_tables(found, chosen) if tree else [])]


def _chosen_phases(found: Observations, given: str) -> list[str]:
    known = {phase.casefold(): phase for phase in found.phases} | {phase: phase for phase in found.phases}
    names = [name.strip() for name in given.split(",") if name.strip()]
    if unknown := [name for name in names if name.casefold() not in known]:
        raise PluginError("There is no phase {0!r}. Choose from: {1}.", unknown[0], ", ".join(found.phases))
    chosen = list(dict.fromkeys(known.get(name) or known[name.casefold()] for name in names)) or found.phases
    if len(chosen) < 2:
        only = Message.joined(chosen, ", ") or Message("an empty table")
        advice = Message("Mark phases of different kinds, or events, and give them to hrv or morphology.")
        raise PluginError("A comparison takes two phases, and there is only {0}. {1}", only, advice)
    return chosen


def _defined(values: Floats) -> Floats:
    return values[np.isfinite(values)]


def _compare(found: Observations, feature: str, phases: tuple[str, str], *, pooled: bool) -> _PhaseComparison:
    medians = [found.medians(feature, phase) for phase in phases]
    subjects = sorted(medians[0].keys() | medians[1].keys() if pooled else medians[0].keys() & medians[1].keys())
    if pooled or len(medians[0].keys() | medians[1].keys()) == 1:
        first, second = (_defined(found.segments(feature, phase)) for phase in phases)
    else:
        first, second = (np.array([values[subject] for subject in subjects]) for values in medians)
    test = _UNTESTED
    if not len(first) or not len(second):
        change = np.nan
        note: str = Message("undefined in one of the phases" if pooled else "no subject has a value in both phases")
    elif pooled:
        change, test, note = np.median(second) - np.median(first), rank_sum(first, second), _POOLED
    elif len(subjects) == 1:
        change = np.median(second) - np.median(first)
        note = Message("no test: one subject's stretches are not independent")
    else:
        change, differing = np.median(second - first), np.count_nonzero(second - first)
        test = signed_rank(second - first) if differing else _UNTESTED
        text = "with {0} differing pairs p cannot fall below 0.05"
        note = Message(text, differing) if differing < _FEWEST_PAIRS else ""
        note = note if differing else Message("no test: the phases are equal in every subject")
    return _PhaseComparison(feature, phases, (first, second), len(subjects), float(change), test, note)


def _shift(first: Floats, second: Floats) -> float:
    """Order features of equal p, or without one, by how far their medians lie apart for their size."""
    if not len(first) or not len(second):
        return -1.0
    size = np.abs(np.concatenate([first, second])).max() + np.ptp(first) + np.ptp(second)
    return float(abs(np.median(second) - np.median(first)) / size) if size else 0.0


def _row(found: Observations, one: _PhaseComparison, p_holm: float) -> list[str | float | None]:
    numbers: list[float] = [one.subjects]
    for phase, values in zip(one.phases, one.samples, strict=True):
        quartiles = np.quantile(values, [0.25, 0.5, 0.75]).tolist() if len(values) else [np.nan] * 3
        numbers += [len(values), int(np.isnan(found.segments(one.feature, phase)).sum()), *quartiles]
    numbers += [one.change, *one.test, p_holm]
    return [one.feature, *one.phases, *(None if np.isnan(number) else number for number in numbers), one.note]


def _box_plot(found: Observations, feature: str, phases: list[str], *, pooled: bool) -> Plot:
    medians = {phase: found.medians(feature, phase) for phase in phases}
    if not pooled and len(set().union(*medians.values())) > 1:
        boxes = {phase: np.array(list(values.values())) for phase, values in medians.items()}
        return Plot(feature, "Phase", "Median of each subject", boxes={k: x for k, x in boxes.items() if len(x)})
    boxes = {phase: np.sort(_defined(found.segments(feature, phase))) for phase in phases}
    thinned = {phase: x[:: len(x) // _MOST_IN_A_BOX + 1] for phase, x in boxes.items() if len(x)}
    return Plot(feature, "Phase", "Value of each stretch", boxes=thinned)


def _report(comparisons: list[_PhaseComparison], adjusted: Floats, *, pooled: bool) -> None:
    tested = [one for one in comparisons if np.isfinite(one.test.p)]
    if not tested:
        report_note("Nothing was tested, so the table only describes. A test takes several subjects with both phases.")
    elif pooled:
        report_note("The stretches were pooled: {0}.", _POOLED)
    else:
        raw = sum(one.test.p < _ALPHA for one in tested)
        text = (
            "Of {0} tests, {1} have p < 0.05, where chance alone gives up to {2:.1f}. "
            "{3} remain after Holm's correction."
        )
        report_note(text, len(tested), raw, _ALPHA * len(tested), np.sum(adjusted < _ALPHA))
        subjects = max(one.subjects for one in tested)
        if len(tested) * 2.0 ** (1 - subjects) >= _ALPHA:
            report_note("With {0} subjects and {1} tests, no corrected p can fall below 0.05.", subjects, len(tested))
