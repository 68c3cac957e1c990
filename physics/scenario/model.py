"""A checked scenario. It keeps its text, so that changes and saving preserve the comments."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from physics.control.aims import Aim, Place, Turning
from physics.control.briefing import Briefing
from physics.control.controllers import Controller
from physics.control.guidance import Guidance
from physics.control.guidance.planning import Planner
from physics.control.laws import Law
from physics.control.laws.pinv import Pseudoinverse
from physics.control.user_controller import UserController
from physics.control.user_law import UserLaw
from physics.core.orbit import Orbit, on_earth, orbit_rate
from physics.core.parameters import Section
from physics.core.quaternions import body_rate, moved
from physics.core.types import Floats
from physics.core.vectors import ZERO, Vec, vec
from physics.geometry.array_state import ArrayState
from physics.hardware.arrays import Array
from physics.hardware.devices import Hardware
from physics.hardware.drives import MOTOR_TORQUES, RATE_DRIVE, RUN_DOWN_TIME, Drive
from physics.hardware.servos import Servo
from physics.scenario import sections as s
from physics.scenario.attitudes import Attitude
from physics.scenario.model_file import PlacedModel, place_model
from physics.scenario.outline import CHOSEN, FIXED, REPEATED
from physics.scenario.shots import Shot

USUAL_CONTROL_RATE = 100.0


@dataclass(frozen=True, eq=False)
class Scenario:
    text: str
    origin: str
    """The file or built-in name, for messages."""
    general: s.General
    spacecraft: s.Spacecraft
    array: Array
    initial: s.Initial
    guidance: Guidance
    controller: Controller
    steering: Law
    servo: Servo
    sensors: s.Sensors
    environment: s.Environment
    unloading: s.Unloading
    targets: tuple[s.Target, ...]
    modes: tuple[s.Mode, ...]
    failures: tuple[s.Failure, ...]
    marks: tuple[s.Mark, ...]
    shots: tuple[Shot, ...]
    user_law: UserLaw | None = None
    """Flies in place of `steering`. It is never read from a scenario file, nor saved in one."""
    folder: Path = Path()
    """Where its model is looked for: its file's folder, or with no file the working one."""

    @property
    def title(self) -> str:
        return self.general.title

    @cached_property
    def law(self) -> Law:
        law = self.user_law or self.steering
        if not self.controller.uses_law and (law.objection(self.hardware) or law.plans_ahead):
            return Pseudoinverse()  # never asked to steer, but the engine needs one that fits
        return law

    @property
    def user_controller(self) -> UserController | None:
        """It flies in place of the file's [controller], and is never saved in the file."""
        return self.controller if isinstance(self.controller, UserController) else None

    @property
    def runs_in_python(self) -> bool:
        return bool(self.user_law or self.user_controller)

    @cached_property
    def model(self) -> PlacedModel | str | None:
        """The user's 3D model, or why it cannot be had."""
        return place_model(self.folder, self.spacecraft)

    @cached_property
    def hardware(self) -> Hardware:
        return Hardware(self.array, self.initial.wheel)

    @property
    def control_rate(self) -> float:
        return self.general.control_rate or min(USUAL_CONTROL_RATE, 1 / self.general.step)

    @property
    def period(self) -> float:
        return 1 / self.control_rate

    @property
    def tick_count(self) -> int:
        return max(math.ceil(self.general.duration * self.control_rate - 1e-6), 1) + 1

    @property
    def linked(self) -> bool:
        return self.array.holds_twins_equal() or self.law.links_twins

    @property
    def start_angles(self) -> Floats:
        """By joint."""
        hardware = self.hardware
        return np.concatenate(
            [
                hardware.each(given) if (given := getattr(self.initial, key)) else usual
                for key, usual in hardware.by_gimbal(self.array.start_angles()).items()
            ]
        )

    def starting_at(self, angles: Floats, unit: str) -> dict[str, Floats]:
        """The keys that would start the joints at these angles, which are in `unit`."""
        blocks = self.hardware.by_gimbal(angles)
        return {f"initial.{key}_{unit}": block for key, block in blocks.items()}

    @cached_property
    def mode_coupling(self) -> Floats:
        return np.array([mode.coupling for mode in self.modes], dtype=float).reshape(-1, 3)

    def failure_times(self, kind: str) -> Floats:
        times = np.full(self.hardware.count, np.inf)
        for failure in self.failures:
            if failure.type == kind and kind in self.array.kind.failures:
                times[failure.device - 1] = min(times[failure.device - 1], failure.time)
        return times

    @property
    def lock_times(self) -> Floats:
        """When each device's gimbals stop turning, which a failure of either kind makes them do."""
        return np.minimum(*map(self.failure_times, ("gimbal-locked", "rotor-stopped")))

    def run_down_speeds(self, time: Floats | float) -> Floats:
        """The wheels' starting speeds, less what failed rotors have lost by then."""
        stops = self.failure_times("rotor-stopped")
        left = np.exp(np.minimum(stops - time, 0) / RUN_DOWN_TIME) * (stops > 0)
        return self.hardware.wheel_speeds * left

    def array_at(self, time: float, angles: Floats, speeds: Floats) -> ArrayState:
        locked = self.failure_times("gimbal-locked") <= time
        stopped = self.failure_times("rotor-stopped") <= time
        return self.hardware.state(angles, speeds, locked, stopped, self.linked)

    @cached_property
    def first_array(self) -> ArrayState:
        return self.array_at(0.0, self.start_angles, self.run_down_speeds(0.0))

    @cached_property
    def whole_inertia(self) -> Floats:
        """The body's, with heavy devices as they stand at the start."""
        array = self.first_array
        across = array.transverse_axes[: array.count]
        frames = np.stack([array.spin_axes, across, array.gimbal_axes], axis=1)
        carried = np.einsum("na,nai,naj->ij", self.hardware.moving_inertias, frames, frames)
        return self.spacecraft.tensor + carried

    @property
    def mobility(self) -> Floats:
        """From the body's own momentum to its rate: I^-1, or on a table the part along its axis."""
        axis, inertia = np.array(self.spacecraft.table_axis or []), self.whole_inertia
        if len(axis):
            return np.outer(axis, axis) / (axis @ inertia @ axis)
        return np.linalg.inv(inertia).astype(float)

    @cached_property
    def drive(self) -> Drive:
        if self.array.drive == "rate":
            return Drive(RATE_DRIVE, self.array.gimbal_lag)
        if self.controller.output == "motor_torques":
            return Drive(MOTOR_TORQUES)
        return self.servo.drive(self.hardware.least_gimbal_inertia)

    @property
    def commands_wheel_speeds(self) -> bool:
        """Whether the law changes the speed of any rotor."""
        is_able = self.law.needs_variable_speed or self.array.kind.steered_state == "wheel_speeds"
        return self.controller.uses_law and is_able

    @property
    def models_wheel_speeds(self) -> bool:
        array, stops = self.array, self.failure_times("rotor-stopped")
        return array.variable_speed or array.drive == "torque" or bool(np.isfinite(stops).any())

    @property
    def wheels_feel_friction(self) -> bool:
        """Whether their motors are given a torque. A CMG's is given a speed, and holds it."""
        return self.drive.term == MOTOR_TORQUES or not self.array.kind.gimbals

    @property
    def has_friction(self) -> bool:
        """In a gimbal or a wheel."""
        return bool(self.hardware.gimbal_friction.any() or self.hardware.wheel_friction.any())

    @property
    def is_imperfect(self) -> bool:
        """Whether stops, friction or imbalance touch the motion."""
        hardware, body = self.hardware, self.spacecraft
        return bool(
            hardware.stops is not None
            or hardware.is_unbalanced
            or hardware.gimbal_friction.any()
            or (self.wheels_feel_friction and hardware.wheel_friction.any())
            or (body.table_axis and (body.table_friction or body.table_drag))
        )

    def _frame_rate(self, given: Attitude) -> Vec:
        """The orbit frame starts as the inertial one, and pitches once round in each orbit."""
        is_orbit = given.frame == "orbit"
        return Vec(0.0, -orbit_rate(self.environment.altitude), 0.0) if is_orbit else ZERO

    @property
    def start_rate(self) -> Vec:
        """The body's, relative to inertial space."""
        initial = self.initial
        return body_rate(initial.attitude, vec(initial.rate), self._frame_rate(initial))

    @cached_property
    def orbit(self) -> Orbit | None:
        outside = self.environment
        start = outside.start_latitude, outside.start_longitude, outside.heading
        return Orbit(outside.altitude, *start) if outside.altitude else None

    def _aim(self, target: s.Target) -> Aim:
        if self.orbit and target.latitude is not None and target.longitude is not None:
            start = end = on_earth(target.latitude, target.longitude)
            if target.to_latitude is not None and target.to_longitude is not None:
                end = on_earth(target.to_latitude, target.to_longitude)
            return Place(target.time, target.dwell, self.orbit, start, end)
        frame_rate = self._frame_rate(target)
        attitude = moved(target.attitude, ZERO, frame_rate, target.time)
        return Turning(target.time, target.dwell, attitude, vec(target.rate), frame_rate)

    @cached_property
    def plan(self) -> Planner:
        return self.guidance.plan(self.briefing)

    @cached_property
    def places(self) -> dict[int, Place]:
        """The targets on the ground, by index. Those that are visited know when their sweep is."""
        arrivals = self.plan.arrivals
        return {
            index: aim.dwelling_from(arrivals[index]) if index in arrivals else aim
            for index, aim in enumerate(self.briefing.targets)
            if isinstance(aim, Place)
        }

    @cached_property
    def briefing(self) -> Briefing:
        return Briefing(
            self.hardware,
            self.period,
            self.spacecraft.tensor,
            np.array([mode.stiffness for mode in self.modes]),
            np.array([mode.damping for mode in self.modes]),
            self.start_angles,
            self.initial.attitude,
            self.start_rate,
            [self._aim(target) for target in self.targets],
            self.guidance.plans_slews and bool(self.targets),
            gradient_rate=orbit_rate(self.environment.altitude) * self.environment.gravity_gradient,
        )

    def flies_like(self, other: "Scenario") -> bool:
        """Whether they differ only in the 3D model or the shots, and so give the same run."""

        def keys(scenario: Scenario) -> list[object]:
            drawn = {"drawn_as", "model", "model_scale", "model_rotation", "model_centre"}
            return [
                (path, type(section), [pair for pair in section if pair[0] not in drawn])
                for path, section in scenario.sections()
                if not isinstance(section, Shot)
            ]

        is_plain = not (self.runs_in_python or other.runs_in_python)
        return is_plain and keys(self) == keys(other)

    def target_name(self, index: int) -> str:
        return (self.targets[index].name or f"Target {index + 1}") if index >= 0 else ""

    def sections(self) -> Iterator[tuple[str, Section]]:
        """Each section with its path: "" for the top, "array", "targets.1" and so on."""
        yield "", self.general
        for name in (*CHOSEN, *FIXED):
            yield name, getattr(self, name)
        for name in REPEATED:
            for number, section in enumerate(getattr(self, name), 1):
                yield f"{name}.{number}", section
