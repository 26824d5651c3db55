"""One run of a plugin: checked here, carried out in a worker."""

import threading
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import get_args

from beatmark.model.annotations import Beats, Result, Spans
from beatmark.model.errors import PluginError
from beatmark.model.links import beats_of, linked_channel
from beatmark.model.recording import Recording
from beatmark.model.signals import Channel
from beatmark.model.tracks import Role, gather_spans
from beatmark.plugin.binding import Binding, Source, check_binding, source_reference
from beatmark.plugin.declaration import Declaration, Value
from beatmark.plugin.excerpt import Argument, Excerpt
from beatmark.plugin.worker import WorkerDiedError, in_worker, load_module, send


@dataclass
class Outcome:
    results: list[Result] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Run:
    recording: Recording
    declared: Declaration
    binding: Binding
    values: dict[str, Value]
    range_s: tuple[float, float] | None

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
        check_binding(declared, binding)
        if range_s is not None and not 0 <= range_s[0] < min(range_s[1], recording.duration_s):
            raise PluginError(
                f"{range_s[0]:g} to {range_s[1]:g} s is no range in a recording of {recording.duration_s:g} s."
            )
        range_s = range_s and (range_s[0], min(range_s[1], recording.duration_s))
        return cls(recording, declared, binding, values, range_s)

    @property
    def sources(self) -> list[Source]:
        return [source for sources in self.binding.values() for source in sources]

    @property
    def input_names(self) -> list[str]:
        """What the run works on, as its results record it."""
        names = [source_reference(source) for source in self.sources]
        return names if self.range_s is None else [*names, f"{self.range_s[0]:.3f} to {self.range_s[1]:.3f} s"]

    def carry_out(
        self, *, on_progress: Callable[[float], None] = lambda _: None, cancel: threading.Event | None = None
    ) -> Outcome:
        """Block until the worker is done. Any thread may call this."""
        outcome = Outcome()
        try:
            for kind, value in in_worker(_work, self._for_worker(), cancel=cancel):
                if kind == "progress":
                    on_progress(min(max(value, 0.0), 1.0))
                elif kind == "note":
                    outcome.notes.append(value)
                else:
                    outcome.results += value
        except PluginError as error:
            full_stop = "." if isinstance(error, WorkerDiedError) else ""
            raise PluginError(f"{self.declared.name} failed: {error}{full_stop}") from None
        return outcome

    def _for_worker(self) -> "Run":
        """Leave out the entries that the run does not need, as they would all be copied."""
        tracks = [source for source in self.sources if not isinstance(source, Channel)]
        linked = [linked_channel(self.recording, track) for track in tracks]
        needed = {channel.key[0] for channel in linked if channel is not None} | {track.id for track in tracks}
        entries = {key: entry for key, entry in self.recording.entries.items() if key in needed}
        return replace(self, recording=replace(self.recording, entries=entries))


def _work(run: Run) -> None:
    function = getattr(load_module(run.declared.module), run.declared.function)
    excerpt = Excerpt()
    if run.range_s is not None:
        grid_hz = run.sources[0].rate_hz if run.sources else 1.0
        excerpt = Excerpt.around(*run.range_s, margin_s=run.declared.margin_s, grid_hz=grid_hz)
    inputs: dict[str, object] = {}
    for slot in run.declared.inputs:
        arguments = [excerpt.cut(_argument(run.recording, source)) for source in run.binding[slot.name]]
        inputs[slot.name] = (arguments if slot.many else arguments[0]) if arguments else None
    returned = function(**inputs, **run.values)
    results = list(returned) if isinstance(returned, list | tuple) else [returned]
    if not results or not all(isinstance(result, get_args(Result)) for result in results):
        raise PluginError(f"it returned {type(returned).__name__}, not Beats, Spans, Series, Table or Channel.")
    send("results", [excerpt.restore(_completed(result, run.sources)) for result in results])


def _argument(recording: Recording, source: Source) -> Argument:
    if isinstance(source, Channel):
        return source
    if source.role.holds_points:
        return beats_of(recording, source)
    spans = gather_spans(source.spans, name=source.stem, artefacts=source.role is Role.ARTEFACTS)
    return replace(spans, channel=linked_channel(recording, source))


def _completed(result: Result, sources: list[Source]) -> Result:
    """Fill in what a result may leave out: its channel, and its grid."""
    if isinstance(result, Channel):  # an input, or part of one, may be handed back
        values, rate_hz = result.read(), result.rate_hz
        return Channel.from_values(values, rate_hz=rate_hz, kind=result.kind, name=result.name, unit=result.unit)
    if isinstance(result, Beats | Spans) and result.channel is None and len(sources) == 1:
        result = replace(result, channel=sources[0] if isinstance(sources[0], Channel) else None)
    if isinstance(result, Beats) and result.rate_hz is None and result.channel is None and sources:
        result = replace(result, rate_hz=max(source.rate_hz for source in sources))
    return result
