"""The sensor-mat study's protocol, and finding a recording's phases and subject."""

import re
from typing import NamedTuple

import numpy as np

from beatmark.model.annotations import Spans
from beatmark.model.entries import Attribute
from beatmark.model.messages import Message
from beatmark.model.recording import Recording
from beatmark.model.tracks import Role, gather_spans

FREE_BREATHING = "free breathing"
# Each phase of the manoeuvre recording, with its length in seconds.
MANOEUVRES = (
    (FREE_BREATHING, 45),
    ("abdominal breathing", 45),
    (FREE_BREATHING, 30),
    ("breath held, inhaled", 30),
    (FREE_BREATHING, 45),
    ("breath held, exhaled", 30),
    (FREE_BREATHING, 30),
    ("both arms raised", 15),
    (FREE_BREATHING, 15),
    ("left arm raised", 15),
    (FREE_BREATHING, 15),
    ("right arm raised", 15),
)
AT_REST, WITH_MANOEUVRES, NOT_STATED = Message("rest"), Message("manoeuvres"), Message("not stated")
_STUDY_NAME = re.compile(r"(P\d+)M(\d+)", re.IGNORECASE)  # P03M1 is subject 3 at rest, P03M2 the manoeuvres
_PHASES_NAME = re.compile(r"phase|proto[ck]ol|man(oe|e|ö)u?v", re.IGNORECASE)
_MANOEUVRES_LAST_S = (325.0, 390.0)  # the protocol takes 330 s, and a recorder may run on for a while


class StudyProtocol(NamedTuple):
    """What the subject was asked to do. `assumption` says what rests only on the recording's name."""

    name: str
    phases: Spans
    assumption: str = ""


def protocol_of(recording: Recording) -> StudyProtocol:
    """Go by the header, by a track that is named as phases, or by a name like the sensor-mat study's."""
    marked = (t for t in recording.tracks if t.role is Role.SPANS and Attribute.PLUGIN not in t.attributes)
    spans = next((track.spans for track in marked if track.spans and _PHASES_NAME.search(track.id)), [])
    phases, kinds = gather_spans(spans, artefacts=False), {span.kind for span in spans}
    stated, number = recording.properties.get("protocol", ""), (study := _STUDY_NAME.match(recording.name)) and study[2]
    lasts_right = _MANOEUVRES_LAST_S[0] <= recording.duration_s <= _MANOEUVRES_LAST_S[1]
    if number == "2" and lasts_right and not spans and stated in ("", WITH_MANOEUVRES):
        ends_s = np.cumsum([length_s for _, length_s in MANOEUVRES], dtype=np.float64)
        phases = Spans(np.append(0, ends_s[:-1]), ends_s, [name for name, _ in MANOEUVRES], artefacts=False)
        assumed = Message("No phases are marked. Those of Hetzel's protocol are assumed from a name like P03M2.")
        return StudyProtocol(WITH_MANOEUVRES, phases, assumed)
    if stated:
        return StudyProtocol({AT_REST: AT_REST, WITH_MANOEUVRES: WITH_MANOEUVRES}.get(Message(stated), stated), phases)
    if kinds & {name for name, _ in MANOEUVRES if name != FREE_BREATHING}:
        return StudyProtocol(WITH_MANOEUVRES, phases)
    if len(kinds) > 1:
        return StudyProtocol(Message("marked phases"), phases)
    if kinds & {FREE_BREATHING, AT_REST} and phases.ends_s.max() - phases.starts_s.min() > 0.9 * recording.duration_s:
        return StudyProtocol(AT_REST, phases)
    if number == "1":
        return StudyProtocol(AT_REST, phases, Message("Rest is assumed from a name like P03M1."))
    return StudyProtocol(NOT_STATED, phases)


def subject_of(recording: Recording) -> str:
    study = _STUDY_NAME.match(recording.name)
    return recording.properties.get("personId") or (study[1].upper() if study else recording.name)
