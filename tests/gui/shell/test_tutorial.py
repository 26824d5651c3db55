"""The tutorial's steps, done as they are written."""

import shutil
from pathlib import Path

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QCheckBox, QLabel

import beatmark
from support.window import LEFT

SAMPLE = Path(__file__).parents[3] / "sample_data" / "simulated-rest"


def test_the_tutorial_leads_to_a_corrected_saved_and_compared_recording(user, tmp_path):
    user.drop(folder := shutil.copytree(SAMPLE, tmp_path / SAMPLE.name))
    QTest.mouseClick(user.page.canvas, LEFT, pos=QPoint(20, user.lane("kEKG").box.center().y()))
    user.choose_plugin("detect", "pan-tompkins")
    user.run_plugin()
    assert user.bench.selection.active_track.stem == "kEKG_pan-tompkins"

    user.press("J")
    assert user.bench.questions.current.time_s == pytest.approx(59.6, abs=0.05)
    user.press("Return", "Del", "J", "Del")
    user.panel("doubts").findChild(QCheckBox).click()
    user.press("Ctrl+S")
    saved = beatmark.open(folder).compare("EKG_Trig_A.csv", "kEKG_pan-tompkins.csv")
    assert (saved.tp, saved.fp, saved.fn) == (59, 0, 0)

    user.press("Ctrl+D")
    user.will(lambda dialog: user.push(dialog.run_button))
    user.command("compare-fusions")
    user.settle()
    user.press("Home", "D", "?")
    user.settle()
    reasons = " ".join(label.text() for label in user.panel("why").findChildren(QLabel) if label.isVisible())
    assert "Missed beat at 00:00." in reasons
    assert "learn" in reasons
    user.press("Ctrl+S")
    assert beatmark.open(folder).compare("EKG_Trig_A.csv", "Auto_fusion.csv").se == 100
