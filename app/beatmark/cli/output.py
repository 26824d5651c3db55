"""Printing, and working through several recordings."""

import json
import re
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Generic, TypeVar

import typer

from beatmark.formats.unisens.header import recordings_in
from beatmark.model.errors import BeatmarkError

_Result = TypeVar("_Result")
PathArgument = Annotated[Path, typer.Argument(metavar="PATH", help="A recording's folder or its unisens.xml.")]
PathsArgument = Annotated[list[Path], typer.Argument(metavar="PATH...", help="Recordings, or a folder of recordings.")]
JsonOption = Annotated[bool, typer.Option("--json", help="Print JSON.")]
_CONTROL_CHARACTERS = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")  # a file's text must not steer the terminal


def say(text: str) -> None:
    print(_CONTROL_CHARACTERS.sub(" ", text))


def warn(text: str) -> None:
    print(_CONTROL_CHARACTERS.sub(" ", text), file=sys.stderr)


def print_json(document: object) -> None:
    print(json.dumps(document, indent=2, allow_nan=False))


def print_table(headings: Sequence[str], rows: Sequence[Sequence[str]], *, text_columns: int = 1) -> None:
    """Print columns that are never cut off; those after the first `text_columns` are aligned right."""
    table = [[cell.replace("\n", " ") for cell in row] for row in (headings, *rows)]
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    for row in table:
        cells = [
            c.ljust(w) if i < text_columns else c.rjust(w) for i, (c, w) in enumerate(zip(row, widths, strict=True))
        ]
        say("  ".join(cells).rstrip())


@contextmanager
def usage_errors() -> Iterator[None]:
    """Errors in the command itself end with status 2."""
    try:
        yield
    except BeatmarkError as error:
        raise typer.BadParameter(str(error)) from None


@contextmanager
def progress_bars() -> Iterator[Callable[[str], Callable[[float], None]]]:
    """Yield a function that adds a bar and returns its setter. Bars show only on a terminal."""
    if not sys.stderr.isatty():
        yield lambda _name: lambda _share: None
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn

    columns = (TextColumn("{task.description}", markup=False), BarColumn(), TaskProgressColumn())
    with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=sys.stdout.isatty()) as bars:

        def add(name: str) -> Callable[[float], None]:
            task = bars.add_task(name, total=1.0)
            return lambda share: bars.update(task, completed=share, visible=share < 1)

        yield add


class Batch(Generic[_Result]):
    """Yields each recording's result in the order given. One failure does not stop the rest."""

    def __init__(self, paths: Sequence[Path], work: Callable[[Path], _Result], *, jobs: int = 1) -> None:
        self.paths = [recording for path in paths for recording in recordings_in(path) or [path]]
        self._work, self._jobs, self._failed = work, jobs, False

    def __iter__(self) -> Iterator[tuple[Path, _Result]]:
        pool = ThreadPoolExecutor(self._jobs)
        try:
            for path, future in [(path, pool.submit(self._work, path)) for path in self.paths]:
                try:
                    yield path, future.result()
                except BeatmarkError as error:
                    self._failed = True
                    warn(f"Error: {error}" if str(path) in str(error) else f"Error: {path}: {error}")
        finally:
            pool.shutdown(cancel_futures=True)

    def finish(self) -> None:
        if self._failed:
            raise typer.Exit(1)
