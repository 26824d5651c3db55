"""Tracks: event entries, seen as points and spans."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cache, cached_property

import numpy as np

from beatmark.model.annotations import Beats, Spans
from beatmark.model.arrays import Floats, Ints, merged_ranges, nearest_indices
from beatmark.model.beat_codes import BEAT_CODES, LETTER_NOTE_CODES, NON_BEAT_CODES
from beatmark.model.entries import Attribute, Entry
from beatmark.model.events import Event, Events, LabelStatus, Tag
from beatmark.model.pairing import (
    Span,
    SpanTable,
    bracket_of,
    bracket_rows,
    merged_description,
    pair_alternating,
    pair_brackets,
    span_text,
)
from beatmark.model.points import Points
from beatmark.model.signals import Channel

ARTEFACT_KINDS = ("noise", "motion", "clipping", "flat line", "spike", "baseline jump", "foreign sound", "other")


class Role(StrEnum):
    BEATS = "beats"
    BREATHS = "breaths"
    MARKERS = "markers"
    ARTEFACTS = "artefacts"
    PROPOSALS = "proposals"  # artefacts that a plugin suggests, which count for nothing until they are accepted
    SPANS = "spans"

    @property
    def holds_points(self) -> bool:
        return self in (Role.BEATS, Role.BREATHS, Role.MARKERS)

    @property
    def holds_artefacts(self) -> bool:
        return self in (Role.ARTEFACTS, Role.PROPOSALS)

    @property
    def holds_triggers(self) -> bool:
        return self in (Role.BEATS, Role.BREATHS)

    @property
    def content_class(self) -> str:
        return "ARTIFACT" if self.holds_artefacts else {Role.BEATS: "TRIGGER", Role.BREATHS: "RESP"}.get(self, "MARKER")


@dataclass(frozen=True, eq=False, kw_only=True)
class Track(Entry):
    """An event entry. It keeps its rows as they were read; points and spans are views of them."""

    rate_hz: float
    role: Role
    events: Events = field(default_factory=Events.from_rows)
    source: str = "Beatmark"
    locked_reason: str = ""  # set where the file was only partly understood, and so must not be rewritten
    text_widths: tuple[int, int] | None = None  # bytes for type and comment, in a binary file

    @cached_property
    def alternates(self) -> bool:
        """Whether spans are marked without brackets, as in the study's `Artefakt_*` entries."""
        if not self.id.casefold().startswith("artefakt_") or not len(self.events):
            return False
        return not len(bracket_rows(self.events, self.source))

    @cached_property
    def span_table(self) -> SpanTable:
        if self.alternates:
            return pair_alternating(self.events, rate_hz=self.rate_hz)
        return pair_brackets(self.events, rate_hz=self.rate_hz, source=self.source)

    @cached_property
    def points(self) -> Points:
        """The rows that belong to no span."""
        if not len(table := self.span_table):
            return Points(self.events, self.rate_hz, table.start_rows)
        paired = np.concatenate([table.start_rows, table.end_rows])
        paired.sort(kind="stable")
        return Points(self.events, self.rate_hz, paired)

    @cached_property
    def beats(self) -> Points:
        """The points that count as triggers."""
        other = self.events.rows_where(_is_note_or_letter if self._has_letter_notes else _is_note)
        return self.points.without(other)

    # The next five cost the whole track, and anew after each edit. What follows an edit reads the three above.
    @cached_property
    def spans(self) -> list[Span]:
        return self.span_table.take(slice(None))

    @property
    def point_rows(self) -> Ints:
        return self.points.all_rows

    @property
    def point_times_s(self) -> Floats:
        return self.points.all_times_s

    @property
    def beat_rows(self) -> Ints:
        return self.beats.all_rows

    @property
    def beat_times_s(self) -> Floats:
        return self.beats.all_times_s

    @cached_property
    def untouched_result(self) -> bool:
        """Whether a plugin made the track and nobody has changed it since."""
        if (digest := self.attributes.get(Attribute.DIGEST)) is None or len(self.events.rows_where(_is_confirmed)):
            return False
        return digest == (self.events.digest if "-" in digest else self.events.sha_digest)

    def stamp_at(self, time_s: float) -> int:
        return round(float(time_s) * self.rate_hz)

    def changes_since(self, earlier: "Track") -> list[tuple[float, float]]:
        """Return stretches of time, both ends included, outside which points, beats and spans are as they were."""
        if self._reading != earlier._reading:
            return [(-math.inf, math.inf)]
        changes_s = [(a / self.rate_hz, b / self.rate_hz) for a, b in self.events.changes_since(earlier.events)]
        if changes_s and (len(self.span_table) or len(earlier.span_table)):
            changes_s += self.span_table.changes_since(earlier.span_table)
        return merged_ranges(changes_s)

    @property
    def _reading(self) -> tuple[object, ...]:
        """All but the rows themselves that decides what they mean."""
        return self.rate_hz, self.role, self.source, self.alternates, self._has_letter_notes

    @cached_property
    def _has_letter_notes(self) -> bool:
        """Letters are notes among PhysioNet's beat codes, but may be anything where they prevail."""
        letters = len(self.events.rows_where(_is_letter)) if self.role is Role.BEATS else 0
        return letters > 0 and letters <= len(self.events) - len(self.events.rows_where(_lacks_beat_code))


def _is_confirmed(tag: Tag) -> bool:
    return tag.status is LabelStatus.CONFIRMED


def _is_note(tag: Tag) -> bool:
    return tag.type in NON_BEAT_CODES or bracket_of(tag) is not None


def _is_letter(tag: Tag) -> bool:
    return tag.type in LETTER_NOTE_CODES


def _is_note_or_letter(tag: Tag) -> bool:
    return _is_note(tag) or _is_letter(tag)


def _lacks_beat_code(tag: Tag) -> bool:
    return tag.type not in BEAT_CODES


def guess_role(entry_id: str, content_class: str, events: Events) -> Role:
    """Guess what another program's event entry is for."""
    names = f"{entry_id} {content_class}".casefold()
    if re.search(r"art[ei]fa[ck]t", names) and content_class.upper() != "TRIGGER":
        return Role.ARTEFACTS
    if re.search(r"(?<![a-z])(resp|breath|atmung|atem)", names):
        return Role.BREATHS
    if re.search(r"trig|fusion|qrs|beat", names) or content_class.upper() == "R":
        return Role.BEATS
    if len(events) and events.where(lambda tag: bracket_of(tag) is not None).mean() > 0.5:
        return Role.SPANS
    beat_like = len(events) and events.where(lambda tag: tag.type in BEAT_CODES).mean() > 0.9
    return Role.BEATS if beat_like and "marker" not in names else Role.MARKERS


def gather_spans(spans: Iterable[Span], *, name: str = "", artefacts: bool = True) -> Spans:
    ordered = sorted(spans, key=lambda span: span.start_s)
    return Spans(
        np.array([span.start_s for span in ordered]),
        np.array([span.end_s for span in ordered]),
        [span.kind for span in ordered],
        [span.comment for span in ordered],
        name=name,
        artefacts=artefacts,
    )


def default_brackets(role: Role) -> tuple[str, str]:
    return ("(artifact", "artifact)") if role.holds_artefacts else ("(span", "span)")


def beat_events(beats: Beats, rate_hz: float, *, made_from: Iterable[Track] = ()) -> Events:
    """A beat stays manual where a person placed it in one of the tracks that it was `made_from`."""
    stamps = np.rint(beats.times_s * rate_hz).astype(np.int64)
    manual = np.zeros(len(stamps), dtype=np.bool_)
    for track in made_from:
        if len(placed_s := track.events.stamps[track.events.where(lambda tag: tag.manual)] / track.rate_hz):
            manual |= np.abs(placed_s[nearest_indices(placed_s, beats.times_s)] - beats.times_s) < 0.501 / rate_hz
    tag_of = cache(
        lambda label, comment, by_hand, suggested: Tag(label or "N", comment, by_hand, LabelStatus(suggested))
    )
    suggested = beats.suggested or [False] * len(beats)
    return Events.from_columns(stamps, map(tag_of, beats.labels, beats.comments, manual.tolist(), suggested))


def span_events(spans: Spans, *, rate_hz: float) -> Events:
    """Return the rows of a new track. Artefacts that overlap are merged; other spans get a number in their type."""
    levels: list[list[tuple[int, int, list[tuple[str, str]]]]] = [[]]
    columns = (spans.starts_s, spans.ends_s, spans.kinds, spans.comments)
    for start_s, end_s, kind, comment in sorted(zip(*columns, strict=True)):
        start, end, texts = round(start_s * rate_hz), round(end_s * rate_hz), [(kind, comment)]
        free = next((level for level in levels if not level or level[-1][1] <= start), None)
        if free is None and spans.artefacts:
            start, reach, earlier = (free := levels[0]).pop()
            end, texts = max(end, reach), earlier + texts
        elif free is None:
            levels.append(free := [])
        free.append((start, max(end, start + 1), texts))
    key = default_brackets(Role.ARTEFACTS if spans.artefacts else Role.SPANS)[0][1:]
    return Events.from_rows(
        Event(*row)
        for depth, level in enumerate(levels)
        for start, end, texts in level
        for row in (
            (start, Tag(f"({key}{depth or ''}", span_text(*merged_description(texts)))),
            (end, Tag(f"{key}{depth or ''})")),
        )
    )


def annotation_rate_hz(channels: Iterable[Channel]) -> float:
    """Return the grid for a new track: its signal's, unless that is too coarse to place anything on."""
    highest_hz = max((channel.rate_hz for channel in channels), default=0.0)
    return highest_hz if highest_hz >= 50 else 1000.0
