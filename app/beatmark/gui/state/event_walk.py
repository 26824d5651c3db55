"""The events of the track being edited, and going through them."""

from bisect import bisect_left, bisect_right
from functools import partial

import numpy as np
from PySide6.QtCore import Signal

from beatmark.gui.state.document import Document
from beatmark.gui.state.part import StatePart
from beatmark.gui.state.selection import Selection
from beatmark.gui.state.status import StatusMessages
from beatmark.gui.state.tasks import Task
from beatmark.gui.state.viewport import DEFAULT_SPAN_S, WIDEST_CLOSE_SPAN_S, Viewport
from beatmark.gui.widgets.translation import tr
from beatmark.model.beat_classes import CLASS_NAMES, class_number
from beatmark.model.errors import BeatmarkError
from beatmark.model.recording import Recording
from beatmark.model.tracks import Role, Track
from beatmark.review.event_texts import event_figures, event_name
from beatmark.review.rhythm_events import EventKind, EventList, RhythmEvent, RhythmSummary, summarise_rhythm

_LONG_TRACK_BEATS, _PICTURE_FIRST_S = 20_000, 0.1
_ROOM = 1.3  # times an event's length
_WIDEST_SPAN_S = 90.0  # holds a minute; of anything longer, the start is shown


class EventWalk(StatePart):
    """The summary is made on another thread, and only when somebody asks. Until then the last one stands."""

    changed = Signal()
    stepped = Signal()

    def __init__(self, document: Document, viewport: Viewport, selection: Selection, status: StatusMessages) -> None:
        super().__init__(document)
        self._document, self._viewport, self._selection, self._status = document, viewport, selection, status
        self.summary: RhythmSummary | None = None
        self.problem = ""
        self.kind: EventKind | None = None  # None lists them all
        self.longest_first = False
        self._made_from: tuple[Recording, Track] | None = None
        self._working = False
        self._waiting_steps: list[int] = []
        self._shown: RhythmEvent | None = None
        selection.track_changed.connect(self._forget)

    @property
    def track(self) -> Track | None:
        track = self._selection.active_track
        return track if track is not None and track.role is Role.BEATS else None

    @property
    def listed(self) -> EventList:
        if self.summary is None:
            return EventList(np.empty((0, 0)))
        if self.kind is None:
            return self.summary.events
        return (self.summary.by_length if self.longest_first else self.summary.by_kind)[self.kind]

    @property
    def current(self) -> int | None:
        """The number of the event that was last gone to, if it is still listed."""
        if self._shown is None:
            return None
        listed, place = self.listed, self._place(self._shown)
        number = bisect_left(listed, place, key=self._place)
        return number if number < len(listed) and self._place(listed[number]) == place else None

    def want(self) -> None:
        """Bring the summary up to date, and signal `changed` when it is."""
        track, recording = self.track, self._document.recording
        if track is None or self._working or self._is_current:
            return

        def work(task: Task) -> RhythmSummary:
            task.cancel.wait(_PICTURE_FIRST_S * (len(track.events) > _LONG_TRACK_BEATS))
            return summarise_rhythm(recording, track)

        self._working, ended = True, partial(self._on_ended, recording, track)
        Task(self, work).start(ended, ended)

    def choose(self, kind: EventKind | None, *, longest_first: bool) -> None:
        self.kind, self.longest_first, self._shown = kind, longest_first, None
        self.changed.emit()

    def step(self, direction: int) -> None:
        """Go on from the last event while it is in view, even if an edit has undone it, and else from the cursor."""
        if self.track is None:
            raise BeatmarkError(tr("Detect beats, or click a track of beats in the list on the left."))
        if not self._is_current:
            self._waiting_steps.append(direction)
            self.want()
            return
        listed, shown, by_length = self.listed, self._shown, self.longest_first and self.kind is not None
        if shown is not None and (by_length or self._viewport.shows(shown.start_s)):
            place = self._place(shown)
        else:
            place = (-np.inf,) if by_length else (self._viewport.cursor_s,)
        search = bisect_right if direction > 0 else bisect_left
        if 0 <= (number := search(listed, place, key=self._place) - (direction < 0)) < len(listed):
            self.show(number)
        else:
            self._status.post(tr("No further event.") if direction > 0 else tr("No earlier event."))

    def show(self, number: int) -> None:
        """Go to an event, and select its ectopic beats or else its time, but nothing out of view."""
        event, view, track = self.listed[number], self._viewport, self._selection.require_track()
        self._shown, needed_s = event, _ROOM * event.length_s
        usual_s = view.span_s if view.span_s <= DEFAULT_SPAN_S else DEFAULT_SPAN_S
        if needed_s > (WIDEST_CLOSE_SPAN_S if event.kind.classes else _WIDEST_SPAN_S):
            view.go_to(event.start_s + WIDEST_CLOSE_SPAN_S / 3, span_s=WIDEST_CLOSE_SPAN_S)
        else:
            view.go_to(event.start_s + event.length_s / 2, span_s=max(usual_s, needed_s))
        view.point_at(event.start_s)
        if event.kind.classes:
            rows = track.beats.rows(track.beats.between(event.start_s, min(event.end_s, view.end_s)))
            classes = track.events.by_tag(class_number).take(track.events.codes_at(rows))
            ectopic = np.isin(classes, [CLASS_NAMES.index(name) for name in event.kind.classes])
            self._selection.select_group(track.events.stamps_at(rows[ectopic]))
        elif view.shows(event.end_s):
            self._selection.select_range(event.start_s, event.end_s)
        else:
            self._selection.clear()
        described = event_name(event), event_figures(event)
        self._status.post(tr("Event {0:,} of {1:,}: {2} ({3})", number + 1, len(self.listed), *described))
        self.stepped.emit()

    @property
    def _is_current(self) -> bool:
        made_from = self._made_from
        return made_from is not None and made_from[0] is self._document.recording and made_from[1] is self.track

    def _place(self, event: RhythmEvent) -> tuple[float, ...]:
        by_length = self.longest_first and self.kind is not None
        return (-event.size, event.length_s, event.start_s) if by_length else (event.start_s, event.kind)

    def _forget(self) -> None:
        self.summary = self._made_from = self._shown = None
        self.problem, self._waiting_steps = "", []

    def _on_ended(self, recording: Recording, track: Track, outcome: RhythmSummary | Exception) -> None:
        self._working = False
        if self.track is not None and self.track.id == track.id:
            self._made_from = recording, track
            self.summary, self.problem = (None, tr(outcome)) if isinstance(outcome, Exception) else (outcome, "")
        self.changed.emit()
        steps, self._waiting_steps = self._waiting_steps, []
        if isinstance(outcome, Exception) and not isinstance(outcome, BeatmarkError):
            raise outcome
        for direction in steps:
            self.step(direction)
