"""Stops, friction and imbalance against Basilisk, conservation laws and closed forms."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from physics.control.laws import LAWS
from physics.core.errors import InputError
from physics.run.simulation import Simulation
from tests.physics.engine.test_dynamics import HEAVY, IDLE, repeatable, seeds, tumbling
from tests.physics.flights import (
    array_of,
    assert_identical,
    assert_matches_basilisk,
    build,
    fly,
    momentum_and_energy,
    momentum_drift,
)

ARRAYS = st.sampled_from(["pyramid", "roof", "single", "three-scissored-pairs", "custom"])
MOTORS = {"type": "motor-torques"}


def with_stops(document, seed):
    """Uneven stops, close on either side of the start."""
    start, random = np.array(document["initial"]["gimbal_rad"]), np.random.default_rng(seed)
    document["array"] |= {
        "min_gimbal_angle_rad": (start - random.uniform(0, 0.1, len(start))).tolist(),
        "max_gimbal_angle_rad": (start + random.uniform(0.01, 0.1, len(start))).tolist(),
    }
    return document


def assert_stops_were_met_and_never_passed(history):
    lowest, highest = history.scenario.hardware.stops
    room = np.minimum(history.gimbal_angles - lowest, highest - history.gimbal_angles)
    assert 0 <= room.min() < 1e-3


def test_imbalance_matches_basilisk(tmp_path):
    unbalanced = "array.imbalance_kg_m2=[2e-4, 1e-4, 3e-4, 1.5e-4]"
    assert_matches_basilisk(tmp_path, "basilisk-imbalance.csv", "--set", unbalanced)


@repeatable
@given(seeds, ARRAYS, st.integers(0, 2), st.booleans(), st.booleans())
def test_friction_and_stops_conserve_momentum_and_never_add_energy(seed, name, modes, stops, drag):
    dry, viscous = np.random.default_rng(seed).uniform(0.002, 0.2, (2, 2))
    friction = {"gimbal_friction_Nm": dry[0], "wheel_friction_Nm": dry[1] * stops}
    friction |= (
        {"gimbal_drag_Nms_rad": viscous[0], "wheel_drag_Nms_rad": viscous[1] / 10} if drag else {}
    )
    array = array_of(name, **HEAVY, momentum_Nms=0.04, **friction)  # so slow that wheels stick too
    document = tumbling(seed, array, modes, damping=0)
    document["initial"] |= {"gimbal_rate_rad_s": 1}
    history = fly(**(with_stops(document, seed) if stops else document), controller=MOTORS)
    energy = momentum_and_energy(history)[1]
    assert np.diff(energy).max() < 1e-12 * energy[0]
    assert energy[-1] < (1 - 1e-4) * energy[0]
    assert momentum_drift(history) < 1e-10


@settings(repeatable, max_examples=40)
@given(seeds, ARRAYS, st.sampled_from(["rate", "independent"]), st.data())
def test_no_gimbal_passes_a_stop_with_any_law_or_drive(seed, name, servo, data):
    heavy = HEAVY | {"momentum_Nms": 1, "gimbal_friction_Nm": 0.01}
    drives = [{}, {"gimbal_lag_s": 0.1}, {"max_gimbal_acceleration_rad_s2": 3}, heavy]
    array = array_of(name, variable_speed=True, **data.draw(st.sampled_from(drives)))
    hardware = build(array=array).hardware
    law = data.draw(st.sampled_from([k for k, law in LAWS.items() if not law.objection(hardware)]))
    document = with_stops(tumbling(seed, array), seed) | {"step_s": 5e-4}
    history = fly(**document, steering={"law": law}, servo={"type": servo})
    assert_stops_were_met_and_never_passed(history)
    assert momentum_drift(history) < 1e-9


def test_a_law_carries_on_with_the_free_gimbals_and_lets_the_other_leave():
    keys = {"duration_s": 3, "steering": {"law": "pinv"}}
    keys["controller"] = {"type": "momentum-rate", "momentum_rate_Nm": [0, 0, 0.4]}
    history = fly(**keys, array={"max_gimbal_angle_deg": [10, 90, 90, 90]})
    assert_stops_were_met_and_never_passed(history)
    assert history.gimbal_angles[-100:, 0] == pytest.approx(np.radians(10), abs=1e-3)
    assert history.momentum[-1] == pytest.approx([0, 0, 1.2], abs=0.005)
    assert history.torque_error[-100:].max() < 1e-12

    keys["controller"]["momentum_rate_Nm"] = [0, 0, -0.4]
    keys["initial"] = {"gimbal_deg": 10}
    leaving = fly(**keys, array={"max_gimbal_angle_deg": 10, "min_gimbal_angle_deg": -90})
    assert leaving.gimbal_angles == pytest.approx(fly(**keys).gimbal_angles, abs=1e-12)


def test_linked_twins_halt_together_at_the_nearer_stop():
    history = fly(
        duration_s=3,
        array={"type": "three-scissored-pairs", "max_gimbal_angle_deg": [20, 40] * 3},
        steering={"law": "scissored"},
        controller={"type": "momentum-rate", "momentum_rate_Nm": [1, 1, 1]},
    )
    assert np.abs(history.gimbal_angles[-1]) == pytest.approx([np.radians(20)] * 6, abs=1e-3)
    assert np.abs(history.sync_errors).max() < 1e-12


@pytest.mark.parametrize(("torque", "moves"), [(0.0099, False), (0.0101, True)])
def test_a_gimbal_stays_exactly_still_until_its_motor_beats_the_friction(torque, moves):
    history = fly(
        duration_s=1,
        spacecraft={"inertia_kg_m2": [1e6] * 3},
        array=HEAVY | {"type": "single", "momentum_Nms": 1, "gimbal_friction_Nm": 0.01},
        controller=MOTORS | {"gimbal_Nm": torque},
    )
    assert history.gimbal_angles.any() == moves
    expected = max(torque - 0.01, 0) / 0.04 / 2  # of the wheel and frame's 0.04 kg m², in 1 s
    assert history.gimbal_angles[-1, 0] == pytest.approx(expected, rel=1e-4)


def test_a_reaction_wheel_runs_down_by_the_closed_form_and_then_rests():
    array = {"type": "reaction-wheels", "wheel_inertia_kg_m2": 0.01}
    array |= {"wheel_friction_Nm": 0.02, "wheel_drag_Nms_rad": 0.005}
    history = fly(duration_s=4, array=array, initial={"wheel_rad_s": 10}, controller=IDLE)
    expected = np.maximum(14 * np.exp(-0.5 * history.time) - 4, 0)
    assert history.wheel_speeds[:, 0] == pytest.approx(expected, abs=1e-9)
    assert not history.wheel_speeds[expected == 0].any()
    delivered = np.trapezoid(history["delivered_momentum_rate"], history.time, axis=0)
    assert delivered == pytest.approx(history.momentum[-1] - history.momentum[0], abs=5e-4)


def test_a_table_on_a_slanting_axis_slows_by_the_closed_form_and_then_rests():
    axis = np.array([2, -6, 3]) / 7
    table = {"inertia_kg_m2": [2, 2, 2], "table_axis": axis.tolist()}
    table |= {"table_friction_Nm": 0.1, "table_drag_Nms_rad": 0.5}
    start = {"rate_rad_s": (0.3 * axis).tolist()}
    history = fly(duration_s=5, spacecraft=table, initial=start, controller=IDLE)
    expected = np.maximum(0.5 * np.exp(-0.25 * history.time) - 0.2, 0)
    assert history.rate == pytest.approx(np.outer(expected, axis), abs=1e-9)
    assert not history.rate[expected == 0].any()


def test_an_imperfect_run_is_the_same_in_pieces():
    array = array_of("pyramid", **HEAVY, momentum_Nms=1, gimbal_friction_Nm=0.02)
    document = with_stops(tumbling(3, array | {"imbalance_g_cm2": 500}), 3)
    whole = fly(**document, servo={"type": "independent"})
    simulation = Simulation(whole.scenario)
    simulation.resume(whole.take(slice(77)), len(whole))
    assert_identical(whole, simulation.finish())


@pytest.mark.parametrize(
    ("array", "message"),
    [
        ({"max_gimbal_angle_deg": -5}, "gimbal 1 has no room between its stops at 5° and -5°"),
        ({"min_gimbal_angle_deg": 5}, "min_gimbal_angle_deg: gimbal 1 starts at 0°, beyond"),
        ({"imbalance_kg_m2": [1e-6, 1e-6]}, "has 2 values for 4 devices"),
        ({"wheel_drag_Nms_rad": 1e6, "type": "reaction-wheels"}, "wheel_drag_Nms_rad is so fast"),
    ],
)
def test_impossible_hardware_is_refused_with_its_cause(array, message):
    with pytest.raises(InputError, match=message):
        build(array=array)
