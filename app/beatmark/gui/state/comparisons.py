"""Which tracks are compared with which reference, and the figures that follow."""

from contextlib import suppress
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from PySide6.QtCore import Signal

from beatmark.gui.state.document import Document
from beatmark.gui.state.part import StatePart
from beatmark.gui.widgets.translation import tr
from beatmark.model.errors import BeatmarkError
from beatmark.model.tracks import Track
from beatmark.scoring.comparison import ScoringRules, TrackComparison, comparable_tracks
from beatmark.scoring.live import LiveComparisons


@dataclass(frozen=True)
class ComparisonChoice:
    reference_id: str = ""
    test_ids: tuple[str, ...] = ()
    rules: ScoringRules = field(default_factory=ScoringRules)
    labels: bool = False  # whether differing labels are disagreements too


class Comparisons(StatePart):
    choice_changed = Signal()

    def __init__(self, document: Document, stored: dict[str, Any]) -> None:
        super().__init__(document)
        self._document, self._live, self.choice = document, LiveComparisons(), ComparisonChoice()
        with suppress(KeyError, TypeError, BeatmarkError):
            rules, labels = ScoringRules(**stored["rules"]), bool(stored.get("differing_labels"))
            self.choice = ComparisonChoice(stored["reference"], tuple(stored["tests"]), rules, labels)

    def to_json(self) -> dict[str, Any]:
        rules = {name: value for name, value in asdict(self.choice.rules).items() if value != float("inf")}
        tracks = {"reference": self.choice.reference_id, "tests": self.choice.test_ids}
        return {**tracks, "rules": rules, "differing_labels": self.choice.labels}

    @property
    def reference(self) -> Track | None:
        """The chosen reference, or else the likely one."""
        return self._document.track(self.choice.reference_id) or self._document.scene.likely_reference()

    @property
    def current(self) -> list[TrackComparison]:
        document, choice = self._document, self.choice
        reference = document.track(choice.reference_id)
        if reference is None or not reference.role.holds_points:
            return []
        tests = [t for t in map(document.track, choice.test_ids) if t and t is not reference and t.role.holds_points]
        return self._live.current(document.recording, reference, tests, choice.rules)

    def require_any(self) -> None:
        if not self.current:
            raise BeatmarkError(tr("Nothing is being compared. Tick some tracks in the Compare panel."))

    def choose(self, **changes: Any) -> None:
        self.choice = replace(self.choice, **changes)
        self.choice_changed.emit()

    def set_rules(self, **changes: Any) -> None:
        self.choose(rules=replace(self.choice.rules, **changes))

    def compare_all(self, rules: ScoringRules | None = None) -> None:
        """Compare every suitable track with the reference."""
        if reference := self.reference:
            test_ids = tuple(track.id for track in comparable_tracks(self._document.recording, reference))
            self.choose(reference_id=reference.id, test_ids=test_ids, rules=rules or self.choice.rules)

    def follow_renaming(self, old_id: str, new_id: str) -> None:
        ids = [new_id if each == old_id else each for each in (self.choice.reference_id, *self.choice.test_ids)]
        self.choose(reference_id=ids[0], test_ids=tuple(ids[1:]))


def with_matching(rules: ScoringRules, chosen: str) -> ScoringRules:
    if chosen == "standard":
        return replace(rules, method="standard", offsets="auto")
    return replace(rules, method="two-pass", offsets=chosen)


def matching_choices() -> list[tuple[str, object]]:
    return [
        (tr("Standard, ±150 ms"), "standard"),
        (tr("Two-pass, range by sensor"), "auto"),
        (tr("Two-pass, any delay from 0"), "after"),
        (tr("Two-pass, any delay or lead"), "any"),
        (tr("Two-pass, also late pulses"), "steady"),
        (tr("Two-pass, BCG H wave"), "bcg-h"),
        (tr("Two-pass, BCG J wave"), "bcg-j"),
        (tr("Two-pass, PCG first peak"), "pcg-first"),
        (tr("Two-pass, PCG second peak"), "pcg-second"),
    ]
