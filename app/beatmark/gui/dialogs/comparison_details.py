"""The window with the comparison's details."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from beatmark.formats.report import Report
from beatmark.formats.tables import result_tables
from beatmark.gui.dialogs.tables_window import TablesWindow
from beatmark.gui.state import Comparisons, Document, Viewport
from beatmark.gui.state.tasks import Task, timer
from beatmark.gui.widgets.translation import tr
from beatmark.model.annotations import Table
from beatmark.scoring.evaluation import evaluate
from beatmark.scoring.recording_tables import recording_tables
from beatmark.study import ReportData, report_facts, study_report

_REFRESH_AFTER_MS = 300


class ComparisonWindow(TablesWindow):
    """Offsets, segments and phases. It follows edits."""

    def __init__(self, parent: QWidget, document: Document, viewport: Viewport, comparisons: Comparisons) -> None:
        comparisons.require_any()
        super().__init__(parent, tr("Comparison of triggers"), document.folder)
        self._document, self._comparisons, self.movable_shading_in = document, comparisons, "Offsets"
        self._task: Task | None = None
        self._pause = timer(self, _REFRESH_AFTER_MS, self.refresh)
        document.edited.connect(self._pause.start)
        comparisons.choice_changed.connect(self._pause.start)
        self.view.time_chosen.connect(viewport.look_at)
        self.view.charts.range_dragged.connect(self._on_range)
        self.refresh()

    def refresh(self) -> None:
        recording, comparisons, choice = self._document.recording, self._comparisons.current, self._comparisons.choice
        document = self._document
        if self._task is not None:
            self._task.stop()
        if not comparisons:
            self.close()
            return

        def work(_task: Task) -> object:
            evaluations = evaluate(recording, comparisons, choice.rules)
            facts = report_facts(evaluations, choice.reference_id, choice.rules)
            return recording_tables(evaluations) + result_tables(recording), facts, report

        def report() -> Report:
            data = ReportData.of(recording, document.history(), comparisons, choice.rules)
            return study_report({document.folder: data}, choice.reference_id, choice.rules)

        self._task = Task(self._document, work).start(self._on_evaluated)

    def _on_evaluated(self, found: tuple[list[Table], dict[str, str], Callable[[], Report]]) -> None:
        self.show_tables(*found)

    def _on_range(self, low_ms: float, high_ms: float) -> None:
        self._comparisons.set_rules(method="two-pass", offsets=f"{low_ms:.0f}:{high_ms:.0f}")
