import functools
from itertools import pairwise

import numpy as np
import pytest

from beatmark.plugin import Channel, PluginError, SensorKind
from beatmark.scoring.matching import match
from beatmark.simulation import simulate
from beatmark_plugins.fusion.live import DIAGNOSTIC_DELAY_MS, SCREENING_DELAY_MS, live_trigger
from beatmark_plugins.fusion.live.engine import LiveTrigger
from support.two_pass import match_two_pass
from support.wfdb_records import load_record

RATE_HZ = 500
MAT = ("kEKG", "PPGRueck", "BKG", "PKG", "RadarA")
DELAYS_MS = (DIAGNOSTIC_DELAY_MS, SCREENING_DELAY_MS)


@functools.cache
def simulated(protocol="rest", duration_s=60):
    recording = simulate(protocol=protocol, seed=40, duration_s=duration_s, rate_hz=RATE_HZ)
    return {channel.name: channel for channel in recording.channels}, recording.track("EKG_Trig_A.csv").beat_times_s


def mat(names=MAT, change=lambda name, values: values):
    channels = simulated()[0]
    return [
        Channel.from_values(change(name, channels[name].read()), rate_hz=RATE_HZ, kind=channels[name].kind, name=name)
        for name in names
    ]


def losing_the_ecg(name, values):
    if name == "kEKG":
        values[22 * RATE_HZ : 34 * RATE_HZ] = np.nan
    return values


def issued(channels, **settings):
    return live_trigger(channels, **settings)[0].times_s


def during(times_s, start_s, end_s):
    return times_s[(times_s >= start_s) & (times_s < end_s)]


def drawn_ecg(beats_s, *, rate_hz=RATE_HZ, duration_s=30, t_height=0.25, qrs_s=0.01, blocked_s=()):
    """Return a lead with P, R, S and T waves; at `blocked_s` there is only the P wave."""
    times_s = np.arange(round(duration_s * rate_hz)) / rate_hz
    scale = min(np.diff(beats_s).min(), 1)
    p_wave = (-0.16 * scale, 0.12, 0.022)
    waves = [p_wave, (0, 1, qrs_s), (2.6 * qrs_s, -0.25, qrs_s), (0.28 * scale**0.5, t_height, 0.045 * scale**0.5)]
    values = np.random.default_rng(0).normal(0, 0.005, len(times_s))
    for centres_s, shapes in ((beats_s, waves), (blocked_s, [p_wave])):
        for offset_s, height, width_s in shapes:
            for centre_s in centres_s:
                values += height * np.exp(-0.5 * ((times_s - centre_s - offset_s) / width_s) ** 2)
    return values


def errors(beats_s, values, *, rate_hz=RATE_HZ, from_s=0, **settings):
    lead = Channel.from_values(values, rate_hz=rate_hz, kind=SensorKind.ECG)
    found = match(beats_s, live_trigger([lead], **settings)[1].times_s, window_s=0.05).within(from_s, np.inf)
    return found.fp, found.fn


STEADY_S = np.arange(0.6, 29.5, 0.8)


@pytest.mark.parametrize(("names", "delay_ms"), [(("kEKG",), 32), (("kEKG", "BKG", "PKG"), 180), (("PPGRueck",), 180)])
def test_nothing_after_a_cut_changes_a_trigger_issued_before_it(names, delay_ms):
    def altered(first, ending):
        return mat(names, lambda name, values: np.append(losing_the_ecg(name, values)[:first], ending))

    whole_s = issued(altered(36 * RATE_HZ, []), delay_ms=delay_ms)
    rng = np.random.default_rng(1)
    # The hardest cuts: the very sample after a trigger, and the moment at which filters are learned anew.
    after_triggers = [round(time_s * RATE_HZ) + 1 for time_s in whole_s[[0, -8]]]
    for first in [*after_triggers, 10 * RATE_HZ, rng.integers(RATE_HZ, 35 * RATE_HZ)]:
        expected_s = during(whole_s, 0, first / RATE_HZ)
        np.testing.assert_array_equal(issued(altered(first, []), delay_ms=delay_ms), expected_s)
        changed_s = issued(altered(first, rng.normal(0, 50, RATE_HZ)), delay_ms=delay_ms)
        np.testing.assert_array_equal(during(changed_s, 0, first / RATE_HZ), expected_s)


def test_fed_block_by_block_each_trigger_comes_out_with_the_block_that_it_names():
    channels = mat(("kEKG", "PPGRueck"), lambda name, values: losing_the_ecg(name, values)[: 26 * RATE_HZ])
    engine = LiveTrigger([(channel.kind, RATE_HZ) for channel in channels], delay_s=0.18, block_s=0.02)
    ends_s = []
    for start, stop in pairwise([0, *range(1, 26 * RATE_HZ, 10)]):
        for trigger in engine.feed([channel.read(start, stop) for channel in channels]):
            ends_s.append((stop - 1) / RATE_HZ)
            assert trigger.issued_s == pytest.approx(ends_s[-1])
    assert ends_s[-1] > 24
    np.testing.assert_allclose(issued(channels, delay_ms=180, block_ms=20), ends_s)


@pytest.mark.parametrize(
    ("protocol", "duration_s", "delay_ms", "latest_ms", "spread_ms"),
    [("rest", 60, DIAGNOSTIC_DELAY_MS, 50, 10), ("manoeuvres", None, SCREENING_DELAY_MS, 200, 20)],
)
def test_each_delay_meets_its_requirement(protocol, duration_s, delay_ms, latest_ms, spread_ms):
    channels, beats_s = simulated(protocol, duration_s)
    triggers, estimates = live_trigger([channels[name] for name in MAT], delay_ms=delay_ms)
    found = match_two_pass(beats_s, triggers.times_s).within(10, np.inf)
    assert min(found.se, found.ppv) >= 95
    assert found.offset_ms <= latest_ms
    assert found.offset_sd_ms <= spread_ms
    assert (triggers.name, estimates.name) == ("Live_trigger", "Live_beats")
    np.testing.assert_allclose(triggers.times_s - estimates.times_s, delay_ms / 1000)


def test_other_sensors_stand_in_for_a_lost_ecg_at_the_same_phase_or_not_at_all():
    channels = mat(change=losing_the_ecg)
    found = match_two_pass(simulated()[1], issued(channels, delay_ms=SCREENING_DELAY_MS)).within(22, 34)
    assert (found.fp, found.fn) == (0, 0)
    assert not len(during(issued(channels, delay_ms=DIAGNOSTIC_DELAY_MS), 22.1, 34))


@pytest.mark.parametrize("names", [("kEKG",), ("EKG",), ("PPGRueck",), ("PPGOhr",), ("BKG", "PKG", "RadarA")])
def test_a_subset_of_the_sensors_is_enough(names):
    found = match(simulated()[1], live_trigger(mat(names))[1].times_s).within(10, 59.5)
    assert found.f1 >= 95


@pytest.mark.parametrize("names", [MAT, MAT[1:]])
@pytest.mark.parametrize("filling", ["gap", "flat"])
def test_rhythm_alone_fires_nothing_and_the_first_beat_after_a_silence_does(names, filling):
    beats_s = simulated()[1]
    start, stop = (round((beats_s[index] + 0.55) * RATE_HZ) for index in (25, 32))

    def silenced(name, values):
        values[start:stop] = np.nan if filling == "gap" else values[start]
        return values

    estimates_s = live_trigger(mat(names, silenced), delay_ms=SCREENING_DELAY_MS)[1].times_s
    assert estimates_s[estimates_s > start / RATE_HZ][0] == pytest.approx(beats_s[33], abs=0.05)


def test_a_pulse_sensor_fires_nothing_in_a_true_pause():
    beats_s, times_s = STEADY_S[(STEADY_S < 21) | (STEADY_S > 26)], np.arange(30 * RATE_HZ) / RATE_HZ
    pulses = np.exp(-0.5 * ((times_s - beats_s[:, np.newaxis] - 0.17) / 0.06) ** 2).sum(axis=0)
    ppg = Channel.from_values(np.random.default_rng(3).normal(pulses, 0.1), rate_hz=RATE_HZ, kind=SensorKind.PPG)
    lead = Channel.from_values(np.where(times_s < 15, drawn_ecg(beats_s), np.nan), rate_hz=RATE_HZ)
    found = match(beats_s, live_trigger([lead, ppg], delay_ms=SCREENING_DELAY_MS)[1].times_s, window_s=0.03)
    assert (found.fp, found.fn) == (0, 0)


def test_contact_sensors_are_left_out_beside_a_mat_unless_asked_for():
    names = ("EKG", "PPGOhr", "BKG")
    np.testing.assert_array_equal(issued(mat(names)), issued(mat(("BKG",))))
    assert match_two_pass(simulated()[1], issued(mat(names), contact_sensors=True)).offset_ms < 50


@pytest.mark.parametrize("delay_ms", DELAYS_MS)
class TestAwkwardLeads:
    @pytest.mark.parametrize(("gain", "offset"), [(-1, 0), (1e-6, 0), (1000, 5e4)])
    def test_polarity_unit_and_offset_move_no_trigger(self, delay_ms, gain, offset):
        values = drawn_ecg(STEADY_S)
        plain, scaled = ([Channel.from_values(x, rate_hz=RATE_HZ)] for x in (values, gain * values + offset))
        assert len(issued(plain, delay_ms=delay_ms)) == len(STEADY_S)
        np.testing.assert_array_equal(issued(scaled, delay_ms=delay_ms), issued(plain, delay_ms=delay_ms))

    @pytest.mark.parametrize("rate_hz", [64, 128, 360, 4000])
    def test_any_rate(self, delay_ms, rate_hz):
        assert errors(STEADY_S, drawn_ecg(STEADY_S, rate_hz=rate_hz), rate_hz=rate_hz, delay_ms=delay_ms) == (0, 0)

    @pytest.mark.parametrize("bpm", [25, 180, 250])
    def test_any_heart_rate(self, delay_ms, bpm):
        beats_s = np.arange(0.6, 29.5, 60 / bpm)
        assert errors(beats_s, drawn_ecg(beats_s), delay_ms=delay_ms) == (0, 0)

    @pytest.mark.parametrize("hum_hz", [50, 60])
    def test_mains_hum(self, delay_ms, hum_hz):
        hum = 0.5 * np.sin(2 * np.pi * hum_hz * np.arange(30 * RATE_HZ) / RATE_HZ)
        assert errors(STEADY_S, drawn_ecg(STEADY_S) + hum, delay_ms=delay_ms) == (0, 0)

    def test_t_waves_taller_than_r(self, delay_ms):
        assert errors(STEADY_S, drawn_ecg(STEADY_S, t_height=1.5), delay_ms=delay_ms) == (0, 0)

    def test_wide_complexes(self, delay_ms):
        assert errors(STEADY_S, drawn_ecg(STEADY_S, qrs_s=0.028), from_s=5, delay_ms=delay_ms) == (0, 0)

    def test_a_tenfold_fall(self, delay_ms):
        values = drawn_ecg(STEADY_S)
        values[round(15.5 * RATE_HZ) :] /= 10
        assert errors(STEADY_S, values, delay_ms=delay_ms) == (0, 0)

    def test_a_true_pause_in_which_p_waves_go_on(self, delay_ms):
        blocked = (STEADY_S > 12) & (STEADY_S < 20)
        values = drawn_ecg(STEADY_S[~blocked], blocked_s=STEADY_S[blocked])
        assert errors(STEADY_S[~blocked], values, delay_ms=delay_ms) == (0, 0)

    @pytest.mark.parametrize("filling", [3.0, np.nan])
    def test_a_flat_or_missing_start(self, delay_ms, filling):
        values = drawn_ecg(STEADY_S)
        values[: round(9.7 * RATE_HZ)] = filling
        assert errors(STEADY_S[STEADY_S > 9.7], values, delay_ms=delay_ms) == (0, 0)


@pytest.mark.parametrize("kind", ["cecg", "ppg", "bcg", "pcg", "radar"])
def test_signals_without_a_heart_fire_next_to_nothing(kind):
    def count(values):
        return len(issued([Channel.from_values(values, rate_hz=RATE_HZ, kind=kind)], delay_ms=SCREENING_DELAY_MS))

    noise = np.random.default_rng(2).normal(size=30 * RATE_HZ)
    assert [count(values) for values in (noise[:0], noise[:1], noise[:RATE_HZ], noise * 0, noise * np.nan)] == [0] * 5
    assert count(noise) <= 2


def test_sensors_may_differ_in_rate_and_length():
    leads = [
        Channel.from_values(drawn_ecg(STEADY_S, rate_hz=rate_hz, duration_s=duration_s), rate_hz=rate_hz)
        for rate_hz, duration_s in ((1024, 12), (199.7, 30))
    ]
    assert match(STEADY_S, live_trigger(leads)[1].times_s).f1 == 100


def test_unusable_inputs_are_named():
    with pytest.raises(PluginError, match="Atmung"):
        live_trigger(mat(("Atmung",)))
    with pytest.raises(PluginError, match="4 samples a second"):
        live_trigger([Channel.from_values(np.zeros(40), rate_hz=4, kind=SensorKind.PPG)])
    with pytest.raises(PluginError, match="at least one"):
        live_trigger([])


@pytest.mark.parametrize("name", ["mitdb/102", "mitdb/106", "mitdb/208"], ids=["paced", "bigeminy", "fusion beats"])
def test_real_ecgs_keep_their_floor(name):
    record = load_record(name)
    lead = Channel.from_values(record.channels[0].read(0, 300 * 360), rate_hz=360, kind=SensorKind.ECG)
    found = record.score(live_trigger([lead])[1].times_s).within(0, 299)
    assert min(found.se, found.ppv) >= 98


def test_what_a_detector_says_of_the_last_half_minute_is_no_note_on_the_result(notes):
    noise = np.random.default_rng(1).normal(size=40 * RATE_HZ)
    live_trigger([Channel.from_values(noise, rate_hz=RATE_HZ, kind=SensorKind.PPG)])
    assert [note for note in notes if "ECG" not in note] == []
