"""Triggers from past samples only, as a CT scanner needs them."""

import math
import re
from collections.abc import Iterator
from typing import Annotated

import numpy as np

from beatmark.plugin import (
    Beats,
    Channel,
    Floats,
    Input,
    Message,
    Parameter,
    PluginError,
    Purpose,
    SensorKind,
    plugin,
    report_note,
    report_progress,
)
from beatmark_plugins.common.usable import require_beat_rate
from beatmark_plugins.fusion.live.engine import LiveTrigger
from beatmark_plugins.fusion.live.mechanical_source import PRESETS

DIAGNOSTIC_DELAY_MS = 32.0
SCREENING_DELAY_MS = 180.0
_KINDS = (SensorKind.CAPACITIVE_ECG, SensorKind.ECG, *PRESETS)  # in the order of preference
_MAT_KINDS = (SensorKind.CAPACITIVE_ECG, SensorKind.BCG, SensorKind.RADAR)
_CLIP_NAME = re.compile(r"ohr|(?<![a-z])ear|ppgear|finger", re.IGNORECASE)
_READ_S = 60.0
_DELAY = Parameter(
    "Delay",
    unit="ms",
    minimum=16,
    maximum=500,
    help="From the beat to its trigger. Use 32 for detailed diagnostics (at most 50 ms), which only an ECG "
    "can serve, and 180 for screening (at most 200 ms), where the other sensors stand in for it.",
)
_BLOCK = Parameter(
    "Block length",
    unit="ms",
    minimum=1,
    maximum=1000,
    help="Samples arrive in blocks of this length, and a trigger waits for the end of its block.",
)
_CONTACT = Parameter(
    "Use contact sensors beside a mat",
    help="Otherwise contact ECGs, pressure lines and ear or finger clips are left out when a capacitive ECG, "
    "a BCG or a radar is among the signals.",
)


@plugin(
    "live-trigger",
    title="Live trigger",
    summary="Detect and fuse beats from past samples only, and mark when each trigger would have been issued.",
    purpose=Purpose.FUSE,
    margin_s=30,
    method="It detects and fuses beats from past samples only, in a replay of the signals.",
)
def live_trigger(
    signals: Annotated[list[Channel], Input("Signals", kinds=_KINDS)],
    *,
    delay_ms: Annotated[float, _DELAY] = DIAGNOSTIC_DELAY_MS,
    block_ms: Annotated[float, _BLOCK] = 4.0,
    contact_sensors: Annotated[bool, _CONTACT] = False,
) -> list[Beats]:
    """Replay the signals as if they arrived live. Return the times of issue, then the estimated beat times.

    The task and its two requirements are those of Hetzel (2013), whose own methods look ahead. ECG leads are scored
    by each wave's height, shape and noise. Mechanical sensors learn a matched filter from the last 30 s, and stand
    in while no lead is clear, if their wave arrives within the delay. Every trigger rests on a wave in some sensor.

    Without an ECG the first 5 s go to learning, the R peak is assumed to lie a typical time before the sensor's
    wave, and the delay is at least that time.
    """
    used = _chosen(signals, contact_sensors)
    sensors = [(SensorKind.ECG if each.kind is SensorKind.OTHER else each.kind, each.rate_hz) for each in used]
    engine = LiveTrigger(sensors, delay_s=delay_ms / 1000, block_s=block_ms / 1000)
    duration_s = max(channel.duration_s for channel in used)
    batches = [np.array(engine.feed(blocks)).reshape(-1, 3) for blocks in _replay(used, duration_s)]
    rows = np.concatenate([np.empty((0, 3)), *batches])
    issued_s, beats_s, by_ecg = rows[rows[:, 0] < duration_s].T
    if late := np.count_nonzero(issued_s - beats_s > (delay_ms + block_ms) / 1000):
        report_note("{0} triggers came later than {1:g} ms, since no ECG showed their beats.", late, delay_ms)
    if len(by_ecg) and not by_ecg.any():
        report_note("Without an ECG, the beat times rest on the sensors' typical delays after the R peak.")
    return [Beats(issued_s, name="Live_trigger"), Beats(np.sort(beats_s), name="Live_beats")]


def _chosen(signals: list[Channel], contact_sensors: bool) -> list[Channel]:
    if not signals:
        raise PluginError("The live trigger needs at least one signal.")
    for channel in signals:
        if channel.kind is SensorKind.OTHER:
            report_note("{0} is of no known sensor kind, and is read as an ECG.", channel.name)
        elif channel.kind not in _KINDS:
            kinds = Message.joined((kind.caption for kind in _KINDS), ", ")
            text = "{0} ({1}) shows no heartbeats. Choose from: {2}."
            raise PluginError(text, channel.name, channel.kind.caption, kinds)
        require_beat_rate(channel)
    if contact_sensors or not any(channel.kind in _MAT_KINDS for channel in signals):
        return signals
    if names := ", ".join(channel.name for channel in signals if _needs_contact(channel)):
        report_note("Left out as contact sensors: {0}. Set contact_sensors to use them.", names)
    return [channel for channel in signals if not _needs_contact(channel)]


def _needs_contact(channel: Channel) -> bool:
    is_clip = channel.kind is SensorKind.PPG and bool(_CLIP_NAME.search(channel.name))
    return is_clip or channel.kind in (SensorKind.ECG, SensorKind.PRESSURE)


def _replay(channels: list[Channel], duration_s: float) -> Iterator[list[Floats]]:
    """Yield many blocks at once, which is faster and gives the same triggers. A channel that has ended is a gap."""
    for start_s in np.arange(0, duration_s, _READ_S).tolist():
        stop_s, blocks = min(start_s + _READ_S, duration_s), []
        for channel in channels:
            start, stop = (math.ceil(time_s * channel.rate_hz - 1e-6) for time_s in (start_s, stop_s))
            values = channel.read(start, stop)
            blocks.append(np.pad(values, (0, stop - start - len(values)), constant_values=np.nan))
        yield blocks
        report_progress(stop_s / duration_s)
