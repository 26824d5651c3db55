"""A recording without what could name a person or a day."""

import json
import math
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path

from beatmark.formats.origin import ORIGIN, ORIGIN_REST, imported_name
from beatmark.formats.scratch import scratch_folder
from beatmark.formats.tables import is_table, plots_id
from beatmark.formats.text import decode
from beatmark.formats.unisens.header import HISTORY_NAME
from beatmark.formats.unisens.writing import write_recording
from beatmark.model.companions import is_companion
from beatmark.model.entries import Attachment, Attribute, Entry
from beatmark.model.naming import free_id, is_valid_id, safe_stem
from beatmark.model.recording import Recording
from beatmark.model.signals import Signal
from beatmark.model.staleness import stale_results
from beatmark.model.tracks import Track

_OPENING_S = 60.0
_KEPT_SOURCES = ("", "Beatmark", "LabChart", "GST")  # GST's name decides what B and E mean


def anonymised(recording: Recording, folder: Path, reviewer: str = "") -> tuple[Recording, dict[str, str]]:
    """Also return each entry's new id. `reviewer` is one who may not be in the folder's history yet.

    Nothing of the header that is free text is kept: devices put names and birth dates anywhere in it.
    """
    ids = _new_ids(recording, _reviewers(folder) | {reviewer})
    renamed = {old: new for old, new in ids.items() if old != new}
    # Tables name their inputs without the extension. A plain word could mean anything there.
    renamed |= {Path(old).stem: Path(new).stem for old, new in renamed.items() if not Path(old).stem.isalpha()}
    renamed = {old: new for old, new in renamed.items() if not old.isdecimal()}
    pattern = re.compile(rf"(?<![\w.])({'|'.join(map(re.escape, sorted(renamed, key=len, reverse=True)))})(?!\w)")
    origins: dict[str, str] = {}
    harmless = set() if renamed else _explained_by_present_names(recording)

    def scrubbed(text: str) -> str:
        return pattern.sub(lambda found: renamed[found[0]], text) if renamed else text

    def cleaned(entry: Entry) -> Entry:
        attributes, name = {key: scrubbed(value) for key, value in entry.attributes.items()}, imported_name(entry)
        attributes.pop(ORIGIN_REST, "")
        if origin := attributes.get(ORIGIN, name):  # a number still ties beats to their notes
            attributes[ORIGIN] = origins.setdefault(origin, str(len(origins) + 1))
        if name and not isinstance(entry, Track):
            attributes[Attribute.INPUTS] = "[]"
        entry = replace(entry, id=ids[entry.id], comment="", header_xml="", attributes=attributes)
        if isinstance(entry, Track) and entry.source not in _KEPT_SOURCES:
            return replace(entry, source="")
        names_inputs = is_companion(entry) and attributes[Attribute.EXPLANATION] not in harmless
        if names_inputs and isinstance(entry, Signal):
            return replace(entry, channel_names=tuple(f"input_{n + 1}" for n in range(len(entry.channel_names))))
        if names_inputs and isinstance(entry, Attachment):
            return replace(entry, content=b"")
        if isinstance(entry, Attachment) and entry.content and renamed:
            text = scrubbed(entry.content.decode(errors="surrogateescape"))
            return replace(entry, content=text.encode(errors="surrogateescape"))
        return entry

    entries = {ids[entry.id]: cleaned(entry) for entry in recording.entries.values()}
    kept = {key: value for key, value in recording.properties.items() if key == "simulated"}
    # New names must not make a result look out of date.
    for new in stale_results(Recording(name="", entries=entries)).keys() - {ids[i] for i in stale_results(recording)}:
        attributes = {key: value for key, value in entries[new].attributes.items() if key != Attribute.BASIS}
        entries[new] = replace(entries[new], attributes=attributes)
    return Recording(name="recording", entries=entries, properties=kept), ids


def name_hider(recording: Recording, folder: Path, reviewer: str) -> Callable[[str], str]:
    """Return a function that gives the entries in a picture's text their anonymous names."""
    ids = _new_ids(recording, _reviewers(folder) | {reviewer})
    stems = {Path(old).stem: Path(new).stem for old, new in ids.items() if old != new}
    pattern = re.compile(rf"(?<![\w:.])({'|'.join(map(re.escape, sorted(stems, key=len, reverse=True)))})(?![\w:])")
    return lambda text: pattern.sub(lambda found: stems[found[0]], text) if stems else text


@contextmanager
def anonymous_opening(recording: Recording, folder: Path) -> Iterator[Path]:
    """Yield a passing copy of the first minute, from which a picture can be drawn that shows no name and no clock."""
    entries: dict[str, Entry] = {}
    for entry in anonymised(recording, folder)[0].entries.values():
        if isinstance(entry, Signal) and entry.stamps is None:
            values = entry.to_physical(entry.stored[: math.ceil(_OPENING_S * entry.rate_hz)])
            entry = replace(entry, stored=values, lsb_value=1.0, baseline=0.0)
        if isinstance(entry, Signal | Track) and is_valid_id(entry.id):
            entries[entry.id] = entry
    with scratch_folder() as scratch:
        write_recording(Recording(name="recording", entries=entries), copy := scratch / "recording")
        yield copy


def _new_ids(recording: Recording, reviewers: Iterable[str]) -> dict[str, str]:
    """An import names entries after its file, "keep both" after the reviewer, and a plugin after its inputs."""
    words = {f"_{safe_stem(name)}": "_reviewer" for name in reviewers if name}
    for entry in recording.entries.values():
        name = imported_name(entry)
        stem = safe_stem(Path(name).stem if isinstance(entry, Track) else name)
        if name and re.match(rf"{re.escape(stem)}[_.]", entry.id):
            words[stem] = "imported"
    ids: dict[str, str] = {}
    for old in recording.entries:
        new = old
        for word in sorted(words, key=len, reverse=True):
            before = "" if word.startswith("_") else "(?<![^_])"
            new = re.sub(rf"{before}{re.escape(word)}(?=[_.])", words[word], new)
        ids[old] = old if new == old else free_id(new, [*recording.entries, *ids.values()])
    # A table's plots are found by its name.
    for old, new in list(ids.items()):
        if is_table(recording.entries[old]) and plots_id(old) in ids:
            ids[plots_id(old)] = plots_id(new)
    for companion in filter(is_companion, recording.entries.values()):  # it may bear its track's former name
        key = companion.attributes[Attribute.EXPLANATION]
        stems = [Path(ids[t.id]).stem for t in recording.tracks if t.attributes.get(Attribute.EXPLANATION) == key]
        ending = "_trust.csv" if isinstance(companion, Signal) else "_why.zip"
        if ids[companion.id] not in (wanted := [safe_stem(stem) + ending for stem in stems or ["fusion"]]):
            ids[companion.id] = free_id(wanted[0], [*recording.entries, *ids.values()])
    return ids


def _explained_by_present_names(recording: Recording) -> set[str]:
    """Return the keys of the explanations that name no input which has since been renamed or deleted."""
    present = {*(channel.name for channel in recording.channels), *(track.stem for track in recording.tracks)}
    trusts = (signal for signal in recording.signals if is_companion(signal))
    return {trust.attributes[Attribute.EXPLANATION] for trust in trusts if present.issuperset(trust.channel_names)}


def _reviewers(folder: Path) -> set[str]:
    with suppress(OSError, ValueError):
        history = decode((folder / HISTORY_NAME).read_bytes()).text
        return set(map(json.loads, set(re.findall(r'"reviewer": ?("(?:[^"\\]|\\.)*")', history))))
    return set()
