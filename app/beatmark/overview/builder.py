"""The pyramids of an open recording, built in the background. A cached one that is stale or damaged is built again."""

import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from beatmark.formats.array_cache import cached_arrays, store_arrays
from beatmark.formats.file_samples import SignalFileError, file_of
from beatmark.model.signals import Signal
from beatmark.overview.pyramid import BASE_BIN, Level, Pyramid

_CACHED_FROM_SAMPLES = 4_000_000  # anything shorter is built faster than it is loaded
_PROBES = 256
_PICTURE_FIRST_S = 0.25  # a long build would slow the drawing of the first picture


class Overviews:
    def __init__(self) -> None:
        self._pyramids: dict[str, Pyramid] = {}
        self._builds: list[Future[None]] = []
        self._stop, self._has_built = threading.Event(), False
        self.on_build: Callable[[], object] = lambda: None  # told when one more pyramid begins to grow
        self._pool = ThreadPoolExecutor(1, thread_name_prefix="overview")

    def pyramid(self, signal: Signal) -> Pyramid:
        """Return the signal's pyramid, which may still be growing."""
        known = self._pyramids.get(signal.id)
        if known is None or known.stored is not signal.stored:
            known = self._pyramids[signal.id] = Pyramid(signal.stored)
            self._builds.append(self._pool.submit(self._build, known))
            self.on_build()
        return known

    @property
    def share_built(self) -> float:
        total = sum(len(pyramid.stored) for pyramid in self._pyramids.values())
        return sum(pyramid.built_samples for pyramid in self._pyramids.values()) / total if total else 1.0

    def wait(self) -> None:
        for build in self._builds:
            build.result()

    def close(self) -> None:
        self.on_build = lambda: None
        self._stop.set()
        self._pool.shutdown(cancel_futures=True)

    def _build(self, pyramid: Pyramid) -> None:
        worth_caching = pyramid.stored.size >= _CACHED_FROM_SAMPLES
        with suppress(SignalFileError):  # the overview ends there, and the lane says why
            if not (worth_caching and load_pyramid(pyramid)):
                self._stop.wait(_PICTURE_FIRST_S * (worth_caching and not self._has_built))
                self._has_built = True
                pyramid.build(self._stop)
                if worth_caching:
                    store_pyramid(pyramid)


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
    file = file_of(stored)
    if file is None:
        return ""
    probes = np.ascontiguousarray(stored[:: max(len(stored) // _PROBES, 1)]).tobytes()
    return repr(("pyramid", BASE_BIN, file, file.path.stat().st_ctime_ns, stored.dtype.str, stored.shape, probes))
