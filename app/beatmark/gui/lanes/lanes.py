"""The lanes that hold tracks and comparisons, and what all lanes share."""

from collections.abc import Hashable, Sequence
from functools import partial

import numpy as np
from PySide6.QtCore import QRect, QRectF

from beatmark.gui.lanes import tracks
from beatmark.gui.lanes.class_marks import draw_class_rows
from beatmark.gui.lanes.drawing import Drawing, Layer, Look
from beatmark.gui.lanes.heights import LaneSize
from beatmark.gui.lanes.items import Label
from beatmark.gui.lanes.symbols import Mark
from beatmark.gui.state.scene import SpanSet
from beatmark.model.arrays import Floats
from beatmark.model.signals import Channel
from beatmark.model.tracks import Role, Track
from beatmark.scoring.comparison import TrackComparison

TRACK_HEIGHT_PX = 20
_PAIRED_S = 10.0  # further than any trigger lies from the beat or breath that it is matched with


class Lane:
    """What one row shows. `box` is its part to the right of the labels, and y counts pixels from its top.

    An edit makes anew the lanes that it touches. The items outlive them, and are found again by `key`.
    """

    size = LaneSize(TRACK_HEIGHT_PX, 0.0)

    def __init__(self, key: Hashable, title: str, active: Track | None = None) -> None:
        self.key, self.title, self.active = key, title, active
        self.box = QRect()
        self.channel: Channel | None = None
        self.tracks: Sequence[Track] = ()
        self.span_sets: Sequence[SpanSet] = ()

    @property
    def label_box(self) -> QRectF:
        return QRectF(8, 0, self.box.left() - 12, self.box.height())

    @property
    def middle_y(self) -> float:
        return (self.box.height() + 1) // 2

    def draw(self, drawing: Drawing) -> None:
        for place, span_set in enumerate(self.span_sets):
            if layer := drawing.layer(("spans", place), span_set):
                tracks.draw_spans(drawing, layer, span_set)
        heights_from = self.draw_content(drawing)
        names: list[Label] = []
        for place, span_set in enumerate(self.span_sets):
            inputs = span_set, drawing.look
            if named := drawing.kept(("names", place), inputs, partial(tracks.named_spans, drawing, span_set)):
                names += tracks.span_labels(drawing, named)
        drawing.write("names", names)
        self._draw_tracks(drawing, heights_from)

    def draw_content(self, drawing: Drawing) -> object:
        """Draw what lies between the spans and the points. Return what `y_of` depends on."""
        return None

    @property
    def label_inputs(self) -> object:
        """All that the titles and the scale depend on."""
        return self.title, self.box.height(), self.active in self.tracks

    def titles(self, look: Look) -> list[Label]:
        active = self.active in self.tracks
        return [Label(self.label_box, "✎ " * active + self.title, look.theme.accent if active else look.theme.text)]

    def scale_ticks(self, look: Look) -> list[tuple[float, str]]:
        """Return the y and the text of each tick on the lane's axis."""
        return []

    def mark_number(self, track: Track) -> int:
        return 0

    def y_of(self, times_s: Floats) -> Floats:
        """Return the height at which points at these times are drawn."""
        return np.full(len(times_s), float(self.middle_y))

    def _draw_tracks(self, drawing: Drawing, heights_from: object) -> None:
        shown: list[tuple[tracks.PlacedPoints, Track, int, bool]] = []
        # One track shows its classes. The others keep their own marks, by which they are told apart.
        leading = self.active if self.active in self.tracks else next(iter(self.tracks), None)
        classed = leading if leading is not None and leading.role is Role.BEATS else None
        for place, track in enumerate(self.tracks):
            number, active, name = self.mark_number(track), track is self.active, ("points", place)
            if tracks.is_crowded(drawing, ("crowd", place), track):
                if layer := drawing.layer(name, track, number):
                    tracks.draw_ticks(drawing, layer, track, number)
                if track is classed:
                    draw_class_rows(drawing, track, top=1 + 5 * len(self.tracks))
                continue
            inputs = track, heights_from, self.box.height()
            points = drawing.kept(name, inputs, partial(tracks.placed_points, drawing, track, self.y_of))
            shown.append((points, track, number, active))
            if layer := drawing.layer(name, points, number, active, track is classed):
                tracks.draw_points(drawing, layer, points, number, active=active, by_class=track is classed)
        if shown and (layer := drawing.layer("labels", *shown)):
            colour_of, labels = drawing.look.theme.track_colour, []
            for points, track, number, active in shown:
                labels += tracks.point_labels(
                    drawing, points, track.role, colour_of(number), with_comments=active, by_class=track is classed
                )
            layer.labels(tracks.apart(drawing, labels))


class TrackLane(Lane):
    def __init__(self, spans: SpanSet, active: Track | None) -> None:
        super().__init__(("track", spans.track.id), spans.track.stem, active)
        self.tracks, self.span_sets = [spans.track], [spans]


class ComparisonLane(Lane):
    """Hits are bars, false triggers crosses, and missed beats rings where their trigger should have been."""

    def __init__(self, comparison: TrackComparison, active: Track | None) -> None:
        super().__init__(("comparison", comparison.test.id), comparison.test.stem, active)
        self.tracks, self._comparison = [comparison.test], comparison

    def draw(self, drawing: Drawing) -> None:
        if tracks.is_crowded(drawing, "crowd", self._comparison.test):
            if layer := drawing.layer("crowd", self._comparison):
                self._draw_crowd(drawing, layer)
            return
        track, theme, middle = self._comparison.test, drawing.look.theme, self.middle_y
        points = drawing.kept("points", (track, middle), partial(tracks.placed_points, drawing, track, self.y_of))
        # Grey shows through for triggers that are not scored: outside the range, or inside a skipped artefact.
        if layer := drawing.layer("triggers", points):
            layer.uprights(points.times_s, middle - 3, middle + 2, theme.muted)
        if layer := drawing.layer("outcomes", self._comparison):
            self._draw_outcomes(drawing, layer)
        if layer := drawing.layer("notes", points):
            manual = np.array([tag.manual for tag in points.tags], dtype=np.bool_)
            layer.marks(points.times_s[manual], middle, Mark("diamond", theme.text, 2, filled=True))
            layer.labels(tracks.point_labels(drawing, points, track.role, theme.muted, with_comments=False))

    def _draw_crowd(self, drawing: Drawing, layer: Layer) -> None:
        axis, theme, matching, middle = drawing.held, drawing.look.theme, self._comparison.matching, self.middle_y
        hits_s, false_s, missed_s = map(axis.middles_s, matching.counts(axis.column_edges_s() - matching.centre_s))
        layer.uprights(hits_s, middle - 1, middle, theme.hit)
        layer.uprights(false_s, 2, middle - 3, theme.false)
        layer.uprights(missed_s, middle + 2, self.box.height() - 3, theme.missed)

    def _draw_outcomes(self, drawing: Drawing, layer: Layer) -> None:
        axis, theme, middle = drawing.held, drawing.look.theme, self.middle_y
        matching = self._comparison.matching.part(axis.start_s - _PAIRED_S, axis.end_s + _PAIRED_S)
        layer.uprights(axis.within(matching.hit_triggers_s), middle - 6, middle + 5, theme.hit, 2)
        for symbol, all_s, colour in (
            ("cross", matching.false_s, theme.false),
            ("circle", matching.missed_s + matching.centre_s, theme.missed),
        ):
            if len(all_s) and len(errors_s := axis.within(all_s)):
                errors_s = errors_s if len(errors_s) <= axis.width else axis.occupied_s(errors_s)
                line_px = tracks.line_width_px(drawing, len(errors_s))
                layer.marks(errors_s, middle, Mark(symbol, colour, 4.5, line_px=line_px))
