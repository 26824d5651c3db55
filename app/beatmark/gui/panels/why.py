"""Why a fusion has a beat at the selected place, or has none."""

import math
from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QLabel, QVBoxLayout, QWidget

from beatmark.formats.explanations import Decision
from beatmark.gui.panels.panel import Panel
from beatmark.gui.state import Comparisons, Questions, Viewport
from beatmark.gui.state.why import Why
from beatmark.gui.widgets import controls
from beatmark.gui.widgets.controls import RowsView, button, heading, lay_out, plain_label, row, show_text
from beatmark.gui.widgets.translation import tr, tr_number
from beatmark.model.tracks import Track
from beatmark.review.why import Account

_SIGNS = {"false": "✕", "missed": "○"}  # as in the lanes
_NOTHING = "–"
_EXPECTED_COLUMN = 3


class WhyPanel(Panel):
    def __init__(
        self,
        viewport: Viewport,
        comparisons: Comparisons,
        questions: Questions,
        why: Why,
        run_again: Callable[[Track], None],
    ) -> None:
        super().__init__(why.changed, viewport.time_format_changed)
        self._viewport, self._comparisons, self._questions, self._why = viewport, comparisons, questions, why
        self.fusion = controls.choice_box(tr("Fusion"))
        self.fusion.activated.connect(self._on_fusion)
        self.verdict, self.remarks, self.reason = heading("", scale=1.1), plain_label(), plain_label()
        self.reason.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        headings = [tr("Input"), tr("Trigger"), tr("Delay"), tr("Expected"), tr("Weight")]
        self.table = RowsView(tr("The inputs at this place"), headings, stretch=0, numeric=range(1, len(headings)))
        self.table.setFont(controls.smaller(self.table.font()))
        self.table.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.table.chosen.connect(self.hand_keys_back)
        self.legend, self.problem = plain_label(style="hint"), plain_label()
        self.legend.setFont(self.table.font())
        self.again = button(tr("Run it again"), lambda: run_again(why.fusions[self.fusion.currentIndex()]))
        self.others: list[tuple[QLabel, QLabel]] = []  # each other fusion's verdict and reason
        self._others_title = plain_label(tr("The other fusions here"), style="hint")
        self._others_title.setContentsMargins(0, 10, 0, 0)
        content = QWidget()
        parts = self.verdict, self.remarks, self.reason, self.problem, row(self.again, None), self.table, self.legend
        self._content = lay_out(QVBoxLayout(content), *parts, self._others_title, (None, 1), margins=(0, 0, 0, 0))
        self._previous = button(tr("Previous"), lambda: self._step(-1), tip=tr("Shift+D"))
        self._next = button(tr("Next disagreement (D)"), lambda: self._step(1), tip="D")
        chooser = row(plain_label(tr("Fusion"), wrap=False), (self.fusion, 1))
        lay_out(self.column, chooser, (controls.scrolling(content), 1), row(self._previous, self._next))

    def showEvent(self, event: QShowEvent) -> None:
        self._why.shown = True
        super().showEvent(event)

    def hideEvent(self, event: QHideEvent) -> None:
        self._why.shown = False

    def refresh(self) -> None:
        track, accounts = self._why.track, self._why.accounts()
        controls.fill_choices(self.fusion, [(each.stem, each.id) for each in self._why.fusions], track and track.id)
        self.fusion.setEnabled(track is not None)
        for each in self._previous, self._next:
            each.setEnabled(bool(self._comparisons.current))
        self._show_others(accounts[1:])
        if accounts:
            self._show_account(accounts[0])
            return
        for widget in self.verdict, self.remarks, self.problem, self.again, self.table, self.legend:
            widget.hide()
        text = (
            "Select a beat, step to a disagreement, or point at any place and press ?."
            if track
            else "No track here comes from a fusion. Find beats automatically, or choose a method from Fuse."
        )
        show_text(self.reason, tr(text), "hint")

    def _show_account(self, account: Account) -> None:
        when = self._viewport.time_text(account.time_s)
        if account.missed_s is not None and (missed := self._viewport.time_text(account.missed_s)) != when:
            when = tr("{0}, due at {1}", missed, when)
        show_text(self.verdict, tr("{0} at {1}", _verdict(account), when))
        show_text(self.remarks, " ".join(map(tr, account.remarks)), "hint")
        show_text(self.reason, tr(account.reason))
        show_text(self.problem, tr(account.problem), "problem")
        self.again.setVisible(bool(account.problem) and self._why.can_explain(account.track))
        for widget in self.table, self.legend:
            widget.setVisible(bool(account.inputs))
        if account.decision is not None and account.inputs:
            self._show_inputs(account.decision, account.weight_meaning)

    def _show_inputs(self, decision: Decision, weight_meaning: str) -> None:
        expects = any(math.isfinite(each.expected_s) for each in decision.inputs)
        self.table.setColumnHidden(_EXPECTED_COLUMN, not expects)
        rows = [
            [
                each.name,
                self._viewport.time_text(decision.time_s + each.delay_s) if math.isfinite(each.delay_s) else _NOTHING,
                _number(1000 * each.delay_s, "+.0f"),
                _number(1000 * each.expected_s, "+.0f"),
                _number(each.weight, "g"),
            ]
            for each in decision.inputs
        ]
        self.table.show_texts(rows)
        frame_px = self.table.horizontalHeader().sizeHint().height() + 2 * self.table.frameWidth()
        self.table.setFixedHeight(frame_px + self.table.verticalHeader().length())
        delays = tr("Delays are in ms after {0}.", self._viewport.time_text(decision.time_s))
        weights = tr("Weight: {0}", weight_meaning) if weight_meaning else ""
        self.legend.setText(f"{delays} {weights}".strip())

    def _show_others(self, accounts: list[Account]) -> None:
        self._others_title.setVisible(bool(accounts))
        while len(self.others) < len(accounts):
            self.others.append((heading(""), plain_label()))
            for label in self.others[-1]:
                self._content.insertWidget(self._content.count() - 1, label)
        for (title, text), account in zip(self.others, accounts, strict=False):
            show_text(title, f"{account.track.stem}: {_verdict(account)}")
            show_text(text, " ".join(map(tr, filter(None, [*account.remarks, account.reason, account.problem]))))
        for labels in self.others[len(accounts) :]:
            for label in labels:
                label.hide()

    def _on_fusion(self) -> None:
        self._why.choose(self.fusion.currentData())
        self.hand_keys_back()

    def _step(self, direction: int) -> None:
        self._questions.step_disagreement(direction)
        self.hand_keys_back()


def _verdict(account: Account) -> str:
    return f"{_SIGNS.get(account.verdict, '')} {tr(account.verdict_text)}".strip()


def _number(value: float, spec: str) -> str:
    return _NOTHING if math.isnan(value) else tr_number(format(value, spec)) if value else "0"
