"""The open recording and its edits."""

import threading
from contextlib import nullcontext
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from beatmark.editing.blind_reading import as_seen_blind, changes_seen_blind, check_step
from beatmark.editing.dropped import Dropped
from beatmark.editing.edits import Change, Step
from beatmark.editing.history import History
from beatmark.editing.plugin_runs import commit_outcome
from beatmark.editing.session import Session
from beatmark.editing.updating import update_results
from beatmark.formats.unisens.reading import Opened
from beatmark.gui.state.part import StatePart
from beatmark.gui.state.scene import Scene
from beatmark.gui.state.status import StatusMessages
from beatmark.gui.state.tasks import Soon
from beatmark.gui.widgets.translation import tr
from beatmark.model.blindness import open_reading
from beatmark.model.recording import Recording
from beatmark.model.staleness import stale_results
from beatmark.model.tracks import Track
from beatmark.overview.builder import Overviews
from beatmark.overview.classes import classes_present
from beatmark.overview.points import interval_envelope
from beatmark.scoring.labels import prevailing_label


class Document(StatePart):
    """The window's only way to the session. `recording` changes on the window's thread, whichever thread edits.

    During a blind reading nothing that it hands out holds the other readers' work, so no view can show that.
    """

    edited = Signal()  # the recording, or what is unsaved
    overview_begun = Signal()
    _session_changed = Signal()

    def __init__(self, session: Session, status: StatusMessages, parent: QObject) -> None:
        super().__init__(parent)
        self._session, self._status = session, status
        self.scene, self.overviews = Scene(as_seen_blind(session.recording)), Overviews()
        self.overviews.on_build = self.overview_begun.emit
        self._whole, self._withheld = session.recording, False
        self.busy = False  # another thread is changing the session, and no edit may be made
        self._session_changed.connect(self._on_session_changed)
        session.listeners.append(self._announce)
        session.checks.append(check_step)
        # What the window uses of the session as it is.
        self.save, self.save_copy = session.save, session.save_copy
        self.recoverable, self.recover = session.recoverable, session.recover
        self.discard_recoverable, self.commit_outcome = session.discard_recoverable, partial(commit_outcome, session)
        self.update_results = partial(update_results, session, shown=as_seen_blind)
        self.look_at_folder, self.put_back_dropped = session.look_at_folder, session.put_back_dropped

    @property
    def recording(self) -> Recording:
        return self.scene.recording

    @property
    def blind_reading(self) -> Track | None:
        return open_reading(self.recording)

    @property
    def header_path(self) -> Path:
        return self._session.header_path

    @property
    def folder(self) -> Path:
        return self._session.folder

    @property
    def warnings(self) -> list[str]:
        return self.without_concealed(self._session.warnings)

    @property
    def dropped(self) -> Dropped:
        return self._session.dropped

    @property
    def reviewer(self) -> str:
        return self._session.reviewer

    @reviewer.setter
    def reviewer(self, name: str) -> None:
        self._session.reviewer = name

    @property
    def unsaved_count(self) -> int:
        return self._session.unsaved_count

    @property
    def can_undo(self) -> bool:
        return self._may_revert(self._session.next_undo)

    @property
    def undo_depth(self) -> int:
        return self._session.undo_depth

    @property
    def can_redo(self) -> bool:
        return self._may_revert(self._session.next_redo)

    def undo(self) -> Change | None:
        return self._session.undo() if self.can_undo else None

    def redo(self) -> Change | None:
        return self._session.redo() if self.can_redo else None

    def history(self) -> History:
        return replace(history := self._session.history(), changes=self.shown_changes(history.changes))

    def saved_history(self) -> History:
        return replace(history := self._session.saved_history(), changes=self.shown_changes(history.changes))

    def unsaved_changes(self) -> list[Change]:
        return self.shown_changes(self._session.unsaved_changes())

    def shown_changes(self, changes: list[Change]) -> list[Change]:
        return changes if self.blind_reading is None else changes_seen_blind(changes, self.recording.entries)

    def without_concealed(self, texts: list[str]) -> list[str]:
        """Leave out the warnings about what a blind reading hides, each of which begins with its entry's id."""
        concealed = tuple(self._concealed_ids)
        return [text for text in texts if not text.startswith(concealed)]

    def foreign_files(self) -> list[str]:
        """Return the names that are taken, although `recording` has no such entry."""
        return [*self._session.foreign_files(), *self._concealed_ids]

    def track(self, entry_id: str) -> Track | None:
        entry = self.recording.entries.get(entry_id)
        return entry if isinstance(entry, Track) else None

    def commit(self, step: Step, *, announce: bool = True, undoable: bool = True) -> None:
        self._session.commit(step, undoable=undoable)
        if step.edits and announce:
            self._status.post(tr(step.summary))

    def commit_for_good(self, step: Step) -> None:
        """Make a step that cannot be undone, and save it. The window shows it only if that succeeds."""
        session, self._withheld = self._session, True
        try:
            session.commit_and_save(step)
            session.prepare_journal()
        finally:
            self._withheld = False
            self._announce()

    def refresh(self, opened: Opened, state: list[object]) -> tuple[list[str], list[str]]:
        """Take in what others have saved. Return the ids that changed, and those that clash with edits here."""
        changed = self._session.refresh(opened, state)
        self._session.prepare_journal()
        return changed, self._session.conflicts()

    def close(self, *, discard: bool = False) -> None:
        self.overviews.close()
        self._session.close(discard=discard)

    @property
    def _concealed_ids(self) -> set[str]:
        return self._whole.entries.keys() - self.recording.entries.keys()

    def _may_revert(self, change: Change | None) -> bool:
        hides = self._whole is not self.recording
        return change is not None and (not hides or self._concealed_ids.isdisjoint(change.entry_ids))

    def _announce(self) -> None:
        if self._withheld:
            return
        if threading.current_thread() is not threading.main_thread():
            prepared(self._session)
        self._session_changed.emit()

    def _on_session_changed(self) -> None:
        if self._session.recording is not self._whole and not self._withheld:
            self._whole = self._session.recording
            self.scene = Scene(as_seen_blind(self._whole), self.scene)
        with Soon.in_own_turn() if self.busy else nullcontext():
            self.edited.emit()


def prepared(session: Session) -> Session:
    """Work out and remember what the next picture and the next edit need. Call it off the window's thread."""
    recording = session.recording
    session.prepare_journal()
    for track in recording.tracks:
        if len(track.beats) > 1 and track.role.holds_triggers:
            interval_envelope(track, 0.0, recording.duration_s, columns=100)
            classes_present(track)
            prevailing_label(track)
    stale_results(recording)
    Scene(recording).default_order()
    return session
