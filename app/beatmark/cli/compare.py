"""`beatmark compare` and `beatmark sweep`."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile
from pathlib import Path
from typing import Annotated, Any, Literal

import typer

from beatmark.cli.output import Batch, JsonOption, PathsArgument, echo, print_json, print_table, usage_errors, warn_of
from beatmark.cli.plugins import (
    InputsOption,
    JobsOption,
    ReportOption,
    SettingsOption,
    check_report_path,
    parse_settings,
)
from beatmark.formats.column_names import without_hidden
from beatmark.formats.files import in_any_case
from beatmark.formats.report import save_report, write_tables
from beatmark.formats.tables import cell_text, is_out_of_date
from beatmark.formats.unisens.header import HEADER_NAME
from beatmark.formats.unisens.reading import read_recording
from beatmark.formats.vocabulary import OFFSET_HEADINGS
from beatmark.model.annotations import Table
from beatmark.model.figures import finite_or_none
from beatmark.plugin.catalogue import load_catalogue
from beatmark.reporting.account import saved_history
from beatmark.scoring.comparison import OFFSET_RANGES_S, ScoringRules
from beatmark.scoring.ct_verdict import CT_HEADINGS, with_ct_verdict
from beatmark.scoring.evaluation import REQUIREMENTS, Evaluation
from beatmark.scoring.label_tables import label_tables
from beatmark.scoring.matching import Matching
from beatmark.scoring.notes import correction_notes, overlap_notes
from beatmark.scoring.pair_tables import AGREEMENT_NAME, PAIRS_NAME, method_pairs, track_agreements
from beatmark.study import ReportData, study_evaluations, study_report, study_tables
from beatmark.sweep import Sweep, swept_values

Reference = Annotated[str, typer.Option(metavar="ID", help="The track that counts as true.")]
Match = Annotated[Literal["standard", "two-pass"], typer.Option(help="±150 ms, or ±50 ms about the delay.")]
Start = Annotated[float, typer.Option(metavar="S", help="Score from here on.")]
End = Annotated[float, typer.Option(metavar="S", show_default=False, help="Score up to here.")]
SkipArtefacts = Annotated[bool, typer.Option("--skip-artefacts", help="Leave out marked artefacts.")]
LearningPeriod = Annotated[bool, typer.Option("--learning-period", help="Leave out the first five minutes (EC57).")]
Offsets = Annotated[
    str, typer.Option(metavar="RANGE", help=f"Two-pass: LOW:HIGH in ms, {', '.join(OFFSET_RANGES_S)}, steady.")
]


def compare(
    paths: PathsArgument,
    reference: Reference,
    tests: Annotated[list[str] | None, typer.Option("--test", metavar="ID", help="By default, all others.")] = None,
    match: Match = "standard",
    start: Start = 0.0,
    end: End = math.inf,
    skip_artefacts: SkipArtefacts = False,
    learning_period: LearningPeriod = False,
    offsets: Offsets = "auto",
    details: Annotated[bool, typer.Option("--details", help="Print every table of the report.")] = False,
    ct: Annotated[bool, typer.Option("--ct", help="Say whether each track would do for a CT scanner.")] = False,
    report: ReportOption = None,
    csv: Annotated[Path | None, typer.Option(metavar="FOLDER", help="Write each table as a CSV file.")] = None,
    as_json: JsonOption = False,
) -> None:
    """Score tracks against a reference, in one recording or a study."""
    with usage_errors():
        rules = ScoringRules(match, start, end, skip_artefacts, offsets, learning_period)
    check_outputs(report, csv)
    batch = Batch(paths)
    evaluated = batch.results(lambda path: ReportData.read(path, reference, tests or [], rules))
    results = [(path, evaluation) for path, each in evaluated.items() for evaluation in each.evaluations]
    wants_tables = details or ct or csv or (len(evaluated) > 1 and not as_json)
    tables = study_tables(evaluated) if evaluated and wants_tables else []
    tables = list(map(with_ct_verdict, tables)) if ct else tables
    if as_json:
        more = {"tables": [_table_json(table) for table in tables]} if details else {}
        more |= _study_json(study_evaluations(evaluated)) if len(evaluated) > 1 else {}
        print_json({"results": [_as_json(path, evaluation) for path, evaluation in results]} | more)
    elif details:
        print_tables(tables)
    elif results:
        print_evaluations(results)
        for line in dict.fromkeys(f"{path}: {each.blindness}" for path, each in results if each.blindness):
            echo(line)
        named = [replace(each, recording=str(path)) for path, each in results]
        for line in (*overlap_notes(named), *correction_notes(named)):
            echo(line)
        print_tables(tables[:1] if len(evaluated) > 1 or ct else [])
        print_tables([table for table in tables if table.name in (PAIRS_NAME, AGREEMENT_NAME)])
        print_tables(label_tables(named)[:2])
    warnings = [f"{path}: {warning}" for path, each in evaluated.items() for warning in each.warnings]
    warn_of(warnings + [f"{path}: {e.test_id}: {e.advice}" for path, e in results if e.advice])
    if not as_json:
        labelled = [(path, e.labels) for path, e in results if e.labels and not e.labels.only_normal]
        warn_of(dict.fromkeys(f"{path}: {labels.advice}" for path, labels in labelled if labels.advice))
    if report and evaluated:
        whole = study_report(evaluated, reference, rules, warnings + batch.problems)
        save_report(report, whole.with_tables(with_ct_verdict) if ct else whole)
    if csv and evaluated:
        write_tables(csv, tables)
    batch.finish()


def sweep(
    plugin: Annotated[str, typer.Argument(metavar="PLUGIN")],
    paths: PathsArgument,
    reference: Reference,
    vary: Annotated[str, typer.Option(metavar="NAME=VALUES", help="Values such as 10,20,50, or FROM:TO:COUNT.")],
    inputs: InputsOption = None,
    settings: SettingsOption = None,
    match: Match = "standard",
    start: Start = 0.0,
    end: End = math.inf,
    skip_artefacts: SkipArtefacts = False,
    learning_period: LearningPeriod = False,
    offsets: Offsets = "auto",
    jobs: JobsOption = 1,
    report: ReportOption = None,
    as_json: JsonOption = False,
) -> None:
    """Score a plugin for each value of one parameter. Nothing is saved into the recordings."""
    parameters, (name, _, text) = parse_settings(settings or []), vary.partition("=")
    check_outputs(report, None)
    with usage_errors():
        declared = load_catalogue().named(plugin)
        rules = ScoringRules(match, start, end, skip_artefacts, offsets, learning_period)
        declared.checked_values(parameters)
        plan = Sweep(declared, inputs or [], parameters, name, swept_values(declared, name, text), reference, rules)
    batch = Batch(paths)

    def score(path: Path) -> list[Matching]:
        return plan.matchings(read_recording(path).recording, jobs=jobs, history=saved_history(path))

    if matchings := batch.results(score):
        table = plan.table(list(matchings.values()))
        print_json({"tables": [_table_json(table)]}) if as_json else print_tables([table])
        for line in dict.fromkeys(() if as_json else plan.remarks):
            echo(line)
        warn_of(plan.warnings)
        if report:
            save_report(report, plan.report(list(matchings.values()), batch.problems))
    batch.finish()


def print_evaluations(results: Sequence[tuple[Path, Evaluation]]) -> None:
    several = len({path for path, _ in results}) > 1
    rows = [[*[str(path)] * several, each.test_id, *each.matching.texts(2)] for path, each in results]
    headings = [*["recording"] * several, "test", "TP", "FP", "FN", "Se %", "+P %", "Offset ms", "Offset SD ms"]
    print_table(headings, rows, text_columns=1 + several)


def print_tables(tables: Sequence[Table]) -> None:
    for table in map(without_hidden, tables):
        echo(f"\n{table.name}" + " (out of date)" * is_out_of_date(table))
        texts = sum(1 for _ in takewhile(lambda cell: isinstance(cell, str), next(iter(table.rows), ())))
        headings = [(OFFSET_HEADINGS | CT_HEADINGS).get(heading, heading) for heading in table.headings]
        print_table(headings, [[cell_text(cell) for cell in row] for row in table.rows], text_columns=texts)


def check_outputs(report: Path | None, csv: Path | None) -> None:
    check_report_path(report)
    if csv is not None and in_any_case(csv / HEADER_NAME).exists():
        raise typer.BadParameter(f"{csv} is a recording. Choose another folder for the tables.")


def _as_json(path: Path, evaluation: Evaluation) -> dict[str, Any]:
    about = {"recording": str(path), "test": evaluation.test_id}
    met = {f"requirement_{n}": each.is_met(evaluation.matching) for n, each in enumerate(REQUIREMENTS, start=1)}
    more = {"advice": evaluation.advice or None, "labels": evaluation.labels and evaluation.labels.figures}
    shared = {"overlap": evaluation.overlap and evaluation.overlap.figures}
    return about | evaluation.matching.figures | met | more | shared | {"corrected": evaluation.corrected}


def _study_json(evaluations: Sequence[Evaluation]) -> dict[str, Any]:
    pairs, agreements = method_pairs(evaluations), track_agreements(evaluations)
    return {"pairs": [each.figures for each in pairs], "rr_agreement": [each.figures for each in agreements]}


def _table_json(table: Table) -> dict[str, Any]:
    rows = [[finite_or_none(cell) if isinstance(cell, float) else cell for cell in row] for row in table.rows]
    return {"name": table.name, "headings": table.headings, "rows": rows, "stale": is_out_of_date(table)}
