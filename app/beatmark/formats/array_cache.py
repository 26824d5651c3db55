"""Arrays that are slow to make, kept in the user's cache folder. Any fault there only means making them again."""

import hashlib
import os
import zipfile
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from beatmark.folders import user_folder
from beatmark.formats.file_samples import open_samples
from beatmark.formats.files import Staging, sync_file

LARGEST_CACHE_BYTES = 2 * 2**30


def cached_arrays(key: str) -> list[NDArray[Any]] | None:
    path = _path(key)
    try:
        with path.open("rb") as file, np.load(file, allow_pickle=False) as archive:  # its checksums are verified
            arrays = [archive[name] for name in archive.files]
        os.utime(path)
    except (OSError, ValueError, EOFError, TypeError, RuntimeError, SyntaxError, zipfile.BadZipFile):
        return None
    return arrays


def store_arrays(key: str, arrays: Sequence[NDArray[Any]]) -> None:
    """Store them, and drop what has gone unused for longest until the cache fits its limit."""
    path = _path(key)
    if sum(array.nbytes for array in arrays) > LARGEST_CACHE_BYTES:
        return
    with suppress(OSError), Staging() as staging:
        path.parent.mkdir(parents=True, exist_ok=True)
        with staging.reserve(path).open("wb") as file:
            np.savez(file, *arrays)
        staging.commit()
        _make_room(path)


def cached_samples(key: str, columns: int) -> NDArray[Any] | None:
    """Return samples that are read from the cache on demand."""
    for path in _path(key).parent.glob(f"{_path(key).stem}-*.samples"):
        with suppress(OSError, ValueError, TypeError):
            _, code, row_count = path.stem.split("-")
            sample, shape = np.dtype(code), (int(row_count), columns)
            if path.stat().st_size == shape[0] * columns * sample.itemsize:
                return open_samples(path, sample, shape)
    return None


def store_samples(key: str, blocks: Iterable[NDArray[Any]], sample: np.dtype[Any], row_count: int) -> None:
    """Store rows for `cached_samples`, without holding them all."""
    path = _path(key).with_name(f"{_path(key).stem}-{sample.name}-{row_count}.samples")
    with suppress(OSError), Staging() as staging:
        path.parent.mkdir(parents=True, exist_ok=True)
        with staging.reserve(path).open("wb") as file:
            file.writelines(block.astype(sample).tobytes() for block in blocks)
            file.flush()
            sync_file(file.fileno())  # they have no checksum that would show a crash
        staging.commit()
        _make_room(path)


def _make_room(kept: Path) -> None:
    kept_bytes = 0
    for cached in sorted(kept.parent.iterdir(), key=_last_use_ns, reverse=True):
        kept_bytes += cached.stat().st_size
        if kept_bytes > LARGEST_CACHE_BYTES and cached != kept:
            cached.unlink()


def _last_use_ns(path: Path) -> int:
    return path.stat().st_atime_ns if path.suffix == ".samples" else path.stat().st_mtime_ns


def _path(key: str) -> Path:
    return user_folder("cache") / "arrays" / f"{hashlib.sha256(key.encode(errors='replace')).hexdigest()[:32]}.npz"
