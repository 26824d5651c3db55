import numpy as np
import pytest
from numpy.testing import assert_allclose

from beatmark.plugin import Beats
from beatmark_plugins.fusion.expectation import expectation_fusion

ECG_S = 0.5 + np.arange(40)
PPG_S = ECG_S + 0.140
FUSED_S = ECG_S[10:] + 0.160


def fuse(ecg_s=ECG_S, ppg_s=PPG_S, **parameters):
    return expectation_fusion(Beats(np.sort(ecg_s)), Beats(np.sort(ppg_s)), **parameters).times_s


def test_each_beat_after_the_start_comes_160_ms_after_the_ecg():
    fused = expectation_fusion(Beats(ECG_S), Beats(PPG_S))
    assert (fused.name, fused.channel) == ("Fusion2", None)
    assert_allclose(fused.times_s, FUSED_S)


def test_either_sensor_stands_in_for_the_other():
    assert_allclose(fuse(np.delete(ECG_S, [15, 20, 21, 22, 38, 39]), np.delete(PPG_S, [17, 30, 31])), FUSED_S)


def test_nothing_is_made_up_where_both_are_missing():
    assert_allclose(fuse(np.delete(ECG_S, [20, 21]), np.delete(PPG_S, [20, 21])), np.delete(FUSED_S, [10, 11]))


def test_a_pulse_later_than_the_output_delay_gives_the_time():
    assert_allclose(fuse(ppg_s=ECG_S + 0.2), ECG_S[10:] + 0.2)


def test_crowded_ecg_triggers_are_not_trusted():
    crowded_s = np.append(ECG_S, ECG_S[20] + 0.3)
    assert_allclose(fuse(crowded_s), FUSED_S)
    assert_allclose(fuse(crowded_s, np.delete(PPG_S, 20)), np.delete(FUSED_S, 10))
    assert_allclose(fuse(crowded_s, np.delete(PPG_S, 20), double_spacing_percent=20), FUSED_S)


def test_an_output_too_soon_after_the_last_is_dropped():
    ecg_s, ppg_s = np.append(ECG_S[:21], ECG_S[20] + 0.6), np.append(PPG_S[:20], ECG_S[20] + 0.4)
    assert fuse(ecg_s, ppg_s)[-1] == pytest.approx(ECG_S[20] + 0.4)
    assert fuse(ecg_s, ppg_s, output_spacing_percent=30)[-1] == pytest.approx(ECG_S[20] + 0.76)


@pytest.mark.parametrize("ppg_s", [np.append(PPG_S, 5.0), np.delete(PPG_S, 4), PPG_S[10:], np.empty(0)])
def test_a_ppg_that_fails_in_the_start_phase_is_never_used(ppg_s):
    assert_allclose(fuse(np.delete(ECG_S, 20), ppg_s), np.delete(FUSED_S, 10))


def test_a_fast_heart_keeps_its_ppg_once_the_limit_is_lowered():
    ecg_s = 0.25 + np.arange(60) / 2
    assert len(fuse(np.delete(ecg_s, 40), ecg_s + 0.14)) == 39
    assert len(fuse(np.delete(ecg_s, 40), ecg_s + 0.14, shortest_ppg_interval_ms=400)) == 40


def test_the_window_follows_a_changing_rate():
    ecg_s = np.cumsum(np.linspace(1.1, 0.5, 200))
    assert_allclose(fuse(ecg_s, ecg_s + 0.14), ecg_s[ecg_s >= 10] + 0.16)


def test_the_start_phase_waits_for_a_late_ecg():
    assert_allclose(fuse(ECG_S[15:]), ECG_S[25:] + 0.16)


@pytest.mark.parametrize("count", [0, 1, 5])
def test_too_few_triggers_give_nothing(count):
    assert len(fuse(ECG_S[:count], PPG_S[:count])) == 0


def test_random_triggers_give_ascending_output():
    fused_s = fuse(*np.random.default_rng(0).uniform(0, 300, (2, 400)))
    assert len(fused_s) > 50
    assert np.diff(fused_s).min() > 0
