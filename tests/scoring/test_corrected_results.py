"""A reviewer's corrections are not passed off as a plugin's accuracy."""

import json
import shutil

import pytest

import beatmark
from beatmark.scoring.comparison import ScoringRules
from beatmark.study.comparing import compare_study
from beatmark.study.status import summarise
from support.recordings import BEATS_S, small_recording

NOTE = "so its figures are not those of the plugin alone."
SCORED = "--reference", "beats.csv", "--test", "found.csv"


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    """`found.csv` was corrected in the recording a, and not in b."""
    folder = tmp_path_factory.mktemp("corrected") / "study"
    with beatmark.open(small_recording(folder / "a")) as review:
        review.run("pan-tompkins", ["ecg.bin:II"], output="found")
        review.copy_track("found.csv", "copied")
        review.save()
        shutil.copytree(folder / "a", folder / "b")
        review.remove_beat("found.csv", BEATS_S[5])
        review.add_beat("copied.csv", BEATS_S[5] + 0.5)
        review.add_beat(review.copy_track("beats.csv", "reader"), BEATS_S[5] + 0.5)
        review.save()
    return folder


def test_only_a_plugins_track_that_was_changed_counts(study, cli):
    results = json.loads(cli("compare", study, "--reference", "beats.csv", "--json")[1])["results"]
    assert {(each["recording"][-1], each["test"]): each["corrected"] for each in results} == {
        ("a", "found.csv"): True,
        ("a", "copied.csv"): True,
        ("a", "reader.csv"): False,
        ("b", "found.csv"): False,
        ("b", "copied.csv"): False,
    }


def test_the_command_says_so(study, cli):
    assert f"The track found was edited by hand, {NOTE}" in cli("compare", study / "a", *SCORED)[1]
    assert f"The track found was edited by hand in 1 of 2 recordings, {NOTE}" in cli("compare", study, *SCORED)[1]
    assert NOTE not in cli("compare", study / "b", *SCORED)[1]


def test_the_report_and_the_window_say_so(study, cli, tmp_path):
    cli("compare", study, *SCORED, "--report", report := tmp_path / "report.html")
    assert report.read_text(encoding="utf-8").count(NOTE) == 2  # as a caution, and in the methods
    assert "found (edited by hand), median" in report.read_text(encoding="utf-8")
    shown = compare_study(summarise([study / "a"], {}), "beats.csv", ["found.csv"], ScoringRules(), lambda _: None)
    assert shown.facts["Corrected"] == f"The track found was edited by hand, {NOTE}"
