"""The numbers at the cursor, and the caliper's."""

import math

import numpy as np
from PySide6.QtCore import Signal

from beatmark.gui.state import ChannelSetup, Document, Selection, Viewport
from beatmark.gui.state.part import StatePart
from beatmark.gui.state.scene import channel_title
from beatmark.gui.state.tasks import Soon
from beatmark.gui.widgets.translation import tr, tr_number
from beatmark.model.arrays import nearest_indices
from beatmark.model.clock import format_elapsed
from beatmark.model.signals import Channel, signal_of
from beatmark.model.tracks import Role
from beatmark.overview.points import points_of


class Readout(StatePart):
    changed = Signal()  # the text at the cursor

    def __init__(self, document: Document, viewport: Viewport, setup: ChannelSetup, selection: Selection) -> None:
        super().__init__(document)
        self._viewport, self._setup, self._selection = viewport, setup, selection
        self._soon = Soon(self, self._announce)
        document.edited.connect(self._soon.ask)  # an edit mostly moves the cursor too
        cursor = (viewport.cursor_moved, viewport.time_format_changed, setup.current_changed)
        for signal in (*cursor, selection.track_changed):
            signal.connect(self._soon.act_now)

    def cursor_text(self) -> str:
        parts = [self._viewport.time_text(self._viewport.cursor_s)]
        if (channel := self._setup.current) is not None:
            value = self._value_at(channel, self._viewport.cursor_s)
            shown = tr("no value") if math.isnan(value) else tr("{0:.5g} {1}", value, channel.unit)
            parts.append(f"{channel_title(channel)}: {shown}")
        if track := self._selection.trigger_track:
            index = track.beats.search(self._viewport.cursor_s)
            if 0 < index < len(track.beats):
                before_s, after_s = track.beats[index - 1 : index + 1].tolist()
                interval_s = after_s - before_s
                rate = tr("{0:.0f} bpm", 60 / interval_s) if track.role is Role.BEATS else f"{60 / interval_s:.1f} /min"
                parts.append(f"{1000 * interval_s:.0f} ms, {tr_number(rate)}")
        return "     ".join(parts)

    def caliper_text(self, start_s: float, end_s: float) -> str:
        length_s = end_s - start_s
        if length_s < 10:
            parts = [f"{1000 * length_s:.{int(length_s < 0.1)}f} ms", f"{60 / length_s:.1f} /min"]
        else:
            parts = [f"{length_s:.2f} s" if length_s < 120 else format_elapsed(length_s, decimals=0)]
        parts = list(map(tr_number, parts))
        if (channel := self._setup.current) is not None:
            change = self._value_at(channel, end_s) - self._value_at(channel, start_s)
            parts += [] if math.isnan(change) else [tr("Δ {0:+.4g} {1}", change, channel.unit).strip()]
        return "   ".join(parts)

    def _announce(self) -> None:
        self.changed.emit()

    def _value_at(self, channel: Channel, time_s: float) -> float:
        """Return the recorded value, whatever the display filter shows; NaN where there is none."""
        if signal_of(channel).stamps is None:
            sample = round(time_s * channel.rate_hz)
            return float(next(iter(channel.read(sample, sample + 1)), math.nan))
        points = points_of(channel)
        if not len(points.times_s):
            return math.nan
        index = nearest_indices(points.times_s, np.array([time_s]))[0]
        near = abs(points.times_s[index] - time_s) < 10 * self._viewport.seconds_a_pixel
        return float(points.values[index]) if near else math.nan
