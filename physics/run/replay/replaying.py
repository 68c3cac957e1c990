"""A log as a history, on a scenario's array and spacecraft."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from physics.core.types import Progress
from physics.run.history import Channels, History
from physics.run.provenance import CHANNEL_NAMES, Provenance
from physics.run.replay.array_channels import array_channels
from physics.run.replay.doubts import doubts
from physics.run.replay.log import Log, read_log
from physics.run.replay.mapping import check, chosen
from physics.run.replay.motion import attitudes, body_rates, in_body_axes, rates_of
from physics.run.replay.sheet import open_sheet
from physics.scenario.model import Scenario


def replay_file(
    path: Path, scenario: Scenario, columns: Sequence[str] = (), progress: Progress | None = None
) -> History:
    """`columns` are as for --column."""
    sheet = open_sheet(path)
    mapping = chosen(sheet, columns)
    check(sheet, mapping, scenario)
    return replay(read_log(sheet, mapping, progress), scenario, progress)


def replay(log: Log, scenario: Scenario, progress: Progress | None = None) -> History:
    """Raises InputError if the log is not of this many devices, or of this kind."""
    check(log.sheet, log.mapping, scenario)
    channels, notes = dict(log.channels), list(log.warnings)
    time = channels["time"]
    if not 0 <= time[0] < scenario.general.duration:
        notes.append(f"its clock starts at {time[0]:.15g} s, which is shown as 0")
        time = channels["time"] = time - time[0]
    if "modes" not in channels or channels["modes"].shape[1] != len(scenario.modes):
        notes += ["its modes are not the scenario's, and are not shown"] * ("modes" in channels)
        channels["modes"] = np.zeros((len(time), 0))

    derived = _add_devices(channels, log, scenario)
    channels |= array_channels(scenario, channels, progress)
    source = scenario.hardware.kind.steered_state.replace("_", " ")
    for name in ("momentum", "least_gain", "delivered_momentum_rate"):
        derived[name] = f"from the {source}, on the scenario's array"
    derived |= _add_body(channels, log, scenario)
    notes += doubts(log, scenario, channels)
    provenance = Provenance(
        log.sheet.path,
        frozenset(log.channels) - {"momentum"},
        {name: derived[name] for name in CHANNEL_NAMES if name in derived},
        float(np.median(np.diff(time))),
        np.column_stack([time[:-1][log.is_gap], time[1:][log.is_gap]]),
        tuple(f"{log.sheet.path.name}: {note}" for note in notes),
    )
    return History(scenario, channels, log=provenance)


def _add_devices(channels: Channels, log: Log, scenario: Scenario) -> dict[str, str]:
    time, hardware, derived = channels["time"], scenario.hardware, {}
    shape = len(time), hardware.joint_count
    if not hardware.kind.gimbals:
        channels["gimbal_angles"] = channels["gimbal_rates"] = np.broadcast_to(0.0, shape)
    elif "gimbal_rates" not in channels:
        channels["gimbal_rates"] = rates_of(channels["gimbal_angles"], time, log.is_gap)
        derived["gimbal_rates"] = "from the change in the angles"
    if "wheel_speeds" not in channels:
        channels["wheel_speeds"] = scenario.run_down_speeds(time[:, None])
        derived["wheel_speeds"] = "taken from the scenario"
    channels["wheel_accelerations"] = rates_of(channels["wheel_speeds"], time, log.is_gap)
    return derived


def _add_body(channels: Channels, log: Log, scenario: Scenario) -> dict[str, str]:
    time, first = channels["time"], np.array(scenario.initial.attitude, dtype=float)
    if "quaternion" in channels:
        if "rate" in channels:
            return {}
        channels["rate"] = body_rates(channels["quaternion"], time, log.is_gap)
        return {"rate": "from the change in the attitude"}
    if "rate" in channels:
        channels["quaternion"] = attitudes(first, time, channels["rate"], np.eye(3), np.zeros(3))
        return {"quaternion": "from the body rate and the scenario's first attitude"}

    # I w + h stays fixed in inertial axes. A table takes up whatever is not along its axis.
    hardware, inertia = scenario.hardware, scenario.whole_inertia
    first_rates = channels["gimbal_rates"][:, : hardware.count]
    swinging = (first_rates * hardware.moving_inertias[:, 2]) @ hardware.gimbal_axes
    in_array = channels["momentum"] + swinging
    response, total = scenario.mobility, inertia @ scenario.initial.rate + in_array[0]
    if scenario.spacecraft.table_axis:
        axis = np.array(scenario.spacecraft.table_axis)
        total = axis * (axis @ total)
    total = in_body_axes(first[None] * (-1, -1, -1, 1), total)[0]  # the inverse turn: to inertial
    channels["quaternion"] = attitudes(first, time, -in_array @ response, response, total)
    channels["rate"] = (in_body_axes(channels["quaternion"], total) - in_array) @ response
    how = "from the momentum and the scenario's start, as if rigid and with no outside torque"
    return {"quaternion": how, "rate": how}
