"""Whether a track would do for triggering a CT scanner. Files always say; people are told only when it matters."""

from collections.abc import Sequence
from dataclasses import fields, replace

from beatmark.formats.report import ReportedTable
from beatmark.model.annotations import Table
from beatmark.model.messages import Message
from beatmark.scoring.evaluation import Evaluation

_LIVE_TRIGGER = "live-trigger"
CT_HEADINGS: dict[str, str] = {
    "Requirement 1": Message("CT diagnostics"),
    "Requirement 2": Message("CT screening"),
    "Meet req. 1": Message("Pass for CT diagnostics"),
    "Meet req. 2": Message("Pass for CT screening"),
}
_CAPTION = Message(
    "Triggering a CT scanner needs Se and +P ≥ 95 %, with an offset ≤ 50 ms and its SD ≤ 10 ms for diagnostics "
    "(requirement 1), or 200 ms and 20 ms for screening (requirement 2). The verdicts judge these figures alone. "
    "A scanner also needs a method that works from past samples, and its times of issue."
)


def ct_verdict_if_live(table: Table, evaluations: Sequence[Evaluation]) -> Table:
    """Hide the verdict's columns, unless one of the tracks is a live trigger."""
    hidden = replace(table, shown_headings={**table.shown_headings, **dict.fromkeys(CT_HEADINGS, "")})
    return with_ct_verdict(hidden) if any(each.plugin == _LIVE_TRIGGER for each in evaluations) else hidden


def hides_ct_verdict(table: Table) -> bool:
    return any(table.shown_headings.get(heading) == "" for heading in CT_HEADINGS if heading in table.headings)


def with_ct_verdict(table: Table) -> Table:
    """Show the verdict of a table that hides one."""
    if not hides_ct_verdict(table):
        return table
    return replace(
        ReportedTable(**{each.name: getattr(table, each.name) for each in fields(table)}),
        caption=Message.joined([Message(table.caption), _CAPTION]),
        shown_headings={**table.shown_headings, **CT_HEADINGS},
        methods=["Fitness for triggering a CT scanner was judged by the two requirements of Hetzel (2013)."],
    )
