"""Change every key, on every array, drive, law and controller, and see whether the run changes.

A key is said to be idle exactly when it does not.
"""

from dataclasses import replace

import numpy as np
import pytest
from pydantic import ValidationError

from physics import simulate
from physics.control.controllers import CONTROLLERS
from physics.control.guidance import GUIDANCE
from physics.control.laws import LAWS
from physics.hardware.arrays import ARRAYS
from physics.hardware.servos import SERVOS
from physics.scenario.checks import conflicts
from physics.scenario.doubts import doubts
from physics.scenario.idle import idle_keys
from physics.scenario.outline import REPEATED
from physics.scenario.stepping import stepping
from tests.physics.flights import GIMBALED, array_of, build

MODE = [
    {"frequency_rad_s": 9, "damping_ratio": 0.05, "coupling": [1, 0.5, 0.2], "displacement": 0.01}
]
HEAVY = {"drive": "torque", "wheel_inertia_kg_m2": 0.02}
PLANNED = {"type": "eigenaxis", "acceleration_deg_s2": 200, "max_rate_deg_s": 100}
ORBIT = {"altitude_km": 200}
LEVEL = {"frame": "orbit", "euler_deg": [0, 0, 0]}
TRACKING = PLANNED | {"type": "track-to-track"}
PLACE = {"latitude_deg": 1, "longitude_deg": 0.5, "dwell_s": 0.3}
PLACE |= {"to_latitude_deg": 1.1, "to_longitude_deg": 0.5}
# In orbit these change the picture of the Earth, even where they do not touch the run.
PICTURED = {"sun_direction", "start_latitude", "start_longitude", "heading"}
# Words, and keys that change the length of the run or the number of devices.
NOT_PROBED = {"format", "title", "description", "source", "name", "duration", "step", "sides"}
NOT_PROBED |= {"gimbal_axes", "spin_axes", "matrix", "count"}
# These change only the picture; tests/physics/scenario/test_model_file.py has their rules.
NOT_PROBED |= {"drawn_as", "model", "model_scale", "model_rotation", "model_centre"}
MOTION = ("quaternion", "rate", "gimbal_angles", "gimbal_rates", "momentum", "modes")


def contexts():
    """Each section's options in turn, and every pairing of array, drive and law."""
    for array in ARRAYS:
        for drive in ({}, HEAVY) if array in GIMBALED else ({},):
            yield (
                f"{array}-{drive.get('drive', 'rate')}",
                "array initial servo",
                {"array": array_of(array, **drive)},
            )
        hardware = build(array=array_of(array)).hardware
        for name, law in LAWS.items():
            if not law.objection(hardware):
                keys = {"array": array_of(array), "steering": {"law": name}, "guidance": PLANNED}
                yield (
                    f"{array}-{name}",
                    "steering" + " array" * (name in ("scissored", "vscmg-weighted")),
                    keys,
                )
    for name in sorted(CONTROLLERS.keys() - {"momentum-manager"}):
        for drive in ({}, HEAVY)[name == "motor-torques" :]:
            keys = {
                "array": drive,
                "controller": {"type": name},
                "modes": MODE,
                "guidance": PLANNED,
            }
            yield f"{name}-{drive.get('drive', 'rate')}", "*", keys
    for name in SERVOS:
        for drive in ({}, HEAVY):
            keys = {
                "array": array_of("three-scissored-pairs", **drive),
                "servo": {"type": name, "disturbance_Nm": 0.1},
            }
            yield f"servo-{name}-{drive.get('drive', 'rate')}", "servo", keys
    for name in GUIDANCE:
        quick = {} if name == "step" else PLANNED
        yield f"{name}", "guidance targets.1 targets.2", {"guidance": quick | {"type": name}}
        yield f"{name}-no-targets", "guidance", {"guidance": {"type": name}, "targets": []}
    variable = {"array": {"variable_speed": True}}
    switches = [
        ("controller", {"type": "gain-switching"}, {"guidance": {}}),
        ("controller", {"type": "gain-switching", "switching": False}, {}),
        ("controller", {"type": "modal"}, {"modes": []}),
        *(
            ("controller", {"type": "modal", "modal_feedback": kind, "observer": on}, {})
            for kind in ("fan", "damping", "off")
            for on in (True, False)
        ),
        (
            "controller",
            {"type": "momentum-manager"},
            {"environment": ORBIT, "targets": [LEVEL], "guidance": {}},
        ),
        ("steering", {"law": "gsr", "dither": 0}, {}),
        ("steering", {"law": "dsea", "swing_rate_rad_s": 0}, {}),
        ("steering", {"law": "svd-escape", "escape_rate_rad_s": 0}, {}),
        ("steering", {"law": "preferred", "null_gain_per_s": 0}, {}),
        ("steering", {"law": "mode-scheduling", "weight_b": 0}, variable),
        ("steering", {"law": "mode-scheduling", "null_gain_per_s": 0}, variable),
        ("steering", {"law": "mode-scheduling"}, variable | {"guidance": {}}),
        ("sensors", {"attitude_noise_deg": 1}, {}),
        ("sensors", {"rate_noise_deg_s": 1}, {"controller": {"type": "momentum-rate"}}),
        ("array", {"gimbal_lag_s": 0.1}, {}),
        ("array", {"imbalance_kg_m2": 1e-4}, {}),
        ("array", {"wheel_friction_Nm": 0.01}, {}),
        ("spacecraft", {"table_axis": [1, -2, 3]}, {"initial": {"rate_deg_s": [0, 0, 0]}}),
        ("servo", {"type": "independent"}, {"array": HEAVY | {"gimbal_friction_Nm": 0.01}}),
        ("array", {"type": "reaction-wheels", "spin_axes": np.eye(3).tolist()}, {}),
        ("initial", {}, {"array": {"max_gimbal_acceleration_rad_s2": 1}}),
        ("array", variable["array"], {"steering": {"law": "mode-scheduling"}}),
        ("servo", {"type": "independent"}, {"array": HEAVY}),
        (
            "servo",
            {"type": "synchronised", "adaptive": False, "disturbance_Nm": 0.1},
            {"array": array_of("scissored-pair", **HEAVY)},
        ),
        ("environment", ORBIT, {}),
        ("environment", ORBIT, {"targets": [PLACE], "guidance": TRACKING}),
        ("guidance", TRACKING, {"targets": [PLACE], "environment": ORBIT}),
        ("targets.1", {}, {"targets": [PLACE], "environment": ORBIT, "guidance": {}}),
        ("environment", ORBIT | {"solar_area_m2": 1e4}, {}),
        ("environment", ORBIT | {"drag_area_m2": 1e4}, {}),
        (
            "unloading",
            {"torque_Nm": 1, "start": 0.5, "stop": 0.2},
            {
                "controller": {"type": "momentum-target", "top_speed_per_s": 4},
                "initial": {"gimbal_deg": 20},
            },
        ),
    ]
    for number, (path, keys, more) in enumerate(switches):
        yield (
            f"{path}-{number}",
            path,
            {"modes": MODE, "guidance": PLANNED, path.partition(".")[0]: keys} | more,
        )


def scenario_for(keys):
    """A short, brisk slew from beside a singularity, in which every part has work to do."""
    array = keys.get("array", {}) | {"momentum_Nms": 0.7}
    hardware = build(array=array).hardware
    quarter_turned, u = np.cross(hardware.gimbal_axes, hardware.spin_axes), [0.9, 0.3, 0.2]
    angles = np.degrees(np.arctan2(quarter_turned @ u, hardware.spin_axes @ u))
    angles += np.linspace(2, 11, hardware.count)
    angles[0] += 180 * (hardware.count > 2)
    for first, second in hardware.array.twins():
        angles[[first, second]] = 75
    angles = angles.tolist()
    initial = {"gimbal_deg": angles} if hardware.kind.gimbals else {}
    targets = [{"euler_deg": [-8, 3, 4]}, {"euler_deg": [2, -1, 3], "time_s": 0.45}]
    document = {"duration_s": 1, "step_s": 0.002, "targets": targets} | keys | {"array": array}
    document["initial"] = initial | {"rate_deg_s": [1, -2, 3]} | keys.get("initial", {})
    if document.get("steering", {}).get("law") == "mode-scheduling":
        document["steering"] = {"final_gimbal_deg": [angle / 4 for angle in angles]} | document[
            "steering"
        ]
    if document.get("controller", {}).get("type") == "gimbal-schedule":
        document["controller"] = {"durations_s": [0.3, 0.3]} | document["controller"]
    return build(**{name: value for name, value in document.items() if value != []})


def probes(declared, value, scenario):
    """Other values, from near this one to the ends of its range."""
    if declared.choices or isinstance(value, bool):
        if declared.name == "variable_speed" and not value:
            return []  # it must stay open to change, since the laws that use it wait for it
        return [other for other in declared.choices or (True, False) if other != value]
    if declared.name.endswith("_gimbal_angle"):  # stops beside the start, if a gimbal goes that way
        side = 1 if declared.name.startswith("max") else -1
        stops = scenario.start_angles + side * 1e-4
        return [stops.tolist()] * bool(
            (side * (simulate(scenario).gimbal_angles - stops) > 0).any()
        )
    if declared.name in ("wheel_friction", "wheel_drag", "imbalance"):
        return [2e-4]
    if "tuple" in str(declared.kind) and "..." not in str(declared.kind):
        size = 4 if "quaternion" in declared.name else 3
        base = (
            np.linspace(0.3, 0.9, size)
            if value is None or not np.any(value)
            else np.array(value) * 1.3
        )
        return [base.tolist(), np.roll(base, 1).tolist()]
    low, high, scale = declared.low, declared.high, declared.unit_size
    numbers = [0.3, 3, 0.01, 24, 80, 5999.99, 6000.01, low, 1e4]
    tries = [number * scale for number in numbers if low <= number <= high and number != value]
    if np.any(value) and not isinstance(value, int):
        tries.insert(0, (np.array(value) * 1.3).tolist())
    if declared.name == "frame_inertia":
        return [[[0.01, 0.02, 0.03]]]
    return tries


def with_value(scenario, path, name, value):
    """As editing the file would give, but without the time that parsing takes."""
    section = dict(scenario.sections())[path]
    given = {key: getattr(section, key) for key in section.model_fields_set}
    given = {key: old for key, old in given.items() if key not in section.rivals(name)}
    new = type(section).model_validate(given | {name: value})
    place, _, number = path.partition(".")
    if place in REPEATED:
        new = tuple(
            new if index == int(number) else old
            for index, old in enumerate(getattr(scenario, place), 1)
        )
    return replace(scenario, **{place or "general": new})


def outcome(scenario, path):
    history = simulate(scenario)
    remembered = set(scenario.controller.memory(scenario.briefing))
    names = [*MOTION, *remembered]
    if scenario.controller.follows_targets or path != "guidance":
        names += ["error", "kappa"]
    if scenario.controller.follows_targets:
        names += ["phase"]
    if scenario.models_wheel_speeds:
        names += ["wheel_speeds"]
    return {name: history[name] for name in names} | {"energy": history.energy[-1]}


def has_effect(scenario, usual, path, declared):
    value = getattr(dict(scenario.sections())[path], declared.name)
    tried = 0
    for probe in probes(declared, value, scenario):
        try:
            other = with_value(scenario, path, declared.name, probe)
        except ValidationError:
            continue
        unsuited = other.controller.uses_law and other.law.objection(other.hardware)
        if unsuited or conflicts(other) or stepping(other).substeps > 60:
            continue
        tried, changed = tried + 1, outcome(other, path)
        for name in usual.keys() & changed.keys():
            if usual[name].shape != changed[name].shape or not np.allclose(
                usual[name], changed[name], rtol=1e-7, atol=1e-9
            ):
                return True
    return False if tried else None


@pytest.mark.parametrize(
    ("paths", "keys"), [pytest.param(*rest, id=name) for name, *rest in contexts()]
)
def test_a_key_is_called_idle_exactly_when_changing_it_changes_nothing(paths, keys):
    scenario, wrong = scenario_for(keys), {}
    idle = idle_keys(scenario)
    for path, section in scenario.sections():
        if paths != "*" and path not in paths.split():
            continue
        usual = outcome(scenario, path)
        for declared in section.parameters().values():
            key = f"{path}.{declared.key}"
            if scenario.orbit and declared.name in PICTURED and not scenario.places:
                continue
            if scenario.places and declared.name == "sun_direction":
                continue
            if declared.name not in NOT_PROBED and has_effect(scenario, usual, path, declared) == (
                key in idle
            ):
                wrong[key] = "said to be idle" if key in idle else "idle in silence"
    assert not wrong


def test_shots_touch_only_the_picture():
    shots = [{"to_s": 0.4, "speed": 0.1, "camera": "orbit", "charts": ["rate"]}, {"hold_s": 2}]
    plain, directed = scenario_for({}), scenario_for({"shots": shots})
    usual, other = outcome(plain, ""), outcome(directed, "")
    assert all(np.array_equal(usual[name], other[name]) for name in usual)
    assert len(directed.shots) == 2 and directed.flies_like(plain)
    assert idle_keys(directed) == idle_keys(plain) and doubts(directed) == doubts(plain)


def test_only_keys_that_the_file_sets_are_warned_of_and_in_its_own_spelling():
    scenario = build(Servo={"Bandwidth_deg_s": 5, "type": "rate"}, steering={"law": "sr"})
    assert "servo.max_torque_Nm" in idle_keys(scenario)
    assert {(one.path, one.spelling) for one in doubts(scenario)} == {
        ("servo.bandwidth_rad_s", "servo.Bandwidth_deg_s"),
        ("servo.type", "servo.type"),
    }
