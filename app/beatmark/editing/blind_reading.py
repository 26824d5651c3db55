"""A blind second reading: what it starts from, what it hides, and what the recording notes of it."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from beatmark.editing.choosing import choose_track
from beatmark.editing.edits import Change, Edit, EntryEdit, Step, attributes_edit
from beatmark.editing.track_edits import copy_track
from beatmark.formats.origin import notes_of
from beatmark.model.blindness import GIVEN_UP, UNDER_WAY, kept_note, open_reading, refuse_if_blind
from beatmark.model.entries import Attribute, Entry
from beatmark.model.errors import EditError
from beatmark.model.events import is_manual
from beatmark.model.labels import IRREGULAR_RHYTHM
from beatmark.model.messages import Message
from beatmark.model.provenance import is_replaceable
from beatmark.model.recording import Recording
from beatmark.model.staleness import input_ids, stale_results
from beatmark.model.tracks import Role, Track


def starting_points(recording: Recording) -> list[Track]:
    """Return the beats that programs found in the signals, and in which no person has had a hand."""
    concealed, stale = _readers_work(recording, None), stale_results(recording)
    beats = [track for track in recording.tracks if track.role is Role.BEATS and len(track.beats)]
    # One that is out of date may have been made from corrections that were taken back since.
    fused = {track.id for track in beats for i in input_ids(track) if isinstance(recording.entries.get(i), Track)}
    return [track for track in beats if track.id not in concealed | (fused & stale.keys())]


def begin(recording: Recording, start: Track, reading_id: str) -> Step:
    refuse_if_blind(recording)
    if start not in starting_points(recording):
        raise EditError("{0} is not a detector's own result, so a blind reading cannot start from it.", start.id)
    (copying,) = copy_track(recording, start, reading_id).edits
    assert isinstance(copying, EntryEdit)
    assert isinstance(copying.after, Track)
    reading = replace(copying.after, attributes={**copying.after.attributes, Attribute.BLIND: UNDER_WAY})
    summary = Message("Begin the blind reading {0} from {1}", reading_id, start.id)
    return Step(summary, [EntryEdit(reading_id, None, reading), *choose_track(recording, reading).edits])


def finish(reading: Track) -> Step:
    notes = {Attribute.BLIND: kept_note(reading), Attribute.FINISHED: "true"}
    return Step(Message("Finish the blind reading {0}", reading.id), [attributes_edit(reading, notes)])


def give_up(reading: Track) -> Step:
    summary = Message("Give up the blindness of {0}", reading.id)
    return Step(summary, [attributes_edit(reading, {Attribute.BLIND: GIVEN_UP})])


def as_seen_blind(recording: Recording) -> Recording:
    """Return the recording without the other readers' work while a blind reading is under way, and else as it is."""
    if (reading := open_reading(recording)) is None:
        return recording
    concealed = _readers_work(recording, reading)
    return replace(recording, entries={key: e for key, e in recording.entries.items() if key not in concealed})


def as_evidence_for(recording: Recording, track: Track) -> Recording:
    """The doubts about a blind reading must not tell what the other readers found."""
    return as_seen_blind(recording) if track is open_reading(recording) else recording


def check_step(recording: Recording, step: Step) -> None:
    """Refuse a step that would end a blind reading unnoted, or whose outcome would be hidden as a reader's work."""
    if (reading := open_reading(recording)) is None or all(_corrects(edit, reading) for edit in step.edits):
        return
    entries = dict(recording.entries)
    for edit in step.edits:
        if (entry := edit.applied_to(entries.pop(edit.entry_id, None))) is not None:
            entries[edit.entry_id] = entry
    after = replace(recording, entries=entries)
    if (still_open := open_reading(after)) is None:
        raise EditError("Finish the blind reading {0} first, or give it up.", reading.stem)
    before, now = _readers_work(recording, reading), _readers_work(after, still_open)
    if (before | now) & {edit.entry_id for edit in step.edits}:
        raise EditError("During the blind reading, {0} is the only track of beats to work on.", reading.stem)


def changes_seen_blind(changes: Sequence[Change], shown_ids: Collection[str]) -> list[Change]:
    """Return the changes since the reading began that touch nothing hidden. Earlier ones are all another reader's."""
    beginnings = [n for n, change in enumerate(changes) if any(not e.twin_id for e in _new_readings(change))]
    own = changes[beginnings[-1] :] if beginnings else changes
    known = {*shown_ids, *(edit.entry_id for change in own for edit in _new_readings(change))}  # under any name
    return [change for change in own if known.issuperset(change.entry_ids)]


def _corrects(edit: Edit, reading: Track) -> bool:
    return not isinstance(edit, EntryEdit) and edit.entry_id == reading.id


def _new_readings(change: Change) -> list[EntryEdit]:
    made = (edit for edit in change.edits if isinstance(edit, EntryEdit) and edit.before is None)
    return [edit for edit in made if edit.after is not None and edit.after.attributes.get(Attribute.BLIND) == UNDER_WAY]


def _readers_work(recording: Recording, reading: Track | None) -> set[str]:
    """Return the ids of what people and other programs have said of the beats, and of all that was made from it."""
    others = [entry for entry in recording.entries.values() if entry is not reading]
    read = [entry for entry in others if isinstance(entry, Track) and _is_a_reading(entry)]
    found = {track.id for each in read for track in (each, *notes_of(recording, each))}
    made_from = {entry.id: set(input_ids(entry)) for entry in others}
    found |= {entry.id for entry in others if _has_lost_input(recording, entry, made_from[entry.id])}
    while more := {entry_id for entry_id, inputs in made_from.items() if inputs & found} - found:
        found |= more
    return found


def _is_a_reading(track: Track) -> bool:
    if track.role is Role.BEATS:
        return not is_replaceable(track) or len(track.events.rows_where(is_manual)) > 0
    by_hand = track.role is Role.SPANS and not track.untouched_result
    return by_hand and any(span.kind.casefold() == IRREGULAR_RHYTHM for span in track.spans)


def _has_lost_input(recording: Recording, result: Entry, inputs: set[str]) -> bool:
    """A track that was deleted, or replaced by the result itself, may have been a reader's."""
    tracks = (name for name in inputs if name.casefold().endswith(".csv") and "/" not in name)
    return any(name not in recording.entries or (name == result.id and isinstance(result, Track)) for name in tracks)
