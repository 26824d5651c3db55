"""What the fusions share in giving their reasons."""

from collections.abc import Callable, Sequence
from typing import Annotated

import numpy as np

from beatmark.plugin import Beats, Channel, Ints, Message, Parameter

Explain = Annotated[
    bool, Parameter("Explain", help="Also save the reason for each beat, and each input's weight over time.")
]


def named_inputs(tracks: Sequence[Beats]) -> dict[str, Channel | None]:
    """Call each track by its signal, or where that does not tell it from the others, by its own name."""
    signals = [track.channel.name if track.channel is not None else "" for track in tracks]
    inputs: dict[str, Channel | None] = {}
    for number, (track, signal) in enumerate(zip(tracks, signals, strict=True), start=1):
        name = signal if signal and signals.count(signal) == 1 else track.name or f"track{number}"
        while name in inputs:
            name = f"{name}_{number}"
        inputs[name] = track.channel
    return inputs


def listed(names: Sequence[str]) -> str:
    return names[0] if len(names) == 1 else Message("{0} and {1}", Message.joined(names[:-1], ", "), names[-1])


def without_trigger(names: Sequence[str]) -> str:
    text = "{0} had no trigger" if len(names) == 1 else "{0} had no triggers"
    return Message(text, listed(names)) if names else ""


def sentence(*clauses: str) -> str:
    return Message("{0}.", Message.joined(clauses, "; "))


def reasons_by_case(cases: Ints, reason_for: Callable[[list[int]], str]) -> list[str]:
    """Return a reason for each row of small numbers, wording each distinct row only once."""
    if not len(cases):
        return []
    rows = np.ascontiguousarray(cases, dtype=np.uint8)
    _, firsts, case_of = np.unique(rows.view(f"V{rows.shape[1]}").ravel(), return_index=True, return_inverse=True)
    reasons = [reason_for(row) for row in rows[firsts].tolist()]
    return [reasons[case] for case in case_of.tolist()]
