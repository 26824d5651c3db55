"""What the fusions share in giving their reasons."""

from collections.abc import Callable, Sequence
from typing import Annotated

import numpy as np

from beatmark.plugin import Beats, Channel, Floats, Ints, Message, Parameter
from beatmark.plugin.dsp import running_median

REACH_S = 0.15  # of a decision: the window of ANSI/AAMI EC57
GAP_REACH_S = 2 * REACH_S  # of a place in a gap, which so gives way to any decision that reaches the same time
_GAP = 1.4  # median RR intervals, beyond which a beat may be missing
_LONGEST_RR_S = 1.5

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


def places_in_gaps_s(beats_s: Floats, end_s: float) -> Floats:
    """Return places that cover each gap between the beats, and the time before the first and after the last."""
    edges_s = np.sort(np.concatenate([[-REACH_S, end_s + REACH_S], beats_s]))
    lengths_s = np.diff(edges_s)
    gaps = np.flatnonzero(lengths_s > _GAP * np.minimum(running_median(lengths_s, width=11), _LONGEST_RR_S))
    starts_s, lengths_s = edges_s[gaps] + REACH_S, np.maximum(lengths_s[gaps] - 2 * REACH_S, 0)
    counts = np.ceil(lengths_s / (2 * GAP_REACH_S)).astype(np.int64)
    gap_of = np.repeat(np.arange(len(gaps)), counts)
    steps = np.arange(len(gap_of)) - (np.cumsum(counts) - counts)[gap_of] + 0.5
    places_s: Floats = starts_s[gap_of] + steps * lengths_s[gap_of] / counts[gap_of]
    return places_s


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
