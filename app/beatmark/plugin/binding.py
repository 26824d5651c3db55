"""Choosing the channels and tracks that a plugin's inputs get."""

import re
from collections.abc import Sequence

from beatmark.formats.tables import is_table
from beatmark.model.entries import Attachment, Attribute
from beatmark.model.errors import PluginError
from beatmark.model.links import choice_number, linked_channel, rank_as_chosen
from beatmark.model.messages import Message
from beatmark.model.recording import Recording
from beatmark.model.sensors import KIND_REMEDY
from beatmark.model.signals import Channel, belong_together, reference_of, signal_of
from beatmark.model.tracks import Role, Track
from beatmark.plugin.declaration import Declaration, InputSlot, Purpose

Source = Channel | Track | Attachment
Binding = dict[str, list[Source]]
_MOST_NAMED = 12  # channels in a refusal
_NOUNS = {"channel": "signal", "beats": "trigger track", "spans": "track of spans", "table": "table"}


def source_reference(source: Source) -> str:
    return reference_of(source) if isinstance(source, Channel) else source.id


def offered_sources(recording: Recording, slot: InputSlot) -> list[Source]:
    """Return all that the input can take. Sensor kinds are guesses, so they rule nothing out."""
    if slot.takes == "channel":
        return [channel for channel in recording.channels if len(channel)]
    if slot.takes == "table":
        return [entry for entry in recording.entries.values() if isinstance(entry, Attachment) and is_table(entry)]
    return [track for track in recording.tracks if track.role.holds_points == (slot.takes == "beats")]


def default_sources(recording: Recording, slot: InputSlot, taken: Sequence[Source], *, fusing: bool) -> list[Source]:
    """Return the first that suit the input, leaving out what other inputs have taken."""
    used = set(map(source_reference, taken))
    ranked = [
        (rank, source)
        for source in offered_sources(recording, slot)
        if source_reference(source) not in used and (rank := _rank(recording, slot, source, fusing)) is not None
    ]
    suitable = [source for _, source in sorted(ranked, key=lambda pair: pair[0])]
    if not slot.many:
        return suitable[:1]
    if slot.one_entry:
        return [source for source in suitable if _belong_together(source, suitable[0])]
    if slot.takes != "beats":
        return [source for _, source in ranked]
    # One track for each sensor, and a detector's rather than a reference that the result would be judged by.
    tracks = [track for _, track in ranked if isinstance(track, Track)]
    tracks_by_choice = sorted(tracks, key=lambda track: choice_number(track) * (Attribute.PLUGIN in track.attributes))
    channels = {track: channel.key for track in tracks if (channel := linked_channel(recording, track)) is not None}
    last = {channels[track]: track for track in tracks_by_choice if track in channels}
    by_signal = {key: last[key] for key in channels.values()}
    detected = [track for track in by_signal.values() if Attribute.PLUGIN in track.attributes]
    return list(next((group for group in (detected, list(by_signal.values())) if len(group) >= slot.at_least), tracks))


def bind(
    recording: Recording, declared: Declaration, references: Sequence[str], *, without: Sequence[Source] = ()
) -> Binding:
    """Hand the references to the inputs in their order. One that gets none takes its default, but none of `without`."""
    waiting = list(references)
    binding: Binding = {}
    for slot in declared.inputs:
        chosen: list[Source] = []
        while waiting and (slot.many or not chosen) and not _meant_for_later(recording, declared, slot, waiting[0]):
            sources = _resolve(recording, slot, waiting.pop(0))
            chosen += sources if slot.many else sources[:1]
        taken = [*without, *(source for sources in binding.values() for source in sources)]
        if not chosen and not (slot.optional and references):
            chosen = default_sources(recording, slot, taken, fusing=declared.purpose is Purpose.FUSE)
        binding[slot.name] = chosen
    if waiting:
        wanted = Message.joined((Message(slot.label) for slot in declared.inputs), ", ") or Message("no input")
        raise PluginError("{0} has no use for {1}. It takes, in this order: {2}.", declared.name, waiting[0], wanted)
    return binding


def bind_by_name(recording: Recording, declared: Declaration, named: Sequence[tuple[str, str]]) -> Binding:
    """Hand each reference to the input that is named before it."""
    return {
        slot.name: [_resolve(recording, slot, reference)[0] for name, reference in named if name == slot.name]
        for slot in declared.inputs
    }


def check_binding(recording: Recording, declared: Declaration, binding: Binding) -> None:
    for slot in declared.inputs:
        given, needed = binding[slot.name], slot.at_least if slot.many else 1
        if len(given) < needed and (given or not slot.optional):
            advice = {
                "channel": _channel_advice(recording, slot),
                "beats": "Run a detector first, or choose among the tracks.",
                "spans": "Mark some phases first.",
                "table": "Run the analysis that makes it first.",
            }[slot.takes]
            lack = "'{0}' has no input." if needed == 1 else "'{0}' needs at least {1} inputs."
            raise PluginError("{0} {1}", Message(lack, Message(slot.label), needed), Message(advice))
        references = [source_reference(source) for source in given]
        if twice := [reference for reference in references if references.count(reference) > 1]:
            raise PluginError("{0} is given twice for '{1}'.", twice[0], Message(slot.label))


def _channel_advice(recording: Recording, slot: InputSlot) -> str:
    channels = [each for each in offered_sources(recording, slot) if isinstance(each, Channel)]
    if not channels:
        return Message("The recording has no signal.")
    kinds = [Message("{0} ({1})", each.name, each.kind.caption) for each in channels[:_MOST_NAMED]]
    listed = Message.joined([*kinds, "…" * (len(channels) > _MOST_NAMED)], ", ")
    return Message.joined([Message("The channels are: {0}.", listed), KIND_REMEDY])


def _meant_for_later(recording: Recording, declared: Declaration, slot: InputSlot, reference: str) -> bool:
    entry, takes = recording.find(reference), "channel"
    if isinstance(entry, Track | Attachment):
        takes = "table" if isinstance(entry, Attachment) else "beats" if entry.role.holds_points else "spans"
    later = declared.inputs[declared.inputs.index(slot) + 1 :]
    return takes != slot.takes and any(other.takes == takes for other in later)


def _resolve(recording: Recording, slot: InputSlot, reference: str) -> list[Source]:
    label = Message(slot.label)
    if slot.takes == "channel":
        channels = recording.resolve_channels(reference)
        if signal_of(channels[0]).stamps is not None or not len(channels[0]):
            raise PluginError("{0} holds no evenly sampled signal, which '{1}' needs.", reference, label)
        return list(channels)
    offered = offered_sources(recording, slot)
    entry = recording.find(reference) if slot.takes == "table" else recording.track(reference)
    if not (found := [source for source in offered if source is entry]):
        choices = ", ".join(map(source_reference, offered)) or Message("none")
        noun = Message(_NOUNS[slot.takes])
        raise PluginError("'{0}' takes a {1}, and {2} is none. Choose from: {3}.", label, noun, reference, choices)
    return list(found)


def _rank(recording: Recording, slot: InputSlot, source: Source, fusing: bool) -> tuple[int, ...] | None:
    """Lower is better; None for a source that does not suit."""
    channel = linked_channel(recording, source) if isinstance(source, Track) else source
    kind = channel.kind if isinstance(channel, Channel) else None
    if isinstance(source, Track) and source.role is not (Role(slot.holds) if slot.takes == "beats" else Role.SPANS):
        return None
    name = source.name if isinstance(source, Channel) else source.stem
    unnamed = bool(slot.named) and not re.search(slot.named, name, re.IGNORECASE)
    if (slot.kinds and kind not in slot.kinds) or (unnamed and (slot.optional or slot.takes == "table")):
        return None
    if slot.optional and not (slot.kinds or slot.named):
        return None
    kind_rank = list(slot.kinds).index(kind) if slot.kinds and kind is not None else 0
    if isinstance(source, Track) and source.role.holds_triggers:
        # An analysis wants the user's beats. A fusion wants its sensors, since those beats may be its reference.
        chosen, worked_on, *rest = rank_as_chosen(recording, source)
        by_user, by_sensor = (chosen, worked_on), (unnamed, kind_rank)
        return *(by_sensor + by_user if fusing else by_user + by_sensor), *rest
    return unnamed, kind_rank, isinstance(source, Track) and source.untouched_result


def _belong_together(one: Source, other: Source) -> bool:
    return belong_together(one, other) if isinstance(one, Channel) and isinstance(other, Channel) else one is other
