"""The truth of a simulation as tracks."""

from collections.abc import Sequence

import numpy as np

from beatmark.model.annotations import Spans
from beatmark.model.arrays import Floats
from beatmark.model.events import Events, Tag
from beatmark.model.tracks import Role, Track, span_events
from beatmark.simulation.protocols import Phase


def point_track(name: str, role: Role, times_s: Floats, labels: Sequence[str], rate_hz: float) -> Track:
    events = Events.from_columns(np.rint(times_s * rate_hz).astype(np.int64), map(Tag, labels))
    return _track(name, role, events, rate_hz)


def span_track(name: str, role: Role, rows: Sequence[tuple[float, float, str]], rate_hz: float) -> Track:
    starts_s, ends_s = np.array([row[:2] for row in rows]).reshape(-1, 2).T
    spans = Spans(starts_s, ends_s, [row[2] for row in rows], artefacts=role is Role.ARTEFACTS)
    return _track(name, role, span_events(spans, rate_hz=rate_hz), rate_hz)


def phase_track(phases: list[Phase], rate_hz: float) -> Track:
    return span_track("Phasen", Role.SPANS, [(phase.start_s, phase.end_s, phase.name) for phase in phases], rate_hz)


def _track(name: str, role: Role, events: Events, rate_hz: float) -> Track:
    comment = f"True {'phases' if role is Role.SPANS else role.value} of the simulation"
    return Track(
        id=f"{name}.csv", role=role, events=events, rate_hz=rate_hz, content_class=role.content_class, comment=comment
    )
