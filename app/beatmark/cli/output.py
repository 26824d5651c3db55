"""Printing, and working through several recordings."""

import json
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, TypeVar

import typer

from beatmark.cli.terminal import echo as echo
from beatmark.cli.terminal import warn as warn
from beatmark.formats.unisens.header import recordings_in
from beatmark.model.errors import BeatmarkError

_Result = TypeVar("_Result")
PathArgument = Annotated[Path, typer.Argument(metavar="PATH", help="A recording's folder or its unisens.xml.")]
PathsArgument = Annotated[list[Path], typer.Argument(metavar="PATH...", help="Recordings, or a folder of recordings.")]
JsonOption = Annotated[bool, typer.Option("--json", help="Print JSON.")]


def warn_of(warnings: Iterable[str]) -> None:
    for warning in warnings:
        warn(f"Warning: {warning}")


def print_json(document: object) -> None:
    print(json.dumps(document, indent=2, allow_nan=False))


def print_table(headings: Sequence[str], rows: Sequence[Sequence[str]], *, text_columns: int = 1) -> None:
    """Print columns that are never cut off; those after the first `text_columns` are aligned right."""
    table = [[cell.replace("\n", " ") for cell in row] for row in (headings, *rows)]
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    for row in table:
        cells = (c.ljust(widths[n]) if n < text_columns else c.rjust(widths[n]) for n, c in enumerate(row))
        echo("  ".join(cells).rstrip())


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


class Batch:
    """Several recordings, in the order given. A study's folder stands for its recordings."""

    def __init__(self, paths: Sequence[Path]) -> None:
        self.paths = list(dict.fromkeys(recording for path in paths for recording in recordings_in(path) or [path]))
        self.problems: list[str] = []

    def results(self, work: Callable[[Path], _Result]) -> dict[Path, _Result]:
        from beatmark.study import each_of

        return dict(self.successes(each_of(self.paths, work)))

    def successes(self, outcomes: Iterable[tuple[Path, _Result | BeatmarkError]]) -> Iterator[tuple[Path, _Result]]:
        """Pass on the results, and report the failures as they come."""
        for path, outcome in outcomes:
            if isinstance(outcome, BeatmarkError):
                self.problems.append(str(outcome) if str(path) in str(outcome) else f"{path}: {outcome}")
                warn(f"Error: {self.problems[-1]}")
            else:
                yield path, outcome

    def finish(self) -> None:
        if self.problems:
            raise typer.Exit(1)
