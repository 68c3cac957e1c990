"""Many coloured pieces joined into one mesh, because each actor costs time in every frame."""

from itertools import product

import numpy as np
import pyvista as pv
from numpy.typing import ArrayLike

from physics.core.types import Floats
from render.common.shapes import frame_along, lathe, smooth_mesh

UPRIGHT = np.eye(3)


class Kit:
    def __init__(self) -> None:
        self._corners: list[Floats] = []
        self._normals: list[Floats] = []
        self._colours: list[Floats] = []

    def quads(self, corners: ArrayLike, colour: str, normals: Floats | None = None) -> None:
        """Four corners to each face, anticlockwise from the front."""
        faces = np.asarray(corners, dtype=float).reshape(-1, 4, 3)
        if normals is None:
            flat = np.cross(faces[:, 2] - faces[:, 0], faces[:, 3] - faces[:, 1])
            normals = np.repeat(flat / np.linalg.norm(flat, axis=1, keepdims=True), 4, axis=0)
        self._corners.append(faces.reshape(-1, 3))
        self._normals.append(normals.reshape(-1, 3))
        self._colours.append(np.tile(list(bytes.fromhex(colour[1:])), (4 * len(faces), 1)))

    def box(self, half: ArrayLike, colour: str, at: ArrayLike = (0, 0, 0)) -> None:
        square = np.array([(-1, -1, 1), (1, -1, 1), (1, 1, 1), (-1, 1, 1)])
        faces = [
            np.roll(square * (side, 1, side), axis, axis=1)
            for axis, side in product(range(3), (1, -1))
        ]
        self.quads(np.array(faces) * np.asarray(half) + at, colour)

    def turned(
        self,
        profile: ArrayLike,
        colour: str,
        frame: Floats = UPRIGHT,
        at: ArrayLike = (0, 0, 0),
        sides: int = 28,
        stripe: str | None = None,
    ) -> None:
        """A `lathe` piece about the frame's z. `stripe` paints two opposite sectors."""
        points, normals, faces = lathe(profile, sides)
        corners, normals = (points @ frame.T + np.asarray(at))[faces], (normals @ frame.T)[faces]
        striped = (np.arange(len(faces)) % (sides // 2) < sides // 7) & (stripe is not None)
        self.quads(corners[~striped], colour, normals[~striped])
        if stripe is not None:
            self.quads(corners[striped], stripe, normals[striped])

    def rod(self, start: ArrayLike, end: ArrayLike, radius: float, colour: str) -> None:
        span = np.subtract(end, start, dtype=float)
        length = float(np.linalg.norm(span))
        if length > 1e-6:
            self.turned(disc(radius, 0, length), colour, frame_along(span), start, sides=8)

    def crinkle(self, depth: float, by_face: bool = False) -> None:
        """Tilt the normals of all that is there at random, as in foil. The shape stays."""
        corners, normals = np.concatenate(self._corners), np.concatenate(self._normals)
        _, same = np.unique(corners.round(4), axis=0, return_inverse=True)
        tilts = np.random.default_rng(4).normal(0, depth, normals.shape)
        faces = np.arange(len(normals)) // 4
        normals = normals + (tilts[faces] if by_face else 0.7 * tilts[same] + 0.4 * tilts[faces])
        self._normals = [normals / np.linalg.norm(normals, axis=1, keepdims=True)]

    def mesh(self) -> pv.PolyData:
        points = np.concatenate(self._corners).astype(np.float32)
        faces = np.arange(len(points)).reshape(-1, 4)
        mesh = smooth_mesh(points, np.concatenate(self._normals), faces)
        mesh.point_data["colours"] = np.concatenate(self._colours).astype(np.uint8)
        return mesh


def disc(radius: float, bottom: float, top: float) -> list[tuple[float, float]]:
    """The profile of a solid cylinder."""
    return [(0, bottom), (radius, bottom), (radius, top), (0, top)]


def hoop(inner: float, outer: float, bottom: float, top: float) -> list[tuple[float, float]]:
    """The profile of a ring of square section."""
    return [(inner, bottom), (outer, bottom), (outer, top), (inner, top), (inner, bottom)]


def circle(radius: float, height: float, sides: int = 48) -> Floats:
    """A closed path about +z."""
    turn = np.linspace(0, 2 * np.pi, sides + 1)
    return np.column_stack([radius * np.cos(turn), radius * np.sin(turn), height + 0 * turn])


def wire(paths: list[Floats]) -> pv.PolyData:
    """One mesh of lines, through each path's points in turn."""
    ends = np.concatenate([np.stack([path[:-1], path[1:]], axis=1) for path in paths])
    return pv.line_segments_from_points(ends.reshape(-1, 3).astype(float))
