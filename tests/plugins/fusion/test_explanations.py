"""Each fusion's reasons, on simulated sensors that fail at known times."""

from dataclasses import replace

import numpy as np
import pytest

from beatmark.model.explanation import trust_over_time
from beatmark.plugin import Beats, Channel, SensorKind
from beatmark.simulation import simulate
from beatmark_plugins.detection.auto import auto
from beatmark_plugins.fusion.expectation import expectation_fusion
from beatmark_plugins.fusion.indicator import indicator_fusion
from beatmark_plugins.fusion.quality import chunked, quality_fusion, source, stimuli
from beatmark_plugins.fusion.vollmer import vollmer_fusion
from support.explained import BEATS_S, SENSORS, beat_near, sensor_track, stored

FUSIONS = {
    "quality": quality_fusion,
    "indicator": lambda tracks, **more: indicator_fusion(tracks, score_limit=1, **more),
    "expectation": lambda tracks, **more: expectation_fusion(*tracks[:2], **more),
    "vollmer": lambda tracks, **more: vollmer_fusion(tracks, **more)[0],
}
SECONDS = np.arange(1.0, 40)


@pytest.fixture(scope="module")
def tracks():
    return [sensor_track(name) for name in SENSORS]


@pytest.fixture(scope="module")
def quality(tracks):
    return quality_fusion(tracks, explain=True)


def reason_at(fused, time_s):
    return stored(fused).answering_for(time_s).reason


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("name", FUSIONS)
def test_explaining_changes_no_beat_and_covers_each_with_real_triggers(name, seed, monkeypatch):
    monkeypatch.setattr(chunked, "CHUNK_S", 45.0)
    random, tracks = np.random.default_rng(seed), []
    for number, delay_s in enumerate((0, 0.14, 0.2)):
        kept_s = BEATS_S[random.random(len(BEATS_S)) > 0.04 * seed * number**0.5] + delay_s
        times_s = np.append(kept_s + random.normal(0, 0.005, len(kept_s)), random.uniform(10, 100, 2 * seed))
        tracks.append(Beats(np.sort(times_s), name=f"t{number}"))
    plain, explained = FUSIONS[name](tracks), FUSIONS[name](tracks, explain=True)
    why = explained.explanation
    assert plain.explanation is None
    assert (plain.times_s.tolist(), plain.comments) == (explained.times_s.tolist(), explained.comments)
    assert np.sort(why.times_s[why.is_beat]).tolist() == plain.times_s.tolist()
    assert np.isfinite(why.delays_s[why.is_beat]).any(axis=1).all()
    for track in (track for track in tracks if track.name in why.inputs):
        triggers_s = why.times_s + why.delays_s[:, list(why.inputs).index(track.name)]
        apart_s = np.abs(triggers_s[np.isfinite(triggers_s), np.newaxis] - track.times_s).min(axis=1)
        assert apart_s.max(initial=0) < 1e-6
    decisions = stored(explained)
    assert not any("{" in each or "nan" in each for each in (decisions.answering_for(t).reason for t in why.times_s))


@pytest.mark.parametrize("name", FUSIONS)
@pytest.mark.parametrize("counts", [(0, 0), (1, 0), (0, 30), (30, 0), (2, 2)])
def test_tracks_with_hardly_any_trigger_are_explained_too(name, counts):
    fused = FUSIONS[name]([Beats(SECONDS[:count]) for count in counts], explain=True)
    assert fused.explanation.is_beat.sum() == len(fused)
    assert stored(fused).answering_for(500) is None
    assert np.isfinite(trust_over_time(fused.explanation)[1]).all()


@pytest.mark.parametrize(
    ("time_s", "reason"),
    [
        (20, "kEKG, PPG and BKG agreed within 1 ms."),
        (35, "kEKG was flat; PPG and BKG agreed within 1 ms."),
        (53, "PPG had a gap; kEKG and BKG agreed within 1 ms."),
        (73, "kEKG, PPG and BKG were flat."),
    ],
)
def test_quality_fusion_names_the_sensor_that_failed(quality, time_s, reason):
    assert reason_at(quality, beat_near(time_s)) == reason


def test_each_input_has_its_delay_and_a_flat_one_has_no_say(quality):
    ecg, ppg, bcg = stored(quality).beat_at(beat_near(35), within_s=0.01).inputs
    assert np.isnan(ecg.delay_s)
    assert (ppg.delay_s, ppg.expected_s, bcg.delay_s, bcg.expected_s) == (0.14, 0.14, 0.2, 0.2)
    assert ecg.weight <= 0 < min(ppg.weight, bcg.weight)


def test_the_weights_add_up_to_the_confidence_also_with_sensors_of_one_kind(tracks):
    other = replace(tracks[1], channel=Channel.from_values(tracks[2].channel.read(), rate_hz=250, kind=SensorKind.PPG))
    random, given = np.random.default_rng(0), [tracks[1], tracks[1], other, tracks[2]]
    jittered_s = [(t.times_s + random.normal(0, 0.03, len(t)))[random.random(len(t)) < 0.7] for t in given]
    fused = quality_fusion([Beats(s, channel=t.channel) for s, t in zip(jittered_s, given, strict=True)], explain=True)
    why = fused.explanation
    confidence = 1 / (1 + np.exp(-why.weights[why.is_beat].sum(axis=1) / 2))
    np.testing.assert_allclose(confidence, [float(comment[:4]) for comment in fused.comments], atol=0.011)
    assert np.sum(confidence < 0.95) >= 10


def test_a_lone_trigger_is_outvoted_and_the_reason_says_so(tracks):
    stray_s = beat_near(20) + 0.45
    fused = quality_fusion([*tracks[:2], sensor_track("BKG", extra_s=[stray_s + 0.2])], explain=True)
    decision = stored(fused).answering_for(stray_s)
    assert not decision.is_beat
    assert decision.reason == "kEKG and PPG had no triggers; BKG alone spoke for a beat; that was too little evidence."
    assert [each.weight > 0 for each in decision.inputs] == [False, False, True]
    assert sum(each.weight for each in decision.inputs) < 0
    assert decision.time_s + decision.inputs[2].delay_s == pytest.approx(stray_s + 0.2, abs=0.001)


def test_trust_falls_where_a_sensor_fails_and_only_there(quality):
    times_s, trust = trust_over_time(quality.explanation)
    at = {time_s: (trust[times_s == time_s + 0.5][0] > 0.3).tolist() for time_s in (20, 35, 53, 73)}
    assert at == {20: [True] * 3, 35: [False, True, True], 53: [True, False, True], 73: [False] * 3}
    assert (trust.min(), trust.max()) == (0, 1)


def test_a_trace_of_noise_is_still_flat_and_a_signal_without_triggers_is_not(tracks):
    values, times_s = tracks[0].channel.read(), tracks[0].times_s
    values += np.random.default_rng(0).normal(0, 0.001, len(values))
    channel = Channel.from_values(values, rate_hz=250, kind=SensorKind.ECG, name="E")
    fused = quality_fusion([Beats(times_s[times_s != beat_near(20)], channel=channel), *tracks[1:]], explain=True)
    assert [reason_at(fused, beat_near(t)).partition(";")[0] for t in (20, 35)] == ["E had no trigger", "E was flat"]


def test_a_small_animals_decisions_are_on_its_own_time():
    beats_s = 1 + np.cumsum(0.1 * np.random.default_rng(0).lognormal(0, 0.02, 300))
    fused = quality_fusion([Beats(beats_s), Beats(np.delete(beats_s, 100) + 0.01)], explain=True)
    decisions = stored(fused)
    assert decisions.answering_for(beats_s[50]).inputs[1].delay_s == pytest.approx(0.01, abs=0.0011)
    assert decisions.answering_for(beats_s[100]).reason.startswith("track2 had no trigger")


def test_auto_tells_of_each_lead_and_of_a_sensor_without_beats():
    recording = simulate(protocol="manoeuvres", seed=4, ppg_failure=True)
    flat = next(span for span in recording.track("Artefakt_kEKG.csv").spans if span.kind == "flat line")
    channels = [recording.resolve_channels(f"{name}.bin")[0] for name in ("EKG", "kEKG", "PPGRueck")]
    fused = auto(channels, explain=True)[0]
    inside_s = fused.times_s[np.searchsorted(fused.times_s, flat.start_s + 1)]
    assert reason_at(fused, inside_s) == "kEKG was flat; PPGRueck had no trigger; EKG alone spoke for a beat."
    assert reason_at(fused, fused.times_s[5]).endswith("no trigger; EKG and kEKG, read together, spoke for a beat.")
    times_s, trust = trust_over_time(fused.explanation)
    assert (trust[np.searchsorted(times_s, inside_s)] > 0).tolist() == [True, False, False]


def test_the_network_reads_a_finished_ecg_track_once(tracks, monkeypatch):
    read, evidence = [], source.BeatEvidence

    class Counted(evidence):
        def __init__(self, *given, **named):
            read.append(given)
            super().__init__(*given, **named)

    monkeypatch.setattr(source, "BeatEvidence", Counted)
    monkeypatch.setattr(stimuli, "BeatEvidence", Counted)
    quality_fusion(tracks)
    assert len(read) == 1


def test_indicator_fusion_gives_the_score_against_its_limit():
    tracks = [Beats([1.01, 5.01], name="A"), Beats([1.15, 5.15], name="B"), Beats([1.2], name="C")]
    fused = indicator_fusion(tracks, explain=True)
    assert reason_at(fused, 1.12) == "A, B and C lay within 190 ms; the score 3.00 exceeds the limit 2."
    missed = "C had no trigger; A and B lay within 140 ms; the score 1.33 does not exceed the limit 2."
    assert reason_at(fused, 5.0) == missed
    assert [each.delay_s for each in stored(fused).answering_for(1.12).inputs] == [-0.11, 0.03, 0.08]
    assert stored(fused).answering_for(3) is None


def test_indicator_fusion_tells_of_the_group_that_came_nearest_to_the_limit():
    fused = indicator_fusion([Beats([time_s]) for time_s in (1.0, 1.02, 1.3, 1.45)], score_limit=3, explain=True)
    assert reason_at(fused, 1.19).endswith("the score 1.50 does not exceed the limit 3.")


def test_indicator_fusion_tells_when_triggers_do_not_pick_one_another():
    fused = indicator_fusion([Beats([1.0], name="A"), Beats([0.95, 1.2], name="B")], explain=True)
    reason = "A and B lay within 200 ms, but only 1 of them picked this group; the score 1.00 is below the limit 2."
    assert reason_at(fused, 1.1) == reason


@pytest.mark.parametrize(
    ("time_s", "reason"),
    [
        (5, "The start phase only learns the rhythm, and gives no beats."),
        (12, "E lay at +0 ms in its window of expectation (±450 ms); P followed within the output delay."),
        (
            15,
            "E had no trigger in its window of expectation (±450 ms); P stood in with a trigger in its window (±600",
        ),
        (18, "E lay at +0 ms in its window of expectation (±450 ms); P had no trigger in its window (±300 ms)."),
        (21, "E had no trigger in its window of expectation (±450 ms); P had no trigger in its window (±600 ms)."),
        (24.48, "E lay at +480 ms, outside its window of expectation (±450 ms)."),
        (28, "E had triggers too close together in its window of expectation (±450 ms); P stood in"),
        (
            32,
            "E lay at +0 ms in its window of expectation (±450 ms); P came after the output delay, and so gave",
        ),
    ],
)
def test_expectation_fusion_gives_its_windows(time_s, reason):
    ecg_s = np.sort([*np.setdiff1d(SECONDS, [15, 21]), 24.48, 28.3])
    ppg_s = np.sort([*np.setdiff1d(SECONDS, [18, 21, 32]) + 0.14, 32.25])
    fused = expectation_fusion(Beats(ecg_s, name="E"), Beats(ppg_s, name="P"), explain=True)
    assert reason_at(fused, time_s).startswith(reason)


def test_expectation_fusion_tells_of_a_ppg_that_failed_at_the_start():
    fused = expectation_fusion(Beats(SECONDS, name="E"), Beats(SECONDS[15:] + 0.14, name="P"), explain=True)
    assert reason_at(fused, 30).endswith("; P has counted as failed since the start phase.")


def test_vollmer_fusion_tells_its_selection_and_its_rule_for_lone_beats():
    beats_s = 0.5 + np.cumsum(0.8 * np.random.default_rng(0).lognormal(0, 0.04, 36))
    stray_s, noise_s = beats_s[20] + 0.4, np.sort(np.random.default_rng(1).uniform(0, 29, 36))
    given = {"A": np.delete(beats_s, [10, 30]), "B": np.sort([*np.delete(beats_s, 30), stray_s]) + 0.02, "C": noise_s}
    (fused,) = vollmer_fusion([Beats(t, name=name) for name, t in given.items()], sources="channels", explain=True)
    selections, _, endings = zip(
        *(reason_at(fused, t).partition("; ") for t in (*beats_s[[5, 10, 30]], stray_s)), strict=True
    )
    assert all(each.startswith("C (Q ") and "was not selected" in each for each in selections)
    assert endings[0].startswith("A and B agreed within 2")
    assert endings[1:] == (
        "A had no trigger; B stood alone, but fitted a gap in the rhythm.",
        "A and B had no triggers.",
        "A had no trigger; B stood alone, and fitted no gap in the rhythm.",
    )
