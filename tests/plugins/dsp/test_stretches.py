import numpy as np
import pytest

from beatmark.plugin import Channel
from beatmark_plugins.dsp.stretches import detect_in_stretches, join_at_seams, resample_near


@pytest.mark.parametrize(("earlier_s", "later_s"), [(9.96, 10.04), (10.04, 9.96), (10.12, 10.08), (10.08, 10.12)])
def test_a_beat_that_two_pieces_place_differently_counts_once(earlier_s, later_s):
    joined_s = join_at_seams([(0, 10, np.array([9, earlier_s, 11])), (10, 20, np.array([9, later_s, 11]))])
    np.testing.assert_allclose(joined_s, [9, 10, 11], atol=0.13)


def test_a_detector_starts_anew_after_a_gap_or_a_held_value():
    values = np.random.default_rng(0).normal(size=4000)
    values[500] = values[1000:1100] = values[1200:1300] = np.nan
    values[2000:3001] = 7
    starts_s = detect_in_stretches(Channel.from_values(values, rate_hz=100), lambda *_: np.zeros(1))
    assert starts_s.tolist() == [0, 13, 30]


@pytest.mark.parametrize("rate_hz", [64, 199.7, 257.3, 4000, 44100])
def test_resampling_keeps_the_clock(rate_hz):
    sine = np.sin(2 * np.pi * 3 * np.arange(int(10 * rate_hz)) / rate_hz)
    values, new_hz = resample_near(sine, rate_hz=rate_hz, target_hz=200)
    assert new_hz == pytest.approx(200, rel=0.01)
    np.testing.assert_allclose(
        values[50:-50], np.sin(2 * np.pi * 3 * np.arange(len(values)) / new_hz)[50:-50], atol=0.01
    )
