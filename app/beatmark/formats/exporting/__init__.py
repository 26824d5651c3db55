"""Writing a recording, or some of its entries, for other programs. The destination's extension decides how."""

import importlib
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from beatmark.formats.exporting.anonymous import anonymised
from beatmark.formats.files import Staging, explaining_write_errors
from beatmark.formats.origin import is_original
from beatmark.formats.report import Report
from beatmark.formats.unisens.header import HEADER_NAME, HISTORY_NAME
from beatmark.model.beat_classes import suggestion_warnings
from beatmark.model.entries import Entry, Unreadable
from beatmark.model.errors import SaveError, UnknownEntryError
from beatmark.model.links import chosen_track
from beatmark.model.messages import Message
from beatmark.model.recording import Recording
from beatmark.model.staleness import stale_warnings
from beatmark.model.tracks import Role, Track

# Each module has `write(recording, entries, path)`, which returns notes on what the format could not hold.
WRITERS = {
    **dict.fromkeys((".h5", ".hdf5"), "hdf5"),
    ".edf": "edf",
    ".html": "html",
    ".csv": "csv_tables",
    **dict.fromkeys((".atr", ".qrs", ".ann"), "wfdb_annotations"),
}
_PLAIN_LABELS = ("edf", "wfdb_annotations")
# It takes the recording and its entries as they are exported, and if they are anonymous, the originals by the new ids.
ReportMaker = Callable[[Recording, Sequence[Entry], Mapping[str, Entry] | None], Report]


def export(
    recording: Recording,
    folder: Path,
    destination: Path,
    *,
    entry_ids: Sequence[str] = (),
    anonymous: bool = False,
    reviewer: str = "",
    report_of: ReportMaker | None = None,
) -> list[str]:
    """Export the named entries, or all that the format suits. `folder` is the recording's own.

    HTML needs `report_of`. It gets the named tracks of beats, or without names only the chosen one.
    """
    if (writer := WRITERS.get(destination.suffix.lower())) is None:
        raise SaveError("{0} has no extension that says how to export. Use: {1}.", destination.name, ", ".join(WRITERS))
    check_destination(recording, folder, destination)
    entries, notes = [], list[str]()
    for entry_id in dict.fromkeys(entry_ids or recording.entries):
        entry = recording.find(entry_id)
        if entry is None:
            choices = ", ".join(recording.entries)
            raise UnknownEntryError("There is no entry {0!r}. Choose from: {1}.", entry_id, choices)
        if not isinstance(entry, Unreadable):
            entries.append(entry)
        elif entry_ids:
            raise UnknownEntryError(entry.problem)
        else:
            notes.append(Message("Left out: {0}", entry.problem))
    notes += stale_warnings(recording, [entry.id for entry in entries]).values()
    if suggestions := suggestion_warnings(entries):
        notes += suggestions
        if writer in _PLAIN_LABELS:
            notes.append(Message("This format cannot tell suggested labels from confirmed ones."))
    if writer == "html" and not entry_ids:
        chosen = chosen_track(recording)
        entries = [e for e in entries if e is chosen or not (isinstance(e, Track) and e.role is Role.BEATS)]
    originals = None
    if anonymous:
        named = recording
        recording, ids = anonymised(named, folder, reviewer)
        entries = [recording.entries[ids[entry.id]] for entry in entries]
        originals = {new: named.entries[old] for old, new in ids.items()}
    more = {"report": report_of(recording, entries, originals)} if writer == "html" and report_of else {}
    with explaining_write_errors(destination), Staging() as staging:
        module = importlib.import_module(f"{__name__}.{writer}")
        notes += module.write(recording, entries, staging.reserve(destination), **more)
        staging.commit()
    return notes


def check_destination(recording: Recording, folder: Path, destination: Path) -> None:
    """Refuse to write over one of the recording's own files, or over one that it was imported from."""
    own = {str(folder / name).casefold() for name in (*recording.entries, HEADER_NAME, HISTORY_NAME)}
    if str(destination.resolve()).casefold() in own:
        raise SaveError("{0} is part of the recording. Choose another name.", destination)
    with explaining_write_errors(destination):
        if is_original(recording, destination):
            raise SaveError("{0} is the original that was imported. Choose another name.", destination)
