"""The charts on show, which share one time cursor."""

import math
import time
from collections.abc import Sequence
from pathlib import Path

from PyQt5.QtCore import QEvent, QRect, Qt, pyqtSignal
from PyQt5.QtGui import QPainter
from PyQt5.QtSvg import QSvgGenerator
from PyQt5.QtWidgets import QGridLayout, QWidget

from gui.charts.strip_chart import StripChart
from gui.look import Look
from gui.session import Session
from physics.files import replacing
from render.charts import CHARTS, available_charts, default_charts

_LIVE_CHARTS = ("momentum", "gimbals", "wheels", "kappa")
_LIVE_PAGE = 30.0  # seconds; the axis jumps by half of this, since scrolling it is slow
_LIVE_REDRAW = 0.12


class ChartGrid(QWidget):
    changed = pyqtSignal()

    def __init__(self, session: Session, look: Look) -> None:
        super().__init__(contextMenuPolicy=Qt.CustomContextMenu)
        self._session, self._look = session, look
        self._chosen: Sequence[str] | None = None
        self._made: dict[str, StripChart] = {}
        self.shown: list[StripChart] = []
        self._turn, self._redrawn_at = 0, 0.0
        self._grid = QGridLayout(self, spacing=3)
        self._grid.setContentsMargins(0, 0, 0, 0)
        session.run_changed.connect(self._show_run)
        session.moment_changed.connect(self._show_moment)
        session.playback_changed.connect(self._catch_up)
        look.changed.connect(self._show_run)

    @property
    def keys(self) -> list[str]:
        return [strip.chart.key for strip in self.shown]

    def choose(self, keys: Sequence[str] | None) -> None:
        """None leaves the choice to the scenario."""
        self._chosen = keys
        self._show_run()

    def toggle(self, key: str) -> None:
        self.choose([other for other in CHARTS if (other in self.keys) != (other == key)])

    def _show_run(self) -> None:
        history, keys = self._session.history, []
        if history is not None:
            usual = (
                _LIVE_CHARTS
                if self._session.live
                else [chart.key for chart in default_charts(history)]
            )
            possible = [chart.key for chart in available_charts(history)]
            keys = [
                key for key in (usual if self._chosen is None else self._chosen) if key in possible
            ]
        if keys != self.keys:
            for strip in self.shown:
                strip.put_away()
            self.shown = [self._strip(key) for key in keys]
            self._arrange()
            self.changed.emit()
        for strip in self.shown:
            self._fill(strip)

    def _strip(self, key: str) -> StripChart:
        if key not in self._made:
            self._made[key] = StripChart(CHARTS[key], self._look)
            self._made[key].scrubbed.connect(self._session.seek)
        return self._made[key]

    def _arrange(self) -> None:
        across = max(self.width() // self._look.px(280), 1)
        rows = max(math.ceil(len(self.shown) / min(across, 4)), 1)
        rows = min(rows, max(self.height() // self._look.px(80), 1))
        columns = math.ceil(len(self.shown) / rows)
        for strip in self._made.values():
            self._grid.removeWidget(strip)
        for index, strip in enumerate(self.shown):
            span = columns - index % columns if strip is self.shown[-1] else 1
            self._grid.addWidget(strip, index // columns, index % columns, 1, span)
            strip.show()
        for index in range(len(CHARTS)):
            self._grid.setColumnStretch(index, index < columns)
            self._grid.setRowStretch(index, index < math.ceil(len(self.shown) / max(columns, 1)))
        self._grid.activate()

    def resizeEvent(self, event: QEvent) -> None:
        self._arrange()

    def _fill(self, strip: StripChart) -> None:
        session, history = self._session, self._session.history
        if history is None:
            return
        span = (history.start, max(history.end, history.scenario.general.duration))
        if session.live:
            start = max(math.floor(2 * session.time / _LIVE_PAGE - 1) * _LIVE_PAGE / 2, 0.0)
            span = (start, start + _LIVE_PAGE)
            history = history.part(*span)
        strip.show_run(history, session.ghost, span, session.live is not None)
        strip.set_cursor(session.time)

    def _catch_up(self) -> None:
        if self._session.live and not self._session.playing:
            self._show_run()

    def _show_moment(self) -> None:
        session = self._session
        if session.live and self.shown and time.monotonic() > self._redrawn_at + _LIVE_REDRAW:
            # While playing they take turns, so that no one frame pays for them all.
            self._turn, self._redrawn_at = (self._turn + 1) % len(self.shown), time.monotonic()
            for strip in [self.shown[self._turn]] if session.playing else self.shown:
                self._fill(strip)
        for strip in self.shown:
            strip.set_cursor(session.time)

    def draw(self, painter: QPainter) -> None:
        for strip in self.shown:
            painter.save()
            painter.translate(strip.pos())
            strip.draw(painter)
            painter.restore()

    def write_svg(self, path: Path) -> None:
        with replacing(path) as scratch:
            drawing = QSvgGenerator()
            drawing.setFileName(str(scratch))
            drawing.setSize(self.size())
            drawing.setViewBox(QRect(0, 0, self.width(), self.height()))
            drawing.setTitle("CMG Lab charts")
            drawing.setDescription("")
            painter = QPainter(drawing)
            self.draw(painter)
            painter.end()
            if not scratch.read_bytes().rstrip().endswith(b"</svg>"):  # Qt keeps quiet about it
                raise OSError("the drawing was cut short")
