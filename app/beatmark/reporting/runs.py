"""The report of what one plugin has just made, in one recording or in each of a study's."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from beatmark.editing.plugin_runs import Finished
from beatmark.formats.report import Report
from beatmark.formats.unisens.reading import read_recording
from beatmark.model.annotations import Table
from beatmark.model.entries import Entry
from beatmark.model.errors import BeatmarkError
from beatmark.model.recording import Recording
from beatmark.model.tracks import Role, Track
from beatmark.plugin.catalogue import load_catalogue
from beatmark.plugin.declaration import Declaration, Purpose
from beatmark.reporting.account import RecordingAccount, saved_history
from beatmark.reporting.front_matter import at_most, cautions_of, front_matter, reviews_table
from beatmark.reporting.methods import methods_of
from beatmark.reporting.recording import main_track_ids, saved_recording_report
from beatmark.reporting.results import ReportedResults


def runs_report(
    declared: Declaration, runs: Mapping[Path, Finished], paths: Sequence[Path], problems: Sequence[str]
) -> Report:
    """The results must have been saved. `problems` tell of those `paths` in which the plugin failed."""
    (path, finished), *others = runs.items()
    if others:
        results = [(path, *_results(path, each)) for path, each in runs.items()]
        report = results_report(f"{declared.title}: {len(runs)} recordings", results)
        notes = at_most([f"{path.name}: {note}" for path, each in runs.items() for note in each.notes])
    else:
        recording, entries = _results(path, finished)
        # Only a main result has its rhythm told: not each sensor's own beats, nor the waves that an analysis marks.
        told = entries[:1] if declared.purpose is not Purpose.ANALYSE or finished.in_place else []
        entries = [e for e in entries if e in told or not (isinstance(e, Track) and e.role is Role.BEATS)]
        report = replace(saved_recording_report(path, recording, entries), title=f"{declared.title}: {recording.name}")
        if declared.pools_recordings and len(accounts := _pooled_accounts(path, finished, paths)) > 1:
            main_ids = list(accounts[0].reviews)
            facts, methods = front_matter(accounts, main_ids), methods_of(accounts, main_ids, load_catalogue())
            title = f"{declared.title}: {len(accounts)} recordings"
            report = replace(report, title=title, facts=facts, cautions=cautions_of(accounts), methods=methods)
        notes = [note for note in finished.notes if note not in report.cautions]
    return replace(report, cautions=[*report.cautions, *notes, *at_most(problems)])


def _results(path: Path, finished: Finished) -> tuple[Recording, list[Entry]]:
    recording = read_recording(path).recording
    return recording, [recording.entries[key] for key in finished.entry_ids if key in recording.entries]


def _pooled_accounts(holder: Path, finished: Finished, paths: Sequence[Path]) -> list[RecordingAccount]:
    """Account for each recording whose tables went into the one result."""
    recording, entries = _results(holder, finished)
    accounts = [RecordingAccount.of(recording, saved_history(holder), entries)]
    for path in (path for path in paths if path != holder):
        with suppress(BeatmarkError):  # it is among the problems
            recording = read_recording(path).recording
            if tables := [e for e in recording.entries.values() if f"{recording.name}/{e.stem}" in finished.inputs]:
                accounts.append(RecordingAccount.of(recording, saved_history(path), tables))
    return accounts


def results_report(title: str, reported: Sequence[tuple[Path, Recording, list[Entry]]]) -> Report:
    """Report some entries of each of several recordings. The first of each is its main one."""
    catalogue, accounts, by_recording, main_ids = load_catalogue(), [], [], list[str]()
    for path, recording, entries in reported:
        accounts.append(RecordingAccount.of(recording, saved_history(path), entries))
        by_recording.append((recording.name, own := ReportedResults.of(recording, entries, catalogue)))
        main_ids += main_track_ids(entries[:1], entries)
        if isinstance(main := next(iter(entries), None), Track) and main.role is Role.BEATS:
            own.main.insert(0, Table(("Track", "Beats"), [(main.stem, len(main.beats))], title="Beats"))
    results, reviews = ReportedResults.pooled(by_recording), reviews_table(accounts, main_ids)
    return Report(
        title,
        facts=front_matter(accounts, main_ids),
        cautions=cautions_of(accounts),
        main=results.main,
        details=[*[reviews] * bool(reviews.rows), *results.details],
        appendix=results.appendix,
        methods=methods_of(accounts, main_ids, catalogue),
    )
