"""Importing a folder's files as a study."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from PySide6.QtWidgets import QLineEdit, QWidget

from beatmark.formats.importing.earlier import is_writable
from beatmark.formats.importing.folders import ImportedFile, import_files
from beatmark.formats.importing.importers import declared_importer
from beatmark.formats.importing.options import ImportOptions
from beatmark.formats.unisens.header import recordings_in
from beatmark.gui.dialogs import standard
from beatmark.gui.dialogs.waiting import wait_for
from beatmark.gui.state.tasks import Task
from beatmark.gui.widgets.controls import button, row
from beatmark.gui.widgets.translation import tr, tr_message
from beatmark.model.errors import CancelledError, FormatError

_NAMES_SHOWN = 3


def offer_import(parent: QWidget, folder: Path, files: Sequence[Path]) -> Path | None:
    """Return the study's folder, unless the user declines or no recording comes of it."""
    title = tr("Import a study")
    suggested = folder.resolve() if is_writable(folder) else Path.home() / folder.resolve().name
    place, choosing = folder_field(suggested, folder)
    rate = QLineEdit(placeholderText=tr("from the files"))
    fields: standard.Fields = [(tr("Put the recordings into"), choosing)]
    if any(importer and importer.takes_rate for importer in map(declared_importer, files)):
        fields = [*fields, (tr("Sample rate (Hz)"), rate)]
    names = ", ".join(file.name for file in files[:_NAMES_SHOWN]) + ", …" * (len(files) > _NAMES_SHOWN)
    hint = tr("Files to import: {0} ({1}). Each becomes a recording, and stays as it is.", len(files), names)
    if not standard.ask(parent, title, fields, hint=hint):
        return None
    try:
        options = ImportOptions(float(rate.text().replace(",", ".")) if rate.text().strip() else None)
    except ValueError:
        raise FormatError("The rate must be a number.") from None
    study, outcomes = folder.resolve() / Path(place.text().strip()).expanduser(), list[ImportedFile]()

    def work(task: Task) -> None:
        with suppress(CancelledError):  # what is imported by then stays, and is reported
            outcomes.extend(import_files(files, folder, study, options, task.report))

    wait_for(parent, tr("Importing…"), work, cancellable=True)
    _tell_outcomes(parent, title, outcomes, len(files))
    return study if recordings_in(study) else None


def folder_field(suggested: Path, near: Path, *, subfolder: str = "") -> tuple[QLineEdit, QWidget]:
    """Return the field, and the row that holds it with its button. `subfolder` is added to a folder that is chosen."""
    place = QLineEdit(str(suggested))
    place.setMinimumWidth(340)

    def browse() -> None:
        if chosen := standard.ask_folder(place, tr("Put the recordings into"), near):
            place.setText(str(chosen / subfolder))

    choose = button(tr("Choose…"), browse)
    choose.setAutoDefault(False)
    choosing = QWidget()
    choosing.setLayout(layout := row(place, choose))
    layout.setContentsMargins(0, 0, 0, 0)
    choosing.setFocusProxy(place)
    return place, choosing


def _tell_outcomes(parent: QWidget, title: str, outcomes: Sequence[ImportedFile], file_count: int) -> None:
    problems = [tr_message(each.problem) for each in outcomes if each.problem]
    notes = [tr("{0}: {1}", each.source.name, note) for each in outcomes for note in each.warnings]
    new_count = sum(each.is_new for each in outcomes)
    if notes or new_count < file_count:
        held_count = len(outcomes) - new_count - len(problems)
        lines = [tr("Imported {0} of {1} files.", new_count, file_count)]
        lines += [tr("Already in the study: {0}.", held_count)] * bool(held_count)
        lines += [tr("Failed: {0}.", len(problems)), *problems[:_NAMES_SHOWN]] * bool(problems)
        lines += [tr("The details say what was assumed or left out.")] * bool(notes)
        standard.tell(parent, title, "\n".join(lines), details="\n".join([*problems, *notes]))
