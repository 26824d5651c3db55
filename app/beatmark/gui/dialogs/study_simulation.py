"""Making a study of simulated subjects."""

from contextlib import suppress
from pathlib import Path

from PySide6.QtWidgets import QLineEdit, QSpinBox, QWidget

from beatmark.formats.unisens.header import recordings_in
from beatmark.gui.dialogs import standard
from beatmark.gui.dialogs.study_import import folder_field
from beatmark.gui.dialogs.waiting import wait_for
from beatmark.gui.state.tasks import Task
from beatmark.gui.widgets.controls import choice_box
from beatmark.gui.widgets.translation import tr
from beatmark.model.clock import parse_time
from beatmark.model.errors import CancelledError
from beatmark.model.naming import numbered_ids

_SUBJECTS = 18  # as in Hetzel 2013


def offer_simulation(parent: QWidget, near: Path) -> Path | None:
    """Return the study's folder, unless the user declines or no recording comes of it."""
    suggested = next(near / name for name in numbered_ids("simulated-study") if not (near / name).exists())
    place, choosing = folder_field(suggested, near, subfolder=suggested.name)
    subjects, length = QSpinBox(minimum=1, value=_SUBJECTS), QLineEdit(placeholderText=tr("the whole protocol"))
    choices = [
        (tr("At rest, and with manoeuvres"), "rest manoeuvres"),
        (tr("With manoeuvres"), "manoeuvres"),
        (tr("At rest"), "rest"),
    ]
    protocols = choice_box("", choices)
    fields: standard.Fields = [(tr("Subjects"), subjects), (tr("Recordings"), protocols), (tr("Length (s)"), length)]
    hint = tr("Each subject sits on a simulated sensor mat. The true beats are in the track EKG_Trig_A.")
    if not standard.ask(
        parent, tr("Simulate a study"), [*fields, (tr("Put the recordings into"), choosing)], hint=hint
    ):
        return None
    folder, count, wanted = near / Path(place.text().strip()).expanduser(), subjects.value(), protocols.currentData()
    duration_s = parse_time(length.text()) if length.text().strip() else None

    def work(task: Task) -> None:
        from beatmark.study.simulated import simulate_study

        with suppress(CancelledError):  # the subjects that are made by then stay
            simulate_study(folder, count, wanted.split(), duration_s=duration_s, on_progress=task.report)

    wait_for(parent, tr("Simulating…"), work, cancellable=True)
    return folder if recordings_in(folder) else None
