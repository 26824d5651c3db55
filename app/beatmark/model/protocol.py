"""The sensor-mat study's protocol, and finding a recording's phases and subject."""

import re

import numpy as np

from beatmark.model.annotations import Spans
from beatmark.model.entries import Attribute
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
_STUDY_NAME = re.compile(r"(P\d+)M(\d)", re.IGNORECASE)  # P03M1 is subject 3 at rest, P03M2 the manoeuvres


def phases_of(recording: Recording) -> Spans:
    """Return the phases that are marked, or for a recording that is named like the study's, its protocol."""
    marked = [t for t in recording.tracks if t.role is Role.SPANS and t.spans and Attribute.PLUGIN not in t.attributes]
    named = [track for track in marked if "phase" in track.id.casefold()]
    if not named and (study := _STUDY_NAME.match(recording.name)) and study[2] == "2":
        ends_s = np.cumsum([length_s for _, length_s in MANOEUVRES], dtype=np.float64)
        return Spans(np.append(0, ends_s[:-1]), ends_s, [name for name, _ in MANOEUVRES], artefacts=False)
    described = [track for track in marked if track.stem != "blocks" and all(span.kind for span in track.spans)]
    return gather_spans(next((track.spans for track in named + described), []), artefacts=False)


def subject_of(recording: Recording) -> str:
    study = _STUDY_NAME.match(recording.name)
    return recording.properties.get("personId") or (study[1].upper() if study else recording.name)
