"""The edited track's beats, grouped by waveform on a thread, and the groups that the user has split off."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import Signal

from beatmark.gui.state import Document, Selection
from beatmark.gui.state.part import StatePart
from beatmark.gui.state.tasks import Task, timer
from beatmark.model.arrays import Floats
from beatmark.model.errors import CancelledError
from beatmark.model.signals import Channel
from beatmark.model.tracks import Track
from beatmark.review.gallery import LabelCounts, changed_beats_s, codes_at
from beatmark.review.shapes import ShapeGroup, Shapes, group_of, group_shapes, shape_leads

_REGROUP_AFTER_MS = 1200  # so that the groups stay put during a run of edits


class _Split(NamedTuple):
    track_id: str
    times_s: Floats
    undo_depth: int  # the edits before it


class ShapeGroups(StatePart):
    """Grouping runs only while someone watches. A split is no part of the recording, but undo takes it back in turn."""

    changed = Signal()
    progressed = Signal(float)

    def __init__(self, document: Document, selection: Selection) -> None:
        super().__init__(document)
        self._document, self._selection = document, selection
        self.shapes: Shapes | None = None
        self.groups: list[ShapeGroup] = []
        self.watchers: list[Callable[[], bool]] = []  # each tells whether it needs the groups now
        self._checked: Track | None = None  # its beats are all among those grouped, or being grouped
        self._source: object = None
        self._counts: LabelCounts | None = None
        self._task: Task | None = None
        self._grouping = False  # the task does more than the splits
        self._splits: list[_Split] = []
        self._undone: list[_Split] = []
        self._regrouping = timer(self, _REGROUP_AFTER_MS, self._start)
        for signal in (document.edited, selection.track_changed):
            signal.connect(self.follow)

    @property
    def leads(self) -> list[Channel]:
        track = self._selection.trigger_track
        return [] if track is None else shape_leads(self._document.recording, track)

    @property
    def working(self) -> bool:
        return self._task is not None

    @property
    def label_counts(self) -> list[Counter[str]]:
        if self._counts is None or (track := self._selection.trigger_track) is None:
            return []
        self._counts.follow(track)
        return self._counts.by_group

    def follow(self) -> None:
        if not any(watches() for watches in self.watchers):
            return
        track = self._selection.trigger_track
        source = track and (track.id, [lead.key for lead in self.leads])
        if source != self._source:
            self._source, self.shapes, self.groups, self._counts = source, None, [], None
            self._start()
            self.changed.emit()
        elif track is not None and self._checked is not None:
            if self._regrouping.isActive() or self._has_new_beats(track, self._checked):
                self._regrouping.start()
            self._checked = track

    def split_off(self, times_s: Floats) -> None:
        self._splits.append(_Split(self._selection.require_track().id, np.sort(times_s), self._document.undo_depth))
        self._undone = []
        self._start(self.shapes)

    @property
    def can_undo(self) -> bool:
        """Whether a split is the last thing that was done."""
        return bool(self._splits) and self._splits[-1].undo_depth >= self._document.undo_depth

    @property
    def can_redo(self) -> bool:
        return bool(self._undone) and self._undone[-1].undo_depth == self._document.undo_depth

    def undo(self) -> None:
        self._undone.append(self._splits.pop())
        self._start(self.shapes)

    def redo(self) -> None:
        self._splits.append(self._undone.pop())
        self._start(self.shapes)

    def _has_new_beats(self, track: Track, earlier: Track) -> bool:
        changed_s = changed_beats_s(track, earlier)
        new_s = changed_s[(codes_at(track, changed_s) >= 0) & (codes_at(earlier, changed_s) < 0)]
        if self.shapes is None or self._task is not None:
            return len(new_s) > 0
        return bool((self.shapes.places(new_s) < 0).any())  # an undone deletion brings back a known beat

    def _start(self, known: Shapes | None = None) -> None:
        """With `known` shapes, only the splits are made anew."""
        if self._task is not None:
            self._task.stop()
            known = None if self._grouping else known
        self._task, track, leads = None, self._selection.trigger_track, self.leads
        if known is None:
            self._checked = track
            self._regrouping.stop()
        if track is None or not leads:
            return
        splits_s = [split.times_s for split in self._splits if split.track_id == track.id]

        def work(task: Task) -> tuple[Shapes, list[ShapeGroup], LabelCounts]:
            shapes = known or task.call(group_shapes, leads, track.beat_times_s, length_s=leads[0].duration_s)
            groups = _after_splits(leads, shapes.groups, splits_s)
            return shapes, groups, LabelCounts(track, [group.times_s for group in groups])

        self._grouping = known is None
        self._task = Task(self, work).start(partial(self._take, track.id), self._fail, self.progressed.emit)

    def _take(self, track_id: str, found: tuple[Shapes, list[ShapeGroup], LabelCounts]) -> None:
        self._task, track = None, self._selection.trigger_track
        if track is not None and track.id == track_id:
            self.shapes, self.groups, self._counts = found
        else:
            self._source = None
        self.changed.emit()

    def _fail(self, error: Exception) -> None:
        self._task = None
        self.changed.emit()
        if not isinstance(error, CancelledError):
            raise error


def _after_splits(leads: Sequence[Channel], groups: list[ShapeGroup], splits_s: list[Floats]) -> list[ShapeGroup]:
    for split_s in splits_s:
        kept, taken_s = [], []
        for group in groups:
            taken = np.isin(group.times_s, split_s)
            taken_s.append(group.times_s[taken])
            if not taken.any():
                kept.append(group)
            elif not taken.all():
                rest = group_of(leads, group.times_s[~taken], misfits=group.misfits)
                kept.append(replace(rest, aligned_s=group.aligned_s[~taken]))
        own_s = np.sort(np.concatenate([np.empty(0), *taken_s]))
        groups = [*kept, group_of(leads, own_s)] if len(own_s) else kept
    return groups
