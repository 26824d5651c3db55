"""All that is known of one track in one recording, small enough to keep for a whole study."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from beatmark.model.annotations import Spans
from beatmark.model.arrays import Floats, Ints
from beatmark.model.blindness import blindness, blindness_text
from beatmark.model.entries import Attribute
from beatmark.model.links import artefacts_on, linked_channel, marked_share
from beatmark.model.messages import Message
from beatmark.model.overlap import Overlap, overlap
from beatmark.model.protocol import FREE_BREATHING, protocol_of, subject_of
from beatmark.model.provenance import how_made, is_corrected_result
from beatmark.model.recording import Recording
from beatmark.model.sensors import SensorKind
from beatmark.model.tracks import Role
from beatmark.scoring.agreement import IntervalDifferences, interval_differences
from beatmark.scoring.comparison import ScoringRules, TrackComparison, full_advice
from beatmark.scoring.labels import LabelAgreement
from beatmark.scoring.matching import Matching

SEGMENT_S = 15.0
TRAITS = (Message("age"), Message("height"), Message("weight"))
_MOST_SEGMENTS = 200_000  # five weeks; without signals, one stray stamp can make a recording last for ages
_MANOEUVRE_EXTENSION_S = 3.0


class _Scored(Protocol):
    @property
    def se(self) -> float | None: ...
    @property
    def ppv(self) -> float | None: ...
    @property
    def offset_ms(self) -> float | None: ...
    @property
    def offset_sd_ms(self) -> float | None: ...


class Requirement(NamedTuple):
    """What is asked of triggers, as by a CT scanner."""

    least_percent: float
    longest_delay_ms: float
    most_jitter_ms: float

    def is_met(self, matching: _Scored) -> bool | None:
        """None where there is no reference beat to score against."""
        se, ppv, delay_ms, jitter_ms = matching.se, matching.ppv, matching.offset_ms, matching.offset_sd_ms
        if se is None or ppv is None or delay_ms is None or jitter_ms is None:
            return None if se is None else False
        in_time = abs(delay_ms) <= self.longest_delay_ms + 1e-6 and jitter_ms <= self.most_jitter_ms + 1e-6
        return min(se, ppv) >= self.least_percent and in_time


REQUIREMENTS = (Requirement(95, 50, 10), Requirement(95, 200, 20))


@dataclass(frozen=True, eq=False)
class SegmentCounts:
    """TP, FP and FN in each segment. Pairs are matched first and then go by their reference beat."""

    spans: Spans
    tp: Ints
    fp: Ints
    fn: Ints

    @classmethod
    def of(cls, matching: Matching, spans: Spans) -> "SegmentCounts":
        counts = (np.searchsorted(s, spans.ends_s) - np.searchsorted(s, spans.starts_s) for s in matching.places_s())
        return cls(spans, *counts)

    @property
    def se(self) -> Floats:
        return _percent(self.tp, self.tp + self.fn)

    @property
    def ppv(self) -> Floats:
        return _percent(self.tp, self.tp + self.fp)


@dataclass(frozen=True, eq=False)
class Evaluation:
    recording: str
    subject: str
    traits: dict[str, float]
    simulated: bool
    protocol: str
    assumption: str  # about the protocol
    test_id: str
    method: str  # how the track was made
    kind: SensorKind | None
    matching: Matching
    wide_offsets_ms: Floats
    offsets: str
    advice: str
    segments: SegmentCounts
    phases: SegmentCounts
    artefacts: Spans
    marked_percent: float | None
    labels: LabelAgreement | None = None
    plugin: str = ""  # that made the track
    blindness: str = ""  # whether the two tracks were read blind
    overlap: Overlap | None = None  # with the reference; one that misleads is in `advice` too
    intervals: IntervalDifferences | None = None  # for heartbeats
    corrected: bool = False  # by hand, after a plugin made it; a blind reading is meant to be

    @property
    def test(self) -> str:
        return self.test_id.removesuffix(".csv")


def evaluate(recording: Recording, comparisons: Sequence[TrackComparison], rules: ScoringRules) -> list[Evaluation]:
    end_s = min(rules.end_s, recording.duration_s)
    starts_s = np.arange(rules.scored_from_s, min(end_s, rules.scored_from_s + _MOST_SEGMENTS * SEGMENT_S), SEGMENT_S)
    protocol = protocol_of(recording)
    segments, phases = Spans(starts_s, np.minimum(starts_s + SEGMENT_S, end_s)), extended_phases(protocol.phases)

    def evaluation(comparison: TrackComparison) -> Evaluation:
        test, matching = comparison.test, comparison.matching
        channel = linked_channel(recording, test)
        return Evaluation(
            recording=recording.name,
            subject=subject_of(recording),
            traits=_traits(recording),
            simulated=recording.simulated,
            protocol=protocol.name,
            assumption=protocol.assumption,
            test_id=test.id,
            method=how_made(test),
            kind=None if channel is None else channel.kind,
            matching=matching,
            wide_offsets_ms=1000 * comparison.wide_matching().offsets_s,
            offsets=comparison.offsets,
            advice=full_advice(recording, comparison),
            segments=SegmentCounts.of(matching, segments),
            phases=SegmentCounts.of(matching, phases),
            artefacts=artefacts_on(recording, channel).union(),
            marked_percent=None if channel is None else 100 * marked_share(recording, channel),
            labels=comparison.labels,
            plugin=test.attributes.get(Attribute.PLUGIN, ""),
            blindness=blindness_text(comparison.reference, test),
            overlap=overlap(recording, comparison.reference, test),
            intervals=_intervals(comparison),
            corrected=is_corrected_result(test) and blindness(test) is None,
        )

    return list(map(evaluation, comparisons))


def _intervals(comparison: TrackComparison) -> IntervalDifferences | None:
    reference, test = comparison.reference, comparison.test
    if reference.role is not Role.BEATS or test.role is not Role.BEATS:
        return None
    return interval_differences(comparison.matching, reference.beat_times_s, test.beat_times_s)


def _percent(part: Ints, whole: Ints) -> Floats:
    return np.where(whole > 0, 100 * part / np.maximum(whole, 1), np.nan)


def extended_phases(phases: Spans) -> Spans:
    """A manoeuvre takes the first 3 s of the free breathing after it, in which the subject is still settling."""
    starts_s, ends_s = phases.starts_s.copy(), phases.ends_s.copy()
    for index, (kind, following) in enumerate(zip(phases.kinds, phases.kinds[1:], strict=False)):
        if kind != FREE_BREATHING == following and abs(starts_s[index + 1] - ends_s[index]) < 0.01:
            ends_s[index] = starts_s[index + 1] = min(ends_s[index] + _MANOEUVRE_EXTENSION_S, ends_s[index + 1])
    return Spans(starts_s, ends_s, phases.kinds, artefacts=False)


def _traits(recording: Recording) -> dict[str, float]:
    """Headers write `1.74m` as well as `180.0`; heights are returned in centimetres."""
    written = {key.casefold(): re.match(r"\s*(\d+(?:[.,]\d+)?)", value) for key, value in recording.properties.items()}
    traits = {key: float(number[1].replace(",", ".")) for key in TRAITS if (number := written.get(key))}
    return {key: 100 * value if key == "height" and value < 3 else value for key, value in traits.items()}
