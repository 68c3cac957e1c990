"""The work of the motors, found afterwards from the motion, so that it costs a run nothing.

With k and wt as in the plant, a gimbal's motor gives Jg (d'' + g.w') - k wt, and a wheel's
Iw (W' + d' wt + s.w'), each with its friction. The first is why a CMG is cheap: the torque that
it puts on the body passes through its bearings, and not through its motor.
"""

from collections.abc import Mapping

import numpy as np

from physics.core.types import Floats
from physics.hardware.drives import MOTOR_TORQUES, RATE_DRIVE
from physics.scenario.model import Scenario


def metered(
    scenario: Scenario, channels: Mapping[str, Floats], before: Mapping[str, Floats] | None
) -> dict[str, Floats]:
    """The channels `power` and `energy`, carried on from those that end where these begin."""
    work = np.maximum(motor_work(scenario, channels), 0).sum(axis=2)
    power, energy = (before[name][-1] if before else np.zeros(2) for name in ("power", "energy"))
    return {
        "power": np.vstack([power, work / np.diff(channels["time"])[:, None]]),
        "energy": np.cumsum(np.vstack([energy, work]), axis=0),
    }


def motor_work(scenario: Scenario, channels: Mapping[str, Floats]) -> Floats:
    """From each tick to the next, J: by tick, then gimbal or wheel, then device."""
    hardware, time = scenario.hardware, channels["time"][:, None]
    angles, speeds, w = channels["gimbal_angles"], channels["wheel_speeds"], channels["rate"]
    seconds, turns = np.diff(time, axis=0), np.diff(angles, axis=0)
    spins = _middle(speeds) * seconds
    is_spinning = time[:-1] < scenario.failure_times("rotor-stopped")
    is_turning = time[:-1] < scenario.lock_times

    if scenario.drive.term == MOTOR_TORQUES:
        gimbals = channels["gimbal_torques"][:-1] * turns
        wheels = channels["wheel_torques"][:-1] * spins
        return np.stack([gimbals * is_turning, wheels * is_spinning], axis=1)

    axes = hardware.kind.axes_at(hardware.gimbal_axes, hardware.spin_axes, angles)
    ws, wt = (np.einsum("kji,ki->kj", one, w) for one in axes)
    ws, Iw, (Js, Jt, Jg) = (
        ws[:, : hardware.count],
        hardware.wheel_inertias,
        hardware.moving_inertias.T,
    )
    k = (Js - Jt) * ws + Iw * speeds
    gimbals = -_middle(k[:, hardware.owners] * wt) * turns

    if scenario.drive.term == RATE_DRIVE:  # its gimbals are massless, and its wheels feel no turn
        gimbals = gimbals.reshape(-1, hardware.kind.joints, hardware.count).clip(min=0).sum(axis=1)
        wheels = Iw * np.diff(speeds, axis=0) / seconds * (spins - _middle(ws) * seconds)
    else:
        swing = np.diff(channels["gimbal_rates"] + w @ hardware.gimbal_axes.T, axis=0) / seconds
        gimbals += (Jg * swing - hardware.each(scenario.servo.disturbance)) * turns
        gimbals += _lost(hardware.gimbal_friction, turns, seconds)
        wheels = Iw * np.diff(speeds + ws, axis=0) / seconds * spins
    wheels += _lost(hardware.wheel_friction, spins, seconds)
    return np.stack([gimbals * is_turning, wheels * is_spinning], axis=1)


def _middle(values: Floats) -> Floats:
    return (values[1:] + values[:-1]) / 2


def _lost(friction: Floats, turns: Floats, seconds: Floats) -> Floats:
    dry, viscous = friction
    return dry * np.abs(turns) + viscous * turns**2 / seconds
