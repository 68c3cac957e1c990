"""Finding a scenario's parameter by its path, such as "array.skew_deg"."""

import tomllib
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from physics.core.parameters import Parameter, Section, in_unit
from physics.scenario.hints import plain
from physics.scenario.model import Scenario
from physics.scenario.outline import CHOSEN
from physics.scenario.tables import spellings


@dataclass(frozen=True)
class Found:
    declared: Parameter | None
    """None for a key that picks a component, such as "steering.law"."""
    value: Any
    """In the unit that the path names."""


def find_parameter(scenario: Scenario, path: str) -> Found | None:
    place, _, key = plain(path).rpartition(".")
    if place in CHOSEN and key == CHOSEN[place].key:
        return Found(None, (scenario.law if place == "steering" else getattr(scenario, place)).name)
    section: Section | None = dict(scenario.sections()).get(place)
    if section is None or key not in spellings(type(section)):
        return None
    declared, size = spellings(type(section))[key]
    return Found(declared, in_unit(getattr(section, declared.name), size))


def as_written(scenario: Scenario, path: str) -> Parameter:
    """The parameter at a path, in the unit that the file gives it in, or else its usual one."""
    found, (place, _, _) = find_parameter(scenario, path), plain(path).rpartition(".")
    assert found is not None and found.declared is not None
    usual = f"{place}.{found.declared.key}".lstrip(".")
    return found.declared.spelt(written_keys(scenario).get(usual, usual).rpartition(".")[2].strip())


@lru_cache(maxsize=4)
def written_keys(scenario: Scenario) -> dict[str, str]:
    """For each key that the text sets: its usual path, and its path as spelt there."""
    return dict(_written_keys(scenario))


def _written_keys(scenario: Scenario) -> Iterator[tuple[str, str]]:
    document = tomllib.loads(scenario.text)
    tables: dict[str, Any] = {"": document}
    for name, value in document.items():
        for number, entry in enumerate(value if isinstance(value, list) else [value], 1):
            tables[plain(name)] = tables[f"{plain(name)}.{number}"] = entry
    for path, section in scenario.sections():
        known, prefix = spellings(type(section)), f"{path}." if path else ""
        for key, value in tables.get(path, {}).items():
            if plain(key) in known:
                yield prefix + known[plain(key)][0].key, prefix + key
            elif isinstance(value, str):  # the key that picks a component
                yield prefix + plain(key), prefix + key
