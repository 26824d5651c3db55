"""The traces of a pacemaker's stimulus. It leaps from a calm baseline, whereas a QRS complex gathers speed."""

import math

import numpy as np

from beatmark.dsp.compiled import compiled
from beatmark.model.arrays import Floats
from beatmark.model.signals import Channel

EDGES = 5
_RISE_S = 0.008  # of a stimulus, as recorders show it
_QRS_S, _CALM_S = (-0.14, 0.06), (0.14, 0.24)  # from the centre of the beat
_REACH_S = 0.3
_FLOOR = 0.01  # of the usual QRS height


def steepest_edges(lead: Channel, centres_s: Floats, height: float) -> Floats:
    """Return `EDGES` features for each beat. `height` is that of the lead's usual QRS complex.

    They are logarithms: the steepest rise, against it the highest leap and the sharpest peak, and the leap against the
    highest one that noise makes in the ST segment. The last is the leap's lag from the centre, in 0.1 s.
    """
    first = max(math.floor((centres_s.min() - _REACH_S) * lead.rate_hz), 0)
    raw = lead.read(first, max(math.ceil((centres_s.max() + _REACH_S) * lead.rate_hz), first))
    found = _edges(raw, centres_s * lead.rate_hz - first, lead.rate_hz)
    leap, rise, peak, noise = np.log(found[:, :-1].T / height + _FLOOR)
    return np.column_stack([rise, leap - rise, peak - rise, leap - noise, found[:, -1]])


@compiled
def _edges(values: Floats, centres: Floats, rate_hz: float) -> Floats:
    """Values between the samples are interpolated, so that the rate matters little."""
    found, rise = np.zeros((len(centres), EDGES)), _RISE_S * rate_hz
    whole, half = int(rise), int(rise / 2)
    part, half_part, calm = rise - whole, rise / 2 - half, max(round(rise), 1)
    for beat, centre in enumerate(centres):
        for column, (start_s, end_s) in ((0, _QRS_S), (3, _CALM_S)):
            start, stop = int(centre + start_s * rate_hz), int(centre + end_s * rate_hz)
            for at in range(max(start, 3 * calm), min(stop, len(values) - whole - 1)):
                here = values[at]
                step = abs((1 - part) * values[at + whole] + part * values[at + whole + 1] - here)
                step = max(step, abs(values[at + half + 1] - here) * min(rise / (half + 1), 1))
                unrest = max(abs(values[at - calm] - here), abs(values[at - 3 * calm] - here))
                if step - unrest > found[beat, column]:
                    found[beat, column] = step - unrest
                    if column == 0:
                        found[beat, 4] = 10 * (at - centre) / rate_hz
                if column == 0:
                    sides = (1 - half_part) * (values[at - half] + values[at + half])
                    sides += half_part * (values[at - half - 1] + values[at + half + 1])
                    if step > found[beat, 1]:
                        found[beat, 1] = step
                    if abs(2 * here - sides) > found[beat, 2]:
                        found[beat, 2] = abs(2 * here - sides)
    return found
