"""`beatmark compare`."""

import math
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Any, Literal

import typer

from beatmark.cli.output import Batch, JsonOption, PathsArgument, print_json, print_table, usage_errors, warn
from beatmark.formats.unisens.reading import read_recording
from beatmark.scoring.comparison import Comparison, Rules, compare_tracks
from beatmark.scoring.figures import figure, share_text
from beatmark.scoring.matching import OFFSET_RANGES_S

_FIGURES = ("tp", "fp", "fn", "se", "ppv", "offset_ms", "offset_sd_ms")


def compare(
    paths: PathsArgument,
    reference: Annotated[str, typer.Option(metavar="ID", help="The track that counts as true.")],
    tests: Annotated[list[str] | None, typer.Option("--test", metavar="ID", help="By default, all others.")] = None,
    match: Annotated[
        Literal["standard", "two-pass"], typer.Option(help="±150 ms, or ±50 ms about the delay.")
    ] = "standard",
    start: Annotated[float, typer.Option(metavar="S", help="Score from here on.")] = 0.0,
    end: Annotated[float, typer.Option(metavar="S", show_default=False, help="Score up to here.")] = math.inf,
    skip_artefacts: Annotated[bool, typer.Option("--skip-artefacts", help="Leave out marked artefacts.")] = False,
    offsets: Annotated[
        str, typer.Option(metavar="RANGE", help=f"Two-pass: auto, {', '.join(OFFSET_RANGES_S)}.")
    ] = "auto",
    as_json: JsonOption = False,
) -> None:
    """Score tracks against a reference."""
    with usage_errors():
        rules = Rules(match, start, end, skip_artefacts, offsets)

    def work(path: Path) -> list[Comparison]:
        opened = read_recording(path)
        comparisons = compare_tracks(opened.recording, reference, tests or [], rules)
        used = tuple(f"{track.id}:" for c in comparisons for track in (c.reference, c.test))
        for warning in opened.warnings:
            if warning.startswith(used):
                warn(f"Warning: {path}: {warning}")
        return comparisons

    batch = Batch(paths, work)
    results = [(path, comparison) for path, comparisons in batch for comparison in comparisons]
    if as_json:
        print_json({"results": [_as_json(path, comparison) for path, comparison in results]})
    elif results:
        print_comparisons(results)
    for path, comparison in results:
        if comparison.advice:
            warn(f"Warning: {path}: {comparison.test.id}: {comparison.advice}")
    batch.finish()


def print_comparisons(results: Sequence[tuple[Path, Comparison]]) -> None:
    several = len({path for path, _ in results}) > 1
    rows = []
    for path, comparison in results:
        m = comparison.matching
        figures = [share_text(m.se, 2), share_text(m.ppv, 2), figure(m.offset_ms), figure(m.offset_sd_ms)]
        rows.append([*[str(path)] * several, comparison.test.id, str(m.tp), str(m.fp), str(m.fn), *figures])
    headings = [*["recording"] * several, "test", "TP", "FP", "FN", "Se %", "+P %", "V ms", "sV ms"]
    print_table(headings, rows, text_columns=1 + several)


def _as_json(path: Path, comparison: Comparison) -> dict[str, Any]:
    figures = {key: getattr(comparison.matching, key) for key in _FIGURES}
    return {"recording": str(path), "test": comparison.test.id, **figures, "advice": comparison.advice or None}
