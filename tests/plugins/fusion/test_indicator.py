import numpy as np
import pytest

from beatmark.plugin import Beats, PluginError
from beatmark_plugins.fusion.indicator import indicator_fusion


def fuse(*trains_s, **parameters):
    return indicator_fusion([Beats(np.array(train_s)) for train_s in trains_s], **parameters).times_s.tolist()


def test_three_of_three_make_a_beat_at_their_mean_and_two_do_not():
    assert fuse([1.010], [1.150], [1.200]) == pytest.approx([1.120])
    assert fuse([1.010], [1.150], []) == []


def test_a_lower_limit_lets_two_of_three_pass():
    assert fuse([1.010], [1.150], [], score_limit=1.3) == pytest.approx([1.080])
    assert fuse([1.010], [1.150], [], score_limit=1.4) == []


def test_two_tracks_are_a_logical_and():
    assert fuse([1.0, 2.0, 3.0], [1.2, 3.1, 4.0]) == pytest.approx([1.1, 3.05])


@pytest.mark.parametrize(("agreeing", "beats"), [(3, 0), (4, 1), (5, 1)])
def test_five_tracks_need_four(agreeing, beats):
    assert len(fuse(*[[1 + 0.013 * n] if n < agreeing else [] for n in range(5)])) == beats


def test_the_window_includes_its_edge():
    assert fuse([1.0], [1.33]) == pytest.approx([1.165])
    assert fuse([1.0], [1.331]) == []


def test_a_second_trigger_nearby_does_not_double_the_beat():
    assert fuse([1.0, 1.3], [1.1]) == pytest.approx([1.05])


def test_weights_pull_the_time():
    assert fuse([1.0], [1.2], weights="3 1") == pytest.approx([1.05])


@pytest.mark.parametrize("weights", ["1", "1 0", "1 x", "1 nan"])
def test_unusable_weights_are_refused(weights):
    with pytest.raises(PluginError, match="2 positive numbers"):
        fuse([1.0], [1.2], weights=weights)


def test_the_result_is_named_by_count_and_lies_on_the_finest_grid():
    fused = indicator_fusion([Beats([1.0], rate_hz=50), Beats([1.0], rate_hz=100), Beats([1.02], rate_hz=50)])
    assert (fused.name, fused.channel, fused.times_s.tolist()) == ("FusionB3", None, [1.01])


def test_empty_tracks_give_nothing_and_one_track_is_refused():
    assert fuse([], []) == []
    with pytest.raises(PluginError, match="at least two"):
        fuse([1.0])
