"""From the text of a scenario file to a Scenario, or to a list of everything wrong with it."""

from pathlib import Path
from typing import Any

from physics.control.user_controller import UserController
from physics.control.user_law import UserLaw
from physics.core.errors import InputError
from physics.scenario.checks import ENTRY_LIMITS, conflicts, law_conflicts, section_conflicts
from physics.scenario.hints import plain, suggestion
from physics.scenario.model import Scenario
from physics.scenario.outline import CHOSEN, FIXED, REPEATED
from physics.scenario.sections import FORMAT, General
from physics.scenario.syntax import as_pasted, parse_toml, refuse_newer_format
from physics.scenario.tables import MOST_PROBLEMS, read_table, spellings

SECTION_NAMES = (*CHOSEN, *FIXED, *REPEATED)


def read_scenario(
    text: str,
    origin: str,
    user_law: UserLaw | None = None,
    user_controller: UserController | None = None,
    folder: Path = Path(),
) -> Scenario:
    problems: list[str] = []
    text = as_pasted(text)
    document = parse_toml(text, problems)
    if document is not None:
        parts = _read_sections(document, origin, problems)
        if user_controller and parts["controller"]:
            parts["controller"] = user_controller.in_place_of(parts["controller"])
        clashes = section_conflicts(parts)
        problems += clashes + law_conflicts(parts, user_law)
        if all(part is not None for part in parts.values()) and not clashes:
            scenario = Scenario(text, origin, user_law=user_law, folder=folder, **parts)
            problems += conflicts(scenario)
            if not problems:
                return scenario
    if len(problems) > MOST_PROBLEMS:
        problems[MOST_PROBLEMS:] = ["there are more faults than these; is this a scenario file?"]
    raise InputError(*(f"{origin}: {problem}" for problem in problems))


def _read_sections(document: dict[str, Any], origin: str, problems: list[str]) -> dict[str, Any]:
    top, tables = {}, {}
    for key, value in document.items():
        if plain(key) == "format":
            refuse_newer_format(value, FORMAT, origin)
        if plain(key) not in SECTION_NAMES:
            top[key] = value
        elif plain(key) in tables:
            problems.append(f"{key}: this section appears twice; merge them")
        else:
            tables[plain(key)] = value

    parts: dict[str, Any] = {
        "general": read_table(General, top, "", problems, SECTION_NAMES, _homes)
    }
    for name in (*FIXED, *CHOSEN):
        table = tables.get(name, {})
        if not isinstance(table, dict):
            problems.append(f"{name}: must be a section; write [{name}] on a line of its own")
            parts[name] = None
        elif name in FIXED:
            parts[name] = read_table(FIXED[name], table, name, problems, (), _homes)
        else:
            parts[name] = _read_chosen(name, table, problems)
    for name in REPEATED:
        parts[name] = _read_repeated(name, tables.get(name, []), problems)
    return parts


def _homes(path: str) -> dict[str, str]:
    """Where each key belongs, for one that was put in the section at `path`."""
    places: dict[str, list[str]] = {}
    for key in spellings(General):
        places[key] = ["at the top of the file, above every [section]"]
    for name, section in (FIXED | REPEATED).items():
        for key in spellings(section):
            places.setdefault(key, []).append(
                f"under [{name}]" if name in FIXED else f"under [[{name}]]"
            )
    for name, choice in CHOSEN.items():
        places.setdefault(choice.key, []).append(f"under [{name}], as {name}.{choice.key}")
        owners: dict[str, list[str]] = {}
        for option, component in choice.registry.items():
            for key in spellings(component):
                owners.setdefault(key, []).append(option)
        for key, options in owners.items():
            if name == path:  # the same word in another section would mean something else
                places[key] = [f"with {choice.key} = {' or '.join(options)}"]
            else:
                places.setdefault(key, []).append(f"under [{name}]")
    here = {key: homes[:1] for key, homes in places.items() if homes[0].startswith("with ")}
    return {key: " or ".join(homes) for key, homes in (places | here).items()}


def _read_chosen(name: str, table: dict[str, Any], problems: list[str]) -> Any:
    choice = CHOSEN[name]
    picks = [value for key, value in table.items() if plain(key) == choice.key] or [choice.default]
    picked = plain(str(picks[0]))
    if len(picks) > 1:
        problems.append(f"{name}.{choice.key}: is given twice; keep only one")
    if picked not in choice.registry:
        problems.append(
            f"{name}.{choice.key}: {picks[0]!r:.40} is not known; "
            f"{suggestion(picked, choice.registry)}"
        )
        return None
    rest = {key: value for key, value in table.items() if plain(key) != choice.key}
    return read_table(choice.registry[picked], rest, name, problems, [choice.key], _homes)


def _read_repeated(name: str, tables: Any, problems: list[str]) -> tuple[Any, ...] | None:
    tables = [tables] if isinstance(tables, dict) else tables
    if not isinstance(tables, list) or not all(isinstance(table, dict) for table in tables):
        problems.append(f"{name}: must be sections; write [[{name}]] above each one")
        return None
    if len(tables) > ENTRY_LIMITS[name]:
        problems.append(f"{name}: has {len(tables)} entries; the limit is {ENTRY_LIMITS[name]}")
        return None
    entries = tuple(
        read_table(REPEATED[name], table, f"{name}.{number}", problems, (), _homes)
        for number, table in enumerate(tables, 1)
    )
    return None if any(entry is None for entry in entries) else entries
