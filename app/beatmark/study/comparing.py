"""A study's results: the chosen tracks against a reference, or without any the reviews and analyses alone."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

from beatmark.formats.report import Report
from beatmark.formats.tables import is_table, result_tables
from beatmark.model.annotations import Table
from beatmark.model.entries import Entry
from beatmark.model.errors import BeatmarkError
from beatmark.model.messages import Message
from beatmark.model.recording import Recording
from beatmark.reporting.front_matter import at_most
from beatmark.reporting.runs import results_report
from beatmark.scoring.comparison import ScoringRules
from beatmark.study.batch import read_unless_blind
from beatmark.study.report_data import (
    ReportData,
    analysis_tables,
    report_facts,
    simulated_fact,
    study_evaluations,
    study_report,
    study_tables,
)
from beatmark.study.status import RecordingSummary, Summaries, track_counts


class StudyResults(NamedTuple):
    tables: list[Table]
    facts: Mapping[str, str]
    report: Callable[[], Report]
    problems: list[str]  # what was left out, or is doubtful


def comparable_ids(summaries: Sequence[RecordingSummary], reference_id: str) -> list[str]:
    roles = {each.tracks[reference_id].role for each in summaries if reference_id in each.tracks}
    alike = {track_id for each in summaries for track_id, track in each.tracks.items() if track.role in roles}
    return [track_id for track_id in track_counts(summaries) if track_id in alike - {reference_id}]


def usual_test_ids(summaries: Sequence[RecordingSummary], reference_id: str) -> list[str]:
    """Leave out the by-products that only some recordings have, as when their channels differ."""
    counts = track_counts(summaries)
    main_ids = {track_id for each in summaries for track_id, track in each.tracks.items() if not track.by_product}
    return [i for i in comparable_ids(summaries, reference_id) if i in main_ids or counts[i] == len(summaries)]


def needs_two_passes(summaries: Sequence[RecordingSummary], test_ids: Sequence[str]) -> bool:
    """Standard matching would miss the beats of a sensor that sees them late."""
    delays = ([each.tracks[i].delayed for each in summaries if i in each.tracks] for i in test_ids)
    return any(2 * sum(delayed) > len(delayed) for delayed in delays)


def compare_study(
    summaries: Summaries,
    reference_id: str,
    test_ids: Sequence[str],
    rules: ScoringRules,
    on_progress: Callable[[float], None],
) -> StudyResults:
    """Blind readings stay blind."""
    evaluated, problems = {}, list[str]()
    for number, (path, summary) in enumerate(summaries.items()):
        on_progress(number / len(summaries))
        held = summary.tracks if isinstance(summary, RecordingSummary) else {}
        present, lacking = [i for i in test_ids if i in held], [i for i in test_ids if i not in held]
        try:
            # With none of them present, asking for all gives the error that says so.
            evaluated[path] = ReportData.read(path, reference_id, present or test_ids, rules, keep_blind=True)
        except BeatmarkError as error:
            problems.append(Message("{0} was left out: {1}", path.name, error))
            continue
        problems += [Message("{0}: {1}", path.name, warning) for warning in evaluated[path].warnings]
        problems += [Message("{0} has no track {1}.", path.name, ", ".join(lacking))] * bool(lacking)
    if not evaluated:
        raise BeatmarkError(problems[0])
    facts = report_facts(study_evaluations(evaluated), reference_id, rules)
    report = partial(study_report, evaluated, reference_id, rules, problems)
    return StudyResults(study_tables(evaluated), facts, report, problems)


def describe_study(paths: Sequence[Path], working_id: str, on_progress: Callable[[float], None]) -> StudyResults:
    reported, rows, problems = list[tuple[Path, Recording, list[Entry]]](), [], list[str]()
    for number, path in enumerate(paths):
        on_progress(number / len(paths))
        try:
            recording = read_unless_blind(path)
            track = recording.track(working_id)
        except BeatmarkError as error:
            problems.append(Message("{0} was left out: {1}", path.name, error))
            continue
        reported.append((path, recording, [track, *filter(is_table, recording.entries.values())]))
        rows.append((recording.name, track.stem, len(track.beats)))
    if not reported:
        raise BeatmarkError(problems[0])

    def report() -> Report:
        made = results_report(f"Study {paths[0].parent.name}", reported)
        return replace(made, cautions=[*made.cautions, *at_most(problems)])

    caption = "No track is being compared. This is the working track, and the tables of any analyses follow."
    beats = Table(("Recording", "Track", "Beats"), rows, name=Message("Beats"), caption=caption)
    tables = [beats, *analysis_tables([result_tables(recording) for _, recording, _ in reported])]
    facts = simulated_fact([recording.simulated for _, recording, _ in reported])
    return StudyResults(tables, facts, report, problems)
