"""Which fusion is explained, and at which place."""

from collections.abc import Mapping
from dataclasses import replace

from PySide6.QtCore import Signal

from beatmark.editing.results import bears_plugins_name
from beatmark.gui.state import ChannelSetup, Comparisons, Document, Questions, Selection, Viewport
from beatmark.gui.state.part import StatePart
from beatmark.model.entries import Attribute
from beatmark.model.messages import Message
from beatmark.model.tracks import Role, Track
from beatmark.plugin.declaration import Declaration, Purpose
from beatmark.review.why import Account, account_at
from beatmark.scoring.matching import Matching


class Why(StatePart):
    """The place follows the selection and the questions. The lanes show the trust of the fusion that is explained."""

    changed = Signal()

    def __init__(
        self,
        document: Document,
        viewport: Viewport,
        setup: ChannelSetup,
        selection: Selection,
        comparisons: Comparisons,
        questions: Questions,
    ) -> None:
        super().__init__(document)
        self._document, self._viewport, self._setup = document, viewport, setup
        self._selection, self._comparisons, self._questions = selection, comparisons, questions
        self.shown = False  # only then does a disagreement change which fusion is explained
        self._plugins: Mapping[str, Declaration] = {}
        self._chosen_id = self._picked_id = ""  # what the user picked by name outlasts the selection of a beat
        self._place: tuple[str, float] | None = None  # a track, or none for the reference, and a time of its own
        for signal in document.edited, comparisons.choice_changed:
            signal.connect(self._announce)
        selection.track_changed.connect(self._follow_track)
        selection.changed.connect(self._follow_selection)
        questions.disagreement_shown.connect(self._follow_disagreement)
        self._announce()

    @property
    def fusions(self) -> list[Track]:
        """The tracks that are explained, or that a fusion made."""
        return [track for track in self._document.recording.tracks if self._is_fused(track)]

    @property
    def track(self) -> Track | None:
        """The fusion that was chosen, or else the likeliest."""
        fusions, active, compared = self.fusions, self._selection.active_track, self._comparisons.choice.test_ids

        def rank(track: Track) -> tuple[bool, ...]:
            explained = Attribute.EXPLANATION in track.attributes
            return track.id == self._chosen_id, track is active, explained, track.id in compared

        return max(fusions, key=rank, default=None)

    def accounts(self) -> list[Account]:
        """Return the explained fusion's, and then those of the other compared fusions; none without a place."""
        if self._place is None or (track := self.track) is None:
            return []
        matchings = {each.test.id: each.matching for each in self._comparisons.current}
        others = [each for each in self.fusions if each.id in matchings and each is not track]
        reference_s = self._place[1] - _delay_s(matchings.get(self._place[0]))
        return [self._account(each, reference_s, matchings.get(each.id)) for each in (track, *others)]

    def can_explain(self, track: Track) -> bool:
        """Tell whether running the track's plugin again would give its reasons."""
        return (declared := self._declaration_of(track)) is not None and bool(declared.explaining)

    def know_plugins(self, plugins: Mapping[str, Declaration]) -> None:
        self._plugins = plugins
        self._announce()

    def choose(self, track_id: str) -> None:
        self._chosen_id = self._picked_id = track_id
        self._announce()

    def ask_here(self) -> None:
        """Turn to the question or the selected beat, or if neither is in view, to the cursor."""
        if self._place is None or not self._viewport.shows(self._place[1]) or not self._is_pinned():
            self._place = self._at_cursor()
        self._turn_to_error()
        self._announce()

    def _account(self, track: Track, reference_s: float, matching: Matching | None) -> Account:
        account = account_at(self._document.recording, track, reference_s + _delay_s(matching), matching)
        if account.reason or (declared := self._declaration_of(track)) is None or declared.explaining:
            return account
        return replace(account, problem=Message("{0} gives no reasons.", Message(declared.title)))

    def _declaration_of(self, track: Track) -> Declaration | None:
        return self._plugins.get(track.attributes.get(Attribute.PLUGIN, ""))

    def _is_pinned(self) -> bool:
        return len(self._selection.stamps) == 1 or self._questions.current is not None

    def _is_fused(self, track: Track) -> bool:
        if Attribute.EXPLANATION in track.attributes or (declared := self._declaration_of(track)) is None:
            return Attribute.EXPLANATION in track.attributes
        # A detector that fuses also returns each sensor's own track.
        fuses = declared.purpose is Purpose.FUSE or (bool(declared.explaining) and bears_plugins_name(track))
        return fuses and track.role is Role.BEATS

    def _at_cursor(self) -> tuple[str, float]:
        return self._setup.explained_id, self._viewport.cursor_s

    def _follow_track(self) -> None:
        if (active := self._selection.active_track) is not None and self._is_fused(active):
            self._chosen_id, self._picked_id = active.id, ""
        self._announce()

    def _follow_selection(self) -> None:
        selection, track = self._selection, self._selection.active_track
        if track is not None and len(selection.stamps) == 1:
            self._place = track.id, int(selection.stamps[0]) / track.rate_hz
            self._chosen_id = self._picked_id or (track.id if self._is_fused(track) else self._chosen_id)
        elif not (len(selection.stamps) or selection.edges_s or selection.span):
            self._place = self._at_cursor()
        self._announce()

    def _follow_disagreement(self) -> None:
        if (question := self._questions.current) is not None:
            self._place = "", question.time_s
            self._turn_to_error()
            self._announce()

    def _turn_to_error(self) -> None:
        if self.shown and self._questions.current is not None:
            self._chosen_id = next((each.track.id for each in self.accounts() if each.is_error), self._chosen_id)

    def _announce(self) -> None:
        self._setup.show_trust_of("" if (track := self.track) is None else track.id)
        self.changed.emit()


def _delay_s(matching: Matching | None) -> float:
    return 0.0 if matching is None else matching.centre_s
