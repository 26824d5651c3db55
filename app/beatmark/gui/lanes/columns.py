"""The trace of a lane that has more samples than pixels."""

import math

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtGui import QImage, QPainter

from beatmark.gui.lanes.items import Lines
from beatmark.model.arrays import Floats

_NO_ROW = 20_000  # further down than any screen


class Columns(Lines):
    """An upright line for each of the device's columns of pixels, from left to right.

    On the screen, the pixels that Qt's lines would cover are worked out together and copied. That is faster, above
    all for a dense trace and on a screen with double density.
    """

    def set_columns(self, xs: Floats, tops: Floats, bottoms: Floats) -> None:
        self._xs, self._ends = xs, np.array([tops, bottoms])
        self.fill(xs.repeat(2), self._ends.T.reshape(-1), "pairs")

    def paint(self, painter: QPainter, *options: object) -> None:
        if self._exportOpts is not False:
            super().paint(painter, *options)
            return
        to_pixels, device, pen = painter.deviceTransform(), painter.device(), self.opts["pen"]
        half_px, places = pen.widthF() / 2, self._xs * to_pixels.m11() + to_pixels.dx()
        first, stop = places.searchsorted((-half_px, device.width() + half_px)).tolist()
        if first == stop:
            return
        ends = self._ends[:, first:stop] * to_pixels.m22()
        ends += np.array([[0.5 - half_px], [half_px - 0.5]]) + to_pixels.dy()
        np.fmin(ends[0], _NO_ROW, out=ends[0])  # so that a gap ends above its start
        tops, bottoms = np.floor(np.fmax(ends, -1, out=ends), out=ends).astype(np.int16)
        top, bottom = max(int(np.minimum.reduce(tops)), 0), min(int(np.maximum.reduce(bottoms)), device.height() - 1)
        if top > bottom:
            return
        # A wide pen covers several columns of pixels. Lines lie whole pixels apart, but for rounding.
        x, columns = round(64 * places[first]) / 64, np.rint(places[first:stop] - places[first]).astype(np.intp)
        covered = range(math.floor(x - half_px + 0.5), math.floor(x + half_px + 0.5))
        uppers, lowers = np.full((2, columns[-1] + len(covered)), [[_NO_ROW], [-1]], np.int16)
        uppers[columns], lowers[columns] = tops, bottoms
        for _ in covered[1:]:
            uppers[1:], lowers[1:] = np.minimum(uppers[1:], uppers[:-1]), np.maximum(lowers[1:], lowers[:-1])
        rows = np.arange(top, bottom + 1, dtype=np.int16)[:, np.newaxis]
        pixels = ((rows >= uppers) & (rows <= lowers)) * np.uint32(pen.color().rgba())
        image = QImage(pixels.data, len(uppers), len(rows), QImage.Format.Format_ARGB32_Premultiplied)
        image.setDevicePixelRatio(ratio := device.devicePixelRatioF())
        painter.resetTransform()
        painter.drawImage(QPointF(covered.start / ratio, top / ratio), image)
