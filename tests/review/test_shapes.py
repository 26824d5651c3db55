import numpy as np
import pytest

from beatmark.review.shapes import find_like, group_shapes
from support.review_signals import awkward_values, beat_times_s, channel_of, ecg_values
from support.wfdb_records import load_record

BEATS_S = beat_times_s(400)
WIDE_S, NORMAL_S = BEATS_S[::5], np.delete(BEATS_S, np.s_[::5])
ECG = channel_of(ecg_values(NORMAL_S, WIDE_S, duration_s=400))


def test_shapes_come_largest_first_and_misfits_last():
    stray_s = [NORMAL_S[7] + 0.5, 500.0]
    normal, wide, rest = group_shapes(ECG, np.sort([*BEATS_S, *stray_s]))
    assert [group.times_s.tolist() for group in (normal, wide, rest)] == [NORMAL_S.tolist(), WIDE_S.tolist(), stray_s]
    assert [group.misfits for group in (normal, wide, rest)] == [False, False, True]
    assert normal.examples.shape == (40, len(normal.lags_s))
    assert np.interp(0, wide.lags_s, wide.template) == pytest.approx(-1.5, abs=0.1)


def test_triggers_off_their_beat_join_its_shape_and_align_on_its_peak():
    scattered_s = BEATS_S + np.random.default_rng(0).uniform(-0.04, 0.06, len(BEATS_S))
    normal, wide = group_shapes(ECG, scattered_s)
    np.testing.assert_allclose(normal.aligned_s, NORMAL_S, atol=0.004)
    np.testing.assert_allclose(wide.aligned_s, WIDE_S, atol=0.004)


def test_find_like_proposes_only_missed_beats_of_that_shape():
    missed_s = WIDE_S[[3, 74, 75, 90]]
    found_s, likeness = find_like(ECG, np.setdiff1d(BEATS_S, [*missed_s, NORMAL_S[9]]), WIDE_S[0])
    np.testing.assert_allclose(found_s, missed_s, atol=0.005)
    assert np.all((likeness > 0.95) & (likeness <= 1))


@pytest.mark.parametrize("name", awkward_values())
def test_awkward_signals_lose_no_trigger_and_show_no_likeness(name):
    channel = channel_of(awkward_values()[name])
    for times_s in (BEATS_S[:0], BEATS_S[:20]):
        assert sum(map(len, group_shapes(channel, times_s))) == len(times_s)
        assert np.all(find_like(channel, times_s, 0.7)[1][1:] < 0.9)


def test_real_ventricular_beats_form_their_own_group():
    record = load_record("mitdb/119")
    ventricular_s = record.beats_s[np.array(record.labels) == "V"]
    np.testing.assert_array_equal(group_shapes(record.channels[0], record.beats_s)[1].times_s, ventricular_s)
