"""The log of unexpected exceptions."""

import faulthandler
import os
import traceback
from contextlib import suppress
from datetime import datetime
from importlib.metadata import version
from pathlib import Path

from beatmark.folders import user_folder

_LARGEST_BYTES = 2**20


def log_crashes() -> None:
    """Have the interpreter write where each thread was, should the process crash."""
    with suppress(OSError):
        (folder := user_folder("logs")).mkdir(parents=True, exist_ok=True)
        faulthandler.enable(os.open(folder / "crashes.log", os.O_WRONLY | os.O_CREAT | os.O_APPEND, 0o600))


def log_exception(error: BaseException) -> Path:
    """Append the traceback, and return the log's path. A log that cannot be written must not hide the error."""
    path = user_folder("logs") / "beatmark.log"
    heading = f"{datetime.now().astimezone().isoformat(timespec='seconds')} Beatmark {version('beatmark')}\n"
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.exists() and path.stat().st_size > _LARGEST_BYTES:
            path.replace(path.with_suffix(".old.log"))
        with path.open("a", encoding="utf-8", errors="backslashreplace") as log:
            log.writelines([heading, *traceback.format_exception(error), "\n"])
    return path
