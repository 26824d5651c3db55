"""The bar that leads through the demo: a disagreement, a correction, a save."""

from collections.abc import Callable

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QFrame, QHBoxLayout, QToolButton, QVBoxLayout

from beatmark.gui.state import Comparisons, Document, Questions, Selection
from beatmark.gui.state.demo_steps import DemoStep, DemoSteps
from beatmark.gui.widgets.controls import button, heading, lay_out, named, plain_label
from beatmark.gui.widgets.theme import icon
from beatmark.gui.widgets.translation import tr


class DemoGuide(QFrame):
    """`run_command` takes the name of a command. The button does what the text asks for."""

    def __init__(
        self,
        document: Document,
        selection: Selection,
        comparisons: Comparisons,
        questions: Questions,
        run_command: Callable[[str], None],
    ) -> None:
        super().__init__()
        self.setObjectName("notice")
        self._selection, self._comparisons, self._questions = selection, comparisons, questions
        self._run_command, self._command = run_command, ""
        self.steps = DemoSteps(document, questions, self)
        self.title, self.text = heading(""), plain_label()
        self.text.setMinimumHeight(2 * self.fontMetrics().lineSpacing())  # so that the lanes stay where they are
        self.action = button("", self._act)
        self.dismiss = named(QToolButton(autoRaise=True), tr("Close the guide"))
        self.dismiss.setToolTip(tr("Close the guide"))
        self.dismiss.setIcon(icon("close"))
        self.dismiss.clicked.connect(self._close)
        words = lay_out(QVBoxLayout(), self.title, self.text)
        words.setSpacing(0)
        lay_out(QHBoxLayout(self), (words, 1), self.action, self.dismiss, margins=(10, 3, 4, 3))
        for signal in self.steps.changed, questions.changed, selection.track_changed, comparisons.choice_changed:
            signal.connect(self.refresh)
        self.steps.left_behind.connect(self._remove)
        self.refresh()

    def refresh(self) -> None:
        step = self.steps.current
        title, text, action, self._command = {
            DemoStep.DISAGREEMENT: self._disagreement,
            DemoStep.CORRECTION: self._correction,
            DemoStep.SAVING: self._saving,
            DemoStep.DONE: self._done,
        }[step]()
        self.title.setText(title if step is DemoStep.DONE else tr("Step {0} of 3: {1}", int(step), title))
        self.text.setText(text)
        self.action.setText(action)
        self.action.setVisible(bool(action))

    def _disagreement(self) -> tuple[str, str, str, str]:
        title = tr("Find a disagreement")
        if not self._comparisons.current:
            return title, tr("Tick a track in the Compare tab first."), tr("Compare"), "compare"
        text = tr(
            "Simulated: a reference ECG (EKG) and five contactless sensors. Below them, auto and three published "
            "fusions find the beats without that ECG. Press D to go to an error."
        )
        return title, text, tr("Next (D)"), "disagreement-next"

    def _correction(self) -> tuple[str, str, str, str]:
        title, track, question = tr("Correct it"), self._selection.active_track, self._questions.current
        if track is not None and question is not None and question.fix_text:
            text = tr(
                "Press Enter to correct {0} here: {1}. Or press ? first, to see why it erred.",
                track.stem,
                question.fix_text,
            )
            return title, text, tr("Correct (Enter)"), "take-fix"
        if track is not None and self._questions.has_own_error:
            text = tr(
                "✕ is a false beat, ○ a missed one. You are editing {0} (✎), so go to one of its errors.", track.stem
            )
            return title, text, tr("Go to its error"), ""
        text = tr("In the lane with ✎, a click adds a beat, and a right click deletes one.")
        return title, text, "", ""

    def _saving(self) -> tuple[str, str, str, str]:
        keys = [QKeySequence(key).toString(QKeySequence.SequenceFormat.NativeText) for key in ("Ctrl+Z", "Ctrl+S")]
        text = tr("The figures have followed your correction. {0} would take it back. Press {1} to save it.", *keys)
        return tr("Save"), text, tr("Save"), "save"

    def _done(self) -> tuple[str, str, str, str]:
        text = tr("Press J for the places that Beatmark itself doubts. File ▸ Import reads a recording of your own.")
        return tr("Saved. That is the whole round."), text, tr("Import…"), "import"

    def _act(self) -> None:
        self._run_command("focus")
        self._run_command(self._command) if self._command else self._questions.show_own_error()

    def _close(self) -> None:
        self._run_command("focus")
        self._remove()

    def _remove(self) -> None:
        self.hide()
        self.deleteLater()
