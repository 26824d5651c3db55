"""Which of a table's columns hold times or count the samples, and in what unit."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from beatmark.formats.importing.channel_writer import ChannelWriter
from beatmark.formats.importing.clocks.dates import DAY_S, EXCEL_DAYS, unix_unit_s
from beatmark.formats.importing.clocks.dropouts import usual_period
from beatmark.formats.importing.clocks.fit import Gaps
from beatmark.formats.importing.text_table.layout import Cell
from beatmark.formats.importing.text_table.table import ReadTable
from beatmark.formats.importing.time_column import COUNTER_WORDS, TIME_WORDS, unit_s, words_of
from beatmark.model.arrays import Floats
from beatmark.model.errors import FormatError
from beatmark.model.sensors import ECG_KINDS, PULSE_KINDS, guess_sensor_kind

FIRST_ROWS = 1 << 15
_PIECE_ROWS = 1 << 19
_MORE_TIME_WORDS = re.compile(r"\w*(time|zeit|stamp)\w*|ts|tiempo|temps|tempo|tijd|epoch|unix|utc|ticks?|clock")
_MORE_COUNTER_WORDS = {
    "seq",
    "sequence",
    "nseq",
    "counter",
    "count",
    "number",
    "num",
    "id",
    "unnamed",
    "i",
    "zähler",
    "interval",
    "packet",
    "package",
    "frame",
    "paket",
}
_UNITS_S = (1.0, 1e-3, 1e-6, 1e-9)
_LIKELY_HZ = (20, 5000)  # what a heart's sensor is sampled at; narrower than the 1000 between two units
_BIOPAC_HZ = (200, 250, 500, 1000, 2000)  # it writes minutes, and nothing for the heart samples at 60 times these
_FEWEST_ROWS_TO_GUESS = 200


class TimeColumn(NamedTuple):
    column: int
    first: float  # a stamp near the beginning
    period: float
    unevenness: float  # in periods
    unit_s: float | None  # where the heading, the form or the size tells it
    named: bool


def time_columns(table: ReadTable) -> list[TimeColumn]:
    found = []
    for column, writer in table.columns.items():
        heading, values = table.head.headings[column], writer.rows(0, FIRST_ROWS)
        words, known = words_of(heading.name), values[np.isfinite(values)]
        if not len(known):
            continue
        first, is_clock = float(np.sort(known[:5])[len(known[:5]) // 2]), table.head.layout.cells[column] is Cell.CLOCK
        named = names_time(words, column)
        unit, unix = 1.0 if is_clock else unit_s(heading.text), unix_unit_s(first)
        if column == 0 and words and len(table.columns) > 1 and len(known) > 20:  # headed in any words or language
            even = bool(np.ptp(np.diff(known)) < 0.5 * (known[1] - known[0]) < 0.1)
            named = (
                named or even or bool(heading.unit.isalpha() and unit and np.all(np.diff(known) >= 0) and np.ptp(known))
            )
        if not (
            is_clock
            or named
            or (set(words) <= {"x", "value", "n", "seq"} and (column == 0 or unix) and len(table.columns) > 1)
        ):
            continue
        period, steps = usual_period(values), np.diff(known)
        # Stamps may jitter back and forth, but unlike a signal they end up far from where they began.
        back = np.mean(steps < 0) if len(steps) else 0
        onward = back < 0.05 or (len(known) > 100 and np.mean(known[50:] > known[:-50]) > 0.95)
        if is_clock or (named and onward) or (onward and period and _counts_time(steps, period, bool(unix))):
            if not is_clock and unix and (unit is None or unit > unix or period * unit > 1000):
                unit = unix
            elif unit is None and EXCEL_DAYS[0] < first < EXCEL_DAYS[1] and period < 2e-6:
                unit = DAY_S
            unevenness = float(np.abs(steps - period).clip(max=period).mean() / period) if period else np.inf
            if unit and np.sum(steps < 0) > 2 and np.ptp(known) * unit < 1:  # the fraction beside a column of seconds
                unevenness = np.inf
            found.append(TimeColumn(column, first, period, unevenness, unit, is_clock or named or bool(unix)))
    return [times for times in found if times.named] or found


def names_time(words: list[str], column: int) -> bool:
    is_unit = len(words) == 1 and unit_s(words[0]) is not None and (column == 0 or len(words[0]) > 2)
    return is_unit or words[:1] == ["t"] or any(w in TIME_WORDS - {"t"} or _MORE_TIME_WORDS.fullmatch(w) for w in words)


def _counts_time(steps: Floats, period: float, is_unix: bool) -> bool:
    """Without a heading, a column is a time only if it behaves like one."""
    return is_unix or bool(np.mean(steps < 0) < 0.002 and np.mean(np.abs(steps - period) < 1.1 * period) > 0.9)


def settled_unit_s(times: TimeColumn, table: ReadTable, stated_hz: float | None) -> tuple[float | None, bool]:
    """Return the column's unit, or None if it is no time after all. Also tell whether that is a guess."""
    if times.unit_s or not times.period:
        return times.unit_s or 1.0, False
    if stated_hz:
        misfit, unit = min((abs(np.log(times.period * unit * stated_hz)), unit) for unit in (*_UNITS_S, 60.0))
        if misfit < (0.2 if times.named else 0.02):
            return unit, False
        return 1 / (times.period * stated_hz) if times.named or (
            len(table.columns) > 1 and times.unevenness < 0.01
        ) else None, False
    kinds = {guess_sensor_kind(channel_name=each.name, entry_name="", content_class="") for each in table.head.headings}
    of_heart, long = bool(kinds & {*ECG_KINDS, *PULSE_KINDS}), table.records.row_count >= _FEWEST_ROWS_TO_GUESS
    in_minutes_hz = 1 / (60 * times.period)
    if (
        long
        and times.period * table.records.row_count < 30
        and any(abs(in_minutes_hz / hz - 1) < 1e-3 for hz in _BIOPAC_HZ)
    ):
        return 60.0, True
    if times.period < 1 and not (of_heart and long and times.period >= 0.2):
        return 1.0, False
    counts_rows = abs(times.period - 1) < 1e-3 or (abs(times.period - 1000) < 1 and not of_heart)
    fitting = [unit for unit in _UNITS_S if _LIKELY_HZ[0] <= 1 / (times.period * unit) <= _LIKELY_HZ[1]]
    if fitting and long and not counts_rows:
        return fitting[0], True
    raise FormatError(
        "line {0}: the times step by {1:g}, which may be seconds, milliseconds or samples. Give the rate, or head "
        "the column 'time [s]' or 'time [ms]'.",
        table.records.line_of(1),
        times.period,
    )


class Counter(NamedTuple):
    column: int
    gaps: Gaps


def counters(table: ReadTable) -> Iterator[Counter]:
    """Yield the columns that number the rows, perhaps round and round, with the numbers that they skip."""
    for column, writer in table.columns.items():
        words = set(words_of(table.head.headings[column].name))
        is_axis = table.head.headings[column].name == "X" and table.head.facts.rate_hz  # an oscilloscope's
        words = set() if is_axis else words
        may_count = words <= COUNTER_WORDS | _MORE_COUNTER_WORDS if words else column == 0 or is_axis
        if len(table.columns) < 2 or not may_count:
            continue
        values = writer.rows(0, FIRST_ROWS)
        steps = np.diff(values)
        if len(values) < 3 or not np.all(np.nan_to_num(values, posinf=0, neginf=0) % 1 == 0):
            continue
        step = next((step for step in (1, 2) if np.mean(steps == step) > (0.6 if words else 0.9)), 0)
        if step == 1 or (step and words):
            yield Counter(column, _skipped(writer, step))
        elif (
            words - {"sample", "samples"}
            and np.mean(steps >= 0) > 0.9
            and np.any(steps > 0)
            and _numbers_packets(steps, words)
        ):
            yield Counter(column, Gaps.none())


def _numbers_packets(steps: Floats, words: set[str]) -> bool:
    """Other sensors' packets may take the numbers in between."""
    return bool(np.mean((steps == 0) | (steps == 1)) > 0.9 or words & {"packet", "package", "paket"})


def is_running_number(table: ReadTable, column: int) -> bool:
    """Tell a second clock or counter that has no heading, and so shows only by rising evenly."""
    steps = np.diff(table.columns[column].rows(0, FIRST_ROWS))
    if table.head.headings[column].name or len(steps) < _FEWEST_ROWS_TO_GUESS or not (usual := np.median(steps)) > 0:
        return False
    return bool(np.mean(np.abs(steps - usual) < 0.1 * usual) > 0.98)


def _skipped(writer: ChannelWriter, step: int) -> Gaps:
    parts, highest = [], 0.0
    for first in range(0, writer.row_count, _PIECE_ROWS):
        values = writer.rows(first, first + _PIECE_ROWS + 1)
        rows = np.flatnonzero(np.isfinite(values))
        highest = values[rows].max(initial=highest)
        steps, distances = np.diff(values[rows]), np.diff(rows)
        cycle = 2 ** np.ceil(np.log2(highest + 1))
        wraps = cycle <= 2**16 and highest + step >= cycle and np.any(steps < 0)
        skipped = np.clip((steps % cycle if wraps else steps) // step - distances, 0, 2**40).astype(np.int64)
        # A spoilt number steps away and back, and the numbers around it agree.
        around = (steps[:-1] + steps[1:]) % (cycle if wraps else np.inf) == 2 * step
        skipped[np.append(around, False) | np.append(False, around) if len(steps) else []] = 0
        parts.append(Gaps.joined([Gaps(first + rows[1:], skipped)]))
    return Gaps.joined(parts)
