"""LabChart's text export: blocks that each have a header of their own, and comments after the last column."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from itertools import groupby

import numpy as np

from beatmark.formats import limits
from beatmark.formats.importing.channel_writer import ChannelWriter
from beatmark.formats.importing.clocks import dates
from beatmark.formats.importing.clocks.dropouts import usual_period
from beatmark.formats.importing.clocks.fit import Gaps, Stamps, fit_clock
from beatmark.formats.importing.draft import Draft
from beatmark.formats.importing.text_table.channels import add_comments, sparse_step, thinned
from beatmark.formats.importing.text_table.header_facts import read_facts
from beatmark.formats.importing.text_table.headings import Heading
from beatmark.formats.importing.text_table.layout import Cell, Layout, find_layout
from beatmark.formats.importing.text_table.pieces import Piece
from beatmark.formats.importing.text_table.table import ReadTable, TableHead
from beatmark.formats.importing.text_table.timing import Timing
from beatmark.formats.numbers import NumberStyle
from beatmark.formats.text import STARTS_LIKE_NUMBER, split_fields
from beatmark.model.annotations import Spans
from beatmark.model.errors import FormatError
from beatmark.model.messages import Message

_BLOCK_START = re.compile(rb'\n[ "]*Interval ?=', re.IGNORECASE)
_OWN_KEYS = r"(?i)(Channel ?Title|Excel ?Date ?Time|Time ?Format|Range) ?="
_KEY = re.compile(r'[ "]*([^\W\d][\w ]*)="? *?([\t;,]|$| (?! *[\t;]))')
_MOST_HEADER_LINES = 40
_COMMENT_START = re.compile(r"(?:^|\s)#(?:\*|\d+)(?:\s|$)")
_HEADER_BYTES = 2**16
_LONGEST_PAUSE_S = 3600
_FEWEST_STEPS = 100  # a channel does not rise evenly for so long
_PIECE_ROWS = 1 << 19


def is_labchart(first: Piece) -> bool:
    top = b"\n" + first.content[:4000]
    return bool(_BLOCK_START.search(top) and re.search(_OWN_KEYS.encode(), top))


@dataclass
class _Block:
    table: ReadTable
    channels: list[int]
    timing: Timing
    start: datetime | None

    @property
    def duration_s(self) -> float:
        return float(self.table.records.row_count + self.timing.gaps.lengths.sum()) / self.timing.rate_hz


@dataclass
class _Joined:
    """The blocks so far. A channel whose rate or unit changes between blocks becomes one entry for each."""

    writers: dict[tuple[Heading, int, float], ChannelWriter] = field(default_factory=dict)
    spans_s: list[tuple[float, float]] = field(default_factory=list)
    comments: list[tuple[float, str]] = field(default_factory=list)
    unreal_joints: int = 0


def read_labchart_text(pieces: Iterator[Piece], draft: Draft, calendar: dates.Calendar) -> None:
    joined, clock_end = _Joined(), None
    for _, numbered in groupby(_by_block(pieces), key=lambda each: each[0]):
        if (block := _read_block((piece for _, piece in numbered), draft, calendar)) is None:
            continue
        pause_s = (block.start - clock_end).total_seconds() if block.start and clock_end else np.nan
        real = -0.002 - 1 / block.timing.rate_hz < pause_s <= _LONGEST_PAUSE_S
        if joined.spans_s:
            joined.unreal_joints += not real
        else:
            draft.start = block.start
        _join(block, (joined.spans_s[-1][1] if joined.spans_s else 0) + (max(pause_s, 0) if real else 0), joined, draft)
        clock_end = block.start and block.start + timedelta(seconds=block.duration_s)
    writers = joined.writers.values()
    limits.check_gaps(sum(w.missing_count for w in writers), sum(w.row_count for w in writers), channels=len(writers))
    for (heading, _, rate_hz), writer in joined.writers.items():
        draft.add_channel(heading.name, writer, rate_hz=rate_hz, unit=heading.unit)
    if (count := len(joined.spans_s)) > 1:
        starts_s, ends_s = np.array(joined.spans_s).T
        draft.add_track("blocks", Spans(starts_s, ends_s, [f"block {n + 1}" for n in range(count)]), source="LabChart")
        draft.notes.append(Message("It has {0} blocks, which the track 'blocks' shows. Pauses are gaps.", count))
    if joined.unreal_joints:
        text = (
            "At {0} joints the pause is unknown or over an hour, and is left out. An interval across such a joint, "
            "and the clock time after it, are not real."
        )
        draft.notes.append(Message(text, joined.unreal_joints))
    add_comments(draft, np.array([time_s for time_s, _ in joined.comments]), [text for _, text in joined.comments])
    draft.notes[:] = dict.fromkeys([*draft.notes, *calendar.remarks])


def _by_block(pieces: Iterator[Piece]) -> Iterator[tuple[int, Piece]]:
    """Cut the pieces where a block begins. A block's first piece holds its whole header."""
    number, held = 0, None
    for line, content in pieces:
        line, content = (held.first_line, held.content + content) if held else (line, content)
        starts = [found.start() for found in _BLOCK_START.finditer(b"\n" + content)] if b"=" in content else []
        for start, stop in zip([0, *starts], [*starts, len(content)], strict=True):
            held, is_new = Piece(line, content[start:stop]), start in starts and stop > start
            if is_new and stop == len(content) and stop - start < _HEADER_BYTES:
                break
            number += is_new
            if stop > start:
                yield number, held
            line, held = line + held.content.count(b"\n"), None
    if held:
        yield number + 1, held


def _read_block(pieces: Iterator[Piece], draft: Draft, calendar: dates.Calendar) -> _Block | None:
    first = next(pieces)
    lines = Piece(0, first.content[: first.content.find(b"\n", _HEADER_BYTES) + 1 or None]).lines
    count = _header_length(lines)
    if not _BLOCK_START.match(b"\n" + first.content[:100]) or count == len(lines):
        return None  # a title above the first block, or a block without samples
    layout = find_layout([re.sub(r'(?<![\d.])[ "]*#.*', "", line) for line in lines], header_lines=count)
    said = _stated(lines[:count], first.first_line, layout)
    interval = " ".join(said.get("interval", [])).strip()
    stated = [f"Interval= {interval}{' s' * interval[-1:].isdigit()}", f"Start= {' '.join(said.get('datetime', []))}"]
    facts = read_facts(stated, calendar)
    comma = "," in "".join([interval, *said.get("exceldatetime", [])[:1]])
    layout = replace(layout, style=NumberStyle(layout.style.proven_marks, comma))
    titles = said.get("channeltitle", [])
    titles = titles[: max((n + 1 for n, title in enumerate(titles) if title), default=0)]
    # The export may begin each row with a date and a time. A slower channel may be empty in the rows at hand.
    leading = sum(cell is Cell.DATE for cell in layout.cells[:2])
    has_more_columns = max(
        sum(cell is not Cell.TEXT for cell in layout.cells), layout.required[-1] + 1
    ) > leading + len(titles)
    leading += has_more_columns or _steps_evenly(layout) if titles else "timeformat" in said
    titles = titles or [""] * (len(layout.cells) - leading)
    headings = [Heading()] * leading + [
        Heading(" ".join(title.split()), _unit(said, n)) for n, title in enumerate(titles)
    ]
    body = (piece for part in ([first.without(count)], pieces) for piece in part)
    table = ReadTable.of(TableHead(layout.with_width(len(headings)), headings, facts, calendar, body), draft.scratch)
    draft.notes += table.remarks + table.left_out * (Cell.TEXT in layout.cells)
    if (rate_hz := draft.given_rate_hz or facts.rate_hz) is None:
        raise FormatError("line {0}: the interval between samples cannot be read. Give the rate.", first.first_line)
    if facts.rate_hz and facts.rate_hz != rate_hz:
        draft.notes.append(Message("The header says {0:g} Hz, but the given rate is used.", facts.rate_hz))
    time_column = next((n for n in range(leading) if n in table.columns), -1)
    timing = _timing(table, time_column, rate_hz, draft)
    channels = [column for column in table.columns if column >= leading]
    return _Block(table, channels, timing, _start(said, timing.first_s, calendar) or facts.start)


def _header_length(lines: list[str]) -> int:
    """The records begin with the first number below the last key, even where their first field is spoilt."""
    top = enumerate(line.partition("#")[0] for line in lines[:_MOST_HEADER_LINES])
    last_key = max((n for n, line in top if _KEY.match(line) or re.search(_OWN_KEYS, line)), default=-1)
    below = ((n, re.split(r'[\t; "]+', line)) for n, line in enumerate(lines) if n > last_key)
    return next((n for n, fields in below if any(map(STARTS_LIKE_NUMBER.match, fields)) or "NaN" in fields), len(lines))


def _steps_evenly(layout: Layout) -> bool:
    with suppress(ValueError):
        steps = np.diff([layout.style.number(text) for text in layout.fields(layout.required[0])])
        return len(layout.required) > 1 and len(steps) > _FEWEST_STEPS and bool(np.ptp(steps) < 1e-3 * steps[0])
    return False


def _stated(header: list[str], first_line: int, layout: Layout) -> dict[str, list[str]]:
    """Return the values by their keys, in small letters and without blanks."""
    said = {}
    for number, line in enumerate(header):
        if found := _KEY.match(line):
            key, rest = found[1].replace(" ", "").lower(), line[found.end() :]
            separator = found[2].strip(" ") or ("\t" if "\t" in rest or layout.separator == "\t" else " ")
            said[key] = split_fields(rest, separator)
            if key == "exceldatetime" and len(said[key]) == 1:
                said[key] = said[key][0].split(maxsplit=1)
        elif re.search(_OWN_KEYS, line):
            raise FormatError(
                "line {0}: its key is not in the first column. Use the original file.", first_line + number
            )
    return said


def _unit(said: dict[str, list[str]], channel: int) -> str:
    """A star stands for a channel that is not converted, and so has the unit of its range."""
    name, extent = ("".join(said.get(key, [])[channel : channel + 1]) for key in ("unitname", "range"))
    return name if name.strip("*") else extent.partition(" ")[2]


def _timing(table: ReadTable, column: int, rate_hz: float, draft: Draft) -> Timing:
    if column not in table.columns or not table.filled[column]:
        return Timing(rate_hz, table.records.holes)
    read, stated_hz = table.columns[column].rows, table.head.facts.rate_hz
    # The times may be in another unit than seconds, which nothing but their steps tells.
    step = usual_period(read(0, 1000)) * (stated_hz or 0)
    unit_s = next((unit for unit in (1e-3, 60.0) if abs(step * unit - 1) < 0.01), 1.0)
    clock = fit_clock(Stamps(read, table.records.row_count, unit_s), stated_hz)
    first_s = float(np.nan_to_num(read(0, 1)[0])) * unit_s
    if clock is None:
        return Timing(rate_hz, table.records.holes, first_s=first_s)
    # An export that keeps every tenth sample may still state the interval of the recording.
    if stated_hz and not draft.given_rate_hz and abs(clock.rate_hz / stated_hz - 1) > 0.01:
        text = "The header says {0:g} Hz, but the times show {1:g} Hz, which is used."
        draft.notes.append(Message(text, stated_hz, rate_hz := clock.rate_hz))
    if len(clock.gaps.rows):
        text = "Rows are missing at {0} places, first before line {1}. They are gaps, of {2:.6g} s in all."
        line = table.records.line_of(int(clock.gaps.rows[0]))
        draft.notes.append(Message(text, len(clock.gaps.rows), line, clock.gaps.lengths.sum() / rate_hz))
    return Timing(rate_hz, clock.gaps, first_s=first_s)


def _start(said: dict[str, list[str]], first_s: float | None, calendar: dates.Calendar) -> datetime | None:
    """The header gives the block's start, and an exported selection may begin later."""
    start, stated = None, said.get("exceldatetime", [])
    with suppress(ValueError, IndexError, OverflowError):
        reader = dates.StampReader(calendar)
        days = float(stated[0].replace(",", "."))
        start = dates.from_excel(days)
        if len(stated[0]) < 14 and dates.is_stamp(stated[1]):  # a spreadsheet has rounded the number
            start = dates.at_time(start.date(), reader.seconds(stated[1].partition(" ")[2]))
    if start and first_s and said.get("timeformat", [""])[:1] == ["StartOfBlock"] and abs(first_s) < 100 * dates.DAY_S:
        return start + timedelta(seconds=first_s)
    if start and first_s and said.get("timeformat", [""])[:1] == ["TimeOfDay"] and 0 < first_s < dates.DAY_S:
        later_s = (dates.at_time(start.date(), first_s) - start).total_seconds()
        return start + timedelta(seconds=later_s % dates.DAY_S if abs(later_s) > 1 else 0)
    return start


def _join(block: _Block, start_s: float, joined: _Joined, draft: Draft) -> None:
    table, timing, seen = block.table, block.timing, list[Heading]()
    for column in block.channels:
        heading, writer, gaps = table.head.headings[column], table.columns[column], timing.gaps
        seen.append(heading)
        if not table.filled[column]:
            draft.notes.append(Message("The channel {0} is empty in a block.", heading.name))
            continue
        if (step := sparse_step(writer, table.filled[column], timing) or 1) > 1:
            writer, gaps = thinned(writer, step, timing, draft), Gaps.none()
        else:
            writer.insert_gaps(*gaps)
        key = (heading, seen.count(heading), timing.rate_hz / step)
        if key not in joined.writers and not start_s:
            joined.writers[key] = writer
            continue
        limits.check_at_most(len(joined.writers), limits.CHANNELS, "channels")
        target = joined.writers.setdefault(key, draft.channel_writer())
        target.skip(round(start_s * key[2]) - len(target))
        limits.check_gaps(writer.missing_count, writer.row_count, channels=1)
        stored, lsb_value, _ = writer.stored()
        for first in range(0, len(stored), _PIECE_ROWS):
            values = stored[first : first + _PIECE_ROWS][:, 0].astype(np.float64)
            target.append(values / round(1 / lsb_value))
    joined.spans_s.append((start_s, start_s + block.duration_s))
    for row, text in table.records.remarks:
        time_s = start_s + float(timing.gaps.samples(np.array([row]))[0]) / timing.rate_hz
        joined.comments += [(time_s, part.strip()) for part in _COMMENT_START.split(text)[1:] or [text.lstrip("#")]]
