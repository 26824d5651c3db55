"""Voting through a long recording in overlapping pieces, so that memory does not grow with its length."""

import numpy as np

from beatmark.plugin import report_progress
from beatmark_plugins.fusion.quality.cross_check import cross_check
from beatmark_plugins.fusion.quality.vote import Verdict, vote
from beatmark_plugins.fusion.quality.witness import Witness

PIECE_S = 900.0
_MARGIN_S = 40.0
_SAME_BEAT_S = 0.1
_ROUNDING_S = 1e-12


def vote_in_pieces(witnesses: list[Witness], *, progress_from: float) -> Verdict:
    """Return the verdict on the whole recording, with a column of support for every witness."""
    starts_s = PIECE_S * np.unique(np.concatenate([np.unique(witness.times_s // PIECE_S) for witness in witnesses]))
    verdicts, last_s = [], -_SAME_BEAT_S - _ROUNDING_S  # a pulse's R peak may lie before the recording
    for number, start_s in enumerate(starts_s):
        edges_s = [start_s - _MARGIN_S, start_s + PIECE_S + _MARGIN_S]
        parts = [witness.part(slice(*np.searchsorted(witness.times_s, edges_s))) for witness in witnesses]
        present = [index for index, part in enumerate(parts) if len(part.times_s)]
        times_s, confidence, of_present = vote(cross_check([parts[index] for index in present]))
        support = np.zeros((len(times_s), len(witnesses)), dtype=bool)
        support[:, present] = of_present
        # Two pieces may place a beat on different sides of their seam, so each reaches a little beyond it.
        own = (times_s > max(start_s - _SAME_BEAT_S, last_s + _SAME_BEAT_S)) & (
            times_s < start_s + PIECE_S + _SAME_BEAT_S
        )
        last_s = times_s[own].max(initial=last_s)
        verdicts.append((times_s[own], confidence[own], support[own]))
        report_progress(progress_from + (1 - progress_from) * (number + 1) / len(starts_s))
    return Verdict(*map(np.concatenate, zip(*verdicts, strict=True)))
