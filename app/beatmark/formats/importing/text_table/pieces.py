"""A text file as pieces of whole lines, so that it may have any length."""

import codecs
from collections.abc import Callable, Iterator
from typing import IO, NamedTuple

import numpy as np

from beatmark.formats.importing.text_table.code_pages import as_unicode, guess_code_page
from beatmark.formats.text import decode, split_lines
from beatmark.model.errors import FormatError
from beatmark.model.messages import Message

PIECE_BYTES = 2**21
_LONGEST_LINE_BYTES = 2**25


class Piece(NamedTuple):
    """Lines that each end in a line feed, perhaps after a carriage return, in UTF-8."""

    first_line: int
    content: bytes

    @property
    def line_count(self) -> int:
        return int(np.count_nonzero(np.frombuffer(self.content, np.uint8) == ord("\n")))  # faster than `count`

    @property
    def lines(self) -> list[str]:
        return split_lines(decode(self.content).text.rstrip("\x1a"))[:-1]

    def without(self, line_count: int) -> "Piece":
        return Piece(self.first_line + line_count, b"".join(self.content.split(b"\n", line_count)[line_count:]))


def read_pieces(
    file: IO[bytes], on_piece: Callable[[], None] = lambda: None, notes: list[str] | None = None
) -> Iterator[Piece]:
    code_page = ""
    for line, content in _whole_lines(file, on_piece):
        if content.isascii():
            yield Piece(line, content)
            continue
        if not code_page and (code_page := guess_code_page(content)) and notes is not None:
            text = "Its text is read in the code page {0}. If names look wrong, save the file as UTF-8."
            notes.append(Message(text, code_page))
        yield Piece(line, as_unicode(content, code_page))


def _whole_lines(file: IO[bytes], on_piece: Callable[[], None]) -> Iterator[Piece]:
    line, rest = 1, b""
    for data in _with_line_feeds(_as_ascii(file)):
        end = data.rfind(b"\n") + 1
        if end:
            piece, rest = Piece(line, rest + memoryview(data)[:end]), data[end:]
            yield piece
            line += piece.line_count
            on_piece()
        elif len(rest := rest + data) > _LONGEST_LINE_BYTES:
            raise FormatError("line {0} has no end.", line)
    if rest := rest.rstrip(b"\x1a\0"):
        yield Piece(line, rest + b"\n")


def _as_ascii(file: IO[bytes]) -> Iterator[bytes]:
    data = file.read(PIECE_BYTES)
    text, encoding = decode(data[:4000])
    if text.rstrip("\0").count("\0") > len(text) / 100:
        raise FormatError("It is not a text file.")
    decoder = codecs.getincrementaldecoder(encoding)("replace") if encoding.startswith(("utf-16", "utf-32")) else None
    while data:
        yield (decoder.decode(data).encode() if decoder else data).removeprefix(codecs.BOM_UTF8)
        data = file.read(PIECE_BYTES)


def _with_line_feeds(pieces: Iterator[bytes]) -> Iterator[bytes]:
    held = b""  # a carriage return whose line feed may begin the next piece
    for data in pieces:
        if held or b"\r" in data:
            data, held = (held + data[:-1], b"\r") if data.endswith(b"\r") else (held + data, b"")
            text = np.frombuffer(data + b" ", np.uint8)
            if np.any((text[:-1] == ord("\r")) & (text[1:] != ord("\n"))):
                data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        yield data
