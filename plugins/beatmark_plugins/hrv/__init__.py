"""Heart rate variability of a beat track."""

from typing import Annotated

import numpy as np

from beatmark.plugin import (
    Beats,
    Context,
    Input,
    Parameter,
    PluginError,
    Series,
    Spans,
    Table,
    plugin,
    progress_between,
    report_lost_to_artefacts,
    report_note,
)
from beatmark_plugins.common.batches import batches
from beatmark_plugins.common.scopes import EventMarkers, Phases, ScopeChoice, ScopeWindow, chosen_scope, segments_of
from beatmark_plugins.hrv.cleaning import Method, clean
from beatmark_plugins.hrv.fibrillation import irregular_spans_of
from beatmark_plugins.hrv.measuring import SegmentAnalysis
from beatmark_plugins.hrv.report import HrvReport, trends
from beatmark_plugins.hrv.rhythm import irregular_table, repeats_table

# An ECG times beats best.
_NOT_FROM_ANOTHER_SENSOR = r"^(?!.*(ppg|pleth|pulse|b[ck]g|p[ck]g|radar|(?<![a-z])[ck]e[ck]g))"
_CLEANING = Parameter(
    "Cleaning",
    help="How sudden changes are found: by the jump from the interval before, by Vollmer's filter of relative "
    "intervals, or not at all. Artefact marks, gaps, labels and the range always apply.",
)
_REMOVED = Parameter(
    "Most removed",
    unit="%",
    minimum=0,
    maximum=100,
    help="A stretch that loses more of its intervals to cleaning is left undefined.",
)
_EXTENSION = Parameter(
    "Repeat short series", help="Repeats up to 300 s of intervals end to end for the spectrum, as published."
)


@plugin(
    "hrv",
    title="Heart rate variability",
    summary="Cleans the beat intervals and measures their variability in time, in frequency and by wavelet packets.",
    recommended=True,
    method="It leaves out intervals that are shorter than {shortest_ms:g} ms or longer than {longest_ms:g} ms, that "
    "touch a marked artefact, a gap or a beat that is not normal, or that the cleaning rule '{cleaning}' "
    "rejects. Its measures follow Reichensperger (2014), and rrHRV follows Vollmer (2015). Spectra are "
    "Welch's, of the intervals resampled at 4 Hz, with LF from 0.04 to 0.15 Hz and HF from there to 0.4 Hz. "
    "Unlike the standard (Task Force 1996), SDANN and the SDNN index use blocks of 1 minute.",
)
def hrv(
    beats: Annotated[Beats, Input("Beats", named=_NOT_FROM_ANOTHER_SENSOR)],
    phases: Phases = None,
    events: EventMarkers = None,
    *,
    scope: ScopeChoice = None,
    window_s: ScopeWindow = None,
    step_s: Annotated[float, Parameter("Step between windows", unit="s", minimum=1, maximum=86400)] = 30.0,
    cleaning: Annotated[Method, _CLEANING] = "jumps",
    max_jump_percent: Annotated[float, Parameter("Largest jump", unit="%", minimum=5, maximum=80)] = 20.0,
    shortest_ms: Annotated[float, Parameter("Shortest interval", unit="ms", minimum=50, maximum=2000)] = 300.0,
    longest_ms: Annotated[float, Parameter("Longest interval", unit="ms", minimum=100, maximum=4000)] = 2000.0,
    max_removed_percent: Annotated[float, _REMOVED] = 20.0,
    periodic_extension: Annotated[bool, _EXTENSION] = True,
    context: Context | None = None,
) -> list[Table | Series]:
    """Measure the 27 standard and 201 wavelet packet features of Reichensperger (2014), and rrHRV of Vollmer (2015).

    Departures from Reichensperger, who replaces each removed interval by interpolation:

    - Time-domain measures, the histogram and the entropies use measured intervals only, and no difference or pattern
      reaches across a removed one. Interpolated values would lower RMSSD.
    - Spectrum, wavelet packets and DFA need an unbroken series. For them, holes of up to 5 s are interpolated; at
      longer ones the series is cut, and the runs are pooled.
    - Wavelet energies are divided by the number of samples, so that they do not grow with the duration.
    """
    if shortest_ms >= longest_ms:
        text = "The shortest interval ({0:g} ms) must be below the longest ({1:g} ms)."
        raise PluginError(text, shortest_ms, longest_ms)
    context = context or Context()
    scope, spans = chosen_scope(scope, phases, events)
    duration_s = float(beats.times_s.max(initial=0.0 if beats.channel is None else beats.channel.duration_s))
    segments = segments_of(scope, duration_s, spans, window_s=window_s, step_s=step_s)
    intervals = clean(
        beats,
        context.artefacts_on(beats),
        method=cleaning,
        max_jump_percent=max_jump_percent,
        shortest_ms=shortest_ms,
        longest_ms=longest_ms,
    )
    with progress_between(0.0, 0.1):
        irregular = irregular_spans_of(beats, context.irregular)
    report = HrvReport(intervals, origin_s=context.origin_s, irregular=irregular)
    lead = "" if beats.channel is None else beats.channel.name
    for number, _ in batches(len(segments), 1, (0.1, 0.9)):
        report.add(SegmentAnalysis(intervals, segments[number], max_removed_percent, periodic_extension, lead))
    if report.rejections and len(segments) == 1:
        report_note("The measures are undefined: {0}.", report.rejections[0])
    elif report.rejections:
        text = "{0} of {1} stretches are undefined. The table's notes say why."
        report_note(text, len(report.rejections), len(segments))
    if lost := report.lost_to_artefacts:
        if lead and len(segments) > 1:
            report_note("Artefact marks on {0} are the cause in {1} of them.", lead, len(lost))
        edges_s = context.origin_s + np.array([(segment.start_s, segment.end_s) for segment in lost])
        report_lost_to_artefacts(Spans(edges_s[:, 0], edges_s[:, 1]))
    if report.irregular:
        text = "Stretches with irregular rhythm, which may be atrial fibrillation: {0} of {1}. See the table's notes."
        report_note(text, report.irregular, len(segments))
    name = f"{beats.name or 'beats'}_hrv"
    tables = report.tables(name, top_ms=1.25 * longest_ms)
    return [
        *tables,
        repeats_table(intervals, name=f"{name}_repeats"),
        irregular_table(intervals, duration_s=duration_s, origin_s=context.origin_s, name=f"{name}_irregular"),
        *(trends(tables[0], segments) if scope == "windows" else []),
    ]
