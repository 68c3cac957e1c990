"""A user who does anything at all, chosen from a seed."""

import random
import re
from collections import Counter

import numpy as np
from driving import click, drag, hurrying, mouse, pick, point_of, spin, type_into
from PyQt5 import sip
from PyQt5.QtCore import QEvent, QPoint, QPointF, Qt, QTimer
from PyQt5.QtGui import QKeySequence, QWheelEvent
from PyQt5.QtTest import QTest
from PyQt5.QtWidgets import (
    QAbstractButton,
    QApplication,
    QDialog,
    QLabel,
    QLineEdit,
    QSlider,
    QTableWidget,
)

from gui.teaching.prose import Prose
from gui.widgets.buttons import Choice
from gui.widgets.inputs import Picker
from gui.widgets.text import Note
from lessons import load_scenario
from lessons.course import lesson_names, load_lesson
from physics import simulate

TYPED = [
    "0",
    "1",
    "-1",
    "0.5",
    "3",
    "45",
    "90",
    "1e-9",
    "1e9",
    "1e400",
    "nan",
    "",
    "1,5",
    "1, 2, 3",
    "0, 0, 0",
    "[",
    "<b>x",
    "true",
]
ARROWS = [
    Qt.Key_Left,
    Qt.Key_Right,
    Qt.Key_Up,
    Qt.Key_Down,
    Qt.Key_Tab,
    Qt.Key_Space,
    Qt.Key_Escape,
    Qt.Key_1,
    Qt.Key_2,
    Qt.Key_3,
]


def write_logs(folder):
    """Our own CSV, a rig's whose columns must be asked about, and one that is broken."""
    columns = simulate(load_scenario("kwon-sr", {"duration_s": 5})).columns()
    rows, paths = np.column_stack(list(columns.values())), []
    for name, header in ("own", list(columns)), ("rig", [f"c{i}" for i in range(len(columns))]):
        paths.append(folder / f"{name}.csv")
        np.savetxt(paths[-1], rows, delimiter=",", header=",".join(header), comments="")
    (folder / "broken.csv").write_text(paths[0].read_text().replace("e-01", "x", 9))
    return [*paths, folder / "broken.csv"]


class Monkey:
    def __init__(self, window, seed, folder):
        self.window, self.random, self.folder = window, random.Random(seed), folder
        self.done, self.seen = Counter(), Counter()
        """The actions taken, and for how many of them each kind of widget was on show."""
        self.within = window
        self.logs = write_logs(folder)
        window.session.problem.connect(self.read)
        # A button's menu does not return until it is closed.
        QTimer(window, interval=500, timeout=self.close_popups).start()

    def close_popups(self):
        while popup := QApplication.activePopupWidget():
            popup.close()

    def read(self, problem):
        assert not re.search(r"\w+Error\(|Traceback", problem), problem

    def some(self, kind):
        found = [
            one for one in self.within.findChildren(kind) if one.isVisible() and one.isEnabled()
        ]
        return self.random.choice(found) if found else None

    def dialogs(self):
        tops = QApplication.topLevelWidgets()
        return [one for one in tops if isinstance(one, QDialog) and one.isVisible()]

    def spot(self, widget):
        return self.random.uniform(0, widget.width()), self.random.uniform(0, widget.height())

    def surface(self):
        views = self.window.views
        parts = [
            views.spacecraft.plotter,
            views.momentum.plotter,
            views.section,
            views.landscape,
            views.telescope,
            self.window.playback_bar.timeline,
        ]
        return self.random.choice(
            [
                one
                for one in parts + [strip.viewport() for strip in views.charts.shown]
                if one.isVisible()
            ]
        )

    def press_button(self):
        if (widget := self.some((QAbstractButton, Choice))) is not None:
            click(widget, (8, widget.height() / 2))

    def choose(self):
        picker = self.some(Picker)
        if picker is not None and picker.count():
            pick(picker, picker.itemData(self.random.randrange(picker.count())))

    def slide(self):
        if (slider := self.some(QSlider)) is not None:
            drag(slider, self.spot(slider), self.spot(slider), 2)

    def type_value(self):
        if box := self.some(QLineEdit):
            type_into(box, self.random.choice(TYPED))

    def shortcut(self):
        actions = [one for title, one in self.window.menus.actions.items() if title != "Quit"]
        # A worksheet keeps a core busy for a quarter of a minute.
        weights = [0.1 if one.text().startswith("Save the") else 1 for one in actions]
        (action,) = self.random.choices(actions, weights)
        if action.shortcuts():
            QApplication.setActiveWindow(self.window)
            QTest.keySequence(self.window, QKeySequence(action.shortcut()))
        else:
            action.trigger()

    def key(self):
        QTest.keyClick(QApplication.focusWidget() or self.window, self.random.choice(ARROWS))

    def drag_anywhere(self):
        widget = self.surface()
        drag(widget, self.spot(widget), self.spot(widget), self.random.choice([0, 2]))

    def point_anywhere(self):
        widget = self.random.choice([self.surface(), self.some(Prose) or self.window])
        QApplication.sendEvent(widget, QEvent(QEvent.Enter))
        mouse(widget, QEvent.MouseMove, self.spot(widget), held=False)
        if self.random.random() < 0.5 and not sip.isdeleted(widget):
            QApplication.sendEvent(widget, QEvent(QEvent.Leave))

    def fill_the_window(self):
        views = self.window.views
        views.fill(self.random.choice([None, *views.fillable.values()]))

    def drag_a_rotor(self):
        view = self.window.views.momentum
        if view.isVisible() and (arrows := view.scene.drawn().arrows):
            arrow = self.random.choice(arrows)
            drag(view.plotter, (arrow.tip_x, arrow.tip_y), self.spot(view.plotter), 2)

    def fly_the_paint(self):
        view = self.window.views.momentum
        view.configure(usable=True)
        self.wait()
        if view.isVisible():
            click(view.plotter, point_of(view, [0, 0, 0.5 * view.scene.extent]))

    def scroll(self):
        widget, turn = self.surface(), QPoint(0, self.random.choice([-240, 240]))
        at = QPointF(*self.spot(widget))
        QApplication.sendEvent(
            widget,
            QWheelEvent(
                at, at, QPoint(), turn, Qt.NoButton, Qt.NoModifier, Qt.NoScrollPhase, False
            ),
        )

    def switch_in_mid_drag(self):
        view = self.window.views.momentum
        if view.isVisible():
            mouse(view.plotter, QEvent.MouseButtonPress, point_of(view, view.scene.handle))
            for _ in range(2):
                mouse(view.plotter, QEvent.MouseMove, self.spot(view.plotter))
                self.random.choice([self.switch, self.shortcut, self.wait])()
            mouse(view.plotter, QEvent.MouseButtonRelease, self.spot(view.plotter))

    def switch(self):
        top = self.window.top
        if self.random.random() < 0.15:
            self.window.classroom.start(load_lesson(self.random.choice(lesson_names())))
            if lesson := self.window.classroom.lesson:  # unless it chose to keep unsaved work
                self.window.classroom.player.go(self.random.randrange(len(lesson.steps)))
        elif top.law.isVisible():
            picker = self.random.choice([top.scenario, top.array, top.law])
            pick(picker, picker.itemData(self.random.randrange(picker.count())))
        else:
            self.window.classroom.explore_from_here()

    def resize(self):
        self.window.resize(self.random.randint(500, 1100), self.random.randint(400, 700))

    def start_recording(self):
        self.window.record()
        if self.window.recorder.isVisible() and self.window.recorder.job is None:
            type_into(self.window.recorder.form.pixels, "320x180")
            self.window.recorder.form.end.setValue(self.window.recorder.form.start.value() + 0.3)
            self.window.recorder.record_to(self.folder / "recording.mp4")

    def open_log(self):
        if self.window.logs.dialog is None:
            self.window.logs.open(self.random.choice(self.logs))

    def load_model(self):
        name = self.random.choice(["box.stl", "broken.stl", None])
        with self.window.session.reporting():
            self.window.session.document.edit({"spacecraft.model": name})

    def edit_a_cell(self):
        if (table := self.some(QTableWidget)) is not None and table.rowCount():
            cell = [
                self.random.randrange(count) for count in (table.rowCount(), table.columnCount())
            ]
            table.setCurrentCell(*cell)
            if (item := table.item(*cell)) and table.editTriggers():
                item.setText(self.random.choice(TYPED))

    def work_in_one_place(self):
        """Several actions in one dialog or panel, which would seldom get them by chance."""
        places = [self.window.side, *self.dialogs(), self.window.classroom.notes]
        places = [one for one in places if one is not None and one.isVisible()]
        place = self.random.choice(places or [self.window])
        for _ in range(4):
            if not sip.isdeleted(place):
                self.within = place
                ways = self.press_button, self.choose, self.type_value, self.slide, self.edit_a_cell
                self.random.choice(ways)()
        self.within = self.window

    def wait(self):
        spin(40)
        spin(1)

    def act(self):
        weights = {
            self.press_button: 20,
            self.choose: 8,
            self.slide: 12,
            self.type_value: 8,
            self.shortcut: 18,
            self.key: 8,
            self.drag_anywhere: 8,
            self.point_anywhere: 6,
            self.fill_the_window: 3,
            self.drag_a_rotor: 3,
            self.fly_the_paint: 2,
            self.scroll: 2,
            self.switch_in_mid_drag: 4,
            self.switch: 5,
            self.resize: 2,
            self.start_recording: 0.5,
            self.open_log: 1,
            self.load_model: 0.5,
            self.work_in_one_place: 5,
            self.wait: 5,
        }
        (action,) = self.random.choices(list(weights), weights.values())
        self.done[action.__name__] += 1
        with hurrying(self.random.random() < 0.85):
            action()
        self.close_popups()
        for dialog in self.dialogs():
            if self.random.random() < 0.3:
                dialog.close()
        if self.random.random() < 0.4:  # the rest come in bursts, between two frames
            spin(1)
            self.check()

    def check(self):
        shown = [one for one in QApplication.allWidgets() if one.isVisible()]
        self.seen.update({type(one).__name__ for one in shown})
        views = self.window.views
        assert any(view.isVisible() for view in views.fillable.values()), list(views.fillable)
        now = self.window.session.playback.snapshot
        for values in (
            now.quaternion,
            now.rate,
            now.array.momentum,
            now.device_torques,
            now.trail,
            now.error,
        ):
            assert np.isfinite(values).all()
        for text in shown:
            if (
                isinstance(text, QLabel)
                and not isinstance(text, Note)
                and text.textFormat() == Qt.PlainText
            ):
                # "nan" alone may be a title that the monkey typed.
                assert not re.search(r"\bnan ?(°|s\b|N m|rad)|\binf\b", text.text()), text.text()
