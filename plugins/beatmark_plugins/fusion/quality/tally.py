"""What a vote notes of its decisions, when it is asked to explain them."""

from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from beatmark.plugin import Bools, Floats, Ints

Reals = NDArray[np.floating[Any]]  # single precision, where that suffices, halves the memory that a week takes


class Outcome(IntEnum):
    """The first three are beats."""

    ENOUGH = 0
    FITS_RHYTHM = 1  # the evidence alone was against it
    UNOPPOSED = 2  # no other source had triggers
    TOO_LITTLE = 3
    BREAKS_RHYTHM = 4  # the evidence alone was for it
    DISPLACED = 5  # by a beat within the refractory period
    NO_CANDIDATE = 6


class Tally(NamedTuple):
    """A row for each beat, and for the best of each group of rejected candidates. A column is a source.

    `triggers_s` are the sources' own times, and `errors_s` their distances from the place once the delay is removed;
    both are NaN for a source without a trigger there. `weights` add up to the log odds of a beat. `credible` tells
    whether a trigger's own odds were for it.
    """

    times_s: Floats
    outcomes: Ints
    triggers_s: Floats
    errors_s: Reals
    weights: Reals
    credible: Bools

    @classmethod
    def without_triggers(cls, times_s: Floats, outcomes: Ints, source_count: int) -> "Tally":
        shape = len(times_s), source_count
        triggers_s, errors_s = np.full(shape, np.nan), np.full(shape, np.nan, np.float32)
        return cls(times_s, outcomes, triggers_s, errors_s, np.zeros(shape, np.float32), np.zeros(shape, np.bool_))

    @classmethod
    def joined(cls, parts: list["Tally"]) -> "Tally":
        return cls(*map(np.concatenate, zip(*parts, strict=True)))

    @property
    def is_beat(self) -> Bools:
        return self.outcomes <= Outcome.UNOPPOSED

    def among(self, source_count: int, columns: list[int], rows: Bools) -> "Tally":
        """Return these rows, with the columns in their places among those of all sources."""
        wide = Tally.without_triggers(self.times_s[rows], self.outcomes[rows], source_count)
        for whole, own in zip(wide[2:], self[2:], strict=True):
            whole[:, columns] = own[rows]
        return wide
