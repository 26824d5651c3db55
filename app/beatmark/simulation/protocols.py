"""What the subject is asked to do, and when. The mat's protocols are those of Hetzel 2013."""

from typing import Literal, NamedTuple

from beatmark.model.protocol import FREE_BREATHING, MANOEUVRES

Protocol = Literal["rest", "manoeuvres", "finger"]

ABDOMINAL, HELD_IN, HELD_OUT, BOTH_ARMS, LEFT_ARM, RIGHT_ARM = (
    name for name, _ in MANOEUVRES if name != FREE_BREATHING
)
ARM_PHASES = (BOTH_ARMS, LEFT_ARM, RIGHT_ARM)
SWINGING = "hand swinging"
IRREGULAR = "hand moving irregularly"
TAPPING = "hand tapping"

SCHEDULES_S: dict[str, list[tuple[str, float]]] = {
    "rest": [(FREE_BREATHING, 600)],
    "manoeuvres": list(MANOEUVRES),
    "finger": [
        (FREE_BREATHING, 40),
        (SWINGING, 50),
        (FREE_BREATHING, 30),
        (IRREGULAR, 50),
        (FREE_BREATHING, 30),
        (TAPPING, 50),
        (FREE_BREATHING, 50),
    ],
}


class Phase(NamedTuple):
    name: str
    start_s: float
    end_s: float


def full_duration_s(protocol: Protocol) -> float:
    return sum(length_s for _, length_s in SCHEDULES_S[protocol])


def phases_of(protocol: Protocol, duration_s: float) -> list[Phase]:
    """Cut the protocol off at `duration_s`, or go on with free breathing until then."""
    phases: list[Phase] = []
    start_s = 0.0
    for name, length_s in [*SCHEDULES_S[protocol], (FREE_BREATHING, duration_s)]:
        if start_s >= duration_s:
            break
        end_s = min(start_s + length_s, duration_s)
        continues = phases and phases[-1].name == name
        phases.append(Phase(name, phases.pop().start_s if continues else start_s, end_s))
        start_s = end_s
    return phases
