"""The Why view and the trust bands, on simulated sensors that fail at known times."""

import shutil

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QColor
from PySide6.QtTest import QTest

import beatmark
from beatmark.gui.widgets.theme import apply_theme
from support.explained import FOUND, beat_near, write_failing_sensors, write_fused
from support.window import LEFT, PLAIN

FLAT = "kEKG was flat; PPG and BKG agreed within 1 ms."
THIRD_PARTY = """
import numpy as np
from beatmark.plugin import Beats, Explanation, Purpose, plugin

@plugin("first", summary="Takes the first track.", purpose=Purpose.FUSE)
def first(tracks: list[Beats], *, explain: bool = False) -> Beats:
    times_s, inputs = tracks[0].times_s, {track.name: track.channel for track in tracks}
    why = Explanation(
        inputs, times_s, np.ones(len(times_s)), ["<b>Number</b> {n:.0f} of the first."] * len(times_s),
        delays_s=[0] + [np.nan] * (len(tracks) - 1), weights=[1] + [0] * (len(tracks) - 1),
        figures={"n": np.arange(len(times_s)) + 1},
    )
    return Beats(times_s, explanation=why if explain else None)

@plugin("mute", summary="Gives no reasons.", purpose=Purpose.FUSE)
def mute(tracks: list[Beats]) -> Beats:
    return Beats(tracks[0].times_s)
"""


@pytest.fixture(scope="module")
def made_once(tmp_path_factory):
    return write_fused(tmp_path_factory.mktemp("why") / "r")


@pytest.fixture
def fused(made_once, tmp_path):
    return shutil.copytree(made_once, tmp_path / "r")


def ask_at(user, time_s):
    user.bench.selection.clear()
    user.bench.viewport.go_to(time_s)
    user.press("F6", "?")
    user.settle()
    return user.panel("why")


def cells(panel):
    return [list(panel.table.rows.texts_of(number)) for number in range(panel.table.rows.row_count)]


def band_px(user, lane, time_s):
    """Count the green pixels in a column at the lane's foot."""
    user.settle()
    image, box, x = user.page.canvas.grab().toImage(), user.lane(lane).box, user.at(lane, time_s).x()
    colours = (QColor(image.pixel(x, y)) for y in range(box.bottom() - 12, box.bottom() + 1))
    return sum(each.green() - each.red() > 40 and each.green() > each.blue() for each in colours)


def test_the_view_follows_the_selected_beat(user, fused):
    panel = ask_at(user.open(fused), 25)
    user.bench.viewport.go_to(28)
    user.settle()
    user.click("quality", beat_near(29))
    assert panel.reason.text() == "kEKG, PPG and BKG agreed within 1 ms."
    user.press("Right", "Right", "Right")
    time_s = user.bench.viewport.cursor_s
    assert (panel.verdict.text(), panel.reason.text()) == (f"Beat at 00:{time_s:06.3f}", FLAT)
    assert [row[:4] for row in cells(panel)] == [
        ["kEKG", "–", "–", "0"],
        ["PPG", f"00:{time_s + 0.14:06.3f}", "+140", "+140"],
        ["BKG", f"00:{time_s + 0.2:06.3f}", "+200", "+200"],
    ]
    user.press("Del")
    assert (panel.verdict.text()[:7], "deleted or moved" in panel.remarks.text()) == ("No beat", True)
    user.press("Ctrl+Z")
    assert (panel.verdict.text()[:4], panel.remarks.isVisible()) == ("Beat", False)


def test_stepping_through_disagreements_turns_to_the_fusion_that_errs(user, fused):
    user.open(fused).bench.comparisons.choose(reference_id="truth.csv", test_ids=("quality.csv", "indicator.csv"))
    panel = ask_at(user, 25)
    assert panel.fusion.currentText() == "quality"
    user.press("D")
    assert (panel.fusion.currentText(), panel.verdict.text()[:16]) == ("indicator", "○ Missed beat at")
    assert panel.reason.text() == "kEKG had no trigger; PPG stood alone; the score 0.50 is below the limit 2."
    assert [label.text() for label in panel.others[0]] == ["quality: Hit", FLAT]
    assert user.lane("kEKG").trust.fusion == "indicator"
    ask_at(user, 69)
    user.bench.questions.dismiss()
    user.press("D", "D")
    assert [panel.verdict.text()[:8], panel.others[0][0].text()[-11:]] == ["○ Missed", "Missed beat"]
    assert "kEKG, PPG and BKG were flat." in (panel.reason.text(), panel.others[0][1].text())


def test_a_result_without_reasons_can_be_run_again_from_the_view(user, fused):
    user.open(fused).bench.selection.activate("plain.csv")
    panel = ask_at(user, beat_near(20) + 0.17)
    assert (panel.problem.text(), panel.table.isVisible()) == ("plain was made without an explanation.", False)
    user.push(panel.again)
    assert panel.reason.text() == "PPG and BKG lay within 60 ms; the score 2.00 reaches the limit 2."
    assert (panel.fusion.currentText(), panel.again.isVisible()) == ("plain", False)


def test_running_an_outdated_result_again_keeps_its_corrections(user, fused):
    with beatmark.open(fused) as review:
        review.remove_beat(FOUND[2], beat_near(35) + 0.2)
        review.remove_beat("quality.csv", beat_near(10))
        review.save()
    panel = ask_at(user.open(fused), beat_near(35))
    assert (panel.reason.text(), "is out of date" in panel.problem.text()) == (FLAT, True)
    assert user.lane("PPG").trust.caption == "⚠ quality"
    user.push(panel.again)
    assert panel.reason.text().startswith("kEKG was flat; BKG had no trigger")
    assert "stays as it is" in user.message
    assert beat_near(10) not in user.beats("quality.csv")


def test_the_window_asks_any_plugin_for_its_reasons(user, tmp_path, plugin_folder):
    (plugin_folder / "third.py").write_text(THIRD_PARTY)
    user.open(write_failing_sensors(tmp_path / "r"))
    assert "No track here comes from a fusion" in ask_at(user, 5).reason.text()
    for name in ("first", "mute"):
        form = user.choose_plugin("fuse", name)
        user.run_plugin()
        assert form.outcome.text().startswith(f"Made {name}.csv")
    panel = ask_at(user, user.beats("first.csv")[2])
    assert panel.reason.text() == "<b>Number</b> 3 of the first."
    panel.fusion.showPopup()
    for key in Qt.Key.Key_Down, Qt.Key.Key_Return:
        QTest.keyClick(panel.fusion.view(), key)
    assert (panel.problem.text(), panel.again.isVisible()) == ("Mute gives no reasons.", False)


def test_stored_reasons_are_translated(german, user, fused):
    panel = ask_at(user.open(fused), beat_near(35))
    assert panel.reason.text() == "kEKG war flach; PPG und BKG stimmten auf 1 ms überein."
    user.bench.why.choose("indicator.csv")
    assert panel.reason.text().endswith("die Punktzahl 0,50 liegt unter der Grenze 2.")


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_the_bands_height_shows_the_trust_and_it_has_no_lane_of_its_own(qapp, user, fused, theme):
    apply_theme(qapp, theme)
    user.open(fused).bench.viewport.go_to(31, span_s=12)
    assert [channel.name for channel in user.bench.setup.shown] == ["kEKG", "PPG", "BKG"]
    before_s, during_s = beat_near(27) + 0.6, beat_near(34) + 0.6
    assert band_px(user, "kEKG", before_s) >= 5
    assert band_px(user, "kEKG", during_s) == 0 < band_px(user, "PPG", during_s)
    foot = QPointF(user.at("kEKG", during_s).x(), user.lane("kEKG").box.bottom() - 3)
    tip = user.page.canvas._gestures.tip_at(foot)
    assert tip == "The band's height shows how far quality relied on this sensor.\nTrust here: 0 %"
    user.command("trust_bands")
    assert band_px(user, "kEKG", before_s) == 0
    apply_theme(qapp, "light")


def test_a_click_on_a_missed_beat_explains_it(user, fused):
    user.open(fused).bench.comparisons.choose(reference_id="truth.csv", test_ids=("indicator.csv",))
    panel = ask_at(user, 35)
    user.bench.why.choose("indicator.csv")
    QTest.mouseClick(user.page.canvas, LEFT, PLAIN, user.at("indicator", beat_near(37)) + QPoint(2, 0))
    assert panel.verdict.text() == f"○ Missed beat at 00:{beat_near(37):06.3f}"
