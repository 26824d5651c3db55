"""Work over a folder of recordings: their progress, runs on all, their evaluation, and the report."""

from beatmark.study.report_data import (
    ReportData,
    report_facts,
    scoring_facts,
    study_evaluations,
    study_report,
    study_tables,
    without_blanks,
)
from beatmark.study.running import StudyRun, each_of
from beatmark.study.status import ReviewStatus

__all__ = [
    "ReportData",
    "ReviewStatus",
    "StudyRun",
    "each_of",
    "report_facts",
    "scoring_facts",
    "study_evaluations",
    "study_report",
    "study_tables",
    "without_blanks",
]
