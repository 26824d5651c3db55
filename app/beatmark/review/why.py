"""Why a fusion has a beat at a place, or has none: its own record, set beside what the track holds now."""

from dataclasses import dataclass, field, replace
from typing import Literal
from weakref import WeakKeyDictionary

import numpy as np

from beatmark.formats.explanations import Decision, Decisions, InputPart
from beatmark.model.companions import companion_of
from beatmark.model.entries import EXPLANATION_CLASS, Attachment, Attribute, Entry
from beatmark.model.errors import FormatError
from beatmark.model.messages import Message
from beatmark.model.provenance import range_of
from beatmark.model.recording import Recording
from beatmark.model.staleness import stale_warnings
from beatmark.model.tracks import Track
from beatmark.scoring.matching import Matching

Verdict = Literal["hit", "false", "missed", "beat", "none"]
_HERE_S = 0.1501  # the window of ANSI/AAMI EC57, edges included
_NEARBY_S = 0.4  # a beat this near may be the one that the user looks for
_MATCHED_S = 1.0  # further than any trigger lies from the beat that it is matched with
_OPENED: WeakKeyDictionary[Entry, Decisions] = WeakKeyDictionary()


@dataclass(frozen=True)
class Account:
    """`time_s` is on the track's own time. `remarks` say how the track differs from what was decided.

    `problem` says why the reasons are missing or old.
    """

    track: Track
    time_s: float
    verdict: Verdict
    reason: str = ""
    decision: Decision | None = None
    weight_meaning: str = ""
    remarks: list[str] = field(default_factory=list)
    problem: str = ""
    missed_s: float | None = None  # the reference beat that was due at `time_s`

    @property
    def is_error(self) -> bool:
        return self.verdict in ("false", "missed")

    @property
    def inputs(self) -> list[InputPart]:
        """None where the decision tells nothing of any."""
        parts = self.decision.inputs if self.decision else []
        telling = any(np.isfinite([part.delay_s, part.expected_s]).any() or part.weight for part in parts)
        return parts if telling else []

    @property
    def verdict_text(self) -> str:
        texts = {"hit": "Hit", "false": "False beat", "missed": "Missed beat", "beat": "Beat", "none": "No beat"}
        return Message(texts[self.verdict])


def account_at(recording: Recording, track: Track, time_s: float, matching: Matching | None = None) -> Account:
    """It reads only what lies near the place. `matching` is the track's with a reference, if they are compared."""
    nearest = track.beats.nearest(time_s)
    beat_s = np.inf if nearest is None else float(track.beats[nearest : nearest + 1][0])
    account = Account(track, *_place(time_s, beat_s, matching))
    if matching is not None and account.verdict == "missed":
        account = replace(account, missed_s=account.time_s - matching.centre_s)
    try:
        decisions = _decisions(recording, track)
        account = _explained(account, decisions, nearest, beat_s)
    except FormatError as error:
        return replace(account, problem=Message(error))
    if stale := stale_warnings(recording, [track.id]):
        return replace(account, problem=Message("{0} These are the reasons of the run that made it.", stale[track.id]))
    return account


def _place(time_s: float, beat_s: float, matching: Matching | None) -> tuple[float, Verdict]:
    """Settle on the nearest beat or missed beat."""
    apart_s = abs(beat_s - time_s)
    if matching is None:
        return (beat_s, "beat") if apart_s <= _HERE_S else (time_s, "none")
    near = matching.within(time_s - matching.centre_s - _MATCHED_S, time_s - matching.centre_s + _MATCHED_S)
    missed_s = min((near.missed_s + matching.centre_s).tolist(), key=lambda each: abs(each - time_s), default=np.inf)
    if abs(missed_s - time_s) <= min(apart_s, _HERE_S):
        return missed_s, "missed"
    if apart_s > _HERE_S:
        return time_s, "none"
    return beat_s, "hit" if beat_s in near.hit_triggers_s else "false" if beat_s in near.false_s else "beat"


def _decisions(recording: Recording, track: Track) -> Decisions:
    if Attribute.EXPLANATION not in track.attributes:
        raise FormatError("{0} was made without an explanation.", track.stem)
    stored = companion_of(recording, track, EXPLANATION_CLASS)
    if not isinstance(stored, Attachment) or not stored.content:
        raise FormatError("The explanation of {0} is no longer in the recording.", track.stem)
    if stored not in _OPENED:
        _OPENED[stored] = Decisions(stored.content)
    return _OPENED[stored]


def _explained(account: Account, decisions: Decisions, nearest: int | None, beat_s: float) -> Account:
    track, time_s, remarks = account.track, account.time_s, list[str]()
    sample_s, apart_s = 0.5 / track.rate_hz, beat_s - time_s
    has_beat = account.verdict in ("hit", "false", "beat")
    by_hand = nearest is not None and track.events.tags_at(track.beats.rows(slice(nearest, nearest + 1)))[0].manual
    decision = decisions.beat_at(beat_s, within_s=sample_s) if abs(apart_s) <= _HERE_S else None
    if has_beat and decision is None:
        text = "This beat was added or moved by hand." if by_hand else "This beat was changed after the fusion had run."
        remarks.append(Message(text))
    elif has_beat and by_hand:
        text = (
            "This beat rests on a trigger that was placed by hand."
            if track.untouched_result
            else "This beat was edited by hand, and still lies where the fusion put it."
        )
        remarks.append(Message(text))
    decision = decision or decisions.beat_at(time_s, within_s=_HERE_S) or decisions.answering_for(time_s)
    if decision is None and not has_beat and abs(apart_s) <= _NEARBY_S:  # the triggers here may have gone into it
        decision = decisions.beat_at(beat_s, within_s=sample_s)
    if decision is not None and decision.is_beat and not _has_beat(track, decision.time_s, sample_s):
        text = "The fusion had a beat at {0:+.0f} ms, which was deleted or moved. Its reason was:"
        remarks.append(Message(text, round(1000 * (decision.time_s - time_s))))
    elif has_beat and not (decision and decision.is_beat):
        remarks.append(Message("The fusion had no beat here:"))
    elif not has_beat and decision is not None and decision.is_beat:
        remarks.append(Message("The reason for the beat at {0:+.0f} ms was:", 1000 * (decision.time_s - time_s)))
    elif not has_beat and abs(apart_s) <= _NEARBY_S:
        remarks.append(Message("The track's nearest beat lies at {0:+.0f} ms.", 1000 * apart_s))
    reason = decision.reason if decision else decisions.otherwise or Message("The fusion noted no decision here.")
    range_s = range_of(track)
    if decision is None and range_s and not range_s[0] <= time_s <= range_s[1]:
        reason = Message("The fusion ran only from {0:g} to {1:g} s.", *range_s)
    return replace(account, reason=reason, decision=decision, weight_meaning=decisions.weight_meaning, remarks=remarks)


def _has_beat(track: Track, time_s: float, sample_s: float) -> bool:
    """A decision's time is kept to the millisecond."""
    near = track.beats.between(time_s - sample_s - 0.001, time_s + sample_s + 0.001)
    return bool(near.stop > near.start)
