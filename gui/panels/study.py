"""A Monte Carlo of random slews: its table, its distributions, and its worst cases."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
import pyqtgraph as pg
from PyQt5.QtCore import Qt, pyqtSignal
from PyQt5.QtGui import QColor
from PyQt5.QtWidgets import QProgressBar, QSpinBox, QWidget

from gui.platform.jobs import LatestJob
from gui.widgets.appearance import Appearance
from gui.widgets.buttons import button
from gui.widgets.inputs import Picker
from gui.widgets.layouts import clear, column, frame, row
from gui.widgets.table import Table
from gui.widgets.text import Note, label
from lessons.library import nanamori_study
from physics.analysis.comparison import Contender
from physics.analysis.metrics import METRIC, shown
from physics.analysis.studies import MAX_SLEWS, Study, run_study
from physics.core.errors import InputError
from physics.scenario.model import Scenario


class StudyView(QWidget):
    finished = pyqtSignal()

    def __init__(
        self,
        contenders: Callable[[], Sequence[Contender]],
        appearance: Appearance,
        open_case: Callable[[Scenario], Any],
    ) -> None:
        super().__init__()
        self._appearance, self._open_case = appearance, open_case
        self.study: Study | None = None
        self.slews = QSpinBox(minimum=1, maximum=MAX_SLEWS, value=100, accessibleName="Slews")
        self.seed = QSpinBox(maximum=999_999, accessibleName="Seed")
        self.run_button = button(
            "Fly random slews",
            lambda: self.start(contenders()),
            "primary",
            "Each run above flies the same slews",
        )
        self.ready_button = button(
            "Ready study: Nanamori's open question",
            lambda: self.start(nanamori_study(), "parking_error_deg"),
            tip="How often does each of the paper's three methods reach its final gimbal angles?",
        )
        self.job = LatestJob(self)
        self._bar = QProgressBar(maximum=100, textVisible=False)
        self._running = frame(row((self._bar, 1), button("Cancel", self.job.cancel)))
        self._note, self.table = Note(), Table()
        self.distribution = Picker({}, lambda _: self._show_metric(), "Distribution")
        self._plot = pg.PlotWidget(enableMenu=False)
        self._plot.setMouseEnabled(False, False)
        self._plot.hideButtons()
        self._plot.setFocusPolicy(Qt.NoFocus)
        self.worst = column(spacing=3)
        self._about = label(role="muted", wrap=True)
        self._results = frame(
            column(
                self._about,
                self.distribution,
                self._plot,
                self.worst,
                label("Median, with the worst below it", "heading"),
                self.table,
                margin=8,
            ),
            "card",
        )
        inputs = row(label("Slews"), (self.slews, 1), label("Seed"), (self.seed, 1))
        self.setLayout(
            column(
                label("Monte Carlo", "heading"),
                inputs,
                self.run_button,
                self.ready_button,
                self._running,
                self._note,
                self._results,
            )
        )
        self._running.hide()
        self._results.hide()
        self.job.progressed.connect(lambda fraction, _: self._bar.setValue(round(100 * fraction)))
        self.job.idle.connect(self._running.hide)
        self.job.failed.connect(self._note.say)
        appearance.changed.connect(self._show_metric)

    def start(self, contenders: Sequence[Contender], metric: str = "settling_time_s") -> None:
        slews, seed = self.slews.value(), self.seed.value()
        self._note.say("")
        self._bar.setValue(0)
        self._running.show()
        self.job.submit(
            lambda progress: run_study(contenders, slews, seed, progress),
            lambda study: self._show(study, metric),
        )

    def _show(self, study: Study, metric: str) -> None:
        self.study = study
        flown = study.contenders[0].scenario.title
        self._about.setText(f"{len(study.figures[0])} slews, seed {study.seed}, from “{flown}”")
        rows = [[cell.replace(" / ", "\n") for cell in cells] for cells in study.rows()]
        self.table.fill(rows, study.names)
        self.distribution.offer({one.key: one.heading for one in study.metrics})
        self.distribution.select(metric)
        self._note.say("\n".join(study.failures()))
        self._results.show()
        self._show_metric()
        self.finished.emit()

    def _open_worst(self, study: Study, contender: int, slew: int) -> None:
        try:
            self._open_case(study.case(contender, slew))
        except InputError as error:
            self._note.say(f"That slew cannot be opened as a scenario. {error}")

    def _show_metric(self) -> None:
        if (study := self.study) is None:
            return
        key, theme = self.distribution.key, self._appearance.theme
        samples = [study.values(index, key) for index in range(len(study.contenders))]
        finite = [values[np.isfinite(values)] for values in samples]
        pooled = np.concatenate(finite)
        low, high = (pooled.min(), pooled.max()) if len(pooled) else (0, 1)
        edges = np.linspace(low, max(high, low + 1e-3 * abs(low) + 1e-9), 25)
        self._plot.clear()
        self._plot.setBackground(theme.window)
        self._plot.setFixedHeight(self._appearance.px(170))
        for side, text in (("left", "slews"), ("bottom", METRIC[key].heading)):
            axis = self._plot.getAxis(side)
            axis.enableAutoSIPrefix(False)
            axis.setTextPen(theme.muted)
            axis.setLabel(text)
        clear(self.worst)
        for index, contender in enumerate(study.contenders):
            if not len(samples[index]):
                continue
            colour = (theme.accent, theme.target, theme.good)[index % 3]
            fill = QColor(colour)
            fill.setAlpha(70)
            self._plot.plot(
                edges,
                np.histogram(finite[index], edges)[0],
                stepMode="center",
                fillLevel=0,
                brush=fill,
                pen=pg.mkPen(colour, width=2),
            )
            slew = study.worst(index, key)
            worst = button(
                f"■ {contender.name}: open its worst ({shown(float(samples[index][slew]))})",
                partial(self._open_worst, study, index, slew),
            )
            worst.setStyleSheet(f"color: {colour}; text-align: left")
            self.worst.addWidget(worst)
