"""The searchable list of commands, with their keys."""

from collections.abc import Collection, Iterator

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QDialog, QLineEdit, QMenu, QMenuBar, QVBoxLayout, QWidget

from beatmark.gui.shell.review_page import ReviewPage
from beatmark.gui.widgets.controls import RowsView, lay_out, named, plain_label, show_text
from beatmark.gui.widgets.translation import tr
from beatmark.plugin.declaration import Purpose

_SIZE = QSize(820, 480)


class CommandFinder(QDialog):
    """A popup, because that has the keyboard at once. A window would miss the keys typed while it comes up.

    The plugins may take seconds to load, and join the list when they have.
    """

    def __init__(self, window: QWidget, page: ReviewPage | None) -> None:
        super().__init__(window, Qt.WindowType.Popup)
        self.setObjectName("finder")
        self.setWindowTitle(tr("Commands and keys"))
        self.resize(_SIZE.boundedTo(window.size()))
        self.move(window.mapToGlobal(window.rect().center() - self.rect().center()))
        bar = window.findChild(QMenuBar)
        assert bar is not None
        self._bar, self._loading = bar, page is not None and not page.has_catalogue
        self._enter_waits = False
        self._all = self._listed()
        self._found = self._all
        self.search = named(QLineEdit(placeholderText=tr("Type to search, Enter to run")), tr("Search"))
        self.list = RowsView(tr("Commands"), [tr("Command"), tr("Menu"), tr("Key")], stretch=0)
        self.list.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.nothing = plain_label(style="hint")
        lay_out(QVBoxLayout(self), self.search, self.nothing, self.list)
        self.search.textChanged.connect(self._filter)
        self.search.returnPressed.connect(self._on_enter)
        self.list.doubleClicked.connect(self.accept)
        self._filter()
        self.search.setFocus()
        if page is not None and self._loading:
            page.catalogue_loaded.connect(self._add_plugins)
            page.start_loading_catalogue()

    def run(self) -> None:
        accepted, number = self.exec() == QDialog.DialogCode.Accepted, self.list.currentIndex().row()
        self.deleteLater()
        if accepted and number >= 0:
            self._found[number][1].trigger()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown):
            self.list.keyPressEvent(event)
            event.accept()
        else:
            super().keyPressEvent(event)

    def _listed(self) -> list[tuple[tuple[str, str, str], QAction]]:
        return list(_commands(self._bar, "", unfilled=set(Purpose) if self._loading else ()))

    def _on_enter(self) -> None:
        self._enter_waits = self._loading and not self._found
        if self._found:
            self.accept()

    def _add_plugins(self) -> None:
        if not self.isVisible():
            return
        number, enter_waits = self.list.currentIndex().row(), self._enter_waits
        chosen = self._found[number][0] if number >= 0 else None
        self._loading = False
        self._all = self._listed()
        self._filter()
        if chosen in (found := [texts for texts, _ in self._found]):
            self.list.mark_row(found.index(chosen))
        if enter_waits:
            self._on_enter()

    def _filter(self) -> None:
        self._enter_waits = False
        words = self.search.text().casefold().replace("artif", "artef").split()
        self._found = [
            (texts, action)
            for texts, action in self._all
            if all(word in " ".join([*texts, action.objectName(), action.toolTip()]).casefold() for word in words)
        ]
        self._found.sort(key=lambda found: _distance(found[0][0].casefold(), words))
        hint = tr("No command has these words. Plugins are listed once a recording is open.")
        show_text(self.nothing, tr("Looking for plugins…") if self._loading else hint * (not self._found), "hint")
        self.list.show_texts([texts for texts, _ in self._found], current=0 if self._found else -1)


def _distance(name: str, words: list[str]) -> tuple[bool, int]:
    """A name that begins with what was typed comes first, and one found only by its menu or its help last."""
    return not name.startswith(" ".join(words)), sum(word not in name for word in words)


def _commands(
    menu: QMenu | QMenuBar, place: str, *, unfilled: Collection[str] = ()
) -> Iterator[tuple[tuple[str, str, str], QAction]]:
    submenus = {submenu.menuAction(): submenu for submenu in menu.findChildren(QMenu)}
    for action in menu.actions():
        text = action.text().replace("&&", "\0").replace("&", "").replace("\0", "&")
        if submenu := submenus.get(action):
            if submenu.objectName() not in unfilled:
                submenu.aboutToShow.emit()  # some are filled only then
            yield from _commands(submenu, f"{place} ▸ {text}" if place else text)
        elif text and not action.isSeparator():
            keys = "  ".join(key.toString(QKeySequence.SequenceFormat.NativeText) for key in action.shortcuts()[:2])
            yield (text, place, keys), action
