"""A plugin's table as entries: a CSV file that any spreadsheet opens, and beside it a JSON file with its plots."""

import csv
import io
import json
import math
from collections import Counter
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from beatmark.formats.column_names import with_readable_names
from beatmark.formats.digits import figure_text
from beatmark.formats.numbers import NumberStyle
from beatmark.formats.result_kinds import result_kind
from beatmark.formats.spreadsheet import Cell, spreadsheet_bytes, unguarded
from beatmark.formats.table_messages import encode_messages, with_messages
from beatmark.formats.text import decode
from beatmark.model.annotations import Table
from beatmark.model.entries import PLOTS_CLASS, TABLE_CLASS, Attachment, Attribute, Entry
from beatmark.model.errors import FormatError
from beatmark.model.figures import UNDEFINED, share_text
from beatmark.model.messages import Message, Numeral
from beatmark.model.plots import Curve, HeatMap, Plot
from beatmark.model.protocol import subject_of
from beatmark.model.provenance import how_made, pooled_inputs
from beatmark.model.recording import Recording
from beatmark.model.staleness import stale_results

PLOTS_VERSION = 1
_MADE_BY = "Made by {0}."
_OUT_OF_DATE = "OUT OF DATE: {0}."
STALE_HEADING = "out_of_date"
_MOST_COLUMNS = 14
_TITLES: WeakKeyDictionary[Attachment, str] = WeakKeyDictionary()  # the window asks after every edit


def is_table(entry: Entry) -> bool:
    return isinstance(entry, Attachment) and entry.content_class == TABLE_CLASS and entry.content is not None


def plots_id(table_id: str) -> str:
    return f"{Path(table_id).stem}.plots.json"


def table_entries(table: Table, entry_id: str) -> list[Attachment]:
    about = {"version": PLOTS_VERSION, "caption": table.caption, "plots": [asdict(plot) for plot in table.plots]}
    about |= {"title": table.title, "shown_headings": dict(table.shown_headings)}
    plots = json.dumps(about | {"messages": encode_messages(table)}, default=_listed)
    return [
        Attachment(id=entry_id, content_class=TABLE_CLASS, content=spreadsheet_bytes(table.headings, table.rows)),
        Attachment(id=plots_id(entry_id), content_class=PLOTS_CLASS, content=plots.encode()),
    ]


def read_table(recording: Recording, entry: Attachment) -> Table:
    """Return a table with its plots, and where it comes from."""
    beside = recording.entries.get(plots_id(entry.id))
    table = table_of(entry)
    table = _with_plots(table, beside) if isinstance(beside, Attachment) else with_messages(table, None)
    kind = result_kind(entry.attributes.get(Attribute.PLUGIN, ""), table.headings)
    table = replace(table, title=kind.title, shown_headings=kind.names) if kind else table
    return replace(table, recording=recording.name, subject=subject_of(recording))


def table_titles(recording: Recording) -> dict[str, str]:
    """Return what people call each table, by its id. Its name tells it from another of that title."""
    tables = [entry for entry in recording.entries.values() if isinstance(entry, Attachment) and is_table(entry)]
    for entry in tables:
        if entry not in _TITLES:
            try:
                _TITLES[entry] = read_table(recording, entry).title
            except FormatError:
                _TITLES[entry] = ""
    counts = Counter(_TITLES[entry] for entry in tables)
    return {
        entry.id: Message("{0}: {1}", title, entry.stem) if title and counts[title] > 1 else title
        for entry, title in ((entry, _TITLES[entry]) for entry in tables)
    }


def result_tables(recording: Recording) -> list[Table]:
    """Return the plugins' tables for a report, each saying how it was made and whether it is out of date."""
    tables, titles = [], table_titles(recording)
    for entry in recording.entries.values():
        if isinstance(entry, Attachment) and is_table(entry):
            try:
                table = read_table(recording, entry)
            except FormatError as error:
                table = Table([], [], name=entry.stem, caption=Message(error), recording=recording.name)
            stale = stale_results(recording).get(entry.id)
            parts = [Message(_OUT_OF_DATE, stale.cause) if stale else "", Message(table.caption)]
            if pooled_inputs(recording, entry):
                parts.append(Message("Changes in the study's other recordings show only after an update."))
            caption = Message.joined([*parts, Message(_MADE_BY, how_made(entry))])
            tables.append(replace(table, caption=caption, title=titles[entry.id]))
    return tables


def is_out_of_date(table: Table) -> bool:
    """Tell it of one of the `result_tables`."""
    return any(Message(part).template == _OUT_OF_DATE for part in Message(table.caption).arguments)


def short_caption(table: Table) -> str:
    """Return the caption without the sentence on how the table was made."""
    parts = Message(table.caption).arguments
    return Message.joined(parts[:-1]) if parts and Message(parts[-1]).template == _MADE_BY else table.caption


def as_shown(table: Table) -> Table:
    """Give a table readable names, and turn one of few rows and many columns on its side."""
    table = with_readable_names(table)
    if not is_turned(table):
        return table
    headings, *rows = zip(table.headings, *table.rows, strict=True)
    return replace(table, headings=[cell_text(cell) for cell in headings], rows=rows)


def row_texts(shown: Table, number: int, *, turned: bool) -> list[str]:
    """Write a row of a table `as_shown`."""
    row = shown.rows[number]
    return list(map(figure_text, row, [str(row[0])] * len(row) if turned else shown.headings))


def is_turned(table: Table) -> bool:
    shown = sum(table.shown_headings.get(heading) != "" for heading in table.headings)
    return shown > _MOST_COLUMNS and 0 < len(table.rows) <= _MOST_COLUMNS


def cell_text(cell: Cell) -> str:
    """Write a number with two decimals, or with three digits if it is small."""
    if isinstance(cell, str):
        return cell
    if cell is None or not math.isfinite(cell):
        return UNDEFINED
    if float(cell).is_integer():
        return str(int(cell))
    return Numeral(f"{cell:.3g}") if abs(cell) < 1 else share_text(cell, 2)


def table_of(entry: Attachment) -> Table:
    """A spreadsheet may have saved the file again, with semicolons, decimal commas and no quotes."""
    text = decode(entry.content or b"").text
    rows: list[list[Any]]
    try:
        rows = list(csv.reader(io.StringIO(text, newline=""), quoting=csv.QUOTE_NONNUMERIC, strict=True))
    except (ValueError, csv.Error):
        separator = max(",;\t", key=text.partition("\n")[0].count)
        try:
            rows = list(csv.reader(io.StringIO(text, newline=""), delimiter=separator))
        except csv.Error as error:
            raise FormatError("{0} cannot be read as a table: {1}.", entry.id, error) from None
        rows[1:] = [[_number_or_text(cell) for cell in row] for row in rows[1:]]
    cells: list[list[Cell]] = [[(unguarded(c) or None) if isinstance(c, str) else c for c in row] for row in rows]
    cells = [row for row in cells if any(cell is not None for cell in row)]
    if not cells or any(len(row) != len(cells[0]) for row in cells):
        raise FormatError("{0} is empty, or its rows do not fit its headings.", entry.id)
    return Table([str(heading or "") for heading in cells[0]], cells[1:], name=entry.stem)


def _number_or_text(cell: str) -> Cell:
    try:
        return NumberStyle(frozenset(".,")).number(cell.strip()) if cell.strip() else ""
    except ValueError:
        return cell


def _listed(value: Any) -> Any:
    """JSON has no NaN, so it is written as null."""
    array = np.asarray(value, dtype=np.float64)
    return np.where(np.isfinite(array), array, np.array(None)).tolist()


def _with_plots(table: Table, entry: Attachment) -> Table:
    def floats(values: Any) -> Any:
        return np.array(values, dtype=np.float64)

    try:
        stored = json.loads(entry.content or b"")
        if stored["version"] > PLOTS_VERSION:
            raise FormatError("{0} has format {1}, and needs a newer Beatmark.", entry.id, stored["version"])
        for plot in stored["plots"]:
            plot["curves"] = [Curve(**curve) for curve in plot["curves"]]
            plot["boxes"] = {name: floats(values) for name, values in plot["boxes"].items()}
            if heat := plot["heat_map"]:
                plot["heat_map"] = HeatMap(**heat | {"values": floats(heat["values"])})
        caption, title = str(stored.get("caption", "")), str(stored.get("title", ""))
        shown = {heading: str(name) for heading, name in stored.get("shown_headings", {}).items()}
        table = replace(table, plots=[Plot(**plot) for plot in stored["plots"]], caption=caption)
        return with_messages(replace(table, title=title, shown_headings=shown), stored.get("messages"))
    except (ValueError, KeyError, TypeError, AttributeError):
        raise FormatError("{0} is damaged. Run its plugin again.", entry.id) from None
