"""A study's methods set against each other subject by subject, and their RR intervals against the reference's."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from beatmark.dsp.rank_tests import holm
from beatmark.formats.spreadsheet import Cell
from beatmark.model.annotations import Table
from beatmark.model.arrays import Floats
from beatmark.model.messages import Message
from beatmark.model.plots import Curve, Plot
from beatmark.scoring.agreement import MOST_POINTS, Agreement, IntervalDifferences, agreement, points_to_draw_ms
from beatmark.scoring.evaluation import Evaluation
from beatmark.scoring.notes import advice_notes, correction_notes
from beatmark.scoring.paired import FEWEST_TO_TELL, PairedDifference, paired_difference
from beatmark.scoring.recording_tables import table_of_rows
from beatmark.scoring.subsets import Tally

PAIRS_NAME, AGREEMENT_NAME = Message("Paired comparison"), Message("RR agreement")
_MEASURES = {"se": Message("Se (%)"), "ppv": Message("+P (%)"), "offset_sd_ms": Message("Offset SD (ms)")}
_MOST_PAIRS_PLOTTED, _MOST_FINDINGS = 10, 6
_MOST_ADVICE = 2
_POINTS_OF_A_LINE = 20  # one of fewer gets markers
_LEVEL = 0.05


class MethodPair(NamedTuple):
    """Two tracks by one measure, in the recordings of one protocol that have both."""

    protocol: str
    first: str
    second: str
    measure: str
    values: tuple[Floats, Floats]  # of each subject
    difference: PairedDifference
    p_holm: float | None = None

    @property
    def figures(self) -> dict[str, Any]:
        about = {name: getattr(self, name) for name in ("protocol", "first", "second", "measure")}
        return about | {"subjects": self.difference.subjects, **self.difference._asdict(), "p_holm": self.p_holm}


class TrackAgreement(NamedTuple):
    test: str
    recordings: list[IntervalDifferences]
    agreement: Agreement | None

    @property
    def figures(self) -> dict[str, Any]:
        found, of_intervals = self.agreement, sum(each.of_intervals for each in self.recordings)
        count = sum(each.count for each in self.recordings)
        low_ms, high_ms = found.limits_ms if found else (None, None)
        return {
            "test": self.test,
            "subjects": found.subjects if found else count,
            "intervals": count,
            "intervals_percent": 100 * count / of_intervals if of_intervals else None,
            "bias_ms": found and found.bias_ms,
            "sd_ms": found and found.sd_ms,
            "low_ms": low_ms,
            "high_ms": high_ms,
        }


def method_pairs(evaluations: Sequence[Evaluation]) -> list[MethodPair]:
    """Compare every two tracks. Holm's method corrects for all of these tests together."""
    pairs = list(_pairs(evaluations))
    adjusted = holm(np.array([pair.difference.p for pair in pairs], dtype=np.float64)).tolist()
    return [pair if np.isnan(p) else pair._replace(p_holm=p) for pair, p in zip(pairs, adjusted, strict=True)]


def track_agreements(evaluations: Sequence[Evaluation]) -> list[TrackAgreement]:
    by_test: dict[str, dict[str, list[IntervalDifferences]]] = defaultdict(lambda: defaultdict(list))
    for each in evaluations:
        if each.intervals is not None:
            by_test[each.test][each.subject].append(each.intervals)
    return [
        TrackAgreement(test, [each for own in subjects.values() for each in own], agreement(subjects))
        for test, subjects in by_test.items()
    ]


def pairs_table(evaluations: Sequence[Evaluation]) -> Table:
    pairs, rows = method_pairs(evaluations), []
    several = len({each.protocol for each in evaluations}) > 1
    for pair in pairs:
        found = pair.difference
        row: dict[str, Cell] = {Message("Protocol"): pair.protocol} if several else {}
        row |= {Message("Track A"): pair.first, Message("Track B"): pair.second}
        row |= {Message("Measure"): _MEASURES[pair.measure], Message("Subjects"): found.subjects}
        row |= {
            Message("Mean A − B"): found.mean,
            Message("95 % CI from"): found.low,
            Message("95 % CI to"): found.high,
        }
        row |= {Message("A > B"): found.higher, Message("A < B"): found.lower, "W": found.rank_sum}
        rows.append(row | {"p": found.p, Message("p (Holm)"): pair.p_holm})
    caption = [
        *_advice(evaluations),
        *correction_notes(evaluations),
        Message(
            "Each subject counts once, with the recordings that have both tracks. The confidence interval (CI) is "
            "Student's, and is not corrected for the number of comparisons. W and p are those of Wilcoxon's "
            "signed-rank test, which leaves out subjects with A = B. Judge by p (Holm), which allows for all {0} "
            "tests; comparing fewer tracks makes fewer.",
            sum(pair.p_holm is not None for pair in pairs),
        ),
    ]
    if any(pair.difference.higher + pair.difference.lower < FEWEST_TO_TELL for pair in pairs):
        caption += [Message("Where fewer than six subjects differ, p cannot fall below 0.05, whatever the methods do.")]
    table = table_of_rows(rows, PAIRS_NAME, Message.joined(caption), list(_difference_plots(pairs, several)))
    return replace(
        table,
        findings=_findings(pairs),
        methods=[
            "Tracks were compared pair by pair over the subjects, within each protocol, by the mean difference with "
            "its 95 % confidence interval (Student's t) and by the two-sided Wilcoxon signed-rank test. Zero "
            "differences were dropped and ties got mean ranks; p was exact for up to 50 subjects, and was corrected "
            "for all tests by Holm's method."
        ],
    )


def agreement_table(evaluations: Sequence[Evaluation]) -> Table:
    tracks = track_agreements(evaluations)
    headings = [Message("Track"), Message("Subjects"), Message("Intervals"), Message("Of the reference's (%)")]
    headings += [Message("Bias (ms)"), Message("SD (ms)"), Message("Lower limit (ms)"), Message("Upper limit (ms)")]
    rows: list[dict[str, Cell]] = [dict(zip(headings, each.figures.values(), strict=True)) for each in tracks]
    caption = Message(
        "Bland–Altman analysis: each RR interval of a track minus the reference's, where both beats are matched and "
        "consecutive in both tracks. Missed and false beats therefore do not show here. The limits of agreement are "
        "the bias ± 1.96 SD, with the variance between subjects added to that within them. The figures cover all such "
        "intervals; a plot draws about {0:,} at most.",
        MOST_POINTS,
    )
    plots = [_bland_altman(each.test, each.recordings, each.agreement) for each in tracks if each.agreement]
    return replace(
        table_of_rows(rows, AGREEMENT_NAME, Message.joined([*_advice(evaluations), caption]), plots),
        methods=[
            "RR intervals between two consecutive matched beats were compared with the reference's by their bias and "
            "95 % limits of agreement, allowing for repeated measurements in each subject (Bland and Altman 2007)."
        ],
    )


def _findings(pairs: Sequence[MethodPair]) -> list[str]:
    """Name the differences if they are few, so that nobody has to search the table."""
    if not (tested := [(pair, pair.p_holm) for pair in pairs if pair.p_holm is not None]):
        return []
    found = [(pair, p) for pair, p in tested if p < _LEVEL]
    if all(pair.difference.higher + pair.difference.lower < FEWEST_TO_TELL for pair, _ in tested):
        return [Message("No two tracks differ in six subjects or more, which is too few for a paired test.")]
    most = max(pair.difference.higher + pair.difference.lower for pair, _ in tested)
    if len(tested) * 2.0 ** (1 - most) >= _LEVEL:  # "0 of 63" would read as if the tracks were alike
        few = "With {0} differing subjects and {1} tests, no corrected p can fall below 0.05. Compare fewer tracks."
        return [Message(few, most, len(tested))]
    text = "Compared subject by subject, the tracks differ in {0} of {1} tests (p < 0.05 after Holm's correction)."
    sentences: list[str] = [Message(text, len(found), len(tested))]
    several = len({pair.protocol for pair in pairs}) > 1
    for pair, p in found if len(found) <= _MOST_FINDINGS else ():
        measure, own = (
            Message.joined([_MEASURES[pair.measure], pair.protocol if several else ""], ", "),
            pair.difference,
        )
        interval = "" if own.low is None else Message("95 % CI {0:.2f} to {1:.2f}", own.low, own.high)
        more = Message.joined([interval, Message("n = {0}", own.subjects), Message("p = {0:.2g}", p)], "; ")
        sentences += [Message("{0}: {1} − {2} = {3:.2f} ({4}).", measure, pair.first, pair.second, own.mean, more)]
    return sentences


def _pairs(evaluations: Sequence[Evaluation]) -> Iterator[MethodPair]:
    found: dict[str, dict[str, dict[str, Tally]]] = defaultdict(lambda: defaultdict(dict))
    for each in evaluations:
        found[each.protocol][each.test][each.recording] = Tally.of(each.matching)
    subject_of, order = {e.recording: e.subject for e in evaluations}, dict.fromkeys(e.test for e in evaluations)
    for protocol, tracks in found.items():
        for names in combinations([name for name in order if name in tracks], 2):
            recordings = defaultdict(list)
            for recording in (name for name in tracks[names[0]] if name in tracks[names[1]]):
                recordings[subject_of[recording]].append(recording)
            pooled = [[Tally.pooled([tracks[name][r] for r in own]) for own in recordings.values()] for name in names]
            for measure in _MEASURES if recordings else ():
                first, second = (np.array([getattr(t, measure) for t in side], dtype=np.float64) for side in pooled)
                yield MethodPair(protocol, *names, measure, (first, second), paired_difference(first, second))


def _difference_plots(pairs: Sequence[MethodPair], several_protocols: bool) -> Iterator[Plot]:
    groups = defaultdict(list)
    for pair in pairs:
        groups[pair.protocol, pair.measure].append(pair)
    for (protocol, measure), own in groups.items():
        title = Message.joined([_MEASURES[measure], protocol if several_protocols else ""], ", ")
        if len(own) == 1 and own[0].difference.subjects:
            first, second = own[0].values
            equal = np.linspace(np.nanmin([first, second]), np.nanmax([first, second]), _POINTS_OF_A_LINE)
            curves = [Curve(second, first, Message("Subjects"), "points"), Curve(equal, equal, "A = B")]
            yield Plot(title, Message("B: {0}", own[0].second), Message("A: {0}", own[0].first), curves)
        elif 1 < len(own) <= _MOST_PAIRS_PLOTTED:
            boxes = {f"{pair.first} − {pair.second}": pair.values[0] - pair.values[1] for pair in own}
            yield Plot(title, "", "Each subject's difference", boxes=boxes)


def _advice(evaluations: Sequence[Evaluation]) -> list[str]:
    """A test of figures that mislead misleads too."""
    tests = dict.fromkeys(each.test for each in evaluations if each.advice)
    if len(tests) > _MOST_ADVICE:
        return [Message("Mind the warnings about {0}.", ", ".join(tests))]
    return advice_notes(evaluations)


def _bland_altman(test: str, recordings: Sequence[IntervalDifferences], found: Agreement) -> Plot:
    means_ms, differences_ms = points_to_draw_ms(recordings).T
    across_ms = np.linspace(means_ms.min() - 10, means_ms.max() + 10, _POINTS_OF_A_LINE)
    broken_ms = np.append(across_ms, np.nan)
    limits_ms = np.repeat(found.limits_ms, len(broken_ms)) + np.tile(0 * broken_ms, 2)
    curves = [
        Curve(means_ms, differences_ms, style="points"),
        Curve(across_ms, 0 * across_ms + found.bias_ms, Message("Bias {0:.1f} ms", round(found.bias_ms, 1) + 0.0)),
        Curve(np.tile(broken_ms, 2), limits_ms, Message("Limits {0:.1f} to {1:.1f} ms", *found.limits_ms)),
    ]
    return Plot(test, "Mean of the two RR intervals (ms)", "Track − reference (ms)", curves)
