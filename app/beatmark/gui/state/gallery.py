"""The gallery's state: whether it stands in for the lanes, which beats it holds, and in what order."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import Signal

from beatmark.gui.state import ChannelSetup, Document, Questions, Selection, StatusMessages, Viewport
from beatmark.gui.state.paging import Paging
from beatmark.gui.state.part import StatePart
from beatmark.gui.state.shape_groups import ShapeGroups
from beatmark.gui.state.tasks import Task
from beatmark.gui.state.tile_grid import TileGrid
from beatmark.gui.state.tile_waves import TileScale, tile_scale
from beatmark.gui.widgets.translation import tr
from beatmark.model.arrays import Bools, Floats
from beatmark.model.errors import BeatmarkError, CancelledError, EditError
from beatmark.model.signals import Channel
from beatmark.model.tracks import Track
from beatmark.review.gallery import Order, after_moves, beats_by_label, codes_at, in_order, prematurity
from beatmark.review.shapes import Shapes, distances_from

_NO_BEATS: Floats = np.empty(0)
_MOST_COMPARED = 200  # beats, by which a group is known again


class BeatSet(NamedTuple):
    """Ascending beats: those of a shape group, those with a label, or any others."""

    title: str
    times_s: Floats
    group: int | None = None
    label: str | None = None


class Gallery(StatePart):
    """A beat keeps its place until the gallery is opened or sorted anew, whatever is done to it meanwhile.

    The gallery gives way to the lanes when anything else points out a place.
    """

    toggled = Signal()
    changed = Signal()  # the beats, or their order
    progressed = Signal(float)

    def __init__(
        self,
        document: Document,
        viewport: Viewport,
        setup: ChannelSetup,
        selection: Selection,
        questions: Questions,
        paging: Paging,
        groups: ShapeGroups,
        status: StatusMessages,
    ) -> None:
        super().__init__(document)
        self._document, self._viewport, self._setup, self._selection = document, viewport, setup, selection
        self._questions, self._paging, self._groups, self._status = questions, paging, groups, status
        self.shown = self._acting = self._waiting = False
        self.opened: BeatSet | None = None
        self.order = self._usual_order = Order.ATYPICAL
        self.times_s = self.prematurity = _NO_BEATS  # by tile, as they were when the beats were sorted
        self._examples_s = _NO_BEATS
        self._opened_on: Track | None = None
        self._sorted_on: Track | None = None
        self.scale: TileScale | None = None
        self.grid = TileGrid(self)
        self._task: Task | None = None
        self._known_shapes: Shapes | None = None  # while these stay, a group changes only by a split
        groups.watchers.append(lambda: self.shown)
        groups.changed.connect(self._follow_groups)
        groups.progressed.connect(self.progressed)
        selection.track_changed.connect(self._forget)
        for signal in (selection.changed, questions.changed, paging.toggled):
            signal.connect(self._give_way)
        viewport.moved.connect(self.leave)

    @property
    def leads(self) -> list[Channel]:
        """Those that the shapes are told by, in the lanes' order and less the hidden ones."""
        leads = {lead.key: lead for lead in self._groups.leads}
        return [leads[each.key] for each in self._setup.shown if each.key in leads] or [*leads.values()][:1]

    @property
    def working(self) -> bool:
        return self._task is not None or (self._waiting and self._groups.working)

    def times_now_s(self, tiles: slice | Bools) -> Floats:
        """Return the times of some tiles' beats, which may have been moved since."""
        track = self._selection.require_track()
        return after_moves(track, self._sorted_on or track, self.times_s[tiles])

    def label_sets(self) -> list[BeatSet]:
        by_label = beats_by_label(self._selection.require_track())
        return [BeatSet(tr("Label {0}", label), times_s, label=label) for label, times_s in by_label.items()]

    def group_set(self, number: int) -> BeatSet:
        group = self._groups.groups[number]
        return BeatSet(tr("No common shape") if group.misfits else tr("Shape {0}", number + 1), group.times_s, number)

    def whole_set(self) -> BeatSet:
        return BeatSet(tr("All beats"), self._selection.require_track().beat_times_s)

    def toggle(self) -> None:
        """Open several selected beats. Else go back to what was open, or open the selected beat's label, or all."""
        if self.shown:
            self.leave()
            return
        track, range_s = self._selection.require_track(), self._selection.range_s
        chosen_s = track.beats[track.beats.between(*range_s)] if range_s else self._selection.stamps / track.rate_hz
        if len(chosen_s) > 1:
            self.open(BeatSet(tr("Selection"), np.sort(chosen_s)))
        elif self.opened is not None:
            self._enter()
        else:
            labels = [tag.type for tag in track.events.tags_at(self._selection.rows)]
            self.open(next((each for each in self.label_sets() if each.label in labels), self.whole_set()))

    def open(self, beats: BeatSet) -> None:
        self._enter()
        self.opened, self.order, self._opened_on = beats, self._usual_order, self._selection.require_track()
        self._sort()

    def open_next(self, direction: int) -> None:
        """Go on to the next shape group, or from a label to the next label."""
        opened = self.opened
        if opened is not None and opened.label is not None:
            sets = self.label_sets()
            number = next((n for n, each in enumerate(sets) if each.label == opened.label), None)
        else:
            sets = [self.group_set(n) for n, counts in enumerate(self._groups.label_counts) if counts]
            number = next((n for n, each in enumerate(sets) if opened and each.group == opened.group), None)
        if 0 <= (number := 0 if number is None else number + direction) < len(sets):
            self.open(sets[number])
        else:
            self._status.post(tr("There is no further group."))

    def set_order(self, order: Order) -> None:
        if order is Order.LIKE:
            self._examples_s = np.sort(self._selected_s())
        else:
            self._usual_order = order
        self.order = order
        self._sort()

    def leave(self) -> None:
        if self.shown and not self._acting:
            self.shown = False
            self.toggled.emit()

    def show_in_lanes(self, number: int) -> None:
        track, time_s = self._selection.require_track(), float(self.times_now_s(slice(number, number + 1))[0])
        self._viewport.look_at(time_s)
        self._selection.select_point(track, track.stamp_at(time_s))

    def split_off(self) -> None:
        """Make a group of the selected beats. If a group is open, they leave it."""
        self._groups.split_off(times_s := self._selected_s())
        self._status.post(tr("Beats split off into a group of their own: {0:,}.", len(times_s)))

    def hidden_count(self) -> int:
        """Return how many selected beats are out of view. If all are, show the first and refuse."""
        self._selected_s()
        if not self.grid.selected_in_view:
            self.grid.reveal(int(self.grid.selected.argmax()))
            raise EditError(tr("The selected beats were out of view, so nothing was changed. Here they are."))
        return self.grid.selected_count - self.grid.selected_in_view

    @contextmanager
    def acting(self, *, on_selected: bool = False) -> Iterator[None]:
        """Let a command run without giving way to the lanes. `on_selected` lends it the selected beats."""
        self._acting = True
        try:
            if on_selected:
                stamps = np.rint(np.sort(self._selected_s()) * self._selection.require_track().rate_hz)
                self._selection.select_stamps(stamps.astype(np.int64))
            yield
        finally:
            self._selection.clear()
            self._acting = False

    def _selected_s(self) -> Floats:
        times_s = self.times_now_s(self.grid.selected)
        if not len(times_s := times_s[codes_at(self._selection.require_track(), times_s) >= 0]):
            raise EditError(tr("Select beats first: click or drag over them, or press Ctrl+A."))
        return times_s

    def _enter(self) -> None:
        if not self._groups.leads:
            raise BeatmarkError(tr("The gallery needs a track of beats on a signal."))
        if not self.shown:
            self._paging.leave()
            self._selection.clear()
            self._questions.dismiss()
            self.shown = True
            self.toggled.emit()
            self._groups.follow()

    def _sort(self) -> None:
        """Nothing is shown meanwhile, so that no tile changes under the user's hand."""
        if self._task is not None:
            self._task.stop()
        shapes, opened, order, examples_s = self._groups.shapes, self.opened, self.order, self._examples_s
        track, leads, opened_on = self._selection.trigger_track, self._groups.leads, self._opened_on
        self._sorted_on = track
        self._task, self._waiting = None, shapes is None and opened is not None
        if shapes is not None and opened is not None and track is not None and leads:

            def work(task: Task) -> tuple[Floats, Floats, TileScale]:
                if opened.label is None:
                    times_s = after_moves(track, opened_on or track, opened.times_s)
                else:
                    times_s = beats_by_label(track).get(opened.label, _NO_BEATS)
                times_s = np.unique(times_s[codes_at(track, times_s) >= 0])
                early = prematurity(track.beat_times_s, times_s)
                if order is Order.LIKE:
                    far = task.call(distances_from, leads, shapes, examples_s, times_s, length_s=leads[0].duration_s)
                    tiles = np.argsort(far, kind="stable")
                else:
                    tiles = in_order(order, shapes, times_s, early)
                return times_s[tiles], early[tiles], tile_scale(leads, track.beat_times_s, times_s)

            self._task = Task(self, work).start(self._on_sorted, self._on_failure, self.progressed.emit)
        self._show(_NO_BEATS, _NO_BEATS)

    def _on_sorted(self, found: tuple[Floats, Floats, TileScale]) -> None:
        self._task, self.scale, track = None, found[2], self._selection.require_track()
        self._selection.group_stamps = np.rint(found[0] * track.rate_hz).astype(np.int64)  # for stepping in the lanes
        self._show(*found[:2])
        if self.order is Order.LIKE:
            self.grid.select(np.flatnonzero(np.isin(self.times_s, self._examples_s)))

    def _on_failure(self, error: Exception) -> None:
        self._task = None
        self.changed.emit()
        if not isinstance(error, CancelledError):
            raise error

    def _show(self, times_s: Floats, early: Floats) -> None:
        self.times_s, self.prematurity = times_s, early
        self.grid.fill(len(times_s))
        self.changed.emit()

    def _follow_groups(self) -> None:
        opened, groups = self.opened, self._groups.groups
        if not self._groups.leads:
            self._forget()
        elif self._waiting or self._groups.shapes is None:
            self._sort()
        elif opened is not None and opened.group is not None:
            # The group is known again by its beats, wherever the new order has put it.
            some_s = opened.times_s[:: len(opened.times_s) // _MOST_COMPARED + 1]
            shared = [np.isin(some_s, group.times_s).sum() for group in groups]
            now = self.group_set(int(np.argmax(shared))) if any(shared) else opened._replace(group=None)
            split = self._groups.shapes is self._known_shapes and not np.array_equal(now.times_s, opened.times_s)
            self.opened = now if split else now._replace(times_s=opened.times_s)
            self._sort() if split else self.changed.emit()
        self._known_shapes = self._groups.shapes

    def _forget(self) -> None:
        self._acting, opened, self.opened = False, self.opened, None
        self.leave()
        if opened is not None:
            self._sort()

    def _give_way(self) -> None:
        selection = self._selection
        if self._paging.shown or self._questions.current or len(selection.stamps) or selection.span:
            self.leave()


def order_titles() -> dict[Order, str]:
    return {
        Order.ATYPICAL: tr("Least typical first"),
        Order.PREMATURE: tr("Most premature first"),
        Order.TIME: tr("By time"),
        Order.LIKE: tr("Most like the selected first"),
    }
