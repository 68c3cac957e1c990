"""Driving the real window with the events that a mouse and a keyboard would send."""

import time
from contextlib import contextmanager

import numpy as np
from PyQt5 import sip
from PyQt5.QtCore import QEvent, QEventLoop, QPointF, Qt
from PyQt5.QtGui import QCursor, QMouseEvent
from PyQt5.QtTest import QTest
from PyQt5.QtWidgets import QApplication

from gui.platform.jobs import LatestJob


def spin(milliseconds=5):
    QApplication.processEvents(QEventLoop.AllEvents)
    QApplication.sendPostedEvents(None, QEvent.DeferredDelete)
    time.sleep(milliseconds / 1000)


_hurried = False


@contextmanager
def hurrying(is_hurried=True):
    """The window gets no turn between events, as when they queue up behind a slow frame."""
    global _hurried
    _hurried = is_hurried
    try:
        yield
    finally:
        _hurried = False


def _breathe(milliseconds=5):
    if not _hurried:
        spin(milliseconds)


def wait_until(condition, seconds=180):
    """The limit only catches a hang: it leaves room for compiling on a slow machine."""
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "the window never got there"
        spin()


def settle(window):
    """Wait until no work is pending."""
    for _ in range(2):
        spin()
        wait_until(lambda: not any(job.busy for job in window.findChildren(LatestJob)))


def mouse(widget, kind, point, held=True):
    """Unlike QTest's, these keep fractions of a pixel and say which button is held."""
    if sip.isdeleted(widget):  # as when a lesson's step arrives in mid-drag
        return
    button = Qt.NoButton if kind == QEvent.MouseMove else Qt.LeftButton
    buttons = Qt.LeftButton if held and kind != QEvent.MouseButtonRelease else Qt.NoButton
    QApplication.sendEvent(
        widget, QMouseEvent(kind, QPointF(*point), button, buttons, Qt.NoModifier)
    )
    _breathe(1)


def click(widget, point=None):
    point = (widget.width() / 2, widget.height() / 2) if point is None else point
    mouse(widget, QEvent.MouseButtonPress, point)
    mouse(widget, QEvent.MouseButtonRelease, point)


def drag(widget, start, end, moves=8):
    mouse(widget, QEvent.MouseButtonPress, start)
    for point in np.linspace(start, end, moves + 1)[1:]:
        mouse(widget, QEvent.MouseMove, point)
    mouse(widget, QEvent.MouseButtonRelease, end)


def point_of(view, position):
    """Where a 3D point shows, in the widget's own pixels."""
    return view.scene.project(position) / view.plotter.devicePixelRatioF()


def press(window, key, modifiers=Qt.NoModifier):
    if not window.isActiveWindow():
        QApplication.setActiveWindow(window)
    QTest.keyClick(QApplication.focusWidget() or window, key, modifiers)
    spin()


def pick(picker, key):
    """Open the list and choose, as with the mouse."""
    picker.showPopup()
    view = picker.view()
    view.setCurrentIndex(picker.model().index(picker.findData(key), 0))
    QTest.keyClick(view, Qt.Key_Return)
    picker.hidePopup()
    _breathe()


def type_into(box, text):
    box.selectAll()
    QTest.keyClick(box, Qt.Key_Delete)
    QTest.keyClicks(box, text)
    QTest.keyClick(box, Qt.Key_Return)
    _breathe()


def play_for(window, seconds):
    """Let this much simulated time pass."""
    end = window.session.playback.time + seconds
    wait_until(lambda: window.session.playback.time >= end or not window.session.playback.playing)


def point_at(widget, point=None):
    """Move the real pointer there, so that Qt itself works out what it enters and leaves."""
    point = (widget.width() / 2, widget.height() / 2) if point is None else point
    QCursor.setPos(widget.mapToGlobal(QPointF(*point).toPoint()))
    for _ in range(6):
        spin()


def on_arrow(view, name, share=0.7):
    """A point along a named arrow, in the widget's own pixels."""
    arrow = next(one for one in view.scene.drawn().arrows if one.name == name)
    tail, tip = np.reshape(arrow[1:5], (2, 2))
    return (tail + share * (tip - tail)) / view.plotter.devicePixelRatioF()
