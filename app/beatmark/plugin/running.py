"""One run of a plugin: checked here, carried out in a worker."""

import os
import shutil
import tempfile
import threading
import time
from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, cast, get_args

import numpy as np

from beatmark.folders import user_folder
from beatmark.formats.tables import plots_id, read_table
from beatmark.model.annotations import Beats, Result, Spans, Table
from beatmark.model.entries import Attachment
from beatmark.model.errors import PluginError
from beatmark.model.labels import irregular_spans
from beatmark.model.links import artefacts_on, beats_of, linked_channel
from beatmark.model.messages import Message
from beatmark.model.recording import Recording
from beatmark.model.signals import Channel, signal_of, with_values
from beatmark.model.staleness import stale_warnings
from beatmark.model.tracks import Track, gather_spans
from beatmark.plugin.binding import Binding, Source, check_binding, source_reference
from beatmark.plugin.context import SCRATCH_VARIABLE, Context
from beatmark.plugin.declaration import Declaration, Value
from beatmark.plugin.excerpt import Argument, Excerpt, without_strays
from beatmark.plugin.trials import trials
from beatmark.plugin.worker import WorkerDiedError, in_worker, load_module, send

_STALE_SCRATCH_S = 2 * 86_400


@dataclass
class Outcome:
    results: list[Result] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    lost_to_artefacts: Spans | None = None


class Trial(NamedTuple):
    """A run's triggers, without labels. Where the plugin refused the inputs there are none, and `refusal` says why."""

    triggers: Beats
    notes: list[str]
    refusal: str = ""


@dataclass(frozen=True)
class Run:
    recording: Recording
    declared: Declaration
    binding: Binding
    values: dict[str, Value]
    range_s: tuple[float, float] | None
    pooled: Sequence[Table] = ()  # from a study's other recordings
    warnings: Sequence[str] = ()  # of inputs that are out of date

    @classmethod
    def checked(
        cls,
        recording: Recording,
        declared: Declaration,
        binding: Binding,
        parameters: Mapping[str, object],
        range_s: tuple[float, float] | None = None,
    ) -> "Run":
        values = declared.checked_values(parameters)
        check_binding(recording, declared, binding)
        if range_s is not None and not 0 <= range_s[0] < min(range_s[1], recording.duration_s):
            raise PluginError("{0:g} to {1:g} s is no range in a recording of {2:g} s.", *range_s, recording.duration_s)
        range_s = range_s and (range_s[0], min(range_s[1], recording.duration_s))
        entry_ids = [s.key[0] if isinstance(s, Channel) else s.id for sources in binding.values() for s in sources]
        warnings = list(stale_warnings(recording, entry_ids).values())
        return cls(recording, declared, binding, values, range_s, warnings=warnings)

    @property
    def sources(self) -> list[Source]:
        return [source for sources in self.binding.values() for source in sources]

    @property
    def signals_and_triggers(self) -> list[Channel | Track]:
        return [s for s in self.sources if isinstance(s, Channel) or (isinstance(s, Track) and s.role.holds_points)]

    @property
    def labelled_track(self) -> Track | None:
        """The input that the plugin labels in place, if any."""
        sources = (source for slot in self.declared.inputs if slot.in_place for source in self.binding[slot.name])
        return next((source for source in sources if isinstance(source, Track)), None)

    @property
    def input_names(self) -> list[str]:
        """What the run works on, as its results record it."""
        names = [source_reference(source) for source in self.sources]
        names += dict.fromkeys(f"{table.recording}/{table.name}" for table in self.pooled)
        return names if self.range_s is None else [*names, Message("{0:.3f} to {1:.3f} s", *self.range_s)]

    def carry_out(
        self, *, on_progress: Callable[[float], None] = lambda _: None, cancel: threading.Event | None = None
    ) -> Outcome:
        """Block until the worker is done. Any thread may call this."""
        return self.carry_out_with((), on_progress=on_progress, cancel=cancel)[0]

    def carry_out_with(
        self,
        others: Sequence["Run"],
        *,
        on_progress: Callable[[float], None] = lambda _: None,
        cancel: threading.Event | None = None,
    ) -> list[Outcome]:
        """Carry out this run and then others, all in one worker. Starting one takes about a second."""
        outcomes, outcome = list[Outcome](), Outcome()
        for kind, value in self._packets(_work, [other._job() for other in others], cancel=cancel):
            if kind == "progress":
                on_progress((len(outcomes) + min(max(value, 0.0), 1.0)) / (1 + len(others)))
            elif kind == "note":
                outcome.notes.append(value)
            elif kind == "lost":
                outcome.lost_to_artefacts = value
            else:
                outcomes.append(replace(outcome, results=value))
                outcome = Outcome()
        return outcomes

    def try_out(
        self,
        bindings: Sequence[Binding],
        *,
        on_progress: Callable[[float], None] = lambda _: None,
        cancel: threading.Event | None = None,
    ) -> Generator[Trial, None, None]:
        """Yield the triggers for each of these parts of the run's own inputs, all from one worker; see `trials`."""
        notes, done = list[str](), 0
        for kind, value in self._packets(_try_out, bindings, cancel=cancel):
            if kind == "progress":
                on_progress((done + min(max(value, 0.0), 1.0)) / len(bindings))
            elif kind == "note":
                notes.append(value)
            elif kind == "refused":
                yield Trial(Beats(np.empty(0)), notes, value)
            elif kind == "triggers":
                times_s, rate_hz, key = value
                yield Trial(Beats(times_s, rate_hz=rate_hz, channel=key and self.recording.channel_at(key)), notes)
            if kind in ("refused", "triggers"):
                notes, done = [], done + 1
                on_progress(done / len(bindings))

    def _packets(
        self, task: Callable[..., None], *more: object, cancel: threading.Event | None
    ) -> Iterator[tuple[str, Any]]:
        try:
            # Results that live in scratch files are open by then, and so stay readable once the files are removed.
            with tempfile.TemporaryDirectory(dir=_scratch_parent(), ignore_cleanup_errors=True) as scratch:
                yield from in_worker(task, *self._job(), scratch, *more, cancel=cancel)
        except PluginError as error:
            full_stop = "." if isinstance(error, WorkerDiedError) else ""
            raise PluginError("{0} failed: {1}{2}", self.declared.name, error, full_stop) from None

    def _job(self) -> "_Job":
        end_s = max((channel.duration_s for channel in self.recording.channels), default=0.0)
        return self._for_worker(), self._artefacts(), irregular_spans(self.recording), end_s

    def _channels(self) -> list[Channel]:
        found = [linked_channel(self.recording, s) if isinstance(s, Track) else s for s in self.sources]
        return [channel for channel in found if isinstance(channel, Channel)]

    def _artefacts(self) -> dict[str, Spans]:
        channels = self._channels() if self.declared.context_argument else []
        return {"": artefacts_on(self.recording, None)} | {c.name: artefacts_on(self.recording, c) for c in channels}

    def _for_worker(self) -> "Run":
        """Leave out the entries that the run does not need, as they would all be copied."""
        needed = {channel.key[0] for channel in self._channels()}
        needed |= {i for s in self.sources if not isinstance(s, Channel) for i in (s.id, plots_id(s.id))}
        entries = {key: entry for key, entry in self.recording.entries.items() if key in needed}
        return replace(self, recording=replace(self.recording, entries=entries))


_Job = tuple[Run, dict[str, Spans], Spans, float]


def _scratch_parent() -> str | None:
    """The system's temporary folder is often held in memory, so it is only the second choice."""
    try:
        (folder := user_folder("cache") / "scratch").mkdir(parents=True, exist_ok=True)
        for left in folder.iterdir():  # by a crash, or by Windows, which keeps an open file
            if left.stat().st_mtime < time.time() - _STALE_SCRATCH_S:
                shutil.rmtree(left, ignore_errors=True)
    except OSError:
        return None
    return str(folder) if os.access(folder, os.W_OK) else None


def _work(
    run: Run, artefacts: dict[str, Spans], irregular: Spans, signals_end_s: float, scratch: str, others: list[_Job]
) -> None:
    os.environ[SCRATCH_VARIABLE] = scratch
    for job in [(run, artefacts, irregular, signals_end_s), *others]:
        send("results", _results(*job))


def _try_out(
    run: Run, artefacts: dict[str, Spans], irregular: Spans, signals_end_s: float, scratch: str, bindings: list[Binding]
) -> None:
    os.environ[SCRATCH_VARIABLE] = scratch
    with trials():
        for binding in bindings:
            try:
                main = _results(replace(run, binding=binding), artefacts, irregular, signals_end_s)[0]
            except PluginError as error:
                send("refused", Message(error))
                continue
            if not isinstance(main, Beats):
                raise PluginError("it makes no triggers, so there is nothing to score.")
            send("triggers", (main.times_s, main.rate_hz, None if main.channel is None else main.channel.key))


def _results(run: Run, artefacts: dict[str, Spans], irregular: Spans, signals_end_s: float) -> list[Result]:
    declared, excerpt = run.declared, Excerpt()
    function = getattr(load_module(declared.module), declared.function)
    rates_hz = [source.rate_hz for source in run.sources if not isinstance(source, Attachment)]
    if run.range_s is not None:
        excerpt = Excerpt.around(*run.range_s, margin_s=declared.margin_s, grid_hz=next(iter(rates_hz), 1.0))
    inputs: dict[str, object] = {}
    for slot in declared.inputs:
        arguments = [_argument(run.recording, source) for source in run.binding[slot.name]]
        arguments = [excerpt.cut(without_strays(argument, signals_end_s)) for argument in arguments]
        arguments += run.pooled if slot.many and slot.takes == "table" else ()
        inputs[slot.name] = (arguments if slot.many else arguments[0]) if arguments else None
        if slot.many and not slot.optional:
            inputs[slot.name] = arguments  # with `at_least` 0, it may be empty
    if declared.context_argument:
        marks = {name: cut for name, spans in artefacts.items() if isinstance(cut := excerpt.cut(spans), Spans)}
        inputs[declared.context_argument] = Context(marks, excerpt.origin_s, cast(Spans, excerpt.cut(irregular)))
    returned = function(**inputs, **run.values)
    results = list(returned) if isinstance(returned, list | tuple) else [returned]
    if not results or not all(isinstance(result, get_args(Result)) for result in results):
        raise PluginError("it returned {0}, not Beats, Spans, Series, Table or Channel.", type(returned).__name__)
    return [excerpt.restore(_completed(result, run.sources, rates_hz)) for result in results]


def _argument(recording: Recording, source: Source) -> Argument:
    if isinstance(source, Channel):
        return source
    if isinstance(source, Attachment):
        return read_table(recording, source)
    if source.role.holds_points:
        return beats_of(recording, source)
    spans = gather_spans(source.spans, name=source.stem, artefacts=source.role.holds_artefacts)
    return replace(spans, channel=linked_channel(recording, source))


def _completed(result: Result, sources: list[Source], rates_hz: list[float]) -> Result:
    """Fill in what a result may leave out: its channel, and its grid."""
    if isinstance(result, Channel):
        made = signal_of(result)
        # An input may be handed back, with its entry's other channels and its scale.
        is_new = not made.header_xml and made.stored.shape == (len(result), 1)
        return result if is_new else with_values(result, result.read())
    if isinstance(result, Beats | Spans) and result.channel is None and len(sources) == 1:
        result = replace(result, channel=sources[0] if isinstance(sources[0], Channel) else None)
    if isinstance(result, Beats) and result.rate_hz is None and result.channel is None and rates_hz:
        result = replace(result, rate_hz=max(rates_hz))
    return result
