"""The journal: unsaved edits, flushed to the user's own folder before they count.

It holds each touched entry's state from before the first edit, so that recovery does not depend on how far a save
got, or on what others have saved since. Each open review has a journal of its own and holds its lock; one whose lock is
free was left behind.
"""

import hashlib
import json
import os
import shutil
import time
import uuid
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from filelock import FileLock, Timeout
from numpy.typing import NDArray

from beatmark.editing import codec
from beatmark.editing.edits import Change
from beatmark.editing.identity import Identity
from beatmark.editing.ledger import Ledger
from beatmark.folders import user_folder
from beatmark.formats.files import (
    explaining_write_errors,
    patiently,
    replace_file,
    sync_file,
    sync_folder,
    write_flushed,
)
from beatmark.formats.unisens.header import entry_path
from beatmark.formats.unisens.reading import Opened
from beatmark.formats.unisens.saving import Base
from beatmark.model.entries import Entry
from beatmark.model.errors import EditError, FormatError, SaveError
from beatmark.model.messages import Message
from beatmark.model.tracks import Track

JOURNAL_VERSION = 1
_FILE_NAME = "journal.jsonl"
_DRAFT_NAME = "draft.jsonl"  # the same file, while it holds no edit
_ROWS_A_CHUNK = 100_000
_ROWS_PREPARED_FROM = 20_000  # which take about a millisecond


def journals_folder(recording_folder: Path) -> Path:
    return user_folder("journals") / hashlib.sha256(os.fsencode(os.path.normcase(recording_folder))).hexdigest()[:24]


@dataclass(frozen=True)
class Origin:
    """The recording that a journal is for, and its folder. The first releases noted only the path."""

    folder: Path
    identity: Identity | None = None
    device: int = 0
    inode: str = ""  # it stays when the folder is renamed, and differs in a copy; empty where the drive has none

    @classmethod
    def of(cls, opened: Opened) -> "Origin":
        folder, identity = opened.header_path.parent, Identity.of(opened)
        with suppress(OSError, FormatError):
            # A deleted folder's number is soon used again, so the time at which its signal was put there goes with it.
            made_ns = [entry_path(folder, entry_id).stat().st_ctime_ns for entry_id in list(identity.probes)[:1]]
            if (status := folder.stat()).st_ino:
                return cls(folder, identity, status.st_dev, ":".join(map(str, [status.st_ino, *made_ns])))
        return cls(folder, identity)

    def encode(self) -> codec.Json:
        identity = self.identity and asdict(self.identity)
        return {"recording": str(self.folder), "identity": identity, "device": self.device, "inode": self.inode}

    @classmethod
    def decode(cls, head: codec.Json) -> "Origin":
        identity = None
        if data := head.get("identity"):
            probes = {entry_id: dict(digests) for entry_id, digests in data["probes"].items()}
            identity = Identity(data["measurement_id"], data["start"], probes)
        return cls(Path(head["recording"]), identity, head.get("device", 0), head.get("inode", ""))


class _Arrays:
    """Samples of unsaved results, each written once."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._known: dict[str, NDArray[Any]] = {}

    def store(self, array: NDArray[Any]) -> str:
        if name := next((name for name, known in self._known.items() if known is array), ""):
            return name
        name = f"{uuid.uuid4().hex}.npy"
        with (self._folder / name).open("wb") as file:
            layout = {"descr": array.dtype.str, "fortran_order": False, "shape": array.shape}
            np.lib.format.write_array_header_1_0(file, layout)
            file.writelines(array[row : row + _ROWS_A_CHUNK].tobytes() for row in range(0, len(array), _ROWS_A_CHUNK))
            file.flush()
            sync_file(file.fileno())
        self._known[name] = array
        return name

    def load(self, name: str) -> NDArray[Any]:
        if name not in self._known:
            self._known[name] = np.load(self._folder / Path(name).name, allow_pickle=False)
        return self._known[name]


class Journal:
    """Until the first edit there is at most a draft, which nobody is offered."""

    def __init__(self, origin: Origin, folder: Path | None = None) -> None:
        self.origin = origin
        self.folder = folder or journals_folder(origin.folder) / f"{time.time_ns():020d}-{uuid.uuid4().hex[:8]}"
        self._lock = FileLock(self.folder / "lock", timeout=0, thread_local=False)
        self._arrays = _Arrays(self.folder)
        self._stated_ids: set[str] = set()
        self._path = self.folder / _FILE_NAME
        self._good_bytes = 0  # a failed write may leave part of a line behind these

    def prepare(self, ledger: Ledger) -> None:
        """Write the long tracks beforehand, which would hold up the first edit of each."""
        tracks = [entry for entry in ledger.entries.values() if isinstance(entry, Track)]
        long_ids = [track.id for track in tracks if len(track.events) > _ROWS_PREPARED_FROM]
        with suppress(SaveError), explaining_write_errors(self.folder):  # an edit will try again, and say why it fails
            if long_ids and not self._good_bytes and not ledger.unsaved:
                _delete_left_drafts()
                self._write(self.folder / _DRAFT_NAME, ledger)
            for entry_id in long_ids:
                if self._good_bytes and entry_id not in self._stated_ids:
                    self._append(ledger, [entry_id], {})

    def record(self, change: Change, ledger: Ledger) -> None:
        """Write a change that is about to be entered into the ledger."""
        with explaining_write_errors(self.folder):
            self._start(ledger)
            fresh_ids = [entry_id for entry_id in change.entry_ids if entry_id not in self._stated_ids]
            self._append(ledger, fresh_ids, {"change": codec.encode_change(change, self._arrays)})

    def record_saving(self, fingerprints: dict[str, str], ledger: Ledger) -> None:
        with explaining_write_errors(self.folder):
            self._start(ledger)
            self._append(ledger, [], {"saving": fingerprints})

    def rewrite(self, ledger: Ledger) -> None:
        """Replace the journal by the ledger's present state, in one step."""
        with explaining_write_errors(self.folder):
            self._write(self.folder / _FILE_NAME, ledger)

    def claim(self) -> bool:
        """Take the lock of a journal that was left behind; False if its review is still open."""
        try:
            self._lock.acquire()
        except (Timeout, OSError):
            return False
        return True

    def release(self) -> None:
        """Leave the journal for a later recovery."""
        self._lock.release(force=True)

    def delete(self) -> None:
        with suppress(OSError):
            patiently(partial((self.folder / _FILE_NAME).unlink, missing_ok=True))
        self.release()
        shutil.rmtree(self.folder, ignore_errors=True)
        self._arrays, self._stated_ids, self._good_bytes = _Arrays(self.folder), set(), 0

    def replay(self, opened: Opened) -> "Replayed":
        """Return the review as it was when the journal ended."""
        ledger, path = Ledger.of(opened), self.folder / _FILE_NAME
        number = 1
        try:
            # What follows the last line end was never acknowledged.
            head, *lines = path.read_bytes().split(b"\n")[:-1]
            if (version := json.loads(head)["version"]) != JOURNAL_VERSION:
                return Replayed(self, ledger, Message("{0} has format {1}, and needs a newer Beatmark.", path, version))
            for line in lines:
                number += 1
                self._replay_record(json.loads(line), ledger, opened)
        except (*codec.DAMAGE, OSError, EOFError, EditError):
            problem = Message("{0} is damaged at line {1}; edits from there on cannot be read.", path, number)
            return Replayed(self, ledger, problem)
        return Replayed(self, ledger, "")

    def set_aside(self) -> None:
        """Keep a damaged journal for inspection, without offering it again."""
        with suppress(OSError):
            (self.folder / _FILE_NAME).replace(self.folder / f"damaged-{_FILE_NAME}")
        self.release()

    def pass_over(self, recording_folder: Path) -> None:
        """Note that a folder which may not be the journal's own has taken or refused its edits."""
        with suppress(OSError):
            write_flushed(self._mark_of(recording_folder), [])

    def passed_over(self, recording_folder: Path | None = None) -> bool:
        """Tell whether this folder has done so or, without one, any."""
        return self._mark_of(recording_folder).exists() if recording_folder else any(self.folder.glob("passed-*"))

    def _mark_of(self, recording_folder: Path) -> Path:
        return self.folder / f"passed-{journals_folder(recording_folder).name}"

    def _start(self, ledger: Ledger) -> None:
        if not self._good_bytes or not self._path.exists():
            self.release()
            self._arrays = _Arrays(self.folder)
            self.rewrite(ledger)
        elif self._path.name == _DRAFT_NAME:
            patiently(partial(self._path.replace, self.folder / _FILE_NAME))
            self._path = self.folder / _FILE_NAME
            sync_folder(self.folder)

    def _write(self, path: Path, ledger: Ledger) -> None:
        self.folder.mkdir(parents=True, exist_ok=True)
        if not self._lock.is_locked:
            self._lock.acquire()
        head = {"version": JOURNAL_VERSION} | self.origin.encode()
        unsaved = [codec.encode_change(change, self._arrays) for change in ledger.unsaved]
        state = {"unsaved": unsaved, "sealed": ledger.sealed_count}
        content = [codec.json_line(head), self._line(ledger, ledger.touched_ids, state)]
        replace_file(path, content)
        sync_folder(self.folder.parent)
        self._path, self._stated_ids, self._good_bytes = path, set(ledger.touched_ids), sum(map(len, content))

    def _append(self, ledger: Ledger, entry_ids: list[str], record: codec.Json) -> None:
        line = self._line(ledger, entry_ids, record)
        with self._path.open("r+b", buffering=0) as file:
            try:
                if file.seek(0, os.SEEK_END) != self._good_bytes:
                    file.truncate(self._good_bytes)
                    file.seek(self._good_bytes)
                unwritten = memoryview(line)
                while unwritten:
                    unwritten = unwritten[file.write(unwritten) :]
                sync_file(file.fileno())
            except OSError:
                file.truncate(self._good_bytes)  # a refused edit must not come back in a recovery
                raise
        self._good_bytes += len(line)
        self._stated_ids.update(entry_ids)

    def _line(self, ledger: Ledger, entry_ids: list[str], record: codec.Json) -> bytes:
        """Return a record with the entries' states."""
        states = []
        for entry_id in entry_ids:
            base, entry = ledger.base(entry_id), ledger.entries.get(entry_id)
            state = {"id": entry_id, "fingerprints": base.fingerprints, "base": codec.encode_entry(base.entry, None)}
            if entry is not base.entry:
                state["current"] = codec.encode_entry(entry, self._arrays if base.needs_file(entry) else None)
            states.append(state)
        return codec.json_line({"states": states} | record)

    def _replay_record(self, record: codec.Json, ledger: Ledger, opened: Opened) -> None:
        def entry_from(data: codec.Json | None) -> Entry | None:
            entry = codec.decode_entry(data, self._arrays)
            if entry is None or type(entry) is not Entry:
                return entry
            on_disk = opened.recording.entries.get(entry.id)  # it was only named, as its samples are there
            return None if on_disk is None else replace(on_disk, attributes=entry.attributes)

        for state in record.get("states", []):
            base = Base(entry_from(state["base"]), tuple(state["fingerprints"]))
            ledger.bases[state["id"]] = base
            ledger.put(state["id"], entry_from(state["current"]) if "current" in state else base.entry)
        if "unsaved" in record:
            ledger.unsaved = [codec.decode_change(change, self._arrays) for change in record["unsaved"]]
            ledger.sealed_count = record["sealed"]
        if "change" in record:
            change = codec.decode_change(record["change"], self._arrays)
            ledger.enter(change, ledger.outcome(change))
        if "saving" in record:
            ledger.note_saving(record["saving"])


@dataclass(frozen=True)
class Replayed:
    journal: Journal
    ledger: Ledger
    problem: str


def _delete_left_drafts() -> None:
    for draft in user_folder("journals").glob(f"*/*/{_DRAFT_NAME}"):
        if (left := Journal(Origin(Path()), draft.parent)).claim():
            draft.unlink(missing_ok=True)
            left.release() if any(draft.parent.glob("*.jsonl")) else left.delete()


def all_journals() -> Iterator[Journal]:
    """Yield the journals of all recordings, oldest first, whether their reviews are open or not."""
    for file in sorted(user_folder("journals").glob(f"*/*/{_FILE_NAME}"), key=lambda file: file.parent.name):
        origin = Origin(Path())  # a replay will name the damage
        with suppress(*codec.DAMAGE, OSError), file.open("rb") as lines:
            origin = Origin.decode(json.loads(lines.readline()))
        yield Journal(origin, file.parent)
