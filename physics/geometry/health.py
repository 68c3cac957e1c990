"""The one measure of an array's health that leads everywhere: its weakest push.

Turning a gimbal pushes the momentum one way. Together the gimbals push more strongly in some
directions than in others, and the weakest push is s3, the least singular value of the unit
Jacobian. One gimbal alone pushes with 1, and at a singularity the weakest push is 0.
"""

import math
from dataclasses import dataclass
from typing import Literal

from physics.geometry.array_state import ArrayState
from physics.geometry.classification import classify

HEALTH_NAME = "Weakest push"

SINGULAR_GAIN = 0.1
"""An array counts as singular once its weakest push falls below this."""
LOST_GAIN = SINGULAR_GAIN / 2
"""Below this a push is called none, and above it little."""
CLEAR_GAIN = 0.2
"""It counts as clear again above this, so that chatter makes one encounter."""


@dataclass(frozen=True)
class Health:
    value: float
    best: float
    """The most that this many devices could give: the top of a gauge."""

    @property
    def level(self) -> Literal["good", "warning", "danger"]:
        if self.value < SINGULAR_GAIN:
            return "danger"
        return "warning" if self.value < CLEAR_GAIN else "good"


def can_weaken(array: ArrayState) -> bool:
    """One gimbal's push, or a wheel's, never weakens, so a gauge would have nothing to tell."""
    return array.joint_count > 1 and bool(array.free_gimbals.any())


def health(array: ArrayState) -> Health:
    state = classify(array)
    freedoms = int(array.working[array.owners].sum()) - len(array.pairs)
    return Health(state.margin, math.sqrt(max(freedoms / max(state.rank, 1), 1)))
