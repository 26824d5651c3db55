"""Activity level and posture."""

import numpy as np

from beatmark.plugin import Context, Floats, Ints, Series, Spans, plugin
from beatmark_plugins.common.labels import spans_of_labels
from beatmark_plugins.motion.acceleration import (
    ACTIVE_G2,
    GRAVITY_G,
    WINDOW_S,
    ActiveAbove,
    Axes,
    Directions,
    DownReadings,
    UpReadings,
    UprightAt,
    accelerometer,
    activity_g2,
)

# The first six follow the axis that points up: +x, +y, +z, -x, -y, -z.
STATES = ("upright", "lying on the right", "supine", "unknown", "lying on the left", "prone", "active")
UNKNOWN, ACTIVE = STATES.index("unknown"), STATES.index("active")


@plugin(
    "activity",
    title="Activity and posture",
    summary="Measures how much the subject moves, and tells the posture at rest, from a sensor on the chest.",
    margin_s=WINDOW_S,
    method="It takes the level of activity and the posture from three axes of acceleration, after Volmer (2010).",
)
def activity(
    acceleration: Axes,
    *,
    active_above_g2: ActiveAbove = ACTIVE_G2,
    axes: Directions = "x y z",
    upright_at_s: UprightAt = None,
    up_readings: UpReadings = "",
    down_readings: DownReadings = "",
    context: Context | None = None,
) -> list[Series | Spans]:
    """Return the activity of windows of 2.56 s that overlap by half, and spans of postures and activity.

    After Volmer (2010), who gives no limits for postures: here the largest component of gravity decides.
    Marked artefacts are not left out, since the motion that caused them is what is being measured.
    """
    sensor = accelerometer(acceleration, axes, upright_at_s, up_readings, down_readings, context)
    starts_s = sensor.starts_s
    levels_g2, states = np.empty(len(starts_s)), np.empty(len(starts_s), dtype=np.int64)
    for numbers, windows in sensor.windows():
        levels_g2[numbers], states[numbers] = activity_g2(windows), states_of(windows, active_above_g2)
    return [
        Series(starts_s + WINDOW_S / 2, {"activity": levels_g2}, unit="g²", name=f"{sensor.name}_activity"),
        spans_of_labels(states, STATES, sensor.edges_s, name=f"{sensor.name}_posture"),
    ]


def states_of(windows: Floats, active_above_g2: float) -> Ints:
    """Return each window's index into `STATES`, or -1 where it holds a gap."""
    levels_g2, gravity = activity_g2(windows), windows.mean(axis=2)
    lengths_g = np.linalg.norm(gravity, axis=1)
    return np.select(
        [np.isnan(levels_g2), levels_g2 > active_above_g2, (lengths_g < GRAVITY_G[0]) | (lengths_g > GRAVITY_G[1])],
        [-1, ACTIVE, UNKNOWN],
        np.hstack([gravity, -gravity]).argmax(axis=1),
    )
