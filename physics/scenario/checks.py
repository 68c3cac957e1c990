"""Faults that lie between sections, and the limits on a scenario's size."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from physics.control.laws import LAWS, Law
from physics.core.types import Floats
from physics.core.units import DEGREE, RPM
from physics.hardware.arrays.base import STOPS
from physics.hardware.devices import Hardware
from physics.scenario.attitudes import Attitude
from physics.scenario.model import USUAL_CONTROL_RATE, Scenario
from physics.scenario.sampling import rate_that_would_do
from physics.scenario.shots import order_faults
from physics.scenario.stepping import stepping

ENTRY_LIMITS = {"targets": 500, "modes": 100, "failures": 32, "marks": 32, "shots": 200}
MAX_STEPS = 100_000_000
_MOST_NUMBERS = 15e9  # in all of a run's ticks; beyond it, even one stretch is too much to hold


def section_conflicts(parts: dict[str, Any]) -> list[str]:
    """Those that can be judged even while other sections are unreadable."""
    problems = list(order_faults(parts["shots"] or ()))
    if parts["array"] is not None:
        hardware = Hardware(parts["array"], None)
        for path, section in parts.items():
            problems += _miscounts(hardware, path, section)
        for number, failure in enumerate(parts["failures"] or (), 1):
            if failure.device > hardware.count:
                problems.append(
                    f"failures.{number}.device: there is no device {failure.device}; the array "
                    f"has {hardware.count}"
                )
    if parts["spacecraft"] is not None and parts["modes"]:
        coupling = np.array([mode.coupling for mode in parts["modes"]])
        inertia = parts["spacecraft"].tensor
        if np.linalg.eigvalsh(inertia - coupling.T @ coupling)[0] <= 1e-9 * inertia.max():
            problems.append(
                "modes.coupling: too large for spacecraft.inertia_kg_m2: the modes would hold more "
                "inertia than the whole spacecraft; reduce the coupling or raise the inertia"
            )
    return problems


def _miscounts(hardware: Hardware, path: str, section: Any) -> Iterator[str]:
    for name in getattr(section, "per_device", ()):
        by_joint = isinstance(section, Law) or name in STOPS
        if fault := hardware.miscount(getattr(section, name), by_joint):
            yield f"{path}.{section.parameters()[name].key}: {fault}"


def law_conflicts(parts: dict[str, Any], user_law: Law | None) -> list[str]:
    array, law, controller = parts["array"], user_law or parts["steering"], parts["controller"]
    if array is None or law is None or controller is None or not controller.uses_law:
        return []
    speeds = parts["initial"] and parts["initial"].wheel
    hardware = Hardware(array, speeds)
    if hardware.miscount(speeds) or any(_miscounts(hardware, "array", array)):
        return []
    if not (objection := law.objection(hardware)):
        return []
    suited = ", ".join(name for name, other in LAWS.items() if not other.objection(hardware))
    return [f"steering.law: {law.name} does not suit this array: {objection}. Choose from {suited}"]


def conflicts(scenario: Scenario) -> list[str]:
    problems = [*_complaints(scenario), *_wheel_conflicts(scenario), *_stop_conflicts(scenario)]
    environment = scenario.environment
    if environment.altitude is None and (environment.solar_area or environment.drag_area):
        problems.append(
            "environment.altitude_km: is missing; solar and aerodynamic torques need an orbit"
        )
    for path, section in scenario.sections():
        if isinstance(section, Attitude) and section.frame == "orbit" and not environment.altitude:
            problems.append(f"{path}.frame: there is no orbit; set environment.altitude_km")
        if getattr(section, "latitude", None) is not None and not environment.altitude:
            problems.append(f"{path}.latitude_deg: there is no orbit; set environment.altitude_km")
    axis = scenario.spacecraft.table_axis
    if axis and np.linalg.norm(np.cross(axis, scenario.start_rate)) > 1e-9:
        problems.append(
            "initial.rate_deg_s: a table can only turn about spacecraft.table_axis; give a rate "
            "along it"
        )
    return problems or list(_size_conflicts(scenario))


def _complaints(scenario: Scenario) -> Iterator[str]:
    found = {
        "steering": scenario.steering.complaints(scenario.briefing),
        "controller": scenario.controller.complaints(scenario.briefing),
        "guidance": scenario.guidance.complaints(scenario.briefing),
        "servo": scenario.servo.complaints(scenario.hardware),
    }
    if objection := scenario.controller.objection(scenario.hardware):
        yield f"controller.type: {objection}; choose another controller"
    for path, complaints in found.items():
        for name, fault in complaints:
            declared = getattr(scenario, path).parameters().get(name)
            yield f"{path}.{declared.key if declared else name}: {fault}"


def _wheel_conflicts(scenario: Scenario) -> Iterator[str]:
    array, hardware = scenario.array, scenario.hardware
    speeds, (lowest, highest) = hardware.wheel_speeds, hardware.wheel_speed_range
    if lowest > highest:
        yield "array.min_wheel_speed_rpm: is above max_wheel_speed_rpm; swap them"
    elif speeds.min() < lowest * (1 - 1e-12 * np.sign(lowest)) or speeds.max() > highest * (
        1 + 1e-12
    ):
        yield (
            f"initial.wheel_rpm: the wheels start outside their limits of {lowest / RPM:.6g} to "
            f"{highest / RPM:.6g} rpm; change the speeds or the limits"
        )
    for key, fault in array.speed_faults(hardware.momenta / hardware.wheel_inertias):
        yield f"array.{key}: {fault}"
    if not array.variable_speed and disagreeing_momenta(scenario) is not None:
        yield (
            "array.momentum_Nms: disagrees with wheel_inertia_kg_m2 times initial.wheel_rpm; "
            "give only two of the three"
        )


def _stop_conflicts(scenario: Scenario) -> Iterator[str]:
    ranges, start = scenario.hardware.gimbal_ranges / DEGREE, scenario.start_angles / DEGREE
    names = map(str.lower, scenario.first_array.gimbal_names("title"))
    for name, lowest, highest, angle in zip(names, *ranges, start, strict=True):
        if lowest >= highest:
            yield (
                f"array.max_gimbal_angle_deg: {name} has no room between its stops at "
                f"{lowest + 0.0:g}° and {highest:g}°; raise this, or lower min_gimbal_angle_deg"
            )
            return
        if not lowest - 1e-9 <= angle <= highest + 1e-9:
            key = "max" if angle > highest or not scenario.array.min_gimbal_angle else "min"
            yield (
                f"array.{key}_gimbal_angle_deg: {name} starts at {angle:g}°, beyond its "
                f"stop at {highest if angle > highest else lowest:g}°; move the stop, or change "
                "initial.gimbal_deg"
            )
            return


def disagreeing_momenta(scenario: Scenario) -> Floats | None:
    """Each wheel's inertia times its speed, if a file gives all three and they do not agree."""
    array, hardware = scenario.array, scenario.hardware
    _, speeds = array.stated_speeds(scenario.initial.wheel)
    if not (array.momentum and array.wheel_inertia and speeds):
        return None
    spun = hardware.wheel_inertias * np.abs(speeds)
    return None if np.allclose(spun, hardware.momenta, rtol=0.01) else spun


def longest_duration(scenario: Scenario, control_rate: float) -> float:
    """The most seconds that the limits allow at a control rate."""
    general = scenario.general.model_copy(update={"control_rate": control_rate})
    width = 100 + 12 * scenario.hardware.joint_count + 5 * len(scenario.modes)
    substeps = stepping(replace(scenario, general=general)).substeps
    return (min(MAX_STEPS // substeps, _MOST_NUMBERS // width) - 1) / control_rate


def _size_conflicts(scenario: Scenario) -> Iterator[str]:
    longest = longest_duration(scenario, scenario.control_rate)
    if scenario.general.duration <= longest:
        return
    substeps, stiffest = stepping(scenario)
    steps = scenario.tick_count * substeps
    remedies = [f"shorten duration_s to {longest * 0.99:.3g}"] * (longest > 0.002)
    if stiffest:
        step = scenario.period / substeps
        remedies.append(f"{stiffest} is so fast that the step must be {step:.2g} s; slow it")
    elif coarser := _coarser_sampling(scenario):
        remedies.append(coarser)
    size = (
        f"step_s: the run needs {steps:.3g} steps, over the limit of {MAX_STEPS:,}"
        if steps > MAX_STEPS
        else f"duration_s: {scenario.tick_count:,} control ticks are too many for so large a model"
    )
    yield f"{size}: {', or '.join(remedies) or 'lengthen step_s'}"


def _coarser_sampling(scenario: Scenario) -> str | None:
    """A step and a control rate that fit the limits. Both are named, since one drags the other."""
    slowest = rate_that_would_do(scenario)
    for rate in (min(scenario.control_rate, USUAL_CONTROL_RATE), 50, 20, 10, 5, 2, 1):
        general = scenario.general.model_copy(update={"step": 1 / rate})
        fits = general.duration <= longest_duration(replace(scenario, general=general), rate)
        if fits and slowest and slowest <= rate <= scenario.control_rate:
            return f"set both step_s = {1 / rate:.6g} and control_rate_hz = {rate:.6g}"
    return None
