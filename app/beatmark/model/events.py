"""The rows of an event entry, sorted by stamp. An edit costs what it touches, however many rows there are."""

import hashlib
import zlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from enum import IntEnum
from functools import cached_property
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from beatmark.model.arrays import Bools, Ints, changed_ranges, expand_ranges
from beatmark.model.pieces import Pieces, joined

_EDITS_REMEMBERED = 100
_FEW = 8  # rows, which Python handles faster one by one than numpy does together
_ROWS_A_PLACE = 4096  # going through so many costs as much as splicing at one more place
_NO_ROWS: Ints = np.empty(0, np.int64)


class LabelStatus(IntEnum):
    """What is known of a beat's label beyond its text. `labels.is_given` says what a plain one counts for."""

    PLAIN = 0
    SUGGESTED = 1  # by a plugin, and nobody has confirmed it
    CONFIRMED = 2  # by a person


class Tag(NamedTuple):
    """All of an event but its stamp. `manual` says that a person placed it."""

    type: str
    comment: str = ""
    manual: bool = False
    status: LabelStatus = LabelStatus.PLAIN


def is_manual(tag: Tag) -> bool:
    return tag.manual


class Event(NamedTuple):
    stamp: int
    tag: Tag


TagTest = Callable[[Tag], bool]
Codes = NDArray[np.int32]


class _Splice(NamedTuple):
    state: object  # of the rows before it
    ranges: list[tuple[float, float]]  # of stamps, both ends included


class Events:
    """Row `n` has the stamp `stamps[n]` and the tag `tags[codes[n]]`. Rows never change.

    After an edit, `stamps` and `codes` cost a copy of all rows; the methods cost only the rows that they return.
    """

    def __init__(self, stamps: Ints | Pieces[np.int64], codes: Codes | Pieces[np.int32], tags: tuple[Tag, ...]) -> None:
        self.stamp_pieces, self._codes, self.tags = Pieces.of(stamps), Pieces.of(codes), tags
        # What is known about the rows, which `spliced` brings up to date and hands on.
        self._by_tag: dict[Callable[[Tag], int], Ints] = {}
        self._rows_where: dict[TagTest, Ints] = {}
        self._checksum: int | None = None
        self._state = object()
        self._splices: tuple[_Splice, ...] = ()

    @classmethod
    def from_columns(cls, stamps: Sequence[int] | Ints, tags: Iterable[Tag]) -> "Events":
        """Sort by stamp, keeping the given order among equal stamps."""
        code_of: dict[Tag, int] = {}
        codes = np.fromiter((code_of.setdefault(tag, len(code_of)) for tag in tags), dtype=np.int32)
        stamp_array = np.asarray(stamps, dtype=np.int64)
        order = stamp_array.argsort(kind="stable")
        return cls(stamp_array[order], codes[order], tuple(code_of))

    @classmethod
    def from_rows(cls, rows: Iterable[Event] = ()) -> "Events":
        listed = list(rows)
        return cls.from_columns([row.stamp for row in listed], [row.tag for row in listed])

    @classmethod
    def merged(cls, *parts: "Events") -> "Events":
        """Among equal stamps, the rows of an earlier part come first."""
        if len(filled := [part for part in parts if len(part)]) <= 1:
            return (filled or parts)[0]
        code_of: dict[Tag, int] = {}
        codes = [
            np.array([code_of.setdefault(tag, len(code_of)) for tag in part.tags], np.int32).take(part.codes)
            for part in filled
        ]
        stamps = np.concatenate([part.stamps for part in filled])
        order = stamps.argsort(kind="stable")
        return cls(stamps[order], np.concatenate(codes)[order], tuple(code_of))

    @property
    def stamps(self) -> Ints:
        return self.stamp_pieces.whole

    @property
    def codes(self) -> Codes:
        return self._codes.whole

    def __reduce__(self) -> tuple[Any, ...]:
        return Events, (self.stamps, self.codes, self.tags)

    def __repr__(self) -> str:
        return f"Events({self.stamps!r}, {self.codes!r}, {self.tags!r})"

    def __len__(self) -> int:
        return len(self.stamp_pieces)

    def __getitem__(self, row: int) -> Event:
        return Event(int(self.stamp_pieces.at(row)), self.tags[self._codes.at(row)])

    def __iter__(self) -> Iterator[Event]:
        return map(Event, self.stamps.tolist(), self.row_tags())

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Events):
            return NotImplemented
        if len(self) <= _FEW:
            return len(self) == len(other) and list(self) == list(other)
        if self is other or len(self) != len(other) or not np.array_equal(self.stamps, other.stamps):
            return self is other
        return np.array_equal(self.codes, self._recoded(other))

    def stamps_at(self, rows: Ints | slice) -> Ints:
        return self.stamp_pieces[rows]

    def codes_at(self, rows: Ints | slice) -> Codes:
        return self._codes[rows]

    def tags_at(self, rows: Ints | slice) -> list[Tag]:
        return [self.tags[code] for code in self._codes[rows].tolist()]

    def row_tags(self) -> list[Tag]:
        return self.tags_at(slice(None))

    @property
    def digest(self) -> str:
        """A text that changes with any stamp, type or comment. It is a sum, which an edit corrects."""
        if self._checksum is None:
            self._checksum = _checksum(self.stamps, self.by_tag(_text_sum).take(self.codes))
        return f"{self._checksum:016x}-{len(self)}"

    @cached_property
    def sha_digest(self) -> str:
        """The digest that earlier releases stored, which takes all rows to work out."""
        content = self.stamps.astype("<i8").tobytes() + self.by_tag(_text_sum).astype("<u4").take(self.codes).tobytes()
        return hashlib.sha256(content).hexdigest()[:16]

    def where(self, test: Callable[[Tag], bool]) -> Bools:
        """Tell for each row whether its tag passes, testing each distinct tag once."""
        passes = np.array([test(tag) for tag in self.tags], dtype=np.bool_)
        return passes.take(self.codes) if passes.any() else np.zeros(len(self), dtype=np.bool_)

    def by_tag(self, number_of: Callable[[Tag], int]) -> Ints:
        """Return a number for each tag. It is remembered by the function, which therefore must not be made anew."""
        known = self._by_tag.get(number_of, _NO_ROWS)
        if len(known) < len(self.tags):
            new = np.array([number_of(tag) for tag in self.tags[len(known) :]], np.int64)
            known = self._by_tag[number_of] = np.append(known, new)
        return known

    def passing(self, test: TagTest, rows: Ints) -> Bools:
        """Tell for some rows whether the tag passes a test that is remembered as in `by_tag`."""
        return self.by_tag(test).take(self._codes[rows]).astype(np.bool_)

    def rows_where(self, test: TagTest) -> Ints:
        """Return the rows, usually few, whose tag passes. They are remembered by the test, as in `by_tag`."""
        if test not in self._rows_where:
            passes = self.by_tag(test).astype(np.bool_)
            self._rows_where[test] = np.flatnonzero(passes.take(self.codes)) if passes.any() else _NO_ROWS
        return self._rows_where[test]

    def take(self, rows: Ints | Bools | slice) -> "Events":
        """Return the given rows, which must be in ascending order."""
        part = (
            rows
            if isinstance(rows, slice)
            else np.flatnonzero(rows)
            if rows.dtype == bool
            else np.asarray(rows, np.int64)
        )
        codes = self._codes[part]
        if len(codes) <= _FEW:
            kept = sorted(set(listed := codes.tolist()))
            few = np.array([kept.index(code) for code in listed], np.int32)
            return Events(self.stamps_at(part), few, tuple(self.tags[code] for code in kept))
        used = np.bincount(codes) > 0
        recoded = (np.cumsum(used) - 1).astype(np.int32)
        return Events(self.stamps_at(part), recoded.take(codes), tuple(self.tags[c] for c in np.flatnonzero(used)))

    def tidied(self) -> "Events":
        """Return the same rows with each tag listed once, as every other method expects."""
        code_of: dict[Tag, int] = {}
        recoded = np.array([code_of.setdefault(tag, len(code_of)) for tag in self.tags], dtype=np.int32)
        return Events(self.stamps, recoded.take(self.codes), tuple(code_of))

    def rows_at(self, stamps: Ints) -> Ints:
        """Return every row that has one of the stamps."""
        pieces = self.stamp_pieces
        if len(stamps) <= _FEW:
            parts = [pieces.between(stamp, stamp) for stamp in sorted(set(stamps.tolist()))]
            return np.array([row for part in parts for row in range(part.start, part.stop)], np.int64)
        distinct = np.unique(stamps)
        return expand_ranges(pieces.search_all(distinct), pieces.search_all(distinct, "right"))

    def spliced(self, removed_rows: Ints, added: "Events") -> "Events":
        """Return a copy without some rows and with others, each after any that has the same stamp."""
        touched = np.concatenate([self.stamps_at(removed_rows), added.stamps])
        if not len(touched):
            return self
        places = self._places(touched)
        parts = [part for _, _, part in places]
        tags, code_of = self.tags, self._code_of
        if fresh := tuple(tag for tag in dict.fromkeys(added.tags) if tag not in code_of):
            tags, code_of = tags + fresh, code_of | {tag: code for code, tag in enumerate(fresh, len(tags))}
        old_stamps, old_codes = joined([*map(self.stamps_at, parts)]), joined([*map(self.codes_at, parts)])
        stays = np.ones(len(old_stamps), np.bool_)
        stays[joined([np.arange(part.start, part.stop) for part in parts]).searchsorted(removed_rows)] = False
        stamps = np.concatenate([old_stamps[stays], added.stamps])
        codes = np.concatenate(
            [old_codes[stays], np.array([code_of[tag] for tag in added.tags], np.int32)[added.codes]]
        )
        order = stamps.argsort(kind="stable")
        stamps, codes = stamps[order], codes[order]
        cuts = [0, *(int(stamps.searchsorted(first)) - 1 for first, _, _ in places[1:]), len(stamps)]
        exchanges = [(part, slice(*own)) for part, own in zip(parts, pairwise(cuts), strict=True)]

        stamp_pieces, code_pieces = self.stamp_pieces, self._codes
        for part, own in reversed(exchanges):
            stamp_pieces, code_pieces = stamp_pieces.spliced(part, stamps[own]), code_pieces.spliced(part, codes[own])
        new = Events(stamp_pieces, code_pieces, tags)
        new._code_of, new._by_tag = code_of, self._by_tag.copy()
        new._splices = (*self._splices[1 - _EDITS_REMEMBERED :], _Splice(self._state, [each[:2] for each in places]))
        new._rows_where = self._rows_where.copy()
        for test, rows in new._rows_where.items():
            if len(rows) or any(map(test, added.tags)):
                new._rows_where[test] = _exchanged_rows(rows, new.by_tag(test).take(codes).nonzero()[0], exchanges)
        if self._checksum is not None:
            sums = new.by_tag(_text_sum)
            change = _checksum(stamps, sums.take(codes)) - _checksum(old_stamps, sums.take(old_codes))
            new._checksum = (self._checksum + change) % 2**64
        return new

    def changes_since(self, earlier: "Events") -> list[tuple[float, float]]:
        """Return ranges of stamps, both ends included, outside which the rows are as they were."""
        if earlier is self:
            return []
        for count, splice in enumerate(reversed(self._splices), 1):
            if splice.state is earlier._state:
                return [changed for each in self._splices[-count:] for changed in each.ranges]
        return changed_ranges([(self.stamps, earlier.stamps)], [(self.codes, self._recoded(earlier))])

    def differing_stamps(self, other: "Events", low: float, high: float) -> Ints:
        """Return those stamps of a range at which the two have other rows, in ascending order."""
        one, two = (each.take(each.stamp_pieces.between(low, high)) for each in (self, other))
        return np.union1d(one._stamps_lacking_in(two), two._stamps_lacking_in(one))

    def _stamps_lacking_in(self, other: "Events") -> Ints:
        if not len(other):
            return self.stamps
        repeats = np.arange(len(self)) - self.stamps.searchsorted(self.stamps)
        rows = other.stamps.searchsorted(self.stamps) + repeats
        same = (other.stamps.take(rows, mode="clip") == self.stamps) & (rows < len(other))
        lacking: Ints = self.stamps[~same | (self._recoded(other).take(rows, mode="clip") != self.codes)]
        return lacking

    def _places(self, stamps: Ints) -> list[tuple[int, int, slice]]:
        """Group stamps that lie near each other. Return each group's first and last, and its rows with one more on
        either side, as the checksum ties rows to their neighbours."""
        stamps = np.sort(stamps)
        first, last = int(stamps[0]), int(stamps[-1])
        rows = self.stamp_pieces.between(first, last)
        groups = [(first, last, rows.start, rows.stop)]
        if rows.stop - rows.start > _ROWS_A_PLACE:
            starts, stops = self.stamp_pieces.search_all(stamps), self.stamp_pieces.search_all(stamps, "right")
            cuts = [0, *(np.flatnonzero(starts[1:] - stops[:-1] > _ROWS_A_PLACE) + 1).tolist(), len(stamps)]
            groups = [
                (int(stamps[a]), int(stamps[b - 1]), int(starts[a]), int(stops[b - 1])) for a, b in pairwise(cuts)
            ]
        return [(low, high, slice(max(start - 1, 0), min(stop + 1, len(self)))) for low, high, start, stop in groups]

    @cached_property
    def _code_of(self) -> dict[Tag, int]:
        return {tag: code for code, tag in enumerate(self.tags)}

    def _recoded(self, other: "Events") -> Codes:
        return np.array([self._code_of.get(tag, -1) for tag in other.tags], dtype=np.int32).take(other.codes)


def _exchanged_rows(rows: Ints, inside: Ints, exchanges: list[tuple[slice, slice]]) -> Ints:
    """Renumber chosen rows after parts were exchanged for slices of new rows, of which those `inside` are chosen."""
    shifts = [0, *accumulate(own.stop - own.start - (part.stop - part.start) for part, own in exchanges)]
    found, done = [], 0
    for (part, own), shift in zip(exchanges, shifts, strict=False):
        found.append(rows[done : rows.searchsorted(part.start)] + shift)
        found.append(
            inside[inside.searchsorted(own.start) : inside.searchsorted(own.stop)] + (part.start + shift - own.start)
        )
        done = int(rows.searchsorted(part.stop))
    return np.concatenate([*found, rows[done:] + shifts[-1]])


def _text_sum(tag: Tag) -> int:
    return zlib.crc32(f"{tag.type}\0{tag.comment}".encode())


def _checksum(stamps: Ints, text_sums: Ints) -> int:
    """Add up a hash of each row and of each two neighbours, so that the order among equal stamps counts too.

    Results store it, so it must never change.
    """
    rows = _mixed(_mixed(stamps.astype(np.uint64)) + text_sums.astype(np.uint64))
    return (int(rows.sum()) + int(_mixed(3 * rows[:-1] + rows[1:]).sum())) % 2**64


def _mixed(values: NDArray[np.uint64]) -> NDArray[np.uint64]:
    """The finaliser of SplitMix64 (Steele, Lea and Flood 2014)."""
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB)):
        values = (values ^ (values >> np.uint64(shift))) * np.uint64(factor)
    return values ^ (values >> np.uint64(31))
