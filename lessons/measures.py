"""The named quantities that a lesson may check or quote."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lessons.conditions import Value
from physics.engine.records import ON_TARGET
from physics.errors import InputError
from physics.events import SINGULAR_GAIN, encounters, events
from physics.geometry import classify, null_loops, reach
from physics.history import History
from physics.parameters import DEGREE, RPM
from physics.scenario.lookup import find_parameter
from physics.scenario.model import Scenario
from physics.scenario.tables import suggestion
from physics.snapshot import Snapshot
from physics.summary import METRIC, legs, peak


@dataclass(frozen=True, eq=False)
class Observation:
    """A run, and the moment of it that is on show."""

    scenario: Scenario
    history: History
    time: float

    @cached_property
    def now(self) -> Snapshot:
        return self.history.snapshot(self.time)

    def value(self, name: str) -> Value:
        if name in MEASURES:
            return _plain(MEASURES[name](self))
        if name in METRIC:
            return _plain(METRIC[name].measure(self.history))
        if leg := re.fullmatch(r"settled([1-9]\d{0,3})_s", name):
            flown = legs(self.history)
            return flown[int(leg[1]) - 1].settled if int(leg[1]) <= len(flown) else math.inf
        how, _, column = name.rpartition(".")
        columns = (self.history if how else self.history.part(self.time, self.time)).columns()
        if how in _OVER_THE_RUN and column in columns:
            return float(_OVER_THE_RUN[how](columns[column]))
        if found := find_parameter(self.scenario, name):
            return _plain(np.ravel(found.value)[0].item() if found.value is not None else None)
        raise InputError(
            f"{name} is not a measure of this run; "
            f"{suggestion(name, [*MEASURES, *METRIC, *columns])}"
        )


def _plain(value: object) -> Value:
    if isinstance(value, bool):
        return str(value).lower()
    if value is None or isinstance(value, str):
        return value or "none"
    return float(value)  # type: ignore[arg-type]


_OVER_THE_RUN: dict[str, Callable[[np.ndarray], float]] = {
    "": lambda values: values[-1],
    "final": lambda values: values[-1],
    "peak": lambda values: np.abs(values).max(),
    "least": np.min,
    "most": np.max,
}


def _loops(seen: Observation) -> int:
    found = null_loops(seen.now.array)
    return len(found.loops) if found else 0


def _loop_length(seen: Observation) -> float:
    found = null_loops(seen.now.array)
    return found.loops[found.current].length / DEGREE if found else 0.0


def _gap(seen: Observation) -> float:
    target = seen.now.wanted_momentum
    return 0.0 if target is None else math.dist(target, seen.now.array.momentum)


def _imaging_jitter(seen: Observation) -> float | None:
    ticks = seen.history.rows.ticks
    imaging = (ticks["phase"] == ON_TARGET) & (ticks["target_index"] >= 0)
    misses = (seen.history.rate - ticks["reference_rate"])[imaging]
    return math.sqrt((misses**2).sum(axis=1).mean()) / DEGREE if len(misses) else None


def _ringing(seen: Observation) -> float | None:
    history = seen.history.part(10, 20)
    return math.sqrt((history.mode_rates[:, 0] ** 2).mean()) if history.modes.size else None


def _wheel_kappa(seen: Observation) -> float:
    values = np.linalg.svd(seen.now.array.spin_axes, compute_uv=False)
    return values[0] / values[-1] if values[-1] > 1e-9 else math.inf


def _along(axis: int) -> dict[str, Callable[[Observation], object]]:
    name = "xyz"[axis]
    return {
        f"reach_{name}_Nms": lambda seen: reach(seen.now.array, np.eye(3)[axis]),
        f"torque_{name}_Nm": lambda seen: seen.now.delivered_torque[axis],
        f"peak_torque_{name}_Nm": lambda seen: np.abs(seen.history.delivered_torque[:, axis]).max(),
    }


MEASURES: dict[str, Callable[[Observation], object]] = {
    "momentum_Nms": lambda seen: math.hypot(*seen.now.array.momentum),
    "rate_deg_s": lambda seen: math.hypot(*seen.now.rate) / DEGREE,
    "torque_Nm": lambda seen: math.hypot(*seen.now.delivered_torque),
    "gap_Nms": _gap,
    "s3": lambda seen: classify(seen.now.array).margin,
    "wheel_kappa": _wheel_kappa,
    "singularity": lambda seen: classify(seen.now.array, SINGULAR_GAIN).kind,
    "loops": _loops,
    "loop_length_deg": _loop_length,
    "failed_devices": lambda seen: int((~seen.now.array.working).sum()),
    **_along(0),
    **_along(1),
    **_along(2),
    "peak_torque_Nm": lambda seen: peak(seen.history.delivered_torque),
    "peak_external_torque_Nm": lambda seen: peak(seen.history.rows.ticks["external"]),
    "peak_sync_error_deg": lambda seen: np.abs(seen.history.sync_errors).max(initial=0) / DEGREE,
    "wheel_speed_range_rpm": lambda seen: np.ptp(seen.history.wheel_speeds) / RPM,
    "table_turn_deg": lambda seen: (
        abs(seen.history.table_turn[-1]) / DEGREE if seen.scenario.spacecraft.table_axis else None
    ),
    "first_singularity": lambda seen: next((one.kind for one in encounters(seen.history)), None),
    "first_singularity_s": lambda seen: next(
        (one.start for one in encounters(seen.history)), math.inf
    ),
    "singular_time_s": lambda seen: sum(one.end - one.start for one in encounters(seen.history)),
    "unloadings": lambda seen: sum(one.kind == "unloading" for one in events(seen.history)),
    "imaging_jitter_deg_s": _imaging_jitter,
    "ringing": _ringing,
}
