"""CSV and text: a column for each channel, or a list of RR intervals. It is read in pieces."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np

from beatmark.formats.importing.clocks.dates import Calendar
from beatmark.formats.importing.draft import Draft
from beatmark.formats.importing.text_table.channels import add_table
from beatmark.formats.importing.text_table.grouping import without_grouping
from beatmark.formats.importing.text_table.intervals import add_intervals, find_intervals, names_intervals
from beatmark.formats.importing.text_table.labchart_text import is_labchart, read_labchart_text
from beatmark.formats.importing.text_table.layout import Cell
from beatmark.formats.importing.text_table.lists import without_lists
from beatmark.formats.importing.text_table.numeric_clocks import join_numeric_clocks
from beatmark.formats.importing.text_table.pieces import Piece, read_pieces
from beatmark.formats.importing.text_table.row_order import put_oldest_first
from beatmark.formats.importing.text_table.table import ReadTable, TableHead
from beatmark.formats.importing.text_table.wide_rows import as_columns
from beatmark.model.errors import FormatError

_LONGEST_STEP = 0.1  # a column that always rises, and by more, may hold the times of beats


def read(path: Path, draft: Draft) -> None:
    with path.open("rb") as file:
        size = max(path.stat().st_size, 1)
        pieces = read_pieces(file, lambda: draft.on_progress(file.tell() / size), draft.notes)
        read_table(pieces, draft, source=path.name, file_bytes=size)


def shows_signals(path: Path) -> bool:
    """Tell from its beginning whether a text is plainly sampled: it states a rate, and lists no beats."""
    with suppress(OSError, FormatError), path.open("rb") as file:
        first = next(read_pieces(file), Piece(1, b""))
        if is_labchart(first):
            return True
        head = TableHead.of(iter([first]), Calendar())
        if not head.facts.rates_hz or any(names_intervals(heading.text) for heading in head.headings):
            return False
        with suppress(ValueError):
            columns = (head.layout.fields(n) for n, cell in enumerate(head.layout.cells) if cell is Cell.NUMBER)
            steps = [np.diff([head.layout.style.number(field) for field in column]) for column in columns]
            return bool(steps) and all(
                len(each) > 1 and (each.min() <= 0 or each.max() <= _LONGEST_STEP) for each in steps
            )
    return False


def read_table(
    pieces: Iterator[Piece], draft: Draft, *, source: str, beside: Any = None, file_bytes: float = math.inf
) -> None:
    """`beside` is the content of a JSON file that describes the table."""
    calendar, first = Calendar(draft.options.day_first, draft.name), next(pieces, Piece(1, b""))
    if is_labchart(first):
        read_labchart_text(chain([first], pieces), draft, calendar)
        return
    pieces, on_lists = as_columns(first, pieces, draft.notes), list[str]()
    head = TableHead.of(without_lists(next(pieces), pieces, on_lists), calendar, beside)
    draft.notes += on_lists
    table = ReadTable.of(replace(head, body=without_grouping(head, draft.notes)), draft.scratch, file_bytes)
    join_numeric_clocks(table, draft)
    if not on_lists:  # a packet's samples run forwards, whatever the order of the packets
        put_oldest_first(table, draft)
    if (intervals := find_intervals(table, draft.options)) is not None:
        add_intervals(intervals, draft, source=source)
    else:
        add_table(table, draft)
