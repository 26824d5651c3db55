"""Beatmark's own detector for Doppler radar."""

from typing import Annotated

from beatmark.plugin import Beats, Channel, Input, Parameter, Purpose, SensorKind, plugin
from beatmark_plugins.detection.joint import MARGIN_S
from beatmark_plugins.detection.mechanical.fiducials import Polarity
from beatmark_plugins.detection.mechanical.vibration import MainWave, detect_vibration

MAIN_WAVE = MainWave((1.0, 1.0, 0.0))


@plugin(
    "radar",
    title="Radar beats",
    summary="Finds the chest's largest movement in each beat of one radar channel.",
    purpose=Purpose.DETECT,
    recommended=True,
    margin_s=MARGIN_S,
    method="It finds the chest's movement in each beat with a U-Net (after Ronneberger et al. 2015), and chooses "
    "among the candidates by the rhythm.",
)
def radar(
    signal: Annotated[Channel, Input("Signal", kinds=[SensorKind.RADAR], named="(?i)radar[ _-]?a")],
    *,
    polarity: Annotated[Polarity, Parameter("Polarity", help="Which way a beat's largest wave points.")] = "auto",
) -> Beats:
    """Find the beats with the network and the recording's own template, and mark the template's largest wave.

    The wave's sign depends on the distance to the chest, so it is taken from the signal.
    """
    return detect_vibration([signal], "radar", MAIN_WAVE, polarity).together
