import hashlib
import os
import shutil
from pathlib import Path

import pytest

from beatmark.gui.state.settings import UserSettings, recent_folders
from support.studies import settled

STORED = Path(__file__).parents[2] / "stored" / "1-settings"


@pytest.fixture
def stored_settings(user_home, small):
    (views := user_home / "settings" / "views").mkdir(parents=True)
    shutil.copy(STORED / "settings.json", views.parent)
    shutil.copy(STORED / "view.json", views / f"{hashlib.sha256(os.fsencode(small)).hexdigest()[:24]}.json")


def test_settings_and_a_view_of_format_1_open_whole(stored_settings, user, small):
    bench = user.open(small).bench
    assert (bench.document.reviewer, user.page.side.current_name) == ("Müller", "history")
    assert (recent_folders(), UserSettings().get("theme", "")) == ([small, Path("study/P01")], "dark")
    assert (bench.viewport.start_s, bench.setup.order) == (7, [("ecg.bin", 1), ("ecg.bin", 0)])
    assert (bench.setup.display_filter.baseline, bench.selection.active_track.id) == (True, "beats.csv")
    (lane,) = user.page.canvas.stack.scrolling
    assert (lane.channel.name, lane.style.inverted, lane.style.gain) == ("ecg_II", True, 1.4)


def test_a_studys_choices_of_format_1_open_whole(user_home, user, tmp_path):
    stored, folder = STORED.with_name("1-fusions"), tmp_path.resolve() / "study"
    shutil.copytree(stored / "recording", folder / "a")
    (views := user_home / "settings" / "views").mkdir(parents=True, exist_ok=True)
    shutil.copy(stored / "study.json", views / f"{hashlib.sha256(os.fsencode(folder)).hexdigest()[:24]}.json")
    user.window.studies.open(folder)
    settled(user).show_tab("comparison")
    page = settled(user)
    assert (page.study.working_id, page.comparison.reference_id) == ("Auto_fusion.csv", "beats.csv")
    assert (page.comparison.matching.currentData(), page.comparison.start.text()) == ("auto", "2")
    assert page.comparison.tracks_button.text() == "Tracks: 2 of 3"
