"""Signals with known breathing, and references minute by minute."""

from types import SimpleNamespace

import numpy as np

from beatmark.model.tracks import gather_spans
from beatmark.plugin import Beats, Channel, Context, SensorKind
from beatmark.simulation import simulate_with_truth
from support.data import real_data

_BIDMC_KINDS = {"II": SensorKind.ECG, "PLETH": SensorKind.PPG, "RESP": SensorKind.RESPIRATION}
_ARTEFACT_NAMES = {"PPGRueck": "PPG", "RadarP": "Radar"}


def ecg_with(beats_s, heights, *, duration_s, rate_hz=250, noise=0.0):
    """An R wave of each height, and 40 ms later an S wave of a quarter of it."""
    values = np.random.default_rng(0).normal(0, noise, round(duration_s * rate_hz))
    for beat_s, height in zip(beats_s, heights, strict=True):
        samples = np.arange(max(round((beat_s - 0.1) * rate_hz), 0), min(round((beat_s + 0.15) * rate_hz), len(values)))
        lags_s = samples / rate_hz - beat_s
        values[samples] += height * (np.exp(-(lags_s**2) / 2e-4) - 0.25 * np.exp(-((lags_s - 0.04) ** 2) / 2e-4))
    return Channel.from_values(values, rate_hz=rate_hz, kind=SensorKind.ECG, name="ECG", unit="mV")


def like(channel, values):
    return Channel.from_values(values, rate_hz=channel.rate_hz, kind=channel.kind, name=channel.name, unit=channel.unit)


def minute_rates(breaths_s, duration_s, *, steady=np.inf):
    """Return 60 s over the mean breath of each whole minute; NaN where the breaths vary by more than `steady`."""
    minutes = [np.diff(breaths_s[breaths_s // 60 == minute]) for minute in range(int(duration_s // 60))]
    return np.array([60 / s.mean() if len(s) > 1 and s.std() <= steady * s.mean() else np.nan for s in minutes])


def each_minute(series):
    return series.columns["rate"][series.times_s % 60 == 30]


def bidmc_minutes(number):
    """Return the channels, and the rate of each minute in which the two annotators agree within 2 /min."""
    path = real_data(f"bidmc/bidmc_{number}_Signals.csv")
    names = [name.strip() for name in path.read_text().partition("\n")[0].split(",")]
    columns = dict(zip(names, np.loadtxt(path, delimiter=",", skiprows=1).T, strict=True))
    channels = {n: Channel.from_values(columns[n], rate_hz=125, kind=kind, name=n) for n, kind in _BIDMC_KINDS.items()}
    marks = np.genfromtxt(real_data(f"bidmc/bidmc_{number}_Breaths.csv"), delimiter=",", skip_header=1).T
    one, other = (minute_rates(mark[np.isfinite(mark)] / 125, channels["II"].duration_s) for mark in marks)
    return channels, np.where(np.abs(one - other) <= 2, (one + other) / 2, np.nan)


def simulated_mat(**settings):
    """Return a simulated recording's channels by name, its truth, and its artefacts as a context."""
    recording, truth = simulate_with_truth(**settings)
    channels = {
        channel.name: channel for channel in recording.channels if channel.name not in ("RadarA", "RadarI", "RadarQ")
    }
    artefacts = {
        name: gather_spans(recording.track(f"Artefakt_{_ARTEFACT_NAMES.get(name, name)}.csv").spans)
        for name in channels
    }
    return SimpleNamespace(
        channels=channels,
        truth=truth,
        context=Context(artefacts),
        beats=Beats(truth.r_peak_s, truth.labels, channel=channels["EKG"]),
        breaths_s=recording.track("Atmung_Resp_A.csv").point_times_s,
    )


def true_delays_ms(truth):
    """Return the true value of each column of `transit-times`."""
    pulses_s = {"PPGRueck": truth.ppg_minimum_s, "PPGOhr": truth.ear_ppg_minimum_s}
    after_r = {name: 1000 * (times_s - truth.r_peak_s) for name, times_s in (pulses_s | {"BKG": truth.bcg_j_s}).items()}
    return after_r | {f"PKG-{name}": 1000 * (times_s - truth.pcg_first_s) for name, times_s in pulses_s.items()}
