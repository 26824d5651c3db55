"""Putting body, sensors and artefacts together as a recording under the study's names."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from beatmark.model.annotations import Spans
from beatmark.model.arrays import Floats
from beatmark.model.errors import BeatmarkError
from beatmark.model.events import Events, Tag
from beatmark.model.recording import Recording
from beatmark.model.signals import Signal
from beatmark.model.tracks import Role, Track, span_events
from beatmark.simulation import electrical, mechanical
from beatmark.simulation.body import draw_body
from beatmark.simulation.chance import Chance
from beatmark.simulation.disturbances import (
    FULL_SCALE,
    SUSCEPTIBILITIES,
    Disturbance,
    disturb,
    draw_disturbances,
    quantised,
)
from beatmark.simulation.protocols import SCHEDULES_S, Phase, Protocol, full_duration_s, phases_of
from beatmark.simulation.synthesis import Part, summed

_RATES_HZ = (100, 4000)
_SHORTEST_S = 2.0
_MOST_SAMPLES = 200_000_000  # of one channel; all eleven then fill 4.4 GB
_SAMPLES_A_BLOCK = 200_000
_Samples = dict[str, NDArray[np.int16]]


class _Layout(NamedTuple):
    content_class: str
    unit: str
    lsb_value: float
    title: str
    disturbed_as: str = ""  # the name in its `Artefakt_*` entry; none for a derived channel


_CHANNELS = {
    "EKG": _Layout("ECG", "mV", 0.0002, "reference ECG", "EKG"),
    "kEKG": _Layout("ECG", "mV", 0.00015, "capacitive ECG", "kEKG"),
    "PPGRueck": _Layout("PPG", "V", 0.0001, "PPG at the back", "PPG"),
    "PPGOhr": _Layout("PPG", "V", 0.0001, "PPG ear clip", "PPGOhr"),
    "BKG": _Layout("BCG", "V", 0.0002, "ballistocardiogram", "BKG"),
    "PKG": _Layout("PCG", "V", 0.0001, "phonocardiogram", "PKG"),
    "RadarA": _Layout("RADAR", "V", 0.0001, "radar amplitude"),
    "RadarP": _Layout("RADAR", "rad", math.pi / FULL_SCALE, "radar phase"),
    "RadarI": _Layout("RADAR", "V", 0.0001, "radar, in phase", "Radar"),
    "RadarQ": _Layout("RADAR", "V", 0.0001, "radar, quadrature", "Radar"),
    "Atmung": _Layout("RESP", "V", 0.0002, "respiration belt", "Atmung"),
}


@dataclass(frozen=True, eq=False, kw_only=True)
class Truth:
    """True times in seconds, one for each beat of `EKG_Trig_A.csv`. The last beat's may lie after the end."""

    r_peak_s: Floats
    labels: tuple[str, ...]
    ppg_minimum_s: Floats
    ear_ppg_minimum_s: Floats
    bcg_h_s: Floats
    bcg_i_s: Floats
    bcg_j_s: Floats
    pcg_first_s: Floats
    pcg_second_s: Floats
    s2_s: Floats
    radar_peak_s: Floats


def simulate(
    *,
    protocol: Protocol = "rest",
    seed: int = 0,
    duration_s: float | None = None,
    rate_hz: float = 2000,
    ppg_failure: bool = False,
) -> Recording:
    """Simulate the sensor mat of Hetzel 2013, with the true beats, breaths, artefacts and phases as tracks.

    The seed chooses the subject. `duration_s` is by default the protocol's own: 600 s at rest, 330 s with manoeuvres.
    With `ppg_failure` the PPG at the back gives only drift and noise.
    """
    return simulate_with_truth(
        protocol=protocol, seed=seed, duration_s=duration_s, rate_hz=rate_hz, ppg_failure=ppg_failure
    )[0]


def simulate_with_truth(
    *,
    protocol: Protocol = "rest",
    seed: int = 0,
    duration_s: float | None = None,
    rate_hz: float = 2000,
    ppg_failure: bool = False,
) -> tuple[Recording, Truth]:
    """Return what `simulate` does, and the true time of each sensor's waves."""
    _check(protocol, seed, duration_s, rate_hz)
    rate_hz = float(rate_hz)
    count = round((duration_s or full_duration_s(protocol)) * rate_hz)
    chance, phases = Chance(seed, protocol), phases_of(protocol, count / rate_hz)
    body = draw_body(chance, phases)
    back, ear = mechanical.back_ppg(body, chance, failed=ppg_failure), mechanical.ear_ppg(body, chance)
    bcg, pcg, radar = mechanical.bcg(body, chance), mechanical.pcg(body, chance), mechanical.Radar(body, chance)
    parts = {
        "EKG": electrical.reference_ecg(body, chance),
        "kEKG": electrical.capacitive_ecg(body, chance),
        "PPGRueck": back.parts,
        "PPGOhr": ear.parts,
        "BKG": bcg.parts,
        "PKG": pcg.parts,
        "Atmung": mechanical.belt(body, chance),
    }
    artefacts = {sensor: draw_disturbances(sensor, chance, phases) for sensor in SUSCEPTIBILITIES}
    if ppg_failure:
        artefacts["PPG"] = []
    samples = _record(parts, radar, count, rate_hz)
    _disturb(samples, artefacts, chance, rate_hz)
    _derive_radar(samples)
    if ppg_failure:
        artefacts["PPG"] = [Disturbance(0.0, count / rate_hz, "flat line", 0.0)]

    last_s = (count - 1) / rate_hz
    inside = (body.beats_s >= 0) & (body.beats_s <= last_s)
    names = ("ppg_minimum", "ear_ppg_minimum", "bcg_h", "bcg_i", "bcg_j", "pcg_first", "pcg_second", "s2", "radar_peak")
    landmarks_s = (*back.landmarks_s, *ear.landmarks_s, *bcg.landmarks_s, *pcg.landmarks_s, radar.peaks_s)
    truth = Truth(
        r_peak_s=body.beats_s[inside],
        labels=tuple(body.labels[inside].tolist()),
        **{f"{name}_s": times_s[inside] for name, times_s in zip(names, landmarks_s, strict=True)},
    )
    breaths_s = body.breaths_s[(body.breaths_s >= 0) & (body.breaths_s <= last_s)]
    entries = [*_signals(samples, rate_hz), *_tracks(truth, breaths_s, artefacts, phases, rate_hz)]
    person_id = f"SIM{seed:02d}"
    recording = Recording(
        name=f"{person_id}M{1 if protocol == 'rest' else 2}",
        entries={entry.id: entry for entry in entries},
        comment=f"Simulated sensor-mat recording ({protocol}, seed {seed}). No person was measured.",
        properties={
            "simulated": "true",
            "protocol": protocol,
            "seed": str(seed),
            "personId": person_id,
            "age": str(body.subject.age_years),
            "height": str(body.subject.height_cm),
            "weight": str(body.subject.weight_kg),
            "gender": body.subject.gender,
        },
    )
    return recording, truth


def _check(protocol: str, seed: int, duration_s: float | None, rate_hz: float) -> None:
    if protocol not in SCHEDULES_S:
        raise BeatmarkError(f"There is no protocol {protocol!r}. Choose from: {', '.join(SCHEDULES_S)}.")
    if not isinstance(seed, int | np.integer) or seed < 0:
        raise BeatmarkError(f"The seed cannot be {seed!r}: it takes a whole number from 0.")
    if not _RATES_HZ[0] <= rate_hz <= _RATES_HZ[1]:
        raise BeatmarkError(f"Cannot simulate at {rate_hz:g} Hz. Choose from {_RATES_HZ[0]} to {_RATES_HZ[1]} Hz.")
    if duration_s is not None and not _SHORTEST_S <= duration_s <= _MOST_SAMPLES / rate_hz:
        raise BeatmarkError(
            f"Cannot simulate {duration_s:g} s. At {rate_hz:g} Hz, choose from {_SHORTEST_S:g} "
            f"to {_MOST_SAMPLES // rate_hz:.0f} s."
        )


def _blocks(count: int) -> Iterator[slice]:
    return (slice(start, min(start + _SAMPLES_A_BLOCK, count)) for start in range(0, count, _SAMPLES_A_BLOCK))


def _record(parts: dict[str, list[Part]], radar: mechanical.Radar, count: int, rate_hz: float) -> _Samples:
    samples: _Samples = {name: np.empty(count, dtype=np.int16) for name in _CHANNELS}
    for block in _blocks(count):
        times_s = np.arange(block.start, block.stop) / rate_hz
        values = {name: summed(own_parts, times_s, rate_hz) for name, own_parts in parts.items()}
        values["RadarI"], values["RadarQ"] = radar.sample(times_s, rate_hz)
        for name, physical in values.items():
            samples[name][block] = quantised(physical / _CHANNELS[name].lsb_value)
    return samples


def _disturb(samples: _Samples, artefacts: dict[str, list[Disturbance]], chance: Chance, rate_hz: float) -> None:
    for name, layout in _CHANNELS.items():
        rng = chance.of_recording(f"{name} artefact shapes")
        for disturbance in artefacts.get(layout.disturbed_as, []):
            disturb(samples[name], disturbance, rng, rate_hz=rate_hz, lsb_value=layout.lsb_value)


def _derive_radar(samples: _Samples) -> None:
    for block in _blocks(len(samples["RadarI"])):
        i_v, q_v = (samples[name][block] * _CHANNELS[name].lsb_value for name in ("RadarI", "RadarQ"))
        for name, physical in (("RadarA", np.hypot(i_v, q_v)), ("RadarP", np.arctan2(q_v, i_v))):
            samples[name][block] = quantised(physical / _CHANNELS[name].lsb_value)


def _signals(samples: _Samples, rate_hz: float) -> Iterator[Signal]:
    for name, layout in _CHANNELS.items():
        yield Signal(
            id=f"{name}.bin",
            content_class=layout.content_class,
            comment=f"Simulated {layout.title}",
            rate_hz=rate_hz,
            stored=samples[name][:, np.newaxis],
            channel_names=(name,),
            unit=layout.unit,
            lsb_value=layout.lsb_value,
        )


def _tracks(
    truth: Truth, breaths_s: Floats, artefacts: dict[str, list[Disturbance]], phases: list[Phase], rate_hz: float
) -> Iterator[Track]:
    def track(name: str, role: Role, events: Events) -> Track:
        comment = f"True {'phases' if role is Role.SPANS else role.value} of the simulation"
        return Track(
            id=f"{name}.csv",
            role=role,
            events=events,
            rate_hz=rate_hz,
            content_class=role.content_class,
            comment=comment,
        )

    def points(times_s: Floats, labels: tuple[str, ...]) -> Events:
        return Events.from_columns(np.rint(times_s * rate_hz).astype(np.int64), map(Tag, labels))

    def spans(rows: list[tuple[float, float, str]], *, artefacts: bool) -> Events:
        starts_s, ends_s = np.array([row[:2] for row in rows]).reshape(-1, 2).T
        return span_events(Spans(starts_s, ends_s, [row[2] for row in rows], artefacts=artefacts), rate_hz=rate_hz)

    yield track("EKG_Trig_A", Role.BEATS, points(truth.r_peak_s, truth.labels))
    yield track("Atmung_Resp_A", Role.BREATHS, points(breaths_s, ("N",) * len(breaths_s)))
    for sensor, found in artefacts.items():
        yield track(f"Artefakt_{sensor}", Role.ARTEFACTS, spans([each[:3] for each in found], artefacts=True))
    yield track("Phasen", Role.SPANS, spans([(p.start_s, p.end_s, p.name) for p in phases], artefacts=False))
