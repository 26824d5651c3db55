"""Speed and memory, each as a ratio to a yardstick from the same run. Linux only; run it alone.

xvfb-run -s "-screen 0 1600x900x24" uv run --group benchmarks python tests/benchmarks/speed/run.py [PART...]
"""

import argparse
import itertools
import os
import shutil
import sys
import tempfile
from functools import partial
from pathlib import Path
from statistics import mean, median

from processes import IN_WINDOW, RELEASE, linked_copy, measure, window
from recordings import DAY_S, TEN_MINUTES_S, WEEK_S, holter, mat
from subsets import subsets_and_auto_s

RANKING = "ranking.pickle"  # of the week, from `stalls` for `edit` in the same run
BEATMARK = [sys.executable, "-m", "beatmark"]
SLEEPECG = "import sys, numpy, sleepecg; sleepecg.detect_heartbeats(numpy.fromfile(sys.argv[1], '<i2') / 1000, 1000)"
SHAPES = (
    "import sys, beatmark; from beatmark.review.shapes import group_shapes; "
    "beats = beatmark.open(sys.argv[1]).beats('beats.csv'); group_shapes([beats.channel], beats.times_s)"
)


def report(work, ours, yardstick, unit, target, *, faster=False):
    ratio = yardstick / ours if faster else ours / yardstick
    verdict = "met" if (ratio >= target if faster else ratio <= target) else "MISSED"
    wanted = f"{ratio:.2f}× {'faster, target ≥' if faster else 'of it, target ≤'} {target:g}"
    print(f"{work:56} {ours:8.1f} {unit:2} against {yardstick:8.1f} {unit:2}  {wanted}  {verdict}", flush=True)


def in_turns(rounds, *bursts):
    """Return the time of a step for each kind of burst. They take turns, as the machine's speed drifts.

    A burst counts with its mean, so that a step which works for several shows. Of the rounds, the median counts.
    """
    return [median(means) for means in zip(*([mean(b()) for b in bursts] for _ in range(rounds)), strict=True)]


def scroll(folder):
    cases = {"11 channels": (mat(folder), (10, 60, 600)), "7 days": (holter(folder, WEEK_S), (10, 600, DAY_S))}
    with window("Current", folder) as ours, window("Released", folder) as released:
        for name, (path, spans_s) in cases.items():
            ours.open(path)
            released.open(path)
            for span_s in spans_s:
                times_ms = in_turns(7, partial(ours.scroll, span_s, 30), partial(released.scroll, span_s, 30))
                report(f"Scroll {span_s} s of {name}: {RELEASE}", *times_ms, "ms", 1)
            times_ms = in_turns(7, partial(ours.page_down, 12), partial(released.page_down, 12))
            report(f"PgDn in {name}: {RELEASE}", *times_ms, "ms", 1)
            report(f"Zoom in {name}: {RELEASE}", *in_turns(5, ours.zoom, released.zoom), "ms", 1)


def peer(folder):
    with window("Current", folder) as ours, window("Peer", folder) as plain, window("Peer", folder) as precomputed:
        ours.open(mat(folder))
        for span_s, count, target in ((10, 6, 9.6), (60, 3, 19), (600, 1, 129)):
            plain.open(mat(folder), span_s, False)
            precomputed.open(mat(folder), span_s, True)
            theirs = [partial(each.scroll, count) for each in (plain, precomputed)]
            ours_ms, *theirs_ms = in_turns(3, partial(ours.scroll, span_s, 24), *theirs)
            report(f"Scroll {span_s} s: mne-qt-browser", ours_ms, min(theirs_ms), "ms", target, faster=True)
            plain.close()
            precomputed.close()


def edit(folder, rounds=7):
    copy = linked_copy(holter(folder, WEEK_S))
    with copy as path, window("Current", folder) as long, window("Current", folder) as short:
        long.use_ranking(folder / RANKING)
        long.open(path, True)
        short.open(holter(folder, TEN_MINUTES_S), True)
        for method, panel in itertools.product(("standard", "two-pass"), ("doubts", "compare")):
            long.compare(method, panel)
            short.compare(method, panel)
            bursts = partial(long.edit, 3), partial(short.edit, 3), partial(long.scroll, 10, 30)
            long_ms, short_ms, scroll_ms = in_turns(rounds, *bursts)
            report(f"Edit in 7 days, {method}, {panel} panel: 10 min", long_ms, short_ms, "ms", 1.3)
            report("That edit: a scroll step", long_ms, scroll_ms, "ms", 3)
        for name, each in (("7 days", long), ("10 min", short)):
            times_ms = in_turns(7, partial(each.turn, 6), partial(each.scroll, 10, 30))
            report(f"Page turn in {name}: a scroll step", *times_ms, "ms", 3)


def gallery(folder):
    with window("Current", folder) as day, window("Current", folder) as minutes:
        for each, length_s in ((day, DAY_S), (minutes, TEN_MINUTES_S)):
            each.open(holter(folder, length_s))
        count = day.open_gallery()
        minutes.open_gallery()
        rows = (partial(each.scroll_gallery, "row", 30) for each in (day, minutes))
        far = (partial(day.scroll_gallery, by, 6) for by in ("screen", "jump"))
        with window("Current", folder) as lanes:
            lanes.open(holter(folder, DAY_S))
            times_ms = in_turns(7, partial(lanes.scroll, 10, 30), *rows, *far)
        scroll_ms, row_ms, short_row_ms, screen_ms, jump_ms = times_ms
        report(f"Gallery of {count:,} beats, a row: a scroll step", row_ms, scroll_ms, "ms", 1.3)
        report("That row: one in 10 min", row_ms, short_row_ms, "ms", 1.3)
        report("A screen on: ten scroll steps", screen_ms, 10 * scroll_ms, "ms", 1)
        report("A jump to anywhere: ten scroll steps", jump_ms, 10 * scroll_ms, "ms", 1)
        day.open_gallery(100)
        minutes.open_gallery(100)
        for beats in (1, 20):
            times_ms = in_turns(7, *(partial(each.label_in_gallery, beats, 3) for each in (day, minutes)))
            report(f"Labelling {beats} of 100 beats from all over 24 h: 10 min", *times_ms, "ms", 1.3)


def stalls(folder, rounds=3):
    def once(kind):
        with linked_copy(holter(folder, WEEK_S)) as copy, window(kind, folder, cold=True) as opened:
            return opened.stalls(copy, folder / RANKING if kind == "Current" else None)

    ours, released = zip(*((once("Current"), once("Released")) for _ in range(rounds)), strict=True)
    for stage in ours[0]:
        times_ms = (median(figures[stage] for figures in runs) for runs in (ours, released))
        report(f"Longest stall in 7 days, {stage}: {RELEASE}", *times_ms, "ms", 0.6)


def week(folder):
    with window("Current", folder, cold=True) as long, window("Current", folder) as short:
        long.open(holter(folder, WEEK_S))
        short.open(holter(folder, TEN_MINUTES_S))
        for span_s in (1, 10, 60, 600, 3600, DAY_S, WEEK_S):
            times_ms = in_turns(7, partial(long.scroll, span_s, 30), partial(short.scroll, span_s, 30))
            report(f"Scroll {span_s} s in 7 days: 10 min", *times_ms, "ms", 1.3)
        report("Zoom in 7 days: 10 min", *in_turns(5, long.zoom, short.zoom), "ms", 1.3)
        report("Memory, viewing 7 days: 600 MB", long.megabytes(), 600, "MB", 1)


def start(folder):
    runs = [("first_picture", holter(folder, DAY_S)), ("first_picture", holter(folder, TEN_MINUTES_S)), ("empty_plot",)]
    rounds = [[1000 * measure(*IN_WINDOW, *run, cold=True).seconds for run in runs] for _ in range(7)]
    day, minutes, empty = map(median, zip(*rounds, strict=True))
    report("First picture, 24 h: 10 min", day, minutes, "ms", 1.5)
    report("First picture, 10 min: an empty plot", minutes, empty, "ms", 2)


def run_plugin(name, path):
    with linked_copy(path) as copy:
        return measure(*BEATMARK, "run", name, copy)


def ecg(folder):
    run_plugin("ecg", holter(folder, TEN_MINUTES_S))  # compiles its loops
    day = holter(folder, DAY_S)
    rounds = [(run_plugin("ecg", day), measure(sys.executable, "-c", SLEEPECG, day / "EKG.bin")) for _ in range(3)]
    ours, theirs = (sorted(runs, key=lambda run: run.seconds)[1] for runs in zip(*rounds, strict=True))
    report("ecg on 24 h: SleepECG", ours.seconds, theirs.seconds, "s", 1)
    report("Its memory: SleepECG", ours.megabytes, theirs.megabytes, "MB", 0.25)
    for plugin in ("ecg", "auto"):
        megabytes = run_plugin(plugin, holter(folder, WEEK_S)).megabytes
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
            with linked_copy(holter(folder, length_s)) as copy:
                filled = (str(part).replace("{length}", str(length_s)).replace("{}", str(copy)) for part in command)
                seconds.append(measure(*filled).seconds)
        report(f"{name} on 24 h: a tenth of it", seconds[2], seconds[1], "s", 12)


def jobs(folder):
    seconds = []
    for count in (1, 1, 2):
        shutil.rmtree(study := folder / "study", ignore_errors=True)
        for number in range(12 if seconds else 1):
            shutil.copytree(mat(folder), study / str(number), copy_function=os.link)
        seconds.append(measure(*BEATMARK, "run", "auto", study, "--jobs", count).seconds)
    report("auto on 12 recordings, --jobs 2: one job", seconds[2], seconds[1], "s", 1.7, faster=True)


def sensors(folder):
    for length_s in (330, 3600):
        report(f"31 subsets of five sensors, {length_s} s: auto", *subsets_and_auto_s(folder, length_s), "s", 4)


if __name__ == "__main__":
    parts = {
        part.__name__: part for part in (scroll, peer, stalls, edit, gallery, week, start, ecg, scaling, jobs, sensors)
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"by default all: {', '.join(parts)}")
    parser.add_argument("--folder", type=Path, help="keep the recordings (4 GB) here for the next run")
    parser.add_argument("--quick", action="store_true", help="one round of `stalls`, and five of `edit`")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(parts):
        parser.error(f"no such part: {', '.join(unknown)}")
    if arguments.quick:
        parts |= {"stalls": partial(stalls, rounds=1), "edit": partial(edit, rounds=5)}
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["BEATMARK_HOME"] = str((work_folder := arguments.folder or Path(scratch)) / "home")
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # users' programs are compiled once, not on every start
        (work_folder / RANKING).unlink(missing_ok=True)
        for name in arguments.parts or parts:
            parts[name](work_folder)
        (work_folder / RANKING).unlink(missing_ok=True)
