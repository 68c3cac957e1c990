"""The pseudo-inverse: rates = A+ b."""

from typing import Any

from physics.array_state import Floats
from physics.compiling import kernel
from physics.engine.jacobian import command_transpose, demand, invert_by_axis
from physics.engine.records import Craft, Devices, Tick
from physics.laws.base import Law


@kernel
def steer(craft: Craft, tick: Tick, devices: Devices, settings: Floats, memory: Floats) -> None:
    command_transpose(devices, invert_by_axis(tick, demand(craft, tick), 0.0))


class Pseudoinverse(Law):
    """The least gimbal motion that gives exactly the torque. It fails at a singularity."""

    name, title, order = "pinv", "Pseudo-inverse", 1
    needs_gimbals = False

    def kernel(self) -> Any:
        return steer
