"""Scoring the fusion of each subset of the sensors. Nothing is saved."""

import os
import re
import threading
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from pathlib import Path
from typing import get_args

import numpy as np

from beatmark.editing.history import History
from beatmark.editing.results import as_entry
from beatmark.formats.unisens.reading import read_recording
from beatmark.model.annotations import Spans
from beatmark.model.errors import BeatmarkError, CancelledError
from beatmark.model.messages import Message
from beatmark.model.overlap import rests_on_reference
from beatmark.model.protocol import protocol_of
from beatmark.model.recording import Recording
from beatmark.model.sensors import ECG_KINDS, KIND_REMEDY, SensorKind
from beatmark.model.shared_progress import SharedProgress
from beatmark.model.signals import Channel, belong_together, name_in_file, reference_of, signal_of
from beatmark.model.staleness import stale_warnings
from beatmark.model.tracks import Role, Track
from beatmark.plugin.binding import Binding, bind
from beatmark.plugin.declaration import Declaration
from beatmark.plugin.running import Run, Trial
from beatmark.reporting.account import RecordingAccount, saved_history
from beatmark.scoring.comparison import CLEARLY_FEWER, STEADY, Method, ScoringRules, compare
from beatmark.scoring.evaluation import extended_phases
from beatmark.scoring.subsets import (
    ScoredRecording,
    Sensor,
    Subset,
    SubsetScore,
    is_out_of_reach,
    second_delay,
    subsets_to_score,
    tallies_by_phase,
)
from beatmark.study.running import each_of

_WITH_AXES = (*ECG_KINDS, SensorKind.SCG, SensorKind.BCG)  # two PPGs or pressures in one entry are two sensors


@dataclass(frozen=True, eq=False)
class SensorTrial(ScoredRecording):
    """A recording's scores, with all that the report says about them."""

    two_pass: dict[Subset, SubsetScore]  # beside standard `scores`, if the plan asks for both
    account: RecordingAccount
    inputs: dict[str, list[str]]  # each sensor's channels, as the command line takes them
    kinds: dict[str, SensorKind]
    left_out: list[str]  # the reference's own sensors
    overlapping: list[str]  # those that were included all the same
    numbered: list[str]  # sensors whose names in the file are the same, so that only their order tells them apart
    assumption: str  # about the phases
    warnings: list[str]


def sensors_in(recording: Recording, declared: Declaration) -> list[Sensor]:
    """Return the sensors among the channels that the plugin would take by itself."""
    groups: list[list[Channel]] = []
    for channel in _inputs(declared, bind(recording, declared, [])):
        if group := next((group for group in groups if _one_sensor(group[0], channel)), None):
            group.append(channel)
        else:
            groups.append([channel])
    return _named(groups)


def is_the_references(recording: Recording, reference: Track, sensor: Sensor) -> bool:
    return any(rests_on_reference(recording, reference, channel) for channel in sensor.channels)


@dataclass(frozen=True)
class SensorPlan:
    """Each of `references` is one sensor, which every recording must have.

    Without any, a recording brings those of its sensors whose key is in `keys`, or else all but the reference's own.
    """

    declared: Declaration
    reference_id: str
    rules: ScoringRules
    references: Sequence[str] = ()
    keys: Collection[str] | None = None
    also_two_pass: bool = False  # beside standard matching, for sensors that see the beats late

    def rules_for(self, method: Method) -> ScoringRules:
        """Where the matching is left to the program, so is the delay that it allows for."""
        free = method == "two-pass" and self.also_two_pass and self.rules.offsets == "auto"
        return replace(self.rules, method=method, offsets=STEADY if free else self.rules.offsets)

    def over(
        self,
        paths: Sequence[Path],
        read: Callable[[Path], Recording] | None = None,
        *,
        history: History | None = None,  # of an open recording
        jobs: int = 1,
        on_progress: Callable[[float], None] = lambda _: None,
        cancel: threading.Event | None = None,
    ) -> Iterator[tuple[Path, SensorTrial | BeatmarkError]]:
        progress, stop = SharedProgress(paths, on_progress), cancel or threading.Event()
        names = Counter(path.name for path in paths)

        def work(path: Path) -> SensorTrial:
            report = progress.of(path)
            if stop.is_set():
                raise CancelledError("The run was cancelled.")
            try:
                recording, warnings = (read(path), []) if read else _read(path, self.reference_id)
                trial = self.score(
                    recording, saved_history(path) if history is None else history, on_progress=report, cancel=stop
                )
            finally:
                report(1.0)
            # Folders of one name, in different places, are different recordings.
            name = trial.name if names[path.name] == 1 else str(path)
            subject = name if trial.account.subject == trial.name else trial.account.subject
            account = replace(trial.account, name=name, subject=subject)
            return replace(trial, name=name, account=account, warnings=warnings + trial.warnings)

        yield from each_of(paths, work, jobs=jobs, on_interrupt=stop.set)

    def score(
        self,
        recording: Recording,
        history: History,
        *,
        on_progress: Callable[[float], None] = lambda _: None,
        cancel: threading.Event | None = None,
    ) -> SensorTrial:
        reference = recording.track(self.reference_id)
        if reference.role is not Role.BEATS:
            raise BeatmarkError("{0} holds {1}, not heartbeats.", reference.id, Message(reference.role.value))
        protocol, (sensors, left_out) = protocol_of(recording), self._sensors(recording, reference)
        phases, subsets = extended_phases(protocol.phases), subsets_to_score([sensor.key for sensor in sensors])
        own = compare(recording, reference, reference, replace(self.rules, method="standard")).matching
        if not own.tp:
            raise BeatmarkError("{0} has no beat in the time that is scored.", reference.id)

        def binding(keys: Collection[str]) -> Binding:
            return {self.declared.inputs[0].name: [c for each in sensors if each.key in keys for c in each.channels]}

        run = Run.checked(recording, self.declared, binding(subsets[-1]), {})
        with closing(run.try_out(list(map(binding, subsets)), on_progress=on_progress, cancel=cancel)) as trials:
            scores = dict(zip(subsets, (self._scores(recording, reference, t, phases) for t in trials), strict=True))
        return SensorTrial(
            name=recording.name,
            sensors={sensor.key: sensor.name for sensor in sensors},
            scores={subset: both[self.rules.method] for subset, both in scores.items()},
            two_pass={subset: both["two-pass"] for subset, both in scores.items() if self.also_two_pass},
            account=RecordingAccount.of(recording, history, [reference]),
            inputs={sensor.key: list(map(reference_of, sensor.channels)) for sensor in sensors},
            kinds={sensor.key: sensor.kind for sensor in sensors},
            left_out=[sensor.name for sensor in left_out],
            overlapping=[sensor.key for sensor in sensors if is_the_references(recording, reference, sensor)],
            numbered=[s.key for s in sensors if len(s.channels) == 1 and _is_numbered(recording, s.channels[0])],
            assumption=protocol.assumption,
            warnings=[*run.warnings, *stale_warnings(recording, [reference.id]).values()],
        )

    def _scores(self, recording: Recording, reference: Track, trial: Trial, phases: Spans) -> dict[str, SubsetScore]:
        """Match in both ways, since their difference shows a delay."""
        track = as_entry(recording, trial.triggers, "subset")  # on its grid and its signal, as a saved one is
        assert isinstance(track, Track)
        found = {m: compare(recording, reference, track, self.rules_for(m)) for m in get_args(Method)}
        standard, two_pass = (found[method].matching for method in ("standard", "two-pass"))
        late = trial.triggers.channel is None or trial.triggers.channel.kind not in ECG_KINDS
        delayed = late and (standard.se or 0) < CLEARLY_FEWER * (two_pass.se or 0)
        scored_s = np.sort(np.concatenate([two_pass.hit_triggers_s, two_pass.false_s]))
        out_of_reach = late and is_out_of_reach(reference.beat_times_s, scored_s, two_pass.tp)
        return {
            method: SubsetScore(
                tallies_by_phase(each.matching, phases),
                each.advice,
                delayed and method == "standard",
                out_of_reach,
                trial.notes,
                trial.refusal,
                each.is_recentred,
                second_delay(two_pass) if method == "two-pass" and not out_of_reach else None,
            )
            for method, each in found.items()
        }

    def _sensors(self, recording: Recording, reference: Track) -> tuple[list[Sensor], list[Sensor]]:
        """Return the sensors to try, and the reference's own that are left out."""
        if self.references:
            bindings = (bind(recording, self.declared, [each]) for each in self.references)
            return _named([_inputs(self.declared, binding) for binding in bindings]), []
        found = sensors_in(recording, self.declared)
        own = [sensor for sensor in found if is_the_references(recording, reference, sensor)]
        chosen = [s for s in found if (s not in own if self.keys is None else s.key in self.keys)]
        if chosen:
            return chosen, [sensor for sensor in own if sensor not in chosen]
        if self.keys is not None:
            raise BeatmarkError("It has none of the chosen sensors.")
        if own:
            text = "Its only sensor is the reference's own, {0}. To score that, or its leads, name them with --input."
            raise BeatmarkError(text, ", ".join(sensor.name for sensor in own))
        raise BeatmarkError(Message.joined([Message("No signal can show heartbeats."), KIND_REMEDY]))


def _read(path: Path, reference_id: str) -> tuple[Recording, list[str]]:
    """Also return the warnings about the reference and the signals, such as of a file that is missing or cut short."""
    recording, warnings = (opened := read_recording(path)).recording, opened.warnings
    others = tuple(f"{track.id}:" for track in recording.tracks if track is not recording.find(reference_id))
    return recording, [warning for warning in warnings if not warning.startswith(others)]


def _inputs(declared: Declaration, binding: Binding) -> list[Channel]:
    return [source for source in binding[declared.inputs[0].name] if isinstance(source, Channel)]


def _one_sensor(first: Channel, other: Channel) -> bool:
    """A radar's channels show one movement, wherever they are stored."""
    if first.kind is not other.kind:
        return False
    return first.kind is SensorKind.RADAR or (first.kind in _WITH_AXES and belong_together(first, other))


def _named(groups: Sequence[Sequence[Channel]]) -> list[Sensor]:
    names = [_name(group) for group in groups]
    counts = Counter(name.casefold() for name in names)
    return [
        Sensor(name if counts[name.casefold()] == 1 else "/".join(map(reference_of, group)), group)
        for name, group in zip(names, groups, strict=True)
    ]


def _name(channels: Sequence[Channel]) -> str:
    """Several channels go by their entry's name, or by what their names begin with, or else by all their names."""
    names = [channel.name for channel in channels]
    if len(names) == 1:
        return names[0]
    if [channel.key for channel in channels] == [channel.key for channel in signal_of(channels[0]).channels]:
        return signal_of(channels[0]).stem
    shared = os.path.commonprefix(names).rstrip("_- ")  # noqa: RUF071
    return shared if len(shared) > 2 else "/".join(names)


def _is_numbered(recording: Recording, channel: Channel) -> bool:
    """Tell whether the file gave another channel the same name, so that the two differ only by a number."""

    def unnumbered(each: Channel) -> tuple[str, str]:
        return name_in_file(each), re.sub(r"_\d+$", "", each.name)

    return any(other.key != channel.key and unnumbered(other) == unnumbered(channel) for other in recording.channels)
