"""Beats, spans, series and tables in seconds: what scripts read and what plugins take and return."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Literal

import numpy as np

from beatmark.model.arrays import Bools, Floats, changed_ranges
from beatmark.model.explanation import Explanation
from beatmark.model.plots import Plot
from beatmark.model.signals import Channel


@dataclass(frozen=True, eq=False)
class Beats:
    """Triggers in ascending order. Empty `labels` mean `N` throughout, and empty `comments` none.

    `channel` is the signal that they mark. A result that leaves it out marks the plugin's input, if that is the
    only one. `rate_hz` is the grid on which they are stored, by default that of the inputs.
    `suggested` tells for each beat whether its label is only a program's suggestion. Left empty, none is.
    A fusion's `explanation` is saved with the beats, and the window shows it.
    """

    times_s: Floats
    labels: Sequence[str] = ()
    comments: Sequence[str] = ()
    _: KW_ONLY
    name: str = ""
    channel: Channel | None = None
    rate_hz: float | None = None
    holds: Literal["beats", "breaths", "markers"] = "beats"
    suggested: Sequence[bool] = ()
    explanation: Explanation | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "times_s", _times(self.times_s))
        object.__setattr__(self, "labels", _texts(self.labels, len(self), "N", "labels"))
        object.__setattr__(self, "comments", _texts(self.comments, len(self), "", "comments"))
        if len(self.suggested) not in (0, len(self)):
            raise ValueError(f"There are {len(self.suggested)} values of suggested for {len(self)} times.")
        object.__setattr__(self, "suggested", np.asarray(self.suggested, np.bool_).tolist())

    def __len__(self) -> int:
        return len(self.times_s)


@dataclass(frozen=True, eq=False)
class Spans:
    """Segments of time, in the order of their starts: artefacts, or with `artefacts=False` such things as phases.

    A plugin's artefacts are proposals, which count only once the user has accepted them.
    """

    starts_s: Floats
    ends_s: Floats
    kinds: Sequence[str] = ()
    comments: Sequence[str] = ()
    _: KW_ONLY
    name: str = ""
    channel: Channel | None = None
    artefacts: bool = True

    def __post_init__(self) -> None:
        object.__setattr__(self, "starts_s", _times(self.starts_s))
        object.__setattr__(self, "ends_s", _times(self.ends_s))
        if len(self.ends_s) != len(self) or np.any(self.ends_s < self.starts_s):
            raise ValueError("Each span needs an end, and none may end before it starts.")
        object.__setattr__(self, "kinds", _texts(self.kinds, len(self), "", "kinds"))
        object.__setattr__(self, "comments", _texts(self.comments, len(self), "", "comments"))

    def __len__(self) -> int:
        return len(self.starts_s)

    def union(self) -> "Spans":
        """Return the time covered, as spans that do not overlap."""
        order = np.argsort(self.starts_s, kind="stable")
        starts_s, reach_s = self.starts_s[order], np.maximum.accumulate(self.ends_s[order])
        opens = starts_s > np.append(-np.inf, reach_s)[:-1]
        union = Spans(starts_s[opens], reach_s[np.roll(opens, -1)])
        object.__setattr__(union, "_is_union", True)
        return union

    def covers(self, times_s: Floats) -> Bools:
        """Tell for each time whether a span holds it, edges included."""
        if not len(self):
            return np.zeros(np.shape(times_s), np.bool_)
        union = self if hasattr(self, "_is_union") else self.union()
        begun, ended = np.searchsorted(union.starts_s, times_s, "right"), np.searchsorted(union.ends_s, times_s)
        covered: Bools = begun > ended
        return covered


@dataclass(frozen=True, eq=False)
class Series:
    """Values at given times, by column name, the main quantity first. NaN is undefined."""

    times_s: Floats
    columns: Mapping[str, Floats]
    _: KW_ONLY
    unit: str = ""
    name: str = ""

    def __post_init__(self) -> None:
        object.__setattr__(self, "times_s", _times(self.times_s))
        if not self.columns or any(np.shape(column) != self.times_s.shape for column in self.columns.values()):
            raise ValueError("A series needs at least one column, each with one value for each time.")


@dataclass(frozen=True, eq=False)
class Table:
    """Rows of texts and numbers under headings, with any plots that go with them. None is undefined.

    Files keep `name` and `headings`. People see `title`, and for a heading its entry in `shown_headings`, where an
    empty one hides the column.

    As an input it also says where it comes from: `subject` is the header's personId, or else the recording's name.
    """

    headings: Sequence[str]
    rows: Sequence[Sequence[str | float | None]]
    _: KW_ONLY
    name: str = ""
    plots: Sequence[Plot] = ()
    caption: str = ""
    recording: str = ""
    subject: str = ""
    title: str = ""
    shown_headings: Mapping[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if any(len(row) != len(self.headings) for row in self.rows):
            raise ValueError(f"Each row needs {len(self.headings)} cells, one for each heading.")


Result = Beats | Spans | Series | Table | Channel


def changed_spans_s(now: Spans, then: Spans) -> list[tuple[float, float]]:
    """Return the stretch of time outside which the two have the same edges, if any differ."""
    if now is then or not (len(now) or len(then)):
        return []
    return changed_ranges([(now.starts_s, then.starts_s), (now.ends_s, then.ends_s)])


def _times(times_s: Floats) -> Floats:
    array = np.asarray(times_s, dtype=np.float64)
    if array.ndim != 1 or not np.isfinite(array).all():
        raise ValueError("Times must be a flat list of finite seconds.")
    return array


def _texts(texts: Sequence[str], count: int, default: str, what: str) -> list[str]:
    if len(texts) not in (0, count):
        raise ValueError(f"There are {len(texts)} {what} for {count} times.")
    return [str(text) for text in texts] if len(texts) else [default] * count
