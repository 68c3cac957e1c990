"""The array's momentum among its singular surfaces. The world is body axes, in N m s."""

import math
from collections.abc import Hashable
from dataclasses import replace
from typing import Any

import numpy as np
import pyvista as pv
from numpy.typing import ArrayLike
from vtkmodules.vtkRenderingCore import vtkActor

from physics.core.types import Flags, Floats
from physics.geometry import Cut, Sheet, outer_radius, shape_key
from physics.geometry.actuators import unit
from physics.geometry.array_state import ArrayState
from physics.run.snapshot import Snapshot
from render.common.camera import CameraPose
from render.common.dragging import RotorDrag
from render.common.facing import edge_on_facing, flat_normal, home_facing
from render.common.labels import Labels
from render.common.paint import Paint
from render.common.scene import Scene
from render.common.shapes import subscript
from render.common.theme import Theme
from render.momentum import picking
from render.momentum.axes import AXIS_LENGTH
from render.momentum.captions import write_note
from render.momentum.chain import grab_rotor
from render.momentum.contents import Contents
from render.momentum.options import MomentumOptions
from render.momentum.overlay import Overlay
from render.momentum.picking import Pick
from render.momentum.surfaces import Surfaces, build_surfaces, hardware_of
from render.momentum.usable import Reaches

HANDLE_PIXELS = 16
ARROW_PIXELS = 7
NARROWEST_LEGEND = 220


class MomentumScene(Scene):
    """While `blocking`, as for a video, `update` builds any surfaces that it lacks.

    A window that must never wait passes False. Whenever `needs_surfaces`, it has a worker call
    `build_surfaces(array, scene.options.wants_internal)` and hands the result to `set_surfaces`.
    """

    def __init__(
        self, plotter: pv.Plotter, theme: Theme, scale: float = 1.0, blocking: bool = True
    ) -> None:
        super().__init__(plotter, theme, scale)
        self._lens.set_parallel(True)
        self._overlay = Overlay(self.renderer, self.software_rendered)
        self.labels = Labels(self._overlay.renderer)
        self.options = MomentumOptions()
        self.blocking = blocking
        self.surfaces: Surfaces | None = None
        self.extent = 1.0
        """The radius that the view is laid out for, N m s: about that of the envelope."""
        self.flat_normal: Floats | None = None
        """The normal of the plane that the momentum is confined to, if there is one."""
        self._reaches: Reaches | None = None
        self._home_facing, self._zoom = np.eye(3), 1.0
        self._shape: Hashable = None
        self._hardware: Hashable = None
        self._drawn: MomentumOptions | None = None

    def configure(self, **changes: Any) -> None:
        """Change some of `MomentumOptions`, as in `configure(internal=True)`."""
        self.options = replace(self.options, **changes)
        self.refresh()

    @property
    def needs_surfaces(self) -> bool:
        if self.snapshot is None:
            return False
        if self.surfaces is None or self.surfaces.key != self._shape:
            return True
        return self.options.wants_internal and self.surfaces.internal is None

    def forget_scale(self) -> None:
        self._shape = self._hardware = None

    def set_surfaces(self, surfaces: Surfaces) -> None:
        self.surfaces = surfaces
        self.refresh()

    def set_usable(
        self,
        directions: ArrayLike | None,
        distances: ArrayLike = (),
        start: ArrayLike | None = None,
    ) -> None:
        """The momentum, N m s, that the law gets to along unit directions (n, 3). NaN is to come.

        They were tried from the momentum `start`, which is the present one unless it is given.
        It is painted while the option `usable` is on. No directions wipes the paint off.
        """
        if start is None:
            start = self.snapshot.array.momentum if self.snapshot else np.zeros(3)
        self._reaches = None if directions is None else Reaches.of(directions, distances, start)
        self.refresh()

    def direction_at(self, x: float, y: float) -> Floats | None:
        """The unit direction, from the paint's `start`, whose result is painted under a pixel."""
        if self.snapshot is None or (envelope := self._contents.painted.envelope) is None:
            return None
        point = picking.point_on(envelope, *self.ray(x, y), self._uncut)
        start = self._reaches.start if self._reaches else self.snapshot.array.momentum
        return None if point is None or np.array_equal(point, start) else unit(point - start)

    def look_along_pushes(self) -> None:
        """Turn so that the plane which the pushes are falling into is seen edge-on."""
        if self.snapshot is not None:
            self.face(edge_on_facing(self.snapshot.array, self.facing))

    @property
    def cuts(self) -> list[Cut]:
        """Where the plane cuts the envelope and the sheets shown. A new list when it changes."""
        return self._contents.layers.cuts if self.snapshot else []

    @property
    def handle(self) -> Floats:
        """What a drag moves: the hand's target if there is one, or else the tip."""
        assert self.snapshot is not None
        target = self.snapshot.wanted_momentum
        return self.snapshot.array.momentum if target is None else target

    def grab(self, x: float, y: float) -> Floats | None:
        """The handle or the tip, if either is under a pixel."""
        if self.snapshot is not None:
            for point in (self.handle, self.snapshot.array.momentum):
                if np.linalg.norm(self.project(point) - (x, y)) <= HANDLE_PIXELS * self.scale:
                    return point
        return None

    def drag_point(self, x: float, y: float, anchor: Floats) -> Floats:
        """The point at a pixel: on the locked axis, a flat array's plane or the view plane."""
        if self.options.lock_axis is not None:
            return picking.on_line(*self.ray(x, y), anchor, np.eye(3)[self.options.lock_axis])
        normal = self.facing[2] if self.flat_normal is None else self.flat_normal
        if self.flat_normal is not None and self.snapshot is not None:
            anchor = anchor + normal * ((self.snapshot.array.momentum - anchor) @ normal)
        return picking.on_plane(*self.ray(x, y), anchor, normal)

    def device_at(self, x: float, y: float) -> int | None:
        """The device whose rotor or push, or the label of either, is under a pixel."""
        return self._device_at(x, y, by_push=True)

    def grab_rotor(self, x: float, y: float) -> RotorDrag | None:
        """Take hold of the rotor under a pixel, if its gimbal can turn. Try `grab` first."""
        index = self._device_at(x, y, by_push=False)
        if index is None or self.snapshot is None or not self.snapshot.array.free_gimbals[index]:
            return None
        return grab_rotor(self.snapshot.array, index, self.ray, (x, y))

    def _device_at(self, x: float, y: float, by_push: bool) -> int | None:
        if self.snapshot is None:
            return None
        array = self.snapshot.array
        devices = {f"h{subscript(index + 1)}": index for index in range(array.count)}
        if by_push:
            devices |= zip(array.gimbal_names("push"), array.owners.tolist(), strict=True)
        name = picking.name_at(self.drawn(), devices, x, y, ARROW_PIXELS * self.scale)
        return None if name is None else devices[name]

    def pick(self, x: float, y: float) -> Pick | None:
        """The singular state under a pixel. Internal sheets are picked through the envelope."""
        return self.pick_ray(*self.ray(x, y))

    def pick_ray(self, eye: Floats, direction: Floats) -> Pick | None:
        if self.snapshot is None or not self.snapshot.array.free_gimbals.any():
            return None
        array, ball, outer = self.snapshot.array, self._ball, self._contents.layers.outer
        if self.surfaces is None or self.surfaces.key != self._shape:
            return None

        def near(points: Floats) -> Flags:
            inside = np.linalg.norm(points - ball[0], axis=1) < ball[1] if ball else True
            return self._uncut(points) & inside

        shell = [] if outer is None else [Sheet("envelope", "envelope", "saturation", outer)]
        found = picking.pick(array, self._contents.layers.sheets, eye, direction, near)
        return found or picking.pick(array, shell, eye, direction, self._uncut)

    def _uncut(self, points: Floats) -> Flags:
        cutaway = self._cutaway
        return points @ cutaway[0] <= cutaway[1] if cutaway else np.ones(len(points), dtype=bool)

    def add(self, actor: vtkActor) -> vtkActor:
        self._overlay.lay_over(super().add(actor))
        return actor

    def remove(self, *actors: vtkActor) -> None:
        super().remove(*map(self._overlay.keep_still, actors))

    def _structure(self, snapshot: Snapshot, ghost: Snapshot | None) -> Hashable:
        array = snapshot.array
        if (shape := shape_key(array)) != self._shape:
            self._shape = shape
            self._fit(array)
            self.flat_normal = flat_normal(array)
        if not np.allclose(home := home_facing(snapshot), self._home_facing):
            self._home_facing, self._aimed = home, False
        looks = self.flat_normal is None, self.options.highlight, self.options.usable
        return self.extent, array.count, array.kind, home.tobytes(), looks

    def _fit(self, array: ArrayState) -> None:
        """Hold the scale through a failure or a change of skew, so that the change is seen."""
        radius = outer_radius(array) or array.nominal_momentum
        if (hardware := hardware_of(array)) != self._hardware:
            self._hardware, self.surfaces = hardware, None
        elif 0.72 < radius / self.extent < 1.12:
            return
        if self._aimed:
            was_framed = self._lens.is_framed
            self.camera_pose = self.camera_pose.scaled(radius / self.extent)
            if was_framed:
                self._lens.mark_framed()
        self.extent = radius

    def _build(self, snapshot: Snapshot, ghost: Snapshot | None) -> None:
        paint = Paint(self.options.highlight, self.background)
        self._contents = Contents(
            self,
            self._overlay,
            paint,
            self.extent,
            snapshot.array,
            self._home_facing,
            self.flat_normal,
            self.options.wants("usable"),
        )

    def _move(self, snapshot: Snapshot, ghost: Snapshot | None) -> None:
        options, contents = self.options, self._contents
        if self.blocking and self.needs_surfaces:
            self.surfaces = build_surfaces(snapshot.array, options.wants_internal)
        if options != self._drawn:
            self._drawn = options
            self._overlay.redraw()
        contents.layers.show(self.surfaces, options, self._ball)
        painted = self.surfaces.envelope if self.surfaces and options.wants("usable") else None
        contents.painted.show(painted, self._reaches)
        contents.move(snapshot, ghost, options, self._lit_device(options.device))
        write_note(self, self.surfaces if options.wants_internal else None)

    def _home(self) -> CameraPose:
        _, up, towards = self._home_facing
        # A zoom closes in on the tip, where most of the arrows are.
        tip = self.snapshot.array.momentum if self.snapshot else np.zeros(3)
        focus = max(self._zoom - 1, 0) * tip + 0.02 * self.extent * up
        return CameraPose.framing(1.05 * self.extent, towards, focus, up)

    def reset_camera(self, zoom: float = 1.0) -> None:
        self._zoom = zoom
        super().reset_camera(zoom)

    @property
    def zoom(self) -> float:
        """That of the last reset."""
        return self._zoom

    @property
    def magnification(self) -> float:
        """The zoom that would bring the camera as near to its focus as it is now."""
        home, pose = self._home(), self.camera_pose
        return math.dist(home.position, home.focus) / math.dist(pose.position, pose.focus)

    def _kept_in_frame(self) -> Floats:
        axes = AXIS_LENGTH * self.extent * np.eye(3)[: 3 * (self._zoom <= 1)]
        return np.vstack([self._arrow_ends, self._contents.ellipsoid.ends, axes])

    @property
    def _ball(self) -> tuple[Floats, float] | None:
        if self.snapshot is None or not self.options.near_tip:
            return None
        return self.snapshot.array.momentum, self.options.near_radius * self.extent

    @property
    def _cutaway(self) -> tuple[Floats, float] | None:
        if (plane := self.options.plane) is None:
            return None
        side = 1.0 if plane.height(np.array(self._camera.GetPosition())) > 0 else -1.0
        # The margin keeps a flat sheet that lies in the plane from flickering.
        return side * plane.unit_normal, side * plane.offset + 1e-4 * self.extent

    def _face_camera(self) -> None:
        assert self.snapshot is not None
        view = self._lens.view_matrix
        distance = -view[2, 3]
        near = max(distance - 3 * self.extent, 0.02 * self.extent)
        self._camera.SetClippingRange(near, distance + 4 * self.extent)
        self._overlay.before_frame()
        is_narrow = self.renderer.GetSize()[0] < NARROWEST_LEGEND * self.scale
        self.labels.hidden_corners = {"bottom left"} if is_narrow else set()
        self._contents.face(view, self._ball, self._cutaway)
        shown, lit = self.options.wants("jacobian"), self._lit_device(self.options.device)
        self._contents.write_jacobian(self.snapshot.array, shown, lit)
