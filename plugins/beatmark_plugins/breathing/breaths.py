"""Breath triggers from any sensor."""

from typing import Annotated

from beatmark.plugin import (
    ECG_KINDS,
    Beats,
    Channel,
    Context,
    Input,
    Message,
    Parameter,
    Purpose,
    SensorKind,
    plugin,
    progress_between,
    report_note,
)
from beatmark_plugins.breathing.counting import breaths_in, inhaling_sign
from beatmark_plugins.breathing.heartbeats import BEATING_KINDS
from beatmark_plugins.breathing.modulations import modulations_of
from beatmark_plugins.breathing.tracking import TrackedBreathing, track_rate
from beatmark_plugins.breathing.windows import HighestRate, LowestRate, RateBand
from beatmark_plugins.common.usable import marked_on
from beatmark_plugins.detection.mechanical.fiducials import Polarity

BreathingSignal = Annotated[
    Channel,
    # Of a radar's channels, the phase shows breaths.
    Input("Signal", kinds=[SensorKind.RESPIRATION, *BEATING_KINDS, SensorKind.RADAR], named=r"^(?!radar_?[aiq]$)"),
]
OptionalBeats = Annotated[Beats | None, Input("Heartbeats", kinds=ECG_KINDS)]
_COARSEST_GRID_HZ = 100.0


@plugin(
    "breaths",
    title="Breaths",
    summary="Finds the end of each inhalation in a belt, radar phase, BCG, PPG, ECG or respiration curve.",
    purpose=Purpose.DETECT,
    margin_s=60,
    method="It marks the end of each inhalation.",
)
def breaths(
    signal: BreathingSignal,
    beats: OptionalBeats = None,
    *,
    polarity: Annotated[
        Polarity, Parameter("Polarity", help="Which way a belt, radar or curve moves on breathing in.")
    ] = "auto",
    lowest_per_min: LowestRate = 4.0,
    highest_per_min: HighestRate = 50.0,
    context: Context | None = None,
) -> Beats:
    """Mark the peaks of the breathing curve, outside marked artefacts.

    `auto` takes a belt or curve to rise on breathing in, and infers a radar's sign from its breaths' shape. In a sensor
    that shows heartbeats, inhalation is where they come faster; `down` then marks the opposite turn.
    """
    tracked = track_breathing(signal, beats, RateBand.checked(lowest_per_min, highest_per_min), context)
    sign = -1 if polarity == "down" else 1
    if polarity == "auto" and signal.kind in (SensorKind.RADAR, SensorKind.ACCELERATION):
        sign = inhaling_sign(tracked.curve)
    times_s = breaths_in(tracked, sign)
    times_s = times_s[~marked_on(context, signal).covers(times_s)]
    if not len(times_s):
        report_note("No breaths were found in {0}.", signal.name or Message("the signal"))
    name = "Radar" if signal.name == "RadarP" else signal.name
    rate_hz = max(signal.rate_hz, _COARSEST_GRID_HZ)
    return Beats(times_s, name=f"{name}_Resp_A", channel=signal, rate_hz=rate_hz, holds="breaths")


def track_breathing(signal: Channel, beats: Beats | None, band: RateBand, context: Context | None) -> TrackedBreathing:
    """Follow the breathing in a channel of any kind."""
    artefacts = marked_on(context, signal, beats if signal.kind in BEATING_KINDS else None)
    with progress_between(0.0, 0.8):
        modulations = modulations_of(signal, beats, artefacts)
    with progress_between(0.8, 1.0):
        return track_rate(modulations, signal.duration_s, band)
