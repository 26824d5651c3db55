import json

import numpy as np
import pytest
from scipy import stats

import beatmark
from beatmark.model.annotations import Beats
from beatmark.model.recording import Recording
from beatmark.model.tracks import Role, Track, beat_events
from beatmark.scoring.agreement import MOST_POINTS, agreement, interval_differences, points_to_draw_ms
from beatmark.scoring.comparison import ScoringRules, compare_tracks
from beatmark.scoring.evaluation import evaluate
from beatmark.scoring.matching import Matching, match
from beatmark.scoring.pair_tables import agreement_table, method_pairs, pairs_table
from beatmark.scoring.paired import paired_difference
from support.recordings import small_recording

SECONDS = np.arange(1.0, 101)


def evaluated(name, subject=None, **tracks):
    entries = [
        Track(id=f"{key}.csv", rate_hz=1000, role=Role.BEATS, events=beat_events(Beats(times_s), 1000))
        for key, times_s in {"truth": SECONDS, **tracks}.items()
    ]
    recording = Recording(name=name, entries={e.id: e for e in entries}, properties={"personId": subject or name})
    return evaluate(recording, compare_tracks(recording, "truth.csv", [], ScoringRules()), ScoringRules())


def with_differences(differences_ms):
    beats_s = np.arange(len(differences_ms) + 1.0)
    triggers_s = beats_s + np.append(0, np.cumsum(differences_ms)) / 1000
    return interval_differences(Matching(beats_s, triggers_s, beats_s[:0], beats_s[:0]), beats_s, triggers_s)


def test_students_sleep_data_give_the_textbook_interval():
    first = np.array([0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0.0, 2.0])  # Student, Biometrika 6(1), 1908
    second = np.array([1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4])
    found = paired_difference(first, second)
    assert (found.mean, found.low, found.high) == pytest.approx((-1.58, -2.4598858, -0.7001142))
    assert (found.higher, found.equal, found.lower, found.rank_sum, found.p) == (0, 1, 9, 0, 2 / 2**9)


@pytest.mark.parametrize("seed", range(4))
def test_p_is_scipys_with_ties_and_zeros(seed):
    differences = np.random.default_rng(seed).integers(-2, 5, 9) / 10
    exact = stats.wilcoxon(differences[differences != 0], method=stats.PermutationMethod(n_resamples=np.inf))
    assert paired_difference(97.3 + differences, np.full(9, 97.3)).p == pytest.approx(exact.pvalue)
    many = np.random.default_rng(seed).integers(-4, 6, 90).astype(float)
    assert paired_difference(many, 0 * many).p == pytest.approx(stats.wilcoxon(many, method="approx").pvalue)


def test_too_little_data_gives_no_interval_or_no_test():
    same, one = (
        paired_difference(np.full(8, 100.0), np.full(8, 100.0)),
        paired_difference(*np.array([[3, np.nan], [1, 2]])),
    )
    assert (same.mean, same.low, same.p, same.equal) == (0, None, 1, 8)
    assert (one.subjects, one.mean, one.low, one.p) == (1, 2, None, None)


def test_a_subject_counts_once_and_only_with_recordings_that_have_both_tracks():
    evaluations = evaluated("a1", "a", x=SECONDS, y=SECONDS[10:]) + evaluated("a2", "a", x=SECONDS, y=SECONDS[20:])
    evaluations += evaluated("a3", "a", x=SECONDS[90:]) + evaluated("b", x=SECONDS[1:], y=SECONDS[:0])
    se, ppv, _ = method_pairs(evaluations)
    assert (np.subtract(*se.values).tolist(), ppv.difference.subjects) == ([15, 99], 1)
    assert "too few" in pairs_table(evaluations).findings[0]


def test_holms_correction_covers_every_test_of_the_table():
    evaluations = [e for n in range(10) for e in evaluated(str(n), x=SECONDS, y=SECONDS[n + 1 :], z=SECONDS)]
    pairs = {(pair.first, pair.second, pair.measure): pair for pair in method_pairs(evaluations)}
    assert (len(pairs), pairs["x", "y", "se"].difference.p, pairs["x", "y", "se"].p_holm) == (9, 2 / 1024, 18 / 1024)
    assert pairs_table(evaluations).findings[1].startswith("Se (%): x − y = 5.50 (95 % CI 3.33 to 7.67")


def test_no_interval_spans_a_missed_beat_a_false_trigger_or_what_is_not_scored():
    beats_s = np.arange(10.0)
    triggers_s = np.array([0, 1.01, 3, 4, 4.5, 5, 6.02, 7, 8, 9])
    scored = match(beats_s, triggers_s).keeping(lambda times_s: times_s != 7)
    found = interval_differences(scored, beats_s, triggers_s)
    assert found.points_ms.tolist() == [pytest.approx(each) for each in ([1005, 10], [1000, 0], [1010, 20], [1000, 0])]
    assert (found.count, found.of_intervals) == (4, 7)


def test_the_limits_add_the_variances_between_and_within_subjects():
    # The mean squares are 48 between and 2 within, and the divisor is (6² − 2² − 4²) / 6.
    found = agreement({"a": [with_differences([-1, 1])], "b": [with_differences([4, 6]), with_differences([7, 7])]})
    sd_ms = np.sqrt((48 - 2) / (16 / 6) + 2)
    assert (found.subjects, found.intervals, found.bias_ms, found.sd_ms) == pytest.approx((2, 6, 4, sd_ms))
    assert found.limits_ms == pytest.approx((4 - 1.96 * sd_ms, 4 + 1.96 * sd_ms))
    assert agreement({"a": [with_differences([1, 2, 6])]}).sd_ms == pytest.approx(np.std([1, 2, 6], ddof=1))
    assert agreement({"a": [with_differences([1])], "b": [with_differences([])]}) is None


def test_a_long_recording_keeps_few_points_but_all_its_figures():
    differences_ms = np.tile([-8.0, 8.0], 100_000)  # as in bigeminy, of which every hundredth point would show half
    long, short = with_differences(differences_ms), with_differences([0.0] * 2000)
    assert (len(long.points_ms), long.count, set(long.points_ms[:, 1])) == (MOST_POINTS, 200_000, {-8, 8})
    assert agreement({"a": [long]}).sd_ms == pytest.approx(8, abs=1e-3)
    assert np.sum(points_to_draw_ms([long, short])[:, 1] == 0) == 20


def test_jitter_shows_in_the_limits_and_a_steady_delay_does_not():
    jitter_s = np.random.default_rng(0).normal(0, 0.01, (20, 100))
    evaluations = [e for n, j in enumerate(jitter_s) for e in evaluated(str(n), late=SECONDS + 0.1, shaky=SECONDS + j)]
    table = agreement_table(evaluations)
    assert table.rows[0] == ["late", 20, 1980, 100, 0, 0, 0, 0]
    assert table.rows[1][-1] == pytest.approx(1.96 * 10 * np.sqrt(2), rel=0.05)
    assert [plot.title for plot in table.plots] == ["late", "shaky"]


def test_compare_gives_both_over_a_study(cli, tmp_path):
    for number in range(2):
        with beatmark.open(small_recording(tmp_path / "study" / str(number))) as review:
            review.copy_track("beats.csv", "all")
            review.remove_beats(review.copy_track("beats.csv", "fewer"), 0, 2.5 + number)
            review.save()
    command = "compare", tmp_path / "study", "--reference", "beats.csv"
    found = json.loads(cli(*command, "--json")[1])
    assert (
        found["pairs"][0].items()
        >= {"first": "all", "second": "fewer", "measure": "se", "subjects": 2, "p": 0.5}.items()
    )
    assert [(each["test"], each["bias_ms"]) for each in found["rr_agreement"]] == [("all", 0), ("fewer", 0)]
    out, report = cli(*command, "--report", tmp_path / "report.html")[1], (tmp_path / "report.html").read_text("utf-8")
    assert all(name in text for name in ("Paired comparison", "RR agreement") for text in (out, report))


def test_a_difference_that_comes_from_a_delay_is_warned_of():
    evaluations = [e for name in "ab" for e in evaluated(name, x=SECONDS, late=SECONDS + 0.2)]
    for table in (pairs_table(evaluations), agreement_table(evaluations)):
        assert table.caption.startswith("late: The triggers have a steady delay")
