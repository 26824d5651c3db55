"""What a track notes of having been read blind."""

from beatmark.model.entries import Attribute
from beatmark.model.errors import EditError
from beatmark.model.links import choice_number
from beatmark.model.messages import Message
from beatmark.model.recording import Recording
from beatmark.model.tracks import Track

UNDER_WAY, GIVEN_UP, KEPT, EDITED_SINCE = "under way", "given up", "kept", "edited since"
_SENTENCES = {
    UNDER_WAY: "{0} is a blind reading that is not finished.",
    GIVEN_UP: "{0} did not stay blind: the other readings were shown before it was finished.",
    KEPT: "{0} was read blind to the end.",
    EDITED_SINCE: "{0} was read blind, but edited after the other readings were shown.",
}


def open_reading(recording: Recording) -> Track | None:
    """Return the blind reading that is under way. After a save that kept two versions, it is the one edited last."""
    readings = [track for track in recording.tracks if track.attributes.get(Attribute.BLIND) == UNDER_WAY]
    return max(reversed(readings), key=choice_number, default=None)


def refuse_if_blind(recording: Recording) -> None:
    if (reading := open_reading(recording)) is not None:
        raise EditError("The blind reading {0} is not finished yet.", reading.stem)


def kept_note(track: Track) -> str:
    """The digest shows a later edit by any program."""
    return f"{KEPT} {track.events.digest}"


def blindness(track: Track) -> str | None:
    """Return one of the four states; None for a track that is no blind reading."""
    note = track.attributes.get(Attribute.BLIND, "")
    if note.startswith(KEPT):
        return KEPT if note == kept_note(track) else EDITED_SINCE
    return note if note in (UNDER_WAY, GIVEN_UP) else None


def blindness_text(*tracks: Track) -> str:
    return Message.joined(Message(_SENTENCES[state], track.stem) for track in tracks if (state := blindness(track)))
