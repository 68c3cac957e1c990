"""The sphere of lost directions, meshed in rings about each gimbal axis.

A gimbal axis maps to a whole circle of momenta, so the mesh has a tiny hole there, whose rim
becomes that circle.
"""

from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np

from physics.core.types import Floats
from physics.geometry.actuators import Actuators, Indices, across, unit

_RIM = 1e-5
"""A hole's radius, as a fraction of the first ring's."""


@dataclass(frozen=True, eq=False)
class Sphere:
    directions: Floats
    triangles: Indices
    """Anticlockwise from outside."""
    rims: Indices
    """A row round each pole, anticlockwise from outside, then a row opposite each of those."""
    leads: Floats
    """For a rim vertex, the direction one ring further out; for any other, itself."""


def sphere_for(actuators: Actuators) -> Sphere:
    """Needs two distinct gimbal axes or more."""
    poles = actuators.poles
    spokes = 40 if actuators.count <= 4 else 36 if actuators.count <= 6 else 24
    return _sphere(poles.tobytes(), spokes)


def convex_triangles(points: Floats) -> Indices:
    """The convex hull, anticlockwise from outside."""
    from scipy.spatial import ConvexHull

    hull = ConvexHull(points, qhull_options="Q5")  # skips a check of roundoff that is not needed
    triangles = hull.simplices.astype(np.intp)
    first, second, third = points[triangles.T]
    inward = (np.cross(second - first, third - first) * hull.equations[:, :3]).sum(axis=1) < 0
    triangles[inward] = triangles[inward, ::-1]
    return triangles


def spiral(count: int) -> Floats:
    """Directions spread evenly, on a Fibonacci spiral."""
    heights, turns = 1 - (2 * np.arange(count) + 1) / count, np.pi * (3 - 5**0.5) * np.arange(count)
    widths = np.sqrt(1 - heights**2)
    return np.column_stack([widths * np.cos(turns), widths * np.sin(turns), heights])


@cache
def even_ball(count: int = 2000) -> tuple[Floats, Indices]:
    """Those directions, and the triangles between them."""
    return spiral(count), convex_triangles(spiral(count))


@lru_cache(maxsize=4)
def _sphere(pole_bytes: bytes, spokes: int) -> Sphere:
    poles = np.frombuffer(pole_bytes).reshape(-1, 3)
    cells = [_cell(pole, np.delete(poles, k, axis=0), spokes) for k, pole in enumerate(poles)]
    cells += [-cell for cell in cells]
    rims = np.cumsum([0] + [len(cell) for cell in cells[:-1]])[:, None] + np.arange(spokes)
    spaced = np.vstack(cells)
    corners = _cell_corners(poles)
    spaced = np.vstack([spaced, corners[(corners @ spaced.T).max(axis=1) < np.cos(2.0 / spokes)]])
    triangles = convex_triangles(spaced)
    hole = np.full(len(spaced), -1)
    hole[rims] = np.arange(len(rims))[:, None]
    holes = hole[triangles]
    triangles = triangles[(holes[:, 0] < 0) | (holes != holes[:, :1]).any(axis=1)]

    centres = np.vstack([poles, -poles])[:, None]
    outward = spaced[rims] - centres * (spaced[rims] * centres).sum(axis=2, keepdims=True)
    directions, leads = spaced.copy(), spaced.copy()
    directions[rims], leads[rims] = centres + 2 * _RIM * outward, centres + 2 * outward
    return Sphere(directions, triangles, rims, leads)


def _cell_corners(poles: Floats) -> Floats:
    """Where three or more poles are equally near, and their rings leave a gap."""
    if np.linalg.matrix_rank(poles, tol=1e-6) < 3:
        return np.zeros((0, 3))
    both = np.vstack([poles, -poles])
    first, second, third = both[convex_triangles(both).T]
    corners = np.unique(unit(np.cross(second - first, third - first)).round(2) + 0.0, axis=0)
    return unit(corners + np.array([0.003, 0.001, 0.002]))  # off the planes of symmetry


def _cell(pole: Floats, others: Floats, spokes: int) -> Floats:
    """Rings about a pole, as far as it is the nearest. The first stands in for the rim."""
    gap = np.arccos(np.abs(others @ pole).max())
    widest = 4.0 / spokes
    finest = min(widest, gap * 5.0 / spokes)
    radii = [finest / 2, finest]
    while radii[-1] < np.pi / 2:
        radii.append(radii[-1] + min(max(0.27 * radii[-1], finest), widest))
    steps = np.gradient(radii)[:, None]
    radius = np.array(radii)[:, None, None]
    azimuth = 2 * np.pi / spokes * (np.arange(spokes) + np.arange(len(radii))[:, None] % 2 / 2)
    azimuth += 0.004  # off the array's planes of symmetry, where a sheet's kind can be undecided
    first, second = across(pole)
    outward = np.cos(azimuth)[..., None] * first + np.sin(azimuth)[..., None] * second
    rings = np.cos(radius) * pole + np.sin(radius) * outward
    nearest_other = np.arccos(np.minimum(np.abs(rings @ others.T).max(axis=2), 1.0))
    margin = np.minimum(0.3 * steps, 0.05 * gap)
    return rings[(radius[..., 0] + margin < nearest_other) & (radius[..., 0] < np.pi / 2 - margin)]
