"""A table that has been opened: its layout, what its header says, and its columns in scratch space."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any

import numpy as np

from beatmark.formats.importing.channel_writer import ChannelWriter
from beatmark.formats.importing.clocks.dates import Calendar
from beatmark.formats.importing.text_table.devices import device_header
from beatmark.formats.importing.text_table.dialects import Dialect
from beatmark.formats.importing.text_table.header_facts import Facts, read_facts
from beatmark.formats.importing.text_table.headings import Heading, find_headings
from beatmark.formats.importing.text_table.layout import Cell, Layout, find_layout
from beatmark.formats.importing.text_table.pieces import Piece
from beatmark.formats.importing.text_table.records import Records
from beatmark.formats.scratch import ScratchFile
from beatmark.model.errors import FormatError
from beatmark.model.messages import Message

_HEAD_BYTES = 2**19
_EVENTS = re.compile(r"mark|comment|event|annot|label|note|kommentar|ereignis|bemerkung", re.IGNORECASE)


@dataclass(frozen=True)
class TableHead:
    layout: Layout
    headings: list[Heading]
    facts: Facts
    calendar: Calendar
    body: Iterator[Piece]  # from the first record on

    @classmethod
    def of(cls, pieces: Iterator[Piece], calendar: Calendar, beside: Any = None) -> "TableHead":
        """`beside` is the content of a JSON file that describes the table."""
        if (first := next(pieces, None)) is None:
            raise FormatError("No row begins with a number or a time.")
        pieces = (dialect := Dialect()).learn(first, pieces)
        first = next(pieces)
        lines = Piece(0, first.content[: first.content.find(b"\n", _HEAD_BYTES) + 1 or None]).lines
        device = device_header(lines, calendar.file_name)
        layout = find_layout(lines, header_lines=device and device.line_count)
        for column in (n for n, cell in enumerate(layout.cells) if cell in (Cell.CLOCK, Cell.DATE)):
            calendar.learn(dict.fromkeys(field[:11] for field in layout.fields(column)))
        facts = read_facts(layout.header + dialect.side_header, calendar, beside)
        if device:
            facts = replace(facts, **{key: value for key, value in vars(device.facts).items() if value})
        elif dialect.labels:
            facts.names = dialect.labels
        facts.units = dialect.units or facts.units
        headings = find_headings(replace(layout, header=[]) if device else layout, facts)
        calendar.learn_pattern(" ".join(heading.text for heading in headings))
        facts.rates_hz = facts.rates_hz or _rates_in_columns(layout, headings)
        return cls(
            layout.with_width(len(headings)),
            headings,
            facts,
            calendar,
            chain([first.without(len(layout.header))], pieces),
        )


def _rates_in_columns(layout: Layout, headings: list[Heading]) -> list[float]:
    """A data frame repeats the rate in every row."""
    columns = ({*layout.fields(n)} for n, heading in enumerate(headings) if heading.is_rate)
    texts = (text for column in columns if len(column) == 1 for text in column)
    return list(dict.fromkeys(float(text) for text in texts if re.fullmatch(r"[1-9]\d{0,5}(\.(\d\d?|\d{4,}))?", text)))


@dataclass(frozen=True)
class ReadTable:
    head: TableHead
    records: Records
    columns: dict[int, ChannelWriter]  # those of numbers and of times
    filled: dict[int, int]  # how many rows of each hold a value

    @classmethod
    def of(cls, head: TableHead, scratch: ScratchFile, file_bytes: float = math.inf) -> "ReadTable":
        layout = head.layout
        sparse = (
            n for n, cell in enumerate(layout.cells) if cell in (Cell.TEXT, Cell.EMPTY) and layout.filled[n] < 0.2
        )
        records = Records(
            layout, {n for n in sparse if _EVENTS.search(head.headings[n].name)}, head.calendar, file_bytes
        )
        table = cls(
            head, records, {n: ChannelWriter(scratch) for n in records.columns}, dict.fromkeys(records.columns, 0)
        )
        for piece in head.body:
            values = records.read(piece)
            for column, writer in table.columns.items():
                writer.append(values[column])
                table.filled[column] += int(np.count_nonzero(np.isfinite(values[column])))
        records.check()
        return table

    @property
    def remarks(self) -> list[str]:
        records, remarks = self.records, list[str]()
        if records.problems:
            remarks.append(Message("{0}. What could not be read is left as a gap.", records.problems.message))
        if (lines := records.passed_over).count:
            text = "Lines of text between the records are passed over: {0:,} in all, first line {1}."
            remarks.append(Message(text, lines.count, lines.first_line))
        if (lines := records.overlong).count:
            text = "Fields beyond the last column are left out: in {0:,} lines, first in line {1}."
            remarks.append(Message(text, lines.count, lines.first_line))
        return remarks

    @property
    def left_out(self) -> list[str]:
        """Return a note for each column that holds no numbers."""
        used = self.records.remark_columns | {column for column, count in self.filled.items() if count}
        return [
            Message("Column {0} ({1}) holds no numbers, and is left out.", n + 1, heading.name)
            for n, (cell, heading) in enumerate(zip(self.head.layout.cells, self.head.headings, strict=False))
            if n not in used and cell is not Cell.DATE and (heading.name or cell is not Cell.EMPTY)
        ]
