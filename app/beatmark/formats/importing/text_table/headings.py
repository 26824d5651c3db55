"""The columns' names and units, from the rows above the records or else from what the header states."""

import re
import unicodedata
from itertools import groupby, zip_longest
from typing import NamedTuple

from beatmark.formats.importing.clocks.dates import DATE
from beatmark.formats.importing.text_table.header_facts import (
    UNIT,
    Facts,
    is_fact,
    is_personal,
    key_and_value,
    names_a_person,
)
from beatmark.formats.importing.text_table.layout import ONE_COLUMN, Cell, Layout, holds_value, width_of
from beatmark.formats.importing.time_column import TIME_WORDS, unit_s, words_of
from beatmark.formats.text import split_fields
from beatmark.model.sensors import named_kind

_MOST_HEADING_ROWS = 6
_NAME_AND_UNIT = re.compile(r"(.*?)\s*[\[(]([^\[\]]*)[\])]")
_UNIT_AT_END = re.compile(r".+[_/, ]([mµμu]V|[mu]v|V|mmHg)")
_AFTER_NAME = r"(?:(?<=[\])])|(?<=[Tt]ime)|(?<=stamp))\s+(?![\[(])"
_NO_TEXT = re.compile(r"\x1b\[[\d;]*m|[\0-\x08\x0e-\x1f]|(?<=\S)\(/api/[\w/]*\)")  # colours, controls, Hexoskin's link
_USUAL_WORD = re.compile(
    r"(mess|roh)?(wert|signal|daten)e?|(value|sample|signal|sensor|input|channel|lead|wave|waveform|beat|interval|volt)s?"
    r"|data|raw|amplitude|ampl?|voltage|spannung|potential|analog|adc|chan|ch|kanal|ableitung|heart|cardiac|herz|filtered"
    r"|chest|brust|finger|wrist|thorax|abdomen|flow|intervalle?|duration|dauer|[nr][nr][is]?|ibi|bbi|ppi|rrms|rrintervals?"
    r"|[a-z]|ai|hrv?|val|col|column|экг|心[电電]\w*|심전도"
)
_NO_UNIT = re.compile(r"no[ _]units?|nd|n/a|raw|\d+:\d+|\W*")


class Heading(NamedTuple):
    name: str = ""
    unit: str = ""

    @classmethod
    def of(cls, text: str, unit: str = "") -> "Heading":
        text, unit = _clean(text), _clean(unit)
        text, unit = text.strip("'").lstrip("#%").strip(), unit.strip("'[]() ") if unit[:1] in "'[(" else unit
        unit = "" if unit in ("-", "–") else unit
        if (named := _NAME_AND_UNIT.fullmatch(text)) and (not unit or unit == named[2]):
            text, unit = named.groups()
        elif not unit and (ending := _UNIT_AT_END.fullmatch(text)):
            unit = ending[1].replace("v", "V")
        return cls(text, "" if unit != "%" and _NO_UNIT.fullmatch(unit) else unit)

    @property
    def is_rate(self) -> bool:
        return bool(
            re.fullmatch(r"(fs|sfreq|sampl\w+ ?(rate|freq\w*)|abtastrate)( hz)?", " ".join(words_of(self.name)))
        )

    @property
    def text(self) -> str:
        return f"{self.name} [{self.unit}]" if self.unit else self.name


def _clean(text: str) -> str:
    narrow = re.sub("[\uff01-\uff5e]+", lambda wide: unicodedata.normalize("NFKC", wide[0]), text)
    return " ".join(_NO_TEXT.sub("", narrow).split())


def find_headings(layout: Layout, facts: Facts) -> list[Heading]:
    """Return one for each column. There may be more of them than the sampled records fill."""
    rows = _without_people(_heading_rows(layout), layout)
    is_units = [_holds_units(row) for row in rows]
    named = [row for row, units in zip(rows, is_units, strict=True) if not units]
    if not named and rows and not facts.names:  # as in `s,mV`
        return [Heading.of(name, name if UNIT.fullmatch(name) else "") for name in rows[-1]]
    names = max(reversed(named), key=lambda row: _naming_power(row, layout), default=[])
    if not names or (len(names) == len(facts.names) == 1):
        names = _spread(facts.names, layout) or names or [""] * len(layout.cells)
    units = next((row for row, units in zip(rows[::-1], is_units[::-1], strict=True) if units), None)
    units = [*(units or _spread(facts.units, layout)), *[""] * len(names)]
    return [
        Heading.of(name, "" if re.fullmatch(r"[Uu]nits?|Einheit", unit) else unit)
        for name, unit in zip(names, units, strict=False)
    ]


def _without_people(rows: list[list[str]], layout: Layout) -> list[list[str]]:
    """Leave out what tells of a person: `Patient Eva Muster`, or `Name,Sex` and the row of values below it."""
    kept, is_value = [], False
    for row in rows:
        fields = [field for field, cell in zip(row, layout.cells, strict=False) if cell is not Cell.TEXT]
        has_signal = any(named_kind(field) or TIME_WORDS & set(words_of(field)) for field in fields)
        personal = sum(bool(names_a_person(field) or re.search(DATE, field, re.I)) for field in fields)
        # One of several columns may well be headed `subject`.
        has_keys = not has_signal and personal > (len(row) / 2 if row is rows[-1] else 0)
        if has_signal or not (has_keys or is_value):
            kept.append(row)
        is_value = has_keys
    return kept


def _heading_rows(layout: Layout) -> list[list[str]]:
    width, lines = len(layout.cells), [line for line in layout.header if line.strip(f'{layout.separator}" \t')]
    if layout.separator == ONE_COLUMN or width == 1:
        return _single_heading_rows(lines[-2:], layout.separator)
    # What stands above a line such as `***End_of_Header***` names no columns.
    ends = [n for n, line in enumerate(lines[:-1]) if re.search(r"(?i)end.?of.?header", line)]
    lines = lines[ends[-1] + 1 :] if ends else lines
    rows, usual = [], layout.required[-1] + 1
    # Rigol continues its rows of names and units with keys and their values.
    last = _fields(lines[-1], layout) if lines else []
    has_facts_beside = any(map(holds_value, last[width:])) and not any(map(holds_value, last[:width]))
    for line in lines[-_MOST_HEADING_ROWS:]:
        fields = _fields(line, layout)[: width if has_facts_beside else None]
        numbered = line is lines[-1] and all(field.isdigit() or not field for field in fields)
        stated = is_fact(line) or (layout.cells[0] is Cell.NUMBER and width == 2 and is_personal(fields[0]))
        if not stated and (numbered or not any(map(holds_value, fields))):
            if width_of(fields) >= usual or (len(fields) >= width and _holds_units(fields)):
                rows.append([*fields, *[""] * width][: max(width, width_of(fields))])
            elif width_of(fields) == width - 1 > 1 and line is lines[-1]:  # R leaves the row numbers without a heading
                rows.append(["", *fields[: width - 1]])
    # A sentence may have commas too.
    longest = max(len(row.fields) for row in layout.sample)
    return [row for row in rows if len(row) <= longest or (row is rows[-1] and layout.separator != " ")]


def _single_heading_rows(lines: list[str], separator: str) -> list[list[str]]:
    rows: list[list[str]] = []
    for line in reversed(lines):
        name, pair = split_fields(line, separator)[0], key_and_value(line)
        if is_fact(line) or holds_value(name) or (pair and pair[1] and not UNIT.fullmatch(pair[1])):
            break
        if not _holds_units([name]):
            return [[own], *rows] if (own := _signal_part(name)) else rows
        rows.insert(0, [name])
    return rows


def _signal_part(text: str) -> str:
    """A line above a single column may as well be a title or a person's name. Keep what tells of a signal."""
    heading = Heading.of(text)
    if not (UNIT.fullmatch(heading.unit) or named_kind(heading.name) or any(map(_is_usual, heading.name.split()))):
        return ""
    kept: list[str] = []
    for may_be_name, run in groupby(text.split(), lambda word: word.istitle() and not _is_usual(word)):
        words = list(run)
        kept += [] if may_be_name and len(words) > 1 else words  # as in `ECG Eva Muster`
    return " ".join(kept)


def unused_title_line(layout: Layout) -> int:
    """Return the number of the line above a single column, if that was not trusted as its name. Otherwise 0."""
    number, line = max(((n, line) for n, line in enumerate(layout.header, 1) if line.strip()), default=(0, ""))
    is_bare = len(layout.cells) == 1 and re.match(r'"?[^\W\d]', line) and not key_and_value(line)
    return number if is_bare and not (is_fact(line) or _holds_units([line]) or _signal_part(line)) else 0


def _is_usual(word: str) -> bool:
    is_initial = re.fullmatch(r"\w\.", word)
    return not is_initial and bool(named_kind(word) or unit_s(word) or any(map(_USUAL_WORD.fullmatch, words_of(word))))


def _fields(line: str, layout: Layout) -> list[str]:
    line = re.sub(r"^(#|%|//) *(?=[^\s,;])", "", line)
    if layout.separator != " ":
        fields = split_fields(line, layout.separator)
        if len(fields) > 1:
            return fields
    # Between blanks, a name may have blanks too. And a program may head its columns with another separator.
    ways = [re.split(mark, line.strip()) for mark in (r"\s+(?![\[(])", _AFTER_NAME, r"\s{2,}|\t", r"\s*[,;]\s*")]
    quoted = [split_fields(line, " ")] * ('"' in line)
    fitting = [way for way in [*quoted, *ways[::-1]] if len(way) == len(layout.cells)]
    return fitting[0] if fitting and (layout.separator == " " or fitting[0] is not ways[0]) else [line]


def _holds_units(fields: list[str]) -> bool:
    filled = [field.strip("'") for field in fields if field]
    units = sum(
        bool(UNIT.fullmatch(f) or re.fullmatch(r"[\[(].*[\])]|[-–]|[Uu]nits?|Einheit|Sequence", f)) for f in filled
    )
    return units > len(filled) / 2 or (len(fields) > 2 and units == len(filled) / 2 and bool(unit_s(fields[0])))


def _naming_power(row: list[str], layout: Layout) -> tuple[bool, bool, bool]:
    """Of several rows, such as device, signal and calibration, the names differ from each other and name the time."""
    names = [name for name, cell in zip_longest(row, layout.cells) if name is not None and cell is not Cell.TEXT]
    distinct = len(set(names)) > len(names) * 0.6
    return distinct, any(TIME_WORDS & set(words_of(name)) for name in names), any(len(name) > 3 for name in names)


def _spread(items: list[str], layout: Layout) -> list[str]:
    """Put what a header lists for the channels on their columns, which may follow a date and a time."""
    width = len(layout.cells)
    numeric = [n for n, cell in enumerate(layout.cells) if cell in (Cell.NUMBER, Cell.EMPTY)]
    filled = [n for n in numeric if layout.cells[n] is Cell.NUMBER]
    if len(items) == 1 < width - 1 and len(filled) > 1:
        items = items[0].split()
    if len(items) == width:
        return items
    if len(filled) == len(items):
        numeric = filled
    if not items or len(numeric) - len(items) not in (0, 1):
        return []
    placed = dict(zip(numeric[-len(items) :], items, strict=True))
    return [placed.get(column, "") for column in range(width)]
