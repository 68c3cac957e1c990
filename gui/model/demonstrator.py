"""Performing a lesson's actions in the window, slowly enough to watch."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from gui.model.clock import SPEEDS
from gui.model.scheduling import Timer
from gui.model.session import Session
from gui.model.signal import Signal
from lessons.format.keys import Action
from lessons.play.actions import Frames, perform
from lessons.play.pacing import LONGEST_PLAY_SECONDS, TURN_SECONDS
from physics.core.errors import InputError
from physics.core.types import Floats
from physics.geometry.array_state import ArrayState
from physics.geometry.null_motion import NullStep
from physics.scenario.model import Scenario

_FRAME_SECONDS = 0.025


class Demonstrator:
    """A `Performer` that moves the window's model a little at each frame."""

    def __init__(self, session: Session, timer: Timer) -> None:
        self._session, self._playback, self._timer = session, session.playback, timer
        self._frames: Iterator[None] = iter(())
        self.busy = False
        self.speed_up = 1.0
        """Shortens every wait, for walking a lesson unattended."""
        self.finished = Signal()
        self.stopped = Signal()
        """Between one action and the next."""
        self.sized = Signal()
        """The inputs that an action gives to the sizing calculation."""

    def perform(self, actions: Sequence[Action]) -> None:
        self._frames, self.busy = self._each(actions), True
        self._timer.repeat(self._next_frame, _FRAME_SECONDS)

    def _each(self, actions: Sequence[Action]) -> Iterator[None]:
        for index, action in enumerate(actions):
            if index:
                self.stopped.emit()
            yield from perform([action], self)

    def stop(self) -> None:
        self.busy = False
        self._timer.stop()

    def _next_frame(self) -> None:
        if self._session.run.job.busy:
            return
        try:
            next(self._frames)
        except StopIteration:
            self.stop()
            self.finished.emit()
        except InputError as error:
            self.stop()
            self._session.problem.emit(str(error))

    @property
    def scenario(self) -> Scenario:
        return self._session.document.scenario

    @property
    def array(self) -> ArrayState:
        return self._playback.snapshot.array

    @property
    def by_hand(self) -> bool:
        return self._session.run.exploring

    def change(self, scenario: Scenario, sizing_inputs: dict[str, Any] | None) -> Frames:
        if sizing_inputs is not None:
            self.sized.emit(sizing_inputs)
        self._session.document.replace(scenario)
        yield  # the next frame waits for the new run

    def take_in_hand(self) -> Frames:
        if not self.by_hand:
            self._session.explore()
            yield

    def drag_to(self, momentum: Floats, seconds: float) -> Frames:
        self._session.hand.aim(momentum)
        yield from self.play_to(self._playback.time + seconds)

    def play_to(self, time: float) -> Frames:
        playback = self._playback
        usual, start = playback.speed, playback.time
        speed = self.speed_up * max(usual, math.ceil((time - start) / LONGEST_PLAY_SECONDS))
        if time <= start:
            playback.pause()
            playback.seek(time)
        elif speed > SPEEDS[-1] and not self.by_hand:  # faster than playback goes: wind it on
            playback.pause()
            for fraction in self._fractions((time - start) / speed):
                playback.seek(start + fraction * (time - start))
                yield
        else:
            playback.set_speed(speed)
            playback.pause_at = time
            playback.play()
            while playback.playing and playback.pause_at is not None:
                yield
            playback.set_speed(usual)

    def turn_gimbals(self, angles: Floats) -> Frames:
        start = self.array.angles
        for fraction in self._fractions(TURN_SECONDS / self.speed_up):
            self._session.hand.place(start + fraction * (angles - start))
            yield
        self._playback.pause()

    def move_null(self, distance: float, step_by: Callable[[float], NullStep]) -> Frames:
        motion = self._session.null_motion
        start = motion.position
        for fraction in self._fractions(TURN_SECONDS / self.speed_up):
            motion.take(step_by(fraction * distance), start, start + fraction * distance)
            yield
        self._playback.pause()

    def _fractions(self, seconds: float) -> Iterator[float]:
        """How much of this long has passed, each time it is asked, ending on 1."""
        wall = self._playback.clock.wall
        began, fraction = wall(), 0.0
        while fraction < 1:
            fraction = min((wall() - began) / seconds, 1.0)
            yield fraction
