"""A study's recordings, with how far each review has come."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent

from beatmark.gui.state.study import Study
from beatmark.gui.state.study_batch import BatchRunner
from beatmark.gui.widgets.controls import RowsView
from beatmark.gui.widgets.translation import tr, tr_message, tr_number
from beatmark.model.clock import format_elapsed
from beatmark.model.figures import UNDEFINED
from beatmark.model.naming import stem_of
from beatmark.study.status import RecordingSummary

COLUMNS = ("place", "name", "review", "errors", "length", "beats", "corrected", "seen", "suggested", "note")
_UNSORTED = ("place", "note")
_TEXTS = ("name", "review", "note")
_ARROW_PX = 14


class StudyList(RowsView):
    open_wanted = Signal(object)

    def __init__(self, study: Study, runner: BatchRunner) -> None:
        headings = [tr("No."), tr("Recording"), tr("Review"), tr("Expected errors"), tr("Length"), tr("Beats")]
        headings += [tr("By hand"), tr("Looked at"), tr("Suggested labels"), tr("Note")]
        super().__init__(tr("Recordings"), headings, numeric={n for n, c in enumerate(COLUMNS) if c not in _TEXTS})
        self._study, self._runner = study, runner
        self._shown: list[Path] = []
        self._marked: Path | None = None
        self.setAlternatingRowColors(True)
        self.horizontalHeader().setSortIndicatorShown(True)
        self.horizontalHeader().sectionClicked.connect(self._on_heading)
        self.chosen.connect(lambda number: self.mark(self._shown[number]))
        self.doubleClicked.connect(lambda index: self.open_wanted.emit(self._shown[index.row()]))

    @property
    def current_path(self) -> Path | None:
        return self._marked if self._marked in self._shown else next(iter(self._shown), None)

    def mark(self, path: Path) -> None:
        """The mark stays on this recording, wherever that moves."""
        self._marked = path

    def refresh(self) -> None:
        study, scrolled = self._study, self.verticalScrollBar().value()
        same_row = self._shown == study.paths and self._row_of(self.current_path) == self.currentIndex().row()
        self._shown = list(study.paths)
        rows = [self._texts(number, path) for number, path in enumerate(self._shown)]
        self.show_rows(len(rows), rows.__getitem__, current=self._row_of(self.current_path), fit=True)
        if same_row:
            self.verticalScrollBar().setValue(scrolled)
        order = Qt.SortOrder.DescendingOrder if study.descending else Qt.SortOrder.AscendingOrder
        self.horizontalHeader().setSortIndicator(COLUMNS.index(study.sort_column), order)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            if self.current_path is not None and not event.isAutoRepeat():
                self.open_wanted.emit(self.current_path)
        else:
            super().keyPressEvent(event)

    def _width_px(self, column: int, numbers: range) -> int:
        return super()._width_px(column, numbers) + _ARROW_PX * (COLUMNS[column] not in _UNSORTED)

    def _row_of(self, path: Path | None) -> int:
        return -1 if path is None else self._shown.index(path)

    def _on_heading(self, column: int) -> None:
        if COLUMNS[column] not in _UNSORTED:
            self._study.sort_by(COLUMNS[column])
        self.refresh()

    def _texts(self, number: int, path: Path) -> Sequence[str]:
        cells = {"place": str(number + 1), "name": path.name}
        if isinstance(summary := self._study.summaries.get(path), RecordingSummary):
            cells |= {"length": format_elapsed(summary.duration_s, decimals=0), **self._review_texts(path, summary)}
        else:
            cells |= {"review": "…"} if summary is None else {"review": tr("cannot be read"), "note": tr(summary)}
        if isinstance(failure := self._runner.outcomes.get(path), Exception):
            cells["note"] = "⚠ " + tr(failure)
        return [cells.get(column, "") for column in COLUMNS]

    def _review_texts(self, path: Path, summary: RecordingSummary) -> dict[str, str]:
        study = self._study
        if (review := study.review(path)) is None:
            return {"review": tr("no track {0}", stem_of(study.working_id)) if study.working_id else tr("no beats yet")}
        errors = study.expected_errors(path)
        state = "✓ " + tr("finished") if review.finished else tr("begun") if review.begun else tr("not begun")
        cells = {
            "review": tr("blind reading") if summary.blind_id else state,
            "errors": tr_number(f"{errors:,.1f}") if isinstance(errors, float) else UNDEFINED if errors else "…",
            "beats": tr_number(f"{review.beat_count:,}"),
            "corrected": tr_number(f"{review.corrected_count:,}"),
            "seen": f"{int(100 * review.seen_share + 0.5)} %",
            "suggested": tr_number(f"{review.suggested_count:,}"),
        }
        if isinstance(errors, str):
            cells["note"] = tr_message(errors)
        elif summary.blind_id:
            cells["note"] = tr("The figures are those of {0}.", stem_of(summary.blind_id))
        elif not review.beat_count:
            cells["note"] = tr("The track is empty.")
        return cells
