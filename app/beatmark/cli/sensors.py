"""`beatmark sensors`."""

import math
from pathlib import Path
from typing import Annotated, Literal

import typer

from beatmark.cli import compare as shared
from beatmark.cli import output as out
from beatmark.cli.plugins import JobsOption, ReportOption
from beatmark.formats.report import save_report, write_tables
from beatmark.plugin.catalogue import DETECTOR, load_catalogue
from beatmark.scoring.comparison import ScoringRules
from beatmark.scoring.evaluation import Requirement
from beatmark.scoring.subsets import USUAL_REQUIREMENT
from beatmark.study.sensor_results import MAIN_TABLES, SensorResults
from beatmark.study.sensors import SensorPlan

_Inputs = Annotated[
    list[str] | None, typer.Option("--input", metavar="REF", help="A sensor. By default, all but the reference's own.")
]
_Match = Annotated[
    Literal["standard", "two-pass"] | None,
    typer.Option(help="By default standard, with two-pass beside it for sensors that see the beats late."),
]
_Least = Annotated[float, typer.Option(metavar="PERCENT", min=0, max=100, help="The Se and +P that a set must reach.")]
_Offset = Annotated[float, typer.Option(metavar="MS", min=0, show_default=False, help="The offset that it may have.")]
_Jitter = Annotated[float, typer.Option(metavar="MS", min=0, show_default=False, help="The SD of that offset.")]


def sensors(
    paths: out.PathsArgument,
    reference: shared.Reference,
    inputs: _Inputs = None,
    least: _Least = USUAL_REQUIREMENT.least_percent,
    max_offset: _Offset = math.inf,
    max_offset_sd: _Jitter = math.inf,
    match: _Match = None,
    start: shared.Start = 0.0,
    end: shared.End = math.inf,
    skip_artefacts: shared.SkipArtefacts = False,
    learning_period: shared.LearningPeriod = False,
    offsets: shared.Offsets = "auto",
    jobs: JobsOption = 1,
    details: Annotated[bool, typer.Option("--details", help="Print every table of the report.")] = False,
    report: ReportOption = None,
    csv: Annotated[Path | None, typer.Option(metavar="FOLDER", help="Write each table as a CSV file.")] = None,
    as_json: out.JsonOption = False,
) -> None:
    """Score the fusion of each subset of the sensors. Nothing is saved into the recordings."""
    shared.check_outputs(report, csv)
    if any(map(math.isnan, requirement := Requirement(least, max_offset, max_offset_sd))):
        raise typer.BadParameter("--least, --max-offset and --max-offset-sd take numbers.")
    with out.usage_errors():
        rules = ScoringRules(match or "standard", start, end, skip_artefacts, offsets, learning_period)
    plan = SensorPlan(load_catalogue().named(DETECTOR), reference, rules, inputs or [], also_two_pass=match is None)
    batch = out.Batch(paths)
    with out.progress_bars() as add_bar:
        outcomes = plan.over(batch.paths, jobs=jobs, on_progress=add_bar("sensors"))
        trials = [trial for _, trial in batch.successes(outcomes)]
    results = SensorResults(plan, trials, batch.problems, requirement)
    if as_json:
        out.print_json(results.as_json())
    if trials:
        if not as_json:
            _print(results, details=details)
        out.warn_of(results.cautions)
        if report:
            save_report(report, results.report())
        if csv:
            write_tables(csv, results.tables)
    batch.finish()


def _print(results: SensorResults, *, details: bool) -> None:
    for line in (*(f"{name}: {text}" for name, text in results.facts.items()), "", *results.findings):
        out.echo(line)
    shared.print_tables(results.tables if details else results.tables[:MAIN_TABLES])
