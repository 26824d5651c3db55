"""Opening the window, and what becomes of a command's errors. Neither needs typer, which is slow to import."""

import gc
from collections.abc import Callable
from pathlib import Path

from beatmark.cli.terminal import warn
from beatmark.crash_log import log_exception
from beatmark.gui.shell import platform
from beatmark.model.errors import BeatmarkError


def reporting_errors(command: Callable[[], int]) -> int:
    try:
        return command()
    except BeatmarkError as error:
        warn(f"Error: {error}")
    except Exception as error:
        warn(f"Error: {type(error).__name__}: {error}. This is a fault in Beatmark; see {log_exception(error)}.")
    return 1


def is_plainly_a_path(argument: str) -> bool:
    """No command or option looks like this."""
    return not argument.startswith("-") and any(mark in argument for mark in "./\\")


def start_window(path: Path | None) -> int:
    if path is not None and not path.exists():
        raise BeatmarkError("{0} does not exist.", path)
    platform.require_display()
    gc.disable()  # the window takes collecting over, and among the imports there is nothing to find
    from beatmark.gui.shell.application import run_window

    return run_window(path)
