"""Every parameter of the scenario, laid out from its declaration, the few that matter first."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

from PyQt5.QtCore import QEvent
from PyQt5.QtWidgets import QWidget

from gui.model.document import Document
from gui.model.session import Session
from gui.panels.controls.numbers import rounded
from gui.panels.controls.scenario_controls import ScenarioField, control_for
from gui.widgets.buttons import Fold, button
from gui.widgets.inputs import Picker
from gui.widgets.layouts import STRETCH, clear, column, frame, row, scrolling
from gui.widgets.text import label
from physics.core.parameters import Parameter, Section
from physics.scenario.attitudes import FORM_TITLES, GROUND_FORM
from physics.scenario.doubts import doubts
from physics.scenario.outline import CHOSEN, REPEATED

_TITLES = {
    "controller": "Controller",
    "steering": "Steering law",
    "array": "Array",
    "spacecraft": "Spacecraft",
    "targets": "Targets",
    "guidance": "Guidance",
    "initial": "Start",
    "": "Run",
    "modes": "Flexible modes",
    "failures": "Failures",
    "servo": "Gimbal servo (torque drive)",
    "sensors": "Sensor noise",
    "environment": "Environment",
    "unloading": "Momentum unloading",
    "marks": "Marks on charts",
}


def _is_within(place: str, path: str) -> bool:
    return path.startswith(f"{place}.") if place else bool(path) and "." not in path


class _KeyFold(Fold):
    def __init__(
        self,
        document: Document,
        holds: Callable[[str], bool],
        title: str,
        make: Callable[[], QWidget],
        is_open: bool,
        role: str,
    ) -> None:
        super().__init__(title, make, is_open, role)
        self._document, self._holds = document, holds
        document.changed.connect(self._follow)
        self._follow()
        self.set_open(is_open or self._has_warning)

    def _follow(self) -> None:
        self.show_warning(any(self._holds(one.path) for one in doubts(self._document.scenario)))


class EditorPanel(QWidget):
    def __init__(self, session: Session, point_for: Callable[[int], None]) -> None:
        super().__init__()
        self._session, self._point_for = session, point_for
        self._open = {"controller", "steering", "array"}
        self._layout_keys: dict[str, object] = {}
        self._holders = {name: column() for name in _TITLES}
        hint = label(
            "Move a slider and the whole run is redrawn. The last run stays as a ghost.",
            "muted",
            wrap=True,
        )
        content = column(
            label("What if…", "title"), hint, *self._holders.values(), STRETCH, margin=12, spacing=4
        )
        self.setLayout(column(scrolling(content)))
        session.document.changed.connect(self._follow)
        session.document.opened.connect(self._layout_keys.clear)

    def showEvent(self, event: QEvent) -> None:
        self._follow()

    def _follow(self) -> None:
        """A group is built again only when its keys change, so that a held slider survives."""
        if not self.isVisible():
            return
        scenario = self._session.document.scenario
        for name, title in _TITLES.items():
            part = getattr(scenario, name or "general")
            entries = part if name in REPEATED else (part,)
            layout_key = [(type(entry), entry.given_forms) for entry in entries]
            if layout_key != self._layout_keys.get(name):
                self._layout_keys[name] = layout_key
                clear(self._holders[name])
                heading = f"{title} ({len(entries)})" if name in REPEATED else title
                self._holders[name].addWidget(
                    self._fold(name, heading, partial(self._group, name), partial(_is_within, name))
                )

    def _fold(
        self,
        key: str,
        title: str,
        make: Callable[[], QWidget],
        holds: Callable[[str], bool],
        role: str = "section",
    ) -> Fold:
        """`holds` says whether a key's path is inside it. One with a warning starts open."""
        fold = _KeyFold(self._session.document, holds, title, make, key in self._open, role)
        fold.toggled.connect(
            lambda is_open: (self._open.add if is_open else self._open.discard)(key)
        )
        return fold

    def _group(self, name: str) -> QWidget:
        scenario = self._session.document.scenario
        if name in REPEATED:
            entries = [
                self._entry(name, number) for number in range(1, len(getattr(scenario, name)) + 1)
            ]
            return frame(column(*entries, row(button("Add", partial(self._add, name)), STRETCH)))
        chooser = (
            [control_for(self._session, f"{name}.{CHOSEN[name].key}")] if name in CHOSEN else []
        )
        return frame(column(*chooser, self._fields(name), margin=8), "card")

    def _entry(self, name: str, number: int) -> QWidget:
        path = f"{name}.{number}"

        def make() -> QWidget:
            pointing = (
                [button("Point in 3D", lambda: self._point_for(number))]
                if name == "targets"
                else []
            )
            actions = row(*pointing, STRETCH, button("Remove", lambda: self._edit({path: None})))
            return frame(column(self._fields(path), actions, margin=8), "card")

        if number == 1:
            self._open.add(path)
        return self._fold(
            path, f"{name[:-1].capitalize()} {number}", make, partial(_is_within, path), "more"
        )

    def _fields(self, place: str) -> Any:
        section: Section = dict(self._session.document.scenario.sections())[place]
        # Of the many ways to give an attitude, only the one in use is shown.
        form = (section.given_forms or section.forms or [()])[0]
        hidden = ["format", *(section.rivals(form[0]) if form else ())]
        declared = [one for one in section.parameters().values() if one.name not in hidden]
        main = [one for one in declared if one.main or one.name in form] or declared
        rest = [one for one in declared if one not in main]

        def path_of(one: Parameter) -> str:
            return f"{place}.{one.key}".lstrip(".")

        def fields(which: list[Any]) -> Any:
            return column(*(ScenarioField(self._session, path_of(one)) for one in which))

        more = (
            [
                self._fold(
                    f"{place}+",
                    f"{len(rest)} more",
                    lambda: frame(fields(rest)),
                    lambda path: path in map(path_of, rest),
                    "more",
                )
            ]
            if rest
            else []
        )
        chooser = [self._form_picker(place, form)] if form else []
        return column(*chooser, fields(main), *more, spacing=2)

    def _form_picker(self, place: str, form: tuple[str, ...]) -> Picker:
        forms = {names[0]: names for names in FORM_TITLES}

        def convert(name: str) -> None:
            section: Any = dict(self._session.document.scenario.sections())[place]
            outside = self._session.document.scenario.environment
            below = {
                "latitude_deg": rounded(math.degrees(outside.start_latitude)),
                "longitude_deg": rounded(math.degrees(outside.start_longitude)),
            }
            keys = section.written_as(forms[name]) if name in forms else below
            self._edit({f"{place}.{key}": value for key, value in keys.items()})

        titles = {name: FORM_TITLES[names] for name, names in forms.items()}
        if place != "initial" and self._session.document.scenario.orbit:
            titles[GROUND_FORM[0]] = "A place on the ground"
        picker = Picker(titles, convert, "How the attitude is given")
        picker.select(form[0])
        return picker

    def _add(self, name: str) -> None:
        scenario = self._session.document.scenario
        number = len(getattr(scenario, name)) + 1
        last_target = scenario.targets[-1].time if scenario.targets else -scenario.general.duration
        lightest = min(scenario.spacecraft.inertia[axis][axis] for axis in range(3))
        entries: dict[str, dict[str, Any]] = {
            "targets": {
                "time_s": rounded((last_target + scenario.general.duration) / 2),
                "euler_deg": [30, 0, 0],
            },
            "modes": {
                "frequency_rad_s": 2 * number,
                "damping_ratio": 0.01,
                "coupling": [rounded(0.3 * lightest**0.5 / number), 0, 0],
            },
            "failures": {"device": 1, "time_s": rounded(self._session.playback.time)},
            "marks": {"chart": "rate", "value": 1},
        }
        self._open.add(f"{name}.{number}")
        self._edit({f"{name}.{number}": entries[name]})

    def _edit(self, changes: dict[str, Any]) -> None:
        with self._session.reporting():
            self._session.document.edit(changes)
