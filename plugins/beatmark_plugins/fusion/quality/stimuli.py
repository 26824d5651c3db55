"""Recognising ECG triggers that lie on the stimuli of a pacemaker or another device.

No one sign is enough. A damped catheter is late after a true QRS complex, a ventricular stimulus does start its beat,
and in bigeminy every second complex may have no pulse. So a trigger is taken for a stimulus only where, cycle after
cycle, a blunter complex lies beside it, and either the blood pressure's timing or the network prefers that complex.
"""

from dataclasses import replace

import numpy as np
from scipy import ndimage

from beatmark.plugin import Bools, Channel, Floats, SensorKind, report_note
from beatmark.plugin.dsp import BeatEvidence, nearest_indices
from beatmark_plugins.fusion.quality.complexes import Complexes, LeadReading
from beatmark_plugins.fusion.quality.source import Source

_PULSE_DELAY_S = (0.1, 0.42)  # from a QRS complex to the pressure's peak, in the 2014 Challenge's records
_ODD_DELAY_S = 0.52  # later than all but a damped catheter
_APART_S = (0.12, 0.38)  # from a stimulus to the QRS complex: a pacemaker's AV delay, or half of a cycle
_FAR_LIKELIER = 6.0  # log odds
_RUN = 21  # triggers
_STEADY = 0.3  # share of a run; with a trigger on each complex too, half are stimuli
_SUSPICIOUS = _STEADY / 2  # since the network's odds depend a little on the stretch that it reads
_CHUNK_S = 300.0
_MARGIN_S = 15.0


def without_stimuli(sources: list[Source]) -> list[Source]:
    """Move such triggers onto the complex beside them, or drop them if that has a trigger already."""
    pressures = [source for source in sources if source.kind is SensorKind.PRESSURE]
    pulses_s = max(pressures, key=lambda source: source.credible_s).times_s if pressures else np.empty(0)
    return [_checked(s, s.channel, pulses_s) if s.is_ecg and s.channel is not None else s for s in sources]


def _checked(source: Source, lead: Channel, pulses_s: Floats) -> Source:
    delays_s = _delays_s(source.times_s, pulses_s)
    early = (delays_s > _PULSE_DELAY_S[1]) & (delays_s < _PULSE_DELAY_S[1] + _APART_S[1])
    suspect = _steady(early) if source.by_network else (source.times_s >= 0) & (source.times_s < lead.duration_s)
    complexes_s = np.full(len(early), np.nan)
    for start_s in _CHUNK_S * np.unique(source.times_s[suspect] // _CHUNK_S):
        own = suspect & (source.times_s >= start_s) & (source.times_s < start_s + _CHUNK_S)
        triggers_s = source.times_s[own]
        edges_s = start_s - _MARGIN_S, triggers_s[-1] + _MARGIN_S
        if source.reading is None or not _is_cleared(source.reading, triggers_s, edges_s, pulses_s):
            evidence = BeatEvidence(lead, *edges_s, sensor="ecg")
            complexes_s[own] = _better_complexes_s(
                Complexes.at(evidence, triggers_s), Complexes.likely(evidence), pulses_s
            )
    stimuli = _steady(~np.isnan(complexes_s))
    if not stimuli.any():
        if early.mean() > 0.5 and (delay_s := float(np.median(delays_s[early]))) > _ODD_DELAY_S:
            text = "The pressure peaks {0:.0f} ms after the triggers of {1}. Check that they are not on pacing spikes."
            report_note(text, 1000 * delay_s, source.name)
        return source
    text = "{0} triggers of {1} lay on the spikes of a pacemaker or another device, and were corrected."
    report_note(text, int(stimuli.sum()), source.name)
    times_s, kept = np.where(stimuli, complexes_s, source.times_s), ~stimuli
    others_s = np.append(source.times_s[kept], np.inf)
    kept[stimuli] = np.abs(others_s[nearest_indices(others_s, times_s[stimuli])] - times_s[stimuli]) > _APART_S[0]
    return replace(source, times_s=times_s).part(np.flatnonzero(kept)[np.argsort(times_s[kept])])


def _is_cleared(reading: LeadReading, triggers_s: Floats, edges_s: tuple[float, float], pulses_s: Floats) -> bool:
    """Tell whether the reading that rated these triggers leaves too little suspicion to read the lead again."""
    triggers = reading.at_triggers.between(triggers_s[0], np.nextafter(triggers_s[-1], np.inf))
    better_s = _better_complexes_s(triggers, reading.likely.between(*edges_s), pulses_s)
    return not _steady(~np.isnan(better_s), _SUSPICIOUS).any()


def _better_complexes_s(triggers: Complexes, likely: Complexes, pulses_s: Floats) -> Floats:
    """Return the likeliest complex beside each trigger that is blunter and the better beat, or NaN."""
    if not len(likely.times_s):
        return triggers.times_s * np.nan
    apart_s = np.abs(likely.times_s - triggers.times_s[:, np.newaxis])
    in_time, trigger_in_time = (_delays_s(each.times_s, pulses_s) <= _PULSE_DELAY_S[1] for each in (likely, triggers))
    better = in_time & ~trigger_in_time[:, np.newaxis]
    better |= likely.log_odds > triggers.log_odds[:, np.newaxis] + _FAR_LIKELIER
    better &= (apart_s > _APART_S[0]) & (apart_s < _APART_S[1])
    better &= likely.sharpness < triggers.sharpness[:, np.newaxis]
    likeliest = np.where(better, likely.log_odds, -np.inf).argmax(axis=1)
    return np.where(better.any(axis=1), likely.times_s[likeliest], np.nan)


def _delays_s(times_s: Floats, pulses_s: Floats) -> Floats:
    """Return the time to the first pulse that each complex could have caused."""
    next_s: Floats = np.append(pulses_s, np.inf)[np.searchsorted(pulses_s, times_s + _PULSE_DELAY_S[0])]
    return next_s - times_s


def _steady(flags: Bools, share: float = _STEADY) -> Bools:
    steady: Bools = flags & (ndimage.uniform_filter1d(flags.astype(np.float64), _RUN) > share)
    return steady
