"""Asking how a plugin is run on all of a study's recordings, and telling what came of it."""

import os
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLineEdit,
    QPlainTextEdit,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from beatmark.editing.fusion_inputs import usual_sensors
from beatmark.gui.dialogs.fusions import ask_for_sensors
from beatmark.gui.dialogs.plugin_form import InputsForm, SettingsForm
from beatmark.gui.widgets.controls import choice_box, lay_out, named, plain_label, scrolling, show_text
from beatmark.gui.widgets.translation import tr
from beatmark.model.errors import BeatmarkError
from beatmark.model.naming import checked_id
from beatmark.model.recording import Recording
from beatmark.plugin.binding import Binding, source_reference
from beatmark.plugin.catalogue import DETECTOR, Catalogue
from beatmark.plugin.declaration import Declaration, Purpose
from beatmark.study.batch import Batch, FusionsWork, PluginWork

_MOST_JOBS_OFFERED = 4  # each holds a recording's signals in memory


def usual_job_count() -> int:
    return min(os.cpu_count() or 1, _MOST_JOBS_OFFERED)


class StudyRunDialog(QDialog):
    """Its forms are filled from one recording. With `only`, there is no choice of the plugin."""

    def __init__(
        self,
        parent: QWidget,
        catalogue: Catalogue,
        example: Recording,
        paths: Sequence[Path],
        seeing_paths: Sequence[Path],
        only: Declaration | None = None,
    ) -> None:
        super().__init__(parent)
        self._catalogue, self._example, self._paths, self._seeing = catalogue, example, list(paths), seeing_paths
        self.batch: Batch | None = None
        self.setWindowTitle(tr(only.title) if only else tr("Run a plugin on all"))
        purposes = {Purpose.DETECT: tr("Detect"), Purpose.FUSE: tr("Fuse"), Purpose.ANALYSE: tr("Analyse")}
        offered = [only] if only else sorted(catalogue.plugins.values(), key=lambda d: list(Purpose).index(d.purpose))
        self.plugin = choice_box(
            tr("Plugin"), [(tr("{0}: {1}", purposes[d.purpose], tr(d.title)), d.name) for d in offered]
        )
        self.plugin.setMaxVisibleItems(24)
        self.plugin.setVisible(only is None)
        self._summary, self.problem, self._forms = plain_label(), plain_label(), scrolling(QWidget())
        self.output = named(QLineEdit(placeholderText=tr("automatic")), tr("Result's name"))
        self.jobs = named(QSpinBox(minimum=1, value=usual_job_count()), tr("Runs at once"))
        self.working = QCheckBox(tr("Make the result the working track"))
        form = QFormLayout()
        for field in (self.output, self.jobs):
            form.addRow(plain_label(field.accessibleName(), wrap=False), field)
        hint = tr(
            "The inputs are those of {0}. If you leave them as they are, they are chosen anew in each recording. "
            "Results are saved at once, and never replace a track that someone has worked on.",
            example.name,
        )
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.button(QDialogButtonBox.StandardButton.Ok).setText(tr("Run on all"))
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        top = self.plugin, self._summary, (self._forms, 1), form, self.working
        lay_out(QVBoxLayout(self), *top, plain_label(hint, style="hint"), self.problem, buttons)
        self.plugin.currentIndexChanged.connect(self._show_plugin)
        self._show_plugin()
        self.resize(520, 420 if only and not only.tunable else 560)

    def run(self) -> Batch | None:
        self.exec()
        self.deleteLater()
        return self.batch

    def accept(self) -> None:
        """A value that cannot be used keeps the dialog open, with all that was entered."""
        declared, output = self._declared, self.output.text().strip()
        chosen = _references(self.inputs_form.binding(self._example))
        try:
            values = declared.checked_values(self.settings_form.values())
            if output:
                checked_id(output, ".csv")
            if self._usual and not chosen:
                raise BeatmarkError("Choose at least one input.")
        except BeatmarkError as error:
            show_text(self.problem, tr(error), "problem")
            return
        paths, pooled = (self._seeing[:1], self._seeing[1:]) if declared.pools_recordings else (self._paths, [])
        work = PluginWork(declared, [] if chosen == self._usual else chosen, values, output, pooled)
        self.batch = Batch(tr(declared.title), paths, work, self.jobs.value(), self.working.isChecked())
        super().accept()

    @property
    def _declared(self) -> Declaration:
        return self._catalogue.named(self.plugin.currentData())

    def _show_plugin(self) -> None:
        declared, forms = self._declared, QWidget()
        self.inputs_form, self.settings_form = InputsForm(declared), SettingsForm(declared)
        lay_out(QVBoxLayout(forms), self.inputs_form, self.settings_form, (None, 1), margins=(0, 0, 0, 0))
        self._forms.setWidget(forms)
        self.inputs_form.offer(self._example)
        self._usual = _references(self.inputs_form.binding(self._example))
        self._summary.setText(tr(declared.summary))
        self.working.setVisible(declared.purpose is not Purpose.ANALYSE)
        self.working.setChecked(declared.name == DETECTOR)
        show_text(self.problem, "")


def ask_for_fusions(
    parent: QWidget, catalogue: Catalogue, example: Recording, paths: Sequence[Path], reference_id: str
) -> Batch | None:
    if (chosen := ask_for_sensors(parent, example, catalogue, reference_id)) is None:
        return None
    reference_id, sensors = chosen
    usual = usual_sensors(example, catalogue, example.track(reference_id) if reference_id else None)
    work = FusionsWork(catalogue, reference_id, None if set(sensors) == set(map(source_reference, usual)) else sensors)
    return Batch(tr("Compare all fusions"), paths, work, max(usual_job_count() // 2, 1))  # each runs two at once


def show_outcomes(parent: QWidget, summary: str, lines: Sequence[str]) -> None:
    dialog, text = QDialog(parent), named(QPlainTextEdit("\n\n".join(lines), readOnly=True), tr("Notices"))
    dialog.setWindowTitle(tr("Run a plugin on all"))
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
    buttons.rejected.connect(dialog.reject)
    lay_out(QVBoxLayout(dialog), plain_label(summary), text, buttons)
    dialog.resize(760, 480)
    dialog.exec()
    dialog.deleteLater()


def _references(binding: Binding) -> list[str]:
    return [source_reference(source) for sources in binding.values() for source in sources]
