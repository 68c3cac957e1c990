"""The run, playback, the ghost and the hand, with no window."""

import subprocess
import sys

import numpy as np
import pytest

from gui.model.ghost import Ghost
from gui.model.preferences import Preferences
from gui.model.signal import Signal
from lessons import load_scenario
from physics.core.errors import RunError


def test_the_model_loads_no_toolkit():
    code = (
        "import sys, gui.model.demonstrator, gui.model.code_file, gui.model.preferences;"
        "sys.exit(bool({'PyQt5', 'vtkmodules'} & set(sys.modules)))"
    )
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_playback_follows_the_wall_and_stops_at_the_end(world):
    session = world.open("kwon-svd")
    playback = session.playback
    playback.faster()
    playback.play()
    world.wait(1.5)
    assert playback.time == pytest.approx(3)
    playback.pause_at = 4
    world.wait(5)
    assert (playback.time, playback.playing) == (pytest.approx(4), False)
    playback.play()
    world.wait(1e4)
    assert (playback.time, playback.playing) == (pytest.approx(session.run.history.end), False)
    playback.play()
    assert playback.time == 0


def test_a_long_runs_speed_leaves_with_it_but_the_users_own_stays(world):
    session = world.open("station-hold")
    assert session.playback.speed == 20
    session.document.open(load_scenario("kwon-sr"))
    assert session.playback.speed == 1
    session.playback.set_speed(5)
    session.document.open(load_scenario("kwon-svd"))
    assert session.playback.speed == 5


def test_one_gesture_keeps_one_ghost_and_the_moment(world):
    session, gesture = world.open("kwon-svd"), object()
    first = session.run.history
    session.playback.seek(2)
    for seconds in (20, 10):
        session.document.edit({"duration_s": seconds}, gesture)
        world.job.finish()
    assert session.run.history.end == pytest.approx(10)
    assert session.ghost.current.history is first and session.playback.time == pytest.approx(2)


def test_a_pinned_ghost_outlasts_an_edit_but_not_exploring(world):
    session = world.open("kwon-svd")
    rival = Ghost("rival", session.run.history, pinned=True)
    session.ghost.show(rival)
    session.document.edit({"duration_s": 5})
    world.job.finish()
    assert session.ghost.current is rival
    session.explore()
    world.job.finish()
    assert session.ghost.current is None


def test_an_aim_made_before_the_live_run_is_ready_is_kept(world):
    session = world.open("explorer")
    session.explore(afresh=True)
    session.hand.aim(np.array([0.5, 0, 0]))
    world.wait(4, frames=8)
    assert session.playback.snapshot.array.momentum == pytest.approx([0.5, 0, 0], abs=0.01)


def test_null_motion_is_counted_until_the_momentum_moves(world):
    session = world.open("explorer")
    before = session.playback.snapshot.array
    session.null_motion.slide_to(0.5)
    after = session.playback.snapshot.array
    assert session.null_motion.position == 0.5
    assert np.linalg.norm(after.angles - before.angles) == pytest.approx(0.5, abs=0.01)
    assert after.momentum == pytest.approx(before.momentum, abs=1e-6)
    session.hand.aim(np.array([0.5, 0, 0]))
    world.wait(2)
    assert session.null_motion.position == 0


def test_failed_work_pauses_and_is_reported(world):
    session, problems = world.open("kwon-svd"), []
    session.problem.connect(problems.append)
    session.playback.play()

    def fail(progress):
        raise RunError("no luck")

    world.job.submit(fail, print)
    world.job.finish()
    assert problems == ["no luck"] and not session.playback.playing


def test_a_listeners_error_is_reported_and_spares_the_others(monkeypatch):
    signal, heard, errors = Signal(), [], []
    monkeypatch.setattr(sys, "excepthook", lambda kind, *_: errors.append(kind))
    signal.connect(lambda value: 1 / value)
    signal.connect(heard.append)
    signal.emit(0)
    assert (heard, errors) == ([0], [ZeroDivisionError])


def test_recent_files_are_few_and_newest_first(tmp_path):
    for number in (*range(12), 7):
        Preferences().remember_file(tmp_path / str(number))
    assert [int(path.name) for path in Preferences().recent_files] == [7, 11, 10, 9, 8, 6, 5, 4]
