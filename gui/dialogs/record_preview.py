"""One frame of the recording to come, drawn by another process."""

import tempfile
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from PyQt5.QtCore import Qt, QTimer, pyqtSignal
from PyQt5.QtGui import QPixmap
from PyQt5.QtWidgets import QWidget

from gui.widgets.inputs import Slider
from gui.widgets.layouts import STRETCH, column, row
from gui.widgets.text import label
from physics.core.errors import InputError
from physics.run.history import History
from render.video import RecordingJob, VideoSettings

_SIZE = (576, 324)


class Preview(QWidget):
    """`settings_at` gives those of a still, at a share of the way through the video."""

    failed = pyqtSignal(str)

    def __init__(
        self, settings_at: Callable[[float], VideoSettings], runs: Callable[[], Sequence[History]]
    ) -> None:
        super().__init__()
        self._settings_at, self._runs = settings_at, runs
        self._job: RecordingJob | None = None
        self._scratch = tempfile.TemporaryDirectory(prefix="cmglab-preview-")
        self._share = 0.2
        self.picture, self.state = label(role="muted"), label("Preview", "muted")
        self.picture.setAlignment(Qt.AlignCenter)
        self.picture.setFixedSize(*_SIZE)
        self.moment = Slider(0, 1, self.move_to, 100, "Moment to preview")
        self.moment.show_value(self._share)
        self.setLayout(column(self.picture, row(self.state, (self.moment, 1)), STRETCH))
        self._settle = QTimer(self, singleShot=True, interval=400, timeout=self._draw)
        self._poll = QTimer(self, interval=150, timeout=self._check_job)

    def move_to(self, share: float) -> None:
        self._share = share
        self.moment.show_value(share)
        self.redraw()

    def redraw(self) -> None:
        self._settle.start()

    def stop(self) -> None:
        self._settle.stop()
        self._poll.stop()
        if self._job:
            self._job.cancel()
            self._job = None
        self._show_state(is_drawing=False)

    def _show_state(self, is_drawing: bool) -> None:
        self.state.setText("Drawing…" if is_drawing else "Preview")
        if self.picture.pixmap() is None:
            self.picture.setText("Drawing the preview…" * is_drawing)

    def shut(self) -> None:
        if self._job:
            self._job.close()
        self.stop()
        self._scratch.cleanup()

    def _draw(self) -> None:
        self.stop()
        try:
            settings = self._settings_at(self._share)
            shrink = min(1.0, 1280 / max(*settings.size, 1))
            size = (round(settings.size[0] * shrink), round(settings.size[1] * shrink))
            path = Path(self._scratch.name) / "preview.png"
            self._job = RecordingJob(self._runs(), path, replace(settings, size=size))
        except InputError:
            return  # the form has already said why
        self._show_state(is_drawing=True)
        self._poll.start()

    def _check_job(self) -> None:
        if self._job is None or (status := self._job.poll()).state == "running":
            return
        if status.state == "done":
            ratio, picture = self.devicePixelRatioF(), QPixmap()
            picture.loadFromData(self._job.path.read_bytes())
            picture = picture.scaled(
                self.picture.size() * ratio, Qt.KeepAspectRatio, Qt.SmoothTransformation
            )
            picture.setDevicePixelRatio(ratio)
            self.picture.setPixmap(picture)
        else:
            self.failed.emit(status.message)
        self._job = None
        self._poll.stop()
        self._show_state(is_drawing=False)
