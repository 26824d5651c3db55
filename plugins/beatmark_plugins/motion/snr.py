"""A pulse wave's signal-to-noise ratio against a clean one, such as the resting hand's."""

from typing import Annotated

import numpy as np

from beatmark.plugin import Channel, Context, Floats, Input, Message, SensorKind, Series, Table, plugin
from beatmark.plugin.dsp import read_resampled
from beatmark_plugins.common.batches import batches, grid_length
from beatmark_plugins.common.usable import marked_on, touches
from beatmark_plugins.motion.bands import RATE_HZ, require_motion_rate

_WINDOW = 400
_WINDOW_S = _WINDOW / RATE_HZ
_LONGEST_LAG = 20
_WINDOWS_A_BATCH = 300
_CAP_DB = 60.0
_CAPTION = "The signal-to-noise ratio against the clean reference, over pieces of 2 s."
_HEADINGS = ("signal", "snr_db", "change_db", "pieces", "note")


@plugin(
    "pulse-snr",
    title="SNR against a clean pulse",
    summary="Compares a PPG, before and after cleaning, with a clean one that was recorded at the same time.",
    method="It takes the SNR as −10 log10(2 − 2r), where r is the correlation with the clean signal over 2 s (after "
    "Volmer 2010).",
)
def pulse_snr(
    signal: Annotated[Channel, Input("Signal", kinds=[SensorKind.PPG])],
    reference: Annotated[Channel, Input("Clean reference", kinds=[SensorKind.PPG], named=r"rest|ref|ruhe")],
    cleaned: Annotated[Channel | None, Input("Cleaned signal", kinds=[SensorKind.PPG], named=r"_cleaned")] = None,
    *,
    context: Context | None = None,
) -> list[Table | Series]:
    """Return the SNR over the whole time, and that of each window of 2 s (Volmer 2010).

    Windows are brought to mean 0 and SD 1, and aligned within 100 ms. So the SNR is -10 log10(2 - 2 r) for correlation
    r, up to 60 dB. A window counts only if it is whole and not flat in every input, and not marked on the reference.
    """
    tested = {"signal": signal} | ({} if cleaned is None else {"cleaned": cleaned})
    require_motion_rate([reference, *tested.values()])
    count = grid_length(reference, *tested.values(), rate_hz=RATE_HZ) // _WINDOW
    errors = np.empty((len(tested), count))
    for first, stop in batches(count, _WINDOWS_A_BATCH):
        clean = _windows(reference, first, stop)
        errors[:, first:stop] = [_least_errors(_windows(channel, first, stop), clean) for channel in tested.values()]
    starts_s = np.arange(count, dtype=np.float64) * _WINDOW_S
    counted = ~np.isnan(errors).any(axis=0) & ~touches(marked_on(context, reference), starts_s, starts_s + _WINDOW_S)
    errors[:, ~counted] = np.nan

    rows: list[list[str | float | None]] = []
    for number, channel in enumerate(tested.values()):
        if counted.any():
            totals_db = _decibels(errors[:, counted].mean(axis=1)).tolist()
            change_db = totals_db[number] - totals_db[0] if number else None
            rows.append([channel.name, totals_db[number], change_db, int(counted.sum()), ""])
        else:
            rows.append([channel.name, None, None, 0, Message("no 2 s in which all inputs are whole and changing")])
    columns = dict(zip(tested, _decibels(errors), strict=True))
    return [
        Table(_HEADINGS, rows, name=f"{signal.name}_snr", caption=_CAPTION),
        Series(starts_s + _WINDOW_S / 2, columns, unit="dB", name=f"{signal.name}_snr_course"),
    ]


def _windows(channel: Channel, first: int, stop: int) -> Floats:
    return read_resampled(channel, first * _WINDOW, stop * _WINDOW, rate_hz=RATE_HZ, held_s=1.0).reshape(-1, _WINDOW)


def _least_errors(tested: Floats, clean: Floats) -> Floats:
    """Return each pair's mean squared difference at its best lag, over the overlap."""
    errors = []
    for lag in range(-_LONGEST_LAG, _LONGEST_LAG + 1):
        ahead, behind = max(lag, 0), max(-lag, 0)
        overlaps = tested[:, ahead : _WINDOW - behind], clean[:, behind : _WINDOW - ahead]
        errors.append(((_standardised(overlaps[0]) - _standardised(overlaps[1])) ** 2).mean(axis=1))
    least: Floats = np.min(errors, axis=0)
    return least


def _standardised(windows: Floats) -> Floats:
    sds = windows.std(axis=1, keepdims=True)
    standardised: Floats = (windows - windows.mean(axis=1, keepdims=True)) / np.where(sds > 0, sds, np.nan)
    return standardised


def _decibels(errors: Floats) -> Floats:
    return -10 * np.log10(np.maximum(errors, 10 ** (-_CAP_DB / 10)))
