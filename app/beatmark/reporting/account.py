"""What a report must know of one recording, small enough to keep for a whole study."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from beatmark.editing.history import History
from beatmark.formats.unisens.header import HISTORY_NAME
from beatmark.model.beat_classes import suggestion_warnings
from beatmark.model.entries import Attribute, Entry
from beatmark.model.errors import UnknownEntryError
from beatmark.model.protocol import subject_of
from beatmark.model.provenance import RANGE_NAME, inputs_of, noted_json, pooled_inputs, run_key
from beatmark.model.recording import Recording
from beatmark.model.signals import Channel, Signal, signal_of
from beatmark.model.staleness import input_ids, stale_warnings
from beatmark.model.tracks import Track
from beatmark.plugin.declaration import EXPLAIN
from beatmark.reporting.track_review import TrackReview
from beatmark.reporting.wording import counted


class PluginRun(NamedTuple):
    plugin: str
    version: str
    parameters: Mapping[str, object]
    inputs: tuple[str, ...]  # as a sentence names them
    span: str = ""  # the range, if it was run on one
    tracks: tuple[str, ...] = ()  # those of its tracks that the report rests on
    swept: str = ""  # the parameter that took several values
    kinds: tuple[str, ...] = ()  # of the sensors, if all its inputs are channels


@dataclass(frozen=True)
class RecordingAccount:
    name: str
    subject: str
    start: datetime | None
    duration_s: float
    simulated: bool
    signals: Sequence[tuple[str, str, float]]  # each recorded channel's name, kind and rate
    reviews: Mapping[str, TrackReview]  # by the track's id
    runs: Sequence[PluginRun]  # an input's before its result's
    stale: Sequence[str]
    suggestions: Sequence[str]
    anonymous: bool = False

    @classmethod
    def of(
        cls,
        recording: Recording,
        history: History,
        entries: Iterable[Entry],
        originals: Mapping[str, Entry] | None = None,
    ) -> "RecordingAccount":
        """Account for these entries, and for all that they were made from.

        An anonymous recording has `originals`: by each new id, the entry as the history knows it.
        """
        used = _with_inputs(recording, entries)
        reviews = {}
        for track in (entry for entry in used if isinstance(entry, Track) and entry.role.holds_triggers):
            original = (originals or {}).get(track.id, track)
            assert isinstance(original, Track)
            review = TrackReview.of(original, history, recording.duration_s)
            reviews[track.id] = review if originals is None else review.anonymous(track.stem)
        recorded = [c for c in recording.channels if not input_ids(signal_of(c)) or not _made_by_plugin(signal_of(c))]
        return cls(
            name=recording.name,
            subject=subject_of(recording),
            start=recording.start,
            duration_s=recording.duration_s,
            simulated=recording.simulated,
            signals=[(channel.name, channel.kind.caption, channel.rate_hz) for channel in recorded],
            reviews=reviews,
            runs=_runs(recording, used),
            stale=list(stale_warnings(recording, [entry.id for entry in used]).values()),
            suggestions=suggestion_warnings(used),
            anonymous=originals is not None,
        )


def saved_history(path: Path) -> History:
    """`path` is a recording's folder, or its header."""
    return History.read((path.parent if path.is_file() else path) / HISTORY_NAME)


def _channel_text(channel: Channel) -> str:
    kind = channel.kind.caption
    return channel.name if kind.casefold() in (channel.name.casefold(), "other") else f"{channel.name} ({kind})"


def _made_by_plugin(entry: Entry) -> bool:
    return entry.attributes.get(Attribute.PLUGIN, "import") != "import"  # which notes another device's signals


def _with_inputs(recording: Recording, entries: Iterable[Entry]) -> list[Entry]:
    ordered, begun = list[Entry](), set[str]()

    def visit(entry: Entry | None) -> None:
        if entry is not None and entry.id not in begun:
            begun.add(entry.id)
            for entry_id in input_ids(entry):
                visit(recording.entries.get(entry_id))
            ordered.append(entry)

    for entry in entries:
        visit(entry)
    return ordered


def _runs(recording: Recording, entries: Sequence[Entry]) -> list[PluginRun]:
    runs: dict[tuple[str | None, ...], PluginRun] = {}
    for entry in entries:
        if _made_by_plugin(entry):
            key = run_key(entry)
            run = runs.get(key) or _run_of(recording, entry)
            is_triggers = isinstance(entry, Track) and entry.role.holds_triggers
            runs[key] = run._replace(tracks=(*run.tracks, *[entry.stem] * is_triggers))
        if labelled := noted_json(entry, Attribute.LABELLED, dict):
            plugin, version, values = (labelled.get(key, "") for key in ("plugin", "version", "parameters"))
            parameters = values if isinstance(values, dict) else {}
            runs[entry.id,] = PluginRun(str(plugin), str(version), parameters, (entry.stem,))
    return list(runs.values())


def _run_of(recording: Recording, entry: Entry) -> PluginRun:
    pooled = pooled_inputs(recording, entry)
    spans = [found for name in inputs_of(entry) if (found := RANGE_NAME.fullmatch(name))]
    inputs = [input_text(recording, n) for n in inputs_of(entry) if n not in pooled and not RANGE_NAME.fullmatch(n)]
    if others := {name.partition("/")[0] for name in pooled}:
        inputs.append(f"the tables of {counted(len(others), 'other recording')}")
    channels = [_input_channel(recording, name) for name in inputs_of(entry) if not RANGE_NAME.fullmatch(name)]
    kinds = tuple(channel.kind.caption for channel in channels if channel is not None)
    return PluginRun(
        kinds=kinds if len(kinds) == len(channels) else (),
        plugin=entry.attributes[Attribute.PLUGIN],
        version=entry.attributes.get(Attribute.PLUGIN_VERSION, ""),
        parameters={k: v for k, v in noted_json(entry, Attribute.PARAMETERS, dict).items() if k != EXPLAIN},
        inputs=tuple(inputs),
        span="".join(f"from {each[1].removesuffix('.000')} s to {each[2].removesuffix('.000')} s" for each in spans),
    )


def input_text(recording: Recording, name: str) -> str:
    if (channel := _input_channel(recording, name)) is not None:
        return _channel_text(channel)
    entry = recording.entries.get(name.partition(":")[0])
    return name if entry is None else entry.stem


def _input_channel(recording: Recording, name: str) -> Channel | None:
    if isinstance(recording.entries.get(name.partition(":")[0]), Signal):
        with suppress(UnknownEntryError):
            return recording.resolve_channels(name)[0]
    return None
