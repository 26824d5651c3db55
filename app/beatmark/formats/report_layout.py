"""Fitting a table onto a page of A4: a wide one is cut into blocks, and long notes go below it."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile
from typing import NamedTuple

from beatmark.formats.column_names import with_readable_names
from beatmark.formats.digits import figure_text
from beatmark.formats.spreadsheet import Cell
from beatmark.formats.tables import is_turned
from beatmark.model.annotations import Table
from beatmark.model.plots import Plot

# Widths are in characters. 180 mm hold this many digits of DejaVu Sans, the widest usual font, at 8 pt.
_PAGE_WIDTH, _PADDING, _WRAPPED_WIDTH, _LONGEST_WORD = 100, 2, 22, 26
_LONGEST_NOTE_IN_A_ROW = 60
_MOST_ROWS, _MOST_ROWS_UNFOLDED = 5000, 120
_MOST_ROWS_KEPT_TOGETHER = 14
_NOTE, _NUMBERS_WIDTH, _FIGURE_WIDTH = "Note", 8, 10
_LETTER_WIDTH = 0.9  # of a digit, on average
SENTENCE_GAP = re.compile(r"(?<=\w\w\.) (?=[A-Z\d])")
_NAMES_A_ROW = re.compile(r"(Start|End|Time|Window centre) \(s\)|Hour|Grade")
_WRITTEN_FIGURE = re.compile(r"[-−+<>]? ?\d[\d.,:]*( %| \(.*\))?|–")


class PageColumn(NamedTuple):
    heading: str
    cells: list[str]
    numeric: bool
    wrapped_width: int = _WRAPPED_WIDTH  # longer cells take several lines

    @property
    def longest_word(self) -> int:
        return max(map(len, " ".join([self.heading, *self.cells]).split()), default=0)

    @property
    def longest_cell(self) -> int:
        return max(map(len, self.cells), default=0)

    @property
    def style(self) -> str:
        """The template's classes."""
        wrapping = "long" if self.longest_word > _LONGEST_WORD else "whole" * (self.longest_cell <= self.wrapped_width)
        return f"{'number' * self.numeric} {wrapping}".strip()

    @property
    def width(self) -> int:
        count = max(min(self.longest_cell, self.wrapped_width), min(self.longest_word, _LONGEST_WORD))
        return _PADDING + (count if self.numeric else round(_LETTER_WIDTH * count))


class PageLayout(NamedTuple):
    blocks: list[list[PageColumn]]  # each begins with the columns that name a row
    notes: list[str]  # numbered from 1 in the column of notes
    plots: Sequence[Plot]
    row_count: int
    rows_left_out: int
    side_by_side: bool  # the blocks are the halves of a narrow table

    @property
    def short(self) -> bool:
        return self.row_count <= _MOST_ROWS_KEPT_TOGETHER * (3 if self.side_by_side else 1)

    @property
    def folded(self) -> bool:
        return self.row_count > _MOST_ROWS_UNFOLDED


def laid_out(table: Table) -> PageLayout:
    left_out = max(len(table.rows) - _MOST_ROWS, 0)
    named = with_readable_names(replace(table, rows=table.rows[:_MOST_ROWS]))
    turned = is_turned(named)
    columns = [_column(heading, [row[n] for row in named.rows]) for n, heading in enumerate(named.headings)]
    columns, notes = _with_notes_below(columns, always=turned)
    if turned:
        rows = list(zip(*([column.heading, *column.cells] for column in columns), strict=True))
        columns = [PageColumn(rows[0][0], list(rows[0][1:]), numeric=False)]
        columns += [PageColumn(row[0], list(row[1:]), numeric=True, wrapped_width=_FIGURE_WIDTH) for row in rows[1:]]
    count = len(columns[0].cells) if columns else 0
    unwrapped = sum(_PADDING + max(column.longest_cell, column.longest_word) for column in columns)
    if narrow := unwrapped < _PAGE_WIDTH // 2 and _MOST_ROWS_KEPT_TOGETHER < count <= _MOST_ROWS_UNFOLDED:
        halves = slice(None, (count + 1) // 2), slice((count + 1) // 2, None)
        blocks = [[column._replace(cells=column.cells[half]) for column in columns] for half in halves]
    else:
        blocks = _blocks(columns) if count else []
    return PageLayout(blocks, notes, named.plots, count, left_out, narrow)


def _column(heading: str, cells: Sequence[Cell]) -> PageColumn:
    texts = [cell for cell in cells if isinstance(cell, str) and cell]
    numeric = any(cell != "" for cell in cells) and all(map(_WRITTEN_FIGURE.fullmatch, texts))
    if heading == _NOTE:
        return PageColumn(heading, ["" if cell is None else figure_text(cell, heading) for cell in cells], False)
    return PageColumn(heading, [figure_text(cell, heading) for cell in cells], numeric)


def _with_notes_below(columns: list[PageColumn], *, always: bool) -> tuple[list[PageColumn], list[str]]:
    if len(columns) < 2 or (last := columns[-1]).heading != _NOTE:
        return columns, []
    if not any(last.cells):
        return columns[:-1], []
    if not always and last.longest_cell <= _LONGEST_NOTE_IN_A_ROW and sum(c.width for c in columns) <= _PAGE_WIDTH:
        return columns, []
    # Rows share most of their sentences, so each is numbered by itself.
    numbers: dict[str, str] = {}
    cells = [
        ", ".join(numbers.setdefault(text, str(len(numbers) + 1)) for text in SENTENCE_GAP.split(note) if text)
        for note in last.cells
    ]
    return [*columns[:-1], PageColumn(_NOTE, cells, numeric=False, wrapped_width=_NUMBERS_WIDTH)], list(numbers)


def _blocks(columns: list[PageColumn]) -> list[list[PageColumn]]:
    widths = [column.width for column in columns]
    if sum(widths) <= _PAGE_WIDTH:
        return [columns]
    naming = max(len(list(takewhile(lambda c: not c.numeric or _NAMES_A_ROW.fullmatch(c.heading), columns))), 1)
    while naming > 1 and sum(widths[:naming]) > 2 * _PAGE_WIDTH // 3:
        naming -= 1
    room = _PAGE_WIDTH - sum(widths[:naming])
    fewest = len(_cut(widths[naming:], room))
    while room > 1 and len(_cut(widths[naming:], room - 1)) == fewest:  # so that no block gets a lone last column
        room -= 1
    return [[*columns[:naming], *(columns[naming + n] for n in part)] for part in _cut(widths[naming:], room)]


def _cut(widths: Sequence[int], room: int) -> list[list[int]]:
    parts: list[list[int]] = [[]]
    used = 0
    for number, width in enumerate(widths):
        if parts[-1] and used + width > room:
            parts.append([])
            used = 0
        parts[-1].append(number)
        used += width
    return parts
