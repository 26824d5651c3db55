"""How a track's RR intervals agree with the reference's, after Bland and Altman."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from beatmark.model.arrays import Floats, Ints
from beatmark.scoring.matching import Matching

MOST_POINTS = 2000  # that are kept of a recording, and drawn of a study
_Z = 1.96


@dataclass(frozen=True, eq=False)
class IntervalDifferences:
    """The track's intervals minus the reference's in one recording, in a size that does not grow with its length.

    The figures cover all intervals. `points_ms` has the mean and the difference of at most `MOST_POINTS`.
    """

    count: int
    of_intervals: int  # that the reference has in the time that is scored
    mean_ms: float
    squares_ms2: float  # about that mean
    points_ms: Floats


class Agreement(NamedTuple):
    """`sd_ms` is that of a single difference, from any subject."""

    subjects: int
    intervals: int
    bias_ms: float
    sd_ms: float

    @property
    def limits_ms(self) -> tuple[float, float]:
        return self.bias_ms - _Z * self.sd_ms, self.bias_ms + _Z * self.sd_ms


def interval_differences(matching: Matching, reference_s: Floats, triggers_s: Floats) -> IntervalDifferences:
    """Take the intervals whose two beats are matched, and follow each other in both whole tracks.

    So none spans a missed beat, a false trigger, or beats that the scoring leaves out.
    """
    beats_s, hits_s = matching.hit_references_s, matching.hit_triggers_s
    consecutive = np.diff(np.searchsorted(reference_s, beats_s)) == 1
    consecutive &= np.diff(np.searchsorted(triggers_s, hits_s)) == 1
    true_ms, found_ms = 1000 * np.diff(beats_s)[consecutive], 1000 * np.diff(hits_s)[consecutive]
    differences_ms = np.round(found_ms - true_ms, 6)
    scored = np.sort(np.searchsorted(reference_s, np.concatenate([beats_s, matching.missed_s])))
    mean_ms = float(differences_ms.mean()) if len(differences_ms) else 0.0
    kept = _evenly(len(differences_ms), MOST_POINTS)
    points_ms = np.column_stack([(true_ms[kept] + found_ms[kept]) / 2, differences_ms[kept]])
    squares_ms2 = float(np.sum((differences_ms - mean_ms) ** 2))
    return IntervalDifferences(len(differences_ms), int(np.sum(np.diff(scored) == 1)), mean_ms, squares_ms2, points_ms)


def agreement(by_subject: Mapping[str, Sequence[IntervalDifferences]]) -> Agreement | None:
    """Add the variances between and within subjects, from a one-way analysis of variance. None below two intervals.

    This is the method for a true value that varies, of Bland and Altman, J Biopharm Stat 17(4):571–582, 2007.
    """
    subjects = [_joined(own) for own in by_subject.values() if any(each.count for each in own)]
    counts, means_ms, squares_ms2 = np.array(subjects, dtype=np.float64).reshape(-1, 3).T
    if (total := counts.sum()) < 2:
        return None
    bias_ms = counts @ means_ms / total
    within = squares_ms2.sum() / max(total - len(subjects), 1)
    between = 0.0
    if len(subjects) > 1:
        mean_square = counts @ (means_ms - bias_ms) ** 2 / (len(subjects) - 1)
        per_subject = (total**2 - counts @ counts) / ((len(subjects) - 1) * total)
        between = max(mean_square - within, 0) / per_subject
    return Agreement(len(subjects), int(total), float(bias_ms), math.sqrt(within + between))


def points_to_draw_ms(recordings: Sequence[IntervalDifferences]) -> Floats:
    """Return about `MOST_POINTS` at most, from each recording in proportion to its intervals."""
    share = min(MOST_POINTS / max(sum(each.count for each in recordings), 1), 1)
    return np.concatenate([r.points_ms[_evenly(len(r.points_ms), math.ceil(share * r.count))] for r in recordings])


def _joined(recordings: Sequence[IntervalDifferences]) -> tuple[int, float, float]:
    count = sum(each.count for each in recordings)
    mean_ms = sum(each.count * each.mean_ms for each in recordings) / count
    return count, mean_ms, sum(each.squares_ms2 + each.count * (each.mean_ms - mean_ms) ** 2 for each in recordings)


def _evenly(count: int, most: int) -> Ints:
    """Return one index from each of `most` equal parts. Within its part it is drawn, or bigeminy could hide."""
    if count <= most:
        return np.arange(count)
    edges = np.arange(most + 1) * count // most
    return np.random.default_rng(0).integers(edges[:-1], edges[1:])
