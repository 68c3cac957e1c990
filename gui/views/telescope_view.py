"""The telescope's picture in the window."""

from concurrent.futures import Future, ThreadPoolExecutor
from copy import copy

from PIL.Image import Image
from PyQt5.QtCore import QEvent, Qt, pyqtSignal
from PyQt5.QtGui import QColor, QImage, QPainter
from PyQt5.QtWidgets import QWidget

from gui.model.session import Session
from gui.widgets.appearance import Appearance
from gui.widgets.painting import picture_ratio
from physics.run.history import History
from render.telescope.scene import TelescopeScene
from render.telescope.sighting import why_no_telescope


class TelescopeView(QWidget):
    released = pyqtSignal()
    dragging = False

    def __init__(self, session: Session, appearance: Appearance) -> None:
        super().__init__(minimumWidth=200, minimumHeight=160, accessibleName="Telescope")
        self.setAttribute(Qt.WA_OpaquePaintEvent)
        self._session, self._appearance = session, appearance
        self.scene = TelescopeScene((240, 160), appearance.theme)
        self._coming: Future[Image] | None = None
        self._latest: Image | None = None
        """While playing, pictures are drawn on another thread and shown a frame later."""
        session.playback.moment_changed.connect(self._on_moment)
        for signal in (session.playback.changed, session.run.changed, appearance.changed):
            signal.connect(self._redraw)

    @property
    def objection(self) -> str:
        """Why it does not apply to the present run. Empty if it does."""
        history = self._session.run.history
        scenario = history.scenario if history else self._session.document.scenario
        return why_no_telescope(scenario, history)

    def picture(self, ratio: float) -> Image | None:
        """With `ratio` pixels to each of the widget's. None while there is no run to show."""
        shown = self._prepare(ratio)
        return self.scene.show(*shown) if shown else None

    def _prepare(self, ratio: float) -> tuple[list[History], float, str] | None:
        session, scene = self._session, self.scene
        history, ghost = session.run.history, session.ghost.current
        if history is None or self.objection:
            return None
        scene.size = round(self.width() * ratio), round(self.height() * ratio)
        is_roomy = self.width() >= 460
        text_scale = self._appearance.scale if is_roomy else min(self._appearance.scale, 1.1)
        scene.theme, scene.scale = self._appearance.theme, text_scale * ratio
        if ghost and not why_no_telescope(ghost.history.scenario, ghost.history):
            return [history, ghost.history], session.playback.time, ghost.name
        return [history], session.playback.time, ""

    def _on_moment(self) -> None:
        is_moving = self.isVisible() and self._session.playback.playing
        if not (is_moving and (shown := self._prepare(picture_ratio(self)))):
            self._redraw()
            return
        if self._coming:
            coming, self._coming = self._coming, None
            self._latest = coming.result()
        thread = ThreadPoolExecutor(1)
        self._coming = thread.submit(copy(self.scene).show, *shown)
        thread.shutdown(wait=False)
        self.update()

    def draw(self, painter: QPainter) -> None:
        """As finely as the painter is scaled, for an export."""
        self._paint(painter, self.picture(painter.transform().m11()))

    def paintEvent(self, event: QEvent) -> None:
        self._paint(QPainter(self), self._latest or self.picture(picture_ratio(self)))

    def hideEvent(self, event: QEvent) -> None:
        self._redraw()

    def _paint(self, painter: QPainter, image: Image | None) -> None:
        if image is None:
            painter.fillRect(self.rect(), QColor(self._appearance.theme.space))
            return
        pixels = image.tobytes()
        painter.setRenderHint(QPainter.SmoothPixmapTransform)
        painter.drawImage(
            self.rect(), QImage(pixels, *image.size, 3 * image.width, QImage.Format_RGB888)
        )

    def _redraw(self) -> None:
        self._coming = self._latest = None
        self.update()
