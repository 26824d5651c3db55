"""The tables and plots that plugins have made."""

from functools import partial

from PySide6.QtCore import Signal

from beatmark.editing import track_edits
from beatmark.editing.cleaner_lead import CleanerLead
from beatmark.formats.tables import is_table, plots_id, read_table, result_tables, table_titles
from beatmark.gui.dialogs.tables_window import TablesWindow
from beatmark.gui.panels.panel import Panel
from beatmark.gui.state import Document, Viewport
from beatmark.gui.state.plugin_results import PluginResults
from beatmark.gui.state.scene import channel_title
from beatmark.gui.widgets.controls import (
    button,
    choice_box,
    fill_choices,
    lay_out,
    menu_text,
    plain_label,
    row,
    show_text,
    tooltip,
)
from beatmark.gui.widgets.tables import TableView
from beatmark.gui.widgets.translation import tr, tr_message
from beatmark.model.entries import Attachment
from beatmark.model.messages import Message
from beatmark.model.staleness import stale_results, stale_warnings
from beatmark.reporting.recording import recording_report


class ResultsPanel(Panel):
    rerun_wanted = Signal(object)  # the entry
    cleaner_lead_wanted = Signal(object, object)  # the lead, and the entry to make again on it

    def __init__(self, document: Document, viewport: Viewport, results: PluginResults) -> None:
        super().__init__(document.edited, results.cleaner_lead_found)
        self._document, self._results = document, results
        self.choice, self.view = choice_box(tr("Result")), TableView()
        self.stale = plain_label(style="problem")
        self.hint = plain_label(style="hint")
        self.rerun_button = button(tr("Run again"), lambda: self.rerun_wanted.emit(self._entry))
        enlarge, delete = button(tr("Enlarge, export…"), self._enlarge), button(tr("Delete"), self._delete)
        self._controls = self.rerun_button, enlarge, delete
        self.lead_button = button(tr("Lead"), self._take_cleaner_lead)
        top, offer = row((self.choice, 1), *self._controls), row(self.lead_button, None)
        lay_out(self.column, top, self.stale, offer, self.hint, (self.view, 1), None)
        self._entry: Attachment | None = None
        self.choice.activated.connect(self.refresh)
        self.view.time_chosen.connect(viewport.look_at)

    def refresh(self) -> None:
        self.choose(self.choice.currentData())

    def choose(self, entry_id: str | None) -> None:
        recording = self._document.recording
        tables = {e.id: e for e in recording.entries.values() if isinstance(e, Attachment) and is_table(e)}
        stale = stale_warnings(recording)
        titles = {key: tr_message(title) or tables[key].stem for key, title in table_titles(recording).items()}
        fill_choices(self.choice, [("⚠ " * (key in stale) + title, key) for key, title in titles.items()], entry_id)
        earlier, entry = self._entry, tables.get(self.choice.currentData())
        self._entry = entry
        for widget in (self.choice, self.view, *self._controls):
            widget.setVisible(entry is not None)
        show_text(self.stale, tr(stale.get(self.choice.currentData(), "")), style="problem")
        self._offer(self._cleaner_lead)
        if entry is None:
            self.hint.setText(tr("Tables and plots from the Analyse menu appear here."))
        elif entry is not earlier:
            table = read_table(recording, entry)
            self.hint.setText(tr(table.caption))
            self.view.show_table(table)
        self.hint.setVisible(bool(self.hint.text()))

    @property
    def _cleaner_lead(self) -> CleanerLead | None:
        """The offer holds for the marks and beats that the result was made from."""
        if self._entry is None or self._entry.id in stale_results(self._document.recording):
            return None
        return self._results.cleaner_leads.get(self._entry)

    def _offer(self, cleaner: CleanerLead | None) -> None:
        self.lead_button.setVisible(cleaner is not None)
        if cleaner is not None:
            self.lead_button.setText(menu_text(tr("Measure on {0} instead", channel_title(cleaner.lead))))
            keeping = tr(
                "Puts {0} on that lead, so that its marks count. The beats stay as they are.", cleaner.track_id
            )
            how = keeping if cleaner.keeps_beats else tr("Finds the beats on that lead, and measures those.")
            self.lead_button.setToolTip(tooltip(f"{tr(cleaner.note)}\n{how}"))

    def _take_cleaner_lead(self) -> None:
        if (cleaner := self._cleaner_lead) is not None:
            self.cleaner_lead_wanted.emit(cleaner, self._entry)

    def _enlarge(self) -> None:
        recording = self._document.recording
        window = TablesWindow(self, tr("Results of {0}", recording.name), self._document.folder)
        facts: dict[str, str] = {Message("Simulated"): Message("all data")} if recording.simulated else {}
        tables = [entry for entry in recording.entries.values() if is_table(entry)]
        report = partial(recording_report, recording, tables, history=self._document.history())
        window.show_tables(result_tables(recording), facts, report)
        window.names.setCurrentRow(self.choice.currentIndex())
        window.view.time_chosen.connect(self.view.time_chosen)
        window.show()

    def _delete(self) -> None:
        if self._entry is not None:
            plots = self._document.recording.entries.get(plots_id(self._entry.id))
            self._document.commit(track_edits.delete_entry(self._entry, *([plots] if plots else [])))
