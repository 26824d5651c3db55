"""Which results no longer rest on the recording as it is."""

import hashlib
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from operator import attrgetter
from typing import NamedTuple
from weakref import WeakKeyDictionary

from beatmark.model.entries import ATTENDANT_CLASSES, Attachment, Attribute, Entry
from beatmark.model.errors import UnknownEntryError
from beatmark.model.events import Events
from beatmark.model.links import holds_for_all, linked_channel, linked_channels
from beatmark.model.messages import Message
from beatmark.model.provenance import inputs_of, is_replaceable
from beatmark.model.recording import Recording
from beatmark.model.signals import Channel, Signal, signal_of
from beatmark.model.tracks import Role, Track

_FORMAT, _NOTHING = "3", "-"
_Digester = Callable[[Events], str]
_DIGESTERS: dict[str, _Digester] = {"2": attrgetter("sha_digest"), _FORMAT: attrgetter("digest")}
_Source = Entry | Channel | None


class Staleness(NamedTuple):
    cause: str
    inherited: bool = False  # its inputs are as they were, but one of them is out of date


_KNOWN: WeakKeyDictionary[Recording, dict[str, Staleness]] = WeakKeyDictionary()


def basis_of(recording: Recording, input_names: Sequence[str], *, with_marks: bool) -> str:
    """Return a digest of the artefact marks on a run's inputs, if it can see them, and one of each input."""
    sources, digester = [_source(recording, name) for name in input_names], _DIGESTERS[_FORMAT]
    marks = _marks_digest(recording, sources, digester) if with_marks else _NOTHING
    return " ".join([_FORMAT, marks, *(_source_digest(recording, source, digester) for source in sources)])


def stale_results(recording: Recording) -> dict[str, Staleness]:
    """Return the results whose inputs have changed, and all that were made from those in turn, by id."""
    if recording not in _KNOWN:
        results = [entry for entry in recording.entries.values() if _follows_inputs(entry)]
        stale = {entry.id: Staleness(cause) for entry in results if (cause := _change(recording, entry))}
        for entry_id in (chain := list(stale)):  # it grows meanwhile
            for entry in results:
                if entry.id not in stale and entry_id in input_ids(entry):
                    stale[entry.id] = Staleness(Message("{0} is out of date", entry_id), inherited=True)
                    chain.append(entry.id)
        _KNOWN[recording] = stale
    return _KNOWN[recording]


def stale_warnings(recording: Recording, entry_ids: Iterable[str] | None = None) -> dict[str, str]:
    """Return a sentence for each of these entries that is out of date. A result speaks for what goes with it."""
    stale = stale_results(recording)
    return {
        entry_id: Message("{0} is out of date, because {1}.", entry_id, stale[entry_id].cause)
        for entry_id in (stale if entry_ids is None else entry_ids)
        if entry_id in stale and recording.entries[entry_id].content_class not in ATTENDANT_CLASSES
    }


def input_ids(result: Entry) -> list[str]:
    return [name.partition(":")[0] for name in inputs_of(result)]


def _follows_inputs(entry: Entry) -> bool:
    """A copy of a track is the user's own, and so is a track whose review is finished."""
    notes = entry.attributes
    own = isinstance(entry, Track) and (Attribute.DIGEST not in notes or Attribute.FINISHED in notes)
    return Attribute.BASIS in notes and not own


def _change(recording: Recording, result: Entry) -> str:
    """Return what has changed since the result was made, or nothing."""
    names, basis = inputs_of(result), result.attributes[Attribute.BASIS].split()
    sources = [_source(recording, name) for name in names]
    if len(basis) != len(names) + 2 or (digester := _DIGESTERS.get(basis[0])) is None:
        return _change_in_format_1(recording, result, names, sources)
    # Marks and sensor kinds change all through a review, and say nothing against beats that a person has checked.
    checked = not is_replaceable(result)
    for name, source, digest in zip(names, sources, basis[2:], strict=True):
        recorded = isinstance(source, Channel) and Attribute.BASIS not in signal_of(source).attributes
        counts = name.partition(":")[0] != result.id and not (checked and recorded)  # not if it was replaced in place
        if counts and digest != _source_digest(recording, source, digester):
            return Message("{0} is gone" if source is None else "{0} has changed", name)
    if not checked and basis[1] not in (_NOTHING, _marks_digest(recording, sources, digester)):
        return Message("artefact marks have changed")
    return ""


def _change_in_format_1(recording: Recording, result: Entry, names: list[str], sources: list[_Source]) -> str:
    """The first releases kept one digest of the tracks, the tables and all marks, even for a detector."""
    only_signals = all(isinstance(source, Channel) or " " in name for name, source in zip(names, sources, strict=True))
    sampled = isinstance(result, Signal) and result.stamps is None
    if result.id in names or (only_signals and (sampled or isinstance(result, Track))):
        return ""
    marks = [track for track in recording.tracks if track.role is Role.ARTEFACTS and len(track.events)]
    parts = [each.events.sha_digest.encode() for each in (*sources, *marks) if isinstance(each, Track)]
    parts += [each.content or b"" for each in sources if isinstance(each, Attachment)]
    same = _digest(b"".join(sorted(parts))) == result.attributes[Attribute.BASIS]
    return "" if same else Message("beats or marks have been edited")


def _source(recording: Recording, name: str) -> _Source:
    """None stands for an input that is gone, for a range, and for a table of another recording."""
    entry = recording.entries.get(name.partition(":")[0])
    if not isinstance(entry, Signal):
        return entry
    with suppress(UnknownEntryError):
        return recording.resolve_channels(name)[0]
    return None


def _source_digest(recording: Recording, source: _Source, digester: _Digester) -> str:
    """No id goes into it, so that it outlasts a renaming."""
    if isinstance(source, Track):
        channel = linked_channel(recording, source)
        lead = None if channel is None else signal_of(channel).channel_names[channel.key[1]]
        return _digest(ascii((digester(source.events), float(source.rate_hz), lead)).encode())
    if isinstance(source, Channel):
        # Recorded samples never change, and a plugin's only with the run that made them.
        signal = signal_of(source)
        made = [signal.attributes.get(key) for key in (Attribute.PLUGIN_VERSION, Attribute.PARAMETERS, Attribute.BASIS)]
        ranges = [name for name in inputs_of(signal)[-1:] if name.endswith(" s")]
        return _digest(ascii((source.kind.value, signal.channel_names, made, ranges)).encode())
    return _digest(source.content or b"") if isinstance(source, Attachment) else _NOTHING


def _marks_digest(recording: Recording, sources: Sequence[_Source], digester: _Digester) -> str:
    channels = (linked_channel(recording, source) if isinstance(source, Track) else source for source in sources)
    keys = {channel.key for channel in channels if isinstance(channel, Channel)}
    digests = [
        digester(track.events)
        for track in recording.tracks
        if track.role is Role.ARTEFACTS and len(track.events)
        if holds_for_all(recording, track) or any(each.key in keys for each in linked_channels(recording, track))
    ]
    return _digest(" ".join(sorted(digests)).encode())


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]
