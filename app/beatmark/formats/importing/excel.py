"""Spreadsheets. A sheet's cells become lines of text, which are read like any other table."""

import zipfile
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import datetime, time, timedelta
from functools import partial
from itertools import islice
from pathlib import Path

from python_calamine import CalamineWorkbook

from beatmark.formats import limits
from beatmark.formats.importing.draft import Draft
from beatmark.formats.importing.text_table import read_table
from beatmark.formats.importing.text_table.pieces import Piece
from beatmark.model.clock import format_elapsed
from beatmark.model.errors import FormatError
from beatmark.model.messages import Message

_CELLS_A_PIECE = 200_000
_MOST_CELLS = 4_000_000  # the library holds a whole sheet, and this many take 300 MB
_CELL_ENDS = (b"</c>", b":c>", b"</table:table-cell>", b'"/><table:table-cell')
_XML_BYTES_A_PIECE = 2**22


def read(path: Path, draft: Draft) -> None:
    """Take the first sheet that holds a recording."""
    if zipfile.is_zipfile(path):
        with zipfile.ZipFile(path) as archive:
            limits.check_declared_size(sum(member.file_size for member in archive.infolist()), path.stat().st_size)
            _check_cell_count(archive)
    refusals = []
    with path.open("rb") as file:
        book = CalamineWorkbook.from_filelike(file)
    for name in book.sheet_names:
        sheet, own = book.get_sheet_by_name(name), replace(draft, entries={}, notes=[])
        if not sheet.height:
            continue
        try:
            read_table(_pieces(sheet.iter_rows(), sheet.width, sheet.total_height + 1, draft), own, source=path.name)
        except FormatError as error:
            refusals.append((sheet.height, Message("Sheet {0}: {1}", name, error)))
            continue
        draft.start, draft.entries = own.start, own.entries
        if others := [other for other in book.sheet_names if other != name]:
            draft.notes.append(Message("The sheet {0} is read. Left out: {1}.", name, ", ".join(others)))
        draft.notes += own.notes
        return
    if refusals:
        raise FormatError(max(refusals)[1])


def _check_cell_count(archive: zipfile.ZipFile) -> None:
    for member in (member for member in archive.infolist() if member.file_size > len(b"<c></c>") * _MOST_CELLS):
        with archive.open(member) as xml:
            parts = iter(partial(xml.read, _XML_BYTES_A_PIECE), b"")
            count = sum(part.count(end) for part in parts for end in _CELL_ENDS)
        if count > _MOST_CELLS:
            raise FormatError(
                "A sheet may have at most {0:,} cells. Save it as CSV, which may have any length.", _MOST_CELLS
            )


def _pieces(rows: Iterable[Sequence[object]], width: int, height: int, draft: Draft) -> Iterator[Piece]:
    line, remaining = 1, iter(rows)
    while some := list(islice(remaining, max(_CELLS_A_PIECE // width, 200))):
        yield Piece(line, "".join("\t".join(map(_text, row)) + "\n" for row in some).encode(errors="replace"))
        line += len(some)
        draft.on_progress(min(line / height, 1))


def _text(cell: object) -> str:
    if isinstance(cell, float):
        return repr(cell).removesuffix(".0")
    if isinstance(cell, datetime | time):
        return cell.isoformat(timespec="microseconds")
    if isinstance(cell, timedelta):
        return format_elapsed(cell.total_seconds(), decimals=6)
    return " ".join(str(cell).split())
