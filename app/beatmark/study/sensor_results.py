"""What the scores of the sensors' subsets come to: tables, a report and JSON."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from beatmark.formats.report import Report, ReportedTable
from beatmark.model.annotations import Table
from beatmark.model.figures import finite_or_none, share_text
from beatmark.model.messages import Message, Numeral
from beatmark.model.naming import stem_of
from beatmark.reporting.comparison import scored_report
from beatmark.reporting.methods import scoring_methods
from beatmark.scoring.comparison import ScoringRules
from beatmark.scoring.evaluation import Requirement
from beatmark.scoring.subset_tables import Choice, SubsetTables, listed, requirement_text
from beatmark.scoring.subsets import (
    MOST_FOR_ALL_SUBSETS,
    USUAL_REQUIREMENT,
    PooledSubset,
    ScoredRecording,
    SensorGain,
    Subset,
    phases_of,
    pooled_subsets,
    sensor_gains,
)
from beatmark.study.report_data import recording_facts, scoring_facts, without_blanks
from beatmark.study.sensors import SensorPlan, SensorTrial

TITLE = Message("Which sensors are needed")
MAIN_TABLES = 3  # the others go by phase or by recording
_MOST_GROUPS_TOLD = 3


@dataclass(frozen=True)
class SensorResults:
    """`problems` name the recordings that failed. Another requirement needs no new run."""

    plan: SensorPlan
    trials: Sequence[SensorTrial]
    problems: Sequence[str] = ()
    requirement: Requirement = USUAL_REQUIREMENT

    @cached_property
    def allows_for_delays(self) -> bool:
        """Whether the sensors are judged by two-pass matching, because standard matching would judge their delays."""
        return self.plan.also_two_pass and any(score.delayed for t in self.trials for score in t.scores.values())

    @cached_property
    def tables(self) -> list[Table]:
        made = self._tables
        tables = [self._smallest, made.gains(), made.subsets(), made.gains_by_phase(), made.subsets_by_phase()]
        return [table for table in (*tables, made.each_recording()) if table.rows]

    @property
    def findings(self) -> list[str]:
        """A sentence for the whole recordings and one for their phases, in each group with the same sensors."""
        made = self._tables
        told = [group[0].all_sensors for group in made.groups[:_MOST_GROUPS_TOLD]]
        overall = (choice for choice in made.choices if choice.sets[0].phase is None)
        found = [self._finding(choice) for choice in overall if choice.sets[0].recordings[0].all_sensors in told]
        return found + [Message("The table has the other recordings.")] * (len(made.groups) > len(told))

    @cached_property
    def cautions(self) -> list[str]:
        return [*self._about_the_recordings(), *self._about_the_inputs(), *self._about_the_matching()]

    @property
    def facts(self) -> dict[str, str]:
        facts = recording_facts({trial.name: trial.account for trial in self.trials})
        return without_blanks(facts | self._own_facts | self.scoring)

    @property
    def scoring(self) -> dict[str, str]:
        return without_blanks(scoring_facts(self.plan.reference_id, self._rules, ()))

    @property
    def _own_facts(self) -> dict[str, str]:
        left_out = _distinct(name for trial in self.trials for name in trial.left_out)
        return {
            Message("Sensors"): Message.joined(map(self._described, self._names), ", "),
            Message("Left out, as the reference's own"): ", ".join(left_out),
            Message("Requirement"): requirement_text(self.requirement),
        }

    @cached_property
    def _smallest(self) -> ReportedTable:
        """It carries the sentences for a report, also for that of a whole study."""
        declared, pooled = self.plan.declared, len(self.trials) > 1
        table = replace(
            self._tables.smallest(),
            findings=self.findings,
            methods=[
                "To find the sensors that are needed, beats were detected in each, and each subset of them was fused "
                f"by Beatmark's plugin {declared.name} (version {declared.version}).",
                "Of more than six sensors, only each alone, all but one, and all were fused." * self._partial,
                "Subsets were ranked by F1, the harmonic mean of sensitivity and positive predictivity.",
                "The counts of all recordings that had a subset were added, and the offset's standard deviation was "
                "pooled within the recordings." * pooled,
                "A sensor's gain was the change from all other sensors to all sensors, in the same recordings.",
                f"The smallest set with {requirement_text(self.requirement)} was chosen on the data on which it was "
                "scored, so its figures are optimistic.",
            ],
        )
        return replace(table, methods=list(filter(None, table.methods)))

    def report(self) -> Report:
        smallest, gains, *more = self.tables
        accounts = [trial.account for trial in self.trials]
        frame = scored_report(TITLE, accounts, self.plan.reference_id, self._rules, self.problems)
        cautions = [each for each in self.cautions if not any(each in said for said in frame.cautions)]
        return replace(
            frame,
            facts={**frame.facts, **without_blanks(self._own_facts)},
            cautions=[*frame.cautions, *cautions],
            main=[smallest, gains],
            details=[*more, *frame.details],
        )

    def added_to(self, report: Report) -> Report:
        """Put the main tables into a study's report, whose reference and matching may be others."""
        matching = scoring_methods(self._rules, stem_of(self.plan.reference_id), of_subsets=True)
        tables = [replace(t, title=Message("{0}: {1}", TITLE, t.name)) for t in self.tables[1:MAIN_TABLES]]
        methods = [self._smallest.methods[0], *matching, *self._smallest.methods[1:]]
        cautions = [Message("{0}: {1}", Message("Sensors"), each) for each in (*self.problems, *self.cautions)]
        smallest = replace(self._smallest, title=TITLE, methods=methods, findings=(), verdicts=self.findings)
        return replace(
            report,
            cautions=[*report.cautions, *cautions],
            main=[*report.main, smallest],
            details=[*report.details, *tables],
        )

    def as_json(self) -> dict[str, Any]:
        judged, requirement = self._tables.recordings, self.requirement
        limits = map(finite_or_none, requirement)
        return {
            "subsets": self._subsets_json(),
            "match": self.plan.rules.method,
            "judged_by": self._rules.method,
            "requirement": dict(zip(("least_percent", "max_offset_ms", "max_offset_sd_ms"), limits, strict=True)),
            "smallest": list(map(self._choice_json, self._tables.choices)),
            "gains": [self._gain_json(gain) for phase in phases_of(judged) for gain in sensor_gains(judged, phase)],
            "recordings": [
                {
                    "recording": trial.name,
                    "inputs": {self._names[key]: inputs for key, inputs in trial.inputs.items()},
                    "left_out": trial.left_out,
                    "subsets": [self._own_json(trial, subset) for subset in trial.scores],
                }
                for trial in self.trials
            ],
            "failed": list(self.problems),
            "warnings": self.cautions,
        }

    @property
    def _rules(self) -> ScoringRules:
        return self.plan.rules_for("two-pass") if self.allows_for_delays else self.plan.rules

    @property
    def _partial(self) -> bool:
        return any(len(trial.sensors) > MOST_FOR_ALL_SUBSETS for trial in self.trials)

    @cached_property
    def _names(self) -> dict[str, str]:
        """A name that stands for sensors of different kinds is told apart by the kind."""
        first = {key: trial for trial in reversed(self.trials) for key in trial.sensors}
        counts = Counter(trial.sensors[key].casefold() for key, trial in first.items())
        names = {key: first[key].sensors[key] for trial in self.trials for key in trial.sensors}
        return {k: n if counts[n.casefold()] == 1 else f"{n} ({first[k].kinds[k].value})" for k, n in names.items()}

    @cached_property
    def _tables(self) -> SubsetTables:
        if not self.allows_for_delays:
            return SubsetTables(self.trials, self._names, self.requirement)
        return SubsetTables(_in_two_passes(self.trials), self._names, self.requirement, standard=self.trials)

    def _described(self, key: str) -> str:
        trial = next(trial for trial in self.trials if key in trial.sensors)
        inputs = ", ".join(trial.inputs[key]) * (len(trial.inputs[key]) > 1)
        return Message("{0} ({1})", self._names[key], Message.joined([trial.kinds[key].caption, inputs], ": "))

    def _finding(self, choice: Choice) -> str:
        first, wanted = choice.sets[0], requirement_text(self.requirement)
        sensors, tally = self._tables.label(first.subset), first.tally
        if choice.in_every_phase:
            text = Message("In every phase, it is met by {0}.", sensors)
            text = text if choice.met else Message("No set meets it in every phase.")
        else:
            text = Message(
                "The smallest set with {0} is {1}: Se {2} %, +P {3} %."
                if choice.met
                else "No set has {0}. The best is {1}: Se {2} %, +P {3} %.",
                wanted,
                sensors,
                *(Numeral(share_text(share, 2)) for share in (tally.se, tally.ppv)),
            )
        if choice.met and len(first.recordings) > 1:
            count = first.count_meeting(self.requirement, in_every_phase=choice.in_every_phase)
            text = Message("{0} It meets that in {1} of {2} recordings.", text, count, len(first.recordings))
        if not choice.in_every_phase:
            text = Message.joined([text, *self._reservations(first, met=choice.met)])
        names = listed([recording.name for recording in first.recordings])
        return Message("{0}: {1}", names, text) if len(self._tables.groups) > 1 else text

    def _reservations(self, best: PooledSubset, *, met: bool) -> Iterator[str]:
        """Say where it is the matching, and perhaps not the sensors, that keeps a set from the requirement."""
        group, label = best.recordings, self._tables.label
        rivals = [(s, score) for r in group for s, score in r.scores.items() if not met or len(s) < len(best.subset)]
        if late := _distinct(label(subset) for subset, score in rivals if score.out_of_reach or score.delayed):
            yield Message("This may be unfair: the triggers of {0} come too late to be matched.", listed(late, "; "))
        split = [(r, found) for r in group if not met and (found := r.scores[best.subset].second_delay)]
        for recording, found in split[:1]:
            tally = recording.tally(best.subset, None)
            yield Message(
                "In {0}, {1:.0f} % of its triggers count as errors because they keep to another delay, of {2:.0f} ms. "
                "Check whether the reference or the triggers shift there.",
                recording.name,
                100 * found.triggers / (tally.tp + tally.fp),
                1000 * found.delay_s,
            )
        if split[1:]:
            yield Message("Much the same holds in {0}.", listed([recording.name for recording, _ in split[1:]]))

    def _where(self, recordings: Sequence[ScoredRecording], told: Callable[[Any], Iterable[str]]) -> Iterator[str]:
        """Say each thing once, with the recordings of which it is true."""
        places = defaultdict(list)
        for recording in recordings:
            for text in _distinct(told(recording)):
                places[text].append(recording.name)
        for text, names in places.items():
            everywhere = len(names) == len(self.trials)
            yield text if everywhere else Message("{0}: {1}", listed(names), text)

    def _about_the_inputs(self) -> Iterator[str]:
        def told(trial: SensorTrial) -> Iterator[str]:
            for key, name in trial.sensors.items():
                if key in trial.overlapping:
                    yield Message(
                        "{0} is the reference's own signal, or was made from it. Subsets with it do not show what the "
                        "other sensors can do.",
                        name,
                    )
                score = trial.scores[frozenset([key])]
                if not score.tallies[None].tp + score.tallies[None].fp:
                    text = Message("No beats were found in {0}, so alone it misses them all.", name)
                    yield Message.joined([text, score.refusal])
            yield from (*trial.warnings, trial.assumption)

        yield from self._where(self.trials, told)

    def _about_the_matching(self) -> Iterator[str]:
        if self.allows_for_delays:
            yield Message(
                "Some subsets see the beats too late for standard matching (±150 ms). So the sensors are judged by "
                "two-pass matching, within ±50 ms of a steady delay. The subsets are listed with both."
            )
        elif any(score.delayed for trial in self.trials for score in trial.scores.values()):
            yield Message(
                "Some subsets see the beats too late for standard matching (±150 ms), so their figures show their "
                "delay and not their errors. Use two-pass matching."
            )

        def told(recording: ScoredRecording) -> Iterator[str]:
            if late := [self._tables.label(subset) for subset, score in recording.scores.items() if score.out_of_reach]:
                yield Message(
                    "The triggers of {0} steadily follow the beats by more than this matching allows for, so their "
                    "figures are too low. Use two-pass matching with a range of offsets that holds their delay.",
                    listed(late, "; "),
                )
            if moved := [self._tables.label(subset) for subset, score in recording.scores.items() if score.recentred]:
                yield Message(
                    "Matching of {0} was centred on the commonest delay, as the mean within ±300 ms missed it.",
                    listed(moved, "; "),
                )

        yield from self._where(self._tables.recordings, told)

    def _about_the_recordings(self) -> Iterator[str]:
        if (count := len(self._tables.groups)) > 1:
            yield Message(
                "The recordings have {0} different sets of sensors. A subset's figures pool only the recordings that "
                "have it, and a smallest set is found for each group. To compare them all, choose sensors that all "
                "have.",
                count,
            )
        numbered = _distinct(key for trial in self.trials for key in trial.numbered)
        if pooled := [self._names[key] for key in numbered if sum(key in t.sensors for t in self.trials) > 1]:
            yield Message(
                "Channels of one name were numbered in their order: {0}. Check that these are the same sensors in "
                "each recording.",
                ", ".join(pooled),
            )
        if self._partial:
            yield Message(
                "Of more than six sensors, only each alone, all but one, and all are tried. A set between these may "
                "do. Choose at most six to try every subset."
            )

    def _subsets_json(self) -> list[dict[str, Any]]:
        def figures(recordings: Sequence[ScoredRecording]) -> dict[Subset, dict[str, Any]]:
            found: dict[Subset, dict[str, Any]] = {}
            for each in (each for phase in phases_of(recordings) for each in pooled_subsets(recordings, phase)):
                if each.phase is None:
                    found[each.subset] = self._pooled_json(each) | {"phases": {}}
                else:
                    found[each.subset]["phases"][each.phase] = self._pooled_json(each)
            return found

        two_pass = figures(_in_two_passes(self.trials))
        return [
            {"sensors": self._tables.names_in(subset), **own, "two_pass": two_pass.get(subset)}
            for subset, own in figures(self.trials).items()
        ]

    def _pooled_json(self, pooled: PooledSubset) -> dict[str, Any]:
        met = {"met": self.requirement.is_met(pooled.tally), "met_in": pooled.count_meeting(self.requirement)}
        return pooled.tally.figures | {"recordings": len(pooled.recordings)} | met

    def _own_json(self, trial: SensorTrial, subset: Subset) -> dict[str, Any]:
        score, other = trial.scores[subset], trial.two_pass.get(subset)
        more = {"two_pass": other and other.tallies[None].figures, "advice": score.advice or None}
        notes = [*score.notes, *[score.refusal] * bool(score.refusal)]
        return {"sensors": self._tables.names_in(subset), **score.tallies[None].figures, **more, "notes": notes}

    def _choice_json(self, choice: Choice) -> dict[str, Any]:
        first, sets = choice.sets[0], [self._tables.names_in(each.subset) for each in choice.sets]
        where = {"phase": first.phase, "every_phase": choice.in_every_phase}
        found = {"sensors": sets[0] if choice.met else None, "others": sets[1:]}
        return where | found | {"recordings": [recording.name for recording in first.recordings]}

    def _gain_json(self, gain: SensorGain) -> dict[str, Any]:
        about = {"sensor": self._names[gain.key], "phase": gain.alone.phase, "recordings": len(gain.alone.recordings)}
        return about | {"se": gain.se_gain, "ppv": gain.ppv_gain, "mean_f1": gain.mean_f1_gain}


def _in_two_passes(trials: Iterable[SensorTrial]) -> list[ScoredRecording]:
    return [ScoredRecording(trial.name, trial.sensors, trial.two_pass) for trial in trials if trial.two_pass]


def _distinct(texts: Iterable[str]) -> list[str]:
    return [text for text in dict.fromkeys(texts) if text]
