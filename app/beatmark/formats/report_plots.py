"""Plots as pictures in the report. Dashes and markers tell curves apart on paper without colour."""

import base64
import io
import math
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np

from beatmark.formats.report_strips import ReportStrip
from beatmark.model.plots import Plot

_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#b8568f", "#a87400", "#2f97d0", "#555555")  # after Okabe and Ito
_MARKERS, _DASHES = "osD^vPX", ("-", "--", "-.", ":")
_STYLE: Any = {"font.size": 9, "text.parse_math": False, "svg.hashsalt": "beatmark", "axes.formatter.useoffset": False}
_MOST_VECTOR_POINTS = 3000


def svg_picture(draw: Callable[[Any, Any], None], content: Plot | ReportStrip) -> str:
    """Return an SVG file in base64."""
    import matplotlib
    from matplotlib.figure import Figure

    # The warning would be of a missing glyph.
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings(action="ignore", category=UserWarning):
        draw(figure := Figure(), content)
        figure.savefig(picture := io.BytesIO(), format="svg", dpi=150, metadata={"Date": None, "Creator": None})
    return base64.b64encode(picture.getvalue()).decode()


def draw_plot(figure: Any, plot: Plot) -> None:
    figure.set_size_inches(5.2, max(2.9, 0.3 * len(plot.boxes) + 1))
    figure.set_layout_engine("constrained")
    fill_axes(figure.subplots(), plot)


def fill_axes(axes: Any, plot: Plot) -> None:
    axes.set(title=plot.title, xlabel=plot.x_label, ylabel=plot.y_label)
    axes.spines[["top", "right"]].set_visible(False)
    for start, end in plot.shaded:
        axes.axvspan(start, end, color="#e69f00", alpha=0.22, linewidth=0)
    if heat := plot.heat_map:
        image = axes.imshow(heat.values, origin="lower", aspect="auto", extent=(*heat.x_range, *heat.y_range))
        axes.figure.colorbar(image, label=heat.label)
    if plot.boxes:
        groups = [values[~np.isnan(values)] for values in map(np.asarray, plot.boxes.values())]
        median = {"color": _COLOURS[1]}
        axes.boxplot(groups, tick_labels=list(plot.boxes), orientation="horizontal", medianprops=median)
        axes.set(xlabel=plot.y_label, ylabel=plot.x_label)
        axes.invert_yaxis()
    _draw_curves(axes, plot)


def _draw_curves(axes: Any, plot: Plot) -> None:
    for number, curve in enumerate(plot.curves):
        count, colour, marker = len(curve.x), _COLOURS[number % len(_COLOURS)], _MARKERS[number % len(_MARKERS)]
        look = {"color": colour, "label": curve.label, "rasterized": count > _MOST_VECTOR_POINTS}
        if curve.style == "bars":
            half = (curve.x[1] - curve.x[0]) / 2 if count > 1 else 0.4
            axes.stairs(np.nan_to_num(curve.y), np.append(curve.x - half, curve.x[-1:] + half), fill=True, **look)
        elif curve.style == "points":
            axes.plot(curve.x, curve.y, marker, markersize=max(5 - math.log10(count + 1), 1.5), alpha=0.8, **look)
        else:
            dashes = _DASHES[number % len(_DASHES)]
            axes.plot(curve.x, curve.y, linestyle=dashes, linewidth=1.2, marker=marker * (count < 20), **look)
    if sum(bool(curve.label) for curve in plot.curves) > 1:
        axes.legend(frameon=False, fontsize=8, loc="upper left", bbox_to_anchor=(1, 1))
