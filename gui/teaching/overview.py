"""The course at a glance."""

import html
from collections.abc import Callable
from functools import partial
from typing import Any

from PyQt5.QtCore import QEvent
from PyQt5.QtWidgets import QWidget

from gui.widgets.appearance import Appearance
from gui.widgets.buttons import Choice
from gui.widgets.layouts import STRETCH, column, scrolling
from gui.widgets.text import label
from lessons.course import course_names, load_lesson
from lessons.format.lesson import Lesson
from lessons.play.progress import CourseProgress


class CourseOverview(QWidget):
    def __init__(
        self, appearance: Appearance, progress: CourseProgress, start: Callable[[Lesson], Any]
    ) -> None:
        super().__init__()
        self._appearance, self._progress = appearance, progress
        self._lessons = [load_lesson(name) for name in course_names()]
        self.choices = [Choice("", partial(start, lesson)) for lesson in self._lessons]
        self._tally = label(role="muted")
        self.setLayout(
            column(
                scrolling(
                    column(
                        label("The course", "title"), self._tally, *self.choices, STRETCH, margin=12
                    )
                )
            )
        )
        appearance.changed.connect(self._write)

    def showEvent(self, event: QEvent) -> None:
        self._write()

    def _write(self) -> None:
        theme, complete = self._appearance.theme, 0
        for number, (lesson, choice) in enumerate(zip(self._lessons, self.choices, strict=True)):
            finished = self._progress.finished(lesson)
            complete += all(finished) and number > 0  # the tour has no number
            state = (
                f"{sum(finished)} of {len(finished)} steps"
                if any(finished)
                else f"{lesson.heading.minutes} min"
            )
            state = f'<b style="color:{theme.good}">✓ done</b>' if all(finished) else state
            muted, title = (
                f'style="color:{theme.muted}"',
                f"{number}. " * (number > 0) + html.escape(lesson.title),
            )
            choice.setText(
                f'<table width="100%"><tr><td><b>{title}</b></td>'
                f'<td align="right" {muted}><nobr>{state}</nobr></td></tr></table>'
                f"<div {muted}>{html.escape(lesson.heading.summary)}</div>"
            )
        self._tally.setText(
            f"{complete} of {len(self._lessons) - 1} lessons done. Each is predict, try, explain."
        )
