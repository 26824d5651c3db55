"""Tables of numbers from delimited text. No row is dropped or changed without a remark."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

from beatmark.formats import limits
from beatmark.formats.array_cache import cached_samples, store_samples
from beatmark.formats.numbers import AmbiguousNumberError, NumberStyle
from beatmark.formats.scratch import ScratchFile
from beatmark.formats.text import DelimitedText, Row, decode, split_lines
from beatmark.model.arrays import Floats, Ints
from beatmark.model.errors import FormatError, SaveError
from beatmark.model.messages import Message

LARGE_FILE_BYTES = 2**20
_BLOCK_BYTES = 2**17
_MOST_LINES_NAMED = 3


@dataclass
class RowProblems:
    """What was wrong with which lines of one file."""

    _first: list[tuple[int, str]] = field(default_factory=list)
    _count: int = 0
    _line_count: int = 0
    _last_line: int | None = None

    def add(self, line: int, problem: object) -> None:
        if len(self._first) < _MOST_LINES_NAMED:
            self._first.append((line, Message(problem)))
        self._count, self._line_count = self._count + 1, self._line_count + (line != self._last_line)
        self._last_line = line

    def __len__(self) -> int:
        return self._line_count

    @property
    def message(self) -> Message:
        named = [Message("line {0}: {1}", line, problem) for line, problem in self._first]
        more = self._count - _MOST_LINES_NAMED
        return Message.joined([*named, Message("and {0} more", more) if more > 0 else ""], "; ")


class _Blocks:
    """A table's rows, which wait in scratch space until their common type is known."""

    def __init__(self) -> None:
        self._scratch, self._places = ScratchFile(), list[tuple[int, int, np.dtype[Any], tuple[int, ...]]]()
        self.sample: np.dtype[Any] = np.dtype(np.int16)
        self.row_count = 0

    def append(self, block: NDArray[Any]) -> None:
        self._places.append((self._scratch.append(block.tobytes()), block.nbytes, block.dtype, block.shape))
        self.sample, self.row_count = np.result_type(self.sample, block.dtype), self.row_count + len(block)

    def __iter__(self) -> Iterator[NDArray[Any]]:
        for offset, size, sample, shape in self._places:
            yield np.frombuffer(self._scratch.read(offset, size), sample).reshape(shape)


def read_number_file(
    path: Path, separator: str, columns: int, comma_declared: bool, *, evenly_sampled: bool
) -> tuple[DelimitedText, NDArray[Any], RowProblems, list[str]]:
    """Also return the text, or of a large file its beginning, and remarks.

    A large, regular file is parsed once, in pieces. Its evenly spaced samples are then read from the cache on demand.
    """

    def parsed(data: bytes) -> DelimitedText:
        return DelimitedText.parse(decode(data).text, declared_separator=separator, one_column=columns == 1)

    if (status := path.stat()).st_size >= LARGE_FILE_BYTES:
        with path.open("rb") as file:
            head = parsed(file.read(_BLOCK_BYTES) + file.readline(_BLOCK_BYTES))
            state = status.st_size, status.st_mtime_ns, status.st_ctime_ns
            key = repr(("csv 2", path, *state, separator, columns, comma_declared))
            table = cached_samples(key, columns)
            if table is None and (blocks := _blocks_or_none(head, file, columns, comma_declared)):
                store_samples(key, blocks, blocks.sample, blocks.row_count)
                table = cached_samples(key, columns)
                table = np.concatenate(list(blocks)) if table is None else table  # the cache takes nothing
            if table is not None:
                return head, table if evenly_sampled else table[:], RowProblems(), []
    text = parsed(path.read_bytes())
    table, problems = read_numbers(text, columns=columns, comma_declared=comma_declared)
    samples, remarks = sample_numbers(text, len(table), columns) if evenly_sampled else (None, [])
    if samples is None or not remarks:
        return text, table, problems, []
    spread = np.full((samples[-1] + 1, columns), np.nan)
    spread[samples] = table
    return text, spread, problems, remarks


def sample_numbers(text: DelimitedText, record_count: int, columns: int) -> tuple[Ints, list[str]]:
    """Return each record's place in a table without times, where an empty row is a missing sample, and remarks."""
    empty = text.empty_rows_before(record_count)
    if not (missing := int(empty.sum())):
        return np.arange(record_count), []
    limits.check_gaps(missing * columns, record_count * columns, channels=columns)
    line = next(islice(text.rows(), int(np.flatnonzero(empty)[0]), None)).line
    remark = Message("Empty rows between samples are gaps: {0:,} in all, first before line {1}.", missing, line)
    return np.arange(record_count) + np.cumsum(empty), [remark]


def _blocks_or_none(head: DelimitedText, rest: BinaryIO, columns: int, comma_declared: bool) -> _Blocks | None:
    try:
        return _read_blocks(head, rest, columns, comma_declared)
    except SaveError:  # a recording must open without room in the cache too
        return None


def _read_blocks(head: DelimitedText, rest: BinaryIO, columns: int, comma_declared: bool) -> _Blocks | None:
    """Return whole numbers in the narrowest type that holds them. None if any block is irregular."""
    blocks, text = _Blocks(), head
    while (table := _read_clean(text, columns, comma_declared)) is not None:
        largest = np.abs(table).max()
        whole = largest < 2**31 and np.array_equal(table, np.rint(table))
        blocks.append(table.astype(np.int16 if largest < 2**15 else np.int32) if whole else table)
        lines = text.lines[text.first_record :]
        if not (data := rest.read(_BLOCK_BYTES) + rest.readline(_BLOCK_BYTES)).strip():
            return None if rest.read(1) or any(map(str.strip, lines[len(table) :])) else blocks
        if len(lines) > len(table) + 1:  # numpy has passed over empty rows
            return None
        text = DelimitedText(split_lines(data.decode("latin-1")), head.separator, [], 0)
    return None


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
            problems.add(line, Message("{0} fields instead of {1}", len(fields), columns))
            continue
        for column in range(columns):
            try:
                table[index, column] = style.number(fields[column])
            except AmbiguousNumberError as error:
                raise FormatError("line {0}: {1}.", line, error) from None
            except ValueError as error:
                problems.add(line, error)
    if len(problems) > len(rows) / 2:
        raise FormatError("{0}.", problems.message)
    return table, problems


def _read_clean(text: DelimitedText, columns: int, comma_declared: bool) -> Floats | None:
    """Let numpy read a regular table, thirty times faster than row by row. None if it is not regular."""
    lines = text.lines[text.first_record :]
    if not any(line.strip() for line in lines[:1000]) or len(text.separator) != 1:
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
