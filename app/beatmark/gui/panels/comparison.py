"""Choosing what is compared, and the figures."""

import math
from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QCheckBox, QFormLayout, QHeaderView, QLineEdit, QTableWidget, QTableWidgetItem

from beatmark.gui.panels.label_matrix import LabelMatrix
from beatmark.gui.panels.panel import Panel
from beatmark.gui.state import Comparisons, Document, Questions, Selection, Viewport
from beatmark.gui.state.comparisons import matching_choices, with_matching
from beatmark.gui.widgets import controls
from beatmark.gui.widgets.controls import button, choice_box, fill_choices, lay_out, named, plain_label, row, tooltip
from beatmark.gui.widgets.translation import tr, tr_message
from beatmark.model.blindness import blindness_text
from beatmark.model.clock import parse_time
from beatmark.model.entries import Attribute
from beatmark.model.figures import UNDEFINED
from beatmark.model.overlap import Overlap, overlap
from beatmark.model.tracks import Track
from beatmark.scoring.comparison import TrackComparison, advice_with, comparable_tracks

_FIGURES = ("tp", "fp", "fn", "se", "ppv", "offset_ms", "offset_sd_ms")  # as in `Matching.texts`


class ComparisonPanel(Panel):
    def __init__(
        self,
        document: Document,
        viewport: Viewport,
        selection: Selection,
        comparisons: Comparisons,
        questions: Questions,
        compare_fusions: Callable[[], None],
    ) -> None:
        super().__init__(viewport.time_format_changed, selection.track_changed, comparisons.choice_changed)
        self._document, self._viewport, self._selection = document, viewport, selection
        self._comparisons, self._questions = comparisons, questions
        self.reference = choice_box(tr("Reference"))
        self.method = choice_box(tr("Matching"))
        self.start, self.end = (named(QLineEdit(placeholderText=name), name) for name in (tr("start"), tr("end")))
        self.skip = QCheckBox(tr("Leave out marked artefacts"))
        self.skip.setToolTip(tooltip(tr("Those on the reference's signal, on the track's own, and on all channels.")))
        self.learning = QCheckBox(tr("Leave out the first five minutes"))
        self.learning.setToolTip(tooltip(tr("The learning period of ANSI/AAMI EC57.")))
        self.labels = QCheckBox(tr("Also step to labels that differ"))
        form = QFormLayout()
        form.addRow(tr("Reference"), self.reference)
        form.addRow(tr("Matching"), self.method)
        form.addRow(tr("From, to"), row(self.start, self.end))
        form.addRow(self.learning)
        form.addRow(self.skip)
        form.addRow(self.labels)
        self.table, self.matrix = _figures_table(), LabelMatrix()
        self.advice = plain_label(style="problem")
        self.shared, self.hint = plain_label(style="hint"), plain_label(style="hint")
        self._previous = button(tr("Previous"), lambda: self._step(-1), tip=tr("Shift+D"))
        self._next = button(tr("Next disagreement (D)"), lambda: self._step(1), tip="D")
        self.details_button = button(tr("Details and report…"), self.show_details)
        steps = row(self._previous, self._next)
        tip = tr("Runs every fusion that suits the sensors you tick (Ctrl+Shift+D).")
        self.fusions_button = button(tr("Compare all fusions…"), compare_fusions, tip=tip)
        remarks = self.advice, self.shared, self.matrix, self.hint
        lay_out(self.column, self.fusions_button, form, self.table, *remarks, steps, self.details_button)
        self._comparable: list[Track] = []
        self._candidates: list[Track] = []  # the same, in the order shown
        self._ticked_ids: list[str] = []
        self._cells_as: dict[tuple[int, int], tuple[str, object]] = {}
        self._outline: object = None
        self._shared: dict[str, Overlap | None] = {}
        document.edited.connect(self._follow_edit)
        for signal in self.start.editingFinished, self.end.editingFinished:
            signal.connect(self._on_range)
        for signal in self.reference.activated, self.method.activated, self.skip.clicked, self.labels.clicked:
            signal.connect(self._on_choice)
        self.learning.clicked.connect(self._on_range)
        self.table.itemChanged.connect(self._on_choice)
        self.table.horizontalHeader().sortIndicatorChanged.connect(self.refresh)
        self.table.horizontalHeader().sectionClicked.connect(self.hand_keys_back)

    def refresh(self) -> None:
        choice, reference, self._cells_as = self._comparisons.choice, self._comparisons.reference, {}
        tracks = [track for track in self._document.recording.tracks if track.role.holds_points]
        fill_choices(self.reference, [(track.stem, track.id) for track in tracks], reference and reference.id)
        rules = choice.rules
        dragged = [(tr("Two-pass, {0} ms", rules.offsets.replace(":", " … ")), rules.offsets)] * (":" in rules.offsets)
        self.labels.setChecked(choice.labels)
        matching = rules.offsets if rules.method == "two-pass" else "standard"
        fill_choices(self.method, [*matching_choices(), *dragged], matching)
        self.skip.setChecked(rules.skip_artefacts)
        self.learning.setChecked(rules.learning_period)
        self.start.setText(self._viewport.time_text(rules.start_s) if rules.start_s else "")
        self.end.setText(self._viewport.time_text(rules.end_s) if math.isfinite(rules.end_s) else "")
        reference = self._document.track(self.reference.currentData() or "")
        self._comparable = comparable_tracks(self._document.recording, reference) if reference else []
        recording, comparisons = self._document.recording, self._comparisons.current
        self._outline = self._document.scene.outline
        self._shared = {each.test.id: overlap(recording, each.reference, each.test) for each in comparisons}
        self._show_headings()
        self.table.setRowCount(len(self._comparable))
        self._show_figures()
        if list(self._shared) != self._ticked_ids:
            self._ticked_ids = list(self._shared)
            if len(comparisons) == 1 or not self.table.underMouse():  # or the list would move while it is ticked
                QTimer.singleShot(0, self, self._reveal_ticked)
        for each in (self._previous, self._next, self.details_button):
            each.setEnabled(bool(comparisons))

    def _follow_edit(self) -> None:
        if self.isVisible():
            self._show_figures() if self._document.scene.outline == self._outline else self.refresh()

    def _show_figures(self) -> None:
        """This is all that depends on the tracks' rows."""
        comparisons = self._comparisons.current
        by_id = {comparison.test.id: comparison for comparison in comparisons}
        self._sort_candidates(by_id)
        self._fill_table(by_id)
        self.matrix.show_labels(comparisons)
        self._show_remarks(comparisons)
        self.hint.setText(self._hint(comparisons))

    def _show_remarks(self, comparisons: list[TrackComparison]) -> None:
        shared = [(each, self._shared[each.test.id]) for each in comparisons]
        advised = [(each.test.stem, advice_with(self._document.recording, each, found)) for each, found in shared]
        facts = [(each.test.stem, found.text) for each, found in shared if found and not found.misleads]
        edited = tr("It has manual edits, so these figures are not the method's alone.")
        results = [each.test for each in comparisons if Attribute.DIGEST in each.test.attributes]
        facts += [(track.stem, edited) for track in results if not track.untouched_result]
        controls.show_text(self.advice, _by_text(advised), "problem")
        controls.show_text(self.shared, _by_text(facts), "hint")

    def _reveal_ticked(self) -> None:
        """The matrix and the remarks take room from the list."""
        ticked = [number for number, track in enumerate(self._candidates) if track.id in self._ticked_ids]
        for number in ticked[-1:] + ticked[:1]:
            if (item := self.table.item(number, 0)) is not None:
                self.table.scrollToItem(item)

    def show_details(self) -> None:
        from beatmark.gui.dialogs.comparison_details import ComparisonWindow

        ComparisonWindow(self, self._document, self._viewport, self._comparisons).show()

    def _hint(self, comparisons: list[TrackComparison]) -> str:
        if not self._candidates and not comparisons:
            return tr("Detect or fuse beats to have something to compare.")
        if not comparisons:
            return tr("Tick the tracks to compare.")
        lines = [tr("In the lanes:   | hit     ✕ false     ○ missed")]
        edited, pair = self._selection.active_track, (comparisons[0].reference, comparisons[0].test)
        if len(comparisons) > 1:
            lines.append(tr("Bold: fewest errors."))
        if edited and edited in ([each.test for each in comparisons] if len(comparisons) > 1 else pair):
            stems = edited.stem, pair[pair[0] is edited].stem
            lines.append(tr("At a disagreement, Enter changes {0} to follow {1}; Space keeps it.", *stems))
        blind = tr(blindness_text(comparisons[0].reference, *(each.test for each in comparisons)))
        return "\n".join(filter(None, [blind, *lines]))

    def _sort_candidates(self, comparisons: dict[str, TrackComparison]) -> None:
        """By value, not by text. Tracks without one come last in either direction."""
        header = self.table.horizontalHeader()
        self._candidates = list(self._comparable)
        column, descending = header.sortIndicatorSection(), header.sortIndicatorOrder() is Qt.SortOrder.DescendingOrder
        if column == 0:
            self._candidates.sort(key=lambda track: track.stem.casefold(), reverse=descending)
        elif 0 < column <= len(_FIGURES):
            values = {key: getattr(each.matching, _FIGURES[column - 1]) for key, each in comparisons.items()}
            known = {key: -x if descending else x for key, x in values.items() if x is not None and math.isfinite(x)}
            self._candidates.sort(key=lambda track: known.get(track.id, math.inf))

    def _show_headings(self) -> None:
        """Qt's own arrow would take room in every column, and leave none for the names."""
        header = self.table.horizontalHeader()
        arrow = "▼" if header.sortIndicatorOrder() is Qt.SortOrder.DescendingOrder else "▲"
        for column in range(self.table.columnCount()):
            item = self.table.horizontalHeaderItem(column)
            assert item is not None
            name, _, unit = item.data(Qt.ItemDataRole.UserRole).partition("\n")
            item.setText(f"{name}\n{unit}{arrow * (column == header.sortIndicatorSection())}")

    def _fill_table(self, comparisons: dict[str, TrackComparison]) -> None:
        errors = {track_id: each.matching.fp + each.matching.fn for track_id, each in comparisons.items()}
        self.table.blockSignals(True)
        reshaped = set() if self._cells_as else set(range(self.table.columnCount()))
        width_of = self.table.fontMetrics().horizontalAdvance
        for number, track in enumerate(self._candidates):
            comparison, bold = (
                comparisons.get(track.id),
                len(errors) > 1 and errors.get(track.id) == min(errors.values()),
            )
            origin = track.attributes.get(Attribute.PLUGIN, track.source)
            for column, text in enumerate([track.stem, *(comparison.matching.texts() if comparison else [""] * 7)]):
                dress = bold, text == UNDEFINED, track.id
                if (before := self._cells_as.get((number, column))) == (text, dress):  # an edit changes few figures
                    continue
                self._cells_as[number, column] = text, dress
                item = self.table.item(number, column) or self._add_item(number, column)
                item.setText(tr_message(text))
                if before is None or before[1] != dress or width_of(before[0]) != width_of(text):
                    reshaped.add(column)
                    font = self.table.font()
                    font.setBold(bold)
                    item.setFont(font)
                    item.setToolTip(tooltip(tr("undefined") * (text == UNDEFINED) if column else f"{text}\n{origin}"))
                    if not column:
                        item.setCheckState(controls.check_state(comparison))
        for column in reshaped - {0}:  # left to Qt, each new figure would have all columns measured and painted
            self.table.resizeColumnToContents(column)
        self.table.blockSignals(False)

    def _add_item(self, number: int, column: int) -> QTableWidgetItem:
        item, enabled = QTableWidgetItem(), Qt.ItemFlag.ItemIsEnabled
        item.setFlags(enabled if column else enabled | Qt.ItemFlag.ItemIsUserCheckable)
        if column:
            item.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.table.setItem(number, column, item)
        return item

    def _on_choice(self) -> None:
        choice, reference_id = self._comparisons.choice, self.reference.currentData() or ""
        items = {track.id: self.table.item(number, 0) for number, track in enumerate(self._candidates)}
        ticked = [track_id for track_id, item in items.items() if item and item.checkState() is Qt.CheckState.Checked]
        if reference_id in ticked and choice.reference_id:  # the two change places
            ticked[ticked.index(reference_id)] = choice.reference_id
        rules = replace(with_matching(choice.rules, self.method.currentData()), skip_artefacts=self.skip.isChecked())
        reference = self._document.track(reference_id)
        suitable = [track.id for track in comparable_tracks(self._document.recording, reference)] if reference else []
        test_ids, labels = tuple(track_id for track_id in suitable if track_id in ticked), self.labels.isChecked()
        self._comparisons.choose(reference_id=reference_id, test_ids=test_ids, rules=rules, labels=labels)

    def _on_range(self) -> None:
        try:
            start_s, end_s = (
                parse_time(field.text(), clock_start=self._viewport.clock_start) if field.text().strip() else default_s
                for field, default_s in ((self.start, 0.0), (self.end, math.inf))
            )
            self._comparisons.set_rules(start_s=start_s, end_s=end_s, learning_period=self.learning.isChecked())
        finally:
            self.refresh()  # after a mistake too, so that the fields say what is being scored

    def _step(self, direction: int) -> None:
        self._questions.step_disagreement(direction)
        self.hand_keys_back()


def _by_text(remarks: list[tuple[str, str]]) -> str:
    """Name the tracks with the same remark together, to leave room for the figures."""
    names: dict[str, list[str]] = {}
    for name, text in remarks:
        names.setdefault(text, []).append(name)
    return "\n".join(f"{', '.join(each)}: {tr_message(text)}" for text, each in names.items() if text)


def _figures_table() -> QTableWidget:
    columns = {
        tr("Track"): "",
        "TP": tr("True positives: triggers that match a reference beat"),
        "FP": tr("False positives: triggers without a reference beat"),
        "FN": tr("False negatives: reference beats without a trigger"),
        "Se\n%": tr("Sensitivity: TP / (TP + FN)"),
        "+P\n%": tr("Positive predictivity: TP / (TP + FP)"),
        f"{tr('Offset')}\nms": tr("Mean delay of the true positives"),
        "SD\nms": tr("Standard deviation of that delay"),
    }
    table = named(QTableWidget(0, len(columns)), tr("Figures"))
    table.setFont(controls.smaller(table.font()))
    for number, (name, meaning) in enumerate(columns.items()):
        table.setHorizontalHeaderItem(number, item := QTableWidgetItem(name))
        item.setData(Qt.ItemDataRole.UserRole, name)
        item.setToolTip(tooltip(f"{meaning}\n{tr('Click to sort.')}".strip()))
    table.setShowGrid(False)
    table.setWordWrap(False)
    table.setTextElideMode(Qt.TextElideMode.ElideMiddle)  # names of tracks tend to differ at the end
    table.setTabKeyNavigation(False)
    table.setAlternatingRowColors(True)
    table.verticalHeader().hide()
    table.verticalHeader().setDefaultSectionSize(table.fontMetrics().height() + 10)
    header = table.horizontalHeader()
    header.setMinimumSectionSize(26)
    header.setHighlightSections(False)
    header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
    header.setSortIndicatorClearable(True)
    header.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
    header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
    return table
