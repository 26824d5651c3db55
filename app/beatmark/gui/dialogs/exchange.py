"""The dialogs for importing and exporting."""

from dataclasses import dataclass
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QListWidget, QListWidgetItem, QWidget

from beatmark.editing import track_edits
from beatmark.formats import exporting
from beatmark.formats.exporting.anonymous import name_hider
from beatmark.formats.importing import read_any
from beatmark.gui.dialogs import standard
from beatmark.gui.dialogs.waiting import wait_for, wait_for_document
from beatmark.gui.lanes.canvas import Canvas
from beatmark.gui.lanes.pictures import save_view
from beatmark.gui.state import Document, Selection, StatusMessages
from beatmark.gui.widgets.controls import check_state, choice_box, tooltip
from beatmark.gui.widgets.translation import tr
from beatmark.model.entries import Unreadable
from beatmark.model.errors import SaveError, UnknownTimeUnitError
from beatmark.model.messages import Message
from beatmark.model.signals import Signal
from beatmark.model.tracks import Role, Track
from beatmark.reporting.recording import recording_report


@dataclass(frozen=True)
class Exchange:
    _parent: QWidget
    _document: Document
    _selection: Selection
    _status: StatusMessages

    def import_triggers(self, path: Path | None = None) -> None:
        from beatmark.formats.importing.triggers import read_triggers  # it would hold up the first picture

        lists, nearby = f"{tr('Lists of triggers')} (*.csv *.tsv *.txt *.atr *.qrs *.ann)", self._document.folder.parent
        if not (path := path or standard.ask_open_path(self._parent, tr("Import triggers"), nearby, lists)):
            return
        recording = self._document.recording
        try:
            track, notes = wait_for(self._parent, tr("Reading…"), lambda _: read_triggers(path, recording))
        except UnknownTimeUnitError:
            rates_hz = dict.fromkeys(channel.rate_hz for channel in recording.channels if channel.rate_hz > 1)
            units = [(tr("samples at {0:g} Hz", rate_hz), rate_hz) for rate_hz in rates_hz]
            unit = choice_box("", [*units, (tr("milliseconds"), 1000.0), (tr("seconds"), 1.0)])
            hint = tr("{0} does not say what its numbers count.", path.name)
            if not standard.ask(self._parent, tr("Import triggers"), [(tr("They count"), unit)], hint=hint):
                return
            track, notes = read_triggers(path, recording, rate_hz=unit.currentData())
        step = track_edits.import_track(self._document.recording, track, path, self._document.foreign_files())
        self._document.commit(step)
        self._selection.activate(step.edits[0].entry_id)
        self._status.post_notices([Message("{0}: {1}", path.name, note) for note in notes])

    def import_signals(self) -> None:
        document, title = self._document, tr("Add another device's signals")
        if not (path := standard.ask_open_path(self._parent, title, document.folder.parent)):
            return

        def work() -> list[str]:
            source, notes = read_any(path)
            step = track_edits.import_signals(document.recording, source, document.foreign_files())
            document.commit(step, announce=False)
            return notes

        notes = wait_for_document(self._parent, document, tr("Importing…"), work)
        self._status.post_notices([tr("The added signals start at time 0. Align them from the Analyse menu."), *notes])

    def export(self) -> None:
        """Export what is on screen, unsaved edits included."""
        recording, folder = self._document.recording, self._document.folder
        formats = [
            (tr("CSV: beats, RR intervals and artefacts, or one table"), ".csv"),
            (tr("HDF5: everything, in physical units"), ".h5"),
            (tr("EDF+: signals and annotations"), ".edf"),
            (tr("WFDB annotations: one track, with its notes"), ".atr"),
            (tr("HTML: the events, and the analyses' tables and plots"), ".html"),
        ]
        kind, entries, anonymous = choice_box("", formats), QListWidget(), QCheckBox(tr("Leave out personal data"))
        kind.setMinimumWidth(380)
        personal = tr("Person id, age, sex, height, weight, the start, the header's comments, file names, reviewers.")
        anonymous.setToolTip(tooltip(personal))
        offered = [entry for entry in recording.entries.values() if not isinstance(entry, Unreadable)]
        items = [QListWidgetItem(entry.id, entries) for entry in offered]

        def tick_the_usual() -> None:
            for entry, item in zip(offered, items, strict=True):
                is_track, sampled = isinstance(entry, Track), isinstance(entry, Signal) and entry.stamps is None
                usual = {".csv": is_track, ".edf": is_track or sampled, ".atr": entry is self._selection.active_track}
                usual[".html"] = usual[".atr"] or not (isinstance(entry, Track) and entry.role is Role.BEATS)
                item.setCheckState(check_state(usual.get(kind.currentData(), True)))

        kind.currentIndexChanged.connect(tick_the_usual)
        tick_the_usual()
        fields: standard.Fields = [(tr("Format"), kind), (tr("Entries"), entries), (tr("Privacy"), anonymous)]
        if not standard.ask(self._parent, tr("Export"), fields):
            return
        entry_ids = [item.text() for item in items if item.checkState() is Qt.CheckState.Checked]
        extension, private = kind.currentData(), anonymous.isChecked()
        if not entry_ids:
            raise SaveError(tr("Nothing was exported, since no entry was ticked."))
        suggested = folder.with_name(("recording" if private else folder.name) + extension)
        if path := standard.ask_save_path(self._parent, tr("Export"), suggested, f"*{extension}"):
            is_report = path.suffix.lower() == ".html"
            write = partial(
                exporting.export,
                entry_ids=entry_ids,
                anonymous=private,
                reviewer=self._document.reviewer,
                report_of=partial(recording_report, history=self._document.history()) if is_report else None,
            )
            notes = wait_for(self._parent, tr("Exporting…"), lambda _: write(recording, folder, path))
            self._status.post_notices(notes)
            self._status.post(tr("Wrote {0}", path))

    def export_view(self, canvas: Canvas, *, anonymous: bool = False) -> None:
        recording, folder = self._document.recording, self._document.folder
        suggested = folder.with_name(f"{'recording' if anonymous else folder.name}.png")
        if path := standard.ask_save_path(self._parent, tr("Export the view"), suggested, "PNG (*.png);;SVG (*.svg)"):
            exporting.check_destination(recording, folder, path)
            save_view(canvas, path, name_hider(recording, folder, self._document.reviewer) if anonymous else None)
            self._status.post(tr("Wrote {0}", path))


def is_trigger_list(parent: QWidget, path: Path) -> bool | None:
    """Ask what a file that is dropped on an open recording holds, where that is not plain. None cancels."""
    from beatmark.formats.importing.text_table import shows_signals
    from beatmark.formats.importing.triggers import TEXT_EXTENSIONS

    if path.suffix.lower() not in TEXT_EXTENSIONS:
        return path.suffix.lower() in (".atr", ".qrs", ".ann")
    if shows_signals(path):
        return False
    answers = {"triggers": tr("Triggers for this recording"), "signals": tr("A new recording"), "cancel": tr("Cancel")}
    answer = standard.choose(parent, tr("Import"), tr("What does {0} hold?", path.name), answers)
    return None if answer == "cancel" else answer == "triggers"
