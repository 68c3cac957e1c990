"""The sections that a scenario file may have, and the class that reads each."""

from dataclasses import dataclass
from typing import Any

from physics.control.controllers import CONTROLLERS
from physics.control.guidance import GUIDANCE
from physics.control.laws import LAWS
from physics.core.parameters import Section
from physics.hardware.arrays import ARRAYS
from physics.hardware.servos import SERVOS
from physics.scenario import sections as s
from physics.scenario.shots import Shot


@dataclass(frozen=True)
class Choice:
    """A section whose keys depend on the component that one key picks."""

    key: str
    default: str
    registry: dict[str, Any]


CHOSEN = {
    "array": Choice("type", "pyramid", ARRAYS),
    "steering": Choice("law", "sr", LAWS),
    "controller": Choice("type", "quaternion-pd", CONTROLLERS),
    "guidance": Choice("type", "step", GUIDANCE),
    "servo": Choice("type", "rate", SERVOS),
}
FIXED: dict[str, type[Section]] = {
    "spacecraft": s.Spacecraft,
    "initial": s.Initial,
    "sensors": s.Sensors,
    "environment": s.Environment,
    "unloading": s.Unloading,
}
REPEATED: dict[str, type[Section]] = {
    "targets": s.Target,
    "modes": s.Mode,
    "failures": s.Failure,
    "marks": s.Mark,
    "shots": Shot,
}
