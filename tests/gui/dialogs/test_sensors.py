"""Which sensors are needed, in one recording and over a study, with real events."""

import shutil
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

import beatmark
from beatmark.gui.dialogs.sensors import SensorsWindow
from support.recordings import files_of
from support.studies import settled
from support.window import RIGHT

SAMPLE = Path(__file__).parents[3] / "sample_data" / "simulated-rest"


def idle(user, view):
    user.qtbot.waitUntil(lambda: not view.busy, timeout=120_000)
    return view


def toggle(view, *names):
    listed = view.form.sensors
    for name in names:
        listed.setCurrentItem(listed.findItems(name, Qt.MatchFlag.MatchStartsWith)[0])
        QTest.keyClick(listed, Qt.Key.Key_Space)


def test_the_open_recording_is_scored_and_an_edit_outdates_the_figures(user, tmp_path):
    before = files_of(folder := shutil.copytree(SAMPLE, tmp_path / "sample"))
    user.open(folder).command("sensors")
    view = idle(user, user.window.findChild(SensorsWindow))
    assert [each.name for each in view.form.ticked] == ["kEKG", "PPGRueck", "PPGOhr", "BKG", "PKG", "Radar"]
    toggle(view, "EKG")
    assert "reference's own signal" in view.form.remark.text()
    toggle(view, "EKG", "PPGRueck", "BKG", "PKG", "Radar")
    user.push(view.run_button)
    user.push(view.cancel_button)
    assert (view.results, view.message.text(), view.run_button.isEnabled()) == (None, "The run was cancelled.", True)

    user.push(view.run_button)
    assert "The smallest set with Se and +P ≥ 95 % is kEKG" in idle(user, view).findings.text()
    assert (len(view.pane.tables[2].rows), bool(view.pane.view.charts.items), files_of(folder)) == (3, True, before)
    view.form.offset.selectAll()
    QTest.keyClicks(view.form.offset, "1\r")
    assert ("No set has Se and +P ≥ 95 %, offset ≤ 1 ms." in view.findings.text(), view.busy) == (True, False)

    user.window.activateWindow()
    user.qtbot.waitUntil(user.window.isActiveWindow)
    user.settle()
    user.click("EKG", user.beats("EKG_Trig_A.csv")[3], RIGHT)
    user.qtbot.waitUntil(lambda: "Score the subsets again" in view.cautions.text())
    user.will(tmp_path / "report.html")
    user.push(view.pane.report_button)
    assert "Score the subsets again" in (tmp_path / "report.html").read_text(encoding="utf-8")
    user.command("undo")
    view.close()


def test_a_study_names_the_recording_that_failed_and_reports_the_sensors(user, tmp_path):
    for name in ("a", "b", "c"):
        with beatmark.open(shutil.copytree(SAMPLE, tmp_path / "study" / name)) as review:
            review.copy_track("EKG_Trig_A.csv", "other")
            review.save()
    (tmp_path / "study" / "c" / "EKG_Trig_A.csv").write_text("")
    user.will(tmp_path / "study")
    user.command("study")
    page = user.window.studies.page
    user.qtbot.waitUntil(lambda: len(page.study.summaries) == 3)
    user.push(page.tabs["sensors"])
    view = idle(user, page.sensors)
    toggle(view, "PPGRueck", "BKG", "PKG", "Radar")
    user.push(view.run_button)
    assert "It meets that in 2 of 2 recordings." in idle(user, view).findings.text()
    assert "c: EKG_Trig_A.csv has no beat" in view.cautions.text()
    user.push(page.tabs["comparison"])
    user.will(tmp_path / "report.html")
    user.push(settled(user).comparison.results.report_button)
    report = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert all(text in report for text in ("What each sensor adds", "RR agreement", "Sensors: c: "))
