"""Comparisons that follow edits."""

from collections.abc import Sequence

from beatmark.model.recording import Recording
from beatmark.model.tracks import Role, Track
from beatmark.scoring.comparison import Comparison, Rules, compare


class LiveComparisons:
    """Works a comparison out again only when something that it rests on has changed."""

    def __init__(self) -> None:
        self._known: dict[str, tuple[object, Comparison]] = {}

    def current(self, recording: Recording, reference: Track, tests: Sequence[Track], rules: Rules) -> list[Comparison]:
        artefacts = [track for track in recording.tracks if track.role is Role.ARTEFACTS and rules.skip_artefacts]
        known, self._known = self._known, {}
        for test in tests:
            basis = (reference, test, rules, artefacts, recording.signals)
            earlier = known.get(test.id)
            comparison = earlier[1] if earlier and earlier[0] == basis else compare(recording, reference, test, rules)
            self._known[test.id] = (basis, comparison)
        return [comparison for _, comparison in self._known.values()]
