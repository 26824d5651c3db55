"""What the window tells the user without asking for an answer."""

from PySide6.QtCore import Signal

from beatmark.gui.state.part import StatePart


class StatusMessages(StatePart):
    posted = Signal(str)  # for the status bar, where it fades
    notices_posted = Signal(object)  # texts for the bar above the signals, where they stay

    def post(self, text: str) -> None:
        self.posted.emit(text)

    def post_notices(self, texts: list[str]) -> None:
        self.notices_posted.emit(texts)
