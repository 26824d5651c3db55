"""Beatmark's own detector for the chest's acceleration and rotation: seismo- and gyrocardiograms."""

from typing import Annotated

from beatmark.plugin import Beats, Channel, Input, Purpose, SensorKind, plugin
from beatmark_plugins.detection.joint import MARGIN_S
from beatmark_plugins.detection.mechanical.vibration import MainWave, detect_vibration

MAIN_WAVE = MainWave((0.0, 1.0, 1.0))


@plugin(
    "scg",
    title="SCG beats",
    summary="Finds the beats in one or several axes of the chest's acceleration or rotation.",
    purpose=Purpose.DETECT,
    recommended=True,
    margin_s=MARGIN_S,
    method="It finds the largest systolic wave with a U-Net (after Ronneberger et al. 2015), and chooses among the "
    "candidates by the rhythm.",
)
def scg(axes: Annotated[list[Channel], Input("Axes", kinds=[SensorKind.SCG])]) -> Beats:
    """Find the beats by the pooled evidence of all axes, and mark the largest wave of the systolic complex.

    The triggers sit on the first axis, unless another is far cleaner.
    """
    return detect_vibration(axes, "scg", MAIN_WAVE).together
