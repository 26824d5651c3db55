"""Running a plugin: its form, progress and Cancel. The recording can be edited meanwhile."""

import json
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QCheckBox, QLineEdit, QProgressBar, QVBoxLayout, QWidget

from beatmark.editing.cleaner_lead import CleanerLead
from beatmark.editing.results import check_output
from beatmark.editing.track_edits import link_track
from beatmark.editing.updating import repeated_run
from beatmark.gui.dialogs.plugin_form import InputsForm, SettingsForm
from beatmark.gui.dialogs.waiting import run_plugin, wait_for_document
from beatmark.gui.panels.panel import Panel
from beatmark.gui.state import Comparisons, Document, Selection, StatusMessages, Viewport
from beatmark.gui.state.plugin_results import PluginResults
from beatmark.gui.state.tasks import Soon, Task, let_window_turn
from beatmark.gui.widgets.controls import button, heading, lay_out, named, plain_label, row, scrolling, show_text
from beatmark.gui.widgets.translation import tr
from beatmark.model.entries import Attribute, Entry
from beatmark.model.errors import BeatmarkError
from beatmark.model.provenance import inputs_of, is_replaceable
from beatmark.model.signals import Channel, reference_of
from beatmark.plugin.binding import bind
from beatmark.plugin.catalogue import DETECTOR, Catalogue
from beatmark.plugin.declaration import Declaration, Purpose
from beatmark.plugin.running import Outcome, Run


class PluginPanel(Panel):
    def __init__(
        self,
        document: Document,
        viewport: Viewport,
        selection: Selection,
        comparisons: Comparisons,
        results: PluginResults,
        status: StatusMessages,
    ) -> None:
        super().__init__(document.edited, viewport.time_format_changed, selection.changed, selection.track_changed)
        self._document, self._viewport, self._selection = document, viewport, selection
        self._comparisons, self._results, self._status = comparisons, results, status
        self.declared: Declaration | None = None
        self._forms: dict[str, tuple[InputsForm, SettingsForm]] = {}  # kept, so that each remembers its values
        self._task: Task | None = None
        self.title, self.summary = heading(tr("No plugin chosen"), scale=1.1), plain_label(style="hint")
        self.summary.setText(tr("Choose one from Detect, Fuse or Analyse."))
        self.only_range = QCheckBox()
        self.output = named(QLineEdit(placeholderText=tr("automatic")), tr("Result's name"))
        self.output.returnPressed.connect(self.run)
        self.run_button, self.cancel_button = button(tr("Run"), self.run), button(tr("Cancel"), self._cancel)
        self.run_button.setAutoDefault(True)
        self.reset_button = button(tr("Defaults"), lambda: self.settings_form.reset())
        self.progress, self.outcome = named(QProgressBar(), tr("Progress")), plain_label()
        self.keep_earlier = QCheckBox(tr("Keep the earlier result, and compare"))
        self.sweep_button = button(tr("Sweep…"), self._sweep, tip=tr("Plot Se and +P against one parameter."))
        name = row(plain_label(tr("Result's name"), wrap=False), self.output)
        buttons = row(self.run_button, self.cancel_button, None, self.sweep_button, self.reset_button)
        self.controls, forms = QWidget(), QWidget()
        lay_out(QVBoxLayout(self.controls), self.only_range, self.keep_earlier, name, buttons, margins=(0, 0, 0, 0))
        self._holder = lay_out(QVBoxLayout(forms), (None, 1), margins=(0, 4, 4, 4))
        lay_out(self.column, self.title, self.summary, scrolling(forms), self.outcome, self.progress, self.controls)
        self._show_running(False)

    @property
    def inputs_form(self) -> InputsForm:
        assert self.declared is not None
        return self._forms[self.declared.name][0]

    @property
    def settings_form(self) -> SettingsForm:
        assert self.declared is not None
        return self._forms[self.declared.name][1]

    @property
    def running(self) -> bool:
        return self._task is not None

    def choose(self, declared: Declaration, current: Channel | None = None) -> None:
        self.declared = declared
        if declared.name not in self._forms:
            self._forms[declared.name] = InputsForm(declared), SettingsForm(declared)
            for form in self._forms[declared.name]:
                self._holder.insertWidget(self._holder.count() - 1, form)
        for name, forms in self._forms.items():
            for form in forms:
                form.setVisible(name == declared.name)
        self.inputs_form.current_channel = current
        self.title.setText(tr(declared.title))
        self.summary.setText(tr(declared.summary))
        self.output.clear()
        self.keep_earlier.setChecked(False)
        self.sweep_button.setVisible(declared.purpose is not Purpose.ANALYSE and bool(declared.tunable))
        self.keep_earlier.setVisible(bool(declared.tunable))
        self.reset_button.setVisible(bool(declared.tunable))
        show_text(self.outcome, "")
        self.refresh()
        self.run_button.setFocus()

    def refresh(self) -> None:
        self.controls.setVisible(self.declared is not None)
        if self.declared is not None:
            self.inputs_form.offer(self._selection.recording_with_choice, self._comparisons.choice.reference_id)
        if range_s := self._selection.range_s:
            self.only_range.setText(tr("Only {0} to {1}", *(self._viewport.time_text(time_s, 1) for time_s in range_s)))
        else:
            self.only_range.setText(tr("Only the selected range (none yet)"))
            self.only_range.setChecked(False)
        self.only_range.setEnabled(range_s is not None)

    def checked_run(self) -> Run:
        assert self.declared is not None
        recording, range_s = self._document.recording, self._selection.range_s if self.only_range.isChecked() else None
        binding = self.inputs_form.binding(recording)
        return Run.checked(recording, self.declared, binding, self.settings_form.values(), range_s)

    def run(self) -> None:
        if self.declared is None or self.running:
            return
        output = self.output.text().strip()
        try:
            run = self.checked_run()
            if output:
                check_output(self._document.recording, output, self._document.foreign_files())
        except BeatmarkError as error:
            show_text(self.outcome, tr(error), style="problem")
            return
        self.start(run, output)

    def rerun(self, entry: Entry, catalogue: Catalogue) -> None:
        """Make a result again, from the inputs and parameters that it records."""
        if not self.running:
            run = repeated_run(self._document.recording, self._document.folder, entry, catalogue)
            self.choose(run.declared)
            self.start(run, "", entry)

    def rerun_on(self, cleaner: CleanerLead, entry: Entry, catalogue: Catalogue) -> None:
        """Make a result again from beats on another lead."""
        if self.running:
            return
        document, track = self._document, self._document.recording.track(cleaner.track_id)
        if cleaner.keeps_beats or not is_replaceable(track):
            document.commit(link_track(track, [cleaner.lead]))
            text = tr(
                "{0} is now on {1}, whose marks count. Check any beats that were placed in the other lead's noise.",
                track.stem,
                cleaner.lead.name,
            )
            self._status.post_notices([text])
            self.rerun(entry, catalogue)
            return
        found = run_plugin(self, document, catalogue.named(DETECTOR), [reference_of(cleaner.lead)]).entry_ids[0]
        names = [found if name == track.id else name for name in inputs_of(entry)]
        model = replace(entry, attributes={**entry.attributes, Attribute.INPUTS: json.dumps(names)})
        run = repeated_run(document.recording, document.folder, model, catalogue)
        self.choose(run.declared)
        self.start(run, "")

    def run_with_defaults(self, declared: Declaration, track_id: str) -> None:
        if self.running:
            raise BeatmarkError(tr("Another plugin is still running."))
        recording = self._document.recording
        run = Run.checked(recording, declared, bind(recording, declared, [track_id]), declared.explaining)
        self.choose(declared)
        self.start(run, "")

    def _sweep(self) -> None:
        from beatmark.gui.dialogs.sweep import sweep

        sweep(self, self._document, self._comparisons.choice, self.checked_run())

    def start(self, run: Run, output: str, replacing: Entry | None = None) -> None:
        self._task = Task(self, lambda task: run.carry_out(on_progress=task.progressed.emit, cancel=task.cancel))
        show_text(self.outcome, tr("Running {0}…", tr(run.declared.title)))
        self._show_running(True)
        self._task.start(partial(self._on_outcome, run, output, replacing), self._on_failure, self._on_progress)

    def _cancel(self) -> None:
        if self._task is not None:
            self._task.cancel.set()

    def _on_progress(self, share_done: float) -> None:
        self.progress.setRange(0, 100)
        self.progress.setValue(round(100 * share_done))

    def _on_outcome(self, run: Run, output: str, replacing: Entry | None, outcome: Outcome) -> None:
        if self._document.busy:
            QTimer.singleShot(100, self, lambda: self._on_outcome(run, output, replacing, outcome))
            return
        keep_earlier = self.keep_earlier.isChecked()
        entering = partial(
            self._document.commit_outcome, run, outcome, output=output, keep_earlier=keep_earlier, replacing=replacing
        )
        try:
            finished = wait_for_document(self, self._document, tr("Entering the results…"), entering)
        except BeatmarkError as error:
            self._on_failure(error)
            return
        self._show_running(False)
        let_window_turn()
        with Soon.in_own_turn():
            made = self._results.present(finished, run.declared.purpose, keep_earlier=keep_earlier)
        show_text(self.outcome, "\n".join([made, *map(tr, finished.notes)]))
        self.hand_keys_back()

    def _on_failure(self, error: Exception) -> None:
        self._show_running(False)
        if not isinstance(error, BeatmarkError):
            raise error
        show_text(self.outcome, tr(error), style="problem")
        self._status.post(tr(error))

    def _show_running(self, running: bool) -> None:
        self._task = self._task if running else None
        self.progress.setRange(0, 0)
        self.progress.setVisible(running)
        self.cancel_button.setVisible(running)
        self.run_button.setEnabled(not running)
        if running:
            self.cancel_button.setFocus()
