"""A steady push in one direction, kept up until the law loses the way.

The push and the test are those of physics.analysis.usable. Its gimbals are ideal and these are not,
so ground lost while the motors lag, or run flat out, is not held against the law.
"""

import numpy as np

from physics.analysis.usable import FARTHEST, IDEAL_GIMBAL_RATE, SPEED, TOLERANCE
from physics.core.types import Floats
from physics.geometry import torque_columns
from physics.run.live import LiveRun

_LEAST_GAIN, _PATIENCE = 0.01, 0.6  # it has stuck if it gains less than this in so many seconds


class Flight:
    def __init__(self, live: LiveRun, direction: Floats) -> None:
        self.direction, self.began = direction, live.time
        self.is_over = False
        self._start = self._last = live.array.momentum
        self.reached = float(self._start @ direction)
        """The momentum along the direction, N m s."""
        self._due = self.reached
        self._last_gain = self.reached, live.time

    def steer(self, live: LiveRun) -> None:
        """Call before each tick. At the end, it leaves the gimbals at rest."""
        array, way = live.array, self.direction
        h0, along = array.nominal_momentum, float(array.momentum @ way)
        if (pace := self._motors_pace(live)) is None:
            self._due += along - self.reached
        else:
            self._due += SPEED * h0 * live.scenario.period * pace
        self.reached = along
        if along > self._last_gain[0] + _LEAST_GAIN * h0:
            self._last_gain = along, live.time
        astray = np.linalg.norm(np.cross(array.momentum - self._start, way))
        self.is_over = bool(
            np.hypot(astray, self._due - along) > TOLERANCE * h0
            or live.time > self._last_gain[1] + _PATIENCE + live.scenario.array.gimbal_lag
            or along > FARTHEST * array.count * h0
        )
        if self.is_over:
            live.place(array.angles)
        else:
            gain = live.scenario.controller.gain  # type: ignore[attr-defined]
            at_next_tick, self._last = 2 * array.momentum - self._last, array.momentum
            live.aim(at_next_tick + SPEED * h0 / gain * way)

    def _motors_pace(self, live: LiveRun) -> float | None:
        """Their speed along the way, as a share of the law's command. None if flat out."""
        scenario, history = live.scenario, live.history
        if "gimbal_rate_commands" not in history or not scenario.array.gimbal_rate_limit:
            return None
        commands, most = history["gimbal_rate_commands"][-1], scenario.array.max_gimbal_rate
        if most < IDEAL_GIMBAL_RATE and np.abs(commands).max() > 0.99 * most:
            return None
        pushes = torque_columns(live.array) @ self.direction
        asked, given = commands @ pushes, history.gimbal_rates[-1] @ pushes
        return float(np.clip(given / asked, 0, 2)) if asked > 0 else 1.0
