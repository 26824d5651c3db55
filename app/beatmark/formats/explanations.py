"""An explanation as a zip file of blocks, of which only the nearest are read. docs/formats.md has the layout."""

import io
import json
import math
import re
import zipfile
import zlib
from bisect import bisect_right
from collections.abc import Mapping
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from beatmark.model.arrays import Floats, Ints
from beatmark.model.errors import FormatError
from beatmark.model.explanation import Explanation
from beatmark.model.messages import Message, Numeral, decode_message, encode_message

_VERSION = 1
_ABOUT = "about.json"
_BLOCK_ROWS = 4096
_LARGEST_MEMBER_BYTES = 2**26
_TIME_UNITS, _WEIGHT_UNITS, _FIGURE_UNITS = 1000, 100, 1000  # steps in a second, and in 1
_UNDEFINED, _LARGEST = -(2**31), 2**31 - 1
_FIXED_COLUMNS = 4  # time, whether a beat, reach and reason
_GAP = re.compile(r"\{(\w+)(?::(\+?\.\d[f%]))?\}")
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, LookupError, TypeError, OverflowError)


class InputPart(NamedTuple):
    """What one input did at a decision. NaN stands for nothing."""

    name: str
    delay_s: float
    expected_s: float
    weight: float


class Decision(NamedTuple):
    time_s: float
    is_beat: bool
    reason: str
    inputs: list[InputPart]


def explanation_bytes(explanation: Explanation) -> bytes:
    order = np.argsort(explanation.times_s, kind="stable")
    numbers = {reason: number for number, reason in enumerate(dict.fromkeys(explanation.reasons))}
    reasons = np.fromiter(map(numbers.__getitem__, explanation.reasons), np.int64, len(order))
    file, starts_ms = io.BytesIO(), []
    with zipfile.ZipFile(file, "w") as archive:
        for number, first in enumerate(range(0, len(order), _BLOCK_ROWS)):
            rows = order[first : first + _BLOCK_ROWS]
            starts_ms.append(round(float(explanation.times_s[rows[0]]) * _TIME_UNITS))
            _add(archive, str(number), _packed(_columns(explanation, rows, reasons[rows], starts_ms[-1])))
        about = {
            "version": _VERSION,
            "inputs": list(explanation.inputs),
            "figures": list(explanation.figures),
            "weight": encode_message(Message(explanation.weight_meaning)),
            "otherwise": encode_message(Message(explanation.otherwise)),
            "blocks": starts_ms,
            "reasons": [encode_message(Message(reason)) for reason in numbers],
        }
        _add(archive, _ABOUT, json.dumps(about).encode())
    return file.getvalue()


class Decisions:
    """A stored explanation. A damaged one raises `FormatError`, on opening or at the place."""

    def __init__(self, content: bytes) -> None:
        self._block = lru_cache(maxsize=4)(self._read_block)
        try:
            self._archive = zipfile.ZipFile(io.BytesIO(content))
            about: dict[str, Any] = json.loads(self._member(_ABOUT))
            if about["version"] != _VERSION:
                raise FormatError("The explanation was written by a later version of Beatmark.")
            self._inputs, self._figures = (list(map(str, about[key])) for key in ("inputs", "figures"))
            self._starts_ms, self._reasons = list(map(int, about["blocks"])), list(about["reasons"])
            self.weight_meaning, self.otherwise = (decode_message(about[key]) for key in ("weight", "otherwise"))
        except _DAMAGE as error:
            raise FormatError("The explanation's file is damaged.") from error

    def beat_at(self, time_s: float, *, within_s: float) -> Decision | None:
        """Return the nearest decision for a beat."""
        table, apart_s = self._near(time_s)
        return self._least(table, np.where((table[1] > 0) & (apart_s <= within_s + 1 / _TIME_UNITS), apart_s, np.inf))

    def answering_for(self, time_s: float) -> Decision | None:
        """Of the decisions that reach a time, return the most particular, and among those the nearest."""
        table, apart_s = self._near(time_s)
        reach_s = table[2] / _TIME_UNITS
        return self._least(table, np.where(apart_s <= reach_s + 1 / _TIME_UNITS, reach_s + apart_s, np.inf))

    def _near(self, time_s: float) -> tuple[Ints, Floats]:
        """Return the rows of the two nearest blocks, and their distances."""
        starts_ms, time_ms = self._starts_ms, time_s * _TIME_UNITS
        own = max(bisect_right(starts_ms, time_ms) - 1, 0)
        if not starts_ms:
            return np.empty((_FIXED_COLUMNS, 0), np.int64), np.empty(0)
        try:
            early = np.searchsorted(self._block(own)[0], time_ms) < _BLOCK_ROWS // 2
            numbers = [n for n in (own, own - 1 if early else own + 1) if 0 <= n < len(starts_ms)]
            table = np.hstack([self._block(number) for number in numbers])
        except _DAMAGE as error:
            raise FormatError("The explanation's file is damaged.") from error
        return table, np.abs(table[0] - time_ms) / _TIME_UNITS

    def _least(self, table: Ints, costs: Floats) -> Decision | None:
        if not np.isfinite(costs).any():
            return None
        time_ms, is_beat, _, reason, *rest = table[:, costs.argmin()].tolist()
        if not 0 <= reason < len(self._reasons):
            raise FormatError("The explanation's file is damaged.")
        values, width = [math.nan if value == _UNDEFINED else value for value in rest], len(self._inputs)
        figures = {name: value / _FIGURE_UNITS for name, value in zip(self._figures, values[3 * width :], strict=True)}
        inputs = [
            InputPart(name, delay / _TIME_UNITS, expected / _TIME_UNITS, weight / _WEIGHT_UNITS)
            for number, name in enumerate(self._inputs)
            for delay, expected, weight in [values[number : 3 * width : width]]
        ]
        sentence = _filled(decode_message(self._reasons[reason]), figures)
        return Decision(time_ms / _TIME_UNITS, bool(is_beat), sentence, inputs)

    def _read_block(self, number: int) -> Ints:
        columns = _FIXED_COLUMNS + 3 * len(self._inputs) + len(self._figures)
        planes = np.frombuffer(self._member(str(number)), np.uint8).reshape(columns, 4, -1)
        folded = np.ascontiguousarray(planes.transpose(0, 2, 1)).view("<u4")[..., 0].astype(np.int64)
        table: Ints = (folded >> 1) ^ -(folded & 1)
        table[0] = self._starts_ms[number] + np.cumsum(table[0])
        return table

    def _member(self, name: str) -> bytes:
        if self._archive.getinfo(name).file_size > _LARGEST_MEMBER_BYTES:
            raise ValueError("no explanation has so large a part")
        return self._archive.read(name)


def _columns(explanation: Explanation, rows: Ints, reasons: Ints, start_ms: int) -> Floats:
    times_s = explanation.times_s[rows]
    times_ms = np.rint(times_s * _TIME_UNITS)
    triggers_ms = np.rint((times_s + explanation.delays_s[rows].T) * _TIME_UNITS)
    return np.vstack(
        [
            np.diff(times_ms, prepend=start_ms),
            explanation.is_beat[rows],
            np.asarray(explanation.reach_s)[rows] * _TIME_UNITS,
            reasons,
            triggers_ms - times_ms,
            np.asarray(explanation.expected_s)[rows].T * _TIME_UNITS,
            explanation.weights[rows].T * _WEIGHT_UNITS,
            *(values[rows].astype(np.float64) * _FIGURE_UNITS for values in explanation.figures.values()),
        ]
    )


def _packed(columns: Floats) -> bytes:
    """Numbers deflate far better with the sign in the lowest bit, and each of their bytes in a row of its own."""
    whole = np.where(np.isnan(columns), _UNDEFINED, np.clip(np.rint(columns), -_LARGEST, _LARGEST)).astype(np.int64)
    folded = ((whole << 1) ^ (whole >> 63)).astype("<u4", order="C")
    return folded[..., np.newaxis].view(np.uint8).transpose(0, 2, 1).tobytes()


def _add(archive: zipfile.ZipFile, name: str, data: bytes) -> None:
    """The member has no date, so that the same run gives the same file."""
    archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED, compresslevel=4)


def _filled(text: str, figures: Mapping[str, float]) -> str:
    """Put the figures into the gaps of a reason and of its parts. Any other braces are the text's own."""
    if isinstance(text, Message) and text.arguments:
        return Message(text.template, *(_filled(argument, figures) for argument in text.arguments))
    gaps = _GAP.findall(text)
    if not gaps or any(name not in figures for name, _ in gaps) or re.search("[{}]", _GAP.sub("", text)):
        return text
    return Message(_GAP.sub("{}", text), *(Numeral(format(figures[name], spec or "g")) for name, spec in gaps))
