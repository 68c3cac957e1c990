"""The frames of one take: a heading, views and charts. Frames may be drawn in any order."""

import math
from collections.abc import Sequence

from PIL import Image, ImageDraw

from physics.run.history import History
from render.charts.contents import CHARTS
from render.common.camera import CameraPose
from render.common.sprites import Box
from render.common.text import font, shortened, text_width, write_line
from render.common.theme import THEMES
from render.video.arrangement import arrange, side_by_side, text_scale
from render.video.easing import Easing
from render.video.landscape_view import LandscapeView
from render.video.settings import VIEWS
from render.video.strip_chart import StripChart
from render.video.takes import Take
from render.video.telescope_view import TelescopeView
from render.video.views import View

FLAT_VIEWS: dict[str, type[LandscapeView | TelescopeView]] = {
    "landscape": LandscapeView,
    "telescope": TelescopeView,
}
Viewpoints = dict[tuple[int, str], CameraPose]
"""Where each 3D view is seen from, by its panel and its kind."""


class Studio:
    """It leaves `foot` pixels free at the bottom, for captions."""

    def __init__(self, histories: Sequence[History], take: Take, foot: int = 0) -> None:
        self._settings = settings = take.settings
        self._theme = theme = THEMES[settings.theme]
        self._scale = scale = text_scale(settings.size)
        self._title = (settings.title or "") if settings.show_title else ""
        (width, height), gap = settings.size, max(1, round(2 * scale))
        self._top = round(38 * scale) * bool(
            self._title or settings.show_clock or settings.show_speed
        )
        self.views: list[View | LandscapeView | TelescopeView] = []
        self._places: list[tuple[int, str]] = []
        self._charts: list[StripChart] = []
        self._names: list[tuple[str, Box]] = []

        is_split = settings.layout == "compare" or len(histories) > 2
        panels = [[run] for run in histories] if is_split else [list(histories)]
        stage = Box(0, self._top, width, height - self._top - foot)
        areas = side_by_side(stage, len(panels), gap * (3 if len(panels) > 2 else 1))
        kinds, keys = VIEWS[settings.layout], settings.charts or ()
        scale *= 0.8 if len(panels) > 2 else 1.0
        for panel, (runs, area) in enumerate(zip(panels, areas, strict=True)):
            stages, cells = arrange(area, len(kinds), len(keys), gap)
            views = [
                FLAT_VIEWS[kind](runs, box, settings, scale)
                if kind in FLAT_VIEWS
                else View(kind, runs, box, settings, scale)
                for kind, box in zip(kinds, stages, strict=True)
            ]
            name = settings.names[panel] if len(histories) > 1 else ""
            if isinstance(views[0], View):
                views[0].narrate(name, tells_events=not take.caption)
            elif is_split:
                self._names.append((name, stages[0]))
            self.views += views
            self._places += [(panel, kind) for kind in kinds]
            self._charts += [
                StripChart(CHARTS[key], runs, histories, box, theme, scale)
                for key, box in zip(keys, cells, strict=True)
            ]

    def frame(
        self,
        time: float,
        paused_for: float = 0.0,
        is_paused: bool = False,
        origins: Viewpoints | None = None,
        progress: float = 1.0,
    ) -> Image.Image:
        """Cameras have made this `progress`, from 0 to 1, on their way from any `origins`."""
        for place, view in zip(self._places, self.views, strict=True):
            easing = Easing(origins[place], progress) if origins and place in origins else None
            if isinstance(view, View):
                view.begin(time, paused_for, easing)
        frame = Image.new("RGB", self._settings.size, self._theme.window)
        for chart in self._charts:
            chart.paste(frame, time)
        for view in self.views:
            picture = view.picture() if isinstance(view, View) else view.draw(time)
            frame.paste(picture, (int(view.box.x), int(view.box.y)))
        self._write_names(frame)
        self._write_heading(frame, time, is_paused)
        return frame

    def viewpoints(self) -> Viewpoints:
        """Those of the last frame."""
        pairs = zip(self._places, self.views, strict=True)
        return {place: view.scene.viewpoint for place, view in pairs if isinstance(view, View)}

    def _write_names(self, frame: Image.Image) -> None:
        """A flat view does not say by itself whose it is."""
        draw, size, theme = ImageDraw.Draw(frame), round(14 * self._scale), self._theme
        for name, box in self._names:
            name = shortened(name, size, int(box.width) // 3, bold=True)
            corner = box.x + box.width - text_width(name, size, True) - size / 2, box.y + size
            write_line(draw, corner, name, theme.text, size, True, 2, theme.backdrop)

    def _write_heading(self, frame: Image.Image, time: float, is_paused: bool) -> None:
        settings, theme, draw = self._settings, self._theme, ImageDraw.Draw(frame)
        size, margin, middle = round(17 * self._scale), round(12 * self._scale), self._top // 2
        face, right = font(size), frame.width - margin
        if settings.show_clock:
            decimals = max(1, math.ceil(1 - math.log10(settings.speed)))
            draw.text((right, middle), f"t = {time:.{decimals}f} s", theme.text, face, "rm")
            # Room for any time, so that what stands beside the clock stays still.
            right -= round(face.getlength(f"t = {88888:.{decimals}f} s"))
        if settings.show_speed:
            speed = "real time" if settings.speed == 1 else f"{settings.speed:g}× speed"
            speed = "paused" if is_paused else speed
            draw.text((right, middle), speed, theme.muted, face, "rm")
            right -= round(face.getlength(speed)) + margin
        if self._title:
            title = shortened(self._title, size, right - margin, bold=True)
            write_line(draw, (margin, middle), title, theme.text, size, bold=True)

    def close(self) -> None:
        for view in self.views:
            view.close()
