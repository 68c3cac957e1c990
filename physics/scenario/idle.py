"""The keys that can have no effect on a scenario's run, and what would make each count.

tests/physics/scenario/test_idle_keys.py holds these rules to the engine, by changing every key
and comparing the runs.
"""

import math
from collections.abc import Iterator

from physics.control.laws.sr import SingularityRobust
from physics.core.registry import Component
from physics.geometry import classify
from physics.hardware.drives import MOTOR_TORQUES, RATE_DRIVE, TRACKING_SERVO
from physics.scenario.model import Scenario
from physics.scenario.outline import CHOSEN

Rule = tuple[str, str, str]
"""A section's path, the names of its idle parameters or * for all its keys, and the remedy."""

_FULL_MODEL = 'it needs array.drive = "torque"'
_STEERED = "it needs a controller that uses the steering law, such as quaternion-pd"
_TRACKING = "it needs a controller that follows targets, such as quaternion-pd"


def idle_keys(scenario: Scenario) -> dict[str, str]:
    """Remedies by path, such as "servo.max_torque_Nm", whether or not the file sets the key."""
    sections, found = dict(scenario.sections()), dict[str, str]()
    for rules in (_drive, _rotors, _control, _sensors, _surroundings, _lists, _model, _components):
        for path, names, remedy in rules(scenario):
            keys = {name: declared.key for name, declared in sections[path].parameters().items()}
            if path in CHOSEN:
                keys[CHOSEN[path].key] = CHOSEN[path].key
            for name in keys if names == "*" else names.split():
                if name in keys:
                    found.setdefault(f"{path}.{keys[name]}", remedy)
    return found


def _drive(scenario: Scenario) -> Iterator[Rule]:
    array, term = scenario.array, scenario.drive.term
    if reason := array.kind.objection("gimbals"):
        for path, names in (("servo", "*"), ("initial", "gimbal_rate")):
            yield path, names, f"it needs an array of CMGs, since {reason}"
    if reason := array.kind.objection("heavy gimbals"):
        yield "servo", "*", f"it needs single-gimbal CMGs, since {reason}"
    if all(gimbal.key != "inner" for gimbal in array.kind.gimbals):
        yield "initial", "inner", 'it needs array.type = "double-gimbal"'
    if term == RATE_DRIVE:
        yield "array", "wheel_transverse_inertia frame_inertia", _FULL_MODEL
        yield "array", "gimbal_friction gimbal_drag", _FULL_MODEL
        yield "servo", "*", _FULL_MODEL
        if not (array.gimbal_lag or array.max_gimbal_acceleration):
            remedy = "it needs a gimbal lag or a limit on acceleration"
            remedy += ', or array.drive = "torque"' * ("drive" in array.parameters())
            yield "initial", "gimbal_rate", remedy
    else:
        yield "array", "gimbal_lag", 'it needs drive = "rate"; a heavy gimbal lags through [servo]'
    is_hindered = scenario.hardware.gimbal_friction.any() or scenario.hardware.stops is not None
    if term == TRACKING_SERVO and not (any(scenario.servo.disturbance) or is_hindered):
        gains = " ".join(scenario.servo.parameters().keys() - {"disturbance"})
        yield "servo", gains, "it needs a disturbance_Nm, since without one this servo never errs"
    if term == MOTOR_TORQUES:
        remedy = "it needs a controller that commands rates, which motor-torques does not"
        servo = " ".join(["type", *scenario.servo.parameters().keys() - {"disturbance"}])
        yield "servo", servo, remedy
        yield "array", "max_gimbal_rate max_gimbal_acceleration", remedy


def _rotors(scenario: Scenario) -> Iterator[Rule]:
    array = scenario.array
    if not scenario.commands_wheel_speeds:
        remedy = "it needs a law that changes the wheel speeds, such as vscmg-weighted"
        if not array.variable_speed:
            remedy += ", and variable_speed = true"
        yield "array", "min_wheel_speed max_wheel_speed max_wheel_acceleration", remedy
        if array.variable_speed:
            yield "array", "variable_speed", remedy
    speed_counts = scenario.hardware.is_unbalanced or scenario.hardware.wheel_friction.any()
    if array.momentum and not (
        scenario.initial.wheel or scenario.models_wheel_speeds or speed_counts
    ):
        remedy = 'momentum_Nms sizes the rotors, so it needs drive = "torque" or variable speed'
        yield "array", "wheel_inertia", remedy


def _control(scenario: Scenario) -> Iterator[Rule]:
    controller, law = scenario.controller, scenario.law
    if not controller.uses_law:
        yield "steering", "*", _STEERED
    if isinstance(law, SingularityRobust) and _is_never_damped(scenario, law):
        yield "steering", "damping", "wheels are never singular, so it needs a far smaller decay"
    if law.links_twins:
        yield "array", "linked", f"it needs another law, since {law.name} always links the twins"
    if not scenario.targets:
        yield "guidance", " ".join(scenario.guidance.parameters()), "it needs a [[targets]] entry"
        if not (controller.follows_targets and any(scenario.start_rate)):
            yield "guidance", "type", "it needs a [[targets]] entry"
    if not (controller.follows_targets or (controller.uses_law and law.reads_guidance)):
        yield "guidance", "*", _TRACKING
    for name, remedy in controller.idle_for(scenario.briefing):
        yield "controller", name, remedy
    if controller.uses_law and not scenario.user_law:
        for name, remedy in law.idle_for(scenario.briefing):
            yield "steering", name, remedy


def _is_never_damped(scenario: Scenario, law: SingularityRobust) -> bool:
    """The Jacobian of reaction wheels is constant, and so is the damping that depends on it."""
    if scenario.failures or not scenario.hardware.kind.objection("singularities"):
        return False
    gains = law.derived(scenario.briefing)["unit"] * classify(scenario.first_array).singular_values
    return law.decay * math.prod(gains[gains > 0] ** 2) > 20


def _sensors(scenario: Scenario) -> Iterator[Rule]:
    controller, sensors = scenario.controller, scenario.sensors
    reads_rate = controller.follows_targets
    reads_attitude = reads_rate or (controller.uses_law and scenario.law.reads_guidance)
    if not reads_attitude:
        yield "sensors", "*", _TRACKING
    if not reads_rate:
        yield "sensors", "rate_noise", _TRACKING
    if not (sensors.attitude_noise or (sensors.rate_noise and reads_rate)):
        yield "sensors", "seed", "it needs some noise"


def _surroundings(scenario: Scenario) -> Iterator[Rule]:
    outside = scenario.environment
    track, air = "start_latitude start_longitude heading", "drag_coefficient air_density"
    orbit = "" if outside.altitude else "altitude_km and "
    if not outside.altitude:
        yield "environment", f"gravity_gradient sun_direction {track}", "it needs altitude_km"
        yield (
            "environment",
            "cyclic_torque",
            "it needs altitude_km, since it goes round with the orbit",
        )
    if not outside.solar_area:
        yield "environment", "reflectivity", f"it needs {orbit}solar_area_m2"
    if not outside.drag_area:
        yield "environment", air, f"it needs {orbit}drag_area_m2"
    if not (outside.solar_area or outside.drag_area):
        yield "environment", "pressure_centre", f"it needs {orbit}solar_area_m2 or drag_area_m2"
    if not scenario.spacecraft.table_axis:
        yield "spacecraft", "table_friction table_drag", "it needs table_axis"
    if not scenario.unloading.torque:
        yield "unloading", "start stop", "it needs a torque_Nm above zero"


def _lists(scenario: Scenario) -> Iterator[Rule]:
    places = [number for number, one in enumerate(scenario.targets, 1) if one.latitude is not None]
    for number in places:
        yield f"targets.{number}", "rate frame", "it needs an attitude in place of the latitude"
    if not places:
        yield "guidance", "min_elevation", "it needs a target with a latitude and longitude"
    if scenario.targets and len(scenario.targets) not in places:
        yield f"targets.{len(scenario.targets)}", "dwell", "it needs another target after this one"


def _model(scenario: Scenario) -> Iterator[Rule]:
    placing = "model_scale model_rotation model_centre"
    if scenario.spacecraft.table_axis:
        yield (
            "spacecraft",
            f"drawn_as model {placing}",
            "a table is drawn as a table, so remove table_axis",
        )
    elif not scenario.spacecraft.model:
        yield "spacecraft", placing, "it needs a model"
    else:
        yield "spacecraft", "drawn_as", "the model is drawn in its place, so remove model"


def _components(scenario: Scenario) -> Iterator[Rule]:
    for path, section in scenario.sections():
        if isinstance(section, Component):
            for name, remedy in section.idle():
                yield path, name, remedy
