"""Scoring each subset of the sensors, in the open recording or over a study."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QCloseEvent, QKeyEvent, QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QVBoxLayout, QWidget

from beatmark.editing.history import History
from beatmark.formats.report import Report
from beatmark.gui.dialogs.sensors_form import SensorsForm
from beatmark.gui.dialogs.tables_window import TablesPane
from beatmark.gui.state import Comparisons, Document
from beatmark.gui.state.tasks import Task, stop_tasks, timer
from beatmark.gui.widgets.controls import button, heading, lay_out, named, plain_label, row, scrolling, show_text
from beatmark.gui.widgets.translation import tr, tr_message
from beatmark.model.errors import BeatmarkError
from beatmark.model.messages import Message
from beatmark.model.recording import Recording
from beatmark.scoring.comparison import ScoringRules
from beatmark.study.sensor_offer import SensorOffer, sensor_offer
from beatmark.study.sensor_results import TITLE, SensorResults
from beatmark.study.sensors import SensorTrial

_RUNS_AT_ONCE = 2
_FOLLOW_AFTER_MS = 300
_FORM_WIDTH_PX = 280
_MOST_CAUTION_LINES = 4
_NO_MARGINS = (0, 0, 0, 0)


class SensorSource(NamedTuple):
    """The recordings as they are now. `state` differs after any change that bears on the scores."""

    paths: Sequence[Path]
    read: Callable[[Path], Recording]
    state: object
    reference_id: str  # to start with
    rules: ScoringRules  # for the time that is scored
    history: Callable[[], History | None] = lambda: None  # of an open recording


class SensorsView(QWidget):
    """Call `follow` when the source may have changed."""

    def __init__(self, near: Path, source: Callable[[], SensorSource], parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._source = source
        self._survey: Task | None = None
        self._run: Task | None = None
        self._offered_for: object = None
        self._scored: tuple[SensorResults, object] | None = None  # with the state that was scored
        self.results: SensorResults | None = None
        self.form, self.pane = SensorsForm(), TablesPane(TITLE, near.with_name(f"{near.name}-sensors"))
        self.run_button = button(tr("Score the subsets"), self.run, tip=tr("Nothing is saved."))
        self.cancel_button, self.progress = button(tr("Cancel"), self.cancel), named(QProgressBar(), tr("Progress"))
        self.message, self.findings, self.cautions = plain_label(), heading(""), plain_label(style="problem")
        self.message.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.cautions.setAlignment(Qt.AlignmentFlag.AlignTop)
        self._cautions = named(scrolling(self.cautions), tr("Warnings"))
        side, self._shown = QWidget(), QWidget()
        side.setFixedWidth(_FORM_WIDTH_PX)
        running = row((self.progress, 1), self.cancel_button)
        lay_out(QVBoxLayout(side), (self.form, 1), self.run_button, running, self.pane.names, margins=_NO_MARGINS)
        lay_out(QVBoxLayout(self._shown), self.findings, self._cautions, (self.pane, 1), margins=_NO_MARGINS)
        lay_out(QHBoxLayout(self), side, (self._shown, 1), (self.message, 1), margins=None if parent else _NO_MARGINS)
        self.form.reference_chosen.connect(self.follow)
        self.form.requirement_changed.connect(self._show_results)
        self.form.ticks_changed.connect(self._show_buttons)
        self._say(tr("Looking for sensors…"))

    @property
    def busy(self) -> bool:
        return self._run is not None or self._survey is not None

    def follow(self) -> None:
        if self._scored is not None and self._run is None and self._with_cautions(*self._scored) != self.results:
            self._show_results()
        if not self.isVisible():
            return
        source = self._source()
        reference_id = self.form.reference.currentData() or source.reference_id
        if self._offered_for != (wanted := (source.state, reference_id)):
            self._offered_for = wanted
            if self._survey is not None:
                self._survey.stop()
            self._survey = Task(self, lambda task: sensor_offer(source.paths, source.read, reference_id, task.report))
            self._survey.start(lambda offer: self._on_offer(offer, source), self._on_failure)
            self._show_buttons()

    def run(self) -> None:
        source = self._source()
        plan, history = self.form.plan(source.rules), source.history()

        def work(task: Task) -> tuple[SensorResults, object]:
            how: dict[str, Any] = {"jobs": _RUNS_AT_ONCE, "on_progress": task.report, "cancel": task.cancel}
            outcomes = list(plan.over(source.paths, source.read, history=history, **how))
            problems = [Message("{0}: {1}", path.name, o) for path, o in outcomes if isinstance(o, BeatmarkError)]
            if not (trials := [outcome for _, outcome in outcomes if isinstance(outcome, SensorTrial)]):
                raise BeatmarkError(Message.joined(problems[:5], "\n"))
            return SensorResults(plan, trials, problems), source.state

        self._run = Task(self, work).start(self._on_scored, self._on_failure, self._show_share)
        self._show_share(0.0)
        self._say(tr("Finding the beats in each sensor, and fusing each subset…"))
        self.cancel_button.setFocus()

    def cancel(self) -> None:
        """Earlier results come back."""
        if self._run is not None:
            self._run.stop()
            self._run = None
            self._say(tr("The run was cancelled."))
            self._show_results()

    def added_to(self, report: Report) -> Report:
        return report if (results := self.results) is None else results.added_to(report)

    def showEvent(self, event: QShowEvent) -> None:
        self.follow()

    def _on_offer(self, offer: SensorOffer, source: SensorSource) -> None:
        self._survey, self._offered_for = None, (source.state, offer.reference_id or source.reference_id)
        self.form.show_offer(offer, len(source.paths))
        if self._scored is not None or self._run is not None:
            return
        if not offer.sensors:
            self._say(tr("No channel is of a kind that shows heartbeats. See Channel ▸ Sensor kind."))
        elif not offer.reference_id:
            self._say(tr("There is no track of beats to serve as the reference. Find and review the beats first."))
        else:
            self._say(
                tr(
                    "Which sensors are worth having? Each subset of the ticked sensors is fused, and scored against "
                    "the reference. Nothing is saved."
                )
            )

    def _on_scored(self, scored: tuple[SensorResults, object]) -> None:
        self._run, self._scored = None, scored
        self._show_results()

    def _on_failure(self, error: Exception) -> None:
        self._run = self._survey = self._scored = self.results = None
        self._say(tr(error), "problem")
        if not isinstance(error, BeatmarkError):
            raise error

    def _with_cautions(self, results: SensorResults, state: object) -> SensorResults:
        changed = [Message("Something has changed since these figures were worked out. Score the subsets again.")]
        problems = [*changed * (state != self._source().state), *results.problems]
        return replace(results, problems=problems, requirement=self.form.requirement)

    def _show_results(self) -> None:
        if self._scored is None or self._run is not None:
            return
        self.results = results = self._with_cautions(*self._scored)
        self.findings.setText("\n".join(map(tr, results.findings)))
        cautions = [f"⚠ {tr_message(text)}" for text in (*results.problems, *results.cautions)]
        self.cautions.setText("\n".join(cautions))
        self._cautions.setVisible(bool(cautions))
        self.message.hide()
        self._shown.show()
        self._show_buttons()
        needed_px = self.cautions.heightForWidth(self.width() - _FORM_WIDTH_PX - 60)
        self._cautions.setFixedHeight(min(max(needed_px, 0), _MOST_CAUTION_LINES * self.fontMetrics().lineSpacing()))
        for widget in (self, self._shown, self.pane):  # the tables and plots divide the room that there is
            if layout := widget.layout():
                layout.activate()
        self.pane.show_tables(results.tables, results.scoring, results.report)
        self.pane.names.setFixedSize(_FORM_WIDTH_PX, len(results.tables) * self.pane.names.sizeHintForRow(0) + 8)

    def _show_share(self, share_done: float) -> None:
        self.progress.setValue(round(100 * share_done))

    def _show_buttons(self) -> None:
        running = self._run is not None
        self.run_button.setEnabled(not self.busy and bool(self.form.ticked and self.form.reference.currentData()))
        self.run_button.setVisible(not running)
        self.progress.setVisible(running)
        self.cancel_button.setVisible(running)
        self.form.setEnabled(not running)

    def _say(self, text: str, style: str = "") -> None:
        show_text(self.message, text, style)
        self._shown.hide()
        self.pane.names.hide()
        self._show_buttons()


class SensorsWindow(SensorsView):
    """For the open recording, with its unsaved edits. The time that is scored is that of the Compare panel."""

    def __init__(self, parent: QWidget, document: Document, comparisons: Comparisons) -> None:
        def source() -> SensorSource:
            recording, rules, reference = document.recording, comparisons.choice.rules, comparisons.reference
            state = [(track.id, track.events) for track in recording.tracks], recording.signals
            reference_id = reference.id if reference else ""
            return SensorSource([document.folder], lambda _: recording, state, reference_id, rules, document.history)

        super().__init__(document.folder, source, parent)
        self.setWindowFlag(Qt.WindowType.Dialog)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(tr(TITLE))
        self.resize(parent.screen().availableSize().boundedTo(parent.window().size() * 0.95))
        self.move(parent.window().geometry().center() - self.rect().center())
        self._pause = timer(self, _FOLLOW_AFTER_MS, self.follow)
        document.edited.connect(self._pause.start)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.cancel() if self._run is not None else self.close()

    def closeEvent(self, event: QCloseEvent) -> None:
        stop_tasks(self)
