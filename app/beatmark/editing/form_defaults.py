"""Which inputs a plugin's form starts with."""

from collections.abc import Sequence

from beatmark.editing.fusion_inputs import Input, all_inputs, evident_reference, fused_role
from beatmark.model.overlap import overlap_of_inputs
from beatmark.model.recording import Recording
from beatmark.model.signals import Channel, belong_together
from beatmark.model.tracks import Role, Track
from beatmark.plugin.binding import Binding, bind
from beatmark.plugin.declaration import Declaration


def withheld_inputs(recording: Recording, declared: Declaration, reference_id: str) -> list[Input]:
    """Return what a fusion is not given by default, as it would then be scored against its own input."""
    role, reference = fused_role(declared), recording.entries.get(reference_id)
    if not isinstance(reference, Track) or reference.role is not role:
        reference = evident_reference(recording) if role is Role.BEATS else None
    if reference is None:
        return []
    shared = {each: overlap_of_inputs(recording, reference, [each]) for each in all_inputs(recording)}
    withheld = [each for each, found in shared.items() if found is not None]
    if any(bind(recording, declared, [], without=withheld).values()):
        return withheld
    # With no other sensor, as for several detectors on one ECG, the signal is all that there is.
    return [each for each, found in shared.items() if found is not None and found.kind == "reference"]


def usual_binding(
    recording: Recording, declared: Declaration, withheld: Sequence[Input], current: Channel | None
) -> Binding:
    """Return a form's defaults. One for a single sensor starts from the current channel, if that suits it."""
    usual = bind(recording, declared, [], without=withheld)
    if current is None or len(declared.inputs) != 1:
        return usual
    slot, keys = declared.inputs[0], [c.key for each in usual.values() for c in each if isinstance(c, Channel)]
    if slot.takes != "channel" or (slot.many and not slot.one_entry) or current.key in keys:
        return usual
    others = [c for c in recording.channels if not (belong_together(c, current) if slot.many else c.key == current.key)]
    own = bind(recording, declared, [], without=[*withheld, *others])
    return own if own[slot.name] else usual
