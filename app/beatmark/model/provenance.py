"""How a result was made."""

import json
import re
from contextlib import suppress
from typing import TypeVar

from beatmark.model.entries import Attachment, Attribute, Entry, Unreadable
from beatmark.model.events import is_manual
from beatmark.model.messages import Message
from beatmark.model.recording import Recording
from beatmark.model.tracks import Track

RANGE_NAME = re.compile(r"([\d.]+) to ([\d.]+) s")  # the last of the inputs, for a run on a range
_EXPLAIN_FLAG = re.compile(r'(, )?"explain": (true|false)')  # it has no bearing on the result
_Json = TypeVar("_Json", list[object], dict[str, object])


def noted_json(entry: Entry, key: str, kind: type[_Json]) -> _Json:
    """Return an attribute's list or mapping; an empty one if it is missing or damaged."""
    with suppress(KeyError, ValueError, RecursionError):
        if isinstance(noted := json.loads(entry.attributes[key]), kind):
            return noted
    return kind()


def inputs_of(result: Entry) -> list[str]:
    return [str(name) for name in noted_json(result, Attribute.INPUTS, list)]


def run_key(result: Entry) -> tuple[str | None, ...]:
    """Return what all results of one run have in common, also with a run that differs only in explaining itself."""
    return result.attributes.get(Attribute.PLUGIN), result.attributes.get(Attribute.INPUTS), _parameters_text(result)


def _parameters_text(result: Entry) -> str:
    return _EXPLAIN_FLAG.sub("", result.attributes.get(Attribute.PARAMETERS, "")).strip("{}, ")


def range_of(result: Entry) -> tuple[float, float] | None:
    """Return the range that a run was limited to."""
    ranged = RANGE_NAME.fullmatch("".join(inputs_of(result)[-1:]))
    return (float(ranged[1]), float(ranged[2])) if ranged else None


def pooled_inputs(recording: Recording, result: Entry) -> list[str]:
    """Return the tables of a study's other recordings that went into a table, each as `recording/table`."""
    names = inputs_of(result) if isinstance(result, Attachment) else []
    return [name for name in names if name.count("/") == 1 and name.partition(":")[0] not in recording.entries]


def is_replaceable(entry: Entry) -> bool:
    """Tell whether a plugin made the entry, and no person's work would be lost with it."""
    if isinstance(entry, Track):
        decided = any(key.startswith(Attribute.DECISIONS) for key in entry.attributes)
        return entry.untouched_result and not decided and not entry.locked_reason
    return Attribute.PLUGIN in entry.attributes and not isinstance(entry, Unreadable)


def is_corrected_result(track: Track) -> bool:
    """Tell whether a plugin's track is known to have been changed. In a copy, only manual beats show that."""
    if Attribute.DIGEST in track.attributes:
        return not track.untouched_result
    return Attribute.PLUGIN in track.attributes and len(track.events.rows_where(is_manual)) > 0


def how_made(entry: Entry) -> str:
    """Return the plugin with its version, inputs and parameters; for another track, its source."""
    notes, track = entry.attributes, entry if isinstance(entry, Track) else None
    if Attribute.PLUGIN not in notes:
        return (track and track.source) or "unknown"
    given = notes.get(Attribute.INPUTS, ""), _parameters_text(entry)
    inputs, parameters = (text.replace('"', "").strip("[]{}, ") for text in given)
    made = Message("{0} {1} on {2}", notes[Attribute.PLUGIN], notes.get(Attribute.PLUGIN_VERSION, ""), inputs)
    made = Message("{0} ({1})", made, parameters.replace(": null", ": auto")) if parameters else made
    return Message("{0}, then edited", made) if track is not None and not track.untouched_result else made


def by_products(recording: Recording) -> set[str]:
    """Return the ids of the tracks that a run made beside its main one."""
    first_of_run: dict[tuple[str | None, ...], Track] = {}
    found = set()
    for track in recording.tracks:
        if Attribute.PLUGIN in (notes := track.attributes):
            main = first_of_run.setdefault(run_key(track), track)
            if notes.get(Attribute.PART) != main.attributes.get(Attribute.PART):
                found.add(track.id)
    return found
