"""An open recording, for scripts. Times are in seconds, and nothing snaps unasked."""

import math
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

import numpy as np

from beatmark.editing import beat_edits, span_edits, track_edits
from beatmark.editing.blind_reading import as_evidence_for
from beatmark.editing.choosing import choose_track
from beatmark.editing.history import HistoryItem
from beatmark.editing.progress import ReviewProgress
from beatmark.editing.session import Session
from beatmark.editing.snapping import snap_to_peak
from beatmark.model.annotations import Beats, Series, Spans
from beatmark.model.errors import EditError, UnknownEntryError
from beatmark.model.links import artefact_marks, artefacts_on, beats_of, linked_channel
from beatmark.model.overlap import overlap
from beatmark.model.sensors import SensorKind
from beatmark.model.signals import Channel, signal_of
from beatmark.model.staleness import stale_warnings
from beatmark.model.tracks import Role, Track, gather_spans
from beatmark.review.findings import Doubt
from beatmark.scoring.comparison import ScoringRules, compare, full_advice


@dataclass(frozen=True)
class Score:
    """A track against a reference. Shares are in percent, and None is undefined."""

    tp: int
    fp: int
    fn: int
    se: float | None
    ppv: float | None
    offset_ms: float | None
    offset_sd_ms: float | None
    advice: str
    labels: dict[str, Any] | None = field(default=None, compare=False)  # as in the JSON of `beatmark compare`
    overlap: dict[str, Any] | None = field(default=None, compare=False)  # likewise


def open(path: str | os.PathLike[str], *, recover: bool = False, reviewer: str = "") -> "Review":
    """Open a recording by its folder or its `unisens.xml`.

    `recover` replays the edits that a crash left unsaved. `reviewer` is the name in the history, by default the login.
    """
    session = Session(Path(path), reviewer=reviewer)
    if recover:
        session.recover()
    return Review(session)


class Review:
    """An open recording, made by `beatmark.open`. Edits are journalled at once, and reach its files with `save`.

    A `track` is an entry's id. A `channel` is an id, `id:name`, `id:number` or a unique channel name.
    """

    def __init__(self, session: Session) -> None:
        self._session = session

    def __enter__(self) -> "Review":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @property
    def path(self) -> Path:
        return self._session.folder

    @property
    def entry_ids(self) -> list[str]:
        return list(self._session.recording.entries)

    @property
    def duration_s(self) -> float:
        return self._session.recording.duration_s

    @property
    def warnings(self) -> list[str]:
        """Which results are out of date now, what was missing, broken or unusual on opening, and plugins' notes."""
        return [*stale_warnings(self._session.recording).values(), *self._session.warnings]

    @property
    def unsaved_edits(self) -> int:
        return self._session.unsaved_count

    def channel(self, channel: str) -> Channel:
        """Return a channel of a signal; an id alone means its first."""
        found = self._session.recording.resolve_channels(channel)[0]
        if signal_of(found).stamps is not None:
            raise UnknownEntryError(f"{channel} is not evenly sampled; read it with series().")
        return found

    def series(self, entry_id: str) -> Series:
        """Return a values entry, in the order of its times."""
        signal = signal_of(self._session.recording.resolve_channels(entry_id)[0])
        if signal.stamps is None:
            raise UnknownEntryError(f"{entry_id} is evenly sampled; read it with channel().")
        order, names = np.argsort(signal.stamps, kind="stable"), signal.channel_names
        columns = {
            name if names.count(name) == 1 else channel.name: channel.read()[order]
            for name, channel in zip(names, signal.channels, strict=True)
        }
        return Series(signal.stamps[order] / signal.rate_hz, columns, unit=signal.unit, name=signal.stem)

    def beats(self, track: str) -> Beats:
        """Return a track's beats, breaths or markers, as they are now."""
        return beats_of(self._session.recording, self._track(track))

    def spans(self, track: str) -> Spans:
        found = self._track(track)
        return gather_spans(found.spans, name=found.stem, artefacts=found.role is Role.ARTEFACTS)

    def artefacts(self, channel: str | None = None) -> Spans:
        """Return the artefacts that hold for a channel; without one, those marked on all channels."""
        return artefacts_on(self._session.recording, next(iter(self._channels(channel)), None))

    def add_beat(self, track: str, time_s: float, label: str = "", comment: str = "", *, snap: bool = False) -> None:
        """The label is `N` by default, and `M` in a track of markers."""
        found = self._track(track)
        time_s = self._snapped(found, time_s) if snap else time_s
        self._session.commit(beat_edits.add_beat(self._session.recording, found, time_s, label=label, comment=comment))

    def move_beat(self, track: str, time_s: float, new_time_s: float, *, snap: bool = False) -> None:
        found = self._track(track)
        new_time_s = self._snapped(found, new_time_s) if snap else new_time_s
        row = beat_edits.row_at(found, time_s)
        self._session.commit(beat_edits.move_beat(self._session.recording, found, row, new_time_s))

    def remove_beat(self, track: str, time_s: float) -> None:
        found = self._track(track)
        self._session.commit(beat_edits.remove_beats(found, [beat_edits.row_at(found, time_s)]))

    def remove_beats(self, track: str, start_s: float, end_s: float) -> None:
        """Remove every beat from `start_s` to `end_s`, as one edit."""
        found = self._track(track)
        self._session.commit(beat_edits.remove_beats(found, beat_edits.rows_between(found, start_s, end_s)))

    def label_beat(self, track: str, time_s: float, label: str) -> None:
        found = self._track(track)
        self._session.commit(beat_edits.label_beats(found, [beat_edits.row_at(found, time_s)], label))

    def comment_beat(self, track: str, time_s: float, comment: str) -> None:
        found = self._track(track)
        self._session.commit(beat_edits.comment_beat(found, beat_edits.row_at(found, time_s), comment))

    def mark_artefact(
        self, channel: str | None, start_s: float, end_s: float, kind: str = "", comment: str = ""
    ) -> None:
        """Mark a channel, all channels of an entry, or with None every channel. Marks that overlap merge."""
        session, channels = self._session, self._channels(channel)
        marks = [(start_s, end_s, kind, comment)]
        session.commit(span_edits.mark_artefacts(session.recording, channels, marks, session.foreign_files()))

    def remove_artefact(self, channel: str | None, time_s: float) -> None:
        """Remove the mark that holds a time; of several, the shortest."""
        marks = artefact_marks(self._session.recording, next(iter(self._channels(channel)), None))
        holding = [(track, span) for track, span in marks if span.start_s <= time_s <= span.end_s]
        if not holding:
            raise EditError(f"No artefact is marked at {time_s:g} s on {channel or 'all channels'}.")
        self._session.commit(span_edits.remove_span(*min(holding, key=lambda mark: mark[1].end_s - mark[1].start_s)))

    def mark_span(self, track: str, start_s: float, end_s: float, kind: str = "", comment: str = "") -> None:
        """Add a span, such as a phase, to a track of spans."""
        recording = self._session.recording
        self._session.commit(span_edits.add_spans(recording, self._track(track), [(start_s, end_s, kind, comment)]))

    def new_track(
        self, name: str, channel: str | None = None, *, holds: Literal["beats", "breaths", "markers", "spans"] = "beats"
    ) -> str:
        """Start an empty track, and return its id."""
        if holds not in ("beats", "breaths", "markers", "spans"):
            raise EditError(f"A track holds beats, breaths, markers or spans, not {holds!r}.")
        channels = self._channels(channel)[:1]
        track = track_edits.blank_track(self._session.recording, self._new_id(name), Role(holds), channels)
        self._session.commit(track_edits.add_track(track))
        return track.id

    def import_triggers(
        self,
        path: str | os.PathLike[str],
        *,
        name: str = "",
        channel: str | None = None,
        rate_hz: float | None = None,
        intervals: bool | None = None,
        day_first: bool | None = None,
    ) -> str:
        """Add a CSV list or a WFDB annotation file as a track. `rate_hz` says that it counts samples at that rate.

        `intervals` says whether it lists RR intervals, and `day_first` how to read a date such as 03/05/2024.
        """
        from beatmark.formats.importing.triggers import read_triggers

        session, marked = self._session, next(iter(self._channels(channel)), None)
        track, notes = read_triggers(
            Path(path), session.recording, rate_hz=rate_hz, channel=marked, intervals=intervals, day_first=day_first
        )
        step = track_edits.import_track(session.recording, track, Path(path), session.foreign_files(), name)
        session.commit(step)
        session.warnings += notes
        return step.edits[0].entry_id

    def import_signals(
        self, path: str | os.PathLike[str], *, rate_hz: float | None = None, kinds: Mapping[str, str] | None = None
    ) -> list[str]:
        """Add the signals of another device's recording, starting at time 0, and return their ids. See `align`."""
        from beatmark.formats.importing import read_any
        from beatmark.formats.importing.options import ImportOptions

        session, (source, notes) = self._session, read_any(Path(path), ImportOptions(rate_hz, kinds=kinds or {}))
        step = track_edits.import_signals(session.recording, source, session.foreign_files())
        session.commit(step)
        session.warnings += notes
        return [edit.entry_id for edit in step.edits]

    def copy_track(self, track: str, name: str) -> str:
        copy_id = self._new_id(name)
        self._session.commit(track_edits.copy_track(self._session.recording, self._track(track), copy_id))
        return copy_id

    def rename_track(self, track: str, name: str) -> str:
        new_id = self._new_id(name)
        self._session.commit(track_edits.rename_track(self._session.recording, self._track(track), new_id))
        return new_id

    def delete_track(self, track: str) -> None:
        self._session.commit(track_edits.delete_track(self._session.recording, self._track(track)))

    def choose_track(self, track: str) -> None:
        """Make these the beats, or breaths, that plugins take by default. Editing a track chooses it too."""
        self._session.commit(choose_track(self._session.recording, self._track(track)))

    def set_track_channel(self, track: str, channel: str | None) -> None:
        """Say which signal and lead a track belongs to."""
        self._session.commit(track_edits.link_track(self._track(track), self._channels(channel)))

    def set_sensor_kind(self, channel: str, kind: SensorKind | str) -> None:
        if kind not in set(SensorKind):
            raise EditError(f"There is no sensor kind {kind!r}. Choose from: {', '.join(SensorKind)}.")
        self._session.commit(track_edits.set_sensor_kind(self.channel(channel), SensorKind(kind)))

    def restore_first_state(self, track: str) -> None:
        """Put a track back to how it was before anyone edited it. This is an edit like any other."""
        found = self._track(track)
        self._session.commit(track_edits.restore_first_state(found, self._session.history().first_state(found.id)))

    def run(
        self,
        plugin: str,
        inputs: Sequence[str] = (),
        *,
        output: str = "",
        parameters: Mapping[str, object] | None = None,
        range_s: tuple[float, float] | None = None,
    ) -> list[str]:
        """Run a plugin in a worker process, and return its results' ids, the main one first."""
        from beatmark.editing.plugin_runs import run_plugin
        from beatmark.plugin.catalogue import load_catalogue

        references = [inputs] if isinstance(inputs, str) else inputs
        declared = load_catalogue().named(plugin)
        finished = run_plugin(self._session, declared, references, parameters, output=output, range_s=range_s)
        self._session.warnings += [f"{plugin}: {note}" for note in finished.notes]
        return finished.entry_ids

    def update_results(self) -> list[str]:
        """Make the results that are out of date again, and return their ids. `warnings` names any that are left."""
        from beatmark.editing.updating import update_results
        from beatmark.plugin.catalogue import load_catalogue

        update = update_results(self._session, load_catalogue())
        self._session.warnings += [*update.notes, *update.failures]
        return update.entry_ids

    def compare(
        self,
        reference: str,
        test: str,
        *,
        match: Literal["standard", "two-pass"] = "standard",
        start_s: float = 0.0,
        end_s: float = math.inf,
        skip_artefacts: bool = False,
        offsets: str = "auto",
        learning_period: bool = False,
    ) -> Score:
        """Score a track. `learning_period` leaves out the first five minutes, as EC57 does."""
        rules = ScoringRules(match, start_s, end_s, skip_artefacts, offsets, learning_period)
        compared = compare(self._session.recording, self._track(reference), self._track(test), rules)
        advice, labels = full_advice(self._session.recording, compared), compared.labels
        shared = overlap(self._session.recording, compared.reference, compared.test)
        label_figures, shared_figures = (None if each is None else each.figures for each in (labels, shared))
        return Score(**compared.matching.figures, advice=advice, labels=label_figures, overlap=shared_figures)

    def doubts(self, track: str) -> list[Doubt]:
        """Return where a track may be wrong, the likeliest first, but for what was found correct.

        The sum of their `errors` is how many false and missed beats the track is expected to have.
        """
        from beatmark.review.doubts import rank_doubts

        found = self._track(track)
        if not found.role.holds_points:
            raise EditError("{0} holds spans, not beats.", found.id)
        return list(
            rank_doubts(as_evidence_for(self._session.recording, found), found).left_open_by(ReviewProgress(found))
        )

    def take_fix(self, track: str, doubt: Doubt) -> None:
        """Carry out a doubt's fix, as one edit."""
        recording, found = self._session.recording, self._track(track)
        if not doubt.fix:
            raise EditError("The doubt at {0:.3f} s proposes no fix.", doubt.time_s)
        if doubt.about_label:
            row = beat_edits.row_at(found, doubt.time_s)
            self._session.commit(beat_edits.label_beats(found, [row], doubt.fix.label))
        elif doubt.is_stretch:
            self._session.commit(beat_edits.fix_stretch(recording, found, doubt.fix))
        else:
            rows = [beat_edits.row_at(found, time_s) for time_s in doubt.fix.remove_s]
            self._session.commit(beat_edits.fix_beats(recording, found, rows, doubt.fix.add_s))

    def history(self) -> list[HistoryItem]:
        """Return who changed what and when, oldest first, unsaved edits included."""
        return self._session.history().items(self._session.unsaved_changes())

    def undo(self) -> bool:
        """Take back the last edit, even a saved one. False if there is none."""
        return self._session.undo() is not None

    def redo(self) -> bool:
        return self._session.redo() is not None

    def save(self, *, keep_both: bool = False) -> dict[str, str]:
        """Write the edits into the recording.

        Raises ConflictError if someone else has changed the same track. With `keep_both`, theirs stays and ours is
        saved under a new id; the result maps the old ids to the new.
        """
        return self._session.save(keep_both=keep_both)

    def save_copy(self, destination: str | os.PathLike[str]) -> None:
        """Save into a new copy of the recording, and go on working there."""
        self._session.save_copy(Path(destination))

    def put_back_dropped(self) -> list[str]:
        """Write into the header again the entries and notes that another program dropped, and return their ids."""
        return self._session.put_back_dropped()

    def close(self, *, discard: bool = False) -> None:
        """Unsaved edits stay in the journal for `recover=True`, unless they are discarded."""
        self._session.close(discard=discard)

    def _track(self, track: str) -> Track:
        return self._session.recording.track(track)

    def _channels(self, channel: str | None) -> list[Channel]:
        return [] if channel is None else self._session.recording.resolve_channels(channel)

    def _new_id(self, name: str) -> str:
        return track_edits.new_id(self._session.recording, name, self._session.foreign_files())

    def _snapped(self, track: Track, time_s: float) -> float:
        channel = linked_channel(self._session.recording, track)
        if channel is None:
            raise EditError(f"{track.id} has no signal to snap to. Give it one with set_track_channel().")
        return snap_to_peak(channel, track, time_s) if math.isfinite(time_s) else time_s
