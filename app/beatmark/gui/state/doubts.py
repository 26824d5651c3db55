"""The doubts of the track being edited, kept up to date in the background."""

from concurrent.futures import Future
from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtCore import Signal

from beatmark.editing.progress import ReviewProgress
from beatmark.gui.state.channels import ChannelSetup
from beatmark.gui.state.document import Document
from beatmark.gui.state.part import StatePart
from beatmark.gui.state.selection import Selection
from beatmark.gui.state.tasks import Follower, Task
from beatmark.model.arrays import Bools, Floats
from beatmark.model.errors import CancelledError
from beatmark.model.recording import Recording
from beatmark.model.tracks import Role, Track
from beatmark.review.doubts import Doubts, rank_doubts
from beatmark.review.findings import Doubt

MOST_LISTED = 500
_PICTURE_FIRST_S = 0.04  # longer than drawing an edit takes, and than a held key needs to repeat


class DoubtList(StatePart):
    """Ranking starts only once someone has asked for the doubts.

    A thread takes an edit in, and `changed` follows. Whoever asks before that waits for it, and gets no old answer.
    """

    changed = Signal()
    progressed = Signal(float)

    def __init__(self, document: Document, setup: ChannelSetup, selection: Selection) -> None:
        super().__init__(document)
        self._document, self._setup, self._selection = document, setup, selection
        self._doubts: Doubts | None = None  # those that nobody has found correct
        self._task: Task | None = None
        self._update = Follower(self, _PICTURE_FIRST_S)  # busy while the doubts are those from before the last edit
        self._wanted = False
        self._track_id = ""
        self._listed = 0
        self.visited_s: list[float] = []  # the places that have been shown, in that order
        document.edited.connect(self._follow_soon)
        selection.track_changed.connect(self._follow)
        setup.lanes_changed.connect(self._follow)

    @property
    def ranked(self) -> Doubts | None:
        """The open doubts, which stay as they are. None until they are ranked."""
        if self._update.busy:
            self._follow()
        return self._doubts

    @property
    def ranking(self) -> bool:
        return self.ranked is None and self._task is not None

    @property
    def expected_errors(self) -> float | None:
        """How many false and missed beats the open doubts are expected to hold. None until they are ranked."""
        return None if (ranked := self.ranked) is None else ranked.expected_errors

    def __len__(self) -> int:
        """How many are listed: the most doubtful of those that nobody has found correct."""
        return 0 if self.ranked is None else self._listed

    def __getitem__(self, number: int) -> Doubt:
        ranked = self.ranked
        assert ranked is not None
        return ranked[range(self._listed)[number]]

    def want(self) -> None:
        if not self._wanted:
            self._wanted = True
            self._follow()

    def likely_s(self, least_score: float) -> tuple[Floats, Floats]:
        """Return the starts and ends of all open doubts with at least this score, listed or not."""
        if (ranked := self.ranked) is None:
            return np.empty(0), np.empty(0)
        likely = ranked.scores >= least_score
        return ranked.times_s[likely], ranked.ends_s[likely]

    def number_at(self, time_s: float) -> int | None:
        return _first(np.abs(self._times_s() - time_s) < 0.01)

    def first_unvisited(self) -> int | None:
        return _first(~np.isin(self._times_s().round(2), np.round(self.visited_s, 2)))

    @property
    def _evidence(self) -> Recording:
        """The recording without its hidden tracks. Artefact marks testify to nothing, and hold even when hidden."""
        recording, hidden = self._document.recording, self._setup.hidden_tracks
        own = self._selection.trigger_track
        gone = {t.id for t in recording.tracks if t.id in hidden and t is not own and t.role is not Role.ARTEFACTS}
        shown = {key: entry for key, entry in recording.entries.items() if key not in gone}
        return replace(recording, entries=shown) if gone else recording

    def _times_s(self) -> Floats:
        return np.empty(0) if (ranked := self.ranked) is None else ranked.first_times_s(self._listed)

    def _follow_soon(self) -> None:
        """Looking at the signal again takes as long as drawing the edit, so a thread does it after that."""
        track, earlier, recording = self._selection.trigger_track, self._doubts, self._evidence
        if earlier is None or track is None or track.id != self._track_id:
            self._follow()
        else:
            self._update.start(partial(_after_edit, earlier, recording, track), partial(self._on_updated, track))

    def _on_updated(self, track: Track, outcome: Future[Doubts | None]) -> None:
        self._follow() if outcome.exception() else self._take(track, outcome.result())

    def _follow(self) -> None:
        self._update.call_off()
        track = self._selection.trigger_track if self._wanted else None
        track_id = "" if track is None else track.id
        if track_id != self._track_id:
            self._track_id, self._doubts, self.visited_s = track_id, None, []
            if self._task is not None:
                self._task.stop()
                self._task = None
        known, recording = self._doubts, self._evidence
        self._take(track, None if known is None or track is None else _after_edit(known, recording, track))

    def _take(self, track: Track | None, doubts: Doubts | None) -> None:
        """Without doubts, rank the track in the background."""
        earlier, self._doubts = self._doubts, doubts
        if doubts is None and track is not None and self._task is None:
            self._task = Task(self, partial(_rank, self._evidence, track, earlier))
            self._task.progressed.connect(self.progressed)
            self._task.start(self._on_ranked, self._on_failure)
        self._listed = 0 if doubts is None else min(len(doubts), MOST_LISTED + len(self.visited_s))
        self.changed.emit()

    def _on_ranked(self, doubts: Doubts) -> None:
        self._doubts, self._task = doubts, None
        self._follow()  # edits may have been made meanwhile

    def _on_failure(self, error: Exception) -> None:
        self._task, self._wanted = None, False
        self._follow()
        if not isinstance(error, CancelledError):
            raise error


def _after_edit(earlier: Doubts, recording: Recording, track: Track) -> Doubts | None:
    doubts = earlier.after_edit(recording, track)
    if doubts is not None:
        doubts = doubts.left_open_by(ReviewProgress(track))
        _ = doubts.first_few  # puts them in words, while mostly still off the window's thread
    return doubts


def _first(chosen: Bools) -> int | None:
    return int(chosen.argmax()) if chosen.any() else None


def _rank(recording: Recording, track: Track, earlier: Doubts | None, task: Task) -> Doubts:
    doubts = None if earlier is None else earlier.after_edit(recording, track, task.report)
    if doubts is None:
        rank = partial(rank_doubts, opinion=None if earlier is None else earlier.opinion_for(recording, track))
        doubts = task.call(rank, recording, track, length_s=recording.duration_s).about(recording, track)
    doubts = doubts.left_open_by(ReviewProgress(track))
    doubts.first_times_s(MOST_LISTED)  # puts them in order, while still off the window's thread
    return doubts
