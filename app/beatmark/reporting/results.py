"""The plugins' results in a report: a short table of main figures for each, and their own tables as details."""

import math
import re
import warnings
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from beatmark.formats.column_names import coded_headings, column_name, readable_note
from beatmark.formats.digits import figure_text
from beatmark.formats.report_layout import SENTENCE_GAP
from beatmark.formats.result_kinds import ResultKind, result_kind
from beatmark.formats.spreadsheet import Cell
from beatmark.formats.tables import is_out_of_date, is_table, result_tables, short_caption
from beatmark.model.annotations import Table
from beatmark.model.arrays import Floats
from beatmark.model.entries import Attribute, Entry
from beatmark.model.provenance import how_made, run_key
from beatmark.model.recording import Recording
from beatmark.model.signals import Signal
from beatmark.model.staleness import stale_results
from beatmark.model.tracks import Role, Track
from beatmark.plugin.catalogue import Catalogue
from beatmark.plugin.declaration import Declaration, Purpose
from beatmark.reporting.wording import duration_text, listed

_MOST_MAIN_ROWS, _FIRST_ROWS, _MOST_STUDY_ROWS = 14, 10, 30
_NAMING = ("phase", "start_s", "end_s")
_QUARTILES = ("Median", "Lower quartile", "Upper quartile")
MOST_RECORDINGS_PLOTTED = 3
_STALE = "OUT OF DATE"
_OUT_OF_DATE = f"{_STALE}: its inputs have changed since it was made."


@dataclass
class ReportedResults:
    main: list[Table] = field(default_factory=list)
    details: list[Table] = field(default_factory=list)
    appendix: list[Table] = field(default_factory=list)

    @classmethod
    def of(cls, recording: Recording, entries: Sequence[Entry], catalogue: Catalogue) -> "ReportedResults":
        found, tables = cls(), {table.name: table for table in result_tables(recording)}
        overviews: dict[tuple[str | None, ...], Table] = {}  # one of each layout for a run
        with_table = {run_key(entry) for entry in entries if is_table(entry)}
        for entry in entries:
            declared = catalogue.plugins.get(plugin := entry.attributes.get(Attribute.PLUGIN, ""))
            if is_table(entry):
                table = replace(tables[entry.stem], caption=short_caption(tables[entry.stem]))
                kind, stale = result_kind(plugin, table.headings), is_out_of_date(tables[entry.stem])
                if not table.title and declared is not None:
                    alone = [run_key(each) for each in entries if is_table(each)].count(run_key(entry)) == 1
                    table = replace(table, title=declared.title if alone else f"{declared.title}: {table.name}")
                found._add(table, kind, stale=stale)
            elif declared is not None and _is_summed_up(entry, declared) and run_key(entry) not in with_table:
                caption = _OUT_OF_DATE * (entry.id in stale_results(recording))
                for each in _overview(entry):
                    key = *run_key(entry), caption, *each.headings
                    rows = [*overviews[key].rows, *each.rows] if key in overviews else each.rows
                    title = declared.title + {"Time": ", spans", "Marks": ", marks"}.get(each.headings[-1], "")
                    overviews[key] = replace(each, rows=rows, title=title, caption=caption)
        found.main += overviews.values()
        titles = Counter(table.title for table in found.main)
        found.main = [replace(t, title=f"{t.title}: {t.name}") if titles[t.title] > 1 else t for t in found.main]
        return found

    @classmethod
    def pooled(cls, by_recording: Sequence[tuple[str, "ReportedResults"]]) -> "ReportedResults":
        """Join a study's main figures, with the recording in front of each row. All else goes into the appendix."""
        if len(by_recording) == 1:
            return by_recording[0][1]
        alike: dict[tuple[str, ...], list[tuple[str, Table]]] = {}
        found, plotted = cls(), len(by_recording) <= MOST_RECORDINGS_PLOTTED
        for name, own in by_recording:
            for table in own.main:
                alike.setdefault((table.title, *table.headings), []).append((name, table))
            for table in (*own.details, *own.appendix):
                title = f"{name}: {table.title or table.name}"
                found.appendix += [replace(table, title=title, plots=table.plots if plotted else ())] * (
                    plotted or bool(table.rows)
                )
        for table in map(_joined, alike.values()):
            is_long = len(table.rows) > _MOST_STUDY_ROWS and table.headings[:2] == ["Recording", "phase"]
            found.main.append(_by_phase(table) if is_long else table)
            found.appendix[:0] = [replace(table, title=f"{table.title} in each recording")] * is_long
        return found

    def _add(self, table: Table, kind: ResultKind | None, *, stale: bool) -> None:
        if kind is not None and kind.main == ("",) and len(table.rows) <= _MOST_MAIN_ROWS:
            self.main.append(replace(table, plots=()))  # all of it is main figures
            self.details += [replace(table, rows=[])] * bool(table.plots)
            return
        (self.appendix if kind is not None and kind.for_specialists else self.details).append(table)
        if kind is not None and kind.main:
            main = _main_figures(table, kind)
            self.main.append(replace(main, caption=f"{_OUT_OF_DATE * stale} {main.caption}".strip()))


def provenance_table(entries: Sequence[Entry]) -> Table:
    rows = [(entry.id, how_made(entry)) for entry in entries if Attribute.PLUGIN in entry.attributes]
    return Table(("File", "Plugin, version, inputs and parameters"), rows, name="How each result was made")


def _joined(tables: Sequence[tuple[str, Table]]) -> Table:
    if len(tables) == 1:  # such as the one result of a run over all recordings
        name, table = tables[0]
        return replace(table, caption=f"{table.caption} This result is stored in {name}.".strip())
    stale = listed(name for name, table in tables if _STALE in table.caption)
    captions = {table.caption for _, table in tables if _STALE not in table.caption}
    caption = f"{_STALE} in {stale}. " * bool(stale) + (captions.pop() if len(captions) == 1 else "")
    rows = [[name, *row] for name, table in tables for row in table.rows]
    return replace(first := tables[0][1], headings=["Recording", *first.headings], rows=rows, caption=caption, plots=())


def _by_phase(joined: Table) -> Table:
    """Each recording counts once in a phase, with the median of its stretches."""
    measures = [heading for heading in joined.headings[1:] if heading not in (*_NAMING, "note")]
    groups: dict[Cell, dict[Cell, list[list[float]]]] = {}
    for row in (dict(zip(joined.headings, cells, strict=True)) for cells in joined.rows):
        values = [x if isinstance(x := row[measure], int | float) else math.nan for measure in measures]
        groups.setdefault(row["phase"], {}).setdefault(row["Recording"], []).append(values)
    rows: list[list[Cell]] = []
    with warnings.catch_warnings(action="ignore", category=RuntimeWarning):  # of a measure that is nowhere defined
        for phase, by_recording in groups.items():
            medians = np.array([np.nanmedian(stretches, axis=0) for stretches in by_recording.values()])
            counts = np.isfinite(medians).sum(axis=0)
            count = "–".join(dict.fromkeys(str(n) for n in (counts.min(), counts.max())))
            rows.append([phase, count, *np.nanmedian(medians, axis=0).tolist()])
    noted = sum(bool(row[-1]) for row in joined.rows) * (joined.headings[-1] == "note")
    caption = f"{joined.caption} Medians over the n recordings that have a value."
    caption += f" {noted} of the {len(joined.rows)} stretches carry a caution: see the further tables." * bool(noted)
    return replace(joined, headings=["phase", "n", *measures], rows=rows, caption=caption.strip())


def _is_summed_up(entry: Entry, declared: Declaration) -> bool:
    """What a detector or a fusion makes beside its beats only explains them."""
    return declared.purpose is Purpose.ANALYSE or (isinstance(entry, Track) and entry.role is Role.BREATHS)


def _main_figures(table: Table, kind: ResultKind) -> Table:
    def is_main(heading: str, beginning: str) -> bool:
        return heading.startswith(beginning) and not heading.endswith("_z")

    chosen = [n for beginning in kind.main for n, heading in enumerate(table.headings) if is_main(heading, beginning)]
    rows = [dict(zip(table.headings, row, strict=True)) for row in table.rows]
    rows = [row for row in rows if row.get("start_s", 0) is not None]  # a template is no stretch of time
    headings = [table.headings[n] for n in dict.fromkeys(chosen)]
    if kind.rows == "windows" or (kind.rows == "all" and len(rows) > _MOST_MAIN_ROWS and "phase" in headings):
        return _quartiles_table(table, [heading for heading in headings if heading not in _NAMING], rows, kind)
    if len(rows) == 1 and rows[0].get("phase") == "all":
        headings = [heading for heading in headings if heading != "phase"]
    shown = rows[:_FIRST_ROWS] if kind.rows == "first" else rows
    caption = f"The {len(shown)} clearest of {len(rows):,} comparisons. A change has its feature's unit."
    if "note" in table.headings:
        shown = [row | {"note": _note_on(headings, str(row["note"] or ""), coded_headings(table))} for row in shown]
        headings.append("note")
    cells = [[row[heading] for heading in headings] for row in shown]
    return replace(table, headings=headings, rows=cells, plots=(), caption=caption * (kind.rows == "first"))


def _note_on(headings: Sequence[str], note: str, coded: set[str]) -> str:
    """Leave out the sentences that speak only of other columns."""
    sentences = [(text, coded.intersection(re.findall(r"\w+", text))) for text in SENTENCE_GAP.split(note)]
    return " ".join(readable_note(coded, text) for text, named in sentences if not named or named & set(headings))


def _quartiles_table(table: Table, measures: list[str], rows: list[dict[str, Cell]], kind: ResultKind) -> Table:
    def is_trusted(row: dict[str, Cell]) -> bool:
        """A window's note gives the reason why it is not. A stretch's note only cautions."""
        return kind.rows != "windows" or (row["trusted"] == "yes" if "trusted" in row else not row.get("note"))

    phases = list(dict.fromkeys(row.get("phase") for row in rows))
    by_phase = 1 < len(phases) <= _MOST_MAIN_ROWS
    cells: list[list[Cell]] = []
    for phase in phases if by_phase else [None]:
        own = [row for row in rows if not by_phase or row["phase"] == phase]
        for measure in measures:
            values = [x if isinstance(x := row[measure], int | float) and is_trusted(row) else math.nan for row in own]
            name = table.shown_headings.get(measure) or column_name(measure)
            cells.append([*[phase] * by_phase, *_quartiles(name, np.array(values, dtype=np.float64))])
    noted = sum(bool(row.get("note")) for row in rows) * (kind.rows != "windows")
    caption = "Over the trusted windows." if kind.rows == "windows" else "Over the stretches that have a value."
    caption += f" {noted:,} of them carry a caution: see the notes in the details." * bool(noted)
    headings = [*["Phase"] * by_phase, "Measure", *_QUARTILES, "Values"]
    return Table(headings, cells, name=table.name, title=table.title, caption=caption)


def _quartiles(name: str, values: Floats) -> list[Cell]:
    known = values[np.isfinite(values)]
    figures = np.percentile(known, [50, 25, 75]).tolist() if len(known) else [None] * 3
    return [name, *(figure_text(each, name) for each in figures), f"{len(known):,} of {len(values):,}"]


def _overview(entry: Entry) -> Iterator[Table]:
    """Sum up a series or spans, where their plugin made no table."""
    if isinstance(entry, Signal) and entry.stamps is not None:
        unit = f" ({entry.unit.replace('1/min', '/min')})" * bool(entry.unit)
        columns = zip(entry.channel_names, entry.to_physical(entry.stored[:]).T, strict=True)
        rows = [_quartiles(f"{column_name(name[:1].upper() + name[1:])}{unit}", values) for name, values in columns]
        yield Table(["Measure", *_QUARTILES, "Values"], rows, name=entry.stem)
    elif isinstance(entry, Track) and not entry.role.holds_points:
        lengths_s: dict[str, list[float]] = {}
        for span in entry.spans:
            lengths_s.setdefault(span.kind, []).append(span.end_s - span.start_s)
        spans: list[list[Cell]] = [[kind, len(each), duration_text(sum(each))] for kind, each in lengths_s.items()]
        what = "Proposed, and not accepted" if entry.role is Role.PROPOSALS else "Kind"
        yield Table([what, "Spans", "Time"], spans or [["none", 0, None]], name=entry.stem)
    elif isinstance(entry, Track) and entry.role is Role.BREATHS:
        rates = _quartiles("Breathing rate, breath by breath (/min)", 60 / np.diff(np.unique(entry.beat_times_s)))
        yield Table(["Measure", *_QUARTILES, "Values"], [rates], name=entry.stem)
    elif isinstance(entry, Track):
        labels = Counter(tag.type for tag in entry.events.take(entry.point_rows).row_tags())
        rows = [[entry.stem, listed(f"{count:,} {label}" for label, count in labels.most_common())]]
        yield Table(["Track", "Marks"], rows, name=entry.stem)
