import numpy as np
import pytest

from beatmark.plugin import Beats, Channel, Context, PluginError, SensorKind, Spans
from beatmark_plugins.breathing.rate import breathing_rate
from support.breathing import bidmc_minutes, each_minute, ecg_with, like
from support.sensor_records import bidmc_numbers


def breathing_ecg(cycles_at, *, duration_s=180, depth=0.08, rr_s=0.6, rate_hz=125):
    rng = np.random.default_rng(1)
    beats_s = np.cumsum(rng.normal(rr_s, 0.005, int(duration_s / rr_s) - 2))
    heights = 1 + depth * np.sin(2 * np.pi * cycles_at(beats_s)) + rng.normal(0, 0.015, len(beats_s))
    return ecg_with(beats_s, heights, duration_s=duration_s, rate_hz=rate_hz, noise=0.01), Beats(beats_s)


def test_the_rate_from_lead_ii_is_close_to_the_annotators():
    records = map(bidmc_minutes, bidmc_numbers())
    pairs = [(each_minute(breathing_rate(channels["II"])[0]), reference) for channels, reference in records]
    rates, reference = np.concatenate(pairs, axis=1)
    errors = np.abs(rates - reference)[np.isfinite(reference)]
    assert np.isfinite(errors).mean() >= 0.85
    assert np.nanmean(errors) <= 0.6


@pytest.mark.parametrize("per_min", [6, 11, 27, 40])
def test_rates_far_from_the_usual_are_found_and_stamped_at_the_centres(per_min):
    rates, _ = breathing_rate(*breathing_ecg(lambda t: per_min * t / 60))
    assert rates.times_s.tolist() == [30, 50, 70, 90, 110, 130, 150]
    np.testing.assert_allclose(rates.columns["rate"], per_min, atol=0.4)


def test_a_sudden_change_is_followed_also_across_a_seam():
    lead, beats = breathing_ecg(lambda t: np.where(t < 360, 9, 30) * t / 60, duration_s=720)
    np.testing.assert_allclose(each_minute(breathing_rate(lead, beats)[0]), [9] * 6 + [30] * 6, atol=1.5)


def test_an_ecg_without_breathing_gets_hardly_any_rate():
    rates, table = breathing_rate(*breathing_ecg(np.zeros_like, duration_s=900))
    assert np.isnan(rates.columns["rate"]).mean() > 0.85
    assert "no rhythm stands out" in {row[-1] for row in table.rows}


def test_unlabelled_ventricular_beats_do_not_pass_for_breaths():
    lead, beats = breathing_ecg(lambda t: 12 * t / 60)
    odd_s = beats.times_s[::4] + 0.03
    wide = ecg_with(odd_s, np.full(len(odd_s), -3.0), duration_s=180, rate_hz=125)
    rates, _ = breathing_rate(like(lead, lead.read() + wide.read()), beats)
    np.testing.assert_allclose(rates.columns["rate"], 12, atol=0.4)


@pytest.mark.parametrize("lost_by", ["mark", "gap", "flat line"])
def test_a_lost_minute_is_undefined(lost_by):
    lead, beats = breathing_ecg(lambda t: 15 * t / 60)
    values, context = lead.read(), Context({"": Spans([70], [110])}) if lost_by == "mark" else None
    if lost_by != "mark":
        values[70 * 125 : 110 * 125] = np.nan if lost_by == "gap" else 0
    rates, _ = breathing_rate(like(lead, values), None if lost_by != "mark" else beats, context=context)
    np.testing.assert_allclose(each_minute(rates), [15, np.nan, 15], atol=0.4)


@pytest.mark.parametrize("method", ["counting", "amplitude", "slope", "baseline"])
def test_the_other_methods_find_a_clear_rate(method):
    rates, _ = breathing_rate(*breathing_ecg(lambda t: 13 * t / 60, rate_hz=500), method=method)
    np.testing.assert_allclose(rates.columns["rate"], 13, atol=0.5)


def test_agreement_needs_the_rhythm_to_agree_with_the_shapes():
    def rates(rhythm_per_min):
        even_s = np.arange(0.5, 119, 0.7)
        beats_s = even_s + 0.03 * np.sin(2 * np.pi * rhythm_per_min * even_s / 60)
        lead = ecg_with(beats_s, 1 + 0.1 * np.sin(2 * np.pi * beats_s / 5), duration_s=120, rate_hz=1000)
        return breathing_rate(lead, Beats(beats_s), method="agreement")[0].columns["rate"]

    np.testing.assert_allclose(rates(12), 12, atol=0.3)
    assert np.isnan(rates(25)).all()


def test_corrected_breaths_are_counted_as_they_stand():
    belt = Channel.from_values(np.zeros(1200), rate_hz=10, kind=SensorKind.RESPIRATION)
    marks = Beats(np.append(np.arange(1, 60, 5.0), np.arange(61, 120, 3.0)), holds="breaths")
    np.testing.assert_allclose(each_minute(breathing_rate(belt, marks)[0]), [12, 20])


def test_an_ecg_method_refuses_a_belt():
    with pytest.raises(PluginError, match="made for an ECG"):
        breathing_rate(Channel.from_values(np.zeros(1200), rate_hz=10, kind=SensorKind.RESPIRATION), method="slope")


@pytest.mark.parametrize("kind", ["ecg", "ppg", "bcg", "pcg", "radar", "respiration"])
@pytest.mark.parametrize("values", [np.empty(0), np.ones(125), np.ones(8000), np.full(8000, np.nan)])
def test_a_dead_signal_has_no_rate(kind, values):
    rates, table = breathing_rate(Channel.from_values(values, rate_hz=125, kind=kind))
    assert np.isnan(rates.columns["rate"]).all()
    assert all(row[1] is None and row[-1] for row in table.rows)


def sine_belt(name="belt"):
    values = np.sin(2 * np.pi * 0.25 * np.arange(3000) / 25)
    return Channel.from_values(values, rate_hz=25, kind=SensorKind.RESPIRATION, name=name)


def test_corrected_breaths_count_only_for_their_own_signal():
    belt = sine_belt()
    for channel, expected in ((belt, 12), (sine_belt("another"), 15)):
        corrected = Beats(np.arange(1.0, 120, 5), holds="breaths", channel=channel)
        np.testing.assert_allclose(breathing_rate(belt, None, corrected)[0].columns["rate"], expected, atol=0.1)


def test_artefacts_of_the_ecg_leave_a_belts_rate_alone():
    beats = Beats(np.arange(120.0), channel=Channel.from_values(np.zeros(3000), rate_hz=25, name="lead"))
    rates, _ = breathing_rate(sine_belt(), beats, context=Context({"lead": Spans([0], [120])}))
    np.testing.assert_allclose(rates.columns["rate"], 15, atol=0.1)
