"""Everything that a plugin imports, beside the signal processing in `dsp`. See docs/writing-plugins.md."""

from beatmark.formats.column_names import column_name
from beatmark.model.annotations import Beats, Series, Spans, Table
from beatmark.model.arrays import Bools, Floats, Ints
from beatmark.model.beat_codes import AAMI_CLASSES
from beatmark.model.errors import PluginError
from beatmark.model.explanation import Explanation
from beatmark.model.labels import IRREGULAR_RHYTHM
from beatmark.model.messages import Message
from beatmark.model.plots import Curve, HeatMap, Plot
from beatmark.model.sensors import ECG_KINDS, PULSE_KINDS, SensorKind
from beatmark.model.signals import Channel, g_per_unit
from beatmark.plugin.context import Context, empty_samples
from beatmark.plugin.declaration import Input, Parameter, Purpose, plugin
from beatmark.plugin.reporting import progress_between, report_lost_to_artefacts, report_note, report_progress
from beatmark.plugin.trials import in_trial, once_in_trials

__all__ = [
    "AAMI_CLASSES",
    "ECG_KINDS",
    "IRREGULAR_RHYTHM",
    "PULSE_KINDS",
    "Beats",
    "Bools",
    "Channel",
    "Context",
    "Curve",
    "Explanation",
    "Floats",
    "HeatMap",
    "Input",
    "Ints",
    "Message",
    "Parameter",
    "Plot",
    "PluginError",
    "Purpose",
    "SensorKind",
    "Series",
    "Spans",
    "Table",
    "column_name",
    "empty_samples",
    "g_per_unit",
    "in_trial",
    "once_in_trials",
    "plugin",
    "progress_between",
    "report_lost_to_artefacts",
    "report_note",
    "report_progress",
]
