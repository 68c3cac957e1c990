"""What a 3D view gives up when there is no GPU. With one, it gives up nothing."""

from collections.abc import Callable
from typing import Any

from PyQt5.QtCore import QObject, QTimer
from PyQt5.QtWidgets import QApplication

from gui.model.session import Session
from gui.views.own_surface import OwnSurface
from render.common.scene import Scene

_REST_MS = 350


class AdaptiveQuality(QObject):
    """Edges are smoothed only at rest, and a view can leave every second frame to another."""

    def __init__(self, plotter: Any, scene: Scene, session: Session) -> None:
        super().__init__(plotter)
        self._plotter, self._scene, self._session = plotter, scene, session
        self.may_skip_frames: Callable[[], bool] = lambda: False
        self._is_slow = self._skipped = False
        self._surface = plotter
        self._rest = QTimer(self, singleShot=True, interval=_REST_MS, timeout=self._smooth)
        plotter.frameSwapped.connect(self._on_first_frame)

    def _on_first_frame(self) -> None:
        self._plotter.frameSwapped.disconnect(self._on_first_frame)
        QTimer(self, singleShot=True, timeout=self._choose).start()

    def _choose(self) -> None:
        if self._plotter.isValid() and self._plotter.isVisible():
            self._plotter.makeCurrent()
            self._is_slow = self._scene.software_rendered()
            self._scene.set_smooth(not self._is_slow)
            if self._is_slow and QApplication.platformName() == "xcb":
                self._surface = OwnSurface(self._plotter)
            self._rest.start()
        else:
            self._plotter.frameSwapped.connect(self._on_first_frame)

    def moving(self) -> None:
        if self._is_slow:
            self._scene.set_smooth(False)
            self._rest.start()

    def redraw(self) -> None:
        self.moving()
        self._surface.update()

    def skips_this_frame(self) -> bool:
        may_skip = self._is_slow and self._session.playback.playing and self.may_skip_frames()
        self._skipped = may_skip and not self._skipped
        return self._skipped

    def _smooth(self) -> None:
        if self._is_slow and self._session.playback.playing:
            self._rest.start()
        else:
            self._scene.set_smooth(True)
            self._plotter.update()

    def stop(self) -> None:
        self._is_slow = False  # so that a late redraw leaves the scene alone
        self._rest.stop()
