"""Spans of possible atrial fibrillation or flutter."""

from typing import Annotated

import numpy as np

from beatmark.plugin import IRREGULAR_RHYTHM, Beats, Input, Message, Spans, plugin, report_note, report_progress
from beatmark.plugin.dsp import classify_beats
from beatmark_plugins.labelling.inputs import MARGIN_S, Leads, check_human, fast_enough

_COMMENT = Message("possible atrial fibrillation or flutter, no diagnosis")


@plugin(
    "irregular-rhythm",
    title="Irregular rhythm",
    summary="Proposes spans of possible atrial fibrillation or flutter, from the intervals and the P waves. "
    "It is no diagnosis.",
    margin_s=MARGIN_S,
    method="It proposes spans of possible atrial fibrillation or flutter with a neural network, which is no diagnosis.",
)
def irregular_rhythm(beats: Annotated[Beats, Input("Beats")], leads: Leads) -> Spans:
    """Find where the intervals follow no pattern and no P wave recurs; see `classify_beats`. Labels are not read."""
    check_human(beats)
    found = classify_beats(fast_enough(leads), beats.times_s, on_progress=report_progress)
    starts_s, ends_s = found.irregular.starts_s, found.irregular.ends_s
    if len(starts_s):
        report_note("The spans show possible atrial fibrillation or flutter. This is no diagnosis.")
    else:
        report_note("No irregular rhythm was found. This is no diagnosis: short or regular episodes can be missed.")
    if unjudged := int(np.count_nonzero(~found.judged)):
        text = "No ECG lead shows {0:,} of the beats. There only the intervals were judged, which is less sure."
        report_note(text, unjudged)
    kinds, comments = [IRREGULAR_RHYTHM] * len(starts_s), [_COMMENT] * len(starts_s)
    return Spans(starts_s, ends_s, kinds, comments, name=f"{beats.name or 'beats'}_irregular", artefacts=False)
