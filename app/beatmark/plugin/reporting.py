"""What a running plugin tells the user. Outside a worker, nobody listens."""

from collections.abc import Callable
from contextvars import ContextVar

listener: ContextVar[Callable[[str, object], None]] = ContextVar("listener", default=lambda _kind, _value: None)


def report_progress(share_done: float) -> None:
    """Move the progress bar to a share from 0 to 1."""
    listener.get()("progress", float(share_done))


def report_note(text: str) -> None:
    """Show a remark with the result, such as an input that was left out and why."""
    listener.get()("note", str(text))
