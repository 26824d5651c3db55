"""The window's one open study, and the way from one of its recordings to the next."""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QApplication, QWidget

from beatmark.editing.progress import ReviewProgress
from beatmark.formats.unisens.header import find_header, recordings_in
from beatmark.gui.dialogs import standard
from beatmark.gui.dialogs.finishing import ask_about_suggestions
from beatmark.gui.dialogs.waiting import wait_for
from beatmark.gui.shell.documents import Documents
from beatmark.gui.state.settings import UserSettings, remember_folder
from beatmark.gui.state.tasks import stop_tasks
from beatmark.gui.state.workbench import Workbench
from beatmark.gui.widgets.translation import tr
from beatmark.model.entries import Attribute
from beatmark.model.errors import EditError, FormatError
from beatmark.model.naming import stem_of
from beatmark.model.tracks import Track
from beatmark.plugin.catalogue import DETECTOR

if TYPE_CHECKING:
    from beatmark.gui.shell.study_page import StudyPage


class Studies(QObject):
    """The study's page is shown whenever no recording is open."""

    page_changed = Signal()
    changed = Signal()  # what the bar above a recording shows

    def __init__(self, window: QWidget, documents: Documents) -> None:
        super().__init__(window)
        self._window, self._documents = window, documents
        self.page: StudyPage | None = None
        self.opening: Path | None = None  # the folder of a recording that is about to be shown
        self._deaf_until_s = 0.0
        documents.reserve = self._reserve
        documents.page_changed.connect(self._on_recording_changed)

    def open(self, folder: Path) -> None:
        """Given one of its recordings, open the study that holds that."""
        if not (paths := recordings_in(folder) or recordings_in(folder.resolve().parent)):
            raise FormatError(tr("{0} holds no recordings. Choose the folder that holds their folders.", folder))
        folder = paths[0].parent.resolve()
        if self._may_leave_for(folder) and self._documents.close():
            self._load(folder)

    def close(self) -> bool:
        """Close the recording too. Return False if the user would rather go on."""
        if not (self._may_leave_for(None) and self._documents.close()):
            return False
        self.drop_page()
        return True

    def drop_page(self) -> None:
        page, self.page = self.page, None
        if page is not None:
            stop_tasks(page)
            self.page_changed.emit()
            page.deleteLater()

    def look_for_changes(self) -> None:
        if self.page is not None and self.page.isVisible() and QApplication.activeModalWidget() is None:
            self.page.study.refresh()

    def open_next(self) -> None:
        """From the study's page, open the first that is unfinished. After the last, go back to that page."""
        recording_page = self._documents.page
        if (page := self.page if recording_page is None else self._join(recording_page.bench)) is None:
            return
        study = page.study
        study.take(wait_for(self._window, tr("Opening…"), study.look))
        current = None if recording_page is None else study.member(recording_page.bench.document.folder)
        if following := study.next_unfinished(current):
            self._documents.open(following)
        elif self._documents.close():
            page.show_tab("recordings")

    def finish_and_go_on(self, bench: Workbench) -> None:
        if time.monotonic() < self._deaf_until_s:  # pressed twice, it would finish a recording that nobody has seen
            return
        document, folder = bench.document, bench.document.folder
        if (reading := document.blind_reading) is not None:
            raise EditError("Finish the blind reading {0} first, or give it up.", reading.stem)
        if (page := self._join(bench)) is None or (track := self._track_to_finish(page, bench)) is None:
            return
        if not ReviewProgress(track).finished:
            if not page.study.keeps_suggestions:
                if (answer := ask_about_suggestions(self._window, document, track, in_study=True)) == "cancel":
                    return
                page.study.keeps_suggestions = answer == "keep-always"
            document.commit(ReviewProgress(document.recording.track(track.id)).set_finished(True))
        if not self._documents.save():
            bench.status.post(tr("Not saved, so the recording stays open. Your edits are safe."))
        # Saved as a copy or under another name, the work is not where the study looks for it. The notice says where.
        elif document.folder == folder and (active := bench.selection.active_track) and active.id == track.id:
            self.open_next()
            if (following := self._documents.page) is not None and following.bench is not bench:
                following.bench.status.post(tr("{0} is finished and saved.", folder.name))

    def _track_to_finish(self, page: "StudyPage", bench: Workbench) -> Track | None:
        study, active = page.study, bench.selection.trigger_track
        if active is not None and not study.working_id:
            study.choose_working_track(active.id)
        track = bench.document.track(study.working_id)
        if track is None:
            text = "This recording has no track {0}. Find its beats, or skip it."
            raise EditError(text, stem_of(study.working_id) or DETECTOR)
        if active is not None and active is not track:
            text = tr("You are editing {0}, but the study's working track is {1}.", active.stem, track.stem)
            answers = {
                "working": tr("Finish {0}", track.stem),
                "active": tr("Make {0} the working track, and finish it", active.stem),
                "cancel": tr("Cancel"),
            }
            answer = standard.choose(self._window, tr("Finish the review"), text, answers, cautious=True)
            if answer == "cancel":
                return None
            track = active if answer == "active" else track
            study.choose_working_track(track.id)
        bench.selection.activate(track.id)
        return track

    def _join(self, bench: Workbench) -> "StudyPage | None":
        """A recording that was opened alone makes its folder the study, with its track as the working track."""
        folder = bench.document.folder
        if self.page is not None and self.page.study.member(folder):
            return self.page
        if not self._may_leave_for(folder.parent):
            return None
        page, track = self._load(folder.parent), bench.selection.trigger_track
        if track and bench.document.blind_reading is None and not page.study.settings.get("working_track", ""):
            page.study.choose_working_track(track.id)
        page.study.begin_with(folder)
        self._tell_turns()
        return page

    def _may_leave_for(self, folder: Path | None) -> bool:
        if self.page is None or self.page.study.folder == folder or not self.page.runner.running:
            return True
        text = tr("{0} Stop the run? What is done by now stays.", self.page.runner.text)
        answers = {"stop": tr("Stop the run"), "cancel": tr("Go on")}
        return (
            standard.choose(self._window, tr("Study {0}", self.page.study.name), text, answers, cautious=True) == "stop"
        )

    def _load(self, folder: Path) -> "StudyPage":
        from beatmark.gui.shell.study_page import StudyPage  # its modules would hold up the start

        if self.page is None or self.page.study.folder != folder:
            self.drop_page()
            self.page = page = StudyPage(self._window, folder)
            page.open_wanted.connect(self._documents.open)
            page.next_wanted.connect(self.open_next)
            page.close_wanted.connect(self.close)
            page.other_study_wanted.connect(self.open)
            for signal in (page.study.changed, page.runner.changed):
                signal.connect(self.changed)
            self.page_changed.emit()
        page = self.page
        remember_folder(folder)
        page.study.take(wait_for(self._window, tr("Opening…"), page.study.look))
        return page

    @contextmanager
    def _reserve(self, path: Path) -> Iterator[None]:
        """Keep the study's run out of a recording that is being opened, or else let it finish there first."""
        folder, page = find_header(path).parent, self.page
        own = page and page.study.member(folder)
        try:
            # Opened before its turn, it would lack the very track that is to be reviewed.
            if page and own and page.runner.batch and page.runner.batch.makes_working_track:
                self._wait_for_run(page, own)
            self.opening = folder
            self._tell_turns()
            if page and own:
                self._wait_for_run(page, own)
            yield
        finally:
            self.opening = None
            self._tell_turns()
            self.page_changed.emit()
            self._deaf_until_s = math.inf
            QTimer.singleShot(0, self, self._count_down)  # keys wait in the queue while the window is busy

    def _wait_for_run(self, page: "StudyPage", path: Path) -> None:
        if (turns := page.runner.turns).is_due(path):
            text = tr("Waiting for the run on {0}…", path.name)
            wait_for(self._window, text, lambda task: turns.wait_until_done(path, task.cancel), cancellable=True)

    def _count_down(self) -> None:
        self._deaf_until_s = time.monotonic() + QApplication.doubleClickInterval() / 1000

    def _tell_turns(self) -> None:
        if self.page is not None:
            shown = self._documents.page
            folders = filter(None, [self.opening, None if shown is None else shown.bench.document.folder])
            self.page.runner.turns.set_open(*filter(None, map(self.page.study.member, folders)))

    def _on_recording_changed(self) -> None:
        self._tell_turns()
        if self.page is None or self._documents.page is None:
            return
        study, bench = self.page.study, self._documents.page.bench
        if (path := study.member(bench.document.folder)) is None:
            return
        study.note_opened(path)
        study.refresh()  # a blind reading may just have begun
        self.page.list.mark(path)
        remember_folder(study.folder)
        if bench.document.blind_reading is None and (track := bench.document.track(study.working_id)) is not None:
            if UserSettings(bench.document.folder).get("editing", "") != track.id:
                _uncover(bench, track)
            bench.selection.activate(track.id)


def _uncover(bench: Workbench, track: Track) -> None:
    """The marks of other results in its lane, such as the lead's own, would cover those that are to be reviewed."""
    lane = next((tracks for tracks in bench.document.scene.tracks_on.values() if track in tracks), [])
    covering = [each.id for each in lane if each is not track and each.role is track.role and each.untouched_result]
    if Attribute.PLUGIN in track.attributes:
        bench.setup.set_tracks_hidden(*covering, hidden=True)
