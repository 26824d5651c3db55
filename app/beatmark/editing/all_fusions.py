"""Running every fusion that suits some sensors, as one edit."""

import threading
import zlib
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from beatmark.editing import fusion_inputs
from beatmark.editing.edits import EntryEdit, Step
from beatmark.editing.results import result_step
from beatmark.editing.session import Session
from beatmark.model.annotations import Beats
from beatmark.model.blindness import refuse_if_blind
from beatmark.model.companions import is_companion, left_alone
from beatmark.model.entries import Attribute, Entry
from beatmark.model.errors import BeatmarkError, CancelledError, PluginError, UnknownEntryError
from beatmark.model.links import choice_number
from beatmark.model.messages import Message
from beatmark.model.naming import free_id, safe_stem
from beatmark.model.provenance import is_replaceable
from beatmark.model.recording import Recording
from beatmark.model.shared_progress import SharedProgress
from beatmark.model.signals import Channel, ChannelKey
from beatmark.model.staleness import input_ids
from beatmark.model.tracks import Track
from beatmark.plugin.catalogue import DETECTOR, Catalogue
from beatmark.plugin.declaration import Declaration
from beatmark.plugin.running import Outcome, Run

AUTO_FUSION = "Auto_fusion"  # the automatic detector's result, which is a fusion too
_DETECTION_SHARE = 0.5  # of the time
_RUNS_AT_ONCE = 2


@dataclass
class Fused:
    track_ids: list[str] = field(default_factory=list)  # one for each fusion that ran
    left_out: list[str] = field(default_factory=list)  # a sentence for each that did not
    notes: list[str] = field(default_factory=list)
    other_ids: list[str] = field(default_factory=list)  # the sensors' own tracks, and whatever else was made


def is_earlier_result(entry: Entry) -> bool:
    """Tell whether the next run replaces the entry. Correcting or renaming it makes it the user's own."""
    return entry.attributes.get(Attribute.ALL_FUSIONS) == _mark(entry.id) and is_replaceable(entry)


def fuse_all(
    recording: Recording,
    catalogue: Catalogue,
    sensors: Sequence[Channel],
    reference: Track | None,
    *,
    foreign_files: Sequence[str] = (),
    on_progress: Callable[[float], None] = lambda _: None,
    cancel: threading.Event | None = None,
) -> tuple[Step, Fused]:
    """Return the edit that enters the results, in the place of the last run's. Raise if no fusion gives any."""
    if not sensors:
        raise PluginError("There is no sensor to fuse. The reference's own signal is left out unless you choose it.")
    earlier = [e for e in recording.entries.values() if is_earlier_result(e) and e is not reference]
    earlier = [entry for entry in earlier if not is_companion(entry)]  # a corrected track keeps its explanation
    leaving = {entry.id for entry in (*earlier, *left_alone(recording, earlier))}
    kept = {key: entry for key, entry in recording.entries.items() if key not in leaving}
    draft = _Draft(replace(recording, entries=kept), catalogue, sensors, reference, foreign_files, cancel)
    tracks = draft.detect(lambda share: on_progress(_DETECTION_SHARE * share))
    draft.fuse(tracks, lambda share: on_progress(_DETECTION_SHARE + (1 - _DETECTION_SHARE) * share))
    if not draft.fused.track_ids:
        raise PluginError(Message.joined([Message("No fusion gave a result."), *draft.fused.left_out]))
    names = ", ".join(sensor.name for sensor in sensors)
    edits = _edits(recording, draft.recording)
    # Lists then show the fusions together, and each run's main track comes before its by-products.
    edits.sort(key=lambda edit: edit.entry_id not in draft.fused.track_ids)
    return Step(Message("Run all fusions on {0}", names), edits), draft.fused


def fuse_and_save(
    path: Path,
    catalogue: Catalogue,
    *,
    reference_id: str = "",
    sensors: Sequence[str] | None = None,
    on_progress: Callable[[float], None] = lambda _: None,
    cancel: threading.Event | None = None,
) -> Fused:
    """Run all fusions in a recording that is not open. Without `sensors`, all take part but the reference's own."""
    session = Session(path)
    try:
        recording, lacking = session.recording, list[str]()
        refuse_if_blind(recording)
        reference = recording.track(reference_id) if reference_id else fusion_inputs.evident_reference(recording)
        chosen = [] if sensors else fusion_inputs.usual_sensors(recording, catalogue, reference)
        for name in sensors or ():
            try:
                chosen += recording.resolve_channels(name)
            except UnknownEntryError:
                lacking.append(Message("{0} has no channel {1}.", recording.name, name))
        if lacking and not chosen:
            raise UnknownEntryError(Message.joined(lacking))
        fusing = partial(fuse_all, foreign_files=session.foreign_files(), on_progress=on_progress, cancel=cancel)
        step, fused = fusing(
            recording, catalogue, list({channel.key: channel for channel in chosen}.values()), reference
        )
        session.commit(step)
        session.save()
        return replace(fused, notes=[*session.warnings, *lacking, *fused.notes])
    finally:
        session.close(discard=True)  # a result that could not be saved can be made again


@dataclass
class _Draft:
    """The recording as it will be. Nothing is entered into the real one until all runs are over."""

    recording: Recording
    catalogue: Catalogue
    sensors: Sequence[Channel]
    reference: Track | None
    foreign_files: Sequence[str]
    cancel: threading.Event | None
    fused: Fused = field(default_factory=Fused)
    _detected: set[ChannelKey] = field(default_factory=set)

    def detect(self, on_progress: Callable[[float], None]) -> list[Track]:
        """Run the automatic detector, which also gives a track for each sensor. Those that exist come first."""
        known = self._sensor_tracks()
        self._detected = {sensor.key for sensor in known}
        outcomes = self._run_all([self.catalogue.named(DETECTOR)], self.sensors, on_progress)
        if not any(len(outcome.results) > 1 for outcome in outcomes):
            for sensor in self.sensors:  # it failed, or saw beats in one sensor only
                if sensor not in known and (detector := fusion_inputs.own_detector(self.catalogue, sensor)):
                    self._detect_alone(detector, sensor)
        tracks = list((self._sensor_tracks() | known).values())
        if len(tracks) == 1:
            self.fused.notes.append(
                Message("Only {0} holds beats, so there is nothing to fuse it with.", tracks[0].stem)
            )
        if used := [track.stem for track in known.values() if track.untouched_result]:
            self.fused.notes.append(Message("The fusions of tracks used these, found earlier: {0}.", ", ".join(used)))
        if used := [track.stem for track in known.values() if not track.untouched_result]:
            text = "The fusions of tracks used these, with their manual edits: {0}."
            self.fused.notes.insert(0, Message(text, ", ".join(used)))
        return tracks

    def fuse(self, tracks: Sequence[Track], on_progress: Callable[[float], None]) -> None:
        self._run_all(fusion_inputs.fusions_of(self.catalogue), [*self.sensors, *tracks], on_progress)
        self.fused.left_out += self.catalogue.problems  # any of these may be a fusion

    def _sensor_tracks(self) -> dict[Channel, Track]:
        find = partial(fusion_inputs.sensor_track, self.recording, self.catalogue)
        return {sensor: track for sensor in self.sensors if (track := find(sensor, self.sensors, self.reference))}

    def _detect_alone(self, detector: Declaration, sensor: Channel) -> None:
        try:
            run = self._checked(detector, [sensor])
            self.fused.other_ids += self._enter(run, run.carry_out(cancel=self.cancel))
        except CancelledError:
            raise
        except BeatmarkError as error:
            self.fused.notes.append(Message("{0} was left out: {1}", sensor.name, error))

    def _checked(self, declared: Declaration, inputs: Sequence[fusion_inputs.Input]) -> Run:
        binding = fusion_inputs.binding_among(self.recording, declared, inputs)
        return Run.checked(self.recording, declared, binding, declared.explaining)

    def _run_all(
        self, plugins: list[Declaration], inputs: Sequence[fusion_inputs.Input], on_progress: Callable[[float], None]
    ) -> list[Outcome]:
        progress = SharedProgress((declared.name for declared in plugins), on_progress)

        def work(declared: Declaration) -> tuple[Run, Outcome]:
            report = progress.of(declared.name)
            try:
                if self.cancel is not None and self.cancel.is_set():
                    raise CancelledError("The run was cancelled.")
                run = self._checked(declared, inputs)
                return run, run.carry_out(on_progress=report, cancel=self.cancel)
            finally:
                report(1.0)

        with ThreadPoolExecutor(_RUNS_AT_ONCE) as pool:
            futures = [pool.submit(work, declared) for declared in plugins]
        for declared, future in zip(plugins, futures, strict=True):
            title = AUTO_FUSION if declared.name == DETECTOR else Message(declared.title)
            try:
                self._enter_fusion(title, *future.result())
            except CancelledError:
                raise
            except BeatmarkError as error:
                self.fused.left_out.append(Message("{0} was left out: {1}", title, error))
        return [future.result()[1] for future in futures if future.exception() is None]

    def _enter_fusion(self, title: str, run: Run, outcome: Outcome) -> None:
        main, wanted_id = outcome.results[0], f"{safe_stem(title)}.csv"
        if not isinstance(main, Beats) or main.holds != "beats":
            raise PluginError("Its main result is no track of beats.")
        main_id, *others = self._enter(run, outcome, wanted_id)
        self.fused.track_ids.append(main_id)
        self.fused.other_ids += others
        if main_id != wanted_id and wanted_id not in self.fused.track_ids:
            self.fused.notes.insert(0, Message("{0} is kept as it is. The new result is {1}.", wanted_id, main_id))
        self.fused.notes += [Message("{0}: {1}", title, note) for note in outcome.notes]

    def _enter(self, run: Run, outcome: Outcome, main_id: str = "") -> list[str]:
        """Give each result a free id, and return these. A sensor that has a track gets no second one."""
        taken = [*self.foreign_files, *self.recording.entries]
        main, *others = outcome.results
        others = [r for r in others if not (isinstance(r, Beats) and r.channel and r.channel.key in self._detected)]
        output = main_id and free_id(main_id, taken)
        step = result_step(
            self.recording, run, [main, *others], output=output, foreign_files=taken, prefix_others=False
        )
        made = [edit.after for edit in step.edits if isinstance(edit, EntryEdit) and edit.after is not None]
        marked = {e.id: replace(e, attributes={**e.attributes, Attribute.ALL_FUSIONS: _mark(e.id)}) for e in made}
        self.recording = replace(self.recording, entries={**self.recording.entries, **marked})
        return list(marked)


def _edits(before: Recording, after: Recording) -> list[EntryEdit]:
    """An earlier result that was not made again goes, unless it is chosen or something that stays was made from it."""
    entries = dict(after.entries)
    chosen = {track.id: track for track in before.tracks if choice_number(track)}
    for key, old in chosen.items():
        new, number = entries.setdefault(key, old), {Attribute.CHOSEN: old.attributes[Attribute.CHOSEN]}
        entries[key] = new if new is old else replace(new, attributes={**new.attributes, **number})
    for entry in (staying := list(entries.values())):  # it grows meanwhile
        needed = {key: before.entries[key] for key in input_ids(entry) if key in before.entries and key not in entries}
        entries |= needed
        staying += needed.values()
    explained = {entry.attributes.get(Attribute.EXPLANATION) for entry in staying if entry.id not in after.entries}
    for companion in filter(is_companion, before.entries.values()):
        if companion.attributes[Attribute.EXPLANATION] in explained:
            entries.setdefault(companion.id, companion)
    pairs = {key: (before.entries.get(key), entries.get(key)) for key in (*entries, *before.entries)}
    return [EntryEdit(key, old, new) for key, (old, new) in pairs.items() if old is not new]


def _mark(entry_id: str) -> str:
    """A checksum shows no name in an anonymous export."""
    return f"{zlib.crc32(entry_id.encode()):08x}"
