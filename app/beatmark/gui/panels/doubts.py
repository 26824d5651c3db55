"""The doubts of the track being edited, the most doubtful first."""

from collections.abc import Sequence
from functools import lru_cache, partial

from PySide6.QtWidgets import QCheckBox, QProgressBar

from beatmark.editing.progress import ReviewProgress, covered_share
from beatmark.gui.dialogs.finishing import set_finished
from beatmark.gui.panels.panel import Panel
from beatmark.gui.state import Document, Questions, Selection, Viewport
from beatmark.gui.state.doubts import DoubtList
from beatmark.gui.state.seen import SeenSegments
from beatmark.gui.widgets.controls import RowsView, button, heading, lay_out, named, plain_label, row, tooltip
from beatmark.gui.widgets.steady_label import SteadyLabel
from beatmark.gui.widgets.translation import tr, tr_message, tr_number
from beatmark.review.doubts import Doubts
from beatmark.review.findings import Doubt

_ROWS_KEPT = 200


class DoubtsPanel(Panel):
    def __init__(
        self,
        document: Document,
        viewport: Viewport,
        selection: Selection,
        questions: Questions,
        doubts: DoubtList,
        seen: SeenSegments,
    ) -> None:
        super().__init__(viewport.time_format_changed)
        self._document, self._viewport, self._selection = document, viewport, selection
        self._questions, self._doubts, self._seen = questions, doubts, seen
        self._worded = lru_cache(_ROWS_KEPT)(partial(_row_texts, viewport))  # an edit leaves most rows as they are
        self.title, self.reason, self.summary = heading(""), plain_label(), SteadyLabel(style="hint", wrap=True)
        self.expected = SteadyLabel(wrap=True)
        self.expected.setToolTip(
            tooltip(tr("An estimate of the false and missed beats in the doubts that are still open."))
        )
        self.reason.setMinimumHeight(2 * self.fontMetrics().lineSpacing() + 4)
        self.progress = named(QProgressBar(), tr("Progress"))
        self.list = RowsView(tr("Doubts"), [tr("Time"), tr("Doubt"), tr("Reason")])
        self.list.wrap_to_two_lines()
        tip = tr("Doubt is the probability that the track is wrong there.")
        self.list.horizontalHeader().setToolTip(tooltip(tip))
        self.next_button = button(tr("Next (J)"), questions.next_doubt)
        self.fix_button = button("", questions.take_fix)
        self.correct_button = button(tr("Correct as it is (Space)"), questions.find_correct)
        self.finished = QCheckBox(tr("This track's review is finished"))
        lay_out(self.column, self.title, self.reason, self.fix_button, row(self.correct_button, self.next_button))
        lay_out(self.column, self.progress, self.list, self.expected.place, self.summary.place, self.finished)
        for each in (self.next_button, self.fix_button, self.correct_button, self.finished, self.list):
            each.clicked.connect(self.hand_keys_back)
        self.finished.clicked.connect(self._on_finished)
        self.list.chosen.connect(lambda number: questions.show_doubt(number) if number < len(doubts) else None)
        self._shown_as: object = None
        doubts.changed.connect(self._follow_doubts)
        doubts.progressed.connect(lambda share: self.progress.setValue(round(100 * share)))
        seen.changed.connect(self._show_summary)
        questions.changed.connect(self._show_question)

    def refresh(self) -> None:
        self._doubts.want()
        track, self._shown_as = self._selection.trigger_track, self._beside_list
        self.title.setText(tr("Doubts about {0}", track.stem) if track else tr("No beats to check"))
        self.progress.setVisible(self._doubts.ranking)
        self.next_button.setEnabled(bool(len(self._doubts)))
        self.finished.setEnabled(track is not None)
        self._show_list()
        self._show_question()
        self._show_summary()

    @property
    def _beside_list(self) -> object:
        """What the rest of the panel depends on, and most edits leave as it is."""
        track, duration_s = self._selection.active_track, self._document.recording.duration_s
        return (
            track and (track.id, track.role, track.attributes),
            duration_s,
            self._doubts.ranking,
            bool(len(self._doubts)),
        )

    def _follow_doubts(self) -> None:
        if self.isVisible():
            self._show_list() if self._beside_list == self._shown_as else self.refresh()

    def _show_list(self) -> None:
        ranked = self._doubts.ranked
        self.list.show_rows(len(self._doubts), partial(self._texts, ranked or ()), current=self._asked_number)
        self.expected.setText(_expected_text(ranked))

    @property
    def _asked_number(self) -> int:
        question = self._questions.current
        number = self._doubts.number_at(question.time_s) if question else None
        return -1 if number is None else number

    def _texts(self, ranked: Doubts | tuple[Doubt, ...], number: int) -> Sequence[str]:
        doubt = ranked[number]
        end_s = doubt.end_s if doubt.is_stretch else None
        return self._worded(doubt.time_s, end_s, doubt.score, doubt.reason, self._viewport.clock_time)

    def _show_question(self) -> None:
        if not self.isVisible():
            return
        question = self._questions.current
        if question is not None:
            self.reason.setText(question.reason)
        elif self._selection.trigger_track is None:
            self.reason.setText(tr("Detect beats, or click a track of beats in the list on the left."))
        elif self._doubts.ranking or len(self._doubts):
            self.reason.setText(tr("The places most likely to be wrong come first. Press J to go to the next."))
        else:
            self.reason.setText(tr("Nothing looks doubtful."))
        fix = question.fix_text if question else ""
        self.fix_button.setText(tr("{0} (Enter)", fix or tr("Take the fix")))
        self.fix_button.setEnabled(bool(fix))
        self.correct_button.setEnabled(question is not None)
        self.list.mark_row(self._asked_number)

    def _show_summary(self) -> None:
        track = self._selection.active_track
        progress = ReviewProgress(track) if track and self.isVisible() else None
        share = covered_share(self._seen.segments, self._document.recording.duration_s) if progress else 0.0
        self.summary.setText(
            tr("Found correct: {0}. Looked at: {1:.0f} %.", progress.correct_count, 100 * share) if progress else ""
        )
        self.finished.setChecked(progress is not None and progress.finished)

    def _on_finished(self) -> None:
        set_finished(self, self._document, self._selection.require_track(), finished=self.finished.isChecked())
        self._show_summary()


def _row_texts(
    viewport: Viewport, time_s: float, end_s: float | None, score: float, reason: str, _clock_time: bool
) -> Sequence[str]:
    place = "–".join(viewport.time_text(each_s, 1) for each_s in (time_s, end_s) if each_s is not None)
    return place, tr_number("<0.01" if score < 0.005 else f"{min(score, 0.99):.2f}"), tr_message(reason)


def _expected_text(ranked: Doubts | None) -> str:
    if ranked is None:
        return ""
    errors, count = ranked.expected_errors, round(ranked.expected_wrong_labels or 0)
    text = tr("Errors still expected: less than 1")
    text = text if errors < 1 else tr("Errors still expected: about {0:,}", round(errors))
    return text + "\n" + tr("Wrong labels still expected: about {0:,}", count) if count else text
