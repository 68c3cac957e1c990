"""What a worksheet and an answer key say, block by block."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from PIL import Image

from gui.teaching.notes import teaching_notes
from gui.teaching.printing.figures import draw_figure
from lessons.format.keys import StepSetup
from lessons.format.lesson import Lesson, Prediction, Task
from lessons.format.markup import filled
from lessons.format.vocabulary import Wording, wording_at
from lessons.play.bench import Bench, Results, bench_for
from lessons.play.pacing import pause_time


@dataclass(frozen=True)
class Heading:
    words: str
    size: int = 19


@dataclass(frozen=True)
class Lines:
    """A question, and room to write under it."""

    prompt: str
    count: int


@dataclass(frozen=True)
class TurnOver:
    """What follows would give an answer away, so it starts a new page."""


Block = str | Image.Image | Heading | Lines | TurnOver
"""A string is Markdown."""


def front_matter(lesson: Lesson, is_key: bool) -> list[Block]:
    blocks: list[Block] = [Heading(lesson.title, 27), Heading(lesson.heading.summary, 14)]
    if is_key:
        return [*blocks, "**Answer key and notes.** Each picture shows how its step ends."]
    return [*blocks, Lines("Name and date", 1)]


class StepSheet:
    def __init__(self, lesson: Lesson, index: int, results: Results) -> None:
        self._lesson, self._index, self._results = lesson, index, results
        self._step = lesson.steps[index]
        self._start = bench_for(lesson, self._step)
        self._heading = Heading(f"{index + 1}. {self._step.setup.title}")

    def worksheet(self) -> Iterator[list[Block]]:
        """Groups of blocks, each to be kept on one page."""
        step, lesson = self._step, self._lesson
        setup, wording = step.setup_when(False), wording_at(lesson, self._index, False, False)
        if step.prediction and not lesson.is_strict:  # its author had no way to hold these back
            asked = step.prediction.asked.model_copy(update={"hold_back": ("labels",)})
            setup = replace(step, prediction=replace(step.prediction, asked=asked)).setup_when(
                False
            )
            wording = wording.without_verdicts()
        opening: list[Block] = [self._heading, self._quoted(setup.text)]
        opening.append(self._figure(setup, self._as_first_seen(), wording))
        if step.prediction:
            yield [
                *opening,
                *self._question(step.prediction, False),
                Lines("Why do you think so?", 2),
                Lines("Now give your answer on screen. What happened, and why?", 3),
                TurnOver(),
            ]
            opening = [Heading(f"{self._heading.words}, continued")]
        rest = self._mathematics()
        if step.task:
            rest = [
                self._goal(step.task),
                Lines("What did you do, and what did you see?", 2),
                *rest,
            ]
        if rest or not step.prediction:
            yield [*opening, *rest]

    def key(self) -> Iterator[list[Block]]:
        step, last = self._step, self._as_first_seen()
        answers: list[list[Block]] = []
        if prediction := step.prediction:
            last = bench_for(self._lesson, step).perform(prediction.reveal)
            reason = self._quoted(prediction.reply_to(prediction.right), last)
            replies = [
                f"**To answer {number}.** {self._quoted(answer.feedback, last)}"
                for number, answer in enumerate(prediction.answers, 1)
                if answer.feedback and not answer.right
            ]
            answers += [[*self._question(prediction, True), f"**Why.** {reason}"], [*replies]]
        if task := step.task:
            last = bench_for(self._lesson, step).perform(task.solution)
            if not last.live and all(action.play_to is None for action in task.solution):
                last.time = last.history.end
            hint, done = self._quoted(task.goal.hint), self._quoted(task.goal.done, last)
            answers.append([self._goal(task), f"**Hint.** {hint}", done and f"**Result.** {done}"])
        wording = wording_at(self._lesson, self._index, True, True)
        figure = self._figure(step.setup_when(True), last, wording)
        yield [self._heading, self._quoted(step.setup.text), figure]
        yield from answers
        yield [self._quoted(note) for note in teaching_notes(step)]
        yield self._mathematics()

    def _as_first_seen(self) -> Bench:
        """A step that plays by itself is shown where it pauses, unless that is to be predicted."""
        step, bench = self._step, bench_for(self._lesson, self._step)
        if step.setup.play and not (bench.live or step.prediction):
            pause = pause_time(step.setup, bench.history, bench.time)
            bench.play_to(bench.history.end if pause is None else pause)
        return bench

    def _quoted(self, text: str, bench: Bench | None = None) -> str:
        return filled(text, self._results.lookup((bench or self._start).seen))

    def _figure(self, setup: StepSetup, bench: Bench, wording: Wording) -> Image.Image:
        ghosts = [self._results.run(setup.ghost).history] if setup.ghost and not bench.live else []
        runs = [bench.seen.history, *ghosts]
        return draw_figure(setup, runs, self._start.seen.now, bench.seen.time, wording)

    def _question(self, prediction: Prediction, is_marked: bool) -> list[Block]:
        options = [
            f"{'●' if is_marked and answer.right else '○'}\u2002{number}.\u2002{answer.text}"
            + "\u2003**(right)**" * (is_marked and answer.right)
            for number, answer in enumerate(prediction.answers, 1)
        ]
        return [f"**Predict.** {self._quoted(prediction.asked.question)}", "\n\n".join(options)]

    def _goal(self, task: Task) -> str:
        goals = [self._quoted(it) for it in (*(one.goal for one in task.stages), task.goal.goal)]
        listed = "".join(f"\n{number}. {goal}" for number, goal in enumerate(goals, 1))
        return f"**Your turn.** {listed if task.stages else goals[0]}"

    def _mathematics(self) -> list[Block]:
        text = self._quoted(self._step.setup.mathematics)
        return [f"**The mathematics**\n\n{text}"] if text else []
