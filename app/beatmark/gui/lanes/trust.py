"""The band along a lane's foot, whose height shows how far a fusion relied on the sensor."""

from typing import NamedTuple

import numpy as np

from beatmark.gui.lanes.drawing import Drawing
from beatmark.gui.state import ChannelSetup, Document
from beatmark.gui.widgets.theme import translucent
from beatmark.gui.widgets.translation import tr
from beatmark.model.signals import Channel
from beatmark.model.staleness import stale_results
from beatmark.overview.trust import Trust, trust_by_channel

_FULL_PX = 8
_NARROWEST_STEP_PX = 3


class TrustBand(NamedTuple):
    fusion: str
    trust: Trust
    stale: bool

    @classmethod
    def on(cls, channel: Channel, document: Document, setup: ChannelSetup) -> "TrustBand | None":
        track = document.track(setup.explained_id) if setup.trust_bands else None
        if track is None or (trust := trust_by_channel(document.recording, track).get(channel.key)) is None:
            return None
        return cls(track.stem, trust, track.id in stale_results(document.recording))

    @property
    def caption(self) -> str:
        return f"{'⚠' if self.stale else '▂▅'} {self.fusion}"

    def draw(self, drawing: Drawing) -> None:
        """A thin line marks the full height, so that no trust differs from no band."""
        if not (layer := drawing.layer("trust", self.trust)):
            return
        held, foot, theme = drawing.held, drawing.box.height() - 1, drawing.look.theme
        edges_s, values = self.trust.steps(
            held.start_s, held.end_s, shortest_s=_NARROWEST_STEP_PX * held.seconds_a_pixel
        )
        if len(values):
            edges_s, heights = held.pulled_in(edges_s), np.rint(_FULL_PX * values)
            firsts = np.flatnonzero(np.diff(heights, prepend=-1))
            starts_s, ends_s = edges_s[firsts], np.append(edges_s[firsts[1:]], edges_s[-1])
            layer.segments(edges_s[:1], foot - _FULL_PX, edges_s[-1:], foot - _FULL_PX, translucent(theme.hit, 60))
            layer.bands(starts_s, ends_s, foot - heights[firsts], foot, translucent(theme.hit, 120))

    def tip(self, time_s: float | None = None) -> str:
        lines = [tr("The band's height shows how far {0} relied on this sensor.", self.fusion)]
        if time_s is not None and (value := self.trust.at(time_s)) is not None:
            lines.append(tr("Trust here: {0:.0f} %", 100 * value))
        return "\n".join([*lines, *[tr("This result is out of date.")] * self.stale])

    @staticmethod
    def holds(above_foot_px: float) -> bool:
        return above_foot_px <= _FULL_PX + 2
