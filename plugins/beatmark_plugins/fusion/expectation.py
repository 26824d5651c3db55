"""Expectation fusion: the rhythm says where the next ECG trigger should be, and the PPG stands in where it is not."""

from bisect import bisect_left, bisect_right
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from statistics import fmean
from typing import Annotated

import numpy as np

from beatmark.plugin import PULSE_KINDS, Beats, Input, Parameter, Purpose, SensorKind, plugin, report_note
from beatmark_plugins.fusion.expectation_reasons import Cycle, EcgFinding, Output, PpgFinding, explanation_of
from beatmark_plugins.fusion.explaining import Explain

_ROUNDING_S = 1e-9
_SHORTEST_RR_S = 0.1  # a start phase full of noise must not make the search crawl


def _percent(label: str, help: str, *, maximum: float = 100) -> Parameter:
    return Parameter(label, unit="%", minimum=0, maximum=maximum, help=help)


def _milliseconds(label: str, help: str) -> Parameter:
    return Parameter(label, unit="ms", minimum=0, maximum=5000, help=help)


@dataclass(frozen=True, kw_only=True)
class _ExpectationRules:
    """The parameters in seconds, and as shares of a mean."""

    ecg_window: float
    ppg_window_s: float
    output_delay_s: float
    fallback_window: float
    rr_tolerance: float
    delay_tolerance: float
    double_spacing: float
    output_spacing: float
    longest_delay_s: float
    usual_delay_s: float
    rr_count: int
    delay_count: int


@plugin(
    "expectation-fusion",
    title="Expectation fusion",
    summary="Follow the rhythm of an ECG's triggers, and fill in from a PPG's where the ECG fails.",
    purpose=Purpose.FUSE,
    margin_s=12,
    method="It follows the ECG's rhythm, and fills its gaps from the PPG, after Hetzel (2013).",
)
def expectation_fusion(
    ecg: Annotated[Beats, Input("ECG triggers", kinds=[SensorKind.CAPACITIVE_ECG, SensorKind.ECG])],
    ppg: Annotated[Beats, Input("PPG triggers", kinds=PULSE_KINDS)],
    *,
    ecg_window_percent: Annotated[
        float, _percent("ECG window (g)", "Half-width, as a share of the mean RR.", maximum=90)
    ] = 45.0,
    ppg_window_ms: Annotated[
        float, _milliseconds("PPG window (gP)", "Half-width, after an accepted ECG trigger.")
    ] = 300.0,
    output_delay_ms: Annotated[float, _milliseconds("Output delay (def_V)", "Added to an ECG trigger.")] = 160.0,
    fallback_window_percent: Annotated[
        float, _percent("PPG window without ECG (g2)", "Half-width, as a share of the mean RR.", maximum=90)
    ] = 60.0,
    rr_tolerance_percent: Annotated[
        float, _percent("RR tolerance (deck_RR)", "The largest deviation of an RR interval that enters the mean.")
    ] = 30.0,
    delay_tolerance_percent: Annotated[
        float, _percent("Delay tolerance (deck_v)", "The largest deviation of a PPG delay that enters the mean.")
    ] = 30.0,
    double_spacing_percent: Annotated[
        float, _percent("ECG spacing (g_doppelTrig)", "Closer triggers in one window are not trusted.", maximum=200)
    ] = 70.0,
    output_spacing_percent: Annotated[
        float, _percent("Output spacing (g_TrigEnde)", "The smallest spacing, as a share of the mean RR.")
    ] = 50.0,
    start_s: Annotated[
        float, Parameter("Start phase", unit="s", minimum=2, maximum=600, help="Learns the rhythm; gives no output.")
    ] = 10.0,
    longest_delay_ms: Annotated[
        float, _milliseconds("Longest PPG delay", "In the start phase. A finger's pulse needs more.")
    ] = 225.0,
    usual_delay_ms: Annotated[
        float, _milliseconds("Usual PPG delay", "Stands in for a missing or implausible delay.")
    ] = 140.0,
    shortest_ppg_interval_ms: Annotated[
        float, _milliseconds("Shortest PPG interval", "A shorter one in the start phase means that the PPG failed.")
    ] = 550.0,
    longest_ppg_interval_ms: Annotated[
        float, _milliseconds("Longest PPG interval", "A longer one in the start phase means that the PPG failed.")
    ] = 1750.0,
    rr_count: Annotated[int, Parameter("RR intervals in the mean", minimum=1, maximum=100)] = 9,
    delay_count: Annotated[int, Parameter("PPG delays in the mean", minimum=1, maximum=100)] = 10,
    explain: Explain = False,
) -> Beats:
    """Fuse the triggers of a capacitive ECG and a PPG, by the method of Hetzel (2013).

    One departure: where the first `start_s` hold fewer than two ECG triggers, the start phase waits for two.
    """
    rules = _ExpectationRules(
        ecg_window=ecg_window_percent / 100,
        ppg_window_s=ppg_window_ms / 1000,
        output_delay_s=output_delay_ms / 1000,
        fallback_window=fallback_window_percent / 100,
        rr_tolerance=rr_tolerance_percent / 100,
        delay_tolerance=delay_tolerance_percent / 100,
        double_spacing=double_spacing_percent / 100,
        output_spacing=output_spacing_percent / 100,
        longest_delay_s=longest_delay_ms / 1000,
        usual_delay_s=usual_delay_ms / 1000,
        rr_count=rr_count,
        delay_count=delay_count,
    )
    ecg_s, ppg_s = np.unique(ecg.times_s).tolist(), np.unique(ppg.times_s).tolist()
    close_s = ((one_s, two_s) for one_s, two_s in pairwise(ecg_s) if two_s - one_s < start_s)
    from_s = next((0.0 if two_s < start_s else one_s for one_s, two_s in close_s), None)
    if from_s is None:
        report_note("Nothing was fused: no two ECG triggers lie within {0:g} s, so the rhythm is unknown.", start_s)
        cycles, end_s = np.empty((0, len(Cycle._fields))), max([0.0, *ecg_s[-1:], *ppg_s[-1:]])
        why = explanation_of(ecg, ppg, cycles, start_phase_s=end_s, delay_s=0.0) if explain else None
        return Beats(np.empty(0), name="Fusion2", explanation=why)
    until_s = from_s + start_s
    first_ecg_s, first_ppg_s = ([t for t in times_s if from_s <= t < until_s] for times_s in (ecg_s, ppg_s))
    intervals_ms = np.round(1000 * np.diff(first_ppg_s), 6)
    plausible = (intervals_ms >= shortest_ppg_interval_ms) & (intervals_ms <= longest_ppg_interval_ms)
    if not len(plausible) or not plausible.all():
        text = (
            "The PPG counts as failed, and only the ECG was used: "
            "in the start phase its triggers were not all {0:g} to {1:g} ms apart."
        )
        report_note(text, shortest_ppg_interval_ms, longest_ppg_interval_ms)
        ppg_s = []
    cycles = np.fromiter(_follow(first_ecg_s, ecg_s, ppg_s, rules, until_s), (np.float64, len(Cycle._fields)))
    why = explanation_of(ecg, ppg, cycles, start_phase_s=until_s, delay_s=rules.output_delay_s) if explain else None
    times_s, outputs, *_ = cycles.T
    return Beats(times_s[outputs == Output.GIVEN], name="Fusion2", explanation=why)


def _follow(
    first_ecg_s: list[float], ecg_s: list[float], ppg_s: list[float], rules: _ExpectationRules, until_s: float
) -> Iterator[Cycle]:
    """Go on from the start phase's ECG triggers, beat by beat. Outputs count from `until_s` on."""
    rrs_s = deque((later - earlier for earlier, later in pairwise(first_ecg_s)), maxlen=rules.rr_count)
    delays_s = deque((_first_delay_s(time_s, ppg_s, rules) for time_s in first_ecg_s), maxlen=rules.delay_count)
    spare_rr_s = rrs_s[-1]
    last_ecg_s, last_ppg_s, last_output_s = first_ecg_s[-1], first_ecg_s[-1] + delays_s[-1], -np.inf
    end_s = max(ecg_s[-1:] + ppg_s[-1:])
    while min(last_ecg_s, last_ppg_s) < end_s:
        mean_rr_s, mean_delay_s = max(fmean(rrs_s), _SHORTEST_RR_S), fmean(delays_s)
        expected_s = last_ecg_s + mean_rr_s
        seen_s = _within(ecg_s, expected_s, rules.ecg_window * mean_rr_s)
        this_ecg_s = _nearest(seen_s, expected_s)
        if seen_s and all(later - earlier >= rules.double_spacing * mean_rr_s for earlier, later in pairwise(seen_s)):
            of_ecg, expected_ppg_s, ppg_window_s = EcgFinding.ACCEPTED, this_ecg_s + mean_delay_s, rules.ppg_window_s
        else:
            of_ecg = EcgFinding.CROWDED if seen_s else EcgFinding.NONE
            expected_ppg_s, ppg_window_s = last_ppg_s + mean_rr_s, rules.fallback_window * mean_rr_s
        pulses_s = _within(ppg_s, expected_ppg_s, ppg_window_s)
        last_ppg_s, time_s = _nearest(pulses_s, expected_ppg_s), this_ecg_s + rules.output_delay_s
        if not pulses_s:
            of_ppg = PpgFinding.NONE if ppg_s else PpgFinding.FAILED
        elif of_ecg is EcgFinding.ACCEPTED:
            of_ppg, time_s = (PpgFinding.SET_TIME, last_ppg_s) if last_ppg_s > time_s else (PpgFinding.FOLLOWED, time_s)
        else:
            of_ppg, time_s = PpgFinding.STOOD_IN, last_ppg_s + max(0.0, rules.output_delay_s - mean_delay_s)
        if of_ecg is not EcgFinding.ACCEPTED and not pulses_s:
            output = Output.NONE
        elif time_s - last_output_s < max(rules.output_spacing * mean_rr_s, _ROUNDING_S):
            output = Output.TOO_SOON
        else:
            output, last_output_s = Output.GIVEN if time_s >= until_s else Output.START_PHASE, time_s
        ecg_part = this_ecg_s if seen_s else np.nan, expected_s, rules.ecg_window * mean_rr_s
        ppg_part = last_ppg_s if pulses_s else np.nan, expected_ppg_s if ppg_s else np.nan, ppg_window_s
        yield Cycle(time_s, output, of_ecg, of_ppg, *ecg_part, *ppg_part, mean_rr_s)
        rrs_s.append(_plausible(this_ecg_s - last_ecg_s, mean_rr_s, rules.rr_tolerance, spare_rr_s))
        delays_s.append(_plausible(last_ppg_s - this_ecg_s, mean_delay_s, rules.delay_tolerance, rules.usual_delay_s))
        last_ecg_s = this_ecg_s


def _first_delay_s(ecg_time_s: float, ppg_s: list[float], rules: _ExpectationRules) -> float:
    following_s = _within(ppg_s, ecg_time_s + rules.longest_delay_s / 2, rules.longest_delay_s / 2)
    return following_s[0] - ecg_time_s if following_s else rules.usual_delay_s


def _within(ascending_s: list[float], centre_s: float, reach_s: float) -> list[float]:
    reach_s += _ROUNDING_S
    return ascending_s[bisect_left(ascending_s, centre_s - reach_s) : bisect_right(ascending_s, centre_s + reach_s)]


def _nearest(times_s: list[float], expected_s: float) -> float:
    """Return the time nearest the expected one; without any, carry that on."""
    return min(times_s, key=lambda time_s: abs(time_s - expected_s), default=expected_s)


def _plausible(value: float, mean: float, tolerance: float, substitute: float) -> float:
    return value if abs(value - mean) <= tolerance * mean else substitute
