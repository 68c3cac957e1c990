"""A law from the user's own file."""

import json
import threading

import numpy as np
import pytest

import main
from lessons import load_scenario
from lessons.library import EXAMPLE_LAW
from physics import InputError, load_law, simulate
from physics.analysis.comparison import Contender
from physics.analysis.studies import run_study
from physics.run.simulation import Simulation
from tests.physics.flights import assert_identical


@pytest.fixture
def law_file(tmp_path):
    def write(source):
        (path := tmp_path / "mine.py").write_text(f"import numpy as np\n{source}\n")
        return path

    return write


def test_the_example_is_the_built_in_sr_law_with_other_constants():
    short = {"duration_s": 1.2}
    own = simulate(load_scenario("pyramid-roll", short, load_law(EXAMPLE_LAW)))
    built_in = simulate(
        load_scenario("pyramid-roll", short | {"steering.damping": 0.02, "steering.decay": 5})
    )
    np.testing.assert_allclose(own.gimbal_angles, built_in.gimbal_angles, atol=1e-10)


def test_its_memory_rewinds_and_its_rates_are_limited(law_file):
    law = load_law(law_file("def steer(memory):\n  memory[0] += 0.1\n  return memory[:4]"))
    scenario = load_scenario("pyramid-roll", {"duration_s": 0.5}, law)
    simulation = Simulation(scenario)
    simulation.advance(30)
    simulation.rewind(5)
    simulation.advance(100)
    assert_identical(simulation.history, simulate(scenario))
    expected = np.minimum(0.1 * np.arange(1, 52), 2)
    np.testing.assert_allclose(simulation.history.gimbal_rates[:, 0], expected)


@pytest.mark.parametrize(
    ("result", "message"),
    [
        ("1 / 0", "ZeroDivisionError"),
        ("exit()", "SystemExit"),
        ("np.zeros(3)", "shape (3,)"),
        ("np.full(4, np.nan)", "NaN"),
        ("None", "returned None"),
        ("np.full(4, 1j)", "real gimbal rates"),
        ("[1, [2, 3], 4, 5]", "real gimbal rates"),
    ],
)
@pytest.mark.parametrize("when", [0, 0.5])
def test_a_fault_stops_the_run_and_names_the_line(law_file, capsys, result, message, when):
    source = f"def steer(time):\n  print('hello')\n  if time >= {when}:\n    return {result}\n"
    path = law_file(source + "  return np.zeros(4)")
    assert main.main(["run", "pyramid-roll", "--law-file", str(path), "--json"]) == 1
    output = capsys.readouterr()
    assert f"{path}, line 5: " in output.err
    assert message in output.err
    assert json.loads(output.out)["duration_s"] == pytest.approx(max(when - 0.01, 0))


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("def steer(:", "line 2: SyntaxError"),
        ("import not_installed", "line 2: ModuleNotFoundError"),
        ("x = 1", "no law found"),
        ("def steer(jacobain): pass", "unknown argument jacobain; choose from jacobian"),
    ],
)
def test_a_file_that_is_no_law_is_bad_input(law_file, source, message):
    with pytest.raises(InputError, match=message):
        load_law(law_file(source))


def test_it_flies_in_a_study():
    scenario = load_scenario("kwon-sr", {"duration_s": 1}, load_law(EXAMPLE_LAW))
    alone, together = (run_study([Contender("own", scenario)], 3, 0, workers=n) for n in (1, 2))
    assert alone.figures == together.figures
    assert alone.values(0, "peak_momentum_Nms").min() > 0.1


def test_a_scenario_file_cannot_name_code(tmp_path):
    with pytest.raises(InputError, match="not known"):
        load_scenario("kwon-sr", {"steering.law": "your-law", "steering.path": str(EXAMPLE_LAW)})


def test_a_study_can_be_stopped_in_the_middle_of_a_slew():
    def stop(fraction, message):
        if message.startswith("Slew"):
            raise KeyboardInterrupt(message)

    scenario = load_scenario("kwon-sr", {"duration_s": 3000}, load_law(EXAMPLE_LAW))
    threads = threading.active_count()
    with pytest.raises(KeyboardInterrupt, match="Slew 0 of 3"):
        run_study([Contender("own", scenario)], 3, 0, stop)
    assert threading.active_count() == threads
