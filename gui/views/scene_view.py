"""A titled pane around one 3D scene, which gives the mouse to the scene before the camera."""

from collections.abc import Callable
from typing import Any

from PyQt5.QtCore import QEvent, QObject, Qt, pyqtSignal
from PyQt5.QtWidgets import QFrame
from pyvistaqt import QtInteractor

from gui.model.session import Session
from gui.views.adaptive_quality import AdaptiveQuality
from gui.widgets.appearance import Appearance
from gui.widgets.buttons import button
from gui.widgets.fill_button import fill_button
from gui.widgets.layouts import column, row
from gui.widgets.text import ViewTitle

Pixel = tuple[float, float]
_CLICK_PIXELS = 4
_ROOMY_WIDTH = 600


class SceneView(QFrame):
    turned = pyqtSignal()
    """The camera may have turned."""
    released = pyqtSignal()
    fill_wanted = pyqtSignal()

    def __init__(
        self, title: str, session: Session, appearance: Appearance, make_scene: Callable[..., Any]
    ) -> None:
        super().__init__()
        self.session, self.appearance = session, appearance
        self.plotter = QtInteractor(self, multi_samples=0, auto_update=False)
        self.plotter.setAcceptDrops(False)
        self.plotter.setAccessibleName(title)
        self.plotter.setMinimumSize(160, 120)
        self.scene = make_scene(self.plotter, appearance.theme, self._scale)
        self.title = ViewTitle("heading")
        self.title.say(title)
        self.home_button = button("⌂", self.reset_camera, "flat", "Reset the camera")
        self.fill_button = fill_button(self.fill_wanted.emit)
        self.header = row(self.title, self.home_button, self.fill_button, spacing=2)
        self.header.setContentsMargins(10, 2, 2, 2)
        self.header.insertStretch(1, 1)
        self.setMinimumWidth(180)
        self.setProperty("role", "panel")
        self.setLayout(column(self.header, (self.plotter, 1), spacing=0))

        self.dragging = False
        self._pressed_at: Any = None
        self.quality = AdaptiveQuality(self.plotter, self.scene, session)
        self.plotter.installEventFilter(self)
        session.playback.moment_changed.connect(self.mirror)
        appearance.changed.connect(self._restyle)
        appearance.spotlight.changed.connect(self._light)
        # VTK turns the camera by itself, and the frame that follows is the one sure sign of it.
        self.plotter.frameSwapped.connect(self.turned)

    @property
    def _scale(self) -> float:
        """Large type is for a view with room for it; in a narrow one it would hide the scene."""
        is_roomy = self.plotter.width() >= _ROOMY_WIDTH
        return (
            self.appearance.scale if is_roomy else min(self.appearance.scale, 1.1)
        ) * self.devicePixelRatioF()

    @property
    def _is_seen(self) -> bool:
        return bool(self.isVisible())

    def mirror(self) -> None:
        """Show the session's present moment."""
        if self._is_seen and not self.quality.skips_this_frame():
            if self.scene.scale != self._scale:  # the window has moved to another screen
                self._restyle()
            ghost = self.session.ghost.current
            if ghost and ghost.name != self.scene.options.ghost_name:
                self.scene.configure(ghost_name=ghost.name)
            self.scene.update(
                self.session.playback.snapshot,
                self.session.ghost.snapshot(self.session.playback.time),
            )
            self.redraw()

    def redraw(self) -> None:
        self.quality.redraw()

    def reset_camera(self) -> None:
        self.scene.reset_camera()
        self.redraw()
        self.turned.emit()

    def _light(self) -> None:
        if self.scene.light(self.appearance.spotlight.device):
            self.redraw()

    def point_at(self, device: int | None) -> None:
        self.appearance.spotlight.point_at(device, self.plotter)

    def _restyle(self) -> None:
        self.scene.restyle(self.appearance.theme, self._scale)
        self.redraw()

    def showEvent(self, event: QEvent) -> None:
        self.mirror()

    def begin_drag(self, pixel: Pixel) -> bool:
        """Whether a press here starts a drag of something in the scene."""
        return False

    def drag(self, pixel: Pixel) -> None: ...

    def end_drag(self) -> None: ...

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
        self.turned.emit()

    def eventFilter(self, watched: QObject, event: Any) -> bool:
        kind = event.type()
        if kind in (QEvent.KeyPress, QEvent.KeyRelease):
            if kind == QEvent.KeyPress and Qt.Key_Left <= event.key() <= Qt.Key_Down:
                self.arrow_key(event)
            return event.key() not in (Qt.Key_Tab, Qt.Key_Backtab)  # VTK's own keys stay dead
        if kind == QEvent.Resize and self.scene.scale != self._scale:
            self._restyle()
        if kind == QEvent.Wheel:
            self.quality.moving()
            return self.dragging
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
        pixel, was_dragging = (point.x(), point.y()), self.dragging
        if kind == QEvent.MouseMove:
            if self.dragging and event.buttons():
                self.drag(pixel)
            elif self.dragging:  # a dialog took the release
                self.dragging = False
                self.end_drag()
                self.released.emit()
            elif event.buttons():
                if self._pressed_at and not self._is_near_press(event):
                    self._pressed_at = None  # a turn that ends where it began is no click
                self.quality.moving()
            else:
                self.hover(pixel)
        elif event.button() == Qt.LeftButton and kind == QEvent.MouseButtonRelease:
            self.dragging = False
            if was_dragging:
                self.end_drag()
                self.released.emit()
            elif self._pressed_at and self._is_near_press(event):
                self.click(pixel)
            self._pressed_at = None
        elif event.button() == Qt.LeftButton:
            self._pressed_at = event.pos()
            self.dragging = event.buttons() == Qt.LeftButton and self.begin_drag(pixel)
        return self.dragging or was_dragging

    def _is_near_press(self, event: Any) -> bool:
        return bool((event.pos() - self._pressed_at).manhattanLength() < _CLICK_PIXELS)

    def shut(self) -> None:
        self.quality.stop()
        self.plotter.removeEventFilter(self)
        self.plotter.close()
