"""Beats in signals of the body's movement, where each beat is a short train of waves on top of breathing."""

import numpy as np
from scipy import signal

from beatmark.plugin import Channel, Floats
from beatmark_plugins.dsp.filters import band_pass
from beatmark_plugins.dsp.landmarks import Excerpt, Found, Polarity, find_triggers_s, sign_of
from beatmark_plugins.dsp.own_template import Shape, guess_beats, refine_beats, usual_peak
from beatmark_plugins.dsp.period import track_period_s

_RATE_HZ = 100.0
_ENVELOPE_HZ = (0.3, 4.0)
_REACH_S = 0.2


def largest_waves_s(
    channel: Channel, polarity: Polarity, shape: Shape, *, band_hz: tuple[float, float], bias: float = 0.0
) -> Floats:
    """Return the time of each beat's largest wave within a band. `bias` favours the polarity up; see `sign_of`."""

    def in_band(excerpt: Excerpt) -> Floats:
        return band_pass(excerpt.values, rate_hz=excerpt.rate_hz, low_hz=band_hz[0], high_hz=band_hz[1], order=3)

    sign = sign_of(channel, polarity, in_band, rate_hz=_RATE_HZ, bias=bias)
    return find_triggers_s(channel, lambda part: _detect(sign * in_band(part), part, shape), rate_hz=_RATE_HZ)


def _detect(wave: Floats, excerpt: Excerpt, shape: Shape) -> Found:
    _, alive, rate_hz, _ = excerpt
    levelled = np.clip(wave / usual_peak(np.abs(wave), alive, rate_hz=rate_hz), -1.5, 1.5)
    # The waves alone would also repeat at the period of their ringing, and the envelope alone fades at high rates.
    envelope = np.abs(signal.hilbert(levelled))
    envelope = band_pass(envelope, rate_hz=rate_hz, low_hz=_ENVELOPE_HZ[0], high_hz=_ENVELOPE_HZ[1])
    period_s = track_period_s(np.array([levelled, 2 * envelope]), rate_hz=rate_hz)
    guessed = guess_beats(wave, period_s, alive, rate_hz=rate_hz)
    beats = refine_beats(wave[np.newaxis], guessed, alive, shape, rate_hz=rate_hz)
    reach_s = min(_REACH_S, 0.4 * float(np.median(period_s)))
    return Found(beats, wave, rate_hz, reach_s, reach_s)
