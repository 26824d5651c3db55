import numpy as np
import pytest

from beatmark.plugin import Beats, Channel, Context, PluginError, Spans, Table
from beatmark_plugins.hrv import hrv
from beatmark_plugins.hrv.measuring import MEASURES
from support.intervals import beats_from, records, two_tones_ms
from support.wfdb_records import load_record


def named(results, suffix):
    return next(result for result in results if result.name == f"ecg_hrv{suffix}")


def spans(*rows):
    starts_s, ends_s, kinds = zip(*rows, strict=True)
    return Spans(np.array(starts_s), np.array(ends_s), kinds, artefacts=False)


def test_the_main_table_is_tidy_and_has_its_five_plots():
    table = hrv(beats_from(two_tones_ms()))[0]
    assert table.name == "ecg_hrv"
    assert [*table.headings[:3], table.headings[-1]] == ["phase", "start_s", "end_s", "note"]
    assert table.rows[0][:2] == ["all", 0]
    assert [plot.title.split()[0] for plot in table.plots] == [
        "Kept",
        "Spectrum",
        "Poincaré",
        "Return",
        "Time–frequency",
    ]


def test_a_slow_trend_does_not_flatten_the_plotted_spectrum():
    rr_ms = two_tones_ms(900)
    (curve,) = hrv(beats_from(rr_ms + np.linspace(-200, 200, len(rr_ms))))[0].plots[1].curves
    assert curve.x[curve.y.argmax()] == pytest.approx(0.1, abs=0.01)


@pytest.mark.parametrize("cause", ["Artefact", "Gap", "Ectopic"])
def test_nothing_counts_or_bridges_where_intervals_are_excluded(cause):
    rr_ms = [1000] * 40 + [1100, 950] + [900] * 40
    labels, values, context = ["N"] * 83, np.zeros(8000), None
    if cause == "Artefact":
        context = Context({"lead": Spans(np.array([41.0]), np.array([41.2]))})
    elif cause == "Gap":
        values[4100:4120] = np.nan
    else:
        labels[41] = "V"
    beats = beats_from(rr_ms, labels, channel=Channel.from_values(values, rate_hz=100, name="lead"))
    table = hrv(beats, context=context)[0]
    (row,) = records(table)
    assert (row["normal_intervals"], row["rmssd_ms"], row["pnn20_percent"], row["rrhrv_percent"]) == (80, 0, 0, 0)
    assert row["mean_rr_ms"] == pytest.approx(950)
    tachogram, _, poincare, *_ = table.plots
    assert tachogram.curves[1].label == f"{cause} (2)"
    assert tachogram.curves[1].y == pytest.approx([1100, 950])
    assert poincare.curves[0].x == pytest.approx(poincare.curves[0].y)


def test_marks_on_another_channel_do_not_apply():
    context = Context({"other": Spans(np.array([0.0]), np.array([100.0]))})
    assert records(hrv(beats_from(two_tones_ms()), context=context)[0])[0]["removed_percent"] == 0


def test_a_stretch_that_lost_too_much_is_undefined_until_the_limit_is_raised():
    beats, context = beats_from(two_tones_ms()), Context({"": Spans(np.array([0.0]), np.array([120.0]))})
    standard, wavelets, *_ = hrv(beats, context=context)
    assert {records(standard)[0][name] for name in MEASURES} == set(wavelets.rows[0][3:-1]) == {None}
    assert "more than the limit of 20 %" in standard.rows[0][-1]
    (row,) = records(hrv(beats, context=context, max_removed_percent=50)[0])
    assert row["lf_ms2"] == pytest.approx(800, rel=0.02)
    assert "were removed" in row["note"]


def test_each_phase_gets_a_row_in_the_recordings_time():
    beats = beats_from([1000] * 100 + [900] * 100)
    table = hrv(beats, spans((0, 100.5, "rest"), (100.5, 190, "stress")), context=Context(origin_s=50))[0]
    assert [row[:3] for row in table.rows] == [["rest", 50, 150.5], ["stress", 150.5, 240]]
    assert [row["mean_rr_ms"] for row in records(table)] == pytest.approx([1000, 900])
    assert [curve.label for curve in table.plots[2].curves] == ["rest", "stress"]


def test_sliding_windows_are_complete_and_their_series_follows_the_rhythm():
    rr_ms = two_tones_ms(500)
    rr_ms[312:] = 800 + (rr_ms[312:] - 800) / 2
    results = hrv(beats_from(rr_ms), scope="windows", window_s=120, step_s=100)
    assert [row[:3] for row in results[0].rows] == [["window", start, start + 120] for start in (0, 100, 200, 300)]
    trend = named(results, "_trend")
    assert trend.times_s.tolist() == [60, 160, 260, 360]
    assert trend.columns["rmssd_ms"][[0, 3]] == pytest.approx([21.7, 10.9], rel=0.02)
    assert named(results, "_power").columns["lf_ms2"][[0, 3]] == pytest.approx([800, 200], rel=0.05)


EVENTS_S = np.array([20.0, 200, 220, 590])


@pytest.mark.parametrize(
    "events",
    [
        {"phases": Spans(EVENTS_S, EVENTS_S), "scope": "events"},
        {"phases": Spans(EVENTS_S, EVENTS_S, name="Microsleeps")},
        {"events": Beats(EVENTS_S, holds="markers")},
        {"phases": Spans([0], [600], ["drive"]), "events": Beats(EVENTS_S, holds="markers"), "scope": "events"},
    ],
)
def test_windows_around_events_are_undefined_where_they_collide_or_leave_the_recording(events):
    rows = records(hrv(beats_from(two_tones_ms(600)), **events, window_s=30)[0])
    reference, rows = rows[:-8], rows[-8:]
    assert {row["phase"] for row in reference} == {"reference"}
    assert [row["start_s"] for row in reference] == [*range(30, 180, 30), *range(240, 570, 30)]
    usable = [(row["phase"], row["start_s"]) for row in rows if row["rmssd_ms"] is not None]
    assert usable == [("after", 20), ("before", 170), ("after", 220), ("before", 560)]
    assert "leaves the recording" in rows[0]["note"]
    assert "another event" in rows[3]["note"]


def test_windows_around_a_span_leave_it_out():
    table = hrv(beats_from(two_tones_ms()), spans((150, 160, "")), scope="events")[0]
    assert [row[:3] for row in table.rows] == [["reference", 0, 120], ["before", 30, 150], ["after", 160, 280]]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"scope": "phases"}, "needs phases or events"),
        ({"scope": "events"}, "needs phases or events"),
        ({"scope": "windows", "window_s": 50_000}, "No window"),
        ({"scope": "windows", "step_s": 1}, "at least 2 s"),
        ({"shortest_ms": 900, "longest_ms": 800}, "must be below"),
    ],
)
def test_impossible_requests_are_explained(options, message):
    with pytest.raises(PluginError, match=message):
        hrv(Beats(np.array([0, 40_000.0])), **options)


@pytest.mark.parametrize("cleaning", ["jumps", "relative", "none"])
@pytest.mark.parametrize(
    "times_s",
    [
        *(np.arange(count) * 0.8 for count in (0, 1, 2, 3, 5, 35, 400)),
        np.zeros(10),
        np.arange(100) * 7.0,
        np.cumsum(np.random.default_rng(5).exponential(0.8, 400)),
    ],
)
def test_every_value_is_a_number_or_has_a_reason(times_s, cleaning):
    for table in hrv(Beats(times_s), cleaning=cleaning, max_removed_percent=100):
        for *values, note in table.rows:
            assert all(np.isfinite(value) for value in values[1:] if value is not None)
            assert (None in values) == ("Undefined" in note)


def test_a_rigid_rhythm_has_no_variability_and_no_ratios():
    (row,) = records(hrv(Beats(500_000 + np.arange(400) * 0.8))[0])
    assert (row["sdnn_ms"], row["rmssd_ms"], row["tp_ms2"]) == (0, 0, 0)
    for name in ("sd1_sd2", "lf_hf", "hf_peak_hz", "sampen", "dfa_alpha1"):
        assert row[name] is None
        assert name in row["note"]


def test_the_map_shows_when_a_tone_changes_and_leaves_a_dropout_blank():
    def tone_ms(frequency_hz):
        return 800 + 40 * np.sin(2 * np.pi * frequency_hz * 0.8 * np.arange(300))

    heat_map = hrv(beats_from([*tone_ms(0.094), 60_000, *tone_ms(0.28)]))[0].plots[-1].heat_map
    centres_hz = np.linspace(*heat_map.y_range, 31)[1::2]
    strongest = [heat_map.values[:, half].mean(axis=1).argmax() for half in (slice(230), slice(310, None))]
    assert centres_hz[strongest] == pytest.approx([0.094, 0.28], abs=0.01)
    assert np.isnan(heat_map.values[:, 245:295]).all()


def test_irregular_intervals_are_counted_by_the_recordings_hours_outside_marks():
    rr_ms = np.full(3000, 1000.0)
    rr_ms[[100, 1000, 2000, 2500]] = 2000
    context = Context({"": Spans(np.array([2490.5]), np.array([2520.5]))}, origin_s=3000)
    rows = records(named(hrv(beats_from(rr_ms), context=context), "_irregular"))
    assert [(row["hour"], row["start_s"], row["irregular_intervals"]) for row in rows] == [(1, 3000, 1), (2, 3600, 2)]
    assert rows[0]["irregular_percent"] == pytest.approx(100 / 598)


def test_a_pattern_of_three_beats_shows_in_its_grades():
    results = hrv(beats_from(np.tile([1000, 980, 900], 100) + np.random.default_rng(6).normal(0, 3, 300)))
    (grades,) = records(named(results, "_grades"))
    assert grades["rrhrv_grade3_percent"] < grades["rrhrv_grade1_percent"] / 10
    shares = {row["grade"]: row["ratio_above_2.0_percent"] for row in records(named(results, "_repeats"))}
    assert shares == {grade: 0 if grade % 3 else 100 for grade in range(2, 11)}


def test_plots_of_a_long_recording_stay_small_and_keep_an_outlier():
    rr_ms = np.random.default_rng(7).normal(800, 20, 30_000)
    rr_ms[12_345] = 920
    results = hrv(beats_from(rr_ms), cleaning="none")
    for plot in (plot for result in results if isinstance(result, Table) for plot in result.plots):
        assert (
            sum(2 * len(curve.x) for curve in plot.curves) + (plot.heat_map.values.size if plot.heat_map else 0) < 2e4
        )
    assert results[0].plots[0].curves[0].y.max() == pytest.approx(920)


def test_cleaning_finds_a_real_records_premature_beats_without_their_labels():
    record = load_record("mitdb/116")
    labelled, unlabelled = (records(hrv(Beats(record.beats_s, labels))[0])[0] for labels in (record.labels, ()))
    (uncleaned,) = records(hrv(Beats(record.beats_s), cleaning="none")[0])
    assert unlabelled["rmssd_ms"] == pytest.approx(labelled["rmssd_ms"], rel=0.1)
    assert uncleaned["rmssd_ms"] > 3 * labelled["rmssd_ms"]
