"""Sensor kinds, and guessing them from English and German names."""

import re
from enum import StrEnum
from functools import cache, lru_cache

from beatmark.model.messages import Message


class SensorKind(StrEnum):
    """What a channel measures."""

    ECG = "ecg"
    CAPACITIVE_ECG = "cecg"
    PPG = "ppg"
    PRESSURE = "pressure"
    BCG = "bcg"
    SCG = "scg"
    PCG = "pcg"
    RADAR = "radar"
    RESPIRATION = "respiration"
    ACCELERATION = "acceleration"
    OTHER = "other"

    @property
    def caption(self) -> str:
        """The name shown to users."""
        special = {"cecg": "Capacitive ECG", "pressure": "Blood pressure"}
        usual = self.value.upper() if len(self.value) == 3 else self.value.capitalize()
        return Message(special.get(self.value, usual))


# Each group is in the order in which a plugin's input prefers its kinds.
ECG_KINDS = (SensorKind.ECG, SensorKind.CAPACITIVE_ECG)
PULSE_KINDS = (SensorKind.PPG, SensorKind.PRESSURE)
KIND_REMEDY = Message(
    "To correct the sensor kinds, import the file with --kind CHANNEL=KIND. In a recording that exists, use "
    "Channel ▸ Sensor kind, or set_sensor_kind in a script."
)

# The first match wins. A bare "press" is movisens' barometer, so it is no blood pressure.
# Its "angularRate" is the body's movement, so it is no gyrocardiogram.
_NAME_PATTERNS = {
    SensorKind.OTHER: r"\b(eeg|emg|eog|eda|no signal|nothing|spo|so|bm[pe]|baro\w*|(air|ambient) pressure)\b",
    SensorKind.CAPACITIVE_ECG: r"\b[ck] ?e[ck]g|\b(capacitive|kapazitiv\w*) e[ck]g|e[ck]g (capacitive|kapazitiv)",
    SensorKind.RESPIRATION: r"\b(resp(?!on)|rsp\b|atmung|atem|breath|air ?flow|nasal)",
    SensorKind.ECG: r"e[ck]g|ele[ck]tro[ck]ardio|einthoven",
    SensorKind.PPG: r"ppg|pleth|\b(pulse?|bvp|pulswelle|pulsewave|blood volume)\b",
    SensorKind.BCG: r"\b(b[ck]g|ballisto)",
    SensorKind.SCG: r"\b([sg][ck]g|seismo|gyro)",
    SensorKind.PCG: r"\b(p[ck]g|phono|heart ?sound|stethos|herzt[oö]e?n|herzschall)",
    SensorKind.RADAR: r"radar",
    SensorKind.PRESSURE: r"\b([ai]?bp|art|arterial|pap|cvp|zvd|icp|pressure|bloodpressure|blutdruck|finapres)\b",
    SensorKind.ACCELERATION: r"\b(acc[xyz]?|accel\w*|beschleunigung\w*)\b",
}
# What a device works out from a sensor carries the sensor's name, as `ECG_Rate`, `PPG quality` or `Pulse (bpm)` do.
_DERIVED = re.compile(
    r"\b((?<!sample )(?<!sampling )rate|hrv?|bpm|ibi|rri?|quality|sqi|status|peaks?|lead ?off|time(stamps?)?|counter)"
    r"( (un)?cal)?$|^(sync|trigger|ttl) pulse"
)
# These count only where no other name says more: an ECG's cables have colours too.
_LEAD_NAME = re.compile(
    r"(lead|ableitung)[ _]?\d\d?|((lead|ableitung)[ _]?)?(ml ?)?"
    r"(i{1,3}|av[rlf]|v[1-9]?|mcl\d?|c[cms]\d|d[1-3]|v\d-v\d|(ll|la|ra)[-_](ll|la|ra))",
    re.IGNORECASE,
)
_LIGHT_NAME = re.compile(r"((raw|led) )?(red|ir|infra ?red|green|rot|infrarot|grün)( (raw|led|counts?|values?))*")
_SCALP_ELECTRODE = re.compile(r"((fp|af|fc|ft|cp|tp|po)(\d\d?|z)|[fcpo]z|f[3478]|t[3-8])(-\w+)?", re.IGNORECASE)
_OTHER_QUANTITY = re.compile(
    r"\b(temp\w*|gsr|ambient|batt\w*|akku|mark(er)?s?|trig(ger)?s?|events?|digital|seq|mag|magneto\w*|angular"
    r"|press|co|sv|steps?|altitude|humidity|rssi)\b"
)


@lru_cache(maxsize=1024)
def guess_sensor_kind(*, channel_name: str, entry_name: str, content_class: str) -> SensorKind:
    """Guess from the most specific name that says anything."""
    return named_kind(channel_name, entry_name, content_class) or SensorKind.OTHER


@cache
def named_kind(channel_name: str, entry_name: str = "", content_class: str = "") -> SensorKind | None:
    """Return None where the names say nothing, as `A2` or `Sample` do, and `OTHER` where they name another quantity."""
    name, words = channel_name.strip(), _words(channel_name)
    guesses = [kind_mentioned(text) for text in (channel_name, entry_name, content_class)]
    kind = next((guess for guess in guesses if guess is not None), None)
    if kind and _DERIVED.search(words):  # a bare `hr` is also what some loggers call a raw pulse
        return SensorKind.OTHER
    if name.endswith(("_CAL", "_UNCAL")) and (last := _last_mentioned(words)):
        return last  # Shimmer puts the device's name first, and users call that ECG or PPG
    if kind is None:
        if _LEAD_NAME.fullmatch(name):
            return SensorKind.ECG
        if _LIGHT_NAME.fullmatch(words):
            return SensorKind.PPG
        return SensorKind.OTHER if _SCALP_ELECTRODE.fullmatch(name) or _OTHER_QUANTITY.search(words) else None
    if kind is SensorKind.ACCELERATION and guesses[-1] is SensorKind.SCG:  # an SCG's axes are often named accX to accZ
        return SensorKind.SCG
    return SensorKind.CAPACITIVE_ECG if kind is SensorKind.ECG and SensorKind.CAPACITIVE_ECG in guesses else kind


def kind_mentioned(text: str) -> SensorKind | None:
    words = _words(text)
    return next((kind for kind, pattern in _NAME_PATTERNS.items() if re.search(pattern, words)), None)


def _last_mentioned(words: str) -> SensorKind | None:
    patterns = [*_NAME_PATTERNS.items(), (SensorKind.OTHER, _OTHER_QUANTITY.pattern)]
    found = {match.start(): kind for kind, pattern in reversed(patterns) for match in re.finditer(pattern, words)}
    return found[max(found)] if found else None


def _words(text: str) -> str:
    return re.sub(r"[\W\d_]+", " ", re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text)).lower().strip()
