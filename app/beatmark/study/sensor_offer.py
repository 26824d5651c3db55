"""What there is to choose from before the sensors are scored."""

from collections import Counter
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from beatmark.model.errors import BeatmarkError
from beatmark.model.links import likely_reference
from beatmark.model.recording import Recording
from beatmark.model.sensors import SensorKind
from beatmark.model.tracks import Role, Track
from beatmark.plugin.catalogue import DETECTOR, load_catalogue
from beatmark.plugin.declaration import Declaration
from beatmark.study.running import each_of
from beatmark.study.sensors import is_the_references, sensors_in


class OfferedSensor(NamedTuple):
    key: str
    name: str
    kind: SensorKind
    recordings: int
    own: bool  # the reference's, in any recording


class SensorOffer(NamedTuple):
    declared: Declaration
    references: dict[str, int]  # each track of beats, and in how many recordings it is
    reference_id: str
    sensors: list[OfferedSensor]


def sensor_offer(
    paths: Sequence[Path], read: Callable[[Path], Recording], reference_id: str, on_progress: Callable[[float], None]
) -> SensorOffer:
    """Where no recording has `reference_id`, take the likely reference of the first that has one."""
    declared, references = load_catalogue().named(DETECTOR), Counter[str]()
    sensors: dict[str, OfferedSensor] = {}
    likely = ""
    for number, path in enumerate(paths):
        on_progress(number / len(paths))
        ((_, recording),) = each_of([path], read)  # one at a time, so that a study is never held whole
        if isinstance(recording, BeatmarkError):
            continue  # the run says so
        references.update(track.id for track in recording.tracks if track.role is Role.BEATS)
        likely = likely or getattr(likely_reference(recording, recording.tracks), "id", "")
        reference = recording.entries.get(reference_id)
        for sensor in sensors_in(recording, declared):
            own = isinstance(reference, Track) and is_the_references(recording, reference, sensor)
            known = sensors.get(sensor.key, OfferedSensor(sensor.key, sensor.name, sensor.kind, 0, False))
            sensors[sensor.key] = known._replace(recordings=known.recordings + 1, own=known.own or own)
    if likely and reference_id not in references:
        return sensor_offer(paths, read, likely, on_progress)
    return SensorOffer(declared, dict(references), reference_id if references else "", list(sensors.values()))
