"""The adaptive-threshold detector of Hetzel (2013), with its five sensor presets."""

from dataclasses import dataclass, replace
from typing import Annotated, Any, Literal

import numpy as np
from scipy import ndimage

from beatmark.plugin import (
    ECG_KINDS,
    Beats,
    Channel,
    Floats,
    Input,
    Ints,
    Parameter,
    PluginError,
    Purpose,
    SensorKind,
    plugin,
    report_note,
)
from beatmark.plugin.dsp import argmax_near, band_pass, bridge_gaps, chunks, compiled, highest_edge_hz

_MOVING_MEAN_S = 10.0
_START_SAMPLES = 100
_START_FACTOR = 5.0
_FIRST_PULSE_S = 2.0
_PEAK_REACH_S = 0.050
_DEAD_REACH_S = 0.5


@dataclass(frozen=True)
class _ThresholdSettings:
    a1_per_s: float
    a2_per_s: float
    refractory_ms: float
    order: int = 4
    low_hz: float = 1.0
    high_hz: float = 40.0
    polarity: str = "maxima"
    follows_slope: bool = True  # or else the cardio signal itself


_PRESETS = {
    "ecg": _ThresholdSettings(1, 25, 300),
    "ppg": _ThresholdSettings(0.25, 50, 300, polarity="minima", follows_slope=False),
    "bcg": _ThresholdSettings(0.25, 50, 300),
    "pcg": _ThresholdSettings(1.5, 50, 400),
    "radar": _ThresholdSettings(1, 50, 300),
}
_PRESET_OF_KIND = {
    **dict.fromkeys(ECG_KINDS, _PRESETS["ecg"]),
    **{SensorKind(name): preset for name, preset in _PRESETS.items()},
    SensorKind.PRESSURE: replace(_PRESETS["ppg"], polarity="maxima"),
}


@plugin(
    "threshold",
    title="Adaptive threshold",
    summary="Find beats in an ECG, PPG, BCG, PCG or radar signal with the sensor-mat study's adaptive threshold.",
    purpose=Purpose.DETECT,
    margin_s=15,
    method="It is the adaptive threshold of Hetzel (2013).",
)
def threshold(
    signal: Annotated[Channel, Input("Signal", kinds=list(_PRESET_OF_KIND))],
    *,
    preset: Annotated[
        Literal["auto", "ecg", "ppg", "bcg", "pcg", "radar"],
        Parameter("Preset", help="Gives each value below that is left on auto. Auto follows the channel's kind."),
    ] = "auto",
    polarity: Annotated[
        Literal["maxima", "minima"] | None,
        Parameter("Beats are", help="The PPG preset takes minima, but most clinical PPGs point upward."),
    ] = None,
    a1_per_s: Annotated[float | None, Parameter("Threshold fall (a1)", unit="1/s", minimum=0.01, maximum=100)] = None,
    a2_per_s: Annotated[float | None, Parameter("Threshold rise (a2)", unit="1/s", minimum=0.01, maximum=1000)] = None,
    refractory_ms: Annotated[float | None, Parameter("Refractory time", unit="ms", minimum=50, maximum=2000)] = None,
    low_hz: Annotated[float | None, Parameter("Lower band edge", unit="Hz", minimum=0.1, maximum=500)] = None,
    high_hz: Annotated[float | None, Parameter("Upper band edge", unit="Hz", minimum=1, maximum=2000)] = None,
    order: Annotated[int | None, Parameter("Filter order", minimum=1, maximum=10)] = None,
) -> Beats:
    """Fire where a feature of the band-passed signal exceeds a threshold that rises fast and falls slowly.

    The method keeps its known faults: it hops between neighbouring waves, and is blind for seconds after a large
    artefact. Departures from Hetzel (2013):

    - The band-pass is a zero-phase Butterworth filter of order 4; the source's "order 40" names no type.
    - A PPG's threshold starts at half the height of its first pulse. From the source's 0 it fires on any ripple
      before that pulse, and one such trigger makes expectation fusion give the PPG up for the whole recording.
    - The threshold waits through a gap. Nothing fires inside one, or in the middle of a second without any change.
    - Blood pressure takes the PPG's preset, with maxima.
    """
    given: dict[str, Any] = {
        "polarity": polarity,
        "a1_per_s": a1_per_s,
        "a2_per_s": a2_per_s,
        "refractory_ms": refractory_ms,
        "low_hz": low_hz,
        "high_hz": high_hz,
        "order": order,
    }
    settings = replace(_preset(preset, signal), **{name: value for name, value in given.items() if value is not None})
    if settings.low_hz >= min(settings.high_hz, highest_edge_hz(signal.rate_hz)):
        text = (
            "The lower band edge, {0:g} Hz, must lie below the upper edge, {1:g} Hz, "
            "and below 45 % of the sample rate, {2:g} Hz."
        )
        raise PluginError(text, settings.low_hz, settings.high_hz, signal.rate_hz)
    sensor = "Radar" if signal.name == "RadarA" else signal.name
    return Beats(_trigger_samples(signal, settings) / signal.rate_hz, name=f"{sensor}_Trig_A")


def _preset(name: str, signal: Channel) -> _ThresholdSettings:
    if name != "auto":
        return _PRESETS[name]
    if signal.kind not in _PRESET_OF_KIND:
        text = "There is no preset for the kind of {0} ({1}), so the ECG's was used."
        report_note(text, signal.name, signal.kind.caption)
    return _PRESET_OF_KIND.get(signal.kind, _PRESETS["ecg"])


def _trigger_samples(signal: Channel, settings: _ThresholdSettings) -> Ints:
    rate_hz = signal.rate_hz
    margin_s = _MOVING_MEAN_S + 5 * settings.order / settings.low_hz  # until the filter has rung out
    level = _first_level(signal, settings, margin_s)
    fall, rise = (min(a / rate_hz, 1.0) for a in (settings.a1_per_s, settings.a2_per_s))
    refractory, free_from = max(round(settings.refractory_ms * rate_hz / 1000), 1), 0
    found = [np.empty(0, dtype=np.int64)]
    for chunk in chunks(signal, margin_s=margin_s, progress=(0.5 if settings.follows_slope else 0.0, 1.0)):
        values = signal.read(chunk.start, chunk.stop)
        cardio = _cardio_signal(values, rate_hz, settings)
        feature = np.where(np.isnan(values), np.nan, _feature(cardio, settings))[chunk.own]
        fired, level, free_from = _fire(feature, chunk.own_start, level, free_from, fall, rise, refractory)
        peaks = argmax_near(cardio, fired - chunk.start, reach=round(_PEAK_REACH_S * rate_hz))
        found.append(chunk.start + _on_valid_signal(values, peaks, _DEAD_REACH_S * rate_hz))
    return np.unique(np.concatenate(found))


def _first_level(signal: Channel, settings: _ThresholdSettings, margin_s: float) -> float:
    rate_hz = signal.rate_hz
    if not settings.follows_slope:
        cardio = _cardio_signal(signal.read(0, round(margin_s * rate_hz)), rate_hz, settings)
        return float(cardio[: round(_FIRST_PULSE_S * rate_hz)].max(initial=0)) / 2
    total = 0.0
    for chunk in chunks(signal, margin_s=margin_s, progress=(0.0, 0.5)):
        cardio = _cardio_signal(signal.read(chunk.start, chunk.stop), rate_hz, settings)
        total += _feature(cardio, settings)[chunk.own].sum()
    return _START_FACTOR * total / max(len(signal), 1)


def _cardio_signal(values: Floats, rate_hz: float, settings: _ThresholdSettings) -> Floats:
    values = bridge_gaps(values)
    values = values - ndimage.uniform_filter1d(values, max(round(_MOVING_MEAN_S * rate_hz), 1))
    cardio = band_pass(values, rate_hz=rate_hz, band_hz=(settings.low_hz, settings.high_hz), order=settings.order)
    return -cardio if settings.polarity == "minima" else cardio


def _feature(cardio: Floats, settings: _ThresholdSettings) -> Floats:
    return np.diff(cardio, prepend=cardio[0]) ** 2 if settings.follows_slope else cardio


@compiled
def _fire(
    feature: Floats, first_sample: int, level: float, free_from: int, fall: float, rise: float, refractory: int
) -> tuple[Ints, float, int]:
    """Return the samples that fire, and the threshold and the refractory period's end for the next chunk."""
    fired, count = np.empty(len(feature) // refractory + 1, dtype=np.int64), 0
    for n in range(len(feature)):
        sample = first_sample + n
        if sample >= _START_SAMPLES and not np.isnan(feature[n]):
            level += (fall if level > feature[n] else rise) * (feature[n] - level)
        if feature[n] > level and sample >= free_from:
            fired[count] = sample
            count += 1
            free_from = sample + refractory
    return fired[:count], level, free_from


def _on_valid_signal(values: Floats, samples: Ints, reach: float) -> Ints:
    """Drop triggers in gaps, and on flat lines, where the threshold sinks until rounding errors cross it."""
    changes = np.flatnonzero(np.abs(np.diff(values)) > 0)
    moving = np.searchsorted(changes, samples + reach) > np.searchsorted(changes, samples - reach)
    valid: Ints = samples[moving & ~np.isnan(values[samples])]
    return valid
