"""Dates and times of day as devices write them."""

import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

from beatmark.model.messages import Message

DAY_S = 86_400
_MONTHS = ("jan", "feb", "mar|mär|mrz", "apr", "may|mai", "jun", "jul", "aug", "sep", "oct|okt", "nov", "dec|dez")
_MONTH = rf"(?<![a-z])(?:{'|'.join(_MONTHS)})[a-z]*\.?"
DATE = (
    r"\d{4}[-/._]\d\d?[-/._]\d\d?|\d\d?[-/.]\d\d?[-/.](?:\d{4}|\d\d)"
    rf"|\d\d?\.?[- ]{_MONTH}[- ](?:\d{{4}}|\d\d)|{_MONTH} \d\d?,? \d{{4}}"
)
TIME = r"\d{1,6}:\d\d?(?::\d\d?)?(?:[.,:]\d+)?(?:\s?[ap]m)?"
_ZONE = r"\s?(?:Z|UTC?|GMT|[-+]\d\d:?\d\d)"
_STAMP = re.compile(
    rf"['\[]*(?:({DATE})(?:,? +|[T_-])|\d+ days?,? )?({TIME})(?:{_ZONE})?(?: ({DATE}))?['\]]*", re.IGNORECASE
)
_COMPACT_DATE = re.compile(r"^(20[0-3]\d)(0[1-9]|1[0-2])([0-3]\d)(?!.*\d)")
_YEAR_LAST = re.compile(rf"({_MONTH} +\d\d?) ({TIME})(?: [A-Z]{{3,4}})? (\d{{4}})", re.IGNORECASE)
_TIME_PARTS = re.compile(r"(\d+):(\d+)(?::(\d+))?(?:[.,:](\d+))?\s?([ap]m)?", re.IGNORECASE)
_UNIX_S = (946_684_800, 2_208_988_800)  # the years 2000 to 2040
EXCEL_DAYS = (36_526, 51_136)  # the same years
_EXCEL_DAY_ZERO = datetime(1899, 12, 30)


def is_stamp(field: str) -> bool:
    return ":" in field and _STAMP.fullmatch(field) is not None


def is_date(field: str) -> bool:
    return re.fullmatch(DATE, field.strip("'"), re.IGNORECASE) is not None


def in_usual_form(text: str) -> str:
    """Rewrite a header's `20240315`, and the `Fri Mar 15 10:30:00 2024` of C and Java."""
    return _COMPACT_DATE.sub(r"\1-\2-\3", _YEAR_LAST.sub(r"\1 \3 \2", " ".join(text.split())))


def seconds_of(text: str, *, of_day: bool = False) -> float:
    """Read `h:m:s`. Two parts are `m:s`, but on a clock `h:m`."""
    if not (found := _TIME_PARTS.fullmatch(text)):
        raise ValueError(text)
    first, second, third, fraction, half = found.groups()
    short = third is None and (fraction or not (of_day or half))
    hours, minutes, seconds = (0, int(first), int(second)) if short else (int(first), int(second), int(third or 0))
    if half:
        hours = hours % 12 + 12 * (half.lower() == "pm")
    return hours * 3600 + minutes * 60 + float(f"{seconds}.{fraction or 0}")


def unix_unit_s(value: float) -> float | None:
    """Return the unit in which a number is a Unix time of our years."""
    return next((unit for unit in (1, 1e-3, 1e-6, 1e-9) if _UNIX_S[0] <= value * unit < _UNIX_S[1]), None)


def from_unix(seconds: float) -> datetime:
    return datetime(1970, 1, 1) + timedelta(milliseconds=round(seconds * 1000))


def unix_remark(start: datetime) -> Message:
    return Message("The start, {0}, comes from Unix time, so it is UTC and not local time.", f"{start:%Y-%m-%d %X}")


def from_excel(days: float) -> datetime:
    return _EXCEL_DAY_ZERO + timedelta(milliseconds=round(days * DAY_S * 1000))


def at_time(day: date, seconds: float) -> datetime:
    return datetime.combine(day, time()) + timedelta(seconds=round(seconds, 6))


@dataclass
class Calendar:
    """Reads the dates of one file, and learns from them whether the day or the month comes first."""

    day_first: bool | None = None
    file_name: str = ""
    _assumed: tuple[str, date] | None = None

    def learn(self, texts: Iterable[str]) -> None:
        for text in texts:
            if self.day_first is None and (found := re.search(DATE, text)):
                with suppress(ValueError):
                    self.day(found[0])

    def learn_pattern(self, text: str) -> None:
        """A heading may spell the order out, as `Date (M/d/yyyy)` does."""
        if self.day_first is None and (found := re.search(r"\b(?:(dd?)[-/]mm?|mm?[-/]dd?)[-/]yy", text, re.IGNORECASE)):
            self.day_first = bool(found[1])

    def day(self, text: str, *, after: str = "") -> date:
        """`after` is the date before it in the same column: the smaller step forward tells the order."""
        readings = _readings(text)
        if not readings:
            raise ValueError(text)
        if None in readings:
            return readings[None]
        if self.day_first is None and len(set(readings.values())) > 1:
            earlier, named = _readings(after), re.sub(r"\D", "", self.file_name)
            steps = {o: (day - earlier[o]).days for o, day in readings.items() if o in earlier and day > earlier[o]}
            in_name = [order for order, day in readings.items() if f"{day:%Y%m%d}" in named]
            self.day_first = in_name[0] if in_name else min(steps, key=steps.__getitem__, default=None)
        elif self.day_first is None and len(readings) == 1:
            (self.day_first,) = readings
        if self.day_first is None:
            self._assumed = self._assumed or ((text, readings[True]) if readings[True] != readings[False] else None)
            return readings[True]
        return readings.get(self.day_first) or readings[not self.day_first]

    @property
    def remarks(self) -> list[str]:
        if self.day_first is not None or self._assumed is None:
            return []
        text = "The date {0} may have the day or the month first. It is read as {1}. --month-first changes that."
        return [Message(text, *self._assumed)]


def _readings(text: str) -> dict[bool | None, date]:
    """Return the possible dates by whether the day comes first. The key is None where the form leaves no doubt."""
    numbers = [int(number) for number in re.findall(r"\d+", text)]
    month = next((n for n, name in enumerate(_MONTHS, 1) if re.search(name, text, re.IGNORECASE)), 0)
    orders: dict[bool | None, tuple[int, ...]] = {}
    if month and len(numbers) == 2:
        orders = {None: (numbers[1], month, numbers[0])}
    elif len(numbers) == 3 and numbers[0] > 31:
        orders = {None: tuple(numbers)}
    elif len(numbers) == 3:
        first, second, year = numbers
        dotted = "." in text and second <= 12
        orders = (
            {None: (year, second, first)} if dotted else {True: (year, second, first), False: (year, first, second)}
        )
    readings = {}
    for order, (year, month, day) in orders.items():
        with suppress(ValueError):
            readings[order] = date(year + (0 if year > 99 else 2000 if year < 70 else 1900), month, day)
    return readings


class StampReader:
    """Turns a column's times into seconds since its first midnight."""

    def __init__(self, calendar: Calendar) -> None:
        self._calendar, self._first, self._last, self._last_s = calendar, "", "", 0.0

    @property
    def first_day(self) -> date | None:
        return self._calendar.day(self._first) if self._first else None

    def seconds(self, field: str) -> float:
        try:
            if not (found := _STAMP.fullmatch(field) or _STAMP.fullmatch(f"{field} 0:00:00")):  # Excel's midnight
                raise ValueError
            dated = found[1] or found[3]
            if dated and dated != self._last:
                day = self._calendar.day(dated, after=self._last)
                self._first, self._last = self._first or dated, dated
                self._last_s = (day - self._calendar.day(self._first)).total_seconds()
            days = re.match(r"\d+(?= day)", field)  # a duration, as pandas writes it
            return self._last_s + (DAY_S * int(days[0]) if days else 0) + seconds_of(found[2], of_day=bool(dated))
        except ValueError:
            raise ValueError(
                Message("{0!r} is not a time such as 13:05:00 or 2024-03-01 13:05:00", field[:40])
            ) from None
