"""Other formats, read into a recording that is then written as a new Unisens folder."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from beatmark.formats.importing.corrections import correct_rate, corrected
from beatmark.formats.importing.draft import Draft
from beatmark.formats.importing.earlier import remember_import
from beatmark.formats.importing.importers import importable, importer_for
from beatmark.formats.importing.kinds import guess_kinds
from beatmark.formats.importing.options import ImportOptions
from beatmark.formats.importing.running import read_with
from beatmark.formats.importing.running import reading as reading
from beatmark.formats.importing.unpacked import write_unpacked
from beatmark.formats.stray_events import stray_event_remarks
from beatmark.formats.unisens.header import HEADER_NAME
from beatmark.formats.unisens.reading import read_recording
from beatmark.formats.unisens.writing import write_recording
from beatmark.model.messages import Message
from beatmark.model.recording import Recording


def read_foreign(
    path: Path,
    options: ImportOptions | None = None,
    *,
    rate_hz: float | None = None,
    on_progress: Callable[[float], None] = lambda _: None,
) -> Draft:
    """Return a file as a recording that is ready to be written. `rate_hz` is short for options that hold only it."""
    options = options or ImportOptions(rate_hz=rate_hz)
    return finished(read_draft(path, options, on_progress=on_progress), options)


def read_draft(path: Path, options: ImportOptions, *, on_progress: Callable[[float], None] = lambda _: None) -> Draft:
    """Return a file as its importer reads it. Of the options, only `options.for_reading` count."""
    source = importable(path) or path
    draft = read_with(importer := importer_for(source), source, options.for_reading, on_progress)
    draft.notes += [remark for remark in stray_event_remarks(draft.recording) if remark not in draft.notes]
    rates_hz = {channel.rate_hz for channel in draft.recording.channels}
    if options.rate_hz is None or not rates_hz:
        return draft
    if options.overrides_rate and not draft.is_native and not (importer.takes_rate and options.rate_hz in rates_hz):
        correct_rate(draft, max(rates_hz), options.rate_hz)
    elif options.rate_hz not in rates_hz:
        draft.notes.append(Message("The file gives its own rate, so {0:g} Hz was not used.", options.rate_hz))
    return draft


def finished(as_read: Draft, options: ImportOptions, *, on_progress: Callable[[float], None] = lambda _: None) -> Draft:
    """Return a copy of a draft with the user's corrections, and with guesses for what is still unknown."""
    draft = corrected(as_read, options)
    if not draft.is_native:
        guess_kinds(draft, on_progress)
    return draft


def read_any(path: Path, options: ImportOptions | None = None) -> tuple[Recording, list[str]]:
    """Return a Unisens recording or any file that can be imported, with the notes on it."""
    if path.is_dir() or path.name.casefold() == HEADER_NAME:
        opened = read_recording(path)
        as_read = Draft(opened.recording.name, entries=dict(opened.recording.entries), is_native=True)
        return replace(
            opened.recording, entries=corrected(as_read, options or ImportOptions()).entries
        ), opened.warnings
    draft = read_foreign(path, options)
    return draft.recording, draft.notes


def write_import(draft: Draft, destination: Path, *, on_progress: Callable[[float], None] = lambda _: None) -> None:
    """Write a new folder, and remember it for the next time that the file is opened."""
    if draft.unpacked:
        write_unpacked(draft, draft.unpacked[1], destination)
    else:
        write_recording(draft.recording, destination, on_progress=on_progress)
    if draft.source:
        remember_import(draft.source, destination)
