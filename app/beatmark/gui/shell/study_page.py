"""The page that shows a study: its recordings, the runs over all of them, and the results."""

from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QButtonGroup, QFrame, QProgressBar, QStackedWidget, QToolButton, QVBoxLayout, QWidget

from beatmark.formats.importing.folders import not_yet_in
from beatmark.formats.importing.search import recording_files
from beatmark.gui.dialogs.sensors import SensorSource, SensorsView
from beatmark.gui.dialogs.study_import import offer_import
from beatmark.gui.dialogs.study_run import StudyRunDialog, ask_for_fusions, show_outcomes
from beatmark.gui.dialogs.waiting import wait_for, wait_for_catalogue
from beatmark.gui.panels.study_comparison import StudyComparison, track_choices
from beatmark.gui.panels.study_list import StudyList
from beatmark.gui.state.study import Study
from beatmark.gui.state.study_batch import BatchRunner
from beatmark.gui.state.tasks import Task, wait_for_tasks
from beatmark.gui.widgets.controls import (
    button,
    choice_box,
    fill_choices,
    heading,
    lay_out,
    named,
    plain_label,
    row,
    tooltip,
)
from beatmark.gui.widgets.translation import tr
from beatmark.model.errors import BeatmarkError
from beatmark.model.naming import stem_of
from beatmark.model.recording import Recording
from beatmark.plugin.catalogue import DETECTOR
from beatmark.scoring.comparison import ScoringRules
from beatmark.study.batch import Done, FusionsWork, read_unless_blind
from beatmark.study.status import FOUND_BEATS_ID, track_counts

_NO_MARGINS = (0, 0, 0, 0)
_TAB_PADDING_PX = 36


class StudyPage(QWidget):
    open_wanted = Signal(object)
    next_wanted = Signal()
    close_wanted = Signal()
    other_study_wanted = Signal(object)

    def __init__(self, parent: QWidget, folder: Path) -> None:
        super().__init__(parent)
        self.study = study = Study(self, folder)
        self.runner = runner = BatchRunner(study)
        self._new_files: list[Path] = []
        self.list, self.comparison = StudyList(study, runner), StudyComparison(study, runner)
        self.tabs: dict[str, QToolButton] = {}
        self._views, self._tab_group = QStackedWidget(), QButtonGroup(self)
        self._add_tab("recordings", tr("Recordings"), self._make_recordings_view())
        self._add_tab("comparison", tr("Comparison and report"), self.comparison)
        self.sensors = SensorsView(study.folder, self._sensor_source)
        self._add_tab("sensors", tr("Sensors"), self.sensors)
        study.recordings_changed.connect(self.sensors.follow)
        self.comparison.complete_report = self.sensors.added_to
        rule = QFrame()
        rule.setObjectName("tab-rule")
        tab_row = row(*self.tabs.values(), (rule, 1))
        tab_row.setSpacing(0)
        parts = self._make_head(), tab_row, (self._views, 1), self._make_run_bar()
        lay_out(QVBoxLayout(self), *parts, margins=(14, 10, 14, 10))
        self.tabs["recordings"].setChecked(True)
        self.list.open_wanted.connect(self.open_wanted)
        for signal in (study.changed, runner.changed):
            signal.connect(self._show_state)
        runner.ended.connect(self._lead_on)
        runner.progressed.connect(self._show_share)
        self._look_for_files()

    def show_tab(self, name: str) -> None:
        self.tabs[name].click()

    def run_plugin(self, name: str = "") -> None:
        catalogue, example, study = wait_for_catalogue(self), self._example(), self.study
        only = catalogue.named(name) if name else None
        if batch := StudyRunDialog(self, catalogue, example, study.paths, study.seeing_paths, only).run():
            self.runner.start(batch)

    def run_fusions(self) -> None:
        catalogue, example = wait_for_catalogue(self), self._example()
        if batch := ask_for_fusions(self, catalogue, example, self.study.paths, self.comparison.reference_id):
            self.runner.start(batch)

    def settle(self) -> None:
        """Wait for the work in the background, as for a picture."""
        wait_for_tasks(self)

    def showEvent(self, event: QShowEvent) -> None:
        if self.study.summaries:  # or else they are being read for the first time
            self.study.refresh()
        self._show_state()
        self.list.setFocus()

    def _add_tab(self, name: str, title: str, view: QWidget) -> None:
        tab = self.tabs[name] = QToolButton()
        tab.setObjectName("tab")
        tab.setText(title)
        tab.setCheckable(True)
        tab.setMinimumWidth(tab.fontMetrics().horizontalAdvance(title) + _TAB_PADDING_PX)
        tab.clicked.connect(lambda: self._views.setCurrentWidget(view))
        tab.clicked.connect(self._show_state)
        self._tab_group.addButton(tab)
        self._views.addWidget(view)

    def _make_head(self) -> QWidget:
        title, head = heading(tr("Study {0}", self.study.name), scale=1.4), QWidget()
        title.setToolTip(tooltip(str(self.study.folder)))
        self.working, self.summary = choice_box(tr("Working track")), heading("")
        self.working.setSizeAdjustPolicy(self.working.SizeAdjustPolicy.AdjustToContents)
        self.working.setToolTip(tooltip(tr("Each recording opens on this track, and the list counts its review.")))
        self.working.activated.connect(lambda: self.study.choose_working_track(self.working.currentData()))
        self.summary.setWordWrap(False)
        self.summary.setContentsMargins(12, 0, 12, 0)
        self.close_button = button(tr("Close the study"), self.close_wanted.emit)
        label = plain_label(tr("Working track"), wrap=False)
        head.setLayout(
            lay_out(row((title, 1), label, self.working, self.summary, self.close_button), margins=_NO_MARGINS)
        )
        return head

    def _make_recordings_view(self) -> QWidget:
        tip = tr("Find the beats in all recordings, and make them the working track.")
        self.find_button = button(tr("Find beats…"), lambda: self.run_plugin(DETECTOR), tip=tip)
        self.fusions_button = button(tr("Compare all fusions…"), self.run_fusions)
        self.run_button = button(tr("Run a plugin on all…"), self.run_plugin)
        self.import_button = button("", self._import)
        self.import_button.hide()
        tip = tr("The first recording in the list whose review is not finished.")
        self.open_next_button = button(tr("Open next"), self.next_wanted.emit, tip=tip)
        self.open_button = button(tr("Open"), lambda: self.open_wanted.emit(self.list.current_path))
        self.hint, view = plain_label(style="hint"), QWidget()
        running = self.find_button, self.fusions_button, self.run_button, self.import_button
        buttons = row(*running, (None, 1), self.open_button, self.open_next_button)
        lay_out(QVBoxLayout(view), buttons, self.hint, (self.list, 1), margins=_NO_MARGINS)
        return view

    def _make_run_bar(self) -> QWidget:
        self.run_text, self.progress = plain_label(), named(QProgressBar(), tr("Progress"))
        self.cancel_button = button(tr("Cancel"), self.runner.cancel)
        self.details_button, self._run_bar = button(tr("Details…"), self._tell_outcomes), QFrame()
        self._dismiss_button = button(tr("Dismiss"), self.runner.dismiss)
        self._run_bar.setObjectName("notice")
        parts = (self.run_text, 2), (self.progress, 1), self.details_button, self.cancel_button, self._dismiss_button
        self._run_bar.setLayout(lay_out(row(*parts), margins=(10, 4, 4, 4)))
        return self._run_bar

    def _show_state(self) -> None:
        if not self.isVisible():
            return
        study, runner = self.study, self.runner
        choices = track_choices(list(study.readable.values()))
        if study.working_id not in [track_id for _, track_id in choices]:
            choices.insert(0, (stem_of(study.working_id) or tr("none"), study.working_id))
        fill_choices(self.working, choices, study.working_id)
        self.summary.setText(tr("{0} of {1} finished", study.finished_count, len(study.paths)))
        self.summary.setVisible(bool(study.summaries))
        self.list.refresh()
        self.hint.setText(self._advice() if study.summaries else "")
        for each in (self.find_button, self.fusions_button, self.run_button, self.import_button):
            each.setEnabled(not runner.running)
        self.open_button.setEnabled(bool(study.paths))
        self.open_next_button.setEnabled(study.next_unfinished() is not None)
        needs_attention = runner.running or bool(runner.failures)  # or else the results need the room more
        self._run_bar.setVisible(runner.batch is not None and (needs_attention or self.list.isVisible()))
        self.run_text.setText("⚠ " * bool(runner.failures) + runner.text)
        self.progress.setVisible(runner.running)
        self.cancel_button.setVisible(runner.running)
        self._dismiss_button.setVisible(not runner.running)
        self.details_button.setEnabled(bool(runner.outcomes))

    def _show_share(self, share_done: float) -> None:
        self.progress.setValue(round(100 * share_done))

    def _advice(self) -> str:
        study = self.study
        if self.runner.running:
            return tr("You can review meanwhile. A recording that is open waits until you leave it.")
        if study.paths and study.finished_count == len(study.paths):
            return tr("All reviews are finished. Go on to Comparison and report.")
        advice = tr("Press Open next. In a recording, Ctrl+Enter finishes the review, saves, and opens the next.")
        if not study.finished_count and FOUND_BEATS_ID not in track_counts(study.readable.values()):
            advice = tr("Start with Find beats, or choose the working track above and press Open next.")
        if left := study.estimates_left:
            return f"{advice}  {tr('Working out the expected errors. Recordings to go: {0}.', left)}"
        return advice

    def _sensor_source(self) -> SensorSource:
        study = self.study
        state = [(path, getattr(summary, "files", None)) for path, summary in study.summaries.items()]
        return SensorSource(
            list(study.summaries), read_unless_blind, state, self.comparison.reference_id, ScoringRules()
        )

    def _example(self) -> Recording:
        """Return the recording from which a form is filled: the marked one, if that can be shown."""
        if self.runner.running:
            raise BeatmarkError("Another run is under way. Wait for its end, or cancel it.")
        self.study.take(wait_for(self, tr("Opening…"), self.study.look))
        marked, seeing = self.list.current_path, self.study.seeing_paths
        if (path := marked if marked in seeing else next(iter(seeing), marked)) is None:
            raise BeatmarkError(
                "{0} holds no recordings. Choose the folder that holds their folders.", self.study.folder
            )
        return wait_for(self, tr("Opening…"), lambda _: read_unless_blind(path))

    def _lead_on(self) -> None:
        """After all fusions have run, show them side by side."""
        work = self.runner.batch and self.runner.batch.work
        made_ids = list(dict.fromkeys(entry_id for done in self.runner.results for entry_id in done.entry_ids))
        if isinstance(work, FusionsWork) and made_ids:
            self.comparison.compare_only(work.reference_id or made_ids[0], made_ids)
            if self.isVisible():
                self.show_tab("comparison")

    def _tell_outcomes(self) -> None:
        runner = self.runner
        failures = [tr("{0}: {1}", path.name, error) for path, error in runner.failures.items()]
        done = [tr("{0}: {1}", path.name, o.text) for path, o in runner.outcomes.items() if isinstance(o, Done)]
        show_outcomes(self, runner.text, [*failures, *sorted(done)])

    def _look_for_files(self) -> None:
        folder = self.study.folder
        Task(self, lambda _: not_yet_in(folder, recording_files(folder))).start(self._on_new_files)

    def _on_new_files(self, files: list[Path]) -> None:
        self._new_files = files
        self.import_button.setText(tr("Import more files ({0})…", len(files)))
        self.import_button.setVisible(bool(files))

    def _import(self) -> None:
        if (folder := offer_import(self, self.study.folder, self._new_files)) is None:
            return
        if folder.resolve() != self.study.folder:
            self.other_study_wanted.emit(folder)
            return
        self.study.refresh()
        self._look_for_files()
