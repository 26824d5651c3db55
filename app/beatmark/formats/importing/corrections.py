"""The user's corrections to what was read: the rate, the start, and the channels' names, units and kinds."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

from beatmark.formats.importing.draft import Draft, classified
from beatmark.formats.importing.options import ImportOptions
from beatmark.formats.limits import checked_rate
from beatmark.model.entries import Attribute, Entry
from beatmark.model.errors import UnknownEntryError
from beatmark.model.messages import Message
from beatmark.model.naming import free_id, safe_stem
from beatmark.model.signals import Channel, Signal, name_in_file, reference_of
from beatmark.model.tracks import Track


class UnknownChannelError(UnknownEntryError):
    """An option names a channel that the file does not have."""


def corrected(as_read: Draft, options: ImportOptions) -> Draft:
    """Return a copy, which shares the samples."""
    draft = replace(as_read, options=options, start=options.start or as_read.start, notes=list(as_read.notes))
    names, units, kinds = (_by_entry(as_read, given) for given in (options.names, options.units, options.kinds))
    entries, new_ids = list[Entry](), dict[str, str]()
    for entry in as_read.entries.values():
        if isinstance(entry, Signal) and entry.id in names.keys() | units.keys() | kinds.keys():
            own_names = [names[entry.id].get(n, "").strip() or old for n, old in enumerate(entry.channel_names)]
            chosen = {Attribute.sensor_kind(number): kind.lower() for number, kind in kinds[entry.id].items()}
            unit = next(iter(units[entry.id].values()), entry.unit).strip()
            signal = replace(
                entry, channel_names=tuple(own_names), unit=unit, attributes={**entry.attributes, **chosen}
            )
            if draft.is_native:
                entries.append(signal)
                continue
            if len(own_names) == 1 and signal.channel_names != entry.channel_names:
                taken = [*(as_read.entries.keys() - {entry.id}), *new_ids.values()]
                new_ids[entry.id] = free_id(safe_stem(own_names[0]) + ".bin", taken)
                signal = classified(replace(signal, id=new_ids[entry.id]))
            entry = classified(signal) if len(own_names) == 1 and chosen else signal
        entries.append(entry)
    draft.entries = {entry.id: following(entry, new_ids) for entry in entries}
    return draft


def correct_rate(draft: Draft, stated_hz: float, true_hz: float) -> None:
    """The device's clock was wrong, so all rates change alike, and each mark stays on its sample."""
    if true_hz != stated_hz:
        for entry in list(draft.entries.values()):
            if isinstance(entry, Signal | Track):
                draft.entries[entry.id] = replace(entry, rate_hz=checked_rate(entry.rate_hz / stated_hz * true_hz))
        text = "The file says {0:g} Hz, but {1:g} Hz is used. Its other rates and the times of its marks change alike."
        draft.notes.append(Message(text, stated_hz, true_hz))


def channels_named(draft: Draft, name: str) -> list[Channel]:
    """Return the channels with this name or id, or else the one with this number, counted from 0."""
    channels, wanted = draft.recording.channels, name.strip()
    names = [(name_in_file(each), each.name, each.key[0], reference_of(each)) for each in channels]
    exact = [each for each, own in zip(channels, names, strict=True) if wanted in own]
    alike = [each for each, own in zip(channels, names, strict=True) if wanted.casefold() in map(str.casefold, own)]
    return exact or alike or (channels[int(wanted) :][:1] if wanted.isdecimal() else [])


def _by_entry(draft: Draft, given: Mapping[str, str]) -> dict[str, dict[int, str]]:
    found: dict[str, dict[int, str]] = defaultdict(dict)
    for name, value in given.items():
        if not (channels := channels_named(draft, name)):
            choices = ", ".join(map(name_in_file, draft.recording.channels)) or "–"
            raise UnknownChannelError("{0} has no channel {1!r}. Choose from: {2}.", draft.name, name, choices)
        for entry_id, number in (channel.key for channel in channels):
            found[entry_id][number] = value
    return found


def following(entry: Entry, new_ids: Mapping[str, str]) -> Entry:
    """Keep a track linked to a signal that was renamed."""
    new_id = new_ids.get(entry.attributes.get(Attribute.SIGNAL, ""))
    return replace(entry, attributes={**entry.attributes, Attribute.SIGNAL: new_id}) if new_id else entry
