"""The beats' events, and the tables and plots that plugins have made, as a report."""

from collections.abc import Sequence
from pathlib import Path

from beatmark.formats.files import write_flushed
from beatmark.formats.report import Report, report_html
from beatmark.model.entries import Entry
from beatmark.model.errors import SaveError
from beatmark.model.recording import Recording


def write(_recording: Recording, _entries: Sequence[Entry], path: Path, report: Report | None = None) -> list[str]:
    if report is None or not (report.main or report.details or report.appendix):
        raise SaveError("There is no table to report. Run an analysis first, or use `beatmark compare --report`.")
    write_flushed(path, [report_html(report)])
    return []
