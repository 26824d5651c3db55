"""The selections and merges of Vollmer's fusion as an explanation."""

from collections.abc import Mapping, Sequence
from enum import IntEnum
from functools import partial
from itertools import compress

import numpy as np

from beatmark.plugin import Channel, Explanation, Floats, Message
from beatmark.plugin.dsp import nearest_indices
from beatmark_plugins.common.pairing import has_near
from beatmark_plugins.fusion.explaining import (
    GAP_REACH_S,
    listed,
    places_in_gaps_s,
    reasons_by_case,
    sentence,
    without_trigger,
)
from beatmark_plugins.fusion.vollmer.merging import LINK_S, MergedRun, Rule, Section, VollmerSource


class _Part(IntEnum):
    USED = 0
    SILENT = 1  # in use, but without a beat here
    SET_ASIDE = 2  # selected, but another was used alone
    NOT_SELECTED = 3


def explanation_of(
    inputs: Mapping[str, Channel | None],
    sources: Sequence[VollmerSource],
    sections: Sequence[Section],
    runs: Sequence[MergedRun],
    fused_s: Floats,
) -> Explanation:
    """There is a row for each beat, for each place at which only other beats of the sources lie, and for the gaps."""
    times_s = fused_s
    for source in sources:
        times_s = np.append(times_s, source.beats_s[~has_near(np.sort(times_s), source.beats_s, reach=LINK_S)])
    weighed_count, times_s = len(times_s), np.append(times_s, places_in_gaps_s(fused_s, sections[-1].end_s))
    weighed = np.arange(len(times_s)) < weighed_count
    is_beat, shape = np.arange(len(times_s)) < len(fused_s), (len(times_s), len(sources))
    delays_s, expected_s = np.full(shape, np.nan), np.full(shape, np.nan)
    for column, source in enumerate(sources):
        if (near := weighed & has_near(source.beats_s, times_s, reach=LINK_S)).any():
            own = nearest_indices(source.beats_s, times_s[near])
            delays_s[near, column] = source.triggers_s[own] - times_s[near]
            expected_s[near, column] = source.triggers_s[own] - source.beats_s[own]
    run_of, section_of = (
        np.searchsorted([p.start_s for p in parts[1:]], times_s, "right") for parts in (runs, sections)
    )
    rules = np.array([run.rule for run in runs])[run_of]
    # A beat at a seam may come from the run beyond it, and is told by that run's rule.
    given_s = np.concatenate([run.given_s for run in runs])
    given = np.searchsorted(given_s, fused_s)
    run_of[is_beat] = np.repeat(np.arange(len(runs)), [len(run.given_s) for run in runs])[given]
    rules[is_beat] = np.concatenate([run.given_by for run in runs])[given]
    firsts = np.searchsorted([section.start_s for section in sections], [run.start_s for run in runs])
    section_of = np.clip(section_of, firsts[run_of], np.append(firsts[1:], len(sections))[run_of] - 1)
    numbers = range(len(sources))
    in_use = np.array([[n in run.used for n in numbers] for run in runs])[run_of]
    selected = np.array([[n in section.selected for n in numbers] for section in sections])[section_of]
    used = in_use & ~np.isnan(delays_s)
    parts = np.select([used, in_use, selected], [_Part.USED, _Part.SILENT, _Part.SET_ASIDE], _Part.NOT_SELECTED)
    scores = np.array([[own.score for own in section.regularities] for section in sections])[section_of]
    irregular = np.array([section.irregular for section in sections])[section_of]
    errors_s = np.where(used, delays_s - expected_s, np.nan)
    spreads_ms = 1000 * (np.fmax.reduce(errors_s, axis=1) - np.fmin.reduce(errors_s, axis=1))
    figures = {"spread_ms": np.maximum(np.ceil(spreads_ms), 1), "best": scores.max(axis=1)}
    return Explanation(
        inputs,
        times_s,
        is_beat,
        reasons_by_case(np.column_stack([is_beat, rules, irregular, parts]), partial(_reason, list(inputs))),
        delays_s=delays_s,
        expected_s=expected_s,
        weights=used,
        figures=figures | {f"score{n}": scores[:, n] for n in numbers},
        reach_s=np.where(weighed, LINK_S, GAP_REACH_S),
        weight_meaning=Message("1 where the track was in use and had the beat."),
        otherwise=Message("No input had a trigger here."),
    )


def _reason(names: list[str], case: list[int]) -> str:
    is_beat, rule, irregular, *parts = case
    who = {part: list(compress(names, (each == part for each in parts))) for part in _Part}
    used, clauses = who[_Part.USED], []
    if irregular:
        text = "{0}, the most valid ECG, was used alone, as no track was regular"
        clauses.append(Message(text, listed([*used, *who[_Part.SILENT]])))
    elif others := who[_Part.NOT_SELECTED]:
        scored = [Message("{0} (Q {1})", name, f"{{score{names.index(name)}:.0f}}") for name in others]
        text = (
            "{0} was not selected, being less regular than the best (Q {1})"
            if len(others) == 1
            else "{0} were not selected, being less regular than the best (Q {1})"
        )
        clauses.append(Message(text, listed(scored), "{best:.0f}"))
    if rule == Rule.MANY_LONE:
        text = "{0} was used alone, as too many beats of the selected tracks had no partner"
        clauses.append(Message(text, listed([*used, *who[_Part.SILENT]])))
    clauses.append(Message(without_trigger(who[_Part.SILENT])))
    if not used:
        return sentence(*clauses)
    if not is_beat:
        lone = len(used) == 1 and rule == Rule.LINKED
        text = "{0} stood alone, and fitted no gap in the rhythm" if lone else "{0} gave no beat of its own here"
    elif rule == Rule.LINKED and len(used) > 1:
        text = "{0} agreed within {1} ms"
    elif rule == Rule.FEW_VALID:
        text = "{0} stood alone, but at most half of the selected tracks were valid"
    else:
        text = "{0} stood alone, but fitted a gap in the rhythm" if rule == Rule.FILLS_GAP else "{0} gave the beat"
    return sentence(*clauses, Message(text, listed(used), "{spread_ms:.0f}"))
