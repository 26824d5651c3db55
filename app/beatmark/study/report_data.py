"""What the evaluation of one or many recordings gives to the window and the report."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from beatmark.editing.history import History
from beatmark.formats.report import Report
from beatmark.formats.tables import is_table, result_tables
from beatmark.formats.unisens.reading import read_recording
from beatmark.model.annotations import Table
from beatmark.model.blindness import refuse_if_blind
from beatmark.model.messages import Message
from beatmark.model.recording import Recording
from beatmark.plugin.catalogue import Catalogue
from beatmark.reporting.account import RecordingAccount, saved_history
from beatmark.reporting.comparison import comparison_report
from beatmark.reporting.results import MOST_RECORDINGS_PLOTTED, ReportedResults
from beatmark.scoring.comparison import ScoringRules, TrackComparison, compare_tracks
from beatmark.scoring.evaluation import Evaluation, evaluate
from beatmark.scoring.notes import correction_notes, overlap_notes
from beatmark.scoring.study_tables import evaluation_tables


@dataclass(frozen=True)
class ReportData:
    """What the report needs of one recording."""

    evaluations: list[Evaluation]
    results: list[Table]
    warnings: list[str]
    account: RecordingAccount
    reported: ReportedResults

    @classmethod
    def read(
        cls, path: Path, reference_id: str, test_ids: Sequence[str], rules: ScoringRules, *, keep_blind: bool = False
    ) -> "ReportData":
        opened = read_recording(path)
        if keep_blind:
            refuse_if_blind(opened.recording)
        comparisons = compare_tracks(opened.recording, reference_id, test_ids, rules)
        used = tuple(f"{track.id}:" for c in comparisons for track in (c.reference, c.test))
        warnings = [warning for warning in opened.warnings if warning.startswith(used)]
        return cls.of(opened.recording, saved_history(path), comparisons, rules, warnings)

    @classmethod
    def of(
        cls,
        recording: Recording,
        history: History,
        comparisons: Sequence[TrackComparison],
        rules: ScoringRules,
        warnings: Sequence[str] = (),
    ) -> "ReportData":
        tables = [entry for entry in recording.entries.values() if is_table(entry)]
        tracks = [track for each in comparisons for track in (each.reference, each.test)]
        account = RecordingAccount.of(recording, history, [*tracks, *tables])
        reported = ReportedResults.of(recording, tables, Catalogue())
        return cls(evaluate(recording, comparisons, rules), result_tables(recording), [*warnings], account, reported)


def study_tables(evaluated: Mapping[Path, ReportData]) -> list[Table]:
    """Return the evaluation tables, and after them those that plugins have made."""
    results = analysis_tables([each.results for each in evaluated.values()])
    return evaluation_tables(study_evaluations(evaluated)) + results


def analysis_tables(by_recording: Sequence[Sequence[Table]]) -> list[Table]:
    results = [table for tables in by_recording for table in tables]
    if len(by_recording) > 1:
        results = [
            replace(t, name=f"{t.recording}: {t.name}", title=t.title and Message("{0}: {1}", t.recording, t.title))
            for t in results
        ]
    return [replace(table, plots=()) for table in results] if len(by_recording) > MOST_RECORDINGS_PLOTTED else results


def study_report(
    evaluated: Mapping[Path, ReportData],
    reference_id: str,
    rules: ScoringRules,
    problems: Sequence[str] = (),
    more_tables: Sequence[Table] = (),
) -> Report:
    """Return the report of one recording or of a study. `more_tables` follow those of the evaluation."""
    names, evaluations = _names(evaluated), study_evaluations(evaluated)
    accounts = [_named(each.account, names[path]) for path, each in evaluated.items()]
    results = ReportedResults.pooled([(names[path], each.reported) for path, each in evaluated.items()])
    tables = [*evaluation_tables(evaluations), *more_tables]
    return comparison_report(accounts, evaluations, tables, reference_id, rules, results=results, problems=problems)


def _names(evaluated: Mapping[Path, ReportData]) -> dict[Path, str]:
    """Folders of one name, in different places, are different recordings."""
    counts = Counter(each.account.name for each in evaluated.values())
    return {path: str(path) if counts[each.account.name] > 1 else each.account.name for path, each in evaluated.items()}


def _named(account: RecordingAccount, name: str) -> RecordingAccount:
    return replace(account, name=name, subject=name if account.subject == account.name else account.subject)


def study_evaluations(evaluated: Mapping[Path, ReportData]) -> list[Evaluation]:
    return [
        replace(each, recording=name, subject=_named(evaluated[path].account, name).subject)
        for path, name in _names(evaluated).items()
        for each in evaluated[path].evaluations
    ]


def report_facts(
    evaluations: Sequence[Evaluation], reference_id: str, rules: ScoringRules, problems: Sequence[str] = ()
) -> dict[str, str]:
    """Return what a reader must know before the tables."""
    facts: dict[str, str] = {
        **recording_facts({each.recording: each for each in evaluations}),
        Message("Blind reading"): _blindness_fact(evaluations),
        Message("Shared with the reference"): Message.joined(overlap_notes(evaluations)),
        Message("Corrected"): Message.joined(correction_notes(evaluations)),
    }
    return without_blanks(facts | scoring_facts(reference_id, rules, problems))


def recording_facts(by_name: Mapping[str, Evaluation | RecordingAccount]) -> dict[str, str]:
    named: dict[str, str] = {Message("Recordings"): next(iter(by_name))}
    if len(by_name) > 1:
        subjects = {each.subject for each in by_name.values()}
        named = {Message("Recordings"): str(len(by_name)), Message("Subjects"): str(len(subjects))}
    return named | simulated_fact([each.simulated for each in by_name.values()])


def simulated_fact(simulated: Sequence[bool]) -> dict[str, str]:
    share = Message("all data" if all(simulated) else "{0} of the recordings", sum(simulated))
    return {Message("Simulated"): share} if any(simulated) else {}


def _blindness_fact(evaluations: Sequence[Evaluation]) -> str:
    noted = dict.fromkeys((each.recording, each.blindness) for each in evaluations if each.blindness)
    if len({each.recording for each in evaluations}) == 1:
        return Message.joined(text for _, text in noted)
    counts = Counter(text for _, text in noted)
    return Message.joined(Message("{0} Recordings: {1}.", text, count) for text, count in counts.items())


def scoring_facts(reference_id: str, rules: ScoringRules, problems: Sequence[str]) -> dict[str, str]:
    matching = (
        "standard, ±150 ms, without marked ventricular flutter"
        if rules.method == "standard"
        else "two-pass, offset range {0}"
    )
    scored = "from {0:g} s to {1:g} s" if np.isfinite(rules.end_s) else "from {0:g} s on"
    return {
        Message("Reference"): reference_id,
        Message("Matching"): Message(matching, rules.offsets),
        Message("Scored"): Message(scored, rules.scored_from_s, rules.end_s),
        Message("Artefacts"): Message("left out" if rules.skip_artefacts else "included"),
        Message("Warnings"): Message.joined(problems),
    }


def without_blanks(facts: dict[str, str]) -> dict[str, str]:
    return {name: text for name, text in facts.items() if text}
