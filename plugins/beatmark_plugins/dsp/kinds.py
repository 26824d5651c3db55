"""Groups of sensor kinds, each in the order in which an input prefers them."""

from beatmark.plugin import SensorKind

ECG_KINDS = (SensorKind.ECG, SensorKind.CAPACITIVE_ECG)
PULSE_KINDS = (SensorKind.PPG, SensorKind.PRESSURE)
