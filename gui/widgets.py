"""Small pieces that the panels are built from."""

import html
from collections.abc import Callable, Mapping
from typing import Any

from PyQt5.QtCore import QEvent, QSize, Qt, pyqtSignal
from PyQt5.QtGui import QPainter
from PyQt5.QtWidgets import (
    QCheckBox,
    QComboBox,
    QLabel,
    QPushButton,
    QSlider,
    QStyle,
    QWidget,
)

from gui.layouts import column


def plain_tip(text: str) -> str:
    """A tool tip that wraps, and in which the user's text stays text."""
    return f"<qt>{html.escape(text)}</qt>" if text else ""


def label(text: str = "", role: str = "", wrap: bool = False) -> QLabel:
    widget = QLabel(textFormat=Qt.PlainText, wordWrap=wrap)
    widget.setText(text)
    widget.setProperty("role", role)
    return widget


def button(
    text: str,
    act: Callable[[], Any] | None = None,
    role: str = "",
    tip: str = "",
    checkable: bool = False,
) -> QPushButton:
    # Clicking leaves the keyboard where it was, so that Space still plays and pauses.
    widget = QPushButton(
        text.replace("&", "&&"), focusPolicy=Qt.TabFocus, autoDefault=False, checkable=checkable
    )
    widget.setProperty("role", role)
    widget.setToolTip(plain_tip(tip))
    if act:
        widget.clicked.connect(lambda: act())
    return widget


def check_box(text: str, act: Callable[[bool], Any], tip: str = "") -> QCheckBox:
    widget = QCheckBox(text, focusPolicy=Qt.TabFocus, toolTip=plain_tip(tip))
    widget.clicked.connect(act)
    return widget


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


class Line(QLabel):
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

    def paintEvent(self, event: QEvent) -> None:
        text = self.fontMetrics().elidedText(
            " ".join(self.text().split()), Qt.ElideRight, self.width()
        )
        QPainter(self).drawText(self.rect(), Qt.AlignVCenter, text)


class Picker(QComboBox):
    """A drop-down of keys with titles. Only the user's own choices are announced."""

    picked = pyqtSignal(str)

    def __init__(
        self, titles: Mapping[str, str], act: Callable[[str], Any] | None = None, name: str = ""
    ) -> None:
        super().__init__(focusPolicy=Qt.StrongFocus, maxVisibleItems=24, accessibleName=name)
        self.setSizeAdjustPolicy(QComboBox.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(4)
        self._titles: dict[str, str] = {}
        self.offer(titles)
        self.activated.connect(lambda: self.picked.emit(self.key))
        if act:
            self.picked.connect(act)

    @property
    def key(self) -> str:
        return str(self.currentData())

    def offer(self, titles: Mapping[str, str]) -> None:
        if titles != self._titles:
            self._titles = dict(titles)
            self.clear()
            for key, title in titles.items():
                self.addItem(title, key)

    def select(self, key: str) -> None:
        self.setCurrentIndex(self.findData(key))

    def sizeHint(self) -> QSize:
        return QSize(
            min(self._widest() + 44, 26 * self.fontMetrics().height()), super().sizeHint().height()
        )

    def showPopup(self) -> None:
        self.view().setMinimumWidth(min(self._widest() + 40, 900))
        super().showPopup()

    def _widest(self) -> int:
        return max(
            (self.fontMetrics().horizontalAdvance(title) for title in self._titles.values()),
            default=0,
        )

    def wheelEvent(self, event: QEvent) -> None:
        event.ignore()  # scrolling a panel must not change what it passes over


class Slider(QSlider):
    """Over real numbers. `gesture` stays the same for as long as the handle is held."""

    moved = pyqtSignal(float)

    def __init__(
        self, low: float, high: float, act: Callable[[float], Any], steps: int = 200, name: str = ""
    ) -> None:
        super().__init__(
            Qt.Horizontal,
            maximum=steps,
            pageStep=steps // 10,
            focusPolicy=Qt.StrongFocus,
            accessibleName=name,
        )
        self.low, self.high = low, high
        self.gesture = object()
        self.valueChanged.connect(
            lambda step: self.moved.emit(self.low + (self.high - self.low) * step / steps)
        )
        self.moved.connect(act)

    def show_value(self, value: float) -> None:
        if not self.isSliderDown():
            self.blockSignals(True)
            share = (value - self.low) / (self.high - self.low)
            self.setValue(round(min(max(share, 0), 1) * self.maximum()))
            self.blockSignals(False)

    def mousePressEvent(self, event: Any) -> None:
        self.gesture = object()
        handle = self.height() * 3 // 4
        clicked = QStyle.sliderValueFromPosition(
            0, self.maximum(), event.x() - handle // 2, self.width() - handle
        )
        if abs(clicked - self.value()) * self.width() > self.maximum() * handle / 2:
            self.setValue(clicked)
        super().mousePressEvent(event)

    def wheelEvent(self, event: QEvent) -> None:
        event.ignore()


class Fold(QWidget):
    """A heading that opens and closes. What it holds is made when first opened."""

    toggled = pyqtSignal(bool)

    def __init__(
        self, title: str, make: Callable[[], QWidget], is_open: bool = False, role: str = "section"
    ) -> None:
        super().__init__()
        self._title, self._make = title, make
        self._content: QWidget | None = None
        self.heading = button("", lambda: self.set_open(not self.is_open), role)
        self.setLayout(column(self.heading, spacing=2))
        self.set_open(is_open)

    def set_open(self, is_open: bool) -> None:
        self.is_open = is_open
        self.heading.setText(f"{'▾' if is_open else '▸'}  {self._title.replace('&', '&&')}")
        if is_open and self._content is None:
            self._content = self._make()
            self.layout().addWidget(self._content)
        if self._content is not None:
            self._content.setVisible(is_open)
        self.toggled.emit(is_open)


class Choice(QLabel):
    """A button whose text wraps. It takes HTML, so the caller escapes the user's words."""

    clicked = pyqtSignal()

    def __init__(self, page: str, act: Callable[[], Any]) -> None:
        super().__init__(
            textFormat=Qt.RichText,
            wordWrap=True,
            focusPolicy=Qt.TabFocus,
            cursor=Qt.PointingHandCursor,
        )
        self.setTextInteractionFlags(Qt.NoTextInteraction)
        self.setFocusPolicy(Qt.TabFocus)
        self.setText(page)
        self.setProperty("role", "choice")
        self.clicked.connect(act)

    def click(self) -> None:
        self.clicked.emit()

    def mark(self, verdict: str) -> None:
        self.setProperty("verdict", verdict)
        self.style().polish(self)

    def mouseReleaseEvent(self, event: Any) -> None:
        if event.button() == Qt.LeftButton and self.rect().contains(event.pos()):
            self.click()

    def mousePressEvent(self, event: Any) -> None:
        event.accept()

    def keyPressEvent(self, event: Any) -> None:
        if event.key() in (Qt.Key_Return, Qt.Key_Enter):
            self.click()
        else:
            super().keyPressEvent(event)
