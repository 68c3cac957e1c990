"""The facts of one encounter with a singularity."""

from dataclasses import dataclass

import numpy as np

from physics.analysis.events import Event
from physics.core.types import Floats
from physics.geometry import Singularity, classify, reach
from physics.geometry.actuators import unit
from physics.geometry.health import CLEAR_GAIN, can_weaken
from physics.run.history import History, lengths
from physics.run.searching import last_time
from physics.run.snapshot import Snapshot

_ALIGNED = 0.8
"""The cosine above which the wanted push counts as lying along the lost direction."""
_SAMPLES = 15


@dataclass(frozen=True, eq=False)
class Incident:
    event: Event
    onset: float
    """When the array began to weaken."""
    worst: Snapshot
    """The moment to stop at and explain."""
    state: Singularity
    lost: Floats
    """The direction in which h cannot be pushed, signed as it is wanted, or else outwards."""
    is_wanted: bool
    """Whether the controller asks for a push that way at the worst moment."""
    is_lock: bool
    """Whether it goes on asking for most of the encounter, while h stays where it is."""

    @property
    def is_full(self) -> bool:
        return self.event.kind == "saturation" or self.state.is_outermost

    @property
    def share_stored(self) -> float:
        """Of the most momentum that the array can hold in the same direction."""
        array = self.worst.array
        size = float(np.linalg.norm(array.momentum))
        return size / max(reach(array, array.momentum), size) if size else 0.0


def incident_of(run: History, event: Event, since: float) -> Incident:
    """`since` is the earliest time at which its approach may begin."""
    before, worst = run.part(since, event.start), run.snapshot(event.start)
    onset = event.start - 0.15 * (event.start - since)
    if can_weaken(worst.array):
        idle = 0.02 * lengths(before.gimbal_rates).max()
        since = max(last_time(before, lambda piece: lengths(piece.gimbal_rates) <= idle), since)
        before = run.part(since, event.start)
        healthy = 0.85 * before.least_gain.max()
        onset = max(last_time(before, lambda piece: piece.least_gain >= healthy), since)
        early = run.part(event.start, min(event.end, 2 * event.start - onset + 10 * run.period))
        worst = run.snapshot(float(early.time[early.least_gain.argmin()]))
    array = worst.array
    state = classify(array, CLEAR_GAIN if can_weaken(array) else array.kind.singular_below)
    lost = unit(array.momentum) if state.direction is None else state.direction

    def alignment(now: Snapshot) -> float:
        push = now.wanted_push
        is_faint = np.linalg.norm(push) < 0.02 * now.peak_device_torque
        return 0.0 if is_faint else float(unit(push) @ lost)

    is_wanted = abs(alignment(worst)) > _ALIGNED
    if (alignment(worst) if is_wanted else array.momentum @ lost) < 0:
        lost = -lost
    during = [run.snapshot(time) for time in np.linspace(worst.time, event.end, _SAMPLES)]
    stuck = [
        alignment(now) > _ALIGNED
        and now.delivered_push @ lost < 0.5 * now.wanted_push @ lost
        and abs((now.array.momentum - array.momentum) @ lost) < 0.05 * array.nominal_momentum
        for now in during
    ]
    lasts = event.end - worst.time > max(worst.time - onset, 10 * run.period)
    is_lock = is_wanted and lasts and sum(map(bool, stuck)) > 0.7 * _SAMPLES
    return Incident(event, min(onset, event.start), worst, state, lost, is_wanted, is_lock)
