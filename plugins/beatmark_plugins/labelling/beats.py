"""Suggested labels for a track of heartbeats."""

from dataclasses import replace
from typing import Annotated

import numpy as np

from beatmark.plugin import Beats, Context, Input, Parameter, PluginError, plugin, report_note, report_progress
from beatmark.plugin.dsp import classify_beats
from beatmark_plugins.labelling.inputs import MARGIN_S, Leads, check_human, fast_enough

_OVERWRITE = Parameter(
    "Replace given labels", help="Also changes the labels that a person or another program gave. Undo takes it back."
)


@plugin(
    "label-beats",
    title="Label beats",
    summary="Suggests a label for each beat of a track, from the ECG and the rhythm: N, S, V, F, Q, or / for paced.",
    recommended=True,
    margin_s=MARGIN_S,
    method="It suggests the beat classes of ANSI/AAMI EC57 with a neural network, from the beats' shapes and the "
    "rhythm.",
)
def label_beats(
    beats: Annotated[Beats, Input("Beats", in_place=True)],
    leads: Leads,
    *,
    overwrite: Annotated[bool, _OVERWRITE] = False,  # Beatmark heeds it when it enters the labels
    context: Context | None = None,
) -> Beats:
    """Judge each beat against the patient's own usual beats, in the classes of AAMI EC57; see `classify_beats`.

    A beat that no lead shows keeps its label. Q is a trigger that may be no beat at all.
    """
    check_human(beats)
    if not (leads := fast_enough(leads)):
        raise PluginError("Telling beats apart takes an ECG, and there is none.")
    marked = (context or Context()).irregular
    found = classify_beats(leads, beats.times_s, irregular=marked, on_progress=report_progress)
    if not found.judged.any():
        raise PluginError("No ECG lead shows these beats, so they cannot be told apart.")
    labels = np.where(found.judged, found.labels, beats.labels).tolist()
    if unjudged := int(np.count_nonzero(~found.judged)):
        report_note("No ECG lead shows {0:,} of the beats, so their labels were not judged.", unjudged)
    if (found.irregular.covers(beats.times_s) & ~marked.covers(beats.times_s)).any():
        text = (
            "The rhythm is irregular for {0:,.0f} s, as in atrial fibrillation or flutter, so no beat there is "
            "called S. This is no diagnosis. Run irregular-rhythm to mark those spans."
        )
        report_note(text, float(np.sum(found.irregular.ends_s - found.irregular.starts_s)))
    return replace(beats, labels=labels, suggested=found.judged.tolist())
