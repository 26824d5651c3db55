import numpy as np
import pytest

from beatmark.plugin import Beats, Context, PluginError, Spans
from beatmark_plugins.oximetry import spo2 as module
from beatmark_plugins.oximetry.calibration import Calibration
from beatmark_plugins.oximetry.spo2 import spo2
from support.motion_signals import UNUSABLE, band_noise, lights, notes, ppg, pulse_wave, swing, times_s

T = times_s(61.44, 50)
PULSE = pulse_wave(T)
METHODS = ["rscd", "dst", "rms", "min-max", "derivative"]


def ratio(results, source="pulse"):
    return np.median([row[results[-2].headings.index(f"{source}_ratio")] for row in results[-2].rows])


def correlation(results, pulse=PULSE):
    return np.corrcoef(results[1].read()[256:-256], pulse[256:-256])[0, 1]


def test_the_calibration_gives_the_published_saturations():
    ratios = np.array([0.5, 0.6, 1, 1.5])
    percent = Calibration().percent(ratios)
    np.testing.assert_allclose(percent, [100, 97.10, 81.82, 51.59], atol=0.01)
    np.testing.assert_allclose(Calibration().ratios(percent), ratios)


def test_another_sensor_has_another_calibration():
    line = {"calibration_a": 1.1, "calibration_b": 0.25, "calibration_c": 1, "calibration_d": 0}
    np.testing.assert_allclose(spo2(*lights(PULSE, 0), **line)[0].columns["spo2"], 95, atol=0.1)
    with pytest.raises(PluginError, match="must fall"):
        spo2(*lights(PULSE, 0), calibration_b=0.1)


@pytest.mark.parametrize("method", METHODS)
def test_every_method_is_right_at_rest(method):
    pulse = pulse_wave(times_s(31, 200))
    results = spo2(ppg(1000 * np.exp(-0.0018 * pulse), name="red"), ppg(2000 * np.exp(-0.003 * pulse)), method=method)
    assert ratio(results) == pytest.approx(0.6, abs=0.005)
    assert (results[0].unit, next(iter(results[0].columns))) == ("%", "spo2")
    np.testing.assert_allclose(results[0].columns["spo2"], 97.1, atol=0.2)


def test_the_rms_estimator_fails_in_motion_and_says_so():
    results = spo2(*lights(PULSE, swing(T)), method="rms")
    assert ratio(results) == pytest.approx(0.92, abs=0.015)
    assert np.isnan(results[0].columns["spo2"]).all()
    np.testing.assert_allclose(results[0].columns["unreliable"], 85, atol=1)
    assert results[-1].kinds == ["motion"]


def test_the_transform_has_a_peak_for_each_source_and_distrusts_a_merged_one():
    t = T[:1024]
    results = spo2(*lights(pulse_wave(t), swing(t)), method="dst")
    peaks = Calibration().percent(np.array([ratio(results), ratio(results, "other")]))
    np.testing.assert_allclose(peaks, [97, 83], atol=1)
    merged = spo2(*lights(pulse_wave(t), 2 * band_noise(len(t), 50)), method="dst")
    assert merged[-1].kinds[0] == "pulse and motion not separated"


@pytest.mark.parametrize("true_ratio", [0.5, 0.6, 1.15, 1.4])
@pytest.mark.parametrize(("pulse_hz", "motion_hz"), [(1.2, 0.7), (1.2, 0), (1.2, 2.7), (0.8, 1.3), (2.5, 1.0)])
def test_rscd_recovers_ratio_and_wave(true_ratio, pulse_hz, motion_hz):
    pulse = pulse_wave(T, pulse_hz)
    results = spo2(*lights(pulse, swing(T, motion_hz), true_ratio))
    assert ratio(results) == pytest.approx(true_ratio, abs=0.02)
    assert correlation(results, pulse) > 0.98
    assert not np.isnan(results[0].columns["spo2"]).any()


@pytest.mark.parametrize("seed", range(3))
def test_rscd_withstands_irregular_motion(seed):
    results = spo2(*lights(PULSE, 2 * band_noise(len(T), 50, seed=seed)))
    assert 0.5 < ratio(results) < 0.8
    assert correlation(results) > 0.8


def test_beats_decide_when_the_motion_looks_like_a_pulse():
    red, infrared = lights(PULSE, 2 * pulse_wave(T, 1.9), 1.1, motion_ratio=0.6)
    assert ratio(spo2(red, infrared)) == pytest.approx(0.6, abs=0.02)
    assert ratio(spo2(red, infrared, Beats(np.arange(0, 61, 1 / 1.2)))) == pytest.approx(1.1, abs=0.02)


def test_the_published_rule_takes_the_motion():
    assert ratio(spo2(*lights(PULSE, swing(T)), pulse_source="entropy")) == pytest.approx(1, abs=0.02)


def test_sources_of_nearly_the_same_ratio_are_flagged():
    assert spo2(*lights(PULSE, swing(T), 0.93))[-1].kinds == ["pulse and motion not separated"]


@pytest.mark.parametrize("method", METHODS)
def test_noise_gives_no_saturation(method):
    assert np.isnan(spo2(*lights(np.zeros(1024), 0), method=method)[0].columns["spo2"]).all()


def test_gaps_clipping_darkness_and_marks_are_flagged():
    t = times_s(200, 50)
    red, infrared = (channel.read() for channel in lights(pulse_wave(t), 0))
    red[1500:1600], infrared[3500:3600], red[5500:5600] = np.nan, 4095, -red[5500:5600]
    results = spo2(ppg(red, 50, "red"), ppg(infrared, 50), context=Context({"red": Spans([150], [152])}))
    assert results[-1].kinds == ["gap or clipping"] * 3 + ["marked as artefact"]
    percent = results[0].columns["spo2"]
    assert results[-1].covers(np.array([31, 71, 111, 151])).all()
    np.testing.assert_array_equal(np.isnan(percent), results[-1].covers(results[0].times_s))
    np.testing.assert_allclose(percent[~np.isnan(percent)], 97.1, atol=0.5)


@pytest.mark.parametrize("count", [512, 513, 767, 3000])
def test_batches_leave_no_seam(monkeypatch, count):
    inputs = lights(PULSE[:count], swing(T[:count]))
    whole = spo2(*inputs)
    monkeypatch.setattr(module, "_BLOCKS_A_BATCH", 3)
    monkeypatch.setattr(module, "_NEIGHBOURS", 4)
    pieced = spo2(*inputs)
    assert len(whole[1]) == count
    np.testing.assert_allclose(pieced[0].columns["spo2"], whole[0].columns["spo2"], atol=0.01)
    np.testing.assert_allclose(pieced[1].read(), whole[1].read(), atol=0.01)


@pytest.mark.parametrize("values", UNUSABLE.values(), ids=UNUSABLE)
@pytest.mark.parametrize("method", METHODS[:3])
def test_unusable_signals_give_no_value_and_a_reason(values, method):
    with notes() as told:
        assert np.isnan(spo2(ppg(values, name="red"), ppg(values), method=method)[0].columns["spo2"]).all()
    assert told


def test_swapped_inputs_are_pointed_out():
    with notes() as told:
        spo2(*lights(PULSE, 0)[::-1])
    assert "wrong way round" in told[0]


def test_a_single_channel_is_refused():
    red = lights(PULSE, 0)[0]
    for infrared in (None, red):
        with pytest.raises(PluginError, match="single pleth channel"):
            spo2(red, infrared)


@pytest.mark.parametrize("offset", [0, 3])
def test_a_filtered_wave_is_refused(offset):
    with pytest.raises(PluginError, match="filtered or rescaled"):
        spo2(ppg(offset + PULSE, 50, "one"), ppg(offset + PULSE, 50, "other"))
