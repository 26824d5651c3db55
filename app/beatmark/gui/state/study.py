"""The open study: its recordings in their order, the working track, and the work that goes on beside the window."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from beatmark.formats.unisens.header import by_number, recordings_in
from beatmark.gui.state.part import StatePart
from beatmark.gui.state.settings import UserSettings
from beatmark.gui.state.tasks import Task
from beatmark.study.expected_errors import ErrorEstimates, EstimateKey, estimate_errors
from beatmark.study.order import SortValue, sorted_paths
from beatmark.study.status import RecordingSummary, ReviewStatus, Summaries, summarise, usual_working_id

_FIGURES: dict[str, Callable[[ReviewStatus], float]] = {
    "beats": lambda review: review.beat_count,
    "corrected": lambda review: review.corrected_count,
    "seen": lambda review: review.seen_share,
    "review": lambda review: review.begun + review.finished,
    "suggested": lambda review: review.suggested_count,
}
_RISING_FIRST = ("name", "review")


class Study(StatePart):
    """The order changes when the user asks for it, and once more when all that it rests on has been worked out.

    A recording that has been opened in between keeps its place even then.
    """

    changed = Signal()  # anything that the list shows
    recordings_changed = Signal()  # on disk
    working_track_changed = Signal()
    _estimated = Signal(object, object)

    def __init__(self, parent: QObject, folder: Path) -> None:
        super().__init__(parent)
        self.folder, self.settings = folder, UserSettings(folder)
        self.paths = recordings_in(folder)
        self.summaries: Summaries = {}
        self.sort_column, self.descending = "errors", True
        self.keeps_suggestions = False  # whether finishing leaves suggested labels as they are, without asking
        self._working_id, self._usual_id = self.settings.get("working_track", ""), ""
        self._estimates = ErrorEstimates(folder)
        self._reading: Task | None = None
        self._estimating: Task | None = None
        self._read_again = self._expects_results = False
        self._staying: set[Path] | None = set()  # None once the order is final
        self._estimated.connect(self._on_estimate)

    @property
    def name(self) -> str:
        return self.folder.name or str(self.folder)

    @property
    def readable(self) -> dict[Path, RecordingSummary]:
        return {path: each for path, each in self.summaries.items() if isinstance(each, RecordingSummary)}

    @property
    def seeing_paths(self) -> list[Path]:
        """Those that can be read and have no blind reading under way, by name."""
        return [path for path, each in self.readable.items() if not each.blind_id]

    @property
    def working_id(self) -> str:
        return self._working_id or self._usual_id

    @property
    def finished_count(self) -> int:
        return sum(map(self.is_finished, self.paths))

    @property
    def estimates_left(self) -> int:
        return len(self._missing_estimates())

    def member(self, folder: Path) -> Path | None:
        """Return a recording's path in the list, which may be a link to it."""
        return folder if folder in self.paths else next((p for p in self.paths if p.resolve() == folder), None)

    def review(self, path: Path) -> ReviewStatus | None:
        summary = self.summaries.get(path)
        return summary.review(self.working_id) if isinstance(summary, RecordingSummary) else None

    def is_finished(self, path: Path) -> bool:
        return (review := self.review(path)) is not None and review.finished

    def expected_errors(self, path: Path) -> float | str | None:
        """Return the count, or why there is none. None while it is being worked out, and without the track."""
        return None if (key := self._estimate_key(path)) is None else self._estimates.get(key)

    def next_unfinished(self, after: Path | None = None) -> Path | None:
        following = self.paths[self.paths.index(after) + 1 :] if after in self.paths else self.paths
        readable = self.readable
        return next((path for path in following if path in readable and not self.is_finished(path)), None)

    def choose_working_track(self, track_id: str) -> None:
        is_new = track_id != self.working_id
        self._remember(track_id)
        if is_new:
            self._stop_estimating()
            self._sort_anew()
            self.working_track_changed.emit()

    def note_opened(self, path: Path) -> None:
        self._remember(self.working_id)  # a guess must not change in the middle of the work
        if self._staying is not None:
            self._staying.add(path)

    def begin_with(self, path: Path) -> None:
        """Go on from a recording that was open before the study, and come round to those before it."""
        if path in self.paths:
            number = self.paths.index(path)
            self.paths = self.paths[number:] + self.paths[:number]
            self.note_opened(path)

    def sort_by(self, column: str) -> None:
        """Asked again, turn the order round, unless the work has outdated it."""
        if column != self.sort_column:
            self.sort_column, self.descending = column, column not in _RISING_FIRST
        elif self.paths == self._sorted(set()):
            self.descending = not self.descending
        self.paths = self._sorted(set())
        self._sort_anew()

    def expect_results(self, expected: bool) -> None:
        """While a plugin works through the recordings, the order waits for its end."""
        self._expects_results = expected
        if not expected:
            self.refresh()

    def sort_when_complete(self) -> None:
        self._staying = self._staying or set()

    def refresh(self) -> None:
        if self._reading is not None:
            self._read_again = True
        else:
            self._reading = Task(self, self.look).start(self.take, self._on_failure)

    def look(self, _task: Task) -> Summaries:
        """Read what has changed. It is meant for another thread, and `take` for its result."""
        return summarise(recordings_in(self.folder), self.summaries)

    def take(self, summaries: Summaries) -> None:
        if self._reading is not None:  # it began earlier
            self._reading.stop()
        self._reading = None
        earlier, self.summaries = self.summaries, summaries
        self._usual_id = usual_working_id(list(self.readable.values()))
        if added := [path for path in summaries if path not in self.paths]:
            self.sort_when_complete()
        self.paths = [*(path for path in self.paths if path in summaries), *added]
        if self._read_again:
            self._read_again = False
            self.refresh()
        self._go_on()
        if summaries.keys() != earlier.keys() or any(each is not earlier[path] for path, each in summaries.items()):
            self.recordings_changed.emit()

    def _on_failure(self, error: Exception) -> None:
        self._reading = None
        raise error

    def _remember(self, track_id: str) -> None:
        if track_id != self._working_id:
            self._working_id = track_id
            self.settings.update(working_track=track_id)

    def _sort_anew(self) -> None:
        self._staying = set()
        self._go_on()

    def _go_on(self) -> None:
        missing = self._missing_estimates()
        if missing and self._estimating is None:
            self._estimating = Task(self, partial(self._estimate, missing)).start(self._on_all_estimated)
        is_complete = not self._expects_results and self._reading is None and self.summaries
        if self._staying is not None and is_complete and not (missing and self.sort_column == "errors"):
            self.paths, self._staying = self._sorted(self._staying), None
        self.changed.emit()

    def _sorted(self, staying: set[Path]) -> list[Path]:
        return sorted_paths(self.paths, self._sort_value, descending=self.descending, staying=staying)

    def _sort_value(self, path: Path) -> SortValue:
        if self.sort_column == "name":
            return by_number(path)
        if self.sort_column == "length":
            return summary.duration_s if isinstance(summary := self.summaries.get(path), RecordingSummary) else None
        if self.sort_column == "errors":
            return count if isinstance(count := self.expected_errors(path), float) else None
        return None if (review := self.review(path)) is None else _FIGURES[self.sort_column](review)

    def _estimate_key(self, path: Path) -> EstimateKey | None:
        summary, review = self.summaries.get(path), self.review(path)
        if review is None or not isinstance(summary, RecordingSummary):
            return None
        return EstimateKey(path, review.track_id, summary.evidence)

    def _missing_estimates(self) -> list[EstimateKey]:
        return [key for key in map(self._estimate_key, self.paths) if key and self._estimates.get(key) is None]

    def _estimate(self, keys: list[EstimateKey], task: Task) -> None:
        for key, estimate in estimate_errors(keys, task.cancel):
            self._estimated.emit(key, estimate)

    def _on_estimate(self, key: EstimateKey, estimate: float | str) -> None:
        self._estimates.put(key, estimate)
        self.changed.emit()

    def _on_all_estimated(self, _result: None) -> None:
        self._estimating = None
        self._go_on()

    def _stop_estimating(self) -> None:
        if self._estimating is not None:
            self._estimating.stop()
            self._estimating = None
