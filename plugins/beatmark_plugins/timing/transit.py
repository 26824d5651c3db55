"""Pulse transit time, R–J interval and vascular transit time for each beat."""

from itertools import compress
from typing import Annotated, NamedTuple

import numpy as np

from beatmark.plugin import (
    ECG_KINDS,
    PULSE_KINDS,
    Beats,
    Channel,
    Context,
    Floats,
    Input,
    Message,
    Parameter,
    Plot,
    PluginError,
    SensorKind,
    Series,
    Table,
    plugin,
    progress_between,
    report_note,
)
from beatmark_plugins.common.pairing import partners_s
from beatmark_plugins.common.usable import marked_on, normal_beats, touches
from beatmark_plugins.detection.ecg import ecg
from beatmark_plugins.detection.mechanical.bcg import bcg
from beatmark_plugins.detection.mechanical.pulse import pulse
from beatmark_plugins.timing.fiducials import first_sounds_s, i_waves_s

_LATER_KINDS = (*PULSE_KINDS, SensorKind.BCG, SensorKind.PCG)
_SHORTEST_PULSE_S = 0.05
_J_RANGE_S = (0.08, 0.45)
_S1_RANGE_S = (0.0, 0.2)
_HEADINGS = ["measure", "sensor", "beats", "median_ms", "lower_quartile_ms", "upper_quartile_ms", "note"]
_MOST_IN_A_BOX = 2000
# Not taken unasked: I waves, which would pass for J waves, and heart sounds, whose triggers miss the first peak.
_TRIGGERS = Input("Other triggers", kinds=(*PULSE_KINDS, SensorKind.BCG), named=r"^(?!.*_I(_?\d+)?$)")
_TITLES = {"PTT": Message("Pulse transit time"), "RJ": Message("R–J interval"), "VTT": Message("Vascular transit time")}


class _Arrivals(NamedTuple):
    """When each beat shows in a sensor; NaN where it does not, or in an artefact."""

    channel: Channel
    times_s: Floats


@plugin(
    "transit-times",
    title="Transit times",
    summary="Measures each beat's pulse transit time, R–J interval and vascular transit time, and marks BCG I waves.",
    margin_s=20,
    method="It measures each beat's delays from the R peak to the pulse's systolic peak and to the J wave, and from "
    "the first heart sound to the pulse, as far as these were recorded (after Hetzel 2013).",
)
def transit_times(
    signals: Annotated[list[Channel], Input("Signals", kinds=[*ECG_KINDS, *_LATER_KINDS])],
    beats: Annotated[Beats | None, Input("R peaks", kinds=ECG_KINDS)] = None,
    triggers: Annotated[list[Beats] | None, _TRIGGERS] = None,
    *,
    longest_pulse_ms: Annotated[float, Parameter("Longest pulse delay", unit="ms", minimum=100, maximum=2000)] = 800.0,
    i_earliest_ms: Annotated[float, Parameter("Earliest I wave", unit="ms", minimum=0, maximum=400)] = 50.0,
    i_latest_ms: Annotated[float, Parameter("Latest I wave", unit="ms", minimum=20, maximum=500)] = 180.0,
    ectopic: Annotated[bool, Parameter("Measure ectopic beats too")] = False,
    context: Context | None = None,
) -> list[Series | Beats | Table]:
    """Return a series for each measure that the sensors allow, the I waves of each BCG, and a summary (Hetzel 2013).

    PTT runs from the R peak to the pulse's systolic peak, so it includes the pre-ejection period. R–J ends on the BCG's
    J wave. VTT runs from the first peak of the first heart sound to the pulse. All are in ms and stamped at the R peak.
    A sensor without a track in `triggers` is detected here, and without `beats` so is the first ECG.
    """
    if i_latest_ms <= i_earliest_ms:
        text = "The latest I wave, {0:g} ms, must lie after the earliest, {1:g} ms."
        raise PluginError(text, i_latest_ms, i_earliest_ms)
    tracks = [track for track in [beats, *(triggers or [])] if track is not None]
    corrected = {t.channel.key: t for t in tracks if t.channel is not None and t.channel.kind in _LATER_KINDS}
    sensors = _later_sensors(signals, list(corrected.values()))
    with progress_between(0.0, 0.2):
        r = _r_peaks(signals, [track for track in tracks if track not in corrected.values()])
    arrivals = []
    for number, sensor in enumerate(sensors):
        with progress_between(0.2 + 0.7 * number / len(sensors), 0.2 + 0.7 * (number + 1) / len(sensors)):
            times_s = _arrivals_s(sensor, corrected.get(sensor.key), r.times_s, longest_pulse_ms / 1000)
        arrivals.append(_Arrivals(sensor, _outside_artefacts(times_s, r, sensor, context)))

    i_waves = []
    for j_waves in _of_kind(arrivals, SensorKind.BCG):
        channel, earliest_s, latest_s = j_waves.channel, i_earliest_ms / 1000, i_latest_ms / 1000
        times_s = i_waves_s(channel, r.times_s, j_waves.times_s, earliest_s=earliest_s, latest_s=latest_s)
        found = np.isfinite(_outside_artefacts(times_s, r, channel, context))
        labels = list(compress(r.labels, found))
        i_waves.append(Beats(times_s[found], labels, name=f"{channel.name}_I", channel=channel))

    delays_ms = _delays_ms(np.where(normal_beats(r) | ectopic, 1.0, np.nan), r.times_s, arrivals)
    series = [Series(r.times_s, columns, unit="ms", name=measure) for measure, columns in delays_ms.items()]
    if not series:
        raise PluginError("Heart sounds alone give no transit time. Add a PPG, a blood pressure or a BCG.")
    return [*series, *i_waves, _summary(delays_ms)]


def _later_sensors(signals: list[Channel], tracks: list[Beats]) -> list[Channel]:
    sensors = [signal for signal in signals if signal.kind in _LATER_KINDS]
    named = {sensor.key for sensor in sensors}
    sensors += [track.channel for track in tracks if track.channel is not None and track.channel.key not in named]
    for signal in signals:
        if signal.kind not in (*ECG_KINDS, *_LATER_KINDS):
            report_note("{0} was left out: its kind is {1}.", signal.name, signal.kind.caption)
    if not sensors:
        raise PluginError("Transit times need a PPG, a blood pressure or a BCG beside the ECG.")
    return sensors


def _r_peaks(signals: list[Channel], tracks: list[Beats]) -> Beats:
    for track in tracks[1:]:
        report_note("{0} was left out: it marks no PPG, blood pressure, BCG or heart sound.", track.name)
    if tracks:
        return tracks[0]
    if leads := [signal for kind in ECG_KINDS for signal in signals if signal.kind is kind]:
        return ecg(leads[:1])
    raise PluginError("Transit times start at the R peak. Name an ECG or its trigger track as an input too.")


def _arrivals_s(sensor: Channel, track: Beats | None, r_s: Floats, longest_pulse_s: float) -> Floats:
    if sensor.kind is SensorKind.PCG:
        if track is None:
            return first_sounds_s(sensor, r_s)
        shortest_s, longest_s = _S1_RANGE_S
    elif sensor.kind is SensorKind.BCG:
        track, (shortest_s, longest_s) = bcg(sensor) if track is None else track, _J_RANGE_S
    else:
        track, shortest_s, longest_s = pulse(sensor) if track is None else track, _SHORTEST_PULSE_S, longest_pulse_s
    return partners_s(r_s, track.times_s, shortest_s=shortest_s, longest_s=longest_s)


def _outside_artefacts(times_s: Floats, r: Beats, sensor: Channel, context: Context | None) -> Floats:
    marked = touches(marked_on(context, r, sensor), np.fmin(r.times_s, times_s), np.fmax(r.times_s, times_s))
    return np.where(marked, np.nan, times_s)


def _of_kind(arrivals: list[_Arrivals], *kinds: SensorKind) -> list[_Arrivals]:
    return [each for each in arrivals if each.channel.kind in kinds]


def _delays_ms(wanted: Floats, r_s: Floats, arrivals: list[_Arrivals]) -> dict[str, dict[str, Floats]]:
    """Return the columns of each measure that has any. `wanted` is 1, or NaN for a beat to leave out."""
    pulses, sounds = _of_kind(arrivals, *PULSE_KINDS), _of_kind(arrivals, SensorKind.PCG)
    delays_s = {
        "PTT": {each.channel.name: each.times_s - r_s for each in pulses},
        "RJ": {each.channel.name: each.times_s - r_s for each in _of_kind(arrivals, SensorKind.BCG)},
        "VTT": {f"{s1.channel.name}-{p.channel.name}": p.times_s - s1.times_s for s1 in sounds for p in pulses},
    }
    return {
        measure: {sensor: 1000 * wanted * column for sensor, column in columns.items()}
        for measure, columns in delays_s.items()
        if columns
    }


def _summary(delays_ms: dict[str, dict[str, Floats]]) -> Table:
    rows: list[list[str | float | None]] = []
    plots = []
    for measure, columns in delays_ms.items():
        known = {sensor: column[np.isfinite(column)] for sensor, column in columns.items()}
        for sensor, values in known.items():
            if len(values):
                rows.append([measure, sensor, len(values), *np.percentile(values, [50, 25, 75]).tolist(), ""])
            else:
                rows.append([measure, sensor, 0, None, None, None, Message("no usable beat shows in both sensors")])
                report_note("{0} is undefined for {1}: no usable beat shows in both sensors.", measure, sensor)
        if boxes := {s: values[:: len(values) // _MOST_IN_A_BOX + 1] for s, values in known.items() if len(values)}:
            plots.append(Plot(_TITLES[measure], y_label="Delay (ms)", boxes=boxes))
    caption = (
        "The quartiles of the delays from R peak to pulse (PTT) and J wave (RJ), and from heart sound to pulse (VTT)."
    )
    return Table(_HEADINGS, rows, name="transit_times", plots=plots, caption=caption)
