"""Notes, worksheets, the answers to hand in, and a view added as a step."""

import csv
import re
from dataclasses import astuple

import numpy as np
import pytest
from driving import click, drag, press, settle, wait_until
from PIL import Image
from PyQt5.QtCore import Qt
from PyQt5.QtWidgets import QInputDialog
from taking import ready, words_on

from gui.teaching.printing import contents
from gui.widgets import file_choice
from lessons.course import load_lesson
from lessons.play.bench import Results
from main import main
from physics.geometry import Plane

LESSON = """# My own comment
format = 2
title = "=SUM(A1)"
assumes = "everything"

[[steps]]
title = "Stuck"
set = { initial.gimbal_deg = [-90, 0, 90, 0] }  # and another
show = "landscape"
notes = { ask = "Why has it stopped?", wrong_idea = "That it is full." }

[steps.prediction]
question = "Can it go on?"
reason = "The whole reason."
show = "pushes"
answers = [{ text = "+Yes" }, { text = "No", right = true, check = "s3 < 0.1" }]

[[steps]]
title = "Free"
mathematics = "$x^2$"
notes.ask = "What now?"
"""


@pytest.fixture
def lesson(tmp_path):
    path = tmp_path / "mine.toml"
    path.write_text(LESSON, encoding="utf-8")
    return path


@pytest.fixture
def use_menu(monkeypatch):
    """Picks an item, and answers its dialogs with a name and a path. Gives what was then told."""

    def use(window, item, path, name="-Ann"):
        monkeypatch.setattr(QInputDialog, "getText", lambda *_: (name, True))
        monkeypatch.setattr(file_choice, "file_to_write", lambda *_, **__: path)
        told = []
        window.exports.wrote.connect(told.append)
        window.session.problem.connect(told.append)
        window.menus.actions[item].trigger()
        wait_until(lambda: told)
        settle(window)
        return told[0]

    return use


def test_the_notes_follow_the_step_in_a_window_of_their_own(open_step, lesson):
    window, player = open_step(lesson)
    press(window, Qt.Key_T, Qt.ControlModifier)
    notes = window.classroom.notes
    assert notes.isVisible() and notes.parent() is None
    assert all(it in notes.notes.source for it in ("Why has", "is full", "right answer is 2"))
    assert "Why has" not in words_on(player)
    click(notes.next_button)
    assert ready(window).index == 1 and "What now?" in notes.notes.source
    window.classroom.leave()
    assert "Open a lesson" in notes.notes.source


def test_answers_are_handed_in_as_text(open_step, lesson, use_menu, tmp_path):
    window, _ = open_step(lesson)
    press(window, Qt.Key_1)
    press(window, Qt.Key_2)
    use_menu(window, "Export my answers…", tmp_path / "answers.csv")
    with (tmp_path / "answers.csv").open(encoding="utf-8", newline="") as file:
        first, second = csv.DictReader(file)
    keys = "student", "lesson", "first_answer", "first_answer_right", "later_answers", "finished"
    assert [first[key] for key in keys] == ["'-Ann", "'=SUM(A1)", "'+Yes", "no", "No", "yes"]
    assert (second["step"], second["finished"], second["first_answer"]) == ("2", "no", "")


def test_only_the_key_has_the_answers_in_its_words_and_pictures(lesson, monkeypatch):
    drawn = []
    blank = Image.new("RGB", (1, 1))
    monkeypatch.setattr(contents, "draw_figure", lambda *given: drawn.append(given) or blank)
    sheet = contents.StepSheet(load_lesson(lesson), 0, Results(load_lesson(lesson)))
    worksheet, key = (str(list(groups)) for groups in (sheet.worksheet(), sheet.key()))
    for secret in ("(right)", "The whole reason", "Why has it", "That it is full"):
        assert secret in key and secret not in worksheet
    (before, *_, hushed), (after, *_, free) = drawn
    assert "landscape-unlabelled" in before.show and "pushes" not in before.show
    assert after.show == ("landscape", "pushes")
    assert (hushed("summit"), free("summit")) == ("", "summit")


def test_a_worksheet_is_drawn_while_the_window_runs(open_step, lesson, use_menu, tmp_path):
    window, _ = open_step(lesson)
    assert use_menu(window, "Save the worksheet…", tmp_path / "sheet.pdf").startswith("Wrote")
    pdf = (tmp_path / "sheet.pdf").read_bytes()
    assert len(re.findall(rb"/Type /Page\b", pdf)) == 2  # the page is turned after the question
    assert pdf.count(b"/Width 1500") == 2
    assert main(["worksheet", str(lesson), "-o", str(lesson)]) == 2
    assert sorted(path.name for path in tmp_path.glob("*.*")) == ["mine.toml", "sheet.pdf"]


def on_show(window):
    views, now = window.views, window.session.playback.snapshot
    scenes = views.momentum.scene, views.spacecraft.scene
    ghost = window.session.ghost.current
    settings = [vars(scene.options) for scene in scenes], views.charts.keys, views.has_landscape
    poses = [astuple(scene.camera_pose) for scene in scenes]
    state = now.array.angles, now.array.gimbal_axes, now.quaternion, window.session.hand.target
    numbers = np.concatenate([np.ravel(part) for part in (poses, *state)])
    return (*settings, ghost and ghost.name), numbers


@pytest.mark.parametrize(
    "name", [pytest.param("kwon-sr", marks=pytest.mark.thorough), "explorer", "a file"]
)
def test_an_added_view_reopens_the_same(open_window, lesson, use_menu, tmp_path, name):
    window = open_window("kwon-svd" if name == "a file" else name)
    session, views = window.session, window.views
    session.document.edit({"array.skew_deg": 50} | ({"targets": None} if name == "a file" else {}))
    settle(window)
    if name == "explorer":
        session.hand.aim([3, 0, 0])
        wait_until(lambda: session.playback.time > 0.5)
        session.playback.pause()
        views.spacecraft.configure(camera="close-up")
    else:
        session.playback.seek(3.0)
    views.momentum.configure(pushes=True, gauge=False, opacity=0.3, plane=Plane((0, 0, 1), 0.2))
    views.charts.choose(["health", "gimbals"])
    settle(window)
    drag(views.momentum.plotter, (20, 100), (70, 130))
    views.momentum.scene.camera_pose = views.momentum.scene.camera_pose.backed_off(0.8)
    settle(window)
    settings, numbers = on_show(window)

    path = tmp_path / "new.toml" if name == "explorer" else lesson
    assert "Wrote" in use_menu(window, "Add this view as a step…", path, name='A "view"')
    assert path != lesson or path.read_text(encoding="utf-8").startswith(LESSON)
    assert (tmp_path / "mine-scenario.toml").exists() == (name == "a file")
    assert main(["check", str(path)]) == 0
    other = open_window("explorer", lesson=load_lesson(path))
    other.classroom.player.go(len(other.classroom.lesson.steps) - 1)
    assert ready(other).step.setup.title == 'A "view"'
    assert on_show(other)[0] == settings
    np.testing.assert_allclose(on_show(other)[1], numbers, atol=1e-3)


def test_a_view_joins_a_format_1_lesson_and_spoils_no_other_file(open_window, use_menu, tmp_path):
    window, path = open_window("kwon-sr"), tmp_path / "old.toml"
    path.write_text('title = "Old"\n[[steps]]\ntitle = "-Ann"', encoding="utf-8")
    assert "format 1" in use_menu(window, "Add this view as a step…", path)
    assert [step.setup.title for step in load_lesson(path).steps] == ["-Ann", "-Ann 2"]
    for text in ("duration_s = 3", 'title = "Old"\nsteps = [{ title = "One" }]', "[[steps]]\nx ="):
        path.write_text(text, encoding="utf-8")
        assert "Wrote" not in use_menu(window, "Add this view as a step…", path)
        assert path.read_text(encoding="utf-8") == text
