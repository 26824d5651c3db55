"""One piece of work on each of a study's recordings, while the user goes on reviewing."""

import threading
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import NamedTuple

from beatmark.editing.all_fusions import fuse_and_save
from beatmark.formats.unisens.reading import read_recording
from beatmark.model.blindness import refuse_if_blind
from beatmark.model.errors import BeatmarkError, CancelledError
from beatmark.model.messages import Message
from beatmark.model.provenance import inputs_of, is_replaceable
from beatmark.model.recording import Recording
from beatmark.model.shared_progress import SharedProgress
from beatmark.plugin.binding import bind, source_reference
from beatmark.plugin.catalogue import DETECTOR, Catalogue
from beatmark.plugin.declaration import Declaration
from beatmark.study.running import StudyRun
from beatmark.study.status import FOUND_BEATS_ID

_LOOK_FOR_CANCEL_S = 0.1
Progress = Callable[[float], None]


class Done(NamedTuple):
    entry_ids: Sequence[str]  # the main result first
    text: str  # what was made, with the notes
    kept: bool = False  # the result was there already, with someone's work in it


Work = Callable[[Path, Progress, threading.Event], Done]


class Turns:
    """Keeps a batch and the window out of each other's recordings. Any thread may use it."""

    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._open: set[Path] = set()
        self._busy: set[Path] = set()
        self._waiting: list[Path] = []

    def line_up(self, paths: Sequence[Path]) -> None:
        with self._changed:
            self._waiting = list(paths)
            self._changed.notify_all()

    def set_open(self, *paths: Path) -> None:
        """The batch leaves these for later."""
        with self._changed:
            self._open = set(paths)
            self._changed.notify_all()

    def is_due(self, path: Path) -> bool:
        """Tell whether the batch is at work on the recording, or will be as soon as it gets there."""
        with self._changed:
            return path in self._busy or (path in self._waiting and path not in self._open)

    def wait_until_done(self, path: Path, cancel: threading.Event) -> None:
        """Let the recording be the next, unless it is open."""
        with self._changed:
            self._waiting.sort(key=lambda other: other != path)
            while self.is_due(path):
                if cancel.is_set():
                    raise CancelledError("The work was cancelled.")
                self._changed.wait(_LOOK_FOR_CANCEL_S)

    def take(self, cancel: threading.Event) -> Path | None:
        """Return the first that is not open. If all are, wait. None once there is nothing to do."""
        with self._changed:
            while self._waiting and not cancel.is_set():
                if (path := next((each for each in self._waiting if each not in self._open), None)) is not None:
                    self._waiting.remove(path)
                    self._busy.add(path)
                    return path
                self._changed.wait(_LOOK_FOR_CANCEL_S)
            return None

    def give_back(self, path: Path) -> None:
        with self._changed:
            self._busy.discard(path)
            self._changed.notify_all()


@dataclass(frozen=True)
class Batch:
    title: str
    paths: Sequence[Path]
    work: Work
    jobs: int = 1
    makes_working_track: bool = False

    def run(
        self,
        turns: Turns,
        cancel: threading.Event,
        on_progress: Progress,
        on_outcome: Callable[[Path, Done | BeatmarkError], None],
    ) -> None:
        """Work on what `turns` has lined up. One failure does not stop the rest, and a cancellation undoes nothing."""
        progress = SharedProgress(self.paths, on_progress)

        def do(path: Path) -> None:
            report = progress.of(path)
            try:
                on_outcome(path, self.work(path, report, cancel))
            except CancelledError:
                return
            except BeatmarkError as error:
                on_outcome(path, error)
            finally:
                turns.give_back(path)
            report(1.0)

        def work_through() -> None:
            while (path := turns.take(cancel)) is not None:
                do(path)

        try:
            with ThreadPoolExecutor(self.jobs) as pool:
                for future in [pool.submit(work_through) for _ in range(self.jobs)]:
                    future.result()
        finally:
            turns.line_up([])


@dataclass(frozen=True)
class PluginWork:
    """`pooled` are the recordings whose tables a plugin takes in as well, if it is one that pools them."""

    declared: Declaration
    references: Sequence[str]
    parameters: Mapping[str, object]
    output: str = ""
    pooled: Sequence[Path] = ()

    def __call__(self, path: Path, on_progress: Progress, cancel: threading.Event) -> Done:
        recording, output = read_unless_blind(path), self.output
        if self.declared.name == DETECTOR and not output and (earlier := recording.find(FOUND_BEATS_ID)) is not None:
            # A new result would get a numbered name, and so be another track than in the rest of the study.
            if not is_replaceable(earlier):
                return Done([earlier.id], Message("{0} holds someone's work, and stays as it is.", earlier.id), True)
            output = "" if inputs_of(earlier) == self._inputs(recording) else earlier.id
        plan = StudyRun(self.declared, self.references, self.parameters, output)
        *left_out, (_, outcome) = plan.over([path, *self.pooled], on_progress=on_progress, cancel=cancel)
        if isinstance(outcome, BeatmarkError):
            raise outcome
        finished, results = outcome
        notes = [*finished.notes, *(Message("{0} was left out: {1}", each.name, why) for each, why in left_out)]
        made = Message("Made {0}.", Message.joined(results, ", "))
        return Done(finished.entry_ids, Message.joined([made, *notes]))

    def _inputs(self, recording: Recording) -> list[str]:
        binding = bind(recording, self.declared, self.references)
        return [source_reference(source) for sources in binding.values() for source in sources]


@dataclass(frozen=True)
class FusionsWork:
    """Without `sensors`, each recording's own take part, but for the reference's."""

    catalogue: Catalogue
    reference_id: str
    sensors: Sequence[str] | None

    def __call__(self, path: Path, on_progress: Progress, cancel: threading.Event) -> Done:
        fuse = partial(fuse_and_save, reference_id=self.reference_id, sensors=self.sensors)
        fused = fuse(path, self.catalogue, on_progress=on_progress, cancel=cancel)
        made = Message("Made {0}.", ", ".join(fused.track_ids))
        return Done(fused.track_ids, Message.joined([made, *fused.left_out, *fused.notes]))


def read_unless_blind(path: Path) -> Recording:
    """What a run says of its inputs and results could give the other readings away."""
    recording = read_recording(path).recording
    refuse_if_blind(recording)
    return recording
