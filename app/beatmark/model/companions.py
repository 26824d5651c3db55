"""The entries that go with a fused track: its explanation, and its inputs' trust over time.

They and the track carry the same key, so they stay together when it is renamed, copied or edited.
"""

from beatmark.model.entries import EXPLANATION_CLASS, TRUST_CLASS, Attribute, Entry
from beatmark.model.recording import Recording


def is_companion(entry: Entry) -> bool:
    return entry.content_class in (EXPLANATION_CLASS, TRUST_CLASS) and Attribute.EXPLANATION in entry.attributes


def companion_of(recording: Recording, track: Entry, content_class: str) -> Entry | None:
    if (key := track.attributes.get(Attribute.EXPLANATION)) is None:
        return None
    alike = (entry for entry in recording.entries.values() if entry.content_class == content_class)
    return next((entry for entry in alike if entry.attributes.get(Attribute.EXPLANATION) == key), None)


def left_alone(recording: Recording, leaving: list[Entry]) -> list[Entry]:
    """Return the companions that no track has any more, once these entries are gone."""
    keys = {entry.attributes.get(Attribute.EXPLANATION) for entry in leaving}
    keys -= {track.attributes.get(Attribute.EXPLANATION) for track in recording.tracks if track not in leaving}
    companions = (entry for entry in recording.entries.values() if is_companion(entry) and entry not in leaving)
    return [entry for entry in companions if entry.attributes[Attribute.EXPLANATION] in keys]
