"""A run over the open study, which goes on beside the window."""

from pathlib import Path

from PySide6.QtCore import Signal

from beatmark.gui.state.part import StatePart
from beatmark.gui.state.study import Study
from beatmark.gui.state.tasks import Task
from beatmark.gui.widgets.translation import tr
from beatmark.model.errors import BeatmarkError
from beatmark.study.batch import Batch, Done, Turns


class BatchRunner(StatePart):
    """It runs one batch at a time, and keeps the outcomes of the last."""

    changed = Signal()
    progressed = Signal(float)
    ended = Signal()
    _outcome_came = Signal(object, object)

    def __init__(self, study: Study) -> None:
        super().__init__(study)
        self._study, self.turns = study, Turns()
        self.batch: Batch | None = None
        self.outcomes: dict[Path, Done | BeatmarkError] = {}
        self._task: Task | None = None
        self._outcome_came.connect(self._on_outcome)

    @property
    def running(self) -> bool:
        return self._task is not None

    @property
    def failures(self) -> dict[Path, BeatmarkError]:
        return {path: each for path, each in self.outcomes.items() if isinstance(each, BeatmarkError)}

    @property
    def results(self) -> list[Done]:
        return [each for each in self.outcomes.values() if isinstance(each, Done)]

    @property
    def text(self) -> str:
        if (batch := self.batch) is None:
            return ""
        kept, left = sum(each.kept for each in self.results), len(batch.paths) - len(self.outcomes)
        parts = [tr("{0}: done for {1} of {2}.", batch.title, len(self.results) - kept, len(batch.paths))]
        parts += [tr("Kept with their corrections: {0}.", kept)] * bool(kept)
        parts += [tr("Failed: {0}.", len(self.failures))] * bool(self.failures)
        return " ".join(parts + [tr("The run was cancelled.")] * (left > 0 and not self.running))

    def start(self, batch: Batch) -> None:
        assert not self.running
        self.batch, self.outcomes = batch, {}
        self._study.expect_results(True)
        self.turns.line_up(batch.paths)

        def work(task: Task) -> None:
            batch.run(self.turns, task.cancel, task.progressed.emit, self._outcome_came.emit)

        self._task = Task(self, work).start(self._on_end, self._on_failure)
        self._task.progressed.connect(self.progressed)
        self.progressed.emit(0.0)
        self.changed.emit()

    def dismiss(self) -> None:
        if not self.running:
            self.batch, self.outcomes = None, {}
            self.changed.emit()

    def cancel(self) -> None:
        if self._task is not None:
            self._task.cancel.set()

    def _on_outcome(self, path: Path, outcome: Done | BeatmarkError) -> None:
        assert self.batch is not None
        if isinstance(outcome, Done) and outcome.entry_ids and not self.results and self.batch.makes_working_track:
            self._study.choose_working_track(outcome.entry_ids[0])
            self._study.sort_when_complete()
        self.outcomes[path] = outcome
        self._study.refresh()
        self.changed.emit()

    def _on_end(self, _result: None = None) -> None:
        self._task = None
        self._study.expect_results(False)
        self.changed.emit()
        self.ended.emit()

    def _on_failure(self, error: Exception) -> None:
        self._on_end()
        raise error
