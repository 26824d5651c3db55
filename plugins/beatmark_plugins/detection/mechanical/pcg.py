"""Beatmark's own detector for heart sounds.

Constants without another source were chosen by hand. No part of cinc2016_training_a was set aside from that.
"""

from typing import Annotated

import numpy as np
from scipy import ndimage

from beatmark.plugin import Beats, Bools, Channel, Floats, Input, Purpose, SensorKind, plugin
from beatmark.plugin.dsp import band_pass, running_median
from beatmark_plugins.common.usable import require_beat_rate
from beatmark_plugins.detection.mechanical.fiducials import (
    MARGIN_S,
    AlignedBeats,
    Caveat,
    ScaledSegment,
    find_triggers_s,
)
from beatmark_plugins.detection.mechanical.period import PERIODS_S, at_lags, autocorrelations, track_period_s
from beatmark_plugins.detection.mechanical.template_matching import (
    BeatPrior,
    find_rivals,
    guess_beats,
    local_height,
    may_be_halved,
    refine_beats,
)

_BANDS_HZ = ((25.0, 50.0), (50.0, 100.0), (100.0, 250.0))  # where the first and second sounds have their power
_LOWEST_RATE_HZ = 100.0  # holds the lowest band
_HIGHEST_BAND_SHARE = 0.4  # of the sample rate, for a band's lower edge
_SOUND_RATE_HZ = 800.0  # holds the highest band
_DECIMATION = 8  # to 100 Hz for the envelopes
_SMOOTHING_S = 0.015
_BACKGROUND_S = 1.5
_CENTRING_S = 2.0
_KNEE = 0.1  # of the local height; a louder sound is compressed
_MOST_ENVELOPE = 2.5
_LEAST_ENVELOPE = 0.15  # the ripple of a steady hum repeats too, but hardly rises above its background
_SYSTOLE_S = 0.34  # from the first sound to the second, at 60 bpm
_SYSTOLE_EXPONENT = 0.4  # of the period; between Fridericia's 1/3 and Bazett's 1/2 for the QT interval
_SYSTOLE_GROWS_UNTIL_S = 1.5  # of period
_SYSTOLE_FACTORS = np.geomspace(0.75, 1.3, 25)  # how far a heart's systole strays from the usual one
_SYSTOLE_JITTER_S = 0.02
_EVEN_SHARE = 0.47  # of the period; a longer systole is within its jitter of diastole at 90 bpm and above
_SOUND_REACH_S = 0.06  # about half of a sound
# The template reaches from before the first sound to as far after the second, once systole is added.
_PRIOR = BeatPrior(
    2 * _SOUND_REACH_S, 2 * _SOUND_REACH_S, refractory_share=0.55, stiffness=3.0, correlation_margin=0.02
)


@plugin(
    "pcg",
    title="Heart sound beats",
    summary="Finds the first heart sound of each beat in a phonocardiogram.",
    purpose=Purpose.DETECT,
    recommended=True,
    margin_s=MARGIN_S,
    method="It marks the first heart sound, which it tells from the second by timing (after Schmidt et al. 2010).",
)
def pcg(signal: Annotated[Channel, Input("Signal", kinds=[SensorKind.PCG])]) -> Beats:
    """Detect pairs of heart sounds in the envelopes of three bands, and mark the peak of the first.

    The sounds are told apart by timing, as either may be the louder: systole is shorter than diastole. Period and
    systole come from the envelopes' autocorrelation, as in Schmidt et al., Physiol Meas 31(4), 2010, but are estimated
    together. In place of their trained Markov model stands the recording's own template, which takes in its murmurs
    and clicks; see `refine_beats`.

    Where systole is no shorter than diastole, typically above 140 bpm, it may mark the second sound or halve the rate.
    A note then says so.
    """
    require_beat_rate(signal, lowest_hz=_LOWEST_RATE_HZ)
    bands_hz = [band_hz for band_hz in _BANDS_HZ if band_hz[0] < _HIGHEST_BAND_SHARE * signal.rate_hz]
    triggers_s = find_triggers_s(signal, lambda segment: _detect(segment, bands_hz), rate_hz=_SOUND_RATE_HZ)
    return Beats(triggers_s, name=f"{signal.name}_pcg")


def _detect(segment: ScaledSegment, bands_hz: list[tuple[float, float]]) -> AlignedBeats | None:
    valid, rate_hz = segment.valid[::_DECIMATION], segment.rate_hz / _DECIMATION
    envelopes = np.array([_envelope(segment, band_hz, valid) for band_hz in bands_hz])
    centred = envelopes - ndimage.uniform_filter1d(envelopes, round(_CENTRING_S * rate_hz))
    period_s = track_period_s(centred, rate_hz=rate_hz, support=lambda found: _support(found, rate_hz))
    systole_s = _systole_s(centred, period_s, rate_hz)
    mean_envelope = envelopes.mean(axis=0)
    second = ndimage.maximum_filter1d(mean_envelope, 2 * round(_SYSTOLE_JITTER_S * rate_hz) + 1)
    samples = np.arange(len(mean_envelope))
    pairs = mean_envelope + np.interp(samples + systole_s * rate_hz, samples, second)
    guessed = guess_beats(pairs, period_s, valid, rate_hz=rate_hz)
    prior = _PRIOR._replace(after_s=_PRIOR.after_s + float(np.median(systole_s)))
    audible = valid & (local_height(mean_envelope, valid, rate_hz=rate_hz) > _LEAST_ENVELOPE)
    beats = refine_beats(envelopes, guessed, audible, prior, rate_hz=rate_hz)
    if len(beats) < 2:
        return None
    caveats: dict[Caveat, Bools] = {
        "halved": may_be_halved(beats, find_rivals(envelopes, beats, audible, prior, rate_hz=rate_hz)),
        "order": (systole_s > _EVEN_SHARE * period_s)[beats.astype(np.int64)],
    }
    return AlignedBeats(beats, mean_envelope, rate_hz, _SOUND_REACH_S, _SOUND_REACH_S, caveats)


def _envelope(segment: ScaledSegment, band_hz: tuple[float, float], valid: Bools) -> Floats:
    """Return a band's loudness above its background, compressed so that a faint sound counts beside a loud one."""
    sound = band_pass(segment.values, rate_hz=segment.rate_hz, band_hz=band_hz, order=3)
    envelope = np.sqrt(ndimage.gaussian_filter1d(sound**2, _SMOOTHING_S * segment.rate_hz)[::_DECIMATION])
    rate_hz = segment.rate_hz / _DECIMATION
    background = running_median(envelope, width=round(_BACKGROUND_S * rate_hz) | 1)
    knee = background + _KNEE * local_height(envelope, valid, rate_hz=rate_hz)
    compressed: Floats = np.log((envelope + knee) / (background + knee))
    return np.minimum(compressed, _MOST_ENVELOPE) * valid


def _usual_systole_s(period_s: Floats) -> Floats:
    """From the first sound to the second. It is half the period from about 115 bpm."""
    return np.minimum(_SYSTOLE_S * np.minimum(period_s, _SYSTOLE_GROWS_UNTIL_S) ** _SYSTOLE_EXPONENT, period_s / 2)


def _support(correlations: Floats, rate_hz: float) -> Floats:
    """The systole and the diastole that make up a true period correlate too."""
    parts = []
    for factor in _SYSTOLE_FACTORS:
        systoles_s = np.minimum(factor * _usual_systole_s(PERIODS_S), PERIODS_S / 2)
        systole, diastole = (at_lags(correlations, s, rate_hz=rate_hz) for s in (systoles_s, PERIODS_S - systoles_s))
        parts.append(systole + diastole)
    evidence: Floats = np.max(parts, axis=0) / 2
    return evidence


def _systole_s(centred: Floats, period_s: Floats, rate_hz: float) -> Floats:
    """Return the systole at each sample: the usual one for the period, times this heart's own factor."""
    correlations = autocorrelations(centred, rate_hz=rate_hz)
    periods_s = period_s[np.linspace(0, len(period_s) - 1, len(correlations)).astype(np.int64)]
    lags_s = np.minimum(np.outer(_usual_systole_s(periods_s), _SYSTOLE_FACTORS), periods_s[:, np.newaxis] / 2)
    fits = np.take_along_axis(correlations, np.rint(lags_s * rate_hz).astype(np.int64), axis=1).mean(axis=0)
    systole_s: Floats = np.minimum(_SYSTOLE_FACTORS[fits.argmax()] * _usual_systole_s(period_s), period_s / 2)
    return systole_s
