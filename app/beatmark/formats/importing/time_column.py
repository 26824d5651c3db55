"""Columns of times: what their headings say, and their values."""

import re
from collections.abc import Callable, Sequence
from datetime import datetime
from typing import NamedTuple

import numpy as np

from beatmark.formats.importing.clocks.dates import DAY_S, Calendar, StampReader, at_time
from beatmark.formats.importing.clocks.fit import Stamps, fit_clock
from beatmark.formats.text import Row
from beatmark.model.arrays import Floats
from beatmark.model.errors import FormatError
from beatmark.model.messages import Message

TIME_WORDS = {"time", "times", "t", "zeit", "timestamp", "zeitstempel", "elapsed", "datetime", "uhrzeit", "onset"}
COUNTER_WORDS = {"sample", "samples", "index", "idx", "nr", "no", "n", "stamp", "row"}
_UNITS_S = {
    r"ms|mse[cgk]s?|millis\w*|millisekunden": 1e-3,
    r"us|µs|μs|usecs?|micros\w*|mikros\w*": 1e-6,
    r"ns|nsecs?|nanos\w*": 1e-9,
    r"s|secs?|sek|seconds?|sekunden": 1.0,
    r"min|minutes?|minuten": 60.0,
    r"h|hrs|hours?|stunden": 3600.0,
}


class Grid(NamedTuple):
    rate_hz: float
    gap_count: int


def words_of(heading: str) -> list[str]:
    whole = re.sub(r"(milli|micro|nano|\b[muµn])Sec", r"\1sec", heading)
    return re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", whole).lower())


def unit_s(heading: str) -> float | None:
    """Return the seconds in the unit that a heading such as `Time [ms]` or `time_s` names."""
    if ticks := re.search(r"(?<![\w/])(?:s(?:ec)?/([1-9]\d{1,5})|1/([1-9]\d{1,5}) ?s(?:ec\w*)?)\b", heading):
        return 1 / int(ticks[1] or ticks[2])  # a clock's ticks, as in `s/256` or `1/1024 s`
    units = (
        seconds
        for word in reversed(words_of(heading))
        for name, seconds in _UNITS_S.items()
        if re.fullmatch(name, word)
    )
    return next(units, None)


def read_clock_times(rows: Sequence[Row], column: int, calendar: Calendar) -> tuple[Floats, datetime | None]:
    """Read `h:m:s` or `m:s`, with or without a date. Return seconds, and the first day where there is one."""
    reader, times_s = StampReader(calendar), np.empty(len(rows))
    for index, (line, fields) in enumerate(rows):
        try:
            times_s[index] = reader.seconds("".join(fields[column : column + 1]))
        except ValueError as error:
            raise FormatError("line {0}: {1}.", line, error) from None
    if reader.first_day is not None:
        return times_s, at_time(reader.first_day, 0)
    return times_s + DAY_S * np.cumsum(np.diff(times_s, prepend=times_s[:1]) < -86_000), None


def even_grid(times_s: Floats, place_of: Callable[[int], str]) -> Grid:
    """Return the roundest rate that explains the times. Raise, naming the place, where no even sampling does."""
    if len(times_s) < 2 or not np.isfinite(times_s).all():
        where = Message("One row")
        if len(times_s) > 1:
            where = Message("{0}: the time is missing", place_of(int(np.isfinite(times_s).argmin())))
        raise FormatError("{0}. Give the rate.", Message("{0}, so the rate is unknown", where))
    clock = fit_clock(Stamps(lambda first, stop: times_s[first:stop], len(times_s)))
    if clock is None or clock.restarts:
        cause = Message("{0}: the time does not go forward", place_of(clock.restarts[0] if clock else 1))
        raise FormatError("{0}. Give the rate to ignore it.", cause)
    if clock.worst_s > clock.rounding_s + 0.5 / clock.rate_hz:
        cause = Message("{0}: the times are not evenly spaced", place_of(clock.worst_row))
        raise FormatError("{0}. Give the rate to ignore them.", cause)
    return Grid(clock.rate_hz, len(clock.gaps.rows))
