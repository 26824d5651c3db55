"""Indicator fusion: a beat stands where enough sensors' triggers pick one another."""

import math
from itertools import compress
from typing import Annotated, NamedTuple

import numpy as np

from beatmark.plugin import (
    Beats,
    Bools,
    Explanation,
    Floats,
    Input,
    Ints,
    Message,
    Parameter,
    PluginError,
    Purpose,
    plugin,
)
from beatmark.plugin.dsp import nearest_indices
from beatmark_plugins.fusion.explaining import Explain, listed, named_inputs, reasons_by_case, sentence, without_trigger
from beatmark_plugins.fusion.tracks import finest_rate_hz

_GRID_WITHOUT_RATE_HZ = 2000.0  # the study's
_ROUNDING = 1e-9


class _Groups(NamedTuple):
    """For each time that got votes: by track the trigger and weight in its first voter's group, and the outcome."""

    times_s: Floats
    partners_s: Floats
    weights: Floats
    votes: Ints
    scores: Floats
    stands: Bools


@plugin(
    "indicator-fusion",
    title="Indicator fusion",
    summary="Keep the beats on which enough trigger tracks agree, at the mean of their times.",
    purpose=Purpose.FUSE,
    margin_s=1,
    method="It keeps the beats on which enough tracks agree, after Hetzel (2013) and Brüser et al. (2011).",
)
def indicator_fusion(
    tracks: Annotated[list[Beats], Input("Trigger tracks", at_least=2)],
    *,
    window_ms: Annotated[
        float, Parameter("Window", unit="ms", minimum=1, maximum=2000, help="How far to either side a partner may lie.")
    ] = 330.0,
    score_limit: Annotated[
        float,
        Parameter(
            "Score limit",
            minimum=0,
            help="When k of N tracks agree, the score is k²/N. It must exceed the limit, or with two tracks reach it.",
        ),
    ] = 2.0,
    weights: Annotated[
        str, Parameter("Weights", help="One positive number for each track, such as 2 1 1. Empty weighs all with 1.")
    ] = "",
    explain: Explain = False,
) -> Beats:
    """Fuse trigger tracks as Hetzel (2013) does, after Brüser et al. (2011).

    Each trigger takes the nearest one in the window from every other track. The group votes for its weighted mean
    time with its summed weight over N, and votes for the same sample add up to the score. With the default limit
    two tracks must both agree, as must three of three, three of four, and four of five.
    """
    if len(tracks) < 2:
        raise PluginError("Indicator fusion needs at least two trigger tracks, but was given {0}.", len(tracks))
    all_s = np.concatenate([track.times_s for track in tracks])
    weighted_s, total_weight = np.zeros(len(all_s)), np.zeros(len(all_s))
    partners = []
    for track, weight in zip(tracks, _parse_weights(weights, len(tracks)), strict=True):
        partners_s = track.times_s[nearest_indices(track.times_s, all_s)] if len(track) else np.zeros(len(all_s))
        counted = weight * (np.abs(partners_s - all_s) <= window_ms / 1000 + _ROUNDING) * bool(len(track))
        weighted_s += counted * partners_s
        total_weight += counted
        partners += [(partners_s, counted)] * explain

    rate_hz = finest_rate_hz(tracks) or _GRID_WITHOUT_RATE_HZ
    votes = np.rint(weighted_s / total_weight * rate_hz)
    samples, voters, voted_for = np.unique(votes, return_index=True, return_inverse=True)
    scores = np.bincount(voted_for, total_weight) / len(tracks)
    stands = scores > score_limit + (-_ROUNDING if len(tracks) == 2 else _ROUNDING)
    why = None
    if explain:
        partners_s, counted = np.array(partners)[..., voters].transpose(1, 2, 0)
        groups = _Groups(samples / rate_hz, partners_s, counted, np.bincount(voted_for), scores, stands)
        why = _explanation(tracks, _without_runners_up(groups, window_ms / 2000), window_ms / 1000, score_limit)
    return Beats(samples[stands] / rate_hz, name=f"FusionB{len(tracks)}", rate_hz=rate_hz, explanation=why)


def _without_runners_up(groups: _Groups, within_s: float) -> _Groups:
    """Of the groups that failed at one place, the one that came nearest to the limit tells why there is no beat."""
    failed = np.flatnonzero(~groups.stands)
    times_s, scores, kept = groups.times_s[failed], groups.scores[failed], np.ones(len(groups.stands), np.bool_)
    for shift in range(1, groups.weights.shape[1]):
        rivals = times_s[shift:] - times_s[:-shift] < within_s
        kept[failed[:-shift][rivals & (scores[:-shift] < scores[shift:])]] = False
        kept[failed[shift:][rivals & (scores[shift:] < scores[:-shift])]] = False
    return _Groups._make(column[kept] for column in groups)


def _explanation(tracks: list[Beats], groups: _Groups, window_s: float, score_limit: float) -> Explanation:
    inputs, members = named_inputs(tracks), groups.weights > 0
    limit = Message("{0:g}", score_limit)

    def reason(case: list[int]) -> str:
        stands, lacks_votes, *is_member = case
        names = list(compress(inputs, is_member))
        found = Message("{0} stood alone", names[0])
        if len(names) > 1:
            found = Message("{0} lay within {1} ms", listed(names), "{spread_ms:.0f}")
        if lacks_votes:
            found = Message("{0}, but only {1} of them picked this group", found, "{votes:.0f}")
        if len(tracks) == 2:
            verdict = "the score {0} reaches the limit {1}" if stands else "the score {0} is below the limit {1}"
        else:
            verdict = "the score {0} exceeds the limit {1}" if stands else "the score {0} does not exceed the limit {1}"
        absent = without_trigger([name for name in inputs if name not in names])
        return sentence(absent, found, Message(verdict, "{score:.2f}", limit))

    delays_s = np.where(members, groups.partners_s - groups.times_s[:, np.newaxis], np.nan)
    spreads_ms = 1000 * (np.fmax.reduce(delays_s, axis=1) - np.fmin.reduce(delays_s, axis=1))
    return Explanation(
        inputs,
        groups.times_s,
        groups.stands,
        reasons_by_case(np.column_stack([groups.stands, groups.votes < members.sum(axis=1), members]), reason),
        delays_s=delays_s,
        weights=groups.weights,
        figures={
            "score": groups.scores,
            "votes": groups.votes.astype(np.float64),
            "spread_ms": np.ceil(np.round(spreads_ms, 3)),
        },
        reach_s=window_s,
        otherwise=Message("No input had a trigger here."),
        weight_meaning=Message(
            "The track's weight, if it is in the group. Each vote scores their sum over the number of tracks."
        ),
    )


def _parse_weights(text: str, count: int) -> list[float]:
    try:
        weights = [float(word) for word in text.replace(",", " ").split()] or [1.0] * count
    except ValueError:
        weights = []
    if len(weights) != count or not all(0 < weight < math.inf for weight in weights):
        raise PluginError("weights cannot be {0!r}: it takes {1} positive numbers, one for each track.", text, count)
    return weights
