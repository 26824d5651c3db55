"""Print the figures of docs/accuracy.md, with the peers' from the same run.

    python tests/benchmarks/accuracy.py [PART ...]

"Set aside" are the subjects of tests/support/set_aside.py, to which nothing was fitted.
"""

import argparse
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

import live_accuracy
import published_accuracy
import review_accuracy
from artefact_accuracy import artefact_figures
from ecg_accuracy import ecg_figures
from effort_accuracy import effort_figures
from figures import HEADINGS, Figure
from fusion_accuracy import fusion_figures
from kind_accuracy import kind_figures
from label_accuracy import label_figures
from label_doubt_accuracy import label_doubt_figures
from sensor_accuracy import sensor_figures


def live_figures():
    for row in live_accuracy.simulated_rows():
        plugin = f"live-trigger, {row['Delay, ms']:g} ms"
        for measure in ("Se, %", "+P, %", "V, ms", "sV, ms"):
            yield Figure(plugin, row["Data"], f"median {measure}", row[measure])
        yield Figure(plugin, row["Data"], "subjects that meet the CT requirement", row["Pass"])
    for row in live_accuracy.real_rows():
        remark = f"+P {row['+P, %']:.2f} %, V {row['V, ms']:.1f} ms, sV {row['sV, ms']:.1f} ms"
        yield Figure(f"live-trigger, {row['Delay, ms']:g} ms", row["Data"], "Se, %", row["Se, %"], remark=remark)


def published_figures():
    for row in published_accuracy.published_rows():
        measure, value = ("FP + FN", row.fp + row.fn) if row.data == "mitdb" else ("score", row.score)
        yield Figure(row.plugin, row.data, measure, value, remark=f"Se {row.se:.2f} %, +P {row.ppv:.2f} %")


def review_figures():
    for row in review_accuracy.review_rows():
        counts = f"{row.part:,.0f} of {row.whole:,.0f}"
        yield Figure(row.subject, row.data, f"{row.measure}, %", row.percent, remark=counts)


PARTS = {
    "ecg": ecg_figures,
    "sensor": sensor_figures,
    "kinds": kind_figures,
    "fusion": fusion_figures,
    "labels": label_figures,
    "label-doubts": label_doubt_figures,
    "artefacts": artefact_figures,
    "review": review_figures,
    "effort": effort_figures,
    "live": live_figures,
    "published": published_figures,
}


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)}; by default all")
    parts = parser.parse_args().parts or list(PARTS)
    if unknown := [part for part in parts if part not in PARTS]:
        parser.error(f"there is no part {unknown[0]!r}. Choose from: {', '.join(PARTS)}.")
    for part in parts:
        print(f"\n## {part}\n\n| {' | '.join(HEADINGS)} |\n|---|---|---|--:|--:|--:|---|")
        for figure in PARTS[part]():
            print(figure, flush=True)


if __name__ == "__main__":
    main()
