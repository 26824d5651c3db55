"""Arrays that are slow to make, kept in the user's cache folder. Any fault there only means making them again."""

import hashlib
import os
import zipfile
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from beatmark.folders import user_folder
from beatmark.formats.files import Staging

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
        kept_bytes = 0
        for cached in sorted(path.parent.iterdir(), key=lambda p: p.stat().st_mtime_ns, reverse=True):
            kept_bytes += cached.stat().st_size
            if kept_bytes > LARGEST_CACHE_BYTES and cached != path:
                cached.unlink()


def _path(key: str) -> Path:
    return user_folder("cache") / "arrays" / f"{hashlib.sha256(key.encode(errors='replace')).hexdigest()[:32]}.npz"
