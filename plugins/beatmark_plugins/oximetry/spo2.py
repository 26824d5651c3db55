"""Oxygen saturation from raw red and infrared light."""

import math
import re
from typing import Annotated, Literal

import numpy as np
from scipy import ndimage

from beatmark.plugin import (
    ECG_KINDS,
    Beats,
    Bools,
    Channel,
    Context,
    Floats,
    HeatMap,
    Input,
    Ints,
    Message,
    Parameter,
    Plot,
    PluginError,
    SensorKind,
    Series,
    Spans,
    Table,
    empty_samples,
    plugin,
    report_note,
)
from beatmark_plugins.common.batches import batches, grid_length
from beatmark_plugins.common.labels import spans_of_labels
from beatmark_plugins.common.plots import trusted_over_time
from beatmark_plugins.common.usable import marked_on, touches
from beatmark_plugins.oximetry.calibration import Calibration
from beatmark_plugins.oximetry.classical import classical
from beatmark_plugins.oximetry.light import BLOCK, BLOCK_S, HOP, HOP_S, RATE_HZ, RAW_HINT, read_blocks, require_raw
from beatmark_plugins.oximetry.quality import POSSIBLE_RATIOS, REASONS, RatioEstimates, Rejection
from beatmark_plugins.oximetry.rscd import separate
from beatmark_plugins.oximetry.selection import choose_pulse
from beatmark_plugins.oximetry.transform import TRIALS_PERCENT, saturation_transform

Method = Literal["rscd", "dst", "rms", "min-max", "derivative"]
_Result = Series | Spans | Channel | Table

_LIGHT_KINDS = (SensorKind.PPG, SensorKind.OTHER)
_RED = r"(ppg|pleth|led|(?<![a-z]))(?<!infra[ _-])(red|rot)(?![a-z])|660"
_INFRARED = r"infra|(ppg|pleth|led|(?<![a-z]))ir(?![a-z])|880|905|940"
_BLOCKS_A_BATCH = 200
_NEIGHBOURS = 12  # blocks on each side of a batch, which help to choose the pulse
_HIGH_HZ = 5.0
_RSCD_HIGH_HZ = 10.0  # the harmonics tell a fast pulse from motion
_JUMP_BLOCKS = 5
_LARGEST_JUMP = 0.15  # in R
_MAP_COLUMNS = 120
_BLOCKS_CAPTION = "The saturation and the ratio of red to infrared in each block, with the reason if it is unreliable."
_TRANSFORM_CAPTION = "The power left at each trial saturation, which peaks at those of the pulse and the motion."


@plugin(
    "spo2",
    title="Oxygen saturation",
    summary="Estimates SpO2 from raw red and infrared PPG, also during motion. Checked on constructed signals only.",
    margin_s=30,
    method="It estimates the saturation from red and infrared light by the method '{method}', after Volmer (2010). "
    "It has been checked on constructed signals only.",
)
def spo2(
    red: Annotated[Channel, Input("Red", kinds=_LIGHT_KINDS, named=_RED)],
    infrared: Annotated[Channel | None, Input("Infrared", kinds=_LIGHT_KINDS, named=_INFRARED)] = None,
    beats: Annotated[Beats | None, Input("ECG beats", kinds=ECG_KINDS)] = None,
    *,
    method: Annotated[Method, Parameter("Method", help="Only RSCD and DST withstand motion.")] = "rscd",
    pulse_source: Annotated[
        Literal["auto", "entropy"],
        Parameter("Choice of the pulse", help="For RSCD. Entropy is the published rule, and often takes the motion."),
    ] = "auto",
    calibration_a: Annotated[float, Parameter("Calibration a", help="SpO2 = (a − b R) / (c − d R)")] = 1.0,
    calibration_b: Annotated[float, Parameter("Calibration b")] = 0.55,
    calibration_c: Annotated[float, Parameter("Calibration c")] = 0.9,
    calibration_d: Annotated[float, Parameter("Calibration d")] = 0.35,
    context: Context | None = None,
) -> list[_Result]:
    """Return the saturation of blocks of 10.24 s that overlap by half, their R, and the unreliable ones with reasons.

    An unreliable block's value moves from the column `spo2` to `unreliable`. RSCD adds the pulse wave, as percent of
    the infrared level, and DST its map of power against saturation.
    """
    if infrared is None or infrared is red or (red.name and infrared.key == red.key):
        text = (
            "A single pleth channel cannot give SpO2, and there is only {0}. "
            "{1} If the recording has both, name them as inputs, red first."
        )
        raise PluginError(text, red.name or Message("one"), RAW_HINT)
    calibration = Calibration(calibration_a, calibration_b, calibration_c, calibration_d)
    if re.search(_INFRARED, red.name.lower()) and re.search(_RED, infrared.name.lower()):
        report_note("{0} was taken as red and {1} as infrared. Are they the wrong way round?", red.name, infrared.name)
    require_raw(red)
    require_raw(infrared)
    length = grid_length(red, infrared, rate_hz=RATE_HZ)
    if length < BLOCK:
        report_note("Saturation takes at least {0:g} s of signal.", BLOCK_S)
        return [Series(np.empty(0), {"spo2": np.empty(0)}, unit="%", name="spo2")]

    estimates, extras = _estimate(red, infrared, beats, method, calibration, by_entropy=pulse_source == "entropy")
    whole = slice(1, length // HOP)  # the other blocks are partly mirrored, and serve only the waves
    estimates = RatioEstimates._make(field[whole] for field in estimates)
    ratios, _, rejections = estimates
    times_s = np.arange(whole.start, whole.stop, dtype=np.float64) * HOP_S
    impossible = (ratios < POSSIBLE_RATIOS[0]) | (ratios > POSSIBLE_RATIOS[1])
    rejections[impossible & (rejections == Rejection.NONE)] = Rejection.IMPOSSIBLE
    rejections[_jumps(ratios, rejections == Rejection.NONE)] = Rejection.JUMP
    rejections[touches(marked_on(context, red, infrared), times_s - HOP_S, times_s + HOP_S)] = Rejection.MARKED
    percent, reliable = np.clip(calibration.percent(ratios), 0, 100), rejections == Rejection.NONE
    if not reliable.all():
        commonest = REASONS[np.bincount(rejections[~reliable]).argmax()]
        text = "{0} of {1} blocks are unreliable, most often for: {2}."
        report_note(text, np.sum(~reliable), len(rejections), commonest)
    columns = {"spo2": np.where(reliable, percent, np.nan), "unreliable": np.where(reliable, np.nan, percent)}
    edges_s = np.append(times_s, times_s[-1] + HOP_S) - HOP_S / 2
    return [
        Series(times_s, columns, unit="%", name="spo2"),
        *extras,
        _blocks_table(times_s, percent, estimates, (context or Context()).origin_s),
        spans_of_labels(rejections, REASONS, edges_s, name="spo2_unreliable"),
    ]


def _estimate(
    red: Channel, infrared: Channel, beats: Beats | None, method: Method, calibration: Calibration, *, by_entropy: bool
) -> tuple[RatioEstimates, list[_Result]]:
    length = grid_length(red, infrared, rate_hz=RATE_HZ)
    count = -(-length // HOP) + 1
    ratios = np.full(count, np.nan)
    estimates = RatioEstimates(ratios, ratios.copy(), np.full(count, Rejection.GAP, dtype=np.int64))
    wave = empty_samples(length if method == "rscd" else 0)
    powers = np.zeros((min(count, _MAP_COLUMNS), len(TRIALS_PERCENT)))
    high_hz, neighbours = (_RSCD_HIGH_HZ, _NEIGHBOURS) if method == "rscd" else (_HIGH_HZ, 0)
    for start, stop in batches(count, _BLOCKS_A_BATCH):
        numbers = np.arange(max(start - neighbours, 0), min(stop + neighbours, count))
        blocks = read_blocks(red, infrared, int(numbers[0]), int(numbers[-1]) + 1, length=length, high_hz=high_hz)
        complete = ~np.isnan(blocks).any(axis=(1, 2))
        tapered = np.full(blocks.shape, np.nan)
        if complete.any():
            known, blocks = numbers[complete], blocks[complete]
            if method == "rscd":
                heart_rates_hz = _heart_rates_hz(beats, known.astype(np.float64) * HOP_S)
                found, tapered[complete] = choose_pulse(separate(blocks), heart_rates_hz, by_entropy=by_entropy)
            elif method == "dst":
                found, curves = saturation_transform(blocks, calibration)
                np.maximum.at(powers, known * len(powers) // count, curves)
            else:
                found = classical(blocks, method)
            own = (known >= start) & (known < stop)
            estimates.ratios[known[own]] = found.ratios[own]
            estimates.other_ratios[known[own]] = found.other_ratios[own]
            estimates.rejections[known[own]] = found.rejections[own]
        if method == "rscd":
            added = (tapered[:-1, 0, HOP:] + tapered[1:, 0, :HOP])[start - numbers[0] : stop - numbers[0]]
            wave[start * HOP : stop * HOP] = 100 * added.ravel()[: max(length - start * HOP, 0)]
    if method == "dst":
        return estimates, [_transform_table(powers, (count - 0.5) * HOP_S)]
    if method == "rscd":
        return estimates, [Channel.from_values(wave, rate_hz=RATE_HZ, kind=SensorKind.PPG, name="spo2_pulse", unit="%")]
    return estimates, []


def _jumps(ratios: Floats, trusted: Bools) -> Ints:
    """Return the trusted blocks that stand out from their neighbours. A steady fall, however steep, does not."""
    numbers = np.flatnonzero(trusted)
    medians = ndimage.median_filter(ratios[numbers], _JUMP_BLOCKS, mode="nearest")
    jumping: Ints = numbers[np.abs(ratios[numbers] - medians) > _LARGEST_JUMP]
    return jumping


def _heart_rates_hz(beats: Beats | None, centres_s: Floats) -> Floats:
    rates_hz = np.full(len(centres_s), np.nan)
    if beats is not None:
        bounds = np.searchsorted(beats.times_s, np.add.outer(centres_s, [-HOP_S, HOP_S]))
        for number, (first, stop) in enumerate(bounds):
            if stop - first > 3 and (median_rr_s := np.median(np.diff(beats.times_s[first:stop]))):
                rates_hz[number] = 1 / median_rr_s
    return rates_hz


def _blocks_table(times_s: Floats, percent: Floats, estimates: RatioEstimates, origin_s: float) -> Table:
    numbers = np.column_stack([origin_s + times_s, percent, estimates.ratios, estimates.other_ratios]).tolist()
    rows = [
        [*(None if math.isnan(number) else number for number in row), "" if code == Rejection.NONE else REASONS[code]]
        for row, code in zip(numbers, estimates.rejections.tolist(), strict=True)
    ]
    trusted = estimates.rejections == Rejection.NONE
    plots = trusted_over_time(Message("Oxygen saturation"), "SpO2 (%)", times_s, percent, trusted)
    headings = ["centre_s", "spo2_percent", "pulse_ratio", "other_ratio", "note"]
    return Table(headings, rows, name="spo2_blocks", plots=plots, caption=_BLOCKS_CAPTION)


def _transform_table(powers: Floats, end_s: float) -> Table:
    heat = HeatMap(powers.T, (-HOP_S / 2, end_s), (TRIALS_PERCENT[0], TRIALS_PERCENT[-1]), "Remaining power")
    plot = Plot(Message("Saturation transform"), "Time (s)", "Trial saturation (%)", heat_map=heat, over_time=True)
    rows = list(zip(TRIALS_PERCENT.tolist(), powers.mean(axis=0).tolist(), strict=True))
    headings = ["saturation_percent", "mean_power"]
    return Table(headings, rows, name="spo2_transform", plots=[plot], caption=_TRANSFORM_CAPTION)
