"""The vote's tally as an explanation: a column for each channel, and a sentence for each place."""

from collections.abc import Sequence
from enum import IntEnum
from functools import partial
from itertools import compress
from typing import NamedTuple

import numpy as np

from beatmark.plugin import Beats, Channel, Explanation, Floats, Ints, Message
from beatmark.plugin.dsp import nearest_indices
from beatmark_plugins.common.pairing import has_near
from beatmark_plugins.fusion.explaining import (
    GAP_REACH_S,
    REACH_S,
    listed,
    named_inputs,
    places_in_gaps_s,
    reasons_by_case,
    sentence,
    without_trigger,
)
from beatmark_plugins.fusion.quality.source import SAME_BEAT_S, Detection, Source
from beatmark_plugins.fusion.quality.tally import Outcome, Reals, Tally

_FULL_WEIGHT = 4.0  # the log odds of a flawless pulse that stands alone
_READ_AT_ONCE_S = 60.0
_FLAT = 0.02  # of the signal's range around its triggers: a line on any screen
_TRIGGERS_MEASURED = 15


class _Part(IntEnum):
    """What a channel did at a place."""

    FOR = 0
    OFF_TIME = 1
    NOT_CREDIBLE = 2
    OVERRULED = 3  # by the channels that are read together with it
    SILENT = 4
    FLAT = 5
    MISSING = 6


class _Column(NamedTuple):
    parts: Ints
    delays_s: Reals
    expected_s: Reals
    weights: Reals


def explanation_of(detections: list[Detection], sources: list[Source], tally: Tally, slowdown: float) -> Explanation:
    """`sources` are aligned, and in the order of the tally's columns. Both are on the vote's slowed time."""
    tally = tally._replace(times_s=tally.times_s / slowdown, errors_s=tally.errors_s / slowdown)
    tally = _with_further_places(tally, _overruled_s(detections, sources, tally.times_s, slowdown))
    weighed_count = len(tally.times_s)
    tracks = [track for detection in detections for track in detection.members or [detection.track]]
    end_s = max((track.channel.duration_s for track in tracks if track.channel is not None), default=0.0)
    tally = _with_further_places(tally, places_in_gaps_s(tally.times_s[tally.is_beat], end_s))
    numbers = {source.track: number for number, source in enumerate(sources)}
    columns: list[_Column] = []
    for detection in detections:
        number = numbers.get(detection.track)
        column = _column(tally, sources, number, slowdown)
        own = _of_members(column, detection.members, tally.times_s, weighed_count) or [column]
        for each, track in zip(own, detection.members or [detection.track], strict=True):
            _note_flat_and_missing(each, track, tally.times_s)
        columns += own
    inputs, in_favour = named_inputs(tracks), (tally.weights > 0) & ~np.isnan(tally.errors_s)
    errors_s = np.where(in_favour, tally.errors_s, np.nan)
    spreads_ms = 1000 * (np.fmax.reduce(errors_s, axis=1) - np.fmin.reduce(errors_s, axis=1))
    parts, delays_s, expected_s, weights = (np.column_stack(each) for each in zip(*columns, strict=True))
    cases = np.column_stack([tally.outcomes.astype(np.uint8), in_favour.sum(axis=1) > 1, parts])
    meaning = Message("The evidence for a beat (+) or against it (−), in log odds.")
    if len(tracks) > len(detections):
        meaning = Message.joined([meaning, Message("Leads or axes that are read together have one weight.")])
    return Explanation(
        inputs,
        tally.times_s,
        tally.is_beat,
        reasons_by_case(cases, partial(_reason, list(inputs))),
        delays_s=delays_s,
        expected_s=expected_s,
        weights=np.round(weights, 1),
        figures={"spread_ms": np.maximum(np.ceil(spreads_ms), 1)},
        reach_s=np.where(np.arange(len(cases)) < weighed_count, REACH_S / slowdown, GAP_REACH_S),
        weight_meaning=meaning,
        otherwise=Message("No input had a trigger here."),
        full_weight=_FULL_WEIGHT,
    )


def _with_further_places(tally: Tally, times_s: Floats) -> Tally:
    outcomes = np.full(len(times_s), Outcome.NO_CANDIDATE)
    return Tally.joined([tally, Tally.without_triggers(times_s, outcomes, tally.weights.shape[1])])


def _overruled_s(detections: list[Detection], sources: list[Source], weighed_s: Floats, slowdown: float) -> Floats:
    """Return the places at which only single channels of a group had triggers, which so never came to the vote."""
    by_track, found_s = {source.track: source for source in sources}, [np.empty(0)]
    for detection in detections:
        source = by_track.get(detection.track)
        for member in detection.members:
            places_s = member.times_s - (0 if source is None else _expected_s(source, member.times_s, slowdown))
            known_s = np.sort(np.concatenate([weighed_s, *found_s]))
            found_s.append(places_s[~has_near(known_s, places_s, reach=REACH_S / slowdown)])
    return np.concatenate(found_s)


def _expected_s(source: Source, times_s: Floats, slowdown: float) -> Floats:
    """Return the delay that was taken from the source's nearest trigger."""
    nearest = nearest_indices(source.times_s, times_s * slowdown)
    return source.triggers_s[nearest] - source.times_s[nearest] / slowdown


def _column(tally: Tally, sources: list[Source], number: int | None, slowdown: float) -> _Column:
    """Without a number, the track has no trigger at all."""
    if number is None:
        nothing = np.full(len(tally.times_s), np.nan, np.float32)
        return _Column(np.full(len(nothing), _Part.SILENT, np.uint8), nothing, nothing, np.zeros_like(nothing))
    delays_s, weights = (tally.triggers_s[:, number] - tally.times_s).astype(np.float32), tally.weights[:, number]
    silent = np.isnan(delays_s)
    chosen = [_Part.SILENT, _Part.FOR, _Part.OFF_TIME]
    parts = np.select([silent, weights > 0, tally.credible[:, number]], chosen, _Part.NOT_CREDIBLE)
    nearby_s = _expected_s(sources[number], tally.times_s, slowdown)
    expected_s = np.where(silent, nearby_s, delays_s - tally.errors_s[:, number]).astype(np.float32)
    return _Column(parts.astype(np.uint8), delays_s, expected_s, weights)


def _of_members(group: _Column, members: Sequence[Beats], times_s: Floats, weighed_count: int) -> list[_Column]:
    """Each channel that shows the group's trigger by itself has the group's weight; if none does, all have."""
    has_trigger = ~np.isnan(group.delays_s)
    due_s = times_s + np.nan_to_num(np.where(has_trigger, group.delays_s, group.expected_s))
    own_s = np.full((len(members), len(times_s)), np.nan, np.float32)
    for delays_s, member in zip(own_s, members, strict=True):
        near = np.flatnonzero(has_near(member.times_s, due_s[:weighed_count], reach=SAME_BEAT_S))
        if len(near):
            delays_s[near] = member.times_s[nearest_indices(member.times_s, due_s[near])] - times_s[near]
    own_s = np.where(np.isnan(own_s).all(axis=0), group.delays_s, own_s)
    columns = []
    for delays_s in own_s:
        silent = np.isnan(delays_s)
        parts = np.select([silent, has_trigger], [np.uint8(_Part.SILENT), group.parts], np.uint8(_Part.OVERRULED))
        columns.append(_Column(parts, delays_s, group.expected_s, np.where(silent & has_trigger, 0, group.weights)))
    return columns


def _note_flat_and_missing(column: _Column, track: Beats, times_s: Floats) -> None:
    """Look at the signal wherever its trigger was due and did not come."""
    rows = np.flatnonzero(column.parts == _Part.SILENT)
    if track.channel is None or not len(rows):
        return
    at_triggers = _ranges(track.channel, track.times_s[:: len(track) // _TRIGGERS_MEASURED + 1])
    usual = np.median(at_triggers[at_triggers > 0]) if (at_triggers > 0).any() else 0.0
    ranges = _ranges(track.channel, times_s[rows] + np.nan_to_num(column.expected_s[rows]))
    column.parts[rows] = np.select(
        [np.isnan(ranges), ranges <= _FLAT * usual], [_Part.MISSING, _Part.FLAT], _Part.SILENT
    )


def _ranges(channel: Channel, times_s: Floats) -> Floats:
    """Return the highest less the lowest value around each time; NaN with a gap, and outside the signal."""
    order, ranges = np.argsort(times_s), np.full(len(times_s), np.nan)
    for part in np.split(order, np.flatnonzero(np.diff(times_s[order] // _READ_AT_ONCE_S)) + 1) if len(order) else ():
        edges = np.rint((times_s[part, np.newaxis] + [-GAP_REACH_S, GAP_REACH_S]) * channel.rate_hz)
        edges = np.clip(edges, 0, len(channel)).astype(np.int64)
        values = np.append(channel.read(edges[0, 0], edges[-1, 1]), np.nan)
        # Every second stretch lies between two windows.
        highs, lows = (f.reduceat(values, (edges - edges[0, 0]).ravel())[::2] for f in (np.maximum, np.minimum))
        ranges[part] = np.where(edges[:, 1] > edges[:, 0] + 1, highs - lows, np.nan)
    return ranges


def _reason(names: list[str], case: list[int]) -> str:
    outcome, several_sources, *parts = case
    who = {part: list(compress(names, (each == part for each in parts))) for part in _Part}
    forms = {
        _Part.FLAT: ("{0} was flat", "{0} were flat"),
        _Part.MISSING: ("{0} had a gap", "{0} had gaps"),
        _Part.OVERRULED: (
            "{0} had a trigger that was dropped when the channels were read together",
            "{0} had triggers that were dropped when the channels were read together",
        ),
        _Part.NOT_CREDIBLE: ("{0} had a trigger that was not credible", "{0} had triggers that were not credible"),
        _Part.OFF_TIME: ("{0} was too far off to count", "{0} were too far off to count"),
        _Part.FOR: (
            "{0} alone spoke for a beat",
            "{0} agreed within {1} ms" if several_sources else "{0}, read together, spoke for a beat",
        ),
    }
    clauses = [
        Message(forms[part][len(who[part]) > 1], listed(who[part]), "{spread_ms:.0f}") for part in forms if who[part]
    ]
    clauses.insert(bool(who[_Part.FLAT]) + bool(who[_Part.MISSING]), Message(without_trigger(who[_Part.SILENT])))
    endings = {
        Outcome.ENOUGH: "" if who[_Part.FOR] else "too little spoke against a beat",
        Outcome.FITS_RHYTHM: "the evidence was weak, and the rhythm decided for the beat",
        Outcome.UNOPPOSED: "" if who[_Part.FOR] else "there was no other sensor to contradict",
        Outcome.TOO_LITTLE: "that was too little evidence" if who[_Part.FOR] else "",
        Outcome.BREAKS_RHYTHM: "that was too little for a beat that does not fit the rhythm",
        Outcome.DISPLACED: "another beat, less than a refractory period away, was preferred",
    }
    return sentence(*clauses, Message(endings.get(Outcome(outcome), "")))
