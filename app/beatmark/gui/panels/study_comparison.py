"""The comparison of methods with a reference over the study. It follows the recordings, so it is never out of date."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QMenu,
    QProgressBar,
    QPushButton,
    QVBoxLayout,
    QWidget,
    QWidgetAction,
)

from beatmark.formats.report import Report
from beatmark.gui.dialogs.tables_window import TablesPane
from beatmark.gui.panels.notice import Notice
from beatmark.gui.state.comparisons import matching_choices, with_matching
from beatmark.gui.state.study import Study
from beatmark.gui.state.study_batch import BatchRunner
from beatmark.gui.state.tasks import Task
from beatmark.gui.widgets.controls import (
    check_state,
    choice_box,
    fill_choices,
    lay_out,
    named,
    plain_label,
    row,
    show_text,
    tooltip,
)
from beatmark.gui.widgets.translation import tr
from beatmark.model.clock import parse_time
from beatmark.model.errors import BeatmarkError
from beatmark.model.naming import stem_of
from beatmark.scoring.comparison import ScoringRules
from beatmark.study.comparing import (
    StudyResults,
    comparable_ids,
    compare_study,
    describe_study,
    needs_two_passes,
    usual_test_ids,
)
from beatmark.study.status import RecordingSummary, Summaries, track_counts, usual_reference_id

_ID = Qt.ItemDataRole.UserRole


def track_choices(summaries: Sequence[RecordingSummary]) -> list[tuple[str, object]]:
    """A track that some recordings lack says in how many it is."""
    total = len(summaries)
    counts = track_counts(summaries).items()
    return [(stem_of(i) if n == total else tr("{0} (in {1} of {2})", stem_of(i), n, total), i) for i, n in counts]


class StudyComparison(QWidget):
    """What the user has chosen is remembered with the study. The rest follows what the recordings hold."""

    def __init__(self, study: Study, runner: BatchRunner) -> None:
        super().__init__()
        self._study, self._runner = study, runner
        self._chosen = study.settings.get("comparison", dict[str, object]())
        self._task: Task | None = None
        self._shown_for: object = None
        self.complete_report: Callable[[Report], Report] = lambda report: report  # with what other tabs have found
        self.reference, self.matching = choice_box(tr("Reference")), choice_box(tr("Matching"), matching_choices())
        for box in (self.reference, self.matching):
            box.setSizeAdjustPolicy(box.SizeAdjustPolicy.AdjustToContents)
        self.tracks, self.tracks_button = named(QListWidget(), tr("Tracks to compare")), QPushButton()
        self.tracks_button.setMenu(menu := QMenu(self))
        holder = QWidgetAction(menu)
        holder.setDefaultWidget(self.tracks)  # the menu asks for it when the action is added
        menu.addAction(holder)
        menu.aboutToShow.connect(self.tracks.setFocus)
        self.start = named(QLineEdit(str(self._chosen.get("start", "0"))), tr("From (s)"))
        self.start.setMaximumWidth(60)
        self.start.setToolTip(
            tooltip(tr("Expectation fusion takes 10 s to learn the rhythm. Start there to compare it fairly."))
        )
        self.learning = QCheckBox(tr("Leave out the first five minutes"))
        self.learning.setChecked(bool(self._chosen.get("learning")))
        self.progress, self.message = named(QProgressBar(), tr("Progress")), plain_label()
        self.results, self._waiting = TablesPane(tr("Comparison of triggers"), study.folder), QWidget()
        self.message.setAlignment(Qt.AlignmentFlag.AlignCenter)
        lay_out(QVBoxLayout(self._waiting), (None, 1), self.message, self.progress, (None, 2), margins=(200, 0, 200, 0))
        options = row(*_labelled(self.reference), self.tracks_button, *_labelled(self.matching), *_labelled(self.start))
        lay_out(options, self.learning, (None, 1))
        self.notice = Notice()
        lay_out(QVBoxLayout(self), options, self.notice, (self.results, 1), (self._waiting, 1), margins=(0, 0, 0, 0))
        self.reference.activated.connect(lambda: self.choose(reference=self.reference.currentData()))
        self.matching.activated.connect(lambda: self.choose(matching=self.matching.currentData()))
        self.start.editingFinished.connect(lambda: self.choose(start=self.start.text()))
        self.learning.clicked.connect(lambda: self.choose(learning=self.learning.isChecked()))
        self.tracks.itemChanged.connect(self._on_tick)
        study.recordings_changed.connect(self._follow)
        study.working_track_changed.connect(self._follow)
        runner.ended.connect(self._follow)
        self._say("")

    @property
    def reference_id(self) -> str:
        summaries, chosen = self._summaries, str(self._chosen.get("reference"))
        return chosen if chosen in track_counts(summaries) else usual_reference_id(summaries)

    def choose(self, **choices: object) -> None:
        self._chosen |= choices
        self._study.settings.update(comparison=self._chosen)
        self._follow()

    def compare_only(self, reference_id: str, test_ids: Sequence[str]) -> None:
        self.choose(
            reference=reference_id, ticked={i: i in test_ids for i in [*track_counts(self._summaries), *test_ids]}
        )

    def showEvent(self, event: QShowEvent) -> None:
        self._follow()

    def hideEvent(self, event: QHideEvent) -> None:
        if self._task is not None and not event.spontaneous():  # it would slow the review down
            self._forget()

    @property
    def _summaries(self) -> list[RecordingSummary]:
        return [each for each in self._study.readable.values() if not each.blind_id]

    @property
    def _ticked(self) -> dict[str, object]:
        return ticked if isinstance(ticked := self._chosen.get("ticked"), dict) else {}

    def _on_tick(self, item: QListWidgetItem) -> None:
        self.choose(ticked=self._ticked | {item.data(_ID): item.checkState() is Qt.CheckState.Checked})

    def _follow(self) -> None:
        if not self.isVisible():
            self._forget()
            return
        summaries, reference_id = self._summaries, self.reference_id
        offered, usual = comparable_ids(summaries, reference_id), usual_test_ids(summaries, reference_id)
        test_ids = [track_id for track_id in offered if self._ticked.get(track_id, track_id in usual)]
        fill_choices(self.reference, choices := track_choices(summaries), reference_id)
        self._offer([(text, str(i)) for text, i in choices if i in offered], test_ids)
        matching = self._chosen.get("matching") or ("auto" if needs_two_passes(summaries, test_ids) else "standard")
        fill_choices(self.matching, matching_choices(), matching)
        try:
            rules = ScoringRules(
                start_s=parse_time(self.start.text() or "0"), learning_period=self.learning.isChecked()
            )
        except BeatmarkError as error:
            self._forget(tr(error), "problem")
            return
        if self._runner.running:
            self._forget(tr("The comparison follows when the run has ended."))
        elif test_ids or self._study.working_id:
            main_id = reference_id if test_ids else self._study.working_id
            self._compare(main_id, test_ids, with_matching(rules, self.matching.currentData()))
        else:
            self._forget(tr("There are no beats yet. Start with Find beats."))

    def _offer(self, choices: list[tuple[str, str]], ticked: list[str]) -> None:
        self.tracks_button.setText(tr("Tracks: {0} of {1}", len(ticked), len(choices)))
        self.tracks.blockSignals(True)
        if [text for text, _ in choices] != [self.tracks.item(n).text() for n in range(self.tracks.count())]:
            self.tracks.clear()
            self.tracks.addItems([text for text, _ in choices])
        for number, (_, track_id) in enumerate(choices):
            self.tracks.item(number).setData(_ID, track_id)
            self.tracks.item(number).setCheckState(check_state(track_id in ticked))
        self.tracks.blockSignals(False)

    def _compare(self, main_id: str, test_ids: list[str], rules: ScoringRules) -> None:
        summaries = self._study.summaries
        wanted = main_id, test_ids, rules, [(p, getattr(each, "files", None)) for p, each in summaries.items()]
        if wanted != self._shown_for:
            self._forget(tr("Comparing…"))
            self._shown_for = wanted
            self.progress.setValue(0)
            self.progress.show()
            self._task = Task(self, partial(_evaluate, summaries, main_id, test_ids, rules))
            self._task.start(self._on_evaluated, self._on_failure, self._show_share)

    def _show_share(self, share_done: float) -> None:
        self.progress.setValue(round(100 * share_done))

    def _on_evaluated(self, found: StudyResults) -> None:
        self._task = None
        self._waiting.hide()
        self.notice.replace_passing(found.problems)
        self.results.show()
        if layout := self.layout():
            layout.activate()  # the tables and plots divide the room that there is
        self.results.show_tables(found.tables, found.facts, lambda: self.complete_report(found.report()))

    def _on_failure(self, error: Exception) -> None:
        self._forget(tr(error), "problem")
        with suppress(BeatmarkError):
            raise error

    def _forget(self, reason: str = "", style: str = "") -> None:
        if self._task is not None:
            self._task.stop()
        self._task = self._shown_for = None
        self._say(reason, style)

    def _say(self, text: str, style: str = "") -> None:
        show_text(self.message, text, style)
        self.results.hide()
        self.notice.replace_passing([])
        self.progress.hide()
        self._waiting.show()


def _labelled(field: QWidget) -> tuple[QWidget, QWidget]:
    return plain_label(field.accessibleName(), wrap=False), field


def _evaluate(summaries: Summaries, main_id: str, test_ids: list[str], rules: ScoringRules, task: Task) -> StudyResults:
    """Without tracks to compare, `main_id` is the working track, and else the reference."""
    if test_ids:
        return compare_study(summaries, main_id, test_ids, rules, task.report)
    return describe_study(list(summaries), main_id, task.report)
