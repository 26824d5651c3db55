"""Trials: many runs of one plugin in one worker, whose triggers are only scored. They can share their costly steps."""

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar

from beatmark.model.errors import PluginError
from beatmark.plugin.reporting import listener

_Result = TypeVar("_Result")
_Step = tuple[Any, PluginError | None, list[object]]  # a step's result or its refusal, and its notes
_steps: ContextVar[dict[Hashable, _Step] | None] = ContextVar("steps", default=None)


@contextmanager
def trials() -> Iterator[None]:
    token = _steps.set({})
    try:
        yield
    finally:
        _steps.reset(token)


def in_trial() -> bool:
    """Tell whether only the times of the main result are wanted, so that labels and other results may be left out."""
    return _steps.get() is not None


def once_in_trials(key: Hashable, step: Callable[[], _Result]) -> _Result:
    """Return `step()`. Trials that give the same key share one result, so nothing may change that in place.

    The key must name the step and all that it depends on. A channel is the same object in every trial.
    """
    if (steps := _steps.get()) is None:
        return step()
    if key not in steps:
        steps[key] = _recorded(step)
    result: _Result
    result, refusal, notes = steps[key]
    for note in notes:
        listener.get()("note", note)
    if refusal is not None:
        raise refusal
    return result


def _recorded(step: Callable[[], object]) -> _Step:
    outer, notes = listener.get(), list[object]()
    token = listener.set(lambda kind, value: notes.append(value) if kind == "note" else outer(kind, value))
    try:
        return step(), None, notes
    except PluginError as error:
        return None, error, notes
    finally:
        listener.reset(token)
