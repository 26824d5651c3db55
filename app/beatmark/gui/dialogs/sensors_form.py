"""Choosing the reference, the sensors, the matching and the requirement."""

import math
from dataclasses import replace

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QDoubleSpinBox, QFormLayout, QListWidget, QListWidgetItem, QWidget

from beatmark.gui.state.comparisons import matching_choices, with_matching
from beatmark.gui.widgets.controls import check_state, choice_box, fill_choices, named, plain_label, show_text, tooltip
from beatmark.gui.widgets.translation import tr
from beatmark.model.naming import stem_of
from beatmark.scoring.comparison import ScoringRules
from beatmark.scoring.evaluation import Requirement
from beatmark.scoring.subsets import MOST_FOR_ALL_SUBSETS, USUAL_REQUIREMENT, subsets_to_score
from beatmark.study.sensor_offer import OfferedSensor, SensorOffer
from beatmark.study.sensors import SensorPlan


class SensorsForm(QWidget):
    reference_chosen = Signal()
    requirement_changed = Signal()
    ticks_changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._offer: SensorOffer | None = None
        self._recordings = 0
        self.reference, self.sensors = choice_box(tr("Reference")), named(QListWidget(), tr("Sensors"))
        self.sensors.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.matching = choice_box(tr("Matching"), [(tr("Automatic"), ""), *matching_choices()])
        self.matching.setToolTip(tooltip(tr("Automatic is standard, or two-pass if sensors see the beats late.")))
        self.remark = plain_label(style="hint")
        self.least = _number(tr("Lowest Se and +P"), " %", 100, USUAL_REQUIREMENT.least_percent, decimals=1)
        self.offset, self.jitter = (
            _number(name, " ms", 1000, 0) for name in (tr("Largest offset"), tr("Largest offset SD"))
        )
        form = QFormLayout(self)
        form.setContentsMargins(0, 0, 0, 0)
        form.addRow(self.reference.accessibleName(), self.reference)
        form.addRow(self.sensors)
        form.addRow(self.remark)
        for field in (self.matching, self.least, self.offset, self.jitter):
            form.addRow(field.accessibleName(), field)
        for number in (self.least, self.offset, self.jitter):
            number.valueChanged.connect(self.requirement_changed)
        for number in (self.offset, self.jitter):
            number.setSpecialValueText(tr("any"))
        self.reference.activated.connect(self.reference_chosen)
        self.sensors.itemChanged.connect(self._follow_ticks)

    @property
    def requirement(self) -> Requirement:
        return Requirement(self.least.value(), self.offset.value() or math.inf, self.jitter.value() or math.inf)

    @property
    def ticked(self) -> list[OfferedSensor]:
        offered = enumerate(self._offer.sensors if self._offer else [])
        return [each for n, each in offered if self.sensors.item(n).checkState() is Qt.CheckState.Checked]

    def plan(self, rules: ScoringRules) -> SensorPlan:
        """`rules` give the time that is scored."""
        assert self._offer is not None
        matching = self.matching.currentData()
        rules = with_matching(rules, matching) if matching else replace(rules, method="standard", offsets="auto")
        keys = {each.key for each in self.ticked}
        return SensorPlan(self._offer.declared, self._offer.reference_id, rules, (), keys, also_two_pass=not matching)

    def show_offer(self, offer: SensorOffer, recordings: int) -> None:
        """A tick stays as the user left it, unless the sensor has become the reference's own, or has ceased to be."""
        ticked = self.ticked
        before = {(each.key, each.own): each in ticked for each in (self._offer.sensors if self._offer else [])}

        def counted(text: str, count: int) -> str:
            return text if count == recordings else tr("{0} (in {1} of {2})", text, count, recordings)

        self._offer, self._recordings = offer, recordings
        tracks = [(counted(stem_of(track_id), count), track_id) for track_id, count in offer.references.items()]
        fill_choices(self.reference, tracks, offer.reference_id)
        self.sensors.blockSignals(True)
        self.sensors.clear()
        for sensor in offer.sensors:
            text = counted(sensor.name, sensor.recordings)
            item = QListWidgetItem(tr("{0}: the reference's own signal", text) if sensor.own else text, self.sensors)
            item.setToolTip(tooltip(f"{item.text()}\n{tr(sensor.kind.caption)}"))
            item.setCheckState(check_state(before.get((sensor.key, sensor.own), not sensor.own)))
        self.sensors.blockSignals(False)
        self._follow_ticks()

    def _follow_ticks(self) -> None:
        ticked = self.ticked
        if any(each.own for each in ticked):
            text = tr("With the reference's own signal, the figures will not show what the other sensors can do.")
            show_text(self.remark, text, "problem")
        elif any(each.recordings < self._recordings for each in ticked):
            show_text(self.remark, tr("Some of these are not in every recording."), "hint")
        elif len(ticked) > MOST_FOR_ALL_SUBSETS:
            text = tr("Of more than six, only each alone, all but one, and all are tried.")
            show_text(self.remark, text, "hint")
        else:
            show_text(self.remark, tr("Subsets: {0}.", len(subsets_to_score([each.key for each in ticked]))), "hint")
        self.ticks_changed.emit()


def _number(name: str, unit: str, maximum: float, value: float, *, decimals: int = 0) -> QDoubleSpinBox:
    box = named(QDoubleSpinBox(suffix=unit, decimals=decimals, maximum=maximum), name)
    box.setKeyboardTracking(False)
    box.setValue(value)
    return box
