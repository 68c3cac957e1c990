"""Small scenarios for tests, and momentum and energy worked out apart from the engine."""

import json
import re
from pathlib import Path

import numpy as np
import tomlkit
from scipy.spatial.transform import Rotation

import main
from physics import simulate
from physics.hardware.arrays import ARRAYS
from physics.scenario.reading import read_scenario

DATA = Path(__file__).parents[1] / "data"
CUSTOM = {
    "gimbal_axes": [[1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 1, 1], [1, -1, 0]],
    "spin_axes": [[0, 1, 0], [0, 0, 1], [1, 0, 0], [1, -1, 0], [0, 0, 1]],
    "momentum_Nms": [1, 0.7, 1.3, 0.9, 1.1],
}
GIMBALED = [name for name in ARRAYS if name not in ("reaction-wheels", "double-gimbal")]
"""The arrays of single gimbals."""
SINGLE_JOINTED = [*GIMBALED, "reaction-wheels"]


def array_of(name, **keys):
    return {"type": name, **(CUSTOM if name == "custom" else {}), **keys}


def build(**document):
    return read_scenario(tomlkit.dumps(document), "test")


def fly(**document):
    history = simulate(build(**document))
    assert history.failure is None
    return history


def advised(message):
    """The keys and values that a warning or a refusal tells the user to set."""
    return {
        key: json.loads(value)
        for key, value in re.findall(r"(\w+) = (\[.*?\]|[\d.e+-]*\d)", message)
    }


def assert_identical(first, second):
    assert len(first) == len(second)
    assert first.channels.keys() == second.channels.keys()
    for name, channel in first.channels.items():
        np.testing.assert_array_equal(channel, second[name], name)


def device_axes(history):
    """Spin, transverse and gimbal axes, by time and device, from Rodrigues' formula."""
    hardware = history.scenario.hardware
    angles, inner = np.split(history.gimbal_angles, [hardware.count], axis=1)
    gimbal = np.tile(hardware.gimbal_axes, (len(history), 1))
    turns = Rotation.from_rotvec(gimbal * angles.reshape(-1, 1))
    spin = turns.apply(np.tile(hardware.spin_axes, (len(history), 1)))
    if inner.size:
        spin = Rotation.from_rotvec(np.cross(spin, gimbal) * inner.reshape(-1, 1)).apply(spin)
    return (axes.reshape(*angles.shape, 3) for axes in (spin, np.cross(gimbal, spin), gimbal))


def momentum_and_energy(history):
    """Summed body by body. The momentum is in inertial axes."""
    scenario, w = history.scenario, history.rate
    momentum = w @ scenario.spacecraft.tensor
    energy = np.sum(w * momentum, axis=1) / 2

    wheel = scenario.hardware.wheel_inertias
    spin, transverse, gimbal = device_axes(history)
    if scenario.array.drive == "rate":
        momentum += np.einsum("kn,kni->ki", wheel * history.wheel_speeds, spin)
    else:
        js, jt, jg = scenario.hardware.moving_inertias.T
        for inertia, axes, relative in (
            (wheel, spin, history.wheel_speeds),
            (js - wheel, spin, 0),
            (jt, transverse, 0),
            (jg, gimbal, history.gimbal_rates),
        ):
            speed = np.einsum("kni,ki->kn", axes, w) + relative
            momentum += np.einsum("kn,kni->ki", inertia * speed, axes)
            energy += np.sum(inertia * speed**2, axis=1) / 2

    for mode, eta, speed in zip(
        scenario.modes, history.modes.T, history["mode_rates"].T, strict=True
    ):
        momentum += np.outer(speed, mode.coupling)
        energy += speed * (w @ mode.coupling) + (speed**2 + (mode.frequency * eta) ** 2) / 2
    return Rotation.from_quat(history.quaternion).apply(momentum), energy


def momentum_drift(history):
    momentum = momentum_and_energy(history)[0]
    return np.linalg.norm(momentum - momentum[0], axis=1).max() / np.linalg.norm(momentum[0])


def assert_matches_basilisk(folder, reference, *flags):
    out, source = folder / "out.csv", str(DATA / "basilisk-pyramid.toml")
    assert main.main(["run", source, *flags, "--csv", str(out), "--every", "0.5"]) == 0
    ours, theirs = (np.genfromtxt(it, delimiter=",", names=True) for it in (out, DATA / reference))
    assert len(ours) == len(theirs) == 21
    for name in theirs.dtype.names:
        unit = np.pi / 180 if "_deg" in name else np.pi / 30 if "_rpm" in name else 1
        assert np.abs(ours[name] - theirs[name]).max() * unit < 1e-8, name
