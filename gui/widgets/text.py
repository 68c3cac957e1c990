"""Labels, in which the user's text stays text."""

import html

from PyQt5.QtCore import QEvent, QSize, Qt
from PyQt5.QtGui import QPainter
from PyQt5.QtWidgets import (
    QLabel,
    QWidget,
)


def plain_tip(text: str) -> str:
    """A tool tip that wraps, and in which the user's text stays text."""
    return f"<qt>{html.escape(text)}</qt>" if text else ""


def label(text: str = "", role: str = "", wrap: bool = False) -> QLabel:
    widget = QLabel(textFormat=Qt.PlainText, wordWrap=wrap)
    widget.setText(text)
    widget.setProperty("role", role)
    return widget


def restyle(widget: QWidget) -> None:
    """Qt does not look at the style sheet again when a property changes."""
    for part in (widget, *widget.findChildren(QWidget)):
        part.style().unpolish(part)
        part.style().polish(part)
        part.update()


class Note(QLabel):
    """A wrapped message that takes no room while it is empty."""

    def __init__(self, role: str = "error") -> None:
        super().__init__(
            textFormat=Qt.PlainText, wordWrap=True, textInteractionFlags=Qt.TextSelectableByMouse
        )
        self.setProperty("role", role)
        self.hide()

    def say(self, text: str) -> None:
        self.setText(text)
        self.setVisible(bool(text))


class ElidedLabel(QLabel):
    """One line that is cut short rather than widen the window."""

    def __init__(self, role: str = "") -> None:
        super().__init__(textFormat=Qt.PlainText)
        self.setProperty("role", role)

    def say(self, text: str) -> None:
        if text != self.text():
            self.setText(text)
            self.setToolTip(plain_tip(text))

    def minimumSizeHint(self) -> QSize:
        return QSize(20, self.fontMetrics().height())

    def _fitted(self, text: str, room: int) -> str:
        return str(self.fontMetrics().elidedText(text, Qt.ElideRight, room))

    def paintEvent(self, event: QEvent) -> None:
        text = self._fitted(" ".join(self.text().split()), self.contentsRect().width())
        QPainter(self).drawText(self.contentsRect(), Qt.AlignVCenter, text)


class ViewTitle(ElidedLabel):
    """In a narrow view, "Momentum of the array" becomes "Momentum", and then nothing."""

    def _fitted(self, text: str, room: int) -> str:
        name = text.partition(" of ")[0]
        for words in (text, name):
            if self.fontMetrics().horizontalAdvance(words) <= room:
                return words
        return super()._fitted(name, room) if " " in name else ""
