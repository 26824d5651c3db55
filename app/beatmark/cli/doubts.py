"""`beatmark doubts`."""

from typing import Annotated

import numpy as np
import typer

from beatmark.cli.output import JsonOption, PathArgument, print_json, print_table, progress_bars, warn
from beatmark.editing.progress import ReviewProgress
from beatmark.formats.unisens.reading import read_recording
from beatmark.model.clock import format_elapsed
from beatmark.model.errors import BeatmarkError


def doubts(
    path: PathArgument,
    beats: Annotated[str, typer.Option(metavar="ID", help="The track to check.")],
    as_json: JsonOption = False,
) -> None:
    """List the places where a track is most likely to be wrong, but for those already found correct."""
    from beatmark.review.doubts import rank_doubts

    opened = read_recording(path)
    track = opened.recording.track(beats)
    if not track.role.holds_points:
        raise BeatmarkError(f"{track.id} holds {track.role.value}, not beats.")
    for warning in opened.warnings:
        warn(f"Warning: {warning}")
    with progress_bars() as add_bar:
        ranked = rank_doubts(opened.recording, track, add_bar(track.id))
    found = [ranked[rank] for rank in np.flatnonzero(~ReviewProgress(track).is_decided(ranked.times_s)).tolist()]
    if as_json:
        listed = [
            {"time": d.time_s, "score": d.score, "reason": d.reason, "remove": d.fix.remove_s, "add": d.fix.add_s}
            for d in found
        ]
        print_json({"doubts": listed})
        return
    rows = [
        (
            format_elapsed(doubt.time_s),
            f"{doubt.score:.2f}",
            doubt.reason,
            ", ".join([*(f"remove {t:.3f}" for t in doubt.fix.remove_s), *(f"add {t:.3f}" for t in doubt.fix.add_s)]),
        )
        for doubt in found
    ]
    print_table(("time", "score", "reason", "fix"), rows, text_columns=4)
