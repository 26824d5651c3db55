"""Running a plugin in an open recording, the same way for the window, the command line and scripts."""

import threading
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from beatmark.editing.cleaner_lead import CleanerLead, cleaner_lead
from beatmark.editing.results import check_output, result_step
from beatmark.editing.session import Session
from beatmark.editing.suggestions import suggestion_step
from beatmark.formats.tables import read_table
from beatmark.formats.unisens.reading import read_recording
from beatmark.model.annotations import Table
from beatmark.model.entries import EXPLANATION_CLASS, PLOTS_CLASS, Attachment, Attribute, Entry
from beatmark.model.messages import Message
from beatmark.model.tracks import Role, Track
from beatmark.plugin.binding import bind
from beatmark.plugin.declaration import Declaration
from beatmark.plugin.running import Outcome, Run


class Finished(NamedTuple):
    entry_ids: list[str]  # the main result first
    inputs: list[str]
    notes: list[str]
    in_place: bool = False  # the main result is an input, with new labels
    cleaner: CleanerLead | None = None


def commit_outcome(
    session: Session,
    run: Run,
    outcome: Outcome,
    *,
    output: str = "",
    keep_earlier: bool = False,
    replacing: Entry | None = None,
) -> Finished:
    """Make the results one edit of the recording as it is now, which may differ from when the run began."""
    recording = session.recording
    taken = [*session.foreign_files(), *(recording.entries if keep_earlier else ())]
    if run.labelled_track is not None:
        step, entry_id, notes = suggestion_step(recording, run, outcome.results, output=output, foreign_files=taken)
        session.commit(step)
        return Finished([entry_id], run.input_names, [*run.warnings, *outcome.notes, *notes], in_place=True)
    step = result_step(recording, run, outcome.results, output=output, replacing=replacing, foreign_files=taken)
    session.commit(step)
    entries = {**recording.entries, **session.recording.entries}
    touched = [
        e.entry_id for e in step.edits if entries[e.entry_id].content_class not in (PLOTS_CLASS, EXPLANATION_CLASS)
    ]
    entry_ids = [entry_id for entry_id in touched if entry_id in session.recording.entries]
    gone = [Message("{0} is no longer among the results, and was deleted.", i) for i in touched if i not in entry_ids]
    text = "{0} was made anew, without the labels that were suggested for it. Label its beats again."
    unlabelled = [
        Message(text, i) for i in entry_ids if _lost_labels(recording.entries.get(i), session.recording.entries[i])
    ]
    cleaner = _cleaner_lead(run, outcome)
    notes = [*run.warnings, *outcome.notes, *([cleaner.note] if cleaner else []), *gone, *unlabelled]
    return Finished(entry_ids, run.input_names, notes, cleaner=cleaner)


def _cleaner_lead(run: Run, outcome: Outcome) -> CleanerLead | None:
    beats = next((source for source in run.sources if isinstance(source, Track) and source.role is Role.BEATS), None)
    lost = outcome.lost_to_artefacts
    return None if beats is None or lost is None else cleaner_lead(run.recording, beats, lost)


def _lost_labels(old: Entry | None, new: Entry) -> bool:
    was_labelled = old is not None and Attribute.LABELLED in old.attributes
    return was_labelled and isinstance(new, Track) and not any(tag.status for tag in new.events.tags)


def run_plugin(
    session: Session,
    declared: Declaration,
    references: Sequence[str] = (),
    parameters: Mapping[str, object] | None = None,
    *,
    output: str = "",
    range_s: tuple[float, float] | None = None,
    on_progress: Callable[[float], None] = lambda _: None,
    cancel: threading.Event | None = None,
    pooled: Sequence[Table] = (),
) -> Finished:
    recording = session.recording
    run = Run.checked(recording, declared, bind(recording, declared, references), parameters or {}, range_s)
    run = replace(run, pooled=pooled)
    if output and run.labelled_track is None:
        check_output(recording, output, session.foreign_files())
    return commit_outcome(session, run, run.carry_out(on_progress=on_progress, cancel=cancel), output=output)


def run_and_save(
    path: Path,
    declared: Declaration,
    references: Sequence[str],
    parameters: Mapping[str, object],
    *,
    output: str = "",
    range_s: tuple[float, float] | None = None,
    on_progress: Callable[[float], None] = lambda _: None,
    cancel: threading.Event | None = None,
    pooled: Sequence[Table] = (),
) -> tuple[Finished, list[str]]:
    """Run on a recording that is not open, and also return a description of each saved result."""
    session = Session(path)
    try:
        finished = run_plugin(
            session,
            declared,
            references,
            parameters,
            output=output,
            range_s=range_s,
            on_progress=on_progress,
            cancel=cancel,
            pooled=pooled,
        )
        moved = session.save(keep_both=True)
        ids = [moved.get(entry_id, entry_id) for entry_id in finished.entry_ids]
        clash = "{0} was changed by someone else meanwhile; the result is in {1}."
        clashes = [Message(clash, old, new) for old, new in moved.items()]
        finished = finished._replace(entry_ids=ids, notes=session.warnings + finished.notes + clashes)
        return finished, [describe_result(session.recording.entries[entry_id]) for entry_id in ids]
    finally:
        session.close(discard=True)  # a result that could not be saved can be made again


def tables_to_pool(path: Path, declared: Declaration, references: Sequence[str]) -> tuple[list[Table], list[str]]:
    """Return what one of a study's recordings adds to a run over them all, and warnings of what is out of date."""
    recording = read_recording(path).recording
    run = Run.checked(recording, declared, bind(recording, declared, references), {})
    tables = [read_table(recording, source) for source in run.sources if isinstance(source, Attachment)]
    return tables, [Message("{0}: {1}", recording.name, warning) for warning in run.warnings]


def describe_result(entry: Entry) -> str:
    if not isinstance(entry, Track):
        return entry.id
    count = len(entry.points if entry.role.holds_points else entry.span_table)
    return Message("{0} ({1} {2})", entry.id, count, Message(entry.role.value))
