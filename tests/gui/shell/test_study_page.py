"""The way through a study, with real events."""

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QAction
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialog, QWidget

import beatmark
from beatmark.gui.widgets.controls import check_state
from beatmark.model.errors import SaveError
from beatmark.study import ReviewStatus
from beatmark.study.simulated import simulate_study
from support.recordings import BEATS_S, RATE_HZ, spikes
from support.studies import click_heading, column, finish, running, settled, study_with_gaps
from support.texts import texts_in
from support.window import RIGHT


@pytest.fixture
def study(tmp_path):
    return study_with_gaps(tmp_path / "study", a=1, b=0, c=3)


def open_name(user):
    return user.window.documents.page and user.bench.document.folder.name


def files_in(folder):
    return {path: path.stat().st_mtime_ns for path in [folder, *folder.rglob("*")]}


def test_from_raw_files_to_the_report_without_leaving_the_window(user, tmp_path):
    (raw := tmp_path / "raw").mkdir()
    for number, name in enumerate(("r1", "r2", "r3")):
        beats_s = BEATS_S + number / 10
        (raw / f"{name}.hea").write_text(f"{name} 1 {RATE_HZ} {20 * RATE_HZ}\n{name}.dat 16 1000/mV 16 0 0 0 0 II\n")
        (raw / f"{name}.dat").write_bytes(spikes(beats_s).astype("<i2").tobytes())
        steps = [round(RATE_HZ * beats_s[0]), *[RATE_HZ] * (len(beats_s) - 1)]
        (raw / f"{name}.atr").write_bytes(b"".join((1 << 10 | n).to_bytes(2, "little") for n in steps) + b"\0\0")
    user.will(raw, QDialog.accept)
    user.command("study")
    page = settled(user)
    assert (page.isVisible(), page.window(), page.working.currentText()) == (True, user.window, "atr_beats")

    user.will(running())
    user.push(page.find_button)
    settled(user)
    assert (page.working.currentText(), page.summary.text()) == ("auto", "0 of 3 finished")
    order = column(page, "name")
    user.push(page.open_next_button)
    user.will("keep-always")
    for number, name in enumerate(order, 1):
        user.settle()
        assert user.window.study_bar.place.text() == f"{name}: {number} of 3"
        assert user.bench.selection.active_track.id == "auto.csv"
        if name == "r1":
            user.go_to("5")
            user.click("II", 5, RIGHT)
        finish(user)
    assert (open_name(user), settled(user).isVisible(), page.summary.text()) == (None, True, "3 of 3 finished")
    assert (column(page, "name"), set(column(page, "review"))) == (order, {"✓ finished"})
    assert dict(zip(order, column(page, "beats"), strict=True)) == {"r1": "18", "r2": "19", "r3": "19"}

    user.push(page.tabs["comparison"])
    results = settled(user).comparison.results
    by_recording = next(table for table in results.tables if "FN" in table.headings and len(table.rows) == 3)
    assert [row[list(by_recording.headings).index("FN")] for row in by_recording.rows] == [1, 0, 0]
    user.will(tmp_path / "report")
    user.push(results.report_button)
    assert all(word in (tmp_path / "report.html").read_text(encoding="utf-8") for word in ("atr_beats", "auto", "r3"))
    assert [each for each in QApplication.topLevelWidgets() if each.isVisible()] == [user.window]


def test_the_worst_comes_first_is_opened_first_and_keeps_its_place_once_mended(user, study):
    before = files_in(study)
    page = settled(user.open(study))
    assert column(page, "name") == ["c", "a", "b"]
    assert [float(text) for text in column(page, "errors")] == pytest.approx([3, 1, 0], abs=0.4)
    assert files_in(study) == before
    user.push(page.open_next_button)
    assert open_name(user) == "c"
    user.settle()
    user.press(*["J", "Return"] * 3, "Ctrl+S", "Ctrl+B")
    settled(user)
    assert (column(page, "name"), column(page, "review")[0]) == (["c", "a", "b"], "begun")
    assert float(column(page, "errors")[0]) < 0.4
    click_heading(page, "errors")
    assert column(page, "name")[0] == "a"
    click_heading(page, "name")
    click_heading(page, "name")
    assert column(page, "name") == ["c", "b", "a"]


def test_a_recording_opened_before_the_estimates_are_in_keeps_its_place(user, study):
    user.window.open_path(study)
    user.push(user.window.studies.page.open_next_button)
    assert [path.name for path in settled(user).study.paths] == ["a", "c", "b"]
    assert user.window.study_bar.place.text() == "a: 1 of 3"


def test_the_working_track_and_the_estimates_are_remembered(user, study, monkeypatch):
    for name in "ab":
        with beatmark.open(study / name) as review:
            review.copy_track("beats.csv", "mine")
            review.save()
    page = settled(user.open(study))
    page.working.setFocus()
    user.press("End")
    assert page.working.currentText() == "mine (in 2 of 3)"
    settled(user)
    user.press("Ctrl+W")
    assert user.window.start_page.isVisible()
    monkeypatch.setattr("beatmark.gui.state.study.estimate_errors", lambda *_: pytest.fail("estimated again"))
    user.window.open_path(study)
    page = user.window.studies.page
    assert (column(page, "name"), column(page, "review")[-1]) == (["a", "b", "c"], "no track mine")
    assert user.open(study / "b").bench.selection.active_track.id == "mine.csv"
    assert "has no track mine" in user.open(study / "c").window.study_bar.text.text()
    with user.seeing_errors():
        finish(user)
    assert (open_name(user), "has no track mine" in user.message) == ("c", True)


def test_a_failed_save_stays_put_and_says_why(user, study, monkeypatch):
    user.push(settled(user.open(study)).open_next_button)
    user.settle()
    user.press("J", "Return")
    beats_s = user.beats()

    def refuse(*_, **__):
        raise SaveError("The disk is full.")

    with monkeypatch.context() as patched:
        patched.setattr(user.bench.document, "save", refuse)
        user.will("cancel")
        finish(user)
    assert (open_name(user), user.beats(), user.seen[0][:17]) == ("c", beats_s, "The disk is full.")
    assert not ReviewStatus.of(study / "c").finished
    finish(user)
    assert (open_name(user), ReviewStatus.of(study / "c")[1:3]) == ("a", (17, 1))


def test_work_that_was_saved_under_another_name_stays_in_view(user, study):
    user.push(settled(user.open(study)).open_next_button)
    user.settle()
    user.press("J", "Return")
    with beatmark.open(study / "c") as review:
        review.remove_beats("beats.csv", 1.5, 2.5)
        review.save()
    user.will("both")
    finish(user)
    assert (open_name(user), user.bench.selection.active_track.id == "beats.csv") == ("c", False)
    assert "Your version of beats.csv is now" in user.page.notice.text.text()


def test_the_key_pressed_twice_finishes_no_recording_unseen(user, study):
    user.push(settled(user.open(study)).open_next_button)
    user.qtbot.wait(QApplication.doubleClickInterval() + 50)
    user.press("Ctrl+Return", "Ctrl+Return")
    assert (open_name(user), settled(user).study.finished_count) == ("a", 1)


def test_finishing_while_on_another_track_asks(user, study):
    user.push(settled(user.open(study)).open_next_button)
    user.will("mine")
    user.command("track-copy")
    user.will("cancel", "working")
    finish(user)
    assert (open_name(user), user.seen) == ("c", ["You are editing mine, but the study's working track is beats."])
    finish(user)
    assert (open_name(user), settled(user).study.is_finished(study / "c")) == ("a", True)


def test_a_recording_opened_alone_goes_on_through_its_folder(user, study):
    user.open(study / "c")
    assert not user.window.study_bar.isVisible()
    finish(user)
    assert user.window.study_bar.place.text() == "a: 2 of 3"


def test_a_run_names_its_failures_and_waits_for_the_open_recording(user, study, plugin_folder):
    (study / "b" / "ecg.bin").unlink()
    page = settled(user.open(study))
    page.runner.turns.set_open(study / "c")  # or the run might get there first
    user.will(running("peaks", name="found"))
    user.push(page.run_button)
    user.open(study / "c").press("J", "Return")
    user.qtbot.waitUntil(lambda: len(page.runner.outcomes) == 2, timeout=60_000)
    assert (page.runner.running, (study / "c" / "found.csv").exists()) == (True, False)
    user.will("save")
    user.press("Ctrl+B")
    settled(user)
    assert page.run_text.text() == "⚠ Peaks: done for 2 of 3. Failed: 1."
    assert [bool(note) for note in column(page, "note")] == [name == "b" for name in column(page, "name")]
    with beatmark.open(study / "c") as review:
        assert [len(review.beats(name).times_s) for name in ("beats.csv", "found.csv")] == [17, 19]
    assert page.working.currentText() == "beats"


def test_a_recording_opened_during_find_beats_waits_for_its_working_track(user, study, plugin_folder):
    page = settled(user.open(study))
    user.will(running("peaks", working=True))
    user.push(page.run_button)
    assert user.open(study / "b").bench.selection.active_track.id == "peaks.csv"
    settled(user)


def test_all_fusions_run_on_all_and_are_shown_side_by_side(user, tmp_path):
    simulate_study(tmp_path / "mat", 2, ["rest"], duration_s=20)
    page = settled(user.open(tmp_path / "mat"))

    def choose_two_sensors(dialog):
        for item in map(dialog.sensors.item, range(dialog.sensors.count())):
            item.setCheckState(check_state(item.text().startswith(("kEKG", "PPGRueck"))))
        user.push(dialog.run_button)

    user.will(choose_two_sensors)
    user.press("Ctrl+Shift+D")
    comparison = settled(user).comparison
    assert (page.runner.failures, comparison.isVisible(), comparison.reference_id) == ({}, True, "EKG_Trig_A.csv")
    tracks = {row[1] for row in comparison.results.tables[0].rows}
    assert tracks >= {"Auto_fusion", "Indicator_fusion"}
    assert not tracks & {"kEKG_ecg", "PPGRueck_pulse"}
    assert comparison.matching.currentData() == "auto"  # standard matching would miss a fusion's late beats


def test_a_run_can_be_cancelled(user, study, plugin_folder):
    page = settled(user.open(study))
    page.runner.turns.set_open(study / "b", study / "c")
    user.will(running("peaks", working=True))
    user.push(page.run_button)
    user.qtbot.waitUntil(lambda: len(page.runner.outcomes) == 1, timeout=60_000)
    user.push(page.cancel_button)
    assert settled(user).run_text.text() == "Peaks: done for 1 of 3. The run was cancelled."
    assert page.working.currentText() == "peaks (in 1 of 3)"


def test_a_blind_reading_stays_blind(user, study, plugin_folder):
    with beatmark.open(study / "c") as review:
        review.rename_track("beats.csv", "first_reader")
        review.save()
    page = settled(user.open(study))
    user.will(running("peaks", working=True))
    user.push(page.run_button)
    settled(user).show_tab("comparison")
    assert "first_reader" in " ".join(texts_in(settled(user)))

    def start_from_peaks(dialog):
        dialog.findChildren(type(page.working))[0].setCurrentText("peaks")
        dialog.accept()

    user.open(study / "c").will(start_from_peaks)
    user.command("blind-begin")
    assert user.bench.selection.active_track.id == "second_reading.csv"
    with user.seeing_errors():
        finish(user)
    assert "Finish the blind reading" in user.message
    user.press("Ctrl+B")
    assert "c was left out: The blind reading" in settled(user).comparison.notice.text.text()
    page.show_tab("recordings")
    user.will(running("peaks"))
    user.push(page.run_button)
    assert list(settled(user).runner.failures) == [study / "c"]
    assert "blind reading" in column(page, "review")
    assert "first_reader" not in " ".join(texts_in(page))


def test_a_study_without_a_second_track_reports_its_reviews_and_analyses(user, study, tmp_path):
    page = settled(user.open(study))
    user.will(running())
    menu = user.window.commands.menus["analyse"]
    menu.aboutToShow.emit()
    menu.findChild(QAction, "plugin-hrv").trigger()
    settled(user).show_tab("comparison")
    results = settled(user).comparison.results
    assert (page.runner.failures, [row[2] for row in results.tables[0].rows]) == ({}, [18, 19, 16])
    assert {table.recording for table in results.tables[1:]} == {"a", "b", "c"}
    user.will(tmp_path / "report")
    user.push(results.report_button)
    assert "RMSSD" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_the_compared_tracks_are_ticked_in_a_list(user, study):
    with beatmark.open(study / "a") as review:
        for name in "xy":
            review.copy_track("beats.csv", name)
        review.save()
    settled(user.open(study)).show_tab("comparison")
    comparison = settled(user).comparison
    (menu := comparison.tracks_button.menu()).popup(QPoint(50, 50))
    assert (comparison.tracks.isVisible(), comparison.tracks.window()) == (True, menu)
    comparison.tracks.setCurrentRow(0)
    QTest.keyClick(comparison.tracks, Qt.Key.Key_Space)
    menu.close()
    assert settled(user).comparison.tracks_button.text() == "Tracks: 1 of 2"
    cells = [cell for row in comparison.results.tables[0].rows for cell in row]
    assert ("x" in cells, "y" in cells) == (False, True)


def test_simulated_subjects_lead_to_the_page(user, tmp_path):
    def fill(dialog):
        fields = {each.accessibleName(): each for each in dialog.findChildren(QWidget)}
        fields["Subjects"].setValue(2)
        fields["Length (s)"].setText("12")
        fields["Put the recordings into"].focusProxy().setText(str(tmp_path / "mat"))
        dialog.accept()

    user.will(fill)
    user.command("study-simulate")
    page = user.window.studies.page
    assert sorted(column(page, "name")) == ["SIM01M1", "SIM01M2", "SIM02M1", "SIM02M2"]
    assert (set(column(page, "length")), page.working.currentText()) == ({"00:12"}, "EKG_Trig_A")
