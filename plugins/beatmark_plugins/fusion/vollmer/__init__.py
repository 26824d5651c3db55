"""Vollmer's (2014, 2016) fusion of the beats of several channels, or of several detectors on one channel."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Annotated, Literal

import numpy as np

from beatmark.plugin import (
    ECG_KINDS,
    Beats,
    Floats,
    Input,
    Ints,
    Message,
    Parameter,
    PluginError,
    Purpose,
    SensorKind,
    Series,
    Spans,
    plugin,
    report_note,
)
from beatmark_plugins.detection.published.vollmer import detect, is_last_of_its_beat
from beatmark_plugins.fusion.explaining import Explain, named_inputs
from beatmark_plugins.fusion.vollmer.merging import MergedRun, Section, VollmerSource, merge, select, supporters
from beatmark_plugins.fusion.vollmer.reasons import explanation_of
from beatmark_plugins.fusion.vollmer.rhythm import delays_after, detector_lags_s, is_paced, local_delays_s, regularity

_NAME = "Fusion_vollmer"
_UNDELAYED_KINDS = (*ECG_KINDS, SensorKind.OTHER)
_LEAST_REFERENCE_RATE = 0.8
_SPIKE_TO_QRS_S, _LONGEST_PACED_DELAY_S = 0.15, 0.25


@plugin(
    "vollmer-fusion",
    title="Vollmer fusion",
    summary="Merges the tracks with the most regular rhythm in each half minute, as published.",
    purpose=Purpose.FUSE,
    margin_s=30,
    method="It merges the tracks with the most regular rhythm, after Vollmer (2014).",
)
def vollmer_fusion(
    tracks: Annotated[list[Beats], Input("Tracks")],
    *,
    sources: Annotated[
        Literal["channels", "detectors"] | None,
        Parameter("Tracks come from", help="Left to itself, tracks that all mark one signal count as detectors."),
    ] = None,
    shift_paced: Annotated[
        bool, Parameter("Shift paced beats", help="Move an ECG that looks paced from the spike to the QRS.")
    ] = False,
    details: Annotated[bool, Parameter("Details", help="Also keep the delays, qualities and selections.")] = False,
    explain: Explain = False,
) -> list[Beats | Series]:
    """Align the tracks, select the best of each 30 s, link their beats, and fill gaps with lone beats that fit.

    Each beat's comment names the tracks that have it. A track is valid where the `vollmer` detector finds its signal
    valid, whichever detector made it; one without a signal, or of unknown kind, counts as an ECG.

    Departures:
    - A linked beat takes the time of its best ECG, not the midpoint of its members.
    - A rhythm that looks paced is reported, but shifted only on request: a rigid natural rhythm scores the same.
    - No beat is invented where no track has one. Of the ways to divide a long gap, the likeliest 100 are tried.
    - Where no track is regular, as in atrial fibrillation, the most valid ECG that has beats is used.
    - At a change of selection, beats up to 100 ms apart are one, as trimming alone could lose or double it.
    - If no two detectors are alike, all are kept. The rule as written would discard every one.
    """
    if not tracks:
        raise PluginError("There is no track to fuse. Detect beats first.")
    aligned = _as_sources(tracks)
    inputs = dict(zip((source.name for source in aligned), named_inputs(tracks).items(), strict=True))
    are_detectors = sources == "detectors" if sources else len({_signal_of(track) for track in tracks}) == 1
    aligned = _check_pacing(aligned, shift=shift_paced)
    aligned, delays = (_without_lags(aligned), []) if are_detectors else _without_delays(aligned)

    ends_s = [track.channel.duration_s for track in tracks if track.channel is not None]
    duration_s = max(ends_s or [np.nextafter(track.times_s.max(initial=0), np.inf) for track in tracks])
    sections = select(aligned, duration_s=float(duration_s))
    if irregular := sum(section.irregular for section in sections):
        report_note("In {0} of {1} sections no track was regular, so one ECG was used alone.", irregular, len(sections))
    runs: list[MergedRun] = []
    fused_s = merge(aligned, sections, are_detectors=are_detectors, on_run=runs.append)
    fused_s = fused_s[(fused_s >= 0) & (fused_s < duration_s)]
    why = explanation_of(dict(inputs[s.name] for s in aligned), aligned, sections, runs, fused_s) if explain else None
    fused = Beats(fused_s, comments=_supporter_names(aligned, fused_s), name=_NAME, explanation=why)
    return [fused, *_section_series(aligned, sections), *delays] if details else [fused]


def _signal_of(track: Beats) -> object:
    return None if track.channel is None else (track.channel.key, track.channel.kind)


def _as_sources(tracks: Sequence[Beats]) -> list[VollmerSource]:
    names = [track.name for track in tracks]
    invalid: dict[object, Spans] = {None: Spans(np.empty(0), np.empty(0))}
    sources = []
    for number, track in enumerate(tracks):
        if track.channel is not None and _signal_of(track) not in invalid:
            progress = (number / len(tracks), (number + 1) / len(tracks))
            invalid[_signal_of(track)] = detect(track.channel, progress=progress).invalid
        name = track.name if track.name and names.count(track.name) == 1 else f"{track.name or 'track'}_{number + 1}"
        is_ecg = track.channel is None or track.channel.kind in _UNDELAYED_KINDS
        beats_s = track.times_s[_distinct(track.times_s)]
        sources.append(VollmerSource(name, beats_s, is_ecg, invalid[_signal_of(track)], beats_s))
    return sources


def _distinct(times_s: Floats) -> Ints:
    order = np.argsort(times_s)
    return order[is_last_of_its_beat(times_s[order])]


def _check_pacing(sources: Sequence[VollmerSource], *, shift: bool) -> list[VollmerSource]:
    paced = [source for source in sources if is_paced(source.beats_s, is_pulse=not source.is_ecg)]
    paced_pulses = [source for source in paced if not source.is_ecg]
    checked = []
    for source in sources:
        if source.is_ecg and source in paced:
            shift_s = _spike_to_qrs_s(source, paced_pulses)
            action = "Its beats were moved" if shift else "If its beats mark the spikes, shift_paced moves them"
            text = "{0} is as regular as a pacemaker. {1} {2:.0f} ms later."
            report_note(text, source.name, Message(action), 1000 * shift_s)
            source = replace(source, beats_s=source.beats_s + shift_s) if shift else source
        checked.append(source)
    return checked


def _spike_to_qrs_s(ecg: VollmerSource, paced_pulses: Sequence[VollmerSource]) -> float:
    measured = [delays_after(ecg.beats_s, pulse.beats_s).delays_s for pulse in paced_pulses]
    delay_s = min((float(np.median(delays_s)) for delays_s in measured if len(delays_s)), default=np.inf)
    return delay_s / 2 if delay_s < _LONGEST_PACED_DELAY_S else _SPIKE_TO_QRS_S


def _without_delays(sources: Sequence[VollmerSource]) -> tuple[list[VollmerSource], list[Series]]:
    ecgs = {source: regularity(source.beats_s) for source in sources if source.is_ecg}
    best = max(ecgs, key=lambda source: ecgs[source].rate * ecgs[source].regular, default=None)
    reference_s = best.beats_s if best and ecgs[best].rate > _LEAST_REFERENCE_RATE else np.empty(0)
    if not len(reference_s) and len(ecgs) < len(sources):
        report_note("No ECG is regular enough to measure delays from, so the other tracks were moved 200 ms earlier.")
    aligned, series = [], []
    for source in sources:
        if not source.is_ecg:
            measured = delays_after(reference_s, source.beats_s)
            columns = {"pulse_arrival_time": 1000 * measured.delays_s}
            series.append(Series(measured.times_s, columns, unit="ms", name=f"{_NAME}_delay_{source.name}"))
            kept = _distinct(moved_s := source.beats_s - local_delays_s(source.beats_s, measured))
            source = replace(source, beats_s=moved_s[kept], triggers_s=source.triggers_s[kept])
        aligned.append(source)
    return aligned, series


def _without_lags(sources: Sequence[VollmerSource]) -> list[VollmerSource]:
    lags_s = dict(zip(sources, detector_lags_s([source.beats_s for source in sources]), strict=True))
    aligned = [replace(s, beats_s=s.beats_s - lag_s) for s, lag_s in lags_s.items() if lag_s is not None]
    if aligned and (unlike := [source.name for source, lag_s in lags_s.items() if lag_s is None]):
        report_note("Left out as unlike the other detectors: {0}.", ", ".join(unlike))
    return aligned or list(sources)


def _supporter_names(sources: Sequence[VollmerSource], fused_s: Floats) -> list[str]:
    patterns, pattern_of_beat = np.unique([supporters(s, fused_s) for s in sources], axis=1, return_inverse=True)
    names = np.array([source.name for source in sources])
    texts = [" + ".join(names[pattern]) for pattern in patterns.T]
    return [texts[number] for number in pattern_of_beat.ravel()]


def _section_series(sources: Sequence[VollmerSource], sections: Sequence[Section]) -> list[Series]:
    middles_s = np.array([(section.start_s + section.end_s) / 2 for section in sections])
    scores = np.array([[own.score for own in section.regularities] for section in sections])
    selected = np.array([[n in section.selected for n in range(len(sources))] for section in sections], dtype=float)
    names = [source.name for source in sources]
    return [
        Series(middles_s, dict(zip(names, table.T, strict=True)), name=f"{_NAME}_{what}")
        for what, table in (("quality", scores), ("selection", selected))
    ]
