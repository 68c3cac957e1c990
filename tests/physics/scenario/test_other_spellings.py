"""Each way of writing a number, an attitude or an array gives the same run as the plain one."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from physics import InputError, simulate
from physics.core.units import FAMILIES
from physics.scenario.attitudes import FORM_TITLES, SEQUENCES
from physics.scenario.editing import changed
from physics.scenario.lookup import as_written
from physics.scenario.outline import CHOSEN, FIXED, REPEATED
from physics.scenario.switching import with_array
from physics.scenario.tables import spellings
from tests.physics.flights import array_of, build, fly

ORBIT_RATE = np.sqrt(3.986004418e14 / 6_878_137.0**3)


def assert_same_run(first, second, tolerance=1e-9):
    assert np.ptp(first.momentum) > 1e-4
    np.testing.assert_allclose(first.momentum, second.momentum, atol=tolerance)
    np.testing.assert_allclose(first.error, second.error, atol=tolerance)
    apart = Rotation.from_quat(first.quaternion).inv() * Rotation.from_quat(second.quaternion)
    assert apart.magnitude().max() < tolerance


def spelt(turn):
    """By scipy, whose capital letters mean turns about the moving axes."""
    shadow = -turn.as_mrp() / (turn.as_mrp() @ turn.as_mrp())
    yield {"mrp": turn.as_mrp()}
    yield {"mrp": shadow}
    yield {"axis": 3 * turn.as_rotvec(), "angle_rad": turn.magnitude()}
    yield {"matrix": turn.as_matrix()}
    yield {"matrix": turn.as_matrix().ravel()}
    for sequence in SEQUENCES:
        letters = sequence.translate(str.maketrans("123", "XYZ"))
        yield {f"euler_{sequence}_deg": turn.as_euler(letters, degrees=True)}


@pytest.mark.parametrize("seed", range(4))
def test_every_form_of_attitude_flies_as_its_quaternion_does(seed):
    start, target = Rotation.random(2, rng=np.random.default_rng(seed))
    base = build(duration_s=0.5, targets=[{}])

    def flown(initial, aim):
        keys = {f"initial.{key}": value for key, value in initial.items()}
        return simulate(changed(base, keys | {f"targets.1.{key}": one for key, one in aim.items()}))

    plain = flown({"quaternion_xyzw": start.as_quat()}, {"quaternion_xyzw": target.as_quat()})
    for initial, aim in zip(spelt(start), spelt(target), strict=True):
        assert_same_run(plain, flown(initial, aim))


@pytest.mark.parametrize(
    ("ra", "dec", "roll"), [(87, -46, 0), (300, 12, 40), (0, 90, -10), (10, -90, 5)]
)
def test_a_star_by_right_ascension_and_declination(ra, dec, roll):
    target = build(targets=[{"ra_deg": ra, "dec_deg": dec, "roll_deg": roll}]).targets[0]
    star = Rotation.from_euler("ZY", [ra, 90 - dec], degrees=True).apply([0, 0, 1])
    unrolled = build(targets=[{"direction": star.tolist()}]).targets[0].attitude
    expected = Rotation.from_quat(unrolled) * Rotation.from_euler("z", roll, degrees=True)
    np.testing.assert_allclose(
        Rotation.from_quat(target.attitude).apply([0, 0, 1]), star, atol=1e-12
    )
    assert expected.approx_equal(Rotation.from_quat(target.attitude), atol=1e-12)


@pytest.mark.parametrize("form", FORM_TITLES, ids="-".join)
def test_an_attitude_can_be_rewritten_in_any_form(form):
    for euler in ([0, 0, 0], [20, -50, 170], [10, 90, 0], [180, 0, 0]):
        before = build(initial={"euler_deg": euler})
        keys = {f"initial.{key}": one for key, one in before.initial.written_as(form).items()}
        after = changed(before, keys).initial
        old, new = Rotation.from_quat([before.initial.attitude, after.attitude])
        assert after.given_forms == [form]
        axes = [0, 0, 1] if form == ("direction",) else np.eye(3)
        np.testing.assert_allclose(new.apply(axes), old.apply(axes), atol=1e-9)


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ({"axis": [1, 0, 0]}, "angle_deg: is missing"),
        ({"roll_deg": 5}, "ra_deg: is missing"),
        ({"mrp": [0, 0, 0], "ra_deg": 1, "dec_deg": 2}, "already gives the attitude"),
        ({"matrix": np.diag([1, 1, -1]).tolist()}, "reflection"),
        ({"matrix": np.diag([1, 1, 1.1]).tolist()}, "not a rotation"),
        ({"frame": "orbit"}, "set environment.altitude_km"),
    ],
)
def test_an_incomplete_or_impossible_attitude_is_refused(keys, said):
    with pytest.raises(InputError, match=said):
        build(initial=keys)


def in_orbit(**document):
    return fly(environment={"altitude_km": 500, "gravity_gradient": False}, **document)


def test_the_orbit_frame_is_the_same_as_its_rate_written_out():
    turn = Rotation.from_euler("ZYX", [30, 20, 10], degrees=True)
    rate = turn.inv().apply([0, -ORBIT_RATE, 0]).tolist()
    later = (Rotation.from_rotvec([0, -ORBIT_RATE * 5, 0]) * turn).as_quat().tolist()
    relative = {"euler_deg": [10, 20, 30], "frame": "orbit"}
    written_out = in_orbit(
        initial={"euler_deg": [10, 20, 30], "rate_rad_s": rate},
        targets=[{"quaternion_xyzw": later, "rate_rad_s": rate, "time_s": 5}],
    )
    assert_same_run(written_out, in_orbit(initial=relative, targets=[relative | {"time_s": 5}]))


@pytest.mark.parametrize("guidance", ["step", "track-to-track"])
def test_a_target_that_turns_within_the_orbit_frame_is_followed(guidance):
    spin = np.radians([0, 0, 1.0])
    history = in_orbit(
        duration_s=400,
        controller={"feed_forward": True},
        guidance={"type": guidance},
        targets=[{"frame": "orbit", "euler_deg": [20, 0, 0], "rate_rad_s": spin.tolist()}],
    )
    frame = Rotation.from_rotvec(np.outer(history.time, [0, -ORBIT_RATE, 0]))
    turning = Rotation.from_euler("x", 20, degrees=True) * Rotation.from_rotvec(
        np.outer(history.time, spin)
    )
    misses = ((frame * turning).inv() * Rotation.from_quat(history.quaternion)).magnitude()
    assert np.degrees(misses[history.time > 60].max()) < 1e-4
    assert guidance == "step" or np.degrees(misses[(history["phase"] == 3).argmax()]) < 0.05


@pytest.mark.parametrize(
    ("name", "law"),
    [
        ("pyramid", "dsea"),
        ("roof", "planar"),
        ("three-scissored-pairs", "scissored"),
        ("reaction-wheels", "sr"),
    ],
)
def test_a_mounted_array_is_the_same_array_turned(name, law):
    turn, wanted = Rotation.from_euler("ZYX", [110, -35, 20], degrees=True), [0.03, -0.02, 0.01]
    upright, mounted = (
        fly(
            duration_s=20,
            array=array_of(name, **keys),
            initial={"gimbal_deg": [9, 2, -4, 7]} if law == "dsea" else {},  # one weakest direction
            steering={"law": law},
            controller={"type": "momentum-rate", "momentum_rate_Nm": list(rate)},
        )
        for keys, rate in (
            ({}, wanted),
            ({"mounting_deg": [20, -35, 110]}, turn.apply(wanted).tolist()),
        )
    )
    np.testing.assert_allclose(mounted.gimbal_angles, upright.gimbal_angles, atol=1e-9)
    np.testing.assert_allclose(mounted.wheel_speeds, upright.wheel_speeds, atol=1e-6)
    np.testing.assert_allclose(mounted.momentum, turn.apply(upright.momentum.copy()), atol=1e-9)
    by_hand = with_array(mounted.scenario, "custom").hardware
    np.testing.assert_allclose(by_hand.spin_axes, mounted.scenario.hardware.spin_axes, atol=1e-12)


def test_reaction_wheels_on_any_axes():
    slew, pyramid = {"targets": [{"euler_deg": [5, -5, 5]}]}, {"type": "reaction-wheels"}
    usual = fly(array=pyramid, **slew)
    axes = (2 * usual.scenario.hardware.spin_axes).tolist()
    assert_same_run(usual, fly(array=pyramid | {"spin_axes": axes}, **slew))
    square = fly(array=pyramid | {"spin_axes": np.eye(3).tolist()}, **slew)
    np.testing.assert_allclose(square.wheel_speeds / (200 * np.pi), square.momentum, atol=1e-12)
    assert np.degrees(square.error[-1]) < 0.01


def test_a_cmgs_spin_axes_do_not_become_the_wheels():
    wheels = changed(
        build(array=array_of("custom", momentum_Nms=1)), {"array.type": "reaction-wheels"}
    )
    assert wheels.hardware.count == 4


@pytest.mark.parametrize(
    ("path", "value", "in_si"),
    [  # from NIST's table of conversion factors, to its seven digits
        ("array.momentum_ft_lbf_s", 3600, 4880.945),
        ("array.momentum_mNms", 0.8, 8e-4),
        ("array.wheel_inertia_g_cm2", 500, 5e-5),
        ("array.wheel_inertia_g_mm2", 5000, 5e-6),
        ("array.wheel_inertia_kg_mm2", 5000, 5e-3),
        ("array.wheel_inertia_slug_ft2", 1, 1.355818),
        ("array.wheel_inertia_lb_in2", 1, 2.926397e-4),
        ("unloading.torque_ft_lbf", 1, 1.355818),
        ("unloading.torque_in_ozf", 1, 7.061552e-3),
        ("unloading.torque_mNm", 2, 2e-3),
        ("sensors.attitude_noise_arcsec", 1, 4.848137e-6),
        ("sensors.rate_noise_deg_h", 1, 4.848137e-6),
        ("servo.bandwidth_hz", 1, 6.283185),
        ("control_rate_hz", 50, 50),
        ("control_rate_khz", 0.5, 500),
        ("duration_min", 1.5, 90),
        ("duration_h", 0.5, 1800),
        ("environment.altitude_nmi", 250, 463_000),
    ],
)
def test_a_unit_has_its_published_size(path, value, in_si):
    scenario = changed(build(), {path: value})
    declared = as_written(scenario, path)
    section = dict(scenario.sections())[path.rpartition(".")[0]]
    assert np.ravel(getattr(section, declared.name))[0] == pytest.approx(in_si, rel=1e-6)
    assert declared.key == path.rpartition(".")[2]
    assert np.ravel(declared.shown(getattr(section, declared.name)))[0] == value


def test_no_two_parameters_of_a_section_share_a_spelling():
    options = [option for choice in CHOSEN.values() for option in choice.registry.values()]
    for section in [*(FIXED | REPEATED).values(), *options]:
        every = sum(len(declared.spellings) for declared in section.parameters().values())
        assert len(spellings(section)) == every, section
    assert all(1.0 in family.values() for family in FAMILIES)


def test_cad_products_of_inertia_are_those_of_the_masses():
    random = np.random.default_rng(0)
    masses, (x, y, z) = random.uniform(1, 5, 9), random.normal(size=(3, 9))
    moments = [masses @ (y**2 + z**2), masses @ (x**2 + z**2), masses @ (x**2 + y**2)]
    products = [masses @ (x * y), masses @ (x * z), masses @ (y * z)]
    keys = {
        "inertia_kg_m2": np.array(moments),
        "products_of_inertia_g_mm2": 1e9 * np.array(products),
    }
    tensor = changed(
        build(), {f"spacecraft.{key}": one for key, one in keys.items()}
    ).spacecraft.tensor
    places, rate = np.c_[x, y, z], random.normal(size=3)
    np.testing.assert_allclose(tensor @ rate, masses @ np.cross(places, np.cross(rate, places)))
