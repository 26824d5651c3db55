"""`beatmark [PATH]`, `beatmark snapshot` and `beatmark demo`. Qt is imported only once it is known to work."""

import math
from pathlib import Path
from typing import Annotated

import typer

from beatmark.cli.compare import print_evaluations
from beatmark.cli.output import PathArgument, echo, progress_bars, warn, warn_of
from beatmark.cli.starting import start_window
from beatmark.demo import REFERENCE_ID, RULES, prepare_demo
from beatmark.gui.shell import platform
from beatmark.model.errors import BeatmarkError
from beatmark.study import ReportData


def open_window(path: Annotated[Path | None, typer.Argument(metavar="[PATH]")] = None) -> None:
    """Open the window. The word `open` may be left out."""
    raise typer.Exit(start_window(path))


def snapshot(
    path: PathArgument,
    image: Annotated[Path, typer.Argument(metavar="IMAGE", help="The PNG file to write.")],
    start: Annotated[float, typer.Option(metavar="S", min=0, help="Where the view begins.")] = 0.0,
    span: Annotated[float, typer.Option(metavar="S", help="How much it shows.")] = 10.0,
) -> None:
    """Save a picture of the window. It needs no display."""
    if not (0 < span < math.inf and math.isfinite(start)):
        raise typer.BadParameter(f"--start and --span take seconds, and the span must be above 0, not {span:g}.")
    platform.use_offscreen()
    from beatmark.gui.shell.application import save_snapshot

    warn_of(save_snapshot(path, image, start_s=start, span_s=span))
    echo(str(image))


def demo() -> None:
    """Simulate a recording, detect, fuse, and open it."""
    warn("Simulating a recording, detecting and fusing…")
    with progress_bars() as add_bar:
        folder = prepare_demo(add_bar("demo"))
    echo(f"Simulated recording: {folder}\nTwo-pass matching against the true beats, from {RULES.start_s:g} s on:\n")
    print_evaluations([(folder, each) for each in ReportData.read(folder, REFERENCE_ID, [], RULES).evaluations])
    try:
        platform.require_display()
    except BeatmarkError as no_window:
        warn(f"\n{no_window}")
        if platform.missing_packages(with_display=False):
            return
        platform.use_offscreen()
        from beatmark.gui.shell.application import save_snapshot

        image = folder.with_suffix(".png")
        save_snapshot(folder, image, as_demo=True)
        echo(f"A picture of the window: {image}")
        return
    from beatmark.gui.shell.application import run_window

    raise typer.Exit(run_window(folder, as_demo=True))
