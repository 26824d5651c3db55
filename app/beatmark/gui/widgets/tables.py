"""A table with its plots."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QSplitter

from beatmark.formats.tables import as_shown, is_turned, row_texts
from beatmark.gui.widgets.charts import Charts
from beatmark.gui.widgets.controls import LONGEST_FIGURE, RowsView, named, scrolling
from beatmark.gui.widgets.translation import tr, tr_kind
from beatmark.model.annotations import Table

_NARROW_TABLE_PX = 330
_MOST_ROWS_WRAPPED = 100


class TableView(QSplitter):
    time_chosen = Signal(float)

    def __init__(self) -> None:
        super().__init__(Qt.Orientation.Vertical, childrenCollapsible=False)
        self.charts, self.rows = Charts(), RowsView(tr("Table"), [])
        self._scroller = named(scrolling(self.charts), tr("Plots"))
        self.rows.setAlternatingRowColors(True)
        self.addWidget(self._scroller)
        self.addWidget(self.rows)
        self._table = Table([], [])
        self.charts.time_clicked.connect(self.time_chosen)
        self.rows.chosen.connect(self._on_row)

    def show_table(self, table: Table, *, movable_shading: bool = False) -> None:
        shown = self._table = as_shown(table)
        numeric = [any(isinstance(row[n], int | float) for row in shown.rows[:30]) for n in range(len(shown.headings))]
        self.rows.set_headings(list(map(tr_kind, shown.headings)), {n for n, flag in enumerate(numeric) if flag})
        turned = is_turned(table)
        self.rows.show_rows(len(shown.rows), lambda number: list(map(tr_kind, row_texts(shown, number, turned=turned))))
        self.rows.horizontalHeader().setStretchLastSection(not any(numeric[-1:]))
        self._wrap_long_texts()
        # A narrow table gets the whole height beside the plots, where there is room for that.
        beside = self.width() >= 2 * _NARROW_TABLE_PX and len(shown.headings) <= 3 and len(shown.rows) > 8
        self.setOrientation(Qt.Orientation.Horizontal if beside else Qt.Orientation.Vertical)
        needed_px = (len(shown.rows) + 2) * self.rows.verticalHeader().defaultSectionSize()
        rows_px = _NARROW_TABLE_PX if beside else min(needed_px, 2 * self.height() // 5)
        self.setSizes([(self.width() if beside else self.height()) - rows_px, rows_px])
        self.charts.show_plots(shown.plots, movable_shading=movable_shading)
        self._scroller.setVisible(bool(table.plots))

    def _wrap_long_texts(self) -> None:
        """Give notes and rules more lines, in a table short enough to measure."""
        rows = self._table.rows if len(self._table.rows) <= _MOST_ROWS_WRAPPED else []
        self.rows.setWordWrap(bool(rows))
        for number, row in enumerate(rows):
            if any(isinstance(cell, str) and len(cell) > LONGEST_FIGURE for cell in row):
                self.rows.resizeRowToContents(number)

    def _on_row(self, number: int) -> None:
        cells = dict(zip(self._table.headings, self._table.rows[number], strict=True))
        start_s, end_s = cells.get("Start (s)"), cells.get("End (s)")
        if isinstance(start_s, int | float) and isinstance(end_s, int | float):
            self.time_chosen.emit((start_s + end_s) / 2)
