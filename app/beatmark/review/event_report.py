"""A track's classes and events as sections of the HTML report."""

import math
from collections.abc import Iterator

from beatmark.formats.report import KeyFigure, Report, ReportSection
from beatmark.formats.report_strips import ReportStrip
from beatmark.model.annotations import Table
from beatmark.model.clock import format_elapsed
from beatmark.model.figures import UNDEFINED
from beatmark.model.messages import Message
from beatmark.model.recording import Recording
from beatmark.model.sensors import ECG_KINDS
from beatmark.model.signals import signal_of
from beatmark.model.tracks import Track
from beatmark.review.event_texts import CLASS_TITLES, KIND_TEXTS, event_figures, event_name, share_text, unjudged_text
from beatmark.review.rhythm_events import PAUSE_S, EventKind, RhythmEvent, RhythmSummary, summarise_rhythm
from beatmark.review.unreadable import rhythm_lead

_STRIP_S, _LONGEST_STRIP_S, _LEAD_IN_S = 10.0, 30.0, 2.0
_MOST_LEADS = 3
_STRIPS_OF = {EventKind.V_RUN: 3, EventKind.S_RUN: 3, EventKind.PAUSE: 3, EventKind.IRREGULAR: 3}  # of others, one
_MINUTES = EventKind.SLOWEST_MINUTE, EventKind.FASTEST_MINUTE


def beats_report(recording: Recording, track: Track, *, named: bool) -> Report:
    """Return the part of a report that tells of one track. Its texts are `named` after it if there are others."""
    summary, suffix = summarise_rhythm(recording, track), f" in {track.stem}" * named
    rows = [(_time(event.start_s), event_name(event), event_figures(event)) for event in summary.events]
    listed = Table(["Time", "Event", "Figures"], rows, name=f"All events{suffix}")
    events = ReportSection(_kinds_table(summary, f"Events{suffix}"), list(_strips(recording, track, summary)))
    methods = [
        "Heart rates are means over the intervals outside marked artefacts and gaps.",
        f"A pause is an interval of {PAUSE_S:g} s or more, and a run is three or more ectopic beats in a row.",
    ]
    return Report(
        track.stem,
        key_figures=[each._replace(name=each.name + suffix) for each in _key_figures(summary)],
        findings=[f"{track.stem}: " * named + unjudged_text(summary.unjudged)] * bool(summary.unjudged),
        details=[_classes_table(summary, f"Beats by class{suffix}"), events, *[listed] * bool(rows)],
        methods=methods,
    )


def _key_figures(summary: RhythmSummary) -> Iterator[KeyFigure]:
    total = sum(count.beats for count in summary.counts.values())
    yield KeyFigure("Beats", f"{total:,}")
    yield KeyFigure("Mean heart rate", _rate(summary.mean_bpm), f"over {_time(summary.readable_s)} of readable signal")
    for kind in _MINUTES:
        minute = next(iter(summary.by_length[kind]), None)
        remark = "no readable minute" if minute is None else f"from {_time(minute.start_s)}"
        yield KeyFigure(KIND_TEXTS[kind].name, _rate(math.nan if minute is None else minute.rate_bpm), remark)
    for name in "VS":
        count, title = summary.counts[name], f"{CLASS_TITLES[name]} beats"
        remark = share_text(count.beats, total) + f"; {count.suggested:,} only suggested" * bool(count.suggested)
        if count.beats or 2 * summary.unjudged <= total:
            yield KeyFigure(title, f"{count.beats:,}", remark)
        else:  # which is not the same as none
            yield KeyFigure(title, UNDEFINED, f"beats without a label: {summary.unjudged:,}")
    pauses, irregular = summary.by_length[EventKind.PAUSE], summary.by_length[EventKind.IRREGULAR]
    longest = f"longest {event_figures(pauses[0])}" if len(pauses) else ""
    yield KeyFigure(f"Pauses of {PAUSE_S:g} s or more", f"{len(pauses):,}", longest)
    lasting = _time(sum(event.length_s for event in irregular)) if len(irregular) else UNDEFINED
    yield KeyFigure("Irregular rhythm", lasting, "in all; no diagnosis" if len(irregular) else "none is marked")


def _rate(rate_bpm: float) -> str:
    return UNDEFINED if math.isnan(rate_bpm) else f"{rate_bpm:.0f} bpm"


def _classes_table(summary: RhythmSummary, title: str) -> Table:
    total = sum(count.beats for count in summary.counts.values())
    rows = [
        (f"{name}: {CLASS_TITLES[name]}", count.beats, share_text(count.beats, total), count.suggested)
        for name, count in summary.counts.items()
    ]
    caption = Message("{0:,} beats.", total)
    if summary.unjudged:
        caption = Message.joined([caption, unjudged_text(summary.unjudged)])
    if not math.isnan(summary.mean_bpm):
        readable = format_elapsed(summary.readable_s, decimals=0)
        mean = Message(
            "The mean rate is {0:.0f} bpm, over the {1} outside artefacts and gaps.", summary.mean_bpm, readable
        )
        caption = Message.joined([caption, mean])
    return Table(["Class", "Beats", "Share", "Only suggested"], rows, name=title, caption=caption)


def _kinds_table(summary: RhythmSummary, title: str) -> Table:
    rows = []
    for kind, events in summary.by_length.items():
        longest = f"At {_time(events[0].start_s)}: {event_figures(events[0])}" if len(events) else ""
        texts, suggested = KIND_TEXTS[kind], sum(event.suggested for event in events) if kind.classes else ""
        rows.append((texts.name, len(events), suggested, longest, texts.definition))
    caption = (
        "The strips show the longest of each kind, as recorded, with a bar under the event. The grid is 0.2 s by "
        "0.5 mV, and not to scale. A question mark means that a label is only suggested. Irregular rhythm is listed "
        "only where it has been looked for and marked."
    )
    headings = ["Event", "Count", "Only suggested", "Longest", "Definition"]
    return Table(headings, rows, name=title, caption=caption)


def _strips(recording: Recording, track: Track, summary: RhythmSummary) -> Iterator[ReportStrip]:
    own = rhythm_lead(recording, track)
    others = [each for each in recording.channels if each.kind in ECG_KINDS and (own is None or each.key != own.key)]
    leads = [each for each in (own, *others) if each is not None and signal_of(each).stamps is None][:_MOST_LEADS]
    for kind, events in summary.by_length.items() if leads else ():
        for event in map(events.__getitem__, range(min(_STRIPS_OF.get(kind, 1), len(events)))):
            caption = f"{event_name(event)} at {_time(event.start_s)}: {event_figures(event)}"
            caption += f". {KIND_TEXTS[kind].definition}" * (kind is EventKind.IRREGULAR)
            shown_s = _shown_s(event, recording.duration_s)
            yield ReportStrip(caption, leads, track, shown_s, (event.start_s, event.end_s))


def _shown_s(event: RhythmEvent, duration_s: float) -> tuple[float, float]:
    """Show the middle of a minute, the whole of a pause or a run, and the start of whatever is too long."""
    whole = event.kind in (EventKind.PAUSE, EventKind.V_RUN, EventKind.S_RUN)
    span_s = min(max(event.length_s + _LEAD_IN_S, _STRIP_S), _LONGEST_STRIP_S) if whole else _STRIP_S
    centred = event.kind in _MINUTES or event.length_s < span_s
    start_s = event.start_s + (event.length_s - span_s) / 2 if centred else event.start_s - _LEAD_IN_S
    start_s = max(min(start_s, duration_s - span_s), 0.0)
    return start_s, start_s + span_s


def _time(time_s: float) -> str:
    return format_elapsed(time_s, decimals=0)
