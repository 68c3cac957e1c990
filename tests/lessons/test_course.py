"""The built-in lessons: true to the simulation, and complete as lessons."""

import tomllib
from collections import Counter
from importlib.resources import files
from itertools import chain

import numpy as np
import pytest

from lessons import load_scenario
from lessons.course import course_names, lesson_names, load_lesson
from lessons.format import keys as f
from lessons.format.equations import typeset
from lessons.format.glossary import glossary, terms_in
from lessons.format.labels import CHART_HEADINGS, CONTROL_WORDS
from lessons.format.markup import QUOTE, equations, markup_faults
from lessons.play.bench import Bench
from lessons.play.checking import check_lesson
from lessons.play.measures import MEASURES
from lessons.play.reviewing import early_terms, review_lesson, scenario_doubts, unlike_answers
from physics.scenario.switching import revised
from render.charts.contents import CHARTS

LESSONS = [load_lesson(name) for name in course_names()]
PAPERS = ("kwon", "lappas", "ashok", "nanamori", "fan")


def words_of(lesson):
    return "\n".join(text for step in lesson.steps for _, text in step.texts())


@pytest.mark.parametrize("lesson", LESSONS, ids=lambda lesson: lesson.name)
def test_a_lesson_agrees_with_the_simulation_and_raises_no_warning(lesson):
    assert check_lesson(lesson) == []
    assert [doubt for step in lesson.steps for doubt in scenario_doubts(lesson, step)] == []
    if lesson.is_strict:
        predictions = filter(None, (step.prediction for step in lesson.steps))
        assert [*early_terms(lesson), *chain(*map(unlike_answers, predictions))] == []


@pytest.mark.thorough
@pytest.mark.parametrize("lesson", LESSONS, ids=lambda lesson: lesson.name)
def test_no_task_can_be_met_by_dragging_blindly(lesson):
    assert not lesson.is_strict or review_lesson(lesson) == []


def test_the_tour_comes_first_and_takes_no_number():
    assert course_names() == ["tour", *lesson_names()]
    assert [load_lesson(str(number)).name for number in (1, 4, 12)] == [
        "one-cmg",
        "singularity",
        "orbit",
    ]


@pytest.mark.parametrize("lesson", LESSONS[1:], ids=lambda lesson: lesson.name)
def test_a_lesson_predicts_tries_and_explains(lesson):
    tasks = [step.task for step in lesson.steps if step.task]
    predictions = [step.prediction for step in lesson.steps if step.prediction]
    assert 5 <= len(lesson.steps) <= 12
    assert 5 <= lesson.heading.minutes <= 20
    assert len(tasks) >= 2
    assert all(task.goal.hint and task.goal.done and task.solution for task in tasks)
    assert predictions
    assert all(answer.check for prediction in predictions for answer in prediction.answers)
    words = words_of(lesson)
    assert QUOTE.search(words)
    assert equations(words)
    assert "(term:" in words
    assert "(colour:" in words


@pytest.mark.parametrize("name", PAPERS)
def test_a_papers_lesson_cites_it_and_owns_up(name):
    lesson = load_lesson(name)
    assert name.capitalize() in lesson.heading.source
    assert "We assumed" in lesson.steps[-1].setup.text
    assert "We found" in lesson.steps[-1].setup.text


def test_neither_place_nor_length_gives_the_right_answer_away():
    asked = [
        step.prediction.answers for lesson in LESSONS for step in lesson.steps if step.prediction
    ]
    places = Counter([answer.right for answer in answers].index(True) for answers in asked)
    longest = sum(max(answers, key=lambda answer: len(answer.text)).right for answers in asked)
    assert len(places) == 3
    assert max(longest, *places.values()) < len(asked) / 2


@pytest.mark.parametrize("lesson", LESSONS, ids=lambda lesson: lesson.name)
def test_every_step_title_of_release_1_survives(lesson):
    listed = files("lessons.play").joinpath("release-1-steps.toml").read_text(encoding="utf-8")
    titles = {title for step in lesson.steps for title in (step.setup.title, *step.setup.was)}
    assert set(tomllib.loads(listed)["titles"].get(lesson.name, ())) <= titles


def test_the_push_along_an_axis_matches_the_closed_form():
    """At zero angles, two gimbals push along x with cos(skew), and four along z with sin(skew)."""
    seen = Bench(load_scenario("explorer", {"array.skew_deg": 30})).seen
    assert seen.value("push_x") == pytest.approx(np.sqrt(2) * np.cos(np.radians(30)))
    assert seen.value("push_z") == pytest.approx(2 * np.sin(np.radians(30)))


def test_each_glossary_entry_can_be_shown_and_found():
    for name, term in glossary().items():
        assert not list(markup_faults(term.text))
        assert all(typeset(latex, False) for latex in equations(term.text))
        assert all(list(terms_in(spelling)) == [name] for spelling in term.spellings), name


def test_the_format_names_what_the_views_can_show():
    assert set(f.CHARTS) == set(CHARTS)
    assert {key: chart.heading for key, chart in CHARTS.items()} == CHART_HEADINGS
    assert set(CONTROL_WORDS) == set(f.CONTROLS)


@pytest.mark.parametrize("name", ["single-cmg", "explorer", "lappas-air-bearing", "fan-flexible"])
@pytest.mark.parametrize("changes", [{}, {"array.type": "reaction-wheels"}])
def test_every_measure_has_a_value_on_any_run(name, changes):
    seen = Bench(revised(load_scenario(name, {"duration_s": 2}), changes)).seen
    for measure in MEASURES:
        value = seen.value(measure)
        assert isinstance(value, str) or not np.isnan(value), measure


def test_amplification_matches_the_closed_form():
    """With a round body, I w = h(0) - h, so the load on the gimbal is h0 sin(d) h0 / I."""
    seen = Bench(load_scenario("single-cmg")).perform([f.Action(play_to=1)]).seen
    load = np.sin(np.radians(30)) / 60
    assert seen.value("gimbal_load_Nm") == pytest.approx(load, rel=1e-3)
    assert seen.value("amplification") == pytest.approx(np.radians(30) / load, rel=1e-3)


def test_a_remembered_reach_follows_the_array():
    for skew in (30, 60, 30):
        seen = Bench(load_scenario("explorer", {"array.skew_deg": skew})).seen
        assert seen.value("reach_z_Nms") == pytest.approx(4 * np.sin(np.radians(skew)))
