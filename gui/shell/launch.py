"""Opening the window, and ending cleanly."""

import os
import signal
import sys
import threading

from PyQt5.QtCore import QTimer

from gui.dialogs.crash import CrashReporter
from gui.platform.application import make_application
from gui.shell.window import Window
from lessons.format.lesson import Lesson
from physics.run.replay.mapping import Mapping
from physics.run.replay.sheet import Sheet
from physics.scenario.model import Scenario


def launch(
    scenario: Scenario,
    lesson: Lesson | None = None,
    welcome: bool = False,
    log: tuple[Sheet, Mapping | None] | None = None,
) -> int:
    application = make_application()
    window = Window(scenario)
    sys.excepthook = CrashReporter(window, window.session)
    # Not at once: the handler can run in the middle of a frame.
    signal.signal(signal.SIGINT, lambda *_: QTimer.singleShot(0, window.close))
    window.greet(lesson, welcome, log)  # first, or the views would be drawn at two sizes
    window.show()
    status = int(application.exec_())
    if (
        threading.active_count() > 1
    ):  # a compile cannot be interrupted, and is not worth waiting for
        sys.stdout.flush()
        os._exit(status)
    return status
