"""The respiration curve from an ECG, with its spectrum and z-score."""

from typing import Annotated, Literal

import numpy as np

from beatmark.plugin import (
    ECG_KINDS,
    Beats,
    Channel,
    Context,
    Curve,
    Floats,
    HeatMap,
    Input,
    Message,
    Parameter,
    Plot,
    PluginError,
    Series,
    Table,
    plugin,
)
from beatmark_plugins.breathing.breaths import OptionalBeats
from beatmark_plugins.breathing.curves import Modulation, as_channel, grid_s, to_curve, without_outliers
from beatmark_plugins.breathing.published import CurveMethod, block_threshold_beats_s, peaks_of, published_modulation
from beatmark_plugins.breathing.spectrum import SpectralPeak
from beatmark_plugins.breathing.windows import HighestRate, LowestRate, RateBand, WindowLength, Windows, WindowStep
from beatmark_plugins.common.usable import marked_on

_HEADINGS = ["centre_s", "rate_per_min", "refined_rate_per_min", "z", "trusted", "note"]
_CAPTION = "The highest peak in each window's spectrum, trusted if its z-score is above 3."
_MOST_PLOTTED = 500  # windows
_HEAT_MAP_ROWS = 32


@plugin(
    "respiration",
    title="Respiration curve from the ECG",
    summary="Derives a respiration curve from the QRS complexes or the rhythm, with its spectrum and z-score.",
    method="It derives a breathing curve from the ECG by the method '{method}', and takes the rate from that "
    "curve's spectrum, after Zamani (2018).",
)
def respiration(
    signal: Annotated[Channel, Input("ECG", kinds=ECG_KINDS)],
    beats: OptionalBeats = None,
    *,
    method: Annotated[
        CurveMethod,
        Parameter("Method", help="RSA is the breath's effect on the RR interval; rsa-ar uses Burg's spectrum."),
    ] = "amplitude",
    detector: Annotated[
        Literal["ecg", "published"], Parameter("Detector", help="Finds the beats if none are given.")
    ] = "ecg",
    window_s: WindowLength = 90.0,
    step_s: WindowStep = 15.0,
    lowest_per_min: LowestRate = 5.0,
    highest_per_min: HighestRate = 25.0,
    context: Context | None = None,
) -> list[Channel | Series | Table]:
    """Return the curve, the trusted rates, and a table of all windows, after Zamani (2018).

    Departures: the curve has 4 Hz rather than 1 kHz, holds its ends and leaves gaps of over 5 s open; S is the true
    minimum; ectopic beats and artefacts are left out; the rate is refined between the bins; and a peak at the band's
    edge is not trusted. The curve is no volume, its sign is unknown, and it has a rate even in apnoea.
    """
    band = RateBand.checked(lowest_per_min, highest_per_min)
    if beats is None and detector == "published":
        beats = Beats(block_threshold_beats_s(signal))
    modulation = published_modulation(signal, beats, marked_on(context, signal, beats), method)
    if len(modulation.times_s) < 2:
        raise PluginError("{0} has too few usable beats for a respiration curve.", signal.name or Message("The signal"))
    windows = Windows.covering(signal.duration_s, length_s=window_s, step_s=step_s)
    peaks = peaks_of(modulation, windows, band, method)

    from_rhythm, name = method.startswith("rsa"), f"{signal.name}_{method.replace('-', '_')}"
    cleaned = modulation if from_rhythm else _cleaned_window_by_window(modulation, window_s)
    unit = "s" if from_rhythm else f"{signal.unit}/s" if method == "slope" and signal.unit else signal.unit
    rates, over_time = windows.trusted_rates([(p.refined_per_min, p.rejection) for p in peaks], name=f"{name}_rate")
    centres_s = windows.centres_s + (context or Context()).origin_s
    rows = [_row(centre_s, peak) for centre_s, peak in zip(centres_s.tolist(), peaks, strict=True)]
    plots = _plots(peaks, windows.centres_s, band) + over_time
    return [
        as_channel(to_curve(cleaned, grid_s(signal.duration_s)), name=f"{name}_respiration", unit=unit),
        rates,
        Table(_HEADINGS, rows, name=f"{name}_windows", plots=plots, caption=_CAPTION),
    ]


def _cleaned_window_by_window(modulation: Modulation, window_s: float) -> Modulation:
    times_s, values, _ = modulation
    count = max(round(np.ptp(times_s) / window_s), 1)
    edges = np.searchsorted(times_s, np.linspace(times_s[0], times_s[-1], count + 1)[1:-1])
    parts = map(Modulation, np.split(times_s, edges), np.split(values, edges))
    return modulation.where(np.isin(times_s, np.concatenate([without_outliers(part).times_s for part in parts])))


def _row(centre_s: float, peak: SpectralPeak) -> list[str | float | None]:
    numbers = [None if np.isnan(number) else number for number in (peak.per_min, peak.refined_per_min, peak.z)]
    return [centre_s, *numbers, Message("no" if peak.rejection else "yes"), peak.rejection]


def _plots(peaks: list[SpectralPeak], centres_s: Floats, band: RateBand) -> list[Plot]:
    if not (defined := [peak for peak in peaks if len(peak.bins_per_min)]):
        return []
    fullest = max((peak.bins_per_min for peak in defined), key=len)
    mean = np.mean([np.interp(fullest, peak.bins_per_min, peak.amplitudes, right=0) for peak in defined], axis=0)
    plots = [Plot(Message("Mean spectrum"), "Breaths a minute", "Amplitude", [Curve(fullest, mean)])]
    if len(peaks) == 1:
        return plots
    thinned = slice(None, None, len(peaks) // _MOST_PLOTTED + 1)
    peaks, centres_s = peaks[thinned], centres_s[thinned]
    rates = np.linspace(band.low_per_min, band.high_per_min, _HEAT_MAP_ROWS)
    shares = np.full((len(peaks), len(rates)), np.nan)
    for row, peak in zip(shares, peaks, strict=True):
        if len(peak.bins_per_min):
            row[:] = np.interp(rates, peak.bins_per_min, peak.amplitudes / peak.amplitudes.max(), right=0)
    heat_map = HeatMap(shares.T, (centres_s[0], centres_s[-1]), (rates[0], rates[-1]), "Share of the peak")
    z = Curve(centres_s, np.array([peak.z for peak in peaks]), style="points")
    return [
        *plots,
        Plot(Message("Spectrum over time"), "Time (s)", "Breaths a minute", heat_map=heat_map, over_time=True),
        Plot(Message("Confidence (trusted above 3)"), "Time (s)", "z", [z], over_time=True),
    ]
