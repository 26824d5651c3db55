"""Working through a long signal in overlapping pieces, so that memory does not grow with its length."""

from collections.abc import Iterator
from typing import NamedTuple

from beatmark.plugin import Channel, report_progress

_SAMPLES_A_PIECE = 2_000_000


class Piece(NamedTuple):
    """Read samples `start` to `stop`; the piece answers for `own_start` to `own_stop`, and the rest is margin."""

    start: int
    stop: int
    own_start: int
    own_stop: int

    @property
    def own(self) -> slice:
        """The piece's own part of the samples that were read."""
        return slice(self.own_start - self.start, self.own_stop - self.start)


def pieces(
    channel: Channel, *, margin_s: float, length_s: float | None = None, progress: tuple[float, float] = (0.0, 1.0)
) -> Iterator[Piece]:
    """Cover a channel with pieces of equal length, and move the progress bar between the two given shares."""
    longest = max(round(length_s * channel.rate_hz), 1) if length_s else _SAMPLES_A_PIECE
    count, margin = -(-len(channel) // longest), round(margin_s * channel.rate_hz)
    for number in range(count):
        own_start, own_stop = number * len(channel) // count, (number + 1) * len(channel) // count
        yield Piece(max(own_start - margin, 0), min(own_stop + margin, len(channel)), own_start, own_stop)
        report_progress(progress[0] + (progress[1] - progress[0]) * (number + 1) / count)
