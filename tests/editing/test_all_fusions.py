"""Running all fusions as one edit."""

import shutil
import threading
from pathlib import Path

import pytest

import beatmark
from beatmark.editing.all_fusions import fuse_all, fuse_and_save
from beatmark.formats.unisens.reading import read_recording
from beatmark.model.companions import companion_of
from beatmark.model.entries import EXPLANATION_CLASS
from beatmark.model.errors import CancelledError, PluginError
from beatmark.model.provenance import by_products
from beatmark.plugin.catalogue import Catalogue, load_catalogue
from support.recordings import files_of

SAMPLE = Path(__file__).parents[2] / "sample_data" / "simulated-rest"
REFERENCE = "EKG_Trig_A.csv"
PAIR = ["kEKG.bin", "PPGRueck.bin"]
OTHERS = """
from typing import Annotated
from beatmark.plugin import Beats, Input, Purpose, SensorKind, Table, plugin

@plugin("first", title="First of them", summary="", purpose=Purpose.FUSE)
def first(tracks: list[Beats]) -> Beats:
    return Beats(tracks[0].times_s)

@plugin("broken", summary="", purpose=Purpose.FUSE)
def broken(tracks: list[Beats]) -> Beats:
    raise ValueError("no luck")

@plugin("seismic", summary="", purpose=Purpose.FUSE)
def seismic(chest: Annotated[Beats, Input(kinds=[SensorKind.SCG])]) -> Beats:
    return chest

@plugin("tabular", summary="", purpose=Purpose.FUSE)
def tabular(tracks: list[Beats]) -> Table:
    return Table(["n"], [[len(tracks)]])
"""


@pytest.fixture
def sample(tmp_path):
    return shutil.copytree(SAMPLE, tmp_path / "sample")


def only(*names):
    """Each fusion costs a process."""
    plugins = load_catalogue().plugins
    return Catalogue({name: each for name, each in plugins.items() if each.purpose != "fuse" or name in names})


def test_every_bundled_fusion_runs_without_the_references_signal(sample):
    shares = []
    fused = fuse_and_save(sample, load_catalogue(), on_progress=shares.append)
    names = "Auto_fusion", "Quality_fusion", "Expectation_fusion", "Indicator_fusion", "Live_trigger", "Vollmer_fusion"
    assert (fused.track_ids, fused.left_out, max(shares)) == ([f"{name}.csv" for name in names], [], 1.0)
    minor = by_products(read_recording(sample).recording)
    assert ("Live_beats.csv" in minor, minor & set(fused.track_ids)) == (True, set())
    with beatmark.open(sample) as review:
        scores = [review.compare(REFERENCE, each, match="two-pass") for each in fused.track_ids]
        assert [score.overlap for score in scores] == [None] * len(names)
        assert min(scores[0].se, scores[0].ppv) > 98
        assert review.warnings == []
    recording = read_recording(sample).recording
    unexplained = [i for i in fused.track_ids if companion_of(recording, recording.track(i), EXPLANATION_CLASS) is None]
    assert unexplained == ["Live_trigger.csv"]


def test_other_peoples_fusions_join_in_and_one_that_cannot_says_why(sample, plugin_folder):
    (plugin_folder / "others.py").write_text(OTHERS)
    fused = fuse_and_save(sample, only("first", "broken", "seismic", "tabular"), sensors=[*PAIR, "absent.bin"])
    assert fused.track_ids == ["Auto_fusion.csv", "First_of_them.csv"]
    broken, seismic, tabular = fused.left_out
    assert broken.startswith("Broken was left out: broken failed: ValueError: no luck")
    assert seismic == "Seismic was left out: 'Chest' needs beats in one of these sensors: SCG."
    assert tabular == "Tabular was left out: Its main result is no track of beats."
    assert "sample has no channel absent.bin." in fused.notes


def test_another_run_replaces_its_own_results_and_keeps_the_users(sample):
    catalogue = only("indicator-fusion", "quality-fusion")
    fuse_and_save(sample, catalogue, sensors=[*PAIR, "BKG.bin", "PKG.bin"])
    with beatmark.open(sample) as review:
        review.remove_beats("kEKG_ecg.csv", 0, 5)
        review.remove_beats("Auto_fusion.csv", 0, 10)
        review.run("hrv", ["BKG_bcg.csv"])
        review.delete_track("Quality_fusion.csv")
        review.save()
        corrected = [review.beats(each).times_s.tolist() for each in ("kEKG_ecg.csv", "Auto_fusion.csv")]
    fused = fuse_and_save(sample, catalogue, sensors=PAIR)
    assert fused.track_ids == ["Auto_fusion_2.csv", "Quality_fusion.csv", "Indicator_fusion.csv"]
    assert "Auto_fusion.csv is kept as it is. The new result is Auto_fusion_2.csv." in fused.notes
    with beatmark.open(sample) as review:
        assert [review.beats(each).times_s.tolist() for each in ("kEKG_ecg.csv", "Auto_fusion.csv")] == corrected
        assert review.beats("Indicator_fusion.csv").times_s[0] > 5, "it was given the corrected track"
        assert [i in review.entry_ids for i in ("BKG_bcg.csv", "PKG_pcg.csv", "kEKG_ecg_2.csv")] == [True, False, False]
        review.rename_track("Quality_fusion.csv", "mine")
        review.save()
        before = set(review.entry_ids)
    assert fuse_and_save(sample, catalogue, sensors=PAIR).track_ids == fused.track_ids
    recording = read_recording(sample).recording
    assert {track.id for track in recording.tracks} - before == {"Quality_fusion.csv"}
    assert before <= recording.entries.keys()
    for track_id in ("Auto_fusion.csv", "Auto_fusion_2.csv", "mine.csv", "Quality_fusion.csv"):
        assert companion_of(recording, recording.track(track_id), EXPLANATION_CLASS) is not None


def test_one_sensor_is_detected_by_itself_and_most_fusions_need_more(sample):
    fused = fuse_and_save(sample, only("indicator-fusion", "quality-fusion"), sensors=["PPGRueck.bin"])
    assert fused.track_ids == ["Auto_fusion.csv", "Quality_fusion.csv"]
    assert fused.left_out[0].endswith("needs at least 2 inputs, and these sensors give 1.")
    assert "Only PPGRueck_pulse holds beats, so there is nothing to fuse it with." in fused.notes


def test_a_ticked_reference_signal_is_detected_anew_and_pointed_out(sample):
    fuse_and_save(sample, only("indicator-fusion"), sensors=["EKG.bin", "kEKG.bin"])
    with beatmark.open(sample) as review:
        assert review.compare(REFERENCE, "Indicator_fusion.csv").overlap["kind"] == "signal-and-others"


def test_cancelling_and_having_no_sensor_change_nothing(sample, small):
    recording, cancel, before = read_recording(sample).recording, threading.Event(), files_of(small)
    with pytest.raises(CancelledError):
        fuse_all(
            recording,
            load_catalogue(),
            recording.channels[1:3],
            None,
            on_progress=lambda _: cancel.set(),
            cancel=cancel,
        )
    with pytest.raises(PluginError, match="no sensor to fuse"):
        fuse_and_save(small, load_catalogue())
    assert files_of(small) == before
