"""Print the tables of docs/accuracy.md: each figure beside its target and the peers, all from this run.

    python tests/benchmarks/accuracy.py [PART ...]

Except for review, the script named after a part, such as ecg_accuracy.py, shows more data sets or single records.
"""

import argparse
import operator
import sys
from pathlib import Path
from typing import NamedTuple

sys.path.insert(0, str(Path(__file__).parents[1]))

import ecg_accuracy
import fusion_accuracy
import live_accuracy
import published_accuracy
import review_accuracy
import sensor_accuracy

_COMPARISONS = {"≥": operator.ge, "≤": operator.le, "<": operator.lt}
ECG_TARGETS = {
    "mitdb, first lead": {"errors": "≤ 250", "within_20_ms": "≥ 96"},
    "nstdb/118e_6, first lead": {"f1": "≥ 85"},
}
ECG_MEASURES = {"errors": "FP + FN", "within_20_ms": "hits within 20 ms, %", "f1": "F1, %"}
SENSOR_TARGETS = {
    ("pulse", "bidmc"): {"f1": "≥ 99.7"},
    ("pcg", "cinc2016_training_a"): {"f1": "≥ 92"},
    ("bcg", "simulated rest"): {"se": "≥ 90", "ppv": "≥ 90"},
    ("radar", "simulated rest"): {"se": "≥ 90", "ppv": "≥ 90"},
}
SENSOR_MEASURES = {"f1": "mean F1, %", "se": "mean Se, %", "ppv": "mean +P, %"}


class Figure(NamedTuple):
    """`target` reads like `≥ 96`. `peers` holds the same figure by the peer's name."""

    plugin: str
    data: str
    measure: str
    value: float
    target: str = ""
    peers: dict | None = None
    remark: str = ""

    def cells(self):
        verdict = ""
        if self.target:
            sign, limit = self.target.split()
            verdict = "met" if _COMPARISONS[sign](self.value, float(limit)) else "**missed**"
        beside = [f"{name} {shown(value)}" for name, value in (self.peers or {}).items()] or [self.remark]
        return self.plugin, self.data, self.measure, shown(self.value), self.target, verdict, ", ".join(beside)


def shown(value):
    return f"{value:,}" if isinstance(value, int) else f"{value:.2f}"


def ecg_figures():
    rows = ecg_accuracy.ecg_rows(peers=True)
    for data, targets in ECG_TARGETS.items():
        for measure, target in targets.items():
            peers = {row.detector: getattr(row, measure) for row in rows if row.data == data}
            yield Figure("ecg", data, ECG_MEASURES[measure], peers.pop("ecg"), target, peers)


def sensor_figures():
    rows = list(sensor_accuracy.sensor_rows())
    for row in rows:
        if row.plugin != "NeuroKit2":
            peers = [peer for peer in rows if (peer.plugin, peer.data) == ("NeuroKit2", row.data)]
            for measure, target in SENSOR_TARGETS.get((row.plugin, row.data), {"f1": ""}).items():
                beside = {peer.plugin: getattr(peer, measure) for peer in peers}
                yield Figure(row.plugin, row.data, SENSOR_MEASURES[measure], getattr(row, measure), target, beside)


def fusion_figures():
    return (Figure(*row) for row in fusion_accuracy.fusion_rows(peers=True))


def live_figures():
    for row, (*_, latest_ms, spread_ms) in zip(live_accuracy.simulated_rows(), live_accuracy.REQUIREMENTS, strict=True):
        plugin = f"live-trigger, {row['Delay, ms']:g} ms"
        targets = {"Se, %": "≥ 95", "+P, %": "≥ 95", "V, ms": f"≤ {latest_ms}", "sV, ms": f"≤ {spread_ms}"}
        for measure, target in targets.items():
            yield Figure(plugin, row["Data"], f"median {measure}", row[measure], target)
        yield Figure(plugin, row["Data"], "subjects that meet all four", row["Pass"])
    for row in live_accuracy.real_rows():
        timing = f"V {row['V, ms']:.1f} ms, sV {row['sV, ms']:.1f} ms"
        se, ppv = row["Se, %"], row["+P, %"]
        plugin, remark = f"live-trigger, {row['Delay, ms']:g} ms", f"+P {ppv:.2f} %, {timing}"
        yield Figure(plugin, row["Data"], "Se, %", se, remark=remark)


def published_figures():
    for row in published_accuracy.published_rows():
        measure, value = ("FP + FN", row.fp + row.fn) if row.data == "mitdb" else ("score", row.score)
        yield Figure(row.plugin, row.data, measure, value, remark=f"Se {row.se:.2f} %, +P {row.ppv:.2f} %")


def review_figures():
    for row in review_accuracy.review_rows():
        counts = f"{row.part:,.0f} of {row.whole:,.0f}"
        yield Figure(row.subject, row.data, f"{row.measure}, %", row.percent, row.target, remark=counts)


PARTS = {
    "ecg": ecg_figures,
    "sensor": sensor_figures,
    "fusion": fusion_figures,
    "live": live_figures,
    "published": published_figures,
    "review": review_figures,
}


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)}; by default all")
    parts = parser.parse_args().parts or list(PARTS)
    if unknown := [part for part in parts if part not in PARTS]:
        parser.error(f"there is no part {unknown[0]!r}. Choose from: {', '.join(PARTS)}.")
    for part in parts:
        print(f"\n## {part}\n\n| What | Data | Measure | Result | Target | | Beside it |")
        print("|---|---|---|--:|---|---|---|")
        for figure in PARTS[part]():
            print(f"| {' | '.join(figure.cells())} |", flush=True)


if __name__ == "__main__":
    main()
