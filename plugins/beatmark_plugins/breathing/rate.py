"""The breathing rate over time, from any sensor."""

from typing import Annotated, Literal

import numpy as np

from beatmark.plugin import (
    Beats,
    Channel,
    Context,
    Floats,
    Input,
    Message,
    Parameter,
    SensorKind,
    Series,
    Spans,
    Table,
    plugin,
    report_note,
)
from beatmark_plugins.breathing.breaths import BreathingSignal, OptionalBeats, track_breathing
from beatmark_plugins.breathing.counting import breaths_in
from beatmark_plugins.breathing.curves import RATE_HZ
from beatmark_plugins.breathing.heartbeats import BEATING_KINDS
from beatmark_plugins.breathing.published import CurveMethod, agreed_rates, peaks_of, published_modulation
from beatmark_plugins.breathing.tracking import TrackedBreathing
from beatmark_plugins.breathing.windows import (
    LEAST_COVERAGE,
    SHORTEST_S,
    Estimate,
    HighestRate,
    LowestRate,
    RateBand,
    WindowLength,
    Windows,
    WindowStep,
)
from beatmark_plugins.common.usable import marked_on, touches

Method = Literal["auto", "tracking", "counting", "agreement", CurveMethod]

_BREATHS = Input("Corrected breaths", kinds=[SensorKind.RESPIRATION], holds="breaths")
_HEADINGS = ["centre_s", "rate_per_min", "trusted", "note"]
_CAPTION = "The breathing rate in each window, with the reason wherever it is not trusted."
_EDGE_PER_MIN = 0.5
_LEAST_COUNTED = 0.5  # share of a window that whole breaths must fill


@plugin(
    "breathing-rate",
    title="Breathing rate",
    summary="Gives the breaths a minute over time from a belt, ECG, PPG, BCG or radar, undefined where untrusted.",
    method="It seeks the rate between {lowest_per_min:g} and {highest_per_min:g} a minute, in windows of "
    "{window_s:g} s every {step_s:g} s, and reports it only where it is trusted.",
)
def breathing_rate(
    signal: BreathingSignal,
    beats: OptionalBeats = None,
    breaths: Annotated[Beats | None, _BREATHS] = None,
    *,
    method: Annotated[
        Method, Parameter("Method", help="Auto tracks the rate in a sensor with heartbeats, and else counts breaths.")
    ] = "auto",
    window_s: WindowLength = 60.0,
    step_s: WindowStep = 20.0,
    lowest_per_min: LowestRate = 4.0,
    highest_per_min: HighestRate = 50.0,
    context: Context | None = None,
) -> list[Series | Table]:
    """Return the rate at each window's centre, and a table with the untrusted estimates and their reasons.

    By default every third window is one minute of the recording. The signal's own `breaths` are counted as they
    stand, and so is any track of breaths that is given as `beats`.
    """
    band = RateBand.checked(lowest_per_min, highest_per_min)
    if breaths is not None and method in ("auto", "counting") and _belong_to(breaths, signal):
        beats = breaths
    elif beats is not None and beats.holds != "breaths" and method in ("auto", "tracking", "counting"):
        beats = beats if signal.kind in BEATING_KINDS else None  # an ECG's artefacts say nothing of a belt
    artefacts = marked_on(context, signal, beats)
    windows = Windows.covering(signal.duration_s, length_s=window_s, step_s=step_s)
    if method == "auto":
        method = "tracking" if signal.kind in BEATING_KINDS else "counting"
    if windows.length_s < SHORTEST_S:
        estimates: list[tuple[float, str]] = [(np.nan, Message("under 30 s of signal"))]
    elif beats is not None and beats.holds == "breaths":
        estimates = _counted(beats.times_s, windows, artefacts)
    elif method == "tracking" or method == "counting":
        tracked = track_breathing(signal, beats, band, context)
        estimates = _tracked(tracked, windows, band)
        if method == "counting":
            counted = _counted(breaths_in(tracked), windows, artefacts, tracked)
            estimates = [(rate, first or second) for (_, first), (rate, second) in zip(estimates, counted, strict=True)]
    elif method == "agreement":
        estimates = agreed_rates(signal, beats, artefacts, windows, band)
    else:
        peaks = peaks_of(published_modulation(signal, beats, artefacts, method), windows, band, method)
        estimates = [(peak.refined_per_min, peak.rejection) for peak in peaks]
    return _results(estimates, windows, f"{signal.name}_breathing_rate", (context or Context()).origin_s)


def _belong_to(breaths: Beats, signal: Channel) -> bool:
    if breaths.channel is None or breaths.channel.key == signal.key:
        return True
    report_note("{0} was left out: it marks another signal.", breaths.name)
    return False


def _tracked(tracked: TrackedBreathing, windows: Windows, band: RateBand) -> list[Estimate]:
    def estimate(start_s: float) -> Estimate:
        window = slice(round(start_s * RATE_HZ), round((start_s + windows.length_s) * RATE_HZ))
        known = np.isfinite(tracked.per_min[window])
        if known.mean() < LEAST_COVERAGE:
            return np.nan, Message("under 80 % of the window is usable")
        rate = float(tracked.per_min[window][known].mean())
        if tracked.peak_ratio[window][known].mean() < tracked.least_peak_ratio:
            return rate, Message("no rhythm stands out")
        inside = band.low_per_min + _EDGE_PER_MIN < rate < band.high_per_min - _EDGE_PER_MIN
        return rate, "" if inside else Message("the peak lies at the band's edge")

    return [estimate(start_s) for start_s in windows.starts_s]


def _counted(
    breaths_s: Floats, windows: Windows, artefacts: Spans, tracked: TrackedBreathing | None = None
) -> list[Estimate]:
    """Return 60 s over the mean length of the breaths that lie wholly in each window, and in no artefact or gap."""
    starts_s, ends_s = breaths_s[:-1], breaths_s[1:]
    whole = ~touches(artefacts, starts_s, ends_s)
    if tracked is not None:
        whole &= np.diff(np.searchsorted(np.flatnonzero(np.isnan(tracked.curve)), breaths_s * RATE_HZ)) == 0
    starts_s, ends_s = starts_s[whole], ends_s[whole]

    def estimate(start_s: float) -> Estimate:
        inside = slice(np.searchsorted(starts_s, start_s), np.searchsorted(ends_s, start_s + windows.length_s))
        lengths_s = ends_s[inside] - starts_s[inside]
        if lengths_s.sum() < _LEAST_COUNTED * windows.length_s:
            return np.nan, Message("whole breaths fill under half of the window")
        return 60 / float(lengths_s.mean()), ""

    return [estimate(start_s) for start_s in windows.starts_s]


def _results(estimates: list[Estimate], windows: Windows, name: str, origin_s: float) -> list[Series | Table]:
    series, plots = windows.trusted_rates(estimates, name=name)
    rows: list[list[str | float | None]] = [
        [origin_s + centre_s, None if np.isnan(rate) else rate, Message("no" if rejection else "yes"), rejection]
        for centre_s, (rate, rejection) in zip(windows.centres_s.tolist(), estimates, strict=True)
    ]
    return [series, Table(_HEADINGS, rows, name=f"{name}_windows", plots=plots, caption=_CAPTION)]
