import numpy as np
import pytest
from driving import click, pick, play_for, press, settle, wait_until
from PyQt5.QtCore import QPoint, Qt
from PyQt5.QtGui import QWheelEvent
from PyQt5.QtWidgets import QApplication

import main
from gui.model.clock import PlaybackClock
from lessons import load_scenario
from lessons.library import scenario_names
from physics import simulate
from physics.hardware.arrays import ARRAYS
from physics.run.spreadsheets import write_history


def test_clock_keeps_real_time_however_seldom_it_is_read():
    wall = [100.0]
    clock = PlaybackClock(lambda: wall[0])
    clock.set_running(True)
    wall[0] += 3  # one very slow frame
    assert clock.time == 3
    clock.set_speed(10)
    wall[0] += 0.5
    assert clock.time == 8
    clock.set_running(False)
    wall[0] += 60
    assert clock.time == 8


def test_a_slow_frame_skips_ahead(open_window):
    session = open_window().session
    wall = [0.0]
    session.playback.clock = PlaybackClock(lambda: wall[0])
    session.playback.play()
    wall[0] = 7.25
    wait_until(lambda: session.playback.time > 0)
    assert session.playback.time == 7.25


def test_play_scrub_and_change_of_law_give_the_command_lines_history(open_window, tmp_path):
    window = open_window("kwon-sr")
    session, playback_bar = window.session, window.playback_bar
    click(playback_bar.buttons["play"])
    pick(playback_bar.speed, "10")
    play_for(window, 2)
    press(window, Qt.Key_Space)
    assert not session.playback.playing and session.playback.time >= 2

    click(playback_bar.timeline, (playback_bar.timeline.x_of(30), 15))
    assert session.playback.time == pytest.approx(30, abs=0.3)
    assert playback_bar.status.text().startswith("Singular: no torque about roll")
    assert [event.kind for event in playback_bar.timeline.events] == [
        "elliptic",
        "target",
        "elliptic",
    ]

    pick(window.top.law, "svd-escape")
    settle(window)
    assert session.playback.time == pytest.approx(30, abs=0.3)
    assert session.ghost.current.name == "sr"
    shown, printed = tmp_path / "window.csv", tmp_path / "run.csv"
    write_history(shown, session.run.history)
    assert (
        main.main(["run", "kwon-sr", "--set", "steering.law=svd-escape", "--csv", str(printed)])
        == 0
    )
    assert shown.read_bytes() == printed.read_bytes()
    assert not session.document.is_modified, "browsing the laws is not unsaved work"


def test_a_law_keeps_its_settings_when_it_is_chosen_again(open_window):
    window = open_window("kwon-sr")
    for law in ("pinv", "sr"):
        pick(window.top.law, law)
    settle(window)
    assert np.array_equal(
        window.session.run.history.momentum, simulate(load_scenario("kwon-sr")).momentum
    )


def test_keys_step_reset_and_change_speed(open_window):
    window = open_window()
    session = window.session
    for key in (Qt.Key_Period, Qt.Key_Period, Qt.Key_Period, Qt.Key_Comma):
        press(window, key)
    assert session.playback.time == pytest.approx(0.04)
    press(window, Qt.Key_Home)
    assert session.playback.time == 0
    for key, speed in ((Qt.Key_BracketRight, 1000), (Qt.Key_BracketLeft, 0.1)):
        for _ in range(10):
            press(window, key)
        assert session.playback.speed == speed
    press(window, Qt.Key_C)
    assert window.views.spacecraft.camera.key == "close-up"


def test_charts_share_a_cursor_and_the_user_picks_them(open_window):
    window = open_window()
    charts = window.views.charts
    strip = charts.shown[0]
    click(strip.viewport(), (strip.pixel(100, 0).x(), 50))
    assert window.session.playback.time == pytest.approx(100, abs=1)
    assert {one.cursor_time for one in charts.shown} == {window.session.playback.time}

    at = strip.pixel(100, 0)
    QApplication.sendEvent(
        strip.viewport(),
        QWheelEvent(
            at, at, QPoint(), QPoint(0, 600), Qt.NoButton, Qt.NoModifier, Qt.NoScrollPhase, False
        ),
    )
    assert all(one.pixel(50, 0).x() < 0 for one in charts.shown), "scrolling zooms them all"

    window.menus.submenus["Charts"].aboutToShow.emit()
    entries = {action.text(): action for action in window.menus.submenus["Charts"].actions()}
    entries["Gimbal rates (°/s)"].trigger()
    entries["Pointing error (°)"].trigger()
    assert "gimbal-rates" in charts.keys and "error" not in charts.keys


def test_an_unsuited_law_is_greyed_with_its_reason(open_window):
    law = open_window().top.law
    index = law.findData("planar")
    assert not law.model().item(index).isEnabled()
    assert "needs a roof array" in law.itemText(index)


@pytest.mark.parametrize("stride", [4, pytest.param(1, marks=pytest.mark.thorough)])
def test_scenarios_and_arrays_can_be_picked_and_are_drawn(open_window, stride):
    window = open_window()
    scenarios, arrays = scenario_names()[::stride], list(ARRAYS)[::stride]
    for picker, keys in ((window.top.scenario, scenarios), (window.top.array, arrays)):
        for key in keys:
            pick(picker, key)
            settle(window)
            assert picker.key == key and window.session.run.history.failure is None
            assert (
                window.views.spacecraft.scene.snapshot.array.count
                == window.session.document.scenario.hardware.count
            )
            assert window.views.charts.shown


@pytest.mark.parametrize(
    ("scenario", "charts"),
    [
        ("fan-flexible", {"modes", "sync", "disturbances"}),
        ("nanamori-3", {"wheels", "weights", "kappa"}),
        ("lappas-air-bearing", {"turn", "rate", "torque"}),
    ],
)
def test_charts_follow_the_scenario(open_window, scenario, charts):
    assert charts <= set(open_window(scenario).views.charts.keys)


def test_a_diverging_run_keeps_its_history_and_says_why(open_window):
    window = open_window("tests/data/basilisk-pyramid.toml", {"controller.gimbal_Nm": 500})
    assert "diverged" in window.alert.note.text() and window.alert.isVisible()
    assert 0 < window.session.run.history.end < 10
