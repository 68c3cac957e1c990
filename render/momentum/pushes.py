"""Arrows at the tip of h. Each is a change of h; the torque on the body is the opposite."""

import numpy as np
import pyvista as pv

from physics.geometry import Singularity, torque_columns, torque_ellipsoid
from physics.geometry.array_state import ArrayState
from physics.geometry.health import CLEAR_GAIN, LOST_GAIN, can_weaken
from physics.run.snapshot import Snapshot
from render.common.paint import Paint
from render.common.scene import Scene
from render.common.shapes import blend, frame_along, place
from render.momentum.glass import bring_forward
from render.momentum.marks import NamedArrow, Path, ellipse
from render.momentum.options import MomentumOptions

PUSH_LENGTH = 0.4
"""The length drawn for one nominal device's push, in radii of the envelope."""
_FLATTENING = 0.6
"""The weakest push below which the plane that the pushes are falling into begins to show."""
_LABELLED_PUSHES = 6


class LostDirection:
    def __init__(self, scene: Scene, paint: Paint, extent: float) -> None:
        red, self._length = paint(scene.theme.danger, "lost-direction", "pushes"), 0.28 * extent
        self._arrow = NamedArrow(scene, red, 0.012 * extent, "lost direction", bold=True)

    def move(self, array: ArrayState, found: Singularity, options: MomentumOptions) -> None:
        """`found` is the singularity that the array is within `CLEAR_GAIN` of."""
        if found.direction is None or not options.wants("lost-direction"):
            self._arrow.hide()
            return
        margin = found.push_left
        nearness = min((CLEAR_GAIN - margin) / (CLEAR_GAIN - LOST_GAIN), 1.0)
        self._arrow.label.text = array.kind.picture.spent if margin < LOST_GAIN else "weak torque"
        self._arrow.show(array.momentum, (0.5 + 0.7 * nearness) * self._length * found.direction)


class Pushes:
    """The way that h moves as each gimbal turns forwards, and the plane that these fall into."""

    def __init__(self, scene: Scene, paint: Paint, extent: float, array: ArrayState) -> None:
        theme, self._paint, self._length = scene.theme, paint, PUSH_LENGTH * extent
        self._colours = [theme.device(index) for index in array.owners]
        self._arrows = [
            NamedArrow(scene, colour, 0.009 * extent, name)
            for name, colour in zip(array.gimbal_names("push"), self._colours, strict=True)
        ]
        self._ink = paint(theme.muted, "pushes")
        disc = pv.Circle(radius=1.08 * self._length, resolution=64)
        self._plane = bring_forward(scene.add_mesh(disc, self._ink, 0.3, lit=False), behind=True)
        self._rim = Path(scene, self._ink, 1.6)

    def move(
        self, array: ArrayState, found: Singularity, options: MomentumOptions, lit: int | None
    ) -> None:
        shown, tip = options.wants("pushes"), array.momentum
        pushes = (
            self._length
            / array.kind.column_size(array.nominal_momentum)
            * torque_columns(array)
            * shown
        )
        for index, ink, arrow, push in zip(
            array.owners, self._colours, self._arrows, pushes, strict=True
        ):
            colour = self._paint.device(ink, index, lit, "pushes", "jacobian")
            arrow.restyle(colour, 1.5 if index == lit else 1.0)
            arrow.show(tip, push)
            if array.joint_count > _LABELLED_PUSHES and index != lit:
                arrow.label.hide()

        flatness = 1 - found.margin / _FLATTENING
        falling = shown and can_weaken(array) and found.rank > 1 and flatness > 0
        self._plane.SetVisibility(falling and found.rank == 3)
        self._rim.through(None)
        if falling:
            axes = torque_ellipsoid(array).axes
            first, second = 1.08 * self._length * axes[:2]
            self._rim.restyle(blend(self._paint.background, self._ink, round(flatness, 1)), 1.6)
            # In a flat array the pushes fall into a line.
            self._rim.through(ellipse(tip, first, second * (found.rank == 3)))
            self._plane.GetProperty().SetOpacity(0.28 * flatness)
            place(self._plane, frame_along(axes[2]), tip)


class Demand:
    """The wanted and the delivered change of h, on one scale."""

    def __init__(self, scene: Scene, paint: Paint, extent: float) -> None:
        theme, self._length = scene.theme, 1.2 * PUSH_LENGTH * extent
        self._wanted, self._delivered = (
            NamedArrow(scene, paint(colour, "demand", "pushes"), 0.009 * extent, name, bold=True)
            for colour, name in ((theme.target, "wanted"), (theme.momentum, "delivered"))
        )

    def move(self, snapshot: Snapshot, options: MomentumOptions) -> None:
        tip, asked = snapshot.array.momentum, snapshot.wanted_torque
        changes = np.array([snapshot.wanted_push, snapshot.delivered_push]) * options.wants(
            "demand"
        )
        sizes = np.linalg.norm(changes, axis=1)
        full = max(sizes.max(), 0.25 * snapshot.peak_device_torque)
        wanted, delivered = self._length / full * changes * (sizes > 0.04 * full)[:, None]
        is_met = asked is not None and np.linalg.norm(wanted - delivered) < 0.05 * self._length
        self._wanted.label.text = "wanted = delivered" if is_met else "wanted"
        self._wanted.show(tip, wanted)
        self._delivered.show(tip, delivered * (not is_met))
