"""What the network for labels can be given: a human heart, and leads that are fast enough."""

from typing import Annotated

import numpy as np

from beatmark.plugin import ECG_KINDS, Beats, Channel, Input, PluginError, report_note
from beatmark.plugin.dsp import slowdown_for

MARGIN_S = 120.0  # beats around a selected range, which show the patient's usual shape and rhythm
LOWEST_RATE_HZ = 50.0  # below it, every QRS complex looks wide
_FEWEST_BEATS = 5

Leads = Annotated[list[Channel], Input("ECG leads", kinds=ECG_KINDS, at_least=0)]


def check_human(beats: Beats) -> None:
    if beats.holds != "beats":
        raise PluginError("{0} holds no heartbeats.", beats.name)
    intervals_s = np.diff(np.unique(beats.times_s))
    if len(intervals_s) + 1 < _FEWEST_BEATS:
        raise PluginError("Judging a rhythm takes at least {0} beats, and there are {1}.", _FEWEST_BEATS, len(beats))
    if slowdown_for(usual_bpm := 60 / float(np.median(intervals_s))) > 1:
        raise PluginError("At about {0:.0f} bpm this is no human heart, and only those can be judged.", usual_bpm)


def fast_enough(leads: list[Channel]) -> list[Channel]:
    for lead in leads:
        if lead.rate_hz < LOWEST_RATE_HZ:
            report_note("{0} was left out: {1:g} Hz is too slow to show a beat's shape.", lead.name, lead.rate_hz)
    return [lead for lead in leads if lead.rate_hz >= LOWEST_RATE_HZ]
