"""A table's columns as channels, series and markers."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from beatmark.formats import limits
from beatmark.formats.importing.channel_writer import ChannelWriter
from beatmark.formats.importing.clocks.fit import Gaps
from beatmark.formats.importing.draft import Draft, classified
from beatmark.formats.importing.text_table.headings import Heading, unused_title_line
from beatmark.formats.importing.text_table.layout import Cell
from beatmark.formats.importing.text_table.table import ReadTable
from beatmark.formats.importing.text_table.time_columns import TimeColumn, counters, is_running_number, time_columns
from beatmark.formats.importing.text_table.timing import Timing, find_start, find_timing
from beatmark.model.annotations import Beats
from beatmark.model.arrays import Floats, Ints
from beatmark.model.clock import format_elapsed
from beatmark.model.entries import Attribute
from beatmark.model.errors import FormatError
from beatmark.model.messages import Message
from beatmark.model.sensors import named_kind
from beatmark.model.signals import Signal

_LONGEST_UPTIME_S = 1e8  # a clock beyond this counts from some epoch, and its reading tells nobody anything
_PIECE_ROWS = 1 << 19
_SENSOR_HEADING = re.compile(r"type?$|sensor|channel|kanal|signal|lead$|variable|stream|device", re.IGNORECASE)
_FEWEST_TURNS = 20  # among the first 200 rows; a column of phases or states changes far less often
_SLOWEST_CHANNEL_HZ = 4  # a sparse column below this holds a device's results, such as the heart rate
_MOST_SERIES_VALUES = 2_000_000


def add_table(table: ReadTable, draft: Draft) -> None:
    facts, given_hz = table.head.facts, draft.given_rate_hz
    counting, clocks = list(counters(table)), time_columns(table)
    counted = {counter.column for counter in counting}
    known_hz = given_hz or facts.rate_hz
    clocks = [times for times in clocks if times.named or not (times.column in counted and known_hz)]
    if known_hz:
        clocks = [times for times in clocks if times.named or times.unevenness < 0.01 or _steps_at(times, known_hz)]
    signals = [n for n in table.columns if n not in counted | {times.column for times in clocks} and table.filled[n]]
    signals = [n for n in signals if not (facts.rate_hz and table.head.headings[n].is_rate)]
    running = [n for n in signals if clocks and is_running_number(table, n)]
    if len(running) < len(signals):
        signals = [n for n in signals if n not in running]
        draft.notes += [Message("Column {0} only counts upwards, and is left out.", n + 1) for n in running]
    if not signals:
        raise FormatError("It has no column of numbers.")
    _refuse_mixed_rows(table, max(signals))
    draft.notes += table.remarks + _header_remarks(table)
    timings = []
    for times, columns in _groups(clocks, signals):
        timing = find_timing(table, times, counting[0] if counting else None, given_hz)
        timings.append(timing)
        if times and len(clocks) > 1 and columns is signals:
            text = "Of its {0} columns of times, column {1} is the steadiest, and is used."
            draft.notes.append(Message(text, len(clocks), times.column + 1))
        draft.notes += timing.notes
        timing.gaps = timing.gaps if len(timings) == 1 else _delayed(timing, timings[0])
        for column in columns:
            _add_column(
                table,
                column,
                timing,
                draft,
                may_be_series=table.filled[column] < max(map(table.filled.__getitem__, signals)) / 2,
            )
    draft.start = find_start(table, clocks, draft.notes)
    first_s = timings[0].first_s or 0
    if 0.0005 <= abs(first_s) < _LONGEST_UPTIME_S and (
        draft.start is None or (draft.start == facts.start and abs(first_s) >= 1)
    ):
        draft.notes.append(Message("Its first time, {0}, becomes time 0.", format_elapsed(first_s)))
    if table.records.remarks:
        rows, texts = zip(*table.records.remarks, strict=True)
        add_comments(
            draft, timings[0].gaps.samples(np.array(rows)) / timings[0].rate_hz, [t.lstrip("#* ") for t in texts]
        )
    draft.notes += table.left_out + table.head.calendar.remarks


def add_comments(draft: Draft, times_s: Floats, texts: list[str]) -> None:
    draft.add_track("comments", Beats(times_s, ["M"] * len(texts), texts, holds="markers"), source="comments")


def _refuse_mixed_rows(table: ReadTable, last_signal: int) -> None:
    """Rows of `time,sensor,value` would run together into one channel."""
    layout = table.head.layout
    for column, cell in enumerate(layout.cells[:last_signal]):
        texts = layout.fields(column) if cell is Cell.TEXT and layout.filled[column] > 0.9 else []
        turns = sum(above != below for above, below in pairwise(texts))
        names_sensors = _SENSOR_HEADING.search(table.head.headings[column].name) or any(map(named_kind, set(texts)))
        if names_sensors and turns >= max(_FEWEST_TURNS, 4 * len(set(texts))):
            text = "Its rows take turns between {0}, in column {1}. Give each a column or a file of its own."
            raise FormatError(text, ", ".join(dict.fromkeys(texts))[:80], column + 1)


def _steps_at(times: TimeColumn, rate_hz: float) -> bool:
    return any(abs(times.period * rate_hz / per_s - 1) < 0.02 for per_s in (1, 1e3, 1e6))


def _header_remarks(table: ReadTable) -> list[str]:
    facts, header = table.head.facts, table.head.layout.header
    remarks: list[str] = [Message("The header gives the rate, {0:g} Hz.", facts.rate_hz)] if facts.rate_hz else []
    if not table.head.headings[0].name and (line := unused_title_line(table.head.layout)):
        remarks.append(Message("Line {0} may be a title or a person's name, so it does not name the channel.", line))
    if remarks:
        return remarks
    is_plain = (
        sum(bool(line.strip(' \t;,"')) and "sep=" not in line for line in header)
        <= any(each.name for each in table.head.headings) * 2
    )
    return (
        [] if is_plain else [Message("The records begin in line {0}. All above is read as a header.", len(header) + 1)]
    )


def _groups(clocks: list[TimeColumn], signals: list[int]) -> list[tuple[TimeColumn | None, list[int]]]:
    """All channels go by the steadiest clock, unless each stands beside a time column of its own."""
    ends = [times.column for times in clocks[1:]] + [max(signals) + 1]
    own = [[n for n in signals if times.column < n < end] for times, end in zip(clocks, ends, strict=False)]
    alike = len({times.unit_s for times in clocks}) == 1 and sum(map(len, own)) == len(signals)
    if len(clocks) > 1 and all(own) and alike and len({(f"{t.period:.3g}", t.first) for t in clocks}) > 1:
        return list(zip(clocks, own, strict=True))
    return [
        (
            min(
                clocks,
                key=lambda times: (not times.unit_s, round(times.unevenness, 2), (times.unit_s or 0) in (60, 3600)),
                default=None,
            ),
            signals,
        )
    ]


def _delayed(timing: Timing, first: Timing) -> Gaps:
    lead = round(((timing.first_s or 0) - (first.first_s or 0)) * timing.rate_hz)
    return Gaps.joined([timing.gaps, Gaps(np.array([0]), np.array([lead if lead < limits.FREE_GAP_SAMPLES else 0]))])


def _add_column(table: ReadTable, column: int, timing: Timing, draft: Draft, *, may_be_series: bool) -> None:
    heading, writer, rate_hz = table.head.headings[column], table.columns[column], timing.rate_hz
    step = sparse_step(writer, table.filled[column], timing)
    is_sparse = step != 1 and rate_hz / (step or np.inf) < _SLOWEST_CHANNEL_HZ
    if is_sparse and may_be_series and table.filled[column] <= _MOST_SERIES_VALUES:
        _add_series(writer, heading, timing, draft)
        return
    if step > 1:
        writer, rate_hz = thinned(writer, step, timing, draft), rate_hz / step
        draft.notes.append(
            Message("{0} has a value in every {1} rows, so its rate is {2:g} Hz.", heading.name, step, rate_hz)
        )
    else:
        writer.insert_gaps(*timing.gaps)
    draft.add_channel(heading.name, writer, rate_hz=rate_hz, unit=heading.unit)
    added = next(reversed(draft.entries.values()))
    if (kind := named_kind(table.head.facts.sensors.get(heading.name, ""))) and isinstance(added, Signal):
        draft.entries[added.id] = classified(replace(added, attributes={Attribute.sensor_kind(0): kind.value}))


def _present(writer: ChannelWriter, timing: Timing) -> Iterator[tuple[Ints, Floats]]:
    for first in range(0, writer.row_count, _PIECE_ROWS):
        values = writer.rows(first, first + _PIECE_ROWS)
        rows = np.flatnonzero(np.isfinite(values))
        yield timing.gaps.samples(first + rows), values[rows]


def sparse_step(writer: ChannelWriter, filled: int, timing: Timing) -> int:
    """Return every how many samples a column has a value: 1 for most columns, and 0 where that varies."""
    if filled > 0.55 * writer.row_count:
        return 1
    step, neighbours, count = 0, 0, 0
    for samples, _ in _present(writer, timing):
        step, neighbours, count = (
            int(np.gcd.reduce(samples, initial=step)),
            neighbours + int(np.sum(np.diff(samples) == 1)),
            count + len(samples),
        )
    return 1 if neighbours > count / 5 or writer.row_count < 20 else step * (step > 1 and count > 2)


def thinned(writer: ChannelWriter, step: int, timing: Timing, draft: Draft) -> ChannelWriter:
    slower, last = draft.channel_writer(), -1
    for samples, values in _present(writer, timing):
        skipped = np.diff(samples // step, prepend=last) - 1
        slower.insert_gaps(slower.row_count + np.flatnonzero(skipped), skipped[skipped > 0])
        slower.append(values)
        last = int(samples[-1]) // step if len(samples) else last
    return slower


def _add_series(writer: ChannelWriter, heading: Heading, timing: Timing, draft: Draft) -> None:
    samples, values = map(np.concatenate, zip(*_present(writer, timing), strict=True))
    name = heading.name or f"series {len(draft.entries) + 1}"
    draft.add(
        Signal(
            id="",
            rate_hz=timing.rate_hz,
            stamps=samples,
            stored=values[:, np.newaxis],
            channel_names=(name,),
            unit=heading.unit,
        ),
        name,
        ".csv",
    )
    draft.notes.append(Message("{0} has values in few rows, so it becomes a series and no channel.", name))
