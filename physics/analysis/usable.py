"""How far a law can take the momentum in each direction before it loses the way.

The law is asked for h0/4 a second along the direction. The usable momentum is h along it when h
first falls 0.05 h0 from where it should be. The gimbals are ideal, with a limit of 2 rad/s, so that
the figure belongs to the law and the array and not to the motors.
"""

import math
import os
import threading
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from physics.core.errors import InputError, RunError
from physics.core.types import Floats, Progress
from physics.geometry.sphere import spiral
from physics.run.by_hand import steered_by_hand
from physics.run.history import lengths
from physics.run.simulation import Simulation
from physics.run.snapshot import Snapshot
from physics.scenario.editing import changed
from physics.scenario.model import Scenario

SPEED, TOLERANCE = 0.25, 0.05  # in h0 a second, and in h0
IDEAL_GIMBAL_RATE = 2  # rad/s
FARTHEST = 2  # times all the rotors' momentum, for wheels that can speed up without limit
_TICKS_BETWEEN_LOOKS = 700  # each call of the engine costs as much as some hundreds of ticks
_MOST_THREADS = 4


class UsableMomentum:
    """From the scenario's start, or from the moment `now` of its run."""

    def __init__(
        self, scenario: Scenario, now: Snapshot | None = None, progress: Progress | None = None
    ) -> None:
        if scenario.steering.plans_ahead and not scenario.user_law:
            raise InputError(
                f"{scenario.steering.name} plans a whole manoeuvre, so it has no usable momentum "
                "of its own. Choose another law."
            )
        trial = _trial(steered_by_hand(scenario, now))
        self._trial, self._per_thread = trial, threading.local()
        self._per_thread.simulation = Simulation(trial, progress, capacity=1)
        self._h0, self._start = trial.hardware.nominal_momentum, trial.first_array.momentum
        farthest = FARTHEST * trial.hardware.momenta.sum() + math.hypot(*self._start)
        self._ticks = math.ceil(farthest / (SPEED * self._h0) * trial.control_rate)

    @property
    def _simulation(self) -> Simulation:
        if not hasattr(self._per_thread, "simulation"):
            self._per_thread.simulation = Simulation(self._trial, capacity=1)
        return self._per_thread.simulation

    def along(self, direction: ArrayLike) -> float:
        """In N m s. The direction need not have unit length."""
        way = np.divide(direction, np.abs(direction).max())
        way /= math.hypot(*way)
        simulation, wanted = self._simulation, SPEED * self._h0 * way
        simulation.controller_settings["momentum_rate"][:] = wanted
        simulation.restart(self._ticks)
        momentum, time = simulation.channels["momentum"], simulation.channels["time"]
        while not simulation.finished:
            first = simulation.count
            simulation.advance(_TICKS_BETWEEN_LOOKS)
            rows = slice(first, simulation.count)
            misses = lengths(momentum[rows] - self._start - np.outer(time[rows], wanted))
            if (is_lost := misses > TOLERANCE * self._h0).any():
                return float(momentum[first + is_lost.argmax()] @ way)
        if simulation.failure:
            raise RunError(simulation.failure)
        return float(momentum[-1] @ way)

    def along_each(self, directions: Floats, progress: Progress | None = None) -> Floats:
        """On every core, because the compiled loop lets go of the interpreter."""

        def attempt(index: int) -> float:
            if progress:
                progress(index / len(directions), "Trying each direction")
            return self.along(directions[index])

        workers = 1 if self._trial.runs_in_python else min(os.cpu_count() or 1, _MOST_THREADS)
        with ThreadPoolExecutor(workers) as pool:
            return np.fromiter(pool.map(attempt, range(len(directions))), float)


def even_directions(count: int = 256) -> Floats:
    """Unit vectors spread over the sphere, in an order in which any first few are spread too.

    The six axes come first, since the textbook traps lie exactly on them.
    """
    return np.vstack(
        [np.eye(3), -np.eye(3), np.random.default_rng(0).permutation(spiral(count - 6))]
    )


def _trial(by_hand: Scenario) -> Scenario:
    """The same array and law on ideal gimbals, in a body too heavy to move."""
    changes: dict[str, Any] = dict.fromkeys(
        ("spacecraft", "modes", "sensors", "environment", "unloading", "servo", "step_s")
    )
    changes |= {"controller.type": "momentum-rate", "initial.rate_deg_s": None}
    changes["initial.frame"] = None
    changes["spacecraft.inertia_kg_m2"] = [1e12] * 3
    ideal = {
        "drive": "rate",
        "gimbal_lag": 0,
        "max_gimbal_rate": IDEAL_GIMBAL_RATE,
        **dict.fromkeys(("max_gimbal_acceleration", "imbalance", "wheel_friction", "wheel_drag")),
        "max_wheel_torque": min(2 * by_hand.hardware.nominal_momentum, 1e6),
    }
    for name, declared in by_hand.array.parameters().items():
        if name in ideal:
            changes[f"array.{declared.key}"] = ideal[name]
    return changed(by_hand, changes)
