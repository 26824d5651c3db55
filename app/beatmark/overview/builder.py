"""The pyramids of an open recording, built in the background."""

import threading
from concurrent.futures import Future, ThreadPoolExecutor

from beatmark.model.signals import Signal
from beatmark.overview.cache import load_pyramid, store_pyramid
from beatmark.overview.pyramid import Pyramid

_CACHED_FROM_SAMPLES = 4_000_000  # anything shorter is built faster than it is loaded


class Overviews:
    def __init__(self) -> None:
        self._pyramids: dict[str, Pyramid] = {}
        self._builds: list[Future[None]] = []
        self._stop = threading.Event()
        self._pool = ThreadPoolExecutor(1, thread_name_prefix="overview")

    def pyramid(self, signal: Signal) -> Pyramid:
        """Return the signal's pyramid, which may still be growing."""
        known = self._pyramids.get(signal.id)
        if known is None or known.stored is not signal.stored:
            known = self._pyramids[signal.id] = Pyramid(signal.stored)
            self._builds.append(self._pool.submit(self._build, known))
        return known

    @property
    def share_built(self) -> float:
        total = sum(len(pyramid.stored) for pyramid in self._pyramids.values())
        return sum(pyramid.built_samples for pyramid in self._pyramids.values()) / total if total else 1.0

    def wait(self) -> None:
        for build in self._builds:
            build.result()

    def close(self) -> None:
        self._stop.set()
        self._pool.shutdown(cancel_futures=True)

    def _build(self, pyramid: Pyramid) -> None:
        worth_caching = pyramid.stored.size >= _CACHED_FROM_SAMPLES
        if not (worth_caching and load_pyramid(pyramid)):
            pyramid.build(self._stop)
            if worth_caching:
                store_pyramid(pyramid)
