"""Accuracy of `auto` on real recordings and of `quality-fusion` on simulated ones, matched within ±150 ms.

Run `PYTHONPATH=tests python tests/benchmarks/fusion_accuracy.py`, with `--records` for a line on each record.
"""

import argparse
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from beatmark.plugin import Channel
from beatmark.scoring.matching import match
from beatmark.simulation import simulate
from beatmark_plugins.detection.auto import auto
from beatmark_plugins.detection.threshold import threshold
from beatmark_plugins.fusion.quality import quality_fusion
from support.wfdb_records import load_record, record_names

CONTACTLESS = ("kEKG", "PPGRueck", "BKG", "PKG", "RadarA")
LAGS_S = np.arange(0, 0.35, 0.05)


class Row(NamedTuple):
    plugin: str
    data: str
    measure: str
    value: float
    target: str = ""

    def __str__(self):
        return f"{self.plugin:36}{self.data:24}{self.measure:36}{self.value:7.2f}  {self.target}".rstrip()


def challenge_score(matchings):
    """Return the mean of gross and per-record Se and +P."""
    tp, fp, fn = np.sum([(found.tp, found.fp, found.fn) for found in matchings], axis=0)
    gross = 50 * (tp / (tp + fn) + tp / max(tp + fp, 1))
    return float(gross + np.mean([(found.se or 0.0, found.ppv or 0.0) for found in matchings])) / 2


def real_rows(data, target, *, each_record):
    fused, alone = [], []
    for name in record_names(data):
        record = load_record(name)
        channels = [  # names repeat within a record
            Channel.from_values(channel.read(), rate_hz=channel.rate_hz, kind=channel.kind, name=f"{n}_{channel.name}")
            for n, channel in enumerate(record.channels)
        ]
        beats, *tracks = auto(channels)
        fused.append(record.score(beats.times_s))
        alone.append(record.score(next((t.times_s for t in tracks if t.channel is channels[0]), np.empty(0))))
        if each_record:
            print(f"{name:24}FP {fused[-1].fp:4}  FN {fused[-1].fn:4}  ECG alone {alone[-1].fp:4} {alone[-1].fn:4}")
    yield Row("auto", data, "score", challenge_score(fused), target)
    yield Row("its ECG track alone", data, "score", challenge_score(alone))


def figures(reference_s, tracks):
    """Return the fusion's Se and +P, and its F1 less that of the best input at that input's best lag."""
    fused = match(reference_s, quality_fusion(tracks).times_s)
    best = max(match(reference_s, track.times_s, centre_s=lag_s).f1 for track in tracks for lag_s in LAGS_S)
    return fused.se, fused.ppv, fused.f1 - best


def simulated_rows(seeds):
    own, weak = [], []
    for seed in seeds:
        recording = simulate(protocol="manoeuvres", seed=seed)
        reference_s = recording.track("EKG_Trig_A.csv").beat_times_s
        channels = [recording.resolve_channels(name)[0] for name in CONTACTLESS]
        own.append(figures(reference_s, auto(channels)[1:]))
        weak.append(figures(reference_s, [replace(threshold(channel), channel=channel) for channel in channels]))
    for plugin, results, targets in (
        ("quality-fusion", own, ("≥ 99", "≥ 99", "≥ -0.5")),
        ("quality-fusion of threshold tracks", weak, ("", "", "")),
    ):
        se, ppv, gain = np.transpose(results)
        measures = {"median Se": np.median(se), "median +P": np.median(ppv), "least F1 over the best input": gain.min()}
        for (measure, value), target in zip(measures.items(), targets, strict=True):
            yield Row(plugin, "simulated manoeuvres", measure, float(value), target)


def fusion_accuracy(*, seeds=range(18), each_record=False):
    """Print and return the rows."""
    rows = [
        *real_rows("cinc2014_set_p", "", each_record=each_record),
        *real_rows("cinc2014_set_p2", "≥ 96", each_record=each_record),
        *simulated_rows(seeds),
    ]
    print(*rows, sep="\n")
    return rows


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--records", action="store_true", help="also print each record")
    fusion_accuracy(each_record=parser.parse_args().records)
