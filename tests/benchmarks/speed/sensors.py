"""All 31 subsets of five sensors, against one run of `auto` on the same five. Run it alone.

uv run --group benchmarks python tests/benchmarks/speed/sensors.py [SECONDS...]
"""

import os
import sys
import tempfile
from pathlib import Path
from statistics import median

from processes import linked_copy, measure
from run import BEATMARK, report

INPUTS = [part for name in ("kEKG", "PPGRueck", "BKG", "PKG", "RadarA") for part in ("--input", name)]


def sensors(folder, lengths_s=(330, 3600), rounds=3):
    for length_s in lengths_s:
        if not (path := folder / f"sensors-{length_s}").exists():
            measure(*BEATMARK, "simulate", path, "--protocol", "manoeuvres", "--duration", length_s, "--rate", 500)

        def once(path=path):
            with linked_copy(path) as copy:
                subsets = measure(*BEATMARK, "sensors", copy, "--reference", "EKG_Trig_A.csv", *INPUTS, "--json")
                return subsets.seconds, measure(*BEATMARK, "run", "auto", copy, *INPUTS).seconds

        seconds = map(median, zip(*(once() for _ in range(rounds)), strict=True))  # the first round may compile
        report(f"31 subsets of five sensors, {length_s} s: auto", *seconds, "s", 4)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["BEATMARK_HOME"] = str(Path(scratch) / "home")
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        sensors(Path(scratch), *[list(map(int, sys.argv[1:]))] * bool(sys.argv[1:]))
