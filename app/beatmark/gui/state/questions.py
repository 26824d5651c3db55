"""Going from one doubtful place to the next, and settling each with one key.

Doubts, disagreements, likely missed beats and proposed artefacts all take the same two answers.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import compress

import numpy as np
from PySide6.QtCore import Signal
from PySide6.QtGui import QGuiApplication

from beatmark.editing import beat_edits, proposals
from beatmark.editing.progress import SAME_PLACE_S, ReviewProgress
from beatmark.gui.state.comparisons import Comparisons
from beatmark.gui.state.document import Document
from beatmark.gui.state.doubts import DoubtList
from beatmark.gui.state.navigation import Navigator
from beatmark.gui.state.part import StatePart
from beatmark.gui.state.selection import Selection
from beatmark.gui.state.status import StatusMessages
from beatmark.gui.state.viewport import Viewport
from beatmark.gui.widgets.translation import tr, tr_message
from beatmark.model.arrays import Floats
from beatmark.model.blindness import blindness
from beatmark.model.errors import BeatmarkError
from beatmark.model.labels import is_given
from beatmark.review.findings import Fix
from beatmark.scoring.comparison import TrackComparison
from beatmark.scoring.disagreements import next_disagreement

_JUST_BEFORE_S = 0.002


@dataclass(frozen=True)
class Question:
    """A place in the active track that may be wrong, with a proposed fix. `proceed` goes to the next of its kind.

    With `end_s` it is a stretch from `time_s` on, and the first `moves` of the removals and additions are pairs.
    """

    time_s: float
    reason: str
    remove_s: tuple[float, ...] = ()
    add_s: tuple[float, ...] = ()
    label: str = ""
    proceed: Callable[[], None] = lambda: None
    end_s: float | None = None
    moves: int = 0
    about_label: bool = False

    def nearest_s(self, time_s: float) -> float:
        """Return the time in the place or stretch that is nearest to another."""
        return max(self.time_s, min(time_s, self.end_s or self.time_s))

    @cached_property
    def ascending_s(self) -> tuple[Floats, Floats]:
        """What the fix would remove, and what it would add."""
        return np.sort(self.remove_s), np.sort(self.add_s)

    @property
    def fix_text(self) -> str:
        if self.end_s is not None:
            counts = self.moves, len(self.remove_s) - self.moves, len(self.add_s) - self.moves
            words = tr("move {0:,}", counts[0]), tr("delete {0:,}", counts[1]), tr("add {0:,}", counts[2])
            return tr("Fix all: {0}", ", ".join(compress(words, counts))) if any(counts) else ""
        if self.label and self.remove_s == self.add_s:
            return tr("Label it {0}", self.label)
        if self.remove_s and self.add_s:
            return tr("Move the trigger by {0:+.0f} ms", 1000 * (self.add_s[0] - self.remove_s[0]))
        return tr("Delete the trigger") if self.remove_s else tr("Add a trigger") if self.add_s else ""


class Questions(StatePart):
    changed = Signal()
    disagreement_shown = Signal()

    def __init__(
        self,
        document: Document,
        viewport: Viewport,
        selection: Selection,
        comparisons: Comparisons,
        doubts: DoubtList,
        navigator: Navigator,
        status: StatusMessages,
    ) -> None:
        super().__init__(document)
        self._document, self._viewport, self._selection = document, viewport, selection
        self._comparisons, self._doubts, self._navigator, self._status = comparisons, doubts, navigator, status
        self.current: Question | None = None
        self._asked_about: object = None  # the track's events at that time
        self._waiting = False  # for the ranking, to show the next doubt
        document.edited.connect(self._follow_edit)
        doubts.changed.connect(self._follow_doubts)
        for signal in document.edited, viewport.moved, selection.changed, self.changed:
            signal.connect(self.stop_waiting)
        selection.track_changed.connect(lambda: self._set(None))

    def _ask(self, question: Question) -> None:
        self._viewport.look_at(question.time_s)
        on_trigger = question.remove_s and question.end_s is None
        self._navigator.select_near(question.remove_s[0] if on_trigger else question.time_s)
        self._set(question)
        fix = f"    {tr('Enter: {0}', question.fix_text)}" * bool(question.fix_text)
        self._status.post(f"{self.place_text(question)}: {question.reason}{fix}")

    def place_text(self, question: Question) -> str:
        if question.end_s is None:
            return self._viewport.time_text(question.time_s)
        return tr("{0} to {1}", *(self._viewport.time_text(time_s, 1) for time_s in (question.time_s, question.end_s)))

    def show_doubt(self, number: int) -> None:
        doubt, visited_s = self._doubts[number], self._doubts.visited_s
        if visited_s[-1:] != [doubt.time_s]:
            visited_s.append(doubt.time_s)
        (remove_s, add_s, moves, label), end_s = doubt.fix, doubt.end_s if doubt.is_stretch else None
        fix = ((doubt.time_s,), (doubt.time_s,), label) if label else (remove_s, add_s, "")
        reason = tr_message(doubt.reason)
        self._ask(Question(doubt.time_s, reason, *fix, self.next_doubt, end_s, moves, doubt.about_label))

    def next_doubt(self) -> None:
        self._selection.require_track()
        self._doubts.want()
        if (number := self._doubts.first_unvisited()) is not None:
            self.show_doubt(number)
        elif self._doubts.ranking:
            self._waiting = True
            self._status.post(tr("The doubts are still being ranked."))
        else:
            self._doubts.visited_s.clear()
            self._status.post(tr("That was the last doubt."))

    def stop_waiting(self) -> None:
        """The user has turned to something else, and must not be taken away from it."""
        if self._waiting:
            self._waiting = False
            self._status.post("")

    def previous_doubt(self) -> None:
        """Go back to the place before, even if it has been settled since."""
        visited_s = self._doubts.visited_s
        if self.current is not None and len(visited_s) > 1:
            visited_s.pop()
        if not visited_s:
            return
        if (number := self._doubts.number_at(visited_s[-1])) is not None:
            self.show_doubt(number)
        else:
            self._ask(Question(visited_s[-1], tr("This place has been settled."), proceed=self.next_doubt))

    def step_disagreement(self, direction: int) -> None:
        self._comparisons.require_any()
        # The mouse moves the cursor too, so while the last disagreement is in view, go on from that.
        asked = self.current
        after_s = asked.time_s if asked and self._viewport.shows(asked.time_s) else self._viewport.cursor_s
        self._show_disagreement(after_s, direction)

    @property
    def has_own_error(self) -> bool:
        """Whether the track being edited is compared, and disagrees with the reference anywhere."""
        return self._own_error_s() is not None

    def show_own_error(self) -> None:
        if (time_s := self._own_error_s()) is not None:
            self._show_disagreement(time_s - _JUST_BEFORE_S, 1, self._own_comparison())

    def _own_comparison(self) -> list[TrackComparison]:
        return [each for each in self._comparisons.current if each.test is self._selection.active_track]

    def _own_error_s(self) -> float | None:
        """A beat too many or too few comes first: one that is only misplaced takes two answers."""
        for comparison in self._own_comparison():
            times_s = comparison.disagreements_s
            times_s = times_s[~ReviewProgress(comparison.test).is_decided(times_s)]
            gaps_s = np.diff(times_s, prepend=-np.inf, append=np.inf)
            if len(times_s):
                return float(times_s[np.argmax(np.minimum(gaps_s[:-1], gaps_s[1:]))])
        return None

    def _show_disagreement(self, after_s: float, direction: int, among: Sequence[TrackComparison] = ()) -> None:
        active, comparisons = self._selection.active_track, among or self._comparisons.current
        # What either reader found correct without seeing the other settles nothing between them.
        blind = any(blindness(track) for each in comparisons for track in (each.reference, each.test))
        progress = ReviewProgress(active) if active and not blind else None
        while True:
            found = next_disagreement(comparisons, after_s, direction, labels=self._comparisons.choice.labels)
            if not found or progress is None or not progress.is_decided(np.array([found[0].time_s]))[0]:
                break
            after_s = found[0].time_s
        if not found:
            self._status.post(tr("There is no further disagreement in this direction."))
            return
        wordings = {
            "false": tr("false in {0}"),
            "missed": tr("missed in {0}"),
            "label": tr("labelled otherwise in {0}"),
        }
        reason = ", ".join(dict.fromkeys(wordings[each.kind].format(each.comparison.test.stem) for each in found))
        if len(comparisons) == 1 and found[0].kind == "label":
            (ours, theirs), pair = found[0].labels, comparisons[0]
            reason = tr("{0} in {1}, {2} in {3}", ours, pair.reference.stem, theirs, pair.test.stem)
        # A track can follow the reference, and the reference a second reader. Of several methods, none is to follow.
        own = [each for each in found if each.comparison.test is active]
        own = own or found * (len(comparisons) == 1 and active is found[0].comparison.reference)
        fix = own[0].fix_for(active) if own else ((), (), "")
        self._ask(Question(found[0].time_s, reason, *fix, proceed=lambda: self._show_disagreement(found[0].time_s, 1)))
        self.disagreement_shown.emit()

    def propose_beats(self, times_s: Floats, correlations: Floats, label: str) -> None:
        """Go through likely missed beats, in the order given."""
        if not len(times_s):
            self._status.post(tr("That was the last one."))
            return
        reason = tr("A beat that is {0:.0f} % alike has no trigger ({1} to go)", 100 * correlations[0], len(times_s))
        time_s, rest = float(times_s[0]), (times_s[1:], correlations[1:], label)
        self._ask(Question(time_s, reason, (), (time_s,), label, lambda: self.propose_beats(*rest)))

    def take_fix(self) -> None:
        if self._settle_proposal(accepted=True):
            return
        question, track = self._open_question(), self._selection.require_track()
        if not (question.remove_s or question.add_s):
            raise BeatmarkError(tr("There is no fix to propose here. Edit by hand, or press Space if it is correct."))
        recording = self._document.recording
        if question.end_s is None:
            rows = [beat_edits.row_at(track, time_s) for time_s in question.remove_s]
            step = beat_edits.fix_beats(recording, track, rows, question.add_s, label=question.label)
        else:
            step = beat_edits.fix_stretch(recording, track, Fix(question.remove_s, question.add_s, question.moves))
        self._document.commit(step)
        self._go_on(question.proceed)

    def find_correct(self) -> None:
        if not self._settle_proposal(accepted=False):
            question, track = self._open_question(), self._selection.require_track()
            progress, row = ReviewProgress(track), beat_edits.nearest_row(track, question.time_s, within_s=SAME_PLACE_S)
            if question.about_label and row is not None and not is_given(track, track.events[row].tag):
                self._document.commit(beat_edits.confirm_labels(track, [row]))
            elif question.end_s is not None:
                self._document.commit(progress.find_stretch_correct(question.time_s, question.end_s))
            elif not progress.is_decided(np.array([question.time_s]))[0]:
                self._document.commit(progress.find_correct(question.time_s))
            self._go_on(question.proceed)

    def settle_all_proposals(self, *, accepted: bool) -> None:
        self._settle(proposals.all_proposals(self._document.recording), accepted)

    def dismiss(self) -> None:
        self._set(None)

    def _settle(self, chosen: proposals.Proposals, accepted: bool) -> None:
        recording, foreign = self._document.recording, self._document.foreign_files()
        self._document.commit(proposals.accept(recording, chosen, foreign) if accepted else proposals.reject(chosen))
        self._selection.clear()

    def _settle_proposal(self, *, accepted: bool) -> bool:
        if (joined := proposals.joined_with(self._document.recording, self._selection.span)) is None:
            return False
        self._settle(joined.by_track, accepted)
        self._navigator.next_proposal(after=joined)
        return True

    def _open_question(self) -> Question:
        """Nothing is settled unseen: a question that has been scrolled away from no longer counts."""
        question, view = self.current, self._viewport
        if question is None or not view.shows(question.nearest_s(view.start_s), SAME_PLACE_S):
            raise BeatmarkError(tr("Go to a doubt (J) or a disagreement (D) first."))
        return question

    def _go_on(self, proceed: Callable[[], None]) -> None:
        self._set(None)
        proceed()

    def _set(self, question: Question | None) -> None:
        track = self._selection.active_track
        self.current, self._asked_about = question, track and track.events
        self.changed.emit()

    def _follow_doubts(self) -> None:
        if self._waiting and not self._doubts.ranking:
            self.stop_waiting()
            if self._doubts.ranked is not None and not QGuiApplication.mouseButtons():  # a drag may have begun
                self.next_doubt()

    def _follow_edit(self) -> None:
        asked, track = self.current, self._selection.active_track
        if asked and (asked.remove_s or asked.add_s) and not (track and track.events is self._asked_about):
            self._set(replace(asked, remove_s=(), add_s=(), moves=0))  # its fix may no longer fit
