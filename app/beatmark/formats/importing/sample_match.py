"""Whether a recording that names no origin was made from a file, judged by their samples."""

from collections.abc import Callable
from enum import Enum, auto
from pathlib import Path

import numpy as np

from beatmark.formats.importing.importers import importer_for
from beatmark.formats.importing.options import ImportOptions
from beatmark.formats.importing.running import read_with
from beatmark.formats.unisens.reading import read_recording
from beatmark.model.arrays import Floats
from beatmark.model.errors import FormatError
from beatmark.model.signals import Channel

_COMPARED_SAMPLES = 5000
_TOLERANCE = 1e-4  # of the range; an import may have rounded to single precision


class SampleMatch(Enum):
    SAME = auto()
    POSSIBLE = auto()
    DIFFERENT = auto()


def match_samples(source: Path, folder: Path, on_progress: Callable[[float], None] = lambda _: None) -> SampleMatch:
    """Compare how the channels begin and end. Rate and length may differ, as a rate can be given and a gap closed."""
    held = read_recording(folder).recording.channels
    if not held:
        return SampleMatch.POSSIBLE
    importer = importer_for(source)
    try:
        options = ImportOptions(rate_hz=held[0].rate_hz if importer.takes_rate else None)
        channels = read_with(importer, source, options, on_progress).recording.channels
    except FormatError:
        return SampleMatch.POSSIBLE
    held_ends = [_ends(channel) for channel in held]
    found = [
        (any(_agree(values, other[side]) for other in held_ends), len(np.unique(values)) > 1)
        for channel in channels
        for side, values in enumerate(_ends(channel))
    ]
    telling = [agrees for agrees, varies in found if varies]  # flat stretches are alike in everybody
    if all(agrees for agrees, _ in found):
        return SampleMatch.SAME if telling else SampleMatch.POSSIBLE
    return SampleMatch.POSSIBLE if any(telling) else SampleMatch.DIFFERENT


def _ends(channel: Channel) -> tuple[Floats, Floats]:
    """Return the first samples, and the last ones backwards, without gaps."""
    first, last = channel.read(0, _COMPARED_SAMPLES), channel.read(len(channel) - _COMPARED_SAMPLES)[::-1]
    return first[np.isfinite(first)], last[np.isfinite(last)]


def _agree(one: Floats, other: Floats) -> bool:
    if not (count := min(len(one), len(other))):
        return len(one) == len(other)
    return bool(np.allclose(one[:count], other[:count], rtol=1e-6, atol=_TOLERANCE * np.ptp(one)))
