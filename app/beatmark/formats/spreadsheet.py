"""CSV for people and their spreadsheets, in which text stays text."""

import csv
import io
import math
from collections.abc import Iterable, Sequence

Cell = str | float | None


def spreadsheet_bytes(headings: Sequence[str], rows: Iterable[Sequence[Cell]]) -> bytes:
    """Return comma-separated UTF-8, with the byte-order mark that Excel needs to read umlauts."""
    text = io.StringIO()
    # Every text is quoted: a spreadsheet that splits at semicolons could otherwise find a formula inside one.
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow(map(_cell, headings))
    writer.writerows(map(_cell, row) for row in rows)
    return text.getvalue().encode("utf-8-sig")


def _cell(value: Cell) -> str | float:
    if isinstance(value, str):
        return f"'{value}" if value.lstrip().startswith(("=", "+", "-", "@")) or value[:1] in ("\t", "\r") else value
    return "" if value is None or math.isnan(value) else value
