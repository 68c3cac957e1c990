"""Seeded random input in the real window.

A long run also checks that every view, panel and dialog was met, and that memory stays flat:
CMGLAB_ACTIONS=30000 CMGLAB_SEED=7 scripts/test tests/gui/test_random_input.py -s
"""

import faulthandler
import os
import subprocess
import time

import numpy as np
import pyvista as pv
from driving import settle
from monkey import TYPED, Monkey
from PyQt5.QtWidgets import QInputDialog, QMessageBox, QWidget

from gui.widgets import file_choice
from lessons.library import EXAMPLE_LAW, SCENARIO_FOLDER

HANG_SECONDS = 120
LONG_RUN = 5000
LOOK_EVERY = 250


def megabytes():
    return int(subprocess.check_output(["ps", "-o", "rss=", "-p", str(os.getpid())])) // 1000


def kinds_to_meet(kind=QWidget):
    """Every view, panel and dialog that there is, so that a new one cannot be forgotten."""
    for one in kind.__subclasses__():
        is_ours = one.__module__.startswith(("gui.views", "gui.panels", "gui.dialogs", "gui.teach"))
        if is_ours and not one.__subclasses__() and one.__name__ != "CrashReporter":
            yield one.__name__
        yield from kinds_to_meet(one)


def test_random_input(open_window, tmp_path, monkeypatch, capfd, qtbot):
    actions, seed = (
        int(os.environ.get("CMGLAB_ACTIONS", 80)),
        int(os.environ.get("CMGLAB_SEED", 1)),
    )
    monkeypatch.chdir(tmp_path)  # where a built-in scenario looks for a model
    pv.Box().triangulate().save("box.stl")
    (tmp_path / "broken.stl").write_bytes(b"solid nothing")
    window = open_window(size=(1100, 700))
    monkey = Monkey(window, seed, tmp_path)
    files = [*sorted(SCENARIO_FOLDER.glob("*.toml"))[:3], EXAMPLE_LAW, tmp_path / "absent", None]
    copies = [path if path is None or not path.exists() else tmp_path / path.name for path in files]
    for original, copy in zip(files, copies, strict=True):
        if original != copy:
            copy.write_bytes(original.read_bytes())
    monkeypatch.setattr(file_choice, "file_to_open", lambda *_: monkey.random.choice(copies))
    monkeypatch.setattr(
        file_choice,
        "file_to_write",
        lambda parent, title, name, kinds, adds_to_it=False: tmp_path / f"written{name.suffix}",
    )
    monkeypatch.setattr(
        file_choice,
        "ask",
        lambda *_: monkey.random.choice(
            [QMessageBox.Save, QMessageBox.Discard, QMessageBox.Discard, QMessageBox.Cancel]
        ),
    )
    monkeypatch.setattr(QInputDialog, "getInt", lambda *_: (400, True))
    monkeypatch.setattr(
        QInputDialog,
        "getText",
        lambda *_: (monkey.random.choice(TYPED), monkey.random.random() < 0.8),
    )
    monkeypatch.setattr(
        QInputDialog, "getItem", lambda *asked, **_: (monkey.random.choice(asked[3]), True)
    )
    sizes, began = [], time.monotonic()
    try:
        # Undisabled, the report of a hang would be lost with the process.
        with capfd.disabled(), qtbot.captureExceptions() as errors:
            for count in range(1, actions + 1):
                faulthandler.dump_traceback_later(HANG_SECONDS, exit=True, file=2)
                monkey.act()
                if errors:  # from a slot
                    raise AssertionError(f"after {count} actions") from errors[0][1]
                if count % LOOK_EVERY == 0:
                    sizes.append(megabytes())
                    seconds = time.monotonic() - began
                    print(f"{count} actions, {seconds:.0f} s, {sizes[-1]} MB", flush=True)
    finally:
        faulthandler.cancel_dump_traceback_later()
        print(dict(monkey.done))
    window.session.playback.pause()
    settle(window)
    if actions >= LONG_RUN:
        assert not set(kinds_to_meet()) - set(monkey.seen)
        _, middle, last = np.array_split(sizes, 3)
        assert np.median(last) < 1.1 * np.median(middle)
