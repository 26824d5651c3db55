"""How many digits a figure gets in the window and in reports. Files keep them all."""

import math
import re
from functools import lru_cache

from beatmark.formats.spreadsheet import Cell
from beatmark.model.figures import UNDEFINED, figure, share_text
from beatmark.model.messages import Numeral

_DECIMALS_BY_UNIT = {"ms": 1, "bpm": 1, "/min": 1, "dB": 1, "%": 1, "Hz": 3}
_UNIT = re.compile(r"\(([^()]+)\)$")
_SCORE = re.compile(
    r"(?<!\w)(Se|F1|\+P|Sensitivity|Positive predictivity)(?!\w)"
)  # methods differ in the second decimal
_P_VALUE = re.compile(r"p( |,|$)")
_SIGNIFICANT = 3
_SMALLEST_P = 0.001


def figure_text(cell: Cell, name: str) -> str:
    """Write a cell of the column that is shown as `name`: by the unit in its brackets, or else with three digits."""
    if isinstance(cell, str):
        return cell
    if cell is None or not math.isfinite(cell):
        return UNDEFINED
    unit, is_score, is_p = _traits(name)
    if is_p and 0 <= cell <= 1:
        return Numeral(f"< {_SMALLEST_P}") if cell < _SMALLEST_P else figure(cell, 3)
    if isinstance(cell, int) or (unit not in _DECIMALS_BY_UNIT and float(cell).is_integer() and abs(cell) < 1e15):
        return str(int(cell))
    if unit == "%" or is_score:
        decimals = 2 if is_score or 0 < abs(cell) < 1 else 1
        return share_text(cell, decimals) if cell == 0 or abs(cell) >= 0.005 else Numeral(f"{cell:.1g}")
    if unit in _DECIMALS_BY_UNIT:
        return figure(round(cell, _DECIMALS_BY_UNIT[unit]) + 0.0, _DECIMALS_BY_UNIT[unit])  # and never -0.0
    if unit == "s" and abs(cell) >= 1:  # a time must still tell one beat from the next
        return figure(cell, 2)
    if not 1e-4 <= abs(cell) < 1e9:
        return Numeral(f"{cell:.{_SIGNIFICANT - 1}e}")
    return figure(cell, max(_SIGNIFICANT - 1 - math.floor(math.log10(abs(float(f"{cell:.{_SIGNIFICANT}g}")))), 0))


@lru_cache(maxsize=1024)
def _traits(name: str) -> tuple[str, bool, bool]:
    unit = found[1] if (found := _UNIT.search(name)) else ""
    return unit, unit in ("", "%") and bool(_SCORE.search(name)), bool(_P_VALUE.match(name))
