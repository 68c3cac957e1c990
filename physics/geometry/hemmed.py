"""What an array can hold when stops hem its gimbals in.

There is no closed form, so the momentum is pushed out along rays, from many starts, by steps that
keep within the stops.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from physics.core.types import Floats
from physics.geometry.actuators import Actuators, across, actuators_of
from physics.geometry.array_state import ArrayState
from physics.geometry.reaching import unit_ray
from physics.geometry.solving import misses, settle
from physics.geometry.stops import ranges_of

_LEADS = (1.0, 0.3, 0.1, 0.03, 0.01)
"""How far ahead on its ray a state aims, as a share of the array's travel."""


@dataclass(frozen=True, eq=False)
class Hemmed:
    """Methods take stacks of states. Momenta are as in `Actuators`."""

    actuators: Actuators
    ranges: Floats

    @classmethod
    def of(cls, array: ArrayState) -> "Hemmed":
        actuators = actuators_of(array)
        lowest, highest = ranges_of(actuators)
        is_free = highest - lowest >= 2 * np.pi
        return cls(actuators, np.where(is_free, [[-np.inf], [np.inf]], [lowest, highest]))

    @property
    def sweeps(self) -> Floats:
        """The ranges, with one turn for an actuator that is free."""
        return np.where(np.isinf(self.ranges), [[-np.pi], [np.pi]], self.ranges)

    @property
    def travel(self) -> float:
        """About how far one actuator can move the momentum."""
        return min(float(np.ptp(self.sweeps, axis=0).max(initial=0)) / 2, 1.0)

    def swept(self, count: int) -> Floats:
        """States that take every actuator evenly through its range."""
        return np.linspace(self.sweeps[0], self.sweeps[1], count)

    def scattered(self, count: int) -> Floats:
        """The same each time. Many lie on stops, as the states on the envelope do."""
        shares = np.random.default_rng(0).uniform(-0.25, 1.25, (count, self.actuators.count))
        lowest, highest = self.sweeps
        return np.clip(lowest + shares * (highest - lowest), *self.ranges)

    def pushed_out(
        self, angles: Floats, origin: Floats, rays: Floats, steps: int, leads: slice = slice(None)
    ) -> tuple[Floats, Floats]:
        """Each state taken out along its ray, and how far it gets, less a fine for straying."""

        def distances() -> Floats:
            return ((self.actuators.total(angles) - origin) * rays).sum(axis=-1, keepdims=True)

        for lead in np.repeat(np.r_[_LEADS[leads], 0.0], steps):
            ahead = origin + (distances() + lead * self.travel) * rays
            angles = settle(self.actuators, angles, ahead, 1, self.ranges)
        aside = misses(self.actuators, angles, origin + distances() * rays)
        return angles, distances()[..., 0] - 30 * aside


def reach(array: ArrayState, direction: ArrayLike) -> float:
    from scipy.optimize import Bounds, minimize

    hemmed, ray = Hemmed.of(array), unit_ray(direction)
    actuators, sideways = hemmed.actuators, np.array(across(ray))
    origin = -actuators.offset / actuators.scale
    climbed, scores = hemmed.pushed_out(hemmed.scattered(192), origin, ray, 10)
    polished = [
        minimize(
            lambda angles: -actuators.total(angles) @ ray,
            start,
            method="SLSQP",
            bounds=Bounds(*hemmed.ranges),
            constraints={
                "type": "ineq",
                "fun": lambda angles: (
                    1e-9 + np.outer([1, -1], sideways @ (actuators.total(angles) - origin)).ravel()
                ),
            },
            options={"ftol": 1e-12},
        ).x
        for start in climbed[np.argsort(-scores)[:4]]
    ]
    points = actuators.total(np.vstack([climbed, *polished])) - origin
    on_ray = np.linalg.norm(points @ sideways.T, axis=1) < 1e-7
    return float((points[on_ray] @ ray).max(initial=0.0)) * actuators.scale


def is_reachable(array: ArrayState, point: ArrayLike) -> bool:
    hemmed = Hemmed.of(array)
    actuators = hemmed.actuators
    target = (np.asarray(point, dtype=float) - actuators.offset) / actuators.scale
    angles = np.vstack([np.clip(actuators.angles, *hemmed.ranges), hemmed.scattered(32)])
    for _ in range(6):
        angles = settle(actuators, angles, target, 5, hemmed.ranges)
        if misses(actuators, angles, target).min() < 2e-3:
            return True
    return False
