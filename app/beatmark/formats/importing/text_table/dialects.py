"""Lines with more in them than fields: what a serial monitor, a script or a spreadsheet writes around the numbers."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import chain

from beatmark.formats.importing.text_table.header_facts import UNIT, is_unit_fact
from beatmark.formats.importing.text_table.pieces import Piece
from beatmark.formats.text import split_fields
from beatmark.model.errors import FormatError

_LABEL = rb"[A-Za-z][A-Za-z_]\w*(?: [A-Za-z]+)? *[:=] *|[A-Za-z] *[:=] *|[A-Za-z]+\["
_LABELLED = re.compile(rb"(?:%s)(?=[-+.]?\d)" % _LABEL)
_ARROW = re.compile(rb"(?m)^\[?((?:[-\d]{10} )?\d\d:\d\d:\d\d\.\d+)(?: ->|\]) +")
_COMPACT_STAMP = re.compile(rb"(?<![\d.])(20[0-3]\d)(0[1-9]|1[0-2])([0-3]\d)[T_]?([0-2]\d)([0-5]\d)([0-5]\d)\.?(\d*)")
_WATCH_UNIT = re.compile(rb'I\b[^\n]*\n[^\n,;\t]+[,;\t] ?"?(?:\xc2|\xce)?[\xb5\xbc]V')
_SPLIT_DECIMALS = re.compile(rb'(?m)^"?(-?\d+)"?[,;\t] ?"?(\d+)"?')
_FIELD_START, _FIELD_END = rb'(?<![^\n,;\t "])', rb'(?![^\r\n,;\t"])'
# What is written around a number, and what is left of it.
_WRAPPINGS = (
    (re.compile(rb"""b'([-+\d.,;\t ]*)(?:\\r)?(?:\\n)?'"""), rb"\1"),  # Python's bytes, as a serial port gives them
    (re.compile(rb"(?m)^[(\[]([-+\d.e]+(?:, +[-+\d.e]+)+|[-+\d.e]+(?=,\))),?[)\]]"), rb"\1"),  # a tuple or a list
    (re.compile(rb"%s(?:\((\d[\d.]*)\)|(\d[\d.]*)-)%s" % (_FIELD_START, _FIELD_END)), rb"-\1\2"),  # accountants' minus
)
_WITH_UNIT = re.compile(rb"(?<=\d) ?([A-Za-z%%\xc2\xce\xb0\xb5\xbc][A-Za-z\xb0\xb5\xbc]*)%s" % _FIELD_END)
_LINES_SAMPLED = 50
_FEWEST_IN_A_ROW = 30
_HEADER_BYTES = 4000


@dataclass
class Dialect:
    """As in `10:30:00.125 -> red=512, ir=498`. It is learnt from the last lines of the first piece."""

    rewrites: list[Callable[[bytes], bytes]] = field(default_factory=list)
    labels: list[str] = field(default_factory=list)
    units: list[str] = field(default_factory=list)  # by field
    side_header: list[str] = field(default_factory=list)  # lines that stood to the left of the first records

    def _apply(self, rewrite: Callable[[bytes], bytes], content: bytes) -> bytes:
        self.rewrites.append(rewrite)
        return rewrite(content)

    def _plain(self, piece: Piece) -> Piece:
        for rewrite in self.rewrites:
            piece = Piece(piece.first_line, rewrite(piece.content))
        return piece

    def learn(self, first: Piece, rest: Iterator[Piece]) -> Iterator[Piece]:
        """Return the pieces as a plain table."""
        content = first.content
        steps = (_in_one_row, _mirrored, _split_decimals, _compact_stamps, _arrows)
        for step in (*steps, self._beside_header, self._labelled, _wrapped, self._with_units):
            if rewrite := step(content, _last_lines(content)):
                content = self._apply(rewrite, content)
        return chain([Piece(first.first_line, content)], map(self._plain, rest))

    def _labelled(self, _: bytes, lines: list[bytes]) -> Callable[[bytes], bytes] | None:
        labels = [tuple(label.strip(b" :=[") for label in _LABELLED.findall(line)) for line in lines]
        usual = max(labels, key=labels.count, default=())
        if not usual or labels.count(usual) <= max(0.7 * len(lines), 2):
            return None
        self.labels = [label.decode() for label in usual]
        return partial(re.compile(rb"\b(?:%s)(?: *[:=] *|\[([^]\n]*)\])" % b"|".join(usual)).sub, rb"\1")

    def _with_units(self, _: bytes, lines: list[bytes]) -> Callable[[bytes], bytes] | None:
        """As in `10 ms, 0.58 mV`."""
        rows = [
            [b"".join(_WITH_UNIT.findall(text)) for text in re.split(rb"[;\t]|,(?!\d)|(?<=\D),", line)]
            for line in lines
        ]
        usual = max(rows, key=rows.count, default=[])
        units = [unit.decode(errors="replace") for unit in usual]
        if (
            not any(units)
            or rows.count(usual) <= max(0.7 * len(rows), 2)
            or not all(map(UNIT.fullmatch, filter(None, units)))
        ):
            return None
        self.units = units
        return partial(re.compile(rb"(?<=\d) ?(?:%s)%s" % (b"|".join(filter(None, usual)), _FIELD_END)).sub, b"")

    def _beside_header(self, content: bytes, lines: list[bytes]) -> Callable[[bytes], bytes] | None:
        """Tektronix puts the header into the first columns, which are empty further down."""
        empty = re.match(rb"([,;\t])\1+", lines[-1]) if lines else None
        if not empty or not all(line.startswith(empty[0]) for line in lines):
            return None
        left = re.compile(rb"(?m)^(?:[^%s\n]*%s){%d}" % (empty[1], empty[1], len(empty[0])))
        top = left.match(content)
        if not top or not re.match(rb'"?[A-Za-z]', content) or not re.match(rb" *-?\d", content[top.end() :]):
            return None
        self.side_header = [found.decode(errors="replace") for found in left.findall(content[:_HEADER_BYTES])]
        return partial(left.sub, b"")


def _last_lines(content: bytes) -> list[bytes]:
    return [line for line in content[-20_000:].split(b"\n")[-_LINES_SAMPLED:] if line.strip()]


def _in_one_row(content: bytes, _: list[bytes]) -> Callable[[bytes], bytes] | None:
    if b"\n" in content.strip() or len(re.findall(rb"\d[,;\t ]+[-\d]", content[-20_000:])) <= _FEWEST_IN_A_ROW:
        return None
    return lambda row: re.sub(rb";" if b";" in row else rb" *[,\t] *| +", b"\n", row.strip(b" []\r\n")) + b"\n"


def _mirrored(content: bytes, _: list[bytes]) -> Callable[[bytes], bytes] | None:
    """A header's keys stand to the right of their values, as in `µV,Unit`, where the columns were swapped."""
    found = re.search(rb"(?m)^([^\n,;\t]{1,3})([,;\t])([^\n,;\t\d]+?)\r?\n\s*[,;\t]?-?\d", content[:_HEADER_BYTES])
    if (
        not found
        or not re.match(rb"\xc2\xb5V|\xce\xbcV", found[1])
        or UNIT.fullmatch(found[3].decode(errors="replace"))
    ):
        return None
    separator = found[2].decode()

    def turned(line: str) -> str:
        fields = reversed(split_fields(line, separator))
        return separator.join(f'"{text}"' if separator in text else text for text in fields).rstrip(separator) + "\n"

    is_key = is_unit_fact(turned(found[0].decode(errors="replace").splitlines()[0]).strip())
    return (lambda part: "".join(map(turned, Piece(0, part).lines)).encode()) if is_key else None


def _split_decimals(content: bytes, lines: list[bytes]) -> Callable[[bytes], bytes] | None:
    """A spreadsheet has taken a watch's decimal commas for separators."""
    if not _WATCH_UNIT.search(content[:2000]) or all(re.fullmatch(rb'"?[-\d,]*\d"?\s*', line) for line in lines[-9:]):
        return None
    lengths = [len(decimals) for _, decimals in _SPLIT_DECIMALS.findall(content[:200_000])]
    if len(lengths) > _LINES_SAMPLED and len(set(lengths)) > 1:
        raise FormatError("A spreadsheet has split its numbers at their decimal commas. Use the original file.")
    return partial(_SPLIT_DECIMALS.sub, rb"\1.\2") if len(lengths) > _LINES_SAMPLED else None


def _compact_stamps(_: bytes, lines: list[bytes]) -> Callable[[bytes], bytes] | None:
    """As in 20240315103000125, which is no number to count with."""
    is_compact = len(lines) > 2 and all(map(_COMPACT_STAMP.search, lines[-9:][1:-1]))
    return partial(_COMPACT_STAMP.sub, rb"\1-\2-\3T\4:\5:\6.\g<7>0") if is_compact else None


def _arrows(_: bytes, lines: list[bytes]) -> Callable[[bytes], bytes] | None:
    if len(arrows := [line for line in lines if _ARROW.match(line)]) <= len(lines) / 2:
        return None
    values = _LABELLED.sub(b"", _ARROW.sub(b"", arrows[len(arrows) // 2])).strip()
    return partial(_ARROW.sub, rb"\1" + next((bytes([mark]) for mark in b";\t, " if mark in values), b"\t"))


def _wrapped(_: bytes, lines: list[bytes]) -> Callable[[bytes], bytes] | None:
    fitting = (
        each for each in _WRAPPINGS if sum(bool(each[0].search(line)) for line in lines) > max(len(lines) / 5, 2)
    )
    return next((partial(pattern.sub, plain) for pattern, plain in fitting), None)
