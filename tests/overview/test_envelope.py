import os

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from beatmark import Channel
from beatmark.formats import array_cache
from beatmark.formats.unisens.reading import read_recording
from beatmark.model.signals import signal_of
from beatmark.overview.builder import load_pyramid, store_pyramid
from beatmark.overview.display_filter import DisplayFilter
from beatmark.overview.envelope import envelope
from beatmark.overview.points import UnevenSeries
from beatmark.overview.pyramid import Pyramid

COUNT = 2_500_000
VALUES = np.zeros(COUNT, np.float32)
SPIKES = np.array([0, 1023, 70_001, 1_048_575, 1_048_577, COUNT - 1])
VALUES[SPIKES] = [5, -5, 5, 5, -5, 5]
VALUES[[70_000, 70_002, 1_048_576]] = np.nan
VALUES[2_000_000:2_100_000] = np.nan
CHANNEL = Channel.from_values(VALUES, rate_hz=1000)
PYRAMID = Pyramid(signal_of(CHANNEL).stored)
PYRAMID.build()


@given(spike=st.sampled_from(SPIKES), zoom=st.floats(0.7, 6.5), place=st.floats(0, 1), columns=st.integers(50, 2000))
def test_no_zoom_hides_a_one_sample_spike_even_beside_a_gap(spike, zoom, place, columns):
    span_s = 10**zoom / 1000
    start_s = spike / 1000 - place * span_s
    shown = envelope(CHANNEL, start_s, start_s + span_s, columns, PYRAMID)
    near = np.abs(shown.times_s - spike / 1000) <= 2 * span_s / columns
    assert VALUES[spike] in np.concatenate([shown.lows[near], shown.highs[near]])
    assert len(shown.times_s) <= 2 * columns + 6


@given(step=st.floats(2, 70), start=st.floats(0, 3000), columns=st.integers(1, 60))
def test_each_column_has_the_extremes_of_its_own_samples(step, start, columns):
    values = np.random.default_rng(0).normal(size=3000)
    values[values > 1.5] = np.nan
    shown = envelope(Channel.from_values(values, rate_hz=1), start, start + step * columns, columns)
    starts = shown.times_s.astype(int)
    for pick, found in ((np.fmin, shown.lows), (np.fmax, shown.highs)) if len(starts) else ():
        np.testing.assert_array_equal(found[:-1], pick.reduceat(values, starts)[:-1])
        assert found[-1] in values[starts[-1] : starts[-1] + 71] or np.isnan(values[starts[-1]])


def test_gaps_show_at_any_zoom():
    shown = envelope(CHANNEL, 0, 2500, 500, PYRAMID)
    assert np.isnan(shown.lows[402:418]).all()
    assert np.count_nonzero(shown.gaps[:400]) == 2


def test_a_wide_view_shows_what_the_pyramid_has_so_far():
    assert envelope(CHANNEL, 0, 2500, 500, Pyramid(signal_of(CHANNEL).stored)).partial


@pytest.mark.parametrize("count", [100, 5000, 700_000])
def test_a_crowd_of_points_keeps_its_outliers(count):
    values = np.ones(count)
    values[[0, count // 3]] = [0, 9]
    shown = UnevenSeries(np.arange(count, dtype=float), values).envelope(0, count, 1000)
    assert (shown.lows.min(), shown.highs.max(), len(shown.times_s) <= 1000) == (0, 9, True)


def test_the_display_filter_removes_drift_and_hum_and_leaves_the_data_alone():
    times_s = np.arange(20_000) / 1000
    wanted = np.sin(2 * np.pi * 10 * times_s)
    recorded = wanted + 3 + np.sin(2 * np.pi * 0.1 * times_s) + np.sin(2 * np.pi * 50 * times_s)
    channel = Channel.from_values(recorded.copy(), rate_hz=1000)
    np.testing.assert_allclose(DisplayFilter(True, 50).read(channel, 8000, 9000), wanted[8000:9000], atol=0.02)
    np.testing.assert_array_equal(channel.read(), recorded)


def pyramid_of(folder):
    return Pyramid(read_recording(folder).recording.signals[0].stored)


@pytest.mark.parametrize("mishap", [None, "changed signal", "damaged cache", "short cache"])
def test_a_cached_pyramid_is_used_only_while_it_is_right(small, tmp_path, monkeypatch, mishap):
    monkeypatch.setenv("BEATMARK_HOME", str(tmp_path / "home"))
    (built := pyramid_of(small)).build()
    store_pyramid(built)
    (cached,) = (tmp_path / "home").rglob("*.npz")
    if mishap == "changed signal":
        status = (small / "ecg.bin").stat()
        with (small / "ecg.bin").open("r+b") as file:
            file.write(b"\xff\x7f")
        os.utime(small / "ecg.bin", ns=(status.st_atime_ns, status.st_mtime_ns))
    elif mishap:
        content = cached.read_bytes()
        cached.write_bytes(content[:200] + b"\x55" + content[201:] if mishap == "damaged cache" else content[:300])
    assert load_pyramid(loaded := pyramid_of(small)) == (mishap is None)
    if mishap is None:
        assert [level.highs.tolist() for level in loaded.levels] == [level.highs.tolist() for level in built.levels]


def test_the_cache_keeps_to_its_size(tmp_path, monkeypatch):
    monkeypatch.setenv("BEATMARK_HOME", str(tmp_path))
    monkeypatch.setattr(array_cache, "LARGEST_CACHE_BYTES", 20_000)
    for key in "abcde":
        array_cache.store_arrays(key, [np.zeros(1000)])
    assert len(list(tmp_path.rglob("*.npz"))) == 2
    assert array_cache.cached_arrays("e") is not None
