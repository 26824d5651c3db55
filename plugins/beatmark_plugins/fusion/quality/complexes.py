"""What the network says of an ECG's complexes, kept so that only a suspicious stretch is read a second time."""

from typing import NamedTuple

import numpy as np

from beatmark.plugin import Bools, Floats
from beatmark.plugin.dsp import BeatEvidence, windows_at

_LEAST_LOG_ODDS = -4.0  # of a complex; the network gives T waves far less
_HALF_WIDTH = 6  # samples of a complex


class Complexes(NamedTuple):
    """`sharpness` is the energy in the fast band over that in the middle one."""

    times_s: Floats
    log_odds: Floats
    sharpness: Floats

    @classmethod
    def at(cls, evidence: BeatEvidence, times_s: Floats) -> "Complexes":
        centres = np.rint((times_s - evidence.start_s) * evidence.rate_hz).astype(np.int64)
        _, middle, fast = np.square(windows_at(evidence.bands, centres, _HALF_WIDTH, _HALF_WIDTH)).sum(axis=2)
        return cls(times_s, evidence.log_odds(times_s), fast / (middle + 1e-20))

    @classmethod
    def likely(cls, evidence: BeatEvidence) -> "Complexes":
        candidates_s = evidence.candidates_s()
        return cls.at(evidence, candidates_s[evidence.log_odds(candidates_s) > _LEAST_LOG_ODDS])

    @classmethod
    def joined(cls, parts: list["Complexes"]) -> "Complexes":
        return cls(*map(np.concatenate, zip((np.empty(0),) * len(cls._fields), *parts, strict=True)))

    def part(self, chosen: slice | Bools) -> "Complexes":
        return Complexes(*(values[chosen] for values in self))

    def between(self, start_s: float, end_s: float) -> "Complexes":
        return self.part(slice(*np.searchsorted(self.times_s, [start_s, end_s])))


class LeadReading(NamedTuple):
    """The complexes at a track's triggers, and the likely ones in its lead."""

    at_triggers: Complexes
    likely: Complexes
