"""The stretches of time for which measures are wanted."""

import math
from typing import Literal, NamedTuple

import numpy as np

from beatmark.plugin import PluginError, Spans

Scope = Literal["whole", "phases", "windows", "events"]
_USUAL_WINDOW_S, _USUAL_EVENT_WINDOW_S = 300.0, 120.0
_MOST_WINDOWS = 25_000
_SLACK_S = 1e-6


class Stretch(NamedTuple):
    """It holds the intervals that close from `start_s` until before `end_s`, unless there is an `objection`."""

    phase: str
    start_s: float
    end_s: float
    objection: str = ""


def stretches_of(
    scope: Scope, duration_s: float, spans: Spans | None, *, window_s: float | None, step_s: float
) -> list[Stretch]:
    if scope == "whole":
        return [Stretch("all", 0.0, duration_s)]
    if scope == "windows":
        return _windows(duration_s, window_s or _USUAL_WINDOW_S, step_s)
    if not spans:
        raise PluginError(f"The scope '{scope}' needs phases or events. Mark some, and choose their track as input.")
    if scope == "events":
        return _around(spans, duration_s, window_s or _USUAL_EVENT_WINDOW_S)
    return [
        Stretch(kind or "phase", start_s, end_s)
        for kind, start_s, end_s in zip(spans.kinds, spans.starts_s.tolist(), spans.ends_s.tolist(), strict=True)
    ]


def _windows(duration_s: float, window_s: float, step_s: float) -> list[Stretch]:
    count = math.floor((duration_s - window_s + _SLACK_S) / step_s) + 1
    if count < 1:
        raise PluginError(f"No window of {window_s:g} s fits into {duration_s:.1f} s. Choose a shorter window.")
    if count > _MOST_WINDOWS:
        advice = f"Choose a step of at least {math.ceil(duration_s / _MOST_WINDOWS)} s, or select a range."
        raise PluginError(f"A step of {step_s:g} s gives {count} windows, and {_MOST_WINDOWS} are the most. {advice}")
    return [Stretch("window", number * step_s, number * step_s + window_s) for number in range(count)]


def _around(events: Spans, duration_s: float, window_s: float) -> list[Stretch]:
    """Give every event both its rows, so that they stay pairs; each side is judged on its own."""

    def side(phase: str, start_s: float, end_s: float) -> Stretch:
        if start_s < -_SLACK_S or end_s > duration_s + _SLACK_S:
            return Stretch(phase, start_s, end_s, "the window leaves the recording")
        collides = np.any((events.starts_s < end_s) & (events.ends_s > start_s))
        return Stretch(phase, start_s, end_s, "the window holds another event" if collides else "")

    return [
        stretch
        for start_s, end_s in zip(events.starts_s.tolist(), events.ends_s.tolist(), strict=True)
        for stretch in (side("before", start_s - window_s, start_s), side("after", end_s, end_s + window_s))
    ]
