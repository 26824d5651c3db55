"""Tables in which a field holds a list: a packet of samples, a second's intervals, or a whole recording."""

import re
from collections.abc import Iterator
from itertools import chain
from statistics import median

from beatmark.formats.importing.text_table.header_facts import is_personal
from beatmark.formats.importing.text_table.intervals import names_intervals
from beatmark.formats.importing.text_table.layout import holds_value, width_of
from beatmark.formats.importing.text_table.pieces import PIECE_BYTES, Piece
from beatmark.formats.importing.text_table.records import FOOTER
from beatmark.formats.text import split_fields
from beatmark.model.messages import Message
from beatmark.model.sensors import SensorKind, named_kind

_NUMBER = r"-?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?"
# Without brackets, `1,5` and `1 024` may be one number, and `1,024,512` too.
_LIST = re.compile(
    rf"\[ *{_NUMBER}(?:[,; ]++{_NUMBER})++ *\]|(?!-?\d\d?( \d\d\d)+$){_NUMBER}(?:[; |]++{_NUMBER})++"
    rf"|{_NUMBER}(?:, *{_NUMBER}){{4,}}+"
)
_DIGIT = re.compile(r"\d")
_HEAD_BYTES = 2**16
_LINES_SAMPLED = 50
_MOST_TITLE_LINES = 10
_FILLER = ' \t;,"'
_SMALLEST_PACKET = 5
_WHOLE_RECORDING = 1000  # samples; a packet has far fewer
_STATED_ELSEWHERE = {"waveform_samples": "Sample rate= 250"}  # Fitbit's export leaves out what its web interface says


def without_lists(first: Piece, rest: Iterator[Piece], notes: list[str]) -> Iterator[Piece]:
    """Give each item of a list a row of its own. Any other table stays as it is."""
    if len(first.content) < _HEAD_BYTES:  # a last line without a line feed comes as a piece of its own
        first = Piece(first.first_line, first.content + next(rest, Piece(0, b"")).content)
    pieces = chain([first], rest)
    top = Piece(1, first.content[: first.content.find(b"\n", _HEAD_BYTES) + 1 or None]).lines[:_LINES_SAMPLED]
    top = [line for line in top if line.strip(_FILLER) and not line.startswith(("# ", "```"))]
    separator = next((mark for mark in "\t;," if sum(mark in line[:200] for line in top) > len(top) / 2), "")
    split = [split_fields(line, separator) for line in top if separator]
    names = max(split[:_MOST_TITLE_LINES], key=width_of, default=[])
    rows = [row for row in split[split.index(names) + 1 :] if any(map(_DIGIT.search, row))] if names else []
    rows = [row for row in rows if not FOOTER.fullmatch(row[0])]
    if not rows or any(map(holds_value, names)) or any(width_of(row) > len(names) for row in rows):
        return pieces
    listing = [n for n, name in enumerate(names) if _holds_lists(name, ["".join(row[n : n + 1]) for row in rows])]
    if len(listing) != 1:
        return pieces
    (column,) = listing
    if len(rows[0]) > column and len(_items(rows[0][column])) >= _WHOLE_RECORDING and not _are_packets(names, rows):
        if (count := sum(len(line) > _WHOLE_RECORDING for piece in pieces for line in piece.lines)) > 1:
            text = "Each row holds a recording. Only the first of {0} is read. Save the others in files of their own."
            notes.append(Message(text, count))
        return iter([_as_header_and_column(names, rows[0], column)])
    if any(named_kind(name) not in (None, SensorKind.OTHER) for name in names if name != names[column]):
        return pieces  # the rows are another signal's samples, which must not be repeated
    notes.append(Message("The lists in column {0} are read as a row for each value.", column + 1))
    return _unpacked(pieces, separator, column)


def _holds_lists(name: str, fields: list[str]) -> bool:
    """Short lists may be a vector's axes, unless the heading says that they are intervals."""
    counts = [len(_items(field)) for field in fields if field.strip("[]")]
    if len(counts) <= len(fields) / 2:
        return False
    return max(counts) > 1 if names_intervals(name) else median(counts) >= _SMALLEST_PACKET


def _items(field: str) -> list[str]:
    return re.findall(_NUMBER, field) if _LIST.fullmatch(field) else [field.strip("[]")]


def _are_packets(names: list[str], rows: list[list[str]]) -> bool:
    """Long lists still belong together where the rows have nothing else but their stamps."""
    return len(rows) > 1 and len(names) == 2


def _as_header_and_column(names: list[str], row: list[str], column: int) -> Piece:
    stated = [
        f"{name}= {value}"
        for name, value in zip(names, row, strict=False)
        if name != names[column] and not is_personal(name)
    ]
    stated += [_STATED_ELSEWHERE.get(names[column], "")]
    name = dict(zip(map(str.lower, names), row, strict=False)).get("type") or names[column]
    return Piece(1, "\n".join([*stated, f"Channel= {name}", *_items(row[column]), ""]).encode())


def _unpacked(pieces: Iterator[Piece], separator: str, column: int) -> Iterator[Piece]:
    line_number, lines, size = 1, list[str](), 0
    for line in (line for piece in pieces for line in piece.lines):
        fields = split_fields(line, separator)
        for item in _items("".join(fields[column : column + 1])):
            lines.append("\t".join([*fields[:column], item, *fields[column + 1 :]]) + "\n")
            if (size := size + len(lines[-1])) > PIECE_BYTES:
                yield Piece(line_number, "".join(lines).encode())
                line_number, lines, size = line_number + len(lines), [], 0
    if lines:
        yield Piece(line_number, "".join(lines).encode())
