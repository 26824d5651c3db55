"""The report of tracks that were scored against a reference, in one recording or over a study."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from beatmark.formats.digits import figure_text
from beatmark.formats.report import KeyFigure, Report
from beatmark.formats.spreadsheet import Cell
from beatmark.model.annotations import Table
from beatmark.plugin.catalogue import DETECTOR, Catalogue, load_catalogue
from beatmark.reporting.account import RecordingAccount
from beatmark.reporting.front_matter import at_most, cautions_of, front_matter, reviews_table
from beatmark.reporting.methods import methods_of, scoring_methods
from beatmark.reporting.results import ReportedResults
from beatmark.reporting.wording import counted, listed
from beatmark.scoring.comparison import ScoringRules
from beatmark.scoring.ct_verdict import ct_verdict_if_live
from beatmark.scoring.evaluation import REQUIREMENTS, Evaluation
from beatmark.scoring.notes import advice_notes, correction_notes, overlap_notes, parts_of

_TITLES = {
    "Summary": "Quartiles over the recordings",
    "Figures": "Counts and scores of each track",
    "Offsets": "Offsets from the reference",
    "Segments": "Scores over time",
    "Phases": "Scores in each phase",
    "Labels": "Agreement of the labels",
    "Manoeuvres": "Effect of the manoeuvres",
    "Correlations": "Correlations with age, height and weight",
    "Methods": "How each track was made",
}
_IN_THE_APPENDIX = ("Correlations", "Labels by recording", "Methods")
_MOST_PAIR_ROWS, _TEST_DETAILS = 20, ("A > B", "A < B", "W", "p")
_SE, _PPV = "Sensitivity (%)", "Positive predictivity (%)"
_LEGEND = (
    "Sensitivity (Se) is the share of the reference that was found. Positive predictivity (+P) is the share of the "
    "triggers that are true. The offset is their mean delay."
)


def comparison_report(
    accounts: Sequence[RecordingAccount],
    evaluations: Sequence[Evaluation],
    tables: Sequence[Table],
    reference_id: str,
    rules: ScoringRules,
    *,
    results: ReportedResults | None = None,
    problems: Sequence[str] = (),
) -> Report:
    """`tables` are those of the evaluation, and `results` those of the recordings' analyses."""
    catalogue, several, results = load_catalogue(), len(accounts) > 1, results or ReportedResults()
    stale = [text for account in accounts for text in account.stale]  # the front matter tells of these
    plain, misleading = (overlap_notes(evaluations, misleading=flag) for flag in (False, True))
    misleading += correction_notes(evaluations)
    advice = [*at_most(misleading), *at_most([n for n in advice_notes(evaluations, stale) if n not in misleading])]
    titled = [replace(table, title=table.title or _TITLES.get(table.name, "")) for table in _said_once(tables, advice)]
    details, appendix = _details_and_appendix(titled, _by_track(evaluations)[0][0].test)
    methods = ["Each recording was scored by itself, and the study is summarised by medians and quartiles."] * several
    methods += [*overlap_notes(evaluations, misleading=True, as_prose=True), *correction_notes(evaluations)]
    frame = scored_report("Comparison with a reference", accounts, reference_id, rules, problems, methods)
    protocols = list(dict.fromkeys(each.protocol for each in evaluations))
    scores = [
        _scores_table([each for each in evaluations if each.protocol == protocol], catalogue, several=several)
        for protocol in protocols
    ]
    if len(protocols) > 1:
        scores = [
            replace(table, title=f"{table.name}, protocol '{p}'") for table, p in zip(scores, protocols, strict=True)
        ]
    key_figures, findings = _closest(evaluations)
    blind = dict.fromkeys(each.blindness for each in evaluations if each.blindness)
    return replace(
        frame,
        facts={**frame.facts, "Blind reading": " ".join(blind), "Shared with the reference": " ".join(at_most(plain))},
        cautions=[*frame.cautions, *advice],
        key_figures=key_figures,
        findings=findings,
        main=[*scores, *results.main],
        details=[*details, *frame.details, *results.details],
        appendix=[*appendix, *results.appendix],
    )


def scored_report(
    title: str,
    accounts: Sequence[RecordingAccount],
    reference_id: str,
    rules: ScoringRules,
    problems: Sequence[str] = (),
    methods: Sequence[str] = (),
) -> Report:
    """Return the front matter and methods of anything that was scored against a reference, with its own `methods`."""
    reviews = (r for each in accounts for key, r in each.reviews.items() if key.casefold() == reference_id.casefold())
    reference = next(reviews, None)
    name, breaths = (
        reference.name if reference else reference_id,
        reference is not None and reference.holds == "breaths",
    )
    scoring = [*scoring_methods(rules, name, breaths=breaths), *methods]
    return Report(
        f"{title}: {accounts[0].name if len(accounts) == 1 else counted(len(accounts), 'recording')}",
        facts=front_matter(accounts, [reference_id]) | {"Reference": name},
        cautions=[*cautions_of(accounts), *at_most(problems)],
        details=[reviews_table(accounts, [reference_id])] * (len(accounts) > 1),
        methods=methods_of(accounts, [reference_id], load_catalogue(), scoring),
    )


def sweep_report(frame: Report, table: Table, label: str) -> Report:
    """`table` has a row for each value of the parameter `label`, which ends in the number of errors."""
    errors = [int(row[-1] or 0) for row in table.rows]
    values = [value if isinstance(value := row[0], str) else f"{value:g}" for row in table.rows]
    best = listed(value for value, count in zip(values, errors, strict=True) if count == min(errors))
    finding = (
        f"{label} gave the fewest errors at {best}: {min(errors):,} missed or false, against {max(errors):,} at worst."
    )
    if min(errors) == max(errors):
        finding = f"Every value of {label} gave the same number of errors: {min(errors):,} missed or false."
    rows = [[value, *row[1:]] for value, row in zip(values, table.rows, strict=True)]
    shown = {**table.shown_headings, "Se (%)": _SE, "+P (%)": _PPV, "FP + FN": "Missed or false"}
    return replace(
        frame,
        findings=[finding, "A value that is chosen on these data will do less well on others."],
        main=[replace(table, rows=rows, title="Scores for each value", shown_headings=shown)],
        methods=[*frame.methods, f"{label} took the values {listed(values, 30)}, and each result was scored."],
    )


def _said_once(tables: Sequence[Table], cautions: Sequence[str]) -> list[Table]:
    """The window shows one table at a time, so each caption has all its notes. A report is read from the top."""
    said, shortened = set(cautions), []
    for table in tables:
        parts = [part for part in parts_of(table.caption) if part not in said]
        said.update(parts)
        shortened.append(replace(table, caption=" ".join(parts)))
    return shortened


def _details_and_appendix(tables: Sequence[Table], best: str) -> tuple[list[Table], list[Table]]:
    """Keep the details to what is read. Of many pairs of tracks, those are the ones with the best."""
    details, appendix = list[Table](), list[Table]()
    for table in tables:
        if table.name == "Segments":
            details.append(replace(table, rows=[]))
            appendix.append(replace(table, plots=()))
        elif "Track A" in table.headings and len(table.rows) > _MOST_PAIR_ROWS:
            rows, title = [row for row in table.rows if best in row], table.title or table.name
            title_of_best, hidden = f"{title}: {best} and each other track", dict.fromkeys(_TEST_DETAILS, "")
            details.append(replace(table, rows=rows, title=title_of_best, shown_headings=hidden))
            appendix.append(replace(table, title=f"{title}: all pairs", plots=()))
        else:
            (appendix if table.name in _IN_THE_APPENDIX else details).append(table)
    return details, appendix


def _by_track(evaluations: Sequence[Evaluation]) -> list[list[Evaluation]]:
    """Those that were scored in the most recordings come first, and among them those with the fewest errors."""
    tracks = [[e for e in evaluations if e.test == test] for test in dict.fromkeys(e.test for e in evaluations)]
    return sorted(tracks, key=lambda own: (-len(own), sum(e.matching.fp + e.matching.fn for e in own)))


def _quartiles(own: Sequence[Evaluation], figure: str, name: str) -> list[str]:
    values = [value for each in own if (value := getattr(each.matching, figure)) is not None]
    return [figure_text(x, name) for x in (np.percentile(values, [50, 25, 75]).tolist() if values else [None] * 3)]


def _track_name(own: Sequence[Evaluation], title: str = "") -> str:
    title *= title != own[0].test.replace("_", " ")  # the name may say it already
    about = ", ".join(filter(None, [title, "edited by hand" * any(each.corrected for each in own)]))
    return own[0].test + f" ({about})" * bool(about)


def _scores_table(evaluations: Sequence[Evaluation], catalogue: Catalogue, *, several: bool) -> Table:
    rows: list[list[Cell]] = []
    for own in _by_track(evaluations):
        first, declared = own[0], catalogue.plugins.get(own[0].plugin)
        shares = [_quartiles(own, "se", _SE), _quartiles(own, "ppv", _PPV)]
        rows.append(
            [
                _track_name(own, declared.title if declared and declared.name != DETECTOR else ""),
                *[len(own)] * several,
            ]
        )
        rows[-1] += [
            f"{median} ({low}–{high})" if len(own) > 1 and low != high else median for median, low, high in shares
        ]
        rows[-1] += [] if several else [first.matching.fn, first.matching.fp]
        rows[-1] += [_quartiles(own, figure, "(ms)")[0] for figure in ("offset_ms", "offset_sd_ms")]
        for requirement in REQUIREMENTS:
            met = [requirement.is_met(each.matching) for each in own]
            rows[-1].append(met.count(True) if several else {True: "pass", False: "fail", None: None}[met[0]])
    headings = ["Track", "n", _SE, _PPV] if several else ["Track", _SE, _PPV, "Missed", "False"]
    headings += ["Offset (ms)", "Offset SD (ms)", *(f"{'Meet req.' if several else 'Requirement'} {n}" for n in (1, 2))]
    caption = "Medians over n recordings, with the quartiles in brackets. " * several + _LEGEND
    return ct_verdict_if_live(Table(headings, rows, name="Agreement with the reference", caption=caption), evaluations)


def _closest(evaluations: Sequence[Evaluation]) -> tuple[list[KeyFigure], list[str]]:
    """A track that was given the reference, or its signal, does not compete. Alone, it is shown with a remark."""
    tracks = _by_track(evaluations)
    fair = [own for own in tracks if not any(each.overlap and each.overlap.misleads for each in own)]
    given = {each.overlap.kind for each in evaluations if each.overlap and each.overlap.misleads}
    if with_signal := len(tracks) == 1 and given == {"signal-and-others"}:
        fair = tracks
    if not fair or not any(each.matching.tp for each in fair[0]):
        return [], []
    own, count = fair[0], len({each.recording for each in evaluations})
    missed, false, found = (sum(getattr(each.matching, name) for each in own) for name in ("fn", "fp", "tp"))
    remark = _track_name(own) + ", median" * (len(own) > 1) + "; given the reference's signal" * with_signal
    figures = [
        KeyFigure("Sensitivity", f"{_quartiles(own, 'se', _SE)[0]} %", remark),
        KeyFigure("Positive predictivity", f"{_quartiles(own, 'ppv', _PPV)[0]} %", remark),
        KeyFigure("Offset", f"{_quartiles(own, 'offset_ms', '(ms)')[0]} ms", remark),
        KeyFigure("Missed and false", f"{missed:,} and {false:,}", f"of {found + missed:,} in the reference"),
    ]
    rivals = [other for other in fair if {e.recording for e in other} == {e.recording for e in own}]
    if len(tracks) == 1:
        return figures, []
    level = [_track_name(each) for each in rivals if sum(e.matching.fp + e.matching.fn for e in each) == missed + false]
    which = f"Of the {counted(len(rivals), 'track')}" + f" scored in {len(own)} of {count} recordings" * (
        len(own) < count
    )
    which += " scored in every recording" * (len(own) == count and len(rivals) < len(fair))
    which += ", apart from those that were given the reference or its signal" * (len(fair) < len(tracks))
    finding = f"{which}, {listed(level)} had the fewest errors: {missed + false:,} missed or false."
    return figures, [finding] * (len(rivals) > 1)
