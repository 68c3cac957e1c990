"""Controls that edit the document's scenario, and follow it when something else does."""

from functools import partial

from PyQt5.QtCore import Qt, pyqtSignal
from PyQt5.QtWidgets import QWidget

from gui.model.session import Session
from gui.panels.controls.field import Field, without_origin
from gui.panels.controls.key_remark import KeyRemark
from gui.panels.controls.model_choice import model_button
from gui.widgets.buttons import check_box
from gui.widgets.inputs import Picker
from gui.widgets.layouts import clear, column, row
from gui.widgets.text import Note, label, plain_tip
from physics.control.laws import Law
from physics.core.errors import InputError
from physics.run.by_hand import SUBSTITUTE_LAW
from physics.scenario.lookup import as_written, find_parameter
from physics.scenario.outline import CHOSEN


class ScenarioField(Field):
    def __init__(self, session: Session, path: str) -> None:
        self._document = session.document
        declared, place = as_written(self._document.scenario, path), path.rpartition(".")[0]
        self.path = f"{place}.{declared.usual_key}".lstrip(".")
        self._spelt_path = f"{place}.{declared.key}".lstrip(".")
        super().__init__(
            declared,
            self._read(),
            lambda value, gesture: self._document.edit({self._spelt_path: value}, gesture),
        )
        if self.path == "spacecraft.model":
            self._row.addWidget(model_button(session, self))
        self.remark = KeyRemark(session, self.path, self)
        self.layout().addWidget(self.remark)
        self._document.changed.connect(self._follow)

    def _read(self) -> object:
        found = find_parameter(self._document.scenario, self._spelt_path)
        self.is_present = found is not None
        return found.value if found else None

    def _follow(self) -> None:
        value = self._read()
        self.setEnabled(self.is_present)
        if self.is_present:
            self.show_value(value)


class ComponentPicker(Picker):
    """Picks the array, law, controller, guidance or servo. A law that does not suit is greyed."""

    refused = pyqtSignal(str)

    def __init__(self, session: Session, section: str) -> None:
        super().__init__({}, name=section)
        self._session, self._section, self._choice = session, section, CHOSEN[section]
        self.picked.connect(self._pick)
        session.document.changed.connect(self.follow)
        session.run.changed.connect(self.follow)
        self.follow()

    def further_titles(self) -> dict[str, str]:
        scenario = self._session.document.scenario
        code = {"steering": scenario.user_law, "controller": scenario.user_controller}
        own = code.get(self._section)
        return {own.name: f"{own.title}: {own.path.name}"} if own else {}

    def follow(self) -> None:
        scenario, is_law = self._session.document.scenario, self._section == "steering"
        kinds = self._choice.registry
        objections = {
            name: self._objection(kind) if is_law else None for name, kind in kinds.items()
        }
        titles = {
            name: kind.title + (f" – {objections[name]}" if objections[name] else "")
            for name, kind in kinds.items()
        }
        is_idle = is_law and not (scenario.controller.uses_law or self._session.run.exploring)
        is_unknown = is_law and self._shows_log
        none = "Unknown: a log" if is_unknown else "None: open loop"
        self.offer(titles | self.further_titles() | ({"": none} if is_idle or is_unknown else {}))
        for index, (name, kind) in enumerate(kinds.items()):
            self.model().item(index).setEnabled(not objections[name])
            self.setItemData(index, plain_tip(kind.summary()), Qt.ToolTipRole)
        current = scenario.law if is_law else getattr(scenario, self._section)
        if is_law and self._session.run.exploring and scenario.steering.plans_ahead:
            current = scenario.user_law or kinds[SUBSTITUTE_LAW]
        self.select("" if is_idle or is_unknown else current.name)
        self.setEnabled(not is_idle)
        self.setToolTip(
            plain_tip(
                "This scenario's controller drives the gimbals itself."
                if is_idle
                else "Choose a law to fly it with the log as its ghost."
                if is_unknown
                else current.summary()
            )
        )

    def _objection(self, law: type[Law]) -> str | None:
        is_blind = law.plans_ahead and self._session.run.exploring
        unsuited = law.objection(self._session.document.scenario.hardware)
        return unsuited or ("it cannot know where your hand will go" if is_blind else None)

    @property
    def _shows_log(self) -> bool:
        history = self._session.run.history
        return history is not None and history.log is not None

    def _pick(self, name: str) -> None:
        if name in self._choice.registry and self._section == "steering" and self._shows_log:
            self._session.show_log(as_ghost=True)  # even if it is the scenario's own law
        try:
            if name in self._choice.registry:
                self._session.document.edit(
                    {f"{self._section}.{self._choice.key}": name}, browsing=True
                )
            self.refused.emit("")
        except InputError as error:
            self.refused.emit(without_origin(error))
        self.follow()


def control_for(session: Session, path: str) -> QWidget:
    """For any key that `find_parameter` knows."""
    found = find_parameter(session.document.scenario, path)
    if found and found.declared:
        return ScenarioField(session, path)
    section = path.partition(".")[0].lower()
    picker, note, holder = ComponentPicker(session, section), Note(), QWidget()
    picker.refused.connect(note.say)
    holder.setLayout(
        column(
            row(label("Law" if section == "steering" else section.capitalize()), (picker, 1)),
            note,
            KeyRemark(session, f"{section}.{CHOSEN[section].key}", holder),
            spacing=1,
        )
    )
    return holder


class FailureSwitches(QWidget):
    """Breaks a device from the start."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.boxes: dict[tuple[int, str], QWidget] = {}
        self._layout_key: tuple[object, ...] | None = None
        self.setLayout(column(spacing=3))
        session.document.changed.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        scenario = self._session.document.scenario
        layout_key = scenario.hardware.count, scenario.array.kind.failures
        if layout_key != self._layout_key:
            self._layout_key, self.boxes = layout_key, {}
            clear(self.layout())
            kinds = {"gimbal-locked": "Lock gimbal", "rotor-stopped": "Stop rotor"}
            for kind in scenario.array.kind.failures:
                devices = range(1, scenario.hardware.count + 1)
                self.boxes |= {
                    (n, kind): check_box(str(n), partial(self._switch, n, kind)) for n in devices
                }
                for first in devices[::4]:
                    cells = [self.boxes.get((n, kind)) or label() for n in range(first, first + 4)]
                    self.layout().addLayout(
                        row(
                            (label(kinds[kind] if first == 1 else ""), 2),
                            *((cell, 1) for cell in cells),
                        )
                    )
        broken = {(failure.device, failure.type) for failure in scenario.failures}
        for key, box in self.boxes.items():
            box.setChecked(key in broken)

    def _switch(self, device: int, kind: str, is_broken: bool) -> None:
        document = self._session.document
        failures = [
            {"device": one.device, "type": one.type, "time_s": one.time}
            for one in document.scenario.failures
            if (one.device, one.type) != (device, kind)
        ]
        try:
            document.edit(
                {"failures": failures + [{"device": device, "type": kind}] * is_broken or None}
            )
        except InputError as error:
            self._session.problem.emit(str(error))
            self._follow()
