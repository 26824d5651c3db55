"""The page that shows one recording: the list, the signals, and the side panels."""

from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QSplitter, QVBoxLayout, QWidget

from beatmark.editing.cleaner_lead import CleanerLead
from beatmark.gui.dialogs.exchange import Exchange
from beatmark.gui.dialogs.prompts import EntryPrompts, EventPrompts
from beatmark.gui.dialogs.waiting import wait_for_catalogue, wait_for_update
from beatmark.gui.lanes.canvas import Canvas
from beatmark.gui.lanes.gestures import Gestures
from beatmark.gui.lanes.overlay import Overlay
from beatmark.gui.lanes.signal_lanes import ScaledLane
from beatmark.gui.lanes.stack import Stack
from beatmark.gui.lanes.strip import OverviewStrip
from beatmark.gui.panels.artefacts import ArtefactsPanel
from beatmark.gui.panels.blind_bar import BlindBar
from beatmark.gui.panels.comparison import ComparisonPanel
from beatmark.gui.panels.doubts import DoubtsPanel
from beatmark.gui.panels.entries import EntriesPanel
from beatmark.gui.panels.events import EventsPanel
from beatmark.gui.panels.history import HistoryPanel
from beatmark.gui.panels.notice import Notice
from beatmark.gui.panels.panel import Panel
from beatmark.gui.panels.plugins import PluginPanel
from beatmark.gui.panels.shapes import ShapesPanel
from beatmark.gui.panels.side import PanelView, SidePanel, TaskTab
from beatmark.gui.shell.pane_widths import PaneWidths
from beatmark.gui.shell.signal_views import SignalViews
from beatmark.gui.state.settings import UserSettings
from beatmark.gui.state.tasks import Task, stop_tasks, timer, wait_for_tasks
from beatmark.gui.state.workbench import Workbench
from beatmark.gui.widgets.controls import lay_out
from beatmark.gui.widgets.translation import tr
from beatmark.model.entries import Entry
from beatmark.plugin.catalogue import Catalogue, load_catalogue
from beatmark.review.rhythm_events import EventKind

_Panel = TypeVar("_Panel", bound=Panel)
_OVERVIEW_POLL_MS = 150


class ReviewPage(QSplitter):
    catalogue_loaded = Signal()

    def __init__(self, bench: Workbench, pause: Callable[[], None] = lambda: None) -> None:
        super().__init__(Qt.Orientation.Horizontal, handleWidth=1, childrenCollapsible=False)
        self.bench = bench
        self._catalogue: Catalogue | None = None
        bench.setParent(self)
        document, selection = bench.document, bench.selection
        self.event_prompts = EventPrompts(self, document, selection, bench.editor)
        self.entry_prompts = EntryPrompts(self, document, bench.setup, selection, bench.comparisons)
        self.exchange = Exchange(self, document, selection, bench.status)
        self.entries, self.notice = EntriesPanel(document, bench.setup, selection), Notice()
        self.blind_bar = BlindBar(document, selection)
        pause()
        self.canvas = self._make_canvas()
        pause()
        self.side = self._make_side_panel()
        self.strip = OverviewStrip(document, bench.viewport, bench.setup, selection, bench.comparisons, bench.seen)
        self.views = SignalViews(bench, self.canvas, self.strip)
        middle = QWidget()
        bars = self.blind_bar, self.notice
        self._middle = lay_out(QVBoxLayout(middle), *bars, (self.views, 1), self.strip, margins=(0, 0, 0, 0))
        self._middle.setSpacing(0)
        for pane in (self.entries, middle, self.side):
            self.addWidget(pane)
        self.setStretchFactor(1, 1)
        pause()
        self._restore_layout()
        self.blind_bar.refresh()
        self.notice.add(document.warnings)
        self.entries.update_wanted.connect(self.update_results)
        bench.status.notices_posted.connect(self.notice.add)
        bench.plugin_results.proposals_made.connect(lambda: self.show_panel("artefacts"))
        bench.plugin_results.labels_made.connect(lambda: self.show_panel("events"))
        bench.plugin_results.irregular_spans_made.connect(self._show_irregular_spans)
        bench.plugin_results.table_made.connect(self._show_table)
        bench.plugin_results.signal_made.connect(self.canvas.reveal_current_channel)
        bench.plugin_results.fusions_made.connect(self._show_fusions)
        bench.plugin_results.notes_made.connect(self._show_notes)
        self._share_shown = 0.0
        self._overview_timer = timer(self, _OVERVIEW_POLL_MS, self._follow_overviews, repeating=True)
        document.overview_begun.connect(self._overview_timer.start)

    def panel(self, name: str, kind: type[_Panel]) -> _Panel:
        """Bring a panel to the front, and return it."""
        self.side.show()
        panel = self.side.show_panel(name)
        assert isinstance(panel, kind)
        return panel

    def show_panel(self, name: str) -> Panel:
        return self.panel(name, Panel)

    def add_bar(self, bar: QWidget) -> None:
        self._middle.insertWidget(0, bar)

    def catalogue(self) -> Catalogue:
        if self._catalogue is None:
            self._catalogue = wait_for_catalogue(self)
        return self._catalogue

    @property
    def has_catalogue(self) -> bool:
        return self._catalogue is not None

    def start_loading_catalogue(self) -> None:
        Task(self, lambda _: load_catalogue()).start(self._on_catalogue)

    def update_results(self) -> None:
        update = wait_for_update(self, self.bench.document, self.catalogue())
        for finished in update.runs:
            self.bench.plugin_results.note_cleaner_lead(finished)
        self.notice.replace_passing([*update.failures, *update.notes])
        if update.entry_ids:
            self.bench.status.post(tr("Updated {0}.", ", ".join(update.entry_ids)))
        else:
            self.bench.status.post(tr(update.failures[0]) if update.failures else tr("All results are up to date."))

    def compare_fusions(self) -> None:
        from beatmark.gui.shell.compare_fusions import compare_fusions

        compare_fusions(self, self.bench, self.catalogue())

    def run_on_track(self, plugin_name: str) -> None:
        """Run a plugin on the track being edited, without asking for anything."""
        track, declared = self.bench.selection.require_track(), self.catalogue().named(plugin_name)
        self.panel("plugin", PluginPanel).run_with_defaults(declared, track.id)

    def settle(self) -> None:
        """Wait for the work in the background, and show its outcome, as for a picture."""
        self.bench.document.overviews.wait()
        wait_for_tasks(self)
        self.canvas.redraw()
        self.strip.redraw()

    def shut_down(self, *, remember: bool = True) -> None:
        """Stop everything that runs beside the window, before the widgets go."""
        self._overview_timer.stop()
        if remember:
            self.bench.remember()
            self._widths.remember()
            UserSettings().update(side_panel=self.side.current_name)
        stop_tasks(self)

    def _restore_layout(self) -> None:
        self._widths = PaneWidths(self, self.entries, self.side)
        name = UserSettings().get("side_panel", "")
        self.side.show_panel(name if name in self.side.views and name != "plugin" else "doubts")

    def _make_canvas(self) -> Canvas:
        b = self.bench
        stack = Stack(b.document, b.viewport, b.setup, b.selection, b.comparisons)
        gestures = Gestures(stack, b.document, b.viewport, b.setup, b.selection, b.editor, self.event_prompts.name_span)
        canvas = Canvas(stack, Overlay(stack, b.viewport, b.selection, b.questions, b.readout), gestures)
        # From the dearest to the cheapest: new lanes, their places, their look, the view, and what lies over them.
        b.document.edited.connect(canvas.follow_edit)
        for signal in b.setup.lanes_changed, b.selection.track_changed, b.comparisons.choice_changed:
            signal.connect(canvas.rebuild)
        b.setup.sizes_changed.connect(canvas.arrange)
        for signal in b.viewport.time_format_changed, b.setup.style_changed:
            signal.connect(canvas.restyle)
        b.viewport.moved.connect(canvas.follow_view)
        for signal in b.selection.changed, b.questions.changed:
            signal.connect(canvas.follow_selection)
        for signal in b.viewport.cursor_moved, b.setup.current_changed:
            signal.connect(canvas.show_changes)
        b.selection.span_selected.connect(canvas.reveal_selected_span)
        return canvas

    def _make_side_panel(self) -> SidePanel:
        b, describe, restore = self.bench, self.event_prompts.comment, self.entry_prompts.restore_first_state
        place = b.document, b.viewport, b.selection
        editing = b.editor, b.navigator, b.questions
        grouping = b.document, b.selection, b.shape_groups, b.gallery
        doubts = PanelView("doubts", tr("Doubts"), lambda: DoubtsPanel(*place, b.questions, b.doubts, b.seen))
        shapes = PanelView("shapes", tr("Shapes"), lambda: ShapesPanel(*grouping, *editing, b.status))
        rhythm = PanelView("rhythm", tr("Rhythm"), self._make_rhythm_panel)
        listing = b.gallery, b.event_walk, self.run_on_track
        events = PanelView("events", tr("Events"), lambda: EventsPanel(*place, *listing))
        artefacts = PanelView("artefacts", tr("Artefacts"), lambda: ArtefactsPanel(*place, *editing, describe))
        comparing = b.comparisons, b.questions, self.compare_fusions
        compare = PanelView("compare", tr("Figures"), lambda: ComparisonPanel(*place, *comparing))
        why = PanelView("why", tr("Why"), self._make_why_panel)
        run = PanelView("plugin", tr("Plugin"), lambda: PluginPanel(*place, b.comparisons, b.plugin_results, b.status))
        results = PanelView("results", tr("Results"), self._make_results_panel, wide=True)
        history = PanelView("history", tr("History"), lambda: HistoryPanel(b.document, b.selection, b.status, restore))
        return SidePanel(
            {
                "beats": TaskTab(tr("Beats"), [doubts, shapes, rhythm, events]),
                "artefacts": TaskTab(artefacts.title, [artefacts]),
                "compare": TaskTab(tr("Compare"), [compare, why]),
                "analyse": TaskTab(tr("Analyse"), [results, run]),
                "history": TaskTab(history.title, [history]),
            }
        )

    # The modules of these would hold up the first picture.
    def _make_rhythm_panel(self) -> Panel:
        from beatmark.gui.panels.rhythm import RhythmPanel

        return RhythmPanel(self.bench.document, self.bench.viewport, self.bench.selection, self.bench.status)

    def _make_results_panel(self) -> Panel:
        from beatmark.gui.panels.results import ResultsPanel

        panel = ResultsPanel(self.bench.document, self.bench.viewport, self.bench.plugin_results)
        panel.cleaner_lead_wanted.connect(self._measure_on)
        panel.rerun_wanted.connect(lambda entry: self.panel("plugin", PluginPanel).rerun(entry, self.catalogue()))
        return panel

    def _make_why_panel(self) -> Panel:
        from beatmark.gui.panels.why import WhyPanel
        from beatmark.gui.shell.explain_again import explain_again

        b = self.bench
        self.start_loading_catalogue() if self._catalogue is None else b.why.know_plugins(self._catalogue.plugins)
        return WhyPanel(
            b.viewport, b.comparisons, b.questions, b.why, lambda t: explain_again(self, b, self.catalogue(), t)
        )

    def _measure_on(self, cleaner: CleanerLead, result: Entry) -> None:
        self.panel("plugin", PluginPanel).rerun_on(cleaner, result, self.catalogue())

    def _show_table(self, entry_id: str) -> None:
        from beatmark.gui.panels.results import ResultsPanel

        self.panel("results", ResultsPanel).choose(entry_id)

    def _show_fusions(self, notes: list[str]) -> None:
        self.show_panel("compare").hand_keys_back()
        self._show_notes(notes)

    def _show_irregular_spans(self) -> None:
        self.bench.event_walk.choose(EventKind.IRREGULAR, longest_first=False)
        self.show_panel("events")

    def _on_catalogue(self, catalogue: Catalogue) -> None:
        self._catalogue = self._catalogue or catalogue
        self.bench.why.know_plugins(self._catalogue.plugins)
        self.catalogue_loaded.emit()

    def _show_notes(self, notes: list[str]) -> None:
        self.notice.replace_passing(notes if self.side.current_name != "plugin" else [])  # that panel shows them too

    def _follow_overviews(self) -> None:
        share = self.bench.document.overviews.share_built
        if share == 1:
            self._overview_timer.stop()
        if share != self._share_shown or share == 1:
            if share < 1 or 0 < self._share_shown < 1:
                self.bench.status.post(tr("Building the overview: {0:.0f} %", 100 * share) if share < 1 else "")
            self._share_shown = share
            if any(isinstance(lane, ScaledLane) and lane.shown.partial for lane in self.canvas.stack.visible_lanes()):
                self.canvas.redraw()
            if (track := self.bench.selection.rhythm_track) is None or len(track.beats) < 2:  # it shows a signal
                self.strip.redraw()
