"""What the recording itself says against an interval: beat labels, artefact marks and missing signal."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from beatmark.plugin import Bools, Channel, Floats, Spans, report_note
from beatmark_plugins.dsp.stretches import runs_of

_SINUS = frozenset("NLRBej")
_OTHER_ORIGIN = frozenset("VSAaJFErnf/!")
_SHORTEST_GAP_S = 0.05  # a few clipped samples hide no beat
_SAMPLES_AT_ONCE = 2**21


def normal_beats(labels: Sequence[str]) -> Bools:
    """Tell which beats count as normal.

    Other programs give every beat one label, such as Q. That label stays normal when the user adds a few N beats.
    In a track without any N, only the rarer labels that name another origin are believed.
    """
    counts = Counter(labels)
    commonest = max(counts, key=counts.__getitem__, default="N")
    normal = set(_SINUS) if "N" in counts else set(counts) - _OTHER_ORIGIN
    if commonest not in _SINUS and (commonest not in _OTHER_ORIGIN or not counts.keys() & _SINUS):
        normal.add(commonest)
        report_note(f"Most beats are labelled {commonest!r}. They are taken as normal beats.")
    return np.array([label in normal for label in labels], dtype=bool)


def overlapping(times_s: Floats, spans: Spans) -> Bools:
    """Tell for each interval between these beats whether it touches a span."""
    union = spans.union()
    next_start_s = np.append(union.starts_s, np.inf)[np.searchsorted(union.ends_s, times_s[:-1])]
    return next_start_s <= times_s[1:]


def signal_gaps(channel: Channel | None) -> Spans:
    """Return where the channel lacks samples for long enough to hide a beat."""
    if channel is None or not len(channel):
        return Spans(np.empty(0), np.empty(0))
    runs = [
        first + np.array(runs_of(np.isnan(channel.read(first, min(first + _SAMPLES_AT_ONCE, len(channel))))))
        for first in range(0, len(channel), _SAMPLES_AT_ONCE)
    ]
    starts_s, ends_s = np.hstack(runs) / channel.rate_hz
    gaps = Spans(starts_s, ends_s).union()
    long = gaps.ends_s - gaps.starts_s >= _SHORTEST_GAP_S
    return Spans(gaps.starts_s[long], gaps.ends_s[long])
