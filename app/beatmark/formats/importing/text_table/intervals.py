"""Lists of RR intervals: telling them from signals and from times, and turning them into beats."""

import re
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

import numpy as np

from beatmark.formats import limits
from beatmark.formats.importing.clocks.dates import DAY_S
from beatmark.formats.importing.clocks.dropouts import find_pauses
from beatmark.formats.importing.draft import Draft
from beatmark.formats.importing.merging import PAUSES_ARE_ARTEFACTS
from beatmark.formats.importing.options import ImportOptions
from beatmark.formats.importing.text_table.table import ReadTable
from beatmark.formats.importing.text_table.time_columns import FIRST_ROWS, TimeColumn, counters, time_columns
from beatmark.formats.importing.text_table.timing import find_start
from beatmark.formats.importing.text_table.waveform import is_waveform
from beatmark.formats.importing.time_column import unit_s, words_of
from beatmark.model.annotations import Beats, Spans
from beatmark.model.arrays import Floats
from beatmark.model.errors import FormatError
from beatmark.model.links import ALL_CHANNEL_ARTEFACTS
from beatmark.model.messages import Message
from beatmark.model.sensors import named_kind
from beatmark.model.tracks import Role, Track, span_events

_HEADING = re.compile(
    r"\b(r ?(to ?)?r|rri|rrs|ibis?|nni?|ppi|bbi|(rr|nn|pp)?intervall?[es]?|inter ?beat|rrms|pp(?= ms))\b"
)
_HUMAN_S = (0.25, 2.0)  # the median of a list that has no heading
_ANY_HEART_S = (0.06, 3.0)
_FEWEST_UNHEADED = 5
_MOST_INTERVALS = 5_000_000  # a mouse's week
_FINE_RATE_HZ = 10_000.0
_LEAST_PAUSE_S = 0.15
_HORIZON_BEATS = 30
_SLOWEST_SOURCE_HZ = 50
_CLOCK_TOLERANCE = 0.01  # far above a clock's drift, and below the 2.4 % between 1/1000 and 1/1024


@dataclass(frozen=True)
class IntervalList:
    times_s: Floats  # of the beats
    pauses: Spans  # in which the list lacks beats
    start: datetime | None  # of time 0
    has_own_times: bool  # a column gives each beat's time since the start
    notes: list[str]

    @property
    def beats(self) -> Beats:
        whole_ms = np.allclose(self.times_s * 1000, np.rint(self.times_s * 1000), rtol=0, atol=1e-3)
        return Beats(self.times_s, rate_hz=1000.0 if whole_ms else _FINE_RATE_HZ)


def names_intervals(heading: str) -> bool:
    return bool(_HEADING.search(" ".join(words_of(heading))))


def find_intervals(table: ReadTable, options: ImportOptions) -> IntervalList | None:
    """Return None for a table of something else."""
    said, count = options.intervals, table.records.row_count
    if said is False or (not said and (count > _MOST_INTERVALS or options.rate_hz)):
        return None
    limits.check_at_most(count, _MOST_INTERVALS, "intervals")
    headings = table.head.headings
    headed = [n for n in table.columns if names_intervals(headings[n].text) and table.filled[n]]
    if not said and not headed and (len(table.columns) > 2 or table.head.facts.rates_hz):
        return None
    counted = {counter.column for counter in counters(table)}
    clocks = [times for times in time_columns(table) if times.named or times.column not in counted]
    taken = {times.column for times in clocks} | counted
    free = [n for n in table.columns if n not in taken and table.filled[n]]
    if not (candidates := [n for n in headed if n in free] or free):
        if said:
            raise FormatError("It has no column of intervals.")
        return None
    column, is_headed = candidates[0], candidates[0] in headed
    if not is_headed and len(free) > 1:  # a column of times without a heading may still be among them
        column = free[-1]
    if not (said or is_headed) and (
        table.filled[column] < 0.9 * count or not _looks_like_intervals(table, column, taken)
    ):
        return None
    values = table.columns[column].rows(0, count)
    if is_toggled := is_headed and _toggles(values):
        values = np.where(np.diff(np.sign(values), prepend=0) != 0, np.abs(values), np.nan)
    unit = 1 / options.rate_hz if options.rate_hz else _unit_s(values, headings[column].text)
    if unit is None or not np.any((values > 0) & (values * unit < DAY_S)):
        if said:
            raise FormatError("Its values are no RR intervals in seconds or milliseconds.")
        return None
    stamps_s = _stamps_s(table, clocks, values * unit)
    if not (said or is_toggled) and not _keeps_pace(table, column, values * unit, stamps_s):
        return None
    if np.mean(tiny := (values > 0) & (values < np.median(values[values > 0]) / 100)) > 0.01:
        text = "line {0}: {1:g} is no interval among the others. Save the file in one unit, and without grouping."
        raise FormatError(text, table.records.line_of(int(tiny.argmax())), values[tiny.argmax()])
    unit, on_unit = (unit, "") if options.rate_hz else _unit_by_stamps(values, unit, stamps_s)
    found = _as_beats(table, values * unit, stamps_s, clocks, unit, guessed=not (said or is_headed))
    found.notes.extend(filter(None, [on_unit]))
    if (
        (rate_hz := table.head.facts.rate_hz)
        and rate_hz != 1 / unit
        and not (options.rate_hz or unit_s(headings[column].text))
    ):
        text = "The header names {0:g} Hz. If the intervals count samples, use --intervals and give that rate."
        found.notes.append(Message(text, rate_hz))
    joined = table.filled.keys() - table.columns.keys()
    if unused := [
        headings[n].name or str(n + 1) for n in range(len(headings)) if n != column and n not in taken | joined
    ]:
        found.notes.append(
            Message("The intervals are those of column {0}. Left out: {1}.", column + 1, ", ".join(unused))
        )
    return found


def add_intervals(intervals: IntervalList, draft: Draft, *, source: str) -> None:
    draft.start = intervals.start
    draft.notes += intervals.notes
    draft.add_track("beats", intervals.beats, source=source)
    if len(intervals.pauses):
        role, events = Role.ARTEFACTS, span_events(intervals.pauses, rate_hz=1000.0)
        track = Track(
            id=ALL_CHANNEL_ARTEFACTS, role=role, content_class=role.content_class, rate_hz=1000.0, events=events
        )
        draft.entries[track.id] = replace(track, source=source)
        draft.notes.append(PAUSES_ARE_ARTEFACTS)


def _unit_s(values: Floats, heading: str) -> float | None:
    positive = values[values > 0]
    usual, named = float(np.median(positive)) if len(positive) else 0, unit_s(heading)
    return next((u for u in (named, 1.0, 1e-3, 1e-6) if u and _ANY_HEART_S[0] <= usual * u <= _ANY_HEART_S[1]), None)


def _toggles(values: Floats) -> bool:
    """Zephyr repeats the last interval in every row, and turns its sign at each beat."""
    changes = np.diff(values) != 0
    turns = np.diff(np.sign(values))[changes] != 0
    return bool(0 < len(turns) < len(values) / 2 and turns.mean() > 0.9 and 0.3 < np.mean(values < 0) < 0.7)


def _unit_by_stamps(values: Floats, unit: float, stamps_s: Floats | None) -> tuple[float, str]:
    """The stamps show where intervals count samples, or the 1/1024 s in which Bluetooth sends them."""
    rows = np.flatnonzero((values > 0) & np.isfinite(stamps_s)) if stamps_s is not None else np.arange(0)
    if stamps_s is None or len(rows) <= 2 * _HORIZON_BEATS:
        return unit, ""
    ends, own_s = np.cumsum(np.where(values > 0, values, 0))[rows], stamps_s[rows]
    reach = min(len(rows) // 2, 4 * _HORIZON_BEATS)
    low, usual, high = np.quantile((own_s[reach:] - own_s[:-reach]) / (ends[reach:] - ends[:-reach]), [0.25, 0.5, 0.75])
    if usual <= 0 or abs(usual / unit - 1) < _CLOCK_TOLERANCE:
        return unit, ""
    # Lost intervals stretch the stamps too, but not beat by beat.
    is_exact = np.mean(np.abs(np.diff(own_s) / np.diff(ends) / usual - 1) < _CLOCK_TOLERANCE / 2) > 0.9
    is_bluetooth = abs(usual * 1024 - 1) < _CLOCK_TOLERANCE / 2 and high - low < _CLOCK_TOLERANCE * usual
    if is_bluetooth or (is_exact and np.ptp(values[rows]) > 0.05 * np.median(values[rows]) and usual < 0.1):
        ticks = 1024 if is_bluetooth else round(1 / usual)
        return 1 / ticks, Message("The stamps show that the intervals count 1/{0} s.", ticks)
    text = "The intervals add up to {0:.0f} % more time than the stamps show. Check their unit, and for repeated rows."
    return unit, Message(text, 100 * (unit / usual - 1)) if usual < unit else ""


def _looks_like_intervals(table: ReadTable, column: int, timing_columns: set[int]) -> bool:
    """Without a heading, the values must lie in a heart's range, and be neither rising times nor a waveform."""
    values = table.columns[column].rows(0, FIRST_ROWS)
    values, name = values[np.isfinite(values)], table.head.headings[column]
    words = set(words_of(name.name)) - {"ms", "s", "value", "values", "x", "duration", "dauer"}
    if (
        len(values) < _FEWEST_UNHEADED
        or (words and not unit_s(name.text))
        or len(table.columns) > 1 + min(len(timing_columns), 1)
    ):
        return False
    usual = float(np.median(values))
    file_name = table.head.calendar.file_name
    is_announced = names_intervals(file_name) and not named_kind(file_name)  # as by `rest_RR.txt`
    shortest_s, longest_s = _ANY_HEART_S if is_announced else _HUMAN_S
    in_range = any(shortest_s <= usual * unit <= longest_s for unit in (1, 1e-3))
    close = np.mean((values > usual / 3) & (values < 3 * usual)) > 0.95 and values.min() >= 0
    return bool(in_range and close and np.mean(np.diff(values) > 0) < 0.8 and (is_announced or not is_waveform(values)))


def _stamps_s(table: ReadTable, clocks: list[TimeColumn], intervals_s: Floats) -> Floats | None:
    if not (clocks := [times for times in clocks if times.period]):
        return None
    times = clocks[0]
    usual_s = float(np.median(intervals_s[intervals_s > 0]))
    unit = times.unit_s or min((1.0, 1e-3), key=lambda unit: abs(np.log(times.period * unit / usual_s)))
    stamps_s = table.columns[times.column].rows(0, len(intervals_s)) * unit
    return stamps_s + DAY_S * np.cumsum(np.diff(stamps_s, prepend=stamps_s[:1]) < -DAY_S / 2)


def _keeps_pace(table: ReadTable, column: int, intervals_s: Floats, stamps_s: Floats | None) -> bool:
    """A signal's table, or a monitor's values for each second, may have a column of intervals too."""
    known = intervals_s > 0
    if stamps_s is None:
        is_held = (
            len(table.columns) > 1 and np.mean(np.diff(intervals_s[known]) == 0) > 0.8 if known.sum() > 1 else False
        )
        # Intervals are resampled at a few hertz. A higher rate is that of the signal in which they were measured.
        is_sampled = any(
            rate_hz < _SLOWEST_SOURCE_HZ or len(table.columns) > 1 for rate_hz in table.head.facts.rates_hz
        )
        is_held = is_held or (bool(table.head.facts.rates_hz) and bool(np.mean(np.diff(intervals_s) == 0) > 0.8))
        return not is_sampled and not is_held and (len(table.columns) == 1 or known.mean() > 0.5)
    steps_s = np.diff(stamps_s[np.isfinite(stamps_s)])
    if len(steps_s) < 2:
        return True
    row_s, usual_s = float(np.mean(steps_s.clip(0, 3))), float(np.median(intervals_s[known]))
    ticks = np.ptp(steps_s) < 0.01 and abs(np.sum(intervals_s[known]) / (row_s * len(stamps_s)) - 1) > 0.03
    return 0.4 * usual_s < row_s and not (ticks and np.ptp(intervals_s[known]) > 0.02)


def _as_beats(
    table: ReadTable,
    intervals_s: Floats,
    stamps_s: Floats | None,
    clocks: list[TimeColumn],
    unit: float,
    *,
    guessed: bool,
) -> IntervalList:
    notes, rows = list(table.remarks), np.flatnonzero((intervals_s > 0) & (intervals_s < DAY_S))
    lengths_s, start = intervals_s[rows], find_start(table, clocks, notes)
    text = "It is read as {0:,} RR intervals in {1}, with a mean of {2:.0f} ms."
    said = Message(
        text, len(rows), {1.0: "s", 1e-3: "ms", 1e-6: "µs"}.get(unit, f"1/{1 / unit:g} s"), 1000 * lengths_s.mean()
    )
    doubt = Message("That is a guess from its values. If they are none, use --no-intervals.")
    notes.insert(0, Message.joined([said, doubt if guessed else ""]))
    ends_s, pauses_s, first_s = np.cumsum(lengths_s), np.zeros(len(rows)), 0.0
    holes = table.records.holes
    unknown = len(intervals_s) - len(rows) + int(holes.lengths.sum())
    if stamps_s is not None and np.isfinite(stamps_s[rows]).sum() > 1:
        stamped = np.flatnonzero(np.isfinite(own_s := stamps_s[rows]))
        # A stamp is the time of an interval's last beat, or in some lists of its first.
        readings = [(own_s - ends_s + shift * lengths_s)[stamped] for shift in (0, 1)]
        jitters_s = [float(np.median(np.abs(np.diff(lags_s)))) for lags_s in readings]
        lags_s = readings[int(jitters_s[1] < 0.5 * jitters_s[0])]
        at, found_s = find_pauses(lags_s, least=_LEAST_PAUSE_S + 3 * min(jitters_s), block=4, horizon=_HORIZON_BEATS)
        pauses_s[stamped[at]] = found_s
        if start is not None:
            from_header = (
                start == table.head.facts.start and abs(own_s[stamped[0]]) < DAY_S and not table.records.stamp_readers
            )
            start += timedelta(seconds=round(lags_s[0] - (0 if from_header else stamps_s[np.isfinite(stamps_s)][0]), 3))
        elif 0 < lags_s[0] < 3600:
            first_s = round(lags_s[0], 4)
    elif unknown:
        text = "Rows without an interval are left out: {0:,} in all. Beats after them may lie too early."
        notes.append(Message(text, unknown))
    ends_s += first_s + np.cumsum(pauses_s)
    resumed_s = (ends_s - lengths_s)[pauses_s > 0]
    if len(resumed_s):
        text = "The stamps show {0:,} pauses without intervals, of {1:.1f} s in all."
        notes.append(Message(text, len(resumed_s), pauses_s.sum()))
    margin_s = 0.01  # so that the beats at either end stay outside
    pauses = Spans(resumed_s - pauses_s[pauses_s > 0] + margin_s, resumed_s - margin_s, ["other"] * len(resumed_s))
    times_s = np.sort(np.concatenate([[first_s], ends_s, resumed_s]))
    return IntervalList(times_s, pauses, start, bool(clocks) and start is None, notes + table.head.calendar.remarks)
