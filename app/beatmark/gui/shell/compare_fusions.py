"""Compare all fusions: asking, running, and opening the results side by side."""

from PySide6.QtWidgets import QWidget

from beatmark.editing.all_fusions import Fused, fuse_all
from beatmark.editing.edits import Step
from beatmark.gui.dialogs import standard
from beatmark.gui.dialogs.fusions import ask_for_sensors
from beatmark.gui.dialogs.waiting import wait_for, wait_for_document
from beatmark.gui.state.tasks import Task
from beatmark.gui.state.workbench import Workbench
from beatmark.gui.widgets.translation import tr
from beatmark.model.errors import PluginError
from beatmark.plugin.catalogue import Catalogue


def compare_fusions(parent: QWidget, bench: Workbench, catalogue: Catalogue) -> None:
    document = bench.document
    if (
        answer := ask_for_sensors(parent, document.recording, catalogue, bench.comparisons.choice.reference_id)
    ) is None:
        return
    recording, reference, foreign_files = document.recording, document.track(answer[0]), document.foreign_files()
    sensors = [recording.resolve_channels(name)[0] for name in answer[1]]

    def work(task: Task) -> tuple[Step, Fused]:
        report, cancel = task.progressed.emit, task.cancel
        return fuse_all(
            recording, catalogue, sensors, reference, foreign_files=foreign_files, on_progress=report, cancel=cancel
        )

    document.busy = True  # the edit must fit the recording as it is now
    try:
        step, fused = wait_for(parent, tr("Detecting and fusing…"), work, cancellable=True)
    except PluginError as error:  # too long for the status bar
        standard.tell(parent, tr("Compare all fusions"), tr(error), alarm=True)
        return
    finally:
        document.busy = False
    wait_for_document(parent, document, tr("Entering the results…"), lambda: document.commit(step, announce=False))
    bench.plugin_results.present_fusions(fused, answer[0])
