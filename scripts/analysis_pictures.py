"""Make the picture of each analysis page from simulated data: `uv run python scripts/analysis_pictures.py [NAME]...`.

Each shows what the plugins really return. They are small, since the wheel holds them.
"""

import io
import os
import shutil
import sys
import tempfile
from pathlib import Path

import matplotlib
import numpy as np
from matplotlib.figure import Figure
from PIL import Image

import beatmark
from beatmark.formats.report_plots import fill_axes
from beatmark.formats.tables import result_tables
from beatmark.formats.unisens.reading import read_recording
from beatmark.formats.unisens.writing import write_recording
from beatmark.scoring.matching import STANDARD_WINDOW_S, match
from beatmark.simulation import simulate

ROOT = Path(__file__).parents[1]
BLUE, ORANGE, GREY = "#0072b2", "#d55e00", "#444444"
TRUE_BEATS = "EKG_Trig_A.csv"
WIDTH_IN, DPI, COLOURS = 8.0, 105, 48


def sample(folder):
    return beatmark.open(shutil.copytree(ROOT / "sample_data" / "simulated-rest", folder))


def simulated(folder, protocol, **more):
    write_recording(simulate(protocol=protocol, seed=1, rate_hz=500, **more), folder)
    return beatmark.open(folder)


def plots_of(review):
    review.save()
    return [plot for table in result_tables(read_recording(review.path).recording) for plot in table.plots]


def lanes(names, span_s, lane_in=0.8):
    figure = Figure((WIDTH_IN, 0.5 + lane_in * len(names)), layout="constrained")
    rows = figure.subplots(len(names), sharex=True)
    for axes, name in zip(rows, names, strict=True):
        axes.set(xlim=span_s, yticks=[])
        axes.set_ylabel(name, rotation=0, ha="right", va="center")
        axes.spines[["left", "top", "right"]].set_visible(False)
    rows[-1].set_xlabel("Time (s), simulated")
    return figure, rows


def trace(axes, channel, marks_s=(), colour=GREY):
    """Draw what is in view, with a dot on the signal at each mark. Return the signal's height at any time."""
    first, stop = (round(time_s * channel.rate_hz) for time_s in axes.get_xlim())
    values = channel.read(first, stop + 1)
    times_s = (first + np.arange(len(values))) / channel.rate_hz
    axes.plot(times_s, values, color=colour, linewidth=0.8)
    axes.plot(marks_s, np.interp(marks_s, times_s, values), "o", color=ORANGE, markersize=5)
    return lambda time_s: np.interp(time_s, times_s, values)


def beside(plots, height_in=2.9):
    figure = Figure((WIDTH_IN, height_in), layout="constrained")
    for axes, plot in zip(figure.subplots(1, len(plots)), plots, strict=True):
        fill_axes(axes, plot)
    figure.supxlabel("Simulated data", x=0.99, ha="right", fontsize=8, color=GREY)
    return figure


def hrv(folder):
    review = simulated(folder, "rest", duration_s=300)
    review.run("hrv", [TRUE_BEATS], parameters={"scope": "whole"})
    return beside(plots_of(review)[:2])


def breathing(folder):
    review = sample(folder)
    curve = review.run("respiration")[0]
    figure, rows = lanes(["Belt", "ECG", "Curve from\nthe ECG"], (5, 50))
    trace(rows[0], review.channel("Atmung"), review.beats(review.run("breaths", ["Atmung.bin"])[0]).times_s)
    trace(rows[1], review.channel("EKG"))
    trace(
        rows[2],
        review.channel(curve),
        review.beats(review.run("breaths", [curve], parameters={"polarity": "down"})[0]).times_s,
        BLUE,
    )
    return figure


def transit_times(folder):
    review = sample(folder)
    review.run("transit-times", ["EKG.bin", "BKG.bin", "PPGOhr.bin", TRUE_BEATS])
    r_s = review.beats(TRUE_BEATS).times_s
    figure, rows = lanes(["ECG", "BCG", "Ear PPG"], (r_s[19] - 0.3, r_s[21] + 0.6))
    trace(rows[0], review.channel("EKG"), r_s)
    for axes, name, measure in zip(rows[1:], ("BKG.bin", "PPGOhr.bin"), ("RJ", "PTT"), strict=True):
        series = review.series(f"{measure}.csv")
        (delays_ms,) = series.columns.values()
        height = trace(axes, review.channel(name), arrivals_s := series.times_s + delays_ms / 1000)
        for start_s, end_s in zip(series.times_s[19:22], arrivals_s[19:22], strict=True):
            axes.axvspan(start_s, end_s, color=BLUE, alpha=0.15, linewidth=0)
            text = f"{measure} {1000 * (end_s - start_s):.0f} ms"
            axes.annotate(text, (end_s, height(end_s)), (8, 0), textcoords="offset points", va="center", color=BLUE)
        axes.margins(y=0.15)
    return figure


def wave_shapes(folder):
    review = sample(folder)
    marks, r_s = review.beats(review.run("waves", ["EKG.bin", TRUE_BEATS])[0]), review.beats(TRUE_BEATS).times_s
    figure = Figure((WIDTH_IN, 2.6), layout="constrained")
    axes = figure.subplots()
    axes.set(xlim=(r_s[30] - 0.4, r_s[32] + 0.55), xlabel="Time (s), simulated", ylabel="ECG (mV)")
    axes.spines[["top", "right"]].set_visible(False)
    axes.margins(y=0.15)
    height = trace(axes, review.channel("EKG"), marks.times_s)
    for time_s, label in zip(marks.times_s, marks.labels, strict=True):
        offset = 0, -14 if label in "QS" else 6
        axes.annotate(label, (time_s, height(time_s)), offset, textcoords="offset points", ha="center")
    return figure


def motion(folder):
    review = simulated(folder, "finger")
    cleaned = review.run("motion-cancel", ["PPGInfrared.bin", "Acc.bin"])[0]
    phases = review.spans("Phasen.csv")
    figure, rows = lanes(
        ["Acceleration", "PPG", "PPG, cleaned", "PPG of the\nresting hand"], phases.ends_s[3] - np.array([16, 4]), 0.7
    )
    for axes, name in zip(rows, ("Acc.bin:x", "PPGInfrared.bin", cleaned, "PPGResting.bin"), strict=True):
        trace(axes, review.channel(name), colour=BLUE if name == cleaned else GREY)
    return figure


def oximetry(folder):
    review = simulated(folder, "finger")
    figure, (moving, axes) = lanes(["Acceleration", "SpO₂ (%)"], (0, review.duration_s), 1.3)
    axes.get_gridspec().set_height_ratios([1, 3])
    trace(moving, review.channel("Acc.bin:x"))
    truth = review.series("SpO2_true.csv")
    axes.plot(truth.times_s, next(iter(truth.columns.values())), color=GREY, linewidth=1, label="True")
    for method, marker, colour in (("rscd", "o", BLUE), ("rms", "x", ORANGE)):
        found = review.series(review.run("spo2", output=method, parameters={"method": method})[0])
        axes.plot(found.times_s, next(iter(found.columns.values())), marker, color=colour, markersize=4, label=method)
    axes.yaxis.set_major_locator(matplotlib.ticker.MaxNLocator(4, integer=True))
    axes.legend(frameon=False, loc="upper left", bbox_to_anchor=(1, 1))
    return figure


def scoring(folder):
    review = sample(folder)
    track = review.run("threshold", ["kEKG.bin"])[0]
    reference_s, found_s = review.beats(TRUE_BEATS).times_s, review.beats(track).times_s
    figure, rows = lanes(["Reference", "Scored track"], (12.5, 21.5), 1.1)
    trace(rows[0], review.channel("EKG"), reference_s)
    trace(rows[1], review.channel("kEKG"), found_s)
    matching = match(reference_s, found_s, window_s=STANDARD_WINDOW_S)
    for time_s in reference_s:
        rows[1].axvspan(time_s - STANDARD_WINDOW_S, time_s + STANDARD_WINDOW_S, color=BLUE, alpha=0.12, linewidth=0)
    for name, times_s in zip(("TP", "FP", "FN"), matching.places_s(), strict=True):
        look = {"color": GREY} if name == "TP" else {"color": ORANGE, "weight": "bold"}
        for time_s in times_s:
            rows[1].annotate(
                name, (time_s, 1.02), xycoords=rows[1].get_xaxis_transform(), ha="center", annotation_clip=None, **look
            ).set_visible(12.5 < time_s < 21.5)
    return figure


def simulator(folder):
    review = sample(folder)
    names = {"EKG": "ECG", "kEKG": "Capacitive ECG", "PPGRueck": "Back PPG", "BKG": "BCG", "PKG": "Heart sounds"}
    names |= {"RadarA": "Radar amplitude", "Atmung": "Belt"}
    figure, rows = lanes(list(names.values()), (18.2, 25.2), 0.5)
    for axes, name in zip(rows, names, strict=True):
        trace(axes, review.channel(name))
        for time_s in review.beats(TRUE_BEATS).times_s:
            axes.axvline(time_s, color=ORANGE, linewidth=0.6, zorder=0)
    return figure


def detectors(folder):
    review = sample(folder)
    names = {"kEKG": "Capacitive ECG", "PPGRueck": "Back PPG", "BKG": "BCG"}
    fused, *own = review.run("auto", list(names))
    figure, rows = lanes([*names.values(), "Fused beats"], (12.5, 21.5), 0.7)
    for axes, name, track in zip(rows, names, own, strict=False):
        trace(axes, review.channel(name), review.beats(track).times_s)
    fused_s = review.beats(fused).times_s
    rows[-1].vlines(review.beats(TRUE_BEATS).times_s, -1, 1, color=GREY, linewidth=0.8)
    rows[-1].plot(fused_s, np.zeros(len(fused_s)), "D", color=BLUE)
    return figure


def save(figure, name):
    figure.savefig(picture := io.BytesIO(), format="png", dpi=DPI)
    small = Image.open(picture).convert("RGB").quantize(COLOURS, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
    small.save(ROOT / "docs" / "images" / f"{name.replace('_', '-')}.png", optimize=True)


def main(wanted):
    pictures = (hrv, breathing, transit_times, wave_shapes, motion, oximetry, scoring, simulator, detectors)
    with tempfile.TemporaryDirectory() as scratch, matplotlib.rc_context({"font.size": 9}):
        os.environ.setdefault("BEATMARK_HOME", str(Path(scratch, "home")))
        for draw in pictures:
            if not wanted or draw.__name__ in wanted:
                save(draw(Path(scratch, draw.__name__)), draw.__name__)


if __name__ == "__main__":
    main(sys.argv[1:])
