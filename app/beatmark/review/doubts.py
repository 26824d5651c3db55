"""The places and stretches where a track is most likely to be wrong, each with a reason and perhaps a fix."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from beatmark.model.annotations import Spans, changed_spans_s
from beatmark.model.arrays import Floats, Ints, merged_ranges
from beatmark.model.entries import Attribute
from beatmark.model.labels import irregular_spans
from beatmark.model.links import linked_channel, marked_time
from beatmark.model.recording import Recording
from beatmark.model.sensors import ECG_KINDS
from beatmark.model.signals import Channel
from beatmark.model.tracks import Role, Track
from beatmark.review.findings import Doubt, Fix
from beatmark.review.label_doubts import LabelDoubts, has_labels
from beatmark.review.label_evidence import LabelEvidence
from beatmark.review.opinion import SecondOpinion, form_opinion, slowdown_of
from beatmark.review.progress import Progress, ignore_progress
from beatmark.review.ranking import SUREST_SINGLE, Decisions, Ranking
from beatmark.review.reasons import Reason, in_words
from beatmark.review.scorer import DoubtScorer
from beatmark.review.source_channels import SourceChannels
from beatmark.review.steady_errors import Stretch, StretchFinder, mended_s

_FEW = 40
_LARGE_EDIT_BEATS = 100  # in a row; beyond that, the templates may have been taken from wrong triggers
_QUICK_BEATS = 300  # about ten places, which take less than a tenth of a second
_MOST_SHARE_AGAIN = 0.1  # of a recording
_OPINION_SHARE, _LABELS_SHARE = 0.4, 0.2  # of a ranking's time
_FEWEST_MERGED = 511  # the window lists 500


@dataclass(frozen=True, eq=False)
class Doubts:
    """Every doubt about a track, the likeliest first. A stretch stands for the single doubts inside it."""

    _ranking: Ranking
    _scorer: DoubtScorer
    _finder: StretchFinder
    _recording: Recording
    _track: Track
    _labels: LabelDoubts | None

    @cached_property
    def times_s(self) -> Floats:
        return self.first_times_s(len(self))

    @cached_property
    def ends_s(self) -> Floats:
        return self._column("time_s", "end_s", len(self))

    @cached_property
    def scores(self) -> Floats:
        return self._column("score", "score", len(self))

    @property
    def expected_errors(self) -> float:
        """The false and missed beats that the listed doubts are expected to hold."""
        return self._ranking.expected_errors

    @property
    def expected_wrong_labels(self) -> float | None:
        """None for a track whose labels were not judged."""
        return None if self._labels is None else float(self._labels.rows["score"].sum())

    @property
    def opinion(self) -> SecondOpinion:
        return self._finder.opinion

    def __len__(self) -> int:
        return len(self._ranking) + (0 if self._labels is None else len(self._labels.rows))

    def __iter__(self) -> Iterator[Doubt]:
        return map(self.__getitem__, range(len(self)))

    @cached_property
    def first_few(self) -> list[Doubt]:
        """A screenful, which is kept."""
        return [self._at(rank) for rank in range(min(len(self), _FEW))]

    def __getitem__(self, rank: int) -> Doubt:
        return self.first_few[rank] if 0 <= rank < _FEW else self._at(rank)

    def _at(self, rank: int) -> Doubt:
        rank = range(len(self))[rank]
        label_ranks = self._label_ranks(rank + 1)
        before = int(label_ranks.searchsorted(rank))
        if self._labels is not None and rank in label_ranks[before : before + 1]:
            return self._labels.at(before)
        if isinstance(each := self._ranking.at(rank - before), Stretch):
            return Doubt(
                each.start_s, each.score, each.reason, self._fix_of(each), each.start_s, each.end_s, each.errors
            )
        row, names = each, self._scorer.source_names
        reason = in_words(
            Reason(int(row["reason"])),
            seconds=float(row["seconds"]),
            name=names[row["source"]] if names else "",
            breaths=self._track.role is Role.BREATHS,
        )
        remove_s, add_s = (() if np.isnan(row[part]) else (float(row[part]),) for part in ("remove_s", "add_s"))
        time_s, fix = float(row["time_s"]), Fix(remove_s, add_s, min(len(remove_s), len(add_s)))
        return Doubt(time_s, SUREST_SINGLE * float(row["score"]), reason, fix, time_s, time_s, float(row["errors"]))

    def first_times_s(self, count: int) -> Floats:
        return self._column("time_s", "start_s", count)

    def left_open_by(self, decisions: Decisions) -> "Doubts":
        """Return the doubts that nobody has found correct, with fixes that leave the decided places alone."""
        labels = self._labels and self._labels.left_open_by(decisions)
        return replace(self, _ranking=self._ranking.left_open_by(decisions), _labels=labels)

    def about(self, recording: Recording, track: Track) -> "Doubts":
        """Tie doubts that another process ranked to this one's entries, by which edits are recognised."""
        return replace(self, _recording=recording, _track=track)

    def opinion_for(self, recording: Recording, track: Track) -> SecondOpinion | None:
        """Return the second opinion if it holds for this track too, which saves a new ranking much of its time."""
        read, before = SourceChannels.of(recording, track).read, self._recording.entries
        same = [channel.key for channel in read] == [channel.key for channel in self.opinion.channels]
        return self.opinion if same and all(recording.entries[c.key[0]] is before.get(c.key[0]) for c in read) else None

    def after_edit(
        self, recording: Recording, edited_track: Track, on_progress: Progress | None = None
    ) -> "Doubts | None":
        """Look again near the triggers and artefact marks that changed. None asks for a full ranking instead.

        Without `on_progress`, it does only what is quick.
        """
        scorer, finder, old = self._scorer, self._finder, self._track
        before, after = self._recording.entries, recording.entries
        changed = [
            entry
            for entry_id in (before.keys() | after.keys()) - {old.id}
            if before.get(entry_id) is not after.get(entry_id)
            for entry in (before.get(entry_id), after.get(entry_id))
            if entry is not None
        ]
        roles = {entry.role if isinstance(entry, Track) else None for entry in changed}
        channel, old_channel = linked_channel(recording, edited_track), linked_channel(self._recording, old)
        if (
            roles & {None, old.role}
            or (edited_track.id, edited_track.role, edited_track.rate_hz) != (old.id, old.role, old.rate_hz)
            or (channel and channel.key) != (old_channel and old_channel.key)
            or (Role.SPANS in roles and not _same_spans(*map(irregular_spans, (recording, self._recording))))
            or (self._labels is None and _is_newly_labelled(old, edited_track))
        ):
            return None
        places_s = _changed_triggers_s(old, edited_track, 2 * scorer.context_s)
        if Role.ARTEFACTS in roles:
            finder = replace(finder, artefacts=_artefacts(recording, edited_track, scorer.channels))
            places_s += changed_spans_s(finder.artefacts, self._finder.artefacts)
        spans_s = merged_ranges((first_s - scorer.context_s, last_s + scorer.context_s) for first_s, last_s in places_s)
        beat_s, patience_s = scorer.scale.median_rr_s, _MOST_SHARE_AGAIN * scorer.duration_s if on_progress else 0.0
        if sum(stop_s - start_s for start_s, stop_s in spans_s) > max(_QUICK_BEATS * beat_s, patience_s) or any(
            place_s[1] - place_s[0] > _LARGE_EDIT_BEATS * beat_s and not _same_times(old, edited_track, *place_s)
            for place_s in places_s
        ):
            return None
        ranking, labels = self._ranking, self._labels
        for number, span_s in enumerate(spans_s):
            (on_progress or ignore_progress)(number / len(spans_s))
            if (new := scorer.rescore(edited_track, finder.artefacts, *span_s)) is None:
                return None
            ranking = ranking.spliced(*span_s, new, finder.find_again(edited_track, ranking.stretches, *span_s))
        if labels is not None and spans_s:
            labels = labels.after_edit(edited_track, finder.artefacts, *np.transpose(spans_s))
        return Doubts(ranking, scorer, finder, recording, edited_track, labels)

    def _column(self, name: str, of_stretch: str, count: int) -> Floats:
        column = self._ranking.column(name, of_stretch, count)
        if self._labels is None:
            return column
        ranks = (ranks := self._label_ranks(count))[ranks < count]
        return np.insert(column, ranks - np.arange(len(ranks)), self._labels.rows[name][: len(ranks)])[:count]

    def _label_ranks(self, count: int) -> Ints:
        """Return the ranks of the first doubts about labels. Those below `count` are final."""
        if self._labels is None:
            return np.empty(0, np.int64)
        count = 1 << max(count, _FEWEST_MERGED).bit_length()
        if count not in self._merged:
            scores = self._labels.rows["score"][:count]
            places = np.searchsorted(-self._ranking.column("score", "score", count), -scores, "right")
            self._merged[count] = places + np.arange(len(scores))
        return self._merged[count]

    @cached_property
    def _merged(self) -> dict[int, Ints]:
        return {}

    def _fix_of(self, stretch: Stretch) -> Fix:
        if not stretch.offered:
            return Fix()
        decisions = self._ranking.decisions
        decided_s = decisions.correct_s if decisions else np.empty(0)
        if decisions and np.any((decided_s > stretch.start_s - 1) & (decided_s < stretch.end_s + 1)):
            return stretch.fix.sparing(decisions.is_decided)
        return stretch.fix


def rank_doubts(
    recording: Recording, track: Track, on_progress: Progress = ignore_progress, *, opinion: SecondOpinion | None = None
) -> Doubts:
    """Rank the doubts about a track of beats or breaths. `on_progress` may raise, to cancel.

    An `opinion` from `Doubts.opinion_for` is used instead of forming it anew.
    """
    scorer, finder = gather_sources(recording, track, lambda share: on_progress(_OPINION_SHARE * share), opinion)
    stretches, labels, done = finder.find(track), None, _OPINION_SHARE
    leads = [channel for channel in finder.opinion.channels if channel.kind in ECG_KINDS]
    if leads and finder.opinion.slowdown == 1 and has_labels(track):
        evidence = LabelEvidence.of(
            leads, track.beat_times_s, scorer.irregular, lambda share: on_progress(done + _LABELS_SHARE * share)
        )
        labels, done = LabelDoubts.of(evidence, track, finder.artefacts), done + _LABELS_SHARE
        scorer = replace(scorer, irregular=evidence.irregular)
    scorer, rows = scorer.fit_and_score(
        track,
        mended_s(track.beat_times_s, stretches),  # or the templates of a track on the T waves would be T waves
        finder.artefacts,
        lambda share: on_progress(done + (1 - done) * share),
    )
    return Doubts(Ranking.of(rows, stretches, scorer.scale.same_doubt_s), scorer, finder, recording, track, labels)


def gather_sources(
    recording: Recording, track: Track, on_progress: Progress, opinion: SecondOpinion | None
) -> tuple[DoubtScorer, StretchFinder]:
    """Return what finds the single and the steady errors of a track."""
    sources = SourceChannels.of(recording, track)
    if opinion is None:
        leads = [channel for channel in sources.read if channel.kind in ECG_KINDS]
        slowdown = slowdown_of(leads, track.beat_times_s) if sources.read else 1.0
        opinion = form_opinion(sources.read if slowdown == 1 else leads, slowdown, on_progress)  # only ECGs slow well
    artefacts = _artefacts(recording, track, sources.matched)
    asking = sources.asking(opinion.channels)
    finder = StretchFinder.for_track(opinion, track, artefacts, on_qrs=sources.on_qrs, asking=asking)
    return DoubtScorer.for_track(recording, track, sources.matched, opinion, finder.offset_s), finder


def _artefacts(recording: Recording, track: Track, matched: list[Channel]) -> Spans:
    return marked_time(recording, matched[0] if matched else linked_channel(recording, track))


def _same_spans(one: Spans, other: Spans) -> bool:
    return np.array_equal(one.starts_s, other.starts_s) and np.array_equal(one.ends_s, other.ends_s)


def _is_newly_labelled(old: Track, new: Track) -> bool:
    return old.attributes.get(Attribute.LABELLED) != new.attributes.get(Attribute.LABELLED)


def _same_times(old: Track, new: Track, start_s: float, end_s: float) -> bool:
    before_s, after_s = (track.beats[track.beats.between(start_s, end_s)] for track in (old, new))
    return np.array_equal(before_s, after_s)


def _changed_triggers_s(old: Track, new: Track, apart_s: float) -> list[tuple[float, float]]:
    """Return each place whose rows differ, from the trigger before them to the trigger after them."""
    places_s = []
    for change_s in new.changes_since(old):
        if math.isinf(change_s[1]):
            return [change_s]
        stamps = new.events.differing_stamps(old.events, *map(new.stamp_at, change_s))
        times_s = stamps / new.rate_hz
        for group_s in np.split(times_s, np.flatnonzero(np.diff(times_s) > apart_s) + 1) if len(times_s) else ():
            edges_s = np.append(group_s, new.beats[new.beats.around(group_s[0], group_s[-1])])
            places_s.append((float(edges_s.min()), float(edges_s.max())))
    return places_s
