"""The cycles of expectation fusion as an explanation."""

from enum import IntEnum
from functools import partial
from typing import NamedTuple

import numpy as np

from beatmark.plugin import Beats, Explanation, Floats, Ints, Message
from beatmark.plugin.dsp import nearest_indices
from beatmark_plugins.fusion.explaining import named_inputs, reasons_by_case, sentence

_PASSED_OVER_REACH_S = 0.2  # a little more than the output delay, so that the trigger's own time is reached


class EcgFinding(IntEnum):
    ACCEPTED = 0
    NONE = 1
    CROWDED = 2
    OUTSIDE = 3  # this and the next are said of a trigger that no cycle took
    FURTHER = 4


class PpgFinding(IntEnum):
    FOLLOWED = 0
    SET_TIME = 1
    STOOD_IN = 2
    NONE = 3
    FAILED = 4
    NOT_ASKED = 5


class Output(IntEnum):
    GIVEN = 0
    NONE = 1
    TOO_SOON = 2
    START_PHASE = 3


class Cycle(NamedTuple):
    """One expected beat. Windows are half-widths, and a trigger that was not found is NaN."""

    time_s: float  # of the output, or where an accepted ECG trigger would have put it
    output: Output
    ecg: EcgFinding
    ppg: PpgFinding
    ecg_s: float
    expected_ecg_s: float
    ecg_window_s: float
    ppg_s: float
    expected_ppg_s: float
    ppg_window_s: float
    mean_rr_s: float


def explanation_of(ecg: Beats, ppg: Beats, cycles: Floats, *, start_phase_s: float, delay_s: float) -> Explanation:
    """`cycles` has a row for each `Cycle`. `start_phase_s` is when that phase ends."""
    start = Cycle(start_phase_s / 2, Output.START_PHASE, EcgFinding.NONE, PpgFinding.NOT_ASKED, *[np.nan] * 7)
    passed = _passed_over(np.unique(ecg.times_s[ecg.times_s >= start_phase_s]), cycles, delay_s)
    rows = dict(zip(Cycle._fields, np.vstack([start, passed, cycles]).T, strict=True))
    inputs, times_s, is_beat = named_inputs([ecg, ppg]), rows["time_s"], rows["output"] == Output.GIVEN
    used = [rows["ecg"] == EcgFinding.ACCEPTED, np.isin(rows["ppg"], [PpgFinding.SET_TIME, PpgFinding.STOOD_IN])]
    reaches_s = [start_phase_s / 2], np.full(len(passed), _PASSED_OVER_REACH_S), cycles[:, -1]
    cases = np.column_stack([rows["output"], rows["ecg"], rows["ppg"]])
    return Explanation(
        inputs,
        times_s,
        is_beat,
        reasons_by_case(cases, partial(_reason, list(inputs))),
        delays_s=np.transpose([rows["ecg_s"] - times_s, rows["ppg_s"] - times_s]),
        expected_s=np.transpose([rows["expected_ecg_s"] - times_s, rows["expected_ppg_s"] - times_s]),
        weights=np.transpose(used & is_beat),
        figures={
            "off_ms": np.rint(1000 * (rows["ecg_s"] - rows["expected_ecg_s"])),
            "ecg_window_ms": np.rint(1000 * rows["ecg_window_s"]),
            "ppg_window_ms": np.rint(1000 * rows["ppg_window_s"]),
        },
        reach_s=np.concatenate(reaches_s),
        weight_meaning=Message("1 where the trigger gave the beat or its time."),
        otherwise=Message("The fusion expected no beat here."),
    )


def _passed_over(triggers_s: Floats, cycles: Floats, delay_s: float) -> Floats:
    """Return a row for each ECG trigger that no cycle took or found crowded, beside the nearest cycle's window."""
    if not len(cycles):
        return cycles
    column = Cycle._fields.index
    triggers_s = triggers_s[~np.isin(triggers_s, cycles[:, column("ecg_s")])]
    expected_s = cycles[:, column("expected_ecg_s")]
    rows = cycles[nearest_indices(expected_s, triggers_s)]
    inside = np.abs(triggers_s - rows[:, column("expected_ecg_s")]) <= rows[:, column("ecg_window_s")]
    crowded = inside & (rows[:, column("ecg")] == EcgFinding.CROWDED)
    changes: dict[str, Floats | Ints | float] = {
        "time_s": triggers_s + delay_s,
        "output": Output.NONE,
        "ecg": np.where(inside, EcgFinding.FURTHER, EcgFinding.OUTSIDE),
        "ppg": PpgFinding.NOT_ASKED,
        "ecg_s": triggers_s,
    }
    for name, values in (changes | dict.fromkeys(["ppg_s", "expected_ppg_s"], np.nan)).items():
        rows[:, column(name)] = values
    kept: Floats = rows[~crowded]
    return kept


def _reason(names: list[str], case: list[int]) -> str:
    (ecg, ppg), (output, of_ecg, of_ppg) = names, case
    if output == Output.START_PHASE:
        return Message("The start phase only learns the rhythm, and gives no beats.")
    off, window = "{off_ms:+.0f}", "{ecg_window_ms:.0f}"
    ecg_clauses: dict[int, str] = {
        EcgFinding.ACCEPTED: Message("{0} lay at {1} ms in its window of expectation (±{2} ms)", ecg, off, window),
        EcgFinding.NONE: Message("{0} had no trigger in its window of expectation (±{1} ms)", ecg, window),
        EcgFinding.CROWDED: Message(
            "{0} had triggers too close together in its window of expectation (±{1} ms)", ecg, window
        ),
        EcgFinding.OUTSIDE: Message("{0} lay at {1} ms, outside its window of expectation (±{2} ms)", ecg, off, window),
        EcgFinding.FURTHER: Message("{0} had another trigger nearer the middle of its window of expectation", ecg),
    }
    window = "{ppg_window_ms:.0f}"
    ppg_clauses: dict[int, str] = {
        PpgFinding.FOLLOWED: Message("{0} followed within the output delay", ppg),
        PpgFinding.SET_TIME: Message("{0} came after the output delay, and so gave the time", ppg),
        PpgFinding.STOOD_IN: Message("{0} stood in with a trigger in its window (±{1} ms)", ppg, window),
        PpgFinding.NONE: Message("{0} had no trigger in its window (±{1} ms)", ppg, window),
        PpgFinding.FAILED: Message("{0} has counted as failed since the start phase", ppg),
    }
    dropped = Message("the beat was dropped, as it came too soon after the last") if output == Output.TOO_SOON else ""
    return sentence(ecg_clauses[of_ecg], ppg_clauses.get(of_ppg, ""), dropped)
