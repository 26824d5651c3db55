"""What follows a plugin's run: which results are shown, compared and edited."""

from weakref import WeakKeyDictionary

from PySide6.QtCore import Signal

from beatmark.editing.all_fusions import Fused
from beatmark.editing.cleaner_lead import CleanerLead
from beatmark.editing.plugin_runs import Finished, describe_result
from beatmark.formats.tables import is_table
from beatmark.gui.state import ChannelSetup, Comparisons, Document, Navigator, Selection, StatusMessages
from beatmark.gui.state.part import StatePart
from beatmark.gui.widgets.translation import tr
from beatmark.model import signals
from beatmark.model.beat_classes import suggested_count, suggestions_text
from beatmark.model.entries import Attribute, Entry
from beatmark.model.labels import IRREGULAR_RHYTHM
from beatmark.model.messages import Message
from beatmark.model.tracks import Role, Track
from beatmark.plugin.declaration import Purpose
from beatmark.scoring.comparison import late_start_text


class PluginResults(StatePart):
    """Tracks show by themselves. The signals tell the page of the results that it must bring into view."""

    proposals_made = Signal()
    labels_made = Signal()
    irregular_spans_made = Signal()
    table_made = Signal(str)  # its id
    signal_made = Signal()  # it is the current channel now
    cleaner_lead_found = Signal()
    fusions_made = Signal(object)  # with what was left out, and other notes
    notes_made = Signal(object)  # as a Qt list, messages would lose their templates

    def __init__(
        self,
        document: Document,
        setup: ChannelSetup,
        selection: Selection,
        comparisons: Comparisons,
        navigator: Navigator,
        status: StatusMessages,
    ) -> None:
        super().__init__(document)
        self._document, self._setup, self._selection = document, setup, selection
        self._comparisons, self._navigator, self._status = comparisons, navigator, status
        self.cleaner_leads: WeakKeyDictionary[Entry, CleanerLead] = WeakKeyDictionary()  # for these very results

    def present(self, finished: Finished, purpose: Purpose, *, keep_earlier: bool = False) -> str:
        """Lead on to a run's committed results, and return a sentence that lists them."""
        entries = [self._document.recording.entries[entry_id] for entry_id in finished.entry_ids]
        main, made = entries[0], tr("Made {0}.", Message.joined(map(describe_result, entries), ", "))
        made = tr("Labelled {0}.", describe_result(main)) if finished.in_place else made
        suggested = suggestions_text(main) if isinstance(main, Track) and suggested_count(main) else ""
        suggested = suggested and tr("Suggested: {0}.", suggested)
        self._status.post(f"{made} {suggested}".strip())
        self.note_cleaner_lead(finished)
        self._setup.set_tracks_hidden(*finished.entry_ids, hidden=False)
        if isinstance(main, Track) and not finished.in_place:
            self._compare(main, keep_earlier)
            if purpose is Purpose.DETECT and main.role.holds_triggers and not self._is_user_at_work():
                self._selection.activate(main.id)
                editing = tr("You are now editing {0}. Press J to go through its doubts.", main.stem)
                self._status.post(f"{editing} {suggested}".strip())
            lane = next((tracks for tracks in self._document.scene.tracks_on.values() if main in tracks), [])
            # A lead's own marks would cover the merged ones.
            self._setup.set_tracks_hidden(*(track.id for track in lane if track in entries[1:]), hidden=True)
        if isinstance(main, Track) and main.role is Role.PROPOSALS:
            self.proposals_made.emit()
            self._navigator.next_proposal()
        elif finished.in_place and main is self._selection.active_track:
            self.labels_made.emit()
        elif isinstance(main, Track) and self._holds_irregular_rhythm(main):
            self.irregular_spans_made.emit()
        elif tables := [entry for entry in entries if is_table(entry)]:
            self.table_made.emit(tables[0].id)
        self.notes_made.emit(finished.notes)
        if isinstance(main, signals.Signal):
            self._setup.make_current(main.channels[0])
            self.signal_made.emit()
        return made

    def present_fusions(self, fused: Fused, reference_id: str) -> None:
        """Show the fusions beside the reference; without one, beside the first of them."""
        reference_id, *test_ids = [reference_id, *fused.track_ids] if reference_id else fused.track_ids
        notes = list(fused.left_out)
        # The lanes are for the fusions. The sensors' own tracks stay in view, on their signals.
        others = {*fused.other_ids, *self._comparisons.choice.test_ids} - {reference_id}
        loose = [track.id for track in self._document.scene.loose_tracks if track.id in others]
        self._setup.set_tracks_hidden(*loose, hidden=True)
        self._setup.set_tracks_hidden(*fused.track_ids, hidden=False)
        self._comparisons.choose(reference_id=reference_id, test_ids=tuple(test_ids))
        if late := [each.test.stem for each in self._comparisons.current if each.is_delayed]:
            self._comparisons.set_rules(method="two-pass", offsets="auto")
            notes.append(Message("Matching is now two-pass, because of the steady delay of {0}.", ", ".join(late)))
        notes += filter(None, map(late_start_text, self._comparisons.current))
        if reference_id in fused.track_ids:
            text = "There is no reference, so the figures show agreement with {0}, not accuracy."
            notes.insert(0, Message(text, self._document.recording.track(reference_id).stem))
        self._status.post(tr("Fusions made: {0}. Press D for the next disagreement.", len(fused.track_ids)))
        self.fusions_made.emit([*notes, *fused.notes])

    def _holds_irregular_rhythm(self, track: Track) -> bool:
        spans = track.span_table.take(slice(1)) if track.role is Role.SPANS else []
        return self._selection.trigger_track is not None and any(span.kind == IRREGULAR_RHYTHM for span in spans)

    def note_cleaner_lead(self, finished: Finished) -> None:
        if finished.cleaner is not None:
            entries = filter(None, map(self._document.recording.entries.get, finished.entry_ids))
            self.cleaner_leads.update(dict.fromkeys(entries, finished.cleaner))
            self.cleaner_lead_found.emit()

    def _is_user_at_work(self) -> bool:
        """Unless the user is at work on another track, a detector's result is what they will want to correct."""
        track = self._selection.active_track
        if track is None or self._comparisons.current:
            return track is not None
        chosen_by_hand = Attribute.CHOSEN in track.attributes or any(tag.manual for tag in track.events.tags)
        return chosen_by_hand and not track.untouched_result

    def _compare(self, made: Track, keep_earlier: bool) -> None:
        """Add a new track to the comparison, with the plugin's earlier results if those were kept for that."""
        reference, test_ids = self._comparisons.reference, self._comparisons.choice.test_ids
        if reference is not None and made.role is reference.role and (test_ids or keep_earlier):
            tracks = self._document.recording.tracks if keep_earlier else [made]
            added = [track.id for track in tracks if _origin(track) == _origin(made)]
            self._comparisons.choose(reference_id=reference.id, test_ids=tuple(dict.fromkeys([*test_ids, *added])))


def _origin(track: Track) -> tuple[str | None, str | None]:
    return track.attributes.get(Attribute.PLUGIN), track.attributes.get(Attribute.INPUTS)
