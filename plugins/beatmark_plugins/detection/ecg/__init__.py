"""Beatmark's own detector for contact and capacitive ECG."""

from typing import Annotated

from beatmark.plugin import (
    ECG_KINDS,
    Beats,
    Channel,
    Input,
    Message,
    Parameter,
    PluginError,
    Purpose,
    plugin,
    report_note,
)
from beatmark.plugin.dsp import slowdown_for, small_heart_bpm
from beatmark_plugins.detection.ecg.placing import QrsPlacer
from beatmark_plugins.detection.joint import MARGIN_S, JointTracks, Method, detect_jointly

LOWEST_RATE_HZ = 40.0


@plugin(
    "ecg",
    title="ECG beats",
    summary="Finds the beats in one or several ECG leads by their own shapes, the local noise and the rhythm.",
    purpose=Purpose.DETECT,
    recommended=True,
    margin_s=MARGIN_S,
    method="It finds QRS complexes with a U-Net (after Ronneberger et al. 2015), and chooses among them by the rhythm.",
)
def ecg(
    leads: Annotated[list[Channel], Input("Leads", kinds=ECG_KINDS, one_entry=True)],
    *,
    usual_bpm: Annotated[
        float | None,
        Parameter(
            "Usual heart rate",
            unit="/min",
            minimum=25,
            maximum=700,
            help="A rough value will do. It only tells a small animal's heart from a human one.",
        ),
    ] = None,
) -> Beats:
    """Detect the QRS complexes of simultaneous leads, which may differ in rate and length.

    A small network gives each lead's odds of a beat, helped by the lead's own mean beat; see `BeatEvidence`. The leads'
    odds are pooled, and the best path through them is taken by rhythm.

    The triggers sit on the first lead, unless another is far cleaner: on the first large deflection of each beat shape,
    whichever its sign. Where that lead cannot be read, they sit on the best of the others.
    """
    return detect_in_leads(leads, usual_bpm=usual_bpm).together


def detect_in_leads(leads: list[Channel], *, usual_bpm: float | None = None, each: bool = False) -> JointTracks:
    leads = _fast_enough(leads)
    if usual_bpm is None and (usual_bpm := small_heart_bpm(leads)):
        text = "The heart seems to beat at about {0:.0f} bpm. If not, run ecg and set the usual heart rate."
        report_note(text, usual_bpm)
    slowdown = slowdown_for(usual_bpm or 0.0)
    return detect_jointly(leads, Method("ecg", "ecg", QrsPlacer, slowdown), each=each)


def _fast_enough(leads: list[Channel]) -> list[Channel]:
    usable = [lead for lead in leads if lead.rate_hz >= LOWEST_RATE_HZ]
    if not usable:
        given = Message.joined((Message("{0} has {1:g} Hz", lead.name, lead.rate_hz) for lead in leads), ", ")
        text = "Finding beats needs an ECG lead sampled at {0:g} Hz or more, but {1}."
        raise PluginError(text, LOWEST_RATE_HZ, given or Message("none was given"))
    for lead in leads:
        if lead not in usable:
            report_note("{0} was left out: {1:g} Hz is too slow to show a QRS complex.", lead.name, lead.rate_hz)
    return usable
