"""Building an edit of a track's rows, with the checks that all such edits share."""

import math
import re
from collections.abc import Sequence

import numpy as np

from beatmark.editing.edits import EventsEdit
from beatmark.model.arrays import Ints
from beatmark.model.clock import format_elapsed
from beatmark.model.errors import EditError
from beatmark.model.events import Event, Events
from beatmark.model.messages import Message
from beatmark.model.recording import Recording
from beatmark.model.tracks import Track

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_NOTHING = Events.from_rows()


def rows_edit(
    track: Track,
    *,
    remove: Sequence[int] | Ints = (),
    add: Sequence[Event] | Events = (),
    add_in_front: Sequence[Event] = (),
) -> EventsEdit:
    """Where stamps are equal, `add_in_front` goes before the rows that stay, and `add` behind them."""
    if track.locked_reason:
        text = (
            "{0} was only partly understood, so saving it would lose rows ({1}) "
            "Mend the file, or edit a copy of the track."
        )
        raise EditError(text, track.id, track.locked_reason)
    front, behind = _as_events(add_in_front), _as_events(add)
    for tag in (*front.tags, *behind.tags):
        _check_texts(track, (tag.type, tag.comment))
    removed_rows = np.asarray(remove, dtype=np.int64)
    touched = track.events.rows_at(np.concatenate([track.events.stamps_at(removed_rows), front.stamps, behind.stamps]))
    stays = np.ones(len(touched), np.bool_)
    stays[touched.searchsorted(removed_rows)] = False
    staying = track.events.take(touched[stays]) if len(touched) else _NOTHING
    return EventsEdit(track.id, track.events.take(touched), Events.merged(front, staying, behind))


def checked_stamp(recording: Recording, track: Track, time_s: float) -> int:
    """Return the track's stamp for a time that lies within the recording."""
    last_s = track.events[-1].stamp / track.rate_hz if len(track.events) else 0.0
    end_s = max(recording.duration_s, last_s) if any(map(len, recording.channels)) else 1e9
    if not math.isfinite(time_s) or not 0 <= time_s <= end_s:
        raise EditError("{0:g} s is outside the recording, which runs from 0 to {1:g} s.", time_s, end_s)
    return track.stamp_at(time_s)


def stamp_text(track: Track, stamp: int) -> str:
    return format_elapsed(stamp / track.rate_hz)


def _as_events(rows: Sequence[Event] | Events) -> Events:
    return rows if isinstance(rows, Events) else Events.from_rows(rows) if len(rows) else _NOTHING


def _check_texts(track: Track, texts: tuple[str, str]) -> None:
    try:
        sizes = [len(text.encode()) for text in texts]
    except UnicodeEncodeError:
        raise EditError("The text holds a broken character, and could not be saved.") from None
    advice = Message("Copy the track to lift this limit.")
    if track.text_widths and any(size > width for size, width in zip(sizes, track.text_widths, strict=True)):
        text = "{0} is binary, with {1} bytes for a label and {2} for a comment. {3}"
        raise EditError(text, track.id, *track.text_widths, advice)
    unescaped = track.text_widths or "xmlFileFormat" in track.header_xml
    if unescaped and any(_NOT_IN_XML.search(text) or text != text.strip() for text in texts):
        text = "The file of {0} cannot hold control characters, or blanks around a text. {1}"
        raise EditError(text, track.id, advice)
