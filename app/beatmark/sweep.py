"""Scoring a plugin for each value of one parameter."""

import threading
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace

import numpy as np

from beatmark.editing.history import History
from beatmark.editing.results import as_entry
from beatmark.formats.report import Report
from beatmark.model.annotations import Beats, Table
from beatmark.model.arrays import Floats
from beatmark.model.errors import PluginError
from beatmark.model.messages import Message
from beatmark.model.overlap import overlap_of_inputs
from beatmark.model.plots import Curve, Plot
from beatmark.model.recording import Recording
from beatmark.model.signals import Channel, signal_of
from beatmark.model.staleness import stale_warnings
from beatmark.model.tracks import Track
from beatmark.plugin.binding import bind
from beatmark.plugin.declaration import Declaration, Setting, Value
from beatmark.plugin.running import Run
from beatmark.reporting.account import PluginRun, RecordingAccount, input_text
from beatmark.reporting.comparison import scored_report, sweep_report
from beatmark.scoring.comparison import ScoringRules, compare
from beatmark.scoring.matching import Matching
from beatmark.study import scoring_facts, without_blanks

_MOST_SWEPT_VALUES = 200


def setting_label(setting: Setting) -> str:
    """Return a parameter's name as its form has it."""
    return Message("{0} ({1})", Message(setting.label), setting.unit) if setting.unit else Message(setting.label)


def swept_values(declared: Declaration, name: str, text: str) -> list[Value]:
    """Read `FROM:TO:COUNT`, or values separated by blanks or semicolons, or else by commas."""
    words: Sequence[object] = text.replace(";", " ").split()
    if text.count(":") == 2:
        try:
            first, last, count = (float(part.replace(",", ".")) for part in text.split(":"))
            words = [f"{value:.6g}" for value in np.linspace(first, last, min(int(count), _MOST_SWEPT_VALUES + 1))]
        except (ValueError, OverflowError):
            words = []
    elif len(words) == 1:
        words = text.split(",")
    values = list(dict.fromkeys(declared.checked_values({name: str(word).rstrip(",")})[name] for word in words))
    if not 2 <= len(values) <= _MOST_SWEPT_VALUES:
        wording = "Give 2 to {0} values, such as '10 20 50', or FROM:TO:COUNT, not {1!r}."
        raise PluginError(wording, _MOST_SWEPT_VALUES, text)
    return values


@dataclass(frozen=True)
class Sweep:
    """One plugin, run for each value of one parameter and scored against a reference. Nothing is saved."""

    declared: Declaration
    references: Sequence[str]
    parameters: Mapping[str, object]
    name: str
    values: Sequence[Value]
    reference_id: str
    rules: ScoringRules
    warnings: list[str] = field(default_factory=list, init=False)  # about the recordings scored so far
    remarks: list[str] = field(default_factory=list, init=False)  # what the inputs share with the reference
    accounts: list[RecordingAccount] = field(default_factory=list, init=False)  # of those scored with their history

    @property
    def title(self) -> str:
        return Message("{0}: {1}", Message(self.declared.title), self.label(self.name))

    def label(self, name: str) -> str:
        return next(setting_label(setting) for setting in self.declared.settings if setting.name == name)

    def matchings(
        self,
        recording: Recording,
        *,
        jobs: int = 1,
        on_run: Callable[[], None] = lambda: None,
        cancel: threading.Event | None = None,
        history: History | None = None,
    ) -> list[Matching]:
        reference, binding = recording.track(self.reference_id), bind(recording, self.declared, self.references)
        first = Run.checked(recording, self.declared, binding, {})
        cautions = [*first.warnings, *stale_warnings(recording, [reference.id]).values()]
        if shared := overlap_of_inputs(recording, reference, first.signals_and_triggers):
            (cautions if shared.misleads else self.remarks).append(Message("{0}: {1}", self.declared.name, shared.text))
        self.warnings.extend(Message("{0}: {1}", recording.name, warning) for warning in dict.fromkeys(cautions))

        def score(value: Value) -> Matching:
            run = Run.checked(recording, self.declared, binding, {**self.parameters, self.name: value})
            result = run.carry_out(cancel=cancel).results[0]
            if not isinstance(result, Beats) or not isinstance(track := as_entry(recording, result, "swept"), Track):
                raise PluginError("{0} makes no triggers, so there is nothing to score.", self.declared.name)
            on_run()
            return compare(recording, reference, track, self.rules).matching

        with ThreadPoolExecutor(jobs) as pool:
            matchings = list(pool.map(score, self.values))
        if history is not None:
            inputs = [signal_of(each) if isinstance(each, Channel) else each for each in first.sources]
            account = RecordingAccount.of(recording, history, [reference, *inputs])
            fixed = self.declared.checked_values(self.parameters)
            names = tuple(input_text(recording, name) for name in first.input_names)
            run = PluginRun(self.declared.name, self.declared.version, fixed, names, swept=self.name)
            self.accounts.append(replace(account, runs=[*account.runs, run]))
        return matchings

    def report(self, by_recording: Sequence[Sequence[Matching]], problems: Sequence[str] = ()) -> Report:
        """The recordings must have been scored with their `history`."""
        frame = scored_report(
            self.declared.title, self.accounts, self.reference_id, self.rules, [*self.warnings, *problems]
        )
        return sweep_report(frame, self.table(by_recording), self.label(self.name))

    def facts(self, recordings: Sequence[str], problems: Sequence[str] = ()) -> dict[str, str]:
        fixed = [item for item in self.declared.checked_values(self.parameters).items() if item[0] != self.name]
        others = Message.joined(
            (Message("{0} = {1}", self.label(name), self._said(value)) for name, value in fixed), "; "
        )
        facts: dict[str, str] = {
            Message("Recordings"): ", ".join(recordings),
            Message("Plugin"): Message(
                "{0} ({1} {2})", Message(self.declared.title), self.declared.name, self.declared.version
            ),
            Message("Inputs"): ", ".join(self.references),
            Message("Other parameters"): others,
        }
        return without_blanks(facts | scoring_facts(self.reference_id, self.rules, problems))

    def _said(self, value: Value) -> object:
        if value is None or isinstance(value, bool):
            return Message("auto") if value is None else Message("yes") if value else Message("no")
        is_choice = any(value in setting.choices for setting in self.declared.settings)
        return Message(value) if is_choice else Message("{0:g}", value) if isinstance(value, float) else value

    def table(self, by_recording: Sequence[Sequence[Matching]]) -> Table:
        """Return medians over the recordings, which for one are its own figures."""

        by_value = list(zip(*by_recording, strict=True))

        def quartiles(figure: str) -> Floats:
            shares = [[x for m in runs if (x := getattr(m, figure)) is not None] for runs in by_value]
            return np.array([np.percentile(each, [50, 25, 75]) if each else [np.nan] * 3 for each in shares])

        se, ppv, errors = quartiles("se"), quartiles("ppv"), [sum(m.fp + m.fn for m in runs) for runs in by_value]
        width = 3 if len(by_recording) > 1 else 1
        choices = {c: Message(c) for setting in self.declared.settings for c in setting.choices}
        shown = [v if isinstance(v, int | float) else choices.get(str(v), str(v)) for v in self.values]
        rows = [[value, *se[n, :width], *ppv[n, :width], errors[n]] for n, value in enumerate(shown)]
        headings = [self.name, *("Se (%)", "Se Q1", "Se Q3")[:width], *("+P (%)", "+P Q1", "+P Q3")[:width], "FP + FN"]
        numeric = all(isinstance(value, int | float) for value in self.values)
        x = np.array(self.values if numeric else range(1, len(self.values) + 1), dtype=np.float64)
        order = np.argsort(x)
        curves = [Curve(x[order], shares[order, 0], name) for name, shares in (("Se", se), ("+P", ppv))]
        plot = Plot(Message(self.declared.title), self.label(self.name) if numeric else "Row of the table", "%", curves)
        caption = Message("Medians over {0} recordings.", len(by_recording)) if width > 1 else ""
        caption = Message.joined([*self.warnings, *dict.fromkeys(self.remarks), caption])
        named = {self.name: self.label(self.name)}
        return Table(headings, rows, name=Message("Sweep"), plots=[plot], caption=caption, shown_headings=named)
