import numpy as np
import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import beatmark
from beatmark.gui.dialogs.tables_window import TablesWindow
from support.window import LEFT, PLAIN


def test_a_new_result_stands_beside_the_old_and_a_sweep_is_plotted(user, small, plugin_folder):
    form = user.open(small).choose_plugin("detect", "peaks")
    user.run_plugin()
    form.settings_form.fields["level"].setText("2")
    form.keep_earlier.click()
    user.run_plugin()
    assert [(each.test.id, each.matching.tp) for each in user.bench.comparisons.current] == [
        ("peaks.csv", 19),
        ("peaks_2.csv", 0),
    ]
    user.will("0,95 2")
    user.push(form.sweep_button)
    assert user.window.findChild(TablesWindow).tables[0].rows == [
        [0.95, 100, 100, 0],
        [2, 0, pytest.approx(np.nan, nan_ok=True), 19],
    ]


def test_the_details_lead_to_their_places_and_write_the_report(user, small, tmp_path):
    with beatmark.open(small) as review:
        review.remove_beats(review.copy_track("beats.csv", "theirs"), 16, 17)
        review.save()
    user.open(small).command("details")
    user.settle()
    window = user.window.findChild(TablesWindow)
    window.names.setCurrentRow(2)
    QApplication.processEvents()
    charts = window.view.charts
    charts.repaint()
    box = charts.items[0].getViewBox()
    QTest.mouseClick(charts.sheet.viewport(), LEFT, PLAIN, charts.sheet.mapFromScene(box.sceneBoundingRect().center()))
    assert user.bench.viewport.cursor_s == pytest.approx(10, abs=0.3)
    window.names.setCurrentRow(1)
    next(item for item in charts.items[0].items if hasattr(item, "setRegion")).setRegion((-20, 40))
    assert user.bench.comparisons.choice.rules.offsets == "-20:40"
    user.will(tmp_path / "report")
    window.write_report()
    assert "theirs" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_the_window_reports_unsaved_work_and_gives_the_ct_verdict_on_request(user, small, tmp_path):
    with beatmark.open(small) as review:
        review.copy_track("beats.csv", "theirs")
        review.save()
    user.open(small).panel("doubts").finished.click()
    user.command("details")
    user.settle()
    window = user.window.findChild(TablesWindow)
    assert "CT diagnostics" not in window.view.rows.rows.headings
    window.ct_verdict.click()
    assert "CT diagnostics" in window.view.rows.rows.headings
    user.will(tmp_path / "report")
    window.write_report()
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert all(text in page for text in ("<dd>Finished; ", "CT diagnostics", "requirements of Hetzel (2013)"))
