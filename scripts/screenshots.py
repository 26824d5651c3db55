"""Make the manual's screenshots from simulated recordings: `uv run python scripts/screenshots.py [PART]...`."""

import os
import shutil
import sys
import tempfile
from pathlib import Path

import numpy as np
from PIL import Image

from beatmark.gui.shell.platform import use_offscreen

PROJECT = Path(__file__).parents[1]
IMAGES = PROJECT / "docs" / "images"

# The time and the width of each wave in seconds, and its height in two leads in mV.
_QRST = [(-0.025, 0.009, -0.1, 0.15), (0, 0.012, 1.2, -0.3), (0.028, 0.012, -0.25, -0.7), (0.26, 0.055, 0.3, 0.12)]
_WAVES = {
    "N": [(-0.17, 0.028, 0.13, 0.06), *_QRST],
    "S": [(-0.13, 0.024, -0.09, 0.08), *_QRST],
    "V": [(0, 0.036, 1.5, -1.4), (0.055, 0.025, 0.4, -0.3), (0.27, 0.07, -0.55, 0.6)],
}


def holter_with_ectopic_beats(folder):
    """Simulate two leads with a few premature beats, and let `auto` find and label them."""
    import beatmark
    from beatmark.formats.unisens.writing import write_recording
    from beatmark.model.recording import Recording
    from beatmark.model.signals import Signal

    random, rate_hz, sinus_s = np.random.default_rng(0), 250, 1.0
    times_s = np.arange(600 * rate_hz) / rate_hz
    leads = random.normal(0, 0.012, (len(times_s), 2)) + 0.05 * np.sin(1.3 * times_s)[:, np.newaxis]
    kind = "N"
    while sinus_s < times_s[-1] - 1:
        kind = random.choice(list("NSV"), p=[0.91, 0.03, 0.06]) if kind == "N" else "N"
        at_s, size = sinus_s - (kind != "N") * random.uniform(0.18, 0.3), random.normal(1, 0.05)
        near = np.flatnonzero(np.abs(times_s - at_s) < 0.6)
        for lag_s, width_s, *heights_mv in _WAVES[kind]:
            leads[near] += size * np.outer(np.exp(-(((times_s[near] - at_s - lag_s) / width_s) ** 2)), heights_mv)
        sinus_s = (at_s if kind == "S" else sinus_s) + 0.85 + 0.03 * np.sin(1.3 * sinus_s)
    ecg = Signal(id="ECG.bin", rate_hz=rate_hz, stored=leads, channel_names=("II", "V1"), unit="mV")
    write_recording(Recording(name=folder.name, entries={ecg.id: ecg}, properties={"simulated": "true"}), folder)
    review = beatmark.open(folder)
    review.run("auto")
    review.save()
    return folder


def settle(window):
    from PySide6.QtWidgets import QApplication

    for _ in range(3):  # what a thread brings can start another
        (window.documents.page or window.context.studies.page).settle()
        QApplication.processEvents()


def save(window, name, *, message=False):
    if (page := window.documents.page) is not None:
        page.notice.hide()
        if not message:
            page.bench.status.post("")
    settle(window)
    window.grab().save(str(path := IMAGES / f"{name}.png"))
    with_palette(Image.open(path).convert("RGB")).save(path, optimize=True)


def with_palette(picture):
    """The manual ships in the wheel, and a palette takes a third of the room."""
    reduced = picture.quantize(256, Image.Quantize.MAXCOVERAGE)
    # Each colour becomes the mean of its pixels, or large areas would be tinted.
    numbers = np.asarray(reduced).ravel()
    sums = [np.bincount(numbers, np.asarray(band).ravel()) for band in picture.split()]
    reduced.putpalette(np.rint(sums / np.maximum(np.bincount(numbers), 1)).T.astype(np.uint8).tobytes())
    return reduced


def command(window, *names):
    for name in names:
        window.commands.actions[name].trigger()
        settle(window)


def run_plugin(window, name):
    from beatmark.gui.panels.plugins import PluginPanel

    page = window.context.page
    form = page.panel("plugin", PluginPanel)
    page.show_panel("plugin")
    form.choose(page.catalogue().named(name), page.bench.setup.picked)
    form.run()
    while form.running:
        settle(window)


def show_channels(bench, *names):
    for channel in bench.document.recording.channels:
        bench.setup.set_channel_hidden(channel.key, hidden=channel.name not in names)


def tutorial(window, home):
    from beatmark.editing.all_fusions import fuse_all
    from beatmark.editing.fusion_inputs import usual_sensors

    window.resize(1280, 720)
    window.open_path(shutil.copytree(PROJECT / "sample_data" / "simulated-rest", home / "simulated-rest"))
    page, bench = window.context.page, window.context.bench
    bench.setup.make_current(bench.document.recording.resolve_channels("kEKG")[0])
    run_plugin(window, "pan-tompkins")
    save(window, "tutorial-detect", message=True)
    command(window, "doubt-next")
    save(window, "tutorial-doubt", message=True)
    command(window, "take-fix", "delete", "doubt-next", "delete")

    recording, catalogue = bench.document.recording, page.catalogue()
    reference = recording.track("EKG_Trig_A.csv")
    step, fused = fuse_all(recording, catalogue, usual_sensors(recording, catalogue, reference), reference)
    bench.document.commit(step)
    bench.plugin_results.present_fusions(fused, reference.id)
    command(window, "start", "disagreement-next", "why")
    save(window, "tutorial-compare", message=True)


def demo(window, _home):
    from beatmark.demo import prepare_demo
    from beatmark.editing.beat_edits import replace_beats, rows_between
    from beatmark.gui.panels.demo_guide import DemoGuide
    from beatmark.gui.shell.commands.demo import show_demo_comparison

    window.resize(1500, 900)
    window.open_path(prepare_demo())
    page, bench = window.context.page, window.context.bench
    show_demo_comparison(window.context)
    page.findChild(DemoGuide).dismiss.click()
    save(window, "comparison")
    command(window, "disagreement-next", "why")
    save(window, "why", message=True)

    window.resize(1366, 700)
    bench.comparisons.choose(test_ids=())
    bench.questions.dismiss()
    bench.setup.toggle_trust_bands()
    show_channels(bench, "EKG", "kEKG", "PPGRueck", "BKG")
    bench.selection.activate("EKG_Trig_A.csv")
    page.show_panel("artefacts")
    bench.navigator.step_span(1)
    save(window, "artefacts")

    bench.selection.activate("kEKG_Trig_A.csv")
    page.show_panel("doubts")
    settle(window)
    command(window, "doubt-next")
    save(window, "doubts", message=True)

    bench.viewport.go_to(0)
    command(window, "page-view")
    save(window, "page")
    bench.paging.leave()

    bench.selection.activate("EKG_Trig_A.csv")
    run_plugin(window, "hrv")
    save(window, "results")
    bench.editor.undo()
    page.show_panel("doubts")

    reference = bench.document.track("EKG_Trig_A.csv")
    rows = rows_between(reference, 20.0, 55.0)
    late_s = reference.events.stamps[rows] / reference.rate_hz + 0.26
    bench.selection.activate(reference.id)
    bench.document.commit(replace_beats(bench.document.recording, reference, rows, late_s, "Shift", manual=False))
    while bench.doubts.ranking:
        settle(window)
    command(window, "doubt-next")
    save(window, "steady-error", message=True)
    bench.editor.undo()


def labels(window, home):
    from beatmark.review.gallery import Order

    window.resize(1366, 740)
    window.open_path(holter_with_ectopic_beats(home / "simulated-holter"))
    page, bench = window.context.page, window.context.bench
    page.show_panel("events")
    settle(window)
    command(window, "event-next")
    save(window, "events", message=True)
    page.show_panel("shapes")
    bench.gallery.open(bench.gallery.whole_set())
    settle(window)
    bench.gallery.set_order(Order.PREMATURE)
    settle(window)
    bench.gallery.grid.select(bench.gallery.grid.block((0, 0), (1, bench.gallery.grid.columns - 1)))
    command(window, "confirm")
    bench.gallery.grid.select(bench.gallery.grid.block((2, 0), (2, 5)))
    save(window, "gallery")


def study(window, home):
    import beatmark
    from beatmark.study.simulated import simulate_study

    simulate_study(folder := home / "simulated-study", 6, ["manoeuvres"])
    for path in sorted(folder.iterdir()):
        with beatmark.open(path) as review:
            review.run("auto", ["kEKG", "BKG"])
            review.save()
    window.resize(1280, 360)
    window.open_path(folder)
    settle(window)
    window.context.studies.page.study.choose_working_track("auto.csv")
    while window.context.studies.page.study.estimates_left:
        settle(window)
    save(window, "study")
    window.context.studies.drop_page()


def main(home):
    use_offscreen()
    from beatmark.gui.shell.application import start_application
    from beatmark.gui.shell.main_window import MainWindow

    start_application()
    failures = []
    sys.excepthook = lambda _kind, error, _trace: failures.append(error)  # Qt would carry on
    window = MainWindow()
    window.show()
    for pictures in (tutorial, demo, labels, study):
        if pictures.__name__ in sys.argv[1:] or not sys.argv[1:]:
            pictures(window, home)
            window.documents.drop_page()
    sys.excepthook = sys.__excepthook__
    if failures:
        raise failures[0]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        os.environ.update(BEATMARK_HOME=scratch, LANGUAGE="en")
        main(Path(scratch))
