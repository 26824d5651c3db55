"""Opening, saving and closing, with the questions that keep edits from being lost."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext, suppress
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QApplication, QFileDialog, QWidget

from beatmark.editing.folder import FolderLostError
from beatmark.editing.session import Session
from beatmark.formats.importing.importers import name_patterns
from beatmark.formats.unisens.header import find_header
from beatmark.formats.unisens.reading import Opened
from beatmark.gui.dialogs import standard
from beatmark.gui.dialogs.waiting import wait_for, wait_for_document
from beatmark.gui.shell.review_page import ReviewPage
from beatmark.gui.state.document import prepared
from beatmark.gui.state.settings import UserSettings, recent_folders, remember_folder
from beatmark.gui.state.tasks import Task, let_window_turn
from beatmark.gui.state.workbench import Workbench
from beatmark.gui.widgets.translation import tr, tr_message
from beatmark.model.beat_classes import suggestion_warnings
from beatmark.model.errors import ConflictError, SaveError
from beatmark.model.links import choice_number, chosen_track

_CHANGES_LISTED = 200


class Documents(QObject):
    """Holds the window's one open recording."""

    page_changed = Signal()

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window = window
        self.page: ReviewPage | None = None
        self._loss_told: list[str] = []
        self.reserve: Callable[[Path], AbstractContextManager[None]] = lambda _: nullcontext()  # while it is opened

    @property
    def nearby_folder(self) -> Path:
        """Where file dialogs start."""
        return next((folder.parent for folder in recent_folders() if folder.parent.is_dir()), Path.home())

    def ask_to_open(self) -> Path | None:
        patterns = f"unisens.xml Unisens.xml Unisens.XML UNISENS.XML {name_patterns()}"
        name_filter = f"{tr('Recordings')} ({patterns})"
        return standard.ask_open_path(self._window, tr("Open a recording"), self.nearby_folder, name_filter)

    def open(self, path: Path) -> bool:
        """The open recording stays if the new one cannot be read, or if the user wants to keep it."""
        with self.reserve(path):
            return self._open(path)

    def _open(self, path: Path) -> bool:
        if self.page is not None and find_header(path) == self.page.bench.document.header_path:
            with suppress(FolderLostError):  # or else another recording has taken its place
                wait_for(self._window, tr("Opening…"), lambda _: self._page.bench.document.look_at_folder())
                return True
        reviewer = UserSettings().get("reviewer", "")
        session = wait_for(self._window, tr("Opening…"), lambda _: prepared(Session(path, reviewer=reviewer)))
        if not self.close():
            session.close()
            return False
        remember_folder(session.folder)
        has_journals = wait_for(self._window, tr("Opening…"), lambda _: session.has_journals())
        if self.show(session, let_window_turn) is not self.page:  # the window was closed meanwhile
            return False
        try:
            self._offer_putting_back()
        finally:  # a folder that cannot be written must not keep edits from being recovered
            if has_journals:
                self._offer_recovery()
        return True

    def show(self, session: Session, pause: Callable[[], None] = lambda: None) -> ReviewPage:
        """`pause` is called between the steps of making the page and its first picture."""
        page = ReviewPage(Workbench(session), pause)
        pause()
        self.page, self._loss_told = page, []
        page.setUpdatesEnabled(False)
        try:
            self.page_changed.emit()
            for step in (page.canvas.make_lanes, page.canvas.bring_up_to_date, page.strip.bring_up_to_date):
                pause()
                if self.page is page and page.canvas.isVisible():
                    step()
            pause()
        finally:
            page.setUpdatesEnabled(True)
        return page

    def save(self) -> bool:
        """Return whether everything is saved now."""
        document, keep_both = self._page.bench.document, False
        self._page.bench.seen.commit()
        self._page.bench.selection.commit_choice()
        while True:
            try:
                saving = partial(document.save, keep_both=keep_both)
                self._report_saved(wait_for_document(self._window, document, tr("Saving…"), saving))
                return True
            except ConflictError as conflict:
                text = tr(
                    "Someone else has changed {0} since you opened it. Keep both, and theirs stays as it is while "
                    "yours is saved under a new name.",
                    ", ".join(conflict.entry_ids),
                )
                answers = {"both": tr("Keep both"), "copy": tr("Save a copy…"), "cancel": tr("Cancel")}
                answer = standard.choose(self._window, tr("Changed by someone else"), text, answers)
            except SaveError as error:
                advice = tr("Your edits are safe. You can save a copy of the recording elsewhere.")
                text = f"{tr(error)}\n\n{advice}"
                answers = {"copy": tr("Save a copy…"), "again": tr("Try again"), "cancel": tr("Cancel")}
                answer = standard.choose(self._window, tr("Not saved"), text, answers)
            if answer in ("copy", "cancel"):
                return answer == "copy" and self.save_copy()
            keep_both = keep_both or answer == "both"

    def save_copy(self) -> bool:
        document = self._page.bench.document
        suggested = Path.home() / f"{document.folder.name}-copy"
        standard.mend_arrows_soon(self._window)
        chosen, _ = QFileDialog.getSaveFileName(self._window, tr("Name a new folder for the copy"), str(suggested))
        if not chosen:
            return False
        self._page.bench.selection.commit_choice()
        copying = partial(document.save_copy, Path(chosen))
        known = list(document.warnings)
        self._report_saved(wait_for_document(self._window, document, tr("Copying…"), copying))
        remember_folder(document.folder)
        if news := [tr_message(warning) for warning in document.warnings if warning not in known]:
            standard.tell(self._window, tr("Saved to {0}", document.folder), "\n\n".join(news))
        return True

    def close(self) -> bool:
        """Return False if the user would rather go on."""
        if self.page is None:
            return True
        if self.page.bench.document.busy:
            return False
        document = self.page.bench.document
        if document.unsaved_count:
            text = tr("{0} has unsaved edits ({1}). Save them?", document.recording.name, document.unsaved_count)
            answers = {"save": tr("Save"), "discard": tr("Discard"), "cancel": tr("Cancel")}
            answer = standard.choose(self._window, tr("Unsaved edits"), text, answers)
            if answer == "cancel" or (answer == "save" and not self.save()):
                return False
        self.drop_page(discard=True)
        return True

    def drop_page(self, *, discard: bool = False, remember: bool = True) -> None:
        page, self.page = self.page, None
        if page is not None:
            page.shut_down(remember=remember)
            page.bench.document.close(discard=discard)
            self.page_changed.emit()
            page.deleteLater()

    def look_for_changes(self) -> None:
        """Take in what another window, a `beatmark run` or a colleague has saved. Each save rewrites the header."""
        page = self.page
        if page is None or page.bench.document.busy or QApplication.activeModalWidget() is not None:
            return
        document = page.bench.document
        recording = document.recording

        def take_in(found: tuple[list[object], Opened] | None) -> None:
            # A save or an edit since then makes the look stale; the next one will do.
            if document.busy or QApplication.activeModalWidget() is not None or document.recording is not recording:
                return
            self._tell_of_loss(page, [])
            if found is None:
                return
            (state, opened), known = found, document.dropped.warnings
            changed, clashing = (", ".join(document.without_concealed(ids)) for ids in document.refresh(opened, state))
            if changed:
                remarks = document.without_concealed(opened.warnings)
                page.notice.add([remark for remark in remarks if remark not in document.warnings])
                page.notice.add([tr("Someone else has saved {0}; you now see their version.", changed)])
            if clashing:
                page.notice.add([tr("Someone else has changed {0} too. Saving will offer to keep both.", clashing)])
            if document.dropped.warnings != known:
                page.notice.add(document.dropped.warnings)
                self._offer_putting_back()

        def report(error: Exception) -> None:
            if isinstance(error, FolderLostError) and document.recording is recording:
                advice = tr("Your edits are safe. You can save a copy of the recording elsewhere.")
                self._tell_of_loss(page, [tr(error), advice])

        Task(page, lambda _: document.look_at_folder()).start(take_in, report)

    def put_back(self) -> None:
        page = self._page
        document, known = page.bench.document, page.bench.document.dropped.warnings
        entry_ids = wait_for_document(self._window, document, tr("Saving…"), document.put_back_dropped)
        page.notice.remove([warning for warning in known if warning not in document.warnings])
        page.bench.status.post(tr("Put back: {0}", ", ".join(entry_ids)))

    @property
    def _page(self) -> ReviewPage:
        assert self.page is not None
        return self.page

    def _tell_of_loss(self, page: ReviewPage, messages: list[str]) -> None:
        """Say it once, and take it back when the folder returns."""
        if messages != self._loss_told:
            page.notice.remove(self._loss_told)
            page.notice.add(messages)
            self._loss_told = messages

    def _report_saved(self, moved: dict[str, str]) -> None:
        page = self._page
        for old_id, new_id in moved.items():
            page.notice.add([tr("Your version of {0} is now {1}.", old_id, new_id)])
            page.bench.selection.activate(new_id)
        page.notice.add(page.bench.document.dropped.warnings)
        suggestions = suggestion_warnings(filter(None, [page.bench.selection.active_track]))
        saved = tr("Saved. {0}", suggestions[0]) if suggestions else tr("Saved to {0}", page.bench.document.folder)
        page.bench.status.post(saved)

    def _offer_putting_back(self) -> None:
        dropped = self._page.bench.document.dropped
        if dropped.entry_ids:
            text = "\n\n".join(map(tr_message, dropped.warnings))
            answers = {"back": tr("Put them back"), "later": tr("Not now")}
            if standard.choose(self._window, tr("Changed by someone else"), text, answers) == "back":
                self.put_back()

    def _offer_recovery(self) -> None:
        document = self._page.bench.document
        changes = wait_for(self._window, tr("Opening…"), lambda _: document.recoverable())
        if changes:
            name, last = document.recording.name, changes[-1].time[:16].replace("T", " ")
            text = tr("Edits to {0} were left unsaved ({1}), the last at {2}. Recover them?", name, len(changes), last)
            answers = {"recover": tr("Recover"), "discard": tr("Discard them"), "later": tr("Not now")}
            details = "\n".join(tr(change.summary) for change in document.shown_changes(changes)[-_CHANGES_LISTED:])
            answer = standard.choose(self._window, tr("Recover edits"), text, answers, details=details)
            if answer == "recover":
                wait_for_document(self._window, document, tr("Recovering…"), document.recover)
                if (track := chosen_track(document.recording)) is not None and choice_number(track):
                    self._page.bench.selection.activate(track.id)
            elif answer == "discard":
                document.discard_recoverable()
        self._page.notice.add(document.warnings)
