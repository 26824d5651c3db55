"""Accuracy of `ecg` on real and simulated recordings, matched within ±150 ms.

    python tests/benchmarks/ecg_accuracy.py [--peers] [--all] [--worst N]

By default only the first leads of `mitdb` and `nstdb/118e_6`. The peers, wfdb's XQRS and SleepECG, take minutes.
"""

import argparse
import sys
from dataclasses import dataclass, replace
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

import numpy as np

import beatmark
from beatmark.plugin import Channel, Spans
from beatmark.simulation import simulate
from beatmark_plugins.detection.ecg import ecg
from support.data import real_data
from support.wfdb_records import Record, load_record, record_names

NOTHING = Spans(np.empty(0), np.empty(0))


@dataclass(frozen=True)
class Row:
    """One detector on one set of records. `matchings` are by record."""

    data: str
    detector: str
    matchings: dict

    def total(self, count):
        return sum(int(getattr(matching, count)) for matching in self.matchings.values())

    @property
    def errors(self):
        return self.total("fp") + self.total("fn")

    @property
    def f1(self):
        return 200 * self.total("tp") / (2 * self.total("tp") + self.errors)

    @property
    def within_20_ms(self):
        """The share of hits, in percent."""
        close = sum(np.sum(np.abs(matching.offsets_s) <= 0.02) for matching in self.matchings.values())
        return 100 * close / max(self.total("tp"), 1)


def ours(leads):
    return ecg(leads).times_s


def xqrs(leads):
    from wfdb.processing import xqrs_detect

    return xqrs_detect(np.nan_to_num(leads[0].read()), leads[0].rate_hz, verbose=False) / leads[0].rate_hz


def sleep_ecg(leads):
    from sleepecg import detect_heartbeats

    return detect_heartbeats(np.nan_to_num(leads[0].read()), leads[0].rate_hz) / leads[0].rate_hz


def with_leads(records, leads):
    return [replace(record, channels=record.channels[leads]) for record in records]


def with_motion_noise(record, noise, snr_db):
    """Add noise in every other two minutes after the first five, with the beats' power taken as height² / 8."""
    lead = record.channels[0]
    values, times_s = lead.read(), np.arange(len(lead)) / lead.rate_hz
    peaks = np.round(record.beats_s[1:301] * lead.rate_hz).astype(int)
    height = np.median(np.ptp(values[peaks[:, np.newaxis] + np.arange(-18, 19)], axis=1))
    gain = height / np.sqrt(8) / noise.std() / 10 ** (snr_db / 20)
    noisy = (times_s >= 300) & ((times_s - 300) % 240 < 120)
    values += np.cumsum(np.diff(noise, prepend=noise[0]) * noisy) * gain  # no step where the noise starts or stops
    return replace(record, channels=[Channel.from_values(values, rate_hz=lead.rate_hz)])


def ludb_records():
    """Only the annotated span counts."""
    records = [load_record(name, annotator="ii") for name in record_names("ludb")]
    return [
        replace(record, unscored=Spans([0, record.beats_s[-1] + 0.15], [record.beats_s[0] - 0.15, 10]))
        for record in records
    ]


def holter_record(entry, leads):
    with beatmark.open(real_data("unisens/holter-one-hour")) as review:
        channels = [review.channel(f"{entry}:{lead}") for lead in leads]
        return Record(entry, channels, review.beats("trigger_reference.csv").times_s, [], NOTHING)


def simulated_record(seed):
    recording = simulate(protocol="manoeuvres", seed=seed, rate_hz=500)
    beats_s = recording.track("EKG_Trig_A.csv").beat_times_s
    return Record(f"seed {seed}", recording.resolve_channels("kEKG"), beats_s, [], NOTHING)


def data_sets(everything):
    """Yield a title and its records, each with the leads to use."""
    first, second = slice(1), slice(1, 2)
    mitdb, stressed = [load_record(name) for name in record_names("mitdb")], [load_record("nstdb/118e_6")]
    yield "mitdb, first lead", with_leads(mitdb, first)
    yield "nstdb/118e_6, first lead", with_leads(stressed, first)
    if not everything:
        return
    yield "mitdb, second lead", with_leads(mitdb, second)
    yield "mitdb, both leads", mitdb
    yield "nstdb/118e_6, both leads", stressed
    noises = [channel.read() for channel in load_record("nstdb/em").channels]
    for snr_db in (6, 0, -6):
        noisy = [with_motion_noise(record, noises[number % 2], snr_db) for number, record in enumerate(mitdb)]
        yield f"mitdb + em at {snr_db} dB", noisy
    for database in ("cinc2014_set_p", "cinc2014_set_p2"):
        yield f"{database}, ECG", with_leads(map(load_record, record_names(database)), first)
    ludb = ludb_records()
    singles = [
        replace(record, name=f"{record.name}:{lead.name}", channels=[lead])
        for record in ludb
        for lead in record.channels
    ]
    yield "ludb, each lead alone", singles
    yield "ludb, 12 leads", ludb
    yield "Holter, gel electrodes", [holter_record("ecg_padsy_250.bin", "AB")]
    yield "Holter, textile electrodes", [holter_record("ecg_m500_250.bin", ["CH1", "CH2"])]
    yield "simulated cECG, manoeuvres", [simulated_record(seed) for seed in range(18)]


def ecg_rows(*, peers=False, everything=False):
    """Return a row for each data set and detector. Peers take one lead, so they skip the sets with several."""
    rows = []
    for title, records in data_sets(everything):
        detectors = {"ecg": ours}
        if peers and len(records[0].channels) == 1:
            detectors |= {"XQRS": xqrs, "SleepECG": sleep_ecg}
        for name, detect in detectors.items():
            rows.append(Row(title, name, {record.name: record.score(detect(record.channels)) for record in records}))
    return rows


def print_rows(rows, *, worst=0):
    print(f"{'Data':30}{'Detector':10}{'Beats':>7}{'FP':>7}{'FN':>7}{'Errors':>8}{'F1 %':>8}{'≤ 20 ms %':>11}")
    for row in rows:
        fp, fn = row.total("fp"), row.total("fn")
        figures = f"{row.total('tp') + fn:7}{fp:7}{fn:7}{row.errors:8}{row.f1:8.2f}{row.within_20_ms:11.2f}"
        ranked = sorted(row.matchings.items(), key=lambda item: -item[1].fp - item[1].fn)[:worst]
        print(f"{row.data:30}{row.detector:10}{figures}", *(f" {Path(n).name} {m.fp}/{m.fn}" for n, m in ranked))


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--peers", action="store_true", help="also run XQRS and SleepECG")
    parser.add_argument("--all", action="store_true", help="also other leads, noise levels and databases")
    parser.add_argument("--worst", type=int, default=0, help="name this many records of each row, with FP/FN")
    options = parser.parse_args()
    print_rows(ecg_rows(peers=options.peers, everything=options.all), worst=options.worst)


if __name__ == "__main__":
    main()
