"""One measurement of the real window each. `benchmarks.window` runs them, a process apiece.

Each prints one line of JSON. Imports are kept inside, since start-up is among the things timed.
"""

import os
import sys
import time
from itertools import pairwise

from benchmarks.watching import (
    bare_window,
    finish,
    frame_times,
    mean_frame,
    our_window,
    run_for,
    settle,
)


def bare_start() -> None:
    application, _window, plotter = bare_window()
    plotter.frameSwapped.connect(lambda: finish(first_frame=time.time()))
    application.exec_()


def bare_frames() -> None:
    _application, _window, plotter = bare_window()
    plotter.frameSwapped.connect(plotter.update)
    run_for(1)
    finish(frame=mean_frame(plotter, 4))


def pick_everything(window) -> dict[str, float]:
    """Each law, and then each scenario. It counts the kernels that numba has to compile."""
    from numba.core.event import install_recorder

    from lessons.library import scenario_names
    from physics.control.laws import LAWS

    document, times = window.session.document, []
    laws = [name for name, law in LAWS.items() if not law.objection(document.scenario.hardware)]
    with install_recorder("numba:compile") as compiles:
        for name in laws + scenario_names():
            began = time.perf_counter()
            if name in laws:
                document.edit({"steering.law": name}, browsing=True)
            else:
                window.files.open_built_in(name)
            settle(window)
            times.append(time.perf_counter() - began)
    return {"compiles": len(compiles.buffer) / 2, "slowest": max(times)}


def start() -> None:
    """The real command, watched from the moment that its window is shown."""
    began = time.time()
    import main
    from gui.shell import start as starting

    def watch(window) -> None:
        from PyQt5.QtCore import QTimer

        frames, beats, figures = [], [], {}

        def on_frame() -> None:
            if window.views.spacecraft.scene.snapshot is not None:
                frames.append(time.time())
            if window.session.playback.time > 0 and not figures:
                stalls = [b - a for a, b in pairwise(beats) if a > frames[0]]
                figures.update(first_frame=frames[0], flying=time.time(), stall=max([0, *stalls]))
                if "--pick" not in sys.argv:
                    finish(**figures)
                wait = round(1000 * (began + 60 - time.time()))
                QTimer.singleShot(wait, lambda: finish(**figures, **pick_everything(window)))

        window.views.spacecraft.plotter.frameSwapped.connect(on_frame)
        QTimer(window, interval=10, timeout=lambda: beats.append(time.time())).start()

    def import_and_watch(probe, import_launch=starting.import_launch):
        launch = import_launch(probe)
        from gui.shell.window import Window

        greet = Window.greet
        Window.greet = lambda window, *arguments: (watch(window), greet(window, *arguments))
        return launch

    starting.import_launch = import_and_watch
    main.main([])


def playing() -> None:
    window = our_window("kwon-svd")
    window.session.playback.seek(0)
    frame = mean_frame(window.views.spacecraft.plotter, 12)
    window.session.playback.pause()
    run_for(2)
    used = time.process_time()
    run_for(10)
    finish(frame=frame, idle_share=(time.process_time() - used) / 10)


def mission() -> None:
    """The time of a frame of playback, with the three cases taking turns."""
    import numpy as np

    from benchmarks.mission import NO_EARTH, SCENARIO
    from lessons import load_scenario

    window, spent = our_window(SCENARIO), {"plain": [], "earth": [], "all": []}
    stamps = frame_times(window.views.spacecraft.plotter)
    for start in range(2, 120, 24):
        for name, seconds in spent.items():
            window.files.adopt(load_scenario(SCENARIO, NO_EARTH if name == "plain" else {}))
            settle(window)
            window.alert.hide()
            window.views.show_telescope(name == "all")
            window.session.playback.seek(start)
            window.session.playback.set_speed(5)
            run_for(1)
            frames, began, used = len(stamps), time.perf_counter(), time.process_time()
            run_for(3)
            took = time.perf_counter() - began, time.process_time() - used
            seconds.append(np.divide(took, len(stamps) - frames))
    wall, processor = np.median(list(spent.values()), axis=1).T
    finish(**dict(zip([*spent, *(f"{it}_cpu" for it in spent)], [*wall, *processor], strict=True)))


def dragging() -> None:
    """Moves arrive from another thread at their own pace, so waiting for a frame counts too."""
    import math
    import threading

    import numpy as np
    from PyQt5.QtCore import QEvent, QPointF, Qt
    from PyQt5.QtGui import QMouseEvent
    from PyQt5.QtWidgets import QApplication

    window = our_window("explorer")
    view = window.views.momentum
    if "--everything" in sys.argv:
        window.menus.actions["Section"].trigger()
        window.views.show_landscape(True, loops=True)
        view.configure(internal=True, near_tip=False, pushes=True)
    settle(window)
    run_for(1)
    centre = view.scene.project([0, 0, 0]) / view.plotter.devicePixelRatioF()
    sent, handled, frames = [], [], frame_times(view.plotter)

    def post(kind, button, x, y) -> None:
        QApplication.postEvent(
            view.plotter,
            QMouseEvent(kind, QPointF(*(centre + (x, y))), button, Qt.LeftButton, Qt.NoModifier),
        )

    def hand() -> None:
        for step in range(400):
            sent.append(time.perf_counter())
            post(QEvent.MouseMove, Qt.NoButton, 110 * math.sin(step / 40), 70 * math.sin(step / 27))
            time.sleep(0.023)

    drag, updates = view.drag, []
    window.session.playback.moment_changed.connect(lambda: updates.append(time.perf_counter()))
    view.drag = lambda pixel: (handled.append(time.perf_counter()), drag(pixel))
    post(QEvent.MouseButtonPress, Qt.LeftButton, 0, 0)
    run_for(0.5)
    threading.Thread(target=hand).start()
    while len(handled) < 400:
        run_for(0.5)
    run_for(0.3)
    updated = np.array(updates)[np.searchsorted(updates, handled)]
    shown = np.array(frames)[np.searchsorted(frames, updated)]
    during = [stamp for stamp in frames if sent[0] < stamp < sent[-1]]
    finish(
        with_queue=np.percentile(shown - sent, 95),
        rate=len(during) / (sent[-1] - sent[0]),
    )


def dragging_with_landscape() -> None:
    """The tip or the dot, counting the frames of whichever view is redrawn less often."""
    import math

    import numpy as np
    from PyQt5.QtCore import QEvent, QPointF, Qt, QTimer
    from PyQt5.QtGui import QMouseEvent
    from PyQt5.QtWidgets import QApplication

    window = our_window("explorer")
    momentum, landscape = window.views.momentum, window.views.landscape
    window.views.show_landscape(True)
    run_for(1)
    settle(window)
    run_for(1)
    if "--dot" in sys.argv:
        widget, start = landscape, landscape.scene.dot / landscape.devicePixelRatioF()
    else:
        widget = momentum.plotter
        start = momentum.scene.project([0, 0, 0]) / widget.devicePixelRatioF()
    frames, pictures, draw = frame_times(momentum.plotter), [], landscape.scene.draw
    landscape.scene.draw = lambda: (pictures.append(time.perf_counter()), draw())[1]
    began, used, seconds = time.perf_counter(), time.process_time(), 8

    def send(kind, button) -> None:
        since = time.perf_counter() - began
        at = start + np.array([90 * math.sin(since), -45 + 45 * math.cos(1.6 * since)])
        event = QMouseEvent(kind, QPointF(*at), button, Qt.LeftButton, Qt.NoModifier)
        QApplication.sendEvent(widget, event)

    send(QEvent.MouseButtonPress, Qt.LeftButton)
    QTimer(window, interval=16, timeout=lambda: send(QEvent.MouseMove, Qt.NoButton)).start()
    run_for(seconds)
    count = min(len(frames), len(pictures)) if window.views.dragging else 0
    finish(rate=count / seconds, processor=(time.process_time() - used) / max(count, 1))


def painting() -> None:
    """From the switch to the frame that shows the whole painted envelope."""
    from PyQt5.QtCore import QTimer

    window = our_window("explorer")
    view, fills, stalls, beats, costs = window.views.momentum, [], [], [], []
    frames = frame_times(view.plotter)
    view.usable.changed.connect(frames.clear)
    QTimer(window, interval=5, timeout=lambda: beats.append(time.perf_counter())).start()
    for law in ("pinv", "sr", "gsr", "dsea"):
        view.configure(usable=False)
        window.session.document.edit({"steering.law": law})
        settle(window)
        run_for(1)
        beats[:] = [time.perf_counter()]
        used = time.process_time()
        view.configure(usable=True)
        while not (view.usable.is_complete and frames):
            run_for(0.005)
        fills.append(frames[0] - beats[0])
        costs.append(time.process_time() - used)
        stalls += [b - a for a, b in pairwise([*beats, time.perf_counter()])]
    finish(fill=max(fills), stall=max(stalls), processor=max(costs))


def what_if() -> None:
    """From a changed gain to the frame that shows the whole new run."""
    import statistics

    window = our_window("kwon-svd")
    session, times = window.session, []
    session.playback.pause()
    window.navigation.toggle_panel("edit")
    frames = frame_times(window.views.spacecraft.plotter)
    session.run.changed.connect(frames.clear)
    for gain in range(2, 13):
        run_for(0.8)
        began, old = time.perf_counter(), session.run.history
        session.document.edit({"controller.kp_Nm_rad": [gain, 0.9 * gain, 0.8 * gain]})
        while session.run.history is old or not frames:
            run_for(0.001)
        times.append(frames[0] - began)
    finish(median=statistics.median(times), worst=max(times))


def megabytes() -> float:
    """Asks `ps`, so the memory trial runs on Linux and macOS only."""
    import subprocess

    return int(subprocess.check_output(["ps", "-o", "rss=", "-p", str(os.getpid())])) / 1000


def memory() -> None:
    """An hour of free play at 50x, then 200 switches. Each is compared with its own early part."""
    import numpy as np

    from lessons.library import scenario_names

    window, random, figures = our_window("explorer"), np.random.default_rng(0), {}
    session, names, most = window.session, scenario_names(), 0.0
    session.playback.set_speed(50)
    for name, until in (("play_early", 1200), ("play_late", 3600)):
        while session.playback.time < until:
            session.hand.aim(random.normal(size=3))
            run_for(0.1)
        figures[name] = megabytes()
    for name, switches in (("switch_early", 3 * len(names)), ("switch_late", 200)):
        sizes = []
        for index in range(switches):
            window.files.open_built_in(names[index % len(names)])
            settle(window)
            run_for(0.15)
            sizes.append(megabytes())
        figures[name], most = max(sizes[-len(names) :]), max(most, *sizes)
    finish(**figures, median=np.median(sizes), most=max(most, *figures.values()))


if __name__ == "__main__":
    globals()[sys.argv[1]]()
