"""The report of one recording: its beats and events, and what the analyses found."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from beatmark.editing.history import History
from beatmark.formats.report import Report
from beatmark.model.entries import PLOTS_CLASS, Attribute, Entry
from beatmark.model.recording import Recording
from beatmark.model.staleness import input_ids
from beatmark.model.tracks import Role, Track
from beatmark.plugin.catalogue import load_catalogue
from beatmark.reporting.account import RecordingAccount, saved_history
from beatmark.reporting.front_matter import cautions_of, front_matter
from beatmark.reporting.methods import methods_of
from beatmark.reporting.results import ReportedResults, provenance_table
from beatmark.review.event_report import beats_report


def recording_report(
    recording: Recording, entries: Sequence[Entry], originals: Mapping[str, Entry] | None = None, *, history: History
) -> Report:
    """Report these tracks of beats, and these results of plugins. `originals` are as for `RecordingAccount.of`."""
    catalogue = load_catalogue()
    beats = [entry for entry in entries if isinstance(entry, Track) and entry.role is Role.BEATS]
    results = [e for e in entries if Attribute.PLUGIN in e.attributes and e.content_class != PLOTS_CLASS]
    results = [entry for entry in results if entry not in beats and entry.attributes[Attribute.PLUGIN] != "import"]
    account = RecordingAccount.of(recording, history, [*beats, *results], originals)
    main_ids = main_track_ids(beats, results)
    found = ReportedResults.of(recording, results, catalogue)
    of_beats = [beats_report(recording, track, named=len(beats) > 1) for track in beats]
    provenance = provenance_table([*beats, *results])
    return Report(
        "Report of a recording" if account.anonymous else f"Report of {recording.name}",
        facts=front_matter([account], main_ids),
        cautions=cautions_of([account]),
        key_figures=[figure for each in of_beats for figure in each.key_figures],
        findings=[finding for each in of_beats for finding in each.findings],
        main=found.main,
        details=[*(section for each in of_beats for section in each.details), *found.details],
        appendix=[*found.appendix, *[provenance] * bool(provenance.rows)],
        methods=methods_of([account], main_ids, catalogue, [text for each in of_beats for text in each.methods]),
    )


def saved_recording_report(
    folder: Path, recording: Recording, entries: Sequence[Entry], originals: Mapping[str, Entry] | None = None
) -> Report:
    return recording_report(recording, entries, originals, history=saved_history(folder))


def main_track_ids(tracks: Sequence[Entry], results: Sequence[Entry]) -> list[str]:
    """Return the tracks that are reported, and those that an analysis has measured. A fusion's inputs are neither."""
    measured = [
        i for entry in results if not (isinstance(entry, Track) and entry.role.holds_triggers) for i in input_ids(entry)
    ]
    return [*(track.id for track in tracks), *measured]
