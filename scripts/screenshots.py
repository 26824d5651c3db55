"""Make the manual's screenshots from the simulated demo: `uv run python scripts/screenshots.py`."""

import os
import tempfile
from pathlib import Path

import numpy as np

from beatmark.gui.shell.platform import use_offscreen

IMAGES = Path(__file__).parents[1] / "docs" / "images"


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


def main():
    use_offscreen()
    from beatmark.demo import prepare_demo
    from beatmark.editing.beat_edits import replace_beats, rows_between
    from beatmark.gui.panels.plugins import PluginPanel
    from beatmark.gui.shell.application import start_application
    from beatmark.gui.shell.commands.demo import show_demo_comparison
    from beatmark.gui.shell.main_window import MainWindow
    from beatmark.review.gallery import Order

    application, window = start_application(), MainWindow()
    window.resize(1500, 900)
    window.show()
    window.open_path(prepare_demo())
    page, bench = window.context.page, window.context.bench

    def save(name, *, message=False):
        page.notice.hide()
        if not message:
            bench.status.post("")
        page.settle()
        application.processEvents()
        window.grab().save(str(IMAGES / f"{name}.png"))

    show_demo_comparison(window.context)
    save("comparison")

    window.resize(1366, 700)
    bench.comparisons.choose(test_ids=())
    for channel in bench.document.recording.channels:
        bench.setup.set_channel_hidden(channel.key, hidden=channel.name not in ("EKG", "kEKG", "PPGRueck", "BKG"))
    page.show_panel("artefacts")
    bench.navigator.step_span(1)
    save("artefacts")

    bench.selection.activate("kEKG_Trig_A.csv")
    page.show_panel("doubts")
    page.settle()
    window.commands.actions["doubt-next"].trigger()
    save("doubts", message=True)

    bench.viewport.go_to(0)
    window.commands.actions["page-view"].trigger()
    save("page")
    bench.paging.leave()

    bench.selection.activate("EKG_Trig_A.csv")
    form = page.panel("plugin", PluginPanel)
    form.choose(page.catalogue().named("hrv"))
    form.run()
    while form.running:
        application.processEvents()
    save("results")
    bench.editor.undo()
    page.show_panel("doubts")

    reference = bench.document.track("EKG_Trig_A.csv")
    rows = rows_between(reference, 20.0, 55.0)
    late_s = reference.events.stamps[rows] / reference.rate_hz + 0.26
    bench.selection.activate(reference.id)
    bench.document.commit(replace_beats(bench.document.recording, reference, rows, late_s, "Shift", manual=False))
    while bench.doubts.ranking:
        application.processEvents()
    window.commands.actions["doubt-next"].trigger()
    save("steady-error", message=True)
    bench.editor.undo()
    window.documents.drop_page()

    window.open_path(holter_with_ectopic_beats(Path(os.environ["BEATMARK_HOME"]) / "simulated-holter"))
    page, bench = window.context.page, window.context.bench
    window.resize(1366, 740)
    page.show_panel("shapes")
    bench.gallery.open(bench.gallery.whole_set())
    page.settle()
    bench.gallery.set_order(Order.PREMATURE)
    page.settle()
    bench.gallery.grid.select(bench.gallery.grid.block((0, 0), (1, bench.gallery.grid.columns - 1)))
    window.commands.actions["confirm"].trigger()
    bench.gallery.grid.select(bench.gallery.grid.block((2, 0), (2, 5)))
    save("gallery")
    window.documents.drop_page()


if __name__ == "__main__":
    IMAGES.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as home:
        os.environ.update(BEATMARK_HOME=home, LANGUAGE="en")
        main()
