"""A titled pane around one 3D scene, which gives the mouse to the scene before the camera."""

from collections.abc import Callable
from typing import Any

from PyQt5.QtCore import QEvent, QObject, Qt
from PyQt5.QtWidgets import QFrame
from pyvistaqt import QtInteractor

from gui.layouts import column, row
from gui.look import Look
from gui.session import Session
from gui.views.economy import Economy
from gui.widgets import Line, button

Pixel = tuple[float, float]
_CLICK_PIXELS = 4
_ROOMY_WIDTH = 460


class SceneView(QFrame):
    def __init__(
        self, title: str, session: Session, look: Look, make_scene: Callable[..., Any]
    ) -> None:
        super().__init__()
        self.session, self.look = session, look
        self.plotter = QtInteractor(self, multi_samples=0, auto_update=False)
        self.plotter.setAcceptDrops(False)
        self.plotter.setAccessibleName(title)
        self.plotter.setMinimumSize(160, 120)
        self.scene = make_scene(self.plotter, look.theme, self._scale)
        self.title = Line("heading")
        self.title.say(title)
        self.header = row(
            self.title, button("⌂", self.reset_camera, "flat", "Reset the camera"), spacing=4
        )
        self.header.setContentsMargins(10, 2, 2, 2)
        self.header.insertStretch(1, 1)
        self.setMinimumWidth(200)
        self.setProperty("role", "panel")
        self.setLayout(column(self.header, (self.plotter, 1), spacing=0))

        self.holding = False
        self._pressed_at: Any = None
        self.economy = Economy(self.plotter, self.scene, session)
        self.plotter.installEventFilter(self)
        session.moment_changed.connect(self.mirror)
        look.changed.connect(self._restyle)

    @property
    def _scale(self) -> float:
        """Large type is for a view with room for it; in a narrow one it would hide the scene."""
        is_roomy = self.plotter.width() >= _ROOMY_WIDTH
        return (
            self.look.scale if is_roomy else min(self.look.scale, 1.1)
        ) * self.devicePixelRatioF()

    def mirror(self) -> None:
        """Show the session's present moment."""
        if self.isVisible() and not self.economy.skips_this_frame():
            if self.scene.scale != self._scale:  # the window has moved to another screen
                self._restyle()
            ghost = self.session.ghost
            if ghost and ghost.name != self.scene.options.ghost_name:
                self.scene.configure(ghost_name=ghost.name)
            self.scene.update(self.session.snapshot, self.session.ghost_snapshot)
            self.redraw()

    def redraw(self) -> None:
        self.economy.moving()
        self.plotter.update()

    def reset_camera(self) -> None:
        self.scene.reset_camera()
        self.redraw()

    def _restyle(self) -> None:
        self.scene.restyle(self.look.theme, self._scale)
        self.redraw()

    def resizeEvent(self, event: QEvent) -> None:
        self.title.setVisible(self.width() > self.look.px(310))

    def showEvent(self, event: QEvent) -> None:
        self.mirror()

    def take_hold(self, pixel: Pixel) -> bool:
        """Whether a press here starts a drag of something in the scene."""
        return False

    def drag(self, pixel: Pixel) -> None: ...

    def let_go(self) -> None: ...

    def hover(self, pixel: Pixel) -> None: ...

    def click(self, pixel: Pixel) -> None: ...

    def arrow_key(self, event: Any) -> None:
        """Turns the camera."""
        turn = {Qt.Key_Left: (8, 0), Qt.Key_Right: (-8, 0), Qt.Key_Up: (0, -8), Qt.Key_Down: (0, 8)}
        camera = self.scene.renderer.GetActiveCamera()
        camera.Azimuth(turn[event.key()][0])
        camera.Elevation(turn[event.key()][1])
        camera.OrthogonalizeViewUp()
        self.redraw()

    def eventFilter(self, watched: QObject, event: Any) -> bool:
        kind = event.type()
        if kind in (QEvent.KeyPress, QEvent.KeyRelease):
            if kind == QEvent.KeyPress and Qt.Key_Left <= event.key() <= Qt.Key_Down:
                self.arrow_key(event)
            return event.key() not in (Qt.Key_Tab, Qt.Key_Backtab)  # VTK's own keys stay dead
        if kind == QEvent.Resize and self.scene.scale != self._scale:
            self._restyle()
        if kind == QEvent.Wheel:
            self.economy.moving()
            return self.holding
        if kind not in (
            QEvent.MouseButtonPress,
            QEvent.MouseButtonDblClick,
            QEvent.MouseMove,
            QEvent.MouseButtonRelease,
        ):
            return False
        return self.scene.snapshot is not None and self._on_mouse(event)

    def _on_mouse(self, event: Any) -> bool:
        kind, point = event.type(), event.localPos() * self.plotter.devicePixelRatioF()
        pixel, was_holding = (point.x(), point.y()), self.holding
        if kind == QEvent.MouseMove:
            if self.holding and event.buttons():
                self.drag(pixel)
            elif self.holding:  # a dialog took the release
                self.holding = False
                self.let_go()
            elif event.buttons():
                self.economy.moving()
            else:
                self.hover(pixel)
        elif event.button() == Qt.LeftButton and kind == QEvent.MouseButtonRelease:
            self.holding = False
            if was_holding:
                self.let_go()
            elif (
                self._pressed_at
                and (event.pos() - self._pressed_at).manhattanLength() < _CLICK_PIXELS
            ):
                self.click(pixel)
            self._pressed_at = None
        elif event.button() == Qt.LeftButton:
            self._pressed_at = event.pos()
            self.holding = event.buttons() == Qt.LeftButton and self.take_hold(pixel)
        return self.holding or was_holding

    def shut(self) -> None:
        self.economy.stop()
        self.plotter.removeEventFilter(self)
        self.plotter.close()
