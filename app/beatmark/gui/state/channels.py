"""Which channels and tracks are shown, and how. None of it is part of the recording."""

from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from typing import Any

from PySide6.QtCore import Signal

from beatmark.gui.state.document import Document
from beatmark.gui.state.part import StatePart
from beatmark.gui.widgets.translation import tr
from beatmark.model.errors import BeatmarkError
from beatmark.model.signals import Channel, ChannelKey
from beatmark.overview.display_filter import DisplayFilter


@dataclass
class ChannelStyle:
    hidden: bool = False
    inverted: bool = False
    gain: float = 1.0
    locked: bool = False
    overlay: ChannelKey | None = None  # a channel that is drawn over this one, on the same scale
    fitted: tuple[float, float] | None = None  # the values at the lane's bottom and top, before the gain
    size: tuple[int, float] | None = None  # the lane's least height in pixels and its weight, once it was resized

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "ChannelStyle":
        hidden, inverted, locked = (bool(stored[name]) for name in ("hidden", "inverted", "locked"))
        over, fitted = stored.get("overlay"), locked and stored["fitted"]
        style = cls(hidden, inverted, float(stored["gain"]) or 1.0, locked)
        style.overlay = (str(over[0]), int(over[1])) if over else None
        style.fitted = (float(fitted[0]), float(fitted[1])) if fitted else None
        style.size = _stored_size(stored.get("size"))
        return style


def _stored_size(stored: Any) -> tuple[int, float] | None:
    with suppress(TypeError, ValueError, OverflowError):
        least_px, weight = stored
        if 10 <= int(least_px) <= 10_000 and 0 <= float(weight) < 1e6:
            return int(least_px), float(weight)
    return None


class ChannelSetup(StatePart):
    lanes_changed = Signal()  # what is shown, and in which order
    sizes_changed = Signal()  # how tall the lanes are
    style_changed = Signal()  # how signals are drawn
    current_changed = Signal()  # the channel on which keys act

    def __init__(self, document: Document, stored: dict[str, Any]) -> None:
        super().__init__(document)
        self._document = document
        self.paper_grid, self.tachogram = bool(stored.get("paper_grid")), bool(stored.get("tachogram", True))
        self.trust_bands, self.explained_id = bool(stored.get("trust_bands", True)), ""  # whose trust they show
        self.display_filter, self.hidden_tracks = DisplayFilter(), frozenset[str]()
        self.tachogram_style = ChannelStyle(size=_stored_size(stored.get("tachogram_size")))
        self._styles: dict[ChannelKey, ChannelStyle] = {}
        with suppress(KeyError, TypeError, ValueError, IndexError, AttributeError):
            filtering = stored["display_filter"]
            self.display_filter = DisplayFilter(bool(filtering["baseline"]), int(filtering["mains_hz"]))
            self.hidden_tracks = frozenset(map(str, stored["hidden_tracks"]))
            self._styles = {(str(c["entry"]), int(c["number"])): ChannelStyle.from_json(c) for c in stored["channels"]}
        self.order = list(self._styles)
        self._channels: object = None
        self._follow_edit()
        self.current_key = next(iter(self.order), None)
        self._picked_key: ChannelKey | None = None
        document.edited.connect(self._follow_edit)

    def to_json(self) -> dict[str, Any]:
        return {
            "paper_grid": self.paper_grid,
            "tachogram": self.tachogram,
            "trust_bands": self.trust_bands,
            "tachogram_size": self.tachogram_style.size,
            "display_filter": asdict(self.display_filter),
            "channels": [{"entry": key[0], "number": key[1], **asdict(self.style(key))} for key in self.order],
            "hidden_tracks": sorted(self.hidden_tracks),
        }

    @property
    def shown(self) -> list[Channel]:
        return [self._document.scene.channels[key] for key in self.order if not self.style(key).hidden]

    @property
    def current(self) -> Channel | None:
        return None if self.current_key is None else self._document.scene.channels.get(self.current_key)

    @property
    def current_style(self) -> ChannelStyle:
        return ChannelStyle() if self.current_key is None else self.style(self.current_key)

    def style(self, key: ChannelKey) -> ChannelStyle:
        return self._styles.setdefault(key, ChannelStyle())

    def require_current(self) -> Channel:
        if self.current is None:
            raise BeatmarkError(tr("Choose a channel first: point at it, or press ↑ or ↓."))
        return self.current

    @property
    def picked(self) -> Channel | None:
        """The channel that was last made current on purpose. The pointer crosses others on its way to a menu."""
        return None if self._picked_key is None else self._document.scene.channels.get(self._picked_key)

    def make_current(self, channel: Channel | None, *, in_passing: bool = False) -> None:
        """Without a channel, nothing changes."""
        if channel is not None and not in_passing:
            self._picked_key = channel.key
        if channel is not None and channel.key != self.current_key:
            self.current_key = channel.key
            self.current_changed.emit()

    def step_current(self, direction: int) -> None:
        if keys := [channel.key for channel in self.shown]:
            index = keys.index(self.current_key) + direction if self.current_key in keys else 0
            self.make_current(self.shown[min(max(index, 0), len(keys) - 1)])

    def set_tracks_hidden(self, *track_ids: str, hidden: bool) -> None:
        before = self.hidden_tracks
        self.hidden_tracks = before.union(track_ids) if hidden else before.difference(track_ids)
        if self.hidden_tracks != before:
            self.lanes_changed.emit()

    def set_channel_hidden(self, key: ChannelKey, *, hidden: bool) -> None:
        if self.style(key).hidden != hidden:
            self.style(key).hidden = hidden
            self.lanes_changed.emit()

    def show_only(self, channel: Channel | None) -> None:
        """Without a channel, show them all."""
        for key in self.order:
            self.style(key).hidden = channel is not None and key != channel.key
        self.lanes_changed.emit()

    def shift(self, direction: int) -> None:
        """Move the current channel past its shown neighbour."""
        key = self.require_current().key
        shown = [other for other in self.order if other == key or not self.style(other).hidden]
        if 0 <= (index := shown.index(key) + direction) < len(shown):
            place = self.order.index(shown[index])
            self.order.remove(key)
            self.order.insert(place, key)
            self.lanes_changed.emit()

    def move_before(self, key: ChannelKey, below: ChannelKey | None) -> None:
        """Put a channel above another, or without one at the end."""
        if key != below and key in self.order and below in (*self.order, None):
            self.order.remove(key)
            self.order.insert(len(self.order) if below is None else self.order.index(below), key)
            self.lanes_changed.emit()

    @property
    def sizes(self) -> list[tuple[ChannelStyle, tuple[int, float] | None]]:
        return [(style, style.size) for style in (*self._styles.values(), self.tachogram_style)]

    def set_sizes(self, sizes: list[tuple[ChannelStyle, tuple[int, float] | None]]) -> None:
        for style, size in sizes:
            style.size = size
        self.sizes_changed.emit()

    def reset_sizes(self) -> None:
        self.set_sizes([(style, None) for style, _ in self.sizes])

    def toggle_tachogram(self) -> None:
        self.tachogram = not self.tachogram
        self.lanes_changed.emit()

    def toggle_trust_bands(self) -> None:
        self.trust_bands = not self.trust_bands
        self.lanes_changed.emit()

    def show_trust_of(self, track_id: str) -> None:
        if track_id != self.explained_id:
            self.explained_id = track_id
            self.lanes_changed.emit()

    def toggle_paper_grid(self) -> None:
        self.paper_grid = not self.paper_grid
        self.style_changed.emit()

    def set_filter(self, **changes: Any) -> None:
        self.display_filter = replace(self.display_filter, **changes)
        self.style_changed.emit()

    def set_style(self, **changes: object) -> None:
        """Change the current channel's style in place, since its lane holds it too."""
        vars(self.current_style).update(changes)
        (self.lanes_changed if "hidden" in changes else self.style_changed).emit()

    def scale(self, factor: float) -> None:
        self.set_style(gain=min(max(self.current_style.gain * factor, 1e-3), 1e4))

    def refit(self) -> None:
        self.set_style(gain=1.0, locked=False, fitted=None)

    def _follow_edit(self) -> None:
        if (scene := self._document.scene).channels is not self._channels:
            self._channels, keys = scene.channels, (*self.order, *scene.default_order())
            self.order = list(dict.fromkeys(key for key in keys if key in scene.channels))
