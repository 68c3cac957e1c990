"""For a law that plans ahead: rehearse the manoeuvre, to learn its momentum, and plan a route."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from physics.control.briefing import Briefing
from physics.control.route import Demand, Route, plan_route
from physics.control.stand_in import StandInArray, StandInLaw
from physics.core.types import Progress
from physics.geometry.array_state import ArrayState
from physics.hardware.servos import SERVOS
from physics.run.history import joined
from physics.scenario.model import Scenario
from physics.scenario.sections import Sensors

Simulator = Callable[[Scenario, Progress | None, int], Any]
"""The class `Simulation`, which itself needs this file."""

_TICKS_AT_ONCE, _MOST_SAMPLES = 5000, 100_000
_MESSAGE = "Planning the gimbals' route"
_routes: WeakKeyDictionary[Scenario, Route] = WeakKeyDictionary()


def briefing_for(scenario: Scenario, simulator: Simulator, progress: Progress | None) -> Briefing:
    if not scenario.law.plans_ahead:
        return scenario.briefing
    if scenario not in _routes:
        report, array = progress or (lambda fraction, message: None), scenario.array
        _routes[scenario] = plan_route(
            _demand(simulator(_rehearsal(scenario), progress, 1), report),
            lambda time: _array_at(scenario, time),
            scenario.hardware.gimbal_ranges,
            array.max_gimbal_rate,
            array.max_gimbal_acceleration or math.inf,
            lambda fraction: report(fraction, _MESSAGE),
        )
    return replace(scenario.briefing, route=_routes[scenario])


def _rehearsal(scenario: Scenario) -> Scenario:
    """The same body, controller and starting momentum, with an array that is never singular."""
    array, h0 = scenario.first_array, scenario.hardware.nominal_momentum
    start = {"gimbal": (0.0,), "gimbal_rate": (0.0,), "wheel": tuple(array.momentum / h0)}
    law = StandInLaw.like(
        scenario.array,
        array.gimbal_axes * np.abs(array.momenta)[:, None] / h0,
        scenario.lock_times,
        scenario.hardware.controlled_axes(array.working, linked=False),
    )
    return replace(
        scenario,
        array=StandInArray().model_copy(update={"momentum": (h0,), "wheel_inertia": (h0,)}),
        initial=scenario.initial.model_copy(update=start),
        steering=law,
        servo=SERVOS["rate"](),
        sensors=Sensors(),
        failures=(),
    )


def _demand(simulation: Any, report: Progress) -> Demand:
    """Flown a piece at a time, so that a long run is never held whole."""
    total = simulation.scenario.tick_count
    stride, parts = math.ceil(total / _MOST_SAMPLES), []
    piece, done = simulation.finish(), 1
    while done < total and not piece.failure:
        report(0.0, _MESSAGE)
        simulation.resume(piece.take([-1]), min(_TICKS_AT_ONCE, total - done) + 1)
        piece = simulation.finish()
        parts.append(piece.take(np.arange(0, len(piece) - 1, stride)))
        done += len(piece) - 1
    history = joined([*parts, piece.take([-1])])
    if len(history) == 1:  # it failed at once, as the run itself is about to
        return Demand(np.array([0.0, 1.0]), history.momentum[[0, 0]], np.zeros(2, bool))
    return Demand(history.time, history.momentum, history["shortfall"] > 1e-6)


def _array_at(scenario: Scenario, time: float) -> ArrayState:
    if not scenario.failures:
        return scenario.first_array
    return scenario.array_at(time, scenario.start_angles, scenario.run_down_speeds(time))
