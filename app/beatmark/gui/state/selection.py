"""The track being edited, and what is selected."""

from typing import Any

import numpy as np
from PySide6.QtCore import Signal

from beatmark.editing.choosing import as_if_chosen, choose_track
from beatmark.gui.state.channels import ChannelSetup
from beatmark.gui.state.document import Document
from beatmark.gui.state.part import StatePart
from beatmark.gui.state.viewport import Viewport
from beatmark.gui.widgets.translation import tr
from beatmark.model.arrays import Ints
from beatmark.model.errors import EditError
from beatmark.model.links import choice_number, chosen_track
from beatmark.model.pairing import Span
from beatmark.model.recording import Recording
from beatmark.model.tracks import Track

_NO_POINTS: Ints = np.empty(0, np.int64)


class Selection(StatePart):
    """Points of the active track, or one span, or a range of time. Held by time, so that it outlives edits."""

    track_changed = Signal()
    changed = Signal()
    span_selected = Signal()

    def __init__(self, document: Document, viewport: Viewport, setup: ChannelSetup, stored: dict[str, Any]) -> None:
        super().__init__(document)
        self._document, self._viewport, self._setup = document, viewport, setup
        # What was being edited here counts until someone chooses another track in the recording.
        self._track_id = str(stored.get("editing", "")) if stored.get("chosen", []) == self._chosen else ""
        self._choice_id = self._track_id  # choosing is no edit, and joins the recording with the next save
        self.stamps = self.group_stamps = _NO_POINTS
        self.edges_s: tuple[float, float] | None = None  # where a range was begun, and where it ends
        self._span: tuple[str, float, Span] | None = None  # track id, a time inside it, and the span as it was
        self._last_number = self._highest_number
        self._follow_edit()
        self._go_to_channel()
        document.edited.connect(self._follow_edit)

    def to_json(self) -> dict[str, Any]:
        return {"editing": self._track_id, "chosen": self._chosen}

    @property
    def recording_with_choice(self) -> Recording:
        """The recording as it will be once the choice of a track has been saved."""
        track, recording = self._unsaved_choice, self._document.recording
        return recording if track is None else as_if_chosen(recording, track)

    @property
    def _chosen(self) -> list[object]:
        track = chosen_track(self._document.recording)
        return [] if track is None or not choice_number(track) else [track.id, choice_number(track)]

    @property
    def _highest_number(self) -> int:
        return max(map(choice_number, self._document.recording.tracks), default=0)

    @property
    def _unsaved_choice(self) -> Track | None:
        track = self._document.track(self._choice_id)
        if track is None or not track.role.holds_triggers:
            return None
        return None if track is chosen_track(self._document.recording, track.role) else track

    def commit_choice(self) -> None:
        if (track := self._unsaved_choice) is not None:
            self._document.commit(choose_track(self._document.recording, track), announce=False, undoable=False)
        self._choice_id = ""

    @property
    def active_track(self) -> Track | None:
        return self._document.track(self._track_id)

    @property
    def trigger_track(self) -> Track | None:
        """The active track, if it holds beats or breaths."""
        track = self.active_track
        return track if track is not None and track.role.holds_triggers else None

    @property
    def rhythm_track(self) -> Track | None:
        """The track whose intervals are shown."""
        return self.trigger_track or chosen_track(self.recording_with_choice)

    @property
    def rows(self) -> Ints:
        track = self.active_track
        if track is None or not len(self.stamps):
            return _NO_POINTS
        rows = track.events.rows_at(self.stamps)
        rows = rows[track.points.holds(rows)]
        return rows[:1] if len(self.stamps) == 1 else rows  # of doubled beats, one

    @property
    def span(self) -> tuple[Track, Span] | None:
        if self._span is None or (track := self._document.track(self._span[0])) is None:
            return None
        _, time_s, was = self._span
        holding = [span for span in track.span_table.touching(time_s, time_s) if time_s < span.end_s]
        # A span that comes to overlap another changes its key, and one that is described anew its kind.
        same_kind = [span for span in holding if span.kind == was.kind and not track.role.holds_artefacts]
        found = [span for span in same_kind or holding if span.key == was.key] or same_kind
        return (track, found[-1]) if found else None

    @property
    def range_s(self) -> tuple[float, float] | None:
        return (min(self.edges_s), max(self.edges_s)) if self.edges_s and len(set(self.edges_s)) == 2 else None

    def require_track(self) -> Track:
        if (track := self.active_track) is None:
            raise EditError(tr("There is no track to edit. Detect beats, or start a track with Track ▸ New."))
        return track

    def require_range_s(self) -> tuple[float, float]:
        if self.range_s is None:
            raise EditError(tr("Select a range first: drag over it, or hold Shift and press ← or →."))
        return self.range_s

    def activate(self, track_id: str) -> None:
        if (track := self._document.track(track_id)) is not None and track.role.holds_triggers:
            self._choice_id = track_id
        if track_id != self._track_id:
            self._track_id = track_id
            self.clear()
            self._go_to_channel()
            self._setup.set_tracks_hidden(track_id, hidden=False)
            self.track_changed.emit()

    def clear(self) -> None:
        self._select()

    def select_stamps(self, stamps: Ints) -> None:
        self._select(stamps)

    def select_group(self, stamps: Ints) -> None:
        """Select many points, and keep them in mind for stepping through."""
        self.group_stamps = stamps
        self._select(stamps)

    def select_point(self, track: Track, stamp: int) -> None:
        self.activate(track.id)
        self._select(np.array([stamp]))
        self._viewport.point_at(stamp / track.rate_hz)

    def select_span(self, track: Track, span: Span, inside_s: float | None = None) -> None:
        """A span that has just been resized is found again by a time inside it."""
        self._select(span=(track.id, span.start_s if inside_s is None else inside_s, span))
        self.span_selected.emit()

    def select_range(self, from_s: float, to_s: float) -> None:
        self._select(edges_s=(from_s, to_s))

    def _select(
        self,
        stamps: Ints = _NO_POINTS,
        span: tuple[str, float, Span] | None = None,
        edges_s: tuple[float, float] | None = None,
    ) -> None:
        self.stamps, self._span, self.edges_s = stamps, span, edges_s
        self.changed.emit()

    def _go_to_channel(self) -> None:
        if track := self.active_track:
            self._setup.make_current(self._document.scene.channel_of(track))

    def _follow_edit(self) -> None:
        earlier, self._last_number = self._last_number, self._highest_number
        if self._last_number != earlier:  # a later choice stands, but an undo does not take the user off the track
            self._choice_id = self._track_id if self._last_number < earlier else ""
        if self.active_track is None:
            before, likely = self._track_id, chosen_track(self._document.recording)
            self._track_id, self.stamps, self.edges_s = likely.id if likely else "", _NO_POINTS, None
            if self._track_id != before:
                self.track_changed.emit()
