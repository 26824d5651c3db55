"""How a table is laid out: its separator, what its columns hold, and where the header ends.

All this is learnt from the records themselves, so that no number in a header is taken for a sample.
"""

import re
from collections import Counter
from dataclasses import dataclass, replace
from enum import Enum, auto
from itertools import islice, pairwise, takewhile

from beatmark.formats import limits
from beatmark.formats.importing.clocks.dates import is_date, is_stamp
from beatmark.formats.importing.text_table.header_facts import announces_rate, is_unit_fact
from beatmark.formats.numbers import NumberStyle, looks_numeric
from beatmark.formats.text import SPREADSHEET_ERROR, STARTS_LIKE_NUMBER, DelimitedText, Row, split_fields
from beatmark.model.errors import FormatError

ONE_COLUMN = "\x1f"  # a separator that no line holds
_LINES_SAMPLED = 200
_MOST_HEADER_LINES = 2000
_MOST_NUMBERS_IN_HEADER = 4
_WORD = re.compile(r"[^\W\d_]{3}")
_ROUGHLY = re.compile(r"(ca|approx|about|etwa)\b|[~<>]", re.IGNORECASE)
_DECLARED = re.compile(r'"?sep=(.)"?\W*', re.IGNORECASE)


class Cell(Enum):
    NUMBER = auto()
    CLOCK = auto()
    DATE = auto()
    TEXT = auto()
    EMPTY = auto()


@dataclass(frozen=True)
class Layout:
    separator: str  # a blank stands for any run of blanks
    cells: list[Cell]
    filled: list[float]  # the share of the sampled records in which each column holds something
    header: list[str]  # the lines above the first record
    sample: list[Row]  # the first records, with line numbers from 1
    style: NumberStyle
    padding: int  # the empty lines that follow every record

    @property
    def required(self) -> list[int]:
        """The columns of numbers and times that a record hardly ever lacks."""
        measured = [n for n, cell in enumerate(self.cells) if cell in (Cell.NUMBER, Cell.CLOCK)]
        return [n for n in measured if self.filled[n] > 0.9] or measured[:1]

    def fields(self, column: int) -> list[str]:
        """Return the column's first fields that are not empty."""
        return [field for row in self.sample for field in row.fields[column : column + 1] if field]

    def with_width(self, width: int) -> "Layout":
        more = max(width - len(self.cells), 0)
        limits.check_at_most(width, limits.CHANNELS, "columns")
        return replace(
            self, cells=(self.cells + [Cell.EMPTY] * more)[:width], filled=(self.filled + [0.0] * more)[:width]
        )


def find_layout(lines: list[str], *, header_lines: int | None = None) -> Layout:
    """`header_lines` is the header's length, where a device's own layout tells it."""
    body = _likely_records(lines[header_lines or 0 :])
    separator = _separator(lines, body)
    layout = _layout(lines, body, separator, header_lines)
    if separator == "," and _has_decimal_commas(layout, body):
        layout = _layout(lines, body, ONE_COLUMN, header_lines)
        if any(map(is_unit_fact, layout.header)):  # a device, which does not group thousands
            return replace(layout, style=replace(layout.style, comma_declared=True))
    return layout


def holds_value(field: str) -> bool:
    """Tell whether a field holds a number or a time, and no word for a missing one."""
    return (looks_numeric(field) and any(map(str.isdigit, field))) or is_stamp(field)


def width_of(fields: list[str]) -> int:
    return max((index + 1 for index, field in enumerate(fields) if field), default=0)


def _likely_records(lines: list[str]) -> list[str]:
    """Take lines from the second half, which neither a header nor a short footer fills."""
    many = len(lines) > 4 * _LINES_SAMPLED
    lines = [*lines[len(lines) // 2 :][:_LINES_SAMPLED], *lines[-_LINES_SAMPLED:]] if many else lines
    lines = [line for line in lines if re.search(r"\d", line) and not line.startswith(("#", "%", "//"))]
    led = [line for line in lines if STARTS_LIKE_NUMBER.match(line.lstrip(" \t\"'["))]
    if len(led) > len(lines) / 2 or (led and led[-1] is lines[-1]):
        return led[len(led) // 4 :]
    return lines[len(lines) // 2 :]


def _separator(lines: list[str], body: list[str]) -> str:
    """The comma comes late, since it also stands inside numbers. A spreadsheet may have changed a declared one."""
    declared = [found[1]] if lines and (found := _DECLARED.fullmatch(lines[0])) and found[1] != "," else []
    blank = [" "] * (sum(bool(re.search(r"[;|]|,\D", line)) for line in body) <= len(body) / 2)
    if blank and all(re.fullmatch(r" *\S+,\d+( +\S+)+ *", line) and "." not in line for line in body):
        declared = blank  # decimal commas between blanks
    for separator in [*declared, ";", "\t", "|", ",", *blank]:
        split = [split_fields(line, separator) for line in body]
        if sum(len(fields) > 1 and any(map(holds_value, fields)) for fields in split) > len(body) / 2:
            return separator
    return ONE_COLUMN


def _layout(lines: list[str], body: list[str], separator: str, header_lines: int | None) -> Layout:
    records = [fields for line in body if any(map(holds_value, fields := split_fields(line, separator)))]
    if not records:
        raise FormatError("No row begins with a number or a time.")
    widths = Counter(map(width_of, records))
    width = max(width for width, count in widths.items() if count > len(records) / 50 or count == max(widths.values()))
    limits.check_at_most(width, limits.CHANNELS, "columns")
    columns = [[field for fields in records for field in fields[n : n + 1] if field] for n in range(width)]
    filled = [len(column) / len(records) for column in columns]
    layout = Layout(separator, list(map(_cell_of, columns)), filled, [], [], NumberStyle(), 0)
    if not layout.required:
        raise FormatError("It has no column of numbers.")
    first = _first_record(lines, layout, records) if header_lines is None else header_lines
    if header_lines is None and (short := _short_records_above(lines[:first], layout)):
        fewest = min(map(width_of, short))
        first, layout = (
            first - len(short),
            replace(layout, filled=[*filled[:fewest], *(min(f, 0.9) for f in filled[fewest:])]),
        )
    sample = list(islice(DelimitedText(lines, separator, [], first).rows(), _LINES_SAMPLED))
    if not sample:
        raise FormatError("No row begins with a number or a time.")
    padding = min((below.line - above.line - 1 for above, below in pairwise(sample)), default=0)
    marked = (line for line in islice(lines, first, None) if "," in line or "." in line)
    texts = (
        field for line in islice(marked, 25 * _LINES_SAMPLED // width + 50) for field in split_fields(line, separator)
    )
    return replace(layout, header=lines[:first], sample=sample, style=NumberStyle.of(texts), padding=padding)


def _cell_of(fields: list[str]) -> Cell:
    kinds = Counter(
        Cell.CLOCK if is_stamp(f) else Cell.DATE if is_date(f) else Cell.NUMBER if looks_numeric(f) else Cell.TEXT
        for f in fields
    )
    return max(Cell, key=lambda cell: kinds[cell]) if fields else Cell.EMPTY


def _first_record(lines: list[str], layout: Layout, records: list[list[str]]) -> int:
    top = islice(enumerate(lines), _MOST_HEADER_LINES)
    rows = ((index, fields) for index, line in top if any(fields := split_fields(line, layout.separator)))
    above: list[tuple[int, list[str]]] = []  # the header so far
    run: list[tuple[int, list[str]]] = []  # the records below it so far
    widest = max(map(width_of, records))
    for index, fields in rows:
        if _is_record(fields, layout, widest):
            run.append((index, fields))
        elif not run or _is_still_header(fields, lines[above[-1][0]] if above else "", run, layout):
            above, run = [*above, *run, (index, fields)], []
            widest = max(widest, width_of(fields) * (not any(map(holds_value, fields))))
        if len(run) > _MOST_NUMBERS_IN_HEADER:
            break
    if not run:
        raise FormatError("No row begins with a number or a time.")
    if len(run) > 1 and _numbers_the_columns(run[0][1], records):
        return run[1][0]
    while above and _is_broken_record(above[-1][1], layout, records):
        run.insert(0, above.pop())
    return run[0][0]


def _short_records_above(lines: list[str], layout: Layout) -> list[list[str]]:
    """A device may fill its last columns only after a while. The rows until then are no header."""

    def is_short(fields: list[str]) -> bool:
        own = fields[: width_of(fields)]
        return 1 < len(own) < len(layout.cells) and [_cell_of([f]) for f in own] == layout.cells[: len(own)]

    short = list(takewhile(is_short, (split_fields(line, layout.separator) for line in reversed(lines))))
    return short if len(short) > _MOST_NUMBERS_IN_HEADER or Cell.CLOCK in layout.cells[:2] else []


def _is_record(fields: list[str], layout: Layout, widest: int) -> bool:
    required = layout.required
    if len(fields) <= required[-1] or any(map(holds_value, fields[widest:])) or not any(fields[: required[0] + 1]):
        return False
    own = [(fields[n], layout.cells[n]) for n in required]
    return any(field.strip("-") for field, _ in own) and all(
        is_stamp(field) if cell is Cell.CLOCK else looks_numeric(field) and ":" not in field for field, cell in own
    )


def _is_still_header(fields: list[str], line_above: str, run: list[tuple[int, list[str]]], layout: Layout) -> bool:
    """Tell whether a line of text makes the few numbers above it part of the header, or is a spoilt record."""
    if len(run) == 1 and line_above.rstrip().endswith(":") and re.match(r"[#\s]*[^\W\d]", fields[0]):
        return not SPREADSHEET_ERROR.fullmatch(fields[0])  # above is a key, with its value on the next line
    words = [field for field in fields if _WORD.search(field)]
    if not words or SPREADSHEET_ERROR.fullmatch(words[0]):
        return False
    if announces_rate(line_above) or is_unit_fact(" ".join(fields)) or announces_rate(" ".join(fields)):
        return True
    names_columns = width_of(fields) >= len(layout.cells) and not any(map(holds_value, fields))
    return names_columns and (
        len(layout.cells) > 1 or (not line_above and len(run) == 1 and "e" not in fields[0].lower()[:2])
    )


def _numbers_the_columns(fields: list[str], records: list[list[str]]) -> bool:
    """Channels may be headed 0, 1, 2 or 1, 2, 3, which shows where the records have decimals."""
    counted = any(fields == [str(n + first) for n in range(len(fields))] for first in (0, 1))
    return (
        counted
        and len(fields) > 1
        and all(any("." in "".join(row[n : n + 1]) for row in records) for n in range(len(fields)))
    )


def _is_broken_record(fields: list[str], layout: Layout, records: list[list[str]]) -> bool:
    """Tell a first record with a spoilt field from a line of the header, by its other fields."""
    first, *others = fields
    if SPREADSHEET_ERROR.fullmatch(first):
        return True
    if len(fields) != len(records[0]):
        return False
    if first:
        mistyped = STARTS_LIKE_NUMBER.match(first) and not _WORD.search(first)  # "1O0", but not "2024 export"
        last_word = first.rpartition(" ")[2]
        is_prefixed = (len(last_word) > 3 and bool(others)) or bool(_ROUGHLY.match(first))  # "ca. 10.25"
        return (
            bool(mistyped and not any(map(_WORD.search, others)))
            or (bool(others) and holds_value(first))
            or (is_prefixed and all(map(holds_value, [last_word, *filter(None, others)])))
        )
    filled = [field for field in others if field]
    return all(map(holds_value, filled)) and not all(f.isdigit() and int(f[:9]) <= len(others) for f in filled)


def _has_decimal_commas(layout: Layout, body: list[str]) -> bool:
    """Tell whether rows such as `1,5` are one number, and refuse them where nothing says so."""
    if not all(re.fullmatch(r" *-?\d+(,\d+)? *", line) for line in body):
        return False
    header = [line for line in layout.header if line.strip(" ,")]
    if header and not is_unit_fact(header[-1]) and len(split_fields(header[-1], ",")) > 1:
        return False
    if any(re.search(r"^ *-0,|,0\d", line) for line in body):  # no whole number is written that way
        return True
    firsts = [int(line.partition(",")[0]) for line in body]
    if len(firsts) > 2 * bool(header) and all(a < b for a, b in pairwise(firsts)) and all("," in line for line in body):
        return False
    if header:
        return True
    line, fields = layout.sample[0]
    raise FormatError("line {0}: {1!r} may be one number or two. Add a heading row.", line, ",".join(fields))
