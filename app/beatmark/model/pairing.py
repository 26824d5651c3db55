"""Spans are pairs of events, by conventions that differ between programs."""

import re
from collections import defaultdict, deque
from typing import NamedTuple

import numpy as np

from beatmark.model.events import Events, Tag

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


def pair_brackets(events: Events, *, rate_hz: float, source: str) -> list[Span]:
    """Pair each start with the next free end of the same key, ignoring case."""
    waiting: dict[str, deque[tuple[int, str]]] = defaultdict(deque)
    spans = []
    for row in np.flatnonzero(events.where(lambda tag: bracket_of(tag, source=source) is not None)).tolist():
        bracket = bracket_of(events[row].tag, source=source)
        assert bracket is not None
        starts = waiting[bracket.key.casefold()]
        if bracket.opens:
            starts.append((row, bracket.key))
        elif starts:
            start_row, key = starts.popleft()
            spans.append(_span(events, start_row, row, key, rate_hz))
    return sorted(spans)


def pair_alternating(events: Events, *, rate_hz: float) -> list[Span]:
    """Pair the first event with the second, the third with the fourth, and so on."""
    return [_span(events, row, row + 1, "", rate_hz) for row in range(0, len(events) - 1, 2)]


def span_text(kind: str, comment: str) -> str:
    """Return the start event's comment: `[kind] comment`."""
    if not kind and not _KIND_AND_COMMENT.fullmatch(comment):
        return comment
    return f"[{kind}] {comment}" if comment else f"[{kind}]"


def _span(events: Events, start_row: int, end_row: int, key: str, rate_hz: float) -> Span:
    start, end = events[start_row], events[end_row]
    with_lead = _KEY_WITH_LEAD.fullmatch(key)
    lead = int(with_lead[2]) - 1 if with_lead and int(with_lead[2]) else None
    if described := _KIND_AND_COMMENT.fullmatch(start.tag.comment):
        kind, comment = described.groups()
    else:
        kind = with_lead[1] if with_lead else "" if key.casefold() in _PLAIN_KEYS else key
        comment = start.tag.comment or end.tag.comment
    return Span(start_row, end_row, start.stamp / rate_hz, end.stamp / rate_hz, kind, comment, key.casefold(), lead)
