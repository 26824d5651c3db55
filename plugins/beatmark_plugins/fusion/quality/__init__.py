"""Beatmark's own fusion of any number of trigger tracks, weighted by their local quality."""

import re
import sys
from dataclasses import replace
from itertools import chain, compress
from typing import Annotated

import numpy as np
from scipy import special

from beatmark.plugin import Beats, Channel, Input, PluginError, Purpose, plugin, report_note
from beatmark.plugin.dsp import nearest_indices, slowdown_for
from beatmark_plugins.detection.caveats import report_doubtful
from beatmark_plugins.fusion.explaining import Explain
from beatmark_plugins.fusion.quality.chunked import vote_in_chunks
from beatmark_plugins.fusion.quality.delays import align
from beatmark_plugins.fusion.quality.reasons import explanation_of
from beatmark_plugins.fusion.quality.source import Detection, Source, rate_source
from beatmark_plugins.fusion.quality.stimuli import without_stimuli
from beatmark_plugins.fusion.quality.tally import Tally
from beatmark_plugins.fusion.quality.vote import FusedBeats
from beatmark_plugins.fusion.tracks import finest_rate_hz

_GRID_WITHOUT_RATE_HZ = 1000.0
_SQI_SHARE = 0.8  # of the time
_NEARLY_AS_GOOD = 0.9  # of the best `credible_s`; among such tracks the first is preferred


@plugin(
    "quality-fusion",
    title="Quality fusion",
    summary="Fuses any trigger tracks at the R peak's time, trusting each where its signal is good.",
    purpose=Purpose.FUSE,
    recommended=True,
    margin_s=30,
    method="It learns each track's delay, and fuses the beats by voting that is weighted by signal quality (after "
    "Dawid and Skene 1979).",
)
def quality_fusion(
    tracks: Annotated[list[Beats], Input("Trigger tracks", at_least=1)], *, explain: Explain = False
) -> Beats:
    """Fuse tracks from any sensors and detectors. Each beat's comment reads like `0.97 kEKG+PPGRueck`.

    Each trigger is rated: in an ECG by `BeatEvidence`, and otherwise by its signal quality index (SQI) and its track's
    rhythm. ECG triggers that lie on a device's stimuli are corrected.
    The tracks' delays are learnt and removed.

    Then they vote, each as reliable as it proves nearby, and the best path through the votes is taken; the
    rhythm only settles close votes, so irregular beats stay. The confidence is the model's probability for the beat,
    good for ranking but not calibrated.

    With an ECG among the tracks, beats lie on the R peak, also where it is lost. Without one, they keep
    the best track's time.
    """
    fused, _ = fuse([Detection(track) for track in tracks], explain=explain)
    return fused


def fuse(detections: list[Detection], *, explain: bool = False) -> tuple[Beats, Channel | None]:
    """Return the fused beats, and the ECG that gave them their time, if one did."""
    if not (tracks := [detection.track for detection in detections]):
        raise PluginError("Quality fusion needs at least one trigger track.")
    members = [detection.members or [detection.track] for detection in detections]
    names, share = _sensor_names(list(chain(*members))), _SQI_SHARE / len(tracks)
    waiting = iter(names)
    sources = [
        rate_source(detection, [next(waiting) for _ in members[n]], progress=(n * share, (n + 1) * share))
        for n, detection in enumerate(detections)
    ]
    has_ecg = any(source.is_ecg for source in sources)
    sources = [source for source in sources if len(source.times_s)]
    nothing = Beats(np.empty(0), name="Fusion_quality", rate_hz=finest_rate_hz(tracks) or _GRID_WITHOUT_RATE_HZ)
    if not sources:
        report_note("There are no triggers to fuse.")
        no_votes = Tally.without_triggers(np.empty(0), np.empty(0, np.int64), 1)
        return replace(nothing, explanation=explanation_of(detections, [], no_votes, 1.0) if explain else None), None
    slowdown = _slowdown(sources)
    slowed = [replace(source, times_s=source.times_s * slowdown) for source in sources]
    aligned = _aligned(without_stimuli(sources) if slowdown == 1 else slowed, to_r_peak=has_ecg)
    voted = vote_in_chunks(aligned, progress_from=_SQI_SHARE, tallied=explain)
    if len(sources) > 1:
        report_doubtful(2 * special.logit(voted.confidence))
    comments = _comments(voted, aligned, names)
    why = None if voted.tally is None else explanation_of(detections, aligned, voted.tally, slowdown)
    fused = Beats(
        voted.times_s / slowdown, comments=comments, name=nothing.name, rate_hz=nothing.rate_hz, explanation=why
    )
    return fused, aligned[0].channel if aligned[0].is_ecg else None


def _slowdown(sources: list[Source]) -> float:
    """Return by how much time must be slowed for a small animal's heart to be voted on like a human one."""
    best = max(sources, key=lambda source: (source.is_ecg, source.credible_s))
    if len(sources) == 1 or len(best.times_s) < 3 or np.median(best.probability) < 0.5:
        return 1.0
    if (slowdown := slowdown_for(bpm := best.median_bpm)) > 1:
        report_note("{0} shows about {1:.0f} bpm, and the tracks were fused as a small animal's.", best.name, bpm)
    return slowdown


def _aligned(sources: list[Source], *, to_r_peak: bool) -> list[Source]:
    """Put the sources on one time: that of the best ECG, or else of the best track."""
    ranked = sorted(sources, key=lambda source: (not source.is_ecg, -source.credible_s))
    best = ranked[0]
    first = next(s for s in sources if s.is_ecg == best.is_ecg and s.credible_s >= _NEARLY_AS_GOOD * best.credible_s)
    ranked = [first, *(source for source in ranked if source is not first)]
    aligned, delays_s = align(ranked, first_delay_s=first.prior.delay_s if to_r_peak else 0.0)
    if to_r_peak and not first.is_ecg:
        text = "No ECG shows the R peaks. They are taken to lie {0:.0f} ms before {1}."
        report_note(text, 1000 * delays_s[0], first.name)
    return aligned


def _sensor_names(tracks: list[Beats]) -> list[str]:
    """Name each track's sensor in plain ASCII. Only tracks on the same signal share a name."""
    names: dict[object, str] = {}
    sensors = [t.channel.key if t.channel is not None and t.channel.name else n for n, t in enumerate(tracks)]
    for number, (track, sensor) in enumerate(zip(tracks, sensors, strict=True), start=1):
        given = track.name if track.channel is None else track.channel.name
        name = re.sub(r"[^A-Za-z0-9]+", "_", given).strip("_") or f"track{number}"
        while sensor not in names and name in names.values():
            name = f"{name}_{number}"
        names.setdefault(sensor, name)
    return [names[sensor] for sensor in sensors]


def _comments(voted: FusedBeats, sources: list[Source], order: list[str]) -> list[str]:
    names = [name for source in sources for name in source.names]
    shown = [
        source.shown_by[nearest_indices(source.times_s, voted.times_s)] & supports[:, np.newaxis]
        for source, supports in zip(sources, voted.support.T, strict=True)
    ]
    patterns, pattern_of = np.unique(np.hstack(shown), axis=0, return_inverse=True)
    supporters = ["+".join(sorted(set(compress(names, row)), key=order.index)) for row in patterns]
    beats = zip(voted.confidence, pattern_of, strict=True)
    return [sys.intern(f"{confidence:.2f} {supporters[pattern]}") for confidence, pattern in beats]
