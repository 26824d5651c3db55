"""The beats' events, and the tables and plots that plugins have made, as a report."""

from collections.abc import Sequence
from pathlib import Path

from beatmark.formats.files import write_flushed
from beatmark.formats.report import Report, ReportSection, report_html
from beatmark.formats.tables import result_tables
from beatmark.model.beat_classes import suggestion_warnings
from beatmark.model.entries import Entry
from beatmark.model.errors import SaveError
from beatmark.model.messages import Message
from beatmark.model.recording import Recording


def write(
    recording: Recording, entries: Sequence[Entry], path: Path, sections: Sequence[ReportSection] = ()
) -> list[str]:
    wanted = {entry.stem for entry in entries}
    tables = [table for table in result_tables(recording) if table.name in wanted]
    if not tables and not sections:
        raise SaveError("There is no table to report. Run an analysis first, or use `beatmark compare --report`.")
    facts: dict[str, str] = {Message("Simulated"): Message("all data")} if recording.simulated else {}
    report = Report(recording.name, facts=facts, cautions=suggestion_warnings(entries), details=[*sections, *tables])
    write_flushed(path, [report_html(report)])
    return []
