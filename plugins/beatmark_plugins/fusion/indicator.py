"""Indicator fusion: a beat stands where enough sensors' triggers pick one another."""

import math
from typing import Annotated

import numpy as np

from beatmark.plugin import Beats, Input, Parameter, PluginError, Purpose, plugin
from beatmark.plugin.dsp import nearest_indices
from beatmark_plugins.fusion.tracks import finest_rate_hz

_GRID_WITHOUT_RATE_HZ = 2000.0  # the study's
_ROUNDING = 1e-9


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
    for track, weight in zip(tracks, _parse_weights(weights, len(tracks)), strict=True):
        if len(track):
            partners_s = track.times_s[nearest_indices(track.times_s, all_s)]
            counted = weight * (np.abs(partners_s - all_s) <= window_ms / 1000 + _ROUNDING)
            weighted_s += counted * partners_s
            total_weight += counted

    rate_hz = finest_rate_hz(tracks) or _GRID_WITHOUT_RATE_HZ
    samples, voted_for = np.unique(np.rint(weighted_s / total_weight * rate_hz), return_inverse=True)
    scores = np.bincount(voted_for, total_weight) / len(tracks)
    stands = scores > score_limit + (-_ROUNDING if len(tracks) == 2 else _ROUNDING)
    return Beats(samples[stands] / rate_hz, name=f"FusionB{len(tracks)}", rate_hz=rate_hz)


def _parse_weights(text: str, count: int) -> list[float]:
    try:
        weights = [float(word) for word in text.replace(",", " ").split()] or [1.0] * count
    except ValueError:
        weights = []
    if len(weights) != count or not all(0 < weight < math.inf for weight in weights):
        raise PluginError("weights cannot be {0!r}: it takes {1} positive numbers, one for each track.", text, count)
    return weights
