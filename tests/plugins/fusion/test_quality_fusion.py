import re
from dataclasses import replace

import numpy as np
import pytest

from beatmark.plugin import Beats, Channel, PluginError, SensorKind
from beatmark.scoring.matching import match
from beatmark_plugins.detection.mechanical.pulse import pulse
from beatmark_plugins.detection.published.pan_tompkins import pan_tompkins
from beatmark_plugins.fusion.quality import chunked, quality_fusion
from beatmark_plugins.fusion.quality.source import Source
from beatmark_plugins.fusion.quality.vote import vote
from support.ecg_signals import NORMAL, WIDE, draw
from support.wfdb_records import load_record

DURATION_S = 200
RATE_HZ = 250
WIDTHS_S = {SensorKind.ECG: 0.012, SensorKind.PPG: 0.07, SensorKind.PRESSURE: 0.07, SensorKind.BCG: 0.03}


def rhythm(spread=0.03, *, mean_s=0.8, duration_s=DURATION_S, seed=0):
    intervals_s = mean_s * np.random.default_rng(seed).lognormal(0, spread, round(2 * duration_s / mean_s))
    beats_s = 1 + np.cumsum(intervals_s)
    return beats_s[beats_s < duration_s - 1]


def track(kind, waves_s, *, triggers_s=None, name=None, noise=0.01, width_s=None):
    """Return triggers with a signal that has a wave at each of `waves_s`."""
    times_s = np.arange(DURATION_S * RATE_HZ) / RATE_HZ
    values = noise * np.random.default_rng(len(waves_s)).normal(size=len(times_s))
    for wave_s in waves_s:
        near = slice(*np.searchsorted(times_s, [wave_s - 0.3, wave_s + 0.3]))
        values[near] += np.exp(-0.5 * ((times_s[near] - wave_s) / (width_s or WIDTHS_S[kind])) ** 2)
    channel = Channel.from_values(values, rate_hz=RATE_HZ, kind=kind, name=name or kind.name)
    return Beats(waves_s if triggers_s is None else np.sort(triggers_s), channel=channel)


def outside(times_s, start_s, end_s):
    return times_s[(times_s < start_s) | (times_s > end_s)]


def random_s(count, start_s=0, end_s=DURATION_S, *, seed=1):
    return np.sort(np.random.default_rng(seed).uniform(start_s, end_s, count))


def errors(beats_s, fused, window_s=0.03):
    found = match(beats_s, fused.times_s, window_s=window_s)
    return found.fp, found.fn


@pytest.mark.parametrize("delay_s", [0.1, 0.3, 0.7])
def test_a_pulse_stands_in_for_a_lost_ecg_at_the_r_peaks_time(delay_s):
    beats_s = rhythm(0.08)
    fused = quality_fusion([track(SensorKind.PPG, beats_s + delay_s), track(SensorKind.ECG, outside(beats_s, 60, 150))])
    assert errors(beats_s, fused, 0.005) == (0, 0)


def test_comments_give_the_confidence_and_the_supporting_sensors():
    beats_s = rhythm()
    ecg = track(SensorKind.ECG, outside(beats_s, 60, 90), name="kEKG")
    fused = quality_fusion([ecg, track(SensorKind.PPG, beats_s + 0.2, name="PPG; Rück 5%")])
    assert (fused.name, fused.channel, fused.rate_hz) == ("Fusion_quality", None, RATE_HZ)
    assert all(re.fullmatch(r"[01]\.\d\d [A-Za-z0-9_+]+", comment) for comment in fused.comments)
    both, alone = (fused.comments[np.searchsorted(fused.times_s, time_s)].split() for time_s in (30, 75))
    assert (both[1], alone[1]) == ("kEKG+PPG_R_ck_5", "PPG_R_ck_5")
    assert float(both[0]) > float(alone[0]) > 0.5


def test_a_delay_is_followed_as_it_drifts_and_jumps():
    beats_s = rhythm()
    pulses_s = beats_s + 0.15 + 0.0004 * beats_s + 0.2 * (beats_s > 100)
    ecg_s = outside(outside(beats_s, 40, 50), 160, 170)
    assert errors(beats_s, quality_fusion([track(SensorKind.ECG, ecg_s), track(SensorKind.BCG, pulses_s)])) == (0, 0)


def test_one_clean_sensor_outvotes_a_dead_and_three_noisy_ones():
    beats_s = rhythm()
    noisy = [
        track(kind, [], triggers_s=random_s(250, seed=seed), noise=1)
        for seed, kind in enumerate([SensorKind.PPG, SensorKind.BCG, SensorKind.PRESSURE])
    ]
    assert errors(beats_s, quality_fusion([*noisy, Beats(np.empty(0)), track(SensorKind.ECG, beats_s)])) == (0, 0)


def test_a_burst_of_false_ecg_triggers_is_overruled():
    beats_s = rhythm()
    clean_s = outside(beats_s, 80, 120)
    ecg = track(SensorKind.ECG, clean_s, triggers_s=np.append(clean_s, random_s(70, 80, 120)))
    assert errors(beats_s, quality_fusion([ecg, track(SensorKind.PPG, beats_s + 0.25)]), 0.05) == (0, 0)


@pytest.mark.parametrize(
    "beats_s",
    [rhythm(0.25), np.cumsum(np.tile([0.45, 1.15], 120)), outside(rhythm(), 100, 106), rhythm(mean_s=0.26)],
    ids=["fibrillation", "bigeminy", "pause", "230 bpm"],
)
def test_true_irregular_beats_are_kept_and_none_is_invented(beats_s):
    noise = track(SensorKind.BCG, [], triggers_s=random_s(200), noise=1)
    fused = quality_fusion([track(SensorKind.ECG, beats_s), track(SensorKind.PPG, beats_s + 0.2), noise])
    assert errors(beats_s, fused) == (0, 0)


def test_early_beats_without_a_pulse_are_kept():
    beats_s = rhythm()
    early = np.arange(len(beats_s)) % 9 == 4
    beats_s[early] -= 0.35
    pulses = [track(SensorKind.PRESSURE, beats_s[~early] + 0.2 + 0.03 * n, name=f"BP{n}") for n in range(3)]
    assert errors(beats_s, quality_fusion([track(SensorKind.ECG, beats_s), *pulses])) == (0, 0)


def test_a_pacemaker_that_does_not_capture_is_outvoted():
    beats_s = rhythm(0.05, mean_s=1.1)
    spikes = track(SensorKind.ECG, np.arange(1, DURATION_S - 1, 0.857), width_s=0.004)
    fused = quality_fusion([spikes, track(SensorKind.PPG, beats_s + 0.3), track(SensorKind.BCG, beats_s + 0.2)])
    assert errors(beats_s, fused, 0.15) == (0, 0)


def paced_lead(beats_s, spikes_s):
    values = draw(beats_s, NORMAL[1:], duration_s=DURATION_S) + draw(spikes_s, [(0, 0.004, 2)], duration_s=DURATION_S)
    return Channel.from_values(values, rate_hz=500, kind=SensorKind.ECG, name="II")


@pytest.mark.parametrize("on_complexes_too", [False, True])
@pytest.mark.parametrize("ahead_s", [0.2, 0.3])
def test_triggers_on_atrial_spikes_are_corrected_by_the_pressure(ahead_s, on_complexes_too, notes):
    beats_s = rhythm()
    triggers_s = np.sort(np.append(beats_s - ahead_s, beats_s if on_complexes_too else []))
    ecg = Beats(triggers_s, channel=paced_lead(beats_s, beats_s - ahead_s))
    assert errors(beats_s, quality_fusion([ecg, track(SensorKind.PRESSURE, beats_s + 0.26)])) == (0, 0)
    assert notes == [
        f"{len(beats_s)} triggers of II lay on the spikes of a pacemaker or another device, and were corrected."
    ]


def test_a_late_pressure_moves_no_trigger_off_its_qrs_complex_but_is_mentioned(notes):
    beats_s = rhythm()
    ecg = Beats(beats_s, channel=paced_lead(beats_s, beats_s[:0]))
    assert errors(beats_s, quality_fusion([ecg, track(SensorKind.PRESSURE, beats_s + 0.56)]), 0.001) == (0, 0)
    assert notes[0].startswith("The pressure peaks 560 ms after the triggers of II.")


def test_bigeminy_without_a_second_pulse_is_no_pacing():
    normal_s = rhythm(mean_s=1.0)
    values = draw(normal_s, duration_s=DURATION_S) + draw(normal_s + 0.36, WIDE, duration_s=DURATION_S)
    beats_s = np.sort(np.append(normal_s, normal_s + 0.36))
    ecg = Beats(beats_s, channel=Channel.from_values(values, rate_hz=500, kind=SensorKind.ECG))
    assert errors(beats_s, quality_fusion([ecg, track(SensorKind.PRESSURE, normal_s + 0.26)])) == (0, 0)


@pytest.mark.parametrize("name", ["1195", "1354", "2469", "2812"])
def test_another_detectors_triggers_on_real_spikes_are_corrected(name):
    record = load_record(f"cinc2014_set_p2/{name}")
    lead, pressure = record.channels[0], next(channel for channel in record.channels if channel.name == "ART")
    tracks = [replace(pan_tompkins(lead), channel=lead), replace(pulse(pressure), channel=pressure)]
    assert record.score(tracks[0].times_s).f1 < 80 < 97 < record.score(quality_fusion(tracks).times_s).f1


def test_tracks_without_signals_mend_each_other():
    beats_s, rng = rhythm(), np.random.default_rng(2)
    faulty = [
        Beats(np.sort(np.append(np.delete(beats_s, slice(n + 3, None, 12)), rng.uniform(2, 198, 8))) + 0.1 * n)
        for n in range(3)
    ]
    fused = quality_fusion(faulty)
    assert min(sum(errors(beats_s + 0.1 * n, fused)) for n in range(3)) == 0
    assert fused.comments[0].endswith(" track1+track2+track3")


def test_no_beat_is_lost_or_doubled_at_a_seam():
    beats_s = np.arange(1, 4 * chunked.CHUNK_S, 0.75)  # one lies on each seam
    beats_s -= beats_s[0] % 0.75
    rng = np.random.default_rng(3)
    fused = quality_fusion([Beats(beats_s + rng.normal(0, 0.004, len(beats_s))) for _ in range(3)])
    assert errors(beats_s, fused) == (0, 0)


@pytest.mark.parametrize("times_s", [[], [1.0], [1.0, 1.8], [1.0, 1.8, 2.6, 1e7]])
@pytest.mark.parametrize("copies", [1, 2])
@pytest.mark.parametrize("values", [None, np.empty(0), np.zeros(1), np.ones(900), np.full(900, np.nan)])
def test_few_triggers_and_empty_signals_raise_nothing(times_s, copies, values):
    channel = None if values is None else Channel.from_values(values, rate_hz=250, kind=SensorKind.ECG)
    fused = quality_fusion([Beats(np.array(times_s), channel=channel)] * copies)
    np.testing.assert_allclose(fused.times_s, times_s, atol=1e-6)


def test_no_track_is_refused():
    with pytest.raises(PluginError, match="at least one"):
        quality_fusion([])


def test_a_small_animals_heart_is_not_halved_by_a_sensor_that_cannot_follow(notes):
    beats_s = rhythm(mean_s=0.15, duration_s=60)
    lead, pressure = (
        track(SensorKind.ECG, beats_s, width_s=0.004),
        track(SensorKind.PRESSURE, beats_s[::2] + 0.06, width_s=0.02),
    )
    assert errors(beats_s, quality_fusion([lead, pressure]), 0.005) == (0, 0)
    assert "fused as a small animal's" in notes[0]


def test_a_pressures_hum_does_not_outvote_an_irregular_ecg_of_many_shapes():
    record = load_record("cinc2014_set_p2/41566")
    lead, *others = record.channels
    pulses = [replace(pulse(each), channel=each) for each in others if each.kind is SensorKind.PRESSURE]
    found = record.score(quality_fusion([Beats(record.beats_s, channel=lead), *pulses]).times_s)
    assert found.f1 > 98


@pytest.mark.parametrize(
    ("others", "odds", "expected_s"),
    [
        ((SensorKind.PPG, SensorKind.BCG), 3.0, 0.0),
        ((SensorKind.PPG, SensorKind.BCG), 6.0, 0.09),  # an ectopic beat's pulse may come at another delay
        ((SensorKind.PRESSURE, SensorKind.PRESSURE), 3.0, 0.09),  # two of one kind err together
    ],
)
def test_two_kinds_of_sensor_overrule_the_time_of_an_unsure_ecg_trigger(others, odds, expected_s):
    beats_s, odd = np.arange(1.0, 30), np.arange(29) == 14

    def source(name, kind, times_s, log_odds):
        return Source(Beats(times_s), [name], kind, None, times_s, times_s, log_odds, np.ones((29, 1), bool))

    sources = [source("ECG", SensorKind.CAPACITIVE_ECG, beats_s + 0.09 * odd, np.where(odd, odds, 6.0))]
    sources += [source(f"other {n}", kind, beats_s, np.full(29, 4.0)) for n, kind in enumerate(others)]
    assert vote(sources).times_s == pytest.approx(beats_s + expected_s * odd)
