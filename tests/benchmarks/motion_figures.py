"""The figures of docs/motion.md. Name any of the parts as arguments; by default all run."""

import os
import sys
import tempfile
import time
import tracemalloc
from itertools import product
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1]))

from beatmark.formats.unisens.reading import read_recording
from beatmark.plugin import Spans
from beatmark.plugin.context import SCRATCH_VARIABLE
from beatmark.scoring.matching import match
from beatmark.simulation import simulate
from beatmark_plugins.detection.ecg import ecg
from beatmark_plugins.motion.activity import activity
from beatmark_plugins.motion.cancel import motion_cancel
from beatmark_plugins.motion.movement.train import movement_train
from beatmark_plugins.oximetry.pulse_rate import pulse_rate
from beatmark_plugins.oximetry.spo2 import spo2
from support.data import DATA
from support.motion_signals import axes, band_noise, disturbed_pulse, lights, ppg, pulse_wave, snr_db, swing, times_s
from support.sensor_records import bidmc_numbers, load_bidmc

PULSES_HZ = (0.8, 1.0, 1.2, 1.6, 2.1, 2.8)
MOTIONS_HZ = (0.5, 0.7, 1.3, 1.8, 2.7, 3.5)


def opened(name):
    return read_recording(DATA / "unisens" / name).recording


def cancelling():
    t = times_s(60, 200)
    irregular = [
        disturbed_pulse(hz, band_hz, seed=1000 + n)
        for n, (hz, band_hz, _) in enumerate(product(PULSES_HZ, [(0.5, 3), (1, 4)], range(5)))
    ]
    rhythmic = [
        (pulse_wave(t, pulse_hz), pulse_wave(t, pulse_hz) + swing(t - 0.12, motion_hz), swing(t, motion_hz))
        for pulse_hz, motion_hz in product(PULSES_HZ, MOTIONS_HZ)
    ]
    for (name, cases), (method, least_db) in product(
        [("irregular", irregular), ("rhythmic", rhythmic)], [("rls", 15), ("lms", 7)]
    ):
        found = [snr_db(motion_cancel(ppg(d), axes(r), method=method)[0].read(), clean) for clean, d, r in cases]
        reached = np.sum(np.array(found) > least_db)
        print(
            f"{name} {method}: median {np.median(found):.1f} dB, least {min(found):.1f}, "
            f"{reached} of {len(found)} above {least_db}"
        )


def mixtures():
    t, found = times_s(61.44, 50), {"rest": [], "rhythmic": [], "irregular": []}
    for n, (ratio, pulse_hz) in enumerate(product((0.5, 0.6, 0.8, 1.15, 1.4), PULSES_HZ)):
        pulse = pulse_wave(t, pulse_hz)
        motions = [("rest", 0), *(("rhythmic", swing(t, hz)) for hz in MOTIONS_HZ)]
        motions += [("irregular", 2 * band_noise(len(t), 50, seed=1000 + 4 * n + k)) for k in range(4)]
        for name, motion in motions:
            results = spo2(*lights(pulse, motion, ratio, seed=n))
            error = abs(np.median([row[2] for row in results[-2].rows]) - ratio)
            found[name].append((error, np.corrcoef(results[1].read()[256:-256], pulse[256:-256])[0, 1], pulse_hz))
    for name, rows in found.items():
        errors, correlations, pulses_hz = np.array(rows).T
        most, least = (0.2, 0.8) if name == "irregular" else (0.02, 0.98)
        print(
            f"{name}: of {len(rows)}, R within {most} in {np.sum(errors < most)} (median {np.median(errors):.3f}), "
            f"correlation above {least} in {np.sum(correlations > least)} (least {correlations.min():.2f}, "
            f"misses at {sorted(set(pulses_hz[correlations <= least].tolist()))} Hz)"
        )


def finger():
    errors = {method: [] for method in ("rscd", "dst", "rms", "min-max", "derivative")}
    for seed in range(100, 112):
        recording = simulate(protocol="finger", seed=seed, rate_hz=200)
        truth = recording.resolve_channels("SpO2_true.csv")[0].read()
        for method, found in errors.items():
            series = spo2(*recording.channels[:2], method=method)[0]
            found.append(np.array(list(series.columns.values())) - np.interp(series.times_s, np.arange(300), truth))
    for method, found in errors.items():
        trusted, flagged = np.hstack(found)
        rms = [np.sqrt(np.nanmean(values**2)) for values in (trusted, np.fmax(trusted, flagged))]
        print(
            f"{method}: {100 * np.mean(~np.isnan(trusted)):.0f} % trusted, RMS error {rms[0]:.2f}, of all {rms[1]:.2f}"
        )


def holter():
    recording = opened("holter-one-hour")
    reference_s = recording.track("trigger_reference.csv").beat_times_s
    acceleration = recording.resolve_channels("acc_textile_50.bin")
    for entry in ("ecg_m500_250.bin", "ecg_padsy_250.bin"):
        leads = recording.resolve_channels(entry)
        for settings in (None, {}, {"axis": "x"}, {"method": "lms"}):
            used = leads if settings is None else [motion_cancel(lead, acceleration, **settings)[0] for lead in leads]
            found = match(reference_s, ecg(used).times_s)
            print(f"{entry} {'as recorded' if settings is None else settings}: Se {found.se:.2f}, +P {found.ppv:.2f}")


def movisens():
    for name, entry in (("movisens-ecgmove4-csv", "acc.csv"), ("movisens-ecgmove4-bin", "acc.bin")):
        recording = opened(name)
        levels, spans = activity(acceleration := recording.resolve_channels(entry))
        rows = zip(spans.starts_s, spans.ends_s, spans.kinds, strict=True)
        print(name, ", ".join(f"{start:.0f}-{end:.0f} s {kind}" for start, end, kind in rows))
    shares = [round(100 * np.mean(levels.columns["activity"][levels.times_s // 60 == n] > 0.1)) for n in range(4)]
    print("active % by minute:", shares, "steps:", recording.resolve_channels("stepcount_live.bin")[0].read())
    # Model-labelled, from the course of the sensor's barometer.
    kinds = ["walking", "stairs down", "stairs down", "walking", "stairs up", "stairs up", "walking"]
    labels = Spans([86, 111, 129, 156, 179, 201, 226], [108, 127, 146, 176, 199, 222, 256], kinds)
    for features, classifier in product(("R1", "R2", "R3", "all"), ("gaussian", "neighbours")):
        total = movement_train(acceleration, labels, features=features, classifier=classifier)[1].rows[-1]
        print(f"{features} {classifier}: {total[1]:.0f} % of {total[2]} held-out windows")


def rates():
    errors = {"time-domain": [], "spectral": []}
    for number, method in product(bidmc_numbers(), errors):
        pleth, beats_s = load_bidmc(number)
        series = pulse_rate(pleth, method=method)[0]
        for start_s in range(0, 480, 60):
            intervals_s = np.diff(beats_s[(beats_s >= start_s) & (beats_s < start_s + 60)])
            near = np.abs(series.times_s - start_s - 30) < (1 if method == "spectral" else 30)
            errors[method].append(abs(np.nanmedian(series.columns["pulse rate"][near]) - 60 / np.median(intervals_s)))
    for method, found in errors.items():
        print(f"{method}: {np.sum(np.array(found) <= 2)} of {len(found)} minutes within 2 a minute of the ECG")


def speed():
    with tempfile.TemporaryDirectory() as os.environ[SCRATCH_VARIABLE]:
        for hours in (0.02, 1, 4):  # the first only compiles
            clean, disturbed, reference = disturbed_pulse(duration_s=hours * 3600)
            wave, three = ppg(disturbed), axes(reference, np.roll(reference, 999), np.roll(reference, 9999))
            runs = {
                "RLS, 40 taps": (motion_cancel, wave, three[:1]),
                "RLS, 3 x 40 taps": (motion_cancel, wave, three),
                "RSCD": (spo2, *lights(clean, disturbed - clean, rate_hz=200)),
                "activity": (activity, three),
            }
            for name, (function, *inputs) in runs.items():
                tracemalloc.start()
                started_s = time.process_time()
                function(*inputs)
                taken_s, peak = time.process_time() - started_s, tracemalloc.get_traced_memory()[1]
                tracemalloc.stop()
                if hours >= 1:
                    print(f"{name}, {hours} h: {hours * 3600 / taken_s:.0f} x real time, {peak / 1e6:.0f} MB")
    del os.environ[SCRATCH_VARIABLE]


if __name__ == "__main__":
    parts = {part.__name__: part for part in (cancelling, mixtures, finger, holter, movisens, rates, speed)}
    for part_name in sys.argv[1:] or parts:
        print(f"== {part_name}")
        parts[part_name]()
