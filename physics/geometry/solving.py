"""Finding actuator angles, many states at a time: for a momentum, or for a singularity."""

import numpy as np

from physics.core.types import Floats
from physics.geometry.actuators import Actuators, unit


def scattered(actuators: Actuators, count: int) -> Floats:
    """Starting states for a search, the same every time."""
    return np.random.default_rng(0).uniform(-np.pi, np.pi, (count, actuators.count))


def settle(
    actuators: Actuators, angles: Floats, targets: Floats, steps: int, ranges: Floats | None = None
) -> Floats:
    """Move towards the states that hold `targets`, or that come locally nearest to them.

    This is Levenberg-Marquardt. Damping by the size of the miss outweighs the curves' curvature,
    so it does not overshoot at a singularity, and still converges quadratically elsewhere.
    With `ranges`, an actuator that is pressed against an end of its range stays there.
    """
    for _ in range(steps):
        miss = targets - actuators.total(angles)
        size = np.linalg.norm(miss, axis=-1)
        if size.max(initial=0.0) < 1e-13:
            break
        columns = actuators.columns(angles)
        if ranges is not None:
            pull = (columns @ miss[..., None])[..., 0]
            is_pressed = np.where(pull > 0, angles >= ranges[1], angles <= ranges[0])
            columns = columns * ~is_pressed[..., None]
        gram = columns.swapaxes(-1, -2) @ columns + (size[..., None, None] + 1e-13) * np.eye(3)
        angles = angles + (columns @ np.linalg.solve(gram, miss[..., None]))[..., 0]
        if ranges is not None:
            angles = np.clip(angles, *ranges)
    return angles


def misses(actuators: Actuators, angles: Floats, targets: Floats) -> Floats:
    return np.linalg.norm(targets - actuators.total(angles), axis=-1)


def snap(actuators: Actuators, angles: Floats, directions: Floats) -> tuple[Floats, Floats]:
    """The exactly singular states next to nearly singular ones, and their lost directions."""
    columns = actuators.columns(angles)
    heights = (actuators.parts(angles) @ directions[..., None])[..., 0]
    # A rotor with little momentum along the direction would have to turn far, so it has most say.
    weighted = columns / (heights**2 + 1e-12)[..., None]
    gram = columns.swapaxes(-1, -2) @ weighted
    gram += (1e-15 * np.trace(gram, axis1=-2, axis2=-1) + 1e-12)[..., None, None] * np.eye(3)
    directions = unit(np.linalg.solve(gram, directions[..., None])[..., 0].astype(float))
    turns = actuators.facing(directions) - angles
    turns -= np.pi * np.round(turns / np.pi)
    slopes = (columns @ directions[..., None])[..., 0]
    return angles + np.where(np.abs(slopes) < 1e-10, 0.0, turns), directions
