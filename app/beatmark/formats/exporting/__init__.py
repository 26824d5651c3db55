"""Writing a recording, or some of its entries, for other programs. The destination's extension decides how."""

import importlib
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from beatmark.formats.files import Staging, explaining_write_errors
from beatmark.formats.unisens.header import HEADER_NAME, HISTORY_NAME
from beatmark.model.entries import Unreadable
from beatmark.model.errors import SaveError, UnknownEntryError
from beatmark.model.recording import Recording

# Each module has `write(recording, entries, path)`, which returns notes on what the format could not hold.
WRITERS = {
    **dict.fromkeys((".h5", ".hdf5"), "hdf5"),
    ".edf": "edf",
    ".html": "html",
    ".csv": "csv_tables",
    **dict.fromkeys((".atr", ".qrs", ".ann"), "wfdb_annotations"),
}


def export(
    recording: Recording, folder: Path, destination: Path, *, entry_ids: Sequence[str] = (), anonymous: bool = False
) -> list[str]:
    """Export the named entries, or all that the format suits. `folder` is the recording's own."""
    if (writer := WRITERS.get(destination.suffix.lower())) is None:
        raise SaveError(f"{destination.name} has no extension that says how to export. Use: {', '.join(WRITERS)}.")
    check_destination(recording, folder, destination)
    recording = _anonymous(recording) if anonymous else recording
    entries, notes = [], []
    for entry_id in dict.fromkeys(entry_ids or recording.entries):
        entry = recording.find(entry_id)
        if entry is None:
            raise UnknownEntryError(f"There is no entry {entry_id!r}. Choose from: {', '.join(recording.entries)}.")
        if isinstance(entry, Unreadable) and entry_ids:
            raise UnknownEntryError(entry.problem)
        notes.append(f"Left out: {entry.problem}") if isinstance(entry, Unreadable) else entries.append(entry)
    with explaining_write_errors(destination), Staging() as staging:
        module = importlib.import_module(f"{__name__}.{writer}")
        notes += module.write(recording, entries, staging.reserve(destination))
        staging.commit()
    return notes


def check_destination(recording: Recording, folder: Path, destination: Path) -> None:
    """Refuse to write over one of the recording's own files."""
    own = {str(folder / name).casefold() for name in (*recording.entries, HEADER_NAME, HISTORY_NAME)}
    if str(destination.resolve()).casefold() in own:
        raise SaveError(f"{destination} is part of the recording. Choose another name.")


def _anonymous(recording: Recording) -> Recording:
    """Keep nothing of the header that is free text: devices put names and birth dates anywhere in it."""
    entries = {key: replace(entry, comment="", header_xml="") for key, entry in recording.entries.items()}
    kept = {key: value for key, value in recording.properties.items() if key == "simulated"}
    return Recording(name="recording", entries=entries, properties=kept)
