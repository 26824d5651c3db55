"""CSV for spreadsheets: beats with their intervals and artefacts, or one table, series or signal."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from pathlib import Path

import numpy as np

from beatmark.formats.files import write_flushed
from beatmark.formats.spreadsheet import Cell, spreadsheet_chunks
from beatmark.formats.tables import STALE_HEADING, is_table, table_of
from beatmark.formats.unisens.sample_files import row_chunks
from beatmark.model.entries import Attachment, Entry
from beatmark.model.errors import SaveError
from beatmark.model.labels import is_suggested
from beatmark.model.links import artefacts_on, linked_channel, linked_channels
from beatmark.model.messages import Message
from beatmark.model.recording import Recording
from beatmark.model.signals import Signal, reference_of
from beatmark.model.staleness import stale_results
from beatmark.model.tracks import Track

_TRACK_HEADINGS = (
    "time_s",
    "end_s",
    "label",
    "rr_ms",
    "in_artefact",
    "manual",
    "comment",
    "channel",
    "entry",
    "suggested",
)


def write(recording: Recording, entries: Sequence[Entry], path: Path) -> list[str]:
    only = entries[0] if len(entries) == 1 else None
    tracks = [entry for entry in entries if isinstance(entry, Track)]
    stale = stale_results(recording)

    def write_rows(headings: Sequence[str], rows_by_id: dict[str, Iterable[Sequence[Cell]]]) -> None:
        """Only a file with something out of date has the column that says so."""
        flagged = any(entry_id in stale for entry_id in rows_by_id)
        rows = ([*row, *[int(i in stale)] * flagged] for i, own_rows in rows_by_id.items() for row in own_rows)
        write_flushed(path, spreadsheet_chunks([*headings, *[STALE_HEADING] * flagged], rows))

    if isinstance(only, Attachment) and is_table(only) and only.id in stale:
        table = table_of(only)
        write_rows(table.headings, {only.id: table.rows})
    elif isinstance(only, Attachment) and is_table(only) and only.content is not None:
        write_flushed(path, [only.content])
    elif isinstance(only, Signal):
        headings = [f"{name} [{only.unit}]" if only.unit else name for name in only.channel_names]
        flagged = only.id in stale
        top = spreadsheet_chunks(["time_s", *headings, *[STALE_HEADING] * flagged], [])
        write_flushed(path, chain(top, _signal_lines(only, ending=",1" * flagged)))
    elif tracks:
        # Only a file with suggested labels has the last column.
        width = len(_TRACK_HEADINGS) - (not any(track.events.where(is_suggested).any() for track in tracks))
        rows = {track.id: (row[:width] for row in _track_rows(recording, track)) for track in tracks}
        write_rows(_TRACK_HEADINGS[:width], {**rows})
        if len(tracks) < len(entries):
            return [Message("The CSV file holds the tracks. A signal, series or table goes into one of its own.")]
    else:
        raise SaveError("A CSV file holds tracks, or else one signal, series or table. Choose one entry.")
    return []


def _signal_lines(signal: Signal, *, ending: str) -> Iterator[bytes]:
    """The same text as `spreadsheet_chunks` gives, three times as fast."""
    line = ",".join(["%r"] * (1 + len(signal.channel_names))) + ending + "\r\n"
    for rows in row_chunks(signal):
        values = signal.to_physical(signal.stored[rows])
        stamps = rows.start + np.arange(len(values)) if signal.stamps is None else signal.stamps[rows]
        numbers = np.column_stack([stamps / signal.rate_hz, values]).ravel().tolist()
        yield (line * len(values) % tuple(numbers)).replace("nan", '""').encode()


def _track_rows(recording: Recording, track: Track) -> Iterator[Sequence[Cell]]:
    """`rr_ms` is the interval that ends at the beat."""
    channel = linked_channel(recording, track)
    name = "" if channel is None else reference_of(channel)
    intervals_ms = np.full(len(track.events), np.nan)
    if track.role.holds_triggers:
        intervals_ms[track.beat_rows[1:]] = np.diff(track.events.stamps[track.beat_rows]) * 1000 / track.rate_hz
    marked = artefacts_on(recording, channel).covers(track.point_times_s).tolist()
    tags, intervals = track.events.row_tags(), intervals_ms.tolist()
    for row, time_s, inside in zip(track.point_rows.tolist(), track.point_times_s.tolist(), marked, strict=True):
        label, comment, manual, _ = tag = tags[row]
        yield (
            time_s,
            None,
            label,
            intervals[row],
            int(inside),
            int(manual),
            comment,
            name,
            track.id,
            int(is_suggested(tag)),
        )
    channels = linked_channels(recording, track)
    for span in track.spans:
        names = " ".join(reference_of(each) for each in channels if span.lead in (None, each.key[1]))
        yield span.start_s, span.end_s, span.kind, None, None, None, span.comment, names, track.id, None
