"""Whatever is typed is either refused with a message or flies without a NaN."""

import os
from contextlib import suppress
from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lessons import load_scenario
from lessons.library import scenario_names
from physics.analysis.report import run_report
from physics.control.laws import LAWS
from physics.core.errors import InputError
from physics.hardware.arrays import ARRAYS
from physics.run.by_hand import steered_by_hand
from physics.run.simulation import Simulation
from physics.scenario.editing import changed, parse_value
from physics.scenario.outline import CHOSEN, FIXED, REPEATED
from physics.scenario.reading import read_scenario
from physics.scenario.switching import with_array

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
EXAMPLES = int(os.environ.get("CMGLAB_FUZZ", 60))  # raise it for a longer hunt
fuzz = settings(derandomize=True, deadline=None, database=None, max_examples=EXAMPLES)
built_in = cache(load_scenario)
scenarios = st.sampled_from(scenario_names()).map(built_in)
CHOICES = [
    (f"{name}.{choice.key}", option)
    for name, choice in CHOSEN.items()
    for option in choice.registry
]
junk = st.recursive(
    st.one_of(
        *(st.none(), st.booleans(), st.integers(), st.floats(), st.dates()),
        st.text(st.characters(), max_size=6),
    ),
    lambda inner: st.lists(inner, max_size=4) | st.dictionaries(st.text(max_size=3), inner),
    max_leaves=6,
)


def assert_flies(scenario):
    simulation = Simulation(scenario, capacity=min(scenario.tick_count, 40))
    if simulation.substeps > 2000:
        return
    simulation.advance(40)
    history = simulation.history
    for name, values in history.columns().items():
        assert np.isfinite(values).all() or (name == "kappa" and not np.isnan(values).any()), name
    assert np.isfinite(history.wanted_torque + history.delivered_torque).all()
    assert np.isfinite(history.snapshot(history.end / 2).device_torques).all()
    assert not any(value != value for value in run_report(history).values())


def legal_values(declared, count):
    """Anything within the declared range, with its ends favoured."""
    if declared.choices:
        return st.sampled_from(declared.choices)
    if isinstance(declared.default, bool):
        return st.booleans()
    low, high = declared.low, declared.high
    usual = [value for value in (low, high, 0, 1e-300, 1e-6, 1, 2, 90) if low <= value <= high]
    number = st.sampled_from(usual) | st.floats(low, high)
    kind = str(declared.kind)
    if "tuple" not in kind:
        return number
    size = count if "..." in kind else 4 if "quaternion" in declared.name else 3
    return st.lists(number, min_size=size, max_size=size)


@settings(fuzz, max_examples=2 * EXAMPLES)
@given(scenarios, st.lists(st.sampled_from(CHOICES), max_size=2), st.data())
def test_any_values_within_range_fly_or_are_refused(scenario, choices, data):
    for path, option in choices:
        with suppress(InputError):
            scenario = changed(scenario, {path: option})
    for _ in range(4):
        path, section = data.draw(st.sampled_from(list(scenario.sections())))
        if declared := list(section.parameters().values()):
            one = data.draw(st.sampled_from(declared))
            value = data.draw(legal_values(one, scenario.hardware.count))
            with suppress(InputError):
                scenario = changed(scenario, {f"{path}.{one.key}".lstrip("."): value})
    assert_flies(scenario)


@fuzz
@given(scenarios, junk, st.data())
def test_any_change_is_made_or_refused(scenario, value, data):
    paths = [*CHOSEN, *FIXED, *REPEATED, "array.type", "steering.law", "targets.1", "modes.5"]
    paths += [
        f"{path}.{one.key}".lstrip(".")
        for path, section in scenario.sections()
        for one in section.parameters().values()
    ]
    paths = data.draw(st.lists(st.sampled_from(paths) | st.text(".1a ", max_size=5), max_size=2))
    with suppress(InputError):
        assert_flies(changed(scenario, dict.fromkeys(paths, value)))


@fuzz
@given(scenarios, st.data())
def test_any_slip_of_the_keyboard_is_read_or_refused(scenario, data):
    text = scenario.text
    for _ in range(data.draw(st.integers(1, 3))):
        at, cut = data.draw(st.integers(0, len(text))), data.draw(st.integers(0, 12))
        text = text[:at] + data.draw(st.text("[]{}=,.;#\"'\n -e019", max_size=3)) + text[at + cut :]
    with suppress(InputError):
        assert_flies(changed(read_scenario(text, "typed"), {"array.momentum_Nms": 2}))


@fuzz
@given(st.text("[]{}=,.;#\"'\n -e019a\\"))
def test_any_setting_is_parsed_or_refused(text):
    with suppress(InputError):
        assert_flies(load_scenario("pyramid-roll", {"title": parse_value(text, "title")}))


@pytest.mark.parametrize(
    "text",
    [
        "array.skew_deg = 50\narray.momentum_Nms = 2\n",
        "array = {skew_deg = 50}\ntargets = [{time_s = 1}]\n",
        "[targets]\ntime_s = 1\n[Array]\nSkew_Deg = 50",
        "[[targets]]\ntime_s = 1\n[array]\n[[targets]]\ntime_s = 2\n",
    ],
)
def test_every_layout_of_toml_can_be_edited(text):
    changes = {"array.skew_rad": 1, "targets.1.time_s": 3, "duration_s": 4, "steering.law": "gsr"}
    scenario = changed(read_scenario(text, "typed"), changes)
    assert (scenario.array.skew, scenario.targets[0].time, scenario.general.duration) == (1, 3, 4)
    added = changed(scenario, {f"targets.{len(scenario.targets) + 1}": {"time_s": 9}})
    assert [target.time for target in changed(added, {"targets.1": None}).targets][-1] == 9


UNLIKE_SCENARIOS = [
    *("ashok-imaging", "explorer", "fan-flexible", "flat-three", "kwon-sr"),
    *("lappas-air-bearing", "nanamori-3", "real-hardware", "station-equilibrium"),
]


@pytest.mark.parametrize("name", UNLIKE_SCENARIOS)
def test_a_scenario_flies_with_every_array_after_every_other(name):
    for first in ARRAYS:
        scenario = with_array(built_in(name), first)
        assert_flies(scenario)
        assert_flies(steered_by_hand(scenario))
        for second in ARRAYS:
            switched = with_array(scenario, second)
            assert switched.array.name == second
            simulation = Simulation(switched, capacity=10)
            simulation.advance(10)
            assert simulation.failure is None


@pytest.mark.parametrize("law", LAWS)
def test_a_law_that_is_never_asked_need_not_suit_the_array(law):
    assert_flies(changed(built_in("lappas-twin"), {"steering.law": law}))


@pytest.mark.parametrize("law", ["gradient", "planar", "kennel"])
def test_any_list_of_the_wrong_length_is_named_whatever_the_law_asks_of_the_array(law):
    scenario = built_in("station-hold" if law == "kennel" else "ashok-imaging")
    declared = scenario.array.parameters()
    for name in (declared.keys() & set(scenario.array.per_device)) - {"frame_inertia"}:
        key = f"array.{declared[name].key}"
        with pytest.raises(InputError, match=f"{key}: has 3 values"):
            changed(scenario, {"steering.law": law, key: [1, 2, 3]})
