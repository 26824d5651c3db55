"""Vollmer's choice of channels for each section, and the merging of their aligned beats."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from beatmark.plugin import Bools, Floats, Ints, Spans
from beatmark.plugin.dsp import nearest_indices
from beatmark_plugins.common.pairing import has_near
from beatmark_plugins.detection.published.vollmer import is_last_of_its_beat, round_half_up
from beatmark_plugins.detection.seams import between_seams
from beatmark_plugins.fusion.vollmer.rhythm import Regularity, regularity

_SECTION_S, _MARGIN_S = 30.0, 2.0
LINK_S = 0.15
_PACING_SHARE, _EXTRASYSTOLE_SHARE = 0.5, 0.2
_LEAST_GAP = 1.7  # of the shortest neighbouring interval
_DIVISION_REACH_S = 0.075
_MOST_DIVISIONS_TRIED = 100
_LEAST_END_DISTANCE = 0.8  # of the adjacent interval


@dataclass(frozen=True, eq=False)
class VollmerSource:
    """One channel's or detector's beats, strictly ascending, and the segments in which it is invalid."""

    name: str
    beats_s: Floats
    is_ecg: bool
    invalid: Spans
    triggers_s: Floats = field(default_factory=lambda: np.empty(0))  # the beats before any delay was removed

    def between(self, start_s: float, end_s: float) -> "VollmerSource":
        beats = slice(*np.searchsorted(self.beats_s, [start_s, end_s]))
        spans = slice(np.searchsorted(self.invalid.ends_s, start_s), np.searchsorted(self.invalid.starts_s, end_s))
        starts_s, ends_s = (np.clip(s[spans], start_s, end_s) for s in (self.invalid.starts_s, self.invalid.ends_s))
        return VollmerSource(self.name, self.beats_s[beats], self.is_ecg, Spans(starts_s, ends_s))


class Section(NamedTuple):
    """`selected` numbers the sources in use. `irregular` says that none of them had a rhythm to select by."""

    start_s: float
    end_s: float
    regularities: list[Regularity]
    selected: list[int]
    irregular: bool


class Rule(IntEnum):
    """How a beat came to be."""

    LINKED = 0
    FEW_VALID = 1
    FILLS_GAP = 2
    ONLY_SELECTED = 3
    MANY_LONE = 4


class MergedRun(NamedTuple):
    """`used` numbers the sources that were merged by `rule`. `given_by` has the rule for each of the beats."""

    start_s: float
    used: list[int]
    rule: Rule
    given_s: Floats
    given_by: Ints


def select(sources: Sequence[VollmerSource], *, duration_s: float) -> list[Section]:
    """Choose the sources of each 30 s section. A shorter remainder joins the last one."""
    edges_s = [number * _SECTION_S for number in range(max(int(duration_s // _SECTION_S), 1))] + [duration_s]
    return [_section([s.between(*span_s) for s in sources], *span_s) for span_s in pairwise(edges_s)]


def merge(
    sources: Sequence[VollmerSource],
    sections: Sequence[Section],
    *,
    are_detectors: bool,
    on_run: Callable[[MergedRun], None] = lambda _: None,
) -> Floats:
    """Merge each run of sections that selected the same sources. `on_run` is told how each came by its beats."""
    fused_s, last_s = [], -np.inf
    for selected, alike in groupby(sections, key=lambda section: section.selected):
        run = list(alike)
        start_s, end_s = run[0].start_s, run[-1].end_s
        chosen = [sources[number].between(start_s - _MARGIN_S, end_s + _MARGIN_S) for number in selected]
        beats_s, rules, alone = _merge_run(chosen, are_detectors=are_detectors)
        own = between_seams(beats_s, start_s, end_s, last_s=last_s)
        last_s = beats_s[own].max(initial=last_s)
        used = selected if alone is None else [selected[chosen.index(alone)]]
        rule = Rule.LINKED if alone is None else Rule.ONLY_SELECTED if len(chosen) == 1 else Rule.MANY_LONE
        fused_s.append(beats_s[own])
        on_run(MergedRun(start_s, used, rule, fused_s[-1], np.broadcast_to(rules, len(own))[own]))
    beats_s = np.concatenate(fused_s)
    return beats_s[is_last_of_its_beat(beats_s)]


def supporters(source: VollmerSource, fused_s: Floats) -> Bools:
    """Tell for each fused beat whether the source has a beat close enough to be linked to it."""
    return has_near(source.beats_s, fused_s, reach=LINK_S)


def _section(sources: Sequence[VollmerSource], start_s: float, end_s: float) -> Section:
    regularities = [regularity(source.beats_s) for source in sources]
    ecgs = [number for number, source in enumerate(sources) if source.is_ecg and len(source.beats_s)]
    if ecgs and all(own.rate < 0.5 for own in regularities):
        invalid_s = [np.sum(source.invalid.ends_s - source.invalid.starts_s) for source in sources]
        most_valid = min(ecgs, key=lambda number: (invalid_s[number], -regularities[number].score))
        return Section(start_s, end_s, regularities, [most_valid], irregular=True)
    least_score = 0.8 * max(own.score for own in regularities)
    selected = [number for number, own in enumerate(regularities) if own.score >= least_score]
    regular = [number for number in selected if regularities[number].rate >= 0.9]
    return Section(start_s, end_s, regularities, regular if len(regular) >= 2 else selected, irregular=False)


def _merge_run(
    sources: Sequence[VollmerSource], *, are_detectors: bool
) -> tuple[Floats, Ints | Rule, VollmerSource | None]:
    """Return the beats, the rule that gave each or all, and the source that was used alone, if one was."""
    if len(sources) == 1:
        return sources[0].beats_s, Rule.ONLY_SELECTED, sources[0]
    regularities = {source: regularity(source.beats_s) for source in sources}
    linked_s, lone_s, candidates_s = _link(sorted(sources, key=lambda source: -regularities[source].score))
    accepted_s = np.union1d(linked_s, lone_s)
    if len(candidates_s) <= _EXTRASYSTOLE_SHARE * len(accepted_s):
        beats_s = np.union1d(accepted_s, _fitting_candidates(accepted_s, candidates_s))
        causes = [np.isin(beats_s, linked_s), np.isin(beats_s, lone_s)]
        return beats_s, np.select(causes, [Rule.LINKED, Rule.FEW_VALID], Rule.FILLS_GAP), None
    pulses, ecgs = [s for s in sources if not s.is_ecg], [s for s in sources if s.is_ecg]
    if not are_detectors and len(candidates_s) > _PACING_SHARE * len(accepted_s):
        alone = max(pulses or sources, key=lambda source: regularities[source].rate)
    elif not are_detectors and ecgs:
        alone = max(ecgs, key=lambda source: regularities[source].regular)
    else:
        alone = max(sources, key=lambda source: regularities[source].rate)
    return alone.beats_s, Rule.MANY_LONE, alone


def _link(best_first: Sequence[VollmerSource]) -> tuple[Floats, Floats, Floats]:
    """Chain neighbouring beats of different sources. Return the linked beats, the accepted lone ones, and the rest."""
    times_s = np.concatenate([source.beats_s for source in best_first])
    owners = np.repeat(np.arange(len(best_first)), [len(source.beats_s) for source in best_first])
    order = np.argsort(times_s, kind="stable")
    times_s, owners = times_s[order], owners[order]
    opens = (np.diff(times_s, prepend=-np.inf) > LINK_S) | (np.diff(owners, prepend=-1) == 0)
    chains, firsts, lasts = np.cumsum(opens) - 1, np.flatnonzero(opens), np.flatnonzero(np.roll(opens, -1))
    fused_s = (times_s[firsts] + times_s[lasts]) / 2
    for number, source in reversed(list(enumerate(best_first))):
        if source.is_ecg:
            fused_s[chains[owners == number]] = source.beats_s
    valid_count = np.sum([~source.invalid.covers(fused_s) for source in best_first], axis=0)
    linked, few_valid = lasts > firsts, 2 * valid_count <= len(best_first)
    return fused_s[linked], fused_s[~linked & few_valid], fused_s[~linked & ~few_valid]


def _fitting_candidates(accepted_s: Floats, candidates_s: Floats) -> Floats:
    if len(accepted_s) < 2:
        return np.empty(0)
    intervals_s = np.diff(accepted_s)
    fitting_s = [
        -_continuing(-accepted_s[0], intervals_s[0], -candidates_s[candidates_s < accepted_s[0]][::-1]),
        _continuing(accepted_s[-1], intervals_s[-1], candidates_s[candidates_s > accepted_s[-1]]),
    ]
    gaps = np.searchsorted(accepted_s, candidates_s) - 1
    for gap in np.unique(gaps[(gaps >= 0) & (gaps < len(intervals_s))]):
        neighbours_s = np.append(intervals_s[max(gap - 2, 0) : gap], intervals_s[gap + 1 : gap + 2])
        if len(neighbours_s) and intervals_s[gap] > _LEAST_GAP * neighbours_s.min():
            inside_s = candidates_s[slice(*np.searchsorted(gaps, [gap, gap + 1]))]
            fitting_s.append(_dividing(accepted_s[gap], intervals_s[gap], neighbours_s, inside_s))
    return np.concatenate(fitting_s)


def _continuing(last_s: float, interval_s: float, later_s: Floats) -> Floats:
    taken_s = [last_s]
    for candidate_s in later_s:
        if candidate_s - taken_s[-1] > _LEAST_END_DISTANCE * interval_s:
            taken_s.append(candidate_s)
    return np.array(taken_s[1:])


def _dividing(start_s: float, gap_s: float, neighbours_s: Floats, candidates_s: Floats) -> Floats:
    """Return the candidates that lie on the even division of a gap which they fit best."""
    shortest_s, longest_s, expected = neighbours_s.min(), neighbours_s.max(), gap_s / neighbours_s.mean()
    counts = np.arange(max(round_half_up(gap_s / longest_s - 0.2), 2), round_half_up(gap_s / shortest_s + 0.2) + 1)
    best_share, best_s = 0.0, np.empty(0)
    for parts in counts[np.argsort(np.abs(counts - expected), kind="stable")][:_MOST_DIVISIONS_TRIED]:
        points_s = start_s + gap_s * np.arange(1, parts) / parts
        nearest_s = candidates_s[nearest_indices(candidates_s, points_s)]
        met = np.abs(nearest_s - points_s) <= _DIVISION_REACH_S
        if met.mean() > best_share:
            best_share, best_s = float(met.mean()), nearest_s[met]
    uneven = longest_s - shortest_s >= 0.2 * (longest_s + shortest_s) / 2
    return np.empty(0) if uneven and best_share < 0.5 else best_s
