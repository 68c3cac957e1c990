"""What is happening at one instant, in words."""

import math
from dataclasses import dataclass, replace
from itertools import compress
from typing import Literal

import numpy as np

from physics.core.types import Floats
from physics.core.wording import figure, figure_of, in_a_sentence
from physics.geometry import Singularity, classify, is_reachable
from physics.geometry.array_state import ArrayState
from physics.geometry.health import CLEAR_GAIN, LOST_GAIN
from physics.geometry.stops import at_stops
from physics.run.snapshot import Snapshot
from physics.scenario.model import Scenario

_AXES = ("roll", "pitch", "yaw")
_MEANINGS = {
    "elliptic": "elliptic, so null motion cannot leave it",
    "hyperbolic": "hyperbolic, so null motion can leave it",
    "degenerate": "degenerate, between elliptic and hyperbolic",
}


@dataclass(frozen=True)
class Status:
    text: str
    level: Literal["plain", "good", "warning", "danger"]


def direction_name(direction: Floats) -> str:
    nearest = int(np.abs(direction).argmax())
    if abs(direction[nearest]) > 0.98:
        return _AXES[nearest]
    return "(" + ", ".join(f"{value:.2f}" for value in direction.round(2) + 0.0) + ")"


def status(snapshot: Snapshot, scenario: Scenario) -> Status:
    if snapshot.in_gap:
        return Status("Gap in the log: the last row before it is shown", "warning")
    array, target = snapshot.array, snapshot.wanted_momentum
    state = classify(array, array.kind.singular_below)
    if state.rank == 0:
        return _without_gimbals(array, scenario)
    gap = 0.0 if target is None else float(np.linalg.norm(target - array.momentum))
    is_short = gap > 0.02 * array.nominal_momentum
    is_outside = target is not None and is_short and not _can_hold(array, target, scenario)

    if (state.kind == "none" or array.count == 1) and (caution := array.kind.caution(array)):
        return Status(caution, "warning")
    if state.kind == "none" and at_stops(array).any():
        return Status(_stop_text(snapshot, is_outside), "warning")
    if state.kind != "none":
        text = _singular_text(array, state, scenario)
        if is_short:
            where = "outside the envelope" if is_outside else f"{figure(gap)} N m s further on"
            text += f". The target is {where}"
        if snapshot.plan_fault:
            text += ". No exact route was found"
        is_mild = state.kind == "hyperbolic" or state.is_outermost
        return Status(text, "warning" if is_mild else "danger")
    if snapshot.plan_fault:
        return Status(f"No exact route: {snapshot.plan_fault}. Flying the nearest", "warning")
    if snapshot.wanted_torque is None:
        how = "close to a" if state.margin < CLEAR_GAIN else "clear of"
        text = f"Replaying the log: {_stored(array)} in the array, {how} singularity"
        return Status(text, "plain" if how == "clear of" else "warning")
    if target is None:
        return _flight_status(snapshot, scenario)
    if is_outside:
        return Status("The target is outside the envelope: the array cannot reach it", "warning")
    if is_short:
        return Status(f"Following the target, {figure(gap)} N m s behind", "plain")
    if state.margin < CLEAR_GAIN:
        return Status(f"Holding {_stored(array)}, close to a singularity", "warning")
    return Status(f"Holding {_stored(array)}, clear of singularity", "good")


def _stop_text(snapshot: Snapshot, is_outside: bool) -> str:
    array, wanted = snapshot.array, snapshot.wanted_torque
    names = list(compress(array.gimbal_names("title"), at_stops(array)))
    text = f"{names[0]} is at its stop"
    if len(names) > 1:
        short = [name.lower().removeprefix("gimbal ") for name in names]
        text = f"Gimbals {in_a_sentence(short)} are at their stops"
    if is_outside:
        return f"{text}. The target is outside the envelope"
    if wanted is None or math.hypot(*wanted) < 1e-6 * snapshot.peak_device_torque:
        return text
    is_weak = math.dist(wanted, snapshot.delivered_torque) > 0.1 * math.hypot(*wanted)
    return f"{text}: {'less torque than wanted' if is_weak else 'the others carry on'}"


def _stored(array: ArrayState) -> str:
    return f"{figure_of(math.hypot(*array.momentum), 1e3 * array.nominal_momentum)} N m s"


def _can_hold(array: ArrayState, momentum: Floats, scenario: Scenario) -> bool:
    """A law that speeds the wheels up stretches the envelope, as far as their top speed."""
    if not (scenario.law.needs_variable_speed and array.momentum_limits is not None):
        return is_reachable(array, momentum)
    fullest = np.abs(array.momentum_limits).max(axis=0)
    if np.isinf(fullest).any():
        return True
    # Slower wheels fill in whatever lies within the fastest ones' envelope.
    stretched = replace(array, momenta=fullest * ~array.stopped, locked=array.stopped)
    return is_reachable(array, momentum) or is_reachable(stretched, momentum)


def _without_gimbals(array: ArrayState, scenario: Scenario) -> Status:
    if scenario.commands_wheel_speeds and not array.stopped.all():
        return Status("No gimbal can give torque: only the wheels' motors do", "warning")
    if array.working.any():
        return Status("No control: the rotors are not spinning", "danger")
    return Status("No control: every device has failed", "danger")


def _singular_text(array: ArrayState, state: Singularity, scenario: Scenario) -> str:
    axis = "any axis" if state.direction is None else direction_name(state.direction)
    is_lost = state.push_left < LOST_GAIN
    if state.kind == "saturation":
        if is_lost:
            return f"Saturated: no more momentum about {axis}"
        return f"Nearly saturated: little more momentum about {axis}"
    if state.is_outermost:
        by_whom = "" if scenario.commands_wheel_speeds else ", which this law leaves alone,"
        return f"Gimbals at full stretch: only the wheels{by_whom} can add momentum about {axis}"
    if scenario.commands_wheel_speeds:
        return f"Gimbals singular ({state.kind}): only the wheels give torque about {axis}"
    how = "Singular: no" if is_lost else "Nearly singular: little"
    return f"{how} torque about {axis} ({_MEANINGS[state.kind]})"


def _flight_status(snapshot: Snapshot, scenario: Scenario) -> Status:
    assert snapshot.error is not None and snapshot.wanted_torque is not None
    array, error = snapshot.array, math.degrees(snapshot.error)
    rate = math.degrees(float(np.linalg.norm(snapshot.rate)))
    speed, within = f"{figure_of(rate, 100)}°/s", f", within {figure(error)}°" * (error > 1e-4)
    failed = ", ".join(str(index + 1) for index in np.nonzero(~array.working)[0])
    aside = f" (without device {failed})" if failed else ""
    is_limited = scenario.controller.output != "motor_torques"
    if is_limited and np.abs(snapshot.gimbal_rates).max() > 0.98 * scenario.array.max_gimbal_rate:
        missing = np.linalg.norm(snapshot.wanted_torque - snapshot.delivered_torque)
        is_weak = missing > 0.02 * np.linalg.norm(snapshot.wanted_torque)
        cost = ": less torque than wanted" if is_weak else ""
        return Status(f"Gimbals at their rate limit{cost}{aside}", "warning")
    if snapshot.target is not None:
        name = snapshot.target_name
        if scenario.controller.leans:
            text = f"Leaning {figure(error)}° from {name}, with {_stored(array)} in the array"
            return Status(text + aside, "plain")
        if error < 1 and (rate < 1 or error < 0.1):
            return Status(f"On {name}{within}{aside}", "good")
        if rate < 1e-7:
            return Status(f"At rest, {figure(error)}° from {name}{aside}", "plain")
        return Status(f"Turning to {name}: {figure(error)}° to go, at {speed}{aside}", "plain")
    if scenario.controller.follows_targets:
        return Status(f"Holding attitude{within}{aside}", "good" if error < 1 else "plain")
    text = f"Open loop: turning at {speed}, with {_stored(array)} in the array{aside}"
    return Status(text, "plain")
