"""A label for a text that changes with every edit or step."""

from string import digits

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QLabel, QWidget

from beatmark.gui.state.part import PlainAttributes


class SteadyLabel(PlainAttributes, QLabel):
    """Put its `place` into the layout, which hears of a new text only if that needs other room.

    A plain label has the whole window laid out again, and everything behind it painted.
    """

    _measured: str
    _needed_px: int

    def __init__(self, *, style: str = "", wrap: bool = False, fitted: bool = True) -> None:
        """Unless it is `fitted` to its text, the layout alone decides on its width."""
        super().__init__(textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
        self.setAutoFillBackground(True)
        self.setObjectName(style)
        self._wrap, self._fitted, self._text = wrap, fitted, ""
        self.measure_anew()
        self.place = _Place(self)

    def setText(self, text: str) -> None:
        if text == self._text:
            return
        self._text = text
        super().setText(text)
        if self._fitted and (outline := text.translate(self._alike)) != self._measured:
            needed_px = self.heightForWidth(self.width()) if self._wrap else self.sizeHint().width()
            self._measured, before_px, self._needed_px = outline, self._needed_px, needed_px
            if needed_px != before_px:
                self.place.updateGeometry()

    def measure_anew(self) -> None:
        """In most fonts all digits are equally wide, and a count that goes on needs no measuring."""
        widths = set(map(self.fontMetrics().horizontalAdvance, digits))
        self._alike = dict.fromkeys(map(ord, digits), "0") if len(widths) == 1 else {}
        self._measured, self._needed_px = "", -1


class _Place(PlainAttributes, QWidget):
    def __init__(self, label: SteadyLabel) -> None:
        super().__init__()
        self._label = label
        label.setParent(self)
        self.setSizePolicy(label.sizePolicy())

    def sizeHint(self) -> QSize:
        return self._label.sizeHint()

    def minimumSizeHint(self) -> QSize:
        return self._label.minimumSizeHint()

    def hasHeightForWidth(self) -> bool:
        return self._label.wordWrap()

    def heightForWidth(self, width: int) -> int:
        return self._label.heightForWidth(width)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._label.resize(event.size())
        self._label.measure_anew()
