"""Importing a file as a new recording. The dialog shows what was understood, and lets the user correct it."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QGridLayout,
    QLineEdit,
    QPlainTextEdit,
    QProgressBar,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from beatmark.formats.importing import finished, read_draft, write_import
from beatmark.formats.importing.draft import Draft
from beatmark.formats.importing.earlier import suggested_folder
from beatmark.formats.importing.importers import Importer, importer_for, name_patterns
from beatmark.formats.importing.options import ImportOptions
from beatmark.formats.text import decode
from beatmark.gui.dialogs import standard
from beatmark.gui.dialogs.import_plot import ImportPlot
from beatmark.gui.dialogs.import_table import ImportTable
from beatmark.gui.dialogs.waiting import wait_for
from beatmark.gui.state.tasks import Task, timer
from beatmark.gui.widgets.controls import button, choice_box, lay_out, named, plain_label, row, scrolling, show_text
from beatmark.gui.widgets.translation import tr, tr_message, tr_number
from beatmark.model.clock import parse_start
from beatmark.model.errors import BeatmarkError, CancelledError
from beatmark.model.sensors import KIND_REMEDY, SensorKind
from beatmark.overview.survey import Survey, survey

_TYPING_PAUSE_MS = 500
_BYTES_SHOWN = 16_000
_LINES_SHOWN = 40
_NOTE_LINES = 7


def ask_for_source(parent: QWidget, folder: Path) -> Path | None:
    name_filter = f"{tr('Recordings')} ({name_patterns()})"
    return standard.ask_open_path(parent, tr("Import a recording"), folder, name_filter)


class ImportDialog(QDialog):
    """Three steps run on threads: reading the file, applying corrections and guessing, and looking for gaps.

    Only a new rate, order of dates or kind of content makes it read the file again.
    """

    def __init__(self, parent: QWidget, source: Path) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Import {0}", source.name))
        self._source, self._importer = source, _importer_of(source)
        self._as_read: Draft | None = None
        self._shown: Draft | None = None
        self._surveys: list[Survey] = []
        self._tasks: dict[str, Task] = {}
        self.rate = named(QLineEdit(), tr("Sample rate (Hz)"))
        self.start = named(QLineEdit(placeholderText=tr("unknown")), tr("Start"))
        orders = [(tr("Automatic"), None), (tr("Day first (31/12)"), True), (tr("Month first (12/31)"), False)]
        contents = [(tr("Automatic"), None), (tr("RR intervals"), True), (tr("Samples of signals"), False)]
        self.day_first, self.intervals = choice_box(tr("Dates"), orders), choice_box(tr("The values are"), contents)
        self.table, self.plot, self.remarks = ImportTable(), ImportPlot(), plain_label()
        self._notes = named(scrolling(self.remarks), tr("Notes"))
        self.progress = named(QProgressBar(textVisible=False), tr("Reading…"))
        self.folder = named(QLineEdit(str(suggested_folder(source))), tr("New folder"))
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.import_button = self.buttons.addButton(tr("Import"), QDialogButtonBox.ButtonRole.AcceptRole)
        self._lay_out()
        self.import_button.setDefault(True)
        self.buttons.accepted.connect(self._import)
        self.buttons.rejected.connect(self.reject)
        self._typing = timer(self, _TYPING_PAUSE_MS, self._read)
        self.rate.textChanged.connect(self._on_rate_typed)
        self.start.editingFinished.connect(self._finish)
        for box in (self.day_first, self.intervals):
            box.currentIndexChanged.connect(self._read)
        self.table.corrected.connect(self._finish)
        self.table.currentCellChanged.connect(self._show_plot)
        self._read()

    def run(self) -> Path | None:
        """Return the new recording's folder."""
        accepted = self.exec() == QDialog.DialogCode.Accepted
        self._forget()
        self.deleteLater()
        return self._destination if accepted else None

    def _lay_out(self) -> None:
        settings, bottom = QGridLayout(), QFormLayout()
        is_open = bool(self._importer and self._importer.takes_rate)  # other formats leave no doubt about these
        for number, field in enumerate([self.rate, self.start, *[self.intervals, self.day_first] * is_open]):
            line, column = divmod(number, 2)
            settings.addWidget(plain_label(field.accessibleName(), wrap=False), line, 2 * column)
            settings.addWidget(field, line, 2 * column + 1)
            settings.setColumnStretch(2 * column + 1, 1)
        self.views = QTabWidget(tabBarAutoHide=True, documentMode=True)
        self.views.addTab(self.plot, tr("Plot"))
        if self._importer and self._importer.is_text and (lines := _first_lines(self._source)):
            self.views.addTab(lines, tr("First lines"))
        self.remarks.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.remarks.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.progress.setMaximumHeight(6)
        browse = button(tr("Choose…"), self._browse)
        browse.setAutoDefault(False)
        bottom.addRow(tr("New folder"), row(self.folder, browse))
        editing = plain_label(tr("Double-click a name or a unit to correct it."), style="hint")
        copy = plain_label(tr("Beatmark works on a copy in the Unisens format. The file stays as it is."), style="hint")
        ending = row((copy, 1), self.buttons)
        parts = (settings, self.table, editing, (self.views, 1), self.progress, self._notes, bottom, ending)
        lay_out(QVBoxLayout(self), *parts)
        room = self.screen().availableGeometry()
        self.resize(min(980, room.width()), min(660, room.height() - 40))

    @property
    def _destination(self) -> Path:
        return self._source.parent / Path(self.folder.text().strip()).expanduser()

    def _reading_options(self) -> ImportOptions:
        typed = self.rate.text().strip().lower().removesuffix("hz").replace(",", ".")
        try:
            rate_hz = float(typed) if typed else None
        except ValueError:
            raise BeatmarkError("The rate must be a number.") from None
        return ImportOptions(rate_hz, self.intervals.currentData(), self.day_first.currentData(), overrides_rate=True)

    def _options(self) -> ImportOptions:
        start = parse_start(self.start.text()) if self.start.isModified() and self.start.text().strip() else None
        names, units, kinds = dict(self.table.names), dict(self.table.units), dict(self.table.kinds)
        return replace(self._reading_options(), start=start, names=names, units=units, kinds=kinds)

    def _start(self, step: str, work: Callable[[Task], object], done: Callable[[Any], object]) -> Task:
        if step in self._tasks:
            self._tasks[step].stop()
        self._tasks[step] = Task(self.parent() or self, work)  # it may outlive us
        return self._tasks[step].start(done, self._show_problem)

    def _forget(self) -> None:
        self._typing.stop()
        while self._tasks:
            self._tasks.popitem()[1].stop()
        self._as_read, self._shown, self._surveys = None, None, []
        self.import_button.setEnabled(False)
        self.table.setRowCount(0)
        self.plot.show_nothing()
        self.progress.hide()

    def _on_rate_typed(self) -> None:
        self._forget()
        self._typing.start()

    def _read(self) -> None:
        self._forget()
        try:
            source, options = self._source, self._reading_options()
        except BeatmarkError as error:
            self._show_problem(error)
            return
        self._say(tr("Reading…"), "hint")
        self.progress.setRange(0, 0)
        self.progress.show()
        task = self._start("read", lambda task: read_draft(source, options, on_progress=task.report), self._on_read)
        task.progressed.connect(self._show_progress)

    def _say(self, text: str, style: str = "") -> None:
        """Give the notes the room that they need, up to some lines."""
        choices = (
            ("--no-intervals", self.intervals, False),
            ("--intervals", self.intervals, True),
            ("--month-first", self.day_first, False),
        )
        for flag, box, value in choices:  # the notes are the command line's too
            text = text.replace(flag, f"'{box.accessibleName()} ▸ {box.itemText(box.findData(value))}'")
        show_text(self.remarks, text, style)
        needed_px = self.remarks.heightForWidth(self.width() - 50)
        self._notes.setFixedHeight(min(max(needed_px, 0), _NOTE_LINES * self.fontMetrics().lineSpacing()) + 4)

    def _show_progress(self, share_done: float) -> None:
        self.progress.setRange(0, 1000)
        self.progress.setValue(round(1000 * share_done))

    def _show_problem(self, error: Exception) -> None:
        self.progress.hide()
        self._say(tr(error), "problem")
        if self._as_read is None:
            self.views.setCurrentIndex(self.views.count() - 1)  # the file's lines may show the cause

    def _on_read(self, draft: Draft) -> None:
        self._as_read, recording = draft, draft.recording
        self.progress.hide()
        rates = "; ".join(dict.fromkeys(tr_number(f"{channel.rate_hz:g}") for channel in recording.channels))
        self.rate.setPlaceholderText(tr("{0} (from the file)", rates) if rates and not self.rate.text() else "")
        if not (self.start.isModified() and self.start.text().strip()):
            start = draft.start and draft.start.replace(tzinfo=None).isoformat(" ", "milliseconds")
            self.start.setText((start or "").removesuffix(".000"))
        self.table.show_as_read(recording)
        self.views.setCurrentIndex(0)
        self.import_button.setEnabled(True)
        self._finish()
        self._survey_next()

    def _finish(self) -> None:
        if (as_read := self._as_read) is not None:
            try:
                options = self._options()
            except BeatmarkError as error:
                self._show_problem(error)
                return
            self._start("finish", lambda task: finished(as_read, options, on_progress=task.report), self._on_finished)

    def _on_finished(self, draft: Draft) -> None:
        self._shown, channels = draft, draft.recording.channels
        self.table.show_kinds(channels)
        notes = [tr_message(note) for note in draft.notes if note != KIND_REMEDY]
        self._say("\n".join(f"• {note}" for note in notes))
        if self.table.currentRow() < 0:
            self.table.selectRow(next((n for n, each in enumerate(channels) if each.kind is not SensorKind.OTHER), 0))
        self._show_plot()

    def _survey_next(self, found: Survey | None = None) -> None:
        if found is not None:
            self.table.show_gaps(len(self._surveys), found)
            self._surveys.append(found)
            if self.table.currentRow() == len(self._surveys) - 1:
                self._show_plot()
        if self._as_read and (waiting := self._as_read.recording.channels[len(self._surveys) :]):
            self._start("survey", lambda task: survey(waiting[0], task.report), self._survey_next)

    def _show_plot(self) -> None:
        if (draft := self._shown or self._as_read) is None or (number := self.table.currentRow()) < 0:
            return
        channels, tracks = draft.recording.channels, draft.recording.tracks
        if number < len(channels):
            self.plot.show_channel(channels[number], self._surveys[number] if number < len(self._surveys) else None)
        else:
            self.plot.show_track(tracks[number - len(channels)])

    def _browse(self) -> None:
        if chosen := standard.ask_folder(self, tr("Put the new folder into"), self._destination.parent):
            self.folder.setText(str(chosen / self._destination.name))

    def _import(self) -> None:
        if self._as_read is None:
            return
        try:
            work = partial(_write, self._as_read, self._options(), self._destination)
            wait_for(self, tr("Importing…"), work, cancellable=True)
        except CancelledError:
            return
        except BeatmarkError as error:
            self._show_problem(error)
            return
        self.accept()


def _write(as_read: Draft, options: ImportOptions, destination: Path, task: Task) -> None:
    write_import(finished(as_read, options), destination, on_progress=task.report)


def _importer_of(source: Path) -> Importer | None:
    try:
        return importer_for(source)
    except (OSError, BeatmarkError):
        return None  # reading it will tell why


def _first_lines(source: Path) -> QPlainTextEdit | None:
    try:
        with source.open("rb") as file:
            lines = decode(file.read(_BYTES_SHOWN)).text.splitlines()[:_LINES_SHOWN]
    except (OSError, BeatmarkError):
        return None  # reading it will tell why
    shown = named(QPlainTextEdit(readOnly=True, lineWrapMode=QPlainTextEdit.LineWrapMode.NoWrap), tr("First lines"))
    shown.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
    shown.setPlainText("\n".join(lines).expandtabs(8))
    shown.setTabChangesFocus(True)
    return shown
