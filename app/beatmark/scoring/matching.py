"""One-to-one matching of triggers to reference beats, and the figures that follow from it."""

import math
from collections.abc import Callable, Sequence
from copy import copy
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from beatmark.model.annotations import Spans, changed_spans_s
from beatmark.model.arrays import Bools, Floats, Ints, between, expand_ranges, merged_ranges, nearest_indices
from beatmark.model.figures import figure, share_text
from beatmark.model.pieces import Pieces
from beatmark.scoring.offsets import OffsetCounts

STANDARD_WINDOW_S = 0.150
ROUNDING_S = 1e-9  # a trigger exactly on the window's edge is inside, however its time was rounded
_MARGIN_S = 0.001
_SPLICES_REMEMBERED = 100
_Times = Floats | Pieces[np.float64]


class Matching:
    """Which trigger answers which reference beat, in seconds. `centre_s` is the delay that was allowed for.

    After an edit the arrays cost a copy of the whole; the figures, `within` and `counts` do not.
    """

    def __init__(
        self, hit_references_s: _Times, hit_triggers_s: _Times, false_s: _Times, missed_s: _Times, centre_s: float = 0.0
    ) -> None:
        self._hits, self._triggers = Pieces.of(hit_references_s), Pieces.of(hit_triggers_s)
        self._false, self._missed, self.centre_s = Pieces.of(false_s), Pieces.of(missed_s), centre_s
        self._state = object()
        self._splices: tuple[tuple[object, float, float], ...] = ()  # each with the state before it

    def __repr__(self) -> str:
        return f"Matching(tp={self.tp}, fp={self.fp}, fn={self.fn}, centre_s={self.centre_s})"

    @property
    def hit_references_s(self) -> Floats:
        return self._hits.whole

    @property
    def hit_triggers_s(self) -> Floats:
        return self._triggers.whole

    @property
    def false_s(self) -> Floats:
        return self._false.whole

    @property
    def missed_s(self) -> Floats:
        return self._missed.whole

    @property
    def tp(self) -> int:
        return len(self._hits)

    @property
    def fp(self) -> int:
        return len(self._false)

    @property
    def fn(self) -> int:
        return len(self._missed)

    @property
    def se(self) -> float | None:
        """Sensitivity in percent; None without reference beats."""
        return 100 * self.tp / (self.tp + self.fn) if self.tp + self.fn else None

    @property
    def ppv(self) -> float | None:
        """Positive predictivity in percent; None without triggers."""
        return 100 * self.tp / (self.tp + self.fp) if self.tp + self.fp else None

    @property
    def f1(self) -> float | None:
        count = 2 * self.tp + self.fp + self.fn
        return 200 * self.tp / count if count else None

    @cached_property
    def offsets_s(self) -> Floats:
        return self.hit_triggers_s - self.hit_references_s

    @cached_property
    def offset_counts(self) -> OffsetCounts:
        return OffsetCounts.of(self.hit_triggers_s - self.hit_references_s)

    @property
    def offset_ms(self) -> float | None:
        """The mean of trigger minus reference over the hits."""
        return 1000 * self.offset_counts.mean_s if self.tp else None

    @property
    def offset_sd_ms(self) -> float | None:
        """Their sample standard deviation; None below two hits."""
        return 1000 * self.offset_counts.sd_s if self.tp > 1 else None

    @property
    def figures(self) -> dict[str, Any]:
        """All that is reported, by the names that scripts and JSON use."""
        return {name: getattr(self, name) for name in ("tp", "fp", "fn", "se", "ppv", "offset_ms", "offset_sd_ms")}

    def texts(self, share_decimals: int = 1) -> list[str]:
        shares = share_text(self.se, share_decimals), share_text(self.ppv, share_decimals)
        return [str(self.tp), str(self.fp), str(self.fn), *shares, figure(self.offset_ms), figure(self.offset_sd_ms)]

    def within(self, start_s: float, end_s: float) -> "Matching":
        """Keep what belongs to a segment of the reference, so that cutting makes no errors at the edges."""
        near = self.part(start_s + self.centre_s - _MARGIN_S, end_s + self.centre_s + _MARGIN_S)
        return near.keeping(lambda times_s: (times_s >= start_s) & (times_s < end_s))

    def near(self, times_s: Floats, reach_s: float) -> "Matching":
        """Keep what lies near some ascending times of the reference."""

        def places(pieces: Pieces[np.float64], delay_s: float = 0.0) -> Ints:
            firsts, stops = (pieces.search_all(times_s + delay_s + side * reach_s) for side in (-1, 1))
            return expand_ranges(np.maximum(firsts, np.append(0, stops[:-1])), stops)

        hits, false, missed = places(self._hits), places(self._false, self.centre_s), places(self._missed)
        return Matching(self._hits[hits], self._triggers[hits], self._false[false], self._missed[missed], self.centre_s)

    def counts(self, edges_s: Floats) -> tuple[Ints, Ints, Ints]:
        """Return how many hits, false triggers and missed beats lie between each two edges on the reference's time."""
        false, missed = self._false.search_all(edges_s + self.centre_s), self._missed.search_all(edges_s)
        return np.diff(self._hits.search_all(edges_s)), np.diff(false), np.diff(missed)

    def error_counts(self, edges_s: Floats) -> Ints:
        """Return the sum of the last two."""
        before = self._false.search_all(edges_s + self.centre_s) + self._missed.search_all(edges_s)
        return before[1:] - before[:-1]

    def places_s(self) -> tuple[Floats, Floats, Floats]:
        """Return the hits, false triggers and missed beats on the reference's time, that is without the delay."""
        return self.hit_references_s, self.false_s - self.centre_s, self.missed_s

    def keeping(self, wanted: Callable[[Floats], Bools]) -> "Matching":
        """Keep the hits, false triggers and missed beats whose `places_s` are wanted."""
        hits, false, missed = map(wanted, self.places_s())
        pairs_s = self.hit_references_s[hits], self.hit_triggers_s[hits]
        return Matching(*pairs_s, self.false_s[false], self.missed_s[missed], self.centre_s)

    def about(self, centre_s: float) -> "Matching":
        """Return the same pairs with another centre."""
        if centre_s == self.centre_s:
            return self
        moved = copy(self)
        moved.centre_s = centre_s
        return moved

    def spliced(self, low_s: float, high_s: float, other: "Matching") -> "Matching":
        """Take what lies between two times of the test track from another matching with the same centre."""
        new, (hits, false, missed) = other.part(low_s, high_s), self._slices(low_s, high_s)
        spliced = Matching(
            self._hits.spliced(hits, new.hit_references_s),
            self._triggers.spliced(hits, new.hit_triggers_s),
            self._false.spliced(false, new.false_s),
            self._missed.spliced(missed, new.missed_s),
            self.centre_s,
        )
        if "offset_counts" in vars(self) and spliced._hits is self._hits and spliced._triggers is self._triggers:
            spliced.offset_counts = self.offset_counts
        elif "offset_counts" in vars(self):
            spliced.offset_counts = self.offset_counts.exchanged(self._triggers[hits] - self._hits[hits], new.offsets_s)
        spliced._splices = (*self._splices[1 - _SPLICES_REMEMBERED :], (self._state, low_s, high_s))
        return spliced

    def exchanged_since(self, earlier: "Matching") -> list[tuple["Matching", "Matching"]] | None:
        """Return the parts that splicing took out of an earlier matching, each with what it put in. None if unknown."""
        states = [*(state for state, _, _ in self._splices), self._state]
        if earlier._state not in states:
            return None
        ranges_s = merged_ranges([each[1:] for each in self._splices[states.index(earlier._state) :]], apart=_MARGIN_S)
        return [(earlier.about(self.centre_s).part(*range_s), self.part(*range_s)) for range_s in ranges_s]

    def part(self, low_s: float, high_s: float) -> "Matching":
        """Return what lies between two times of the test track, with each hit where its beat expects the trigger."""
        hits, false, missed = self._slices(low_s, high_s)
        return Matching(self._hits[hits], self._triggers[hits], self._false[false], self._missed[missed], self.centre_s)

    def _slices(self, low_s: float, high_s: float) -> tuple[slice, slice, slice]:
        beats_s = low_s - self.centre_s, high_s - self.centre_s
        return self._hits.between(*beats_s), self._false.between(low_s, high_s), self._missed.between(*beats_s)


@dataclass(frozen=True, eq=False)
class Scope:
    """What is scored, on the reference's time: a range without some spans, each set of which does not overlap."""

    start_s: float
    end_s: float
    skipped: Sequence[Spans]

    def part_of(self, whole: Matching) -> Matching:
        part = whole if (self.start_s, self.end_s) == (0.0, math.inf) else whole.within(self.start_s, self.end_s)
        if not (skipped := [spans for spans in self.skipped if len(spans)]):
            return part
        return part.keeping(lambda times_s: ~np.any([spans.covers(times_s) for spans in skipped], axis=0))

    def edges_s(self, low_s: float, high_s: float) -> Floats:
        own_s = [edge_s for edge_s in (self.start_s, self.end_s) if low_s <= edge_s <= high_s]
        columns = [column for spans in self.skipped for column in (spans.starts_s, spans.ends_s)]
        return np.concatenate([own_s, *(column[between(column, low_s, high_s)] for column in columns)])

    def changes_since(self, earlier: "Scope") -> list[tuple[float, float]]:
        if (self.start_s, self.end_s, len(self.skipped)) != (earlier.start_s, earlier.end_s, len(earlier.skipped)):
            return [(-math.inf, math.inf)]
        pairs = zip(self.skipped, earlier.skipped, strict=True)
        return [change_s for now, then in pairs for change_s in changed_spans_s(now, then)]


def match(
    reference_s: Floats, triggers_s: Floats, *, window_s: float = STANDARD_WINDOW_S, centre_s: float = 0.0
) -> Matching:
    """Pair ascending times within ±`window_s` of reference + `centre_s`, the closest pairs first."""
    references, triggers = _closest_pairs(reference_s + centre_s, triggers_s, window_s + ROUNDING_S)
    false_s, missed_s = _without(triggers_s, triggers), _without(reference_s, references)
    return Matching(reference_s[references], triggers_s[triggers], false_s, missed_s, centre_s)


def _without(values: NDArray[Any], places: Ints) -> NDArray[Any]:
    stays = np.ones(len(values), np.bool_)
    stays[places] = False
    return values[stays]


def _closest_pairs(first_s: Floats, second_s: Floats, window_s: float) -> tuple[Ints, Ints]:
    """Take mutual nearest neighbours round by round, which equals taking the closest free pair each time."""
    partner = np.full(len(first_s), -1, dtype=np.int64)
    free_first, free_second = np.arange(len(first_s)), np.arange(len(second_s))
    while len(free_first) and len(free_second):
        ones_s, others_s = first_s[free_first], second_s[free_second]
        forward, backward = nearest_indices(others_s, ones_s), nearest_indices(ones_s, others_s)
        in_reach = np.abs(others_s[forward] - ones_s) <= window_s
        # Compared by time, as equal times are interchangeable; the first to claim a partner gets it.
        claims = (in_reach & (ones_s[backward[forward]] == ones_s)).nonzero()[0]
        if not len(claims):
            break
        claimed = forward[claims]
        winners = claims[np.concatenate([[True], claimed[1:] != claimed[:-1]])]
        partner[free_first[winners]] = free_second[forward[winners]]
        in_reach[winners] = False
        if len(winners) == len(others_s) or not in_reach.any():
            break
        free_first, free_second = free_first[in_reach], _without(free_second, forward[winners])
    paired = (partner >= 0).nonzero()[0]
    return paired, partner[paired]
