"""One strip chart. Its curves are drawn once into a picture, and only the cursor moves."""

from typing import Any

import numpy as np
import pyqtgraph as pg
from PyQt5.QtCore import QEvent, QPointF, QRect, QRectF, Qt, pyqtSignal
from PyQt5.QtGui import QColor, QFontMetrics, QPainter, QPen, QPixmap

from gui.charts.axes import RoomyAxis
from gui.charts.device_curves import device_near, device_of, draw_lit
from gui.charts.lettering import HEADER, draw_header, draw_level, draw_upright
from gui.model.ghost import Ghost
from gui.widgets.appearance import Appearance
from gui.widgets.fill_button import CornerButton
from gui.widgets.painting import blank_pixmap, dot
from physics.core.types import Floats
from physics.run.history import History
from render.charts import style
from render.charts.chart import Chart, Series
from render.charts.clipping import cut_to_box
from render.charts.thinning import across_gaps, thinned


class StripChart(pg.PlotWidget):
    scrubbed = pyqtSignal(float)
    zoomed = pyqtSignal(float, float)
    """By what factor the span should change, and about what time."""
    fill_wanted = pyqtSignal(object)

    def __init__(self, chart: Chart, appearance: Appearance) -> None:
        super().__init__(
            enableMenu=False, axisItems={side: RoomyAxis(side) for side in ("left", "bottom")}
        )
        self.chart, self._appearance = chart, appearance
        self.heading = chart.heading
        self.series: list[Series] = []
        self._time: Floats = np.zeros(1)
        self._span, self._scale = (0.0, 1.0), style.VerticalScale(0.0, 1.0)
        self._ghost_name = ""
        self._marks: list[tuple[float, str]] = []
        self._uprights: list[tuple[float, str]] = []
        self._picture: QPixmap | None = None
        self.cursor_time, self._cursor_x = 0.0, 0
        self.setFocusPolicy(Qt.NoFocus)
        self.setContextMenuPolicy(Qt.NoContextMenu)
        self.setAcceptDrops(False)
        self.setMinimumSize(120, 70)
        self.setAccessibleName(chart.heading)
        self.setViewportUpdateMode(self.NoViewportUpdate)
        self.plotItem.hideButtons()
        self.plotItem.disableAutoRange()
        self._device_curves: dict[int, tuple[Floats, Floats]] = {}
        self.legend_boxes: dict[int, QRectF] = {}
        self._lit_picture: QPixmap | None = None
        self.corner = CornerButton(
            self, lambda: self.fill_wanted.emit(self), lambda: appearance.px(HEADER)
        )
        appearance.spotlight.changed.connect(self._light)

    def show_run(
        self, history: History, ghost: Ghost | None, span: tuple[float, float], is_live: bool
    ) -> None:
        appearance, chart = self._appearance, self.chart
        self.series, self._time = chart.series(history, appearance.theme), history.time
        self.heading, self._uprights = chart.heading_for(history), chart.uprights(history)
        span = chart.span(history, span)
        self._marks = [(style.heights(chart, value), text) for value, text in chart.marks(history)]
        drawn = [(chart.places(history), one, False) for one in self.series]
        self._ghost_name = ghost.name if ghost and chart.applies(ghost.history) else ""
        if ghost and self._ghost_name:
            faint = style.ghost_series(chart.series(ghost.history, appearance.theme))
            drawn = [(chart.places(ghost.history), one, True) for one in faint] + drawn
        curves = [
            (*self._visible_part(times, series, span), style.stroke(series, is_ghost))
            for times, series, is_ghost in drawn
        ]
        self._device_curves = {
            device: curve[:2]
            for curve, (_, series, is_ghost) in zip(curves, drawn, strict=True)
            if (device := device_of(chart, series.label)) is not None and not is_ghost
        }
        self._scale = style.vertical_scale(
            chart,
            [(heights, stroke.dashed) for _, heights, stroke in curves],
            [height for height, _ in self._marks],
            self._scale if is_live and span == self._span else None,
        )
        self._span = span
        self.plotItem.clear()
        for curve, (_, _, is_ghost) in zip(curves, drawn, strict=True):
            run = ghost.history if ghost and is_ghost else history
            self._add_curve(run, *curve, may_be_bold=not is_live or appearance.presenting)
        self._lay_out()

    @property
    def _range(self) -> tuple[float, float]:
        return self._scale.low, self._scale.high

    def _visible_part(
        self, times: Floats, series: Series, span: tuple[float, float]
    ) -> tuple[Floats, Floats]:
        first, last = np.searchsorted(times, span)
        inside = slice(min(max(first - 1, 0), len(times) - 1), last + 1)
        heights = style.heights(self.chart, series.values[inside])
        return thinned(times[inside], heights, max(self.width(), 300) // 2)

    def _add_curve(
        self, run: History, times: Floats, heights: Floats, stroke: style.Stroke, may_be_bold: bool
    ) -> None:
        colour = QColor(stroke.colour)
        colour.setAlphaF(stroke.opacity)
        # Wide lines are slow to draw: they are kept for curves that stay still.
        is_bold = may_be_bold and stroke.width > style.THIN_LINE
        pen = pg.mkPen(
            colour,
            width=stroke.width * self._appearance.scale if is_bold else style.THIN_LINE,
            dash=style.DASHES if stroke.dashed else None,
        )
        times, heights, joined = cut_to_box(times, heights, self._span, self._range)
        joined &= ~across_gaps(run, times)
        curve = pg.PlotCurveItem(
            times, heights, connect=joined, pen=pen, antialias=True, skipFiniteCheck=True
        )
        curve.setSegmentedLineMode("on" if is_bold else "off")
        self.plotItem.addItem(curve, ignoreBounds=True)

    def put_away(self) -> None:
        """Hidden, it must not keep an old run's history alive."""
        self.hide()
        self.plotItem.clear()
        self.series, self._time, self._picture = [], np.zeros(1), None
        self._device_curves = {}

    def _lay_out(self) -> None:
        appearance, plot = self._appearance, self.plotItem
        self.setBackground(appearance.theme.panel)
        plot.layout.setContentsMargins(0, appearance.px(HEADER), appearance.px(20), 2)
        plot.setRange(xRange=self._span, yRange=self._range, padding=0)
        values = style.value_ticks(self.chart, self._scale, self.height() / appearance.scale - 44)
        metrics = QFontMetrics(appearance.font(style.TICK_TYPE))
        widest = max((metrics.horizontalAdvance(text) for _, text in values), default=0)
        margin = max(appearance.px(52), widest + appearance.px(10))
        times = style.horizontal_ticks(
            self.chart, self._span, (self.width() - margin) / appearance.scale
        )
        for side, ticks in (("left", values), ("bottom", times)):
            axis = plot.getAxis(side)
            axis.setTicks([ticks])
            axis.setStyle(
                tickFont=appearance.font(style.TICK_TYPE),
                tickAlpha=255,
                hideOverlappingLabels=False,
            )
            axis.setPen(appearance.theme.grid)
            axis.setTextPen(appearance.theme.muted)
            axis.setGrid(255)
            axis.setZValue(-1000)
        plot.getAxis("left").setWidth(margin)
        plot.getAxis("bottom").setHeight(appearance.px(17))
        plot.layout.activate()
        self._picture = None
        self.viewport().update()

    def resizeEvent(self, event: Any) -> None:
        super().resizeEvent(event)
        if event is not None and "chart" in vars(self):  # pyqtgraph resizes while being made
            self._lay_out()

    def pixel(self, time: float, height: float) -> QPointF:
        box, (start, end), (low, high) = (
            self.plotItem.vb.sceneBoundingRect(),
            self._span,
            self._range,
        )
        return QPointF(
            box.left() + box.width() * (time - start) / (end - start),
            box.bottom() - box.height() * (height - low) / (high - low),
        )

    def device_pixels(self) -> dict[int, Floats]:
        """Each CMG's curve, (n, 2)."""
        origin = self.pixel(0, 0)
        step = self.pixel(1, 1) - origin
        return {
            device: np.column_stack(curve) * (step.x(), step.y()) + (origin.x(), origin.y())
            for device, curve in self._device_curves.items()
        }

    def _light(self) -> None:
        self._lit_picture = None
        if self._device_curves:
            self.viewport().update()

    def _with_light(self, picture: QPixmap) -> QPixmap:
        device = self._appearance.spotlight.device
        if device is None or device not in self._device_curves:
            return picture
        if self._lit_picture is None:
            self._lit_picture = picture.copy()
            painter, box = QPainter(self._lit_picture), self.plotItem.vb.sceneBoundingRect()
            if device in self.legend_boxes:
                painter.setPen(QColor(self._appearance.theme.device(device)))
                painter.drawRoundedRect(self.legend_boxes[device], 3, 3)
            draw_lit(painter, box, self.device_pixels()[device], device, self._appearance)
            painter.end()
        return self._lit_picture

    def set_cursor(self, time: float) -> None:
        self.cursor_time, before = time, self._cursor_x
        self._cursor_x = round(min(max(self.pixel(time, 0).x(), -99), 1e5))
        if self._cursor_x != before and self.devicePixelRatioF() % 1:
            self.viewport().update()  # at a fractional scale, Qt leaves seams beside a narrow strip
        elif self._cursor_x != before:
            for x in (before, self._cursor_x):
                self.viewport().update(QRect(x - 8, 0, 17, self.height()))

    def draw(self, painter: QPainter) -> None:
        """All but the cursor."""
        self.scene().prepareForPaint()
        area = QRectF(0, 0, self.width(), self.height())
        painter.fillRect(area, QColor(self._appearance.theme.panel))
        self.scene().render(painter, area, area)
        painter.setRenderHint(QPainter.Antialiasing)
        appearance, chart = self._appearance, self.chart
        for value, text in self._marks:
            left, right = (self.pixel(time, value) for time in self._span)
            share = style.clearest_side(
                (style.heights(chart, it.values) for it in self.series), value
            )
            draw_level(painter, appearance, left, right, text, share)
        for line, (place, text) in enumerate(self._uprights):
            ends = [self.pixel(place, height) for height in self._range]
            draw_upright(painter, appearance, ends, text, line, place > sum(self._span) / 2)
        legend = style.legend(self.series, self._scale, appearance.theme)
        legend = [(words, ink) for text, ink in legend if (words := appearance.wording(text))]
        legend += [(f"faint: {self._ghost_name[:14]}", appearance.theme.muted)] * bool(
            self._ghost_name
        )
        boxes = draw_header(painter, appearance, self.width(), self.heading, legend).items()
        self.legend_boxes = {
            device: box for text, box in boxes if (device := device_of(chart, text)) is not None
        }

    def paintEvent(self, event: QEvent) -> None:
        appearance = self._appearance
        if self._picture is None:
            self._picture, self._lit_picture = blank_pixmap(self, appearance.theme.panel), None
            painter = QPainter(self._picture)
            self.draw(painter)
            painter.end()
        painter = QPainter(self.viewport())
        painter.drawPixmap(0, 0, self._with_light(self._picture))
        if self.chart.follows_time and self._span[0] <= self.cursor_time <= self._span[1]:
            self._cursor_x = x = round(self.pixel(self.cursor_time, 0).x())
            painter.setPen(QPen(QColor(appearance.theme.text), appearance.px(1)))
            painter.drawLine(*(QPointF(x, self.pixel(0, height).y()) for height in self._range))
            painter.setRenderHint(QPainter.Antialiasing)
            index = min(int(np.searchsorted(self._time, self.cursor_time)), len(self._time) - 1)
            for series in (one for one in self.series if not one.dashed):
                dot(
                    painter,
                    (x, self.pixel(0, style.heights(self.chart, series.values[index])).y()),
                    appearance.px(3),
                    series.colour,
                )

    def _time_at(self, x: float) -> float:
        (start, end), box = self._span, self.plotItem.vb.sceneBoundingRect()
        return start + (end - start) * min(max((x - box.left()) / max(box.width(), 1), 0), 1)

    def mousePressEvent(self, event: Any) -> None:
        if event.buttons() & Qt.LeftButton and self.chart.follows_time:
            self.scrubbed.emit(self._time_at(event.x()))

    mouseDoubleClickEvent = mouseReleaseEvent = mousePressEvent

    def mouseMoveEvent(self, event: Any) -> None:
        self.mousePressEvent(event)
        if not event.buttons():
            at, scale = event.localPos(), self._appearance.scale
            named = (device for device, box in self.legend_boxes.items() if box.contains(at))
            near = device_near(self.device_pixels(), np.array([at.x(), at.y()]), scale)
            self._appearance.spotlight.point_at(next(named, near), self.viewport())

    def wheelEvent(self, event: Any) -> None:
        if self.chart.follows_time:
            self.zoomed.emit(0.997 ** event.angleDelta().y(), self._time_at(event.x()))
