import numpy as np
import pytest

from gui.teaching.printing.figures import draw_figure, views_of
from lessons import load_scenario
from lessons.format.keys import StepSetup
from lessons.format.vocabulary import Wording
from physics import simulate


@pytest.fixture(scope="module")
def run():
    return simulate(load_scenario("kwon-sr", {"duration_s": 2}))


@pytest.mark.parametrize(
    ("views", "show", "printed"),
    [
        ("spacecraft momentum", "", "spacecraft momentum"),
        ("spacecraft momentum", "loops", "momentum landscape"),
        ("spacecraft momentum", "telescope", "spacecraft telescope"),
        ("spacecraft telescope", "", "spacecraft telescope"),
        ("landscape", "telescope", "landscape telescope"),
        ("telescope", "", "telescope"),
        ("", "", "spacecraft"),
    ],
)
def test_a_step_is_printed_with_the_views_that_it_names(run, views, show, printed):
    setup = StepSetup.model_construct(views=views.split(), show=show.split())
    assert views_of(setup, run) == printed.split()


def test_the_telescope_alone_is_drawn(run):
    setup = StepSetup.model_construct(views=["telescope"], show=[], charts=[])
    figure = draw_figure(setup, [run], run.snapshot(0), 1, Wording())
    assert np.ptp(np.asarray(figure.convert("L"))) > 100
