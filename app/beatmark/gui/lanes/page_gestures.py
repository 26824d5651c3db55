"""What the mouse does on a page. Only a drag with Shift edits."""

from dataclasses import dataclass
from typing import NamedTuple

from PySide6.QtCore import Qt

from beatmark.gui.state import ChannelSetup, Editor, Selection, Viewport
from beatmark.gui.state.paging import Paging
from beatmark.gui.state.scene import channel_title
from beatmark.gui.widgets.translation import tr_kind
from beatmark.model.pairing import Span
from beatmark.model.signals import Channel
from beatmark.model.tracks import Track

Keys = Qt.KeyboardModifier


class PagePlace(NamedTuple):
    time_s: float
    channel: Channel


@dataclass(frozen=True)
class PageGestures:
    _viewport: Viewport
    _setup: ChannelSetup
    _selection: Selection
    _editor: Editor
    _paging: Paging

    def hover(self, place: PagePlace) -> None:
        self._setup.make_current(place.channel, in_passing=True)
        self._paging.point_at(place.time_s)

    def click(self, place: PagePlace, keys: Keys) -> None:
        if not keys & Keys.ShiftModifier:
            self._paging.open_at(place.time_s)
            return
        shortest = min(self._spans_at(place), key=lambda mark: mark[1].end_s - mark[1].start_s, default=None)
        with self._paging.acting():
            self._selection.select_span(*shortest) if shortest else self._selection.clear()

    def drag(self, begun: PagePlace, time_s: float, keys: Keys) -> list[Channel]:
        """Return the channels that a drop would mark."""
        self._paging.point_at(time_s)
        if keys & Keys.ShiftModifier:
            return self._paging.channels if keys & Keys.ControlModifier else [begun.channel]
        self._selection.select_range(begun.time_s, time_s)
        return []

    def drop(self, begun: PagePlace, time_s: float, keys: Keys) -> None:
        if keys & Keys.ShiftModifier and time_s != begun.time_s:
            channel = None if keys & Keys.ControlModifier else begun.channel
            with self._paging.acting():
                self._editor.mark_artefact(channel, min(begun.time_s, time_s), max(begun.time_s, time_s))

    def turn_wheel(self, notches: int, keys: Keys) -> None:
        if keys & Keys.ControlModifier:
            self._paging.step_row_length(-notches)
        elif keys & Keys.ShiftModifier:
            self._setup.scale(1.2**notches)
        else:
            self._paging.scroll(-notches)

    def tip_at(self, place: PagePlace) -> str:
        names = [": ".join(filter(None, (tr_kind(span.kind), span.comment))) for _, span in self._spans_at(place)]
        lines = [channel_title(place.channel), self._viewport.time_text(place.time_s, 1), *names]
        return "\n".join(filter(None, lines))

    def _spans_at(self, place: PagePlace) -> list[tuple[Track, Span]]:
        span_sets = self._paging.span_sets(place.channel)
        return [(each.track, span) for each in span_sets for span in each.touching(place.time_s, place.time_s)]
