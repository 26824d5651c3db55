"""The shapes of the QRS complex, ST segment, T wave and P wave, phase by phase."""

from typing import Annotated

import numpy as np

from beatmark.plugin import (
    ECG_KINDS,
    Channel,
    Context,
    Floats,
    Input,
    Ints,
    Message,
    Parameter,
    PluginError,
    Table,
    plugin,
    progress_between,
    report_note,
    report_progress,
)
from beatmark_plugins.common import scopes
from beatmark_plugins.common.scopes import EventMarkers, Phases, ScopeChoice, ScopeWindow, Segment
from beatmark_plugins.morphology.beats import CorrectedBeats, TReach, given_or_found
from beatmark_plugins.morphology.delineation import T_REACH, delineate
from beatmark_plugins.morphology.measuring import FeatureExtractor, RhythmLimits, RunningStats, beats_in, template_beats
from beatmark_plugins.morphology.report import Cell, feature_cells, overlays, segment_cells, template_cells
from beatmark_plugins.morphology.windows import MILLIVOLTS, EcgWave, WindowCutter

_MOST_SINGLE_BEATS = 10_000
_MOST_OVERLAYS = 12
_CAPTION = "The mean shape of each wave, raw and as z, the distance from the reference in its standard deviations."
_EACH_BEAT_CAPTION = "The shape of each single beat's waves."
_LIMITS = RhythmLimits()
_REFERENCE = Parameter("Reference phase", help="The kind of phase that gives the templates. Empty takes the first.")
_ACROSS = Parameter(
    "Template: RR change",
    minimum=0.1,
    maximum=100,
    help="How much a template beat's two intervals may differ, in multiples of the mean difference.",
)
_ALONG = Parameter(
    "Template: RR length",
    minimum=0.1,
    maximum=100,
    help="How far a template beat's intervals may lie from the mean, in multiples of the mean distance.",
)
_EACH_BEAT = Parameter("List each beat", help="Adds a table with every feature of up to 10,000 single beats.")


@plugin(
    "morphology",
    title="Wave shapes",
    summary="Measures the QRS, ST, T and P shapes in each phase, raw and relative to a reference phase.",
    method="It measures the filtered QRS complex, ST segment, T wave and P wave of each usable beat, after "
    "Reichensperger (2014), and averages over the beats. RT and PR run from peak to peak, and are not the "
    "clinical QT and PQ.",
)
def morphology(
    lead: Annotated[Channel, Input("Lead", kinds=ECG_KINDS)],
    beats: CorrectedBeats = None,
    phases: Phases = None,
    events: EventMarkers = None,
    *,
    scope: ScopeChoice = None,
    window_s: ScopeWindow = None,
    reference_phase: Annotated[str, _REFERENCE] = "",
    t_reach: TReach = T_REACH,
    rhythm_across: Annotated[float, _ACROSS] = _LIMITS.across,
    rhythm_along: Annotated[float, _ALONG] = _LIMITS.along,
    each_beat: Annotated[bool, _EACH_BEAT] = False,
    context: Context | None = None,
) -> list[Table]:
    """Measure wave shapes after Reichensperger (2014): a row for each segment, and last the reference template.

    A cell is the mean over the segment's usable beats, without its first and last. A `_z` column is that mean's
    distance from the mean of the template's beats, in their standard deviations.

    Departures: the signal is filtered before it is cut; waves in artefacts or gaps, or with an implausible PR or RT,
    are left out; and a template is built from at most 3,000 beats, evenly spread.
    """
    context, limits = context or Context(), RhythmLimits(rhythm_across, rhythm_along)
    scope, spans = scopes.chosen_scope(scope, phases, events)
    segments, reference = scopes.segments_and_reference(
        scope, lead.duration_s, spans, window_s, reference_phase.strip()
    )
    with progress_between(0, 0.2):
        beats = given_or_found(beats, [lead])
    ranges = [_inner_beats(beats.times_s, segment) for segment in segments]
    wanted = beats_in(ranges)
    if each_beat and len(wanted) > _MOST_SINGLE_BEATS:
        text = "{0} beats are too many to list. Select a range of up to {1}."
        raise PluginError(text, len(wanted), _MOST_SINGLE_BEATS)
    with progress_between(0.2, 0.5):
        found = delineate(lead, beats, t_reach=t_reach)
    cutter = WindowCutter(lead, beats, found, context.artefacts_on(lead, beats))
    cuts = cutter.gathered(template_beats([_inner_beats(beats.times_s, segment) for segment in reference]))
    extractors = {wave: FeatureExtractor(cutter, wave, cut, limits) for wave, cut in cuts.items()}
    if lacking := [wave.name for wave, extractor in extractors.items() if not extractor.template]:
        report_note("The reference has too few usable beats for a template of {0}.", ", ".join(lacking))
    if not (calibrated := lead.unit.casefold() in MILLIVOLTS):
        name = lead.name or Message("The lead")
        report_note("{0} is not in volts, so heights are in its own unit, written as au.", name)

    summaries, singles = _measure(cutter, extractors, ranges, wanted if each_beat else wanted[:0])
    rows: list[dict[str, Cell]] = []
    for (phase, start_s, end_s, rejection), summary in zip(segments, summaries, strict=True):
        cells = segment_cells(extractors, summary, rejection=rejection, calibrated=calibrated)
        rows.append({"phase": phase, "start_s": context.origin_s + start_s, "end_s": context.origin_s + end_s, **cells})
    rows.append(dict.fromkeys(rows[0]) | template_cells(extractors, calibrated=calibrated))
    if discarded := sum(bool(segment.exclusion) for segment in segments):
        report_note("{0} of {1} windows leave the recording or hold another event.", discarded, len(segments))
    by_phase: dict[str, list[range]] = {}
    for segment, numbers in zip(segments, ranges, strict=True):
        by_phase.setdefault(segment.phase, []).append(numbers)
    if len(by_phase) > _MOST_OVERLAYS:
        report_note("The plots show the first {0} of {1} phases.", _MOST_OVERLAYS, len(by_phase))
    plots = overlays(cutter, dict(list(by_phase.items())[:_MOST_OVERLAYS]), limits, unit="mV" if calibrated else "au")
    values = [list(row.values()) for row in rows]
    table = Table(list(rows[0]), values, name=f"{lead.name}_morphology", plots=plots, caption=_CAPTION)
    if not each_beat:
        return [table]
    columns = {"time_s": context.origin_s + beats.times_s[wanted]}
    for wave, extractor in extractors.items():
        columns |= feature_cells(extractor, singles[wave], calibrated=calibrated)
    report_note("A single beat's value is empty where its wave is unusable, or for a reason in the main table's notes.")
    values = np.column_stack(list(columns.values())).tolist()
    return [table, Table(list(columns), values, name=f"{lead.name}_each_beat", caption=_EACH_BEAT_CAPTION)]


def _inner_beats(beats_s: Floats, segment: Segment) -> range:
    first, stop = np.searchsorted(beats_s, [segment.start_s, segment.end_s]).tolist()
    return range(0) if segment.exclusion or stop - first < 3 else range(first + 1, stop - 1)


def _measure(
    cutter: WindowCutter, extractors: dict[EcgWave, FeatureExtractor], ranges: list[range], listed: Ints
) -> tuple[list[dict[EcgWave, RunningStats]], dict[EcgWave, Floats]]:
    """Measure each beat once. Return the summaries of each range, and the features of the beats that are `listed`."""
    widths = {wave: len(extractor.features) for wave, extractor in extractors.items()}
    summaries = [{wave: RunningStats(width) for wave, width in widths.items()} for _ in ranges]
    singles = {wave: np.full((len(listed), width), np.nan) for wave, width in widths.items()}
    bounds = np.array([(numbers.start, numbers.stop) for numbers in ranges])
    for chunk in cutter.chunks(beats_in(ranges)):
        for wave, cut in chunk.items():
            values, rows = extractors[wave].measure(cut), np.searchsorted(cut.beats, bounds)
            for index in np.flatnonzero(rows[:, 1] > rows[:, 0]):
                summaries[index][wave].add(values[slice(*rows[index])])
            if len(listed):
                singles[wave][np.searchsorted(listed, cut.beats)] = values
        if len(done := chunk[EcgWave.QRS].beats):
            report_progress(0.6 + 0.3 * float(done[-1]) / len(cutter.beats_s))
    return summaries, singles
