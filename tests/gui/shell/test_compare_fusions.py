"""Compare all fusions, and the forms that keep the reference out of a fusion."""

import shutil
from pathlib import Path

import pytest
from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QProgressDialog

import beatmark
from beatmark.gui.shell.commands.finder import CommandFinder
from beatmark.plugin.binding import source_reference
from support.window import LEFT, PLAIN

SAMPLE = Path(__file__).parents[3] / "sample_data" / "simulated-rest"
REFERENCE = "EKG_Trig_A.csv"


@pytest.fixture
def sample(tmp_path):
    return shutil.copytree(SAMPLE, tmp_path / "sample")


def keep_fusions(user, *names):
    """Each fusion costs a process."""
    catalogue = user.page.catalogue()
    catalogue.plugins = {n: each for n, each in catalogue.plugins.items() if each.purpose != "fuse" or n in names}


def ticking(*names, seen=None):
    """Answer the dialog with the keyboard."""

    def answer(dialog):
        usual = [channel.name for channel in dialog.ticked]
        for number in range(dialog.sensors.count()):
            name = dialog.sensors.item(number).text().split()[0]
            dialog.sensors.setCurrentRow(number)
            if (name in names) != (name in usual):
                QTest.keyClick(dialog.sensors, Qt.Key.Key_Space)
        if seen is not None:
            seen.extend([usual, dialog.sensors.item(0).text(), dialog.remark.text()])
        QTest.keyClick(dialog.sensors, Qt.Key.Key_Return)

    return answer


def chosen_inputs(user, purpose, name):
    binding = user.choose_plugin(purpose, name).inputs_form.binding(user.bench.document.recording)
    return [source_reference(source) for sources in binding.values() for source in sources]


def test_the_button_opens_the_fusions_beside_the_reference_and_one_undo_takes_them_back(user, sample):
    user.open(sample).press("Ctrl+D")
    keep_fusions(user, "expectation-fusion", "indicator-fusion")
    before, seen = set(user.bench.document.recording.entries), []
    user.will(ticking("BKG", "PPGRueck", seen=seen))
    user.push(user.panel("compare").fusions_button)
    user.settle()
    assert ("EKG" in seen[0], "kEKG" in seen[0], seen[1]) == (False, True, "EKG  (ECG): the reference's own signal")
    choice = user.bench.comparisons.choice
    assert (choice.reference_id, choice.test_ids) == (REFERENCE, ("Auto_fusion.csv", "Indicator_fusion.csv"))
    assert user.lane("Auto_fusion").box.bottom() < user.lane("Indicator_fusion").box.bottom()
    assert "Expectation fusion was left out: 'ECG triggers' needs" in user.page.notice.text.text()
    assert choice.rules.method == "two-pass", "the mean of a pulse and a BCG comes late"
    assert user.panel("compare").advice.isHidden()
    assert user.bench.selection.active_track.id == REFERENCE
    user.press("Ctrl+Z")
    assert (set(user.bench.document.recording.entries), user.bench.document.unsaved_count) == (before, 0)


def test_ticking_the_references_signal_is_pointed_out_before_and_after(user, sample):
    keep_fusions(user.open(sample), "indicator-fusion")
    user.will(ticking("EKG", "kEKG", seen=(seen := [])))
    user.press("Ctrl+Shift+D")
    user.settle()
    panel = user.panel("compare")
    assert seen[2].startswith("With the reference's own signal")
    assert panel.advice.text().startswith("Auto_fusion: It was given the reference's own signal, EKG, so")
    user.bench.comparisons.choose(test_ids=("EKG_ecg.csv",))
    assert panel.advice.isHidden()
    assert panel.shared.text() == "EKG_ecg: It was found in EKG, the signal that the reference marks."


def test_a_fusion_that_learns_first_is_said_to_begin_late(user, sample):
    keep_fusions(user.open(sample), "expectation-fusion")
    user.will(ticking("kEKG", "PPGRueck"))
    user.command("compare-fusions")
    (late,) = [text for text in user.page.notice.messages if "begins only" in text]
    assert late.startswith("Expectation_fusion begins only at 11 s, after 10 missed beats.")


def test_without_a_reference_the_figures_are_called_agreement(user, sample):
    with beatmark.open(sample) as review:
        review.delete_track(REFERENCE)
        review.save()
    keep_fusions(user.open(sample), "indicator-fusion")
    user.will(ticking("EKG", "kEKG", seen=(seen := [])))
    user.command("compare-fusions")
    assert "EKG" in seen[0]
    assert [(c.reference.stem, c.test.stem) for c in user.bench.comparisons.current] == [
        ("Auto_fusion", "Indicator_fusion")
    ]
    assert "agreement with Auto_fusion, not accuracy" in user.page.notice.text.text()


def test_cancelling_leaves_the_recording_as_it_was(user, sample):
    def cancel():
        if isinstance(waiting := QApplication.activeModalWidget(), QProgressDialog):
            QTest.keyClick(waiting, Qt.Key.Key_Escape)

    user.open(sample).page.catalogue()
    watch = QTimer(user.window, interval=20)
    watch.timeout.connect(cancel)
    watch.start()
    user.will(ticking("kEKG", "BKG"))
    with user.seeing_errors():
        user.press("Ctrl+Shift+D")
    document = user.bench.document
    assert (user.message, document.unsaved_count, document.busy) == ("The run was cancelled.", 0, False)


def test_the_command_is_found_before_the_plugins_are_and_heads_their_menu(user, sample):
    finder = CommandFinder(user.open(sample).window, user.page)
    QTest.keyClicks(finder.search, "all fusions")
    assert finder.list.rows.texts_of(0) == ("Compare all fusions…", "Fuse", "Ctrl+Shift+D")
    user.choose_plugin("fuse", "quality-fusion")
    assert user.window.commands.menus["fuse"].actions()[0].objectName() == "compare-fusions"


def test_a_fusions_form_leaves_out_the_reference_and_its_signal(user, sample):
    with beatmark.open(sample) as review:
        review.run("auto", ["EKG.bin", "kEKG.bin", "PPGRueck.bin"])
        review.save()
    user.open(sample)
    assert chosen_inputs(user, "fuse", "quality-fusion") == ["kEKG_ecg.csv", "PPGRueck_pulse.csv"]
    assert user.panel("plugin").inputs_form.hint.text().endswith("its own input: EKG_ecg.")
    assert "EKG.bin" not in chosen_inputs(user, "fuse", "live-trigger")
    assert "EKG.bin" in chosen_inputs(user, "detect", "auto"), "which is there to find the best beats"
    user.bench.editor.delete_track()
    assert len(chosen_inputs(user, "fuse", "quality-fusion")) == 3, "a mere detection is no reference"


def test_a_detectors_form_starts_from_the_clicked_channel_if_that_suits(user, sample):
    def on_name(lane):
        return QPoint(40, user.lane(lane).box.center().y())

    canvas = user.open(sample).page.canvas
    QTest.mouseClick(canvas, LEFT, PLAIN, on_name("kEKG"))
    QTest.mouseMove(canvas, on_name("EKG"))  # on the way to the menu
    assert chosen_inputs(user, "detect", "pan-tompkins") == chosen_inputs(user, "detect", "ecg") == ["kEKG.bin"]
    QTest.mouseClick(canvas, LEFT, PLAIN, on_name("BKG"))
    assert chosen_inputs(user, "detect", "pan-tompkins") == ["EKG.bin"]
