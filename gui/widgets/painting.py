"""A few strokes that the flat views share."""

import math
from typing import Any

import numpy as np
from PyQt5.QtCore import QPointF, Qt
from PyQt5.QtGui import QColor, QPainter, QPen, QPixmap
from PyQt5.QtWidgets import QWidget

from physics.core.types import Floats

_MOST_PIXELS = 1_500_000


def blank_pixmap(widget: QWidget, colour: str) -> QPixmap:
    pixmap = QPixmap(widget.size() * widget.devicePixelRatioF())
    pixmap.setDevicePixelRatio(widget.devicePixelRatioF())
    pixmap.fill(QColor(colour))
    return pixmap


def write(painter: QPainter, at: Any, text: str, colour: str, anchor: float = 0.0) -> int:
    """`at` is on the baseline; `anchor` is 0 for the text's left end and 1 for its right."""
    width: int = painter.fontMetrics().horizontalAdvance(text)
    painter.setPen(QColor(colour))
    painter.drawText(QPointF(at[0] - anchor * width, at[1]), text)
    return width


def dot(painter: QPainter, at: Any, radius: float, colour: str, hollow: bool = False) -> None:
    painter.setPen(QPen(QColor(colour), radius / 3) if hollow else Qt.NoPen)
    painter.setBrush(Qt.NoBrush if hollow else QColor(colour))
    painter.drawEllipse(QPointF(*at), radius, radius)
    painter.setBrush(Qt.NoBrush)


def arrow(painter: QPainter, start: Floats, end: Floats, colour: str, width: float) -> None:
    length, head = math.dist(start, end), 5 + 3 * width
    painter.setPen(QPen(QColor(colour), width))
    painter.drawLine(QPointF(*start), QPointF(*end))
    if length > head:
        back = (start - end) * head / length
        side = 0.35 * np.array([-back[1], back[0]])
        painter.setBrush(QColor(colour))
        painter.drawPolygon(
            QPointF(*end), QPointF(*(end + back + side)), QPointF(*(end + back - side))
        )
        painter.setBrush(Qt.NoBrush)


def nearest_on_segments(segments: Floats, point: Floats) -> tuple[float, Floats]:
    """How far a point is from the nearest of some segments, (n, 2, 2), and where on it."""
    if not len(segments):
        return math.inf, point
    start, along = segments[:, 0], segments[:, 1] - segments[:, 0]
    shares = ((point - start) * along).sum(axis=1) / np.maximum((along**2).sum(axis=1), 1e-300)
    feet = start + np.clip(shares, 0, 1)[:, None] * along
    gaps = np.linalg.norm(feet - point, axis=1)
    return float(gaps.min()), feet[gaps.argmin()]


def picture_ratio(widget: QWidget) -> float:
    """A drawn picture's pixels to each of the widget's. A very large view is drawn less finely."""
    most = math.sqrt(_MOST_PIXELS / (widget.width() * widget.height()))
    return float(min(widget.devicePixelRatioF(), most))
