"""The plant against Basilisk, conservation laws and closed forms."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

import main
from physics import simulate
from physics.control.laws import LAWS
from physics.core.errors import InputError
from physics.hardware.arrays import ARRAYS
from physics.scenario.stepping import stepping
from tests.physics.flights import (
    GIMBALED,
    array_of,
    assert_matches_basilisk,
    build,
    fly,
    momentum_and_energy,
    momentum_drift,
)

repeatable = settings(derandomize=True, deadline=None, database=None, max_examples=30)
seeds = st.integers(0, 2**32)
IDLE = {"type": "momentum-rate", "momentum_rate_Nm": [0, 0, 0]}
HEAVY = {"drive": "torque", "wheel_inertia_kg_m2": 0.02, "frame_inertia_kg_m2": [0.01, 0.02, 0.03]}


def tumbling(seed, array, modes=0, damping=0.02):
    random = np.random.default_rng(seed)
    turn = Rotation.random(rng=random).as_matrix()
    inertia = turn @ np.diag(random.uniform(8, 14, 3)) @ turn.T
    count = build(array=array).hardware.count
    return {
        "duration_s": 2,
        "step_s": 0.001,
        "spacecraft": {"inertia_kg_m2": ((inertia + inertia.T) / 2).tolist()},
        "array": array,
        "initial": {
            "quaternion_xyzw": random.normal(size=4).tolist(),
            "rate_rad_s": (random.choice([-1, 1], 3) * random.uniform(0.2, 0.5, 3)).tolist(),
            "gimbal_rad": random.uniform(-3, 3, count).tolist(),
        },
        "modes": [
            {
                "frequency_rad_s": random.uniform(1, 6),
                "damping_ratio": damping,
                "coupling": random.uniform(-0.8, 0.8, 3).tolist(),
                "displacement": 0.05,
            }
            for _ in range(modes)
        ],
    }


def test_the_full_model_matches_basilisk(tmp_path):
    assert_matches_basilisk(tmp_path, "basilisk-pyramid.csv")


@settings(repeatable, max_examples=80)
@given(seeds, st.sampled_from(list(ARRAYS)), st.integers(0, 3), st.data())
def test_momentum_is_conserved_with_any_array_and_law(seed, name, modes, data):
    array = array_of(name)
    if name in GIMBALED:
        array |= data.draw(st.sampled_from([{}, {"gimbal_lag_s": 0.1}, {"variable_speed": True}]))
    hardware = build(array=array).hardware
    law = data.draw(st.sampled_from([k for k, law in LAWS.items() if not law.objection(hardware)]))
    history = fly(**tumbling(seed, array, modes), steering={"law": law})
    assert np.ptp(history.momentum, axis=0).max() > 0.01
    assert momentum_drift(history) < 1e-10


@repeatable
@given(seeds, st.sampled_from(["rate", "independent", "synchronised"]), st.integers(0, 2))
def test_momentum_is_conserved_by_the_full_model_and_its_servos(seed, servo, modes):
    array = array_of("three-scissored-pairs", **HEAVY, momentum_Nms=1, variable_speed=True)
    document = tumbling(seed, array, modes) | {"step_s": 1e-4, "duration_s": 0.5}
    history = fly(
        **document,
        steering={"law": "vscmg-weighted"},
        servo={"type": servo, "disturbance_Nm": 0.01},
    )
    assert momentum_drift(history) < 1e-10


@repeatable
@given(seeds, st.sampled_from(GIMBALED), st.integers(0, 3))
def test_energy_is_conserved_when_nothing_drives_or_damps(seed, name, modes):
    document = tumbling(seed, array_of(name, **HEAVY, momentum_Nms=1), modes, damping=0)
    history = fly(**document, controller={"type": "motor-torques"})
    energy = momentum_and_energy(history)[1]
    assert np.ptp(history.gimbal_angles, axis=0).max() > 0.1
    assert np.ptp(energy) < 1e-10 * energy[0]
    assert momentum_drift(history) < 1e-9  # free gimbals swing at up to 10 rad/s


def test_damped_modes_only_lose_energy():
    history = fly(**tumbling(1, array_of("pyramid"), modes=3, damping=0.1), controller=IDLE)
    assert np.diff(momentum_and_energy(history)[1]).max() < 0


def test_a_mode_rings_faster_with_the_hub_free():
    mode = {"frequency_rad_s": 2, "damping_ratio": 0, "coupling": [2, 0, 0], "displacement": 0.01}
    history = fly(duration_s=10, modes=[mode], controller=IDLE)
    expected = 0.01 * np.cos(2 / np.sqrt(1 - 2**2 / 10) * history.time)
    np.testing.assert_allclose(history.modes[:, 0], expected, atol=1e-8)


def test_a_symmetric_body_precesses_at_eulers_rate():
    history = fly(
        spacecraft={"inertia_kg_m2": [10, 10, 15]},
        initial={"rate_rad_s": [0.1, 0, 0.4]},
        controller=IDLE,
    )
    expected = 0.1 * np.exp(1j * 0.4 * (15 - 10) / 10 * history.time)
    np.testing.assert_allclose(history.rate[:, 0] + 1j * history.rate[:, 1], expected, atol=1e-10)


def test_a_table_turns_about_its_axis_alone():
    history = fly(
        duration_s=2,
        spacecraft={"table_axis": [1, 0, 0]},
        array={"type": "single"},
        controller={"type": "gimbal-schedule"},
    )
    assert not history.rate[:, 1:].any()
    np.testing.assert_allclose(10 * history.rate[:, 0], -history.momentum[:, 0], atol=1e-12)
    assert abs(history.momentum[-1, 0]) == pytest.approx(np.sin(np.radians(10)))


def test_a_lagging_gimbal_follows_the_exponential():
    history = fly(duration_s=2, array={"gimbal_lag_s": 0.3}, controller={"type": "gimbal-schedule"})
    expected = np.radians(5) * (1 - np.exp(-history.time / 0.3))
    np.testing.assert_allclose(history.gimbal_rates[:, 0], expected, atol=1e-8)


def test_a_stiff_mode_subdivides_the_step():
    mode = {"frequency_rad_s": 2000, "coupling": [1, 0, 0], "displacement": 1e-4}
    scenario = build(duration_s=1, step_s=0.01, modes=[mode])
    assert stepping(scenario).stiffest == "a flexible mode"
    history = simulate(scenario)
    assert history.failure is None
    assert np.abs(history.modes).max() <= 1e-4


def test_a_fast_first_gimbal_rate_subdivides_the_step():
    history = fly(
        duration_s=5,
        array={"gimbal_lag_s": 0.2},
        initial={"gimbal_rate_rad_s": 150},
        controller=IDLE,
    )
    assert history.gimbal_angles[-1] == pytest.approx([150 * 0.2] * 4)


def test_a_long_settled_run_holds_no_subnormal_numbers():
    history = fly(duration_s=3000, step_s=0.1, initial={"rate_deg_s": [1, 0, 0]})
    states = np.hstack([history.quaternion, history.rate, history.gimbal_angles])
    assert np.abs(states[states != 0]).min() >= 1e-100


def test_a_hopelessly_stiff_scenario_is_refused_with_advice():
    with pytest.raises(InputError, match=r"array\.gimbal_lag_s is so fast.*slow it"):
        build(array={"gimbal_lag_s": 1e-9})


def test_a_diverging_run_says_why_and_keeps_its_history(tmp_path, capsys):
    out = tmp_path / "out.csv"
    spun_up = ["--set", "environment.torque_Nm=[5000,0,0]"]
    assert main.main(["run", "pyramid-roll", *spun_up, "--csv", str(out)]) == 1
    assert "diverged at 2.0" in (message := capsys.readouterr().err)  # 100 rad/s, at 50 rad/s²
    assert "the spacecraft turned more than a radian" in message
    rows = np.loadtxt(out, delimiter=",", skiprows=1)
    assert rows[-1, 0] == pytest.approx(2, abs=0.02)
    assert not np.isnan(rows).any()
