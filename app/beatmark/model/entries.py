"""What every entry of a recording has, and the entries that hold no samples or events."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from functools import cached_property
from pathlib import PurePosixPath

TABLE_CLASS, PLOTS_CLASS = "TABLE", "PLOTS"  # content classes of the attachments that plugins make
EXPLANATION_CLASS, TRUST_CLASS = "EXPLANATION", "TRUST"  # of the attachment and the series that go with a fused track
HELD_CLASSES = (TABLE_CLASS, PLOTS_CLASS, EXPLANATION_CLASS)  # the attachments whose content is read
ATTENDANT_CLASSES = (PLOTS_CLASS, EXPLANATION_CLASS, TRUST_CLASS)  # made with another result, which speaks for them


class Attribute:
    """Keys of `Entry.attributes`."""

    SIGNAL = "signal"  # id of the signal that a track annotates; empty for none
    LEAD = "lead"  # its channel, from 0; absent for the whole entry
    PLUGIN = "plugin"
    PLUGIN_VERSION = "pluginVersion"
    PARAMETERS = "parameters"  # JSON
    INPUTS = "inputs"  # JSON
    CORRECT = "correct."  # and a block's number: the milliseconds that a reviewer found correct as they are
    CORRECT_STRETCHES = CORRECT + "stretches"  # the seconds of the stretches that were found correct as a whole
    SEEN = "seen"  # the seconds that a reviewer has looked at
    FINISHED = "finished"
    DECISIONS = (CORRECT, FINISHED)  # how the keys of a reviewer's decisions begin
    CHOSEN = "chosen"  # a number that is highest on the track that was chosen or edited last
    BASIS = "basis"  # digests of the inputs and marks that a result was made from
    SLOTS = "slots"  # the plugin's argument that took each input
    SOLE_INPUT = "soleInput"  # on a detector's track of one of its signals: that input's number, from 0
    ALL_FUSIONS = "allFusions"  # a checksum of the id under which "Compare all fusions" made it
    PART = "part"  # a checksum that tells one run's results apart
    LABELLED = "labelledBy"  # JSON: the plugin that last suggested labels in place
    EXPLANATION = "explanation"  # a key that a fused track shares with its explanation and its trust
    TRUSTED = "trusted"  # JSON: for each column of a trust series, the entry and number of its input's channel
    BLIND = "blind"  # whether a second reading is blind, or stayed so
    DIGEST = "digest"  # of the events as the plugin made them, to notice an edit by any program

    @staticmethod
    def sensor_kind(channel_index: int) -> str:
        return f"sensor.{channel_index}"

    @staticmethod
    def sensor_guess(channel_index: int) -> str:
        """Present while the sensor kind is one that an import guessed, and that nobody has confirmed."""
        return f"sensorGuess.{channel_index}"


@dataclass(frozen=True, eq=False, kw_only=True)
class Entry:
    """One file of a recording. Entries never change: an edit puts a new one in an old one's place."""

    id: str
    content_class: str = ""
    comment: str = ""
    attributes: Mapping[str, str] = field(default_factory=dict)  # Beatmark's own notes on the entry
    groups: tuple[str, ...] = ()
    header_xml: str = ""  # the header's element as read, so that a renamed entry keeps what we do not know

    @cached_property
    def stem(self) -> str:
        """The id without its extension."""
        return PurePosixPath(self.id).stem

    def __getstate__(self) -> dict[str, object]:
        """Another process works out the cached values for itself. Another thread may add one while this is sent."""
        return {each.name: getattr(self, each.name) for each in fields(self)}


@dataclass(frozen=True, eq=False, kw_only=True)
class Attachment(Entry):
    """A file without samples or events. `content` is set only for a plugin's table, plots or explanation."""

    content: bytes | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class Unreadable(Entry):
    """An entry that the header declares, but whose file is missing or broken."""

    kind: str
    present: bool
    problem: str
    rate_hz: float | None = None
    channel_names: tuple[str, ...] = ()
    unit: str = ""
