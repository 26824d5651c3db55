from pathlib import Path

import pytest
from PySide6.QtCore import QObject, Signal

from beatmark.gui import state
from beatmark.gui.state.settings import UserSettings


@pytest.fixture
def emitted(bench):
    """The public signals of all parts but the messages and the readout, in the order of their emission."""
    names = []
    for part_name, part in vars(bench).items():
        if isinstance(part, QObject) and part_name not in ("status", "readout"):
            for name, signal in vars(type(part)).items():
                if isinstance(signal, Signal) and not name.startswith("_"):
                    getattr(part, name).connect(lambda *_, name=f"{part_name}.{name}": names.append(name))
    return names


@pytest.mark.parametrize(
    ("action", "signals"),
    [
        (lambda b: b.viewport.scroll(0.1), "viewport.moved viewport.cursor_moved"),
        (lambda b: b.viewport.toggle_clock_time(), "viewport.time_format_changed"),
        (lambda b: b.setup.scale(2), "setup.style_changed"),
        (lambda b: b.setup.shift(1), "setup.lanes_changed"),
        (lambda b: b.setup.step_current(1), "setup.current_changed"),
        (lambda b: b.comparisons.compare_all(), "comparisons.choice_changed"),
        (lambda b: b.selection.activate("other.csv"), "selection.changed selection.track_changed questions.changed"),
        (lambda b: b.editor.add_beat(2.5, exact=True), "document.edited selection.changed viewport.cursor_moved"),
        (lambda b: b.selection.activate("beats.csv"), ""),
        (lambda b: b.setup.set_tracks_hidden("beats.csv", hidden=False), ""),
    ],
)
def test_a_change_is_signalled_once_and_as_what_it_is(bench, emitted, action, signals):
    action(bench)
    followers = "doubts.changed", "why.changed"  # these parts only follow the others
    assert sorted(name for name in emitted if name not in followers) == sorted(signals.split())


def test_deleting_the_active_track_is_signalled_and_ends_its_question(bench, emitted):
    bench.questions.propose_beats([2.5], [0.9], "N")
    bench.editor.delete_track()
    assert ("selection.track_changed" in emitted, bench.questions.current) == (True, None)


def test_the_stored_view_keeps_its_keys(bench):
    bench.remember()
    keys = (
        "version start_s span_s clock_time paper_grid tachogram display_filter channels hidden_tracks "
        "editing chosen reference tests rules seen tachogram_size differing_labels trust_bands"
    )
    assert set(UserSettings(bench.document.folder).read()) == set(keys.split())


@pytest.mark.parametrize("stored", [{"start_s": "x", "channels": 3}, {"start_s": 1, "span_s": float("nan")}])
def test_a_damaged_stored_view_means_the_defaults(bench, stored):
    viewport, setup = state.Viewport(bench.document, stored), state.ChannelSetup(bench.document, stored)
    assert (viewport.start_s, viewport.span_s, len(setup.shown)) == (0, 10, 2)


def test_the_state_uses_none_of_qts_widgets():
    files = Path(state.__file__).parent.glob("*.py")
    assert [file.name for file in files if "QtWidgets" in file.read_text(encoding="utf-8")] == []
