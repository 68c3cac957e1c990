"""The present moment of the run on show, and moving it. Times are simulated seconds."""

from dataclasses import replace

from gui.model.clock import SPEEDS, PlaybackClock
from gui.model.run import Run
from gui.model.scheduling import Timer
from gui.model.signal import Signal
from physics.run.snapshot import Snapshot

_FRAME_SECONDS = 0.016
_LONG_RUN = 1000.0


class Playback:
    def __init__(self, run: Run, snapshot: Snapshot, frames: Timer, clock: PlaybackClock) -> None:
        self._run, self._frames, self.clock = run, frames, clock
        self.snapshot = snapshot
        self.playing = False
        self.pause_at: float | None = None
        self._is_speed_suited = False
        self.changed = Signal()
        """Playing, paused, or at another speed."""
        self.moment_changed = Signal()
        self.failed = Signal()
        """Why a live run has stopped."""

    @property
    def time(self) -> float:
        return self.snapshot.time

    @property
    def speed(self) -> float:
        return self.clock.speed

    @property
    def is_at_live_end(self) -> bool:
        live = self._run.live
        return live is not None and self.time >= live.time - 1.5 * live.scenario.period

    def play(self) -> None:
        if self._run.history and not self._run.live and self.time >= self._run.history.end:
            self.seek(0.0)
        if not self.playing:
            self.set_playing(True)

    def pause(self) -> None:
        self.clock.seek(self.time)
        self.set_playing(False)

    def toggle(self) -> None:
        (self.pause if self.playing else self.play)()

    def set_playing(self, playing: bool) -> None:
        self.playing = playing
        self.clock.set_running(playing and self._run.history is not None)
        if playing:
            self._frames.repeat(self._next_frame, _FRAME_SECONDS)
        else:
            self._frames.stop()
        self.changed.emit()

    def step(self, ticks: int) -> None:
        self.pause()
        history = self._run.history
        if history and history.log:  # from row to row, however they are spaced
            row = history.index_at(self.time)
            row += ticks + (ticks < 0 and self.time > history.time[row] + 1e-9)
            self.seek(float(history.time[min(max(row, 0), len(history) - 1)]))
        elif history:
            period = history.period
            time = (round(self.time / period) + ticks) * period
            self._run.extend_to(time)
            self.seek(time)

    def seek(self, time: float) -> None:
        if history := self._run.history:
            self.clock.seek(min(max(time, history.start), history.end))
            self.show(self.clock.time)

    def set_speed(self, speed: float) -> None:
        self._is_speed_suited = False
        self.clock.set_speed(speed)
        self.changed.emit()

    def suit_speed(self, duration: float) -> None:
        """A run of hours would seem to stand still in real time, and a short one would flash by."""
        if duration > _LONG_RUN:
            self.set_speed(next((one for one in SPEEDS if duration / one <= 180), SPEEDS[-1]))
            self._is_speed_suited = True
        elif self._is_speed_suited or duration / self.speed < 3:
            self.set_speed(min(self.speed, 1))

    def faster(self) -> None:
        self.set_speed(min((one for one in SPEEDS if one > self.speed), default=SPEEDS[-1]))

    def slower(self) -> None:
        self.set_speed(max((one for one in SPEEDS if one < self.speed), default=SPEEDS[0]))

    def show(self, time: float) -> None:
        """Unlike `seek`, this leaves the clock alone."""
        run = self._run
        assert run.history is not None
        self.snapshot = run.history.snapshot(time)
        if run.live and self.is_at_live_end:
            self.snapshot = replace(self.snapshot, wanted_momentum=run.live.target)
        self.moment_changed.emit()

    def _next_frame(self) -> None:
        run, time, pauses = self._run, self.clock.time, False
        if run.history is None:
            return
        if self.pause_at is not None and self.time < self.pause_at <= time:
            time, self.pause_at, pauses = self.pause_at, None, True
        run.extend_to(time)
        self.show(time)
        if pauses or (time >= run.history.end and (not run.live or run.history.failure)):
            self.pause()
            if run.live and run.history.failure:
                self.failed.emit(run.history.failure)
        elif run.live and time > run.history.end + 2 * run.live.scenario.period:
            self.clock.seek(run.history.end)  # the engine could not keep up

    def close(self) -> None:
        self._frames.stop()
