"""Opening a window for a trial, letting it run, and timing its frames.

Imports are kept inside, since start-up is among the things timed.
"""

import json
import os
import time

SIZE = (1600, 900)


def finish(**figures: float) -> None:
    print(json.dumps(figures), flush=True)
    os._exit(0)


def run_for(seconds: float) -> None:
    from PyQt5.QtCore import QEventLoop, QTimer

    loop = QEventLoop()
    QTimer.singleShot(round(1000 * seconds), loop.quit)
    loop.exec_()


def settle(window) -> None:
    from gui.platform.jobs import LatestJob

    run_for(0.001)
    while any(job.busy for job in window.findChildren(LatestJob)):
        run_for(0.002)


def frame_times(widget) -> list[float]:
    """Grows by the time of each frame that reaches the screen.

    Views with surfaces of their own are swapped one by one, and a frame ends with the last.
    """
    from PyQt5.QtCore import QEvent, QObject

    stamps: list[float] = []

    class Watcher(QObject):
        is_new_frame = True

        def eventFilter(self, _, event) -> bool:
            self.is_new_frame |= event.type() == QEvent.UpdateRequest
            return False

        def on_swap(self) -> None:
            stamps[len(stamps) if self.is_new_frame else -1 :] = [time.perf_counter()]
            self.is_new_frame = False

    watcher = Watcher(widget)
    widget.window().installEventFilter(watcher)
    widget.frameSwapped.connect(watcher.on_swap)
    return stamps


def mean_frame(widget, seconds: float) -> float:
    stamps = frame_times(widget)
    run_for(seconds)
    return (stamps[-1] - stamps[0]) / (len(stamps) - 1)


def bare_window():
    from PyQt5.QtWidgets import QApplication, QMainWindow
    from pyvistaqt import QtInteractor

    application, window = QApplication(["bare"]), QMainWindow()
    plotter = QtInteractor(window, multi_samples=0, auto_update=False)
    window.setCentralWidget(plotter)
    window.resize(*SIZE)
    window.show()
    return application, window, plotter


def our_window(scenario: str):
    from gui.platform.application import make_application
    from gui.shell.window import Window
    from lessons import load_scenario

    application = make_application()
    window = Window(load_scenario(scenario))
    window.application = application
    window.showNormal()
    window.resize(*SIZE)
    window.greet()
    settle(window)
    run_for(1)
    return window
