"""Doing the same to each of several recordings."""

import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from beatmark.editing.plugin_runs import Finished, run_and_save, tables_to_pool
from beatmark.model.annotations import Table
from beatmark.model.errors import BeatmarkError, CancelledError
from beatmark.model.shared_progress import SharedProgress
from beatmark.plugin.declaration import Declaration

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")


def each_of(
    items: Sequence[_Item],
    work: Callable[[_Item], _Result],
    *,
    jobs: int = 1,
    on_interrupt: Callable[[], None] = lambda: None,
) -> Iterator[tuple[_Item, _Result | BeatmarkError]]:
    """Yield each item's result, or its error, in the order given. One failure does not stop the rest."""
    pool = ThreadPoolExecutor(jobs)
    try:
        for item, future in [(item, pool.submit(work, item)) for item in items]:
            try:
                yield item, future.result()
            except CancelledError:
                raise
            except BeatmarkError as error:
                yield item, error
    except KeyboardInterrupt:
        on_interrupt()
        raise
    finally:
        pool.shutdown(cancel_futures=True)


@dataclass(frozen=True)
class StudyRun:
    """One plugin over many recordings, with each result saved at once."""

    declared: Declaration
    references: Sequence[str]
    parameters: Mapping[str, object]
    output: str = ""
    range_s: tuple[float, float] | None = None
    jobs: int = 1

    def over(
        self, paths: Sequence[Path], *, on_progress: Callable[[float], None], cancel: threading.Event | None = None
    ) -> Iterator[tuple[Path, tuple[Finished, list[str]] | BeatmarkError]]:
        """A plugin that pools the recordings' tables runs once, and its result goes into the first."""
        pooled, warnings = list[Table](), list[str]()
        if self.declared.pools_recordings:
            for path, tables in each_of(paths[1:], lambda path: tables_to_pool(path, self.declared, self.references)):
                if isinstance(tables, BeatmarkError):
                    yield path, tables
                else:
                    pooled += tables[0]
                    warnings += tables[1]
            paths = paths[:1]
        progress, stop = SharedProgress(paths, on_progress), cancel or threading.Event()

        def work(path: Path) -> tuple[Finished, list[str]]:
            report = progress.of(path)
            try:
                how: dict[str, Any] = {"output": self.output, "range_s": self.range_s, "pooled": pooled, "cancel": stop}
                done = run_and_save(path, self.declared, self.references, self.parameters, on_progress=report, **how)
                done[0].notes.extend(warnings)
                return done
            finally:
                report(1.0)

        yield from each_of(paths, work, jobs=self.jobs, on_interrupt=stop.set)
