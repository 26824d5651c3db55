"""What the lines above a table say, as key and value or as JSON.

Only the rate, the start, names, units and sensors are taken. So a person's name or birthday never enters a recording.
"""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date, datetime
from itertools import pairwise
from typing import Any

from beatmark.formats import limits
from beatmark.formats.importing.clocks import dates
from beatmark.formats.importing.time_column import unit_s, words_of

UNIT = re.compile(
    r"(milli|micro|mikro|[mµμunpk])?(V|[Vv]olts?|s|[Ss]ec(s|onds?)?|g|G|Pa|S|[Oo]hms?|Ω|Hz|T|N|A)"
    r"|mv|uv|min|mm ?Hg|cmH2O|%"
    r"|bpm|BPM|a\.?u\.?|NU|nd|adu|counts?|raw|°[CF]|deg\w*|rad|(m|deg|rad|°|m?[lL]|1)/\(?(s|sec|min)\^?[2²]?\)?|m?[lL]"
    r"|no[ _]units?|[yMmd/. -]*[hHms:.0]{5,}[yMmd/. -]*|[\d.]+ sec|ticks|мкВ"
)
MICROVOLTS = ("µV", "μV", "мкВ")
_MARKS = r"""[\s#%;/*"'!]*"""
_HERTZ = (
    r"(k?)(?:hz|hert[zs]\w*|herc\w*|herz|sps|samples?\s*(?:/|per)\s*s(?:ec(?:ond)?)?\.?"
    r"|гц|герц\w*|赫兹|赫茲|ヘルツ|헤르츠)"
)
_NUMBER = r"\d+(?:[.,]\d+)*(?:e[-+]?\d+)?"
_RATE_KEY = (
    r"sampl\w*?[ _.-]*(?:rate|freq\w*)|(?:abtast|mess|daten|aufnahme)[ -]?(?:rate|frequenz)|sampled at"
    r"|(?:data|scan|acquisition|recording|output)[ _]?rate|samples[ _]per[ _]sec\w*|(?<![a-z])(?:f_?s|sfreq|s_?rate|sr)"
    rf"|^{_MARKS}(?:rate|freq(?:uency|uenz)?)"
)
_RATE = re.compile(
    rf"(?:{_RATE_KEY})(?![a-z])\W*(?:(?:in )?{_HERTZ})?(?P<gap>[^\w.-]*)(?P<n>{_NUMBER})\s*({_HERTZ})?", re.I
)
_VAGUE_KEY = re.compile(
    rf"{_MARKS}(?:rate|freq(?:uency|uenz)?)\s*[:=\t;,]", re.I
)  # it may be the pulse's, or the mains'
_ANY_RATE = re.compile(rf"(?<![\w.-])(?P<n>{_NUMBER})\s*{_HERTZ} *(?:[\t,;\"]|$)", re.I)
_FILTER = re.compile(r"filt|notch|pass|band|cut|mains|line|netz|kerb|stim|[hl]pf?\b|\d\s*[-–]\s*\d", re.I)
_STEP_KEY = r"delta_?[xt]|\b(?:[tx]_?inc(?:r|rement)?|(?:time )?increment)\b"  # an instrument's, in seconds
_PERIOD_KEY = rf"sampl\w*[ _]*(?:interval|period)|abtast(?:intervall|periode)|^{_MARKS}(?:intervall?|dt)|{_STEP_KEY}"
_PERIOD = re.compile(rf"(?:{_PERIOD_KEY})\W*?(?:[(\[]([a-zµμ]+)[)\]])?[^\w.]*({_NUMBER})\s*([a-zµμ]*)", re.I)
_PER_SAMPLE = re.compile(rf"()({_NUMBER})\s*([a-zµμ]+)\s*/\s*(?:sample|muestra|échantillon|campione)", re.I)
_KEY_AND_VALUE = re.compile(rf"{_MARKS}([^\W\d][^:=\t;,]*?)\"?\s*(?::=|[:=\t;,])[\s,;]*(.*?)[\s,;]*")
_NOT_THE_START = re.compile(
    r"birth|born|dob|geb|nac|nai?s[cs]|export|\bend|stop|print|saved|modif|calib|firmware|durat|dauer"
    r"|build|compil|^ets ",  # the last is how an ESP32 greets
    re.I,
)
_FIRST_LIKELY_YEAR = 2000  # an earlier date that nothing calls the start is more likely a birthday
_START_KEYS = (r"start|begin", r"record|aufzeichnung|aufnahme|acqui|mess|measure", r"date|datum|time|zeit", r"")
_TIME_OF_DAY = re.compile(r"(?<![\d:+-])\d\d?:\d\d?(?::\d\d?(?:[.,]\d+)?)?(?:\s?[ap]m)?(?![\d:])", re.I)
_NAMES_KEY = re.compile(
    r"(channel |signal |column )?(labels?|titles)|(channel|signal|column) title"
    r"|(channel|signal|column|lead)s?( names?)?|ableitung(en)?|kan[aä]le?(namen?)?|spalten"
)
_UNITS_KEY = re.compile(r"((?!x |horizontal|time|domain)\w+ )?(units?|einheit(en)?)( names?| labels?)?")
_PERSONAL_KEY = re.compile(r"name|patient|proband|subject|participant|user|birth|geb|nom|operator|teilnehmer", re.I)
_PERSON = re.compile(
    r"\b(patient(in)?|proband(in)?|subject|participant|client|(first |last |sur|vor|nach)?name"
    r"|dob|birth\w*|geb(urt\w*|oren)?)\b",
    re.I,
)


@dataclass
class Facts:
    rates_hz: list[float] = field(default_factory=list)  # each that is named, once
    start: datetime | None = None
    start_is_utc: bool = False
    day: date | None = None
    names: list[str] = field(default_factory=list)
    units: list[str] = field(default_factory=list)
    sensors: dict[str, str] = field(default_factory=dict)  # by column name

    @property
    def rate_hz(self) -> float | None:
        return self.rates_hz[0] if len(self.rates_hz) == 1 else None


def read_facts(lines: list[str], calendar: dates.Calendar, beside: Any = None) -> Facts:
    """`beside` is the content of a JSON file that describes the table."""
    facts = Facts()
    lines, described = _without_json([line[:100_000] for line in lines if line.strip()])
    for tree in [*described, beside]:
        lines += _json_lines(tree, facts)
    lines = [re.sub(r'([\t;,] *"")+\s*$', "", line[:2000]) for line in lines]
    lines = [f"unit= {','.join(line.split()[1:])}" if re.match(r"# ?units? \w", line) else line for line in lines]
    lines += [pair for above, below in pairwise(lines) for pair in _keys_above_values(above, below)]
    rates_hz = (
        [rate for line in lines if not _VAGUE_KEY.match(line) for rate in _rates_hz(line)]
        or [rate for line in lines for rate in _rates_hz(line)]
        or [rate for line in lines for rate in _lone_rates_hz(line)]
    )
    facts.rates_hz = [r for r in dict.fromkeys(rates_hz) if limits.LOWEST_RATE_HZ <= r <= limits.HIGHEST_RATE_HZ]
    pairs = [key_and_value(line) or ("", line) for line in lines]
    _find_start(pairs, facts, calendar)
    for (key, value), line in zip(pairs, lines, strict=True):
        words = " ".join(words_of(key))
        if _NAMES_KEY.fullmatch(words) and re.search(r"[^\W\d]", value) and not facts.names:
            facts.names = _listed(value)
        elif (_UNITS_KEY.fullmatch(words) or is_unit_fact(line)) and not facts.units:
            facts.units = [unit.rpartition(":")[2] if unit[:2] == "CH" else unit for unit in _listed(value)]
    return facts


def key_and_value(line: str) -> tuple[str, str] | None:
    found = _KEY_AND_VALUE.fullmatch(line[:2000])
    if not found or (re.search(r"\d$", found[1]) and re.match(r"\d\d", found[2])):  # the colon is a time's
        return None
    return found[1], found[2].strip('"') if found[2].count('"') <= 2 else found[2]


def _keys_above_values(above: str, below: str) -> list[str]:
    separator = next((mark for mark in "\t;," if mark in above), "\n")
    keys, values = (
        [item.strip(" '\"#%") for item in line.rstrip(separator + " ").split(separator)] for line in (above, below)
    )
    if len(keys) != len(values) or any(re.match(r"\d", key) for key in keys):
        return []
    return [
        f"{key}= {value}"
        for key, value in zip(keys, values, strict=True)
        if key and re.match(r"\d", value) and (value is values[0] or len(keys) > 2)
    ]


def is_unit_fact(line: str) -> bool:
    """Tell a line such as `Unit,µV`, in any language, from a row of names."""
    key, value = key_and_value(line) or ("", "")
    return bool(UNIT.fullmatch(value)) and (bool(_UNITS_KEY.fullmatch(key.lower())) or value in MICROVOLTS)


def is_fact(line: str) -> bool:
    """Tell whether a line states something, and so is no row of names."""
    key, value = key_and_value(line) or ("", "")
    stated = re.match(rf"{_MARKS}[^\t;,]*[:=]\s*([\t;,\d]|$)", line) or re.match(rf"{_MARKS}[{{}}]", line)
    return bool(stated or is_unit_fact(line) or (key and any(_rates_hz(line))) or re.fullmatch(dates.DATE, value, re.I))


def is_personal(key: str) -> bool:
    return bool(_PERSONAL_KEY.search(key))


def names_a_person(text: str) -> bool:
    """Stricter than `is_personal`, as it judges what may as well be a channel's name."""
    return bool(_PERSON.search(text.replace("_", " ")))


def announces_rate(line: str) -> bool:
    return bool(re.search(rf"({_RATE_KEY})(?![a-z])", line[:200], re.I))


def _rates_hz(line: str) -> Iterator[float]:
    for found in _RATE.finditer(line):
        number = found["n"]
        if not found[4] and ("," in found["gap"] or "," in line[: found.start("n")]) and '"' not in found["gap"]:
            number = number.partition(",")[0]  # the comma separates fields
        with suppress(ValueError):
            yield _number(number) * (1000 if found[1] or found[5] else 1)
    if found_period := _PERIOD.search(line) or _PER_SAMPLE.search(line):
        unit = unit_s(found_period[1] or found_period[3]) or float(bool(re.search(_STEP_KEY, line, re.I)))
        with suppress(ValueError, ZeroDivisionError):
            yield float(f"{1 / (float(found_period[2].replace(',', '.')) * unit):.12g}")


def _lone_rates_hz(line: str) -> Iterator[float]:
    """A field that ends in hertz gives a rate, in whatever language, unless its line is about a filter."""
    for found in () if _FILTER.search(line) else _ANY_RATE.finditer(line):
        with suppress(ValueError):
            if (rate_hz := _number(found["n"]) * (1000 if found[2] else 1)) >= 20:
                yield rate_hz


def _number(text: str) -> float:
    """`1,000` and `2,048` are thousands, since no device samples at such a rate, but `513,414` is not."""
    return float(text.replace(",", "" if re.fullmatch(r"[1-9]\d?,\d00(\.\d+)?|[124],0\d\d", text) else "."))


def _find_start(pairs: list[tuple[str, str]], facts: Facts, calendar: dates.Calendar) -> None:
    """Take the most fitting key's date and time, which may stand on separate lines."""
    times_s: list[float] = []
    usable = [(key, value) for key, value in pairs if not _NOT_THE_START.search(key or value)]
    for pattern in _START_KEYS:
        for key, value in (pair for pair in usable if re.search(pattern, pair[0] or pair[1], re.I)):
            with suppress(ValueError, OverflowError):
                value = dates.in_usual_form(value)
                dated = re.search(rf"(?<![\d.])(?:{dates.DATE})(?!\d)", value, re.I)
                clock = _TIME_OF_DAY.search(value.replace(dated[0], " ") if dated else value)
                time_s = dates.seconds_of(clock[0], of_day=True) if clock else None
                if (
                    dated
                    and time_s is not None
                    and (
                        pattern
                        or (time_s and not is_personal(key) and calendar.day(dated[0]).year >= _FIRST_LIKELY_YEAR)
                    )
                ):
                    facts.start = dates.at_time(calendar.day(dated[0]), time_s)
                elif dated and pattern and key and not is_personal(key):
                    facts.day = facts.day or calendar.day(dated[0])
                elif time_s is not None and re.fullmatch(
                    r"(start|begin\w*|record\w*|session|measurement|acquisition)?\W?(time|(uhr)?zeit)?", key, re.I
                ):
                    times_s += [time_s] * bool(key)
                elif pattern and (unit := dates.unix_unit_s(float(value))):
                    facts.start, facts.start_is_utc = dates.from_unix(float(value) * unit), True
                elif re.search("date|datum", key, re.I) and dates.EXCEL_DAYS[0] < float(value) < dates.EXCEL_DAYS[1]:
                    facts.start = dates.from_excel(float(value)) if float(value) % 1 else None
                    facts.day = dates.from_excel(float(value)).date()
            if facts.day and times_s and not facts.start:
                facts.start = dates.at_time(facts.day, times_s[0])
            if facts.start:
                facts.day = facts.start.date()
                return


def _listed(value: str) -> list[str]:
    separator = next((mark for mark in "\t;," if mark in value), "\n")
    return [item.strip(" \"'[]") for item in value.split(separator)]


def _without_json(lines: list[str]) -> tuple[list[str], list[Any]]:
    text = "\n".join(re.sub(r"^[#%/]+", "", line) for line in lines)
    if (start := text.find("{")) >= 0:
        with suppress(ValueError, RecursionError):
            tree, end = json.JSONDecoder().raw_decode(text, start)
            return [line for line in (text[:start] + text[end:]).split("\n") if line.strip()], [tree]
    return lines, []


def _json_lines(tree: Any, facts: Facts, depth: int = 0) -> list[str]:
    """Return the plain values as lines of key and value, and take the lists that describe the columns."""
    if not isinstance(tree, dict) or depth > 3:
        return []
    lists = {"_".join(words_of(key)): list(map(str, value)) for key, value in tree.items() if isinstance(value, list)}
    keys = ("column", "columns", "labels", "column_labels", "column_names", "channel_names", "channels")
    names = next((lists[key] for key in keys if key in lists and not all(map(str.isdigit, lists[key]))), [])
    if names:
        own = [tree.get(name) for name in names]  # BIDS describes each column under its name
        units = lists.get("units") or [str(each.get("Units", "")) if isinstance(each, dict) else "" for each in own]
        facts.names += names
        facts.units += units if len(units) == len(names) else [""] * len(names)
        facts.sensors |= dict(zip(lists.get("label", []), lists.get("sensor", []), strict=False))
    lines = [f"{key}= {value}" for key, value in tree.items() if isinstance(value, str | int | float)]
    inner = [
        value for key, value in tree.items() if isinstance(value, dict) and key not in names and not is_personal(key)
    ]
    inner.sort(key=lambda device: position if isinstance(position := device.get("position"), int) else 0)
    return lines + [line for each in inner for line in _json_lines(each, facts, depth + 1)]
