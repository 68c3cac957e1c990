"""Which direction of momentum is up in the landscape. It changes only for a steady reason."""

import numpy as np

from physics.core.types import Floats
from physics.geometry import classify
from physics.geometry.actuators import actuators_of, unit, wrap
from physics.geometry.array_state import ArrayState
from physics.geometry.health import SINGULAR_GAIN
from physics.geometry.landscape import weakest_direction
from physics.run.snapshot import Snapshot

_STEADY_SECONDS = 0.15
_SAME = np.cos(np.radians(2))
_FAINT = 0.03
_JUMP = 0.6


def asked_direction(snapshot: Snapshot) -> Floats | None:
    """Towards the hand's target, or along the wanted momentum rate. None if next to nothing."""
    array = snapshot.array
    if snapshot.wanted_momentum is not None:
        asked = (snapshot.wanted_momentum - array.momentum) / array.nominal_momentum
    else:
        # A log does not say what was wanted, so there it is the way that the momentum goes.
        push = snapshot.delivered_push if snapshot.wanted_torque is None else snapshot.wanted_push
        asked = push / snapshot.peak_device_torque
    span = actuators_of(array).span
    asked = asked @ span.T @ span
    return unit(asked) if np.linalg.norm(asked) > _FAINT else None


class Heading:
    """Follows snapshots. `clock` is in the viewer's seconds, not the simulation's."""

    def __init__(self) -> None:
        self.direction: Floats | None = None
        self.is_asked = False
        self.is_settled = True
        """If not, the direction will change if the same snapshot is followed a little longer."""
        self._mean = np.zeros(3)
        self._clock = 0.0
        self._array: ArrayState | None = None

    def follow(self, snapshot: Snapshot, clock: float, is_held: bool = False) -> Floats:
        """`is_held` keeps the direction, as while the dot is dragged."""
        array, last, asked = snapshot.array, self._array, asked_direction(snapshot)
        share = 1 - np.exp(-min(max(clock - self._clock, 0), 0.1) / _STEADY_SECONDS)
        self._array, self._clock, self.is_settled = array, clock, True
        span = actuators_of(array).span
        if self.direction is None or last is None or np.linalg.norm(span @ self.direction) < _SAME:
            self.direction = weakest_direction(array) if asked is None else asked
            self._mean, self.is_asked = self.direction, asked is not None
        elif asked is not None and not is_held:
            # Noise and chatter average to nothing, and so never take over.
            self._mean = self._mean + share * (asked - self._mean)
            if asked @ self.direction < _SAME and asked @ self._mean > 0.9:
                self.direction = asked
            self.is_settled = bool(asked @ self.direction >= _SAME)
            self.is_asked |= self.is_settled
        elif not is_held and _calls_for_weakest(last, array, self.direction):
            self.direction = self._mean = weakest_direction(array)
            self.is_asked = False
        self.is_asked &= snapshot.wanted_torque is not None
        return self.direction


def _calls_for_weakest(last: ArrayState, array: ArrayState, direction: Floats) -> bool:
    """With nothing asked: whether the gimbals were set anew, or turned into a singularity."""
    if last.joint_count != array.joint_count:
        return True
    turned = np.linalg.norm(wrap(array.angles - last.angles))
    across = np.linalg.norm(np.cross(array.momentum - last.momentum, direction))
    has_left_the_map = across > 0.05 * turned * array.nominal_momentum
    if turned < 1e-6 or classify(array).margin > SINGULAR_GAIN:
        return bool(turned > _JUMP and has_left_the_map)
    agreement = weakest_direction(array) @ direction
    if turned > _JUMP:
        return bool(agreement < _SAME)
    return bool(abs(agreement) < (0.95 if has_left_the_map else 0.1))
