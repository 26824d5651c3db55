"""Letting a plugin that calls others keep one progress bar."""

from collections.abc import Iterator
from contextlib import contextmanager

from beatmark.plugin.reporting import listener


@contextmanager
def progress_between(start: float, end: float, *, notes: bool = True) -> Iterator[None]:
    """Scale the progress that is reported inside to the given shares. Notes are passed on only with `notes`."""
    outer = listener.get()

    def relay(kind: str, value: object) -> None:
        if kind == "progress" and isinstance(value, float):
            outer(kind, start + (end - start) * value)
        elif notes or kind != "note":
            outer(kind, value)

    token = listener.set(relay)
    try:
        yield
    finally:
        listener.reset(token)
    outer("progress", end)
