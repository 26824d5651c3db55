"""What a track shares with the reference that it is scored against, told from how each was made."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Literal

from beatmark.model.entries import Attribute, Entry
from beatmark.model.errors import UnknownEntryError
from beatmark.model.links import linked_channel, linked_channels
from beatmark.model.messages import Message
from beatmark.model.provenance import inputs_of, run_key
from beatmark.model.recording import Recording
from beatmark.model.sensors import PULSE_KINDS, SensorKind
from beatmark.model.signals import Channel, ChannelKey, belong_together, signal_of
from beatmark.model.tracks import Role, Track

Source = Channel | Track
_MOST_NAMED = 4


@dataclass(frozen=True)
class Overlap:
    """`text` speaks of the scored track as "it". `shared` names the tracks or channels that both rest on."""

    kind: Literal["reference", "signal-and-others", "origin", "signal"]
    shared: tuple[str, ...]
    text: str

    @property
    def misleads(self) -> bool:
        """The other kinds are how detectors are usually scored, and only worth knowing."""
        return self.kind in ("reference", "signal-and-others")

    @property
    def figures(self) -> dict[str, object]:
        return {"kind": self.kind, "misleads": self.misleads, "shared": list(self.shared), "text": self.text}


def overlap(recording: Recording, reference: Track, test: Track) -> Overlap | None:
    """Return None where nothing is shared, and where no plugin made either, as for two readers."""
    inputs = _inputs(recording, test)
    given = overlap_of_inputs(recording, reference, inputs)
    if given is not None and given.kind == "reference":
        return given
    same_part = test.attributes.get(Attribute.PART) == reference.attributes.get(Attribute.PART)
    if inputs and same_part and run_key(test) == run_key(reference):
        text = Message("The reference began as the same result, so an error that is still in both counts as correct.")
        return Overlap("origin", (test.id,), text)
    if (given is None or not given.misleads) and test.id in _trace(recording, _inputs(recording, reference)):
        text = Message("The reference was made from it, so an error that is still in both counts as correct.")
        return Overlap("origin", (test.id,), text)
    return given


def overlap_of_inputs(recording: Recording, reference: Track, inputs: Sequence[Source]) -> Overlap | None:
    """Return what a result of these inputs shares with the reference, whether or not it is ever saved."""
    traced = _trace(recording, inputs)
    if reference.id in traced:
        through = traced[reference.id][1]
        text = "It was made from the reference itself{0}, so its figures say nothing of its accuracy."
        return Overlap("reference", (reference.id,), Message(text, _through(through)))
    own = {channel.key for channel in reference_signals(recording, reference)}
    recorded = [(c, through) for c, through in traced.values() if isinstance(c, Channel) and _is_recorded(recording, c)]
    if not (shared := [(channel, through) for channel, through in recorded if channel.key in own]):
        return None
    names = tuple(channel.name for channel, _ in shared)
    if any(channel.key not in own and _can_show(channel, reference.role) for channel, _ in recorded):
        text = (
            "It was given the reference's own signal, {0}{1}, so its figures do not show what the other sensors can do."
        )
        return Overlap("signal-and-others", names, Message(text, _listed(names), _through(shared[0][1])))
    text = "It was found in {0}, the signal that the reference marks."
    if {channel.key for channel, _ in shared} != {channel.key for channel in _marked(recording, reference)}:
        text = "It was found in {0}, from the same sensor as the reference."
    return Overlap("signal", names, Message(text, _listed(names)))


def reference_signals(recording: Recording, reference: Track) -> list[Channel]:
    """Return the recorded channel that the reference marks, and that sensor's other leads or axes."""
    marked = _marked(recording, reference)
    return [channel for channel in recording.channels if any(same_sensor(channel, each) for each in marked)]


def same_sensor(one: Channel, other: Channel) -> bool:
    """Two pulses in one entry are taken at different places."""
    has_leads = one.kind is other.kind and one.kind not in (*PULSE_KINDS, SensorKind.OTHER)
    return one.key == other.key or (has_leads and belong_together(one, other))


def rests_on_reference(recording: Recording, reference: Track, source: Source) -> bool:
    """Tell whether an input would bring the reference, or its signal, into a result."""
    return overlap_of_inputs(recording, reference, [source]) is not None


def recorded_channels(recording: Recording, source: Source) -> list[Channel]:
    """Return the recorded channels that an input would bring into a result."""
    sources = (each for each, _ in _trace(recording, [source]).values())
    return [each for each in sources if isinstance(each, Channel) and _is_recorded(recording, each)]


def _marked(recording: Recording, reference: Track) -> list[Channel]:
    """A cleaned signal stands for the one of its kind that it was made from."""
    found = []
    for channel in linked_channels(recording, reference):
        recorded = recorded_channels(recording, channel)
        found += [each for each in recorded if each.kind is channel.kind] or recorded
    return found


def _trace(recording: Recording, inputs: Sequence[Source]) -> dict[str | ChannelKey, tuple[Source, str]]:
    """Return all that the inputs rest on, each with the name of the input through which it came, if any."""
    found: dict[str | ChannelKey, tuple[Source, str]] = {}
    for source, through in (waiting := [(source, "") for source in inputs]):  # it grows meanwhile
        key, name = (source.id, source.stem) if isinstance(source, Track) else (source.key, source.name)
        if key not in found:
            found[key] = source, through
            waiting += [(each, through or name) for each in _behind(recording, source)]
    return found


def _behind(recording: Recording, source: Source) -> Iterator[Source]:
    if isinstance(source, Track) and (channel := linked_channel(recording, source)) is not None:
        yield channel  # a plugin gets it with the track
    yield from _inputs(recording, source if isinstance(source, Track) else signal_of(source))


def _inputs(recording: Recording, result: Entry) -> list[Source]:
    """Ranges, spans, tables and what is gone are left out."""
    names, alone = inputs_of(result), result.attributes.get(Attribute.SOLE_INPUT, "")
    found: list[Source] = []
    for name in [name for number, name in enumerate(names) if str(number) == alone] or names:
        entry = recording.entries.get(name.partition(":")[0])
        if isinstance(entry, Track):
            found += [entry] * (entry.role.holds_points and entry is not result)
        elif entry is not None:
            with suppress(UnknownEntryError):
                found += recording.resolve_channels(name)[:1]
    return found


def _is_recorded(recording: Recording, channel: Channel) -> bool:
    """So is an imported signal that a plugin has replaced in place."""
    inputs = _inputs(recording, signal_of(channel))
    return not inputs or any(isinstance(each, Channel) and each.key == channel.key for each in inputs)


def _can_show(channel: Channel, role: Role) -> bool:
    """An accelerometer that helped to clean an ECG is no second view of the heart."""
    if channel.kind is SensorKind.RESPIRATION:
        return role is Role.BREATHS
    return channel.kind is not SensorKind.ACCELERATION


def _through(name: str) -> str:
    return name and Message(" (through {0})", name)


def _listed(names: Sequence[str]) -> str:
    return ", ".join([*names[:_MOST_NAMED], *["…"] * (len(names) > _MOST_NAMED)])
