"""Small pieces shared by panels and dialogs. In all of them, users' text stays text."""

import functools
import html
from collections.abc import Callable, Collection, Iterable, Sequence
from typing import Any, TypeVar

from PySide6 import QtWidgets
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, QRect, QSize, Qt, Signal
from PySide6.QtGui import QFont, QPainter, QPaintEvent, QPixmap
from PySide6.QtWidgets import QBoxLayout, QComboBox, QHeaderView, QLabel, QPushButton, QTableView, QWidget

from beatmark.gui.state.part import PlainAttributes

Index = QModelIndex | QPersistentModelIndex
_Widget = TypeVar("_Widget", bound=QWidget)
_Layout = TypeVar("_Layout", bound=QBoxLayout)
_Part = QWidget | QtWidgets.QLayout | None
_Item = _Part | tuple[_Part, int]
_GAP = "\u2002"  # keeps a number away from the text to its right
_ALIGNMENTS = [
    side | Qt.AlignmentFlag.AlignVCenter for side in (Qt.AlignmentFlag.AlignLeft, Qt.AlignmentFlag.AlignRight)
]
_HAS_TEXT = QtWidgets.QStyleOptionViewItem.ViewItemFeature.HasDisplay
_ROOT = QModelIndex()
LONGEST_FIGURE = 24  # letters
_ROWS_MEASURED = 40  # a screenful
_MOST_PICTURES = 3 * _ROWS_MEASURED


def named(widget: _Widget, name: str) -> _Widget:
    """Give a control the name that a screen reader says."""
    widget.setAccessibleName(name)
    return widget


def plain_label(text: str = "", *, style: str = "", wrap: bool = True) -> QLabel:
    """`style` is `hint`, `problem` or empty."""
    label = QLabel(textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    label.setObjectName(style)
    label.setText(text)
    return label


def restyle(label: QLabel, style: str) -> None:
    if label.objectName() != style:
        label.setObjectName(style)
        label.style().unpolish(label)
        label.style().polish(label)


def show_text(label: QLabel, text: str, style: str = "") -> None:
    """Without a text, the label takes no room."""
    restyle(label, style)
    label.setText(text)
    label.setVisible(bool(text))


def heading(text: str, *, scale: float = 1.0) -> QLabel:
    label = plain_label(text)
    font = label.font()
    font.setBold(True)
    font.setPointSizeF(font.pointSizeF() * scale)
    label.setFont(font)
    return label


def smaller(font: QFont) -> QFont:
    reduced = QFont(font)
    reduced.setPointSizeF(max(font.pointSizeF() * 0.92, 8.0))
    return reduced


def tooltip(text: str) -> str:
    return f"<p>{html.escape(text).replace(chr(10), '<br>')}</p>" if text else ""


def menu_text(text: str) -> str:
    return text.replace("&", "&&").replace("\t", " ")


def button(text: str, action: Callable[[], object], *, tip: str = "") -> QPushButton:
    made = QPushButton(text)
    made.setToolTip(tooltip(tip))
    made.clicked.connect(lambda: action())
    return made


def lay_out(layout: _Layout, *items: _Item, margins: tuple[int, int, int, int] | None = None) -> _Layout:
    """Add widgets and layouts, each alone or with its stretch factor. None is an empty stretch."""
    if margins:
        layout.setContentsMargins(*margins)
    for item in items:
        part, stretch = item if isinstance(item, tuple) else (item, 0)
        if part is None:
            layout.addStretch(stretch)
        elif isinstance(part, QWidget):
            layout.addWidget(part, stretch)
        else:
            layout.addLayout(part, stretch)
    return layout


def row(*items: _Item) -> QtWidgets.QHBoxLayout:
    return lay_out(QtWidgets.QHBoxLayout(), *items)


def scrolling(content: QWidget) -> QtWidgets.QScrollArea:
    area = QtWidgets.QScrollArea(widgetResizable=True)
    area.setFrameShape(area.Shape.NoFrame)
    area.setWidget(content)
    return area


def check_state(ticked: object) -> Qt.CheckState:
    return Qt.CheckState.Checked if ticked else Qt.CheckState.Unchecked


def choice_box(name: str, choices: Iterable[tuple[str, object]] = (), current: object = None) -> QComboBox:
    box = named(QComboBox(minimumContentsLength=8), name)
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    fill_choices(box, choices, current)
    return box


def fill_choices(box: QComboBox, choices: Iterable[tuple[str, object]], current: object = None) -> None:
    """Replace the choices, given as (text, value), without signalling a change."""
    listed = list(choices)
    box.blockSignals(True)
    if listed != [(box.itemText(i), box.itemData(i)) for i in range(box.count())]:
        box.clear()
        for text, value in listed:
            box.addItem(text, value)
    box.setCurrentIndex(next((index for index, (_, value) in enumerate(listed) if value == current), 0))
    box.blockSignals(False)


class RowsModel(PlainAttributes, QAbstractTableModel):
    """Asks for a row's texts only when it is on screen, so that a list may be of any length."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.headings: Sequence[str] = ()
        self.numeric: Collection[int] = ()
        self.row_count = 0
        self.texts_of: Callable[[int], Sequence[str]] = lambda _: ()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else self.row_count

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.headings)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole) -> object:
        if orientation is not Qt.Orientation.Horizontal or section >= len(self.headings):
            return None
        return None if role == Qt.ItemDataRole.ToolTipRole else self._cell(self.headings[section], section, role)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> object:
        return self._cell(self.texts_of(index.row())[index.column()], index.column(), role)

    def set_row_count(self, count: int) -> None:
        """Add or remove rows at the end. After a reset, the view would lay out and paint everything."""
        if count > self.row_count:
            self.beginInsertRows(_ROOT, self.row_count, count - 1)
            self.row_count = count
            self.endInsertRows()
        elif count < self.row_count:
            self.beginRemoveRows(_ROOT, count, self.row_count - 1)
            self.row_count = count
            self.endRemoveRows()

    def shown_text(self, text: str, column: int) -> str:
        return text.replace("\n", " ") + _GAP * (column in self.numeric)

    def _cell(self, text: str, column: int, role: int) -> object:
        if role == Qt.ItemDataRole.DisplayRole:
            return self.shown_text(text, column)
        if role == Qt.ItemDataRole.TextAlignmentRole:
            return _ALIGNMENTS[column in self.numeric]
        return tooltip(text) if role == Qt.ItemDataRole.ToolTipRole else None


class _CellDelegate(QtWidgets.QStyledItemDelegate):
    """Qt's own asks the model about seven roles for each cell that it draws, which takes most of the time."""

    def __init__(self, parent: QWidget, rows: RowsModel) -> None:
        super().__init__(parent)
        self._rows = rows

    def initStyleOption(self, option: Any, index: Index) -> None:
        column = index.column()
        option.text = self._rows.shown_text(self._rows.texts_of(index.row())[column], column)
        option.features |= _HAS_TEXT
        option.displayAlignment = _ALIGNMENTS[column in self._rows.numeric]


class RowsView(PlainAttributes, QTableView):
    """A read-only table. `chosen` gives the row that the user clicked or stepped to.

    It keeps a picture of each row, since an edit mostly leaves the rows of a list as they are, or only moves them.
    """

    chosen = Signal(int)

    def __init__(
        self,
        name: str,
        headings: Sequence[str],
        *,
        stretch: int = -1,
        numeric: Collection[int] = (),
        widest_px: int = 320,
    ) -> None:
        super().__init__(showGrid=False, wordWrap=False)
        self._widest_px = widest_px
        self._pictures: dict[tuple[object, ...], QPixmap] = {}  # the least recently shown first
        self._pictured_as: object = None
        self._on_screen: dict[int, Sequence[str]] = {}
        self.setAccessibleName(name)
        self.setTabKeyNavigation(False)
        self.rows = RowsModel(self)
        self.rows.headings, self.rows.numeric = headings, numeric
        self.setModel(self.rows)
        self.setItemDelegate(_CellDelegate(self, self.rows))
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setMinimumSectionSize(24)
        header.setResizeContentsPrecision(30)
        if headings:
            header.setSectionResizeMode(stretch % len(headings), QHeaderView.ResizeMode.Stretch)
        self._quiet = False
        self.selectionModel().currentRowChanged.connect(self._on_current_row)
        self.clicked.connect(self._on_current_row)
        self.verticalScrollBar().valueChanged.connect(lambda: self._fit_columns(anew=False))

    def wrap_to_two_lines(self) -> None:
        self.setWordWrap(True)
        self.setAlternatingRowColors(True)
        self.verticalHeader().setDefaultSectionSize(2 * self.fontMetrics().height() + 6)

    def set_headings(self, headings: Sequence[str], numeric: Collection[int]) -> None:
        self.rows.beginResetModel()
        self.rows.headings, self.rows.numeric, self.rows.row_count = headings, numeric, 0
        self.rows.endResetModel()

    def show_rows(
        self, count: int, texts_of: Callable[[int], Sequence[str]], *, current: int = -1, fit: bool = False
    ) -> None:
        was_empty, rows = not self.rows.row_count, self.rows
        self.mark_row(-1)
        rows.set_row_count(min(count, rows.row_count))
        rows.texts_of = functools.cache(texts_of)
        rows.set_row_count(count)
        in_view = self._rows_in(self.viewport().rect())
        if changed := [n for n in in_view if self._on_screen.get(n) != rows.texts_of(n)]:
            rows.dataChanged.emit(rows.index(changed[0], 0), rows.index(changed[-1], len(rows.headings) - 1))
        if fit or was_empty or count < _ROWS_MEASURED:
            self._fit_columns(anew=True)
        if current >= 0:
            self.mark_row(current)

    def show_texts(self, rows: Sequence[Sequence[str]], *, current: int = -1) -> None:
        self.show_rows(len(rows), rows.__getitem__, current=current)

    def mark_row(self, number: int) -> None:
        """Select a row, or with -1 none, without signalling."""
        if number < 0 and not self.currentIndex().isValid() and not self.selectionModel().hasSelection():
            return
        self._quiet = True
        self.selectRow(number) if number >= 0 else self.selectionModel().clear()
        self._quiet = False
        self.scrollTo(self.currentIndex())

    def paintEvent(self, event: QPaintEvent) -> None:
        columns = [(self.columnViewportPosition(n), self.columnWidth(n)) for n in range(len(self.rows.headings))]
        colours = self.palette().cacheKey(), self.isEnabled(), (alternating := self.alternatingRowColors())
        setting = columns, colours, self.font(), self.wordWrap(), self.rows.numeric, self.devicePixelRatioF()
        if setting != self._pictured_as:
            self._pictured_as, self._pictures = setting, {}
        width_px, current = min(sum(columns[-1]) if columns else 0, self.viewport().width()), self.currentIndex().row()
        with QPainter(self.viewport()) as painter:
            top = self.rowViewportPosition((numbers := self._rows_in(event.rect())).start)
            for number in numbers:
                texts = self._on_screen[number] = self.rows.texts_of(number)
                size = width_px, self.rowHeight(number)
                if number != current and min(size) > 0:
                    key = *texts, alternating and number % 2, size
                    picture = self._pictures.pop(key, None) or self._picture(number, QSize(*size), columns)
                    self._pictures[key] = picture
                    painter.drawPixmap(0, top, picture)
                top += size[1]
        for key in list(self._pictures)[:-_MOST_PICTURES]:
            del self._pictures[key]
        if current >= 0:  # with its selection and its focus
            box = QRect(0, self.rowViewportPosition(current), width_px, self.rowHeight(current))
            if box.intersects(event.rect()):
                super().paintEvent(QPaintEvent(box & event.rect()))

    def _rows_in(self, box: QRect) -> range:
        first, last = self.rowAt(box.top()), self.rowAt(box.bottom())
        return range(0) if first < 0 else range(first, self.rows.row_count if last < 0 else last + 1)

    def _picture(self, number: int, size: QSize, columns: Sequence[tuple[int, int]]) -> QPixmap:
        shaded, ratio = self.alternatingRowColors() and number % 2, self.devicePixelRatioF()
        picture, option = QPixmap(size * ratio), QtWidgets.QStyleOptionViewItem()
        picture.setDevicePixelRatio(ratio)
        picture.fill((self.palette().alternateBase() if shaded else self.palette().base()).color())
        self.initViewItemOption(option)
        with QPainter(picture) as painter:
            painter.setFont(self.font())
            for column, (left, width) in enumerate(columns):
                option.rect = QRect(left, 0, width, size.height())
                if left < size.width() and left + width > 0:
                    self.itemDelegate().paint(painter, option, self.rows.index(number, column))
        return picture

    def _fit_columns(self, *, anew: bool) -> None:
        """Make room for the rows in view. While the list is scrolled, columns only grow."""
        count = self.rows.row_count
        first = max(min(self.rowAt(0), count - _ROWS_MEASURED), 0)
        numbers = range(count)[first : first + _ROWS_MEASURED] if anew else self._rows_in(self.viewport().rect())
        for column in range(len(self.rows.headings)):
            if self.horizontalHeader().sectionResizeMode(column) is not QHeaderView.ResizeMode.Stretch:
                needed_px = min(self._width_px(column, numbers), self._widest_px)
                if anew or needed_px > self.columnWidth(column):
                    self.setColumnWidth(column, needed_px)

    def _width_px(self, column: int, numbers: range) -> int:
        texts = [self.rows.texts_of(number)[column] for number in numbers]
        if column in self.rows.numeric:  # a note below the figures must not push them apart
            texts = [text for text in texts if len(text) <= LONGEST_FIGURE]
        texts.append(self.rows.headings[column])
        return max(map(self.fontMetrics().horizontalAdvance, set(texts))) + 14 + 10 * (column in self.rows.numeric)

    def _on_current_row(self, index: QModelIndex) -> None:
        if index.isValid() and not self._quiet:
            self.chosen.emit(index.row())
