"""What the tables of the bundled analyses are called, and which of their columns are the main figures.

A table is told by its plugin and one heading, so its name and the release that stored it do not matter.
"""

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from beatmark.model.messages import Message


class ResultKind(NamedTuple):
    """`main` holds the beginnings of stored headings, after those that name a row."""

    heading: str
    title: str
    main: Sequence[str] = ()
    rows: Literal["all", "first", "windows"] = "all"  # which rows are main figures; of windows, their quartiles are
    for_specialists: bool = False  # a report has it in its appendix
    names: Mapping[str, str] = {}  # for headings that could mean something else in another table


_SEGMENT = ("phase", "start_s", "end_s")
_HRV = ("heart_rate_bpm", "sdnn_ms", "rmssd_ms", "pnn50_percent", "lf_ms2", "hf_ms2", "lf_hf")
_SHAPES = ("qrs_max_", "qrs_min_", "st_mean_", "t_amplitude_", "rt_ms", "pr_ms")
_TESTS = ("feature", "first_phase", "second_phase", "subjects", "change", "p")
_PR = {"pr_ms": Message("PR, peak to peak (ms)")}
_BREATHING = {
    "rate_per_min": Message("Breathing rate (/min)"),
    "refined_rate_per_min": Message("Refined breathing rate (/min)"),
    "z": Message("z-score"),
}
_KINDS = {
    "hrv": [
        ResultKind("sdnn_ms", Message("Heart rate variability"), (*_SEGMENT, *_HRV)),
        ResultKind("wp_lf_hf", Message("HRV by wavelet packets"), for_specialists=True),
        ResultKind("rrhrv_grade1_percent", Message("rrHRV by grade"), for_specialists=True),
        ResultKind("grade", Message("Repeating patterns of the rhythm"), for_specialists=True),
        ResultKind("hour", Message("Irregular intervals by the hour"), for_specialists=True),
    ],
    "morphology": [
        ResultKind("phase", Message("Wave shapes"), (*_SEGMENT, *_SHAPES), names=_PR),
        ResultKind("time_s", Message("Wave shapes of each beat"), for_specialists=True, names=_PR),
    ],
    "breathing-rate": [
        ResultKind("rate_per_min", Message("Breathing rate"), ("rate_per_min",), "windows", names=_BREATHING)
    ],
    "respiration": [
        ResultKind(
            "rate_per_min", Message("Breathing rate from the ECG"), ("rate_per_min",), "windows", names=_BREATHING
        )
    ],
    "transit-times": [ResultKind("measure", Message("Transit times"), ("",))],
    "compare-phases": [
        ResultKind("feature", Message("Differences between phases"), _TESTS, "first"),
        ResultKind("rule", Message("Rules of the decision tree")),
        ResultKind("right_by_guessing", Message("Telling phases apart with a decision tree")),
    ],
    "spo2": [
        ResultKind("spo2_percent", Message("Oxygen saturation"), ("spo2_percent",), "windows"),
        ResultKind(
            "mean_power", Message("Saturation transform"), names={"saturation_percent": Message("Trial saturation (%)")}
        ),
    ],
    "pulse-snr": [
        ResultKind(
            "snr_db", Message("Signal-to-noise ratio of the pulse"), ("",), names={"pieces": Message("Pieces of 2 s")}
        )
    ],
    "motion-lag": [ResultKind("axis", Message("Axis and lag of motion"), ("axis", "correlation", "lag_ms"))],
    "align": [ResultKind("lag_s", Message("Delay between the devices"), ("",))],
    "movement-train": [
        ResultKind("part", Message("Movement model"), for_specialists=True),
        ResultKind(
            "right_percent",
            Message("Accuracy of the movement model"),
            ("class", "right_percent", "windows"),
            names={"right_percent": Message("Correctly classified (%)")},
        ),
        ResultKind("rank", Message("Ranking of the movement features")),
    ],
}


def result_kind(plugin: str, headings: Sequence[str]) -> ResultKind | None:
    return next((kind for kind in _KINDS.get(plugin, ()) if kind.heading in headings), None)
