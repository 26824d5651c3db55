"""Waiting for slow work, behind a progress dialog if it lasts."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, TypeVar

from PySide6.QtCore import QEventLoop, Qt
from PySide6.QtWidgets import QProgressDialog, QWidget

from beatmark.editing.plugin_runs import Finished
from beatmark.editing.updating import Update
from beatmark.gui.state import Document
from beatmark.gui.state.tasks import Task, let_window_turn, timer
from beatmark.gui.widgets.translation import tr
from beatmark.model.entries import Entry
from beatmark.plugin.binding import bind
from beatmark.plugin.catalogue import Catalogue, load_catalogue
from beatmark.plugin.declaration import Declaration
from beatmark.plugin.running import Run

_Result = TypeVar("_Result")
_DIALOG_AFTER_MS = 400


def wait_for(parent: QWidget, text: str, work: Callable[[Task], _Result], *, cancellable: bool = False) -> _Result:
    """Return the work's result or raise its error. Meanwhile the window is redrawn, but takes no input."""
    task, loop = Task(parent, work), QEventLoop()
    outcome: dict[str, Any] = {}
    patience = timer(loop, _DIALOG_AFTER_MS, loop.quit)

    def end(key: str, value: object) -> None:
        outcome[key] = value
        loop.quit()

    # Made beforehand: once the work competes for the interpreter, making it would take many times as long.
    dialog = _WaitDialog(parent, text, task if cancellable else None)
    patience.start()
    task.start(partial(end, "result"), partial(end, "error"))
    # Keys typed meanwhile wait in the queue, and so are not lost.
    loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
    if not outcome:
        task.progressed.connect(dialog.show_share)
        dialog.show()
        while not outcome:
            loop.exec()
    let_window_turn()  # what the work has changed is drawn apart from what follows
    dialog.hide()
    dialog.deleteLater()
    patience.stop()
    if "error" in outcome:
        raise outcome["error"]
    result: _Result = outcome["result"]
    return result


def wait_for_document(parent: QWidget, document: Document, text: str, work: Callable[[], _Result]) -> _Result:
    """Wait for slow work that changes the document. Nothing else may touch it meanwhile."""
    document.busy = True
    try:
        return wait_for(parent, text, lambda _: work())
    finally:
        document.busy = False


def wait_for_update(parent: QWidget, document: Document, catalogue: Catalogue) -> Update:
    def work(task: Task) -> Update:
        return document.update_results(catalogue, on_progress=task.progressed.emit, cancel=task.cancel)

    document.busy = True
    try:
        return wait_for(parent, tr("Updating the results…"), work, cancellable=True)
    finally:
        document.busy = False


def run_plugin(parent: QWidget, document: Document, declared: Declaration, references: Sequence[str] = ()) -> Finished:
    """Run a plugin with its defaults, and enter its results."""
    recording = document.recording
    run = Run.checked(recording, declared, bind(recording, declared, references), declared.explaining)
    return wait_for_run(parent, document, run)


def wait_for_run(parent: QWidget, document: Document, run: Run, replacing: Entry | None = None) -> Finished:
    outcome = wait_for(
        parent,
        tr("Running {0}…", tr(run.declared.title)),
        lambda task: run.carry_out(on_progress=task.progressed.emit, cancel=task.cancel),
        cancellable=True,
    )
    return wait_for_document(
        parent,
        document,
        tr("Entering the results…"),
        partial(document.commit_outcome, run, outcome, replacing=replacing),
    )


def wait_for_catalogue(parent: QWidget) -> Catalogue:
    return wait_for(parent, tr("Looking for plugins…"), lambda _: load_catalogue())


class _WaitDialog(QProgressDialog):
    def __init__(self, parent: QWidget, text: str, cancellable: Task | None) -> None:
        super().__init__(text, tr("Cancel"), 0, 0, parent, autoClose=False, autoReset=False)
        self.setWindowTitle("Beatmark")
        self.setWindowModality(Qt.WindowModality.ApplicationModal)
        self.reset()
        self.setMinimumDuration(2**31 - 1)  # or it would show itself after a while, even once the work is done
        self.canceled.disconnect()  # it would hide the dialog, and let edits in while the work goes on
        if cancellable is None:
            self.setCancelButton(None)
        else:
            self.canceled.connect(cancellable.cancel.set)

    def show_share(self, share_done: float) -> None:
        self.setMaximum(1000)
        self.setValue(round(1000 * share_done))

    def reject(self) -> None:
        self.canceled.emit()
