"""The surfaces of an array with stops: its envelope, and what is left of its singular sheets."""

from dataclasses import replace

import numpy as np

from physics.core.types import Floats
from physics.geometry.actuators import Indices, across, unit, wrap
from physics.geometry.array_state import ArrayState
from physics.geometry.flats import circle_across
from physics.geometry.hemmed import Hemmed
from physics.geometry.mesh import Mesh, make_mesh, ring_lines, vertex_normals
from physics.geometry.solving import settle
from physics.geometry.sphere import convex_triangles, even_ball
from physics.geometry.stops import clearances, equivalent

_STARTS = 3  # on each ray
_GRID = 48
_REFINEMENTS, _ADDED_RAYS = 5, 1200


def envelope(array: ArrayState) -> Mesh:
    """The farthest that the momentum can go in each direction from the middle of its range."""
    hemmed = Hemmed.of(array)
    actuators, span = hemmed.actuators, hemmed.actuators.span
    if len(span) == 1:
        sweep = hemmed.swept(721)
        heights = actuators.parts(sweep) @ span[0]
        ends = np.take_along_axis(sweep, np.array([heights.argmin(0), heights.argmax(0)]), 0)
        return make_mesh(actuators, ends, across(span[0])[0], lines=np.array([[0, 1]]))
    if actuators.count == 1:
        lines = ring_lines(np.arange(_GRID))[:-1]
        return make_mesh(actuators, hemmed.swept(_GRID), np.cross(*span), lines=lines)
    if actuators.count == 2:
        return _patch(hemmed)
    if len(span) == 2:
        rays = circle_across(np.cross(*span))
        rim = ring_lines(np.arange(len(rays)))
        fan = np.c_[rim, np.full(len(rim), len(rays))]
        return make_mesh(
            actuators, np.vstack(_outermost(hemmed, rays, rim)), np.cross(*span), fan, rim
        )
    return _solid(hemmed)


def _patch(hemmed: Hemmed) -> Mesh:
    """Two actuators can only carry one arc along the other."""
    first, second = hemmed.swept(_GRID).T
    angles = np.stack(np.meshgrid(first, second), axis=-1).reshape(-1, 2)
    grid = np.arange(_GRID**2).reshape(_GRID, _GRID)
    corner = grid[:-1, :-1].reshape(-1, 1)
    triangles = np.vstack(
        [corner + np.array([0, 1, _GRID]), corner + np.array([1, _GRID + 1, _GRID])]
    )
    rim = ring_lines(np.r_[grid[0], grid[1:, -1], grid[-1, -2::-1], grid[-2:0:-1, 0]])
    normals = unit(np.cross(*hemmed.actuators.columns(angles).swapaxes(0, 1)))
    return make_mesh(hemmed.actuators, angles, normals, triangles, rim)


def _outermost(hemmed: Hemmed, rays: Floats, neighbours: Indices) -> tuple[Floats, Floats]:
    """The state that is farthest out on each ray, and the state from which the rays start."""
    actuators, cloud = hemmed.actuators, hemmed.scattered(3000)
    points = actuators.total(cloud)
    nearest = np.linalg.norm(points - points.mean(axis=0), axis=1).argmin()
    middle = settle(hemmed.actuators, cloud[nearest], points.mean(axis=0), 20, hemmed.ranges)
    origin = actuators.total(middle)

    along = rays @ (points - origin).T
    aside = np.sqrt(np.maximum(((points - origin) ** 2).sum(axis=1) - along**2, 0))
    starts = cloud[np.argpartition(2 * aside - along, _STARTS, axis=1)[:, :_STARTS]]
    angles, scores = _best_of(hemmed, starts, origin, rays, slice(1, None))
    angles[scores < 0], scores[scores < 0] = middle, 0.0

    # A ray that has found a lesser summit tries again from each neighbour's that is further out.
    here, there = np.vstack([neighbours, neighbours[:, ::-1]]).T
    is_fresh = np.ones(len(rays), dtype=bool)
    for _ in range(8):
        differs = np.abs(wrap(angles[there] - angles[here])).max(axis=1) > 0.3 * hemmed.travel
        pairs = np.unique(np.c_[here, there][differs & is_fresh[there]], axis=0)
        tries, gains = hemmed.pushed_out(
            angles[pairs[:, 1]], origin, rays[pairs[:, 0]], 4, slice(2, None)
        )
        better = np.flatnonzero(gains > scores[pairs[:, 0]] + 2e-3 * hemmed.travel)
        better = better[np.argsort(gains[better])]  # the last to be written stays
        rows = pairs[better, 0]
        angles[rows], scores[rows] = tries[better], gains[better]
        is_fresh = np.isin(np.arange(len(rays)), rows)
        if not len(rows):
            break
    return angles, middle


def _solid(hemmed: Hemmed) -> Mesh:
    """Stops give it sharp ridges, so rays are added wherever it bends between two of them."""
    actuators, (rays, triangles) = hemmed.actuators, even_ball(1000)
    angles, middle = _outermost(hemmed, rays, ring_lines(triangles))
    origin = actuators.total(middle)
    for _ in range(_REFINEMENTS):
        points, edges = actuators.total(angles), ring_lines(triangles)
        normals, edges = vertex_normals(points, triangles), edges[edges[:, 0] < edges[:, 1]]
        lengths, bends = (
            np.linalg.norm(np.diff(it[edges], axis=1)[:, 0], axis=1) for it in (points, normals)
        )
        edges = edges[np.argsort(-lengths * bends)[:_ADDED_RAYS]]
        added = unit(rays[edges].sum(axis=1))
        found, _ = _best_of(hemmed, angles[edges], origin, added, slice(2, None))
        rays, angles = np.vstack([rays, added]), np.vstack([angles, found])
        triangles = convex_triangles(rays)
    return make_mesh(
        actuators, angles, vertex_normals(actuators.total(angles), triangles), triangles
    )


def _best_of(
    hemmed: Hemmed, starts: Floats, origin: Floats, rays: Floats, leads: slice
) -> tuple[Floats, Floats]:
    """Of several starts for each ray, the state that gets farthest, and how far that is."""
    tries, scores = hemmed.pushed_out(starts, origin, rays[:, None], 4, leads)
    best = np.arange(len(rays)), scores.argmax(axis=1)
    return tries[best], scores[best]


def trimmed(array: ArrayState, mesh: Mesh) -> Mesh | None:
    """The part that the stops allow. A vertex just beyond them is drawn back to the edge."""
    room = clearances(array, mesh.angles)
    if not (is_inside := room >= 0).any():
        return None
    triangles, lines = (rows[is_inside[rows].any(axis=1)] for rows in (mesh.triangles, mesh.lines))
    edges = np.vstack([ring_lines(triangles), lines])
    edges = np.vstack([edges, edges[:, ::-1]])
    edges = edges[~is_inside[edges[:, 0]] & is_inside[edges[:, 1]]]
    outer, inner = edges[np.argsort(room[edges[:, 1]])].T
    share = (room[outer] / (room[outer] - room[inner]))[:, None]
    points, angles = mesh.points.copy(), mesh.angles.copy()
    points[outer] += share * (points[inner] - points[outer])
    angles[outer] += share * wrap(angles[inner] - angles[outer])
    kept = is_inside | np.isin(np.arange(len(room)), outer)
    renumbered = np.cumsum(kept) - 1
    return replace(
        mesh,
        points=points[kept],
        angles=angles[kept],
        directions=mesh.directions[kept],
        triangles=renumbered[triangles],
        lines=renumbered[lines],
    )


def state_near(array: ArrayState, mesh: Mesh, point: Floats) -> Floats:
    """Gimbal angles within the stops for a point on a mesh, from those of its nearest vertex."""
    hemmed = Hemmed.of(array)
    actuators = hemmed.actuators
    nearest = equivalent(array, mesh.angles[np.linalg.norm(mesh.points - point, axis=1).argmin()])
    start = np.clip(actuators.from_gimbals(nearest), *hemmed.ranges)
    return actuators.gimbal_angles(
        settle(actuators, start, (point - actuators.offset) / actuators.scale, 10, hemmed.ranges)
    )
