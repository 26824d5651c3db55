"""What lies over the lanes and changes often: the cursor, the selection, the open doubt and a gesture's preview."""

from contextlib import suppress
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QRect, QRectF, Qt
from PySide6.QtGui import QColor, QRegion
from PySide6.QtWidgets import QGraphicsItem, QGraphicsRectItem

from beatmark.formats.file_samples import SignalFileError
from beatmark.gui.lanes.drawing import Drawing, Layer, Look
from beatmark.gui.lanes.items import NO_PEN, Label
from beatmark.gui.lanes.lanes import Lane
from beatmark.gui.lanes.stack import Stack
from beatmark.gui.lanes.symbols import Mark
from beatmark.gui.state import Questions, Selection, Viewport
from beatmark.gui.state.questions import Question
from beatmark.gui.state.readout import Readout
from beatmark.gui.widgets.theme import Theme, translucent
from beatmark.gui.widgets.translation import tr
from beatmark.model.arrays import Floats
from beatmark.model.pairing import Span
from beatmark.model.tracks import Track


class Shading(NamedTuple):
    """A range of time across `box`, with a caption that stays in view."""

    box: QRect
    from_s: float
    to_s: float
    colour: str
    text: str = ""


class Insertion(NamedTuple):
    """A lane that is being moved, and the y of the gap where it would go."""

    box: QRect
    y: int


Preview = Shading | Insertion | None


class Overlay:
    def __init__(
        self, stack: Stack, viewport: Viewport, selection: Selection, questions: Questions, readout: Readout
    ) -> None:
        self._stack, self._viewport, self._selection = stack, viewport, selection
        self._questions, self._readout = questions, readout

    def attach(self, parent: QGraphicsItem) -> None:
        self._drawing = Drawing(parent)
        self._theme: Theme | None = None
        # The cursor, the current lane's mark, a lane that is being moved, and its gap, each with its place.
        self._bars = {QGraphicsRectItem(parent): QRectF() for _ in range(4)}
        for bar in self._bars:
            bar.setPen(NO_PEN)

    def follow(self, look: Look, preview: Preview, version: int) -> QRegion:
        """Return what looks different. `version` changes whenever the lanes, the selection or the question may have."""
        stack, selection, drawing, theme = self._stack, self._selection, self._drawing, look.theme
        axis, whole = stack.axis, stack.lanes_box
        drawing.begin(whole, look, axis)
        track, span, question = selection.active_track, selection.span, self._questions.current
        if layer := drawing.layer("chosen", version) if len(selection.stamps) or span or question else None:
            for lane in stack.visible_lanes():
                with suppress(SignalFileError):  # the lane says why
                    self._draw_chosen(layer, lane, track, span, question)
        shadings = [preview] if isinstance(preview, Shading) else []
        if range_s := selection.range_s:
            shadings.insert(0, Shading(whole, *range_s, theme.accent, self._readout.caliper_text(*range_s)))
        elif selection.edges_s:
            shadings.insert(0, Shading(whole, *selection.edges_s, theme.accent))
        for place, shading in enumerate(shadings):
            if layer := drawing.layer(place, shading):
                self._shade(layer, shading)
        if not stack.visible_lanes():
            text = tr("Nothing is shown. Tick a channel in the list on the left.")
            box = QRectF(0, 0, whole.width(), whole.height())
            drawing.write("empty", [Label(box, text, theme.muted, Qt.AlignmentFlag.AlignHCenter)])
        return self._place_bars(look, preview) + drawing.end().toAlignedRect()

    def _place_bars(self, look: Look, preview: Preview) -> QRegion:
        stack, theme, axis = self._stack, look.theme, self._stack.axis
        x = axis.x(self._viewport.cursor_s)
        cursor = QRectF(int(x), 0, 1, stack.lanes_height) if axis.left - 1 < x < axis.right + 1 else QRectF()
        box = next((stack.visible_box(lane) for lane in stack.visible_lanes() if stack.is_current(lane)), QRect())
        current, moved, gap, changed = QRectF(0, box.top(), 3, box.height()), QRectF(), QRectF(), QRegion()
        if isinstance(preview, Insertion):
            moved = QRectF(0, preview.box.top(), axis.right, preview.box.height())
            gap = QRectF(0, min(max(preview.y - 2, 0), stack.scrolling_height - 2), axis.right, 3)
        for (bar, before), place in zip(self._bars.items(), (cursor, current, moved, gap), strict=True):
            if place != before:
                changed += QRegion(before.toAlignedRect()) + place.toAlignedRect()
                bar.setRect(place)
                self._bars[bar] = place
        if theme is not self._theme:
            self._theme, accent = theme, QColor(theme.accent)
            colours = translucent(theme.text, 130), accent, translucent(theme.accent, 36), accent
            for bar, colour in zip(self._bars, colours, strict=True):
                bar.setBrush(colour)
        return changed

    def _draw_chosen(
        self, layer: Layer, lane: Lane, track: Track | None, span: tuple[Track, Span] | None, question: Question | None
    ) -> None:
        if track is not None and track in lane.tracks:
            if len(self._selection.stamps):
                self._draw_selected(layer, lane, track.events.stamps_at(self._selection.rows) / track.rate_hz)
            if question is not None:
                self._draw_question(layer, lane, question)
        if span and any(s.track is span[0] and s.lead in (None, span[1].lead or s.lead) for s in lane.span_sets):
            box = self._stack.visible_box(lane)
            left, right = self._drawing.held.pulled_in([span[1].start_s, span[1].end_s])
            xs, ys = np.array([left, right, right, left]), np.repeat([box.top() + 1, box.bottom() - 1], 2)
            layer.segments(xs, ys, np.roll(xs, 1), np.roll(ys, 1), self._drawing.look.theme.text, 2)

    def _draw_selected(self, layer: Layer, lane: Lane, times_s: Floats) -> None:
        axis, theme, box = self._drawing.held, self._drawing.look.theme, self._stack.visible_box(lane)
        times_s, top, bottom, half_s = axis.within(times_s), box.top(), box.bottom() + 1, 4.5 * axis.seconds_a_pixel
        if len(times_s) > axis.width / 9:
            layer.uprights(axis.occupied_s(times_s), top, bottom - 1, translucent(theme.accent, 90))
        else:
            layer.bands(times_s - half_s, times_s + half_s, top, bottom, translucent(theme.accent, 50))
            self._mark(layer, lane, times_s, Mark("circle", theme.text, 8))

    def _draw_question(self, layer: Layer, lane: Lane, question: Question) -> None:
        """Show the place or stretch, with a cross on what the fix would remove and a plus on what it would add."""
        axis, theme, box = self._drawing.held, self._drawing.look.theme, self._stack.visible_box(lane)
        if question.end_s is None:
            from_s, to_s = axis.pulled_in(question.time_s + np.array([-18, 18]) * axis.seconds_a_pixel)
            layer.bands(from_s, to_s, box.top(), box.bottom() + 1, translucent(theme.missed, 40))
        else:
            margin_s, text = min(12 * axis.seconds_a_pixel, 0.3), self._questions.place_text(question)
            self._shade(layer, Shading(box, question.time_s - margin_s, question.end_s + margin_s, theme.missed, text))
        if question.label and question.remove_s == question.add_s:
            return
        for symbol, all_s, colour in zip(
            ("cross", "plus"), question.ascending_s, (theme.false, theme.hit), strict=True
        ):
            if len(times_s := axis.within(all_s)) < axis.width / 20:  # closer together, they would hide the signal
                self._mark(layer, lane, times_s, Mark(symbol, colour, 8))

    def _mark(self, layer: Layer, lane: Lane, times_s: Floats, mark: Mark) -> None:
        box, ys = self._stack.visible_box(lane), lane.box.top() + lane.y_of(times_s)
        seen = (ys >= box.top()) & (ys <= box.bottom())
        layer.marks(times_s[seen], ys[seen], mark)

    def _shade(self, layer: Layer, shading: Shading) -> None:
        drawing, box = self._drawing, shading.box
        start_s, end_s = sorted((shading.from_s, shading.to_s))
        left, right, room = drawing.x_px(start_s), drawing.x_px(end_s), drawing.held.width
        if right < 0 or left > room:
            return
        layer.region(start_s, end_s, box.top(), box.bottom() + 1, shading.colour)
        if shading.text:
            width = drawing.look.metrics.horizontalAdvance(shading.text) + 14
            middle = (max(left, 0) + min(right, room)) / 2
            caption = QRectF(min(max(middle - width / 2, 0), room - width), box.top() + 1, width, 19)
            paper = drawing.look.theme.paper
            layer.labels([Label(caption, shading.text, paper, Qt.AlignmentFlag.AlignHCenter, shading.colour)])
