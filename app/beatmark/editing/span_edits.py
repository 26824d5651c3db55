"""Edits of artefacts and other spans. An existing entry keeps its own convention."""

from collections.abc import Sequence

from beatmark.editing.edits import EntryEdit, EventsEdit, Step
from beatmark.editing.rows import checked_stamp, rows_edit, stamp_text
from beatmark.model.clock import format_elapsed
from beatmark.model.errors import EditError
from beatmark.model.events import Event, Tag
from beatmark.model.links import ALL_CHANNEL_ARTEFACTS, holds_for_all, link_attributes, linked_channels
from beatmark.model.naming import free_id, safe_stem
from beatmark.model.pairing import Span, bracket_of, span_text
from beatmark.model.recording import Recording
from beatmark.model.signals import Channel, signal_of
from beatmark.model.tracks import Role, Track, annotation_rate_hz, default_brackets


def mark_artefact(
    recording: Recording,
    channels: list[Channel],
    start_s: float,
    end_s: float,
    *,
    kind: str = "",
    comment: str = "",
    foreign_files: Sequence[str] = (),
) -> Step:
    """Mark one channel, all channels of one entry, or with no `channels` the whole recording."""
    track = _artefact_track(recording, channels)
    if track is not None:
        return add_span(recording, track, start_s, end_s, kind=kind, comment=comment)
    name = channels[0].name if len(channels) == 1 else signal_of(channels[0]).stem if channels else ""
    entry_id = f"Artefakt_{safe_stem(name)}.csv" if channels else ALL_CHANNEL_ARTEFACTS
    track = Track(
        id=free_id(entry_id, [*recording.entries, *foreign_files]),
        content_class=Role.ARTEFACTS.content_class,
        role=Role.ARTEFACTS,
        rate_hz=annotation_rate_hz(channels or recording.channels),
        attributes=link_attributes(channels),
    )
    step = add_span(recording, track, start_s, end_s, kind=kind, comment=comment)
    return Step(step.summary, [EntryEdit(track.id, None, track), *step.edits])


def add_span(
    recording: Recording, track: Track, start_s: float, end_s: float, *, kind: str = "", comment: str = ""
) -> Step:
    if track.role.holds_points:
        raise EditError(f"{track.id} holds {track.role.value}, not spans.")
    start, end = _stamps(recording, track, start_s, end_s)
    edit = _placed(track, start, end, _convention(track), kind, comment, replacing=None)
    return Step(f"Mark {_described(track, start, end)}", [edit])


def change_span(
    recording: Recording,
    track: Track,
    span: Span,
    *,
    start_s: float | None = None,
    end_s: float | None = None,
    kind: str | None = None,
    comment: str | None = None,
) -> Step:
    """Resize or describe a span. What is None stays as it is."""
    opening, closing = track.events[span.start_row], track.events[span.end_row]
    wanted = (span.kind if kind is None else kind, span.comment if comment is None else comment)
    start, end = opening.stamp, closing.stamp
    if start_s is not None or end_s is not None:
        edges_s = (span.start_s if start_s is None else start_s, span.end_s if end_s is None else end_s)
        start, end = _stamps(recording, track, *edges_s)
    resized, described = (start, end) != (opening.stamp, closing.stamp), wanted != (span.kind, span.comment)
    if not resized and not described:
        return Step("", [])
    # The comment may have stood on the end event, from where it would come back.
    tags = (opening.tag, closing.tag._replace(comment="") if closing.tag.comment == span.comment else closing.tag)
    if not described:
        tags = (opening.tag, closing.tag)
    edit = _placed(track, start, end, tags, *wanted, replacing=span)
    old = _described(track, opening.stamp, closing.stamp)
    if resized:
        return Step(f"Resize {old} to {stamp_text(track, start)}–{stamp_text(track, end)}", [edit])
    return Step(f"Describe {old} as {span_text(*wanted) or 'nothing'}", [edit])


def remove_span(track: Track, span: Span) -> Step:
    edit = rows_edit(track, remove=[span.start_row, span.end_row])
    return Step(f"Delete {_described(track, *edit.removed.stamps[[0, -1]].tolist())}", [edit])


def span_at(track: Track, time_s: float) -> Span | None:
    """Return the span that holds the time; of several, the one that starts last."""
    slack_s = 0.5 / track.rate_hz
    return next((s for s in reversed(track.spans) if s.start_s - slack_s <= time_s <= s.end_s + slack_s), None)


def _artefact_track(recording: Recording, channels: list[Channel]) -> Track | None:
    """Return the entry that is meant for exactly these channels, or else the study's shared one."""
    wanted = {channel.key for channel in channels}
    for track in recording.tracks:
        if track.role is not Role.ARTEFACTS or track.locked_reason:
            continue
        name = track.stem.casefold()
        if not channels and name.partition("_")[0] == "artifact" and holds_for_all(recording, track):
            return track
        linked = {channel.key for channel in linked_channels(recording, track)}
        shared = len({entry_id for entry_id, _ in linked}) > 1 and wanted <= linked
        if channels and name.startswith("artefakt_") and (linked == wanted or shared):
            return track
    return None


def _stamps(recording: Recording, track: Track, start_s: float, end_s: float) -> tuple[int, int]:
    start, end = checked_stamp(recording, track, start_s), checked_stamp(recording, track, end_s)
    if end <= start:
        raise EditError(f"A span must end after it starts, but this one runs from {start_s:g} to {end_s:g} s.")
    return start, end


def _convention(track: Track) -> tuple[Tag, Tag]:
    if track.alternates:
        return Tag(track.events[0].tag.type or "A"), Tag(track.events[min(1, len(track.events) - 1)].tag.type or "A")
    for span in track.spans:
        if span.lead is None and bracket_of(Tag(track.events[span.start_row].tag.type), source=track.source):
            return Tag(track.events[span.start_row].tag.type), Tag(track.events[span.end_row].tag.type)
    opening, closing = default_brackets(track.role)
    return Tag(opening), Tag(closing)


def _placed(
    track: Track, start: int, end: int, tags: tuple[Tag, Tag], kind: str, comment: str, *, replacing: Span | None
) -> EventsEdit:
    """Return the edit that puts a span there, merged with those of its key that it overlaps."""
    if "]" in kind:
        raise EditError(f"{kind!r} cannot be a kind: it must not hold ']'.")
    bracket = bracket_of(tags[0], source=track.source)
    key = bracket.key.casefold() if bracket and not track.alternates else ""
    others = [span for span in track.spans if span != replacing]
    start_s, end_s = start / track.rate_hz, end / track.rate_hz
    merged = [s for s in others if s.key == key and s.start_s < end_s and s.end_s > start_s]
    start = min([start, *(track.events[span.start_row].stamp for span in merged)])
    end = max([end, *(track.events[span.end_row].stamp for span in merged)])
    # No word is lost in a merge: other kinds and all comments go into the one comment.
    kinds = list(dict.fromkeys(filter(None, [kind, *(span.kind for span in merged)])))
    comments = dict.fromkeys(filter(None, [comment, *(span.comment for span in merged), *kinds[1:]]))
    described = (kinds[0] if kinds else "", "; ".join(comments))
    opening = tags[0]
    if replacing is None or described != (replacing.kind, replacing.comment):
        opening = opening._replace(comment=span_text(*described))
    gone = merged + ([replacing] if replacing else [])
    rows = [row for span in gone for row in (span.start_row, span.end_row)]
    edit = rows_edit(track, remove=rows, add=[Event(start, opening)], add_in_front=[Event(end, tags[1])])
    expected = [(s.start_s, s.end_s) for s in others if s not in merged] + [
        (start / track.rate_hz, end / track.rate_hz)
    ]
    _check_pairing(track, edit, expected)
    return edit


def _check_pairing(track: Track, edit: EventsEdit, expected_s: list[tuple[float, float]]) -> None:
    """An event without a partner would capture one of the new ones, and shift every span after it."""
    after = edit.applied_to(track)
    assert isinstance(after, Track)
    if sorted((span.start_s, span.end_s) for span in after.spans) != sorted(expected_s):
        where = f" at {format_elapsed(track.point_times_s[0])}" if len(track.point_rows) else ""
        raise EditError(f"{track.id} has an event{where} that pairs with no other. Delete that one first.")


def _described(track: Track, start: int, end: int) -> str:
    what = {Role.ARTEFACTS: "artefact", Role.PROPOSALS: "proposal"}.get(track.role, "span")
    return f"{what} {stamp_text(track, start)}–{stamp_text(track, end)}"
