"""How far the review of each of a study's recordings has come, and which tracks the study holds."""

import hashlib
import os
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from beatmark.editing.blind_reading import as_seen_blind
from beatmark.editing.folder import file_state
from beatmark.editing.progress import ReviewProgress
from beatmark.formats.unisens.reading import read_recording
from beatmark.model.beat_classes import suggested_count
from beatmark.model.blindness import open_reading
from beatmark.model.entries import Attribute
from beatmark.model.errors import BeatmarkError
from beatmark.model.events import Tag, is_manual
from beatmark.model.links import choice_number, chosen_track, likely_reference, linked_channel
from beatmark.model.provenance import by_products
from beatmark.model.recording import Recording
from beatmark.model.sensors import ECG_KINDS
from beatmark.model.tracks import Role, Track

FOUND_BEATS_ID = "auto.csv"  # what the automatic detector calls its result
_NO_EVIDENCE = (Attribute.SEEN, Attribute.FINISHED, Attribute.CHOSEN)


class ReviewStatus(NamedTuple):
    """How far the review of one track has come."""

    track_id: str = ""
    beat_count: int = 0
    corrected_count: int = 0
    seen_share: float = 0.0
    begun: bool = False
    finished: bool = False
    suggested_count: int = 0

    @classmethod
    def of(cls, path: Path) -> "ReviewStatus":
        """Return that of the track that the recording itself calls its beats."""
        summary = RecordingSummary.read(path)
        return summary.review(summary.chosen_id) or cls()


class TrackSummary(NamedTuple):
    review: ReviewStatus
    role: Role
    by_product: bool  # such as one sensor's own beats, beside the fused ones
    delayed: bool  # its beats may come well after the R peak: it is on a pulse, say, or is a fusion on no signal


@dataclass(frozen=True)
class RecordingSummary:
    """What a study's list knows of a recording. During a blind reading, that is only what the reader may see."""

    duration_s: float
    tracks: Mapping[str, TrackSummary]  # those of beats or breaths
    chosen_id: str
    chosen_by_user: bool
    reference_id: str
    blind_id: str
    evidence: str  # changes with all that the doubts rest on
    files: object = field(default=None, compare=False)  # changes with any file

    @classmethod
    def read(cls, path: Path) -> "RecordingSummary":
        files = files_state(path)  # first, so that a save meanwhile is noticed the next time
        recording = as_seen_blind(read_recording(path).recording)
        chosen, reading = chosen_track(recording), open_reading(recording)
        reference, minor = likely_reference(recording, recording.tracks), by_products(recording)
        tracks = {t.id: _summary(recording, t, t.id in minor) for t in recording.tracks if t.role.holds_triggers}
        return cls(
            recording.duration_s,
            tracks,
            chosen.id if chosen else "",
            chosen is not None and choice_number(chosen) > 0,
            reference.id if reference else "",
            reading.id if reading else "",
            evidence_digest(path, recording),
            files,
        )

    def review(self, working_id: str) -> ReviewStatus | None:
        """None if the recording lacks the track. A blind reading that is under way takes the working track's place."""
        track = self.tracks.get(self.blind_id or working_id)
        return track and track.review._replace(finished=track.review.finished and not self.blind_id)


Summaries = Mapping[Path, RecordingSummary | BeatmarkError]


def summarise(paths: Sequence[Path], known: Summaries) -> Summaries:
    """Read the recordings whose files have changed since `known` was made."""
    summaries: dict[Path, RecordingSummary | BeatmarkError] = {}
    for path in paths:
        old = known.get(path)
        try:
            is_current = isinstance(old, RecordingSummary) and old.files == files_state(path)
            summaries[path] = old if old is not None and is_current else RecordingSummary.read(path)
        except BeatmarkError as error:
            summaries[path] = old if isinstance(old, BeatmarkError) and old.args == error.args else error
    return summaries


def track_counts(summaries: Iterable[RecordingSummary]) -> dict[str, int]:
    """Return how many recordings hold each track, with the by-products last."""
    listed = [(track_id, track.by_product) for each in summaries for track_id, track in each.tracks.items()]
    counts, main_ids = Counter(i for i, _ in listed), {i for i, by_product in listed if not by_product}
    return {i: counts[i] for i in sorted(counts, key=lambda i: (i not in main_ids, -counts[i]))}


def usual_working_id(summaries: Sequence[RecordingSummary]) -> str:
    """Return the track that people have worked on most, or else the beats that were found, or else any beats."""
    seeing = [each for each in summaries if not each.blind_id]
    found = [FOUND_BEATS_ID for each in seeing if FOUND_BEATS_ID in each.tracks]
    by_user = [each.chosen_id for each in seeing if each.chosen_by_user]
    return _commonest(by_user or found or [each.chosen_id for each in seeing])


def usual_reference_id(summaries: Iterable[RecordingSummary]) -> str:
    return _commonest(each.reference_id for each in summaries)


def files_state(folder: Path) -> object:
    try:
        return {name: file_state(folder / name) for name in os.listdir(folder)}  # noqa: PTH208
    except OSError:
        return None


def evidence_digest(folder: Path, recording: Recording) -> str:
    """Analyses and notes of the review's progress leave it as it is."""
    parts: list[object] = [
        (s.id, s.rate_hz, s.header_xml, sorted(s.attributes.items()), file_state(folder / s.id))
        for s in recording.signals
        if s.stamps is None
    ]
    digest = hashlib.sha256(ascii(parts).encode())
    for track in recording.tracks:
        events, notes = track.events, sorted(n for n in track.attributes.items() if n[0] not in _NO_EVIDENCE)
        digest.update(ascii((track.id, track.rate_hz, track.role, track.source, events.digest, notes)).encode())
        digest.update(events.by_tag(_standing).astype("u1").take(events.codes).tobytes())
    return digest.hexdigest()[:24]


def _standing(tag: Tag) -> int:
    """Doubts spare what a person has placed or confirmed, which the events' own digest leaves out."""
    return 2 * tag.status + tag.manual


def _summary(recording: Recording, track: Track, by_product: bool) -> TrackSummary:
    progress, corrected = ReviewProgress(track), len(track.events.rows_where(is_manual))
    edited = Attribute.PLUGIN in track.attributes and not track.untouched_result  # a deletion leaves no beat behind
    review = ReviewStatus(
        track.id,
        len(track.beat_rows),
        corrected,
        progress.seen_share(recording.duration_s),
        progress.begun or edited or corrected > 0,
        progress.finished,
        suggested_count(track),
    )
    channel = linked_channel(recording, track)
    delayed = Attribute.PLUGIN in track.attributes if channel is None else channel.kind not in ECG_KINDS
    return TrackSummary(review, track.role, by_product, delayed)


def _commonest(track_ids: Iterable[str]) -> str:
    return next((track_id for track_id, _ in Counter(filter(None, track_ids)).most_common(1)), "")
