"""Entries and notes that are gone from the header, because another program saved an older one over ours."""

import json
import re
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

from beatmark.editing import codec
from beatmark.editing.history import History, history_lines
from beatmark.formats.files import TEMPORARY_SUFFIX
from beatmark.formats.unisens.header import HISTORY_NAME, NAMESPACE, OWN_PREFIX, Header, entry_path
from beatmark.formats.unisens.reading import REVISION_KEY
from beatmark.formats.unisens.saving import changing_header
from beatmark.formats.unisens.writing import file_content, new_element
from beatmark.formats.unisens.xml import Element, custom_attributes, parse_xml, set_custom_attributes, xml_text
from beatmark.model.entries import HELD_CLASSES, Attribute
from beatmark.model.errors import FormatError
from beatmark.model.messages import Message
from beatmark.model.tracks import Track

_ENTRY_ID = re.compile(r'"entry": ?("(?:[^"\\]|\\.)*")')


@dataclass
class Dropped:
    """By id: the element and groups of each entry that the header lacks, and the notes of each that is outdated."""

    entries: dict[str, tuple[str, tuple[str, ...]]] = field(default_factory=dict)
    notes: dict[str, dict[str, str]] = field(default_factory=dict)
    undescribed_ids: list[str] = field(default_factory=list)  # results whose layout the history does not hold

    @property
    def entry_ids(self) -> list[str]:
        """What can be put back."""
        return [*self.entries, *self.notes]

    @property
    def warnings(self) -> list[str]:
        found: list[str] = []
        if self.entries:
            text = "Another program has dropped {0} from the header. The files are still there, and can be put back."
            found.append(Message(text, ", ".join(self.entries)))
        if self.notes:
            text = "Another program has dropped the notes on {0}, such as which beats are manual. They can be put back."
            found.append(Message(text, ", ".join(self.notes)))
        if self.undescribed_ids:
            text = "Another program has dropped the result {0} from the header. Delete its file, and make it again."
            found.append(Message(text, ", ".join(self.undescribed_ids)))
        return found


def find_dropped(header_path: Path) -> Dropped:
    """Compare the header with the history. Only the lines that matter are parsed, since each opening does this."""
    folder, dropped, history = header_path.parent, Dropped(), None
    try:
        lines = history_lines(folder / HISTORY_NAME)  # first, or a save in between would make the header look old
        if not lines or any(folder.glob(f".*{TEMPORARY_SUFFIX}")):  # a save is under way, or awaits its recovery
            return dropped
        header = Header.read(header_path)
    except (OSError, FormatError):
        return dropped
    last_lines = {quoted_id: line for line in lines for quoted_id in _ENTRY_ID.findall(line)}
    for quoted_id, line in last_lines.items():
        with suppress(*codec.DAMAGE, FormatError, OSError):
            entry_id, record = json.loads(quoted_id), json.loads(line) if '"element":' in line else {}
            if not entry_path(folder, entry_id).is_file():
                continue
            if (element := header.entry(entry_id)) is not None:
                if "element" in record and _is_outdated(element, saved := _parsed(record["element"]), lines):
                    dropped.notes[entry_id] = _notes(saved)
            elif "element" in record:
                _parsed(record["element"])
                dropped.entries[entry_id] = record["element"], tuple(record["groups"])
            else:
                history = history or History.read(folder / HISTORY_NAME)
                _describe_from_edits(dropped, history, entry_id)
    return dropped


def put_back(header_path: Path) -> list[str]:
    """Change only the header, keeping what the other program added. Return the ids that were put back."""
    with changing_header(header_path) as header:
        dropped = find_dropped(header_path)
        for entry_id, (xml, groups) in dropped.entries.items():
            header.add_entry("", like=xml)
            header.join_groups(entry_id, groups)
        for entry_id, notes in dropped.notes.items():
            if (element := header.entry(entry_id)) is not None:
                set_custom_attributes(element, dict.fromkeys(_notes(element)) | notes)
    return dropped.entry_ids


def _parsed(xml: str) -> Element:
    return parse_xml(xml.encode())


def _notes(element: Element) -> dict[str, str]:
    return {key: value for key, value in custom_attributes(element).items() if key.startswith(OWN_PREFIX)}


def _is_outdated(element: Element, saved: Element, lines: list[str]) -> bool:
    """A revision that the history does not know is newer than it: that save stopped just before the history."""
    found, wanted = _notes(element), _notes(saved)
    revision, last_revision = found.pop(REVISION_KEY, ""), wanted.pop(REVISION_KEY, "")
    return revision != last_revision and found != wanted and (not revision or any(revision in line for line in lines))


def _describe_from_edits(dropped: Dropped, history: History, entry_id: str) -> None:
    """The first releases kept no elements in the history."""
    entry = history.last_state(entry_id)
    if entry is None:
        return
    if not isinstance(entry, Track) and entry.content_class not in HELD_CLASSES:
        dropped.undescribed_ids += [entry_id] * (Attribute.PLUGIN in entry.attributes)
        return
    element = new_element(Header(_parsed(f'<unisens xmlns="{NAMESPACE}"/>')), replace(entry, id=entry_id))
    if isinstance(entry, Track):
        file_content(entry, element, previous=b"")
    dropped.entries[entry_id] = xml_text(element), entry.groups
