"""A report as one self-contained HTML file, and its tables as CSV files. `beatmark.reporting` says what is in it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from datetime import datetime
from importlib.metadata import version
from importlib.resources import files
from pathlib import Path
from typing import NamedTuple

from beatmark.formats.files import Staging, explaining_write_errors, save_file
from beatmark.formats.report_layout import laid_out
from beatmark.formats.report_plots import draw_plot, svg_picture
from beatmark.formats.report_strips import ReportStrip, draw_strip
from beatmark.formats.spreadsheet import spreadsheet_chunks
from beatmark.formats.tables import STALE_HEADING, is_out_of_date
from beatmark.formats.works import works_cited_in
from beatmark.model.annotations import Table
from beatmark.model.naming import free_id, safe_stem

NEW_PARAGRAPH = "\n"  # among the sentences of the methods
_LEAST_PARAGRAPH = 250  # characters


@dataclass(frozen=True, eq=False, kw_only=True)
class ReportedTable(Table):
    """A table that brings sentences for the main figures and for the methods into any report that holds it."""

    findings: Sequence[str] = ()
    verdicts: Sequence[str] = ()  # findings that stay with the table, below its title
    methods: Sequence[str] = ()


class ReportSection(NamedTuple):
    """A table with pieces of signal below it."""

    table: Table
    strips: Sequence[ReportStrip] = ()


class KeyFigure(NamedTuple):
    name: str
    value: str
    remark: str = ""


@dataclass(frozen=True)
class Report:
    """The parts in the order in which they are read. Every text is plain text."""

    title: str
    _: KW_ONLY
    facts: Mapping[str, str] = field(default_factory=dict)  # what was recorded, and who reviewed it how far
    cautions: Sequence[str] = ()  # what must be known before a figure is trusted
    key_figures: Sequence[KeyFigure] = ()
    findings: Sequence[str] = ()  # the main figures in sentences
    main: Sequence[Table] = ()  # the main figures in short tables
    details: Sequence[Table | ReportSection] = ()
    appendix: Sequence[Table] = ()  # folded away, and printed only when opened
    methods: Sequence[str] = ()  # sentences; the works that they cite, as in "Hetzel 2013", are listed below them

    def with_tables(self, change: Callable[[Table], Table]) -> "Report":
        details = [change(each) if isinstance(each, Table) else each for each in self.details]
        return replace(self, main=list(map(change, self.main)), details=details)


def report_html(report: Report) -> bytes:
    import jinja2

    template = (files("beatmark_resources") / "report.html").read_text(encoding="utf-8")
    page = jinja2.Environment(autoescape=True, trim_blocks=True, lstrip_blocks=True).from_string(template)
    reported = [each for each in (*report.main, *report.details, *report.appendix) if isinstance(each, ReportedTable)]
    methods = _paragraphs([*report.methods, *(text for each in reported for text in (NEW_PARAGRAPH, *each.methods))])
    text = page.render(
        report=report,
        parts={name: list(map(_section, getattr(report, name))) for name in ("main", "details", "appendix")},
        findings=list(dict.fromkeys([*report.findings, *(text for each in reported for text in each.findings)])),
        methods=methods,
        works=works_cited_in(" ".join(methods)),
        made=f"Beatmark {version('beatmark')} on {datetime.now().astimezone():%Y-%m-%d at %H:%M}",
    )
    return text.encode(errors="replace")


def save_report(path: Path, report: Report) -> None:
    save_file(path, report_html(report))


def write_tables(folder: Path, tables: Sequence[Table]) -> None:
    names: list[str] = []
    with explaining_write_errors(folder), Staging() as staging:
        folder.mkdir(parents=True, exist_ok=True)
        for table in tables:
            names.append(free_id(f"{safe_stem(table.name).lower()}.csv", names))
            stale = is_out_of_date(table)  # a CSV file has no caption to say so
            headings, rows = [*table.headings, *[STALE_HEADING] * stale], ([*row, *[1] * stale] for row in table.rows)
            staging.stage(folder / names[-1], spreadsheet_chunks(headings, rows))
        staging.commit()


def _paragraphs(sentences: Sequence[str]) -> list[str]:
    """Each sentence stands once. A short paragraph runs on into the next."""
    paragraphs, said = [""], set[str]()
    for text in sentences:
        if text == NEW_PARAGRAPH:
            paragraphs += [""] * (len(paragraphs[-1]) >= _LEAST_PARAGRAPH)
        elif text not in said:
            said.add(text)
            paragraphs[-1] = f"{paragraphs[-1]} {text}".strip()
    return list(filter(None, paragraphs))


def _section(given: Table | ReportSection) -> dict[str, object]:
    table, strips = given if isinstance(given, ReportSection) else (given, ())
    layout = laid_out(table)
    return {
        "title": table.title or table.name,
        "verdicts": table.verdicts if isinstance(table, ReportedTable) else (),
        "caption": table.caption,
        "layout": layout,
        "pictures": [(plot.title, svg_picture(draw_plot, plot)) for plot in layout.plots],
        "strips": [(strip.caption, svg_picture(draw_strip, strip)) for strip in strips],
    }
