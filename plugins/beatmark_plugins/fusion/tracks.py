"""What several fusions need to know about their inputs."""

from collections.abc import Iterable

from beatmark.plugin import Beats


def finest_rate_hz(tracks: Iterable[Beats]) -> float:
    """Return the highest rate among the tracks, taking a track's signal's where it has none; 0 if none is known."""
    return max(track.rate_hz or (0.0 if track.channel is None else track.channel.rate_hz) for track in tracks)
