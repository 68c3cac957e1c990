"""The least-time slew against a closed form, another optimiser, and every law."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.optimize import brentq
from scipy.spatial.transform import Rotation

from physics import simulate
from physics.analysis.optimum import optimise, rest_time, result
from physics.control.laws import LAWS
from physics.core.errors import InputError, RunError
from physics.scenario.doubts import warnings
from physics.scenario.editing import changed
from physics.scenario.reading import read_scenario
from tests.physics.flights import build

PYRAMID = {"momentum_Nms": 0.5, "max_gimbal_rate_rad_s": 1}


def slew(axis, degrees, array=PYRAMID, **more):
    targets = [{"axis": list(axis), "angle_deg": degrees}]
    return build(duration_s=60, array=array, targets=targets, **more)


def assert_arrives_within_its_limits(best):
    """From its text, as a saved plan is flown."""
    plan = read_scenario(best.plan.text, "plan")
    history, array = simulate(plan), plan.array
    assert not warnings(plan)
    assert np.degrees(history.error[-1]) < 0.05 and np.degrees(history.rate_error[-1]) < 0.01
    assert np.abs(history.gimbal_rates).max() <= array.max_gimbal_rate * (1 + 1e-9)
    steps = np.abs(np.diff(history.gimbal_rates, axis=0)).max()
    assert steps <= (array.max_gimbal_acceleration or np.inf) * plan.period * (1 + 1e-9)
    return history


def test_a_yaw_takes_the_time_that_ipopt_found_and_the_answer_is_always_the_same():
    best = optimise(slew([0, 0, 1], 90))
    assert best.time == pytest.approx(8.838, rel=0.01) and not best.left_out
    assert_arrives_within_its_limits(best)
    result._recent.clear()
    assert optimise(slew([0, 0, 1], 90)).plan.text == best.plan.text


def test_a_roll_beats_ipopts_time_and_arrives_by_another_integrator_too():
    """IPOPT's best of ten starts was 5.965 s. Ours takes one gimbal nearly all the way round."""
    best = optimise(slew([1, 0, 0], 30))
    array, schedule = best.plan.first_array, best.plan.controller
    attitude, angles = np.array([0, 0, 0, 1.0]), np.zeros(4)

    def rate(angles):
        spins = Rotation.from_rotvec(array.gimbal_axes * angles[:, None])
        return -0.5 * spins.apply(array.zero_spin_axes.copy()).sum(axis=0) / (10, 9, 8)

    def slope(time, q, start, rates):
        w = rate(start + time * rates)
        return np.r_[q[3] * w + np.cross(q[:3], w), -q[:3] @ w] / 2

    for seconds, rates in zip(schedule.durations, np.array(schedule.gimbal_rates), strict=True):
        attitude = solve_ivp(slope, (0, seconds), attitude, args=(angles, rates), rtol=1e-9).y[
            :, -1
        ]
        angles = angles + seconds * rates
    assert sum(schedule.durations) < 0.91 * 5.965 and np.abs(schedule.gimbal_rates).max() <= 1
    assert Rotation.from_quat(attitude).as_rotvec(degrees=True) == pytest.approx(
        [30, 0, 0], abs=0.01
    )
    assert np.degrees(rate(angles)) == pytest.approx(0, abs=1e-3)


@pytest.mark.parametrize("degrees", [5, 90])
def test_a_scissored_pair_takes_its_closed_form(degrees):
    """Out at full rate and back, with a coast at 90 degrees if it gets there. w = 2 h sin d / I."""
    array = PYRAMID | {"type": "scissored-pair"}
    axis = build(array=array).first_array.transverse_axes[0]
    top, angle = 2 * 0.5 / 10, np.radians(degrees)
    expected = np.pi + (angle - 2 * top) / top
    if angle < 2 * top:
        expected = 2 * brentq(lambda d: 2 * top * (1 - np.cos(d)) - angle, 0, 2)
    body = {"inertia_kg_m2": [10, 10, 10]}
    assert optimise(slew(axis.tolist(), degrees, array, spacecraft=body)).time == pytest.approx(
        expected, rel=1e-4
    )


@pytest.mark.parametrize(
    "seed", [1, *(pytest.param(seed, marks=pytest.mark.thorough) for seed in (0, 2))]
)
def test_no_law_beats_it(seed):
    """The finishing line has a width, so a law could cut a corner of 0.05 degree and no more."""
    random = np.random.default_rng(seed)
    axis = Rotation.random(rng=random).apply([1, 0, 0]).tolist()
    scenario = slew(
        axis, random.uniform(10, 170), PYRAMID | {"type": ("pyramid", "roof")[seed % 2]}
    )
    times = []
    for law in (name for name, law in LAWS.items() if not law.objection(scenario.hardware)):
        for kp, kd in ((20, 30), (100, 140)):
            gains = {"steering.law": law, "controller.kp_Nm_rad": kp, "controller.kd_Nms_rad": kd}
            times.append(rest_time(simulate(changed(scenario, gains))))
    best = optimise(scenario).time
    assert best < min(times) < 2 * best


def test_it_respects_stops_acceleration_a_failure_and_starting_momentum():
    array = PYRAMID | {"max_gimbal_angle_deg": 50, "max_gimbal_acceleration_rad_s2": 2}
    start = {"rate_deg_s": [0.3, 0, -0.5], "gimbal_deg": [10, 0, -10, 0]}
    failures = [{"device": 2, "type": "gimbal-locked"}]
    best = optimise(slew([0, 0, 1], 20, array, initial=start, failures=failures))
    history = assert_arrives_within_its_limits(best)
    assert np.degrees(np.abs(history.gimbal_angles).max()) == pytest.approx(50, abs=0.1)
    assert not history.gimbal_angles[:, 1].any()


def test_it_says_what_it_leaves_out_and_what_it_then_misses_by():
    mode = {"frequency_rad_s": 2, "damping_ratio": 0.01, "coupling": [1.5, 0, 0]}
    best = optimise(slew([1, 0, 0], 30, PYRAMID | {"gimbal_lag_s": 0.1}, modes=[mode]))
    assert best.left_out == ("flexible modes", "servo lag") and best.miss[1] > 0.05
    assert "leaves out flexible modes and servo lag" in best.verdict


def test_it_reports_progress_and_can_be_cancelled():
    def cancel(fraction, message):
        if fraction > 0.05:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        optimise(slew([0, 1, 0], 33), cancel)


@pytest.mark.parametrize(
    ("scenario", "error", "words"),
    [
        (lambda: build(), InputError, "no target"),
        (lambda: slew([1, 0, 0], 0), InputError, "starts at rest on"),
        (lambda: slew([1, 0, 0], 9, {"type": "reaction-wheels"}), InputError, "have no gimbals"),
        (lambda: slew([1, 0, 0], 9, {"type": "double-gimbal"}), InputError, "two gimbals each"),
        (lambda: slew([1, 1, 1], 9, {"type": "scissored-pair"}), RunError, "lack an axis"),
    ],
)
def test_what_cannot_be_planned_is_refused_with_its_cause(scenario, error, words):
    with pytest.raises(error, match=words):
        optimise(scenario())
