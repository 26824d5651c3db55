"""The names of columns as people read them. Files keep the plain names, which scripts use."""

import re
from dataclasses import replace
from functools import reduce

from beatmark.formats.spreadsheet import Cell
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
_ACRONYM = re.compile(
    r"sdnn|sdann|sdsd|rmssd|nn\d*|tinn|rr|hrv|rrhrv|[uv]?lf|v?hf|sd|q\d+|sd[12]|dfa|qrs|qtc?|rtc?|st|pq|pr|snr|auc|iqr|[pqrstj]"
)
OFFSET_HEADINGS = {"V (ms)": "Offset (ms)", "sV (ms)": "Offset SD (ms)", "V range (ms)": "Offset range (ms)"}
_OWN_NAMES = {
    **OFFSET_HEADINGS,
    "apen": "ApEn",
    "sampen": "SampEn",
    "tp_ms2": "Total power (ms²)",
    "lf_hf": "LF/HF",
    "sd1_sd2": "SD1/SD2",
    "iqr9010_ms": "Q90 − Q10 (ms)",
    "u": "U",
    "w": "W",
    "p_holm": "p (Holm)",
    "p_if_independent": "p if independent",
    "p_holm_if_independent": "p (Holm) if independent",
}
_WAVELET_FEATURE = re.compile(r"wp_(?:band(\d+)_)?([a-z0-9_]+)")
_CONDITION = re.compile(r"(.+) ([≤>]) (-?\d[\d.e+-]*)")


def with_readable_names(table: Table) -> Table:
    """Name the headings, and also the columns that a `feature` or a `rule` speaks of, in cells and over plots."""
    rewritten = {"feature": _feature, "rule": _rule}
    rows, plots = table.rows, table.plots
    if columns := {n: rewritten[heading] for n, heading in enumerate(table.headings) if heading in rewritten}:
        names: dict[Cell, str] = {
            cell: name(cell) for row in rows for n, name in columns.items() if isinstance(cell := row[n], str)
        }
        rows = [[names.get(cell, cell) if n in columns else cell for n, cell in enumerate(row)] for row in rows]
        plots = [replace(plot, title=names.get(plot.title, plot.title)) for plot in plots]
    headings = [table.shown_headings.get(heading) or column_name(heading) for heading in table.headings]
    return without_hidden(replace(table, headings=headings, rows=rows, plots=plots), table)


def without_hidden(table: Table, stored: Table | None = None) -> Table:
    """Leave out the columns that only files hold."""
    stored = stored or table
    kept = [n for n, heading in enumerate(stored.headings) if stored.shown_headings.get(heading) != ""]
    rows = table.rows if len(kept) == len(table.headings) else [[row[n] for n in kept] for row in table.rows]
    return replace(table, headings=[table.headings[n] for n in kept], rows=rows, shown_headings={})


def column_name(heading: str) -> Message:
    """Families of columns are named in parts, each of which is translated once."""
    if isinstance(heading, Message) and heading.arguments:
        return heading
    if heading.endswith("_z") and readable_heading(heading) != heading:
        return Message("{0}, z-score", column_name(heading.removesuffix("_z")))
    if ratio := re.fullmatch(r"ratio_above_(\d\.\d)_percent", heading):
        return Message("Ratio above {0} (%)", Numeral(ratio[1]))
    if wavelet := _WAVELET_FEATURE.fullmatch(heading):
        band, measure = wavelet[1], Message(readable_heading(wavelet[2]))
        return Message("Wavelet band {0}: {1}", band, measure) if band else Message("Wavelets: {0}", measure)
    return Message(readable_heading(heading))


def readable_heading(heading: str) -> str:
    """Write `mean_rr_ms` as `Mean RR (ms)`."""
    if heading in _OWN_NAMES:
        return _OWN_NAMES[heading]
    if not re.fullmatch(r"[a-z]([a-z0-9_]|\.\d)+", heading):
        return heading
    suffix = next((s for s in _UNITS if heading.endswith(f"_{s}") and not heading.endswith(f"_per_{s}")), "")
    words = " ".join(w.upper() if _ACRONYM.fullmatch(w) else w for w in heading.removesuffix(f"_{suffix}").split("_"))
    words = re.sub(r"\b(grade)(\d)", r"\1 \2", words)
    words = re.sub(r"(\d+) (\d+)hz", r"\1–\2 Hz", words)
    words = "pNN" + words[3:] if words.startswith("pnn") else words[0].upper() + words[1:]
    return words + f" ({_UNITS.get(suffix)})" * bool(suffix)


def _feature(text: str) -> str:
    """A column that comes twice in a recording has its table's name in front."""
    table_name, _, heading = text.rpartition(": ")
    if (name := column_name(heading)) == heading:
        return text
    return Message("{0}: {1}", table_name, name) if table_name else name


def _rule(text: str) -> str:
    found = [_CONDITION.fullmatch(part) for part in text.split(" and ")]
    conditions = [Message("{0} {1} {2}", _feature(each[1]), each[2], Numeral(each[3])) for each in found if each]
    return reduce(lambda a, b: Message("{0} and {1}", a, b), conditions) if all(found) else text
