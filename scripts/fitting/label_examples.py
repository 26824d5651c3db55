"""Training examples for the labels: blocks of recorded beats, and recorded or drawn beats in simulated rhythms."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy import signal

from beatmark.dsp.labelling.network import BLOCK, CLASSES, block_features
from beatmark.dsp.labelling.rhythm_features import log_intervals
from beatmark.dsp.labelling.waveforms import cut_waveforms, qrs_shapes
from beatmark.dsp.running import running_median
from beatmark.dsp.templates import unit_rows
from beatmark.plugin import AAMI_CLASSES, Channel
from beatmark_plugins.detection.ecg import ecg
from fitting import label_shapes as shapes
from fitting.example import LAGS_S, RATE_HZ, at_example_rate, log_uniform, records_for_fitting
from fitting.label_patients import Patients
from fitting.label_rhythms import Heart
from support.label_scores import DATABASES, fibrillation, reference_labels
from support.set_aside import NOISE_FOR_FITTING_S
from support.wfdb_records import load_record

UNKNOWN = -1
_RECORDED = 0.25  # of the examples
# Records of cinc2014_set_p2 whose beats on time look paced or ventricular, or cannot be seen.
_NOT_NORMAL = ("1195", "1354", "1447", "1683", "1998", "2469", "2639", "2812", "41566", "42511")
# Records without rhythm notes in which the atria fibrillate throughout. That is model-labelled, from plots.
_FIBRILLATING = ("1715", "CP24", "CP47", "CP52", "UP05", "UP21")
_TARGETS = {code: CLASSES.index(name) for name in "NSVF" for code in AAMI_CLASSES[name]}
_TARGETS |= {"/": CLASSES.index("/"), "f": CLASSES.index("/"), "-": CLASSES.index("Q")}


class Strip(NamedTuple):
    """Two leads, their triggers, and for each trigger its class and whether the atria fibrillate."""

    values: np.ndarray
    times_s: np.ndarray
    classes: np.ndarray
    fibrillates: np.ndarray


class Subject:
    """A record with the triggers of our own detector.

    Without labels it gives its usual beat, and in a steady rhythm also the beats on time, as N in real noise. In
    fibrillation, the beats of the usual shape are N.
    """

    def __init__(self, record):
        self.name, self.shapes, self.strip = record.name, shapes.recorded_shapes(record), None
        self.labelled, leads = record.name.startswith(DATABASES), shapes.ecg_leads(record)
        fibrillating = record.name.rpartition("/")[2] in _FIBRILLATING
        normal = _usual_shape(leads, record.beats_s) if fibrillating else _on_time(record.beats_s)
        if self.labelled or fibrillating or (len(normal) > BLOCK and normal.mean() > 0.8):
            if not self.labelled:
                record = replace(record, labels=np.where(normal, "N", "?").tolist())
            times_s = ecg(leads).times_s
            classes = np.array([_TARGETS.get(label, UNKNOWN) for label in reference_labels(record, times_s)])
            values = at_example_rate(leads).astype(np.float32)
            self.strip = Strip(values, times_s, classes, fibrillation(record).covers(times_s) | fibrillating)


def _on_time(times_s):
    before, after = log_intervals(times_s)
    usual = running_median(before, width=9)
    return np.maximum(np.abs(before - usual), np.abs(after - usual)) < 0.04


def _usual_shape(leads, times_s):
    complexes = qrs_shapes(cut_waveforms(leads, times_s))
    return unit_rows(complexes) @ unit_rows(np.median(complexes, axis=0)) > 0.9


def subjects():
    records = [record for name in (*DATABASES, "vhd_scg") for record in records_for_fitting(name)]
    records += records_for_fitting("ludb", annotator="ii")
    records += [record for name in ("cinc2014_set_p", "cinc2014_set_p2") for record in records_for_fitting(name)]
    records += [record for record in records_for_fitting("tele") if len(record.beats_s) >= 20]
    return [Subject(record) for record in records if record.name.removeprefix("cinc2014_set_p2/") not in _NOT_NORMAL]


class LabelExamples:
    def __init__(self, subjects):
        self._patients = Patients([subject.shapes for subject in subjects])
        self._strips = [subject.strip for subject in subjects if subject.strip]
        odds = np.array([np.sqrt(30 + np.sum(s.classes % 4 > 0) + s.fibrillates.sum() / 2) for s in self._strips])
        self._odds = odds / odds.sum()
        self._noises = [
            signal.sosfilt(
                signal.butter(1, 0.3, "high", fs=RATE_HZ, output="sos"), row[: round(NOISE_FOR_FITTING_S * RATE_HZ)]
            )
            for name in ("em", "ma", "bw")
            for row in at_example_rate(load_record(f"nstdb/{name}").channels)
        ]
        self._noises = [np.tile(row / row.std(), 2).astype(np.float32) for row in self._noises]

    def __call__(self, rng, kind=None):
        """Return a block's features, and its beats' classes and fibrillation. `kind` asks for one simulated rhythm."""
        count = BLOCK if rng.random() < 0.93 else int(log_uniform(rng, 6, BLOCK))
        recorded = not kind and rng.random() < _RECORDED
        strip = self._recorded(rng, count) if recorded else self._simulated(rng, Heart(rng, count, kind))
        values, times_s, classes, fibrillates = (
            each[: BLOCK if n else 2] for n, each in enumerate(self._disturbed(rng, strip, recorded))
        )
        speed = log_uniform(rng, 0.82, 1.2) if recorded else rng.uniform(0.95, 1.05)
        values, rate_hz = values[: rng.choice(3, p=[0.04, 0.3, 0.66])], 2 * round(RATE_HZ * speed / 2)
        strays = rng.random(len(times_s)) < rng.choice([0, 0.03, 0.3], p=[0.8, 0.12, 0.08])  # from R to S, say
        times_s = (times_s + rng.normal(0, 0.002, len(times_s)) + strays * rng.uniform(-0.06, 0.06)) * RATE_HZ / rate_hz
        if rng.random() < 0.2:  # many Holter recorders and wearables take some 128 samples a second
            values, rate_hz = (values[:, :-2:2] + 2 * values[:, 1:-1:2] + values[:, 2::2]) / 4, rate_hz / 2
            times_s = times_s - 0.5 / rate_hz
        leads = [Channel.from_values(row, rate_hz=rate_hz) for row in values]
        return block_features(cut_waveforms(leads, times_s), times_s), classes, fibrillates

    def _recorded(self, rng, count):
        values, times_s, classes, fibrillates = self._strips[rng.choice(len(self._strips), p=self._odds)]
        odds = 0.03 + np.isin(classes, (1, 2, 3)) + 0.3 * fibrillates
        first = max(min(rng.choice(len(odds), p=odds / odds.sum()) - rng.integers(count), len(odds) - count), 0)
        own = slice(first, first + count)
        start, stop = max(round((times_s[first] - 1) * RATE_HZ), 0), round((times_s[own][-1] + 1) * RATE_HZ)
        return Strip(
            shapes.lead_mixture(rng, len(values)) @ values[:, start:stop],
            times_s[own] - start / RATE_HZ,
            classes[own],
            fibrillates[own],
        )

    def _simulated(self, rng, heart):
        qrs, p_waves = self._patients(rng, heart.usual_s)
        times_s = np.array([beat.time_s for beat in heart.beats])
        values = np.zeros((2, round((max([times_s[-1], *(t for t, _ in heart.p_waves)]) + 2) * RATE_HZ)))
        names = list(qrs)
        shares = np.array([[beat.shapes.get(name, 0) for name in names] for beat in heart.beats], float)
        waves = np.einsum("bs,slt->blt", shares, np.array(list(qrs.values())), optimize=True)
        waves = _varied(rng, waves, times_s, ventricular=np.array([beat.label == "V" for beat in heart.beats]))
        wanders = rng.choice([0, 0.1, 0.4], p=[0.6, 0.3, 0.1])
        atrial = [(time_s, p_waves[name] + wanders * rng.normal() * p_waves["S2"]) for time_s, name in heart.p_waves]
        for time_s, wave in (*zip(times_s, waves, strict=True), *atrial):
            start = round(time_s * RATE_HZ) - len(LAGS_S) // 2
            values[:, max(start, 0) : start + len(LAGS_S)] += wave[:, max(-start, 0) :]
        size = log_uniform(rng, 0.005, 0.1)
        for start_s, end_s, cycle_s in heart.waves:
            part = values[:, round(start_s * RATE_HZ) : round(end_s * RATE_HZ)]
            part += _atrial_waves(rng, part.shape[1], cycle_s) * (log_uniform(rng, 0.03, 0.13) if cycle_s else size)
        classes = np.array([CLASSES.index(beat.label) for beat in heart.beats])
        placed_s = (
            np.round(times_s * RATE_HZ) / RATE_HZ + shares @ rng.normal(0, 0.012, len(names)) + rng.normal(0, 0.01)
        )
        return Strip(
            values[:, : round((times_s[-1] + 1) * RATE_HZ)],
            placed_s,
            classes,
            np.array([beat.fibrillates for beat in heart.beats]),
        )

    def _disturbed(self, rng, strip, recorded):
        values, times_s, classes, fibrillates = strip
        length, samples = values.shape[1], np.minimum((times_s * RATE_HZ).astype(int), values.shape[1] - 1)
        near = np.clip(samples[:40, np.newaxis] + np.arange(-25, 26), 0, length - 1)
        heights = np.median(np.ptp(values[:, near], axis=2), axis=1)[:, np.newaxis]
        values = values / (0.7 * heights + 0.3 * heights.mean() + 1e-9)
        noise = np.zeros_like(values)
        if not recorded or rng.random() < 0.5:
            for row in noise:
                row += self._noise(rng, rng.integers(2, 4), length) * log_uniform(rng, 0.004, 0.06)
                row += self._noise(rng, rng.choice([0, 1, 4, 5]), length) * log_uniform(rng, 0.004, 0.08)
        noise[rng.integers(2)] *= log_uniform(rng, 2, 8) if rng.random() < 0.15 else 1  # a poor lead
        bursts = np.zeros_like(values)
        for _ in range(rng.choice([0, 1, 3, 8], p=[0.5, 0.2, 0.15, 0.15])):
            count = min(round(log_uniform(rng, 0.5, 90) * RATE_HZ), length)
            start, kind = rng.integers(length - count + 1), rng.choice([0, 0, 2])
            for lead in ([0], [1], [0, 1])[rng.integers(3)]:
                envelope = np.minimum(3 * np.hanning(count), 1) * log_uniform(rng, 0.06, 0.6)
                bursts[lead, start : start + count] += envelope * self._noise(rng, kind + rng.integers(2), count)
        values = _with_bad_contact(rng, values + noise + bursts)
        if rng.random() < 0.25:  # a monitor's narrow band
            values = signal.sosfilt(
                signal.butter(
                    1, (log_uniform(rng, 0.3, 2), log_uniform(rng, 22, 90)), "band", fs=RATE_HZ, output="sos"
                ),
                values,
            )
        false_s = _false_triggers(rng, bursts, times_s)
        found = rng.random(len(times_s)) >= rng.choice([0, 0.004, 0.02], p=[0.7, 0.2, 0.1])
        found[[0, -1]] = True
        order = np.argsort(all_s := np.append(times_s[found], false_s))
        classes = np.append(classes[found], np.full(len(false_s), CLASSES.index("Q")))[order]
        return Strip(values, all_s[order], classes, np.interp(all_s[order], times_s, fibrillates) > 0.5)

    def _noise(self, rng, number, count):
        return np.resize(self._noises[number][rng.integers(len(self._noises[number]) // 2) :][:count], count)


def _with_bad_contact(rng, values):
    """Electrodes pop, a lead fades or is moved, and an amplifier clips."""
    length = values.shape[1]
    for _ in range(rng.choice([0, 3, 20], p=[0.7, 0.2, 0.1])):
        start, steps = rng.integers(length), np.arange(500)
        pop = (1 - np.exp(-steps / log_uniform(rng, 1, 25))) * np.exp(-steps / log_uniform(rng, 5, 100))
        sizes = rng.normal(0, log_uniform(rng, 0.3, 3), (2, 1)) * (rng.random((2, 1)) < 0.6)
        values[:, start : start + 500] += sizes * pop[: length - start]
    if rng.random() < 0.12:
        start = rng.integers(length)
        values[rng.integers(2), start : start + int(log_uniform(rng, 500, 40000))] *= rng.choice([0.02, 0.3, 0.6, 2])
    return np.clip(values, *rng.uniform(0.6, 2, 2) * [-1, 1]) if rng.random() < 0.08 else values


def _varied(rng, waves, times_s, *, ventricular):
    """Breathing and posture turn the heart's axis, a short interval changes the beat, and a focus is never steady."""
    count = len(waves)
    breath = np.sin(times_s * rng.uniform(1, 2.4))[:, np.newaxis, np.newaxis] * rng.normal(
        0, log_uniform(rng, 0.01, 0.12), (2, 2)
    )
    turn = np.clip((np.arange(count) - rng.uniform(0, count)) / log_uniform(rng, 1, 200), 0, 1)
    posture = turn[:, np.newaxis, np.newaxis] * rng.normal(0, rng.choice([0.03, 0.1, 0.3]), (2, 2))
    intervals_s = np.diff(times_s, prepend=times_s[0] - 1)
    early = np.clip(np.log(intervals_s / np.median(intervals_s)), -0.7, 0.3)[:, np.newaxis, np.newaxis]
    scatter = np.where(ventricular, log_uniform(rng, 0.02, 0.3), log_uniform(rng, 0.005, 0.09))[
        :, np.newaxis, np.newaxis
    ]
    mixtures = (
        np.eye(2) + breath + posture + early * rng.normal(0, 0.15, (2, 2)) + scatter * rng.normal(size=(count, 2, 2))
    )
    slopes = np.gradient(waves, axis=2)
    stretch = (
        (scatter * rng.normal(0, 0.6, (count, 1, 1)) - early * rng.uniform(-0.03, 0.12) * np.sign(LAGS_S - 0.06))
        * LAGS_S
        * RATE_HZ
    )
    shift = rng.uniform(-0.5, 0.5, (count, 1, 1)) + (np.abs(LAGS_S) < 0.1) * early * rng.normal(0, 0.5, (2, 1))
    return mixtures @ (waves + slopes * np.clip(stretch + shift, -6, 6))


def _atrial_waves(rng, count, cycle_s):
    """A saw tooth: steady in flutter, and in fibrillation faster and ever changing."""
    steps = np.arange(count)

    def wandering(step):
        return np.interp(steps / step, np.arange(count // step + 2), rng.normal(size=count // step + 2))

    rate_hz = np.full(count, 1 / cycle_s) if cycle_s else rng.uniform(4.5, 8) * (1 + 0.2 * wandering(40))
    phases = 2 * np.pi * np.cumsum(rate_hz) / RATE_HZ
    rows = [rng.normal() * (np.sin(turned := phases + rng.uniform(0, 7)) + 0.35 * np.sin(2 * turned)) for _ in range(2)]
    return np.array([row * (1 if cycle_s else 1 + 0.5 * wandering(70)) for row in rows])


def _false_triggers(rng, bursts, times_s):
    """On the steepest noise between the beats, or now and then on a T wave."""
    steepness = np.abs(bursts[:, 8:] - bursts[:, :-8]).max(axis=0)
    peaks_s = (signal.find_peaks(steepness, height=0.45, distance=RATE_HZ)[0] + 4) / RATE_HZ
    candidates_s = np.append(
        peaks_s[rng.random(len(peaks_s)) < rng.choice([0, 0.1, 0.4])], times_s[rng.random(len(times_s)) < 0.0004] + 0.3
    )
    return candidates_s[np.abs(candidates_s[:, np.newaxis] - times_s).min(axis=1) > 0.2]
