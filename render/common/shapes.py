"""Actors that are built once and then moved. Text is in `render.common.labels`."""

import math
from functools import lru_cache

import numpy as np
import pyvista as pv
from numpy.typing import ArrayLike, NDArray
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonMath import vtkMatrix4x4
from vtkmodules.vtkRenderingCore import vtkActor, vtkPolyDataMapper

from physics.core.types import Floats

HEAD_RADIUS = 2.5
HEAD_LENGTH = 6.5
"""An arrow's head, in radii of its shaft."""


@lru_cache(maxsize=512)
def rgb(colour: str) -> tuple[float, float, float]:
    """Red, green and blue, from 0 to 1, of a colour written #rrggbb."""
    red, green, blue = bytes.fromhex(colour[1:7])
    return red / 255, green / 255, blue / 255


@lru_cache(maxsize=512)
def blend(colour: str, other: str, share: float) -> str:
    """`colour` with a share of `other` mixed in."""
    mixed = (1 - share) * np.array(rgb(colour)) + share * np.array(rgb(other))
    return "#" + bytes(round(255 * part) for part in mixed).hex()


def make_actor(
    mesh: pv.PolyData, colour: str | None, opacity: float = 1.0, lit: bool = True
) -> vtkActor:
    """With no colour, the mesh's active scalars are its colours, as RGB or RGBA bytes.

    A mesh is shaded smoothly if it has point normals.
    """
    mapper = vtkPolyDataMapper()
    mapper.SetInputData(mesh)
    mapper.SetScalarVisibility(colour is None)
    mapper.SetColorModeToDirectScalars()
    actor = vtkActor()
    actor.SetMapper(mapper)
    actor.SetUserMatrix(vtkMatrix4x4())
    surface = actor.GetProperty()
    if colour is not None:
        surface.SetColor(rgb(colour))
    surface.SetOpacity(opacity)
    surface.SetLighting(lit)
    if lit:
        surface.SetAmbient(0.3)
        surface.SetDiffuse(0.75)
    return actor


def place(actor: vtkActor, rotation: Floats | None = None, position: ArrayLike = (0, 0, 0)) -> None:
    """Move an actor from `make_actor`. The 3x3 `rotation` may scale as well."""
    matrix = np.eye(4)
    if rotation is not None:
        matrix[:3, :3] = rotation
    matrix[:3, 3] = position
    actor.GetUserMatrix().DeepCopy(matrix.ravel().tolist())


def rotation_of(quaternion: Floats) -> Floats:
    """The matrix of an xyzw quaternion."""
    x, y, z, w = (quaternion / np.linalg.norm(quaternion)).tolist()
    cross = np.array([[0, -z, y], [z, 0, -x], [-y, x, 0]])
    return np.eye(3) + 2 * w * cross + 2 * cross @ cross


def rotation_about_z(turns: float) -> Floats:
    cos, sin = math.cos(math.tau * turns), math.sin(math.tau * turns)
    return np.array([[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]])


def frame_along(direction: ArrayLike) -> Floats:
    """A rotation that takes +z to a direction, which need not be of unit length."""
    x, y, z = (np.asarray(direction, dtype=float) / np.linalg.norm(direction)).tolist()
    # Duff and others, 2017: no cross products, and no direction at which it fails.
    sign = 1.0 if z >= 0 else -1.0
    a = -1 / (sign + z)
    b = x * y * a
    return np.array(
        [[1 + sign * x * x * a, b, x], [sign * b, sign + y * y * a, y], [-sign * x, -y, z]]
    )


def lathe(profile: ArrayLike, sides: int) -> tuple[Floats, Floats, NDArray[np.intp]]:
    """Turn (radius, z) points about +z: smooth around, sharp at the profile's corners.

    Gives points, normals and four-cornered faces. Normals point outwards for a profile that runs
    upwards. Each segment has 2 * `sides` points.
    """
    corners = np.asarray(profile, dtype=float)
    ends = np.stack([corners[:-1], corners[1:]], axis=1).reshape(-1, 2)
    steps = np.repeat(np.diff(corners, axis=0), 2, axis=0)
    outward = steps[:, ::-1] * (1, -1) / np.linalg.norm(steps, axis=1, keepdims=True)
    turn = np.linspace(0, 2 * np.pi, sides, endpoint=False)

    def swept(rows: Floats) -> Floats:
        radius, height = rows[:, :1], rows[:, 1:]
        parts = radius * np.cos(turn), radius * np.sin(turn), height * np.ones(sides)
        return np.stack(parts, axis=-1).reshape(-1, 3)

    this = np.arange(sides)
    following = (this + 1) % sides
    band = np.column_stack([this, following, following + sides, this + sides])
    faces = np.concatenate([band + 2 * sides * index for index in range(len(corners) - 1)])
    return swept(ends), swept(outward), faces


def smooth_mesh(
    points: NDArray[np.floating], normals: Floats, faces: NDArray[np.intp]
) -> pv.PolyData:
    mesh = pv.PolyData.from_regular_faces(points, faces)
    mesh.point_data.active_normals = normals.astype(np.float32)
    return mesh


class Arrow:
    """One actor. The shaft stretches and the head keeps its shape; a tiny arrow shrinks whole."""

    def __init__(self, colour: str, radius: float, opacity: float = 1.0, name: str = "") -> None:
        self.radius, self.name, self._usual_radius = radius, name, radius
        self.ends: Floats | None = None
        """Its tail and its tip, while it is shown."""
        sides = 14
        neck = 1.0
        profile = [(0, 0), (1, 0), (1, neck), (HEAD_RADIUS, neck), (0, neck + HEAD_LENGTH)]
        self._mesh = smooth_mesh(*lathe(profile, sides))
        self._heights = vtk_to_numpy(self._mesh.GetPoints().GetData())[:, 2]
        self._in_head = self._heights >= neck
        self._above_neck = self._heights[self._in_head] - neck
        self._shaft = neck
        self.actor = make_actor(self._mesh, colour, opacity)
        self.actor.GetProperty().SetAmbient(0.45)
        self.actor.GetProperty().SetDiffuse(0.6)
        self.hide()

    def point(self, tail: ArrayLike, tip: ArrayLike) -> None:
        """Show the arrow between two points. One of no length is hidden."""
        span = np.subtract(tip, tail, dtype=float)
        length = float(np.linalg.norm(span))
        if not 0.05 * self.radius < length < np.inf:
            self.hide()
            return
        radius = min(self.radius, length / (1.4 * HEAD_LENGTH))
        shaft = round(length / radius - HEAD_LENGTH, 6)
        if shaft != self._shaft:
            self._shaft = shaft
            self._heights[self._in_head] = self._above_neck + shaft
            self._mesh.GetPoints().Modified()
        place(self.actor, radius * frame_along(span), tail)
        self.actor.SetVisibility(True)
        self.ends = np.array([tail, tip], dtype=float)

    def restyle(self, colour: str, swell: float = 1.0) -> None:
        """The thickness, as a multiple of the usual, applies from the next `point`."""
        self.actor.GetProperty().SetColor(rgb(colour))
        self.radius = swell * self._usual_radius

    def draw_aside(self, offset: Floats) -> None:
        """Draw it a little off its true place."""
        assert self.ends is not None
        for row, value in enumerate((self.ends[0] + offset).tolist()):
            self.actor.GetUserMatrix().SetElement(row, 3, value)

    def hide(self) -> None:
        self.ends = None
        self.actor.SetVisibility(False)


def subscript(number: int) -> str:
    return str(number).translate(str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉"))
