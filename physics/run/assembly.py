"""From a scenario to the records and the first state that the engine runs on."""

import math
from typing import Any, NamedTuple

import numpy as np

from physics.core.orbit import EARTH_GRAVITY, EARTH_RADIUS, SOLAR_PRESSURE, orbit_rate
from physics.core.types import Craft, Devices, Floats, Modes
from physics.engine import records
from physics.engine.layout import blocks, state_size
from physics.hardware.drives import TRACKING_SERVO
from physics.scenario.model import Scenario
from physics.scenario.stepping import stepping


class Assembly(NamedTuple):
    craft: Craft
    devices: Devices
    modes: Modes
    state: Floats


def assemble(scenario: Scenario) -> Assembly:
    craft = np.zeros(1, records.CRAFT)[0]
    for fit in (_body, _drive, _surroundings):
        for name, value in fit(scenario).items():
            craft[name] = value
    modes = np.zeros(len(scenario.modes), records.MODE)
    modes[:] = [(mode.stiffness, mode.damping, mode.coupling, 0, 0) for mode in scenario.modes]
    return Assembly(craft, _devices(scenario), modes, _first_state(scenario))


def _body(scenario: Scenario) -> dict[str, Any]:
    return {
        "control_rate": scenario.control_rate,
        "period": scenario.period,
        "substeps": stepping(scenario).substeps,
        "hub_inertia": scenario.spacecraft.tensor,
        "inertia": scenario.whole_inertia,
        "table_axis": scenario.spacecraft.table_axis or 0,
        "table_friction": scenario.spacecraft.table_friction,
        "table_drag": scenario.spacecraft.table_drag,
        "nominal_momentum": scenario.hardware.nominal_momentum,
        "rank": scenario.hardware.rank(scenario.linked),
        "changes_speed": scenario.hardware.kind.changes_speed,
        "linked": scenario.linked,
        "steered": scenario.controller.uses_law,
        "boresight_only": scenario.controller.boresight_only,
    }


def _drive(scenario: Scenario) -> dict[str, Any]:
    drive, (slowest, fastest) = scenario.drive, scenario.hardware.wheel_speed_range
    return {
        "drive": drive.term,
        "lag": drive.lag,
        "max_gimbal_torque": drive.max_torque,
        "servo_gains": drive.gains,
        "adaptation": drive.adaptation,
        "max_rate": scenario.array.max_gimbal_rate,
        "max_acceleration": scenario.array.max_gimbal_acceleration or np.inf,
        "min_wheel_speed": slowest,
        "max_wheel_speed": fastest,
    }


def _surroundings(scenario: Scenario) -> dict[str, Any]:
    sensors, outside, unloading = scenario.sensors, scenario.environment, scenario.unloading
    h0, radius = scenario.hardware.nominal_momentum, EARTH_RADIUS + (outside.altitude or 0)
    dynamic_pressure = outside.air_density * EARTH_GRAVITY / radius / 2
    return {
        "attitude_noise": sensors.attitude_noise,
        "rate_noise": sensors.rate_noise,
        "seed": sensors.seed,
        "constant_torque": outside.torque,
        "cyclic_torque": outside.cyclic_torque,
        "orbit_rate": orbit_rate(outside.altitude),
        "shadow_cosine": math.sqrt(1 - (EARTH_RADIUS / radius) ** 2),
        "gravity_gradient": outside.gravity_gradient,
        "sun": outside.sun_direction,
        "pressure_centre": outside.pressure_centre,
        "solar_force": SOLAR_PRESSURE * outside.solar_area * (1 + outside.reflectivity),
        "drag_force": dynamic_pressure * outside.drag_coefficient * outside.drag_area,
        "unload_from": unloading.start * h0 if unloading.torque else np.inf,
        "unload_to": unloading.stop * h0,
        "unload_torque": unloading.torque,
    }


def _devices(scenario: Scenario) -> Devices:
    hardware = scenario.hardware
    devices = np.zeros(hardware.count, records.DEVICE)
    devices["gimbal_axis"], devices["zero_spin"] = hardware.gimbal_axes, hardware.spin_axes
    devices["zero_transverse"] = np.cross(hardware.gimbal_axes, hardware.spin_axes)
    devices["wheel_inertia"] = hardware.wheel_inertias
    devices["spin_inertia"], devices["transverse_inertia"], devices["gimbal_inertia"] = (
        hardware.moving_inertias.T
    )
    devices["max_wheel_acceleration"] = scenario.array.wheel_acceleration_limits(
        hardware.wheel_inertias
    )
    devices["disturbance"] = hardware.each(scenario.servo.disturbance)
    devices["gimbal_friction"], devices["gimbal_drag"] = hardware.gimbal_friction
    if scenario.wheels_feel_friction:
        devices["wheel_friction"], devices["wheel_drag"] = hardware.wheel_friction
    devices["twin"] = np.arange(hardware.count)
    for first, second in scenario.array.twins():
        devices["twin"][[first, second]] = second, first
    devices["stop_time"] = scenario.failure_times("rotor-stopped")
    devices["fail_time"] = scenario.lock_times
    for time in set(devices["fail_time"]) - {np.inf}:
        axes = hardware.controlled_axes(devices["fail_time"] > time, scenario.linked)
        devices["rank_once_failed"][devices["fail_time"] == time] = len(axes)
    return _by_joint(devices, scenario)


def _by_joint(devices: Devices, scenario: Scenario) -> Devices:
    """A row for each joint, which knows the row that holds its rotor."""
    hardware = scenario.hardware
    devices["rotor"] = np.arange(hardware.count)
    joints = devices[hardware.owners]
    joints["twin"] += np.arange(hardware.joint_count) - hardware.owners
    joints["half_turn"] = scenario.briefing.half_turns
    joints["lowest_angle"], joints["highest_angle"] = hardware.gimbal_ranges
    joints["imbalance"][-hardware.count :] = hardware.imbalances  # on the innermost gimbal
    return joints


def _first_state(scenario: Scenario) -> Floats:
    hardware, initial, array = scenario.hardware, scenario.initial, scenario.first_array
    gimbal_rates = hardware.each_joint(initial.gimbal_rate) * array.free_gimbals
    speeds = np.zeros(hardware.joint_count)
    speeds[: hardware.count] = hardware.wheel_speeds * ~array.stopped
    start: dict[str, Any] = {
        "quaternion": initial.attitude,
        "rate": scenario.start_rate,
        "gimbal_angles": array.angles,
        "gimbal_rates": gimbal_rates,
        "wheel_speeds": speeds,
        "modes": [mode.displacement for mode in scenario.modes],
        "servo_angles": array.angles,
        "servo_rates": gimbal_rates,
    }
    counts = hardware.joint_count, len(scenario.modes)
    has_servo_states = scenario.drive.term == TRACKING_SERVO
    state = np.zeros(state_size(*counts, has_servo_states, hardware.is_unbalanced))
    for name, block in blocks(state, *counts).items():
        block[:] = start.get(name, 0)
    return state
