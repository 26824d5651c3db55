"""What the editing gestures and keys do. Mouse and keyboard share these."""

from dataclasses import dataclass

import numpy as np

from beatmark.editing import beat_edits, span_edits, track_edits
from beatmark.editing.edits import AttributesEdit, Change, EventsEdit
from beatmark.editing.snapping import snap_to_peak
from beatmark.gui.state.channels import ChannelSetup
from beatmark.gui.state.document import Document
from beatmark.gui.state.selection import Selection
from beatmark.gui.state.status import StatusMessages
from beatmark.gui.state.viewport import Viewport
from beatmark.gui.widgets.translation import tr
from beatmark.model.arrays import Ints
from beatmark.model.errors import EditError
from beatmark.model.pairing import Span
from beatmark.model.signals import Channel, signal_of
from beatmark.model.tracks import Track

_REACH_PX = 6
_COARSEST_S_A_PIXEL = 0.08  # beyond this, a click cannot say which beat it means


def usual_labels() -> dict[str, str]:
    return {
        "N": tr("Normal (N)"),
        "V": tr("Ventricular (V)"),
        "S": tr("Supraventricular (S)"),
        "F": tr("Fusion beat (F)"),
        "Q": tr("Unclassifiable (Q)"),
    }


@dataclass
class Editor:
    _document: Document
    _viewport: Viewport
    _setup: ChannelSetup
    _selection: Selection
    _status: StatusMessages
    artefact_kind: str = "noise"  # of new marks

    @property
    def reach_s(self) -> float:
        """How far from a point the pointer may be, and still mean it."""
        return _REACH_PX * self._viewport.seconds_a_pixel

    def chosen_rows(self) -> tuple[Track, Ints]:
        """Return the selected points, or those in the selected range, or else the one at the cursor."""
        track = self._selection.require_track()
        if self._selection.range_s:
            rows = beat_edits.rows_between(track, *self._selection.range_s)
        elif not len(rows := self._selection.rows):
            near = beat_edits.nearest_row(track, self._viewport.cursor_s, within_s=self.reach_s)
            rows = np.array([] if near is None else [near], dtype=np.int64)
        if not len(rows):
            raise EditError(tr("Select a beat first: click it, or step to it with ← and →."))
        return track, rows

    def chosen_row(self) -> tuple[Track, int]:
        track, rows = self.chosen_rows()
        if len(rows) > 1:
            raise EditError(tr("{0} beats are selected, and this works on one.", len(rows)))
        return track, int(rows[0])

    def can_aim(self, track: Track) -> bool:
        """Tell whether the view is close enough to point at one of the track's events."""
        return self._viewport.seconds_a_pixel <= _COARSEST_S_A_PIXEL or track.role.value != "beats"

    def _snapped_s(self, track: Track, time_s: float, *, exact: bool) -> float:
        channel = self._document.scene.channel_of(track)
        if exact or channel is None or not track.role.holds_triggers:
            return time_s
        return snap_to_peak(channel, track, time_s, at_least_s=min(self.reach_s, 0.2))

    def add_beat(self, time_s: float, *, exact: bool = False) -> None:
        track = self._selection.require_track()
        time_s = self._snapped_s(track, time_s, exact=exact)
        # A peak that has its trigger a few samples off must not get a second one.
        row = None if exact else beat_edits.nearest_row(track, time_s, within_s=0.05)
        if row is not None:
            self._selection.select_point(track, track.events[row].stamp)
            self._status.post(tr("There already is a trigger on this peak."))
            return
        self._document.commit(beat_edits.add_beat(self._document.recording, track, time_s))
        self._selection.select_point(track, track.stamp_at(time_s))

    def move_beat(self, row: int, time_s: float, *, exact: bool = False) -> None:
        track = self._selection.require_track()
        time_s = self._snapped_s(track, time_s, exact=exact)
        self._document.commit(beat_edits.move_beat(self._document.recording, track, row, time_s))
        self._selection.select_point(track, track.stamp_at(time_s))

    def nudge(self, samples: int) -> None:
        """Move by samples of the signal, or of the track where those are coarser."""
        track, row = self.chosen_row()
        channel = self._document.scene.channel_of(track)
        step = 1 if channel is None else max(round(track.rate_hz / channel.rate_hz), 1)
        self.move_beat(row, (track.events[row].stamp + samples * step) / track.rate_hz, exact=True)

    def delete_selection(self) -> None:
        if chosen := self._selection.span:
            self._document.commit(span_edits.remove_span(*chosen))
        else:
            self._document.commit(beat_edits.remove_beats(*self.chosen_rows()))
        self._selection.clear()

    def label(self, text: str) -> None:
        self._document.commit(beat_edits.label_beats(*self.chosen_rows(), text))

    def confirm_labels(self) -> None:
        step = beat_edits.confirm_labels(*self.chosen_rows())
        self._document.commit(step)
        if not step.edits:
            self._status.post(tr("These labels are no suggestions, so there is nothing to confirm."))

    def mark_artefact(self, channel: Channel | None, start_s: float, end_s: float) -> None:
        """Without a channel, mark them all."""
        channels, marks = [] if channel is None else [channel], [(start_s, end_s, self.artefact_kind, "")]
        step = span_edits.mark_artefacts(self._document.recording, channels, marks, self._document.foreign_files())
        self._setup.set_tracks_hidden(step.edits[0].entry_id, hidden=False)
        self._document.commit(step)
        self._select_span_at(step.edits[0].entry_id, (start_s + end_s) / 2)

    def add_span(self, track: Track, start_s: float, end_s: float, kind: str) -> None:
        self._document.commit(span_edits.add_spans(self._document.recording, track, [(start_s, end_s, kind, "")]))
        self._select_span_at(track.id, (start_s + end_s) / 2, kind)

    def resize_span(self, track: Track, span: Span, start_s: float, end_s: float) -> None:
        step = span_edits.change_span(self._document.recording, track, span, start_s=start_s, end_s=end_s)
        self._document.commit(step)
        self._selection.select_span(track, span, (start_s + end_s) / 2)

    def set_edge(self, *, start: bool) -> None:
        """Put the start or end of the selected span at the cursor; without one, that of the selected range."""
        at_s = self._viewport.cursor_s
        if chosen := self._selection.span:
            track, span = chosen
            self.resize_span(track, span, *((at_s, span.end_s) if start else (span.start_s, at_s)))
            return
        first_s, last_s = sorted(self._selection.edges_s or (at_s, at_s))
        self._selection.select_range(*((at_s, max(at_s, last_s)) if start else (first_s, at_s)))

    def delete_track(self) -> None:
        track = self._selection.require_track()
        self._document.commit(track_edits.delete_track(self._document.recording, track))
        self._status.post(tr("Deleted {0}. Undo brings it back.", track.id))

    def delete_signal(self) -> None:
        self._document.commit(track_edits.delete_entry(signal_of(self._setup.require_current())))

    def undo(self) -> None:
        self._report(self._document.undo())

    def redo(self) -> None:
        self._report(self._document.redo())

    def _report(self, change: Change | None) -> None:
        if change is None:
            return
        self._status.post(tr(change.summary))
        track = self._selection.active_track
        edit = next((edit for edit in reversed(change.edits) if not isinstance(edit, AttributesEdit)), None)
        if isinstance(edit, EventsEdit) and track and edit.entry_id == track.id and len(edit.added) == 1:
            self._selection.select_stamps(edit.added.stamps)

    def _select_span_at(self, entry_id: str, time_s: float, kind: str | None = None) -> None:
        if (track := self._document.track(entry_id)) and (span := span_edits.span_at(track, time_s, kind)):
            self._selection.select_span(track, span)
