"""When a step pauses and how long its moves take, in the window, on paper and in a video."""

from lessons.format.keys import StepSetup
from physics.analysis.events import SINGULAR_CAPTIONS, events
from physics.run.history import History

TURN_SECONDS = 2.5
LONGEST_PLAY_SECONDS = 10


def pause_time(setup: StepSetup, history: History, after: float) -> float | None:
    """A singularity is shown a little after it begins, once the array has settled into it."""
    kinds = set(setup.pause_on) | (
        set(SINGULAR_CAPTIONS) if "singularity" in setup.pause_on else set()
    )
    times = [
        min(one.start + 0.5, one.end)
        for one in events(history)
        if one.kind in kinds and one.start > after
    ]
    return min([*times[:1], *([] if setup.pause_at is None else [setup.pause_at])], default=None)
