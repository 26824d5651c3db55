"""A small simulated recording in which it is known which sensor failed when."""

import numpy as np

import beatmark
from beatmark.formats.explanations import Decisions, explanation_bytes
from beatmark.formats.unisens.writing import write_recording
from beatmark.model.recording import Recording
from beatmark.model.signals import Signal
from beatmark.model.tracks import Role, Track, beat_events
from beatmark.plugin import Beats, Channel, SensorKind

RATE_HZ, DURATION_S = 250, 100
BEATS_S = np.round(1 + np.cumsum(0.9 * np.random.default_rng(0).lognormal(0, 0.03, 108)), 1)
ECG_FLAT_S, PPG_GAP_S, ALL_FLAT_S = (30, 40), (50, 56), (70, 76)
# The kind, the delay and the width of each sensor's wave, and where it has none.
SENSORS = {
    "kEKG": (SensorKind.CAPACITIVE_ECG, 0.0, 0.012, [ECG_FLAT_S, ALL_FLAT_S]),
    "PPG": (SensorKind.PPG, 0.14, 0.07, [PPG_GAP_S, ALL_FLAT_S]),
    "BKG": (SensorKind.BCG, 0.2, 0.03, [ALL_FLAT_S]),
}


def beat_near(time_s):
    return float(BEATS_S[np.abs(BEATS_S - time_s).argmin()])


def sensor_track(name, *, extra_s=()):
    kind, delay_s, width_s, failures_s = SENSORS[name]
    times_s, waves_s = np.arange(DURATION_S * RATE_HZ) / RATE_HZ, BEATS_S + delay_s
    values = np.random.default_rng(len(name)).normal(0, 0.01, len(times_s))
    values += np.exp(-0.5 * ((times_s[:, np.newaxis] - waves_s) / width_s) ** 2).sum(axis=1)
    for failure_s in failures_s:
        values[slice(*np.searchsorted(times_s, failure_s))] = np.nan if failure_s is PPG_GAP_S else 0
        waves_s = waves_s[(waves_s < failure_s[0]) | (waves_s > failure_s[1])]
    channel = Channel.from_values(values, rate_hz=RATE_HZ, kind=kind, name=name)
    return Beats(np.sort([*waves_s, *extra_s]), name=f"{name}_found", channel=channel)


def stored(fused):
    return Decisions(explanation_bytes(fused.explanation))


def write_failing_sensors(folder):
    """It holds the signals, each one's triggers as `<name>_found.csv`, and the true beats as `truth.csv`."""

    def track(stem, times_s, signal_id):
        events, link = beat_events(Beats(times_s), RATE_HZ), {"signal": signal_id}
        return Track(id=f"{stem}.csv", rate_hz=RATE_HZ, role=Role.BEATS, events=events, attributes=link)

    entries = [track("truth", BEATS_S, "")]
    for name in SENSORS:
        found = sensor_track(name)
        values, kind = found.channel.read()[:, np.newaxis], {"sensor.0": found.channel.kind.value}
        entries.append(Signal(id=f"{name}.bin", rate_hz=RATE_HZ, stored=values, channel_names=(name,), attributes=kind))
        entries.append(track(found.name, found.times_s, f"{name}.bin"))
    write_recording(Recording(name=folder.name, entries={entry.id: entry for entry in entries}), folder)
    return folder


EXPLAIN = {"explain": True}
FOUND = [f"{name}_found.csv" for name in SENSORS]


def write_fused(folder):
    """Add the explained fusions `quality.csv` and `indicator.csv`, and `plain.csv` without an explanation."""
    with beatmark.open(write_failing_sensors(folder)) as review:
        review.run("quality-fusion", FOUND, output="quality", parameters=EXPLAIN)
        review.run("indicator-fusion", FOUND[:2], output="indicator", parameters=EXPLAIN)
        review.run("indicator-fusion", FOUND[1:], output="plain")
        review.choose_track("quality.csv")
        review.save()
    return folder
