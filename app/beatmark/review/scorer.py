"""Gathering a track's sources, and scoring its single doubts segment by segment."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np

from beatmark.dsp.bands import BREATHING, ECG, SensorProfile, profile_of
from beatmark.model.annotations import Spans
from beatmark.model.arrays import Floats, between
from beatmark.model.beat_codes import ECTOPIC_CODES
from beatmark.model.events import Tag
from beatmark.model.labels import irregular_spans, is_suggested
from beatmark.model.recording import Recording
from beatmark.model.sensors import SensorKind
from beatmark.model.signals import Channel
from beatmark.model.tracks import Role, Track
from beatmark.review.activity import activity
from beatmark.review.hypotheses import DOUBT_ROW, DoubtRows, merge_neighbours, score_doubts
from beatmark.review.opinion import SecondOpinion
from beatmark.review.places import Places, TimeScale, agreement
from beatmark.review.progress import Progress
from beatmark.review.readings import distances_s
from beatmark.review.signal_source import BeatModel, SignalMatch, SignalSource, resolution_near
from beatmark.review.track_source import TrackSource

_SEGMENT_BEATS = 400
_CONTEXT_BEATS = 12  # how far a trigger bears on the scores of others
_MOST_TRACKS = 6
_FEWEST_BEATS = 20  # of the opinion, for it to tell the median RR
_BEATS = TimeScale(median_rr_s=0.8, refractory_s=0.25, same_doubt_s=0.8, off_peak_s=0.0)
_BREATHS = TimeScale(median_rr_s=4.0, refractory_s=1.0, same_doubt_s=2.5, off_peak_s=0.0)


class _SegmentModels(NamedTuple):
    """What was fitted to one segment: a beat model for each signal, a delay for each other track, and the agreement."""

    beat_models: list[BeatModel | None]
    tracks: list[TrackSource | None]
    agreement: Floats


@dataclass(frozen=True, eq=False)
class DoubtScorer:
    """A track's sources. After `fit_and_score`, any segment can be scored again without fitting anew."""

    channels: list[Channel]
    profile: SensorProfile
    opinion: SecondOpinion
    offset_s: float
    others: list[Track]
    axes: list[Channel]
    scale: TimeScale
    duration_s: float
    models: dict[int, _SegmentModels]
    irregular: Spans

    @classmethod
    def for_track(
        cls, recording: Recording, track: Track, channels: list[Channel], opinion: SecondOpinion, offset_s: float
    ) -> "DoubtScorer":
        """`channels` are matched to templates, the track's own first. Its triggers follow the opinion by `offset_s`."""
        profile = (BREATHING if track.role is Role.BREATHS else profile_of(channels[0].kind)) if channels else ECG
        others = [other for other in recording.tracks if other.role is track.role and other.id != track.id]
        return cls(
            channels,
            profile,
            opinion,
            offset_s,
            others[:_MOST_TRACKS],
            [channel for channel in recording.channels if channel.kind is SensorKind.ACCELERATION][:3],
            _scale(track, profile, opinion),
            channels[0].duration_s if channels else recording.duration_s,
            {},
            irregular_spans(recording),
        )

    @property
    def context_s(self) -> float:
        return _CONTEXT_BEATS * self.scale.median_rr_s

    @property
    def source_names(self) -> list[str]:
        return [channel.name for channel in self.channels] + [other.stem for other in self.others]

    @property
    def _segment_s(self) -> float:
        return self.duration_s / max(round(self.duration_s / (_SEGMENT_BEATS * self.scale.median_rr_s)), 1) or 1.0

    def fit_and_score(
        self, track: Track, examples_s: Floats, artefacts: Spans, on_progress: Progress
    ) -> tuple["DoubtScorer", DoubtRows]:
        """Fit the sources to each segment, with templates taken at `examples_s`, and score it."""
        scorer, found = replace(self, models={}), [np.empty(0, DOUBT_ROW)]
        for own_s, places in scorer.fit(track, examples_s):
            on_progress(min(own_s[0] / (self.duration_s or 1), 1))
            found.append(_within(score_doubts(places, artefacts, self.irregular), *own_s))
        on_progress(1.0)
        return scorer, merge_neighbours(np.concatenate(found), self.scale.same_doubt_s)

    def fit(self, track: Track, examples_s: Floats) -> Iterator[tuple[tuple[float, float], Places]]:
        """Yield each segment's span, and the places in and around it."""
        count = round(self.duration_s / self._segment_s)
        if self.channels or self.opinion.channels:
            numbers = list(range(count))
        else:  # a stray stamp may lie years away, with nothing to score on the way there
            times_s = np.concatenate([each.beat_times_s for each in (track, *self.others)])
            numbers = np.unique(np.clip(times_s // self._segment_s, 0, max(count - 1, 0))).astype(np.int64).tolist()
        for number in numbers:
            own_s = number * self._segment_s, (number + 1) * self._segment_s
            yield own_s, self._places(track, examples_s, number, *own_s)

    def rescore(self, track: Track, artefacts: Spans, start_s: float, stop_s: float) -> DoubtRows | None:
        """Score a span with the models fitted before. None if it lies where none were."""
        found = []
        for number in range(int(start_s // self._segment_s), int(stop_s // self._segment_s) + 1):
            if number in self.models:
                own_s = max(start_s, number * self._segment_s), min(stop_s, (number + 1) * self._segment_s)
                places = self._places(track, None, number, *own_s)
                found.append(_within(score_doubts(places, artefacts, self.irregular), *own_s))
        return np.concatenate(found) if found else None

    def _places(
        self, track: Track, examples_s: Floats | None, number: int, own_start_s: float, own_stop_s: float
    ) -> Places:
        """Without examples, the triggers are taken."""
        start_s, stop_s = own_start_s - self.context_s, own_stop_s + self.context_s
        # The triggers beyond the segment tell how long a gap at its edge is.
        with_edges = track.beats.around(start_s, stop_s)
        triggers_s = track.beats[with_edges]
        seen_s = triggers_s[between(triggers_s, start_s, stop_s)]
        examples_s = seen_s if examples_s is None else examples_s[between(examples_s, start_s, stop_s)]
        signals = self._signals(number, examples_s, start_s, stop_s)
        if number not in self.models:
            self.models[number] = _SegmentModels(
                [each.model if each else None for each in signals],
                [TrackSource.align(examples_s, each.beat_times_s, self.scale.median_rr_s) for each in self.others],
                agreement(seen_s - self.offset_s, self.opinion, start_s - self.offset_s, stop_s - self.offset_s),
            )
        _, tracks, agreed = self.models[number]
        shown_s = self.opinion.beats.times_s
        proposals = [shown_s[between(shown_s, start_s, stop_s)] + self.offset_s]
        proposals += [source.candidates_s() for source in signals if source]
        proposals += [source.beats_s(start_s, stop_s) for source in tracks if source]
        times_s = np.append(triggers_s, self._candidates_s(proposals, triggers_s))
        neutral = SignalMatch.neutral(len(times_s))
        matches = [source.match_at(times_s) if source else neutral for source in signals]
        log_odds = [match.log_odds for match in matches]
        log_odds += [each.log_odds(times_s, seen_s) if each else neutral.log_odds for each in tracks]
        return Places(
            triggers_s,
            track.events.passing(_is_checked, track.beats.rows(with_edges)),
            times_s,
            np.array(log_odds or [neutral.log_odds]),
            len(signals),
            matches[0] if signals else neutral,
            activity(self.axes, times_s, start_s, stop_s),
            self.opinion,
            self.offset_s,
            agreed,
            self.scale,
            self.duration_s,
        )

    def _candidates_s(self, proposals: list[Floats], triggers_s: Floats) -> Floats:
        """Take each source's proposals where neither a trigger nor an earlier source's proposal lies."""
        apart_s = 1.3 * self.profile.reach_s / self.opinion.slowdown if self.channels else 0.18 * self.scale.median_rr_s
        found_s = np.empty(0)
        for times_s in proposals:
            free = (distances_s(triggers_s, times_s) > apart_s) & (distances_s(found_s, times_s) > 0.7 * apart_s)
            found_s = np.sort(np.append(found_s, times_s[free & (times_s >= 0) & (times_s < self.duration_s)]))
        return found_s

    def _signals(self, number: int, examples_s: Floats, start_s: float, stop_s: float) -> list[SignalSource | None]:
        """Return the signals, None for one that shows no beats. They are fitted on a segment's first reading."""
        known, earlier = self.models.get(number), self.models.get(number - 1)
        signals: list[SignalSource | None] = []
        for index, channel in enumerate(self.channels):
            profile, slowdown = profile_of(channel.kind) if index else self.profile, self.opinion.slowdown
            raw = SignalSource.read(channel, profile, start_s, stop_s, slowdown)
            is_pulse, resolution = (
                profile is not self.profile,
                partial(resolution_near, channel, (start_s + stop_s) / 2),
            )
            read = partial(
                SignalSource, raw, profile, examples_s, is_pulse=is_pulse, slowdown=slowdown, resolution=resolution
            )
            source = read(known.beat_models[index] if known else None)
            if not source.model and earlier and earlier.beat_models[index]:
                source = read(earlier.beat_models[index])
            signals.append(source if source.model else None)
        return signals


def _is_checked(tag: Tag) -> bool:
    """A beat that is labelled ectopic is early and odd by its nature, and someone has checked it."""
    return tag.manual or (tag.type in ECTOPIC_CODES and not is_suggested(tag))


def _within(rows: DoubtRows, start_s: float, stop_s: float) -> DoubtRows:
    return rows.compress((rows["time_s"] >= start_s) & (rows["time_s"] < stop_s))


def _scale(track: Track, profile: SensorProfile, opinion: SecondOpinion) -> TimeScale:
    usual = _BREATHS if track.role is Role.BREATHS else _BEATS
    usual = TimeScale(*(each_s / opinion.slowdown for each_s in usual._replace(off_peak_s=profile.reach_s / 4)))
    intervals_s = np.diff(track.beat_times_s if len(track.beat_times_s) > _FEWEST_BEATS else opinion.beats.sure_s)
    intervals_s = intervals_s if len(intervals_s) > _FEWEST_BEATS else np.diff(track.beat_times_s)
    median_rr_s = float(np.median(intervals_s)) if len(intervals_s) else usual.median_rr_s
    return usual._replace(median_rr_s=min(max(median_rr_s, usual.median_rr_s / 2), 2 * usual.median_rr_s))
