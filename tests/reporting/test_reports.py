"""A report says what was done, in a clinician's words, and never claims more."""

import json
import re
import shutil
from pathlib import Path

import pytest

import beatmark
from beatmark.editing.progress import ReviewProgress
from beatmark.editing.session import Session
from beatmark.formats.digits import figure_text
from beatmark.formats.report import Report, report_html
from beatmark.formats.report_layout import laid_out
from beatmark.formats.works import WORKS, works_cited_in
from beatmark.model.annotations import Spans, Table
from beatmark.plugin.catalogue import load_catalogue
from beatmark.reporting.results import ReportedResults
from beatmark.scoring.ct_verdict import ct_verdict_if_live
from support.recordings import small_recording
from support.reports import words

ROOT = Path(__file__).parents[2]


@pytest.fixture
def report(cli, tmp_path):
    """Run a command that writes a report, and return its text."""

    def run(command, *arguments):
        path = tmp_path / "report.html"
        status, _, errors = cli(command, *arguments, *["--report"] * (command != "export"), path)
        assert status == 0, errors
        return words(path)

    return run


def corrected(folder, *, finish):
    with beatmark.open(folder, reviewer="Dr. <b>Weiß") as review:
        review.remove_beat("beats.csv", 3.0)
        review.move_beat("beats.csv", 5.0, 5.04)
        review.add_beat("beats.csv", 7.5)
        review.label_beat("beats.csv", 9.0, "V")
        review.remove_beat("beats.csv", 11.0)
        review.undo()
        review.save()
    session = Session(folder, reviewer="Dr. <b>Weiß")
    session.commit(ReviewProgress(session.recording.track("beats.csv")).add_seen(Spans([0.0], [10.0])))
    if finish:
        session.commit(ReviewProgress(session.recording.track("beats.csv")).set_finished(True))
    session.save()
    session.close()
    return folder


@pytest.mark.parametrize("finish", [False, True])
def test_the_review_is_told_as_far_as_it_went(report, small, finish):
    text = report("export", corrected(small, finish=finish))
    done = "50 % looked at; 1 beat added, 1 removed, 1 moved and 1 label set or confirmed."
    assert f"Review of beats {'Finished' if finish else 'Not finished'}; {done}" in text
    assert ("was marked as finished" in text, "was not finished" in text) == (finish, not finish)
    places = [text.index(part) for part in ("Reviewer Dr. <b>Weiß", "Main figures", "Details", "Methods Beatmark")]
    assert places == sorted(places)


def test_a_review_follows_its_track_through_a_renaming(report, small):
    with beatmark.open(corrected(small, finish=True), reviewer="Clerk") as review:
        review.rename_track("beats.csv", "gold")
        review.save()
    text = report("export", small)
    assert re.search(r"Reviewer Dr. <b>Weiß, last on \S+ Review of gold Finished; 50 % looked at; 1 beat added", text)


def test_an_anonymous_report_tells_the_review_and_names_nobody(report, small):
    text = report("export", "--anonymous", corrected(small, finish=True))
    assert "Date withheld" in text
    assert "Reviewer withheld Review of beats Finished; 50 % looked at; 1 beat added" in text
    assert not re.search("Weiß|small", text)


def test_running_a_plugin_is_no_review(report, small, plugin_folder):
    text = report("run", "peaks", small, "--set", "level=0.98")
    assert "Reviewer none Review of peaks Not reviewed in Beatmark." in text
    assert "The detector 'peaks' (version 1) was run with 'Level' at 0.98 mV on ecg_II (ECG)" in text
    assert "Ventricular beats – beats without a label: 19" in text


def test_a_change_by_another_program_is_not_passed_over(cli, report, small, plugin_folder):
    cli("run", "peaks", small)
    (small / "peaks.csv").write_text("".join((small / "peaks.csv").read_text().splitlines(keepends=True)[1:]))
    assert "Not reviewed in Beatmark; changes that the history does not account for" in report(
        "export", "--entry", "peaks.csv", small
    )


def test_hrv_reads_in_the_fields_words_and_says_when_it_is_out_of_date(report, small):
    text = report("run", "hrv", small, "--set", "longest_ms=1800")
    assert all(name in text for name in ("Total power (ms²)", "Sample entropy", "Undefined SDANN (ms); SDNN index"))
    assert "with 'Longest interval' at 1800 ms (otherwise defaults) on beats." in text
    assert "longer than 1800 ms" in text
    assert "Circulation 93(5)" in text
    assert re.findall(r"\w+_\w+", text.partition("How each result was made File")[0].replace("ecg_", "")) == []
    assert (small / "beats_hrv.csv").read_text(encoding="utf-8-sig").count("sdann_ms") == 2  # heading and note
    front, _, rest = report("export", corrected(small, finish=False)).partition("Main figures")
    assert "beats_hrv.csv is out of date, because beats.csv has changed." in front
    assert "Heart rate variability OUT OF DATE" in rest.partition("Details")[0]


def test_what_the_first_release_stored_is_reported(report, tmp_path):
    folder = shutil.copytree(ROOT / "tests" / "stored" / "1" / "recording", tmp_path / "recording")
    assert re.search("Reviewer .* Main figures .* Methods Beatmark", report("export", folder))


def test_a_study_counts_only_the_reviews_that_were_finished(cli, report, tmp_path, plugin_folder):
    for name, finish in ("a", True), ("b", False):
        corrected(small_recording(tmp_path / "study" / name), finish=finish)
    assert "Recording Track Beats a peaks 19 b peaks 19" in report("run", "peaks", tmp_path / "study")
    text = report("compare", tmp_path / "study", "--reference", "beats.csv", "--match", "two-pass", "--start", 2)
    assert "Review of beats Finished in 1 of 2 recordings; 50 % looked at; 2 beats added, 2 removed, 2 moved" in text
    assert "first within ±300 ms, and then within ±50 ms of their mean delay. Scoring ran from 2 s to the end" in text
    assert "was marked as finished in 1 of 2 recordings" in text


def test_a_run_that_pools_a_study_tells_of_all_its_recordings(cli, report, tmp_path, plugin_folder):
    for name in "abc":
        small_recording(tmp_path / "study" / name)
    cli("run", "everything", tmp_path / "study")
    text = report("run", "pool", tmp_path / "study")
    assert all(part in text for part in ("Recordings 3 Subjects 3", "the tables of 2 other recordings"))


def test_a_studys_many_stretches_are_summed_up_with_each_recording_counted_once():
    def results(*sdnn_ms):
        return ReportedResults(main=[Table(["phase", "sdnn_ms"], [["rest", x] for x in sdnn_ms], title="HRV")])

    pooled = ReportedResults.pooled([("a", results(*[10.0] * 40)), ("b", results(20.0, None)), ("c", results(90.0))])
    assert (pooled.main[0].rows, len(pooled.appendix[0].rows)) == ([["rest", "3", 20.0]], 43)


def test_a_sweep_names_its_best_value(report, small, plugin_folder):
    text = report("sweep", "peaks", small, "--reference", "beats.csv", "--vary", "level=0.95,2")
    assert "Level (mV) gave the fewest errors at 0.95: 0 missed or false, against 19 at worst." in text
    assert "with 'Level' varied" in text


def test_the_ct_verdict_is_shown_only_on_request_and_always_stored(cli, report, small):
    with beatmark.open(small) as review:
        review.copy_track("beats.csv", "copy")
        review.save()
    compare = ("compare", small, "--reference", "beats.csv")
    assert not re.search(r"\bCT\b|[Rr]equirement| pass ", report(*compare) + cli(*compare, "--details")[1])
    assert re.search("CT diagnostics CT screening copy .* pass pass", report(*compare, "--ct"))
    assert "CT diagnostics" in cli(*compare, "--ct")[1]
    stored = json.loads(cli(*compare, "--details", "--json")[1])
    assert (stored["results"][0]["requirement_1"], stored["tables"][0]["headings"][8]) == (True, "Requirement 1")


@pytest.mark.parametrize(("plugin", "shown"), [("live-trigger", True), ("auto", False)])
def test_a_live_trigger_gets_the_verdict_unasked(plugin, shown):
    evaluation = type("Scored", (), {"plugin": plugin})
    table = ct_verdict_if_live(Table(["Track", "Requirement 1"], [["a", "pass"]]), [evaluation])
    assert ("CT diagnostics" in words(report_html(Report("", details=[table])))) is shown


def test_a_wide_table_is_cut_into_blocks_that_each_name_their_rows():
    headings = ["sensor", *(f"measure_{n}_ms" for n in range(30))]
    layout = laid_out(Table(headings, [[f"s{row}", *[1234.56] * 30] for row in range(20)]))
    assert [column.heading for block in layout.blocks for column in block[1:]] == [
        f"Measure {n} (ms)" for n in range(30)
    ]
    assert {(block[0].heading, sum(column.width for column in block) <= 100) for block in layout.blocks} == {
        ("Sensor", True)
    }


@pytest.mark.parametrize(
    ("value", "name", "text"),
    [
        (812.345, "Mean RR (ms)", "812.3"),
        (-0.01, "Offset (ms)", "0.0"),
        (1147.497, "Total power (ms²)", "1147"),
        (0.82349, "LF/HF", "0.823"),
        (99.996, "Se (%)", "99.996"),
        (0.002, "Irregular (%)", "0.002"),
        (0.0002, "p (Holm)", "< 0.001"),
        (7.602e-06, "ST: Curvature (mV/ms²)", "7.60e-06"),
        (285.0, "Normal intervals", "285"),
        (float("nan"), "SDNN (ms)", "–"),
    ],
)
def test_a_figure_gets_the_digits_that_its_unit_deserves(value, name, text):
    assert figure_text(value, name) == text


def test_each_work_that_a_plugin_cites_is_listed_as_the_manual_has_it():
    manual = (ROOT / "docs" / "references.md").read_text(encoding="utf-8")
    for cited_as, work in WORKS.items():
        assert work.removeprefix(f"{cited_as}: ").partition(". (The full")[0] in manual
    for declared in load_catalogue().plugins.values():
        method = declared.method.format_map(declared.checked_values({}))
        assert len(works_cited_in(method)) == len(
            set(re.findall(r"(\S+) \(?((?:19|20)\d\d)\)|(EC57)|(\S+) (20\d\d),", method))
        )


def test_a_track_that_some_recordings_lack_is_told_for_the_others_only(report, tmp_path):
    for name, track in (("a", "first"), ("b", "second")):
        with beatmark.open(small_recording(tmp_path / "study" / name)) as review:
            review.copy_track("beats.csv", track)
            review.save()
    session = Session(tmp_path / "study" / "a")
    session.commit(ReviewProgress(session.recording.track("first.csv")).set_finished(True))
    session.save()
    session.close()
    text = report("compare", tmp_path / "study", "--reference", "beats.csv")
    assert "Finished in 1 of the 1 recording with this track" in text
    assert "marked as finished in the 1 recording with this track" in text
    assert "fewest errors" not in text  # they were scored in different recordings
