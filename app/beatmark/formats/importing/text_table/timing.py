"""When a table's rows were sampled: by its times, its counter, its header or the user. Each choice gets a note."""

import re
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime

import numpy as np

from beatmark.formats import limits
from beatmark.formats.importing.clocks import dates
from beatmark.formats.importing.clocks.fit import Clock, Gaps, Stamps, fit_clock
from beatmark.formats.importing.text_table.layout import Cell
from beatmark.formats.importing.text_table.table import ReadTable
from beatmark.formats.importing.text_table.time_columns import Counter, TimeColumn, settled_unit_s
from beatmark.formats.text import SPREADSHEET_ERROR
from beatmark.model.errors import FormatError
from beatmark.model.messages import Message

_SHORTENED_GAP_S = 60
_MOST_UNEVEN = 0.02  # of the duration; stamps that lie further from their fit are no even sampling
_MOST_WANDER = 0.01
_SHORTEST_BLOCK_ROWS = 200
_STALE_SHARE = 0.02  # of the rows; a serial port's buffer still holds some from before the device was reset
_RATE_IN_NAME = re.compile(r"(?<![\d.,-])(\d+(?:\.\d+)?)[ _]?(?:hz|sps)", re.IGNORECASE)


@dataclass
class Timing:
    rate_hz: float
    gaps: Gaps
    notes: list[str] = field(default_factory=list)
    first_s: float | None = None  # the first stamp, where the times are used


def find_timing(table: ReadTable, times: TimeColumn | None, counter: Counter | None, given_hz: float | None) -> Timing:
    stated_hz, notes = table.head.facts.rate_hz, list[str]()
    timing = times and _by_times(table, times, counter, given_hz, notes)
    if timing is None:
        timing = Timing(
            given_hz or stated_hz or _rate_in_names(table, notes),
            counter.gaps if counter else table.records.holes,
            notes,
        )
        if not counter and (empty := table.records.empty).count:
            text = "Empty rows between samples are gaps: {0:,} in all, first before line {1}."
            notes.append(Message(text, empty.count, empty.first_line))
    if given_hz and stated_hz and not np.isclose(given_hz, stated_hz):
        notes.append(Message("The header says {0:g} Hz, but the given rate is used.", stated_hz))
    _limit_gaps(table, timing, may_shorten=given_hz is not None)
    if len(timing.gaps.rows) and (timing.first_s is not None or counter):
        text = "Rows are missing at {0} places, first before line {1}. They are gaps, of {2:.6g} s in all."
        line = table.records.line_of(int(timing.gaps.rows[0]))
        notes.append(Message(text, len(timing.gaps.rows), line, round(timing.gaps.lengths.sum() / timing.rate_hz, 4)))
    return timing


def _by_times(
    table: ReadTable, times: TimeColumn, counter: Counter | None, given_hz: float | None, notes: list[str]
) -> Timing | None:
    """Return None where the times are of no use, and a rate is known without them."""
    stated_hz, count, line_of = table.head.facts.rate_hz, table.records.row_count, table.records.line_of
    known_hz, read = given_hz or stated_hz, table.columns[times.column].rows
    first_time = "".join(table.head.layout.sample[0].fields[times.column :][:1])
    if known_hz is None and SPREADSHEET_ERROR.fullmatch(first_time):  # a formula, on which the others may depend
        raise FormatError("{0}. Mend the times, or give the rate to ignore them.", table.records.problems.message)
    unit_s, guessed = settled_unit_s(times, table, known_hz)
    clock = fit_clock(Stamps(read, count, unit_s), known_hz) if unit_s else None
    if unit_s and clock and counter and len(counter.gaps.rows) and clock.worst_s > 1 / clock.rate_hz:
        counted = fit_clock(Stamps(read, count, unit_s, counter.gaps), known_hz)  # it shows losses that jitter hides
        clock = counted if counted and counted.typical_s <= 1.1 * clock.typical_s and not counted.restarts else clock
    if clock is None or unit_s is None:
        cause = Message("{0}: the time does not go forward", Message("line {0}", line_of(min(1, count - 1))))
        if known_hz is None:
            raise FormatError("{0}. Give the rate to ignore it.", cause)
        notes.append(Message("The time column is ignored ({0}).", cause))
        return None
    # A program that records in blocks counts each from 0.
    lengths = np.diff([0, *clock.restarts, count])
    in_blocks = lengths.min() >= _SHORTEST_BLOCK_ROWS and not any(read(row, row + 1)[0] for row in clock.restarts)
    _check_evenness(clock, table, known_hz, notes, in_blocks=in_blocks)
    if guessed:
        unit = {1e-3: "ms", 1e-6: "µs", 1e-9: "ns", 60.0: "min"}.get(unit_s, "s")
        text = "The times have no unit. They are taken for {0}, which gives {1:g} Hz. If that is wrong, give the rate."
        notes.append(Message(text, unit, clock.rate_hz))
    if given_hz and abs(clock.rate_hz / given_hz - 1) > 1e-4:
        notes.append(Message("The time column says {0:g} Hz, but the given rate is used.", clock.rate_hz))
    elif not given_hz and stated_hz and clock.rate_hz != stated_hz:
        notes.append(
            Message("The header says {0:g} Hz, but the times show {1:g} Hz, which is used.", stated_hz, clock.rate_hz)
        )
    return Timing(given_hz or clock.rate_hz, clock.gaps, notes, first_stamp(table, times) * unit_s)


def _check_evenness(
    clock: Clock, table: ReadTable, known_hz: float | None, notes: list[str], *, in_blocks: bool
) -> None:
    count, line_of = table.records.row_count, table.records.line_of
    if clock.restarts:
        if known_hz is None and clock.restarts[-1] > _STALE_SHARE * count and not in_blocks:
            cause = Message("{0}: the time does not go forward", Message("line {0}", line_of(clock.restarts[-1])))
            raise FormatError("{0}. Give the rate to ignore it.", cause)
        text = (
            "The time jumps back at {0} places, first in line {1}. The rows are joined there, so an interval across "
            "a joint is not real."
        )
        notes.append(Message(text, len(clock.restarts), line_of(clock.restarts[0])))
    if clock.typical_s > max(_MOST_UNEVEN * count, 0.5) / clock.rate_hz + clock.rounding_s and known_hz is None:
        cause = Message("{0}: the times are not evenly spaced", Message("line {0}", line_of(clock.worst_row)))
        raise FormatError("{0}. Give the rate to ignore them.", cause)
    if clock.wander > _MOST_WANDER:
        text = "The sampling speeds up and slows down, in places by {0:.0f} %. Intervals there are wrong by as much."
        notes.append(Message(text, 100 * clock.wander))
    if clock.packet_rows > 1 and (clock.packet_rows / clock.rate_hz > 1.5 * clock.rounding_s or clock.rounding_s >= 1):
        notes.append(Message("About {0} rows share each stamp. They are spaced evenly.", clock.packet_rows))
    if (
        clock.worst_s > max(clock.rounding_s * (clock.rounding_s < 0.1), 0.01 / clock.rate_hz)
        or clock.rounding_s >= 1 > 1 / clock.rate_hz
    ):
        text = (
            "The rate {0:.7g} Hz is fitted to the stamps. Half of them lie within {1:.1f} ms of the fit, and the "
            "furthest {2:.1f} ms from it, in line {3}."
        )
        notes.append(
            Message(text, clock.rate_hz, 1000 * clock.typical_s, 1000 * clock.worst_s, line_of(clock.worst_row))
        )


def _rate_in_names(table: ReadTable, notes: list[str]) -> float:
    if len(rates_hz := table.head.facts.rates_hz) > 1:
        raise FormatError("It names several rates ({0}). Give the right one.", ", ".join(f"{r:g} Hz" for r in rates_hz))
    if rate_hz := _rate_in(table.head.calendar.file_name):
        notes.append(
            Message("The rate, {0:g} Hz, is taken from the file's name. If that is wrong, give the rate.", rate_hz)
        )
        return rate_hz
    if rate_hz := _rate_in(" ".join(heading.text for heading in table.head.headings)):
        notes.append(
            Message("The rate, {0:g} Hz, is taken from the headings. If that is wrong, give the rate.", rate_hz)
        )
        return rate_hz
    problems, lack = (
        table.records.problems.message,
        Message("It has no time column, such as 'time [s]'. Give the rate."),
    )
    hint = Message("If it lists RR intervals, use --intervals.") if len(table.columns) == 1 else ""
    raise FormatError(Message.joined([problems and Message("{0}.", problems), lack, hint]))


def _rate_in(name: str) -> float | None:
    named = {float(number) for number in _RATE_IN_NAME.findall(name)}
    is_band = re.search(r"filt|pass|notch|[lh]pf?(\b|_)|\d (-|–|to) \d", name, re.I)
    return min(named) if len(named) == 1 and 60 < min(named) <= 100_000 and not is_band else None


def _limit_gaps(table: ReadTable, timing: Timing, *, may_shorten: bool) -> None:
    rows, lengths = timing.gaps
    channels, count = len(table.columns), table.records.row_count
    try:
        limits.check_gaps(int(lengths.sum()) * channels, count * channels, channels=channels)
    except FormatError as error:
        place = Message("line {0}", table.records.line_of(int(rows[lengths.argmax()])))
        cause = Message("{0}: the time jumps by {1:g} s", place, lengths.max() / timing.rate_hz)
        if not may_shorten:
            raise FormatError("{0}. {1} Give the rate to shorten the gaps.", cause, error) from None
        longest = max(round(_SHORTENED_GAP_S * timing.rate_hz), 1) * (rows < count - 1)  # one last stamp proves nothing
        timing.gaps = Gaps.joined([Gaps(rows, np.minimum(lengths, longest))])
        limits.check_gaps(int(timing.gaps.lengths.sum()) * channels, count * channels, channels=channels)
        timing.notes.append(Message("{0}. Gaps are shortened to a minute, so the clock after them is wrong.", cause))


def first_stamp(table: ReadTable, times: TimeColumn) -> float:
    """Return the first row's stamp. Where that is missing or wild, work it out from those that follow."""
    values = table.columns[times.column].rows(0, 1 << 15)
    rows = np.flatnonzero(np.isfinite(values))
    row = next((row for row in rows[:5] if abs(values[row] - times.first) <= 1e5 * times.period), rows[0])
    return float(values[row] - row * times.period)


def find_start(table: ReadTable, columns: list[TimeColumn], notes: list[str]) -> datetime | None:
    """Prefer a column's local date and time to Unix time, and both to the header."""
    head, starts = table.head, list[tuple[int, datetime]]()
    dated = [
        head.layout.fields(n)[0]
        for n, cell in enumerate(head.layout.cells)
        if cell is Cell.DATE and head.layout.fields(n)
    ]
    for times in columns:
        with suppress(ValueError, OverflowError):
            first, reader = first_stamp(table, times), table.records.stamp_readers.get(times.column)
            if reader and (day := reader.first_day or (head.calendar.day(dated[0]) if dated else None)):
                starts.append((0, dates.at_time(day, first)))
            elif reader and head.facts.day and not head.facts.start and first >= 3600:
                starts.append((0, dates.at_time(head.facts.day, first)))
            elif not reader and times.unit_s == dates.DAY_S:
                starts.append((0, dates.from_excel(first)))
            elif not reader and times.unit_s and dates.unix_unit_s(first * times.unit_s) == 1:
                starts.append((1, dates.from_unix(first * times.unit_s)))
    rank, start = min(starts, key=lambda each: each[0], default=(2, head.facts.start))
    if start and (rank == 1 or (rank == 2 and head.facts.start_is_utc)):
        notes.append(dates.unix_remark(start))
    return start
