"""A step's views and charts as one picture, drawn off screen in the light theme."""

from collections.abc import Sequence

from PIL import Image

from gui.teaching.step_scenes import aim_scene, momentum_options, spacecraft_options
from lessons.format.keys import StepSetup
from lessons.format.vocabulary import Wording
from physics.run.history import History
from physics.run.snapshot import Snapshot
from render.charts.contents import CHARTS
from render.common.sprites import Box
from render.common.theme import LIGHT
from render.landscape.heading import asked_direction
from render.landscape.options import LandscapeOptions, routes_with_pinv
from render.landscape.scene import LandscapeScene
from render.parts import PANELS, VIEWS
from render.spacecraft.options import SpacecraftOptions
from render.telescope.scene import TelescopeScene
from render.telescope.sighting import why_no_telescope
from render.video.arrangement import side_by_side
from render.video.settings import VideoSettings
from render.video.strip_chart import StripChart
from render.video.views import View

_WIDTH, _VIEW_HEIGHT, _CHART_HEIGHT, _GAP = 1500, 560, 250, 4
_SCALE = 1.7
_CHARTS_IN_A_ROW = 3


def draw_figure(
    setup: StepSetup, runs: Sequence[History], start: Snapshot, time: float, wording: Wording
) -> Image.Image:
    """A second run is the ghost. `start` is the step's first moment, for which views are aimed."""
    kinds = views_of(setup, runs[0])
    has_curves = runs[0].end > 10 * runs[0].scenario.period
    charts = [CHARTS[key] for key in setup.charts if has_curves and CHARTS[key].applies(runs[0])]
    rows = [charts[at : at + _CHARTS_IN_A_ROW] for at in range(0, len(charts), _CHARTS_IN_A_ROW)]
    figure = Image.new("RGB", (_WIDTH, _VIEW_HEIGHT + len(rows) * _CHART_HEIGHT), LIGHT.border)
    boxes = side_by_side(Box(0, 0, _WIDTH, _VIEW_HEIGHT), len(kinds), _GAP)
    for kind, box in zip(kinds, boxes, strict=True):
        shown = box, setup, runs, start, time, wording
        if kind == "telescope":
            telescope = TelescopeScene(box[2:], LIGHT, _SCALE)
            telescope.wording = wording
            picture = telescope.show(runs[:1], time)
        else:
            picture = _landscape(*shown) if kind == "landscape" else _view(kind, *shown)
        figure.paste(picture, (int(box.x), 0))
    for index, row in enumerate(rows):
        area = Box(0, _VIEW_HEIGHT + index * _CHART_HEIGHT + _GAP, _WIDTH, _CHART_HEIGHT - _GAP)
        for chart, box in zip(row, side_by_side(area, len(row), _GAP), strict=True):
            StripChart(chart, runs, runs, box, LIGHT, _SCALE).paste(figure, time)
    return figure


def views_of(setup: StepSetup, run: History) -> list[str]:
    """One or two, since three side by side would be too small to read."""
    named = {*setup.show, *setup.views}
    flat = ["landscape"] * bool(named & set(PANELS))
    flat += ["telescope"] * ("telescope" in named and not why_no_telescope(run.scenario, run))
    solid = [kind for kind in VIEWS if kind in setup.views]
    if flat:
        solid = solid[-1:] if flat == ["landscape"] else solid[:1]
    return [*solid, *flat][-2:] or ["spacecraft"]


def _view(
    kind: str,
    box: Box,
    setup: StepSetup,
    runs: Sequence[History],
    start: Snapshot,
    time: float,
    wording: Wording,
) -> Image.Image:
    settings = VideoSettings(
        start=start.time,
        theme=LIGHT.name,
        camera="screen",
        names=("", setup.ghost_name),
        momentum_options=momentum_options(setup),
        spacecraft_options=spacecraft_options(setup, SpacecraftOptions()),
    )
    view = View(kind, runs, box, settings, _SCALE)
    try:
        view.scene.reword(wording, "legends" not in wording.held_back)
        aim_scene(view.scene, start, setup)
        view.begin(time)
        return view.picture()
    finally:
        view.close()


def _landscape(
    box: Box,
    setup: StepSetup,
    runs: Sequence[History],
    start: Snapshot,
    time: float,
    wording: Wording,
) -> Image.Image:
    scene = LandscapeScene((box.width, box.height), LIGHT, _SCALE)
    scene.options = LandscapeOptions(legend="legends" not in wording.held_back).showing(setup.show)
    scene.wording = wording
    now = runs[0].snapshot(time)
    if asked_direction(now) is None:  # the way that was up at the start stays up
        scene.update(start, (), 0.0)
        scene.is_held = True
    return scene.show(now, routes_with_pinv(runs, time, ["this run", setup.ghost_name]))
