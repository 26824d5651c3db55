"""The blocks in which beats are labelled, and the trace of a pacemaker's stimulus."""

import numpy as np
import pytest

from beatmark.dsp.labelling.blocks import Block
from beatmark.dsp.labelling.network import BLOCK
from beatmark.dsp.labelling.stimuli import steepest_edges
from beatmark.model.signals import Channel


def blocks(first, stop, normal):
    block = Block(first, stop, own_start=first)
    while block:
        yield block
        block = block.following(normal[block.own])


@pytest.mark.parametrize("seed", range(20))
def test_each_beat_is_judged_once_and_on_its_own_signal(seed):
    rng = np.random.default_rng(seed)
    times_s = np.cumsum(rng.uniform(0.4, 1.2, rng.integers(10, 2500)))
    normal = np.repeat(rng.random(50) < 0.5, rng.integers(1, 500, 50))
    first = int(rng.integers(5))
    # A parabola's slope tells the time, whatever level a splice gives it.
    clock = Channel.from_values(np.arange(0, times_s[-1] + 1, 0.01) ** 2 / 2, rate_hz=100)
    judged = []
    for block in blocks(first, len(times_s), normal):
        (lead,), seen_s = block.seen([clock], times_s)
        assert len(seen_s) == min(BLOCK, len(times_s) - first)
        slopes = 100 * np.diff(lead.read())[np.rint(100 * seen_s[block.kept]).astype(int)]
        np.testing.assert_allclose(slopes, times_s[block.own], atol=0.03)
        judged += range(block.own.start, block.own.stop)
    assert judged == list(range(first, len(times_s)))


def test_every_block_of_a_long_ectopic_rhythm_sees_the_normal_one_and_the_onset():
    intervals_s = np.repeat([1.0, 0.4], [100, 2000])
    for block in blocks(0, len(intervals_s), intervals_s == 1):
        seen_s = np.diff(block.seen([], np.cumsum(intervals_s))[1]).round(3)
        assert set(seen_s) == {1.0, 0.4}
        assert (np.sum(seen_s == 1) >= 40, np.count_nonzero(np.diff(seen_s))) == (True, 1)


@pytest.mark.parametrize("rate_hz", [250, 360, 1000])
def test_a_stimulus_leaps_and_a_narrow_complex_does_not_at_any_rate(rate_hz):
    lags_s = np.arange(2 * rate_hz) / rate_hz - 1
    narrow = np.exp(-((lags_s / 0.012) ** 2) / 2)
    paced = np.exp(-((lags_s / 0.03) ** 2) / 2) + (lags_s > -0.08) * np.exp(-np.abs(lags_s + 0.08) / 0.006)
    (own,), (stimulated,) = (
        steepest_edges(Channel.from_values(values, rate_hz=rate_hz), np.ones(1), 1.0) for values in (narrow, paced)
    )
    assert np.exp(stimulated[1]) > 0.9 > 0.6 > np.exp(own[1])
    assert stimulated[-1] == pytest.approx(-0.85, abs=0.06)
