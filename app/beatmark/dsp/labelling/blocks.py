"""Going through a long stretch of beats in blocks, each of which has some of the patient's normal rhythm in view."""

from dataclasses import dataclass, replace

import numpy as np

from beatmark.dsp.labelling.network import BLOCK
from beatmark.model.arrays import Bools, Floats, long_runs
from beatmark.model.signals import Channel

_MARGIN = 20  # beats on either side of a block, which the next block judges better
_NORMAL_RUN = 8  # beats in a row that show the normal rhythm
_RECALLED_NORMAL, _RECALLED_ONSET = 50, 8  # beats before and after the end of the last such run
_EDGE_S = 1.5  # of signal before the first beat and after the last


@dataclass(frozen=True)
class Block:
    """Of the beats from `first` to `stop`, it judges those from `own_start` on.

    An ectopic rhythm that fills a whole block would pass as the patient's own. So where the normal rhythm ended well
    before the block, at `normal_stop`, the beats around that end are put in front of it.
    """

    first: int
    stop: int
    own_start: int
    normal_stop: int | None = None

    @property
    def own(self) -> slice:
        stop = self._present.stop
        return slice(self.own_start, stop if stop == self.stop else stop - _MARGIN)

    @property
    def kept(self) -> slice:
        """Where the own beats stand among those that are seen."""
        shift = len(self._recalled) - self._present.start
        return slice(self.own.start + shift, self.own.stop + shift)

    def seen(self, leads: list[Channel], times_s: Floats) -> tuple[list[Channel], Floats]:
        """Return the leads and the beats' times. With recalled beats, the time between is cut out of both."""
        recalled, present = self._recalled, self._present
        present_s = times_s[present.start : present.stop]
        if not recalled:
            return leads, present_s
        start_s, cut_s = times_s[recalled.start] - _EDGE_S, times_s[recalled.stop]
        spans_s = (start_s, cut_s), (present_s[0], present_s[-1] + _EDGE_S)
        seen_s = np.append(times_s[recalled.start : recalled.stop], present_s - present_s[0] + cut_s) - start_s
        return [_spliced(lead, *spans_s) for lead in leads], seen_s

    def following(self, normal: Bools) -> "Block | None":
        """Return the next block, given which of this one's own beats are normal."""
        if (own := self.own).stop == self.stop:
            return None
        runs = np.flatnonzero(long_runs(normal, longer_than=_NORMAL_RUN - 1))
        normal_stop = own.start + int(runs[-1]) + 1 if len(runs) else self.normal_stop
        return replace(self, own_start=own.stop, normal_stop=normal_stop)

    @property
    def _recalled(self) -> range:
        start = min(self.own_start - _MARGIN, self.stop - BLOCK)
        if self.normal_stop is None or self.normal_stop > start + _NORMAL_RUN:
            return range(0)
        return range(
            max(self.normal_stop - _RECALLED_NORMAL, self.first), min(self.normal_stop + _RECALLED_ONSET, start)
        )

    @property
    def _present(self) -> range:
        recalled = self._recalled
        count = BLOCK - len(recalled)
        start = max(min(self.own_start - _MARGIN, self.stop - count), recalled.stop if recalled else self.first)
        return range(start, min(start + count, self.stop))


def _spliced(lead: Channel, earlier_s: tuple[float, float], later_s: tuple[float, float]) -> Channel:
    """Join two spans without a step. What lies outside the lead is a gap."""
    parts = []
    for start_s, stop_s in (earlier_s, later_s):
        start, part = round(start_s * lead.rate_hz), np.full(round((stop_s - start_s) * lead.rate_hz) + 1, np.nan)
        inside = lead.read(max(start, 0), max(start + len(part), 0))
        part[max(-start, 0) :][: len(inside)] = inside
        parts.append(part)
    earlier, later = parts
    joined = np.append(earlier[:-1] + np.nan_to_num(later[0] - earlier[-1]), later)
    return Channel.from_values(joined, rate_hz=lead.rate_hz, kind=lead.kind)
