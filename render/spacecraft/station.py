"""A space station: a truss along y with its wings, and modules along x, the way that it flies.

It is a sketch in the manner of the ISS, and not to scale. The CMGs stand in an open bay on the
side away from the Earth, and are drawn far larger than life.
"""

from itertools import pairwise, product

import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy

from physics.core.types import Floats
from physics.run.snapshot import Snapshot
from render.common.paint import Paint
from render.common.scene import Scene
from render.common.shapes import blend, frame_along, place
from render.spacecraft.kit import Kit, circle, disc
from render.spacecraft.layout import Layout
from render.spacecraft.materials import GLASS, PAINT, Sunlight
from render.spacecraft.satellite import bending, bus_edges, tiles

TRUSS_END, TRUSS_HALF_WIDTH = 2.75, 0.09
BAY_CENTRE, BAY_HALF_WIDTH = np.array([0.0, 0.0, -0.56]), 0.44
_WINGS_AT, _WING_ROOT, _WING_TIP, _WING_HALF_WIDTH = (1.85, 2.55), 0.22, 1.75, 0.26
_WING_ALONG = np.array([np.cos(0.45), 0.0, -np.sin(0.45)])
_DECK = 0.3  # how far below the truss the modules lie
_MODULES = (  # where each begins and ends, and its radius
    ((-0.3, 0, _DECK), (0.75, 0, _DECK), 0.2),
    ((0.78, 0, _DECK), (1.4, 0, _DECK), 0.2),
    ((1.1, 0.17, _DECK), (1.1, 0.75, _DECK), 0.18),
    ((1.1, -0.17, _DECK), (1.1, -0.95, _DECK), 0.18),
    ((-0.75, 0, _DECK), (-0.33, 0, _DECK), 0.2),
    ((-0.54, -0.17, _DECK), (-0.54, -0.7, _DECK), 0.17),
    ((-1.5, 0, _DECK), (-0.78, 0, _DECK), 0.16),
    ((-2.2, 0, _DECK), (-1.53, 0, _DECK), 0.14),
    ((-1.0, 0, _DECK + 0.14), (-1.0, 0, _DECK + 0.7), 0.1),
)


def in_bay(layout: Layout) -> Layout:
    scale = 0.95 * BAY_HALF_WIDTH
    return Layout(layout.axes, BAY_CENTRE + scale * layout.centres, scale * layout.size)


def _wing_patch(near: float, far: float, low: float, high: float) -> Floats:
    """`near` and `far` are distances from the truss, and `low` and `high` places along it."""
    corners = np.array([(near, low), (far, low), (far, high), (near, high)])
    return corners @ np.array([_WING_ALONG, (0, 1, 0)])


def _wings() -> list[tuple[int, float]]:
    """Which way each points from the truss, and where along the truss it is."""
    return [(way, side * y) for way, side, y in product((1, -1), (1, -1), _WINGS_AT)]


def station_outline() -> list[Floats]:
    """Paths that sketch the station, for its ghost."""
    wings = [
        _wing_patch(way * _WING_ROOT, way * _WING_TIP, y - _WING_HALF_WIDTH, y + _WING_HALF_WIDTH)
        for way, y in _wings()
    ]
    paths = [np.array([(0, -TRUSS_END, 0), (0, TRUSS_END, 0)])]
    for start, end, radius in _MODULES:
        rim = circle(radius, 0, 16) @ frame_along(np.subtract(end, start)).T
        paths += [rim + start, rim + end, *(np.array([at + start, at + end]) for at in rim[:16:4])]
    return [*paths, *(wing[[0, 1, 2, 3, 0]] for wing in wings)]


class Station:
    def __init__(self, scene: Scene, paint: Paint, light: Sunlight) -> None:
        self._theme, self._paint = scene.theme, paint
        self._meshes = [self._structure_kit().mesh(), self._wing_kit().mesh()]
        self._actors = [
            light.fall_on(scene.add_mesh(mesh, None), finish)
            for mesh, finish in zip(self._meshes, (PAINT, GLASS), strict=True)
        ]
        self._points = [vtk_to_numpy(mesh.GetPoints().GetData()) for mesh in self._meshes]
        self._at_rest = [points.astype(float) for points in self._points]

    def _structure_kit(self) -> Kit:
        kit, theme, paint = Kit(), self._theme, self._paint
        # The lattice is thin, so it is tinged with the theme's ink to stand out from the sky.
        metal = paint(blend(theme.metal, theme.text, 0.6))
        hull = paint(blend(theme.hull, "#ffffff", 0.7))
        square = TRUSS_HALF_WIDTH * np.array([(1, 0, 1), (-1, 0, 1), (-1, 0, -1), (1, 0, -1)])
        frames = [square + np.array([0, y, 0]) for y in np.linspace(-TRUSS_END, TRUSS_END, 19)]
        for bay, (here, there) in enumerate(pairwise(frames)):
            for corner in range(4):
                kit.rod(here[corner], there[corner], 0.018, metal)
                kit.rod(here[corner - bay % 2], there[corner - 1 + bay % 2], 0.01, metal)
        for side in (1, -1):
            joint = frame_along((0, side, 0))
            kit.turned(disc(0.16, 0, 0.1), hull, joint, (0, 1.42 * side, 0), 16)
            for y, x in product((0.85, 1.13), (-0.32, -0.66, -1.0)):  # radiators
                kit.box((0.16, 0.12, 0.006), hull, (x, y * side, 0))
        for start, end, radius in _MODULES:
            length = float(np.linalg.norm(np.subtract(end, start)))
            neck, frame = 0.55 * radius, frame_along(np.subtract(end, start))
            can = [(0, -0.03), (neck, -0.03), (neck, 0), (radius, 0.07)]
            can += [(r, length - z) for r, z in reversed(can)]
            kit.turned(can, hull, frame, start, 20)
            band = disc(1.03 * radius, length / 2 - 0.02, length / 2 + 0.02)
            kit.turned(band, metal, frame, start, 20)
        for start, end in bus_edges():
            ends = BAY_CENTRE + BAY_HALF_WIDTH * np.array([start, end])
            kit.rod(ends[0], ends[1], 0.012, paint(theme.foil))
        kit.box((BAY_HALF_WIDTH, BAY_HALF_WIDTH, 0.015), paint(theme.bus), (0, 0, -0.11))
        return kit

    def _wing_kit(self) -> Kit:
        kit, theme = Kit(), self._theme
        blanket = blend(theme.foil, "#301400", 0.5)
        cell, seam = (self._paint(ink, "wings") for ink in (blanket, theme.foil))
        along, across = tiles(_WING_ROOT, _WING_TIP, 8), tiles(0.04, _WING_HALF_WIDTH, 1)
        faces: dict[str, list[Floats]] = {cell: [], seam: []}
        for (way, y), half in product(_wings(), (1, -1)):
            for (row, out), (column, aside) in product(enumerate(along), enumerate(across)):
                patch = _wing_patch(
                    *sorted(way * np.array(out)), *sorted(y + half * np.array(aside))
                )
                faces[cell if row % 2 and column % 2 else seam].append(patch)
        for colour, patches in faces.items():
            kit.quads(patches, colour)
        for way, y in _wings():
            root = np.array([0, y, 0])
            kit.rod(
                root, root + way * _WING_TIP * _WING_ALONG, 0.016, self._paint(theme.metal, "wings")
            )
        kit.crinkle(0.035, by_face=True)
        return kit

    def move(self, snapshot: Snapshot, attitude: Floats, exaggeration: float) -> None:
        for actor in self._actors:
            place(actor, attitude)
        if len(snapshot.modes):
            for mesh, points, at_rest in zip(
                self._meshes, self._points, self._at_rest, strict=True
            ):
                points[:] = at_rest + bending(at_rest, snapshot, exaggeration)
                mesh.GetPoints().Modified()
