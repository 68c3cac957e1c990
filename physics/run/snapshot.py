"""Everything a view may show of one instant of a run."""

from dataclasses import dataclass

import numpy as np

from physics.core.types import Floats
from physics.geometry.array_state import ArrayState
from physics.scenario.model import Scenario


@dataclass(frozen=True, eq=False)
class Snapshot:
    """Vectors are in body axes unless said. Quaternions are xyzw and turn body into inertial."""

    time: float
    quaternion: Floats
    rate: Floats
    array: ArrayState
    gimbal_rates: Floats
    """By joint."""
    device_torques: Floats
    """The torque that each device puts on the body by moving, one row each, N m."""
    peak_device_torque: float
    """The run's typical large device torque: a steady scale for arrows. Never zero."""
    wanted_torque: Floats | None
    """None in a replayed log, which cannot know it."""
    delivered_torque: Floats
    target: Floats | None
    """The attitude aimed at; the boresight, body +z, then points at the target."""
    target_name: str
    error: float | None
    """None in a log that does not hold it."""
    kappa: float
    """May be infinite."""
    modes: Floats
    """Modal displacements; empty for a rigid spacecraft."""
    mode_coupling: Floats
    """Each mode's coupling to the body's three axes, one row each."""
    trail: Floats
    """The array's momentum from the start until now, thinned to a few hundred rows."""
    wanted_momentum: Floats | None
    """Where the hand has put the momentum target, if it steers."""
    table_axis: Floats | None
    """For an air-bearing table: the one axis it turns about, which is vertical."""
    in_gap: bool = False
    """A log has no rows about this time, and its last is shown."""
    target_index: int = -1
    plan_fault: str = ""
    """Why a law that plans ahead has no route just now that gives the wanted torque."""
    scenario: Scenario | None = None
    """For what lies round the array: the orbit, the places below, and the user's 3D model."""

    @property
    def delivered_push(self) -> Floats:
        """The rate of change of the array's momentum."""
        return np.cross(self.array.momentum, self.rate) - self.delivered_torque

    @property
    def wanted_push(self) -> Floats:
        """The same as the controller asks for it. Zero in a log, which cannot know it."""
        if self.wanted_torque is None:
            return np.zeros(3)
        return np.cross(self.array.momentum, self.rate) - self.wanted_torque
