"""The landscape in the window. The terrain is mapped in the background, and the dot is dragged."""

import time
from dataclasses import replace
from typing import Any

from PyQt5.QtCore import QEvent, Qt, QTimer, pyqtSignal
from PyQt5.QtGui import QImage, QPainter
from PyQt5.QtWidgets import QWidget

from gui.model.session import Session
from gui.platform.jobs import LatestJob
from gui.widgets.appearance import Appearance
from gui.widgets.painting import picture_ratio
from physics.analysis.unplanned import with_pinv
from physics.run.history import History
from render.landscape.dragging import Drag, on_next_loop, stepped
from render.landscape.model import Model
from render.landscape.options import LandscapeOptions, Route, lacks_pinv, routes_of
from render.landscape.scene import LandscapeScene

_MAPPING_MS = 160
"""The least rest between terrains. A slow one is followed by more, to keep the frames coming."""
_FRAME_MS = 30
_STEP = 0.03
_ARROWS = {Qt.Key_Left: (-1, 0), Qt.Key_Right: (1, 0), Qt.Key_Up: (0, 1), Qt.Key_Down: (0, -1)}


class LandscapeView(QWidget):
    configured = pyqtSignal()
    released = pyqtSignal()

    def __init__(self, session: Session, appearance: Appearance) -> None:
        super().__init__(
            minimumWidth=240,
            minimumHeight=200,
            mouseTracking=True,
            focusPolicy=Qt.TabFocus,
            accessibleName="Landscape",
        )
        self.setAttribute(Qt.WA_OpaquePaintEvent)
        self._session, self._appearance = session, appearance
        self.scene = LandscapeScene((300, 200), appearance.theme)
        self.scene.options = LandscapeOptions(draggable=True)
        self.job = LatestJob(self)
        self._pinv_job = LatestJob(self)
        self._pinv: dict[History, History | None] = {}
        self._drag: Drag | None = None
        self._picture: QImage | None = None
        self._shown: tuple[object, ...] = ()
        self._ordered = 0.0
        self._mapping = QTimer(self, singleShot=True, timeout=self._map)
        self._again = QTimer(self, singleShot=True, interval=_FRAME_MS, timeout=self._redraw)
        session.playback.moment_changed.connect(self._on_moment)
        session.document.opened.connect(self.scene.forget)
        session.run.changed.connect(self._redraw)
        appearance.changed.connect(self._redraw)

    @property
    def dragging(self) -> bool:
        return self._drag is not None

    def configure(self, **options: bool) -> None:
        self.scene.options = replace(self.scene.options, **options)
        self._redraw()
        self.configured.emit()

    def _on_moment(self) -> None:
        """A live run goes on ticking while nothing moves, and that needs no drawing."""
        if not self.isVisible():
            return
        now, ghost = self._session.playback.snapshot, self._session.ghost.current
        moving = (now.array.angles, now.array.momenta, now.wanted_torque, now.wanted_momentum)
        shown = (
            *(it is None or it.round(5).tolist() for it in moving),
            ghost and (id(ghost), now.time),
        )
        if shown != self._shown:
            self._shown = shown
            self._redraw()

    def _redraw(self) -> None:
        self._picture = None
        self.update()

    def _map(self) -> None:
        if self.isVisible() and not self.job.busy and (order := self.scene.order()):
            self._ordered = time.monotonic()
            self.job.submit(lambda _: order.build(), self._adopt)

    def _adopt(self, model: Model) -> None:
        self._follow()
        self.scene.adopt(model)
        took_ms = 1000 * (time.monotonic() - self._ordered)
        self._mapping.start(round(min(max(2 * took_ms, _MAPPING_MS), 4 * _MAPPING_MS)))
        self._redraw()

    def _follow(self) -> None:
        scene, ratio = self.scene, picture_ratio(self)
        scene.size = round(self.width() * ratio), round(self.height() * ratio)
        scene.theme, scene.scale = self._appearance.theme, self._appearance.scale * ratio
        scene.update(self._session.playback.snapshot, self._routes(), time.monotonic())

    def _routes(self) -> list[Route]:
        history, ghost = self._session.run.history, self._session.ghost.current
        if history is None:
            return []
        runs = [history, ghost.history] if ghost else [history]
        names = ["this run", ghost.name if ghost else ""]
        if lacks_pinv(runs) and (plain := self._flown_with_pinv(history)):
            runs, names = [history, plain], [history.scenario.law.name, "pinv"]
        return routes_of(runs, self._session.playback.time, names)

    def _flown_with_pinv(self, history: History) -> History | None:
        """None until it has been flown in the background."""

        def adopt(plain: History) -> None:
            self._pinv = {history: plain}
            self._redraw()

        if history not in self._pinv:
            self._pinv = {history: None}
            self._pinv_job.submit(lambda progress: with_pinv(history, progress), adopt)
        return self._pinv[history]

    def paintEvent(self, event: QEvent) -> None:
        if self._picture is None:
            self._follow()
            image = self.scene.draw()
            # Qt needs the fourth byte to be 255, or the picture can come out transparent.
            pixels = image.convert("RGBA").tobytes("raw", "BGRA")
            self._picture = QImage(pixels, *image.size, QImage.Format_RGB32).copy()
            if self.scene.model is None:
                self._map()
            elif not self._mapping.isActive():
                self._mapping.start(_MAPPING_MS)
            if not self.scene.is_settled:
                self._again.start()
        painter = QPainter(self)
        painter.setRenderHint(QPainter.SmoothPixmapTransform)
        painter.drawImage(self.rect(), self._picture)

    def showEvent(self, event: QEvent) -> None:
        self.scene.forget()
        self._redraw()

    def hideEvent(self, event: QEvent) -> None:
        self._let_go()

    def resizeEvent(self, event: QEvent) -> None:
        self._redraw()

    def _pixel(self, event: Any) -> tuple[float, float]:
        width, height = self.scene.model.frame.size if self.scene.model else self.scene.size
        at = event.localPos()
        return at.x() * width / self.width(), at.y() * height / self.height()

    def mousePressEvent(self, event: Any) -> None:
        drag = Drag(self.scene, *self._pixel(event))
        if event.button() == Qt.LeftButton and drag.has_grip:
            self._drag, self.scene.is_held = drag, True
            self.setCursor(Qt.ClosedHandCursor)
            self._move_dot(event, at_once=True)

    def mouseMoveEvent(self, event: Any) -> None:
        if self._drag is None:
            has_grip = Drag(self.scene, *self._pixel(event)).has_grip
            self.setCursor(Qt.OpenHandCursor if has_grip else Qt.ArrowCursor)
        self._move_dot(event, at_once=False)

    def mouseReleaseEvent(self, event: Any) -> None:
        if event.button() == Qt.LeftButton:
            self._move_dot(event, at_once=True)
            self._let_go()

    def _move_dot(self, event: Any, at_once: bool) -> None:
        array = self._session.playback.snapshot.array
        if self._drag and self._drag.suits(array):
            self._session.hand.place(self._drag.angles_at(*self._pixel(event), array), at_once)

    def _let_go(self) -> None:
        if self._drag:
            self._follow()  # the last move is the drag's too, and must not turn the terrain
            self._drag, self.scene.is_held = None, False
            self.setCursor(Qt.OpenHandCursor)
            self._redraw()
            self.released.emit()

    def event(self, event: Any) -> bool:
        if event.type() == QEvent.ShortcutOverride and event.key() in _ARROWS:
            event.accept()  # or playback would take the arrow keys
            return True
        return bool(super().event(event))

    def keyPressEvent(self, event: Any) -> None:
        """The arrows move the dot. With Shift, they go to the next loop."""
        if event.key() not in _ARROWS:
            super().keyPressEvent(event)
            return
        east, north = _ARROWS[event.key()]
        if event.modifiers() & Qt.ShiftModifier:
            angles = on_next_loop(self.scene, east - north)
        else:
            angles = stepped(self.scene, _STEP * east, _STEP * north)
        if angles is not None:
            self._session.hand.place(angles)
