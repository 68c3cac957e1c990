"""The lesson player: it sets each step's scene, and watches for its task to be met."""

from collections.abc import Callable, Sequence
from functools import partial

from PyQt5.QtCore import QTimer, pyqtSignal

from gui.model.demonstrator import Demonstrator
from gui.model.ghost import Ghost
from gui.model.session import Session
from gui.panels.sizing import SizingForm
from gui.platform.jobs import LatestJob
from gui.platform.timers import RepeatingTimer
from gui.teaching.judge import Judge
from gui.teaching.lesson_panel import LessonPanel
from gui.teaching.step_page import StepPage
from gui.teaching.step_setup import arrange_views, make_control
from gui.views.view_area import ViewArea
from gui.widgets.appearance import Appearance
from gui.widgets.layouts import clear
from gui.widgets.text import label
from lessons.format.conditions import Value
from lessons.format.equations import typeset
from lessons.format.keys import Action
from lessons.format.lesson import Lesson, Step
from lessons.format.vocabulary import Wording, wording_at
from lessons.play.bench import Bench, Results, bench_for
from lessons.play.checking import check_controls, faults_in
from lessons.play.measures import Observation
from lessons.play.pacing import pause_time
from lessons.play.progress import CourseProgress
from physics.core.errors import InputError
from physics.core.types import Progress

_WATCH_MS = 200

Lookup = Callable[[str], Value]


class LessonPlayer(LessonPanel):
    completed = pyqtSignal()
    step_changed = pyqtSignal()

    def __init__(
        self, session: Session, views: ViewArea, appearance: Appearance, progress: CourseProgress
    ) -> None:
        super().__init__(appearance)
        self._session, self._views = session, views
        self._appearance, self._progress = appearance, progress
        self.lesson: Lesson | None = None
        self.index = 0
        self.is_set_up = False
        self.job = LatestJob(self)
        self.demonstrator = Demonstrator(session, RepeatingTimer(self))
        self._judge: Judge | None = None

        self.back_button.clicked.connect(lambda: self.back())
        self.next_button.clicked.connect(lambda: self.next())
        self.reset_button.clicked.connect(lambda: self.go(self.index))
        self.restart_button.clicked.connect(lambda: self.restart())
        self._watch = QTimer(self, singleShot=True, interval=_WATCH_MS, timeout=self._observe)
        session.playback.moment_changed.connect(self._on_moment)
        self.job.failed.connect(self._note.say)
        for signal in (self.demonstrator.stopped, self.demonstrator.finished):
            signal.connect(lambda: self._observe(has_stopped=True))
        self.demonstrator.sized.connect(self._show_sizing)

    @property
    def step(self) -> Step:
        assert self.lesson is not None
        return self.lesson.steps[self.index]

    def open(self, lesson: Lesson) -> None:
        self.lesson, self._results = lesson, Results(lesson)
        self.go(0 if all(self._progress.finished(lesson)) else self._progress.place(lesson))

    def leave(self) -> None:
        self.lesson, self.page, self.is_set_up = None, None, False
        self.job.cancel()
        self.demonstrator.stop()
        self._session.playback.pause_at = None
        clear(self._holder)
        self._reword()
        self.step_changed.emit()

    def back(self) -> None:
        if self.lesson and self.index > 0:
            self.go(self.index - 1)

    def next(self) -> None:
        if self.lesson and self.index + 1 < len(self.lesson.steps):
            self.go(self.index + 1)
        elif self.lesson:
            self.completed.emit()

    def restart(self) -> None:
        if self.lesson:
            self._progress.restart(self.lesson)
            self.go(0)

    def go(self, index: int) -> None:
        if (lesson := self.lesson) is None:
            return
        self.index, self.page = index, None
        self._progress.visit(lesson, index)
        self._show_place(index, len(lesson.steps))
        self._set_up_step(())
        self.step_changed.emit()

    def answer(self, index: int) -> None:
        if self.page:
            self.page.choose(index)

    def hint(self) -> None:
        if self.page:
            self.page.give_hint()

    def show_me(self) -> None:
        if self.lesson and self.page and self.step.task and self.page.is_task_open:
            self._progress.record_demonstration(self.lesson, self.step)
            self._set_up_step(self.step.task.solution)

    def _reveal(self) -> None:
        assert self.lesson is not None
        prediction = self.step.prediction
        assert prediction is not None
        self._reword()
        before, after = (self.step.setup_when(answered) for answered in (False, True))
        if self.lesson.is_strict and after != before:
            arrange_views(self._views, after, aim="edge-on" in prediction.asked.show)
        elif prediction.asked.charts:
            self._views.charts.choose(after.charts)
        self._observe()
        if prediction.reveal:
            self._set_up_step(prediction.reveal)

    def _reword(self) -> None:
        page, wording = self.page, Wording()
        if self.lesson:
            answered, met = (page.answer is not None, page.is_met) if page else (False, False)
            wording = wording_at(self.lesson, self.index, answered, met)
        self._appearance.reword(wording)

    def _set_up_step(self, actions: Sequence[Action]) -> None:
        """Set the step up afresh, so that the actions do what their author saw."""
        assert self.lesson is not None
        lesson, index, step, results = self.lesson, self.index, self.step, self._results

        def work(progress: Progress) -> Bench:
            with faults_in(lesson, index):
                bench = bench_for(lesson, step, progress)
                check_controls(step, bench.scenario)
                results.prepare(step, bench.seen, progress)
            typeset("x", False)  # loads the typesetter here, off the window's thread
            return bench

        self.is_set_up = False
        self.demonstrator.stop()
        self._note.say("")
        self._session.playback.pause()
        if self.page is None:
            clear(self._holder)
        self.job.submit(work, lambda bench: self._install(bench, actions))

    def _install(self, bench: Bench, actions: Sequence[Action]) -> None:
        session, setup = self._session, self.step.setup
        ghost = (
            Ghost(setup.ghost_name, self._results.run(setup.ghost).history, pinned=True)
            if setup.ghost
            else None
        )
        self._reword()
        task, is_strict = self.step.task, bool(self.lesson and self.lesson.is_strict)
        self._judge = Judge(session, task, waits_for_rest=is_strict) if task else None
        session.document.open(bench.scenario, announce=False)
        session.install(bench.live or bench.history, bench.seen.time, ghost)
        session.playback.set_speed(setup.speed)
        session.playback.pause_at = (
            None if bench.live else pause_time(setup, bench.history, bench.time)
        )
        if self.page is None:
            arrange_views(self._views, self.step.setup_when(answered=False))
            self._build_page()
        elif self.page.task_card and not self.page.is_met:
            self.page.task_card.show_reached(0)
        self.is_set_up = True
        self._observe()
        self.step_changed.emit()  # again, now that its results can be quoted
        if actions:
            self.demonstrator.perform(actions)
        elif setup.play:
            session.playback.play()

    def _build_page(self) -> None:
        self.page = page = StepPage(self.step, self._appearance)
        for name in self.step.setup.controls:
            page.controls.addWidget(
                make_control(name, self._session, self._views, self._appearance)
            )
        assert self.lesson is not None
        page.chosen.connect(partial(self._progress.record_answer, self.lesson, self.step))
        page.hinted.connect(partial(self._progress.record_hint, self.lesson, self.step))
        page.answered.connect(self._reveal)
        page.show_me.connect(self.show_me)
        if self.lesson.heading.source and self.step is self.lesson.steps[-1]:
            page.layout().addWidget(label(self.lesson.heading.source, "muted", wrap=True))
        self._show_page(page)

    def _show_sizing(self, given: dict[str, object]) -> None:
        for form in self.page.findChildren(SizingForm) if self.page else ():
            form.take(given)

    def _on_moment(self) -> None:
        if self.is_set_up and not self._watch.isActive():
            self._watch.start()

    def _observe(self, has_stopped: bool = False) -> None:
        """`has_stopped` is for the end of one of the lesson's own actions."""
        session, page, lesson = self._session, self.page, self.lesson
        if not (lesson and page and self.is_set_up and session.run.history) or session.run.job.busy:
            return
        value_of = self._results.lookup(
            Observation(session.document.scenario, session.run.history, session.playback.time)
        )
        try:
            page.quote(value_of)
            self._watch_task(page, value_of, has_stopped)
        except InputError:
            return  # the student has changed the scenario into one that lacks a measure
        if page.is_finished:
            self._progress.finish(lesson, self.index)

    def _watch_task(self, page: StepPage, value_of: Lookup, has_stopped: bool) -> None:
        session, judge, is_busy = self._session, self._judge, self.demonstrator.busy
        if not (self.lesson and judge and page.task_card and page.is_task_open) or page.is_met:
            return
        if not (has_stopped or judge.can_tell(value_of, is_busy)):
            self._watch.start()  # a paused run gives no further sign
            return
        is_met = judge.attempt.stop_at(value_of)
        page.task_card.show_reached(judge.attempt.reached)
        if is_met:
            page.meet()
            self._reword()
            self._progress.record_task(self.lesson, self.step, by_show_me=is_busy or has_stopped)
            if session.document.can_undo and not (session.run.live or is_busy):
                session.playback.play()  # what the change does is worth watching
