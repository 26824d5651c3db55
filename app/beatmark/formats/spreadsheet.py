"""CSV for people and their spreadsheets, in which text stays text."""

import codecs
import csv
import io
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice

Cell = str | float | None
_ROWS_A_CHUNK = 10_000
_FORMULA = re.compile(r"'*(\s*[=+\-@]|[\t\r])")


def spreadsheet_chunks(headings: Sequence[str], rows: Iterable[Sequence[Cell]]) -> Iterator[bytes]:
    """Yield comma-separated UTF-8, with the byte-order mark that Excel needs to read umlauts."""
    yield codecs.BOM_UTF8
    remaining: Iterator[Sequence[Cell]] = chain([headings], rows)
    while chunk := list(islice(remaining, _ROWS_A_CHUNK)):
        text = io.StringIO()
        # Quotes tell texts from numbers when the file is read back.
        csv.writer(text, quoting=csv.QUOTE_NONNUMERIC).writerows([_cell(value) for value in row] for row in chunk)
        yield text.getvalue().encode(errors="replace")


def spreadsheet_bytes(headings: Sequence[str], rows: Iterable[Sequence[Cell]]) -> bytes:
    return b"".join(spreadsheet_chunks(headings, rows))


def unguarded(text: str) -> str:
    """Take off the apostrophe that kept a text from being read as a formula."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def _cell(value: Cell) -> str | float:
    if isinstance(value, str):
        return f"'{value}" if _FORMULA.match(value) else value
    if value is None or math.isnan(value):
        return ""
    return int(value) if isinstance(value, int) else float(value)
