"""What happened in a run, as named channels with one row a tick. SI units, radians, body axes.

A history is plain data. It does not need the engine, so it can come from anywhere.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

from physics.control.route import FAULTS
from physics.core.types import Flags, Floats
from physics.core.units import DEGREE, RPM
from physics.geometry.array_state import ArrayState
from physics.run.power import metered
from physics.run.provenance import Provenance
from physics.run.snapshot import Snapshot
from physics.scenario.model import Scenario

Channels = dict[str, NDArray[Any]]
"""docs/architecture.md lists them."""
Test = Callable[["History"], Flags]
"""Whether something holds at each tick."""

_TRAIL_POINTS = 400


class History:
    def __init__(
        self,
        scenario: Scenario,
        channels: Channels,
        failure: str | None = None,
        log: Provenance | None = None,
        by_step: Callable[["History"], Floats] | None = None,
    ) -> None:
        self.scenario, self.channels = scenario, channels
        self.failure = failure
        """Why the run stopped early, if it did."""
        self.log = log
        """Set for a replayed log, which lacks the channels that it cannot know."""
        self.by_step = by_step
        """Set if the engine flew it. It gives a part's attitude at each step between the ticks."""
        self.time: Floats = np.ascontiguousarray(channels["time"])
        self.quaternion: Floats = channels["quaternion"]
        self.rate: Floats = channels["rate"]
        self.gimbal_angles: Floats = channels["gimbal_angles"]
        self.gimbal_rates: Floats = channels["gimbal_rates"]
        self.wheel_speeds: Floats = channels["wheel_speeds"]
        self.modes: Floats = channels["modes"]
        self.momentum: Floats = channels["momentum"]
        self.kappa: Floats = channels["kappa"]
        self.least_gain: Floats = channels["least_gain"]
        """The weakest push: s3 of the unit Jacobian, or the last of an array with fewer axes."""

    def __len__(self) -> int:
        return len(self.time)

    def __getitem__(self, name: str) -> NDArray[Any]:
        return self.channels[name]

    def __contains__(self, name: str) -> bool:
        return name in self.channels

    @property
    def start(self) -> float:
        return float(self.time[0])

    @property
    def end(self) -> float:
        return float(self.time[-1])

    @property
    def period(self) -> float:
        """The usual time between rows. A log's rows need not be even, nor start at zero."""
        return self.log.period if self.log else self.scenario.period

    @property
    def error(self) -> Floats:
        return self["error"]

    @property
    def knows_demand(self) -> bool:
        """Whether it holds what guidance and the controller asked for, as no log does."""
        return "wanted_momentum_rate" in self

    @property
    def has_wheel_speeds(self) -> bool:
        """Whether they are worth showing: they were logged, or the model lets them change."""
        return "wheel_speeds" in self.log.logged if self.log else self.scenario.models_wheel_speeds

    # What follows from the channels.

    @property
    def wanted_torque(self) -> Floats:
        return np.cross(self.momentum, self.rate) - self["wanted_momentum_rate"]

    @property
    def delivered_torque(self) -> Floats:
        return np.cross(self.momentum, self.rate) - self["delivered_momentum_rate"]

    @property
    def torque_error(self) -> Floats:
        return lengths(self["wanted_momentum_rate"] - self["delivered_momentum_rate"])

    @property
    def rate_error(self) -> Floats:
        return lengths(self.rate - self["reference_rate"])

    @property
    def sync_errors(self) -> Floats:
        """The angle between the twins of each scissored pair."""
        pairs = np.array(self.scenario.array.twins(), dtype=int).reshape(-1, 2)
        angles = self.gimbal_angles - self.scenario.briefing.half_turns
        return angles[:, pairs[:, 0]] - angles[:, pairs[:, 1]]

    @property
    def full_wheels(self) -> NDArray[np.int_]:
        """For each wheel: 1 at its highest speed, -1 at its lowest, and otherwise 0."""
        least, most = self.scenario.hardware.wheel_speed_range
        slack = 1e-6 * np.abs(self.wheel_speeds)
        return (self.wheel_speeds + slack >= most) * 1 - (self.wheel_speeds - slack <= least)

    @property
    def table_turn(self) -> Floats:
        """How far an air-bearing table has turned, not wrapped."""
        return (self if "table_turn" in self else self.with_totals())["table_turn"]

    @property
    def torque_error_integral(self) -> float:
        totals = (self if "torque_error_sum" in self else self.with_totals())["torque_error_sum"]
        return float(totals[-1] - totals[0])

    @property
    def is_metered(self) -> bool:
        """Whether the motors' power and energy can be had."""
        return self.knows_demand

    @cached_property
    def _meter(self) -> Channels:
        return self.channels if "energy" in self else metered(self.scenario, self.channels, None)

    @property
    def power(self) -> Floats:
        """The mechanical power of the gimbal motors, and of the wheel motors, in two columns.

        It is the mean over the tick just ended. A motor that brakes counts as giving none.
        """
        return self._meter["power"]

    @property
    def energy(self) -> Floats:
        """The integral of `power`."""
        return self._meter["energy"]

    def with_totals(self, before: "History | None" = None) -> "History":
        """With its integrals as channels, carried on from the history that ends where it starts."""
        turning = self.rate @ np.array(self.scenario.spacecraft.table_axis or (0.0, 0.0, 0.0))
        rates = {"table_turn": (turning[1:] + turning[:-1]) / 2}
        if self.knows_demand:
            rates["torque_error_sum"] = self.torque_error[:-1]
        totals = {
            name: np.cumsum(np.r_[before[name][-1] if before else 0.0, rate * np.diff(self.time)])
            for name, rate in rates.items()
        }
        if self.knows_demand and self.scenario.has_friction:
            totals |= metered(self.scenario, self.channels, before.channels if before else None)
        return History(self.scenario, self.channels | totals, self.failure, self.log, self.by_step)

    def columns(self) -> dict[str, Floats]:
        """The CSV's columns, by name and in their named units, for every tick."""
        return self.kept_columns()

    def kept_columns(self) -> dict[str, Floats]:
        """The same for the ticks that are in memory, which include every column's extremes."""
        table = {"t_s": self.time}
        table |= {f"q{axis}": self.quaternion[:, i] for i, axis in enumerate("xyzw")}
        table |= {f"w{axis}_deg_s": self.rate[:, i] / DEGREE for i, axis in enumerate("xyz")}
        if "error" in self:
            table["error_deg"] = self.error / DEGREE
        table |= {f"h{axis}_Nms": self.momentum[:, i] for i, axis in enumerate("xyz")}
        table["kappa"] = self.kappa
        numbered = {
            f"{key}{{}}_{ending}": block / DEGREE
            for ending, values in (("deg", self.gimbal_angles), ("rate_deg_s", self.gimbal_rates))
            for key, block in self.scenario.hardware.by_gimbal(values).items()
        }
        if self.has_wheel_speeds:
            numbered["wheel{}_rpm"] = self.wheel_speeds / RPM
        for pattern, values in (numbered | {"mode{}": self.modes}).items():
            table |= {pattern.format(i): column for i, column in enumerate(values.T, 1)}
        return table

    # Parts of it.

    def index_at(self, time: float) -> int:
        """The last row at or before this time."""
        return max(int(np.searchsorted(self.time, time + 1e-9, side="right")) - 1, 0)

    def take(self, rows: slice | Sequence[int] | NDArray[Any]) -> "History":
        channels = {name: channel[rows] for name, channel in self.channels.items()}
        return History(self.scenario, channels, self.failure, self.log, self.by_step)

    def part(self, start: float, end: float) -> "History":
        return self.take(slice(self.index_at(start), self.index_at(end) + 1))

    def copy(self) -> "History":
        """One that a live run can no longer write over."""
        return self if self.log else self.take(np.arange(len(self)))

    def pieces(self, test: Test | None = None, backwards: bool = False) -> Iterator["History"]:
        """Every tick, a stretch at a time. Where `test` does not change, ticks may be left out."""
        yield self

    # One moment of it.

    def array_at(self, index: int) -> ArrayState:
        angles, speeds = self.gimbal_angles[index], self.wheel_speeds[index]
        return self.scenario.array_at(self.time[index], angles, speeds)

    def snapshot(self, time: float) -> Snapshot:
        """Attitude and gimbals are interpolated between ticks, so that slow motion is smooth.

        Through a gap in a log, the last row before it is held.
        """
        time, scenario = min(max(time, self.start), self.end), self.scenario
        around = self._ticks_around(time)
        gap = around.end - around.start
        in_gap = bool(self.log and self.log.in_gap(time))
        share = max(time - around.start, 0.0) / gap if gap and not in_gap else 0.0

        def now(values: Floats) -> Floats:
            return values[0] + share * (values[-1] - values[0])

        tick = {name: channel[0] for name, channel in around.channels.items()}
        quaternion = now(around.quaternion)
        array = scenario.array_at(around.start, now(around.gimbal_angles), now(around.wheel_speeds))
        spin_torques = scenario.hardware.wheel_inertias * tick["wheel_accelerations"]
        turning = (array.momenta[array.owners] * tick["gimbal_rates"])[:, None]
        turn_torques = (turning * array.transverse_axes).reshape(-1, array.count, 3).sum(axis=0)
        gyroscopic = np.cross(tick["momentum"], tick["rate"])
        index, target_index = self.index_at(time), tick.get("target_index", -1)
        stride = 1 << (index // _TRAIL_POINTS).bit_length()  # doubling keeps old points in place
        table_axis = scenario.spacecraft.table_axis
        return Snapshot(
            time=time,
            quaternion=quaternion / np.linalg.norm(quaternion),
            rate=now(around.rate),
            array=array,
            gimbal_rates=tick["gimbal_rates"],
            device_torques=-turn_torques - spin_torques[:, None] * array.spin_axes,
            peak_device_torque=self._peak_device_torque,
            wanted_torque=gyroscopic - tick["wanted_momentum_rate"] if self.knows_demand else None,
            delivered_torque=gyroscopic - tick["delivered_momentum_rate"],
            target=tick["target"] if target_index >= 0 else None,
            target_name=scenario.target_name(target_index),
            error=float(tick["error"]) if "error" in tick else None,
            kappa=float(tick["kappa"]),
            modes=now(around.modes),
            mode_coupling=scenario.mode_coupling[: self.modes.shape[1]],
            trail=np.vstack([self.momentum[: index + 1 : stride], array.momentum]),
            wanted_momentum=tick.get("wanted_momentum"),
            table_axis=np.array(table_axis) if table_axis else None,
            in_gap=in_gap,
            target_index=int(target_index),
            plan_fault=FAULTS[int(tick.get("plan_fault", 0))],
            scenario=scenario,
        )

    def _ticks_around(self, time: float) -> "History":
        index = self.index_at(time)
        return self.take(slice(index, index + 2))

    @cached_property
    def _peak_device_torque(self) -> float:
        hardware = self.scenario.hardware
        if self.scenario.controller.follows_hand and not self.log:  # no peak is known in advance
            return hardware.array.typical_torque(hardware.nominal_momentum)
        rates = reduce(np.hypot, hardware.by_gimbal(self.gimbal_rates).values())
        changes = np.hypot(self.wheel_speeds * rates, self["wheel_accelerations"])
        largest = (changes * hardware.wheel_inertias).max(axis=1)
        busy = largest[largest >= 0.02 * largest.max()]
        return max(float(np.percentile(busy, 80)), 1e-9 * hardware.nominal_momentum)


def lengths(vectors: Floats) -> Floats:
    return np.sqrt(np.einsum("ij,ij->i", vectors, vectors))


def joined(parts: Sequence[History]) -> History:
    names = parts[0].channels
    channels = {name: np.concatenate([part[name] for part in parts]) for name in names}
    return History(parts[0].scenario, channels, parts[-1].failure, by_step=parts[0].by_step)
