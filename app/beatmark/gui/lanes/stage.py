"""Keeping a picture of a scene, so that only what has changed or has come into view is painted."""

from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, QRect, QRectF, QSize, QSizeF, Qt
from PySide6.QtGui import QImage, QMouseEvent, QPainter, QPaintEvent, QRegion, QWheelEvent
from PySide6.QtWidgets import QGraphicsRectItem, QGraphicsScene, QGraphicsView, QWidget

from beatmark.gui.lanes.drawing import Look
from beatmark.gui.lanes.items import NO_PEN, settle_bounds
from beatmark.gui.state.part import PlainAttributes
from beatmark.gui.state.tasks import Soon
from beatmark.gui.widgets.controls import smaller
from beatmark.gui.widgets.theme import current_theme

_PIXELS_A_CALL = 40_000  # painting about as many takes as long as starting on a piece
_RULE_PX = 4
_Type = QEvent.Type
_NEW_LOOKS = {_Type.PaletteChange, _Type.FontChange, _Type.DevicePixelRatioChange, _Type.ParentChange, _Type.Show}


def _area(box: QRect) -> int:
    return box.width() * box.height()


def _pieces(region: QRegion) -> list[QRect]:
    """Return boxes that cover the region. Two become one where that is faster."""
    pieces: list[QRect] = []
    for box in list[QRect](region):  # type: ignore[call-overload]
        near = pieces and box.top() - pieces[-1].bottom() <= _RULE_PX  # no lane between them has to be painted
        if near and _area(both := pieces[-1] | box) - _area(pieces[-1]) - _area(box) < _PIXELS_A_CALL:
            pieces[-1] = both
        else:
            pieces.append(box)
    around = region.boundingRect()
    return [around] if _area(around) - sum(map(_area, pieces)) < _PIXELS_A_CALL * (len(pieces) - 1) else pieces


class _StillView(PlainAttributes, pg.GraphicsView):  # type: ignore[misc]
    """A scene in pixels, whose items ask for no painting by themselves."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent, useOpenGL=False, background=None)
        self.setViewportUpdateMode(QGraphicsView.ViewportUpdateMode.NoViewportUpdate)
        self.setCacheMode(QGraphicsView.CacheModeFlag.CacheNone)
        self.setInteractive(False)
        self.scene().setItemIndexMethod(QGraphicsScene.ItemIndexMethod.NoIndex)
        self.root: Any = pg.GraphicsWidget()
        self.root.setFlag(self.root.GraphicsItemFlag.ItemHasNoContents)
        self.scene().addItem(self.root)


class Stage(_StillView):
    """A scene that is never shown itself. Parts of it are painted when first wanted, and copied from then on."""

    def __init__(self, parent: QWidget, *, for_export: bool = False) -> None:
        super().__init__(parent)
        self.hide()
        self._for_export = for_export
        self._pixels, self._painted = np.empty((1, 0), np.uint32), QRegion()  # in the device's pixels
        self._picture = QImage()
        self._setting: object = None
        self._ratio = 1.0
        self._spoilt = QRegion()
        self._covered = QRectF()  # by an opaque item, so that it needs no background

    def new_frame(self) -> QGraphicsRectItem:
        """Return an item that cuts off its children. Qt skips only top-level items outside what it renders, while an
        exporter wants them all under one root."""
        frame = QGraphicsRectItem()
        frame.setPen(NO_PEN)
        frame.setFlags(frame.GraphicsItemFlag.ItemClipsChildrenToShape | frame.GraphicsItemFlag.ItemHasNoContents)
        frame.setParentItem(self.root) if self._for_export else self.scene().addItem(frame)
        return frame

    def set_up(self, size: QSize, look: Look) -> None:
        if (size, look) != self._setting:
            self._setting, self._ratio = (size, look), look.ratio
            self.root.resize(QSizeF(size))
            settle_bounds(self.root)
            whole = self._on_device(self.root.rect()).toAlignedRect()
            # With a spare row, since an image of a part still claims whole rows.
            self._pixels = np.empty((whole.height() + 1, whole.width()), np.uint32)
            self._picture = self._image_of(whole)
            self.setBackground(look.theme.window)
            self._painted, self._spoilt = QRegion(), QRegion(self.root.rect().toAlignedRect())

    def spoil(self, part: QRectF) -> None:
        if not part.isEmpty():
            self._painted -= QRegion(self._on_device(part).toAlignedRect())
            self._spoilt += part.toAlignedRect()

    def take_spoilt(self) -> QRegion:
        """Return the part of the scene that has changed since the last call."""
        spoilt, self._spoilt = self._spoilt, QRegion()
        return spoilt

    def copy(self, painter: QPainter, part: QRectF, shift_px: float = 0.0, ahead: QRectF | None = None) -> None:
        """Draw a part of the scene, that far to the left of its place.

        If it has to be painted from top to bottom, so is all of `ahead`: a call costs far more than a pixel.
        """
        ratio, wanted = self._ratio, self._on_device(part).toAlignedRect()
        missing = QRegion(wanted) - self._painted
        if ahead is not None and missing.boundingRect().height() == wanted.height():
            missing = QRegion(self._on_device(ahead).toAlignedRect() | wanted) - self._painted
        if not missing.isEmpty():
            self._painted += missing  # first, so that a fault in painting is reported once
            for piece in _pieces(missing):
                self._paint(piece & self._picture.rect())
        place = QPointF(wanted.left() - round(shift_px * ratio), wanted.top()) / ratio
        painter.drawImage(place, self._picture, QRectF(wanted))

    def _on_device(self, part: QRectF) -> QRectF:
        return part if self._ratio == 1 else QRectF(part.topLeft() * self._ratio, part.size() * self._ratio)

    def _image_of(self, piece: QRect) -> QImage:
        """Return an image that shares its pixels with that piece of the picture."""
        pixels = self._pixels.reshape(-1)[piece.top() * self._pixels.shape[1] + piece.left() :]
        image = QImage(pixels.data, piece.width(), piece.height(), self._pixels.strides[0], QImage.Format.Format_RGB32)
        image.setDevicePixelRatio(self._ratio)
        return image

    def _paint(self, piece: QRect) -> None:
        """Paint on an image of the piece alone: Qt skips lines outside a device much faster than outside a clip."""
        if piece.isEmpty():
            return
        source, image = (
            QRectF(QPointF(piece.topLeft()) / self._ratio, QSizeF(piece.size()) / self._ratio),
            self._image_of(piece),
        )
        if not self._covered.contains(source):
            image.fill(self.backgroundBrush().color())
        with QPainter(image) as painter:  # not pyqtgraph's `render`, which would ask each ViewBox to get ready
            target = QRectF(QPointF(), source.size())
            QGraphicsScene.render(self.scene(), painter, target, source, Qt.AspectRatioMode.IgnoreAspectRatio)


class StageView(_StillView):
    """A widget with a stage's picture as its background, under its own items: those that move often."""

    def __init__(self) -> None:
        self._look: Look | None = None
        self._look_in_doubt = True
        self.exposed = QRectF()
        self._unshown, self._all_due = QRegion(), False
        self._prepared_as: tuple[Look, QSize] | None = None  # None while something is out of date
        super().__init__()
        self._showing = Soon(self, self._show_changes_now)
        self.setFont(smaller(self.font()))
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.viewport().setAutoFillBackground(False)
        self.setAcceptDrops(False)  # so that files dropped here reach the window

    def prepare(self, look: Look) -> QRegion | None:
        """Bring the stage and the items up to date. For `show_changes`, return what now looks different."""
        return None

    def show_again(self) -> None:
        self._all_due, self._prepared_as = True, None
        self.viewport().update()

    def show_changes(self) -> None:
        """Once the event in hand has been dealt with, paint only what looks different."""
        self._prepared_as = None
        self._showing.ask()

    def look(self) -> Look:
        """The same object comes back for as long as nothing has changed."""
        if self._look is None or self._look_in_doubt:
            look, self._look_in_doubt = Look(current_theme(), self.font(), self.devicePixelRatioF()), False
            self._look = self._look if self._look is not None and look == self._look else look
        return self._look

    def bring_up_to_date(self) -> None:
        if (setting := (look := self.look(), self.size())) != self._prepared_as:
            self._prepared_as = setting
            if (changed := self.prepare(look)) is not None:
                self._unshown += changed & self.rect()

    def paintEvent(self, event: QPaintEvent) -> None:
        self._all_due = False
        self.bring_up_to_date()
        self._unshown -= event.region()
        self.exposed = QRectF(event.rect())  # Qt tells `drawBackground` a little more
        super().paintEvent(event)

    def _show_changes_now(self) -> None:
        if self.isVisible() and not self._all_due:
            if self._prepared_as is None:
                self.bring_up_to_date()
            self.viewport().update(self._unshown)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QMouseEvent | QWheelEvent):  # a scroll area would leave these to its viewport
            return QWidget.event(self, event)
        if event.type() in _NEW_LOOKS:
            self._look_in_doubt = True
            self.show_again()
        return bool(super().event(event))

    def keyPressEvent(self, event: QEvent) -> None:
        event.ignore()

    def leaveEvent(self, event: QEvent) -> None:
        """pyqtgraph would tell the items, which take no mouse."""
