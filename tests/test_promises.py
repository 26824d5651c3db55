"""What scripts rely on keeps working, and what users stored keeps opening."""

import dataclasses
import inspect
import shutil
from pathlib import Path

import beatmark
import beatmark.importer
import beatmark.plugin
import beatmark.plugin.dsp
from beatmark.editing.all_fusions import is_earlier_result
from beatmark.editing.journal import journals_folder
from beatmark.formats.importing import read_foreign
from beatmark.formats.tables import result_tables
from beatmark.formats.unisens.reading import read_recording
from beatmark.model.blindness import open_reading
from beatmark.model.overlap import recorded_channels
from beatmark.overview.trust import trust_by_channel
from beatmark.plugin.catalogue import load_catalogue
from beatmark.plugin.declaration import DECLARATION_ATTRIBUTE
from beatmark.review.why import account_at

HERE = Path(__file__).parent
STORED = HERE / "stored" / "1"


def public_interface():
    for module in (beatmark, beatmark.importer, beatmark.plugin, beatmark.plugin.dsp):
        for name in module.__all__:
            value = getattr(module, name)
            yield from _names(f"{module.__name__}.{name}", value)
            members = vars(value).items() if inspect.isclass(value) and "beatmark" in value.__module__ else ()
            for member, attribute in members:
                if not member.startswith("_"):
                    yield from _names(f"{module.__name__}.{name}.{member}", getattr(attribute, "__func__", attribute))
    for name, plugin in load_catalogue().plugins.items():
        yield from (f"plugin {name} input {number} {slot.takes}" for number, slot in enumerate(plugin.inputs))
        yield from (
            f"plugin {name} {setting.name} {choice}".strip()
            for setting in plugin.settings
            for choice in setting.choices or [""]
        )


def _names(name, value):
    yield name
    if inspect.isfunction(value) or dataclasses.is_dataclass(value):
        for number, argument in enumerate(inspect.signature(value).parameters.values()):
            if not argument.name.startswith("_") and argument.name not in ("self", "cls"):
                yield f"{name} {'keyword' if argument.kind is argument.KEYWORD_ONLY else number} {argument.name}"


def test_the_public_interface_only_grows():
    promised = set((HERE / "public_interface.txt").read_text(encoding="utf-8").splitlines())
    assert sorted(promised - set(public_interface())) == []


def test_a_recording_history_and_journal_of_format_1_open_whole(tmp_path):
    folder = shutil.copytree(STORED / "recording", tmp_path / "recording")
    shutil.copytree(STORED / "journal", journals_folder(folder.resolve()) / "left")
    (table,) = result_tables(read_recording(folder).recording)
    assert (table.rows[0], table.plots[0].curves[0].y.tolist()) == (["=beats", 2], [1.0])
    with beatmark.open(folder, recover=True) as review:
        beats = review.beats("beats.csv")
        assert (beats.times_s.tolist(), beats.labels, beats.comments) == ([1, 2.5], ["N", "V"], ["ä;\n", ""])
        assert (review.artefacts("II").kinds, review.channel("aVR").kind) == (["noise"], "cecg")
        assert all("is out of date" in warning for warning in review.warnings)  # the recovered edits came later
        assert [(item.reviewer, item.saved) for item in review.history()] == [("first", True)] * 5 + [
            ("second", False)
        ] * 2
        review.restore_first_state("beats.csv")
        assert review.beats("beats.csv").times_s.tolist() == [1, 2, 3]
        review.save()


def test_an_hdf5_export_of_format_1_imports():
    recording = read_foreign(STORED / "export.h5").recording
    assert (recording.track("beats.csv").events[0].tag.comment, recording.channels[0].read()[250]) == ("ä;\n", 1)


def test_suggested_labels_and_a_blind_reading_open_whole(tmp_path):
    stored = STORED.with_name("1-labels")
    folder = shutil.copytree(stored / "recording", tmp_path / "recording")
    shutil.copytree(stored / "journal", journals_folder(folder.resolve()) / "left")
    assert read_recording(folder).recording.track("auto.csv").untouched_result
    assert open_reading(read_recording(folder).recording).id == "reading.csv"
    with beatmark.open(folder, recover=True) as review:
        beats = review.beats("reading.csv")
        assert (beats.labels, list(beats.suggested)) == (list("NVNNN"), [True, False, True, False, True])
        review.restore_first_state("reading.csv")
        assert list(review.beats("reading.csv").suggested) == [True] * 5
    exported = read_foreign(stored / "export.h5").recording.track("reading.csv")
    assert [tag.status for tag in exported.events.row_tags()] == [1, 2, 1, 1, 1]


def test_a_journal_that_began_with_whole_tracks_brings_back_only_the_one_that_was_edited(tmp_path):
    folder = shutil.copytree(STORED.with_name("1-labels") / "recording", tmp_path / "recording")
    shutil.copytree(STORED.with_name("1-prepared") / "journal", journals_folder(folder.resolve()) / "left")
    (folder / "auto.csv").write_text("1500;N\n")
    with beatmark.open(folder, recover=True) as review:
        review.save()
    recording = read_recording(folder).recording
    assert {track.id: track.beat_times_s.tolist() for track in recording.tracks} == {
        "auto.csv": [1.5],
        "reading.csv": [1, 3, 4, 5],
    }


def test_compared_fusions_with_their_reasons_and_a_titled_table_open_whole(tmp_path):
    stored = STORED.with_name("1-fusions")
    folder = shutil.copytree(stored / "recording", tmp_path / "recording")
    shutil.copytree(stored / "journal", journals_folder(folder.resolve()) / "left")
    with beatmark.open(folder, recover=True) as review:
        review.save()
    recording = read_recording(folder).recording
    for track in map(recording.track, ("Auto_fusion.csv", "unsaved.csv")):
        assert (bool((account := account_at(recording, track, 5)).reason), account.problem) == (True, "")
        assert trust_by_channel(recording, track)["ecg.bin", 0].at(5) == 1
        assert is_earlier_result(track) == (track.id == "Auto_fusion.csv")
    assert [channel.name for channel in recorded_channels(recording, recording.track("ecg_aVR_ecg.csv"))] == ["ecg_aVR"]
    (table,) = result_tables(recording)
    assert (table.title, table.shown_headings) == ("Beats in all", {"n": "Count", "key": ""})


def test_an_analysis_keeps_its_own_parameter_called_explain():
    def count(beats: beatmark.Beats, *, explain: bool = False): ...

    declared = getattr(beatmark.plugin.plugin("count", summary="Counts.")(count), DECLARATION_ATTRIBUTE)
    assert (declared.explaining, [setting.name for setting in declared.tunable]) == ({}, ["explain"])
