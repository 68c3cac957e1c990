"""What to say of a scenario: above the views, and beside a key that is doubtful or idle."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

from gui.model.session import Session
from physics.scenario.doubts import doubts
from physics.scenario.idle import idle_keys
from physics.scenario.model import Scenario
from physics.scenario.outline import CHOSEN
from render.common.fonts import font_notices

_idle_keys = lru_cache(maxsize=2)(idle_keys)  # every field asks, at every edit


@dataclass(frozen=True)
class Remark:
    text: str
    is_warning: bool
    is_idle: bool
    """The key can have no effect on the run as it stands."""


def remark_on(session: Session, path: str) -> Remark:
    scenario, section = _scenario_for(session, path), path.partition(".")[0]
    idle = _idle_keys(scenario)
    remedy = idle.get(path, "")
    if warnings := [doubt.text for doubt in doubts(scenario) if doubt.path == path]:
        return Remark(
            " ".join(text[:1].upper() + text[1:] for text in warnings), True, bool(remedy)
        )
    chooser = f"{section}.{CHOSEN[section].key}" if section in CHOSEN else path
    is_said_above = chooser != path and idle.get(chooser) == remedy
    return Remark(
        f"Has no effect; {remedy}." if remedy and not is_said_above else "", False, bool(remedy)
    )


def _scenario_for(session: Session, path: str) -> Scenario:
    """A hand steers through the law even where the scenario's own controller does not."""
    scenario, live = session.document.scenario, session.run.live
    if live and path.startswith("steering.") and not scenario.controller.uses_law:
        return live.scenario
    return scenario


def notices(session: Session, model_fault: Callable[[Scenario], str]) -> list[str]:
    """For above the views. Some may be empty."""
    scenario, ghost = session.document.scenario, session.ghost.current
    labels = [ghost.name if ghost else "", *(one.name for one in scenario.targets)]
    lines = [session.document.notice, *map(str, doubts(scenario)), *font_notices(*labels)]
    lines.append(model_fault(scenario))
    if (log := session.logs.provenance) and not session.run.exploring:
        lines += log.warnings
    return lines
