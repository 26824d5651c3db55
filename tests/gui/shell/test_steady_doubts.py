"""A steady error, from the list of doubts to its fix, with real key events."""

import threading

import numpy as np
import pytest

import beatmark
from beatmark.gui.state import doubts
from support.steady_recording import BEATS_S, FALSE_S, LATE, write_steady_recording


@pytest.fixture
def folder(tmp_path):
    return write_steady_recording(tmp_path / "steady")


def ranked(user):
    user.qtbot.waitUntil(lambda: not user.bench.doubts.ranking, timeout=60_000)
    user.settle()
    return user.panel("doubts")


def at_first_doubt(user, folder):
    user.open(folder).page.show_panel("doubts")
    panel = ranked(user)
    user.press("J")
    return panel


def test_one_key_mends_the_stretch_and_one_undo_brings_its_doubt_back(user, folder):
    panel = at_first_doubt(user, folder)
    before_s, count = user.beats(), LATE.sum()
    assert "probably on the T wave" in panel.reason.text()
    assert panel.fix_button.text() == f"Fix all: move {count} (Enter)"
    assert panel.list.model().index(0, 0).data().count(":") > panel.list.model().index(1, 0).data().count(":")
    assert user.bench.doubts.expected_errors == pytest.approx(2 * count + 1, rel=0.05)
    user.press("PgDown", "PgDown", "Return")  # it counts wherever a part of it is in view
    expected = ranked(user).expected.text().splitlines()[0]
    assert expected in ("Errors still expected: about 1", "Errors still expected: less than 1")
    np.testing.assert_allclose(user.beats(), np.sort([*BEATS_S, FALSE_S]), atol=0.005)
    user.press("Ctrl+Z")
    ranked(user)
    assert user.beats() == before_s
    assert user.bench.doubts[0].is_stretch


def test_the_lane_shows_the_extent_of_the_open_stretch(user, folder):
    at_first_doubt(user, folder)
    user.press("0")
    user.settle()
    canvas = user.page.canvas
    picture, y = canvas.grab().toImage(), user.lane("ecg").box.bottom() - 3
    before, inside, after = (picture.pixelColor(user.at("ecg", time_s).x(), y) for time_s in (11, 101, 191))
    assert before == after != inside


def test_a_stretch_found_correct_stays_so_and_settles_no_other_doubt(user, folder):
    panel = at_first_doubt(user, folder)
    user.press("Space")
    assert user.bench.questions.current.remove_s == (pytest.approx(FALSE_S, abs=0.001),)
    assert user.bench.doubts.expected_errors < 2
    assert panel.summary.text().startswith("Found correct: 1.")
    user.press("Ctrl+S")
    assert not any(doubt.is_stretch for doubt in beatmark.open(folder).doubts("beats.csv"))
    user.press("Ctrl+Z")
    assert user.bench.doubts[0].is_stretch


@pytest.mark.parametrize("meanwhile", ["nothing", "hover", "key", "click", "view", "page"])
def test_j_during_the_ranking_waits_for_it_unless_the_user_moves_on(user, folder, monkeypatch, meanwhile):
    held, rank = threading.Event(), doubts.rank_doubts
    monkeypatch.setattr(doubts, "rank_doubts", lambda *given, **more: held.wait(60) and rank(*given, **more))
    user.window.open_path(folder)
    try:
        user.press("J")
        assert "still being ranked" in user.message
        {
            "nothing": lambda: None,
            "hover": lambda: user.bench.viewport.point_at(3.0),
            "key": lambda: user.press("Down"),
            "click": lambda: user.click("ecg", BEATS_S[3]),
            "view": lambda: user.bench.viewport.scroll(0.1),
            "page": user.bench.paging.toggle,
        }[meanwhile]()
    finally:
        held.set()
    start_s = user.bench.viewport.start_s
    ranked(user)
    assert "still being ranked" not in user.message
    if meanwhile in ("nothing", "hover"):
        assert user.bench.questions.current.time_s == user.bench.doubts[0].time_s
        assert user.panel("doubts").list.currentIndex().row() == 0
    else:
        assert (user.bench.questions.current, user.bench.viewport.start_s) == (None, start_s)


def test_a_stretch_out_of_view_is_not_fixed(user, folder):
    at_first_doubt(user, folder)
    before_s = user.beats()
    with user.seeing_errors():
        user.press("End", "Return")
    assert user.beats() == before_s


def test_the_list_follows_an_edit_by_itself_and_a_key_meanwhile_gets_no_old_doubt(user, folder):
    panel, bench = at_first_doubt(user, folder), user.bench
    before = panel.list.rows.texts_of(1)
    user.press("J", "Return")  # deletes the false trigger
    bench.questions.dismiss()  # the next doubt has a fix, and withdrawing that would update the list at once
    bench.editor.undo()
    assert panel.list.rows.row_count < 2 or panel.list.rows.texts_of(1) != before
    user.qtbot.waitUntil(lambda: panel.list.rows.row_count > 1 and panel.list.rows.texts_of(1) == before)
    bench.editor.redo()
    assert bench.doubts.number_at(FALSE_S) is None  # before the event loop has turned
