"""What people have done to a track, as far as the track and the history show it."""

from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np

from beatmark.editing.edits import AttributesEdit, Change, Edit, EntryEdit, EventsEdit
from beatmark.editing.history import History
from beatmark.editing.progress import ReviewProgress
from beatmark.formats.origin import imported_name
from beatmark.model.beat_classes import suggested_count
from beatmark.model.blindness import blindness
from beatmark.model.entries import Attribute
from beatmark.model.errors import EditError
from beatmark.model.events import LabelStatus, is_manual
from beatmark.model.tracks import Track
from beatmark.scoring.matching import STANDARD_WINDOW_S, match

_GLANCE_S, _GLANCE_SHARE = 60.0, 0.25  # a few screens, as in opening a track, and little of the recording


class Corrections(NamedTuple):
    """The difference from the track's first state, so that what was undone does not count."""

    added: int = 0
    removed: int = 0
    moved: int = 0
    labelled: int = 0  # set or confirmed


@dataclass(frozen=True)
class TrackReview:
    name: str
    holds: str
    origin: Literal["plugin", "imported", "own", "recording"]
    finished: bool
    seen_share: float
    seen_s: float
    corrections: Corrections | None  # None where there were changes that the history does not tell
    by_hand: int  # triggers that are marked as placed by a person
    confirmed_places: int
    suggested: int
    blindness: str
    reviewers: tuple[str, ...]
    last_day: str  # of a reviewer's work

    @classmethod
    def of(cls, track: Track, history: History, duration_s: float) -> "TrackReview":
        progress, (made_here, changes) = ReviewProgress(track), _work_on(track, history)
        origin: Literal["plugin", "imported", "own", "recording"] = "own" if made_here else "recording"
        review = cls(
            name=track.stem,
            holds=track.role.value,
            origin="plugin" if Attribute.PLUGIN in track.attributes else "imported" if imported_name(track) else origin,
            finished=progress.finished,
            seen_share=progress.seen_share(duration_s),
            seen_s=progress.seen_share(duration_s) * duration_s,
            corrections=_corrections(track, history, changes),
            by_hand=len(track.events.rows_where(is_manual)),
            confirmed_places=progress.correct_count,
            suggested=suggested_count(track),
            blindness=blindness(track) or "",
            reviewers=tuple(dict.fromkeys(change.reviewer for change in changes if change.reviewer)),
            last_day=max((change.time[:10] for change in changes), default=""),
        )
        return review if review.begun else replace(review, reviewers=(), last_day="")

    @property
    def changed(self) -> bool:
        return self.corrections is None or any(self.corrections) or self.by_hand > 0

    @property
    def begun(self) -> bool:
        corrected = any(self.corrections or ()) or self.by_hand > 0
        studied = self.seen_s > _GLANCE_S or self.seen_share > _GLANCE_SHARE
        return self.finished or corrected or studied or self.confirmed_places > 0

    def anonymous(self, name: str) -> "TrackReview":
        return replace(self, name=name, reviewers=("withheld",) * bool(self.reviewers), last_day="")


def _work_on(track: Track, history: History) -> tuple[bool, list[Change]]:
    """Tell whether the history saw the track begin, and return people's changes to it since, under any name."""
    entry_id, found = track.id, list[Change]()
    for change in reversed(history.changes):
        own = [edit for edit in change.edits if edit.entry_id == entry_id]
        by_plugin = any(isinstance(edit, AttributesEdit) and Attribute.LABELLED in edit.after for edit in own)
        if not by_plugin and any(map(_is_review, own)):
            found.insert(0, change)
        for edit in own:
            if isinstance(edit, EntryEdit) and edit.after is not None:
                if edit.twin_id:
                    entry_id = edit.twin_id
                elif not (change.reverts and edit.before is None):  # or a deleted track returns
                    return True, found
    return False, found


def _is_review(edit: Edit) -> bool:
    if isinstance(edit, AttributesEdit):
        return any(key.startswith((*Attribute.DECISIONS, Attribute.SEEN)) for key in edit.after)
    return isinstance(edit, EventsEdit)


def _corrections(track: Track, history: History, work: list[Change]) -> Corrections | None:
    if track.untouched_result:
        return Corrections()
    with suppress(EditError):
        found = _difference(history.first_state(track.id) or track, track)
        if any(isinstance(edit, EventsEdit) for change in work for edit in change.edits):
            return found
        # Nobody has corrected it here, so any difference is another program's.
        return None if any(found) or Attribute.DIGEST in track.attributes else found
    return None


def _difference(first: Track, now: Track) -> Corrections:
    then_s, now_s = first.beat_times_s, now.beat_times_s
    _, then_rows, now_rows = np.intersect1d(then_s, now_s, return_indices=True)
    others = match(np.delete(then_s, then_rows), np.delete(now_s, now_rows), window_s=STANDARD_WINDOW_S, centre_s=0.0)
    codes = [first.events.codes_at(first.beat_rows[then_rows]), now.events.codes_at(now.beat_rows[now_rows])]
    labelled = 0
    for (old_code, new_code), count in zip(*np.unique(np.column_stack(codes), axis=0, return_counts=True), strict=True):
        old, new = first.events.tags[old_code], now.events.tags[new_code]
        confirmed = new.status is LabelStatus.CONFIRMED and old.status is not LabelStatus.CONFIRMED
        labelled += int(count) * (confirmed or (new.type != old.type and new.status is not LabelStatus.SUGGESTED))
    return Corrections(added=others.fp, removed=others.fn, moved=others.tp, labelled=labelled)
