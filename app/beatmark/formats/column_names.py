"""The names of columns as people read them. Files keep the plain names, which scripts use."""

import re
from collections.abc import Callable, Collection
from dataclasses import replace
from functools import partial, reduce

from beatmark.formats.spreadsheet import Cell
from beatmark.formats.vocabulary import COLUMN_NAMES, MEASURE_NAMES, SHAPE_FEATURES, WAVES
from beatmark.model.annotations import Table
from beatmark.model.messages import Message, Numeral

_UNITS = {
    "mv_ms": "mV·ms",
    "mv_sqrt_ms": "mV·√ms",
    "mv2": "mV²",
    "mv2_ms": "mV²·ms",
    "mv_per_ms": "mV/ms",
    "mv_per_ms2": "mV/ms²",
    "mv": "mV",
    "ms": "ms",
    "ms2": "ms²",
    "s": "s",
    "bpm": "bpm",
    "percent": "%",
    "hz": "Hz",
    "db": "dB",
    "per_min": "/min",
    "g": "g",
}
_UNITS |= {stored.replace("mv", "au"): unit.replace("mV", "a.u.") for stored, unit in _UNITS.items() if "mv" in stored}
_ACRONYM = re.compile(
    r"sdnn|sdann|sdsd|rmssd|nn\d*|tinn|rr|hrv|rrhrv|[uv]?lf|v?hf|sd|q\d+|sd[12]|dfa|qrs|qtc?|rtc?|st|pq|pr|snr|auc|iqr|[pqrstj]"
)
_SPELLINGS = {"rrhrv": "rrHRV", "spo2": "SpO₂"}
_WAVE_FEATURE = re.compile(rf"({'|'.join(WAVES)})_({'|'.join(SHAPE_FEATURES)})(?:_({'|'.join(_UNITS)}))?")
_STORED_NAME = re.compile(r"\b[a-z][a-z0-9]*(?:[_.][a-z0-9]+)*\b")
_WAVELET_FEATURE = re.compile(r"wp_(?:band(\d+)_)?([a-z0-9_]+)")
_CONDITION = re.compile(r"(.+) ([≤>]) (-?\d[\d.e+-]*)")


def with_readable_names(table: Table) -> Table:
    """Name the headings, and also the columns that cells speak of, as in a note, and that plots are called after."""
    stored = coded_headings(table)
    rewritten: dict[str, Callable[[str], str]] = {
        "feature": _feature,
        "rule": _rule,
        "note": partial(readable_note, stored),
    }
    rewritten["measure"] = lambda text: MEASURE_NAMES.get(text, text)
    rows, plots = table.rows, table.plots
    if columns := {n: rewritten[heading] for n, heading in enumerate(table.headings) if heading in rewritten}:
        texts = {cell: name for row in rows for n, name in columns.items() if isinstance(cell := row[n], str)}
        names: dict[Cell, str] = {text: name(text) for text, name in texts.items()}
        rows = [[names.get(cell, cell) if n in columns else cell for n, cell in enumerate(row)] for row in rows]
        plots = [replace(plot, title=names.get(plot.title, plot.title)) for plot in plots]
    headings = [table.shown_headings.get(heading) or column_name(heading) for heading in table.headings]
    return without_hidden(replace(table, headings=headings, rows=rows, plots=plots), table)


def coded_headings(table: Table) -> set[str]:
    """Return the headings that no sentence would hold as ordinary words."""
    return {heading for heading in table.headings if "_" in heading or heading in ("apen", "sampen")}


def without_hidden(table: Table, stored: Table | None = None) -> Table:
    """Leave out the columns that only files hold."""
    stored = stored or table
    kept = [n for n, heading in enumerate(stored.headings) if stored.shown_headings.get(heading) != ""]
    rows = table.rows if len(kept) == len(table.headings) else [[row[n] for n in kept] for row in table.rows]
    return replace(table, headings=[table.headings[n] for n in kept], rows=rows, shown_headings={})


def column_name(heading: str) -> Message:
    """Return what people call a stored column. A family of columns is named in parts, each translated once."""
    if isinstance(heading, Message) and heading.arguments:
        return heading
    if heading.endswith("_z") and readable_heading(heading) != heading:
        return Message("{0}, z-score", column_name(heading.removesuffix("_z")))
    if wave := _WAVE_FEATURE.fullmatch(heading):
        name = Message("{0}: {1}", wave[1].upper(), SHAPE_FEATURES[wave[2]])
        return Message("{0} ({1})", name, _UNITS[wave[3]]) if wave[3] else name
    if ratio := re.fullmatch(r"ratio_above_(\d\.\d)_percent", heading):
        return Message("Ratio above {0} (%)", Numeral(ratio[1]))
    if wavelet := _WAVELET_FEATURE.fullmatch(heading):
        band, measure = wavelet[1], Message(readable_heading(wavelet[2]))
        return Message("Wavelet band {0}: {1}", band, measure) if band else Message("Wavelets: {0}", measure)
    return Message(readable_heading(heading))


def readable_heading(heading: str) -> str:
    """Write `mean_rr_ms` as `Mean RR (ms)`."""
    if heading in COLUMN_NAMES:
        return COLUMN_NAMES[heading]
    if not re.fullmatch(r"[a-z]([a-z0-9_]|\.\d)+", heading):
        return heading
    suffix = next((s for s in _UNITS if heading.endswith(f"_{s}") and not heading.endswith(f"_per_{s}")), "")
    words = " ".join(w.upper() if _ACRONYM.fullmatch(w) else w for w in heading.removesuffix(f"_{suffix}").split("_"))
    words = re.sub(r"\b(grade)(\d)", r"\1 \2", words)
    words = "pNN" + words[3:] if words.startswith("pnn") else words[0].upper() + words[1:]
    words = " ".join(_SPELLINGS.get(word.lower(), word) for word in words.split(" "))
    return words + f" ({_UNITS.get(suffix)})" * bool(suffix)


def _feature(text: str) -> str:
    """A column that comes twice in a recording has its table's name in front."""
    table_name, _, heading = text.rpartition(": ")
    if (name := column_name(heading)) == heading:
        return text
    return Message("{0}: {1}", table_name, name) if table_name else name


def readable_note(stored: Collection[str], text: str) -> str:
    """Name the table's own columns in a note, which lists them with commas between."""
    if isinstance(text, Message) and text.arguments:
        return Message(text.template, *(readable_note(stored, argument) for argument in text.arguments))
    if (parts := text.split(", ")) and all(part in stored for part in parts):
        return Message.joined(map(column_name, parts), "; ")
    named = _STORED_NAME.sub(lambda found: column_name(found[0]) if found[0] in stored else found[0], text)
    return text if named == text else named


def _rule(text: str) -> str:
    found = [_CONDITION.fullmatch(part) for part in text.split(" and ")]
    conditions = [Message("{0} {1} {2}", _feature(each[1]), each[2], Numeral(each[3])) for each in found if each]
    return reduce(lambda a, b: Message("{0} and {1}", a, b), conditions) if all(found) else text
