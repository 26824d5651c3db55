"""Gathering the features of many tables by subject and phase."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import median

import numpy as np

from beatmark.plugin import Floats, PluginError, Table, column_name
from beatmark_plugins.common.scopes import EVENT_PHASES

_LEADING = ["phase", "start_s", "end_s"]
_BOOKKEEPING = ("note", "beats", "intervals", "removed_percent", "normal_s", "spectrum_s")

BySubject = dict[str, list[float]]


@dataclass(frozen=True)
class Observations:
    """`values` is by feature, phase and subject, with one number or NaN for each segment."""

    values: dict[str, dict[str, BySubject]]
    durations_s: dict[str, list[float]]

    @property
    def phases(self) -> list[str]:
        """The phases in the order in which they first come."""
        if set(self.durations_s) <= set(EVENT_PHASES):
            return [phase for phase in EVENT_PHASES if phase in self.durations_s]
        return list(self.durations_s)

    def segments(self, feature: str, phase: str) -> Floats:
        """Return the values of all subjects' segments, NaN included."""
        return np.array([value for values in self.values[feature].get(phase, {}).values() for value in values])

    def medians(self, feature: str, phase: str) -> dict[str, float]:
        """Return one value for each subject that has any."""
        by_subject = self.values[feature].get(phase, {})
        defined = {subject: [x for x in values if math.isfinite(x)] for subject, values in by_subject.items()}
        return {subject: median(values) for subject, values in defined.items() if values}


def gather(tables: Sequence[Table], wanted: str) -> Observations:
    """Take the features whose names contain any of the comma-separated words; all if there is none.

    A word that is in no stored name is sought in the names that the window shows, such as Sample entropy.

    A heading that comes twice in a recording, as with two leads, gets its table's name in front.
    """
    tidy = [table for table in tables if list(table.headings[: len(_LEADING)]) == _LEADING]
    if not tidy:
        raise PluginError("No table has a row for each phase. Run hrv or morphology with phases or events first.")
    uses = Counter((table.subject, table.recording, heading) for table in tidy for heading in table.headings)
    ambiguous = {heading for (*_, heading), count in uses.items() if count > 1}
    words = [word.strip().casefold() for word in wanted.split(",") if word.strip()]
    stored = {f"{table.name}: {heading}".casefold() for table in tidy for heading in table.headings}
    spellings = [(word, re.sub(r"[ /]+", "_", word)) for word in words]  # such as Mean RR and LF/HF
    shown = [both[0] for both in spellings if not any(word in name for word in both for name in stored)]
    words = [word for both in spellings for word in both]
    found = Observations({}, defaultdict(list))
    for table in tidy:
        rows = [row for row in table.rows if math.isfinite(_number(row[1]))]  # a template has no time
        phases = [_phase_name(row[0]) for row in rows]
        for phase, row in zip(phases, rows, strict=True):
            found.durations_s[phase].append(_number(row[2]) - _number(row[1]))
        for column, heading in enumerate(table.headings):
            name = f"{table.name}: {heading}" if heading in ambiguous else heading
            named = any(word in name.casefold() for word in words)
            named = named or any(word in column_name(heading).casefold() for word in shown)
            if _is_feature(heading) and (not words or named):
                by_phase = found.values.setdefault(name, {})
                for phase, row in zip(phases, rows, strict=True):
                    by_subject = by_phase.setdefault(phase, {})
                    by_subject.setdefault(table.subject or table.recording, []).append(_number(row[column]))
    if not found.values:
        examples = [heading for heading in tidy[0].headings if _is_feature(heading)][:5]
        raise PluginError("No feature's name contains {0!r}. Names are such as: {1}.", wanted, ", ".join(examples))
    return found


def _is_feature(heading: str) -> bool:
    """Amounts of data tell how long and clean a segment is, and nothing of the heart."""
    return heading not in _LEADING and not f"_{heading}".endswith(tuple(f"_{word}" for word in _BOOKKEEPING))


def _phase_name(cell: str | float | None) -> str:
    return cell if isinstance(cell, str) else f"{cell:g}" if isinstance(cell, float) else str(cell)


def _number(cell: str | float | None) -> float:
    return math.nan if cell is None or isinstance(cell, str) or not math.isfinite(cell) else float(cell)
