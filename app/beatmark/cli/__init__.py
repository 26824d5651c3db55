"""The command line. Results go to standard output; progress and warnings to standard error."""

import io
import os
import sys
from collections.abc import Sequence
from contextlib import redirect_stderr, redirect_stdout
from functools import partial
from pathlib import Path

from beatmark.cli.starting import is_plainly_a_path, reporting_errors, start_window


def main(arguments: Sequence[str] | None = None) -> int:
    """Return the exit status: 0 done, 1 failed, 2 bad usage."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a name that the console cannot show is no failure
    given = list(sys.argv[1:] if arguments is None else arguments)
    paths = given[1:] if given[:1] == ["open"] else given
    if len(paths) <= 1 and all(map(is_plainly_a_path, paths)):  # the window need not wait for the other commands
        return reporting_errors(partial(start_window, Path(paths[0]) if paths else None))
    from beatmark.cli.commands import dispatch

    return reporting_errors(partial(dispatch, given))


def main_without_console() -> int:
    """Open the window from a launcher, where on Windows there is nothing to print to."""
    with (
        Path(os.devnull).open("w") as nowhere,
        redirect_stdout(sys.stdout or nowhere),
        redirect_stderr(sys.stderr or nowhere),
    ):
        return main(["open", *sys.argv[1:]])
