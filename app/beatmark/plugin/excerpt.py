"""Running on a selected range: inputs are cut to it, and results are put back onto the recording's time."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np

from beatmark.model.annotations import Beats, Result, Series, Spans, Table
from beatmark.model.arrays import Bools
from beatmark.model.explanation import explained_part
from beatmark.model.plots import Plot
from beatmark.model.signals import Channel, crop, with_values
from beatmark.plugin.reporting import report_note

Argument = Channel | Beats | Spans | Table
_DAY_S = 86_400.0


@dataclass(frozen=True)
class Excerpt:
    """The plugin sees `origin_s` to `limit_s`, with time starting at 0; `start_s` to `end_s` of its results count."""

    start_s: float = 0.0
    end_s: float = math.inf
    origin_s: float = 0.0
    limit_s: float = math.inf

    @classmethod
    def around(cls, start_s: float, end_s: float, *, margin_s: float, grid_hz: float) -> "Excerpt":
        return cls(start_s, end_s, math.floor(max(start_s - margin_s, 0) * grid_hz) / grid_hz, end_s + margin_s)

    def cut(self, argument: Argument) -> Argument:
        if self == Excerpt() or isinstance(argument, Table):
            return argument
        if isinstance(argument, Channel):
            return self._cut_channel(argument)
        channel = None if argument.channel is None else self._cut_channel(argument.channel)
        kept = _within(argument, self.origin_s, self.limit_s)
        return replace(_shifted(kept, -self.origin_s), channel=channel)

    def restore(self, result: Result) -> Result:
        if isinstance(result, Channel):
            if self == Excerpt():
                return result
            # Every entry starts with the recording, so the time before the range is a gap.
            values = np.concatenate([np.full(self._first_sample(result), np.nan), result.read()])
            values[: math.ceil(self.start_s * result.rate_hz)] = np.nan
            return with_values(result, values[: math.floor(min(self.end_s * result.rate_hz, len(values))) + 1])
        if isinstance(result, Series):
            times_s = result.times_s + self.origin_s
            kept = (times_s >= self.start_s) & (times_s <= self.end_s)
            columns = {name: np.asarray(column)[kept] for name, column in result.columns.items()}
            return replace(result, times_s=times_s[kept], columns=columns)
        if isinstance(result, Beats | Spans):
            channel = result.channel
            origin_s = self.origin_s if channel is None else self._first_sample(channel) / channel.rate_hz
            return _within(_shifted(result, origin_s), self.start_s, self.end_s)
        return replace(result, plots=[_shifted_plot(p, self.origin_s) if p.over_time else p for p in result.plots])

    def _first_sample(self, channel: Channel) -> int:
        return round(self.origin_s * channel.rate_hz)

    def _cut_channel(self, channel: Channel) -> Channel:
        return crop(channel, self._first_sample(channel), math.ceil(min(self.limit_s * channel.rate_hz, len(channel))))


def without_strays(argument: Argument, signals_end_s: float) -> Argument:
    """Leave out stamps such as 2147483646, which lie over a day from the signals and from the events before.

    A plugin that resamples or steps through the time up to its last event would never finish.
    """
    if isinstance(argument, Channel | Table):
        return argument
    times_s = argument.times_s if isinstance(argument, Beats) else np.sort([*argument.starts_s, *argument.ends_s])
    reached_s = np.maximum(np.append(0.0, times_s), signals_end_s)
    far = np.logical_or.accumulate(times_s - reached_s[:-1] > _DAY_S)
    if not (stray := far | (times_s < -_DAY_S)).any():
        return argument
    text = "{0}: Events that lie over a day outside the recording are left out: {1}, the first at {2:g} s."
    report_note(text, argument.name, int(stray.sum()), times_s[stray][0])
    return _within(argument, -_DAY_S, reached_s[np.count_nonzero(~far)])


def _shifted(marks: Beats | Spans, by_s: float) -> Beats | Spans:
    if isinstance(marks, Beats):
        why = marks.explanation and replace(marks.explanation, times_s=marks.explanation.times_s + by_s)
        return replace(marks, times_s=marks.times_s + by_s, explanation=why)
    return replace(marks, starts_s=marks.starts_s + by_s, ends_s=marks.ends_s + by_s)


def _shifted_plot(plot: Plot, by_s: float) -> Plot:
    heat = plot.heat_map
    return replace(
        plot,
        curves=[replace(curve, x=curve.x + by_s) for curve in plot.curves],
        heat_map=heat and replace(heat, x_range=(heat.x_range[0] + by_s, heat.x_range[1] + by_s)),
        shaded=[(start_s + by_s, end_s + by_s) for start_s, end_s in plot.shaded],
    )


def _within(marks: Beats | Spans, start_s: float, end_s: float) -> Beats | Spans:
    if isinstance(marks, Beats):
        kept = (marks.times_s >= start_s) & (marks.times_s <= end_s)
        labels, comments = _only(marks.labels, kept), _only(marks.comments, kept)
        suggested = list(compress(marks.suggested, kept.tolist()))
        if (why := marks.explanation) is not None:
            rows = np.flatnonzero((why.times_s >= start_s) & (why.times_s <= end_s))
            marks = marks if len(rows) == len(why.times_s) else replace(marks, explanation=explained_part(why, rows))
        return replace(marks, times_s=marks.times_s[kept], labels=labels, comments=comments, suggested=suggested)
    kept = (marks.ends_s > start_s) & (marks.starts_s < end_s)
    return replace(
        marks,
        starts_s=np.maximum(marks.starts_s[kept], start_s),
        ends_s=np.minimum(marks.ends_s[kept], end_s),
        kinds=_only(marks.kinds, kept),
        comments=_only(marks.comments, kept),
    )


def _only(texts: Sequence[str], kept: Bools) -> list[str]:
    return list(compress(texts, kept.tolist()))
