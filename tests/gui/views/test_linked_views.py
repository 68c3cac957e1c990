"""One picture, seen twice: the views turn together, light up together, and take the hand."""

import numpy as np
import pytest
from driving import click, drag, on_arrow, play_for, point_at, point_of, press, settle, wait_until
from PyQt5.QtCore import Qt
from PyQt5.QtWidgets import QPushButton

from gui.teaching.prose import Prose
from lessons.course import lesson_names, load_lesson
from physics.geometry import classify, torque_columns
from physics.geometry.actuators import unit


def spot_of(view, device):
    """A pixel of the inset, or else of the view, in the middle of one CMG."""
    left, top, width, height = (view.scene.labels.reserved or [(0, 0, *size_of(view))])[0]
    grid = np.mgrid[left : left + width : 10, top : top + height : 10].reshape(2, -1).T
    spots = np.array([spot for spot in grid if view.scene.device_at(*spot) == device])
    return spots[np.linalg.norm(spots - spots.mean(axis=0), axis=1).argmin()]


def size_of(view):
    return view.plotter.width(), view.plotter.height()


def test_the_views_turn_together_whichever_is_turned(open_window):
    window = open_window()
    momentum, spacecraft = window.views.momentum, window.views.spacecraft
    home = momentum.scene.facing

    def turns_both(act):
        before = momentum.scene.facing
        act()
        wait_until(lambda: np.allclose(momentum.scene.facing, spacecraft.scene.facing), 10)
        return not np.allclose(momentum.scene.facing, before, atol=0.02)

    assert turns_both(lambda: drag(momentum.plotter, (60, 200), (120, 230)))
    assert turns_both(lambda: press(window, Qt.Key_Left))
    inset, camera = spacecraft.scene.labels.reserved[0], spacecraft.scene.camera_pose
    corner = np.array([inset.x + inset.width - 8, inset.y + 8])
    assert turns_both(lambda: drag(spacecraft.plotter, corner, corner + (-40, 20)))
    assert np.allclose(spacecraft.scene.camera_pose.position, camera.position)
    assert turns_both(lambda: click(spacecraft.home_button))
    assert momentum.scene.facing == pytest.approx(home)
    press(window, Qt.Key_C)
    assert turns_both(lambda: drag(spacecraft.plotter, (20, 150), (70, 170)))
    spacecraft.plotter.setFocus()
    assert turns_both(lambda: press(window, Qt.Key_Up))
    assert turns_both(lambda: press(window, Qt.Key_R))
    assert momentum.scene.facing == pytest.approx(home)
    assert not window.session.run.exploring


def test_pointing_at_a_cmg_anywhere_lights_it_everywhere(open_window):
    window = open_window("explorer")
    views, spotlight = window.views, window.appearance.spotlight
    window.session.hand.place(np.radians([-60, 20, 80, 140]))
    play_for(window, 1.5)
    window.session.playback.pause()
    settle(window)
    chart = next(strip for strip in views.charts.shown if strip.chart.key == "gimbals")
    sliders, scenes = window.side.panel("explorer").gimbals.sliders, views.momentum.scene
    point_at(window.top)
    actors, plain = list(scenes._actors), chart.viewport().grab().toImage()
    legend = chart.legend_boxes[3].center()
    for device, widget, point in (
        (0, sliders[0], None),
        (1, views.spacecraft.plotter, spot_of(views.spacecraft, 1)),
        (2, chart.viewport(), chart.device_pixels()[2][-1]),
        (3, chart.viewport(), (legend.x(), legend.y())),
        (0, views.momentum.plotter, on_arrow(views.momentum, "h₁")),
    ):
        point_at(widget, point)
        assert spotlight.device == device
        assert not scenes.light(device) and not views.spacecraft.scene.light(device)
        assert chart.viewport().grab().toImage() != plain
    point_at(window.top)
    assert spotlight.device is None and chart.viewport().grab().toImage() == plain
    assert scenes._actors == actors, "nothing was built again"


def test_a_coloured_word_lights_its_cmg(open_window):
    window = open_window("explorer", lesson=load_lesson(lesson_names()[2]))
    wait_until(lambda: window.classroom.player.is_set_up)
    prose, spotlight = window.classroom.player.page.findChild(Prose), window.appearance.spotlight
    prose.say("[The second rotor](colour:cmg2) and plain words")
    settle(window)
    middle = prose.height() / 2 - 3
    point_at(prose, (30, middle))
    assert spotlight.device == 1 and "background-color" in prose.text()
    point_at(prose, (200, middle))
    assert spotlight.device is None and "background-color" not in prose.text()


def test_a_rotor_is_dragged_round_its_circle_in_the_flat_arm(open_window):
    window = open_window("flat-three")
    view, session = window.views.momentum, window.session
    assert view.scene.facing == pytest.approx(np.eye(3))
    before = session.playback.snapshot.array
    elbow = before.spin_axes[0]
    drag(view.plotter, on_arrow(view, "h₂"), point_of(view, elbow + (0, 0.7, 0)))
    play_for(window, 0.1)
    assert np.degrees(session.playback.snapshot.array.angles) == pytest.approx(
        [110, 90, -35], abs=3
    )
    drag(view.plotter, point_of(view, view.scene.handle), point_of(view, [2, -1, 0]))
    session.playback.set_speed(10)
    play_for(window, 6)
    assert session.playback.snapshot.array.momentum == pytest.approx([2, -1, 0], abs=0.02)


def test_dragging_a_gimbal_in_the_inset_takes_over_a_manoeuvre(open_window):
    window = open_window("kwon-sr")
    view, session = window.views.spacecraft, window.session
    session.playback.seek(20)
    settle(window)
    before = session.playback.snapshot.array.angles
    click(window.views.momentum.plotter, point_of(window.views.momentum, [0, 0, 1.2]))
    assert not session.run.exploring, "a click on the envelope is only a click"
    spot = spot_of(view, 3)
    drag(view.plotter, spot, spot + (15, 30))
    settle(window)
    moved = np.abs(session.playback.snapshot.array.angles - before) > 0.05
    assert list(moved) == [False, False, False, True] and window.side.name == "explorer"


def test_keys_show_the_plane_of_the_pushes_the_jacobian_and_the_pyramid(open_window):
    window = open_window("explorer")
    momentum, spacecraft = window.views.momentum.scene, window.views.spacecraft.scene
    assert "health" in window.views.charts.keys and "kappa" not in window.views.charts.keys
    window.session.hand.place(np.radians([-90, 0, 90, 0]))
    press(window, Qt.Key_A)
    pushes = unit(torque_columns(window.session.playback.snapshot.array))
    for scene in (momentum, spacecraft):
        assert np.linalg.svd(pushes @ scene.facing[:2].T)[1][1] < 1e-3, "one line on the screen"
    press(window, Qt.Key_J)
    press(window, Qt.Key_C, Qt.ShiftModifier)
    assert momentum.options.jacobian and window.side.panel("explorer").pyramid.isChecked()
    assert any("54.7" in text for text, _ in spacecraft.drawn().labels)


def test_clicking_a_line_of_the_section_goes_to_that_singular_state(open_window):
    window = open_window("explorer")
    view, section = window.views.momentum, window.views.section
    view.configure(kinds=frozenset({"elliptic", "hyperbolic"}))
    press(window, Qt.Key_P)
    settle(window)
    kinds = set()
    for cut in [cut for cut in view.scene.cuts if len(cut.segments)]:
        middle = cut.segments[len(cut.segments) // 3].mean(axis=0)
        click(section, section.pixels(middle) + (1, 1))
        array = window.session.playback.snapshot.array
        assert array.momentum == pytest.approx([*middle, 0], abs=0.08)
        kinds.add(classify(array, 1e-3).kind)
    assert "none" not in kinds and {"saturation", "elliptic"} <= kinds


def test_any_view_fills_the_window_and_goes_back(open_window):
    window = open_window("explorer")
    views = window.views
    press(window, Qt.Key_P)
    press(window, Qt.Key_L)
    settle(window)
    everything = list(views.fillable.values())
    assert len(everything) == 7
    sizes = [view.size() for view in everything]
    for view, key in zip(everything, [Qt.Key_Escape, Qt.Key_F] * 4, strict=False):
        point_at(view)
        if key == Qt.Key_F:
            press(window, Qt.Key_F)
        else:
            corner = views.corners.get(view) or getattr(view, "corner", None)
            fill_button = corner.button if corner else view.fill_button
            assert fill_button.isVisible()
            click(fill_button)
        settle(window)
        assert [one for one in everything if one.isVisible()] == [view]
        assert view.width() > 0.98 * window.width() and view.height() > 0.75 * window.height()
        on_screen = window.screen().grabWindow(window.winId()).toImage()
        colours = {on_screen.pixel(x, y) for x in range(200, 1200, 7) for y in range(150, 650, 7)}
        assert len(colours) > 1, "it is drawn"
        assert not isinstance(window.focusWidget(), QPushButton), "Space must still play"
        press(window, key)
        settle(window)
        assert window.side.isVisible() and all(one.isVisible() for one in everything)
        assert [one.size() for one in everything] == sizes
    views.fill(views.section)
    press(window, Qt.Key_P)
    assert views.filled is None and views.momentum.isVisible()


def test_closing_a_lessons_only_view_does_not_leave_the_window_empty(open_window):
    window, lesson = open_window("explorer"), load_lesson("null-motion")
    window.classroom.start(lesson)
    window.classroom.player.go([step.setup.views for step in lesson.steps].index(("landscape",)))
    for shown in ("Landscape", "Spacecraft", "Landscape"):
        settle(window)
        assert list(window.views.fillable) == [shown] and window.views.fillable[shown].isVisible()
        press(window, Qt.Key_L)
