"""The problem to solve: what a scenario's gimbals may do, and where its body must end."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from physics.analysis.optimum.motion import Body, arrivals
from physics.analysis.optimum.timetable import Timetable
from physics.control.aims import MOTION
from physics.core.matrices import mat
from physics.core.quaternions import quat, rotate
from physics.core.types import Floats
from physics.core.vectors import vec
from physics.geometry.stops import shared_ranges
from physics.hardware.drives import RUN_DOWN_TIME
from physics.scenario.model import Scenario

_MOST_WAITING_STEPS = 1_000_000


@dataclass(frozen=True, eq=False)
class Slew:
    """A motor is a gimbal that works, or linked twins that turn as one. SI units."""

    body: Body
    aim: Any
    """A record of `aims.MOTION`."""
    boresight_only: bool
    links: Floats
    """A row for each motor, with a 1 for each gimbal that it turns."""
    max_rate: float
    max_acceleration: float | None
    start_rates: Floats
    room: Floats
    """How far each motor can turn before it meets a stop, backwards and forwards, (2, motors)."""

    def ends(self, tables: Timetable, steps: int) -> Floats:
        """For each of a stack of timetables, a row of `arrivals`."""
        rates = (tables.first_rates @ self.links, tables.rates @ self.links)
        durations = np.ascontiguousarray(tables.durations)
        return arrivals(self.body, self.aim, self.boresight_only, durations, *rates, steps)

    def end(self, table: Timetable, steps: int) -> Floats:
        stack = replace(table, durations=table.durations[None], rates=table.rates[None])
        return self.ends(stack, steps)[0]

    def resting(self, seconds: float, steps: int = 1) -> Floats:
        """The same after the gimbals have stood still for a time."""
        still = Timetable(np.array([seconds]), np.zeros((1, len(self.links))), None)
        return self.end(still, steps)


def slew_of(scenario: Scenario) -> Slew:
    """The gimbals rest until it is time to set off for the first target."""
    target, body, links = scenario.briefing.targets[0], _body(scenario), _links(scenario)
    aim = np.zeros(1, MOTION)[0]
    for name, value in target.motion().items():
        aim[name] = value
    array, is_still = scenario.array, not any(target.rate_at(target.time))
    given_rates = scenario.hardware.each(scenario.initial.gimbal_rate)[links.argmax(axis=1)]
    slew = Slew(
        body,
        aim,
        scenario.controller.boresight_only and is_still,
        links,
        array.max_gimbal_rate,
        array.max_gimbal_acceleration,
        np.clip(given_rates, -array.max_gimbal_rate, array.max_gimbal_rate) * (target.time == 0),
        shared_ranges(scenario.hardware.gimbal_ranges - body.angles, links),
    )
    if not target.time:
        return slew
    fastest = np.linalg.norm(body.mobility, 2) * math.hypot(*body.total_momentum)
    steps = min(math.ceil(20 * target.time * (fastest + 1 / RUN_DOWN_TIME)), _MOST_WAITING_STEPS)
    attitude = quat(slew.resting(target.time, steps)[6:].tolist())
    return replace(slew, body=body._replace(time=float(target.time), attitude=attitude))


def _body(scenario: Scenario) -> Body:
    array, inertia, period = scenario.first_array, scenario.whole_inertia, scenario.period
    attitude = quat([float(part) for part in scenario.initial.attitude])
    total = inertia @ np.array(scenario.start_rate) + array.momentum
    at_zero = array.momenta[:, None] * array.zero_spin_axes
    # The engine notices a failure at its next tick, and slows a failed rotor a tick at a time.
    locks, stops = (
        np.ceil(scenario.failure_times(kind) / period - 1e-9) * period
        for kind in ("gimbal-locked", "rotor-stopped")
    )
    kept_each_tick = max(1 - period / RUN_DOWN_TIME, 1e-9)
    return Body(
        0.0,
        attitude,
        rotate(attitude, vec(total.tolist())),
        mat(scenario.mobility),
        np.array(array.angles, dtype=float),
        at_zero,
        np.cross(array.gimbal_axes, at_zero),
        np.minimum(locks, stops),
        stops,
        -period / math.log(kept_each_tick),
    )


def _links(scenario: Scenario) -> Floats:
    array, set_off = scenario.array, scenario.targets[0].time
    state = scenario.array_at(set_off, scenario.start_angles, scenario.hardware.wheel_speeds)
    links = np.eye(state.count)
    for first, second in array.twins() if array.holds_twins_equal() else ():
        links[first, second], links[second] = 1.0, 0.0
    return links[links @ (state.working & (state.momenta != 0)) > 0]
