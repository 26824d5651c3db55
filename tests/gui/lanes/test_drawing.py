"""The lanes keep what they have painted. It must never differ from what they would paint afresh."""

import gc
import weakref
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pyqtgraph as pg
import pytest
from PySide6.QtCore import QCoreApplication, QEvent, QPoint, QRectF
from PySide6.QtGui import QImage, QPainter
from shiboken6 import isValid

from beatmark.editing.beat_edits import nearest_row
from beatmark.editing.track_edits import copy_track, link_track
from beatmark.formats.unisens.writing import write_recording
from beatmark.gui.lanes.columns import Columns
from beatmark.gui.lanes.items import Bands, Labels, Lines, Marks, Region, column_ends, pen_of
from beatmark.gui.lanes.sheet import LaneSheet
from beatmark.gui.lanes.stage import Stage
from beatmark.gui.state.tasks import has_work
from beatmark.model.errors import EditError
from beatmark.model.links import linked_channel
from beatmark.model.recording import Recording
from beatmark.model.signals import Signal, signal_of
from beatmark.simulation import simulate
from support.recordings import BEATS_S, event_entry, small_recording
from support.window import RIGHT, SHIFT, items_left_alive


@pytest.fixture
def mat(tmp_path):
    write_recording(simulate(seed=1, duration_s=120, rate_hz=250), tmp_path / "mat")
    return tmp_path / "mat"


def pixels(user):
    image = user.page.canvas.grab().toImage().convertToFormat(QImage.Format.Format_RGB32)
    return pg.functions.ndarray_from_qimage(image)[..., :3].astype(np.int16)


def sheet_items(user, kind):
    return [i for i in user.page.canvas.findChild(LaneSheet).scene().items() if isinstance(i, kind) and i.isVisible()]


@pytest.mark.parametrize("seed", range(3))
def test_after_any_scrolling_and_editing_the_picture_is_that_of_a_fresh_start(user, mat, seed):
    rng, bench = np.random.default_rng(seed), user.open(mat).bench
    view, canvas = bench.viewport, user.page.canvas
    bench.selection.activate("EKG_Trig_A.csv")
    view.show_range(40, (10, 3, 30)[seed])

    def somewhere_s():
        return view.start_s + rng.uniform(0.1, 0.9) * view.span_s

    actions = [
        *[lambda: view.scroll(rng.uniform(-0.25, 0.35))] * 6,
        lambda: bench.editor.add_beat(somewhere_s(), exact=True),
        lambda: bench.editor.mark_artefact(None, start_s := somewhere_s(), start_s + view.span_s / 4),
        lambda: bench.document.can_undo and bench.document.undo(),
        lambda: bench.setup.set_style(inverted=bool(rng.integers(2))),
        lambda: bench.setup.toggle_paper_grid(),
        lambda: bench.setup.shift(1),
    ]
    for _ in range(4):
        for number in rng.integers(len(actions), size=5):
            actions[number]()
            canvas.repaint()
        kept = pixels(user)
        canvas.redraw()
        canvas.findChild(LaneSheet).spoil(QRectF(0, 0, 1e5, 1e5))
        # A smooth line that is cut at the edge of a piece may be rounded otherwise.
        assert np.count_nonzero(np.abs(kept - pixels(user)) > 40) < 150


def test_each_lane_is_a_view_box_with_an_axis_and_the_selection_a_region(user, small):
    user.open(small).drag("ecg_aVR", 2, 3)
    user.settle()
    assert len(sheet_items(user, pg.AxisItem)) == len(user.page.canvas.stack.visible_lanes()) + 1 == 4
    traces = [curve for curve in sheet_items(user, pg.PlotCurveItem) if len(curve.xData) > 500]
    assert [trace.getViewBox().viewRange()[0][0] for trace in traces] == [0, 0]
    (region,) = [item for item in user.page.canvas.scene().items() if isinstance(item, Region) and item.isVisible()]
    assert region.getRegion() == pytest.approx((2, 3), abs=0.02)


def test_an_edit_fills_only_the_items_that_it_touches_and_most_scrolling_none(user, small, monkeypatch):
    user.open(small).drag("ecg_aVR", 6.2, 6.8, keys=SHIFT)
    for _ in range(2):
        user.bench.viewport.scroll(0.1)
        user.page.canvas.repaint()
    filled, scene = [], user.page.canvas.findChild(LaneSheet).scene()
    for kind, name in (Lines, "fill"), (Marks, "set_marks"), (Bands, "set_bands"):
        real = getattr(kind, name)

        def fill(item, *arguments, real=real, **options):
            if item.scene() is scene:
                filled.append((user.page.canvas.stack.lane_at(item.getViewBox().scenePos().y() + 5).title, arguments))
            real(item, *arguments, **options)

        monkeypatch.setattr(kind, name, fill)
    user.bench.viewport.scroll(0.1)
    user.page.canvas.repaint()
    assert filled == []
    user.click("ecg_II", 5, RIGHT)
    user.page.canvas.repaint()
    assert sorted(title for title, _ in filled) == ["RR", "RR", "ecg", "ecg"]  # the marks, and the lines to them
    assert max(np.size(arguments[0]) for _, arguments in filled) <= 2 * len(BEATS_S)


def test_an_edit_makes_anew_only_the_lanes_that_it_touches(user, small):
    bench, stack = user.open(small).bench, user.page.canvas.stack

    def renewed_by(edit):
        before = list(stack.visible_lanes())
        edit()
        return [
            lane.channel.name if lane.channel else lane.title for lane in stack.visible_lanes() if lane not in before
        ]

    assert renewed_by(lambda: bench.editor.add_beat(1.5, exact=True)) == ["ecg_II", "RR"]
    assert renewed_by(lambda: bench.editor.mark_artefact(user.lane("ecg_aVR").channel, 2, 3)) == ["ecg_aVR", "RR"]
    low_px, step = (
        user.lane("ecg_aVR").box.height(),
        link_track(bench.selection.active_track, [stack.scrolling[1].channel]),
    )
    assert renewed_by(lambda: bench.document.commit(step)) == ["ecg_II", "ecg_aVR", "RR"]
    assert user.lane("ecg_aVR").box.height() > low_px  # it now leads


def test_each_mark_has_a_symbol_and_a_colour_of_its_own(user, small):
    user.open(small).bench.editor.add_beat(1.5, exact=True)
    user.settle()
    marks = min(sheet_items(user, Marks), key=lambda item: item.scenePos().y()).data
    assert (marks["symbol"][0] == marks["symbol"][2], marks["symbol"][0] == marks["symbol"][1]) == (True, False)
    assert marks["pen"][0].color() == marks["brush"][1].color() != marks["brush"][0].color()


def test_the_labels_of_two_tracks_on_one_lane_do_not_print_over_each_other(user, tmp_path):
    names = {"onset": 0, "peak": 60}
    entries = [event_entry(f"ecg_{name}.csv", 'contentClass="MARKER"') for name in names]
    files = {f"ecg_{n}.csv": "".join(f"{1000 * t + ms:.0f};{n}\n" for t in BEATS_S) for n, ms in names.items()}
    document = user.open(small_recording(tmp_path / "r", entries, files)).bench.document
    for name in names:
        document.commit(link_track(document.track(f"ecg_{name}.csv"), [user.lane("ecg_II").channel]))
    user.settle()
    assert len(user.lane("ecg_II").tracks) == 3
    labels = [label for item in sheet_items(user, Labels) for label in item.labels if label.text in names]
    onsets, peaks = ([label.box for label in labels if label.text == name] for name in names)
    assert len(onsets) >= 9 <= len(peaks)
    assert not any(onset.intersects(peak) for onset in onsets for peak in peaks)


def test_a_beat_with_a_comment_keeps_its_letter_and_a_text_without_room_is_left_out(user, tmp_path):
    user.open(small_recording(tmp_path / "r", more_files={"beats.csv": "1000;V;couplet\n3000;V;squeezed\n3500;N\n"}))
    texts = [
        label.text for item in sheet_items(user, Labels) if item.parentItem().parentItem() for label in item.labels
    ]
    assert texts == ["V", "couplet", "V"]


def test_a_lane_that_is_half_out_of_sight_draws_nothing_on_the_lane_below(user, mat):
    user.window.resize(1500, 560)
    user.open(mat).bench.selection.activate("EKG_Trig_A.csv")
    canvas, below = user.page.canvas, []
    for scrolled_px in range(0, 40, 4):
        canvas._scroll_bar.setValue(scrolled_px)
        below.append(pixels(user)[canvas.stack.scrolling_height :])
    assert canvas.stack.hidden_height > 40
    assert all((each == below[0]).all() for each in below)


def test_closing_a_recording_destroys_its_items_at_once_and_lets_go_of_it(user, mat):
    user.open(mat).drag("kEKG", 2, 3)
    user.settle()
    items = [item for view in user.page.findChildren(pg.GraphicsView) for item in view.scene().items()]
    assert (len(items) > 100, "Lines" in items_left_alive()) == (True, True)
    signal, lanes = weakref.ref(user.bench.document.recording.signals[0]), weakref.ref(user.page.canvas.stack)
    user.press("Ctrl+W")
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    assert [item for item in items if isinstance(item, pg.GraphicsItem) and isValid(item)] == []
    del items
    gc.collect()
    assert (lanes(), signal()) == (None, None)


def on_screen(widget):
    """Unlike `grab`, this paints nothing anew."""
    for _ in range(3):
        QCoreApplication.processEvents()
    corner = widget.mapTo(widget.window(), QPoint())
    shot = widget.screen().grabWindow(widget.window().winId(), corner.x(), corner.y(), widget.width(), widget.height())
    image = shot.toImage().convertToFormat(QImage.Format.Format_RGB32)
    return pg.functions.ndarray_from_qimage(image)[..., :3].astype(np.int16)


@pytest.mark.parametrize("seed", range(3))
def test_painting_only_what_has_changed_leaves_nothing_old_on_the_screen(user, mat, seed):
    rng, bench = np.random.default_rng(seed), user.open(mat).bench
    view, selection, editor = bench.viewport, bench.selection, bench.editor
    selection.activate("EKG_Trig_A.csv")
    bench.comparisons.compare_all()
    view.show_range(40, (10, 3, 30)[seed])

    def somewhere_s():
        return view.start_s + rng.uniform(0.1, 0.9) * view.span_s

    def some_row():
        return nearest_row(selection.active_track, somewhere_s(), within_s=5)

    def select():
        selection.select_point(selection.active_track, selection.active_track.events[some_row()].stamp)

    actions = [
        lambda: view.scroll(rng.choice([0.13, 0.9])),
        lambda: view.point_at(somewhere_s()),
        lambda: editor.add_beat(somewhere_s(), exact=True),
        lambda: editor.move_beat(some_row(), somewhere_s(), exact=True),
        lambda: (select(), editor.delete_selection()),
        lambda: (select(), editor.label("V")),
        select,
        lambda: editor.mark_artefact(None, start_s := somewhere_s(), start_s + view.span_s / 8),
        lambda: bench.document.can_undo and bench.document.undo(),
        lambda: bench.setup.make_current(bench.setup.shown[rng.integers(3)]),
        bench.seen.note_view,
    ]
    for number in rng.permutation(len(actions)):
        with suppress(EditError):  # the place may be taken
            actions[number]()
        user.page.strip.redraw()
        for widget in (user.page.canvas, user.page.strip):
            kept = on_screen(widget)
            widget.findChild(Stage).spoil(QRectF(0, 0, 1e5, 1e5))
            widget.show_again()
            assert np.count_nonzero((np.abs(kept - on_screen(widget)) > 60).any(axis=2)) < 8, number


@pytest.mark.parametrize("panel", ["doubts", "compare"])
@pytest.mark.parametrize("span_s", [10, 120])
def test_after_each_kind_of_edit_the_window_shows_what_it_would_paint_afresh(user, mat, span_s, panel, monkeypatch):
    monkeypatch.setattr("beatmark.gui.lanes.strip._PAUSE_MS", 0)
    bench, page = user.open(mat).bench, user.page
    selection, editor, document = bench.selection, bench.editor, bench.document
    document.commit(copy_track(document.recording, document.track("EKG_Trig_A.csv"), "second.csv"))
    selection.activate("EKG_Trig_A.csv")
    bench.comparisons.compare_all()
    assert bench.comparisons.current
    bench.viewport.show_range(40, span_s)
    page.show_panel(panel)
    page.settle()

    def row_near(time_s):
        return nearest_row(selection.active_track, time_s, within_s=5)

    def select(*times_s):
        selection.select_stamps(selection.active_track.events.stamps_at(np.array([*map(row_near, times_s)])))

    edits = {
        "move": lambda: editor.move_beat(row_near(42), 42.1234, exact=True),
        "add": lambda: editor.add_beat(44.4321, exact=True),
        "delete": lambda: (select(46), editor.delete_selection()),
        "label": lambda: (select(48), editor.label("V")),
        "delete far apart": lambda: (select(5, 41, 110), editor.delete_selection()),
        "mark": lambda: editor.mark_artefact(None, 43, 45),
        "undo": editor.undo,
        "redo": editor.redo,
    }
    before = on_screen(user.window)
    for name, edit in edits.items():
        edit()
        while has_work(page):
            QCoreApplication.processEvents()
        kept = on_screen(user.window)
        page.canvas.rebuild()
        for view in (page.canvas, page.strip):
            view.redraw()
            view.findChild(Stage).spoil(QRectF(0, 0, 1e5, 1e5))
        page.entries.recolour()
        user.panel(panel).refresh()
        user.window.update()
        assert np.count_nonzero((np.abs(kept - on_screen(user.window)) > 60).any(axis=2)) < 8, name
        assert np.count_nonzero(kept != before) > 100, name
        before = kept


def test_the_line_through_the_intervals_breaks_at_a_gap_in_the_signal_but_not_at_a_pause(user, tmp_path):
    recording = simulate(seed=1, duration_s=60, rate_hz=250)
    track = recording.track("EKG_Trig_A.csv")
    signal, times_s = signal_of(linked_channel(recording, track)), track.beat_times_s
    stored = signal.stored.astype(np.float32)
    stored[20 * 250 : 30 * 250] = np.nan
    kept = ~(((times_s > 20) & (times_s < 30)) | ((times_s > 40) & (times_s < 45)))
    changed = [replace(signal, stored=stored), replace(track, events=track.events.take(track.beat_rows[kept]))]
    write_recording(replace(recording, entries={entry.id: entry for entry in changed}), tmp_path / "gap")
    user.open(tmp_path / "gap").page.strip.grab()
    items = user.page.strip.findChild(Stage).scene().items()
    (line,) = (item for item in items if isinstance(item, Lines) and item.opts["connect"] == "finite")
    assert line.xData[np.isnan(line.yData)].tolist() == [times_s[times_s > 30][0]]


@pytest.mark.parametrize("ratio", [1, 1.25, 1.5, 2, 3])
@pytest.mark.parametrize("left_px", [0, -170, 140, 20.5])
def test_columns_cover_the_pixels_that_their_lines_would(qapp, ratio, left_px):
    rng, count, item = np.random.default_rng(0), 400, Columns()
    lows = 5 + 70 * rng.random(count)
    highs = lows + 20 * rng.random(count) * (np.arange(count) < 300)
    lows[[50, 52, *range(70, 90)]] = highs[[50, 52, *range(70, 90)]] = np.nan
    item.set_pen(pen_of("#123456", 1, ratio))
    item.set_columns((np.arange(count) + 0.5) / 128, *column_ends(lows, highs))
    pictures = []
    for kind in (Columns, Lines):
        image = QImage(300, round(80 * ratio), QImage.Format.Format_RGB32)
        image.setDevicePixelRatio(ratio)
        image.fill("white")
        with QPainter(image) as painter:
            painter.translate(left_px / ratio, -10)
            painter.scale(128 / ratio, 1)
            kind.paint(item, painter)
        pictures.append(pg.functions.ndarray_from_qimage(image).copy())
    inked, differing = (np.count_nonzero((pictures[1] != other).any(axis=2)) for other in (255, pictures[0]))
    assert differing < inked / 200 > 5  # Qt rounds the ends to a 64th of a pixel


def test_a_dense_envelope_looks_the_same_as_with_a_line_for_each_column(user, tmp_path):
    noise = np.random.default_rng(0).normal(size=(200_000, 1)).astype(np.float32)
    noise[70_000:80_000], noise[120_000:140_000] = np.nan, 0
    signal = Signal(id="noise.bin", rate_hz=1000, stored=noise, channel_names=("noise",))
    write_recording(Recording(name="noise", entries={signal.id: signal}), tmp_path / "noise")
    user.open(tmp_path / "noise").bench.viewport.show_range(0, 200)
    user.page.settle()
    copied, (trace,) = pixels(user), sheet_items(user, Columns)
    trace.setExportMode(True, {"antialias": False})  # in which pyqtgraph draws it
    user.page.canvas.findChild(LaneSheet).spoil(QRectF(0, 0, 1e5, 1e5))
    assert np.count_nonzero((copied != pixels(user)).any(axis=2)) == 0


def test_moving_a_beat_paints_only_the_columns_around_it(user, mat, monkeypatch):
    bench, painted = user.open(mat).bench, []
    bench.selection.activate("EKG_Trig_A.csv")
    row = nearest_row(bench.selection.active_track, 5, within_s=5)
    time_s = bench.selection.active_track.events[row].stamp / bench.selection.active_track.rate_hz
    bench.editor.move_beat(row, time_s + 0.01, exact=True)
    on_screen(user.page.canvas)
    monkeypatch.setattr(user.page.canvas._sheet, "_paint", painted.append)
    bench.editor.move_beat(row, time_s, exact=True)
    on_screen(user.page.canvas)
    assert 0 < max(piece.width() for piece in painted) < user.page.canvas.width() / 3
