"""Opening a recording. It writes nothing, loads no binary signal, and opens the rest around a broken entry."""

import hashlib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from beatmark.formats import limits
from beatmark.formats.file_samples import CAN_REPLACE_OPEN_FILES
from beatmark.formats.stray_events import stray_event_remarks
from beatmark.formats.unisens.event_files import ESCAPING_KEY, MANUAL_KEY, read_events
from beatmark.formats.unisens.header import (
    ENTRY_KINDS,
    HEADER_NAME,
    OWN_PREFIX,
    Header,
    entry_path,
    find_header,
    number_attribute,
    sample_rate_hz,
)
from beatmark.formats.unisens.label_notes import CONFIRMED_KEY, SUGGESTED_KEY
from beatmark.formats.unisens.sample_files import read_samples
from beatmark.formats.unisens.xml import Element, children, custom_attributes, local_name, xml_text
from beatmark.model.entries import HELD_CLASSES, Attachment, Attribute, Entry, Unreadable
from beatmark.model.errors import FormatError
from beatmark.model.messages import Message
from beatmark.model.recording import Recording
from beatmark.model.signals import Signal
from beatmark.model.tracks import Role, Track, guess_role

ROLE_KEY = f"{OWN_PREFIX}role"
REVISION_KEY = f"{OWN_PREFIX}revision"  # new at each save of the entry, so that an older header shows
ABSENT = ""


@dataclass(frozen=True)
class Opened:
    """A recording as it is on disk. `fingerprints` tell later whether someone else has changed a file."""

    header_path: Path
    recording: Recording
    fingerprints: dict[str, str]
    warnings: list[str]
    measurement_id: str


def read_recording(path: Path) -> Opened:
    header_path = find_header(path)
    header, folder = Header.read(header_path), header_path.parent
    groups = header.groups_by_entry()
    entries: dict[str, Entry] = {}
    fingerprints: dict[str, str] = {}
    warnings: list[str] = []
    seen = {""}
    for element in header.entries:
        entry_id = element.get("id", "")
        if entry_id.casefold() in seen:
            what = Message("a second entry with the id {0}" if entry_id else "an entry without an id", entry_id)
            warnings.append(Message("{0}, line {1}: {2} is left out.", HEADER_NAME, element.sourceline, what))
            continue
        seen.add(entry_id.casefold())
        common = _common_fields(element, groups.get(entry_id.casefold(), ()))
        present = False
        try:
            file = entry_path(folder, entry_id)
            if not (present := file.is_file()):
                raise FormatError("The file is missing.")
            entries[entry_id], fingerprints[entry_id], remarks = _read_entry(file, element, common)
            remarks += _shortfall_remarks(entries[entry_id], header)
        except (FormatError, OSError) as error:
            cause = Message("It cannot be read: {0}.", error.strerror) if isinstance(error, OSError) else error
            remarks = [Message(cause)]
            entries[entry_id] = _unreadable(element, common, present, Message("{0}: {1}", entry_id, cause))
        warnings += [Message("{0}: {1}", entry_id, remark) for remark in remarks]
    start, comment = header.start, header.root.get("comment", "")
    recording = Recording(name=folder.name, entries=entries, start=start, comment=comment, properties=header.properties)
    warnings += stray_event_remarks(recording)
    return Opened(header_path, recording, fingerprints, warnings, header.root.get("measurementId", ""))


def file_fingerprint(file: Path, *, by_content: bool) -> str:
    """Tracks are known by their content; signals are too large for that, and go by size and time."""
    if not file.is_file():
        return ABSENT
    return _content_fingerprint(file.read_bytes()) if by_content else f"{file.stat().st_size}:{file.stat().st_mtime_ns}"


def own_attributes(element: Element) -> dict[str, str]:
    """Return Beatmark's notes on an entry, but for those that only say how to read its file."""
    return {
        key.removeprefix(OWN_PREFIX): value
        for key, value in custom_attributes(element).items()
        if key.startswith(OWN_PREFIX)
        and key not in (ESCAPING_KEY, MANUAL_KEY, SUGGESTED_KEY, CONFIRMED_KEY, ROLE_KEY, REVISION_KEY)
    }


def _content_fingerprint(data: bytes) -> str:
    return "sha256:" + hashlib.sha256(data).hexdigest()[:32]


def _common_fields(element: Element, groups: tuple[str, ...]) -> dict[str, Any]:
    return {
        "id": element.get("id"),
        "content_class": element.get("contentClass", ""),
        "comment": element.get("comment", ""),
        "attributes": own_attributes(element),
        "groups": groups,
        "header_xml": xml_text(element),
    }


def _read_entry(file: Path, element: Element, common: dict[str, Any]) -> tuple[Entry, str, list[str]]:
    if local_name(element) == "eventEntry":
        return _read_track(file, element, common)
    fingerprint = file_fingerprint(file, by_content=False)
    if local_name(element) == "customEntry":
        ours = common["content_class"] in HELD_CLASSES and Attribute.PLUGIN in common["attributes"]
        limits.check_at_most(file.stat().st_size * ours, limits.TEXT_FILE_BYTES, "bytes of text")
        return Attachment(**common, content=file.read_bytes() if ours else None), fingerprint, []
    rate_hz, names = sample_rate_hz(element), _channel_names(element)
    if not names:
        raise FormatError("The header names no channel for it.")
    limits.check_at_most(len(names), limits.CHANNELS, "channels")
    scale: dict[str, Any] = {
        "lsb_value": number_attribute(element, "lsbValue", 1.0) or 1.0,
        "baseline": number_attribute(element, "baseline", 0.0),
    }
    stored, stamps, remarks = read_samples(file, element, channels=len(names))
    if Attribute.PLUGIN in common["attributes"] and not CAN_REPLACE_OPEN_FILES:
        stored = np.array(stored)  # a later run may replace this result
    unit = element.get("unit", "")
    signal = Signal(**common, **scale, rate_hz=rate_hz, stored=stored, stamps=stamps, channel_names=names, unit=unit)
    if not len(stored) and stamps is None:
        remarks.append(Message("The file holds no samples."))
    return signal, fingerprint, remarks


def _read_track(file: Path, element: Element, common: dict[str, Any]) -> tuple[Entry, str, list[str]]:
    rate_hz = sample_rate_hz(element)
    limits.check_at_most(file.stat().st_size, limits.TEXT_FILE_BYTES, "bytes of events")
    data = file.read_bytes()
    events, read = read_events(data, element)
    if read.problems and not len(events):
        raise FormatError(Message.joined(read.problems))
    role = custom_attributes(element).get(ROLE_KEY, "")
    track = Track(
        **common,
        rate_hz=rate_hz,
        events=events,
        role=Role(role) if role in set(Role) else guess_role(common["id"], common["content_class"], events),
        source=element.get("source", ""),
        locked_reason=Message.joined(read.problems),
        text_widths=read.text_widths,
    )
    locked = Message("{0} The rest is shown, but cannot be edited in place.", track.locked_reason)
    return track, _content_fingerprint(data), read.remarks + [locked] * bool(read.problems)


def _shortfall_remarks(entry: Entry, header: Header) -> list[str]:
    """Only the declared duration shows a cut at a record's end. Whole recordings fall a little short of it too."""
    if not isinstance(entry, Signal) or entry.stamps is not None or not len(entry.stored) or entry.rate_hz < 1:
        return []  # slow signals summarise windows, and end early by design
    try:
        declared_s = number_attribute(header.root, "duration", 0.0)
    except FormatError:
        return []
    allowance_s = max(0.02 * declared_s, 2.0)
    if entry.duration_s >= declared_s - allowance_s:
        return []
    text = "It may be cut short: it holds {0:.1f} s of the {1:.1f} s in the header."
    return [Message(text, entry.duration_s, declared_s)]


def _channel_names(element: Element) -> tuple[str, ...]:
    return tuple(channel.get("name", "") for channel in children(element, "channel"))


def _unreadable(element: Element, common: dict[str, Any], present: bool, problem: str) -> Unreadable:
    try:
        rate_hz = sample_rate_hz(element)
    except FormatError:
        rate_hz = None
    return Unreadable(
        **common,
        kind=ENTRY_KINDS[local_name(element)],
        present=present,
        problem=problem,
        rate_hz=rate_hz,
        channel_names=_channel_names(element)[: limits.CHANNELS],
        unit=element.get("unit", ""),
    )
