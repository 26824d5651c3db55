"""The order in which a study's recordings are listed and worked through."""

from collections.abc import Callable, Collection, Sequence
from pathlib import Path

from beatmark.formats.unisens.header import by_number

SortValue = float | str | None


def sorted_paths(
    paths: Sequence[Path], value_of: Callable[[Path], SortValue], *, descending: bool, staying: Collection[Path] = ()
) -> list[Path]:
    """Those without a value come last, and equal ones go by name. Those in `staying` keep their places."""
    values = {path: value_of(path) for path in sorted(paths, key=by_number) if path not in staying}
    known = {path: value for path, value in values.items() if value is not None}
    ranked = iter([*sorted(known, key=known.__getitem__, reverse=descending), *(p for p in values if p not in known)])
    return [path if path in staying else next(ranked) for path in paths]
