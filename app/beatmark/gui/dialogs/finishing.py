"""Finishing a track's review, which confirms no suggestion by itself."""

import numpy as np
from PySide6.QtWidgets import QWidget

from beatmark.editing.beat_edits import confirm_labels
from beatmark.editing.progress import ReviewProgress
from beatmark.gui.dialogs import standard
from beatmark.gui.state import Document
from beatmark.gui.widgets.translation import tr
from beatmark.model.beat_classes import suggestion_warnings
from beatmark.model.labels import is_suggested
from beatmark.model.tracks import Track


def set_finished(parent: QWidget, document: Document, track: Track, *, finished: bool) -> None:
    if not finished or settle_suggestions(parent, document, track):
        document.commit(ReviewProgress(document.recording.track(track.id)).set_finished(finished))


def settle_suggestions(parent: QWidget, document: Document, track: Track) -> bool:
    """Ask what becomes of the track's suggestions, if it has any. Return False if the user would rather go on."""
    return ask_about_suggestions(parent, document, track) != "cancel"


def ask_about_suggestions(parent: QWidget, document: Document, track: Track, *, in_study: bool = False) -> str:
    """Return `keep`, `confirm` or `cancel`; in a study also `keep-always`."""
    if not (warnings := suggestion_warnings([track])):
        return "keep"
    advice = tr("Confirm them only if you have checked them. Otherwise they stay marked as suggestions.")
    answers = {"keep": tr("Keep as suggestions")}
    answers |= {"keep-always": tr("Keep, also in the next recordings")} if in_study else {}
    answers |= {"confirm": tr("Confirm them all"), "cancel": tr("Cancel")}
    answer = standard.choose(parent, tr("Finish the review"), f"{tr(warnings[0])}\n\n{advice}", answers)
    if answer == "confirm":
        document.commit(confirm_labels(track, np.flatnonzero(track.events.where(is_suggested))))
    return answer
