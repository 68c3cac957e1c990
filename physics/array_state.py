"""An array of CMGs at one instant: what the geometry and the scenes need to know of it."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class ArrayState:
    """Vectors are rows, in body axes, one for each device."""

    gimbal_axes: Floats
    zero_spin_axes: Floats
    """Spin axes at zero gimbal angle."""
    angles: Floats
    momenta: Floats
    """Each rotor's momentum now, N m s. A reaction wheel's may be zero or negative."""
    nominal_momentum: float
    """h0, N m s."""
    locked: Flags
    """Gimbals that have failed. Their rotors still hold momentum."""
    stopped: Flags
    """Rotors that have failed: at rest, or running down."""
    pairs: tuple[tuple[int, int], ...] = ()
    """Scissored twins that are held at equal angles. A failure dissolves its pair."""
    wheel_capacities: Floats | None = None
    """For reaction wheels, which have no gimbals: the most momentum each can hold."""

    @property
    def count(self) -> int:
        return len(self.angles)

    @property
    def gimbaled(self) -> bool:
        return self.wheel_capacities is None

    @property
    def working(self) -> Flags:
        return ~(self.locked | self.stopped)

    @cached_property
    def spin_axes(self) -> Floats:
        quarter_turned = np.cross(self.gimbal_axes, self.zero_spin_axes)
        angles = self.angles[:, None]
        return self.zero_spin_axes * np.cos(angles) + quarter_turned * np.sin(angles)

    @cached_property
    def transverse_axes(self) -> Floats:
        """The way each rotor's momentum moves when its gimbal turns."""
        return np.cross(self.gimbal_axes, self.spin_axes)

    @cached_property
    def momentum(self) -> Floats:
        return self.momenta @ self.spin_axes

    def turned_to(self, angles: Floats) -> "ArrayState":
        return replace(self, angles=np.asarray(angles, dtype=float))

    def angles_with(self, index: int, angle: float) -> Floats:
        """The angles with one changed, and its scissored twin if it has one."""
        moved = next((pair for pair in self.pairs if index in pair), (index,))
        return np.where(np.isin(np.arange(self.count), moved), angle, self.angles)
