"""What a page is drawn with. Each item serves all rows: x is the seconds along a row, and y counts traces downwards."""

from collections.abc import Iterable, Sequence
from functools import cache
from typing import Any

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QBrush, QColor, QFont, QPainterPath, QPen, QTransform

from beatmark.gui.lanes.items import NO_BRUSH, NO_PEN, Bands, Lines, Marks, pen_of
from beatmark.gui.lanes.symbols import Mark
from beatmark.gui.state.page_rows import Extent, Rows, wrapped
from beatmark.gui.widgets.theme import Theme, translucent
from beatmark.model.arrays import Floats
from beatmark.model.beat_classes import class_of, label_text
from beatmark.model.events import Tag
from beatmark.model.labels import is_suggested
from beatmark.model.tracks import Role
from beatmark.overview.envelope import Envelope

Band = tuple[Floats, Floats, Sequence[int]]  # starts, ends, and the numbers of the channels that they lie on
_TOP, _BOTTOM = 0.2, 0.97  # of a trace's room; the beats' ticks stand above it
_TICK_PX = 4
_LETTER_BOX_PX = 32
_LONGEST_LABEL = 3


@cache
def _lettering(text: str) -> QPainterPath:
    """Return a symbol that shows a text below its place. pyqtgraph knows its symbols by their identity."""
    font, path = QFont(), QPainterPath()
    font.setPixelSize(10)
    font.setBold(True)
    path.addText(0, 8, font, text if len(text) <= _LONGEST_LABEL else "…")
    path.translate(-path.boundingRect().center().x(), 0)
    return QTransform.fromScale(1 / _LETTER_BOX_PX, 1 / _LETTER_BOX_PX).map(path)


@cache
def _brush(colour: str) -> QBrush:
    return QBrush(QColor(colour))


class Letters(Marks):
    """Hundreds of labels as symbols, each of which is drawn once and then only copied."""

    def dress(self, colour: str, ratio: float) -> None:
        self.fragmentAtlas.setDevicePixelRatio(ratio)
        self.fragmentAtlas.clear()
        self.opts.update(size=_LETTER_BOX_PX, pen=NO_PEN, brush=_brush(colour))

    def set_letters(self, xs: Floats, ys: Floats, texts: Sequence[str], colours: Sequence[str] = ()) -> None:
        self.texts = texts
        self.setVisible(bool(texts))
        if texts:
            self.setData(
                xs, ys, symbol=list(map(_lettering, texts)), brush=list(map(_brush, colours)) or self.opts["brush"]
            )


class RowBands(Bands):
    """Spans, cut at the rows' ends."""

    def dress(self, brush: QBrush | QColor, pen: Any = NO_PEN) -> None:
        self._brush = brush
        self.opts["pen"] = pen

    def set_spans(self, rows: Rows, channel_count: int, bands: Iterable[Band]) -> None:
        parts = []
        for starts_s, ends_s, numbers in bands:
            in_rows, lefts_s, rights_s = rows.pieces(starts_s, ends_s)
            parts += [(lefts_s, rights_s, in_rows * channel_count + number) for number in numbers if len(in_rows)]
        self.setVisible(bool(parts))
        if parts:
            lefts_s, rights_s, tops = map(np.concatenate, zip(*parts, strict=True))
            self.set_bands(lefts_s, rights_s, tops, tops + 1, self._brush)


class PageItems:
    def __init__(self, box: Any) -> None:
        self._box = box
        self._rows, self._channel_count, self._ratio = Rows(0.0, 1.0, 1), 1, 1.0
        self.grid, self.gaps, self.doubts, self.hatching = Lines(), RowBands(), RowBands(), RowBands()
        self.spans = {role: RowBands() for role in (Role.SPANS, Role.PROPOSALS, Role.ARTEFACTS)}
        self.traces = Lines(), Lines()  # neighbours differ in shade
        self.ticks, self.labels, self.badges, self.doubt_marks = Lines(), Letters(), Marks(), Letters()
        self.range, self.marking, self.outline, self.cursor = RowBands(), RowBands(), RowBands(), Lines()
        below = self.grid, self.gaps, self.doubts, *self.spans.values(), self.hatching
        marks = self.ticks, self.badges, self.doubt_marks, self.labels
        above = *marks, self.range, self.marking, self.outline, self.cursor
        stacked: list[Any] = [*below, *self.traces, *above]
        for depth, item in enumerate(stacked):
            item.setZValue(depth)
            box.addItem(item, ignoreBounds=True)

    def dress(self, theme: Theme, track_number: int, ratio: float) -> None:
        self._theme, self._ratio = theme, ratio
        self.grid.set_pen(pen_of(theme.grid))
        self.gaps.dress(translucent(theme.muted, 50))
        self.doubts.dress(translucent(theme.missed, 55))
        dashed = QPen(pen_of(theme.missed))
        dashed.setStyle(Qt.PenStyle.DashLine)
        self.spans[Role.SPANS].dress(translucent(theme.accent, 14))
        self.spans[Role.PROPOSALS].dress(translucent(theme.missed, 24), dashed)
        self.spans[Role.ARTEFACTS].dress(translucent(theme.artefact, 34), pen_of(theme.artefact))
        self.hatching.dress(QBrush(translucent(theme.artefact, 110), Qt.BrushStyle.BDiagPattern))
        for item, colour in zip(self.traces, (theme.trace, theme.muted), strict=True):
            item.set_pen(pen_of(colour))
        self.ticks.set_pen(pen_of(theme.track_colour(track_number), 1, ratio))
        self.labels.dress(theme.false, ratio)
        self.doubt_marks.dress(theme.paper, ratio)
        self._badge = Mark("circle", theme.missed, 5.5, filled=True)
        self.range.dress(translucent(theme.accent, 36), pen_of(theme.accent))
        self.marking.dress(translucent(theme.artefact, 70), pen_of(theme.artefact))
        self.outline.dress(NO_BRUSH, pen_of(theme.text, 2, ratio))
        self.cursor.set_pen(pen_of(theme.accent, 2, ratio))

    def arrange(self, rows: Rows, channel_count: int, grid_s: Floats) -> None:
        before = self._rows.row_s, self._rows.count, self._channel_count
        self._rows, self._channel_count = rows, channel_count
        if before == (rows.row_s, rows.count, channel_count):
            return
        height = rows.count * channel_count
        self._box.setRange(xRange=(0, rows.row_s), yRange=(0, height))
        uprights = [(x, 0, x, height) for x in grid_s.tolist()]
        rules = [(0, y, rows.row_s, y) for y in range(channel_count, height + 1, channel_count)]
        self.grid.set_segments(*np.transpose(uprights + rules))

    def show_traces(self, traces: Sequence[tuple[Envelope, Extent, bool]], columns: int) -> None:
        """Take each channel's extremes, extent and inversion. What exceeds the extent stays inside its own row."""
        rows, count = self._rows, self._channel_count
        ys = np.full((2, count, rows.count, columns + 1), np.nan)  # the last column keeps the rows apart
        for number, (shown, (low, high), inverted) in enumerate(traces):
            heights = np.clip(wrapped(shown, rows, columns), low, high)
            heights -= low if inverted else high
            heights *= (_BOTTOM - _TOP) / (high - low if inverted else low - high)
            tops = np.arange(rows.count)[:, np.newaxis] * count + (number + _TOP)
            np.add(heights if inverted else heights[::-1], tops, out=ys[:, number, :, :-1])
        along_s = np.linspace(0, rows.row_s, columns + 1)
        for first, item in enumerate(self.traces):
            item.setVisible(first < count)
            if first < count:
                tops, bottoms = ys[:, first :: len(self.traces)].reshape(2, -1)
                xs = np.tile(along_s, len(tops) // len(along_s))
                item.set_envelope(xs, tops, bottoms, 0.6 * self._pixel_height / self._ratio)

    def show_points(self, by_label: dict[Tag, Floats], plain: str, number: int) -> None:
        """A beat with the plain label has a tick, which lies flat while it is a suggestion. Any other has its label."""
        ticked = {tag: times_s for tag, times_s in by_label.items() if tag.type in (plain, "")}
        xs, ys = self._places(np.concatenate([[], *ticked.values()]), number)
        flat = np.repeat(np.array(list(map(is_suggested, ticked)), np.bool_), list(map(len, ticked.values())))
        pixel_s, middles = self._rows.row_s / max(self._box.width(), 1), ys + (_TICK_PX + 1) / 2 * self._pixel_height
        half_s, half = (_TICK_PX - 1) / 2 * pixel_s * flat, (_TICK_PX - 1) / 2 * self._pixel_height * ~flat
        self.ticks.set_segments(xs - half_s, middles - half, xs + half_s, middles + half)
        others = {tag: times_s for tag, times_s in by_label.items() if tag not in ticked}
        tags = [tag for tag, times_s in others.items() for _ in range(len(times_s))]
        colours = [self._theme.class_colour(class_of(tag.type)) for tag in tags]
        xs, ys = self._places(np.concatenate([[], *others.values()]), number)
        texts = list(map(label_text, tags))
        edge_s = _TICK_PX * pixel_s * np.minimum(list(map(len, texts)), 2)  # so that no letter is cut in half
        self.labels.set_letters(np.clip(xs, edge_s, self._rows.row_s - edge_s), ys, texts, colours)

    def show_doubts(self, starts_s: Floats, ends_s: Floats, number: int) -> None:
        """A doubt is shaded, and has a question mark in front of it in each of its rows."""
        margin_s = self._rows.row_s / 70
        rows, lefts_s, _ = self._rows.pieces(starts_s, ends_s + 1e-6)
        self.show_bands(self.doubts, [(starts_s - margin_s, ends_s + margin_s, [number])])
        xs, tops = lefts_s - margin_s, rows.astype(np.float64) * self._channel_count + number
        xs = np.where(xs < margin_s / 2, lefts_s + margin_s, xs)
        self.badges.setVisible(bool(len(rows)))
        if len(rows):
            self.badges.set_marks(xs, tops + 6 * self._pixel_height, self._badge, self._ratio)
        self.doubt_marks.set_letters(xs, tops + 1.5 * self._pixel_height, ["?"] * len(rows))

    def show_bands(self, item: RowBands, bands: Iterable[Band]) -> None:
        item.set_spans(self._rows, self._channel_count, bands)

    def show_cursor(self, time_s: float, number: int) -> None:
        xs, ys = self._places(np.array([time_s]), number)
        self.cursor.set_uprights(xs, ys, ys + 1)

    @property
    def _pixel_height(self) -> float:
        return self._rows.count * self._channel_count / max(float(self._box.height()), 1)

    def _places(self, times_s: Floats, number: int) -> tuple[Floats, Floats]:
        rows, along_s = self._rows.place(times_s)
        return along_s, rows * float(self._channel_count) + number
