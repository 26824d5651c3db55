"""`beatmark plugins`, `beatmark run` and `beatmark update`."""

import math
import shlex
import subprocess
import sys
import threading
from functools import partial
from itertools import chain
from pathlib import Path
from typing import Annotated, Any

import typer

from beatmark.cli import output as out
from beatmark.cli.output import Batch, JsonOption, PathsArgument, echo, print_table, progress_bars, usage_errors
from beatmark.editing.cleaner_lead import CleanerLead
from beatmark.editing.plugin_runs import Finished
from beatmark.editing.updating import update_and_save
from beatmark.formats.report import save_report
from beatmark.formats.unisens.header import HEADER_NAME, recording_holding
from beatmark.model.naming import safe_stem
from beatmark.model.provenance import RANGE_NAME
from beatmark.model.signals import reference_of
from beatmark.plugin.catalogue import DETECTOR, load_catalogue
from beatmark.plugin.declaration import Declaration
from beatmark.reporting.runs import runs_report
from beatmark.study import StudyRun, each_of

InputsOption = Annotated[list[str] | None, typer.Option("--input", metavar="REF", help="An input, in order.")]
SettingsOption = Annotated[list[str] | None, typer.Option("--set", metavar="NAME=VALUE", help="A parameter.")]
JobsOption = Annotated[int, typer.Option(metavar="N", min=1, help="How many runs at once.")]
ReportOption = Annotated[Path | None, typer.Option(metavar="FILE", help="Write a report, as one HTML file.")]


def plugins(
    name: Annotated[str | None, typer.Argument(metavar="[PLUGIN]", help="Show its inputs and parameters.")] = None,
    as_json: JsonOption = False,
) -> None:
    """List the plugins, or describe one."""
    catalogue = load_catalogue()
    out.warn_of(catalogue.problems)
    with usage_errors():
        chosen = [catalogue.named(name)] if name else list(catalogue.plugins.values())
    if as_json:
        out.print_json({"plugins": [_as_json(declared) for declared in chosen]})
    elif name:
        _describe(chosen[0])
    else:
        print_table(["plugin", "purpose", "summary"], [[d.name, d.purpose, d.summary] for d in chosen], text_columns=3)


def run(
    plugin: Annotated[str, typer.Argument(metavar="PLUGIN", help="`beatmark plugins PLUGIN` lists its parameters.")],
    paths: PathsArgument,
    inputs: InputsOption = None,
    output: Annotated[str, typer.Option(metavar="ID", help="The main result's id.")] = "",
    settings: SettingsOption = None,
    start: Annotated[float | None, typer.Option(metavar="S", min=0, help="Start of the range to work on.")] = None,
    end: Annotated[float | None, typer.Option(metavar="S", min=0, help="End of that range.")] = None,
    jobs: JobsOption = 1,
    report: ReportOption = None,
) -> None:
    """Run a plugin and save its results into each recording."""
    check_report_path(report)
    parameters = parse_settings(settings or [])
    with usage_errors():
        declared = load_catalogue().named(plugin)
        declared.checked_values(parameters)
    range_s = None if start is None and end is None else (start or 0.0, math.inf if end is None else end)
    plan = StudyRun(declared, inputs or [], parameters, output, range_s, jobs)
    batch, runs = Batch(paths), dict[Path, Finished]()
    with progress_bars() as add_bar:
        for path, (finished, descriptions) in batch.successes(plan.over(batch.paths, on_progress=add_bar(plugin))):
            runs[path] = finished
            for note in finished.notes:
                out.warn(f"{path}: {note}")
            if finished.cleaner is not None:
                out.warn(_way_to(finished.cleaner, path, plugin, settings or [], (start, end), finished.inputs))
            echo(f"{path}: {plugin} on {', '.join(finished.inputs)} wrote {', '.join(descriptions)}")
    if report and runs:
        save_report(report, runs_report(declared, runs, batch.paths, batch.problems))
    batch.finish()


def update(paths: PathsArgument, jobs: JobsOption = 1) -> None:
    """Make every result that is out of date again, and save it."""
    batch, catalogue, stop = Batch(paths), load_catalogue(), threading.Event()
    readable, made = batch.paths, 0
    for pooled in (False, True):  # what pools a study's tables comes after them all
        work = partial(update_and_save, catalogue=catalogue, pooled=pooled, cancel=stop)
        outcomes, readable = each_of(readable, work, jobs=jobs, on_interrupt=stop.set), []
        for path, done in batch.successes(outcomes):
            readable.append(path)
            made += len(done.entry_ids)
            batch.problems += done.failures
            for line in (*(f"{path}: {note}" for note in done.notes), *(f"Error: {path}: {f}" for f in done.failures)):
                out.warn(line)
            if done.entry_ids:
                echo(f"{path}: updated {', '.join(done.entry_ids)}")
    if not made and not batch.problems:
        echo("All results are up to date.")
    batch.finish()


def check_report_path(report: Path | None) -> None:
    if report is not None and (report.name.casefold() == HEADER_NAME or recording_holding(report)):
        raise typer.BadParameter(f"{report} is part of a recording. Choose another name.")


def parse_settings(settings: list[str]) -> dict[str, str]:
    if malformed := [setting for setting in settings if "=" not in setting]:
        raise typer.BadParameter(f"--set takes NAME=VALUE, not {malformed[0]!r}.")
    return {name.strip(): value for name, _, value in (setting.partition("=") for setting in settings)}


def _way_to(
    cleaner: CleanerLead,
    path: Path,
    plugin: str,
    settings: list[str],
    range_s: tuple[float | None, float | None],
    inputs: list[str],
) -> str:
    """Return the commands that repeat a run on the cleaner lead."""
    quoted = subprocess.list2cmdline if sys.platform == "win32" else shlex.join
    track_id = f"{safe_stem(cleaner.lead.name)}_auto.csv"
    names = [track_id if name == cleaner.track_id else name for name in inputs if not RANGE_NAME.fullmatch(name)]
    options = [*(("--input", name) for name in names), *(("--set", setting) for setting in settings)]
    options += [(flag, str(s)) for flag, s in zip(("--start", "--end"), range_s, strict=True) if s is not None]
    lines = [
        f"{path}: To find the beats on that lead and measure them:",
        "  "
        + quoted(["beatmark", "run", DETECTOR, str(path), "--input", reference_of(cleaner.lead), "--output", track_id]),
        "  " + quoted(["beatmark", "run", plugin, str(path), *chain.from_iterable(options)]),
    ]
    keeping = f"To keep the beats of {cleaner.track_id} instead, put it on that lead: Track ▸ Choose its signal."
    return "\n".join(lines + [keeping] * cleaner.keeps_beats)


def _as_json(declared: Declaration) -> dict[str, Any]:
    inputs = [
        {"name": s.name, "takes": s.takes, "kinds": list(s.kinds), "many": s.many, "optional": s.optional}
        for s in declared.inputs
    ]
    parameters = [
        {key: getattr(s, key) for key in ("name", "type", "default", "unit", "minimum", "maximum", "choices", "help")}
        for s in declared.settings
    ]
    about = {key: getattr(declared, key) for key in ("name", "summary", "purpose", "version")}
    return about | {"inputs": inputs, "parameters": parameters}


def _describe(declared: Declaration) -> None:
    echo(f"{declared.name}: {declared.summary}\n\nInputs, in the order of --input:")
    for slot in declared.inputs:
        traits = [slot.takes, *["several"] * slot.many, *["optional"] * slot.optional, "/".join(slot.kinds)]
        echo(f"  {slot.label} ({', '.join(filter(None, traits))})")
    if declared.settings:
        echo("\nParameters, for --set:")
    for setting in declared.settings:
        default = "auto" if setting.default is None else setting.default
        echo(f"  {setting.name}={default}\n      {setting.label}: {setting.accepted}. {setting.help}".rstrip())
