"""Tables of numbers from delimited text. No row is dropped or changed without a remark."""

import re
from dataclasses import dataclass, field

import numpy as np

from beatmark.formats.numbers import AmbiguousNumberError, NumberStyle
from beatmark.formats.text import DelimitedText, Row
from beatmark.model.arrays import Floats
from beatmark.model.errors import FormatError

_MOST_LINES_NAMED = 3


@dataclass
class RowProblems:
    """What was wrong with which lines of one file."""

    found: list[tuple[int, str]] = field(default_factory=list)

    def add(self, line: int, problem: object) -> None:
        self.found.append((line, str(problem)))

    def __len__(self) -> int:
        return len({line for line, _ in self.found})

    def __str__(self) -> str:
        named = "; ".join(f"line {line}: {problem}" for line, problem in self.found[:_MOST_LINES_NAMED])
        more = len(self.found) - _MOST_LINES_NAMED
        return named + (f"; and {more} more" if more > 0 else "")


def read_numbers(text: DelimitedText, *, columns: int, comma_declared: bool = False) -> tuple[Floats, RowProblems]:
    """Return one row for each record. What is no number becomes NaN, so that later samples keep their time."""
    clean = _read_clean(text, columns, comma_declared)
    if clean is not None:
        return clean, RowProblems()
    return numbers_of_rows(list(text.rows()), columns=columns, comma_declared=comma_declared)


def numbers_of_rows(rows: list[Row], *, columns: int, comma_declared: bool = False) -> tuple[Floats, RowProblems]:
    style = NumberStyle.of((field for row in rows for field in row.fields), comma_declared=comma_declared)
    table, problems = np.full((len(rows), columns), np.nan), RowProblems()
    for index, (line, fields) in enumerate(rows):
        if len(fields) < columns or any(fields[columns:]):
            problems.add(line, f"{len(fields)} fields instead of {columns}")
            continue
        for column in range(columns):
            try:
                table[index, column] = style.number(fields[column])
            except AmbiguousNumberError as error:
                raise FormatError(f"line {line}: {error}.") from None
            except ValueError as error:
                problems.add(line, error)
    if len(problems) > len(rows) / 2:
        raise FormatError(f"{problems}.")
    return table, problems


def _read_clean(text: DelimitedText, columns: int, comma_declared: bool) -> Floats | None:
    """Let numpy read a regular table, thirty times faster than row by row. None if it is not regular."""
    lines = text.lines[text.first_record :]
    if not lines or len(text.separator) != 1:
        return None
    if lines[0].rstrip().endswith(text.separator):
        lines = [line.rstrip().removesuffix(text.separator) for line in lines]
    if text.separator != "," and "," in (body := "\n".join(lines)):
        if "." in body or not (comma_declared or re.search(r",(\d\d?|\d{4,})(?!\d)", body)):
            return None
        lines = body.replace(",", ".").split("\n")
    try:
        delimiter = None if text.separator == " " else text.separator
        table: Floats = np.loadtxt(lines, delimiter=delimiter, comments=None, ndmin=2, dtype=np.float64)
    except ValueError:
        return None
    return table if table.shape[1] == columns else None
