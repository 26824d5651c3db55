"""The errors that a track is expected to hold, for all of a study's recordings. Nothing is written into them."""

import hashlib
import json
import os
import threading
from collections.abc import Iterator, Sequence
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

from beatmark.dsp.evidence.network import weights_digest
from beatmark.editing.blind_reading import as_seen_blind
from beatmark.editing.progress import ReviewProgress
from beatmark.folders import user_folder
from beatmark.formats.files import replace_file
from beatmark.formats.unisens.reading import read_recording
from beatmark.model.errors import PluginError
from beatmark.plugin.worker import describe_error, in_worker, send
from beatmark.study.status import evidence_digest

_NICENESS = 10  # the window comes first


class EstimateKey(NamedTuple):
    path: Path
    track_id: str
    evidence: str


class ErrorEstimates:
    """What is known for one study. It is kept in the user's cache, and holds while a recording's evidence does."""

    def __init__(self, folder: Path) -> None:
        self._file = user_folder("cache") / "studies" / f"{hashlib.sha256(os.fsencode(folder)).hexdigest()[:24]}.json"
        self._version = f"{version('beatmark')} {weights_digest()}"
        self._known: dict[str, tuple[str, float]] = {}
        self._problems: dict[EstimateKey, str] = {}
        with suppress(OSError, ValueError, KeyError, TypeError, AttributeError):
            stored = json.loads(self._file.read_bytes())
            if stored["beatmark"] == self._version:
                self._known = {name: (str(digest), float(count)) for name, (digest, count) in stored["errors"].items()}

    def get(self, key: EstimateKey) -> float | str | None:
        """Return the count, or why there is none. None until it has been worked out."""
        evidence, count = self._known.get(_name(key), ("", 0.0))
        return count if evidence == key.evidence else self._problems.get(key)

    def put(self, key: EstimateKey, estimate: float | str) -> None:
        if isinstance(estimate, str):
            self._problems[key] = estimate
            return
        self._known[_name(key)] = key.evidence, estimate
        with suppress(OSError):
            self._file.parent.mkdir(parents=True, exist_ok=True)
            replace_file(self._file, [json.dumps({"beatmark": self._version, "errors": self._known}).encode()])


def estimate_errors(keys: Sequence[EstimateKey], cancel: threading.Event) -> Iterator[tuple[EstimateKey, float | str]]:
    """Rank the doubts in another process. A recording that has changed since its key was made gives a problem."""
    waiting = list(keys)
    while waiting:
        try:
            for _, estimate in in_worker(_estimate_each, list(waiting), cancel=cancel):
                yield waiting.pop(0), estimate
        except PluginError as error:  # the process died, and another takes on the rest
            if waiting:
                yield waiting.pop(0), describe_error(error)


def _estimate_each(keys: Sequence[EstimateKey]) -> None:
    from beatmark.review.doubts import rank_doubts

    if hasattr(os, "nice"):
        os.nice(_NICENESS)
    for key in keys:
        try:
            recording = as_seen_blind(read_recording(key.path).recording)
            if evidence_digest(key.path, recording) != key.evidence:
                raise PluginError("The recording has changed meanwhile.")
            track = recording.track(key.track_id)
            send("estimate", float(rank_doubts(recording, track).left_open_by(ReviewProgress(track)).expected_errors))
        except Exception as error:
            send("estimate", describe_error(error))


def _name(key: EstimateKey) -> str:
    return f"{key.path.name}/{key.track_id}"
