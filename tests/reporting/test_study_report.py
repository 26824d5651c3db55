"""A study's report says each thing once, in sentences, and its verdicts own up to what matching could not do."""

import json
import re
import shutil
from pathlib import Path

import pytest

import beatmark
from beatmark.editing.progress import ReviewProgress
from beatmark.editing.session import Session
from beatmark.formats.report import report_html
from beatmark.model.annotations import Spans
from beatmark.plugin.catalogue import load_catalogue
from beatmark.scoring.comparison import ScoringRules
from beatmark.study.report_data import ReportData, study_report, study_tables
from beatmark.study.sensor_results import SensorResults
from beatmark.study.sensors import SensorPlan
from support.recordings import small_recording
from support.reports import words

SAMPLE = Path(__file__).parents[2] / "sample_data" / "simulated-rest"
REFERENCE = "EKG_Trig_A.csv"


def sensor_results(paths, rules, **how):
    plan = SensorPlan(load_catalogue().named("auto"), REFERENCE, rules, ["PPGRueck"], **how)
    return SensorResults(plan, [trial for _, trial in plan.over(paths)])


def shifted(folder, earlier_s):
    """Move the reference's marks, each by `earlier_s` of its share of the way through the recording."""
    shutil.copytree(SAMPLE, folder)
    rate_hz = Session(folder).recording.track(REFERENCE).rate_hz
    rows = [line.partition(";") for line in (folder / REFERENCE).read_text().splitlines()][1:]
    lines = [f"{int(r[0]) - round(rate_hz * earlier_s(n / len(rows)))};{r[2]}\n" for n, r in enumerate(rows)]
    (folder / REFERENCE).write_text("".join(lines))
    return [folder]


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    paths = [shutil.copytree(SAMPLE, tmp_path_factory.mktemp("study") / name) for name in "ab"]
    for path, pulse in zip(paths, ["PPGRueck", "PPGOhr"], strict=True):
        with beatmark.open(path) as review:
            review.run("auto", ["EKG", pulse])
            review.save()
    session = Session(paths[0])
    session.commit(ReviewProgress(session.recording.track(REFERENCE)).add_seen(Spans([0.0], [5.0])))
    session.save()
    session.close()
    evaluated = {path: ReportData.read(path, REFERENCE, ["auto.csv"], ScoringRules()) for path in paths}
    report = study_report(evaluated, REFERENCE, ScoringRules())
    return evaluated, report_html(sensor_results(paths, ScoringRules(), also_two_pass=True).added_to(report))


def test_a_warning_stands_in_the_frame_and_the_methods_and_in_no_caption(study):
    evaluated, page = study
    warning = "The track auto was given the reference's own signal in all 2 recordings (EKG)"
    assert (words(page).count(warning), words(page).count("what the other sensors can do")) == (2, 2)
    assert [t.caption.count(warning) for t in study_tables(evaluated) if t.name in ("Summary", "Figures")] == [1, 1]


def test_the_methods_tell_each_thing_once_and_a_glance_is_no_review(study):
    methods = study[1].decode().partition('<h2 id="methods">')[2].partition("<h3>")[0]
    text = words(methods.encode())
    assert [text.count(part) for part in ("giving the track auto", "is TP / (TP + FN)", "Scoring ran")] == [1, 1, 1]
    assert "(the channels differed between the recordings)" in text
    assert not re.search("Subsets:|Note on|not finished", text)
    assert methods.count("<p>") >= 3


def test_the_cards_and_the_agreement_come_before_the_sensors_verdict(study):
    text = words(study[1])
    parts = ("Main figures Sensitivity", "given the reference's signal", "Agreement with the", "The smallest set with")
    assert [text.index(part) for part in parts] == sorted(text.index(part) for part in parts)


def test_a_late_pulse_is_scored_or_else_the_verdict_says_why_not(tmp_path):
    paths = shifted(tmp_path / "late", lambda _: 0.25)
    free, fixed = (
        sensor_results(paths, ScoringRules(), also_two_pass=True),
        sensor_results(paths, ScoringRules("two-pass")),
    )
    assert free.findings[0].startswith("The smallest set with")
    assert any("centred on the commonest delay" in each for each in free.cautions)
    assert "the triggers of PPGRueck come too late to be matched" in fixed.findings[0]


def test_the_verdict_names_a_reference_that_shifts(tmp_path):
    paths = shifted(tmp_path / "jump", lambda share: 0.17 * (share > 0.6))
    verdict = sensor_results(paths, ScoringRules(), also_two_pass=True).findings[0]
    assert re.search(r"No set has .* In jump, (3[89]|4[01]) % of its triggers count as errors", verdict)


def test_a_remark_on_labels_stands_once_and_a_protocol_that_nobody_stated_is_only_stored(cli, tmp_path):
    for name in "ab":
        with beatmark.open(small_recording(tmp_path / "study" / name)) as review:
            review.copy_track("beats.csv", "copy")
            review.label_beat("copy.csv", 9.0, "V")
            review.save()
    compare = ("compare", tmp_path / "study", "--reference", "beats.csv", "--details")
    stored = json.loads(cli(*compare, "--json", "--report", tmp_path / "report.html")[1])
    text = words(tmp_path / "report.html")
    assert (stored["tables"][0]["headings"][0], "Protocol" in text) == ("Protocol", False)
    assert (text.count("calls every beat N"), text.count("In 2 of 2 recordings: beats calls every beat N")) == (1, 1)
