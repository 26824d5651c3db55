"""The command line. Results go to standard output; progress and warnings to standard error."""

import io
import os
import sys
from collections.abc import Sequence
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path


def main(arguments: Sequence[str] | None = None) -> int:
    """Return the exit status: 0 done, 1 failed, 2 bad usage."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a name that the console cannot show is no failure
    from beatmark.cli.commands import dispatch

    return dispatch(list(sys.argv[1:] if arguments is None else arguments))


def main_without_console() -> int:
    """Open the window from a launcher, where on Windows there is nothing to print to."""
    with (
        Path(os.devnull).open("w") as nowhere,
        redirect_stdout(sys.stdout or nowhere),
        redirect_stderr(sys.stderr or nowhere),
    ):
        return main(["open", *sys.argv[1:]])
