"""Which sensors, tracks and fusions take part when all fusions are compared."""

from collections.abc import Sequence

from beatmark.model.entries import Attribute
from beatmark.model.errors import PluginError
from beatmark.model.links import choice_number, likely_reference, linked_channel
from beatmark.model.messages import Message
from beatmark.model.overlap import overlap_of_inputs, recorded_channels, rests_on_reference, same_sensor
from beatmark.model.provenance import RANGE_NAME, inputs_of, is_replaceable
from beatmark.model.recording import Recording
from beatmark.model.signals import Channel
from beatmark.model.staleness import stale_results
from beatmark.model.tracks import Role, Track
from beatmark.plugin.binding import Binding, bind
from beatmark.plugin.catalogue import DETECTOR, Catalogue
from beatmark.plugin.declaration import Declaration, InputSlot, Purpose

Input = Channel | Track


def fusions_of(catalogue: Catalogue) -> list[Declaration]:
    return [declared for declared in catalogue.plugins.values() if fused_role(declared) is Role.BEATS]


def fused_role(declared: Declaration) -> Role | None:
    """Return what a fusion fuses; None for any other plugin."""
    holds = {slot.holds for slot in declared.inputs}
    return (Role.BREATHS if "breaths" in holds else Role.BEATS) if declared.purpose is Purpose.FUSE else None


def offered_sensors(recording: Recording, catalogue: Catalogue) -> list[Channel]:
    """Return the channels of a kind that the automatic detector or some fusion asks for."""
    plugins = [catalogue.named(DETECTOR), *fusions_of(catalogue)]
    kinds = {kind for declared in plugins for slot in declared.inputs for kind in slot.kinds}
    return [channel for channel in recording.channels if channel.kind in kinds and len(channel)]


def usual_sensors(recording: Recording, catalogue: Catalogue, reference: Track | None) -> list[Channel]:
    """Leave out the reference's own signal, and a cleaned copy of a channel, which would count twice."""

    def is_copy(channel: Channel) -> bool:
        alike = [each.key for each in recorded_channels(recording, channel) if each.kind is channel.kind]
        return len(alike) == 1 and alike != [channel.key]

    offered = (channel for channel in offered_sensors(recording, catalogue) if not is_copy(channel))
    return [c for c in offered if reference is None or not rests_on_reference(recording, reference, c)]


def evident_reference(recording: Recording) -> Track | None:
    """Return the likely reference, unless it is merely what a plugin found."""
    return likely_reference(recording, [track for track in recording.tracks if not track.untouched_result])


def sensor_track(
    recording: Recording, catalogue: Catalogue, sensor: Channel, sensors: Sequence[Channel], reference: Track | None
) -> Track | None:
    """Return what a detector found in the whole of one sensor: the track that was worked on last, or the newest."""
    own = {each.key for c in sensors if same_sensor(c, sensor) for each in recorded_channels(recording, c)}

    def suits(track: Track) -> bool:
        declared = catalogue.plugins.get(track.attributes.get(Attribute.PLUGIN, ""))
        if declared is None or declared.purpose is not Purpose.DETECT or track.role is not Role.BEATS:
            return False
        channel = linked_channel(recording, track)
        shared = reference and overlap_of_inputs(recording, reference, [track])
        return (
            channel is not None
            and channel.key == sensor.key
            and len(track.beats) > 0
            and track.id not in stale_results(recording)
            and not any(map(RANGE_NAME.fullmatch, inputs_of(track)))
            and own.issuperset(each.key for each in recorded_channels(recording, track))
            and not (shared and shared.kind == "reference")
        )

    suitable = reversed([track for track in recording.tracks if suits(track)])
    return max(suitable, key=lambda track: (not is_replaceable(track), choice_number(track)), default=None)


def own_detector(catalogue: Catalogue, sensor: Channel) -> Declaration | None:
    """Return the recommended detector for one sensor."""
    detectors = (d for d in catalogue.plugins.values() if d.purpose is Purpose.DETECT and d.name != DETECTOR)
    return next((d for d in detectors if d.recommended and d.inputs and sensor.kind in d.inputs[0].kinds), None)


def binding_among(recording: Recording, declared: Declaration, inputs: Sequence[Input]) -> Binding:
    """Give a plugin what suits it of these signals and tracks, or say what it lacks."""
    if any(slot.in_place for slot in declared.inputs):
        raise PluginError("It changes its input, and makes no track of its own.")
    allowed = set(map(_key, inputs))
    binding = bind(recording, declared, [], without=[e for e in all_inputs(recording) if _key(e) not in allowed])
    for slot in declared.inputs:
        given = len(binding[slot.name])
        if given < (slot.at_least if slot.many else 1) and (given or not slot.optional):
            raise PluginError(_lack(slot, given))
    return binding


def _lack(slot: InputSlot, given: int) -> str:
    label = Message(slot.label)
    if given:
        return Message("'{0}' needs at least {1} inputs, and these sensors give {2}.", label, slot.at_least, given)
    if slot.kinds:
        kinds = Message.joined((kind.caption for kind in slot.kinds), ", ")
        return Message("'{0}' needs beats in one of these sensors: {1}.", label, kinds)
    return Message("Nothing here suits its input '{0}'.", label)


def all_inputs(recording: Recording) -> list[Input]:
    return [*recording.channels, *(track for track in recording.tracks if track.role.holds_points)]


def _key(source: Input) -> object:
    return source.key if isinstance(source, Channel) else source.id
