"""Layouts that say nothing by themselves, since their headers have no keys that we could know."""

import re
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

from beatmark.formats.importing.clocks import dates
from beatmark.formats.importing.text_table.header_facts import MICROVOLTS, Facts, key_and_value
from beatmark.formats.importing.text_table.layout import holds_value
from beatmark.formats.importing.time_column import unit_s
from beatmark.formats.text import split_fields
from beatmark.model.errors import FormatError

_SECTION = re.compile(r"\[[A-Za-z][\w -]*\]")
_POLAR_INTERVALS = "238"  # in place of the seconds between two heart rates
_LINES_SAMPLED = 50
_MOST_EXTRA_LINES = 8
_BIOPAC_COLUMN = re.compile(r"CH\d+", re.IGNORECASE)
_FILLER = ' \t;,"'


class DeviceHeader(NamedTuple):
    line_count: int | None  # None where the records show it
    facts: Facts


def device_header(lines: list[str], file_stem: str) -> DeviceHeader | None:
    with suppress(ValueError, IndexError):
        return _biopac(lines) or _sections(lines) or _watch(lines) or _empatica(lines, file_stem)
    return None


def _biopac(lines: list[str]) -> DeviceHeader | None:
    """AcqKnowledge lists each channel's name and unit on two lines. Its row of sample counts looks like a record."""
    bare = [line.strip(_FILLER) for line in lines[:2100]]
    at = next((n for n, line in enumerate(bare[:12]) if re.fullmatch(r"\d+ [^\W\d]+", line)), 0)
    if not at or not any(re.search(r"\d \w+/\w", line) for line in bare[:at]):
        return None
    end = at + 1 + 2 * (count := int(bare[at].split()[0]))
    facts = Facts(names=bare[at + 1 : end : 2], units=bare[at + 2 : end : 2])
    below = [(n, re.split(r'[\t;" ]+|,(?!\d{3}")', bare[n])) for n in range(end, len(bare))][:_MOST_EXTRA_LINES]
    head = next((each for each in below if any(map(_BIOPAC_COLUMN.fullmatch, each[1]))), None)
    if head is None:
        return DeviceHeader(end, facts)
    end, columns = head[0], [text for text in head[1] if _BIOPAC_COLUMN.fullmatch(text) or unit_s(text)]
    labels = [text for text in columns if not unit_s(text)]
    if unit_s(columns[-1]):  # the columns were put into another order
        labels.sort(key=lambda label: int(label[2:]))
    if len(labels) == count:
        described = dict(zip(labels, zip(facts.names, facts.units, strict=True), strict=True))
        facts.names = [described.get(text, ("time", text))[0] for text in columns]
        facts.units = [described.get(text, ("time", text))[1] for text in columns]
    for number, fields in (each for each in below if each[0] > end):
        if values := [text for text in fields if holds_value(text)]:
            is_counts = len(values) < len(columns) if len(columns) > count else all(map(_is_count, values))
            return DeviceHeader(number + is_counts, facts)
    return None


def _is_count(text: str) -> bool:
    return text.isdigit() and int(text) > 1


def _watch(lines: list[str]) -> DeviceHeader | None:
    """A watch gives its lead and then its unit, under keys in any language."""
    values = [split_fields(pair[1], ",")[0] if (pair := key_and_value(line)) else "" for line in lines[:30]]
    for lead, unit in pairwise(re.split(r'[;\t"]', value)[0].strip() for value in values):
        if unit in MICROVOLTS and re.fullmatch(r"\w+\s?I|I\s?\w+", lead):
            return DeviceHeader(None, Facts(names=[lead], units=[unit]))
    return None


def _sections(lines: list[str]) -> DeviceHeader | None:
    """Of a file in sections such as `[Params]`, the last holds the records. The others may hold bare numbers too."""
    bare = [re.split(r'[\t;,"]', line.strip(_FILLER))[0].strip() for line in lines[:2100]]
    starts = [n for n, line in enumerate(bare) if _SECTION.fullmatch(line)]
    if len(starts) < 2 or not re.fullmatch(r"[-\d.\s]+", bare[starts[-1] + 1]):
        return None
    facts = Facts()
    if bare[starts[-1]] == "[HRData]":  # Polar's .hrm
        interval = "".join(line.partition("=")[2] for line in bare if line.startswith("Interval="))
        if interval != _POLAR_INTERVALS:
            raise FormatError("It holds averaged heart rates, and no single beats. Record in the R-R mode.")
        facts.names, facts.units = ["RR"], ["ms"]
    elif any(holds_value(line) for line in bare[starts[-2] : starts[-1]][_LINES_SAMPLED:]):
        return None  # the sections are parts of the recording
    return DeviceHeader(starts[-1] + 1, facts)


def _empatica(lines: list[str], file_stem: str) -> DeviceHeader | None:
    """Each column begins with its start and its rate. The file's name is all that names it."""
    top = [(n, line) for n, line in enumerate(lines[:20]) if re.match(r'[ "]*-?\d', line)][:3]
    separator = next((mark for mark in ";\t," if mark in top[0][1] and not re.fullmatch(r"\d+,0+", top[0][1])), ";")
    rows = ([re.sub(r",(?=\d{3}[.,])", "", f) for f in split_fields(line, separator) if f] for _, line in top)
    starts, rates, values = ([field.replace(",", ".") for field in row] for row in rows)
    reader = dates.StampReader(dates.Calendar())
    if dates.is_stamp(starts[0]) and not dates.is_stamp(values[0]):
        seconds = reader.seconds(starts[0])
        start = dates.at_time(reader.first_day, seconds) if reader.first_day else None
    elif dates.unix_unit_s(float(starts[0])) == 1 and not re.fullmatch(r"\d{10}(\.\d*)?", values[0]):
        start = dates.from_unix(float(starts[0]))
    else:
        return None
    facts = Facts(start=start, start_is_utc=start is not None)
    if starts[1:] == ["IBI"]:
        facts.names, facts.units = ["time", "IBI"], ["s", "s"]
        return DeviceHeader(top[0][0] + 1, facts)
    if (
        top[1][0] > top[0][0] + 2
        or len(set(starts)) > 1
        or len(set(rates)) > 1
        or len(starts) != len(rates)
        or not 0 < float(rates[0]) <= 10_000
    ):
        return None
    facts.rates_hz = [float(rates[0])]
    facts.names = [file_stem] if len(rates) == 1 else [f"{file_stem} {axis}" for axis in "xyz"[: len(rates)]]
    return DeviceHeader(top[1][0] + 1, facts)
