"""A study of simulated subjects."""

from collections.abc import Callable, Sequence
from pathlib import Path

from beatmark.formats.unisens.writing import write_recording
from beatmark.model.errors import SaveError
from beatmark.simulation import Protocol, simulate

_RATE_HZ = 500  # enough for heart sounds, and a quarter of the mat's own rate in size and time


def simulate_study(
    folder: Path,
    subject_count: int,
    protocols: Sequence[Protocol],
    *,
    duration_s: float | None = None,
    on_progress: Callable[[float], None] = lambda _: None,
) -> None:
    """Write a recording of each protocol for each subject, whose number is the seed. `on_progress` may raise."""
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise SaveError("{0} already exists.", folder)
    wanted = [(seed, protocol) for seed in range(1, subject_count + 1) for protocol in protocols]
    for number, (seed, protocol) in enumerate(wanted):
        on_progress(number / len(wanted))
        recording = simulate(protocol=protocol, seed=seed, duration_s=duration_s, rate_hz=_RATE_HZ)
        write_recording(recording, folder / recording.name)
