"""JSON. Its longest list of numbers or of records becomes lines of text, which are read like any other table."""

import json
import re
from collections.abc import Iterator
from itertools import chain, islice
from pathlib import Path
from typing import Any, NamedTuple

from beatmark.formats import limits
from beatmark.formats.importing.draft import Draft
from beatmark.formats.importing.text_table import read_table
from beatmark.formats.importing.text_table.header_facts import is_personal
from beatmark.formats.importing.text_table.intervals import names_intervals
from beatmark.formats.importing.text_table.pieces import Piece
from beatmark.formats.text import decode
from beatmark.model.errors import FormatError
from beatmark.model.messages import Message

_LARGEST_MIB = 12  # it is parsed whole, which takes up to 25 times its size
_DEEPEST = 6
_NEXT_VALUE = re.compile(r"\S")
_QUOTED_NUMBER = re.compile(r"-?(0|[1-9]\d{0,19})(\.\d+)?([eE][-+]?\d+)?", re.ASCII)
_RECORDS_SAMPLED = 1000
_CHARACTERS_A_PIECE = 2**19
_NAMELESS = {"samples", "sample", "values", "value", "data", "signal"}
_LONGEST_FACT = 64  # items of a list that describes the samples, such as the columns' names


class _Table(NamedTuple):
    name: str
    headings: list[str]
    rows: Iterator[Any]
    value_count: int
    parents: tuple[dict[str, Any], ...]  # the objects around it, the outermost first


def read(path: Path, draft: Draft) -> None:
    if path.stat().st_size > _LARGEST_MIB * 2**20:
        raise FormatError("A JSON file may have at most {0} MiB. Save the values as CSV.", _LARGEST_MIB)
    tables = list(islice(_tables(parse(path), "", ()), limits.CHANNELS))
    if not tables:
        raise FormatError("It holds no list of samples or intervals.")
    table = max(tables, key=lambda table: table.value_count)
    if others := [other.name for other in tables if other is not table]:
        draft.notes.append(Message("The list {0} is read. Left out: {1}.", table.name, ", ".join(others)[:200]))
    facts = {key: value for parent in table.parents for key, value in _facts(parent).items()}
    read_table(_pieces(table, draft), draft, source=path.name, beside=facts)


def parse(path: Path) -> Any:
    """Several values in a row, as in JSON Lines, make a list. Numbers in quotes are numbers."""
    text, decoder = decode(path.read_bytes()).text, json.JSONDecoder(object_hook=_unquoted)
    values, at = list[Any](), 0
    try:
        while (start := _NEXT_VALUE.search(text, at)) or not values:
            value, at = decoder.raw_decode(text, start.start() if start else at)
            values.append(value)
    except json.JSONDecodeError as error:
        raise FormatError("line {0}: it is no valid JSON.", error.lineno) from None
    return values if len(values) > 1 else values[0]


def _unquoted(node: dict[str, Any]) -> dict[str, Any]:
    def number(value: Any) -> Any:
        return json.loads(value) if isinstance(value, str) and _QUOTED_NUMBER.fullmatch(value) else value

    for key, value in node.items():
        is_texts = isinstance(value, list) and value and isinstance(value[0], str)
        numbers = list(map(number, value)) if is_texts else number(value)
        node[key] = numbers if not is_texts or _are_numbers(numbers, fewest=1) else value
    return node


def _tables(node: Any, name: str, parents: tuple[dict[str, Any], ...], depth: int = 0) -> Iterator[_Table]:
    if depth > _DEEPEST:
        return
    if isinstance(node, dict):
        lists = {key: value for key, value in node.items() if _are_numbers(value)}
        for length in dict.fromkeys(map(len, lists.values())):  # those that are equally long are columns
            keys = [key for key in lists if len(lists[key]) == length]
            headings, rows = [_name(key, name) for key in keys], zip(*(lists[key] for key in keys), strict=True)
            yield _Table(", ".join(keys), headings, rows, length * len(keys), (*parents, node))
        for key in (key for key in node if key not in lists):
            yield from _tables(node[key], _name(key, name), (*parents, node), depth + 1)
    elif _are_numbers(node):
        yield _Table(name, [name], zip(node), len(node), parents)
    elif isinstance(node, list) and node and all(isinstance(row, list) and _are_numbers(row) for row in node):
        is_wide = len(node[0]) > len(node) and len(set(map(len, node))) == 1
        yield _Table(name, [], zip(*node, strict=True) if is_wide else iter(node), sum(map(len, node)), parents)
    elif isinstance(node, list) and node and all(isinstance(record, dict) for record in node):
        yield from _record_tables(node, name, parents, depth)


def _record_tables(records: list[Any], name: str, parents: tuple[dict[str, Any], ...], depth: int) -> Iterator[_Table]:
    first = records[:_RECORDS_SAMPLED]
    if all(
        len(record) == 1 and isinstance(next(iter(record.values())), dict) for record in first
    ):  # each names its sensor
        sensors: dict[str, list[Any]] = {}
        for key, value in chain.from_iterable(record.items() for record in records):
            sensors.setdefault(key, []).append(value)
        for key, own in sensors.items():
            yield from _tables(own, key, parents, depth + 1)
        return
    fields = {key: value for record in reversed(first) for key, value in _fields(record).items() if value != []}
    packed = [key for key, value in fields.items() if isinstance(value, list)]
    is_stamped = len(fields) == 2 or any(map(names_intervals, packed))
    if len(records) == 1 or (packed and not is_stamped and len(fields[packed[0]]) >= _RECORDS_SAMPLED):
        for number, record in enumerate(first, 1):  # each is a recording or a lead, and no packet
            for table in _tables(record, name, parents, depth + 1):
                yield table._replace(name=f"{table.name} {number}") if len(records) > 1 else table
    elif any(isinstance(value, int | float | list) for value in fields.values()):
        rows = ([own.get(key) for key in fields] for own in map(_fields, records))
        if len(packed) == 1 and names_intervals(_name(packed[0], name)):  # most hold one, and so look like no packet
            at = list(fields).index(packed[0])
            rows = ([*row[:at], value, *row[at + 1 :]] for row in rows for value in row[at] or ())
        count = len(records) * max((len(fields[key]) for key in packed), default=1)
        yield _Table(name, [_name(key, name) for key in fields], rows, count, parents)


def _fields(record: dict[str, Any]) -> dict[str, Any]:
    """An inner object's fields are named after it, as in `acc x`."""
    inner = {f"{key} {k}": v for key, value in record.items() if isinstance(value, dict) for k, v in value.items()}
    return {
        key: value
        for key, value in (record | inner).items()
        if not is_personal(key) and (not isinstance(value, dict | list) or value == [] or _are_numbers(value, fewest=1))
    }


def _are_numbers(node: Any, fewest: int = 2) -> bool:
    if not isinstance(node, list) or len(node) < fewest:
        return False
    return set(map(type, node)) - {type(None)} in ({int}, {float}, {int, float})


def _name(key: str, outer: str) -> str:
    return outer if key.lower() in _NAMELESS and outer and outer.lower() not in _NAMELESS else key


def _facts(node: dict[str, Any], depth: int = 0) -> dict[str, Any]:
    """Keep what may describe the samples. An object with lists of its own describes those."""
    facts = {key: value for key, value in node.items() if not isinstance(value, dict) and not _is_long(value)}
    for key, value in node.items():
        if isinstance(value, dict) and depth < _DEEPEST and not any(map(_is_long, value.values())):
            facts[key] = _facts(value, depth + 1)
    return facts


def _is_long(value: Any) -> bool:
    return isinstance(value, list) and (len(value) > _LONGEST_FACT or not all(isinstance(v, str) for v in value))


def _pieces(table: _Table, draft: Draft) -> Iterator[Piece]:
    number, lines, size = 1, list[str](), 0
    # A bare word above a single column would be taken for a title.
    headings = [f"Channel= {table.headings[0]}"] if len(table.headings) == 1 else table.headings
    for row in chain([headings] * any(table.headings), table.rows):
        lines.append("\t".join(map(_text, row)) + "\n")
        if (size := size + len(lines[-1])) > _CHARACTERS_A_PIECE:
            yield Piece(number, "".join(lines).encode(errors="replace"))
            number, lines, size = number + len(lines), [], 0
            draft.on_progress(min(number / table.value_count, 1))
    if lines:
        yield Piece(number, "".join(lines).encode(errors="replace"))


def _text(value: Any) -> str:
    if isinstance(value, float) and "." in (text := repr(value)) and "e" not in text:
        return text + "0" * (text[-4:-3] == ".")  # so that 1.961 cannot be taken for thousands
    return "NaN" if value is None else " ".join(str(value).split())
