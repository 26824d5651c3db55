"""Beatmark's own detector for the ballistocardiogram."""

from typing import Annotated

from beatmark.plugin import Beats, Channel, Input, Parameter, Purpose, SensorKind, plugin
from beatmark_plugins.detection.joint import MARGIN_S
from beatmark_plugins.detection.mechanical.fiducials import Polarity
from beatmark_plugins.detection.mechanical.vibration import MainWave, detect_vibration

MAIN_WAVE = MainWave((1.0, 1.0, 1.0), upward_bias=1.15)  # by convention the J wave points up


@plugin(
    "bcg",
    title="BCG beats",
    summary="Finds the J wave of each beat in a ballistocardiogram.",
    purpose=Purpose.DETECT,
    recommended=True,
    margin_s=MARGIN_S,
    method="It finds J waves with a U-Net (after Ronneberger et al. 2015), and chooses among them by the rhythm.",
)
def bcg(
    signal: Annotated[Channel, Input("Signal", kinds=[SensorKind.BCG])],
    *,
    polarity: Annotated[Polarity, Parameter("Polarity", help="Which way the J wave points.")] = "auto",
) -> Beats:
    """Find the beats with the network and the recording's own template, and mark the template's highest wave, J."""
    return detect_vibration([signal], "bcg", MAIN_WAVE, polarity).together
