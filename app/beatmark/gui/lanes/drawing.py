"""A ViewBox on the time axis, whose items are filled again only when what they show has changed."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike
from PySide6.QtCore import QRect, QRectF
from PySide6.QtGui import QColor, QFont, QFontMetrics
from PySide6.QtWidgets import QGraphicsItem

from beatmark.gui.lanes.columns import Columns
from beatmark.gui.lanes.items import (
    Bands,
    Colour,
    Label,
    Labels,
    Lines,
    Marks,
    Region,
    column_ends,
    pen_of,
    settle_bounds,
    show_x_range,
    still_view_box,
)
from beatmark.gui.lanes.strokes import Stroke, differences
from beatmark.gui.lanes.symbols import Mark
from beatmark.gui.lanes.time_axis import TimeAxis
from beatmark.gui.widgets.theme import Theme
from beatmark.model.arrays import Floats

_Item = TypeVar("_Item")
_Value = TypeVar("_Value")
_ITEMS_A_LAYER = 100
_SMOOTHED_PX = 2  # what smoothing and rounding may add to the ink


@dataclass(frozen=True)
class Look:
    theme: Theme
    font: QFont
    ratio: float  # the device's pixels in one of ours
    reworded: Callable[[str], str] = str  # what becomes of each text

    @cached_property
    def metrics(self) -> QFontMetrics:
        return QFontMetrics(self.font)

    def write(self, item: Labels, labels: Sequence[Label]) -> None:
        item.set_labels([label._replace(text=self.reworded(label.text)) for label in labels], self.font)


class Layer:
    """Items that are filled together, and reused. x is in seconds, and y in pixels from the ViewBox's top."""

    def __init__(self, view_box: Any) -> None:
        self.inputs: tuple[object, ...] | None = None
        self._view_box = view_box
        self._shown: list[Any] = []
        self._spare: list[Any] = []
        self._hidden: set[Any] = set()
        self._z_of: dict[Any, int] = {}  # asking Qt takes longer
        self.strokes: list[Stroke] = []
        self.strokes_before: list[Stroke] = []

    def start(self, depth: int, axis: TimeAxis, look: Look, bounds: QRectF) -> None:
        self._depth, self._axis, self._look, self._bounds = depth, axis, look, bounds
        self._clear()

    def finish(self) -> None:
        for item in self._spare:
            if item not in self._hidden:
                self._hidden.add(item)
                item.hide()

    def empty(self) -> None:
        self.inputs = None
        self._clear()
        self.finish()

    def curve(self, times_s: Floats, ys: Floats, colour: Colour, *, smooth: bool) -> None:
        self._lines(colour, 1.0, smooth=smooth).set_curve(xs := self._x(times_s), ys)
        self.strokes.append(Stroke(("curve", colour, smooth), (xs, xs, ys), _SMOOTHED_PX, joined=True))

    def envelope(self, times_s: Floats, tops: Floats, bottoms: Floats, colour: Colour) -> None:
        item = self._next(Columns)
        item.set_pen(pen_of(colour, 1.0, self._look.ratio))
        item.set_columns(xs := self._x(times_s), *column_ends(tops, bottoms))
        self.strokes.append(Stroke(("envelope", colour), (xs, xs, tops, bottoms), _SMOOTHED_PX, joined=True))

    def segments(
        self, from_s: ArrayLike, y0: ArrayLike, to_s: ArrayLike, y1: ArrayLike, colour: Colour, width_px: float = 1.0
    ) -> None:
        if np.size(from_s) and np.size(y0):
            self._lines(colour, width_px).set_segments(x0 := self._x(from_s), y0, x1 := self._x(to_s), y1)
            self.strokes.append(Stroke(("segments", colour, width_px), (x0, x1, y0, y1), width_px + _SMOOTHED_PX))

    def uprights(
        self, times_s: ArrayLike, top: ArrayLike, bottom: ArrayLike, colour: Colour, width_px: float = 1.0
    ) -> None:
        self.segments(times_s, top, times_s, bottom, colour, width_px)

    def marks(self, times_s: Floats, ys: ArrayLike, marks: Mark | Sequence[Mark]) -> None:
        if len(times_s):
            self._next(Marks).set_marks(xs := self._x(times_s), ys, marks, self._look.ratio)
            each = [marks] if isinstance(marks, Mark) else marks
            reach_px = 2 * max(mark.size_px + mark.line_px for mark in set(each))
            self.strokes.append(Stroke("marks", (xs, xs, ys, list(map(hash, each))), reach_px + _SMOOTHED_PX))

    def bands(self, starts_s: ArrayLike, ends_s: ArrayLike, top: ArrayLike, bottom: ArrayLike, colour: QColor) -> None:
        if np.size(starts_s) and np.size(top):
            self._next(Bands).set_bands(x0 := self._x(starts_s), x1 := self._x(ends_s), top, bottom, colour)
            self.strokes.append(Stroke(("bands", colour), (x0, x1, top, bottom), _SMOOTHED_PX))

    def region(self, start_s: float, end_s: float, top: float, bottom: float, colour: str) -> None:
        start, end = self._x(self._axis.pulled_in([start_s, end_s])).tolist()
        shares = top / self._view_box.height(), bottom / self._view_box.height()
        self._next(Region).set_region(start, end, shares, pen_of(colour, 1.0, self._look.ratio))
        self.strokes.append(Stroke(("region", colour), (start, end, top, bottom), 1 + _SMOOTHED_PX))

    def labels(self, labels: Sequence[Label]) -> None:
        if labels:
            self._look.write(self._next(Labels), labels)
            edges_px = np.array([(label.box.left(), label.box.right()) for label in labels]).T
            x0, x1 = (edges_px + self._view_box.x() - self._axis.left) * self._axis.seconds_a_pixel
            self.strokes.append(Stroke("labels", (x0, x1, list(map(_hash_of, labels))), _SMOOTHED_PX))

    def _clear(self) -> None:
        self._spare, self._shown = self._shown + self._spare, []
        self.strokes_before, self.strokes = self.strokes, []

    def _x(self, times_s: ArrayLike) -> Floats:
        return np.asarray(times_s, dtype=np.float64) - self._axis.start_s

    def _lines(self, colour: Colour, width_px: float, *, smooth: bool = False) -> Lines:
        return self._next(Lines).set_pen(pen_of(colour, width_px, self._look.ratio), smooth=smooth)

    def _next(self, kind: type[_Item]) -> _Item:
        item: Any = next((item for item in self._spare if type(item) is kind), None)
        if item is None:
            self._view_box.addItem(item := kind(), ignoreBounds=True)
        else:
            self._spare.remove(item)
        item.take_bounds(self._bounds)
        if item in self._hidden:
            self._hidden.remove(item)
            item.show()
        if self._z_of.get(item) != (z := _ITEMS_A_LAYER * self._depth + len(self._shown)):
            self._z_of[item] = z
            item.setZValue(z)
        self._shown.append(item)
        return item  # type: ignore[no-any-return]


def _hash_of(label: Label) -> int:
    colours = [None if colour is None else QColor(colour).rgba() for colour in (label.colour, label.patch)]
    return hash((label.box.top(), label.box.height(), label.text, label.align, label.indent_px, *colours))


class Drawing:
    """Between `begin` and `end`, ask for each layer from back to front. Those not asked for vanish.

    The items cover `held`, of which `in_view` is a part. The ViewBox counts seconds from the start of `held`, so that
    its range changes only with the zoom, and an SVG file's six digits suffice late in a week.
    """

    look: Look
    held: TimeAxis
    in_view: TimeAxis

    def __init__(self, parent: QGraphicsItem) -> None:
        self.view_box = still_view_box()
        self.view_box.setParentItem(parent)
        self.box = QRect()
        self._layers: dict[Hashable, Layer] = {}
        self._asked: list[Hashable] = []
        self._asked_before: list[Hashable] = []
        self._filled: list[Layer] = []
        self._kept: dict[Hashable, tuple[tuple[object, ...], Any]] = {}
        self._placed_at = QRect()
        self._x_range, self._bounds = (0.0, 0.0), QRectF()  # the ViewBox's range, across and as a whole
        self._fitted = False
        self._setting: object = None
        self._all_changed = True

    def begin(self, box: QRect, look: Look, held: TimeAxis, in_view: TimeAxis | None = None) -> None:
        self.look, self.held, self.in_view = look, held, in_view or held
        self.box = box
        if (setting := (box, look, held)) != self._setting:
            self._setting, self._all_changed, self._fitted = setting, True, False
            for layer in self._layers.values():
                layer.inputs = None

    def layer(self, name: Hashable, *inputs: object) -> Layer | None:
        """Return the layer to fill; None if it already shows these inputs."""
        layer = self._layers.get(name) or self._layers.setdefault(name, Layer(self.view_box))
        depth = len(self._asked)
        self._asked.append(name)
        if layer.inputs == inputs and self._asked_before[depth : depth + 1] == [name]:
            return None
        layer.inputs = inputs
        if not self._fitted:
            self._fit_view_box()
        layer.start(depth, self.held, self.look, self._bounds)
        self._filled.append(layer)
        return layer

    def write(self, name: Hashable, labels: Sequence[Label]) -> None:
        """Show texts that follow the view."""
        if labels and (layer := self.layer(name, *labels)):
            layer.labels(labels)

    def kept(self, name: Hashable, inputs: tuple[object, ...], compute: Callable[[], _Value]) -> _Value:
        """Return what `compute` gives for the time that is held, and call it only when that or the inputs change."""
        inputs, known = (self.held, self.look.ratio, *inputs), self._kept.get(name)
        if known is None or known[0] != inputs:
            known = self._kept[name] = inputs, compute()
        return known[1]

    def end(self) -> QRectF:
        """Return the part of the scene that now looks different."""
        for layer in self._filled:
            layer.finish()
        if self._asked != self._asked_before:
            for name in set(self._asked_before).difference(self._asked):
                self._layers[name].empty()
                self._filled.append(self._layers[name])
        changed = QRectF(self.box) if self._all_changed else self._changed_columns()
        self._asked_before, self._asked, self._filled, self._all_changed = self._asked, [], [], False
        return changed

    def drop_layers(self) -> None:
        """Take back the layers asked for so far, which a fault may have left half filled."""
        for name in self._asked:
            self._layers[name].empty()
            self._all_changed = True
        self._asked = []

    def forget(self) -> None:
        """Let go of all inputs, so that everything is read and filled again."""
        self._kept, self._setting = {}, None
        for layer in self._layers.values():
            layer.inputs = None

    def x_px(self, time_s: Any) -> Any:
        """Return a time's distance from the ViewBox's left edge, as labels need it."""
        return self.held.x(time_s) - self.box.left()

    def count_in_view(self, count_held: int) -> float:
        """Return how many things a view holds on average. It stays the same while scrolling through `held`."""
        return count_held * self.in_view.width / self.held.width

    def _fit_view_box(self) -> None:
        """This waits until there is something to draw."""
        box, view_box, pixel_s = self.box, self.view_box, self.held.seconds_a_pixel
        first_s = (box.left() - self.held.left) * pixel_s
        x_range = first_s, first_s + box.width() * pixel_s
        bounds = QRectF(first_s, 0, x_range[1] - first_s, box.height())
        if box != self._placed_at:
            view_box.setGeometry(QRectF(box))
            settle_bounds(view_box)
            view_box.setRange(xRange=x_range, yRange=(0, box.height()), padding=0, disableAutoRange=False)
            view_box.updateMatrix()
        elif x_range != self._x_range:
            show_x_range(view_box, *x_range, box.width())
        self._placed_at, self._x_range, self._bounds, self._fitted = QRect(box), x_range, bounds, True

    def _changed_columns(self) -> QRectF:
        changed, box, pixel_s = QRectF(), self.box, self.held.seconds_a_pixel
        for layer in self._filled:
            for first, last in differences(layer.strokes_before, layer.strokes, pixel_s):
                left = max(box.left(), self.held.left + first / pixel_s)
                if (right := min(box.right() + 1, self.held.left + last / pixel_s)) > left:
                    changed |= QRectF(left, box.top(), right - left, box.height())
        return changed
