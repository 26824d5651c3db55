"""The lanes with a scale: signals, values entries, and the tachogram."""

from collections.abc import Callable, Hashable
from functools import partial

import numpy as np
from PySide6.QtCore import QRectF, Qt

from beatmark.gui.lanes import paper
from beatmark.gui.lanes.drawing import Drawing, Layer, Look
from beatmark.gui.lanes.heights import TALLEST_LANE_PX, LaneSize
from beatmark.gui.lanes.items import Label
from beatmark.gui.lanes.lanes import Lane
from beatmark.gui.lanes.scales import Range, fitted_range, round_step, ticks, value_text
from beatmark.gui.lanes.symbols import Mark, class_mark
from beatmark.gui.lanes.trust import TrustBand
from beatmark.gui.state import ChannelSetup, Document
from beatmark.gui.state.channels import ChannelStyle
from beatmark.gui.state.scene import channel_title, channel_titles
from beatmark.gui.widgets.theme import translucent
from beatmark.gui.widgets.translation import tr, tr_number
from beatmark.model.arrays import Floats, clipped
from beatmark.model.beat_classes import class_of
from beatmark.model.labels import is_suggested
from beatmark.model.sensors import ECG_KINDS, SensorKind
from beatmark.model.signals import Channel, signal_of
from beatmark.model.tracks import Role, Track
from beatmark.overview.display_filter import DisplayFilter
from beatmark.overview.envelope import Envelope, envelope, usual_height
from beatmark.overview.points import interval_envelope, points_of, spans_gap

_SCALE_WIDTH_PX = 46
_MOST_DOTS = 100
_MOST_READ_AT_ONCE = 60_000  # samples: one read of as many is faster than picking single ones


class ScaledLane(Lane):
    usual_size = LaneSize(40, 1.0)

    def __init__(self, key: Hashable, title: str, style: ChannelStyle, active: Track | None = None) -> None:
        super().__init__(key, title, active)
        self.style, self.shown = style, Envelope()

    @property
    def size(self) -> LaneSize:  # type: ignore[override]
        return LaneSize(*self.style.size, TALLEST_LANE_PX) if self.style.size else self.usual_size

    @property
    def value_range(self) -> Range:
        low, high = self.style.fitted or (-1.0, 1.0)
        middle, half = low / 2 + high / 2, (high / 2 - low / 2) / self.style.gain
        half = max(half, 1e-12 * abs(middle), 1e-300)
        return middle - half, middle + half

    def y(self, values: Floats) -> Floats:
        """What lies beyond the range is drawn along the lane's edge, so a peak never vanishes."""
        low, high = self.value_range
        ys = clipped(values, low, high)
        ys -= low if self.style.inverted else high
        ys /= high - low if self.style.inverted else low - high
        ys *= self.box.height() - 3
        ys += 1
        return ys

    def fit(self, drawing: Drawing, shown: Envelope, usual: Callable[[], float] | None = None) -> None:
        self.shown, view = shown, drawing.in_view
        if not (self.style.locked and self.style.fitted):
            before = self.style.fitted
            self.style.fitted = drawing.kept(
                "range",
                (shown, view, before),
                lambda: fitted_range(*shown.between(view.start_s, view.end_s), before, view.span_s, usual),
            )

    def draw_values(self, drawing: Drawing, layer: Layer, colour: str) -> None:
        """Draw `shown` as single points, or where they crowd as their extremes."""
        shown, half_s = self.shown, drawing.held.seconds_a_pixel / 2
        times_s, ys = shown.times_s, self.y(shown.lows)
        if shown.reduced:
            layer.uprights(times_s, ys + 0.6, self.y(shown.highs) - 0.6, colour)
        elif drawing.count_in_view(len(ys)) > _MOST_DOTS:
            layer.segments(times_s - half_s, ys, times_s + half_s, ys, colour, 2)
        else:
            layer.marks(times_s[~shown.gaps], ys[~shown.gaps], Mark("circle", colour, 2.6, filled=True))

    @property
    def label_inputs(self) -> object:
        return self.title, self.box.height(), self.style.fitted, self.value_range, self.style.inverted

    def subtitles(self, lines: int) -> list[str]:
        """Return what is said under the title, in a lane with room for that many lines."""
        return []

    def titles(self, look: Look) -> list[Label]:
        box, line_px = self.label_box, look.metrics.height()
        room = max(int(box.height() // line_px), 1)
        lines = [self.title, *filter(None, self.subtitles(room))][:room]
        first = QRectF(box.left(), box.center().y() - len(lines) * line_px / 2, box.width() - _SCALE_WIDTH_PX, line_px)
        return [
            Label(first.translated(0, number * line_px), line, look.theme.muted if number else look.theme.text)
            for number, line in enumerate(lines)
        ]

    def scale_ticks(self, look: Look) -> list[tuple[float, str]]:
        if self.style.fitted is None:
            return []
        (low, high), height, line_px = self.value_range, self.box.height(), look.metrics.height()
        step = round_step((high - low) * max(min(2.2 * line_px / height, 0.34), 0.3))
        values, chosen = ticks(low, high, step), list[tuple[float, str]]()
        for y, value in sorted(zip(self.y(values).tolist(), values.tolist(), strict=True)):
            if line_px / 3 <= y <= height - line_px / 3 and (not chosen or y - chosen[-1][0] >= 0.85 * line_px):
                chosen.append((y, tr_number(value_text(value, step))))
        return chosen


class SignalLane(ScaledLane):
    channel: Channel

    def __init__(self, document: Document, setup: ChannelSetup, channel: Channel, active: Track | None) -> None:
        entry_name, own_name = channel_titles(channel)
        super().__init__(("channel", channel.key), entry_name, setup.style(channel.key), active)
        self._scene, self._overviews, self._setup = document.scene, document.overviews, setup
        self.channel, self._signal, self._own_name = channel, signal_of(channel), own_name
        self._squares: paper.Squares | None = None
        hidden = setup.hidden_tracks
        self.tracks = [track for track in self._scene.tracks_on[channel.key] if track.id not in hidden]
        self.span_sets = [each for each in self._scene.spans_on[channel.key] if each.track.id not in hidden]
        self._kind, self.trust = channel.kind, TrustBand.on(channel, document, setup)
        minor = self._kind in (SensorKind.OTHER, SensorKind.ACCELERATION)
        leading = active in self.tracks if active else channel.key == self._scene.default_order()[0]
        self.usual_size = LaneSize(90, 2.5) if leading else LaneSize(32, 0.4) if minor else LaneSize(40, 1.0)

    def outlasts_edit(self, document: Document, active: Track | None) -> bool:
        """Go on with the edited recording, if that holds the same for this lane."""
        old, new, key = self._scene, document.scene, self.channel.key
        if new.channels is not old.channels or (active and active.id) != (self.active and self.active.id):
            return False
        self._scene, self.active = new, active
        same = new.tracks_on[key] == old.tracks_on[key] and new.spans_on[key] == old.spans_on[key]
        return same and TrustBand.on(self.channel, document, self._setup) == self.trust

    @property
    def value_range(self) -> Range:
        return self._squares.value_range if self._squares else super().value_range

    @property
    def label_inputs(self) -> object:
        notes = self.shown.filtered, self._setup.display_filter, self.style.locked, self._squares, self.trust
        return super().label_inputs, self._signal, self._own_name, notes

    @property
    def _filter(self) -> DisplayFilter:
        chosen = self._setup.display_filter
        return chosen.suited_to(self.channel) if chosen.active else chosen

    def draw_content(self, drawing: Drawing) -> object:
        channel, style, theme = self.channel, self.style, drawing.look.theme
        if self._signal.stamps is not None:
            held, inputs = drawing.held, (self._signal,)
            read = partial(points_of(channel).envelope, held.start_s, held.end_s, held.width)
            self.fit(drawing, drawing.kept("values", inputs, read))
            heights_from = self.shown, self.value_range, style.inverted
            if layer := drawing.layer("trace", *heights_from):
                self.draw_values(drawing, layer, theme.trace)
            return heights_from
        if self.trust is not None:
            self.trust.draw(drawing)
        # In an accelerometer, the large movements are the signal.
        usual = None if self._kind is SensorKind.ACCELERATION else partial(usual_height, channel)
        self.fit(drawing, self._read(drawing, "own", channel), usual)
        self._squares = None
        if self._setup.paper_grid and self._kind in ECG_KINDS and style.fitted:
            height_px, seconds_a_pixel = self.box.height() - 3, drawing.held.seconds_a_pixel
            self._squares = paper.squares_for(style.fitted, style.gain, channel.unit, height_px, seconds_a_pixel)
        over = self._scene.channels.get(style.overlay) if style.overlay else None
        other = self._read(drawing, "other", over) if over is not None and signal_of(over).stamps is None else None
        heights_from = self.shown, self.value_range, style.inverted
        if layer := drawing.layer("trace", *heights_from, other, self._squares):
            self._draw_ground(drawing, layer)
            self._draw_trace(drawing, layer, self.shown, theme.trace if over is None else theme.muted)
            if other is not None:
                self._draw_trace(drawing, layer, other, theme.false)
        if over is not None and other is not None:
            text = f"— {channel_title(over)}"
            width = min(drawing.look.metrics.horizontalAdvance(text) + 4, drawing.in_view.width - 6)
            box = QRectF(drawing.x_px(drawing.in_view.end_s) - 6 - width, self.box.height() - 18, width, 18)
            drawing.write("legend", [Label(box, text, theme.false, Qt.AlignmentFlag.AlignRight)])
        return heights_from

    def subtitles(self, lines: int) -> list[str]:
        style, filtered, unit = self.style, self.shown.filtered, self.channel.unit
        name = " · ".join(filter(None, (self._own_name, unit)))
        square = "" if self._squares is None else f"□ {tr_number(f'{self._squares.height:.3g}')} {unit}"
        if lines < 3:
            return [" ".join(filter(None, ("⇅" * style.inverted, "≈" * filtered, square or name)))]
        wanted = self._filter.active and self._signal.stamps is None
        return [
            name,
            square,
            tr("inverted") if style.inverted else "",
            tr("filtered") if filtered else tr("not filtered") if wanted else "",
            tr("locked") if style.locked else "",
            self.trust.caption if self.trust else "",
        ]

    def mark_number(self, track: Track) -> int:
        return self._scene.mark_number(track)

    def y_of(self, times_s: Floats) -> Floats:
        shown, signal = self.shown, self._signal
        if not len(shown.times_s) or not len(times_s):
            return super().y_of(times_s)
        if signal.stamps is None and not shown.filtered:
            samples = clipped(np.rint(times_s * self.channel.rate_hz), 0, len(self.channel) - 1).astype(np.int64)
            first, stop, column = int(samples.min()), int(samples.max()) + 1, self.channel.key[1]
            near = stop - first <= _MOST_READ_AT_ONCE
            stored = signal.stored[first:stop, column][samples - first] if near else signal.stored[samples, column]
            ys = self.y(signal.to_physical(stored))
        elif shown.reduced:
            columns = np.clip(np.searchsorted(shown.times_s, times_s, side="right") - 1, 0, len(shown.times_s) - 1)
            lows, highs = shown.lows[columns], shown.highs[columns]
            usual = np.median(np.nan_to_num(shown.lows[::16]))
            ys = self.y(np.where(highs - usual >= usual - lows, highs, lows))
        else:
            ys = self.y(np.interp(times_s, shown.times_s, shown.lows))
        ys[np.isnan(ys)] = self.middle_y
        return clipped(ys, 5, self.box.height() - 6)

    def _read(self, drawing: Drawing, name: str, channel: Channel) -> Envelope:
        def read() -> Envelope:
            held, pyramid = drawing.held, self._overviews.pyramid(signal_of(channel))
            wanted, columns = self._filter, held.width * drawing.look.ratio
            in_view = drawing.in_view.width / held.width
            return envelope(channel, held.start_s, held.end_s, columns, pyramid, wanted, share_in_view=in_view)

        return drawing.kept(name, (signal_of(channel), channel.key, self._setup.display_filter), read)

    def _draw_ground(self, drawing: Drawing, layer: Layer) -> None:
        shown = self.shown
        if self._squares:
            paper.draw_paper(drawing, layer, self._squares, self.y)
        if shown.gaps.any():
            ends_s = np.append(shown.times_s[1:], shown.times_s[-1] + 1 / self.channel.rate_hz)
            covered_s = drawing.held.covered_s(shown.times_s[shown.gaps], ends_s[shown.gaps])
            layer.bands(*covered_s, 0, self.box.height(), translucent(drawing.look.theme.muted, 50))

    def _draw_trace(self, drawing: Drawing, layer: Layer, shown: Envelope, colour: str) -> None:
        times_s, ys, ratio = shown.times_s, self.y(shown.lows), drawing.look.ratio
        if shown.reduced:
            column_s = drawing.held.seconds_a_pixel / ratio
            middles_s = (np.rint(times_s / column_s) + 0.5) * column_s  # so that no column of pixels stays empty
            tops, bottoms = (ys, self.y(shown.highs)) if self.style.inverted else (self.y(shown.highs), ys)
            layer.envelope(middles_s, tops, bottoms, colour)
            return
        layer.curve(times_s, ys, colour, smooth=ratio < 1.5)
        padded = np.concatenate([[True], shown.gaps, [True]])
        dotted = ~shown.gaps if len(ys) * 10 < drawing.held.width else ~shown.gaps & padded[:-2] & padded[2:]
        layer.marks(times_s[dotted], ys[dotted], Mark("circle", colour, 1.8, filled=True))


def _usual(values: Floats) -> float:
    """Return the median of some of them."""
    some: list[float] = sorted(values[:: len(values) // 64 + 1].tolist())
    return (some[len(some) // 2] + some[(len(some) - 1) // 2]) / 2


class TachogramLane(ScaledLane):
    """Each interval of the track, at the beat that ends it. The line breaks at the gaps of its `source`."""

    usual_size = LaneSize(58, 0.35)

    def __init__(self, track: Track, style: ChannelStyle, source: Channel | None) -> None:
        super().__init__("tachogram", tr("RR") if track.role is Role.BEATS else tr("Interval"), style)
        self.track, self._source = track, source

    def subtitles(self, lines: int) -> list[str]:
        return ["ms"]

    def draw_content(self, drawing: Drawing) -> None:
        held, view, accent = drawing.held, drawing.in_view, drawing.look.theme.accent
        read = partial(interval_envelope, self.track, held.start_s, held.end_s, held.width)
        self.shown = shown = drawing.kept("intervals", (self.track,), read)
        lows, highs = shown.between(view.start_s, view.end_s)
        if len(lows):
            # Wide enough that ordinary variation does not look like an error, and not stretched by one long gap.
            usual_ms = _usual(lows)
            low, high = min(lows.min(), 0.85 * usual_ms), min(max(highs.max(), 1.15 * usual_ms), 3 * usual_ms)
            self.style.fitted = fitted_range(np.array([low]), np.array([high]), self.style.fitted)
        source = None if self._source is None else (signal_of(self._source), self._source.key)
        if layer := drawing.layer("trace", shown, self.value_range, source):
            if shown.reduced or not len(shown.lows):
                self.draw_values(drawing, layer, accent)
                return
            ys = self.y(shown.lows)
            broken = np.where(spans_gap(shown, _usual(shown.lows), self._source), np.nan, ys)
            layer.curve(shown.times_s, broken, translucent(accent, 90), smooth=True)
            if self.track.role is Role.BEATS:
                self._draw_by_class(drawing, layer, ys)
            else:
                self.draw_values(drawing, layer, accent)

    def _draw_by_class(self, drawing: Drawing, layer: Layer, ys: Floats) -> None:
        """Each interval has the mark of the beat that ends it. A crowd of N becomes dashes."""
        track, theme, times_s = self.track, drawing.look.theme, self.shown.times_s
        stop = track.beats.search(drawing.held.end_s, "right")
        codes = track.events.codes_at(track.beats.rows(slice(stop - len(times_s), stop)))
        crowded, marks = drawing.count_in_view(len(codes)) > _MOST_DOTS, {}
        for code in set(listed := codes.tolist()):
            tag = track.events.tags[code]
            name, suggested = class_of(tag.type), is_suggested(tag)
            if name != "N" or not crowded:
                mark = class_mark(theme, name, suggested=suggested)
                marks[code] = mark._replace(size_px=2.0 if crowded else 2.6, filled=not suggested, line_px=1.2)
        if crowded:
            marked, half_s = np.isin(codes, list(marks)), drawing.held.seconds_a_pixel / 2
            dashes_s, heights = times_s[~marked], ys[~marked]
            layer.segments(dashes_s - half_s, heights, dashes_s + half_s, heights, theme.accent, 2)
            times_s, ys = times_s[marked], ys[marked]
        layer.marks(times_s, ys, [marks[code] for code in listed if code in marks])
