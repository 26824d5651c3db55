"""Tracks of a recording beside a reference."""

import math
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Literal

import numpy as np

from beatmark.formats.origin import notes_of
from beatmark.model.annotations import Spans
from beatmark.model.arrays import Floats, Ints
from beatmark.model.errors import BeatmarkError
from beatmark.model.events import Tag
from beatmark.model.links import linked_channel, marked_time
from beatmark.model.messages import Message
from beatmark.model.overlap import Overlap, overlap
from beatmark.model.recording import Recording
from beatmark.model.sensors import SensorKind
from beatmark.model.staleness import stale_warnings
from beatmark.model.tracks import Role, Track
from beatmark.scoring.delays import steady_delay
from beatmark.scoring.labels import LabelAgreement, count_labels, label_agreement
from beatmark.scoring.matching import ROUNDING_S, STANDARD_WINDOW_S, Matching, Scope, match

Method = Literal["standard", "two-pass"]
Matcher = Callable[[Scope, float, float | None], Matching]  # from a window and, in a second pass, a centre
OffsetRange = tuple[float, float]
# Two-pass matching finds the sensor's delay within the first window, then matches about it (Hetzel 2013).
FIRST_PASS_WINDOW_S, SECOND_PASS_WINDOW_S = 0.300, 0.050
# The offsets, in seconds, that give it its centre. The upper limit is excluded.
OFFSET_RANGES_S: dict[str, OffsetRange] = {
    "after": (0.0, np.inf),
    "any": (-np.inf, np.inf),
    "bcg-h": (0.0, 0.100),
    "bcg-j": (0.100, np.inf),
    "pcg-first": (0.0, 0.070),
    "pcg-second": (0.070, 0.170 + 2 * ROUNDING_S),
}
USUAL_RANGES = {SensorKind.BCG: "bcg-j", SensorKind.PCG: "pcg-second"}
STEADY = "steady"  # as the range `auto`, unless the track's commonest delay pairs clearly more
STEADY_RANGE_S = (0.0, 0.700)  # a pulse reaches a finger or a toe within this
CLEARLY_FEWER = 0.97  # of the pairs
_LEAST_STEADY_SHARE = 0.4  # of the triggers; by chance, 0.1 lie within ±50 ms for each 60 beats a minute
_LEAST_STEADY_TRIGGERS = 10
_LONGEST_DELAY_S = 2.0  # a limit beyond this stands for none
_LATE_START_BEATS = 5  # fewer may be missed at the edge of any recording
LEARNING_PERIOD_S = 300.0  # EC57
BREATH_WINDOW_S = 1.0  # breaths last seconds, and sensors see them at different phases
_NO_SPANS = Spans(np.empty(0), np.empty(0))


@dataclass(frozen=True)
class ScoringRules:
    """How tracks are compared. `offsets` is the range for two-pass matching: a name, `LOW:HIGH` in ms, or `auto`."""

    method: Method = "standard"
    start_s: float = 0.0
    end_s: float = math.inf
    skip_artefacts: bool = False
    offsets: str = "auto"
    learning_period: bool = False  # whether the first five minutes are left out

    def __post_init__(self) -> None:
        if self.method not in ("standard", "two-pass"):
            raise BeatmarkError("Matching is standard or two-pass, not {0!r}.", self.method)
        if self.offsets not in ("auto", STEADY):
            offset_range_s(self.offsets)
        if not self.start_s < self.end_s:
            raise BeatmarkError("The start, {0:g} s, must lie before the end, {1:g} s.", self.start_s, self.end_s)
        if not self.scored_from_s < self.end_s:
            raise BeatmarkError("The end, {0:g} s, lies within the learning period of five minutes.", self.end_s)

    @property
    def scored_from_s(self) -> float:
        return max(self.start_s, LEARNING_PERIOD_S) if self.learning_period else self.start_s


@dataclass(frozen=True, eq=False)
class TrackComparison:
    """One track against the reference. `advice` says where the figures would mislead."""

    reference: Track
    test: Track
    matching: Matching
    wide_matching: Callable[[], Matching]  # the first of the two passes, worked out when it is wanted
    offsets: str = ""  # the range that two-pass matching used
    advice: str = ""
    is_delayed: bool = False  # by more than standard matching allows
    is_recentred: bool = False  # on the commonest delay, as the first pass did not find it

    @cached_property
    def disagreements_s(self) -> Floats:
        """The false and missed triggers, on the reference's time."""
        return np.sort(np.concatenate(self.matching.places_s()[1:]))

    def disagreement_counts(self, edges_s: Floats) -> Ints:
        """Return how many of them lie between each two edges."""
        return self.matching.error_counts(edges_s)

    @cached_property
    def labels(self) -> LabelAgreement | None:
        """None unless both tracks hold heartbeats."""
        if self.reference.role is not Role.BEATS or self.test.role is not Role.BEATS:
            return None
        return label_agreement(self.reference, self.test, self._label_counts)

    def take_over_labels(self, earlier: "TrackComparison") -> None:
        """Where the labels were counted before an edit, count again only what has been matched again."""
        if "_label_counts" in vars(earlier) and (parts := self.matching.exchanged_since(earlier.matching)) is not None:
            vars(self)["_label_counts"] = earlier._label_counts + sum(
                count_labels(self.reference, self.test, new) - count_labels(earlier.reference, earlier.test, old)
                for old, new in parts
            )

    @cached_property
    def _label_counts(self) -> Ints:
        return count_labels(self.reference, self.test, self.matching)


def offset_range_s(offsets: str) -> OffsetRange:
    if offsets in OFFSET_RANGES_S:
        return OFFSET_RANGES_S[offsets]
    try:
        low_ms, high_ms = map(float, offsets.split(":"))
    except ValueError:
        low_ms = high_ms = math.nan
    if not low_ms < high_ms:
        text = "There is no range {0!r}. Give LOW:HIGH in ms, or one of: auto, {1}."
        raise BeatmarkError(text, offsets, ", ".join([*OFFSET_RANGES_S, STEADY]))
    return low_ms / 1000, high_ms / 1000


def two_pass_centre_s(first_pass: Matching, range_s: OffsetRange) -> float | None:
    """Return the mean of the offsets that lie in the range; None if none does."""
    offsets = first_pass.offset_counts
    chosen = offsets.where((offsets.values_s >= range_s[0] - ROUNDING_S) & (offsets.values_s < range_s[1] - ROUNDING_S))
    return chosen.mean_s if chosen.total else None


def comparable_tracks(recording: Recording, reference: Track) -> list[Track]:
    return [track for track in recording.tracks if track.role is reference.role and track.id != reference.id]


def compare_tracks(
    recording: Recording, reference_id: str, test_ids: Sequence[str], rules: ScoringRules
) -> list[TrackComparison]:
    """Compare the named tracks, or else all others of the reference's kind."""
    reference = recording.track(reference_id)
    tests = [recording.track(test_id) for test_id in test_ids] or comparable_tracks(recording, reference)
    if not tests:
        raise BeatmarkError("{0} has no other track of {1} to compare.", recording.name, Message(reference.role.value))
    return [compare(recording, reference, test, rules) for test in tests]


def compare(
    recording: Recording, reference: Track, test: Track, rules: ScoringRules, matcher: Matcher | None = None
) -> TrackComparison:
    for track in (reference, test):
        if not track.role.holds_points:
            raise BeatmarkError(
                "{0} holds {1}, and only triggers can be compared.", track.id, Message(track.role.value)
            )
    skipped = [skipped_spans(recording, reference, test)] if rules.skip_artefacts else []
    skipped += [flutter_spans(recording, reference)] if rules.method == "standard" else []
    scale = BREATH_WINDOW_S / STANDARD_WINDOW_S if reference.role is Role.BREATHS else 1.0
    scope = Scope(rules.scored_from_s, rules.end_s, skipped)

    def matched(window_s: float, centre_s: float | None = None, by: Matcher | None = matcher) -> Matching:
        if by is not None:
            return by(scope, scale * window_s, centre_s)
        times_s = reference.beat_times_s, test.beat_times_s
        return scope.part_of(match(*times_s, window_s=scale * window_s, centre_s=centre_s or 0.0))

    too_short = ""
    if rules.learning_period and recording.duration_s <= LEARNING_PERIOD_S:
        too_short = Message("The recording ends within the learning period, so nothing is scored.")
    if rules.method == "standard":
        matching = matched(STANDARD_WINDOW_S)
        doubtful = scale == 1 and min(matching.fp, matching.fn) > 0.03 * matching.tp
        advice = _delay_advice(matched(FIRST_PASS_WINDOW_S), matching) if doubtful else ""
        wide = partial(matched, FIRST_PASS_WINDOW_S, by=None)
        return TrackComparison(reference, test, matching, wide, advice=advice or too_short, is_delayed=bool(advice))
    first_pass = matched(FIRST_PASS_WINDOW_S)
    automatic = rules.offsets in ("auto", STEADY)
    offsets = _usual_range(recording, reference, test, first_pass) if automatic else rules.offsets
    centre_s = two_pass_centre_s(first_pass, offset_range_s(offsets))
    matching = matched(window_s=-1.0) if centre_s is None else matched(SECOND_PASS_WINDOW_S, centre_s)
    if scale == 1 and (delay_s := _commonest_delay_s(first_pass, test, rules.offsets)) is not None:
        steady = matched(SECOND_PASS_WINDOW_S, delay_s, by=None)
        enough = max(_LEAST_STEADY_TRIGGERS, _LEAST_STEADY_SHARE * (steady.tp + steady.fp))
        if steady.tp >= enough and matching.tp < CLEARLY_FEWER * steady.tp:
            wide = partial(matched, FIRST_PASS_WINDOW_S, delay_s, by=None)
            advice = Message("Matching was centred on its commonest delay, {0:.0f} ms.", 1000 * delay_s)
            offsets = "after" if automatic else offsets
            return TrackComparison(reference, test, steady, wide, offsets, advice, is_recentred=True)
    advice = ""
    if centre_s is None:
        advice = Message("No trigger lies in the offset range '{0}'.", offsets) if first_pass.tp else too_short
    return TrackComparison(reference, test, matching, lambda: first_pass, offsets, advice)


def reaches_beyond_first_pass(offsets: str) -> bool:
    """Tell whether the commonest delay is asked for: by name, or by a range in ms that ends beyond the first pass."""
    if offsets in ("auto", STEADY, *OFFSET_RANGES_S):
        return offsets == STEADY
    return FIRST_PASS_WINDOW_S < max(map(abs, offset_range_s(offsets))) <= _LONGEST_DELAY_S


def _commonest_delay_s(first_pass: Matching, test: Track, offsets: str) -> float | None:
    if not reaches_beyond_first_pass(offsets):
        return None
    range_s = STEADY_RANGE_S if offsets == STEADY else offset_range_s(offsets)
    scored_s = np.sort(np.concatenate([first_pass.hit_references_s, first_pass.missed_s]))
    found = steady_delay(scored_s, test.beat_times_s, range_s, SECOND_PASS_WINDOW_S)
    # Within the first pass the published method stands, unless `steady` finds a clear peak that its mean has missed.
    wanted = abs(found.delay_s) > FIRST_PASS_WINDOW_S or (offsets == STEADY and found.stands_out)
    return found.delay_s if wanted else None


def skipped_spans(recording: Recording, reference: Track, test: Track) -> Spans:
    """Return the artefacts on either track's signal, and those on all channels."""
    return marked_time(recording, linked_channel(recording, reference), linked_channel(recording, test))


def flutter_spans(recording: Recording, reference: Track) -> Spans:
    """Return where the reference, or its notes, mark ventricular flutter or fibrillation, which EC57 does not score.

    As in bxb, it lasts from a `[` to the next `]`, or else to the end.
    """
    marks = sorted(
        (stamp / track.rate_hz, tag.type == "[")
        for track in (reference, *notes_of(recording, reference))
        for stamp, tag in map(track.events.__getitem__, track.events.rows_where(_is_flutter_mark).tolist())
    )
    if not marks:
        return _NO_SPANS
    edges_s: list[float] = []
    for time_s, opens in marks:
        edges_s += [time_s] * (opens == (len(edges_s) % 2 == 0))
    edges_s += [sys.float_info.max] * (len(edges_s) % 2)
    return Spans(np.array(edges_s[::2]), np.array(edges_s[1::2])).union()


def _is_flutter_mark(tag: Tag) -> bool:
    return tag.type in ("[", "]")


def _usual_range(recording: Recording, reference: Track, test: Track, first_pass: Matching) -> str:
    """The study's ranges are those of its sensors against an ECG. A track that mostly leads has none of them."""
    offsets = first_pass.offset_counts
    if not first_pass.tp or offsets.share(offsets.values_s < 0) > 0.8:
        return "any"
    kinds = [None if (c := linked_channel(recording, track)) is None else c.kind for track in (reference, test)]
    if kinds[1] in USUAL_RANGES and kinds[0] is not kinds[1]:
        low_s, high_s = OFFSET_RANGES_S[USUAL_RANGES[kinds[1]]]
        # A detector that stays on another wave is scored on that one.
        if offsets.share((offsets.values_s >= low_s) & (offsets.values_s < high_s)) >= 0.1:
            return USUAL_RANGES[kinds[1]]
    return "after"


def full_advice(recording: Recording, comparison: TrackComparison) -> str:
    """Add what can change while both tracks stay as they are: whether either is out of date, and what they share."""
    return advice_with(recording, comparison, overlap(recording, comparison.reference, comparison.test))


def advice_with(recording: Recording, comparison: TrackComparison, shared: Overlap | None) -> str:
    stale = stale_warnings(recording, [comparison.reference.id, comparison.test.id])
    return Message.joined([*stale.values(), shared.text if shared and shared.misleads else "", comparison.advice])


def late_start_text(comparison: TrackComparison) -> str:
    """Say if beats are missed before the track's first, as while a method learns."""
    first_s = comparison.test.beat_times_s[:1].tolist()
    missed = comparison.matching.within(0.0, first_s[0]).fn if first_s else 0
    text = "{0} begins only at {1:.0f} s, after {2} missed beats. To leave these out, score from there on."
    return Message(text, comparison.test.stem, first_s[0], missed) if missed >= _LATE_START_BEATS else ""


def _delay_advice(wide: Matching, standard: Matching) -> str:
    """Warn where a steady delay puts a good share of the beats beyond the standard window."""
    if wide.tp < 10 or standard.tp > CLEARLY_FEWER * wide.tp:
        return ""
    offsets = wide.offset_counts
    delay_s = offsets.median_s
    steady = offsets.share(np.abs(offsets.values_s - delay_s) <= SECOND_PASS_WINDOW_S) > 0.5
    if not steady or abs(delay_s) < STANDARD_WINDOW_S - SECOND_PASS_WINDOW_S:
        return ""
    return Message(
        "The triggers have a steady delay of about {0:.0f} ms, which makes standard matching (±150 ms) "
        "meaningless. Use two-pass matching.",
        1000 * delay_s,
    )
