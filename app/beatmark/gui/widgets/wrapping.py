"""A tree that gives a long name more lines, rather than cut it."""

import re

from PySide6.QtCore import Signal
from PySide6.QtGui import QFontMetrics, QHelpEvent, QResizeEvent
from PySide6.QtWidgets import QAbstractItemView, QStyle, QStyledItemDelegate, QStyleOptionViewItem, QTreeWidget

from beatmark.gui.widgets.controls import Index

_PIECE = re.compile(r"[^ _-]*[ _-]*")
_LINE_BREAK = "\u2028"
_TEXT_MARGINS_PX = 8


def wrapped(text: str, metrics: QFontMetrics, width_px: int) -> list[str]:
    """Break after blanks, underscores and hyphens, and inside a word only if it is longer than a line."""
    if metrics.horizontalAdvance(text) <= width_px:
        return [text.rstrip()]
    lines = [""]
    for piece in _PIECE.findall(text):
        for part in [piece] if metrics.horizontalAdvance(piece.rstrip()) <= width_px else piece:
            if lines[-1] and metrics.horizontalAdvance((lines[-1] + part).rstrip()) > width_px:
                lines.append("")
            lines[-1] += part
    return [line.rstrip() for line in lines]


class WrappingTree(QTreeWidget):
    tip_wanted = Signal()  # just before an item's tool tip is shown

    def __init__(self) -> None:
        super().__init__()
        self.setItemDelegate(_WrappingDelegate(self))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self.scheduleDelayedItemsLayout()


class _WrappingDelegate(QStyledItemDelegate):
    def __init__(self, tree: WrappingTree) -> None:
        super().__init__(tree)
        self._tree = tree

    def helpEvent(self, event: QHelpEvent, view: QAbstractItemView, option: QStyleOptionViewItem, index: Index) -> bool:
        self._tree.tip_wanted.emit()
        return super().helpEvent(event, view, option, index)

    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        super().initStyleOption(option, index)
        tree, depth, parent = self._tree, 0, index.parent()
        while parent.isValid():
            depth, parent = depth + 1, parent.parent()
        # Rows are measured before they have a place, so the room for the text is worked out from a row at the top.
        trial = QStyleOptionViewItem(option)
        trial.rect = tree.viewport().rect().adjusted(depth * tree.indentation(), 0, 0, 0)
        room_px = tree.style().subElementRect(QStyle.SubElement.SE_ItemViewItemText, trial, tree).width()
        option.text = _LINE_BREAK.join(wrapped(option.text, QFontMetrics(option.font), room_px - _TEXT_MARGINS_PX))
