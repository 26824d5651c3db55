"""An open recording: every edit goes through here, into the journal first and into the files on saving."""

import getpass
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

from beatmark.editing.choosing import with_choice
from beatmark.editing.copies import copy_files, write_what_is_left
from beatmark.editing.dropped import Dropped, find_dropped, put_back
from beatmark.editing.edits import Change, Step
from beatmark.editing.folder import FolderLostError, file_state, folder_state, read_again
from beatmark.editing.history import History, extended_file, without_beginning
from beatmark.editing.journal import Journal, Origin, Replayed
from beatmark.editing.ledger import Ledger
from beatmark.editing.merging import Clashes, adopt_saved
from beatmark.editing.recovery import LeftBehind, left_behind
from beatmark.formats.file_samples import is_intact
from beatmark.formats.files import new_folder, surplus_characters, write_flushed
from beatmark.formats.unisens.header import HISTORY_NAME, find_header
from beatmark.formats.unisens.reading import Opened, read_recording
from beatmark.formats.unisens.saving import find_conflicts, save_entries
from beatmark.model.errors import EditError, SaveError
from beatmark.model.messages import Message
from beatmark.model.recording import Recording


def login_name() -> str:
    try:
        return getpass.getuser()
    except (OSError, KeyError):
        return "unknown"


class Session:
    def __init__(self, path: Path, *, reviewer: str = "") -> None:
        header_state = file_state(find_header(path))
        opened = read_recording(path)
        self.header_path = opened.header_path
        self.recording: Recording = opened.recording
        self.warnings = list(opened.warnings)
        self.reviewer = reviewer or login_name()
        self.listeners: list[Callable[[], None]] = []
        self.checks: list[Callable[[Recording, Step], None]] = []  # each may refuse a step by raising
        self._ledger = Ledger.of(opened)
        self._journal = Journal(Origin.of(opened))
        self._closed = False
        self._state_read = [header_state, *self._folder_state()[1:]]
        self.dropped = Dropped()
        self._look_for_dropped()

    @property
    def folder(self) -> Path:
        return self.header_path.parent

    @property
    def unsaved_count(self) -> int:
        return len(self._ledger.unsaved)

    @property
    def next_undo(self) -> Change | None:
        return self._ledger.undoable[-1] if self._ledger.undoable else None

    @property
    def undo_depth(self) -> int:
        return len(self._ledger.undoable)

    @property
    def next_redo(self) -> Change | None:
        """The undoing change that a redo would take back."""
        return self._ledger.redoable[-1] if self._ledger.redoable else None

    def foreign_files(self) -> list[str]:
        """Return the files in the folder that belong to no entry. New entries must keep clear of their names."""
        ours = {key.casefold() for key, base in self._ledger.bases.items() if base.entry or len(base.fingerprints) > 1}
        try:
            return [file.name for file in self.folder.iterdir() if file.name.casefold() not in ours]
        except OSError:
            return []

    def prepare_journal(self) -> None:
        """Do now what would hold up the first edit of a long track."""
        if not self._closed:
            self._journal.prepare(self._ledger)

    def commit(self, step: Step, *, undoable: bool = True) -> None:
        """Make an edit. Once this returns, it survives a crash."""
        if step.edits:
            self._check_paths(step)
            for check in self.checks:
                check(self.recording, step)
            change = Change(step.summary, with_choice(self.recording, step).edits, self.reviewer)
            self._enter(change)
            if undoable:
                self._ledger.undoable.append(change)
                self._ledger.redoable.clear()
            self._publish()

    def commit_and_save(self, step: Step) -> None:
        """Make an edit that no undo takes back, and save it. If saving fails, the edit is not made."""
        self._check_paths(step)
        self._enter(change := Change(step.summary, step.edits, self.reviewer))
        try:
            self.save()
        except BaseException:
            self._enter(change.inverse(self.reviewer))
            self._publish()
            raise

    def undo(self) -> Change | None:
        return self._revert(self._ledger.undoable, self._ledger.redoable)

    def redo(self) -> Change | None:
        return self._revert(self._ledger.redoable, self._ledger.undoable)

    def save(self, *, keep_both: bool = False) -> dict[str, str]:
        """Write the unsaved changes. With `keep_both`, return the new ids of ours that clashed with others'."""
        self._check_open()
        moved = {}
        if self._ledger.unsaved:
            self._check_folder()
            # Until the files are staged, a failure must leave the ledger and the journal as they were.
            ledger = self._ledger.copy()
            clashing = find_conflicts(self.header_path, ledger.pending) if keep_both else []
            moved = self._clashes(self.read_again()).move_aside(ledger, clashing) if clashing else {}

            def announce(fingerprints: dict[str, str]) -> None:
                ledger.note_saving(fingerprints)
                self._journal.rewrite(ledger) if clashing else self._journal.record_saving(fingerprints, self._ledger)
                self._ledger = ledger
                if clashing:
                    self._publish()

            history = partial(extended_file, ledger=ledger)
            save_entries(self.header_path, ledger.pending, history=history, announce=announce)
            ledger.note_saved()
            self._look_for_dropped()
        self._journal.delete()
        self._publish()
        return moved

    def save_copy(self, destination: Path) -> dict[str, str]:
        """Copy the recording, save into the copy, and go on working there. A failure changes nothing.

        If the folder is lost, the copy gets what can still be read, and the edits stay recoverable in the original.
        """
        self._check_open()
        if self.folder in (destination.resolve(), *destination.resolve().parents):
            raise SaveError("{0} lies inside the recording. Choose a folder outside it.", destination)
        try:
            self.read_again()
        except FolderLostError:
            self._rescue(destination)
            return {}
        ledger = self._ledger.copy()
        with new_folder(destination) as copy:
            copy_files(self.folder, copy)
            self.read_again()  # or the copy may be only a part
            header_path = copy / self.header_path.name
            clashing = find_conflicts(header_path, ledger.pending)
            moved = self._clashes(read_recording(header_path)).move_aside(ledger, clashing) if clashing else {}
            if ledger.unsaved:
                history = partial(extended_file, ledger=ledger)
                save_entries(header_path, ledger.pending, history=history, announce=ledger.note_saving)
                ledger.note_saved()
        opened = read_recording(destination)
        self._journal.delete()
        self._go_on_in(opened, ledger)
        return moved

    def read_again(self) -> Opened:
        """Return the recording as it now is on disk. Any thread may call this."""
        return read_again(self.header_path, self._journal.origin.identity)

    def look_at_folder(self) -> tuple[list[object], Opened] | None:
        """Return the files' state and the recording, if they changed since `refresh` last got that state."""
        state = self._folder_state()
        intact = all(is_intact(signal.stored) for signal in self.recording.signals)
        return None if intact and state == self._state_read else (state, self.read_again())

    def refresh(self, opened: Opened | None = None, state: list[object] | None = None) -> list[str]:
        """Take in what others have saved, except where edits here clash with it. Return the ids that changed."""
        ledger, on_disk = self._ledger.copy(), Ledger.of(opened or self.read_again())
        self._look_for_dropped()
        changed, reopened = adopt_saved(ledger, on_disk, self.dropped.entry_ids)
        if changed or reopened:
            if ledger.unsaved:
                self._journal.rewrite(ledger)
            else:
                self._journal.delete()
            self._ledger = ledger
            self._publish()
        self._state_read = state or self._state_read
        return changed

    def put_back_dropped(self) -> list[str]:
        """Write into the header again what another program dropped from it, and return those ids."""
        self._check_open()
        self._check_folder()
        entry_ids = put_back(self.header_path)
        self.refresh()
        return entry_ids

    def conflicts(self) -> list[str]:
        """Return the ids that have unsaved edits here and that someone else has changed too."""
        return find_conflicts(self.header_path, self._ledger.pending)

    def saved_history(self) -> History:
        try:
            self._check_folder()
        except FolderLostError as error:
            return History.unreadable(Message(error))
        return History.read(self.folder / HISTORY_NAME)

    def history(self) -> History:
        """Return the saved changes followed by the unsaved ones."""
        history = self.saved_history()
        self._warn(*history.warnings)
        history.extend(self._ledger)
        return history

    def unsaved_changes(self) -> list[Change]:
        return list(self._ledger.unsaved)

    def has_journals(self) -> bool:
        """Tell quickly whether `recoverable` has anything to look at."""
        return any(left_behind(self._journal.origin))

    def recoverable(self) -> list[Change]:
        """Return the changes that earlier reviews of this recording left unsaved."""
        with self._left_behind() as (replays, _):
            return list({c.id: c for replay in replays.values() for c in replay.ledger.unsaved}.values())

    def recover(self) -> dict[str, str]:
        """Make those changes ours. Return new ids for the entries that someone has changed since."""
        moved: dict[str, str] = {}
        with self._left_behind() as (replays, opened):
            if opened is None or not replays:
                return {}
            ledger = self._ledger.copy()
            # Newest first: a journal that took over an older one holds all of it.
            for replay in reversed(replays.values()):
                if not {change.id for change in ledger.unsaved}.issuperset(c.id for c in replay.ledger.unsaved):
                    moved |= self._clashes(opened).absorb(ledger, replay.ledger)
            self._journal.rewrite(ledger)
            self._ledger = ledger
            for left, replay in replays.items():
                left.dismiss(self._journal.origin, damaged=bool(replay.problem))
        self._publish()
        self.refresh(opened)
        for old, new in moved.items():
            self.warnings.append(Message("{0} has changed since; the recovered edits are in {1}.", old, new))
        return moved

    def discard_recoverable(self) -> None:
        with self._left_behind() as (replays, _):
            for left in replays:
                left.dismiss(self._journal.origin)

    def close(self, *, discard: bool = False) -> None:
        """Unsaved edits stay recoverable unless they are discarded."""
        if not self._closed and (discard or not self._ledger.unsaved):
            self._journal.delete()
        self._journal.release()
        self._closed = True
        self.listeners.clear()
        self.checks.clear()

    def _check_open(self) -> None:
        if self._closed:
            raise EditError("{0} has been closed.", self.recording.name)

    def _enter(self, change: Change) -> None:
        self._check_open()
        outcome = self._ledger.outcome(change)
        self._journal.record(change, self._ledger)
        self._ledger.enter(change, outcome)

    def _revert(self, source: list[Change], target: list[Change]) -> Change | None:
        if not source:
            return None
        change = source[-1].inverse(self.reviewer)
        self._enter(change)
        source.pop()
        target.append(change)
        self._publish()
        return change

    def _publish(self) -> None:
        self.recording = replace(self.recording, entries=dict(self._ledger.entries))
        for listener in list(self.listeners):
            listener()

    def _warn(self, *warnings: str) -> None:
        self.warnings += [warning for warning in warnings if warning and warning not in self.warnings]

    def _look_for_dropped(self) -> None:
        earlier, self.dropped = self.dropped.warnings, find_dropped(self.header_path)
        self.warnings[:] = [warning for warning in self.warnings if warning not in earlier]
        self._warn(*self.dropped.warnings)

    def _check_paths(self, step: Step) -> None:
        for entry_id in {edit.entry_id for edit in step.edits} - self._ledger.entries.keys():
            if surplus := surplus_characters(self.folder / entry_id):
                text = "The path of {0} would be {1} characters too long for Windows. Shorten the name or the folder's."
                raise EditError(text, entry_id, surplus)

    def _folder_state(self) -> list[object]:
        return folder_state(self.header_path, self.recording)

    def _check_folder(self) -> None:
        """Raise unless the folder still holds this recording. That is plain while its signals' files are untouched."""
        header, *signals = self._folder_state()
        if not header or not signals or not all(signals) or signals != self._state_read[1:]:
            self.read_again()

    def _rescue(self, destination: Path) -> None:
        ours, lost_folder, identity = self.recording, self.folder, self._journal.origin.identity
        with new_folder(destination) as copy:
            header = write_what_is_left(replace(ours, name=identity.measurement_id if identity else ours.name), copy)
            write_flushed(copy / HISTORY_NAME, without_beginning(header, self._ledger))
        opened = read_recording(destination)
        self._journal.release() if self._ledger.unsaved else self._journal.delete()
        self._warn(Message("{0} is lost, so the copy lacks its earlier history.", lost_folder))
        if lacking := [entry_id for entry_id in ours.entries if entry_id not in opened.recording.entries]:
            self._warn(Message("These could not be copied: {0}.", ", ".join(lacking)))
        if self._ledger.unsaved:
            self._warn(Message("When the original is back, open it to recover the same edits there."))
        ledger = replace(Ledger.of(opened), undoable=self._ledger.undoable, redoable=self._ledger.redoable)
        self._go_on_in(opened, ledger)

    def _go_on_in(self, opened: Opened, ledger: Ledger) -> None:
        """Move to a copy that holds all the edits. Its own signals are read from now on, as the original may go."""
        on_disk = Ledger.of(opened)
        for signal in opened.recording.signals:
            ledger.put(signal.id, signal)
            ledger.bases[signal.id] = on_disk.base(signal.id)
        self.header_path, self._ledger, self._journal = opened.header_path, ledger, Journal(Origin.of(opened))
        self.recording = replace(self.recording, name=self.folder.name)
        self._publish()
        self.refresh(opened, self._folder_state())

    def _clashes(self, on_disk: Opened) -> Clashes:
        return Clashes(on_disk, self.reviewer, self.foreign_files())

    @contextmanager
    def _left_behind(self) -> Iterator[tuple[dict[LeftBehind, Replayed], Opened | None]]:
        """Hold the journals that have unsaved edits of this recording, oldest first."""
        origin = self._journal.origin
        found, displaced = left_behind(origin)
        found = [left for left in found if left.journal.claim()]  # an open review keeps its own
        try:
            opened, replays = self.read_again() if found else None, {}
            history = History.read(self.folder / HISTORY_NAME) if found else History()
            for left in found:
                assert opened is not None
                replay = left.journal.replay(opened)
                if not left.fits(replay, opened, history):
                    displaced |= left.here
                    continue
                self._warn(replay.problem)
                # The history is written last, so a save that it records has finished.
                if not {change.id for change in history.changes}.issuperset(c.id for c in replay.ledger.unsaved):
                    replays[left] = replay
                elif left.own and not replay.problem:
                    left.dismiss(origin)
            if displaced:
                self._warn(Message("Another recording was at this path. Its unsaved edits are kept for it."))
            yield replays, opened
        finally:
            for left in found:
                with suppress(OSError):
                    left.journal.release()
