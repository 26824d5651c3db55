"""Tables with their plots on a page or in a window of their own, from which the report is written."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QShowEvent
from PySide6.QtWidgets import QCheckBox, QListWidget, QVBoxLayout, QWidget

from beatmark.formats.files import in_any_case
from beatmark.formats.report import Report, save_report, write_tables
from beatmark.formats.tables import short_caption
from beatmark.formats.unisens.header import HEADER_NAME
from beatmark.gui.dialogs import standard
from beatmark.gui.dialogs.waiting import wait_for
from beatmark.gui.widgets.controls import button, lay_out, named, plain_label, row, tooltip
from beatmark.gui.widgets.tables import TableView
from beatmark.gui.widgets.translation import tr, tr_message
from beatmark.model.annotations import Table
from beatmark.model.errors import SaveError
from beatmark.scoring.ct_verdict import hides_ct_verdict, with_ct_verdict


class TablesPane(QWidget):
    """`near` is the folder beside which files are saved."""

    def __init__(self, title: str, near: Path, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr_message(title))
        self.tables: Sequence[Table] = []
        self.movable_shading_in = ""
        self._report: Callable[[], Report] = lambda: Report(title)
        self._near = near
        self.names, self.view = named(QListWidget(), tr("Tables")), TableView()
        self.caption, self.facts = plain_label(), plain_label(style="hint")
        sides = row(self.names, (lay_out(QVBoxLayout(), self.caption, (self.view, 1)), 1))
        self.report_button = button(tr("Write the report…"), self.write_report)
        self.ct_verdict = QCheckBox(tr("CT verdict"))
        self.ct_verdict.setToolTip(tooltip(tr("Say whether each track would do for triggering a CT scanner.")))
        self.ct_verdict.toggled.connect(lambda: self._show_table(self.names.currentRow()))
        exporting = button(tr("Export as CSV…"), self.export_tables)
        self._foot = row((self.facts, 1), self.ct_verdict, self.report_button, exporting)
        lay_out(QVBoxLayout(self), (sides, 1), self._foot, margins=None if parent else (0, 0, 0, 0))
        self.names.currentRowChanged.connect(self._show_table)

    def show_tables(
        self, tables: Sequence[Table], facts: Mapping[str, str], report: Callable[[], Report] | None = None
    ) -> None:
        """`report` is called on another thread, if one is to be written."""
        current, self.tables, title = max(self.names.currentRow(), 0), tables, self.windowTitle()
        self._report = report or (lambda: Report(title, facts=facts, details=tables))
        lines = (f"{tr_message(name)}: {tr_message(text)[:160]}" for name, text in facts.items())
        self.facts.setText("  ·  ".join(lines))
        self.ct_verdict.setVisible(any(map(hides_ct_verdict, tables)))
        self.names.clear()
        self.names.addItems([tr_message(table.title or table.name) for table in tables])
        self.names.setFixedWidth(min(max(self.names.sizeHintForColumn(0) + 24, 140), 300))
        self.names.setVisible(len(tables) > 1)
        self.names.setCurrentRow(min(current, len(tables) - 1))

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._show_table(self.names.currentRow())  # only now is there a size to divide

    def write_report(self) -> None:
        make_report, ct = self._report, self.ct_verdict.isChecked()

        def report() -> Report:
            return make_report().with_tables(with_ct_verdict) if ct else make_report()

        suggested = self._near.with_name(f"{self._near.name}-report.html")
        if path := standard.ask_save_path(self, tr("Write the report"), suggested, "HTML (*.html)"):
            wait_for(self, tr("Writing the report…"), lambda _: save_report(path, report()))
            self.facts.setText(tr("Wrote {0}", path))

    def export_tables(self) -> None:
        if chosen := standard.ask_folder(self, tr("Choose a folder for the tables"), self._near.parent):
            folder = chosen / f"{self._near.name}-tables"
            if in_any_case(folder / HEADER_NAME).exists():
                raise SaveError(tr("{0} already exists.", folder))
            write_tables(folder, self.tables)
            self.facts.setText(tr("Wrote {0}", folder))

    def _show_table(self, number: int) -> None:
        if number >= 0:
            table = with_ct_verdict(self.tables[number]) if self.ct_verdict.isChecked() else self.tables[number]
            movable = table.name == self.movable_shading_in
            hint = tr("Drag it to choose another.") * movable
            self.caption.setText(f"{tr(short_caption(table))} {hint}".strip())
            self.view.show_table(table, movable_shading=movable)


class TablesWindow(TablesPane):
    """Stays open beside the signals, so that a click in a plot can be followed there."""

    def __init__(self, parent: QWidget, title: str, near: Path) -> None:
        super().__init__(title, near, parent)
        self.setWindowFlag(Qt.WindowType.Dialog)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(parent.screen().availableSize().boundedTo(parent.window().size() * 0.9))
        self.move(parent.window().geometry().center() - self.rect().center())
        self._foot.addWidget(button(tr("Close"), self.close))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.close()
