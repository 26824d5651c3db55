"""What the user's labels and artefact marks leave for an analysis."""

import numpy as np

from beatmark.plugin import Beats, Bools, Channel, Context, Floats, Spans

_SINUS_LABELS = frozenset("NLRej")


def in_sinus_rhythm(beats: Beats) -> Bools:
    """Tell which beats are not ectopic. In a track without any `N` the labels say nothing, and all beats count."""
    if "N" not in beats.labels:
        return np.ones(len(beats), dtype=bool)
    return np.array([label in _SINUS_LABELS for label in beats.labels], dtype=bool)


def marked_on(context: Context | None, *sources: Channel | Beats | None) -> Spans:
    """Return the artefacts marked on these channels and tracks; none without a context."""
    return (context or Context()).artefacts_on(*sources)


def touches(spans: Spans, starts_s: Floats, ends_s: Floats) -> Bools:
    """Tell for each stretch whether any span overlaps it."""
    union = spans.union()
    return np.searchsorted(union.starts_s, ends_s, side="right") > np.searchsorted(union.ends_s, starts_s)
