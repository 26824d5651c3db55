"""Signal files mapped into memory, and telling whether a mapping still shows the file of its name."""

import os
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

CAN_REPLACE_MAPPED_FILES = os.name != "nt"


class MappedFile(NamedTuple):
    path: Path
    size_bytes: int
    modified_ns: int

    @classmethod
    def at(cls, path: Path) -> "MappedFile":
        status = path.stat()
        return cls(path, status.st_size, status.st_mtime_ns)


def map_samples(path: Path, sample: np.dtype[Any], shape: tuple[int, ...]) -> NDArray[Any]:
    mapped = np.memmap(path, dtype=sample, mode="r", shape=shape)
    vars(mapped)["mapped_file"] = MappedFile.at(path)
    return mapped


def mapped_file(samples: object) -> MappedFile | None:
    """Return the file that a whole mapping shows; None for other arrays, and once the file has been replaced."""
    file: MappedFile | None = getattr(samples, "mapped_file", None) if isinstance(samples, np.memmap) else None
    try:
        return file if file is not None and file == MappedFile.at(file.path) else None
    except OSError:
        return None
