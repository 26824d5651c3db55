"""Voting through a long recording in overlapping chunks, so that memory does not grow with its length."""

import numpy as np

from beatmark.plugin import report_progress
from beatmark_plugins.detection.seams import between_seams
from beatmark_plugins.fusion.quality.cross_check import cross_check
from beatmark_plugins.fusion.quality.source import Source
from beatmark_plugins.fusion.quality.tally import Tally
from beatmark_plugins.fusion.quality.vote import FusedBeats, vote

CHUNK_S = 900.0
_MARGIN_S = 40.0
_ROUNDING_S = 1e-12


def vote_in_chunks(sources: list[Source], *, progress_from: float, tallied: bool = False) -> FusedBeats:
    """Return the beats of the whole recording, with a column of support for every source."""
    starts_s = CHUNK_S * np.unique(np.concatenate([np.unique(source.times_s // CHUNK_S) for source in sources]))
    by_chunk, tallies, last_s = [], [], -np.inf
    for number, start_s in enumerate(starts_s):
        edges_s = [start_s - _MARGIN_S, start_s + CHUNK_S + _MARGIN_S]
        parts = [source.part(slice(*np.searchsorted(source.times_s, edges_s))) for source in sources]
        present = [index for index, part in enumerate(parts) if len(part.times_s)]
        times_s, confidence, of_present, tally = vote(cross_check([parts[index] for index in present]), tallied=tallied)
        support = np.zeros((len(times_s), len(sources)), dtype=bool)
        support[:, present] = of_present
        own = between_seams(times_s, start_s, start_s + CHUNK_S, last_s=last_s)
        own &= times_s > -_ROUNDING_S  # a pulse's R peak may lie before the recording
        last_s = times_s[own].max(initial=last_s)
        by_chunk.append((times_s[own], confidence[own], support[own]))
        if tally is not None:
            rows = (tally.times_s >= start_s) & (tally.times_s < start_s + CHUNK_S)
            rows[tally.is_beat] = own
            tallies.append(tally.among(len(sources), present, rows))
        report_progress(progress_from + (1 - progress_from) * (number + 1) / len(starts_s))
    times_s, confidence, support = map(np.concatenate, zip(*by_chunk, strict=True))
    return FusedBeats(times_s, confidence, support, Tally.joined(tallies) if tallied else None)
