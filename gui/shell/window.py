"""The main window. It puts the parts together."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from PyQt5.QtCore import QByteArray, QEvent, QSize, Qt, QTimer
from PyQt5.QtWidgets import QApplication, QMainWindow

from gui.dialogs.record import RecordDialog
from gui.model.code_file import CONTROLLER, LAW, CodeFile
from gui.model.preferences import Preferences
from gui.model.remarks import notices
from gui.model.session import Session
from gui.panels.compare import ComparePanel
from gui.panels.editor import EditorPanel
from gui.panels.explorer import ExplorerPanel
from gui.panels.sizing import SizingPanel
from gui.panels.welcome import WelcomePanel
from gui.platform.jobs import LatestJob
from gui.platform.memory import give_back
from gui.platform.screens import ScaleWatcher, set_full_screen
from gui.platform.timers import FrameTimer, RepeatingTimer
from gui.shell.alert import Alert
from gui.shell.course_files import CourseFiles
from gui.shell.exports import Exports
from gui.shell.file_actions import FileActions
from gui.shell.log_actions import LogActions
from gui.shell.log_bar import LogBar
from gui.shell.menu_contents import (
    WindowCommands,
    fill_course_menu,
    fill_edit_menu,
    fill_file_menu,
    fill_help_menu,
    fill_play_menu,
    fill_view_menu,
)
from gui.shell.menus import Menus
from gui.shell.navigation import Navigation
from gui.shell.playback_bar import PlaybackBar
from gui.shell.top_bar import LawPicker, TopBar
from gui.teaching.classroom import Classroom
from gui.views.view_area import ViewArea
from gui.widgets.appearance import Appearance
from gui.widgets.layouts import column, frame, splitter
from gui.widgets.side_panel import SidePanel
from lessons.format.lesson import Lesson
from physics.run.replay.mapping import Mapping
from physics.run.replay.sheet import Sheet
from physics.scenario.model import Scenario
from render.common.theme import DARK, LIGHT, THEMES

_USUAL_SIZE = QSize(1600, 900)
_SIDE_WIDTH, _LESSON_WIDTH = 330, 400


class Window(QMainWindow):
    def __init__(self, scenario: Scenario) -> None:
        super().__init__(acceptDrops=True)
        self.preferences = Preferences()
        self.appearance = appearance = Appearance(self, THEMES.get(self.preferences.theme, DARK))
        appearance.follow(self._restyle)
        run_job = LatestJob(self)
        self.session = session = Session(scenario, run_job, FrameTimer(self))
        self.law_file, self.controller_file = (
            CodeFile(kind, session, LatestJob(self), RepeatingTimer(self))
            for kind in (LAW, CONTROLLER)
        )
        self.views, self.side = ViewArea(session, appearance), SidePanel()
        self.files = FileActions(
            self, session, (self.law_file, self.controller_file), self.preferences
        )
        self.logs = LogActions(self, session)
        self.log_bar = LogBar(session, self.logs.change_columns)
        self.exports = Exports(self, session, self.views)
        self.playback_bar, self.alert = PlaybackBar(session, appearance, run_job), Alert()
        self.recorder: RecordDialog | None = None
        self.classroom = Classroom(
            session, self.views, self.side, appearance, self.files.may_discard
        )
        self.navigation = Navigation(session, self.views, self.side, self.classroom, self.files)
        self._add_panels()
        self.top = self._make_top_bar()
        self._middle = splitter(Qt.Horizontal)
        self._middle.addWidget(self.side)
        self._middle.addWidget(frame(column(self.alert, (self.views, 1), spacing=4)))
        self._middle.setStretchFactor(1, 1)
        self.setCentralWidget(
            frame(column(self.top, (self._middle, 1), self.playback_bar, spacing=4), "ground")
        )
        # A click on a button or on nothing takes the keyboard out of any box, and so commits it.
        self.centralWidget().setFocusPolicy(Qt.ClickFocus)
        commands = WindowCommands(
            self.record, self.toggle_theme, self.toggle_presenting, self.escape, self.alert.tell
        )
        self.menus = Menus(self)
        fill_file_menu(self.menus, self.files, self.logs, self.exports, commands)
        fill_edit_menu(self.menus, session, self.navigation)
        fill_play_menu(self.menus, session, self.views.momentum, self.navigation)
        charts = fill_view_menu(
            self.menus, session, self.views, appearance, self.navigation, commands
        )
        self.playback_bar.charts_button.setMenu(charts)
        self.course_files = CourseFiles(self, session, self.views, self.classroom, self.exports)
        fill_course_menu(self.menus, self.classroom, self.course_files, appearance, self.navigation)
        fill_help_menu(self.menus, self.navigation, commands)
        self._connect()
        self._place()
        self.views.momentum.plotter.setFocus()

    def _add_panels(self) -> None:
        session, views, appearance, side = self.session, self.views, self.appearance, self.side
        explore, watch = (
            partial(self.navigation.open_from_welcome, name) for name in ("explorer", "kwon-svd")
        )
        tour, course = self.classroom.take_tour, self.classroom.begin
        side.add("welcome", lambda: WelcomePanel(tour, course, explore, watch))
        side.add("explorer", lambda: ExplorerPanel(session, views, appearance))
        side.add("edit", lambda: EditorPanel(session, views.spacecraft.point_for))
        side.add("compare", lambda: ComparePanel(session, appearance, self.files.adopt))
        side.add("sizing", lambda: SizingPanel(self.files.adopt))

    def _make_top_bar(self) -> TopBar:
        navigation = self.navigation
        acts: dict[str, Callable[[], Any]] = {
            name: partial(navigation.toggle_panel, name.lower())
            for name in ("Edit", "Compare", "Course")
        }
        acts |= {"Watch": navigation.watch, "Explore": navigation.explore, "Record": self.record}
        law = LawPicker(self.session, self.law_file, lambda: self.files.load_code(self.law_file))
        return TopBar(self.session, law, self.files.open_built_in, acts, self.log_bar)

    def _connect(self) -> None:
        session = self.session
        session.problem.connect(self.alert.warn)
        tidying = QTimer(self, singleShot=True, interval=30, timeout=give_back)
        for signal in (session.run.changed, session.run.rolled, self.views.momentum.job.idle):
            signal.connect(tidying.start)
        session.run.changed.connect(self._show_warnings)
        session.playback.changed.connect(self._show_state)
        session.document.changed.connect(self._show_title)
        self.classroom.lesson_changed.connect(self.top.show_lesson)
        self.classroom.job_added.connect(self.playback_bar.activity.report_on)
        session.ghost.changed.connect(self._show_warnings)
        self.views.spacecraft.models.arrived.connect(self._show_warnings)
        self.playback_bar.activity.report_on(self.views.spacecraft.models.job)
        self.exports.began.connect(partial(self.playback_bar.activity.report_on, may_cancel=True))
        self.exports.wrote.connect(self.alert.tell)
        self.files.opening.connect(self.classroom.leave)
        self.files.log_chosen.connect(self.logs.open)
        self.logs.opening.connect(self.classroom.leave)
        self.classroom.lesson_changed.connect(lambda _: session.logs.choose(None))
        self.files.lesson_chosen.connect(self.classroom.start)
        ScaleWatcher(self).changed.connect(self._redraw_for_screen)
        self.side.switched.connect(self._fit_side)
        self.views.filled_changed.connect(self._show_side)
        self.appearance.changed.connect(self._fit_side)

    def _place(self) -> None:
        saved = QByteArray.fromBase64(self.preferences.geometry.encode(errors="ignore"))
        if not self.restoreGeometry(saved):
            room = self.screen().availableSize()
            self.resize(room.boundedTo(_USUAL_SIZE))
            if room.boundedTo(_USUAL_SIZE * 1.05) != _USUAL_SIZE * 1.05:  # no room for a frame
                self.setWindowState(Qt.WindowMaximized)

    def greet(
        self,
        lesson: Lesson | None = None,
        welcome: bool = False,
        log: tuple[Sheet, Mapping | None] | None = None,
    ) -> None:
        """Begin with a lesson, a log or the scenario."""
        scenario = self.session.document.scenario
        origin = Path(scenario.origin)
        if lesson:
            self.classroom.start(lesson)
            return
        self.session.logs.is_awaited = log is not None
        self.files.adopt(scenario, origin if origin.is_file() and origin.suffix else None)
        if log:
            self.logs.offer(*log)
        if welcome and not self.preferences.welcomed:
            self.side.show_panel("welcome")

    def record(self, still: bool = False) -> None:
        self.recorder = self.recorder or RecordDialog(
            self, self.session, self.views, self.appearance
        )
        self.recorder.present(still)

    def toggle_theme(self) -> None:
        self.appearance.choose(
            LIGHT if self.appearance.theme is DARK else DARK, self.appearance.presenting
        )
        self.preferences.theme = self.appearance.theme.name

    def toggle_presenting(self) -> None:
        presenting = not self.appearance.presenting
        if presenting:
            self._keep_geometry()
        self.menuBar().setVisible(not presenting)
        self.appearance.choose(self.appearance.theme, presenting)
        set_full_screen(self, presenting)

    def escape(self) -> None:
        """Backs out of the most recent thing."""
        if self.views.spacecraft.pointing_for:
            self.views.spacecraft.point_for(None)
        elif self.alert.isVisible():
            self.alert.hide()
        elif self.views.filled is not None:
            self.views.fill(None)
        elif self.appearance.presenting:
            self.toggle_presenting()

    def _restyle(self) -> None:
        QApplication.setPalette(self.appearance.palette())
        self.setStyleSheet(self.appearance.style_sheet())

    def _redraw_for_screen(self) -> None:
        self.views.refit_to_screen()
        self.appearance.changed.emit()  # every cached picture is drawn again

    def _show_side(self) -> None:
        self.side.setVisible(bool(self.side.name) and self.views.filled is None)

    def _fit_side(self) -> None:
        self._show_side()
        width = self.appearance.px(
            _LESSON_WIDTH if self.side.name in ("lesson", "course", "compare") else _SIDE_WIDTH
        )
        self.side.setMinimumWidth(self.appearance.px(290))
        self._middle.setSizes([width, max(self.width() - width, 1)])
        if self.side.name == "welcome":
            self.preferences.welcomed = True
        self._show_state()

    def _show_state(self) -> None:
        self.top.show_state(self.side.name)

    def _show_title(self) -> None:
        document = self.session.document
        name = (
            document.path.name
            if document.path
            else (self.classroom.lesson or document.scenario).title
        )
        self.setWindowTitle(f"{'• ' * document.is_modified}{name} – CMG Lab")

    def _show_warnings(self) -> None:
        lines = notices(self.session, self.views.spacecraft.models.fault_in)
        history = self.session.run.history
        failure = history.failure if history else None  # a ghost's arrival must not wipe it
        (self.alert.warn if failure else self.alert.tell)(
            "\n".join(filter(None, [failure, *lines]))
        )

    def dragEnterEvent(self, event: Any) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: Any) -> None:
        path = next(Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile())
        if path.suffix.lower() == ".py":
            self.alert.tell(
                "A Python file is run when it is loaded. If you trust this one, use File ▸ Load "
                "your own law or controller."
            )
        else:
            self.files.open(path)

    def _keep_geometry(self) -> None:
        self.preferences.geometry = bytes(self.saveGeometry().toBase64()).decode()

    def closeEvent(self, event: QEvent) -> None:
        if not (self.files.may_discard() and self.exports.may_abandon()):
            event.ignore()
            return
        if not self.appearance.presenting:
            self._keep_geometry()
        self.hide()
        self.classroom.shut()
        self.session.playback.close()
        self.law_file.close()
        self.controller_file.close()
        if self.recorder:
            self.recorder.shut()
        for job in self.findChildren(LatestJob):
            job.close(patience=30 if job.parent() is self.exports else 0.5)
        for timer in self.findChildren(QTimer):  # or one could draw in a view that has gone
            timer.stop()
        self.views.shut()
