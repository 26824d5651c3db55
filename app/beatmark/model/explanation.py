"""A fusion's own record of what it decided where, and why."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike

from beatmark.model.arrays import Bools, Floats, Ints
from beatmark.model.signals import Channel

_MOST_TRUST_STEPS = 50_000  # a week's then takes under 2 MB
_LONGEST_INTERVAL_S = 3.0  # a step without a beat takes the two around it, unless they are further apart


@dataclass(frozen=True, eq=False)
class Explanation:
    """One row for each place at which a fusion decided for a beat or against one, in any order.

    `inputs` gives each input's name and signal. A reason is one sentence, in which a gap such as `{score:.1f}` takes
    the row's value from `figures`. Rows that share a text share its room in the file.

    The next three have a column for each input, and NaN where there is nothing to tell. `delays_s` is the input's
    trigger less the row's time, and `expected_s` the delay that the fusion expected. `weights` count for a beat where
    positive, and `weight_meaning` says what they are. Where no input reaches `full_weight`, none is shown as fully
    trusted. A row answers for the time within `reach_s` of it, and `otherwise` is the reason where none does.
    """

    inputs: Mapping[str, Channel | None]
    times_s: Floats
    is_beat: Bools
    reasons: Sequence[str]
    _: KW_ONLY
    delays_s: Floats
    weights: Floats
    expected_s: Floats | None = None
    figures: Mapping[str, Floats] = field(default_factory=dict)
    reach_s: Floats | float = 0.15
    weight_meaning: str = ""
    otherwise: str = ""
    full_weight: float = 0.0

    def __post_init__(self) -> None:
        count, width = len(self.times_s), len(self.inputs)
        object.__setattr__(self, "times_s", np.asarray(self.times_s, np.float64))
        object.__setattr__(self, "is_beat", np.asarray(self.is_beat, np.bool_))
        if not width or self.times_s.ndim != 1 or not np.isfinite(self.times_s).all():
            raise ValueError("An explanation needs at least one input, and a flat list of finite seconds.")
        if self.is_beat.shape != (count,) or len(self.reasons) != count:
            raise ValueError(f"An explanation of {count} times needs as many reasons, and as many values of is_beat.")
        for name in ("delays_s", "weights", "expected_s"):
            object.__setattr__(self, name, _spread(getattr(self, name), (count, width), name))
        object.__setattr__(self, "reach_s", _spread(self.reach_s, (count,), "reach_s"))
        object.__setattr__(self, "figures", {name: _spread(x, (count,), name) for name, x in self.figures.items()})


def explained_part(explanation: Explanation, rows: Ints) -> Explanation:
    return replace(
        explanation,
        times_s=explanation.times_s[rows],
        is_beat=explanation.is_beat[rows],
        reasons=[explanation.reasons[row] for row in rows.tolist()],
        delays_s=explanation.delays_s[rows],
        weights=explanation.weights[rows],
        expected_s=np.asarray(explanation.expected_s)[rows],
        figures={name: values[rows] for name, values in explanation.figures.items()},
        reach_s=np.asarray(explanation.reach_s)[rows],
    )


def trust_over_time(explanation: Explanation) -> tuple[Floats, Floats]:
    """Return the middles of even steps, and in each the inputs' weight for the beats there, from 0 to 1.

    The strongest input has 1. A step is a second long, or in a long recording several.
    """
    if not len(explanation.times_s):
        return np.empty(0), np.empty((0, len(explanation.inputs)))
    first_s = max(np.min(explanation.times_s - np.nan_to_num(explanation.reach_s)), 0.0)
    last_s = max(explanation.times_s.max(), 0.0)
    step_s = max(math.ceil((last_s - first_s) / _MOST_TRUST_STEPS), 1)
    middles_s = step_s * (np.arange(first_s // step_s, last_s // step_s + 1) + 0.5)
    beats = np.flatnonzero(explanation.is_beat)
    beats = beats[np.argsort(explanation.times_s[beats])]
    beats_s = explanation.times_s[beats]
    firsts, stops = (np.searchsorted(beats_s, middles_s + side * step_s / 2) for side in (-1, 1))
    bridged = (firsts == stops) & (np.diff(beats_s, prepend=-np.inf, append=np.inf)[firsts] <= _LONGEST_INTERVAL_S)
    firsts, stops = firsts - bridged, stops + bridged
    sums = np.pad(np.cumsum(np.fmax(explanation.weights[beats], 0), axis=0, dtype=np.float64), ((1, 0), (0, 0)))
    means = (sums[stops] - sums[firsts]) / np.maximum(stops - firsts, 1)[:, np.newaxis]
    full = np.maximum(means.max(axis=1, keepdims=True), max(explanation.full_weight, 1e-9))
    return middles_s, np.round(means / full, 2)


def _spread(values: ArrayLike | None, shape: tuple[int, ...], name: str) -> Floats:
    """Floats keep their width, and one value for all takes no room."""
    array = np.asarray(np.nan if values is None else values)
    if not array.size and not shape[0]:
        return np.empty(shape)
    try:
        return np.broadcast_to(array if array.dtype.kind == "f" else array.astype(np.float64), shape)
    except ValueError:
        raise ValueError(f"An explanation's {name} must be numbers of the shape {shape}, not {array.shape}.") from None
