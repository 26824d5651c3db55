import shutil

import numpy as np
import pytest

from beatmark.editing import beat_edits, journal
from beatmark.editing.session import Session
from beatmark.model.errors import SaveError
from support.recordings import event_entry, small_recording


@pytest.mark.parametrize("saved_between", [False, True])
def test_edits_are_recovered_from_a_journal_that_was_prepared(tmp_path, monkeypatch, saved_between):
    monkeypatch.setattr(journal, "_ROWS_PREPARED_FROM", 0)
    session = Session(path := small_recording(tmp_path / "r"))
    track_id = next(track.id for track in session.recording.tracks if len(track.beats) > 3)
    session.prepare_journal()
    assert not session.has_journals()
    for _ in range(2):
        if saved_between:
            session.save()  # which outdates what was prepared
        session.commit(beat_edits.remove_beats(session.recording.track(track_id), np.array([1])))
    session.close()
    again = Session(path)
    assert again.recover() == {}
    assert again.recording.track(track_id).events == session.recording.track(track_id).events
    again.close()


@pytest.fixture
def prepared(tmp_path, monkeypatch):
    """A session with 5,000 beats, whose journal is prepared."""
    monkeypatch.setattr(journal, "_ROWS_PREPARED_FROM", 1000)
    rows = "".join(f"{stamp};N\n" for stamp in range(5000))
    session = Session(small_recording(tmp_path / "r", [event_entry("long.csv")], {"long.csv": rows}))
    session.prepare_journal()
    yield session
    session.close()


def delete_beat(session, row):
    session.commit(beat_edits.remove_beats(session.recording.track("long.csv"), [row]))


def stored_bytes(user_home):
    return sum(file.stat().st_size for file in user_home.glob("journals/*/*/*"))


def test_the_first_edit_after_opening_or_saving_writes_only_itself(prepared, user_home):
    for _ in range(2):
        before = stored_bytes(user_home)
        delete_beat(prepared, 1)
        assert 0 < stored_bytes(user_home) - before < 1000 < before / 10
        prepared.save()
        assert not stored_bytes(user_home)
        prepared.prepare_journal()
    prepared.close()
    assert not list(user_home.glob("journals/*/*"))


def test_a_prepared_journal_is_recovered_whole_after_someone_else_has_saved(prepared):
    delete_beat(prepared, 1)
    other = Session(prepared.folder)
    delete_beat(other, 7)
    other.save()
    prepared.close()
    moved = other.recover()
    assert other.recording.track(moved["long.csv"]).events == prepared.recording.track("long.csv").events
    assert other.recording.track("long.csv").events.stamps[:9].tolist() == [0, 1, 2, 3, 4, 5, 6, 8, 9]
    other.close()


def test_what_was_prepared_follows_what_someone_else_saves(prepared):
    other = Session(prepared.folder)
    delete_beat(other, 7)
    other.save()
    assert prepared.refresh() == ["long.csv"]
    prepared.prepare_journal()
    delete_beat(prepared, 1)
    prepared.close()
    assert other.recover() == {}
    assert other.recording.track("long.csv").events.stamps[:8].tolist() == [0, 2, 3, 4, 5, 6, 8, 9]
    other.close()


def test_a_draft_goes_once_its_review_has_crashed_and_no_sooner(prepared, user_home):
    second, third = Session(prepared.folder), Session(prepared.folder)
    second.prepare_journal()
    assert len(drafts := set(user_home.glob("journals/*/*"))) == 2
    prepared._journal.release()  # as the end of its process would
    assert third.recoverable() == []
    third.prepare_journal()
    assert set(user_home.glob("journals/*/*")) & drafts == {second._journal.folder}
    second.close()
    third.close()


def test_a_recording_opens_although_no_journal_can_be_prepared(prepared, user_home):
    prepared.close()
    shutil.rmtree(user_home / "journals")
    (user_home / "journals").touch()
    session = Session(prepared.folder)
    session.prepare_journal()
    with pytest.raises(SaveError, match="Cannot write"):
        delete_beat(session, 1)
    (user_home / "journals").unlink()
    delete_beat(session, 1)
    session.close()
    assert len(Session(prepared.folder).recoverable()) == 1
