"""Drop-downs and sliders."""

from collections.abc import Callable, Mapping
from typing import Any

from PyQt5.QtCore import QEvent, QSize, Qt, pyqtSignal
from PyQt5.QtWidgets import (
    QComboBox,
    QSlider,
    QStyle,
    QStyleOptionComboBox,
    QStylePainter,
)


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

    def paintEvent(self, event: QEvent) -> None:
        """Qt's own would cut a long title in the middle of a letter."""
        painter, option = QStylePainter(self), QStyleOptionComboBox()
        self.initStyleOption(option)
        painter.drawComplexControl(QStyle.CC_ComboBox, option)
        field = self.style().subControlRect(
            QStyle.CC_ComboBox, option, QStyle.SC_ComboBoxEditField, self
        )
        option.currentText = self.fontMetrics().elidedText(
            option.currentText, Qt.ElideRight, field.width()
        )
        painter.drawControl(QStyle.CE_ComboBoxLabel, option)

    def showPopup(self) -> None:
        self.view().setMinimumWidth(min(self._widest() + 40, 900))
        super().showPopup()

    def _widest(self) -> int:
        return max(
            (self.fontMetrics().horizontalAdvance(title) for title in self._titles.values()),
            default=0,
        )

    def wheelEvent(self, event: QEvent) -> None:
        event.ignore()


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
