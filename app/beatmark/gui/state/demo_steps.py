"""How far a newcomer has come in the demo. It only watches, and holds up nothing."""

from enum import IntEnum

from PySide6.QtCore import QObject, Signal

from beatmark.gui.state.document import Document
from beatmark.gui.state.part import StatePart
from beatmark.gui.state.questions import Questions


class DemoStep(IntEnum):
    DISAGREEMENT = 1
    CORRECTION = 2
    SAVING = 3
    DONE = 4


class DemoSteps(StatePart):
    """The steps count in any order. A correction that is undone before it is saved does not."""

    changed = Signal()
    left_behind = Signal()  # the user has done all steps, and works on

    def __init__(self, document: Document, questions: Questions, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self._at_first = {track.id: track.events for track in document.recording.tracks}
        self._disagreed = self._corrected = self._saved = False
        questions.disagreement_shown.connect(self._on_disagreement)
        document.edited.connect(self._follow_edit)

    @property
    def current(self) -> DemoStep:
        done = self._disagreed, self._corrected or self._saved, self._saved
        return next((step for step, is_done in zip(DemoStep, done, strict=False) if not is_done), DemoStep.DONE)

    def _on_disagreement(self) -> None:
        self._disagreed = True
        self.changed.emit()

    def _follow_edit(self) -> None:
        if self.current is DemoStep.DONE and self._document.unsaved_count:
            self.left_behind.emit()
        tracks = [track for track in self._document.recording.tracks if track.role.holds_triggers]
        # A plugin's result is no correction, but a change of it is.
        self._at_first |= {t.id: t.events for t in tracks if t.untouched_result or t.id not in self._at_first}
        self._corrected = any(track.events.digest != self._at_first[track.id].digest for track in tracks)
        self._saved |= self._corrected and not self._document.unsaved_count
        self.changed.emit()
