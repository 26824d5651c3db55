"""The confusion matrix of EC57 and its figures, on known answers."""

import json
from dataclasses import replace

import numpy as np
import pytest

import beatmark
from beatmark.model import pieces
from beatmark.model.annotations import Beats, Spans
from beatmark.model.recording import Recording
from beatmark.model.tracks import Role, Track, beat_events, span_events
from beatmark.scoring import comparison
from beatmark.scoring import labels as labels_module
from beatmark.scoring.comparison import ScoringRules, compare
from beatmark.scoring.disagreements import next_disagreement
from beatmark.scoring.labels import count_labels
from beatmark.scoring.live import LiveComparisons
from support.recordings import event_entry, small_recording

DETECTED = {"plugin": "ecg"}


def track_of(name, labels, attributes=None, suggested=(), times_s=None):
    """A beat each second. A blank stands for none."""
    kept = [n for n, label in enumerate(labels) if label != " "]
    times_s = np.array(kept) + 1.0 if times_s is None else times_s
    events = beat_events(Beats(times_s, [labels[n] for n in kept], suggested=suggested), 1000)
    return Track(id=name, rate_hz=1000, role=Role.BEATS, events=events, attributes=attributes or {})


def compared(reference, test, *more, **rules):
    tracks = [track_of(name, t) if isinstance(t, str | list) else t for name, t in (("a", reference), ("b", test))]
    recording = Recording(name="r", entries={each.id: each for each in (*tracks, *more)})
    return compare(recording, *tracks, ScoringRules(**rules))


def of_counts(**counts):
    """`NV=2` is two beats that are N in the reference and V in the test. O stands for no beat."""
    return ("".join(pair[side] * count for pair, count in counts.items()).replace("O", " ") for side in (0, 1))


def test_se_and_ppv_are_those_of_ec57():
    counts = {"NN": 50, "NV": 2, "NS": 1, "NO": 3, "SS": 6, "SV": 1, "SN": 1, "VV": 15, "VS": 1, "VO": 4}
    labels = compared(*of_counts(**counts, FV=5, FS=1, FF=2, QV=7, QS=9, OV=2, OS=1, ON=4)).labels
    assert labels.figures["matrix"]["V"] == {"N": 0, "S": 1, "V": 15, "F": 0, "Q": 0, "missed": 4}
    assert labels.figures["matrix"]["extra"] == {"N": 4, "S": 1, "V": 2, "F": 0, "Q": 0, "missed": 0}
    assert labels.figures["classes"] == {
        "N": {"se": pytest.approx(100 * 50 / 56), "ppv": pytest.approx(100 * 50 / 55)},
        "S": {"se": 75.0, "ppv": 60.0},  # 6 of 6 + 1 N + 1 V + 1 F + 1 extra
        "V": {"se": 75.0, "ppv": 75.0},  # 15 of 15 + 2 N + 1 S + 2 extra
        "F": {"se": 25.0, "ppv": 100.0},
        "Q": {"se": 0.0, "ppv": None},
    }
    assert labels.differing == 28


@pytest.mark.parametrize(
    ("counts", "kappa"),
    [
        ({"NN": 20, "NV": 5, "VN": 10, "VV": 15}, 0.4),  # agreement 0.7, by chance 0.5
        ({"NN": 20, "NV": 5, "VN": 10, "VV": 15, "VO": 9, "ON": 3}, 0.4),
        ({"NN": 5, "SS": 2, "VV": 1}, 1.0),
        ({"NV": 5, "VN": 5}, -1.0),
        ({"NN": 9}, None),
    ],
)
def test_kappa(counts, kappa):
    assert compared(*of_counts(**counts)).labels.kappa == pytest.approx(kappa)


def test_finer_codes_count_as_their_class_and_notes_as_nothing():
    both = compared("LRAaE/+NL", "NNSSVQ NR")
    assert (both.labels.differing, both.labels.matrix.sum()) == (0, 8)
    assert [each.time_s for each in next_disagreement([both], 0.0, 1, labels=True)] == [9.0]  # L against R


def test_doubled_beats_each_count_with_their_own_label():
    matrix = compared(track_of("a", "NVS", times_s=np.array([1.0, 1.0, 2.0])), "NS").labels.matrix
    assert matrix[:5].sum(axis=1).tolist() == [1, 1, 1, 0, 0]


def test_labels_are_left_out_where_beats_are():
    marks = Track(
        id="artifact.csv", rate_hz=1000, role=Role.ARTEFACTS, events=span_events(Spans([3.5], [4.5]), rate_hz=1000)
    )
    both = compared("VVVVV[V]VV", "NNVNV N VN", marks, start_s=2.5, end_s=9.5, skip_artefacts=True)
    assert (both.matching.tp, both.labels.matrix.sum(), both.labels.se("V")) == (3, 3, 100.0)


@pytest.mark.parametrize(
    ("test", "scored", "advice"),
    [
        (track_of("b", "NNNN", DETECTED), False, "b has no labels of its own"),
        (track_of("b", "QQQQ"), False, "b has no labels of its own"),
        (track_of("b", ["trigger"] * 4), False, "b has no labels of its own"),
        (track_of("b", "NNNN", DETECTED | {"finished": "true"}), True, "b calls every beat N"),
        (track_of("b", "NVNN", DETECTED, [True] * 4), True, "are only suggestions"),
        (track_of("b", "NVNN", DETECTED, [True, False, True, True]), True, "3 of 4 labels in b are suggestions"),
        (track_of("b", ["N", "V", "N", "odd"]), True, "no PhysioNet code count as N: 1"),
    ],
)
def test_it_says_when_labels_are_missing_or_only_suggested(test, scored, advice):
    for labels in (compared("NVNN", test).labels, compared(test, track_of("a", "NVNN")).labels):
        assert advice in labels.advice
        assert (labels.kappa is not None, labels.se("N") is not None) == (scored, scored)


@pytest.mark.parametrize("rules", [ScoringRules(), ScoringRules("two-pass", start_s=100, end_s=2500)])
def test_the_matrix_follows_edits_by_counting_only_near_them(rules, monkeypatch):
    monkeypatch.setattr(pieces, "_SHORTEST_PIECE", 50)
    rng, live, counted = np.random.default_rng(0), LiveComparisons(), []
    beats_s = np.cumsum(rng.uniform(0.4, 1.2, 4000))
    tracks = [
        track_of(n, rng.choice(list("NNSVF"), 4000).tolist(), times_s=beats_s + d)
        for n, d in (("a", 0), ("b", rng.normal(0.03, 0.008, 4000)))
    ]

    def counting(reference, test, matching):
        counted.append(matching.tp)
        return count_labels(reference, test, matching)

    monkeypatch.setattr(comparison, "count_labels", counting)
    for number in range(60):
        recording = Recording(name="r", entries={each.id: each for each in tracks})
        afresh = compare(recording, *tracks, rules).labels.matrix
        counted.clear()
        assert (live.current(recording, tracks[0], tracks[1:], rules)[0].labels.matrix == afresh).all()
        assert not number or sum(counted) < 200
        old, row = tracks[side := rng.integers(2)], rng.integers(3900)
        added_s = old.beat_times_s[row] + np.sort(rng.choice([0, 0, 0.01, -0.01], rng.integers(3)))
        added = beat_events(Beats(added_s, rng.choice(list("NSVQ"), len(added_s)).tolist()), 1000)
        tracks[side] = replace(old, events=old.events.spliced(row + np.arange(rng.integers(3)), added))


@pytest.mark.parametrize("usual", ["N", "Q", "trigger"])
@pytest.mark.parametrize("rules", [ScoringRules(), ScoringRules("two-pass", start_s=100, end_s=2500)])
def test_a_few_labels_are_counted_without_looking_up_every_beat(rules, usual, monkeypatch):
    rng, looked_up, look_up = np.random.default_rng(1), [], labels_module.beat_codes_at
    beats_s = np.cumsum(rng.choice([0, 0.1, 0.8], 4000, p=[0.02, 0.08, 0.9]))
    tracks = []
    for name, delays_s in (("a", 0), ("b", rng.normal(0.12, 0.03, 4000))):
        times_s = np.sort((beats_s + delays_s)[rng.random(4000) < 0.9])
        texts = rng.choice([usual, "V", "S"], len(times_s), p=[0.98, 0.01, 0.01]).tolist()
        tracks.append(track_of(name, texts, times_s=times_s))
    matching = compare(Recording(name="r", entries={each.id: each for each in tracks}), *tracks, rules).matching
    monkeypatch.setattr(labels_module, "beat_codes_at", lambda t, s: looked_up.append(len(s)) or look_up(t, s))
    counts = count_labels(*tracks, matching)
    assert max(looked_up) < 400
    monkeypatch.setattr(labels_module, "_FEW_BEATS", 10**6)
    assert (counts == count_labels(*tracks, matching)).all()
    assert max(looked_up) > 2000


@pytest.fixture
def study(tmp_path):
    for name, readings in {"one": ("NVVN", "NVNN"), "two": ("VVVN", "VVVV"), "three": ("VVNN", "QQQQ")}.items():
        rows = ("".join(f"{1000 * n};{label}\n" for n, label in enumerate(each, 1)) for each in readings)
        files = dict(zip(("a.csv", "b.csv"), rows, strict=True))
        small_recording(tmp_path / "study" / name, [event_entry("a.csv"), event_entry("b.csv")], files)
    return tmp_path / "study"


def test_a_study_pools_the_beats_of_its_labelled_recordings(cli, study, tmp_path):
    asked = ("compare", study, "--reference", "a.csv", "--test", "b.csv")
    found = json.loads(cli(*asked, "--json", "--details")[1])
    assert found["results"][0]["labels"] == beatmark.open(study / "one").compare("a.csv", "b.csv").labels
    assert [each["labels"]["kappa"] for each in found["results"]] == [0.5, None, 0.0]
    table = next(table for table in found["tables"] if table["name"] == "Labels")
    pooled = dict(zip(table["headings"], table["rows"][0], strict=True))
    assert [pooled[key] for key in ("Recordings", "Differing", "V Se (%)", "V +P (%)")] == [2, 2, 80, 80]
    assert pooled["Kappa"] == pytest.approx((8 * 6 - 34) / (64 - 34))
    printed = cli(*asked)
    assert "Confusion matrix" in printed[1]
    assert "b has no labels of its own" in printed[2]


def test_people_read_offset_and_scripts_still_read_v(cli, study, tmp_path):
    report, tables = tmp_path / "report.html", tmp_path / "tables"
    printed = cli("compare", study, "--reference", "a.csv", "--details", "--report", report, "--csv", tables)[1]
    for shown in (printed, report.read_text(encoding="utf-8")):
        assert "Offset SD (ms)" in shown
        assert "V (ms)" not in shown
        assert "Confusion matrix" in shown
    assert "sV (ms)" in (tables / "figures.csv").read_text(encoding="utf-8")
