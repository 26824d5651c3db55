"""Edits of whole entries: new, copied, renamed and deleted tracks, their signals, and sensor kinds."""

import json
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from beatmark.editing.edits import Edit, EntryEdit, Step, attributes_edit
from beatmark.editing.rows import rows_edit
from beatmark.formats.file_samples import with_whole_baseline
from beatmark.model.blindness import open_reading
from beatmark.model.companions import left_alone
from beatmark.model.entries import Attribute, Entry
from beatmark.model.errors import EditError
from beatmark.model.events import Event
from beatmark.model.links import holds_for_all, link_attributes, linked_channels
from beatmark.model.messages import Message
from beatmark.model.naming import checked_id, free_id, id_key, safe_stem
from beatmark.model.provenance import inputs_of
from beatmark.model.recording import Recording
from beatmark.model.sensors import SensorKind
from beatmark.model.signals import Channel, kind_is_guessed, reference_of, signal_of
from beatmark.model.tracks import Role, Track, annotation_rate_hz

_NOT_COPIED = (
    Attribute.DIGEST,
    Attribute.CHOSEN,
    Attribute.SEEN,
    Attribute.BLIND,
    *Attribute.DECISIONS,
)  # a second reader starts afresh


def new_id(recording: Recording, name: str, foreign_files: Sequence[str], extension: str = ".csv") -> str:
    entry_id = checked_id(name, extension)
    if taken := [other for other in (*recording.entries, *foreign_files) if id_key(other) == id_key(entry_id)]:
        raise EditError("The name {0} is taken. A new one must differ by more than case and punctuation.", taken[0])
    return entry_id


def blank_track(recording: Recording, entry_id: str, role: Role, channels: list[Channel]) -> Track:
    return Track(
        id=entry_id,
        role=role,
        content_class=role.content_class,
        rate_hz=annotation_rate_hz(channels or recording.channels),
        attributes=link_attributes(channels),
        groups=signal_of(channels[0]).groups if channels and role is Role.BEATS else (),
    )


def add_track(track: Track, summary: str = "") -> Step:
    return Step(summary or Message("Start the track {0}", track.id), [EntryEdit(track.id, None, track)])


def import_track(
    recording: Recording, track: Track, source: Path, foreign_files: Sequence[str], name: str = ""
) -> Step:
    """Add a track that was read from a file, under the given name or a free one like the file's."""
    like_file = safe_stem(source.stem if source.suffix.lower() == ".csv" else source.name) + ".csv"
    entry_id = (
        new_id(recording, name, foreign_files) if name else free_id(like_file, [*recording.entries, *foreign_files])
    )
    return add_track(replace(track, id=entry_id), Message("Import {0} as {1}", source.name, entry_id))


def import_signals(recording: Recording, source: Recording, foreign_files: Sequence[str]) -> Step:
    """Add another device's signals, from time 0. They count as results, so they can be aligned and deleted again."""
    edits: list[EntryEdit] = []
    for signal in source.signals:
        if signal.stamps is None and len(signal.stored):
            taken = [*recording.entries, *foreign_files, *(edit.entry_id for edit in edits)]
            entry_id = free_id(safe_stem(f"{source.name}_{signal.stem}") + ".bin", taken)
            kinds = {Attribute.sensor_kind(number): c.kind.value for number, c in enumerate(signal.channels)}
            made = {Attribute.PLUGIN: "import", Attribute.INPUTS: json.dumps([f"{source.name}/{signal.id}"])}
            added = replace(signal, id=entry_id, header_xml="", groups=(), attributes=kinds | made)
            edits.append(EntryEdit(entry_id, None, with_whole_baseline(added)))
    if not edits:
        raise EditError("{0} holds no evenly sampled signal.", source.name)
    return Step(Message("Import the signals of {0}", source.name), edits)


def copy_track(recording: Recording, track: Track, copy_id: str) -> Step:
    """The copy is a plain csv entry of the user's own, which no plugin will replace."""
    attributes = {key: value for key, value in _pinned(recording, track).items() if not key.startswith(_NOT_COPIED)}
    source = track.source if track.source == "GST" else "Beatmark"  # GST's name decides what B and E mean
    copy = replace(
        _under_id(track, copy_id),
        attributes=attributes,
        header_xml="",
        source=source,
        locked_reason="",
        text_widths=None,
    )
    return add_track(copy, Message("Copy {0} to {1}", track.id, copy_id))


def rename_track(recording: Recording, track: Track, renamed_id: str) -> Step:
    _refuse_if_locked(track)
    renamed = replace(_under_id(track, renamed_id), attributes=_pinned(recording, track), text_widths=None)
    if "csvFileFormat" not in track.header_xml or "binFileFormat" in track.header_xml or "xmlFile" in track.header_xml:
        renamed = replace(renamed, header_xml="")
    edits: list[Edit] = [EntryEdit(track.id, track, None, renamed_id), EntryEdit(renamed_id, None, renamed, track.id)]
    for result in recording.entries.values():
        if result is not track and track.id in (names := inputs_of(result)):
            followed = [renamed_id if name == track.id else name for name in names]
            edits.append(attributes_edit(result, {Attribute.INPUTS: json.dumps(followed)}))
    return Step(Message("Rename {0} to {1}", track.id, renamed_id), edits)


def delete_entry(entry: Entry, *companions: Entry) -> Step:
    """Delete a track, or any other entry that a plugin made."""
    if isinstance(entry, Track):
        _refuse_if_locked(entry)
    elif Attribute.PLUGIN not in entry.attributes:
        raise EditError("{0} is part of the recording itself, and Beatmark never changes those.", entry.id)
    return Step(Message("Delete {0}", entry.id), [EntryEdit(each.id, each, None) for each in (entry, *companions)])


def delete_track(recording: Recording, track: Track) -> Step:
    """Its explanation goes too, unless a copy has it, which a blind reading might hide."""
    return delete_entry(track, *([] if open_reading(recording) else left_alone(recording, [track])))


def link_track(track: Track, channels: list[Channel]) -> Step:
    after = {Attribute.LEAD: None, **link_attributes(channels)}
    whole_entry = channels[0].key[0] if channels else Message("no signal")
    target = reference_of(channels[0]) if len(channels) == 1 else whole_entry
    return Step(Message("Put {0} on {1}", track.id, target), [attributes_edit(track, after)])


def set_sensor_kind(channel: Channel, kind: SensorKind) -> Step:
    signal, number = signal_of(channel), channel.key[1]
    confirmed = {Attribute.sensor_guess(number): None} if kind_is_guessed(channel) else {}
    edit = attributes_edit(signal, {Attribute.sensor_kind(number): kind.value, **confirmed})
    return Step(Message("Set the sensor of {0} to {1}", reference_of(channel), kind.caption), [edit])


def restore_first_state(track: Track, first: Track | None) -> Step:
    if first is None or (first.events == track.events and first.rate_hz == track.rate_hz):
        raise EditError("{0} is already in its first state.", track.id)
    rows = [Event(track.stamp_at(stamp / first.rate_hz), tag) for stamp, tag in first.events]
    edit = rows_edit(track, remove=np.arange(len(track.events)), add=rows)
    return Step(Message("Restore the first state of {0}", track.id), [edit])


def _pinned(recording: Recording, track: Track) -> dict[str, str]:
    """Return the attributes with the track's signal written out, since it may have been guessed from the old name."""
    channels = linked_channels(recording, track)
    if not channels and not holds_for_all(recording, track):
        return dict(track.attributes)
    return {**track.attributes, **link_attributes(channels)}


def _under_id(track: Track, entry_id: str) -> Track:
    """Alternation is known only by an entry's name, so under another the spans get brackets."""
    moved = replace(track, id=entry_id)
    if moved.alternates == track.alternates:
        return moved
    if moved.alternates:
        raise EditError("Events in an entry called {0} would be read as artefacts. Choose another name.", entry_id)
    types = ("(artifact", "artifact)")
    rows = [Event(stamp, tag._replace(type=types[row % 2])) for row, (stamp, tag) in enumerate(track.events)]
    return replace(moved, events=track.events.from_rows(rows))


def _refuse_if_locked(track: Track) -> None:
    if track.locked_reason:
        text = "{0} was only partly understood ({1}) Its file is left as it is."
        raise EditError(text, track.id, track.locked_reason)
