"""A table's records, piece by piece. No line is dropped or changed without a remark."""

import io
import math
import re
from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from beatmark.formats.importing.clocks.dates import Calendar, StampReader
from beatmark.formats.importing.clocks.fit import Gaps
from beatmark.formats.importing.text_table import line_states as codes
from beatmark.formats.importing.text_table.layout import Cell, Layout
from beatmark.formats.importing.text_table.pieces import Piece
from beatmark.formats.number_table import RowProblems
from beatmark.formats.numbers import AmbiguousNumberError, NumberStyle
from beatmark.formats.text import lines_of_record, split_fields
from beatmark.model.arrays import Floats, Ints
from beatmark.model.errors import FormatError
from beatmark.model.messages import Message

COMPILED_FROM_BYTES = 2**20  # less is read before the compiled code would have loaded
NUMPY_UP_TO_BYTES = 48 * 2**20  # of a file; numpy reads this much in the time that loading takes
_MOST_REMARKS = 100_000
FOOTER = re.compile(r'\d+ [^\W\d]{4,}\W*|"?(total|sum|summe|gesamt|mean|average|mittelwert)\b.*', re.IGNORECASE)
_NO_RECORD = re.compile(r"\s*(#(?![A-Z/0]+[!?]|N/A|NV)|%|//|[^\W\d]{2}[\w ]*[:=])")  # a comment, or a message


def _has_digit(fields: list[str]) -> bool:
    return any(map(str.isdigit, "".join(fields)))


@dataclass
class LineCount:
    count: int = 0
    first_line: int = 0

    def add(self, line: int, count: int = 1) -> None:
        self.count, self.first_line = self.count + count, self.first_line or line


@dataclass
class Records:
    """Reads the pieces below the header in turn. A *row* is a record, counted from 0."""

    layout: Layout
    remark_columns: set[int]  # whose few texts mark events
    calendar: Calendar
    file_bytes: float = math.inf
    row_count: int = 0
    remarks: list[tuple[int, str]] = field(default_factory=list)  # by row
    problems: RowProblems = field(default_factory=RowProblems)
    passed_over: LineCount = field(default_factory=LineCount)
    empty: LineCount = field(default_factory=LineCount)
    overlong: LineCount = field(default_factory=LineCount)

    def __post_init__(self) -> None:
        cells = self.layout.cells
        self.stamp_readers = {n: StampReader(self.calendar) for n, cell in enumerate(cells) if cell is Cell.CLOCK}
        numeric = {n for n, cell in enumerate(cells) if cell in (Cell.NUMBER, Cell.EMPTY)} - self.remark_columns
        self.columns = sorted(numeric | self.stamp_readers.keys())
        self._style, self._fewest = self.layout.style, self.layout.required[-1] + 1
        self._header = {line.strip() for line in self.layout.header}
        self._holes: list[Gaps] = []
        self._open_holes = np.zeros(2, np.int64)  # the empty and the unreadable lines since the last record
        self._line_shifts: list[tuple[Ints, Ints]] = []
        self._compiled, self._spoilt, self._is_turned = False, 0, False

    @property
    def holes(self) -> Gaps:
        """The empty and unreadable lines between records. They are missing samples, unless times say otherwise."""
        return Gaps.joined(self._holes)

    def turn_round(self) -> None:
        """Count the rows from the last record, once all are read."""
        rows, lengths = self.holes
        self._holes, self._is_turned = [Gaps(self.row_count - rows[::-1], lengths[::-1])], True
        self.remarks = [(self.row_count - 1 - row, text) for row, text in reversed(self.remarks)]

    def line_of(self, row: int) -> int:
        row = max(self.row_count - 1 - row, 0) if self._is_turned else row
        rows, shifts = map(np.concatenate, zip(*self._line_shifts, strict=True))
        return int(row * (self.layout.padding + 1) + shifts[np.searchsorted(rows, row, side="right") - 1])

    def read(self, piece: Piece) -> Floats:
        """Return a row for each of the table's columns."""
        count = piece.line_count
        values, states = np.empty((len(self.layout.cells), count)), np.full(count, codes.OTHER, np.uint8)
        self._compiled |= len(piece.content) >= COMPILED_FROM_BYTES
        if (
            self._compiled
            and self.file_bytes <= NUMPY_UP_TO_BYTES
            and (plain := self._by_numpy(piece, count)) is not None
        ):
            values, states[:] = plain, codes.PLAIN
        elif self._compiled:
            self._scan(piece, values, states)
        remarks = self._read_other_lines(piece, values, states) if states.any() else []
        lines = np.flatnonzero(states <= codes.ANCHOR) if states.max(initial=0) > codes.ANCHOR else None
        self._place(piece.first_line, states, lines)
        room = _MOST_REMARKS - len(self.remarks)
        self.remarks += [
            (self.row_count + (n if lines is None else int(np.searchsorted(lines, n))), t) for n, t in remarks[:room]
        ]
        values = values if lines is None else values[:, lines]
        self.row_count += values.shape[1]
        if self._spoilt > max(self.row_count, 100):
            self.check()
        return values

    def check(self) -> None:
        """Refuse a table of which most lines are spoilt."""
        if self._spoilt > self.row_count or not self.row_count:
            raise FormatError("{0}.", self.problems.message) if self.problems else FormatError("It holds no samples.")

    def _by_numpy(self, piece: Piece, line_count: int) -> Floats | None:
        """Return None unless every field of every line is a plain number."""
        width, separator = len(self.layout.cells), self.layout.separator
        has_commas = "," in self._style.proven_marks or self._style.comma_declared
        if has_commas or self.stamp_readers or len(self.columns) < width or not piece.content[:100].strip():
            return None
        with suppress(ValueError):
            table = np.loadtxt(
                io.BytesIO(piece.content), delimiter=separator.strip(" ") or None, comments=None, ndmin=2
            )
            return table.T if table.shape == (line_count, width) else None
        return None

    def _scan(self, piece: Piece, values: Floats, states: NDArray[np.uint8]) -> None:
        from beatmark.formats.importing.text_table.scanner import scan

        roles = np.full(len(values), codes.SKIPPED, np.uint8)
        roles[self.columns], roles[list(self.stamp_readers)] = codes.NUMBER, codes.CLOCK
        roles[list(self.remark_columns)] = codes.EMPTY
        marks = self._style.proven_marks
        mark = "," if marks == {","} or (self._style.comma_declared and not marks) else "."
        text = np.frombuffer(piece.content, np.uint8)
        scan(text, roles, ord(self.layout.separator), ord(mark), self._fewest, values, states)

    def _read_other_lines(self, piece: Piece, values: Floats, states: NDArray[np.uint8]) -> list[tuple[int, str]]:
        wanted, separator, remarks = (
            np.flatnonzero((states == codes.OTHER) | (states == codes.ANCHOR)),
            self.layout.separator,
            [],
        )
        lines = piece.lines if len(wanted) else []
        stepped, following = states == codes.PLAIN, 0
        for index in wanted.tolist():
            if index < following:
                continue
            following = index + (lines_of_record(lines, index, separator) if lines[index].count('"') % 2 else 1)
            line = "\n".join(lines[index:following])
            fields, numbers = split_fields(line, separator), [math.nan] * len(values)
            if following > index + 1:
                states[index + 1 : following] = codes.PASSED_OVER
            try:
                states[index] = self._read_line(line, fields, numbers, piece.first_line + index)
            except AmbiguousNumberError:
                self._learn_style(lines, piece.first_line + index, fields)
                states[index] = self._read_line(line, fields, numbers, piece.first_line + index)
            values[:, index] = numbers
            if states[index] == codes.PLAIN and (self.remark_columns or len(fields) > len(numbers)):
                texts = [
                    f for n, f in enumerate(fields) if n in self.remark_columns or (n >= len(numbers) and f[:1] == "#")
                ]
                remarks += [(index, text) for text in texts if text]
        if self.stamp_readers and stepped.any():
            anchors = np.maximum.accumulate(np.where(stepped | (states == codes.EMPTY), 0, np.arange(len(states))))
            for column in self.stamp_readers:
                values[column] += np.where(stepped, values[column, anchors], 0)
        return remarks

    def _read_line(self, line: str, fields: list[str], numbers: list[float], number: int) -> int:
        if not any(fields):
            return codes.EMPTY
        problems: list[object] = []
        for column in self.columns:
            if column < len(fields) and (text := fields[column]):
                try:
                    numbers[column] = self._value(column, text)
                except AmbiguousNumberError:
                    raise
                except ValueError as error:
                    problems.append(error)
        extra = [text for text in fields[len(numbers) :] if text]
        extra = [] if extra and extra[0].startswith("#") else extra
        if extra and not problems and (self._fewest < len(numbers) or self.remark_columns or not _has_digit(extra)):
            self.overlong.add(number)
        elif extra or len(fields) < self._fewest:
            problems = [Message("{0} fields instead of {1}", len(fields), len(numbers))] + problems * len(numbers)
            numbers[:] = [math.nan] * len(numbers)
        if not problems:
            return codes.PLAIN
        measured = not all(map(math.isnan, numbers)) and not (self.columns[0] == 0 and FOOTER.fullmatch(line))
        if not measured and (_NO_RECORD.match(line) or line.strip() in self._header):
            self.passed_over.add(number)
            return codes.PASSED_OVER
        self.problems.add(number, problems[0])
        self._spoilt += not measured
        return codes.PLAIN if measured else codes.UNREADABLE

    def _value(self, column: int, text: str) -> float:
        if column in self.stamp_readers:
            return self.stamp_readers[column].seconds(text)
        if "," not in self._style.proven_marks and "_" not in text:
            try:
                return float(text)
            except ValueError:
                pass
        return self._style.number(text)

    def _learn_style(self, lines: list[str], number: int, fields: list[str]) -> None:
        """The first records have left the decimal mark open, so ask the whole piece."""
        style = NumberStyle.of(text for line in lines for text in split_fields(line, self.layout.separator))
        self._style = NumberStyle(style.proven_marks | self._style.proven_marks, self._style.comma_declared)
        for text in fields:
            with suppress(ValueError):
                try:
                    self._style.number(text)
                except AmbiguousNumberError as error:
                    raise FormatError("line {0}: {1}.", number, error) from None

    def _place(self, first_line: int, states: NDArray[np.uint8], lines: Ints | None) -> None:
        """Note the records' line numbers, and the holes between them."""
        stride = self.layout.padding + 1
        if lines is None and not self._open_holes.any() and stride == 1:
            self._line_shifts.append((np.array([self.row_count]), np.array([first_line - self.row_count])))
            return
        lines = np.arange(len(states)) if lines is None else lines
        rows = self.row_count + np.arange(len(lines))
        shifts = first_line + lines - rows * stride
        changes = np.flatnonzero(np.diff(shifts, prepend=shifts[:1] - 1))
        self._line_shifts.append((rows[changes], shifts[changes]))
        passed = np.cumsum([np.append(False, states == state) for state in (codes.EMPTY, codes.UNREADABLE)], axis=1)
        between = np.diff(passed[:, np.append(lines, len(states))] + self._open_holes[:, np.newaxis], prepend=0)
        self._open_holes, (empty, unreadable) = between[:, -1], between[:, :-1]
        empty = np.maximum(empty - self.layout.padding * (1 + unreadable), 0) // stride * (rows > 0)
        if empty.any():
            self.empty.add(first_line + int(lines[(empty > 0).argmax()]), int(empty.sum()))
        self._holes.append(Gaps.joined([Gaps(rows, empty + unreadable)]))
