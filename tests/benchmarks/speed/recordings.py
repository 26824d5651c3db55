"""Long simulated recordings, made by repeating ten minutes."""

from dataclasses import replace

import numpy as np

from beatmark.formats.unisens.writing import write_recording
from beatmark.model.annotations import Beats, Spans
from beatmark.model.recording import Recording
from beatmark.model.signals import Signal
from beatmark.model.tracks import Role, Track, beat_events, span_events
from beatmark.simulation import simulate

TEN_MINUTES_S, DAY_S, WEEK_S = 600, 86_400, 604_800
ACCELERATION_HZ = 100


def mat(folder):
    """Eleven channels at 2 kHz for ten minutes."""
    if not (path := folder / "mat").exists():
        write_recording(simulate(seed=1), path)
    return path


def holter(folder, length_s):
    """An ECG at 1 kHz with three axes of acceleration, two beat tracks, and 5,000 artefacts a week."""
    if (path := folder / f"holter-{length_s}").exists():
        return path
    rng, repeats = np.random.default_rng(0), -(-length_s // TEN_MINUTES_S)
    candidates = (simulate(seed=seed, rate_hz=1000) for seed in range(100))
    source = next(each for each in candidates if 695 <= len(each.track("EKG_Trig_A.csv").events) <= 720)
    beats_s = (source.track("EKG_Trig_A.csv").beat_times_s + TEN_MINUTES_S * np.arange(repeats)[:, np.newaxis]).ravel()
    beats_s = beats_s[beats_s < length_s]
    motion = (rng.normal(0, 10, (TEN_MINUTES_S * ACCELERATION_HZ, 3)) + np.array([0, 0, 1000])).astype(np.int16)
    starts_s = np.sort(rng.choice(length_s // 10, 5000 * length_s // WEEK_S + 1, replace=False)) * 10.0
    other_s = np.sort(np.append(beats_s[rng.random(len(beats_s)) > 0.005] + 0.01, starts_s + 0.5))

    def track(name, role, events):
        return Track(id=name, rate_hz=1000, role=role, events=events, attributes={"signal": "EKG.bin"})

    ecg = source.entries["EKG.bin"]
    entries = [
        replace(ecg, stored=np.tile(ecg.stored, (repeats, 1))[: 1000 * length_s]),
        Signal(
            id="acc.bin",
            rate_hz=ACCELERATION_HZ,
            stored=np.tile(motion, (repeats, 1))[: ACCELERATION_HZ * length_s],
            channel_names=("x", "y", "z"),
            unit="g",
            lsb_value=0.001,
        ),
        track("beats.csv", Role.BEATS, beat_events(Beats(beats_s), 1000)),
        track("other.csv", Role.BEATS, beat_events(Beats(other_s), 1000)),
        track("Artefakt_EKG.csv", Role.ARTEFACTS, span_events(Spans(starts_s, starts_s + 3), rate_hz=1000)),
    ]
    write_recording(
        Recording(name=path.name, entries={e.id: e for e in entries}, properties={"simulated": "true"}), path
    )
    return path
