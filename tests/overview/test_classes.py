import numpy as np
import pytest

from beatmark.editing.beat_edits import label_beats, remove_beats
from beatmark.model.beat_classes import class_of
from beatmark.model.labels import is_suggested
from beatmark.overview import classes
from beatmark.overview.classes import class_flag, classes_present, flags_by_cell
from support.labelled_tracks import labelled_track


def counted_by_hand(track, cells, cell_s):
    flags = dict.fromkeys(cells, 0)
    for stamp, tag in track.events:
        if (cell := stamp / track.rate_hz // cell_s) in flags and class_of(tag.type) != "N":
            flags[cell] |= class_flag(class_of(tag.type), suggested=is_suggested(tag))
    return list(flags.values())


@pytest.mark.parametrize("cell_s", [3.0, 80.0])
def test_the_classes_of_each_cell_follow_edits(cell_s):
    rng = np.random.default_rng(2)
    track = labelled_track("".join(rng.choice(["N", "V", "V?", "A"], 2000, p=[0.98, 0.01, 0.005, 0.005])))
    cells = range(-1, round(2100 / cell_s))
    for _ in range(20):
        assert flags_by_cell(track, cells, cell_s).tolist() == counted_by_hand(track, cells, cell_s)
        rows = int(rng.integers(1500)) + np.arange(rng.integers(1, 20))
        step = label_beats(track, rows, rng.choice(["F", "N"])) if rng.random() < 0.7 else remove_beats(track, rows)
        track = step.edits[0].applied_to(track) if step.edits else track


def test_the_first_label_looks_only_at_its_own_bin(monkeypatch):
    assert classes_present(track := labelled_track("N" * 2000)) == []
    read, flags = [], classes._flags
    monkeypatch.setattr(classes, "_flags", lambda each, beats: read.append(beats) or flags(each, beats))
    assert classes_present(track := label_beats(track, [900], "V").edits[0].applied_to(track)) == ["V"]
    assert sum(beats.stop - beats.start for beats in read) < 20
    assert flags_by_cell(track, range(30), 80.0).tolist() == counted_by_hand(track, range(30), 80.0)


def test_a_class_is_gone_with_its_last_beat():
    assert classes_present(track := labelled_track("NVNAN")) == ["V", "S"]
    assert classes_present(remove_beats(track, [1]).edits[0].applied_to(track)) == ["S"]
