from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from beatmark.plugin import Beats, PluginError, Spans, Table
from beatmark.plugin.dsp import holm, signed_rank
from beatmark_plugins.morphology.morphology import morphology
from beatmark_plugins.statistics.compare_phases import compare_phases
from beatmark_plugins.statistics.tree import MOST_SPLITS, grow, predict_unseen
from support.wave_marks import as_lead, simulated_ecg, sinus_beats_s

DIFFERENCES = [-12, -25, -31, 8, -44, -19, -52, -37, 5, -28, -61, -15, -40, -22]


def tidy(subject, rows, features=("x_ms",), name="ecg_hrv", recording=None):
    cells = [[phase, 60.0 * n, 60.0 * n + 60, *values, ""] for n, (phase, *values) in enumerate(rows)]
    headings = ["phase", "start_s", "end_s", *features, "note"]
    return Table(headings, cells, name=name, subject=str(subject), recording=recording or str(subject))


def study(differences):
    return [tidy(n, [("rest", 100.0 * n), ("stress", 100.0 * n + change)]) for n, change in enumerate(differences)]


def records(table):
    return [dict(zip(table.headings, row, strict=True)) for row in table.rows]


def test_the_worked_paired_test():
    table = compare_phases([*study(DIFFERENCES), tidy("incomplete", [("rest", 1.0), ("stress", None)])])[0]
    [row] = records(table)
    assert (row["subjects"], row["w"], row["p"], row["change"]) == (14, 3, 10 / 16384, -26.5)
    assert (row["first_q1"], row["first_median"], row["second_undefined_stretches"]) == (325, 650, 1)
    assert {phase: len(box) for phase, box in table.plots[0].boxes.items()} == {"rest": 15, "stress": 14}


def test_the_worked_pooled_test_says_that_it_only_describes():
    rows = [("before", x) for x in (46, 51, 48, 55, 43)] + [("after", x) for x in (71, 76, 53, 80, 73, 68)]
    [row] = records(compare_phases([tidy("a", rows)], samples="pooled")[0])
    assert (row["u"], row["p_if_independent"]) == (1, pytest.approx(4 / 462))
    assert "p" not in row
    assert "not independent" in row["note"]


@pytest.mark.parametrize("count", [9, 80])
def test_ties_and_zeros_agree_with_scipy(count):
    differences = np.random.default_rng(count).integers(-3, 6, count).astype(float)
    assert signed_rank(differences) == pytest.approx(tuple(stats.wilcoxon(differences)))


def test_holms_correction():
    np.testing.assert_allclose(holm(np.array([0.04, np.nan, 0.01, 0.03, 0.005])), [0.06, np.nan, 0.03, 0.06, 0.02])


def test_many_windows_and_recordings_of_one_subject_give_no_p():
    rows = [(phase, base + 0.01 * n) for n in range(50) for phase, base in (("before", 1), ("after", 5))]
    [row] = records(compare_phases([tidy("a", rows, recording=f"night {n}") for n in range(8)])[0])
    assert (row["subjects"], row["first_n"], row["p"], row["change"]) == (1, 400, None, pytest.approx(4))
    assert "not independent" in row["note"]


def test_more_windows_do_not_make_few_subjects_significant():
    tables = [tidy(n, [("before", 1.0), ("after", 2.0 + n)] * 100) for n in range(5)]
    comparison, scores, _ = compare_phases(tables)
    assert records(comparison)[0]["p"] == 2 / 32
    assert "cannot fall below" in records(comparison)[0]["note"]
    assert records(scores)[-1]["right_in_unseen_subjects"] is None
    assert "takes 6 subjects" in records(scores)[-1]["note"]


def test_phases_are_compared_in_turn_and_event_windows_all_with_all():
    def pairs(names, **options):
        rows = compare_phases([tidy("a", [(name, 1.0) for name in names])], **options)[0].rows
        return [tuple(row[1:3]) for row in rows]

    assert pairs(["rest", "easy", "hard"]) == [("rest", "easy"), ("easy", "hard")]
    assert pairs(["rest", "easy", "hard"], phases="Rest, hard") == [("rest", "hard")]
    assert len(pairs(["before", "after", "reference"])) == 3


def test_two_leads_stay_apart():
    tables = [tidy("a", [("rest", 1.0), ("stress", x)], name=name) for name, x in (("i", 2.0), ("ii", 5.0))]
    assert {row["feature"]: row["change"] for row in records(compare_phases(tables)[0])} == {
        "i: x_ms": 1,
        "ii: x_ms": 4,
    }


@pytest.mark.parametrize(
    ("tables", "options", "message"),
    [
        ([Table(["hour"], [[1.0]])], {}, "No table has a row for each phase"),
        ([tidy("a", [("all", 1.0)])], {}, "takes two phases"),
        (study([1]), {"phases": "rest, sleep"}, "Choose from: rest, stress"),
        (study([1]), {"features": "y"}, "such as: x_ms"),
    ],
)
def test_what_cannot_be_compared_is_refused(tables, options, message):
    with pytest.raises(PluginError, match=message):
        compare_phases(tables, **options)


def test_noise_fits_the_tree_but_survives_neither_correction_nor_new_subjects():
    rng, names = np.random.default_rng(0), [f"f{n}" for n in range(100)]
    tables = [tidy(n, [(phase, *rng.normal(size=100)) for phase in "ab"], names) for n in range(20)]
    comparison, scores, _ = map(records, compare_phases(tables))
    assert comparison[0]["p"] < 0.05 < comparison[0]["p_holm"]
    assert scores[-1]["right_in_training"] == 40
    assert scores[-1]["right_in_unseen_subjects"] < 28


def test_the_tree_finds_the_true_thresholds_and_ignores_relative_features():
    rows = [[(phase, 10.0 * level + n, level) for level, phase in enumerate("abc")] for n in range(6)]
    _, scores, rules = compare_phases([tidy(n, own, ["x_ms", "x_z"]) for n, own in enumerate(rows)])
    assert scores.rows[-1][1:5] == [18, 18, 18, 6]
    assert [row[0] for row in rules.rows] == ["x_ms ≤ 7.5", "x_ms > 7.5 and x_ms ≤ 17.5", "x_ms > 7.5 and x_ms > 17.5"]


def test_a_subject_is_never_classified_by_its_own_samples():
    subjects = np.repeat(np.arange(8), 5)
    assert np.mean(predict_unseen(subjects[:, np.newaxis] * 1.0, subjects % 2, subjects) == subjects % 2) == 0


def test_the_tree_stops_at_ten_splits():
    tree = grow(np.arange(60.0)[:, np.newaxis], np.arange(60) % 2)
    assert len(list(tree.rules(["x"]))) == MOST_SPLITS + 1


def test_a_flattened_t_wave_is_found_in_a_simulated_study():
    phases, tables = Spans([0.0, 15.0], [15.0, 30.0], ["rest", "stress"], artefacts=False), []
    for subject in range(7):
        beats_s = sinus_beats_s(35, seed=subject)
        lead = as_lead(simulated_ecg(beats_s, seed=subject, T=np.where(beats_s < 15, 0.3, 0.2)))
        tables.append(replace(morphology(lead, Beats(beats_s), phases)[0], subject=str(subject)))
    comparison, scores, _ = map(records, compare_phases(tables, features="t_amplitude_mv, pr_ms, beats"))
    assert [(row["feature"], row["p_holm"] < 0.05) for row in comparison] == [
        ("t_amplitude_mv", True),
        ("pr_ms", False),
    ]
    assert scores[-1]["right_in_unseen_subjects"] == 14
