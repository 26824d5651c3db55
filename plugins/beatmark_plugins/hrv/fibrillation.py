"""Where HRV has no usual meaning, because the atria may fibrillate."""

import numpy as np

from beatmark.plugin import ECG_KINDS, Beats, PluginError, Spans, progress_between, report_progress
from beatmark.plugin.dsp import classify_beats, running_median, true_runs
from beatmark_plugins.labelling.inputs import LOWEST_RATE_HZ, check_human

# The median change between successive intervals, as a logarithm. Sinus rhythm mostly stays below, and is not looked at.
_UNEVEN, _UNEVEN_BEATS = 0.05, 21
_CONTEXT_BEATS = 60  # to either side, which show the usual beat and its P wave


def irregular_spans_of(beats: Beats, marked: Spans) -> Spans:
    """Return the marked spans. Without any, look for them in the track's ECG lead, as `irregular-rhythm` would."""
    lead, times_s = beats.channel, np.unique(beats.times_s)
    if len(marked) or lead is None or lead.kind not in ECG_KINDS or lead.rate_hz < LOWEST_RATE_HZ:
        return marked
    try:
        check_human(beats)
    except PluginError:
        return marked
    uneven = running_median(np.abs(np.diff(np.log(np.diff(times_s)))), width=_UNEVEN_BEATS) > _UNEVEN
    near = np.convolve(uneven, np.ones(2 * _CONTEXT_BEATS + 3))[_CONTEXT_BEATS:-_CONTEXT_BEATS] > 0
    found = [marked]
    for first, stop in zip(*true_runs(near), strict=True):
        with progress_between(first / len(near), stop / len(near)):
            found.append(classify_beats([lead], times_s[first:stop], on_progress=report_progress).irregular)
    return Spans(np.concatenate([each.starts_s for each in found]), np.concatenate([each.ends_s for each in found]))
