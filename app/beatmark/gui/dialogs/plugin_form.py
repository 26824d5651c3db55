"""A plugin's form, generated from its declaration."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QLineEdit, QListWidget, QListWidgetItem, QWidget

from beatmark.editing.form_defaults import usual_binding, withheld_inputs
from beatmark.gui.state.scene import channel_title
from beatmark.gui.widgets.controls import check_state, choice_box, fill_choices, plain_label, show_text, tooltip
from beatmark.gui.widgets.translation import tr, tr_message, tr_number
from beatmark.model.recording import Recording
from beatmark.model.signals import Channel
from beatmark.plugin.binding import Binding, Source, bind, offered_sources, source_reference
from beatmark.plugin.declaration import Declaration, InputSlot, Setting

_MOST_ROWS_SHOWN = 7
_TICKED = Qt.CheckState.Checked


class InputsForm(QWidget):
    def __init__(self, declared: Declaration) -> None:
        super().__init__()
        self._declared = declared
        self.fields: dict[str, QComboBox | QListWidget] = {}
        self._defaults: dict[str, list[str]] = {}
        self.current_channel: Channel | None = None  # when the form was called up
        self._offered: dict[str, list[str]] = {}
        form = _form(self)
        for slot in declared.inputs:
            field = self.fields[slot.name] = QListWidget() if slot.many else choice_box(slot.label)
            field.setAccessibleName(tr(slot.label))
            form.addRow(plain_label(tr(slot.label), wrap=False), field)
        self.hint = plain_label(style="hint")
        form.addRow(self.hint)

    def offer(self, recording: Recording, reference_id: str = "") -> None:
        """List what the inputs can take now. What the user has chosen stays; the others follow the defaults.

        A fusion's defaults leave out the reference and its signal.
        """
        withheld = withheld_inputs(recording, self._declared, reference_id)
        starting = usual_binding(recording, self._declared, withheld, self.current_channel)
        self._name_withheld(recording, withheld)
        offered = {slot.name: _offered(recording, slot) for slot in self._declared.inputs}
        defaults = {n: list(map(source_reference, each)) for n, each in starting.items()}
        if defaults == self._defaults and all(self._offered[name] == list(each) for name, each in offered.items()):
            return
        chosen = self.binding(recording)
        for slot in self._declared.inputs:
            references, usual = list(map(source_reference, chosen[slot.name])), defaults[slot.name]
            if set(references) == set(self._defaults.get(slot.name, [])):
                references = usual
            self._defaults[slot.name], self._offered[slot.name] = usual, list(offered[slot.name])
            choices = [(_title(source), reference) for reference, source in offered[slot.name].items()]
            field = self.fields[slot.name]
            if isinstance(field, QComboBox):
                blank = [(tr("none"), "")] * (slot.optional or not references)
                fill_choices(field, blank + choices, next(iter(references), ""))
                continue
            field.clear()
            choices.sort(key=lambda choice: [*references, choice[1]].index(choice[1]))  # ticked first
            for title, reference in choices:
                item = QListWidgetItem(title, field)
                item.setData(Qt.ItemDataRole.UserRole, reference)
                item.setCheckState(check_state(reference in references))
            field.setFixedHeight(min(max(len(choices), 2), _MOST_ROWS_SHOWN) * max(field.sizeHintForRow(0), 18) + 8)

    def _name_withheld(self, recording: Recording, withheld: Sequence[Source]) -> None:
        usual = (source for each in bind(recording, self._declared, []).values() for source in each) if withheld else ()
        names = ", ".join(_title(source) for source in usual if source in withheld)
        text = tr("Not chosen by default, as the result would be scored against its own input: {0}.", names)
        show_text(self.hint, names and text, "hint")

    def binding(self, recording: Recording) -> Binding:
        chosen: Binding = {}
        for slot in self._declared.inputs:
            field = self.fields[slot.name]
            if isinstance(field, QComboBox):
                references = [field.currentData()]
            else:
                items = map(field.item, range(field.count()))
                references = [i.data(Qt.ItemDataRole.UserRole) for i in items if i.checkState() is _TICKED]
            offered = _offered(recording, slot)
            chosen[slot.name] = [offered[reference] for reference in references if reference in offered]
        return chosen


class SettingsForm(QWidget):
    """Fields hold text, and the declaration checks it, just as for `--set`. So a decimal comma works too."""

    def __init__(self, declared: Declaration) -> None:
        super().__init__()
        self._declared = declared
        self.fields = {setting.name: _field(setting) for setting in declared.settings}
        form = _form(self)
        for setting in declared.settings:
            name, field = tr(setting.label) + (f" ({setting.unit})" if setting.unit else ""), self.fields[setting.name]
            field.setAccessibleName(name)
            tip = f"{setting.help and tr(setting.help)}\n{setting.name}: {tr_message(setting.accepted)}"
            field.setToolTip(tooltip(tip.strip()))
            form.addRow(plain_label(name, wrap=False), field)
        self.reset()

    def reset(self) -> None:
        for setting in self._declared.settings:
            field, default = self.fields[setting.name], self._declared.explaining.get(setting.name, setting.default)
            if isinstance(field, QCheckBox):
                field.setChecked(bool(default))
            elif isinstance(field, QComboBox):
                field.setCurrentIndex(max(field.findData("" if default is None else str(default)), 0))
            elif setting.type == "float" and default is not None:
                field.setText(tr_number(str(default).removesuffix(".0")))
            else:
                field.setText("" if default is None else str(default))

    def values(self) -> dict[str, object]:
        return {name: _value(field) for name, field in self.fields.items()}


def _form(owner: QWidget) -> QFormLayout:
    form = QFormLayout(owner)
    form.setContentsMargins(0, 0, 0, 0)
    form.setRowWrapPolicy(QFormLayout.RowWrapPolicy.WrapLongRows)
    form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
    return form


def _field(setting: Setting) -> QCheckBox | QComboBox | QLineEdit:
    if setting.type == "bool" and not setting.optional:
        return QCheckBox()
    if choices := setting.choices or ["yes", "no"] * (setting.type == "bool"):
        return choice_box(setting.label, [(tr("auto"), "")] * setting.optional + [(tr(c), c) for c in choices])
    field = QLineEdit(placeholderText=tr("auto") if setting.optional else "")
    field.setMinimumWidth(60)
    return field


def _value(field: QCheckBox | QComboBox | QLineEdit) -> object:
    if isinstance(field, QCheckBox):
        return field.isChecked()
    return field.currentData() if isinstance(field, QComboBox) else field.text()


def _offered(recording: Recording, slot: InputSlot) -> dict[str, Source]:
    return {source_reference(source): source for source in offered_sources(recording, slot)}


def _title(source: Source) -> str:
    return channel_title(source) if isinstance(source, Channel) else source.stem
