"""A lesson played through with its solutions, as passages of words over stretches of runs."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from lessons.format.keys import Action, StepSetup
from lessons.format.lesson import Lesson, Step
from lessons.format.markup import as_read, filled
from lessons.play.bench import Bench, Results, bench_for
from lessons.play.checking import faults_in
from lessons.play.pacing import LONGEST_PLAY_SECONDS, TURN_SECONDS, pause_time
from physics.core.errors import RunError
from physics.core.types import Progress
from physics.run.history import History

_SWEEP_STEPS = 50


@dataclass(frozen=True)
class Move:
    history: History
    start: float
    end: float
    seconds: float = 0.0
    """How long it should take to watch."""

    @property
    def at_rest(self) -> "Move":
        return replace(self, start=self.end, seconds=0.0)


@dataclass(frozen=True)
class Passage:
    step: int
    """Counted from 0."""
    setup: StepSetup
    words: str
    """Plain text."""
    moves: Sequence[Move]
    """At least one, which may be a single instant."""
    ghost: History | None


def passages(lesson: Lesson, progress: Progress | None = None) -> list[Passage]:
    results, found = Results(lesson), list[Passage]()
    for index, step in enumerate(lesson.steps):
        with faults_in(lesson, index):
            ghost = results.run(step.setup.ghost, progress).history if step.setup.ghost else None
            for is_answered, text, bench, moves in _parts(lesson, step, progress):
                if failure := bench.seen.history.failure:
                    raise RunError(f"{lesson.name}: step {index + 1}: {failure}")
                words = plain_text(filled(text, results.lookup(bench.seen)))
                found.append(Passage(index, step.setup_when(is_answered), words, moves, ghost))
    return found


def _parts(
    lesson: Lesson, step: Step, progress: Progress | None
) -> Iterator[tuple[bool, str, Bench, list[Move]]]:
    """As `cmglab check` has it, the reveal and the solution each start from the step's start."""
    bench, prediction, task = bench_for(lesson, step, progress), step.prediction, step.task
    moves = [_present(bench)]
    if not bench.by_hand and (step.setup.play or not (prediction or task)):
        moves = [_played(bench.history, bench.time, _pause(step.setup, bench), step.setup)]
    yield False, step.setup.text, bench, moves
    if prediction:
        yield False, prediction.asked.question, bench, [moves[-1].at_rest]
        moves = _performed(prediction.reveal, bench, step.setup) or [moves[-1].at_rest]
        yield True, f"Answer: {prediction.right.text}", bench, moves
        yield True, prediction.reply_to(prediction.right), bench, [moves[-1].at_rest]
    if task:
        bench = bench_for(lesson, step, progress) if prediction and prediction.reveal else bench
        yield True, f"Task: {task.goal.goal}", bench, [_present(bench)]
        moves = _performed(task.solution, bench, step.setup) or [_present(bench)]
        yield True, f"Solution: {task.goal.hint}", bench, moves
        yield True, task.goal.done, bench, [moves[-1].at_rest]


def _present(bench: Bench) -> Move:
    if bench.live:
        return Move(bench.live.history.copy(), bench.live.time, bench.live.time)
    return Move(bench.history, bench.time, bench.time)


def _pause(setup: StepSetup, bench: Bench) -> float:
    """Where the window would stop, if the student pressed Play."""
    time = pause_time(setup, bench.history, bench.time) or 0.0
    return min(time, bench.history.end) if time > bench.time else bench.history.end


def _played(history: History, start: float, end: float, setup: StepSetup) -> Move:
    return Move(history, start, end, min((end - start) / setup.speed, LONGEST_PLAY_SECONDS))


def _performed(actions: Sequence[Action], bench: Bench, setup: StepSetup) -> list[Move]:
    bench.sweeps, bench.sweep_steps = True, _SWEEP_STEPS
    moves: list[Move] = []
    for action in actions:
        before, was_by_hand = _present(bench), bench.by_hand
        after = _present(bench.perform([action]))
        goes_on = was_by_hand == bench.by_hand and before.end <= after.end
        start = max(before.end, after.history.start) if goes_on else after.history.start
        if action.gimbals is not None or action.null_motion is not None:
            moves.append(Move(after.history, start, after.end, TURN_SECONDS))
        elif action.needs_hand or action.play_to is not None:
            moves.append(_played(after.history, start, after.end, setup))
        elif action is actions[-1] and not bench.by_hand:  # a new manoeuvre, so show it flown
            moves.append(_played(after.history, after.history.start, after.history.end, setup))
    return moves


def plain_text(markdown: str) -> str:
    """A table is read row by row. Equations that stand alone have no place in a caption."""
    text = re.sub(r"(?<!\\)\$\$[^$]*\$\$", "", markdown)
    text = re.sub(r"(?<!\\)\$([^$\n]+)\$", lambda it: re.sub(r"[\\{}]", "", it[1]), text)
    text = re.sub(r"(?<!\w)([*`])(\S[^*`\n]*)\1", r"\2", as_read(text)).replace("\\$", "$")
    lines, heads = [], list[str]()
    for line in map(str.strip, text.splitlines()):
        cells = [cell.strip() for cell in line.strip("|").split("|")]
        if not line.startswith("|"):
            lines.append(re.sub(r"^(#+|[-*+]) ", "", line))
            heads = []
        elif not heads:
            heads = cells
        elif line.strip("|-: "):
            pairs = (f"{head} {cell}".strip() for head, cell in zip(heads, cells, strict=False))
            lines.append(f"{next(pairs)}: {', '.join(pairs)}.")
    return " ".join(" ".join(lines).split())
