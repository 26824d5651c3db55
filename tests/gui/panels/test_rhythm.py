from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest

from support.recordings import BEATS_S
from support.window import LEFT, PLAIN

BEATS = BEATS_S.tolist()


def test_points_of_the_poincare_plot_are_clicked_and_circled(user, small):
    (small / "beats.csv").write_text("".join(f"{1000 * t - 400 * (t in (5, 15)):.0f};N\n" for t in BEATS))
    user.open(small).press("Ctrl+3")
    user.settle()
    panel = user.panel("rhythm")
    panel.repaint()
    QTest.mouseClick(panel.tachogram.viewport(), LEFT, PLAIN, panel.tachogram.place_of(14.6 / 60, 600))
    assert user.bench.viewport.cursor_s == 14.6
    centre, view = panel.poincare.place_of(600, 1400), panel.poincare.viewport()
    QTest.mousePress(view, LEFT, PLAIN, centre + QPoint(-10, -10))
    for corner in (QPoint(10, -10), QPoint(10, 10), QPoint(-10, 10)):
        QTest.mouseMove(view, centre + corner)
    QTest.mouseRelease(view, LEFT, PLAIN, centre + QPoint(-10, 10))
    user.press("S")
    assert [stamp for stamp, tag in user.bench.selection.active_track.events if tag.type == "S"] == [4600, 14600]


def test_the_plots_of_a_long_track_follow_its_edits_from_another_thread(user, small, monkeypatch):
    monkeypatch.setattr("beatmark.gui.panels.rhythm._AT_ONCE_UP_TO_BEATS", 0)
    monkeypatch.setattr("beatmark.gui.panels.rhythm._PAUSE_S", 0)
    plot = user.open(small).page.show_panel("rhythm").tachogram
    for label in "VS":
        user.bench.selection.select_stamps(user.bench.selection.active_track.events.stamps[4:5])
        user.bench.editor.label(label)
    user.page.settle()
    counts = {name: len(item.data) for (name, _), item in plot.dots.items() if len(item.data)}
    assert counts == {"N": len(BEATS) - 2, "S": 1}
    assert plot.dots["S", False].data["x"].tolist() == [BEATS[4] / 60]
