"""Spans are pairs of events, by conventions that differ between programs."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property, lru_cache
from itertools import repeat
from typing import NamedTuple

import numpy as np

from beatmark.model.arrays import Floats, Ints, changed_ranges
from beatmark.model.events import Events, Tag, TagTest

_KIND_AND_COMMENT = re.compile(r"\[([^\]]*)\] ?(.*)", re.DOTALL)
_KEY_WITH_LEAD = re.compile(r"([A-Z])(\d{3})", re.IGNORECASE)
_PLAIN_KEYS = ("", "artifact", "artefact", "artefakt", "span")
_SIGNAL_LOSS = {("B", "signal loss"): True, ("E", "signal recovered"): False}


class Bracket(NamedTuple):
    opens: bool
    key: str


class Span(NamedTuple):
    """Two rows of a track. Only spans with the same `key` merge; `lead` limits one to a channel of its signal."""

    start_row: int
    end_row: int
    start_s: float
    end_s: float
    kind: str
    comment: str
    key: str
    lead: int | None


def bracket_of(tag: Tag, *, source: str = "") -> Bracket | None:
    """Return what an event opens or closes, or None for a point."""
    if tag.type.startswith("("):
        return Bracket(True, tag.type[1:])
    if tag.type.startswith(")") or tag.type.endswith(")"):
        return Bracket(False, tag.type.strip(")"))
    # B and E are beat codes too, so they need their comment or their writer's name.
    if (tag.type, tag.comment) in _SIGNAL_LOSS or (source == "GST" and tag.type in ("B", "E")):
        return Bracket(tag.type == "B", "signal loss")
    return None


@dataclass(frozen=True, eq=False)
class SpanTable:
    """A track's spans as arrays, in the order of their starts. A `Span` is made only of those that are asked for."""

    events: Events
    rate_hz: float
    start_rows: Ints
    end_rows: Ints
    source: str | None  # which tells how brackets are read; None where starts and ends simply alternate

    def __len__(self) -> int:
        return len(self.start_rows)

    def __iter__(self) -> Iterator[Span]:
        """Make them one by one, for a search that ends early."""
        return (self.take(slice(number, number + 1))[0] for number in range(len(self)))

    @cached_property
    def starts_s(self) -> Floats:
        return self.events.stamps_at(self.start_rows) / self.rate_hz

    @cached_property
    def ends_s(self) -> Floats:
        return self.events.stamps_at(self.end_rows) / self.rate_hz

    @cached_property
    def leads(self) -> Ints:
        """The channel to which each is limited, or -1."""
        return self.events.by_tag(_lead_number).take(self.events.codes_at(self.start_rows))

    def on_lead(self, lead: int | None) -> "SpanTable":
        """Keep those that hold for a channel of the signal; for None, those that hold for all."""
        kept = (self.leads == -1) | (self.leads == lead)
        return self if kept.all() else replace(self, start_rows=self.start_rows[kept], end_rows=self.end_rows[kept])

    def touching(self, start_s: float, end_s: float, *, at_least_s: float = 0.0) -> list[Span]:
        near = np.flatnonzero((self.ends_s >= start_s) & (self.starts_s <= end_s))
        return self.take(near[self.ends_s[near] - self.starts_s[near] >= at_least_s])

    def take(self, numbers: Ints | slice) -> list[Span]:
        rows = self.start_rows[numbers], self.end_rows[numbers]
        places = (each.tolist() for each in (*rows, self.starts_s[numbers], self.ends_s[numbers]))
        described = map(_described, *map(self.events.tags_at, rows), repeat(self.source))
        return [Span(*place, *texts) for *place, texts in zip(*places, described, strict=True)]

    def changes_since(self, earlier: "SpanTable") -> list[tuple[float, float]]:
        """Return the stretch of time outside which the spans are as they were, if any differ."""
        columns = list(zip(self._columns, earlier._columns, strict=True))
        return changed_ranges(columns[:2], columns[2:])

    @cached_property
    def _columns(self) -> tuple[Floats | Ints, ...]:
        hashes = self.events.by_tag(hash)
        texts = (hashes.take(self.events.codes_at(rows)) for rows in (self.start_rows, self.end_rows))
        return self.starts_s, self.ends_s, *texts


def pair_brackets(events: Events, *, rate_hz: float, source: str) -> SpanTable:
    """Pair each start with the next free end of the same key, ignoring case."""
    is_bracket, opens, key_number = _bracket_tests(source)
    rows = events.rows_where(is_bracket)
    if not len(rows):
        return SpanTable(events, rate_hz, rows, rows, source)
    starts, ends, codes = [], [], events.codes_at(rows)
    opening, keys = events.by_tag(opens).take(codes), events.by_tag(key_number).take(codes)
    order = np.argsort(keys, kind="stable")
    for group in np.split(order, np.flatnonzero(np.diff(keys[order])) + 1):
        waiting = np.cumsum(2 * opening[group] - 1)
        unanswered = np.diff(np.minimum.accumulate(np.minimum(waiting, 0)), prepend=0) < 0
        ends.append(rows[group[(opening[group] == 0) & ~unanswered]])
        starts.append(rows[group[opening[group] == 1]][: len(ends[-1])])
    start_rows, end_rows = np.concatenate(starts), np.concatenate(ends)
    order = np.argsort(start_rows, kind="stable")
    return SpanTable(events, rate_hz, start_rows[order], end_rows[order], source)


def pair_alternating(events: Events, *, rate_hz: float) -> SpanTable:
    """Pair the first event with the second, the third with the fourth, and so on."""
    start_rows = np.arange(0, len(events) - 1, 2)
    return SpanTable(events, rate_hz, start_rows, start_rows + 1, None)


def bracket_rows(events: Events, source: str) -> Ints:
    return events.rows_where(_bracket_tests(source)[0])


def span_text(kind: str, comment: str) -> str:
    """Return the start event's comment: `[kind] comment`."""
    if not kind and not _KIND_AND_COMMENT.fullmatch(comment):
        return comment
    return f"[{kind}] {comment}" if comment else f"[{kind}]"


def merged_description(described: Sequence[tuple[str, str]]) -> tuple[str, str]:
    """Return one kind and comment for several. No word is lost: other kinds and all comments go into the comment."""
    kinds = list(dict.fromkeys(kind for kind, _ in described if kind))
    comments = dict.fromkeys(filter(None, [*(comment for _, comment in described), *kinds[1:]]))
    return kinds[0] if kinds else "", "; ".join(comments)


@cache
def _bracket_tests(source: str) -> tuple[TagTest, TagTest, Callable[[Tag], int]]:
    """Return whether a tag is a bracket, whether it opens, and a number for its key: functions that last."""

    def bracket(tag: Tag) -> Bracket:
        return bracket_of(tag, source=source) or Bracket(False, "")

    return (
        lambda tag: bracket_of(tag, source=source) is not None,
        lambda tag: bracket(tag).opens,
        lambda tag: hash(bracket(tag).key.casefold()),
    )


def _lead_number(start: Tag) -> int:
    with_lead = _KEY_WITH_LEAD.fullmatch(start.type[1:]) if start.type.startswith("(") else None
    return int(with_lead[2]) - 1 if with_lead else -1


@lru_cache(maxsize=1024)
def _described(start: Tag, end: Tag, source: str | None) -> tuple[str, str, str, int | None]:
    """Return a span's kind, comment, key and lead."""
    key = bracket.key if source is not None and (bracket := bracket_of(start, source=source)) else ""
    with_lead, lead = _KEY_WITH_LEAD.fullmatch(key), None if _lead_number(start) < 0 else _lead_number(start)
    if described := _KIND_AND_COMMENT.fullmatch(start.comment):
        return described[1], described[2], key.casefold(), lead
    kind = with_lead[1] if with_lead else "" if key.casefold().rstrip("0123456789") in _PLAIN_KEYS else key
    return kind, start.comment or end.comment, key.casefold(), lead
