import numpy as np
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest

import beatmark
from beatmark.editing.beat_edits import replace_beats
from support.recordings import minutes_with_an_early_false_beat
from support.window import LEFT, PLAIN


def test_figures_follow_edits_and_one_key_steps_through_the_disagreements(user, small):
    with beatmark.open(small) as review:
        review.copy_track("beats.csv", "theirs")
        review.remove_beat("theirs.csv", 4.0)
        review.add_beat("theirs.csv", 15.5)
        review.choose_track("beats.csv")
        review.save()
    user.open(small).push(user.page.side.tabs["compare"])
    user.settle()
    table = user.panel("compare").table
    QTest.mouseClick(table.viewport(), LEFT, PLAIN, table.visualItemRect(table.item(0, 0)).topLeft() + QPoint(10, 12))

    def counts():
        return [int(table.item(0, column).text()) for column in (1, 2, 3)]

    assert counts() == [18, 1, 1]
    user.press("F6", "Home", "D")
    assert "04.000: missed in theirs" in user.message
    user.press("Del")
    assert counts() == [18, 1, 0]
    user.press("D")
    assert "15.500: false in theirs" in user.message
    user.press("Shift+A")
    assert counts() == [19, 0, 0]


def test_a_column_makes_room_for_a_figure_that_grows(user, small):
    with beatmark.open(small) as review:
        review.copy_track("beats.csv", "theirs")
        review.save()
    bench = user.open(small).bench
    bench.comparisons.compare_all()
    table = user.page.show_panel("compare").table
    user.settle()
    before_px = table.columnWidth(2)
    track = bench.document.track("theirs.csv")
    bench.document.commit(replace_beats(bench.document.recording, track, [], np.arange(1, 12_000) / 1000, "Many"))
    assert int(table.item(0, 2).text()) > 10_000
    assert table.columnWidth(2) >= table.sizeHintForColumn(2) > before_px


def test_two_readers_settle_each_disagreement_with_one_key(user, small):
    with beatmark.open(small) as review:
        other = review.copy_track("beats.csv", "second")
        review.remove_beat(other, 3.0)
        review.add_beat(other, 5.5, "V")
        review.label_beat(other, 8.0, "S")
        review.remove_beat(other, 10.0)
        review.choose_track("beats.csv")
        review.save()
    user.open(small).press("Ctrl+D")
    user.panel("compare").labels.click()
    user.press("D", "Space", "Return", "Return", "Return")
    beats = user.bench.selection.active_track
    assert user.beats()[:11] == [1, 2, 3, 4, 5, 5.5, 6, 7, 8, 9, 11]
    assert [(stamp, tag.type) for stamp, tag in beats.events if tag.type != "N"] == [(5500, "V"), (8000, "S")]
    user.press("Home", "D")
    assert "no further disagreement" in user.message


def test_the_learning_period_can_be_left_out(user, tmp_path):
    user.open(minutes_with_an_early_false_beat(tmp_path / "r")).press("Ctrl+D")
    panel = user.panel("compare")
    for expected in (["60", "0"], ["359", "1"]):
        QTest.mouseClick(panel.learning, LEFT, PLAIN, QPoint(8, panel.learning.height() // 2))
        user.settle()
        assert [panel.table.item(0, column).text() for column in (1, 2)] == expected


def test_the_table_sorts_by_value_with_undefined_figures_last(user, small):
    with beatmark.open(small) as review:
        for name, missed in (("ten", 10), ("none", 19), ("two", 2), ("nine", 9)):
            review.remove_beats(review.copy_track("beats.csv", name), 0.5, missed + 0.5)
        review.choose_track("beats.csv")
        review.save()
    user.open(small).press("Ctrl+D")
    table, header = user.panel("compare").table, user.panel("compare").table.horizontalHeader()

    def sorted_by(column):
        place = QPoint(header.sectionViewportPosition(column) + header.sectionSize(column) // 2, 8)
        QTest.mouseClick(header.viewport(), LEFT, PLAIN, place)
        user.settle()
        return [table.item(row, 0).text() for row in range(4)]

    assert sorted_by(3) == ["two", "nine", "ten", "none"]  # 2, 9, 10 and 19 missed
    assert (sorted_by(3), table.horizontalHeaderItem(3).text()) == (["none", "ten", "nine", "two"], "FN\n▼")
    assert sorted_by(3) == ["ten", "none", "two", "nine"]  # as in the recording again
    assert [sorted_by(5)[-1], sorted_by(5)[-1]] == ["none", "none"]  # without triggers there is no +P
    assert sorted_by(0) == ["nine", "none", "ten", "two"]
    QTest.mouseClick(table.viewport(), LEFT, PLAIN, table.visualItemRect(table.item(0, 0)).topLeft() + QPoint(10, 12))
    assert user.bench.comparisons.choice.test_ids == ("ten.csv", "none.csv", "two.csv")
