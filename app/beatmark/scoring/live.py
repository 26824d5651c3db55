"""Comparisons that follow edits, at a cost that depends on the edit rather than on the recording.

Each gives exactly what matching the whole tracks anew would give.
"""

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from beatmark.formats.origin import notes_of
from beatmark.model.arrays import Floats, Ints, between, expand_ranges, merged_ranges, nearest_indices
from beatmark.model.recording import Recording
from beatmark.model.tracks import Role, Track
from beatmark.scoring.comparison import ScoringRules, TrackComparison, compare
from beatmark.scoring.matching import ROUNDING_S, Matching, Scope, match

_CONTEXT_WINDOWS = 50  # how far around an edit the tracks are matched again
_BEARING_WINDOWS = 3  # how far a trigger can bear on whether two others are each other's nearest
_LEAST_WINDOW_S = 0.05  # for those two distances
_BEATS_A_PLACE = 2000  # matching so many costs as much as going to one more place
_MOST_DRIFT_S = 0.0005  # of the centre, until the whole tracks are matched again


class LiveComparisons:
    def __init__(self) -> None:
        self._known: dict[str, tuple[object, TrackComparison]] = {}
        self._matched: dict[tuple[str, float], _Matched] = {}

    def current(
        self, recording: Recording, reference: Track, tests: Sequence[Track], rules: ScoringRules
    ) -> list[TrackComparison]:
        artefacts = [track for track in recording.tracks if track.role is Role.ARTEFACTS and rules.skip_artefacts]
        marks = artefacts + notes_of(recording, reference)
        known, self._known = self._known, {}
        for test in tests:
            basis, earlier = (reference, test, rules, marks, recording.signals), known.get(test.id)
            if earlier is None or earlier[0] != basis:
                comparison = compare(recording, reference, test, rules, partial(self._match, reference, test))
                if earlier is not None:
                    comparison.take_over_labels(earlier[1])
                earlier = basis, comparison
            self._known[test.id] = earlier
        self._matched = {key: matched for key, matched in self._matched.items() if key[0] in self._known}
        return [comparison for _, comparison in self._known.values()]

    def _match(self, reference: Track, test: Track, scope: Scope, window_s: float, centre_s: float | None) -> Matching:
        old = self._matched.get((test.id, window_s))
        new = old and old.following(reference, test, scope, centre_s or 0.0)
        self._matched[test.id, window_s] = new = new or _Matched.anew(reference, test, scope, window_s, centre_s)
        return new.matching


@dataclass(frozen=True, eq=False)
class _Matched:
    """Each edit shifts the centre of a second pass a little, which can change the outcome far from the edit.

    So `flips` lists every centre near `first_centre_s` at which that can happen, each below the time at which it would.
    """

    reference: Track
    test: Track
    scope: Scope
    window_s: float
    matching: Matching
    first_centre_s: float | None  # None for a centre that stays at 0
    flips: Floats

    @classmethod
    def anew(cls, reference: Track, test: Track, scope: Scope, window_s: float, centre_s: float | None) -> "_Matched":
        times_s = reference.beat_times_s, test.beat_times_s
        matching = scope.part_of(match(*times_s, window_s=window_s, centre_s=centre_s or 0.0))
        flips = np.empty((2, 0)) if centre_s is None else _flips(*times_s, scope, window_s, centre_s)
        return cls(reference, test, scope, window_s, matching, centre_s, flips)

    def following(self, reference: Track, test: Track, scope: Scope, centre_s: float) -> "_Matched | None":
        """Match again around what has changed. None where that would not do, or would be no faster."""
        if abs(centre_s - (self.first_centre_s or 0.0)) > _MOST_DRIFT_S / 2:
            return None
        on_reference_s = reference.changes_since(self.reference) + scope.changes_since(self.scope)
        changes_s = [(low_s + centre_s, high_s + centre_s) for low_s, high_s in on_reference_s]
        changes_s += test.changes_since(self.test) + [(at_s, at_s) for at_s in self._flipped_s(centre_s).tolist()]
        changes_s = merged_ranges(changes_s, apart=2 * _CONTEXT_WINDOWS * max(self.window_s, _LEAST_WINDOW_S))
        if len(changes_s) > 1 + len(reference.beats) / _BEATS_A_PLACE or not all(
            map(math.isfinite, sum(changes_s, ()))
        ):
            return None
        matching, flips = self.matching.about(centre_s), self.flips
        for change_s in changes_s:
            if (place := _surroundings(reference, test, self.window_s, centre_s, *change_s)) is None:
                return None
            cuts_s, times_s = place
            new = scope.part_of(match(*times_s, window_s=self.window_s, centre_s=centre_s))
            matching = matching.spliced(*cuts_s, new)
            if self.first_centre_s is not None:
                found, old = _flips(*times_s, scope, self.window_s, self.first_centre_s), between(flips[0], *cuts_s)
                if found.size or old.start < old.stop:
                    found = found[:, between(found[0], *cuts_s)]
                    flips = np.hstack([flips[:, : old.start], found, flips[:, old.stop :]])
        return _Matched(reference, test, scope, self.window_s, matching, self.first_centre_s, flips)

    def _flipped_s(self, centre_s: float) -> Floats:
        if centre_s == self.matching.centre_s or not self.flips.size:
            return np.empty(0)
        times_s, centres_s = self.flips
        low_s, high_s = sorted((centre_s, self.matching.centre_s))
        rounding_s = 4 * np.spacing(np.abs(times_s) + 1)
        flipped_s: Floats = times_s[(centres_s >= low_s - rounding_s) & (centres_s <= high_s + rounding_s)]
        return flipped_s


def _surroundings(
    reference: Track, test: Track, window_s: float, centre_s: float, low_s: float, high_s: float
) -> tuple[tuple[float, float], tuple[Floats, Floats]] | None:
    """Return a cut on either side of a change, across which nothing bears on anything, and the times to match again."""
    unit_s = max(window_s, _LEAST_WINDOW_S)
    context_s, bearing_s = _CONTEXT_WINDOWS * unit_s, _BEARING_WINDOWS * unit_s
    start_s, end_s, beats, triggers = low_s - context_s, high_s + context_s, reference.beats, test.beats
    beats_s = beats[beats.between(start_s - centre_s, end_s - centre_s)]
    triggers_s = triggers[triggers.between(start_s, end_s)]
    contested_s, cuts_s = _contested_s(beats_s + centre_s, triggers_s, window_s), []
    for first_s, last_s in ((start_s + bearing_s, low_s - bearing_s), (high_s + bearing_s, end_s - bearing_s)):
        times_s = [first_s, *(time_s for time_s in contested_s if first_s <= time_s <= last_s), last_s]
        gap_s, from_s = max((after_s - before_s, before_s) for before_s, after_s in itertools.pairwise(times_s))
        if gap_s < 2 * unit_s:
            return None
        cuts_s.append(from_s + gap_s / 2)
    return (cuts_s[0], cuts_s[1]), (beats_s, triggers_s)


def _contested_s(ones_s: Floats, others_s: Floats, window_s: float) -> list[float]:
    """Return the times that have a partner within reach, but are not their nearest partner's nearest."""
    reach_s, contested_s = window_s + _MOST_DRIFT_S, []
    if len(ones_s) and len(others_s):
        sides = [(ones_s.tolist(), nearest_indices(others_s, ones_s).tolist())]
        sides += [(others_s.tolist(), nearest_indices(ones_s, others_s).tolist())]
        for (own_s, there), (partners_s, back) in (sides, sides[::-1]):
            unanswered = (number for number, partner in enumerate(there) if back[partner] != number)
            contested_s += [own_s[n] for n in unanswered if abs(partners_s[there[n]] - own_s[n]) < reach_s]
    return sorted(contested_s)


def _flips(beats_s: Floats, triggers_s: Floats, scope: Scope, window_s: float, centre_s: float) -> Floats:
    """Return triggers' times, and below each a centre near this one at which that trigger's outcome may change."""

    def pairs(times_s: Floats, reach_s: float) -> tuple[Ints, Ints]:
        firsts, stops = (triggers_s.searchsorted(times_s + centre_s + side * reach_s) for side in (-1, 1))
        return np.arange(len(times_s)).repeat(stops - firsts), expand_ranges(firsts, stops)

    found = []

    def note(triggers: Ints, centres_s: Floats) -> None:
        if len(near := (np.abs(centres_s - centre_s) < _MOST_DRIFT_S).nonzero()[0]):
            found.append([triggers_s[triggers[near]], centres_s[near]])

    # A false trigger enters or leaves what is scored.
    if len(triggers_s) and len(edges_s := scope.edges_s(triggers_s[0] - centre_s - 1, triggers_s[-1] - centre_s + 1)):
        edges, triggers = pairs(edges_s, _MOST_DRIFT_S)
        note(triggers, triggers_s[triggers] - edges_s[edges])
    # A pair enters or leaves the window.
    beats, triggers = pairs(beats_s, window_s + _MOST_DRIFT_S)
    offsets_s = triggers_s[triggers] - beats_s[beats]
    note(triggers, offsets_s - np.copysign(window_s + ROUNDING_S, offsets_s - centre_s))
    # Of two pairs that share a beat or a trigger, the other becomes the closer.
    for shared in (beats, triggers):
        order = shared.argsort(kind="stable")
        for step in itertools.count(1):
            if not len(same := (shared[order[step:]] == shared[order[:-step]]).nonzero()[0]):
                break
            note(triggers[order[same]], (offsets_s[order[same]] + offsets_s[order[same + step]]) / 2)
    if not found:
        return np.empty((2, 0))
    flips: Floats = np.hstack(found)
    return flips[:, np.argsort(flips[0], kind="stable")]
