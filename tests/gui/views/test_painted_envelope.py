"""Which traps matter to me?"""

from pathlib import Path

import numpy as np
import pytest
from driving import click, pick, point_of, press, settle, wait_until
from PyQt5.QtCore import Qt

from gui.teaching.step_setup import arrange_views
from lessons.course import load_lesson
from lessons.format.keys import StepSetup

TRAP = 2 / np.sqrt(3)


def painted(window):
    usable = window.views.momentum.usable
    wait_until(lambda: usable.is_complete)
    settle(window)
    return usable


def test_it_fills_in_and_is_never_left_stale(open_window):
    window = open_window("explorer")
    view, known = window.views.momentum, []
    usable = view.usable
    usable.changed.connect(
        lambda: known.append(0 if usable.distances is None else np.isfinite(usable.distances).sum())
    )
    press(window, Qt.Key_U)
    assert painted(window).distances[0] == pytest.approx(TRAP, abs=0.03)
    assert not view.scene.options.pushes, "they would cover the paint"
    assert len(set(known)) > 3 and known == sorted(known)

    pick(window.top.law, "gradient")
    assert usable.distances is None
    pick(window.top.law, "pinv")
    painted(window)
    window.session.hand.place(np.radians([45, -45, 45, -45]))
    assert usable.distances is None and view.scene._reaches is None
    assert painted(window).distances[0] > 3, "the preferred angles avoid the trap"
    pick(window.top.array, "roof")
    assert usable.distances is None
    painted(window)
    press(window, Qt.Key_U)
    assert usable.distances is None and not view.usable_caption.isVisible()
    assert view.scene.options.pushes


@pytest.mark.parametrize(
    "scenario", [pytest.param("explorer", marks=pytest.mark.thorough), "kwon-sr"]
)
def test_a_click_flies_as_the_paint_says(open_window, scenario):
    window = open_window(scenario)
    view, hand = window.views.momentum, window.session.hand
    h0 = window.session.playback.snapshot.array.nominal_momentum
    press(window, Qt.Key_U)
    for axis, limit in ((0, TRAP), (2, 4 * np.sqrt(2 / 3))):
        predicted = painted(window).distances[axis]
        click(view.plotter, point_of(view, h0 * 3.15 * np.eye(3)[axis]))
        wait_until(lambda: hand.is_flying, 60)
        assert view.usable.is_complete and "Flying" in view.usable_caption.text()
        window.session.playback.set_speed(20)
        wait_until(lambda: not hand.is_flying)
        reached = window.session.playback.snapshot.array.momentum
        assert reached == pytest.approx(predicted * np.eye(3)[axis], abs=0.07 * h0)
        assert 0.65 * limit < reached[axis] / h0 < 1.001 * limit, "damping loses the way early"
        assert "the paint said" in view.usable_caption.text()
        press(window, Qt.Key_Home)
        settle(window)


def test_a_lesson_step_can_ask_for_it(open_window):
    window = open_window(
        "explorer", lesson=load_lesson(Path(__file__).parents[2] / "data/lessons/singularity.toml")
    )
    player = window.classroom.player
    wait_until(lambda: player.is_set_up)
    arrange_views(window.views, StepSetup(title="Traps", show=["usable"]))
    assert painted(window).distances[0] == pytest.approx(TRAP, abs=0.03)
    player.go(1)
    wait_until(lambda: not window.views.momentum.usable.is_wanted)
