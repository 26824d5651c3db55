"""How a recording is shown: the stretch in view and the channels' set-up. None of it is part of the recording."""

import math
from dataclasses import asdict, dataclass, field
from typing import Any

from beatmark.model.signals import ChannelKey
from beatmark.overview.display_filter import DisplayFilter

DEFAULT_SPAN_S = 10.0


@dataclass
class ChannelStyle:
    hidden: bool = False
    inverted: bool = False
    gain: float = 1.0
    locked: bool = False
    overlay: ChannelKey | None = None  # a channel that is drawn over this one, on the same scale
    fitted: tuple[float, float] | None = None  # the values at the lane's bottom and top, before the gain


@dataclass
class View:
    start_s: float = 0.0
    span_s: float = DEFAULT_SPAN_S
    clock_time: bool = False
    paper_grid: bool = False
    tachogram: bool = True
    display_filter: DisplayFilter = field(default_factory=DisplayFilter)
    order: list[ChannelKey] = field(default_factory=list)
    styles: dict[ChannelKey, ChannelStyle] = field(default_factory=dict)
    hidden_tracks: set[str] = field(default_factory=set)

    @property
    def end_s(self) -> float:
        return self.start_s + self.span_s

    def style(self, key: ChannelKey) -> ChannelStyle:
        return self.styles.setdefault(key, ChannelStyle())

    def to_json(self) -> dict[str, Any]:
        return {
            **{name: getattr(self, name) for name in ("start_s", "span_s", "clock_time", "paper_grid", "tachogram")},
            "display_filter": asdict(self.display_filter),
            "channels": [{"entry": key[0], "number": key[1], **asdict(self.style(key))} for key in self.order],
            "hidden_tracks": sorted(self.hidden_tracks),
        }

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "View":
        try:
            flags = [bool(stored[name]) for name in ("clock_time", "paper_grid", "tachogram")]
            view = cls(float(stored["start_s"]), float(stored["span_s"]), flags[0], flags[1], flags[2])
            filtering = stored["display_filter"]
            view.display_filter = DisplayFilter(bool(filtering["baseline"]), int(filtering["mains_hz"]))
            view.hidden_tracks = set(map(str, stored["hidden_tracks"]))
            for channel in stored["channels"]:
                view.order.append((str(channel["entry"]), int(channel["number"])))
                style = view.style(view.order[-1])
                style.hidden, style.inverted, style.locked = (
                    bool(channel[k]) for k in ("hidden", "inverted", "locked")
                )
                style.gain = float(channel["gain"]) or 1.0
                if over := channel.get("overlay"):
                    style.overlay = str(over[0]), int(over[1])
                if style.locked and channel["fitted"]:
                    style.fitted = float(channel["fitted"][0]), float(channel["fitted"][1])
        except (KeyError, TypeError, ValueError, IndexError, AttributeError):
            return cls()
        return view if math.isfinite(view.end_s) else cls()
