"""Delays that the first of two passes does not find."""

import numpy as np
import pytest

from beatmark.model.annotations import Beats
from beatmark.model.recording import Recording
from beatmark.model.tracks import Role, Track, beat_events
from beatmark.scoring.comparison import ScoringRules, compare
from beatmark.scoring.subsets import second_delay

BEATS_S = np.round(np.cumsum(np.random.default_rng(1).uniform(0.8, 1.1, 200)), 3)
JITTER_S = np.random.default_rng(2).uniform(-0.01, 0.01, 200)


def compared(triggers_s, offsets, **rules):
    tracks = [
        Track(
            id=f"{name}.csv",
            rate_hz=1000.0,
            events=beat_events(Beats(times_s), 1000),
            role=Role.BEATS,
        )
        for name, times_s in (("reference", BEATS_S), ("pulse", triggers_s))
    ]
    recording = Recording(name="one", entries={track.id: track for track in tracks})
    return compare(recording, *tracks, ScoringRules("two-pass", offsets=offsets, **rules))


@pytest.mark.parametrize("offsets", ["steady", "250:650"])
@pytest.mark.parametrize("delay_ms", [320, 450, 600])
def test_a_late_pulse_is_scored_on_request_only(offsets, delay_ms):
    triggers_s = BEATS_S + delay_ms / 1000 + JITTER_S
    found = compared(triggers_s, offsets)
    assert (found.matching.se, found.matching.ppv) == (100, 100)
    assert found.matching.offset_ms == pytest.approx(delay_ms, abs=2)
    assert "centred on its commonest delay" in found.advice
    assert not any(compared(triggers_s, usual).is_recentred for usual in ("auto", "after", "0:300", "0:inf"))


@pytest.mark.parametrize("offsets", ["steady", "0:600"])
@pytest.mark.parametrize("delay_ms", [20, 150, 280])
def test_a_delay_that_the_first_pass_finds_is_matched_as_published(offsets, delay_ms):
    triggers_s = np.delete(BEATS_S + delay_ms / 1000 + 3 * JITTER_S, [5, 50])
    found, published = compared(triggers_s, offsets), compared(triggers_s, "auto")
    assert (found.matching.figures, found.advice) == (published.matching.figures, "")


def test_noise_gets_no_delay_chosen_for_it():
    assert not compared(np.sort(np.random.default_rng(3).uniform(0, 190, 200)), "steady").is_recentred


def test_a_delay_that_jumps_keeps_its_longer_part_and_the_other_is_named():
    triggers_s = BEATS_S + JITTER_S + np.repeat([0.25, 0.08], [80, 120])
    found = compared(triggers_s, "steady").matching
    assert (compared(triggers_s, "auto").matching.tp, found.tp) == (0, 120)
    assert not compared(triggers_s, "0:600").is_recentred
    assert second_delay(found)[:2] == pytest.approx((0.25, 80), abs=0.003)
    assert compared(triggers_s, "steady", end_s=BEATS_S[80]).matching.se == 100


@pytest.mark.parametrize("spread", [8, 12])
def test_wide_jitter_is_neither_excused_nor_taken_for_two_delays(spread):
    found = compared(BEATS_S + 0.15 + spread * JITTER_S, "steady")
    assert (found.is_recentred, second_delay(found.matching)) == (False, None)
