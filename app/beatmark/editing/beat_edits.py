"""Edits of beats, breaths and markers. A row is an index into the track's events."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from beatmark.editing.edits import Step
from beatmark.editing.rows import checked_stamp, rows_edit, stamp_text
from beatmark.model.arrays import Ints, between, nearest_indices
from beatmark.model.clock import format_elapsed
from beatmark.model.errors import EditError
from beatmark.model.events import Event, Tag
from beatmark.model.pairing import bracket_of
from beatmark.model.recording import Recording
from beatmark.model.tracks import Role, Track

Rows = Sequence[int] | Ints


def nearest_row(track: Track, time_s: float, *, within_s: float) -> int | None:
    if not len(track.point_rows):
        return None
    index = nearest_indices(track.point_times_s, np.array([time_s]))[0]
    return int(track.point_rows[index]) if abs(track.point_times_s[index] - time_s) <= within_s else None


def row_at(track: Track, time_s: float) -> int:
    """Return the row of the point at a time, allowing only for rounding."""
    row = nearest_row(track, time_s, within_s=max(0.5 / track.rate_hz, 0.001) + 1e-9)
    if row is None:
        nearest = nearest_row(track, time_s, within_s=np.inf)
        advice = "" if nearest is None else f" The nearest is at {track.events[nearest].stamp / track.rate_hz} s."
        raise EditError(f"{track.id} has no {noun(track)} at {time_s} s.{advice}")
    return row


def rows_between(track: Track, start_s: float, end_s: float) -> Ints:
    return track.point_rows[between(track.point_times_s, start_s, end_s)]


def noun(track: Track) -> str:
    return {Role.BEATS: "beat", Role.BREATHS: "breath"}.get(track.role, "marker")


def add_beat(recording: Recording, track: Track, time_s: float, *, label: str = "", comment: str = "") -> Step:
    if not track.role.holds_points:
        raise EditError(f"{track.id} holds spans, not beats.")
    stamp = _free_stamp(recording, track, time_s)
    tag = _checked(track, Tag(label or ("M" if track.role is Role.MARKERS else "N"), comment, manual=True))
    return Step(f"Add {noun(track)} at {stamp_text(track, stamp)}", [rows_edit(track, add=[Event(stamp, tag)])])


def move_beat(recording: Recording, track: Track, row: int, time_s: float) -> Step:
    old = track.events[row]
    if checked_stamp(recording, track, time_s) == old.stamp:
        return Step("", [])
    new = Event(_free_stamp(recording, track, time_s), old.tag._replace(manual=True))
    summary = f"Move {noun(track)} from {stamp_text(track, old.stamp)} to {stamp_text(track, new.stamp)}"
    return Step(summary, [rows_edit(track, remove=[row], add=[new])])


def remove_beats(track: Track, rows: Rows) -> Step:
    return Step(f"Delete {_described(track, rows)}", [rows_edit(track, remove=rows)]) if len(rows) else Step("", [])


def label_beats(track: Track, rows: Rows, label: str) -> Step:
    return _retag(track, rows, "Label {} as " + label.replace("{", "{{").replace("}", "}}"), type=label)


def comment_beat(track: Track, row: int, comment: str) -> Step:
    said = comment.replace("{", "{{").replace("}", "}}")
    return _retag(track, [row], "Comment {}: " + said if comment else "Clear the comment of {}", comment=comment)


def _retag(track: Track, rows: Rows, summary: str, **changed: Any) -> Step:
    old = [track.events[int(row)] for row in rows]
    new = [Event(stamp, _checked(track, tag._replace(**changed))) for stamp, tag in old]
    if old == new:
        return Step("", [])
    return Step(summary.format(_described(track, rows)), [rows_edit(track, remove=rows, add=new)])


def _described(track: Track, rows: Rows) -> str:
    stamps = track.events.stamps[np.asarray(rows)]
    first, last = stamp_text(track, int(stamps.min())), stamp_text(track, int(stamps.max()))
    return f"{noun(track)} at {first}" if len(rows) == 1 else f"{len(rows):,} {noun(track)}s from {first} to {last}"


def _free_stamp(recording: Recording, track: Track, time_s: float) -> int:
    stamp = checked_stamp(recording, track, time_s)
    if nearest_row(track, stamp / track.rate_hz, within_s=0.25 / track.rate_hz) is not None:
        raise EditError(f"{track.id} already has a {noun(track)} at {format_elapsed(time_s)}.")
    return stamp


def _checked(track: Track, tag: Tag) -> Tag:
    if not tag.type.strip() or bracket_of(tag, source=track.source) is not None:
        raise EditError(f"{tag.type!r} cannot be a label: it must not be empty, nor open or close a span.")
    return tag
