"""Signal processing for plugins. Arrays are one-dimensional unless a function says otherwise, and NaN is a gap."""

from collections.abc import Iterator

import numpy as np

from beatmark.dsp.best_path import best_path
from beatmark.dsp.chunks import Chunk, split_into_chunks
from beatmark.dsp.compiled import compiled
from beatmark.dsp.evidence import BeatEvidence
from beatmark.dsp.evidence.pooling import ChosenBeats, choose_beats
from beatmark.dsp.filters import band_pass, band_pass_around_gaps, bridge_gaps, highest_edge_hz
from beatmark.dsp.labelling import classify_beats
from beatmark.dsp.peaks import argmax_near, parabolic_offsets, windows_at
from beatmark.dsp.quality import SQI_MARGIN_S, chunk_sqi
from beatmark.dsp.r_peaks import RPeakPlacer
from beatmark.dsp.rank_tests import RankTest, holm, rank_sum, signed_rank
from beatmark.dsp.resampling import read_resampled, resample
from beatmark.dsp.running import running_median
from beatmark.dsp.small_hearts import slowdown_for, small_heart_bpm
from beatmark.model.arrays import Floats, long_runs, nearest_indices, true_runs
from beatmark.model.signals import Channel
from beatmark.plugin.reporting import report_progress

__all__ = [
    "BeatEvidence",
    "ChosenBeats",
    "Chunk",
    "RPeakPlacer",
    "RankTest",
    "argmax_near",
    "band_pass",
    "band_pass_around_gaps",
    "beat_sqi",
    "best_path",
    "bridge_gaps",
    "choose_beats",
    "chunks",
    "classify_beats",
    "compiled",
    "highest_edge_hz",
    "holm",
    "long_runs",
    "nearest_indices",
    "parabolic_offsets",
    "rank_sum",
    "read_resampled",
    "resample",
    "running_median",
    "signed_rank",
    "slowdown_for",
    "small_heart_bpm",
    "true_runs",
    "windows_at",
]


def chunks(
    channel: Channel, *, margin_s: float, length_s: float | None = None, progress: tuple[float, float] = (0.0, 1.0)
) -> Iterator[Chunk]:
    """Cover a channel with chunks of at most `length_s`, each with `margin_s` on either side for filters to settle.

    Without `length_s`, a chunk is as long as fits easily in memory. The progress bar moves between the two shares.
    """
    for chunk in split_into_chunks(channel, margin_s=margin_s, length_s=length_s):
        yield chunk
        report_progress(progress[0] + (progress[1] - progress[0]) * chunk.own_stop / len(channel))


def beat_sqi(channel: Channel, times_s: Floats, *, progress: tuple[float, float] = (0.0, 1.0)) -> Floats:
    """Return a signal quality index from 0 to 1 for each ascending beat time; NaN outside the channel.

    It is the waveform's concordance (Lin, Biometrics 45(1), 1989) with the second most similar beat nearby: a
    correlation that also demands the same size. It is high for each of several recurring shapes, as in bigeminy.
    """
    sqi = np.full(len(times_s), np.nan)
    for chunk in chunks(channel, margin_s=SQI_MARGIN_S, progress=progress):
        start, stop, own_start, own_stop = np.searchsorted(times_s, np.array(chunk) / channel.rate_hz)
        if own_start < own_stop:
            with_margins = chunk_sqi(channel, chunk, times_s[start:stop])
            sqi[own_start:own_stop] = with_margins[own_start - start : own_stop - start]
    return sqi
