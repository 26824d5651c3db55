"""What the panels share."""

from PySide6.QtCore import QEvent, QTimer, SignalInstance
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget

from beatmark.gui.state.part import PlainAttributes
from beatmark.gui.widgets.controls import lay_out


class Panel(PlainAttributes, QWidget):
    """Refreshes on the signals while it is on screen, and catches up when it comes back."""

    def __init__(self, *signals: SignalInstance) -> None:
        super().__init__()
        self.column = lay_out(QVBoxLayout(self), margins=(8, 8, 8, 6))
        for signal in signals:
            signal.connect(self.refresh_if_shown)

    def refresh(self) -> None:
        raise NotImplementedError

    def refresh_if_shown(self) -> None:
        if self.isVisible():
            self.refresh()

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            QTimer.singleShot(0, self, self.recolour)  # not while Qt is going through all widgets

    def recolour(self) -> None:
        self.refresh_if_shown()

    def hand_keys_back(self) -> None:
        """After a click in a list, the arrow keys should step through beats again."""
        canvas = self.window().findChild(QWidget, "canvas")
        if canvas is not None:
            QTimer.singleShot(0, canvas, canvas.setFocus)
