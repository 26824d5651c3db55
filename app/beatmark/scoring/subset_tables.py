"""Tables and plots that show which sensors are worth having."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

import numpy as np

from beatmark.formats.report import ReportedTable
from beatmark.formats.spreadsheet import Cell
from beatmark.model.annotations import Table
from beatmark.model.arrays import Floats
from beatmark.model.messages import Message
from beatmark.model.plots import Plot
from beatmark.scoring.evaluation import Requirement
from beatmark.scoring.recording_tables import table_of_rows
from beatmark.scoring.subsets import (
    MOST_FOR_ALL_SUBSETS,
    Phase,
    PooledSubset,
    ScoredRecording,
    SensorGain,
    Subset,
    Tally,
    alike_recordings,
    best_of,
    phases_of,
    pooled_subsets,
    sensor_gains,
    smallest_sets,
)

_Row = dict[str, Cell]
_MOST_NAMED = 3  # recordings, or sets that would do as well
_MOST_GROUPS_PLOTTED = 4


class Choice(NamedTuple):
    """The smallest sets that meet the requirement in recordings with the same sensors. If none does, the best set."""

    sets: Sequence[PooledSubset]
    met: bool
    in_every_phase: bool = False


def requirement_text(requirement: Requirement) -> str:
    least, longest_ms, most_ms = requirement
    parts = [Message("Se and +P ≥ {0:g} %", least)]
    parts += [Message("offset ≤ {0:g} ms", longest_ms)] * math.isfinite(longest_ms)
    return Message.joined(parts + [Message("offset SD ≤ {0:g} ms", most_ms)] * math.isfinite(most_ms), ", ")


def listed(names: Sequence[str], separator: str = ", ") -> str:
    shown = separator.join(names[:_MOST_NAMED])
    return shown if len(names) <= _MOST_NAMED else Message("{0} and {1} more", shown, len(names) - _MOST_NAMED)


@dataclass(frozen=True)
class SubsetTables:
    """`names` has each sensor's name by its key. `standard` holds the same recordings, if they were matched twice."""

    recordings: Sequence[ScoredRecording]
    names: Mapping[str, str]
    requirement: Requirement
    standard: Sequence[ScoredRecording] = ()

    @cached_property
    def groups(self) -> list[list[ScoredRecording]]:
        return alike_recordings(self.recordings)

    @cached_property
    def choices(self) -> list[Choice]:
        return [choice for group in self.groups for choice in self._choices(group)]

    def names_in(self, subset: Subset) -> list[str]:
        return [name for key, name in self.names.items() if key in subset]

    def label(self, subset: Subset) -> str:
        return " + ".join(self.names_in(subset))

    def smallest(self) -> ReportedTable:
        rows = []
        for (first, *others), met, in_every_phase in self.choices:
            row: _Row = {Message("In"): listed([each.name for each in first.recordings])} if self._differ else {}
            row[Message("Phase")] = Message("in every phase") if in_every_phase else _phase_name(first.phase)
            row[Message("Sensors")] = self.label(first.subset)
            row |= {Message("Sufficient"): Message("yes" if met else "no"), **_figures(first.tally)}
            if self._several:
                row[Message("Sufficient in")] = self._met_in(first, in_every_phase=in_every_phase)
            rows.append(row | {Message("Would do as well"): listed([self.label(o.subset) for o in others], "; ")})
        several = Message("The figures are pooled. “Sufficient in” counts the recordings that reach it by themselves.")
        caption = [
            Message("The fewest sensors whose fusion reaches {0}.", requirement_text(self.requirement)),
            Message("Where no set does, the best is shown."),
            several if self._several else "",
        ]
        plots = [self._by_size(group) for group in self.groups[:_MOST_GROUPS_PLOTTED]]
        return table_of_rows(rows, Message("Smallest sets"), Message.joined(caption), plots)

    def gains(self) -> Table:
        gains = sensor_gains(self.recordings)
        alone = {self.names[gain.key]: _f1s(gain.alone.tallies) for gain in gains}
        added = {self.names[gain.key]: np.array(gain.f1_gains) for gain in gains if gain.f1_gains}
        plots = [Plot(Message("Each sensor alone"), "", "F1 (%)", boxes=alone)]
        plots += [Plot(Message("Added to other sensors"), "", "Mean gain in F1 (%)", boxes=added)] * bool(added)
        caption = Message(
            "The gains in Se and +P, and the errors avoided, set all sensors against all but this one, in the same "
            "recordings. So a sensor that the others can replace gains little. The mean gain in F1 is that of adding "
            "it to any subset of the others. Gains are in percentage points."
        )
        return table_of_rows(list(map(self._gain_row, gains)), Message("What each sensor adds"), caption, plots)

    def gains_by_phase(self) -> Table:
        rows = [
            {Message("Phase"): _phase_name(phase), **self._gain_row(gain)}
            for phase in self._phases
            for gain in sensor_gains(self.recordings, phase)
        ]
        caption = Message("A manoeuvre includes the first 3 s of the free breathing after it.")
        return table_of_rows(rows, Message("What each sensor adds, by phase"), caption)

    def subsets(self) -> Table:
        caption = [Message("The fusion of each subset, the best of each size first. F1 is 2 TP / (2 TP + FP + FN).")]
        if self._differ:
            caption += [Message("The recordings differ in their sensors, so rows may rest on different recordings.")]
        return table_of_rows(self._subset_rows(None), Message("Subsets"), Message.joined(caption))

    def subsets_by_phase(self) -> Table:
        rows = [{Message("Phase"): _phase_name(p), **row} for p in self._phases for row in self._subset_rows(p)]
        return table_of_rows(rows, Message("Subsets, by phase"))

    def each_recording(self) -> Table:
        rows = []
        for recording in self.recordings if self._several else ():
            smallest = smallest_sets(pooled_subsets([recording]), self.requirement)
            row: _Row = {Message("Recording"): recording.name, Message("Sensors"): self.label(recording.all_sensors)}
            row[Message("Smallest set")] = self.label(smallest[0].subset) if smallest else Message("none")
            rows.append(row | _figures(recording.tally(recording.all_sensors, None)))
        caption = Message("The figures are those of all the recording's sensors.")
        return table_of_rows(rows, Message("Recordings"), caption)

    @property
    def _several(self) -> bool:
        return len(self.recordings) > 1

    @property
    def _differ(self) -> bool:
        return len(self.groups) > 1

    @cached_property
    def _any_note(self) -> bool:
        scores = (score for recording in self.recordings for score in recording.scores.values())
        return any(score.out_of_reach or score.second_delay for score in scores)

    @property
    def _phases(self) -> list[Phase]:
        return phases_of(self.recordings)[1:]

    def _choices(self, group: Sequence[ScoredRecording]) -> Iterator[Choice]:
        whole, *by_phase = (pooled_subsets(group, phase) for phase in phases_of(group))
        yield self._choice(whole)
        if len(by_phase) > 1:
            failing = {each.subset for phase in by_phase for each in phase if not self.requirement.is_met(each.tally)}
            smallest = smallest_sets([each for each in whole if each.subset not in failing], self.requirement)
            yield Choice(smallest or [best_of(whole)], bool(smallest), in_every_phase=True)
        yield from map(self._choice, by_phase)

    def _choice(self, subsets: Sequence[PooledSubset]) -> Choice:
        smallest = smallest_sets(subsets, self.requirement)
        return Choice(smallest or [best_of(subsets)], bool(smallest))

    def _met_in(self, pooled: PooledSubset, *, in_every_phase: bool = False) -> str:
        count = pooled.count_meeting(self.requirement, in_every_phase=in_every_phase)
        return Message("{0} of {1}", count, len(pooled.recordings))

    def _by_size(self, group: Sequence[ScoredRecording]) -> Plot:
        """A box spans the recordings."""
        boxes, count = dict[str, Floats](), len(group[0].sensors)
        for size, subsets in groupby(pooled_subsets(group), key=lambda each: len(each.subset)):
            best = best_of(subsets)
            names, lacking = self.label(best.subset), ", ".join(self.names_in(group[0].all_sensors - best.subset))
            if size > _MOST_NAMED:
                names = Message("all but {0}", lacking) if size < count else Message("all")
            boxes[Message("{0}: {1}", size, names)] = _f1s(best.tallies)
        where = listed([each.name for each in group]) if self._differ else ""
        return Plot(Message.joined([where, Message("The best set of each size")], ": "), "", "F1 (%)", boxes=boxes)

    def _gain_row(self, gain: SensorGain) -> _Row:
        alone, with_it, without = gain.alone.tally, gain.with_it, gain.without_it
        row: _Row = {Message("Sensor"): self.names[gain.key]}
        row |= {Message("Recordings"): len(gain.alone.recordings)} if self._several else {}
        row |= {Message("Se alone (%)"): alone.se, Message("+P alone (%)"): alone.ppv}
        row |= {Message("Gain in Se (%)"): gain.se_gain, Message("Gain in +P (%)"): gain.ppv_gain}
        row[Message("Errors avoided")] = without.fp + without.fn - with_it.fp - with_it.fn
        if any(len(recording.sensors) <= MOST_FOR_ALL_SUBSETS for recording in self.recordings):
            row[Message("Mean gain in F1 (%)")] = gain.mean_f1_gain
        return row | self._note(gain.alone)

    def _note(self, pooled: PooledSubset) -> _Row:
        if not self._any_note:
            return {}
        note = Message("two delays") if pooled.has_two_delays else ""
        return {Message("Note"): Message("too late to match") if pooled.out_of_reach else note}

    def _subset_rows(self, phase: Phase) -> list[_Row]:
        standard = {each.subset: each.tally for each in pooled_subsets(self.standard, phase)}
        rows = []
        for each in sorted(pooled_subsets(self.recordings, phase), key=lambda s: (len(s.subset), -(s.tally.f1 or 0))):
            row: _Row = {Message("Sensors"): self.label(each.subset)}
            row |= {Message("Recordings"): len(each.recordings)} if self._several else {}
            row |= {Message("F1 (%)"): each.tally.f1, **_figures(each.tally)}
            row[Message("Sufficient")] = Message("yes" if self.requirement.is_met(each.tally) else "no")
            row |= {Message("Sufficient in"): self._met_in(each)} if self._several else {}
            row |= self._note(each)
            if (tally := standard.get(each.subset)) is not None:
                row |= {Message("Standard Se (%)"): tally.se, Message("Standard +P (%)"): tally.ppv}
            rows.append(row)
        return rows


def _figures(tally: Tally) -> _Row:
    shares: _Row = {Message("Se (%)"): tally.se, Message("+P (%)"): tally.ppv}
    return shares | {Message("Offset (ms)"): tally.offset_ms, Message("Offset SD (ms)"): tally.offset_sd_ms}


def _f1s(tallies: Sequence[Tally]) -> Floats:
    return np.array([tally.f1 for tally in tallies], dtype=np.float64)


def _phase_name(phase: Phase) -> str:
    return Message("overall") if phase is None else phase or Message("unnamed")
