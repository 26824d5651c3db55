"""Many tiles in rows: which are in view, and which are selected."""

import numpy as np
from PySide6.QtCore import QObject, Signal

from beatmark.gui.state.part import StatePart
from beatmark.model.arrays import Bools, Ints


class TileGrid(StatePart):
    """Tiles are numbered row by row. It scrolls by whole rows, so that no tile is half in view."""

    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.columns, self.rows = 10, 10
        self.top_row = self.current = self._anchor = 0
        self.selected: Bools = np.zeros(0, np.bool_)

    def __len__(self) -> int:
        return len(self.selected)

    @property
    def in_view(self) -> range:
        return range(self.top_row * self.columns, min((self.top_row + self.rows) * self.columns, len(self)))

    @property
    def last_top_row(self) -> int:
        return max(-(-len(self) // self.columns) - self.rows, 0)

    @property
    def selected_count(self) -> int:
        return int(np.count_nonzero(self.selected))

    @property
    def selected_in_view(self) -> int:
        return int(np.count_nonzero(self.selected[self.in_view.start : self.in_view.stop]))

    def fill(self, count: int) -> None:
        self.selected, self.top_row, self.current, self._anchor = np.zeros(count, np.bool_), 0, 0, 0
        self.changed.emit()

    def set_size(self, columns: int, rows: int) -> None:
        if (columns, rows) != (self.columns, self.rows):
            first, self.columns, self.rows = self.in_view.start, columns, rows
            self.scroll_to(first // columns)

    def scroll_to(self, row: int) -> None:
        self.top_row = min(max(row, 0), self.last_top_row)
        self.changed.emit()

    def reveal(self, number: int) -> None:
        row = number // self.columns
        self.scroll_to(min(max(self.top_row, row - self.rows + 1), row))

    def turn(self, direction: int) -> None:
        """Show the next or the previous screen, with nothing selected."""
        self.selected[:] = False
        self.top_row = min(max(self.top_row + direction * self.rows, 0), self.last_top_row)
        self.current = self._anchor = self.in_view.start
        self.changed.emit()

    def pick(self, number: int, *, extend: bool = False, add: bool = False) -> None:
        """Select a tile, or with `extend` all from the one picked before. With `add`, the others stay as they are."""
        if not len(self):
            return
        self.current = number = min(max(number, 0), len(self) - 1)
        if not add:
            self.selected[:] = False
        if extend:
            self.selected[min(self._anchor, number) : max(self._anchor, number) + 1] = True
        else:
            self.selected[number], self._anchor = not self.selected[number], number
        self.reveal(number)

    def step(self, tiles: int, *, extend: bool = False) -> None:
        """With nothing selected in view, the first step only selects a tile there."""
        if self.current not in self.in_view:
            self.current = self.in_view.start
            self._anchor = self._anchor if extend and self.selected_count else self.current
        starts = not extend and not self.selected_in_view
        self.pick(self.current + (0 if starts else tiles), extend=extend)

    def block(self, corner: tuple[int, int], other: tuple[int, int]) -> Ints:
        """Return the tiles from one row and column to another."""
        (top, bottom), (left, right) = sorted((corner[0], other[0])), sorted((corner[1], other[1]))
        numbers = (np.arange(top, bottom + 1)[:, np.newaxis] * self.columns + np.arange(left, right + 1)).ravel()
        return numbers[(numbers >= 0) & (numbers < len(self))]

    def select(self, numbers: Ints, *, beside: Bools | None = None) -> None:
        self.selected[:] = False if beside is None else beside
        self.selected[numbers] = True
        if len(numbers):
            self.current = self._anchor = int(numbers[0])
        self.changed.emit()

    def select_more(self) -> None:
        """Select the tiles in view, and if they are selected already, all."""
        part = range(len(self)) if self.selected_in_view == len(self.in_view) else self.in_view
        self.select(np.arange(part.start, part.stop))

    def clear(self) -> None:
        self.select(np.empty(0, np.int64))
