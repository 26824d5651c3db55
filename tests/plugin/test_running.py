import io
import json
import pickle
import threading

import numpy as np
import pytest

import beatmark
from beatmark import BeatmarkError
from beatmark.editing.plugin_runs import run_plugin
from beatmark.editing.session import Session
from beatmark.formats.tables import read_table
from beatmark.formats.unisens.reading import read_recording
from beatmark.model.errors import CancelledError
from beatmark.model.signals import Channel, signal_of
from beatmark.model.staleness import stale_results
from beatmark.plugin import catalogue
from support.recordings import BEATS_S, assert_valid_header, spikes

pytestmark = pytest.mark.usefixtures("plugin_folder")


def test_a_dropped_in_plugin_runs_and_its_result_knows_how_it_was_made(small):
    with beatmark.open(small) as review:
        assert review.run("peaks", ["aVR"], parameters={"level": "0,95"}) == ["peaks.csv"]
        assert review.warnings == ["peaks: a note"]
        review.save()
    track = read_recording(small).recording.track("peaks.csv")
    assert (track.beat_times_s.tolist(), track.rate_hz) == (BEATS_S.tolist(), 250)
    assert [track.attributes[key] for key in ("plugin", "signal", "lead", "inputs")] == [
        "peaks",
        "ecg.bin",
        "1",
        '["ecg.bin:aVR"]',
    ]
    assert json.loads(track.attributes["parameters"]) == {"level": 0.95}


def test_a_range_gives_results_only_there_and_on_the_recordings_time(small):
    with beatmark.open(small) as review:
        assert review.beats(review.run("peaks", range_s=(4.501, 8.5))[0]).times_s.tolist() == [5, 6, 7, 8]
        review.run("everything", range_s=(4.5, 8.5))
        doubled = review.channel("doubled.bin").read()
    assert np.isnan(doubled[:1125]).all()
    np.testing.assert_allclose(doubled[1125:], spikes()[1125:2125] / 500)


@pytest.mark.parametrize("editor", ["Beatmark", "another program"])
def test_a_run_replaces_its_own_result_but_nobodys_edits(small, editor):
    with beatmark.open(small) as review:
        assert review.run("peaks") == review.run("peaks", parameters={"level": 0.5}) == ["peaks.csv"]
        if editor == "Beatmark":
            review.remove_beat("peaks.csv", 1.0)
        review.save()
    if editor == "another program":
        (small / "peaks.csv").write_text("250;N;\n")
    with beatmark.open(small) as review:
        for output, why in (("peaks.csv", "has manual edits"), ("beats", "was not made by a plugin")):
            with pytest.raises(BeatmarkError, match=why):
                review.run("peaks", output=output)
        assert review.run("peaks") == ["peaks_2.csv"]


def test_each_kind_of_result_is_one_edit_that_survives_a_crash_and_a_save(small):
    with beatmark.open(small) as crashed:
        crashed.mark_artefact("II", 7, 8)
        ids = crashed.run("everything", output="x")
    assert ids == ["x.csv", "x_doubled.bin", "x_rate.csv", "x_proposed.csv"]
    with beatmark.open(small, recover=True) as review:
        review.save()
    assert_valid_header(small)
    with beatmark.open(small) as review:
        np.testing.assert_allclose(review.channel("x_doubled.bin").read(), spikes() / 500)
        assert (small / "x_rate.csv").read_text() == "1000;60.0\n2000;NaN\n"
        assert (review.spans("x_proposed.csv").kinds, len(review.artefacts("II"))) == (["noise", "spike"], 1)
        recording = read_recording(small).recording
        table = read_table(recording, recording.entries["x.csv"])
        assert table.rows == [["=beats", 19], ["marked", 1], ["undefined", None]]
        assert table.plots[0].curves[0].y.tolist() == [1] * 18
        assert "x.csv" not in stale_results(recording)
        review.remove_beat("beats.csv", 1.0)
        review.save()
        recording = read_recording(small).recording
        assert "x.csv" in stale_results(recording)
        review.run("everything", ["aVR"], output="x")
        review.save()
        review.undo()
        review.save()
    np.testing.assert_allclose(beatmark.open(small).channel("x_doubled.bin").read(), spikes() / 500)


@pytest.mark.parametrize(
    ("how", "cause"),
    [
        ("raise", r"ZeroDivisionError.*user_plugins.py, line"),
        ("crash", "status 9"),
        ("exit", "SystemExit"),
        ("nonsense", "returned int"),
    ],
)
def test_a_plugin_that_fails_costs_a_message_and_nothing_else(small, how, cause):
    with beatmark.open(small) as review:
        review.remove_beat("beats.csv", 1.0)
        with pytest.raises(BeatmarkError, match=f"misbehave failed: .*{cause}"):
            review.run("misbehave", parameters={"how": how})
        assert (review.unsaved_edits, len(review.entry_ids)) == (1, 2)


def test_a_plugin_that_hangs_can_be_cancelled(small):
    cancel, declared = threading.Event(), catalogue.load_catalogue().named("misbehave")
    with pytest.raises(CancelledError):
        run_plugin(Session(small), declared, [], {"how": "hang"}, on_progress=lambda _: cancel.set(), cancel=cancel)


def test_a_file_that_cannot_be_loaded_is_named_and_the_other_plugins_stay(plugin_folder):
    (plugin_folder / "broken.py").write_text("import nothing_of_that_name\n")
    (plugin_folder / "crashing.py").write_text("import os\nos._exit(3)\n")
    found = catalogue.load_catalogue()
    assert {"peaks", "threshold"} <= set(found.plugins)
    assert ["broken.py" in found.problems[0], "crashing.py" in found.problems[1]] == [True, True]


@pytest.mark.parametrize(
    ("name", "inputs", "parameters", "cause"),
    [
        ("peaks", [], {"level": 6}, "from 0 up to 5 mV"),
        ("peaks", [], {"level": "nan"}, "cannot be"),
        ("peaks", [], {"height": 1}, "Choose from: level"),
        ("peaks", ["II", "aVR"], {}, "no use for aVR"),
        ("peaks", ["beats.csv"], {}, "no channel"),
        ("indicator-fusion", [], {}, "at least 2"),
        ("expectation-fusion", [], {}, "PPG triggers"),
    ],
)
def test_wrong_inputs_and_parameters_are_explained_before_the_run(small, name, inputs, parameters, cause):
    with pytest.raises(BeatmarkError, match=cause):
        beatmark.open(small).run(name, inputs, parameters=parameters)


@pytest.mark.parametrize("cached", ["stem", "kind"])
def test_a_channel_can_be_sent_while_another_thread_looks_at_it(cached):
    class Meanwhile(pickle.Pickler):
        def reducer_override(self, value):
            if isinstance(value, np.ndarray):
                getattr(signal_of(channel) if cached == "stem" else channel, cached)
            return NotImplemented

    channel = Channel.from_values(np.arange(3.0), rate_hz=1.0, name="ecg")
    Meanwhile(sent := io.BytesIO()).dump(channel)
    assert pickle.loads(sent.getvalue()).read().tolist() == [0, 1, 2]
