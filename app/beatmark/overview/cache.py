"""Pyramids kept in the user's cache folder. One that is stale or damaged is simply built again."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from beatmark.formats.array_cache import cached_arrays, store_arrays
from beatmark.formats.mapping import mapped_file
from beatmark.overview.pyramid import BASE_BIN, Level, Pyramid

_PROBES = 256


def load_pyramid(pyramid: Pyramid) -> bool:
    key, base = _key(pyramid.stored), pyramid.levels[0]
    arrays = cached_arrays(key) if key else None
    if arrays is None or [(a.shape, a.dtype) for a in arrays] != [(a.shape, a.dtype) for a in base[1:]]:
        return False
    pyramid.adopt(Level(BASE_BIN, *arrays))
    return True


def store_pyramid(pyramid: Pyramid) -> None:
    if pyramid.complete and (key := _key(pyramid.stored)):
        store_arrays(key, pyramid.levels[0][1:])


def _key(stored: NDArray[Any]) -> str:
    """The file's times tell of nearly any change; some samples guard against a drive with coarse clocks."""
    file = mapped_file(stored)
    if file is None:
        return ""
    probes = np.ascontiguousarray(stored[:: max(len(stored) // _PROBES, 1)]).tobytes()
    return repr(("pyramid", BASE_BIN, file, file.path.stat().st_ctime_ns, stored.dtype.str, stored.shape, probes))
