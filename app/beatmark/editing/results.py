"""A plugin's results as one edit. It never replaces what a person has changed or another program wrote."""

import json
import os
import re
import zlib
from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePosixPath

import numpy as np

from beatmark.editing.edits import EntryEdit, Step
from beatmark.editing.explanations import explained_entries
from beatmark.editing.track_edits import blank_track
from beatmark.formats.tables import is_table, table_entries
from beatmark.model.annotations import Beats, Result, Series, Spans, Table
from beatmark.model.companions import is_companion, left_alone
from beatmark.model.entries import Attribute, Entry
from beatmark.model.errors import EditError
from beatmark.model.messages import Message
from beatmark.model.naming import checked_id, free_id, id_key, numbered_ids, safe_stem
from beatmark.model.provenance import is_replaceable, run_key
from beatmark.model.recording import Recording
from beatmark.model.signals import Channel, Signal, signal_of
from beatmark.model.staleness import basis_of
from beatmark.model.tracks import Role, Track, beat_events, span_events
from beatmark.plugin.declaration import Purpose
from beatmark.plugin.running import Run

_SERIES_RATE_HZ = 1000.0


def check_output(recording: Recording, output: str, foreign_files: Sequence[str]) -> None:
    """Refuse a result's name before a long run rather than after it."""
    for extension in (".csv", ".bin"):
        entry_id = checked_id(output, extension)
        if output.lower().endswith(extension) or (extension == ".csv" and not output.lower().endswith(".bin")):
            _check_replaceable(recording, entry_id, foreign_files)


def result_step(
    recording: Recording,
    run: Run,
    results: Sequence[Result],
    *,
    output: str = "",
    replacing: Entry | None = None,
    foreign_files: Sequence[str] = (),
    prefix_others: bool = True,
) -> Step:
    """Each result replaces the same plugin's earlier one on the same inputs, or gets a free name.

    `output` names the main result, and with `prefix_others` begins the others' names. With `replacing`, the results
    take the places of that entry and its run's others, and those that the plugin no longer makes are deleted.
    """
    made = {
        Attribute.PLUGIN: run.declared.name,
        Attribute.PLUGIN_VERSION: run.declared.version,
        Attribute.PARAMETERS: json.dumps(run.values),
        Attribute.INPUTS: json.dumps(run.input_names),
        Attribute.SLOTS: " ".join(name for name, sources in run.binding.items() for _ in sources),
    }
    names = [safe_stem(result.name or run.declared.name) for result in results]
    tracks = [source for source in run.sources if isinstance(source, Track)]
    parts = [_part(name, tracks) for name in names]
    alike = [] if replacing is None else _made_alike(recording, replacing)
    earlier = _earlier_ids(alike, results, names, parts)
    ids: list[str] = []
    for number, (result, name) in enumerate(zip(results, names, strict=True)):
        extension, taken = ".bin" if isinstance(result, Channel) else ".csv", [*foreign_files, *ids]
        if replacing is not None:
            ids.append(earlier.get(number) or free_id(name + extension, [*taken, *recording.entries]))
        elif output and not ids:
            ids.append(_check_replaceable(recording, checked_id(output, extension), foreign_files))
        else:
            prefix = f"{PurePosixPath(ids[0]).stem}_" if output and prefix_others else ""
            ids.append(_own_id(recording, safe_stem(prefix + name) + extension, made, taken))
    # Triggers may mark a signal that is among the results, and that only now has its id.
    new_signals = {r.key: i for r, i in zip(results, ids, strict=True) if isinstance(r, Channel)}
    entries: dict[str, Entry] = {}
    for result, part, own_id in zip(results, parts, ids, strict=True):
        for entry in (
            table_entries(result, own_id)
            if isinstance(result, Table)
            else [as_entry(recording, result, own_id, tracks)]
        ):
            entry_id = entry.id if entry.id in ids else _check_replaceable(recording, entry.id, foreign_files)
            attributes, old = {**entry.attributes, Attribute.PART: part}, recording.entries.get(entry_id)
            if isinstance(entry, Track):
                attributes[Attribute.DIGEST] = entry.events.digest
            if own_id != ids[0] and (sole := _sole_input(run, result)) is not None:
                attributes[Attribute.SOLE_INPUT] = str(sole)
            lasting = (Attribute.CHOSEN, Attribute.ALL_FUSIONS) if replacing else (Attribute.CHOSEN,)
            attributes |= {key: old.attributes[key] for key in lasting if old is not None and key in old.attributes}
            if isinstance(result, Beats | Spans) and result.channel is not None and result.channel.key in new_signals:
                attributes[Attribute.SIGNAL] = new_signals[result.channel.key]
            entries[entry_id] = replace(entry, attributes=attributes)
    gone = [e for e in alike if e.attributes.get(Attribute.PART) not in (None, *parts) and is_replaceable(e)]
    gone += left_alone(recording, [*gone, *(recording.entries[i] for i in entries if i in recording.entries)])
    for result, own_id in zip(results, ids, strict=True):
        if isinstance(result, Beats) and result.explanation is not None:
            taken = [*foreign_files, *entries, *(e.id for e in recording.entries.values() if e not in gone)]
            entries |= {e.id: e for e in explained_entries(entries[own_id], result.explanation, taken, new_signals)}
    # An input that the run replaces is not thereby out of date for the run's other results.
    seen = replace(run.recording, entries={**run.recording.entries, **entries})
    made[Attribute.BASIS] = basis_of(seen, run.input_names, with_marks=bool(run.declared.context_argument))
    edits = [
        EntryEdit(entry_id, recording.entries.get(entry_id), replace(entry, attributes={**entry.attributes, **made}))
        for entry_id, entry in entries.items()
    ]
    edits += [EntryEdit(entry.id, entry, None) for entry in gone if entry.id not in entries]
    return Step(Message("Run {0} on {1}", run.declared.name, Message.joined(run.input_names, ", ")), edits)


def _sole_input(run: Run, result: Result) -> int | None:
    """After its main result, a detector's track on one of its signals is what it found in that signal alone."""
    if run.declared.purpose is not Purpose.DETECT or not isinstance(result, Beats) or result.channel is None:
        return None
    keys = [source.key if isinstance(source, Channel) else None for source in run.sources]
    return keys.index(result.channel.key) if result.channel.key in keys and None not in keys else None


def bears_plugins_name(result: Entry) -> bool:
    """Tell whether the plugin called this result after itself, whatever it is called now."""
    name = safe_stem(result.attributes.get(Attribute.PLUGIN, ""))
    part = result.attributes.get(Attribute.PART)
    return result.stem.startswith(name) if part is None else part == _part(name, [])


def _made_alike(recording: Recording, one: Entry) -> list[Entry]:
    """Return the results of the run that made `one`, and then those of runs that differ only in name or time."""

    def distance(entry: Entry) -> tuple[bool, int]:
        shared = os.path.commonprefix([entry.id, one.id])  # noqa: RUF071
        return entry.attributes.get(Attribute.BASIS) != one.attributes.get(Attribute.BASIS), -len(shared)

    entries = [entry for entry in recording.entries.values() if not is_companion(entry)]
    return sorted((entry for entry in entries if run_key(entry) == run_key(one)), key=distance)


def _earlier_ids(alike: list[Entry], results: Sequence[Result], names: list[str], parts: list[str]) -> dict[int, str]:
    """Return by a result's number the id that it had before, whatever the user has called it."""

    def was(entry: Entry, number: int) -> bool:
        if Attribute.PART in entry.attributes:
            return entry.attributes[Attribute.PART] == parts[number]
        # The first releases noted no part. Only the main result could get a name that does not end in its own.
        own = [n for n, name in enumerate(names) if re.fullmatch(rf"(.+_)?{re.escape(name)}(_\d+)?", entry.stem)]
        return number in ([n for n in own if _holds_such(entry, results[n])] or [0])

    found: dict[int, Entry] = {}
    for number, result in enumerate(results):
        fitting = (e for e in alike if _holds_such(e, result) and was(e, number) and e not in found.values())
        if (entry := next(fitting, None)) is not None:
            found[number] = entry
    return {number: entry.id for number, entry in found.items() if is_replaceable(entry)}


def _part(name: str, inputs: Sequence[Track]) -> str:
    """The inputs' names are left out, as they may change. A checksum shows no name in an anonymous export."""
    for number, track in sorted(enumerate(inputs), key=lambda pair: -len(pair[1].stem)):
        name = re.sub(rf"(?<![^_]){re.escape(safe_stem(track.stem))}(?![^_])", f"<{number}>", name, count=1)
    return f"{zlib.crc32(name.encode()):08x}"


def _holds_such(entry: Entry, result: Result) -> bool:
    if isinstance(result, Beats | Spans):
        return isinstance(entry, Track) and entry.role is _role_of(result)
    if isinstance(result, Table):
        return is_table(entry)
    return isinstance(entry, Signal) and (entry.stamps is None) == isinstance(result, Channel)


def _role_of(result: Beats | Spans) -> Role:
    return Role(result.holds) if isinstance(result, Beats) else Role.PROPOSALS if result.artefacts else Role.SPANS


def _holder(recording: Recording, entry_id: str) -> Entry | None:
    return next((entry for entry in recording.entries.values() if id_key(entry.id) == id_key(entry_id)), None)


def _check_replaceable(recording: Recording, entry_id: str, foreign_files: Sequence[str]) -> str:
    holder = _holder(recording, entry_id)
    if holder is None and id_key(entry_id) in map(id_key, foreign_files):
        raise EditError("The folder already holds a file {0}. Choose another name for the result.", entry_id)
    if holder is not None and not is_replaceable(holder):
        why = Message("has manual edits" if Attribute.PLUGIN in holder.attributes else "was not made by a plugin")
        raise EditError("{0} {1}, so a run never replaces it. Choose another name for the result.", holder.id, why)
    if holder is not None and holder.id.casefold() != entry_id.casefold():
        raise EditError("The name {0} differs from {1} only in punctuation. Choose another.", entry_id, holder.id)
    return entry_id if holder is None else holder.id


def _own_id(recording: Recording, wanted_id: str, made: dict[str, str], taken: Sequence[str]) -> str:
    taken_keys = set(map(id_key, taken))
    for candidate in numbered_ids(wanted_id):
        holder = _holder(recording, candidate)
        if id_key(candidate) in taken_keys:
            continue
        if holder is None:
            return candidate
        if is_replaceable(holder) and all(
            holder.attributes.get(k) == made[k] for k in (Attribute.PLUGIN, Attribute.INPUTS)
        ):
            return holder.id
    raise AssertionError("numbered ids never end")


def as_entry(
    recording: Recording, result: Beats | Spans | Series | Channel, entry_id: str, made_from: Sequence[Track] = ()
) -> Entry:
    if isinstance(result, Channel):
        made = signal_of(result)
        names = (result.name or PurePosixPath(entry_id).stem,)
        return replace(made, id=entry_id, channel_names=names, content_class=result.kind.value.upper())
    if isinstance(result, Series):
        return Signal(
            id=entry_id,
            rate_hz=_SERIES_RATE_HZ,
            stamps=np.rint(result.times_s * _SERIES_RATE_HZ).astype(np.int64),
            stored=np.column_stack([np.asarray(column, dtype=np.float64) for column in result.columns.values()]),
            channel_names=tuple(result.columns),
            unit=result.unit,
        )
    track = blank_track(recording, entry_id, _role_of(result), [] if result.channel is None else [result.channel])
    if isinstance(result, Spans):
        return replace(track, events=span_events(result, rate_hz=track.rate_hz))
    rate_hz = result.rate_hz or track.rate_hz
    alike = [source for source in made_from if source.role is track.role]
    return replace(track, rate_hz=rate_hz, events=beat_events(result, rate_hz, made_from=alike))
