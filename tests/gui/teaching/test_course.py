"""Taking the course in the real window."""

from pathlib import Path

import pytest
from driving import click, drag, pick, point_of, press, settle, wait_until
from PyQt5.QtCore import Qt
from PyQt5.QtWidgets import QApplication
from taking import ready, words_on

from gui.widgets.inputs import Picker
from lessons.course import course_names, load_lesson
from lessons.play.progress import CourseProgress

FORMAT_1 = Path(__file__).parents[2] / "data" / "lessons"


# The whole course takes minutes here. tests/lessons plays every lesson without the window.
STRETCHES = [course_names()[:2], course_names()[-1:]]


@pytest.mark.parametrize(
    "names", [*STRETCHES, pytest.param(course_names(), marks=pytest.mark.thorough)]
)
def test_the_course_can_be_finished_with_show_me(open_step, names):
    window, player = open_step(names[0])
    problems = []
    window.session.problem.connect(problems.append)
    for name in names:
        for index, step in enumerate(load_lesson(name).steps):
            where = f"{name}, step {index + 1}"
            assert (player.lesson.name, player.index) == (name, index)
            assert not player.page.is_met, where
            if step.prediction:
                click(player.page.choices[index % len(step.prediction.answers)])
                ready(window)
            if step.task:
                click(player.page.show_button)
                ready(window)
            assert player.page.is_finished, where
            assert not any(gap in words_on(player) for gap in ("{{", "…", "∞")), where
            wanted = step.setup_when(answered=True).charts
            assert tuple(window.views.charts.keys) == wanted, where
            press(window, Qt.Key_PageDown)
            ready(window)
        assert all(CourseProgress().finished(load_lesson(name)))
    assert (window.side.name == "course") == (names[-1] == course_names()[-1])
    assert not problems


def test_dragging_the_tip_meets_a_task_and_can_be_explored_further(open_step):
    window, player = open_step(FORMAT_1 / "singularity.toml", 2)
    view = window.views.momentum
    drag(view.plotter, point_of(view, (0, 0, 0)), point_of(view, (3, 0, 0)))
    wait_until(lambda: player.page.is_met)
    assert not player.page.is_finished  # its prediction is still open
    click(player.explore_button)
    settle(window)
    assert window.classroom.lesson is None
    assert window.session.playback.snapshot.array.momentum[0] == pytest.approx(1.155, abs=0.02)


def test_a_change_that_meets_a_task_is_played(open_step):
    window, player = open_step(FORMAT_1 / "kwon.toml", 3)
    pick(player.page.findChild(Picker), "svd-escape")
    wait_until(lambda: player.page.is_met, 60)
    assert window.session.playback.playing
    assert "32 s" in words_on(player)


def test_a_predictions_charts_wait_for_the_answer(open_step):
    window, player = open_step(FORMAT_1 / "one-cmg.toml", 6)
    assert window.views.charts.keys == []
    press(window, Qt.Key_1)
    ready(window)
    assert window.views.charts.keys == ["torque"]
    assert [choice.property("verdict") for choice in player.page.choices] == ["wrong", "right", ""]
    assert window.session.playback.time == pytest.approx(3)


def test_a_step_pauses_at_its_event(open_step):
    window, _ = open_step(FORMAT_1 / "kwon.toml")
    wait_until(lambda: window.session.playback.time > 0 and not window.session.playback.playing)
    assert 1.6 < window.session.playback.time < 2.5


def test_a_task_can_be_done_by_keyboard_and_space_still_plays(open_step):
    window, player = open_step(FORMAT_1 / "one-cmg.toml")
    for _ in range(10):  # four glossary links, Hint and Show me come first
        press(window, Qt.Key_Tab)
        if QApplication.focusWidget().accessibleName() == "Gimbal 1":
            break
    for _ in range(80):
        press(window, Qt.Key_Right)
    wait_until(lambda: player.page.is_met, 20)
    press(window, Qt.Key_PageDown)
    ready(window)
    press(window, Qt.Key_Space)
    assert window.session.playback.playing


def test_a_lesson_reopens_where_it_was_left(open_step, open_window):
    open_step("pyramid", 3)
    player = ready(open_window("explorer", lesson=load_lesson("pyramid")))
    assert player.index == 2
    player.restart()
    assert player.index == 0


def test_a_change_that_show_me_makes_is_played_too(open_step, tmp_path):
    path = tmp_path / "mine.toml"
    task = (
        "goal = 'Tilt.'\nhint = ''\ncheck = 'array.skew_deg < 40'\nsolution.set.array.skew_deg = 30"
    )
    path.write_text(
        f"title = 'A'\nscenario = 'kwon-sr'\n[[steps]]\ntitle = 'B'\n[steps.task]\n{task}"
    )
    window, player = open_step(path)
    press(window, Qt.Key_M)
    ready(window)
    assert player.page.is_met and window.session.playback.playing
