"""Asking which sensors all fusions get, and which track they are scored against."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QListWidget, QListWidgetItem, QVBoxLayout, QWidget

from beatmark.editing import fusion_inputs
from beatmark.editing.all_fusions import AUTO_FUSION, is_earlier_result
from beatmark.gui.state.scene import channel_title
from beatmark.gui.widgets.controls import check_state, choice_box, lay_out, named, plain_label, show_text
from beatmark.gui.widgets.translation import tr
from beatmark.model.errors import BeatmarkError
from beatmark.model.links import likely_reference
from beatmark.model.overlap import overlap_of_inputs, rests_on_reference
from beatmark.model.recording import Recording
from beatmark.model.signals import Channel, reference_of
from beatmark.model.tracks import Role, Track
from beatmark.plugin.catalogue import Catalogue

_MOST_ROWS_SHOWN = 12


def ask_for_sensors(
    parent: QWidget, recording: Recording, catalogue: Catalogue, reference_id: str = ""
) -> tuple[str, list[str]] | None:
    """Return the reference's id, which may be empty, and the REFs of the ticked sensors."""
    if not fusion_inputs.offered_sensors(recording, catalogue):
        raise BeatmarkError(tr("No channel is of a kind that shows heartbeats. See Channel ▸ Sensor kind."))
    dialog = FusionsDialog(parent, recording, catalogue, reference_id)
    accepted = dialog.exec() == QDialog.DialogCode.Accepted
    dialog.deleteLater()
    return (dialog.reference.currentData(), list(map(reference_of, dialog.ticked))) if accepted else None


class FusionsDialog(QDialog):
    def __init__(self, parent: QWidget, recording: Recording, catalogue: Catalogue, reference_id: str) -> None:
        super().__init__(parent)
        self._recording, self._catalogue = recording, catalogue
        self._offered = fusion_inputs.offered_sensors(recording, catalogue)
        self._usual: list[Channel] = []
        self.setWindowTitle(tr("Compare all fusions"))
        self.setMinimumWidth(500)
        tracks = [track for track in recording.tracks if track.role is Role.BEATS and not is_earlier_result(track)]
        first = next((track for track in tracks if track.id == reference_id), likely_reference(recording, tracks))
        choices = [*((track.stem, track.id) for track in tracks), (tr("None: compare with {0}", AUTO_FUSION), "")]
        self.reference = choice_box(tr("Reference"), choices, first.id if first else "")
        self.sensors = named(QListWidget(), tr("Sensors"))
        for channel in self._offered:
            QListWidgetItem(channel.name, self.sensors).setCheckState(Qt.CheckState.Unchecked)
        rows = min(max(len(self._offered), 3), _MOST_ROWS_SHOWN)
        self.sensors.setMinimumHeight(rows * max(self.sensors.sizeHintForRow(0), 18) + 8)
        self.remark = plain_label()
        self.remark.setMinimumHeight(2 * self.fontMetrics().lineSpacing())  # so that ticking moves nothing
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.run_button = buttons.addButton(tr("Run and compare"), QDialogButtonBox.ButtonRole.AcceptRole)
        self.run_button.setDefault(True)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        form = QFormLayout()
        form.addRow(tr("Reference"), self.reference)
        form.addRow(tr("Sensors"), self.sensors)
        about = tr(
            "Finds the beats in each ticked sensor, runs every fusion that suits them, and shows the results beside "
            "the reference. It replaces its earlier results, but never one that you have corrected."
        )
        lay_out(QVBoxLayout(self), plain_label(about), form, self.remark, buttons)
        self._follow_reference()
        self.reference.currentIndexChanged.connect(self._follow_reference)
        self.sensors.itemChanged.connect(self._follow_ticks)
        self.sensors.setFocus()

    @property
    def ticked(self) -> list[Channel]:
        states = (self.sensors.item(number).checkState() for number in range(self.sensors.count()))
        return [c for c, state in zip(self._offered, states, strict=True) if state is Qt.CheckState.Checked]

    @property
    def _reference(self) -> Track | None:
        return self._recording.track(track_id) if (track_id := self.reference.currentData()) else None

    def _is_own(self, channel: Channel) -> bool:
        return self._reference is not None and rests_on_reference(self._recording, self._reference, channel)

    def _follow_reference(self) -> None:
        """Ticks that the user has changed stay, unless the new reference bears on them."""
        before, self._usual = (
            self._usual,
            fusion_inputs.usual_sensors(self._recording, self._catalogue, self._reference),
        )
        for number, channel in enumerate(self._offered):
            item, text = self.sensors.item(number), f"{channel_title(channel)}  ({tr(channel.kind.caption)})"
            item.setText(tr("{0}: the reference's own signal", text) if self._is_own(channel) else text)
            if (channel in before) != (channel in self._usual):
                item.setCheckState(check_state(channel in self._usual))
        self._follow_ticks()

    def _follow_ticks(self) -> None:
        ticked, reference = self.ticked, self._reference
        shared = reference and overlap_of_inputs(self._recording, reference, ticked)
        self.run_button.setEnabled(bool(ticked))
        if shared and shared.misleads:
            text = tr("With the reference's own signal, the figures will not show what the other sensors can do.")
            show_text(self.remark, text, "problem")
        elif len(ticked) < 2:
            show_text(self.remark, tr("Tick two or more sensors to have something to fuse."), "hint")
        else:
            titles = ", ".join(tr(declared.title) for declared in fusion_inputs.fusions_of(self._catalogue))
            show_text(self.remark, tr("Fusions: {0}, {1}.", AUTO_FUSION, titles), "hint")
