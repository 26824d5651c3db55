"""A recording: its entries, and finding them by name."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property

from beatmark.model.entries import TRUST_CLASS, Attribute, Entry, Unreadable
from beatmark.model.errors import UnknownEntryError
from beatmark.model.messages import Message
from beatmark.model.signals import Channel, ChannelKey, Signal, reference_of
from beatmark.model.tracks import Track

_MOST_CHOICES_LISTED = 30


@dataclass(frozen=True, eq=False, kw_only=True)
class Recording:
    """One state of a recording. It never changes, so any thread may read it."""

    name: str
    entries: Mapping[str, Entry]
    start: datetime | None = None  # local wall-clock time
    comment: str = ""
    properties: Mapping[str, str] = field(default_factory=dict)  # the header's custom attributes

    @property
    def simulated(self) -> bool:
        return self.properties.get("simulated") == "true"

    @cached_property
    def signals(self) -> list[Signal]:
        """Signal and values entries."""
        return [entry for entry in self.entries.values() if isinstance(entry, Signal)]

    @cached_property
    def own_signals(self) -> list[Signal]:
        """Without a fusion's trust, whose columns bear the names of the channels that they speak of."""
        return [s for s in self.signals if s.content_class != TRUST_CLASS or Attribute.TRUSTED not in s.attributes]

    @cached_property
    def tracks(self) -> list[Track]:
        return [entry for entry in self.entries.values() if isinstance(entry, Track)]

    @cached_property
    def channels(self) -> list[Channel]:
        """The evenly sampled channels."""
        return [channel for signal in self.signals if signal.stamps is None for channel in signal.channels]

    @cached_property
    def duration_s(self) -> float:
        """The length of the longest signal. Stamps can lie far outside, so they count only without signals."""
        sampled_s = max((channel.duration_s for channel in self.channels), default=0.0)
        stamped_s = [signal.duration_s for signal in self.signals]
        stamped_s += [track.events[-1].stamp / track.rate_hz for track in self.tracks if len(track.events)]
        return sampled_s or max([0.0, *stamped_s])

    def find(self, entry_id: str) -> Entry | None:
        """Return the entry with this id, in this or else in another letter case."""
        folded = entry_id.casefold()
        return self.entries.get(entry_id) or next((e for e in self.entries.values() if e.id.casefold() == folded), None)

    def track(self, entry_id: str) -> Track:
        entry = self._readable(entry_id)
        if not isinstance(entry, Track):
            raise self._unknown(Message("track"), entry_id, Message("tracks"), (track.id for track in self.tracks))
        return entry

    def channel_at(self, key: ChannelKey) -> Channel | None:
        signal = self.entries.get(key[0])
        exists = isinstance(signal, Signal) and 0 <= key[1] < len(signal.channel_names)
        return signal.channels[key[1]] if exists and isinstance(signal, Signal) else None

    def resolve_channels(self, reference: str | Channel) -> list[Channel]:
        """Return the channels of `ID`, or the one of `ID:CHANNEL` or of a unique channel name."""
        if isinstance(reference, Channel):
            return [self.channel_at(reference.key) or reference]
        if isinstance(entry := self._readable(reference), Signal):
            return entry.channels
        entry_id, _, wanted = reference.partition(":")
        signal = self._readable(entry_id) if wanted else None
        if isinstance(signal, Signal):
            found = [c for c, name in zip(signal.channels, signal.channel_names, strict=True) if name == wanted]
            if len(found) != 1 and wanted.isdecimal():
                found = signal.channels[int(wanted) :][:1]
        else:
            named = [(c, name) for s in self.own_signals for c, name in zip(s.channels, s.channel_names, strict=True)]
            found = [c for c, name in named if name == reference] or [c for c, _ in named if c.name == reference]
        if len(found) > 1:
            choices = ", ".join(f"{channel.key[0]}:{channel.key[1]}" for channel in found)
            raise UnknownEntryError("{0!r} names {1} channels. Choose from: {2}.", reference, len(found), choices)
        if not found:
            raise self._unknown(Message("channel"), reference, Message("channels"), map(reference_of, self.channels))
        return found

    def _readable(self, entry_id: str) -> Entry | None:
        entry = self.find(entry_id)
        if isinstance(entry, Unreadable):
            raise UnknownEntryError(entry.problem)
        return entry

    def _unknown(self, what: str, asked: str, plural: str, choices: Iterable[str]) -> UnknownEntryError:
        listed = list(choices)
        shown = ", ".join(listed[:_MOST_CHOICES_LISTED]) + (", …" if len(listed) > _MOST_CHOICES_LISTED else "")
        advice = Message("Choose from: {0}.", shown) if listed else Message("It has no {0}.", plural)
        return UnknownEntryError("{0} has no {1} {2!r}. {3}", self.name, what, asked, advice)
