"""The manual, in a window that stays open beside the work."""

import re
from typing import Any

from PySide6.QtCore import QEvent, QPoint, QSignalBlocker, QSize, Qt, QUrl
from PySide6.QtGui import QFontDatabase, QImage, QKeySequence, QResizeEvent, QShortcut, QTextCursor, QTextDocument
from PySide6.QtWidgets import (
    QDialog,
    QLineEdit,
    QTextBrowser,
    QTextEdit,
    QToolButton,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from beatmark.gui.state.tasks import timer
from beatmark.gui.widgets.controls import lay_out, named, plain_label, row, show_text
from beatmark.gui.widgets.theme import current_theme, icon, translucent
from beatmark.gui.widgets.translation import tr
from beatmark.manual import Section, manual_folder, manual_pages, search_manual

_STYLE = """
p, li {{ line-height: 125%; }}
h2 {{ margin-top: 22px; }}
a[href] {{ color: {t.accent}; }}
code, pre {{ font-family: '{fixed}'; }}
pre {{ background: {t.window}; white-space: pre-wrap; }}
table {{ border-collapse: collapse; margin: 8px 0; }}
th, td {{ border: 1px solid {t.rule}; padding: 4px 7px; }}
th {{ background: {t.window}; text-align: left; }}
"""
_SCHEME = "manual"
_MARGIN_PX = 20
_CONTENTS_PX = 260
_USUAL_SIZE = QSize(1180, 860)
_REFLOW_MS = 150
_ADDRESS = Qt.ItemDataRole.UserRole


def _url(address: str) -> QUrl:
    return QUrl(f"{_SCHEME}:/{address}")


def _address(url: QUrl) -> str:
    return url.toString().removeprefix(f"{_SCHEME}:/")


class _PageBrowser(QTextBrowser):
    """Shows the manual's pages and pictures, and can load nothing else."""

    def __init__(self) -> None:
        super().__init__()
        self.document().setDocumentMargin(_MARGIN_PX)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)  # or loading a page changes the width
        font = self.font()
        font.setPointSizeF(font.pointSizeF() * 1.1)
        self.setFont(font)
        self._kept: tuple[str, int] | None = None
        self._marked: list[str] = []
        self._reflow = timer(self, _REFLOW_MS, self._load_again)

    @property
    def address(self) -> str:
        return _address(self.source())

    def open_at(self, address: str) -> None:
        self.setSource(_url(address), QTextDocument.ResourceType.HtmlResource)

    def doSetSource(self, url: QUrl | str, _kind: Any = None) -> None:
        super().doSetSource(url, QTextDocument.ResourceType.HtmlResource)  # Qt would take ".md" for Markdown

    def loadResource(self, kind: int, url: QUrl | str) -> object:
        path = QUrl(url).path().lstrip("/")
        if kind == QTextDocument.ResourceType.ImageResource.value:
            return self._picture(path)
        fixed = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont).family()
        body = re.sub(r'(<a href|<img src)="', rf'\1="{_SCHEME}:/', manual_pages()[path].html)
        body = re.sub(r'style="text-align:(\w+)"', r'align="\1"', body)  # a cell with a style would lose its border
        body = body.replace("<p><img", '<p style="line-height: 100%"><img').replace("\n</code>", "</code>")
        return f"<style>{_STYLE.format(t=current_theme(), fixed=fixed)}</style>{body}"

    def mark(self, words: list[str]) -> None:
        self._marked, marks = words, []
        for word in words:
            found = QTextCursor(self.document())
            while not (found := self.document().find(word, found)).isNull():
                marks.append(mark := QTextEdit.ExtraSelection())
                mark.cursor = found
                mark.format.setBackground(translucent(current_theme().artefact, 90))
        self.setExtraSelections(marks)

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.oldSize().isValid() and event.size().width() != event.oldSize().width():
            self._load_soon()
        super().resizeEvent(event)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and hasattr(self, "_reflow"):
            self._load_soon()

    def _picture(self, path: str) -> QImage:
        """Scale it here, since Qt's own scaling in a text is not smooth."""
        picture, density = QImage(manual_folder() / path), self.devicePixelRatioF()
        room_px = self.viewport().width() - 2 * _MARGIN_PX
        width = round(min(room_px, picture.width()) * density)
        scaled = picture.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)
        scaled.setDevicePixelRatio(density)
        return scaled

    def _load_soon(self) -> None:
        """The pictures follow the width, and the colours the theme. The line at the top stays there."""
        self._kept = self.address, self._top_to_keep()
        self._reflow.start()

    def _top_to_keep(self) -> int:
        if self._kept is not None and self._kept[0] == self.address:
            return self._kept[1]
        return self.cursorForPosition(QPoint(0, self.fontMetrics().height() // 2)).position()

    def _load_again(self) -> None:
        top, self._kept = self._top_to_keep(), None
        self.document().clear()
        self.reload()
        self.mark(self._marked)
        place = QTextCursor(self.document())
        place.setPosition(top)
        self.moveCursor(QTextCursor.MoveOperation.End)  # lays the page out, so that it can scroll that far
        bar = self.verticalScrollBar()
        self.setTextCursor(place)
        bar.setValue(top and bar.value() + self.cursorRect(place).top())


class ManualWindow(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle(tr("Manual"))
        self.resize((parent.screen().availableSize() * 0.9).boundedTo(_USUAL_SIZE))
        self.browser = named(_PageBrowser(), tr("Manual"))
        self.search = named(QLineEdit(placeholderText=tr("Search the manual"), clearButtonEnabled=True), tr("Search"))
        self.contents = named(QTreeWidget(), tr("Contents"))
        self.contents.setHeaderHidden(True)
        self.nothing = plain_label(style="hint")
        self._items: dict[str, QTreeWidgetItem] = {}
        self._back = named(QToolButton(autoRaise=True), tr("Back"))
        self._back.setIcon(icon("back"))
        self._back.setToolTip(tr("Back"))
        self._back.setEnabled(False)
        side = QWidget()
        side.setFixedWidth(_CONTENTS_PX)
        lay_out(QVBoxLayout(side), row(self._back, self.search), self.nothing, self.contents, margins=(0, 0, 0, 0))
        self.setLayout(row(side, (self.browser, 1)))
        self._back.clicked.connect(self.browser.backward)
        self.browser.backwardAvailable.connect(self._back.setEnabled)
        self.browser.sourceChanged.connect(self._follow_page)
        self.contents.currentItemChanged.connect(self._open_item)
        self.contents.itemClicked.connect(self._open_item)
        self.search.textChanged.connect(self._list_sections)
        self.search.returnPressed.connect(self.contents.setFocus)
        QShortcut(QKeySequence.StandardKey.Find, self, self._start_search)
        QShortcut(QKeySequence.StandardKey.Back, self, self.browser.backward)
        self._list_sections()

    @classmethod
    def show_at(cls, parent: QWidget, address: str = "") -> None:
        """Without an address, the manual opens where it was left, or at its first page."""
        window = parent.findChild(cls) or cls(parent)
        window.show()
        window.raise_()
        window.activateWindow()
        if address or not window.browser.address:
            window.search.clear()
            window.browser.open_at(address or next(iter(manual_pages())))
        window.browser.setFocus()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and hasattr(self, "_back"):
            self._back.setIcon(icon("back"))

    def _start_search(self) -> None:
        self.search.setFocus()
        self.search.selectAll()

    def _list_sections(self) -> None:
        """List the sections that the search finds, or all, under their pages."""
        found = search_manual(query := self.search.text().strip())
        nothing = tr("No section holds these words.")
        show_text(self.nothing, "" if found else nothing, "hint")
        self._items.clear()
        with QSignalBlocker(self.contents):
            self.contents.clear()
        for section in found:
            first = manual_pages()[section.address.partition("#")[0]].sections[0]
            page = self._items.get(first.address) or self._add(self.contents, first)
            if section is not first:
                self._add(page, section)
            page.setExpanded(bool(query))
        if query and found:
            self.browser.open_at(found[0].address)
        self._follow_page(self.browser.source())

    def _add(self, parent: QTreeWidget | QTreeWidgetItem, section: Section) -> QTreeWidgetItem:
        item = self._items[section.address] = QTreeWidgetItem(parent, [section.title])
        item.setData(0, _ADDRESS, section.address)
        item.setToolTip(0, section.title)
        return item

    def _open_item(self, item: QTreeWidgetItem | None) -> None:
        if item is not None:
            self.browser.open_at(item.data(0, _ADDRESS))

    def _follow_page(self, url: QUrl) -> None:
        self.browser.mark(self.search.text().split())
        if (item := self._items.get(_address(url))) is not None:
            with QSignalBlocker(self.contents):
                self.contents.setCurrentItem(item)
            item.setExpanded(True)
