"""Flying many random slews with several laws or scenarios."""

import math
import os
import threading
from collections.abc import Sequence
from concurrent.futures import CancelledError, ThreadPoolExecutor, wait
from dataclasses import dataclass, replace

import numpy as np

from physics.analysis.comparison import Comparison, Contender, Row
from physics.analysis.metrics import METRIC, PARKED_DEGREES, Figures, measure, shown
from physics.core.errors import InputError
from physics.core.quaternions import Quat, turned
from physics.core.types import Floats, Progress
from physics.core.vectors import vec
from physics.run.flying import simulate
from physics.run.simulation import Simulation
from physics.scenario.editing import changed
from physics.scenario.model import Scenario
from physics.scenario.sections import Target

MAX_SLEWS = 100_000
SMALLEST_SLEW = math.radians(10)
_REPORT_SECONDS = 0.2
_TARGET_NAME = "Random target"


def random_attitude(scenario: Scenario, seed: int, slew: int) -> Quat:
    """A turn of 10 to 180 degrees about any axis. It depends on the seed and its number alone."""
    generator = np.random.default_rng([seed, slew])
    axis, angle = generator.normal(size=3), generator.uniform(SMALLEST_SLEW, math.pi)
    if scenario.spacecraft.table_axis:
        axis = np.sign(axis[0]) * np.array(scenario.spacecraft.table_axis)
    return turned(scenario.initial.attitude, (angle / math.hypot(*axis)) * vec(axis.tolist()))


def _with_random_target(scenario: Scenario, seed: int, slew: int) -> Scenario:
    target = Target(name=_TARGET_NAME, quaternion_xyzw=random_attitude(scenario, seed, slew))
    return replace(scenario, targets=(target,))


@dataclass(frozen=True)
class Study(Comparison):
    seed: int

    @property
    def title(self) -> str:
        return f"{len(self.figures[0])} slews, seed {self.seed}: median / worst"

    def rows(self) -> list[Row]:
        """The shares that succeed, then each metric's median and worst."""
        everyone = range(len(self.contenders))
        rows = [["Slews that settle", *(f"{self.settled_share(i):.0%}" for i in everyone)]]
        parked = [self.parked_share(i) for i in everyone]
        if any(share is not None for share in parked):
            cells = ("–" if share is None else f"{share:.0%}" for share in parked)
            rows.append(["Reach their final gimbal angles", *cells])
        if any(map(any, self.stopped)):
            rows.append(["Stopped early", *(str(sum(map(bool, runs))) for runs in self.stopped)])
        for metric in self.metrics:
            cells = (
                " / ".join(shown(self.percentile(i, metric.key, percent)) for percent in (50, 100))
                for i in everyone
            )
            rows.append([metric.heading, *cells])
        return rows

    def values(self, contender: int, key: str) -> Floats:
        """Empty where the metric does not apply."""
        values = [figures[key] for figures in self.figures[contender]]
        return np.array([value for value in values if value is not None])

    def percentile(self, contender: int, key: str, percent: float) -> float | None:
        """Counted from the good end, so that 100 is the worst."""
        values = np.sort(self.values(contender, key))[:: 1 if METRIC[key].higher_is_worse else -1]
        return float(values[round(percent / 100 * (len(values) - 1))]) if len(values) else None

    def worst(self, contender: int, key: str) -> int:
        values = self.values(contender, key)
        return int(values.argmax() if METRIC[key].higher_is_worse else values.argmin())

    def settled_share(self, contender: int) -> float:
        return float(np.isfinite(self.values(contender, "settling_time_s")).mean())

    def parked_share(self, contender: int) -> float | None:
        misses = self.values(contender, "parking_error_deg")
        return float((misses < PARKED_DEGREES).mean()) if len(misses) else None

    def case(self, contender: int, slew: int) -> Scenario:
        """One of the runs, as a scenario that can be opened and saved."""
        entry = self.contenders[contender]
        target = {
            "name": _TARGET_NAME,
            "quaternion_xyzw": list(random_attitude(entry.scenario, self.seed, slew)),
        }
        title = f"Random slew {slew + 1} of seed {self.seed}, {entry.name}"
        return changed(entry.scenario, {"targets": [target], "title": title, "description": None})


def check_study(contenders: Sequence[Contender], slews: int, seed: int) -> None:
    if not 1 <= slews <= MAX_SLEWS:
        raise InputError(f"--random: {slews} is out of range; give 1 to {MAX_SLEWS:,} slews")
    if seed < 0:
        raise InputError(f"--seed: {seed} is negative; give zero or more")
    for scenario in (contender.scenario for contender in contenders):
        controller, slewing = scenario.controller, _with_random_target(scenario, seed, 0)
        if not controller.follows_targets or any(controller.complaints(slewing.briefing)):
            raise InputError(
                f"{scenario.origin}: controller.type: {controller.name} does not follow targets "
                'fixed in space, so it cannot fly random slews; set it to "quaternion-pd"'
            )


def run_study(
    contenders: Sequence[Contender],
    slews: int,
    seed: int,
    progress: Progress = lambda fraction, message: None,
    workers: int | None = None,
) -> Study:
    """Every contender flies the same slews. `progress` can stop the study by raising."""
    check_study(contenders, slews, seed)
    if workers is not None and not 1 <= workers <= 256:
        raise InputError(f"--workers: {workers} is out of range; give 1 to 256")
    for contender in contenders:
        Simulation(contender.scenario, progress, 1)  # compile once, before the threads start

    abandoned, flown = threading.Event(), list[list[tuple[Figures, str | None]]]()

    def stop_if_abandoned(fraction: float, message: str) -> None:
        if abandoned.is_set():
            raise CancelledError

    def report() -> None:
        progress(len(flown) / slews, f"Slew {len(flown)} of {slews}")

    def fly(slew: int) -> list[tuple[Figures, str | None]]:
        results = []
        for scenario in (contender.scenario for contender in contenders):
            history = simulate(_with_random_target(scenario, seed, slew), stop_if_abandoned)
            never = {"settling_time_s": math.inf} if history.failure else {}
            results.append((measure(history) | never, history.failure))
        return results

    # Threads use every core, because the compiled loop lets go of the interpreter. Python does not.
    in_python = any(contender.scenario.runs_in_python for contender in contenders)
    pool = ThreadPoolExecutor(1 if in_python else workers or os.cpu_count())
    try:
        for flight in [pool.submit(fly, slew) for slew in range(slews)]:
            while not wait([flight], _REPORT_SECONDS).done:
                report()
            flown.append(flight.result())
            report()
    finally:
        abandoned.set()
        pool.shutdown(cancel_futures=True)
    by_contender = list(zip(*flown, strict=True))
    return Study(
        contenders,
        [[figures for figures, _ in runs] for runs in by_contender],
        [[failure for _, failure in runs] for runs in by_contender],
        seed,
    )
