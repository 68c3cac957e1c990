"""Advancing, rewinding, sampling, the kernel cache, random studies and sizing."""

import shutil
from pathlib import Path

import numpy as np
import pytest

import physics
from lessons import load_scenario
from lessons.library import nanamori_study, scenario_names
from physics import InputError, simulate
from physics.analysis.comparison import Contender
from physics.analysis.metrics import measure
from physics.analysis.sizing import Sizing, SlewRequirement
from physics.analysis.studies import run_study
from physics.core.compiling import fingerprint
from physics.run.simulation import Simulation
from physics.scenario.reading import read_scenario
from tests.physics.flights import DATA, assert_identical

EVENTFUL = {
    "steering.law": "dsea",
    "failures": [{"device": 2, "type": "rotor-stopped", "time_s": 5}],
    "unloading.torque_Nm": 0.05,
    "sensors.rate_noise_deg_s": 0.01,
}


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        *((name, {}) for name in scenario_names()),
        ("kwon-svd", EVENTFUL),
        ("fan-flexible", {"failures": EVENTFUL["failures"]}),
    ],
)
def test_pieces_and_rewinds_give_the_unbroken_run_bit_for_bit(name, changes):
    scenario = load_scenario(name, {"duration_s": 25, **changes})
    random, simulation = np.random.default_rng(0), Simulation(scenario)
    simulation.advance(10**9)
    simulation.rewind(7)
    while not simulation.finished:
        simulation.advance(int(random.integers(1, 200)))
        if not simulation.finished:
            simulation.rewind(simulation.count - int(random.integers(50)))
    assert_identical(simulation.history, simulate(scenario))


def test_samples_between_ticks_are_integrated_not_interpolated():
    path = DATA / "basilisk-pyramid.toml"
    coarse, fine = (
        simulate(load_scenario(path, {"duration_s": 1, "control_rate_hz": rate}))
        for rate in (10, 1000)
    )
    times = np.array([0, 0.037, 0.1, 0.555, 0.999, 1])
    sampled, exact = Simulation(coarse.scenario).sampled(coarse, times).columns(), fine.columns()
    for name, values in sampled.items():
        expected = exact[name][np.round(1000 * times).astype(int)]
        np.testing.assert_allclose(values, expected, atol=1e-6, err_msg=name)


@pytest.mark.parametrize(
    ("file", "is_shared"),
    [
        ("core/vectors.py", True),
        ("engine/records.py", True),
        ("hardware/drives.py", True),
        ("control/laws/sr.py", False),
        ("analysis/metrics.py", False),
    ],
)
def test_an_edit_to_shared_arithmetic_retires_the_cached_kernels(tmp_path, file, is_shared):
    copy = tmp_path / "physics"
    shutil.copytree(Path(physics.__file__).parent, copy, ignore=shutil.ignore_patterns("__py*"))
    before = fingerprint(copy)
    with (copy / file).open("a") as source:
        source.write("EDITED = True\n")
    assert (fingerprint(copy) != before) == is_shared


def test_a_study_is_the_same_on_any_number_of_workers():
    contenders = [
        Contender(law, load_scenario("kwon-sr", {"steering.law": law, "duration_s": 40}))
        for law in ("sr", "dsea")
    ]
    alone, together = (run_study(contenders, 12, seed=3, workers=count) for count in (1, 2))
    assert alone.figures == together.figures
    assert alone.figures != run_study(contenders, 12, seed=4).figures
    worst = alone.worst(0, "integrated_torque_error_Nms")
    assert measure(simulate(alone.case(0, worst))) == alone.figures[0][worst]


@pytest.mark.parametrize("name", ["explorer", "station-equilibrium"])
def test_a_study_refuses_a_controller_that_cannot_slew(name):
    with pytest.raises(InputError, match="cannot fly random slews"):
        run_study([Contender(name, load_scenario(name))], 1, seed=0)


def test_the_nanamori_study_counts_arrivals():
    study = run_study(nanamori_study(), 4, seed=0)
    for method in range(3):
        ends = [simulate(study.case(method, slew)).gimbal_angles[-1] for slew in range(4)]
        final = study.contenders[method].scenario.steering.final_gimbal
        misses = np.abs(np.angle(np.exp(1j * np.subtract(ends, final)), deg=True)).max(axis=1)
        assert study.parked_share(method) == np.mean(misses < 1)


@pytest.mark.parametrize(
    "need",
    [
        {},
        {"inertia": 400, "angle": np.pi, "time": 60, "gimbal_rate": 0.2},
        {"inertia": 1e-3, "angle": 0.01, "time": 0.5, "gimbal_rate": 6},
        {"inertia": 1e5, "angle": 1, "time": 100, "gimbal_rate": 0.01, "skew": 1.48},
    ],
)
def test_a_sized_array_flies_its_slew(need):
    sizing = Sizing(SlewRequirement(**need))
    history = simulate(read_scenario(sizing.scenario_text(), "sized"))
    assert history.failure is None
    assert history.error[history.index_at(sizing.flown_time) + 1] < 0.002 * sizing.need.angle
    assert history.delivered_torque[0, 0] == pytest.approx(sizing.torque)
