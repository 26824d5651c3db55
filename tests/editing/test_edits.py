import numpy as np
import pytest

import beatmark
from beatmark import BeatmarkError
from beatmark.editing import span_edits
from beatmark.editing.session import Session
from support.data import copy_of
from support.recordings import BEATS_S, event_entry, small_recording


def spans_of(marks):
    return list(zip(marks.starts_s.tolist(), marks.ends_s.tolist(), strict=True))


@pytest.mark.parametrize("lead", ["II", "aVR"])
def test_snapping_finds_the_peak_of_the_leads_own_polarity(small, lead):
    with beatmark.open(small) as review:
        track = review.new_track("mine", lead)
        for time_s in BEATS_S[:6]:
            review.add_beat(track, time_s + 0.04, snap=True)
        review.add_beat(track, 9.04)
        assert review.beats(track).times_s.tolist() == [1, 2, 3, 4, 5, 6, 9.04]


def test_snapping_follows_where_the_tracks_triggers_sit(tmp_path):
    folder = small_recording(tmp_path)
    wave = np.rint(1000 * np.cos(2 * np.pi * np.arange(5000) / 250 + np.pi)).astype("<i2")
    (folder / "ecg.bin").write_bytes(np.column_stack([wave, wave]).tobytes())
    with beatmark.open(folder) as review:
        review.move_beat("beats.csv", 5.0, 5.05, snap=True)
        assert review.beats("beats.csv").times_s[4] == 5.0


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        (lambda r: r.add_beat("beats.csv", 3.0), "already has a beat"),
        (lambda r: r.add_beat("beats.csv", 21.0), "outside the recording"),
        (lambda r: r.add_beat("beats.csv", float("nan")), "outside the recording"),
        (lambda r: r.add_beat("nothing.csv", 1.5), "Choose from: beats.csv"),
        (lambda r: r.move_beat("beats.csv", 3.0, 4.0), "already has a beat"),
        (lambda r: r.remove_beat("beats.csv", 3.2), "The nearest is at 3.0 s"),
        (lambda r: r.label_beat("beats.csv", 3.0, "(A"), "cannot be a label"),
        (lambda r: r.mark_artefact("II", 3, 2), "must end after it starts"),
        (lambda r: r.mark_artefact("V6", 2, 3), "Choose from: ecg.bin:II"),
        (lambda r: r.new_track("../x"), "cannot name an entry"),
        (lambda r: r.new_track("Be-ats"), "is taken"),
        (lambda r: r.rename_track("beats.csv", "stray"), "is taken"),
        (lambda r: r.delete_track("ecg.bin"), "no track"),
    ],
)
def test_an_edit_that_makes_no_sense_is_refused_and_changes_nothing(small, edit, cause):
    (small / "stray.csv").write_text("someone's notes")
    with beatmark.open(small) as review:
        with pytest.raises(BeatmarkError, match=cause):
            edit(review)
        assert (review.unsaved_edits, review.undo()) == (0, False)


def test_an_artefact_holds_for_its_own_channel_and_is_deleted_alone(small):
    with beatmark.open(small) as review:
        for channel, start_s in (("II", 1), ("II", 3), ("II", 5), ("ecg.bin", 7), (None, 9)):
            review.mark_artefact(channel, start_s, start_s + 1)
        review.remove_artefact("II", 3.5)
        review.save()
    review = beatmark.open(small)
    assert review.entry_ids[2:] == ["Artefakt_ecg_II.csv", "Artefakt_ecg.csv", "artifact.csv"]
    assert spans_of(review.artefacts("II")) == [(1, 2), (5, 6), (7, 8), (9, 10)]
    assert spans_of(review.artefacts("aVR")) == [(7, 8), (9, 10)]


def test_the_studys_artefacts_alternate_and_keep_doing_so(tmp_path):
    folder = small_recording(tmp_path, [event_entry("Artefakt_ecg.csv", "")], {"Artefakt_ecg.csv": "1000;M\n2000;M\n"})
    with beatmark.open(folder) as review:
        review.mark_artefact("ecg.bin", 2, 3)
        review.mark_artefact("ecg.bin", 0.2, 1.5)
        assert spans_of(review.spans(review.copy_track("Artefakt_ecg.csv", "other"))) == [(0.2, 2), (2, 3)]
        review.save()
    assert (folder / "Artefakt_ecg.csv").read_text() == "200;M;\n2000;M;\n2000;M;\n3000;M;\n"


@pytest.mark.parametrize("rows", ["1000;M\n", "1000;(artifact\n"])
def test_an_event_without_a_partner_never_captures_a_new_mark(tmp_path, rows):
    folder = small_recording(tmp_path, [event_entry("Artefakt_ecg.csv", "")], {"Artefakt_ecg.csv": rows})
    with beatmark.open(folder) as review:
        with pytest.raises(BeatmarkError, match=r"00:01.000 that pairs with no other"):
            review.mark_artefact("ecg.bin", 5, 6)
        review.remove_beat("Artefakt_ecg.csv", 1.0)
        review.mark_artefact("ecg.bin", 5, 6)
        assert spans_of(review.artefacts("II")) == [(5, 6)]


def test_overlapping_kinds_and_single_leads_survive_a_resize(tmp_path):
    folder = copy_of("ecg-overlapping-artefacts", tmp_path)
    before = (folder / "ref_artefacts.csv").read_text().split()
    assert [len(beatmark.open(folder).artefacts(f"ecg.bin:{lead}")) for lead in (0, 1)] == [6, 4]
    session = Session(folder)
    track = session.recording.track("ref_artefacts.csv")
    session.commit(span_edits.change_span(session.recording, track, track.spans[1], end_s=10.0))
    session.save()
    after = [row.rstrip(";") for row in (folder / "ref_artefacts.csv").read_text().split()]
    assert after == [row.replace("1900;", "2000;") for row in before]


def test_a_tracks_signal_and_a_sensors_kind_are_saved(tmp_path):
    folder = copy_of("holter-one-hour", tmp_path)
    with beatmark.open(folder) as review:
        assert review.beats("trigger_reference.csv").channel.name == "ecg_m500_250_CH1"
        review.set_track_channel("trigger_reference.csv", "ecg_padsy_250.bin:B")
        review.set_sensor_kind("CH2", "cecg")
        review.save()
    review = beatmark.open(folder)
    assert review.beats("trigger_reference.csv").channel.name == "ecg_padsy_250_B"
    assert [review.channel(name).kind for name in ("CH1", "CH2", "x")] == ["ecg", "cecg", "acceleration"]


def test_the_history_says_who_did_what_and_restores_the_first_state_across_saves(small):
    for reviewer, edit in (
        ("first reader", lambda r: r.remove_beat("beats.csv", 2.0)),
        ("second reader", lambda r: r.rename_track("beats.csv", "gold")),
        ("second reader", lambda r: r.move_beat("gold.csv", 3.0, 3.1)),
    ):
        with beatmark.open(small, reviewer=reviewer) as review:
            edit(review)
            review.add_beat(review.entry_ids[1], 0.5)
            review.undo()
            review.save()
    with beatmark.open(small) as review:
        assert [(item.reviewer, item.summary) for item in review.history()] == [
            ("first reader", "Delete beat at 00:02.000"),
            ("second reader", "Rename beats.csv to gold.csv"),
            ("second reader", "Move beat from 00:03.000 to 00:03.100"),
        ]
        review.restore_first_state("gold.csv")
        assert review.beats("gold.csv").times_s.tolist() == BEATS_S.tolist()


def test_a_damaged_line_of_the_history_is_kept_and_stops_nothing(small):
    (small / "beatmark-history.jsonl").write_text('{"version": 9, "new": 1}\n{"version": 1, "change": {"id"')
    with beatmark.open(small) as review:
        review.remove_beat("beats.csv", 2.0)
        review.save()
        assert len(review.history()) == 1
    assert (
        (small / "beatmark-history.jsonl")
        .read_text()
        .startswith('{"version": 9, "new": 1}\n{"version": 1, "change": {"id"\n')
    )


def test_a_scripts_phases_come_back_with_their_names(small):
    with beatmark.open(small) as review:
        track = review.new_track("phases", holds="spans")
        review.mark_span(track, 1.0, 4.5, "rest")
        review.mark_span(track, 4.5, 9.0, "talking", "loud; fast")
        review.save()
    with beatmark.open(small) as review:
        phases = review.spans(track)
        assert spans_of(phases) == [(1.0, 4.5), (4.5, 9.0)]
        assert (list(phases.kinds), list(phases.comments)) == (["rest", "talking"], ["", "loud; fast"])
