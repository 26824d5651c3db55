"""Noting which segments of the edited track have been looked at."""

import math

import numpy as np
from PySide6.QtCore import Signal

from beatmark.editing.progress import ReviewProgress, format_segments, joined, parse_segments
from beatmark.gui.state.document import Document
from beatmark.gui.state.paging import Paging
from beatmark.gui.state.part import StatePart
from beatmark.gui.state.selection import Selection
from beatmark.gui.state.settings import UserSettings
from beatmark.gui.state.tasks import timer
from beatmark.gui.state.viewport import Viewport
from beatmark.model.annotations import Spans

_DWELL_MS = 500
_DWELLS_A_PAGE = 3  # so that leafing through is not looking
_WIDEST_VIEW_S = 60.0  # in a wider view or row, single beats cannot be checked


class SeenSegments(StatePart):
    """Looking is no edit. It joins the recording with the next save, and until then waits in the user's settings."""

    changed = Signal()

    def __init__(self, document: Document, viewport: Viewport, selection: Selection, paging: Paging) -> None:
        super().__init__(document)
        self._document, self._viewport, self._selection, self._paging = document, viewport, selection, paging
        stored = UserSettings(document.folder).get("seen", dict[str, str]())
        self._waiting = {track_id: parse_segments(str(text)) for track_id, text in stored.items()}
        self._joined: tuple[tuple[Spans, Spans], Spans] | None = None
        self._dwelling = timer(self, _DWELL_MS, self.note_view)
        for signal in (viewport.moved, paging.turned, paging.toggled):
            signal.connect(self._dwell)
        self._dwell()

    @property
    def segments(self) -> Spans:
        """The same object comes back for as long as nothing has changed."""
        track, nothing = self._selection.active_track, parse_segments("")
        if track is None:
            return nothing
        parts = ReviewProgress(track).seen, self._waiting.get(track.id, nothing)
        if self._joined is None or self._joined[0] != parts:
            self._joined = parts, joined(*parts)
        return self._joined[1]

    def note_view(self) -> None:
        track, view, paging = self._selection.trigger_track, self._viewport, self._paging
        range_s, width_s = (paging.range_s, paging.row_s) if paging.shown else ((view.start_s, view.end_s), view.span_s)
        start_s, end_s = (math.floor(edge_s + 0.5) for edge_s in range_s)
        if track is not None and width_s <= _WIDEST_VIEW_S and end_s > start_s:
            in_view = Spans(np.array([start_s]), np.array([end_s]))
            self._waiting[track.id] = joined(self._waiting.get(track.id, in_view), in_view)
            self.changed.emit()

    def commit(self) -> None:
        for track_id, seen in self._waiting.items():
            if track := self._document.track(track_id):
                self._document.commit(ReviewProgress(track).add_seen(seen), announce=False, undoable=False)
        self._waiting = {}

    def to_json(self) -> dict[str, object]:
        return {"seen": {track_id: format_segments(seen) for track_id, seen in self._waiting.items()}}

    def _dwell(self) -> None:
        self._dwelling.start(_DWELL_MS * (_DWELLS_A_PAGE if self._paging.shown else 1))
