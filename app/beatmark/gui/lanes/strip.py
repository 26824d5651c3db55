"""The strip with the whole recording: its rhythm, artefacts and disagreements, and the part in view."""

import math
import time
from contextlib import suppress
from functools import partial

import numpy as np
from PySide6.QtCore import QPoint, QRect, QRectF, Qt, QTimer
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QRegion, QWheelEvent
from PySide6.QtWidgets import QGraphicsRectItem

from beatmark.formats.file_samples import SignalFileError
from beatmark.gui.lanes.class_marks import CLASS_ROW_PX, draw_class_rows
from beatmark.gui.lanes.drawing import Drawing, Look
from beatmark.gui.lanes.items import Label, Labels, pen_of
from beatmark.gui.lanes.signal_lanes import ScaledLane, TachogramLane
from beatmark.gui.lanes.stack import LABELS_WIDTH_PX, RIGHT_MARGIN_PX
from beatmark.gui.lanes.stage import Stage, StageView
from beatmark.gui.lanes.time_axis import TimeAxis
from beatmark.gui.state import ChannelSetup, Comparisons, Document, Selection, Viewport
from beatmark.gui.state.channels import ChannelStyle
from beatmark.gui.state.seen import SeenSegments
from beatmark.gui.widgets.controls import tooltip
from beatmark.gui.widgets.theme import translucent
from beatmark.gui.widgets.translation import tr
from beatmark.model.clock import format_elapsed
from beatmark.model.labels import irregular_spans
from beatmark.model.signals import signal_of
from beatmark.model.tracks import Role
from beatmark.overview.classes import classes_present
from beatmark.overview.envelope import envelope

_PAUSE_MS = 300


class OverviewStrip(StageView):
    def __init__(
        self,
        document: Document,
        viewport: Viewport,
        setup: ChannelSetup,
        selection: Selection,
        comparisons: Comparisons,
        seen: SeenSegments,
    ) -> None:
        super().__init__()
        self.setAccessibleName(tr("Whole recording"))
        self.setToolTip(
            tooltip(
                tr("Click to go there. Shaded: artefacts. Above: disagreements. Below: what you have seen.")
                + "\n"
                + tr("Symbols: beats other than N. Framed: irregular rhythm, which is no diagnosis.")
            )
        )
        self.setFixedHeight(56)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setMouseTracking(False)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self._document, self._viewport, self._setup = document, viewport, setup
        self._selection, self._comparisons, self._seen = selection, comparisons, seen
        self._stage = Stage(self)
        self._ground, self._trend, self._seen_bar = (Drawing(self._stage.root) for _ in range(3))
        self._title, self._title_frame = Labels(), self._stage.new_frame()
        self._title.setParentItem(self._title_frame)
        self._marker = QGraphicsRectItem(self.root)
        self._marked_s: tuple[float, float] | None = None
        self._drawn_as: object = None
        self._seen_as: object = None
        self._outdated, self._edited_at_s = True, -math.inf
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self._refresh)
        document.edited.connect(self._on_edit)
        for signal in (setup.lanes_changed, selection.track_changed, comparisons.choice_changed):
            signal.connect(self._refresh)
        viewport.moved.connect(self._move_marker)
        seen.changed.connect(self.show_changes)

    @property
    def axis(self) -> TimeAxis:
        width = max(self.width() - LABELS_WIDTH_PX - RIGHT_MARGIN_PX, 1)
        length_s = self._document.recording.duration_s or self._viewport.span_s
        return TimeAxis(0.0, length_s / width, LABELS_WIDTH_PX, width)

    def redraw(self) -> None:
        """Read the signal again, as when its overview has grown."""
        self._trend.forget()
        self._refresh()

    def mark_instead(self, range_s: tuple[float, float] | None) -> None:
        """Mark this range as the part in view, until None gives that back to the viewport."""
        self._marked_s = range_s
        self._move_marker()

    def prepare(self, look: Look) -> QRegion:
        axis, box = self.axis, self._box
        if (look, axis) != self._drawn_as:
            self._drawn_as, self._outdated = (look, axis), True
            self._stage.set_up(self.size(), look)
            self._marker.setPen(pen_of(look.theme.text, 1.5, look.ratio))
            self._marker.setBrush(translucent(look.theme.accent, 50))
            self._move_marker()
        if self._outdated:
            self._outdated = False
            self._draw_ground(look, axis, box)
            self._draw_trend(look, axis, box.adjusted(0, 5, 0, 0))
        if (seen := (look, axis, self._seen.segments)) != self._seen_as:
            self._seen_as = seen
            self._draw_seen(look, axis, QRect(box.left(), box.bottom() + 2, box.width(), 3))
        return self._stage.take_spoilt()

    def drawBackground(self, painter: QPainter, _exposed: QRectF) -> None:
        self._stage.copy(painter, QRectF(self.rect()))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.position().x() >= LABELS_WIDTH_PX:
            self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._viewport.go_to(self.axis.time_s(event.position().x()))

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._viewport.scroll(-event.angleDelta().y() / 120)

    @property
    def _box(self) -> QRect:
        return QRect(LABELS_WIDTH_PX, 2, self.axis.width, self.height() - 8)

    def _refresh(self) -> None:
        self._outdated = True
        self.show_changes()

    def _on_edit(self) -> None:
        """In a quick run of edits, as from a held key, the strip waits for a pause."""
        before_s, self._edited_at_s = self._edited_at_s, time.monotonic()
        self._pause.start() if 1000 * (self._edited_at_s - before_s) < _PAUSE_MS else self._refresh()

    def _marker_box(self) -> QRectF:
        axis, box = self.axis, self._box
        start_s, end_s = self._marked_s or (self._viewport.start_s, self._viewport.end_s)
        width = max((end_s - start_s) / axis.seconds_a_pixel, 5.0)
        return QRectF(round(axis.x((start_s + end_s) / 2) - width / 2), box.top(), round(width), box.height())

    def _move_marker(self) -> None:
        before, box = self._marker.rect(), self._marker_box()
        if box != before:
            self._marker.setRect(box)
            self.viewport().update((box | before).toRect().adjusted(-2, -2, 2, 2))

    def _draw_ground(self, look: Look, axis: TimeAxis, box: QRect) -> None:
        ground, theme, document = self._ground, look.theme, self._document
        top, bottom = box.top(), box.bottom() + 1
        ground.begin(QRect(QPoint(), self.size()), look, axis)
        if layer := ground.layer("paper", document.recording.duration_s):
            layer.bands(axis.start_s, axis.time_s(axis.right + 1), top, bottom + 1, QColor(theme.rule))
            layer.bands(axis.time_s(axis.left + 1), axis.end_s, top + 1, bottom, QColor(theme.paper))
            self._title_frame.setRect(0, 0, LABELS_WIDTH_PX - 1, self.height())
            line = QRectF(8, top, LABELS_WIDTH_PX - 12, box.height() / 2)
            length = format_elapsed(document.recording.duration_s, decimals=0)
            second = Label(line.translated(0, line.height() - 1), length, theme.muted)
            look.write(self._title, [Label(line, tr("Whole recording"), theme.text), second])
            self._stage.spoil(self._title_frame.rect())
        tracks = [t for t in document.recording.tracks if t.role is Role.ARTEFACTS]
        span_sets = [document.scene.span_set(track) for track in tracks if track.id not in self._setup.hidden_tracks]
        if span_sets and (layer := ground.layer("artefacts", *span_sets)):
            starts_s, ends_s = np.concatenate([each.edges_s for each in span_sets], axis=1)
            layer.bands(*axis.covered_s(starts_s, ends_s), top + 1, bottom, translucent(theme.artefact, 90))
        irregular = irregular_spans(document.recording)
        if len(irregular) and (layer := ground.layer("irregular", irregular)):
            starts_s, ends_s = axis.covered_s(irregular.starts_s, irregular.ends_s)
            layer.bands(starts_s, ends_s, top + 1, bottom, translucent(theme.missed, 30))
            layer.uprights(np.append(starts_s, ends_s), top + 1, bottom - 1, theme.missed)
            for y in (top + 1, bottom - 1):
                layer.segments(starts_s, y, ends_s, y, theme.missed)
        counts = [comparison.disagreement_counts(axis.column_edges_s()) for comparison in self._comparisons.current]
        if layer := ground.layer("disagreements", *((each > 0).tobytes() for each in counts)):
            for each in counts:
                layer.uprights(axis.middles_s(each), top + 1, top + 4, theme.false)
        self._stage.spoil(ground.end())

    def _draw_trend(self, look: Look, axis: TimeAxis, box: QRect) -> None:
        """Draw the tachogram, or without beats the first signal."""
        trend, track = self._trend, self._selection.rhythm_track
        trend.begin(box, look, axis)
        if track is not None and len(track.beats) > 1:
            tachogram = TachogramLane(track, ChannelStyle(), self._document.scene.channel_of(track))
            tachogram.box = box.adjusted(0, 0, 0, -CLASS_ROW_PX * len(classes_present(track)) - 1)
            tachogram.draw_content(trend)
            draw_class_rows(trend, track, top=tachogram.box.height())
        elif (channel := next((c for c in self._setup.shown if signal_of(c).stamps is None), None)) is not None:
            lane, signal = ScaledLane("", "", ChannelStyle()), signal_of(channel)
            lane.box = box
            read = partial(envelope, channel, 0.0, axis.end_s, axis.width, self._document.overviews.pyramid(signal))
            with suppress(SignalFileError):  # its lane says why
                lane.fit(trend, trend.kept("signal", (signal, channel.key), read))
            if layer := trend.layer("trace", lane.shown):
                lane.draw_values(trend, layer, look.theme.muted)
        self._stage.spoil(trend.end())

    def _draw_seen(self, look: Look, axis: TimeAxis, box: QRect) -> None:
        seen = self._seen.segments
        starts_s, ends_s = axis.covered_s(seen.starts_s, seen.ends_s)
        self._seen_bar.begin(box, look, axis)
        if layer := self._seen_bar.layer("seen", starts_s.tolist(), ends_s.tolist()):
            layer.bands(starts_s, ends_s, 0, box.height(), QColor(look.theme.hit))
        self._stage.spoil(self._seen_bar.end())
