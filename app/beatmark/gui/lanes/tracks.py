"""Drawing a track's points and spans onto any lane."""

from bisect import bisect, bisect_left
from collections.abc import Callable, Hashable
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor

from beatmark.gui.lanes.drawing import Drawing, Layer
from beatmark.gui.lanes.items import Label
from beatmark.gui.lanes.symbols import Mark, point_mark
from beatmark.gui.state.scene import SpanSet
from beatmark.gui.widgets.theme import translucent
from beatmark.gui.widgets.translation import tr, tr_kind
from beatmark.model.arrays import Floats, expand_ranges
from beatmark.model.beat_classes import class_of, label_text
from beatmark.model.events import Tag
from beatmark.model.labels import IRREGULAR_RHYTHM
from beatmark.model.tracks import Role, Track

SPAN_BAND_PX = 15  # the strip along a span's top that holds its name
_PIXELS_A_MARK = 9
_HATCH_PX = 8
_MOST_BOLD_MARKS = 25
_MOST_SPANS_DRAWN = 60
_NARROWEST_NAMED_PX = 40
_NARROWEST_SHORTENED_PX = 50  # a text that is cut shorter says nothing
_PLAIN_LABELS = {Role.BEATS: ("N",), Role.BREATHS: ("N",)}


def is_crowded(drawing: Drawing, name: Hashable, track: Track) -> bool:
    """Tell whether the points in view, or far more beside it, lie too close for a mark each."""
    view, held, most = drawing.in_view, drawing.held, drawing.in_view.width // _PIXELS_A_MARK

    def read() -> list[float] | None:
        part = track.points.between(held.start_s, held.end_s)
        return None if part.stop - part.start > 10 * most else track.points[part].tolist()

    times_s = drawing.kept(name, (track, most), read)
    return times_s is None or bisect(times_s, view.end_s) - bisect_left(times_s, view.start_s) > most


def line_width_px(drawing: Drawing, count: int) -> float:
    """A crowd of marks gets thin outlines."""
    return 1.6 if drawing.count_in_view(count) <= _MOST_BOLD_MARKS else 1.0


def draw_ticks(drawing: Drawing, layer: Layer, track: Track, number: int) -> None:
    """A crowd of points becomes ticks along the top."""
    top = 1 + 5 * number % max(drawing.box.height() - 4, 1)
    layer.uprights(drawing.held.occupied_s(track.points), top, top + 3, drawing.look.theme.track_colour(number))


@dataclass(frozen=True, eq=False)
class PlacedPoints:
    """A track's points in the time that is held."""

    times_s: Floats
    tags: list[Tag]
    ys: Floats


def placed_points(drawing: Drawing, track: Track, y_of: Callable[[Floats], Floats]) -> PlacedPoints:
    held = track.points.between(drawing.held.start_s, drawing.held.end_s)
    times_s, tags = track.points[held], track.events.tags_at(track.points.rows(held))
    return PlacedPoints(times_s, tags, y_of(times_s))


def draw_points(
    drawing: Drawing, layer: Layer, points: PlacedPoints, number: int, *, active: bool, by_class: bool
) -> None:
    theme, line_px = drawing.look.theme, line_width_px(drawing, len(points.tags))
    if active:
        layer.uprights(points.times_s, 0, drawing.box.height(), translucent(theme.track_colour(number), 60))
    marks = {
        tag: point_mark(theme, number, tag, by_class=by_class)._replace(line_px=line_px) for tag in set(points.tags)
    }
    layer.marks(points.times_s, points.ys, [marks[tag] for tag in points.tags])
    # Where its class gives a beat its shape, the diamond of a person's beat hangs below it.
    if placed := [n for n, tag in enumerate(points.tags) if tag.manual and marks[tag].symbol != "diamond"]:
        diamond = Mark("diamond", theme.track_colour(number), 2.2, filled=True)
        layer.marks(points.times_s[placed], points.ys[placed] + 9, diamond)


def _is_letter(text: str) -> bool:
    """Tell whether a text is one letter, with or without a suggestion's question mark."""
    return len(text) == 1 or text[1:] == "?"


def apart(drawing: Drawing, labels: list[Label]) -> list[Label]:
    """Move each label that would print over another to a free line. Without one, only a beat's letter stays."""
    if not labels:
        return []
    metrics, lane_px, placed = drawing.look.metrics, drawing.box.height(), []
    near: list[QRectF] = []
    for label in sorted(labels, key=lambda each: each.box.left()):
        ink = QRectF(label.box)
        ink.setWidth(min(metrics.horizontalAdvance(label.text) + 3 * (not _is_letter(label.text)), ink.width()))
        near = [other for other in near if other.right() > ink.left()]
        places = (ink.translated(0, lines * metrics.height()) for lines in (0, 1, -1, 2, 3))
        inside = (place for place in places if place == ink or 0 <= place.top() <= lane_px - place.height())
        free = next((place for place in inside if not any(map(place.intersects, near))), None)
        if free is not None or _is_letter(label.text):
            near.append(ink if free is None else free)
            placed.append(label._replace(box=label.box.translated(0, near[-1].top() - ink.top())))
    return placed


def point_labels(
    drawing: Drawing, points: PlacedPoints, role: Role, colour: str, *, with_comments: bool, by_class: bool = False
) -> list[Label]:
    times_s, tags, ys, plain = points.times_s, points.tags, points.ys, _PLAIN_LABELS.get(role, ())
    if not any(tag.comment or tag.type not in plain for tag in tags):
        return []
    xs, height, lane_px = drawing.x_px(times_s).tolist(), drawing.look.metrics.height(), drawing.box.height()
    # Where a plugin has commented on every beat, the tooltip is the place for it.
    routine = len(tags) > 3 and all(tag.comment or tag.manual for tag in tags)
    labels = []
    for x, y, next_x, tag in zip(xs, ys.tolist(), [*xs[1:], drawing.held.width + 8], tags, strict=False):
        label = "" if tag.type in plain else label_text(tag)
        comment = tag.comment if (with_comments and (tag.manual or not routine)) or role is Role.MARKERS else ""
        if _is_letter(label):  # it stands by its mark, however close the next
            name, box = class_of(tag.type), QRectF(x + 6, min(max(y - height, 0), lane_px - height), 26, height)
            labels.append(
                Label(box, label, drawing.look.theme.class_colour(name) if by_class and name != "N" else colour)
            )
            label, x = "", x + 4 + 7 * len(label)
        if text := f"{label} {comment}".strip():
            room_px = next_x - x - 10
            if room_px >= _NARROWEST_SHORTENED_PX or room_px > drawing.look.metrics.horizontalAdvance(text) + 1:
                labels.append(Label(QRectF(x + 8, 0, room_px, min(height, lane_px)), text, colour))
    return labels


def draw_spans(drawing: Drawing, layer: Layer, span_set: SpanSet) -> None:
    """Artefacts are hatched, so that they do not rest on colour alone."""
    axis, height, role = drawing.held, drawing.box.height(), span_set.track.role
    colour, (starts_s, ends_s) = drawing.look.theme.span_colour(role), span_set.edges_s
    held = (ends_s >= axis.start_s) & (starts_s <= axis.end_s)
    if not (count := int(np.count_nonzero(held))):
        return
    if drawing.count_in_view(count) > _MOST_SPANS_DRAWN:
        layer.bands(*axis.covered_s(starts_s, ends_s), 0, height, translucent(colour, 70))
        return
    starts_s, ends_s = axis.pulled_in(starts_s[held]), axis.pulled_in(ends_s[held])
    layer.bands(starts_s, ends_s, 0, height, translucent(colour, 34))
    if role is Role.ARTEFACTS:
        _hatch(drawing, layer, starts_s, ends_s, translucent(colour, 70))
    layer.uprights(np.concatenate([starts_s, ends_s]), 0, height, colour)


def _hatch(drawing: Drawing, layer: Layer, starts_s: Floats, ends_s: Floats, colour: QColor) -> None:
    """Draw lines, since a brush's pattern would start anew in each piece of the picture."""
    axis, height = drawing.held, drawing.box.height()
    lefts, rights = np.rint(axis.x(starts_s)), np.rint(axis.x(ends_s))
    firsts, stops = (np.ceil(x / _HATCH_PX).astype(np.int64) for x in (lefts, rights + height))
    tops_x = _HATCH_PX * expand_ranges(firsts, stops)  # where each line would meet the lane's top
    from_x = np.maximum(np.repeat(lefts, stops - firsts), tops_x - height)
    to_x = np.minimum(np.repeat(rights, stops - firsts), tops_x)
    from_s, to_s = axis.time_s(from_x + 0.3), axis.time_s(to_x + 0.3)  # off the pixels' borders, where rounding wavers
    layer.segments(from_s, tops_x - from_x + 0.4, to_s, tops_x - to_x + 0.4, colour)


def named_spans(drawing: Drawing, span_set: SpanSet) -> list[tuple[float, float, str, float]]:
    """Return the left, the right, the name and its width for each held span that has room for one."""
    axis, role, named = drawing.held, span_set.track.role, []
    if span_set.longest_s < axis.seconds_a_pixel * _NARROWEST_NAMED_PX:
        return []
    for span in span_set.touching(axis.start_s, axis.end_s, at_least_s=axis.seconds_a_pixel * _NARROWEST_NAMED_PX):
        name = ": ".join(
            filter(None, (tr_kind(span.kind), tr_kind(span.comment) if span.kind == IRREGULAR_RHYTHM else span.comment))
        )
        if name := (name or tr("artefact") * role.holds_artefacts) + "?" * (role is Role.PROPOSALS):
            left, right = drawing.x_px(span.start_s), min(drawing.x_px(span.end_s), axis.width)
            named.append((left, right, name, drawing.look.metrics.horizontalAdvance(name) + 8.0))
    return named


def span_labels(drawing: Drawing, named: list[tuple[float, float, str, float]]) -> list[Label]:
    """A name stays in view as long as its span does, on a patch of paper that keeps it readable."""
    theme, height, labels = drawing.look.theme, drawing.box.height(), []
    named_to_x, low = drawing.x_px(drawing.in_view.start_s), height < 2 * SPAN_BAND_PX
    for start_x, right, name, width in named:
        if right - (left := max(start_x, named_to_x)) > _NARROWEST_NAMED_PX:
            box = QRectF(left + 1, 0, min(width, right - left - 2), height if low else SPAN_BAND_PX)
            named_to_x = box.right() - 1  # the names of spans that overlap stand side by side
            patch = None if low else translucent(theme.paper, 190)
            labels.append(Label(box, name, theme.text, patch=patch, indent_px=3))
    return labels
