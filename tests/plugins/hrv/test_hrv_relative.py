import numpy as np
import pytest

from beatmark_plugins.hrv.relative import irregular, relative_percent, rrhrv, running_ends, running_rrhrv_percent
from beatmark_plugins.hrv.values import Undefined

RR_MS = np.array([800, 820, 790, 810, 850, 830, 780, 800, 840, 815.0])


@pytest.mark.parametrize(
    ("rr_s", "expected"),
    [
        ([0.8, 0.82, 0.81, 1.62, 0.8, 0.79, 0.81], [3]),
        ([0.8, 0.8, 0.8, 0.6, 1, 0.8, 0.8, 0.8], [3, 4, 5]),
        ([1, 0.98, 0.9, 0.1, 0.4, 1, 0.98, 0.9], [3, 4, 5]),
        ([0.8, 0.8, np.nan, 1, 0.8, 0.8, 4.1, 0], [3, 6, 7]),
    ],
)
def test_the_filter_removes_missed_and_misplaced_beats(rr_s, expected):
    assert np.flatnonzero(irregular(1000 * np.array(rr_s))).tolist() == expected


@pytest.mark.parametrize("rr_ms", [RR_MS, 2 * RR_MS, RR_MS[::-1]])
def test_rrhrv_is_unchanged_by_scale_and_direction(rr_ms):
    assert rrhrv(rr_ms)[:2] == pytest.approx((5.2166, 1.1480), abs=1e-4)


def test_rrhrv_of_known_series():
    assert relative_percent(RR_MS)[1] == pytest.approx(2.4691, abs=1e-4)
    assert rrhrv(RR_MS)[2:] == pytest.approx((0.6099, -0.0764, 8), abs=1e-4)
    assert rrhrv(RR_MS, 2).rrhrv_percent == pytest.approx(7.1655, abs=1e-4)
    assert rrhrv(np.tile([1075, 925.0], 6)).rrhrv_percent == pytest.approx(21.2132, abs=1e-4)


def test_a_pattern_of_three_beats_vanishes_at_grade_three():
    rr_ms = np.tile([1000, 980, 900.0], 3)
    assert rrhrv(rr_ms)[:2] == pytest.approx((10.8460, 6.8389), abs=1e-4)
    assert rrhrv(rr_ms, 3).rrhrv_percent == 0


def test_no_grade_reaches_across_a_hole():
    rr_ms = np.where(RR_MS == 850, np.nan, RR_MS)
    assert rrhrv(rr_ms)[::4] == pytest.approx((5.0156, 5), abs=1e-4)
    assert np.flatnonzero(~np.isnan(relative_percent(rr_ms, 3))).tolist() == [3, 8, 9]
    with pytest.raises(Undefined, match="fewer than 5"):
        rrhrv(rr_ms, 2)


@pytest.mark.parametrize("grade", [1, 4])
def test_running_rrhrv_is_that_of_the_last_sixty_intervals(grade):
    rr_ms = np.random.default_rng(1).normal(800, 70, 200)
    rr_ms[[30, 95]] = np.nan
    expected = [rrhrv(rr_ms[end - 59 : end + 1], grade).rrhrv_percent for end in running_ends(200)]
    assert len(expected) == 10
    assert running_rrhrv_percent(rr_ms, grade) == pytest.approx(expected)
