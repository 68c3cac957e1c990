import os
import subprocess
import sys

import numpy as np
import pytest
from driving import (
    click,
    drag,
    mouse,
    pick,
    play_for,
    point_of,
    press,
    settle,
    type_into,
)
from PyQt5.QtCore import QEvent, Qt

from gui.panels.controls.scenario_controls import FailureSwitches, ScenarioField
from physics.geometry import classify, reach


def pull_along_x(window, distance):
    """Drags the tip with the mouse, and lets the law chase it."""
    view, session = window.views.momentum, window.session
    press(window, Qt.Key_X)
    camera = view.scene.camera_pose
    drag(view.plotter, point_of(view, [0, 0, 0]), point_of(view, [distance, 0, 0]))
    assert session.hand.target == pytest.approx([distance, 0, 0], abs=0.01)
    assert view.scene.camera_pose == camera
    session.playback.set_speed(10)
    play_for(window, 8)
    return session.playback.snapshot.array.momentum


def test_drag_pinv_is_held_at_the_elliptic_singularity_and_dsea_passes(open_window):
    window = open_window("explorer")
    assert window.devicePixelRatioF() == float(os.environ.get("QT_SCALE_FACTOR", 1))
    assert pull_along_x(window, 2.8) == pytest.approx([1.155, 0, 0], abs=2e-3)
    assert "elliptic" in window.playback_bar.status.text()
    assert np.linalg.norm(window.session.playback.snapshot.rate) > 0.04, "the spacecraft reacts"

    pick(window.top.law, "dsea")
    settle(window)
    play_for(window, 8)
    assert window.session.playback.snapshot.array.momentum == pytest.approx([2.8, 0, 0], abs=0.02)
    assert window.session.run.history.momentum[0] == pytest.approx([0, 0, 0]), (
        "one record holds both"
    )


def test_drag_from_preferred_angles_reaches_the_envelope(open_window):
    window = open_window("explorer")
    presets = window.side.panel("explorer").presets
    presets.refresh()
    pick(presets, "Preferred for roll and pitch")
    assert np.degrees(window.session.playback.snapshot.array.angles) == pytest.approx(
        [45, -45, 45, -45]
    )
    assert pull_along_x(window, 3.6)[0] > 3
    assert "outside the envelope" in window.playback_bar.status.text()


@pytest.mark.parametrize(
    "which", ["pinv", pytest.param("from_preferred", marks=pytest.mark.thorough)]
)
def test_those_at_scale_factor_two(which):
    """Qt fixes the scale when it starts, so this needs a process of its own."""
    command = [
        sys.executable,
        "-m",
        "pytest",
        "-q",
        "-p",
        "no:cacheprovider",
        __file__,
        "-k",
        f"test_drag_{which}",
    ]
    result = subprocess.run(
        command, env=os.environ | {"QT_SCALE_FACTOR": "2"}, capture_output=True, text=True
    )
    assert result.returncode == 0 and result.stdout.count("1 passed"), result.stdout


def test_grabbing_the_tip_takes_over_a_manoeuvre(open_window):
    window = open_window("kwon-sr")
    view, session = window.views.momentum, window.session
    session.playback.seek(20)
    stuck = session.playback.snapshot.array
    tip = point_of(view, stuck.momentum)
    mouse(view.plotter, QEvent.MouseMove, tip, held=False)
    assert view.scene.options.hover
    mouse(view.plotter, QEvent.MouseButtonPress, tip)
    size = view.plotter.size()
    settle(window)
    assert session.run.live and view.plotter.size() == size, "nothing moves under the hand"
    assert session.run.history.gimbal_angles[0] == pytest.approx(stuck.angles)
    mouse(view.plotter, QEvent.MouseButtonRelease, tip)
    assert window.side.name == "explorer"
    press(window, Qt.Key_W)
    settle(window)
    assert session.run.live is None and session.run.history.end == 150


def test_arrow_keys_typed_values_and_the_section_move_the_target(open_window):
    window = open_window("explorer")
    session, entry = window.session, window.side.panel("explorer").entry
    press(window, Qt.Key_Z)
    press(window, Qt.Key_Up)
    assert session.run.live.target == pytest.approx([0, 0, 0.05])
    type_into(entry.boxes[1], "0.4")
    assert session.run.live.target == pytest.approx([0, 0.4, 0.05])
    for bad in ("nan", "1,5"):
        type_into(entry.boxes[0], bad)
        assert session.run.live.target == pytest.approx([0, 0.4, 0.05])

    click(window.side.panel("explorer").surfaces.planes["z"])
    settle(window)
    section = window.views.section
    drag(section, section.pixels(np.zeros(2)), section.pixels(np.array([0.5, -0.3])))
    assert session.run.live.target == pytest.approx([0.5, -0.3, 0], abs=1e-6)
    session.playback.set_speed(10)
    play_for(window, 4)
    assert session.playback.snapshot.array.momentum == pytest.approx([0.5, -0.3, 0], abs=1e-3)


def test_gimbals_turn_by_slider_and_in_3d_and_momentum_is_conserved(open_window):
    window = open_window("explorer")
    session, view = window.session, window.views.spacecraft
    slider = window.side.panel("explorer").gimbals.sliders[0]
    click(slider, (0.75 * slider.width(), slider.height() / 2))
    assert np.degrees(session.playback.snapshot.array.angles) == pytest.approx([95, 0, 0, 0], abs=8)

    press(window, Qt.Key_C)
    session.playback.pause()
    settle(window)
    ratio, before = view.plotter.devicePixelRatioF(), session.playback.snapshot.array.angles
    spots = (
        (x, y)
        for x in range(0, view.plotter.width(), 12)
        for y in range(0, view.plotter.height(), 12)
    )
    spot = np.array(
        next(one for one in spots if view.scene.device_at(*np.multiply(one, ratio)) == 1)
    )
    drag(view.plotter, spot, spot + (40, 40))
    now = session.playback.snapshot
    assert list(np.abs(now.array.angles - before) > 0.02) == [False, True, False, False]
    assert np.diag([24, 22, 20]) @ now.rate + now.array.momentum == pytest.approx(
        np.zeros(3), abs=1e-6
    )


def test_clicking_a_surface_goes_to_that_singular_state(open_window):
    window = open_window("explorer")
    view = window.views.momentum
    view.configure(kinds=frozenset({"elliptic", "hyperbolic"}), near_tip=False)
    settle(window)
    click(view.plotter, point_of(view, [0.9, -0.3, 1.2]))
    kind = classify(window.session.playback.snapshot.array, 1e-3).kind
    assert kind in ("elliptic", "hyperbolic") and kind in window.playback_bar.status.text()


def test_null_motion_holds_the_momentum(open_window):
    window = open_window("explorer")
    session, panel = window.session, window.side.panel("explorer")
    session.hand.aim(np.array([0.5, 0.2, 0.1]))
    session.playback.set_speed(10)
    play_for(window, 6)
    held, slider = session.playback.snapshot.array, panel.null_motion.slider
    drag(slider, (slider.width() / 2, 9), (0.6 * slider.width(), 9))
    assert np.abs(session.playback.snapshot.array.angles - held.angles).max() > 0.3
    assert session.playback.snapshot.array.momentum == pytest.approx(held.momentum, abs=1e-6)


def test_surfaces_follow_the_skew_and_a_failure(open_window):
    window = open_window("explorer")
    scene, panel = window.views.momentum.scene, window.side.panel("explorer")
    click(panel.array.heading)
    skew = next(
        field for field in panel.findChildren(ScenarioField) if field.path == "array.skew_deg"
    )
    type_into(skew.box, "30")
    settle(window)
    assert scene.surfaces.envelope.points[:, 2].max() == pytest.approx(2, abs=0.01)
    click(panel.findChild(FailureSwitches).boxes[1, "rotor-stopped"], (8, 8))
    settle(window)
    assert reach(window.session.playback.snapshot.array, np.array([0, 0, 1.0])) < 1.6
    assert scene.surfaces.envelope.points[:, 2].max() == pytest.approx(1.5, abs=0.01)
