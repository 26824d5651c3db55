"""Plots as plain data. The window and the HTML report both draw them."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Literal

import numpy as np

from beatmark.model.arrays import Floats


@dataclass(frozen=True, eq=False)
class Curve:
    """NaN breaks a line. Bars stand on evenly spaced centres."""

    x: Floats
    y: Floats
    label: str = ""
    style: Literal["line", "points", "bars"] = "line"

    def __post_init__(self) -> None:
        object.__setattr__(self, "x", np.asarray(self.x, dtype=np.float64))
        object.__setattr__(self, "y", np.asarray(self.y, dtype=np.float64))
        if self.x.ndim != 1 or self.x.shape != self.y.shape:
            raise ValueError("A curve needs one y for each x.")


@dataclass(frozen=True, eq=False)
class HeatMap:
    """`values` has a row for each y and a column for each x, evenly spread over the two ranges."""

    values: Floats
    x_range: tuple[float, float]
    y_range: tuple[float, float]
    label: str = ""


@dataclass(frozen=True, eq=False)
class Plot:
    """Curves, a heat map, or a box for each named group of values.

    With `over_time`, x is seconds in the recording, and a click goes there. `shaded` are ranges of x.
    """

    title: str
    x_label: str = ""
    y_label: str = ""
    curves: Sequence[Curve] = ()
    _: KW_ONLY
    heat_map: HeatMap | None = None
    boxes: Mapping[str, Floats] = field(default_factory=dict)
    shaded: Sequence[tuple[float, float]] = ()
    over_time: bool = False
