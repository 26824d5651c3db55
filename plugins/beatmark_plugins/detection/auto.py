"""One step from a raw recording to fused beats."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Annotated

import numpy as np

from beatmark.plugin import (
    ECG_KINDS,
    Beats,
    Channel,
    Input,
    Message,
    PluginError,
    Purpose,
    SensorKind,
    in_trial,
    once_in_trials,
    plugin,
    progress_between,
    report_note,
)
from beatmark.plugin.dsp import nearest_indices
from beatmark_plugins.detection.caveats import report_empty_stretches
from beatmark_plugins.detection.ecg import LOWEST_RATE_HZ, detect_in_leads
from beatmark_plugins.detection.joint import JointTracks
from beatmark_plugins.detection.mechanical import bcg, radar, scg
from beatmark_plugins.detection.mechanical.pcg import pcg
from beatmark_plugins.detection.mechanical.pulse import pulse
from beatmark_plugins.detection.mechanical.vibration import detect_vibration
from beatmark_plugins.fusion.explaining import Explain
from beatmark_plugins.fusion.quality import fuse
from beatmark_plugins.fusion.quality.source import Detection
from beatmark_plugins.labelling.beats import label_beats

_JOINT_DETECTORS: dict[SensorKind, Callable[[list[Channel]], JointTracks]] = {
    **dict.fromkeys(ECG_KINDS, partial(detect_in_leads, each=True)),
    SensorKind.SCG: partial(detect_vibration, name="scg", main_wave=scg.MAIN_WAVE, each=True),
    SensorKind.BCG: partial(detect_vibration, name="bcg", main_wave=bcg.MAIN_WAVE, each=True),
    SensorKind.RADAR: partial(detect_vibration, name="radar", main_wave=radar.MAIN_WAVE),
}
_DETECTORS: dict[SensorKind, Callable[[Channel], Beats]] = {
    SensorKind.PPG: pulse,
    SensorKind.PRESSURE: pulse,
    SensorKind.PCG: pcg,
}
_KINDS = [*_JOINT_DETECTORS, *_DETECTORS]
_RADAR_AMPLITUDE = re.compile(r"radar[ _-]?a", re.IGNORECASE)
_DETECTION_SHARE, _FUSION_SHARE = 0.65, 0.1  # of the time; the labels take the rest
_SIMULTANEOUS_S = 0.1  # leads differ by less than the width of a QRS complex


@plugin(
    "auto",
    title="Find beats automatically",
    summary="Runs the best detector on each usable channel, fuses the results, and suggests labels from the ECG.",
    purpose=Purpose.DETECT,
    recommended=True,
    margin_s=30,
    method="It runs a detector for each usable sensor, which for ECG, SCG, BCG and radar is a U-Net (after "
    "Ronneberger et al. 2015). Where there are several sensors, it fuses their beats by voting that is "
    "weighted by signal quality (after Dawid and Skene 1979).",
)
def auto(signals: Annotated[list[Channel], Input("Signals", kinds=_KINDS)], *, explain: Explain = False) -> list[Beats]:
    """Return the fused beats, on the best ECG lead if there is one, and then each sensor's own track.

    The leads of an ECG are read together, as are the axes of an SCG or BCG, and enter the fusion as one source.
    If only one sensor shows beats, its track would repeat the fused one and is not returned.
    Channels of other kinds, those without beats and all radar channels but one are left out with a note.
    See `quality_fusion` for the fusion and the beats' comments, and `label_beats` for the fused beats' labels.
    """
    detections = _detect(signals)
    with progress_between(_DETECTION_SHARE, _DETECTION_SHARE + _FUSION_SHARE):
        fused, lead = fuse(detections, explain=explain)  # an empty ECG track still asks for the R peak's time
    tracks = [track for detection in detections for track in detection.members or [detection.track]]
    own = [track for signal in dict.fromkeys(signals) for track in tracks if track.channel is signal and len(track)]
    if len(detections) > 1 and own and own[0].channel is not None:
        report_empty_stretches(fused.times_s, lead or own[0].channel)
    with progress_between(_DETECTION_SHARE + _FUSION_SHARE, 1.0):
        fused = _labelled(fused, [track.channel for track in own if track.channel and track.channel.kind in ECG_KINDS])
    return [replace(fused, name="auto", channel=lead), *(_named_apart(own) if len(own) > 1 else [])]


def _labelled(beats: Beats, leads: list[Channel]) -> Beats:
    if not len(beats) or in_trial():
        return beats
    try:
        return label_beats(beats, leads)
    except PluginError as error:
        report_note("Every beat is called N, whatever its kind. {0}", error)
        return beats


def _detect(signals: list[Channel]) -> list[Detection]:
    groups = list(_groups(signals))
    detections: list[Detection] = []
    refusals, spares, has_radar, done = [], [], False, 0
    for group in groups:
        kind, name = group[0].kind, ", ".join(signal.name for signal in group) or Message("A signal")
        shares = [_DETECTION_SHARE * count / len(signals) for count in (done, done + len(group))]
        done += len(group)
        if kind not in _KINDS:
            text = "{0} was left out: there is no beat detector for its kind, {1}."
            refusals.append(Message(text, name, kind.caption))
        elif kind is SensorKind.RADAR and has_radar:
            spares.append(name)
        else:
            try:
                # Where other sensors can stand in, a detector's caveats are not those of the result.
                with progress_between(*shares, notes=sum(each[0].kind in _KINDS for each in groups) == 1):
                    found = once_in_trials(("detection", *group), partial(_detect_in, group))
            except PluginError as error:
                refusals.append(Message("{0} was left out: {1}", name, error))
                continue
            detections += found
            has_radar |= kind is SensorKind.RADAR and len(found[0].track) > 0
            for track in (track for each in found for track in each.members or [each.track]):
                if not len(track) and track.channel is not None:
                    report_note("{0} was left out: it shows no heartbeats.", track.channel.name or Message("A signal"))
    if not detections:
        advice = Message("Correct the sensor kinds with Channel ▸ Sensor kind, or with --kind when importing.")
        raise PluginError(Message.joined([Message("No signal can show heartbeats."), *refusals, advice]))
    for refusal in refusals:
        report_note(refusal)
    if spares:
        report_note("One radar channel is enough. Left out: {0}.", ", ".join(spares))
    return detections


def _groups(signals: list[Channel]) -> Iterator[list[Channel]]:
    """Yield the channels that are read together."""
    # A radar's channels show one movement, so they would outvote other sensors. The others are only spares.
    waiting = sorted(signals, key=lambda s: s.kind is SensorKind.RADAR and not _RADAR_AMPLITUDE.search(s.name))
    groups: dict[object, list[Channel]] = {}
    for signal in waiting:
        is_joint = signal.kind in _JOINT_DETECTORS and signal.kind is not SensorKind.RADAR
        kind = SensorKind.ECG if signal.kind in ECG_KINDS else signal.kind
        groups.setdefault(kind if is_joint and signal.rate_hz >= LOWEST_RATE_HZ else signal, []).append(signal)
    yield from groups.values()


def _detect_in(group: list[Channel]) -> list[Detection]:
    if group[0].kind in _DETECTORS:
        return [Detection(replace(_DETECTORS[group[0].kind](group[0]), channel=group[0]))]
    together, log_odds, each = _JOINT_DETECTORS[group[0].kind](group)
    if group[0].kind in ECG_KINDS and each:
        main = next(track for track in each if track.channel is together.channel)
        in_step = [lead for lead, track in zip(group, each, strict=True) if not _lags(track, main)]
        if len(in_step) < len(group):  # as from two devices, whose evidence must not be pooled
            together, log_odds, _ = detect_in_leads(in_step)
    return [Detection(together, log_odds, each)]


def _lags(track: Beats, main: Beats) -> bool:
    """Tell whether most of a lead's triggers lie apart from the main lead's, where that has any."""
    if not len(main):
        return False
    apart_s = np.abs(main.times_s[nearest_indices(main.times_s, track.times_s)] - track.times_s)
    apart_s = apart_s[apart_s < 1]
    return bool(len(apart_s) and np.median(apart_s) > _SIMULTANEOUS_S)


def _named_apart(tracks: list[Beats]) -> list[Beats]:
    names = [track.name for track in tracks]
    return [
        track if names.count(track.name) == 1 else replace(track, name=f"{track.name}_{number}")
        for number, track in enumerate(tracks, start=1)
    ]
