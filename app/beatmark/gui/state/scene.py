"""What belongs on which lane, worked out once for each state of the recording."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from beatmark.model.arrays import Floats
from beatmark.model.links import holds_for_all, likely_reference, linked_channel, linked_channels
from beatmark.model.naming import safe_stem
from beatmark.model.pairing import Span, SpanTable
from beatmark.model.recording import Recording
from beatmark.model.sensors import SensorKind
from beatmark.model.signals import Channel, ChannelKey, signal_of
from beatmark.model.tracks import Role, Track


@dataclass(frozen=True, eq=False)
class SpanSet:
    """Those of a track's spans that one lane shows."""

    track: Track
    lead: int | None = None

    @cached_property
    def table(self) -> SpanTable:
        return self.track.span_table if self.lead is None else self.track.span_table.on_lead(self.lead)

    @cached_property
    def spans(self) -> list[Span]:
        return self.table.take(slice(None))

    @property
    def edges_s(self) -> tuple[Floats, Floats]:
        return self.table.starts_s, self.table.ends_s

    @cached_property
    def longest_s(self) -> float:
        return float((self.table.ends_s - self.table.starts_s).max(initial=0))

    def touching(self, start_s: float, end_s: float, *, at_least_s: float = 0.0) -> list[Span]:
        return self.table.touching(start_s, end_s, at_least_s=at_least_s)


class Scene:
    def __init__(self, recording: Recording, previous: "Scene | None" = None) -> None:
        self.recording = recording
        # All but the rows of the tracks, which are all that most edits change.
        self.outline = [
            (e.id, e.role, e.attributes, e.groups) if isinstance(e, Track) else e for e in recording.entries.values()
        ]
        self.channels: dict[ChannelKey, Channel] = (
            previous.channels  # each knows its kind by now
            if previous and previous.recording.signals == recording.signals
            else {c.key: c for s in recording.own_signals for c in s.channels}
        )
        self._linked: dict[str, list[Channel]] = (
            previous._linked if previous and previous.outline == self.outline else {}
        )
        self.tracks_on: dict[ChannelKey, list[Track]] = {key: [] for key in self.channels}
        self.spans_on: dict[ChannelKey, list[SpanSet]] = {key: [] for key in self.channels}
        self.loose_tracks: list[Track] = []  # those that need a lane of their own
        self._known_sets = previous._span_sets if previous else {}
        self._span_sets: dict[tuple[Track, int | None], SpanSet] = {}
        for track in recording.tracks:
            self._place(track)
        self._known_sets = {}

    def span_set(self, track: Track, lead: int | None = None) -> SpanSet:
        key = (track, lead)
        return self._span_sets.setdefault(key, self._known_sets.get(key) or SpanSet(track, lead))

    def channel_of(self, track: Track) -> Channel | None:
        if self.recording.entries.get(track.id) is not track:
            return linked_channel(self.recording, track)
        return next(iter(self._linked[track.id]), None)

    def default_order(self) -> list[ChannelKey]:
        """Return the header's order, with the sensors that Beatmark knows in front."""
        return sorted(self.channels, key=lambda key: self.channels[key].kind is SensorKind.OTHER)

    def likely_reference(self) -> Track | None:
        return likely_reference(self.recording, self.recording.tracks)

    def mark_number(self, track: Track) -> int:
        """Tracks on one lane differ in shape and colour by this number."""
        lanes = [*self.tracks_on.values(), [other for other in self.loose_tracks if other.role.holds_points]]
        return next((tracks.index(track) for tracks in lanes if track in tracks), 0)

    def _place(self, track: Track) -> None:
        if track.id not in self._linked:
            self._linked[track.id] = linked_channels(self.recording, track)
        channels = self._linked[track.id]
        if track.role is Role.ARTEFACTS and holds_for_all(self.recording, track):
            channels = self.recording.channels
        if not channels or (track.role is Role.ARTEFACTS and len(track.points)):
            self.loose_tracks.append(track)  # an event without a partner must be within reach too
            self.span_set(track)
        if channels and track.role.holds_points:
            self.tracks_on[channels[0].key].append(track)
        by_lead = len(channels) > 1 and (track.span_table.leads >= 0).any()
        for channel in channels if len(track.span_table) else ():
            self.spans_on[channel.key].append(self.span_set(track, channel.key[1] if by_lead else None))


def channel_titles(channel: Channel) -> tuple[str, str]:
    """Return the entry's name, and the channel's own where that says more."""
    signal = signal_of(channel)
    own = signal.channel_names[channel.key[1]]
    if signal.stem == safe_stem(own):  # an import has made the one from the other
        return own, ""
    return signal.stem, "" if own.casefold() == signal.stem.casefold() else own


def channels_title(channels: Iterable[Channel]) -> str:
    """Name several channels, and each entry only once: `ecg · I, II; ppg`."""
    by_entry: dict[str, list[str]] = {}
    for channel in sorted(channels, key=lambda each: each.key[1]):
        titles = by_entry.setdefault(channel.key[0], [])
        titles.append(channel_titles(channel)[1] or channel_title(channel) if titles else channel_title(channel))
    return "; ".join(", ".join(titles) for titles in by_entry.values())


def channel_title(channel: Channel) -> str:
    entry_name, own_name = channel_titles(channel)
    if own_name.casefold().startswith(entry_name.casefold()):  # "accX" needs no "acc" in front
        return own_name
    return " · ".join(filter(None, (entry_name, own_name)))
