"""One 3D view of a recording, drawn off screen."""

from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import replace

import numpy as np
import pyvista as pv
from PIL import Image
from vtkmodules.vtkCommonCore import vtkObject, vtkUnsignedCharArray

from physics.analysis.events import SINGULAR_CAPTIONS, Event, events
from physics.analysis.usable import UsableMomentum
from physics.geometry.health import health
from physics.run.history import History
from physics.run.snapshot import Snapshot
from render.common.facing import facing_from
from render.common.shapes import rotation_about_z
from render.common.sprites import Box
from render.common.theme import THEMES
from render.earth.swath import swath_of
from render.linking import aim_views
from render.momentum.scene import MomentumScene
from render.momentum.usable import directions_for
from render.spacecraft.scene import ORBIT_SECONDS, SpacecraftScene
from render.video.easing import Easing
from render.video.settings import VideoSettings

CAPTION_SECONDS = 2.0
"""Of the video: the least time for which a caption stays up."""
SLOWEST_TRUE_FPS = 10
"""With fewer frames a second than this, rotors are slowed so that they do not strobe."""
FINE_ENOUGH = 2400
"""Pixels along a view's side, beyond which it is not worth drawing larger."""
_MOMENTS_TRIED = 100


class View:
    """Shows the first of `runs`, and any second as a ghost."""

    def __init__(
        self, kind: str, runs: Sequence[History], box: Box, settings: VideoSettings, scale: float
    ) -> None:
        self.box, self._runs, self._settings = box, runs, settings
        # Drawn large and shrunk: multisampling misses translucent edges, and is slower in software.
        self._zoom = 2 if max(box.width, box.height) <= FINE_ENOUGH else 1
        scale *= self._zoom
        self._plotter = _quiet_plotter(self._zoom * box.width, self._zoom * box.height)
        self._plotter.render_window.SwapBuffersOff()  # it would only be a copy to wait for
        self._pixels = vtkUnsignedCharArray()
        self._events: list[Event] = []
        self._name, self._painted_for = "", b""
        theme, as_on_screen = THEMES[settings.theme], settings.camera == "screen"
        ghost_name = settings.names[len(runs) - 1]
        self.scene: SpacecraftScene | MomentumScene
        if kind == "spacecraft":
            self.scene = SpacecraftScene(self._plotter, theme, scale)
            options = settings.spacecraft_options or self.scene.options
            camera = options.camera if as_on_screen else settings.camera
            options = options.showing(settings.show, settings.highlight)
            self.scene.options = replace(options, camera=camera, ghost_name=ghost_name)
            self.scene.swath = swath_of(runs[0])
            self.scene.ghost_swath = swath_of(runs[1]) if len(runs) > 1 else None
            self.scene.set_playback_speed(settings.speed * max(1, SLOWEST_TRUE_FPS / settings.fps))
            pose = settings.spacecraft_pose
        else:
            self.scene = MomentumScene(self._plotter, theme, scale)
            shown = settings.momentum_options or self.scene.options
            shown = shown.showing(settings.show, settings.highlight)
            self.scene.options = replace(shown, hover=False, ghost_name=ghost_name)
            pose = settings.momentum_pose
        self.scene.show_legend = settings.show_legend
        self.scene.set_smooth(self._zoom == 1)
        self.scene.update(*(run.snapshot(run.start) for run in runs))
        moment = _key_moment(runs[0], settings)
        aim_views([self.scene], moment, settings.look_from, settings.zoom, settings.show)
        if as_on_screen and (shared := settings.momentum_pose) is not None:
            self.scene.face(facing_from(np.subtract(shared.position, shared.focus), shared.up))
        if as_on_screen and pose is not None:
            self.scene.camera_pose = pose
        self._facing, self._pose = self.scene.facing, self.scene.camera_pose

    def narrate(self, name: str, tells_events: bool = True) -> None:
        """Have this view bear the run's name, if one is given, and the captions of its events."""
        self._name = name
        self._events = (
            events(self._runs[0]) if tells_events and self._settings.show_captions else []
        )

    def begin(self, time: float, paused_for: float = 0.0, easing: Easing | None = None) -> None:
        """Start a frame, which OpenGL then draws while other work goes on. `picture` waits for it.

        An orbit goes on while the run is paused, for `paused_for` seconds of video.
        """
        scene, settings = self.scene, self._settings
        scene.update(*(run.snapshot(time) for run in self._runs))
        if isinstance(scene, MomentumScene) and scene.options.wants("usable"):
            self._paint_usable(scene, time)
        if settings.camera == "orbit":
            turns = (time / settings.speed + paused_for) / ORBIT_SECONDS
            scene.face(self._facing @ rotation_about_z(-turns))
            if isinstance(scene, SpacecraftScene):
                scene.camera_pose = self._pose.turned(rotation_about_z(paused_for / ORBIT_SECONDS))
        scene.labels.caption(
            "top right", [(self._name, scene.theme.text), *self._captions(time)], 16
        )

        with scene.seen_from(easing.towards(scene.viewpoint)) if easing else nullcontext():
            self._plotter.render_window.Render()

    def picture(self) -> Image.Image:
        window = self._plotter.render_window
        width, height = window.GetSize()
        window.GetRGBACharPixelData(0, 0, width - 1, height - 1, False, self._pixels, 0)
        image = Image.frombuffer("RGBX", (width, height), self._pixels, "raw", "RGBX", 0, -1)
        return image.reduce(self._zoom).convert("RGB")

    def _paint_usable(self, scene: MomentumScene, time: float) -> None:
        """From the angles of the first frame, and afresh after each failure."""
        run = self._runs[0]
        now, first = run.snapshot(time), run.snapshot(self._settings.start or run.start)
        working = now.array.working.tobytes()
        if working != self._painted_for:
            self._painted_for, directions = working, directions_for(now.array)
            start = first if first.array.working.tobytes() == working else now
            distances = UsableMomentum(run.scenario, start).along_each(directions)
            scene.set_usable(directions, distances, start.array.momentum)

    def _captions(self, time: float) -> list[tuple[str, str]]:
        theme, least = self.scene.theme, CAPTION_SECONDS * self._settings.speed
        inks = {"target": theme.target, "failure": theme.danger}
        current = {}
        for event in self._events:
            if not event.start <= time <= max(event.end, event.start + least):
                continue
            if event.kind not in SINGULAR_CAPTIONS:
                current[event.caption] = event.caption, inks.get(event.kind, theme.warning)
            elif time <= event.end:
                current["singular"] = event.caption, theme.warning
            else:  # It stays up to be read, but must not seem to hold still.
                current["singular"] = f"{event.caption} (passed)", theme.muted
        return list(current.values())[-2:]

    def close(self) -> None:
        self._plotter.close()


def _key_moment(run: History, settings: VideoSettings) -> Snapshot:
    """The instant that the camera is aimed for: seen edge-on, that of the weakest push."""
    start = run.start if settings.start is None else settings.start
    if "edge-on" not in settings.show:
        return run.snapshot(start if settings.zoom > 1 else run.start)
    end = run.end if settings.end is None else min(settings.end, run.end)
    moments = map(run.snapshot, np.linspace(start, end, _MOMENTS_TRIED))
    return min(moments, key=lambda moment: health(moment.array).value)


def _quiet_plotter(width: int, height: int) -> pv.Plotter:
    """With no display VTK warns of it, then goes on happily to EGL or OSMesa."""
    warnings_shown = vtkObject.GetGlobalWarningDisplay()
    vtkObject.GlobalWarningDisplayOff()
    try:
        return pv.Plotter(off_screen=True, window_size=[width, height])
    finally:
        vtkObject.SetGlobalWarningDisplay(warnings_shown)
