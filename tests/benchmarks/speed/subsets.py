"""All 31 subsets of five sensors, and one run of `auto` on the same five."""

import sys
from statistics import median

from processes import linked_copy, measure

BEATMARK = [sys.executable, "-m", "beatmark"]
INPUTS = [part for name in ("kEKG", "PPGRueck", "BKG", "PKG", "RadarA") for part in ("--input", name)]


def subsets_and_auto_s(folder, length_s, rounds=3):
    if not (path := folder / f"sensors-{length_s}").exists():
        measure(*BEATMARK, "simulate", path, "--protocol", "manoeuvres", "--duration", length_s, "--rate", 500)

    def once():
        with linked_copy(path) as copy:
            subsets = measure(*BEATMARK, "sensors", copy, "--reference", "EKG_Trig_A.csv", *INPUTS, "--json")
            return subsets.seconds, measure(*BEATMARK, "run", "auto", copy, *INPUTS).seconds

    return [median(each) for each in zip(*(once() for _ in range(rounds)), strict=True)]  # the first may compile
