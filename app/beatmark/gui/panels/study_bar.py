"""The bar above a recording that is open as one of a study: the way back, its place, and the way on."""

from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFrame, QHBoxLayout, QSizePolicy, QToolButton

from beatmark.gui.state import Document, Selection
from beatmark.gui.widgets.controls import heading, lay_out, plain_label, restyle
from beatmark.gui.widgets.translation import tr
from beatmark.model.naming import stem_of

if TYPE_CHECKING:  # their modules would hold up the start
    from beatmark.gui.state.study import Study
    from beatmark.gui.state.study_batch import BatchRunner


class StudyBar(QFrame):
    def __init__(self, back: QAction, skip: QAction, finish: QAction) -> None:
        super().__init__()
        self.setObjectName("tab-rule")
        self.place, self.text = heading(""), plain_label(wrap=False)
        self.place.setWordWrap(False)
        self.text.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.back_button, self.skip_button, self.finish_button = map(_button, (back, skip, finish))
        self.back_button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        skip.setIconText(tr("Skip"))
        finish.setIconText(tr("{0} ({1})", finish.text(), tr("Ctrl+Enter")))
        parts = self.back_button, self.place, (self.text, 1), self.skip_button, self.finish_button
        lay_out(QHBoxLayout(self), *parts, margins=(4, 2, 4, 3)).setSpacing(10)
        self.hide()

    def show_recording(self, study: "Study", runner: "BatchRunner", document: Document, selection: Selection) -> None:
        path, working = study.member(document.folder), stem_of(study.working_id)
        self.setVisible(path is not None)
        if path is None:
            return
        self.place.setText(tr("{0}: {1} of {2}", path.name, study.paths.index(path) + 1, len(study.paths)))
        active, problem = selection.active_track, ""
        if document.blind_reading is None and working:
            if (track := document.track(study.working_id)) is None:
                problem = tr("This recording has no track {0}.", working)
            elif active is not track:
                problem = tr("You are not editing the working track, {0}.", working)
        counts = tr("{0} of {1} finished", study.finished_count, len(study.paths))
        state = ["⚠ " + problem if problem else working and tr("Working track: {0}", working), counts]
        self.text.setText("  ·  ".join(filter(None, [*state, runner.text if runner.running else ""])))
        restyle(self.text, "problem" if problem else "hint")


def _button(action: QAction) -> QToolButton:
    made = QToolButton(toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextOnly)
    made.setDefaultAction(action)
    made.setFocusPolicy(Qt.FocusPolicy.NoFocus)  # the keys stay with the signals, and each button has its own
    return made
