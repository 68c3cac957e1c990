"""The array as a whole at every row: its momentum, its torque and its nearness to singularity."""

import numpy as np

from physics.core.jacobian import NEGLIGIBLE
from physics.core.types import Floats, Progress
from physics.run.history import Channels
from physics.scenario.model import Scenario

_BATCH = 8000
_DEVICE_CHANNELS = ("gimbal_angles", "gimbal_rates", "wheel_speeds", "wheel_accelerations")


def array_channels(
    scenario: Scenario, channels: Channels, progress: Progress | None = None
) -> Channels:
    time, hardware = channels["time"], scenario.hardware
    failing = scenario.lock_times
    found: Channels = {name: np.empty(len(time)) for name in ("kappa", "least_gain")}
    found |= {name: np.empty((len(time), 3)) for name in ("momentum", "delivered_momentum_rate")}
    found["rank"] = np.empty(len(time), dtype=np.int8)
    # Within a batch the same devices work.
    edges = np.union1d(np.r_[0 : len(time) : _BATCH, len(time)], np.searchsorted(time, failing))
    for rows in map(slice, edges[:-1], edges[1:]):
        working = time[rows.start] < failing
        rank = len(hardware.controlled_axes(working, scenario.linked))
        devices = (channels[name][rows] for name in _DEVICE_CHANNELS)
        for name, values in _batch(scenario, working, rank, *devices).items():
            found[name][rows] = values
        if progress:
            progress(rows.stop / len(time), "Finding the singularities")
    return found


def _summed(sizes: Floats, axes: Floats) -> Floats:
    return (sizes[:, None] @ axes)[:, 0]


def _batch(scenario: Scenario, working: np.ndarray, rank: int, *devices: Floats) -> Channels:
    hardware, (angles, gimbal_rates, speeds, accelerations) = scenario.hardware, devices
    kind, count, h0 = hardware.kind, hardware.count, hardware.nominal_momentum
    spins, transverses = kind.axes_at(hardware.gimbal_axes, hardware.spin_axes, angles)
    momenta = (speeds * hardware.wheel_inertias)[:, hardware.owners]
    turning, speeding = momenta * gimbal_rates, accelerations * hardware.wheel_inertias

    # The unit Jacobian, as the engine makes it: rows, joints, axes.
    along, across = (
        np.array(kind.column_parts(momenta)) * working[hardware.owners] / kind.column_size(h0)
    )
    strengths, columns = along + across, along[..., None] * spins + across[..., None] * transverses
    for pair in map(list, scenario.array.twins() if scenario.linked else ()):
        if working[pair].all():
            columns[:, pair] = columns[:, pair].mean(axis=1, keepdims=True)
    columns /= np.maximum(np.abs(strengths), 1e-9)[..., None]
    values = np.sqrt(np.abs(np.linalg.eigvalsh(columns.transpose(0, 2, 1) @ columns)))[:, ::-1]
    least = values[:, max(rank - 1, 0)]
    if (is_tiny := least < 1e-4).any():  # the root of an eigenvalue has only half the digits
        least[is_tiny] = np.linalg.svd(columns[is_tiny], compute_uv=False)[:, max(rank - 1, 0)]
    return {
        "momentum": _summed(momenta[:, :count], spins[:, :count]),
        "delivered_momentum_rate": _summed(speeding, spins[:, :count])
        + _summed(turning, transverses),
        "least_gain": least,
        "kappa": np.where(least > NEGLIGIBLE, values[:, 0] / np.maximum(least, NEGLIGIBLE), np.inf),
        "rank": np.array(rank),
    }
