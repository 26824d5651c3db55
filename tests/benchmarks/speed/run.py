"""Speed and memory, each as a ratio to a yardstick from the same run. Linux only; run it alone.

xvfb-run -s "-screen 0 1600x900x24" uv run --group benchmarks python tests/benchmarks/speed/run.py [PART...]
"""

import argparse
import itertools
import json
import os
import shutil
import statistics
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import psutil
from recordings import DAY_S, TEN_MINUTES_S, WEEK_S, holter, mat

IN_WINDOW = [sys.executable, Path(__file__).with_name("in_window.py")]
BEATMARK = [sys.executable, "-m", "beatmark"]
SLEEPECG = "import sys, numpy, sleepecg; sleepecg.detect_heartbeats(numpy.fromfile(sys.argv[1], '<i2') / 1000, 1000)"
SHAPES = (
    "import sys, beatmark; from beatmark.review.shapes import group_shapes; "
    "beats = beatmark.open(sys.argv[1]).beats('beats.csv'); group_shapes(beats.channel, beats.times_s)"
)


class Measured(NamedTuple):
    seconds: float
    megabytes: float  # the peak of all its processes together, without mapped files
    figures: dict


def measure(*command, cold=False):
    if cold:
        shutil.rmtree(Path(os.environ["BEATMARK_HOME"]) / "cache" / "arrays", ignore_errors=True)
    for name in ("settings", "journals"):
        shutil.rmtree(Path(os.environ["BEATMARK_HOME"]) / name, ignore_errors=True)
    with tempfile.TemporaryFile() as output:
        began, peak, polls = time.perf_counter(), 0, itertools.count()
        process = psutil.Popen([str(part) for part in command], stdout=output, stderr=output)
        while True:
            try:
                status = process.wait(0.01)
                break
            except psutil.TimeoutExpired:
                peak = max(peak, own_bytes(process)) if next(polls) % 10 == 0 else peak  # it costs some CPU
        seconds = time.perf_counter() - began
        output.seek(0)
        lines = output.read().decode().splitlines()
    if status:
        raise RuntimeError("\n".join(lines[-20:]))
    return Measured(seconds, peak / 1e6, json.loads(lines[-1]) if command[1] == IN_WINDOW[1] else {})


def own_bytes(process):
    try:
        return sum((m := each.memory_info()).rss - m.shared for each in (process, *process.children(recursive=True)))
    except psutil.Error:
        return 0


def linked_copy(path):
    """Saving replaces files and never writes into one, so links make a safe copy."""
    shutil.rmtree(copy := path.with_name("copy"), ignore_errors=True)
    return shutil.copytree(path, copy, copy_function=os.link)


def report(work, ours, yardstick, unit, target, *, faster=False):
    ratio = yardstick / ours if faster else ours / yardstick
    verdict = "met" if (ratio >= target if faster else ratio <= target) else "MISSED"
    wanted = f"{ratio:.2f}× {'faster, target ≥' if faster else 'of it, target ≤'} {target:g}"
    print(f"{work:46} {ours:8.1f} {unit:2} against {yardstick:8.1f} {unit:2}  {wanted}  {verdict}", flush=True)


def peer(folder):
    spans = {"10": 8, "60": 15, "600": 60}
    theirs = [
        measure(*IN_WINDOW, "peer_scroll", mat(folder), precompute, *spans).figures for precompute in (True, False)
    ]
    ours = measure(*IN_WINDOW, "scroll", mat(folder), *spans).figures
    for span, target in spans.items():
        report(
            f"Scroll {span} s: mne-qt-browser",
            ours[span],
            min(each[span] for each in theirs),
            "ms",
            target,
            faster=True,
        )


def week(folder):
    spans = {
        "1": "1",
        "10": "10",
        "60": "60",
        "600": "600",
        "3600": "600",
        "86400": "600",
        "604800": "600",
        "zoom": "zoom",
    }
    short, long = [], []
    for _ in range(5):  # in turns, as the machine's speed drifts
        short.append(measure(*IN_WINDOW, "scroll", holter(folder, TEN_MINUTES_S), *list(spans)[:4]))
        long.append(measure(*IN_WINDOW, "scroll", holter(folder, WEEK_S), *list(spans)[:-1], cold=True))
    for span, beside in spans.items():
        report(
            f"{'Zoom' if span == 'zoom' else f'Scroll {span} s'} in 7 days: 10 min",
            statistics.median(run.figures[span] for run in long),
            statistics.median(run.figures[beside] for run in short),
            "ms",
            1.3,
        )
    report("Memory, viewing 7 days: 600 MB", max(run.megabytes for run in long), 600, "MB", 1)


def start(folder):
    runs = [("first_picture", holter(folder, DAY_S)), ("first_picture", holter(folder, TEN_MINUTES_S)), ("empty_plot",)]
    rounds = [[1000 * measure(*IN_WINDOW, *run, cold=True).seconds for run in runs] for _ in range(7)]
    day, minutes, empty = map(statistics.median, zip(*rounds, strict=True))
    report("First picture, 24 h: 10 min", day, minutes, "ms", 1.5)
    report("First picture, 10 min: an empty plot", minutes, empty, "ms", 2)


def edit(folder):
    figures = measure(*IN_WINDOW, "edit", holter(folder, WEEK_S)).figures
    for method in ("standard", "two-pass"):
        report(f"One edit in 7 days, {method}: a scroll step", figures[method], figures["scroll"], "ms", 2)


def stalls(folder):
    figures = measure(*IN_WINDOW, "stalls", linked_copy(holter(folder, WEEK_S)), cold=True).figures
    for stage in ("opening", "ranking", "detecting", "saving"):
        report(f"Longest stall, {stage}: a scroll step", figures[stage], figures["scroll"], "ms", 5)


def ecg(folder):
    measure(*BEATMARK, "run", "ecg", linked_copy(holter(folder, TEN_MINUTES_S)))  # compiles its loops
    day = holter(folder, DAY_S)
    rounds = [
        (measure(*BEATMARK, "run", "ecg", linked_copy(day)), measure(sys.executable, "-c", SLEEPECG, day / "EKG.bin"))
        for _ in range(3)
    ]
    ours, theirs = (sorted(runs, key=lambda run: run.seconds)[1] for runs in zip(*rounds, strict=True))
    report("ecg on 24 h: SleepECG", ours.seconds, theirs.seconds, "s", 1)
    report("Its memory: SleepECG", ours.megabytes, theirs.megabytes, "MB", 0.25)
    for plugin in ("ecg", "auto"):
        megabytes = measure(*BEATMARK, "run", plugin, linked_copy(holter(folder, WEEK_S))).megabytes
        report(f"Memory, {plugin} on 7 days: 600 MB", megabytes, 600, "MB", 1)


def scaling(folder):
    exported, imported = folder / "exported", folder / "imported"
    works = {
        **{name: [*BEATMARK, "run", name, "{}"] for name in ("auto", "threshold", "artefacts")},
        "doubts": [*BEATMARK, "doubts", "{}", "--beats", "beats.csv", "--json"],
        "shapes": [sys.executable, "-c", SHAPES, "{}"],
        "comparison": [*BEATMARK, "compare", "{}", "--reference", "beats.csv", "--match", "two-pass", "--details"],
        **{
            name: command
            for kind in ("h5", "edf")
            for name, command in (
                (f"export {kind}", [*BEATMARK, "export", "{}", f"{exported}{{length}}.{kind}"]),
                (f"import {kind}", [*BEATMARK, "import", f"{exported}{{length}}.{kind}", imported]),
            )
        },
    }
    for name, command in works.items():
        seconds = []
        for length_s in (DAY_S // 10, DAY_S // 10, DAY_S):  # the first run may compile
            shutil.rmtree(imported, ignore_errors=True)
            copy = linked_copy(holter(folder, length_s))
            seconds.append(
                measure(
                    *(str(part).replace("{length}", str(length_s)).replace("{}", str(copy)) for part in command)
                ).seconds
            )
        report(f"{name} on 24 h: a tenth of it", seconds[2], seconds[1], "s", 12)


def jobs(folder):
    seconds = []
    for count in (1, 1, 2):
        shutil.rmtree(study := folder / "study", ignore_errors=True)
        for number in range(12 if seconds else 1):
            shutil.copytree(mat(folder), study / str(number), copy_function=os.link)
        seconds.append(measure(*BEATMARK, "run", "auto", study, "--jobs", count).seconds)
    report("auto on 12 recordings, --jobs 2: one job", seconds[2], seconds[1], "s", 1.7, faster=True)


if __name__ == "__main__":
    parts = {part.__name__: part for part in (peer, week, start, edit, stalls, ecg, scaling, jobs)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"by default all: {', '.join(parts)}")
    parser.add_argument("--folder", type=Path, help="keep the recordings (4 GB) here for the next run")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["BEATMARK_HOME"] = str((work_folder := arguments.folder or Path(scratch)) / "home")
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # users' programs are compiled once, not on every start
        for name in arguments.parts or parts:
            parts[name](work_folder)
