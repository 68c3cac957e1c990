"""Changing a scenario by changing its text, so that the user's comments and layout survive."""

import re
import tomllib
from collections.abc import Mapping, MutableMapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import tomlkit

from physics.control.user_controller import UserController
from physics.control.user_law import UserLaw
from physics.core.errors import InputError
from physics.core.files import check_writable, write_text
from physics.core.parameters import Section
from physics.scenario.hints import plain
from physics.scenario.model import Scenario
from physics.scenario.model_file import bring_model
from physics.scenario.outline import CHOSEN, FIXED, REPEATED
from physics.scenario.reading import read_scenario
from physics.scenario.sections import FORMAT, General
from physics.scenario.syntax import as_pasted, parse_toml
from physics.scenario.tables import spellings

Changes = Mapping[str, Any]
"""Values by path, such as "array.skew_deg" or "targets.2.time_s". None removes a key or entry;
setting one entry past the last, or a key of it, adds that entry."""


def changed(scenario: Scenario, changes: Changes) -> Scenario:
    """Choosing a built-in law or controller also puts the user's own aside."""
    chosen = set(map(plain, changes))
    return read_scenario(
        changed_text(scenario.text, changes, scenario.origin),
        scenario.origin,
        None if "steering.law" in chosen else scenario.user_law,
        None if "controller.type" in chosen else scenario.user_controller,
        scenario.folder,
    )


def with_user_code(scenario: Scenario, code: UserLaw | UserController) -> Scenario:
    law = code if isinstance(code, UserLaw) else scenario.user_law
    controller = code if isinstance(code, UserController) else scenario.user_controller
    return read_scenario(scenario.text, scenario.origin, law, controller, scenario.folder)


def save_scenario(scenario: Scenario, path: Path) -> Scenario:
    """Its model goes with it into another folder. Returns the scenario as it is there."""
    check_writable(path)
    folder, model = path.parent.resolve(), scenario.spacecraft.model
    if model and (name := bring_model(scenario.folder, model, folder)) != model:
        scenario = changed(scenario, {"spacecraft.model": name})
    has_format = "format" in map(plain, tomllib.loads(scenario.text))
    write_text(path, scenario.text if has_format else f"format = {FORMAT}\n{scenario.text}")
    return replace(scenario, origin=str(path), folder=folder)


def parse_value(text: str, path: str) -> Any:
    """A TOML value; a bare word is a string."""
    problems: list[str] = []
    document = parse_toml(f"value = {text.strip()}", problems)
    if document is None:
        if text.strip().startswith(("[", "{")):
            raise InputError(
                f"{path}: {text!r:.60} is not a TOML value; check its brackets and commas"
            )
        return text.strip()
    if problems:
        raise InputError(f"{path}: {text.strip()} has a decimal comma; write decimals with a point")
    return document["value"]


def changed_text(text: str, changes: Changes, origin: str) -> str:
    problems: list[str] = []
    text = as_pasted(text)
    if not changes or parse_toml(text, problems) is None or problems:
        return text  # reading it reports what is wrong
    choosers = {f"{name}.{choice.key}" for name, choice in CHOSEN.items()}
    document = tomlkit.parse(text)
    for path in sorted(changes, key=lambda path: plain(path) not in choosers):
        try:
            _apply(document, path.strip().split("."), _storable(changes[path]))
        except (AttributeError, LookupError, TypeError, ValueError):
            raise InputError(
                f"{origin}: {path}: there is no such place to set. Write section.key, or for a "
                "list of sections the entry's number too, as in targets.1.time_s"
            ) from None
    edited = tomlkit.dumps(document)
    if re.search("[\\ud800-\\udfff]", edited):  # bytes that the terminal's encoding could not read
        raise InputError(f"{origin}: a value holds bytes that are not text; type it as UTF-8")
    return edited


def _storable(value: Any) -> Any:
    return value.tolist() if hasattr(value, "tolist") else value


def _key_in(table: Mapping[str, Any], name: str) -> str:
    return next((key for key in table if plain(key) == plain(name)), name)


def _apply(document: Any, path: list[str], value: Any) -> None:
    name, key = plain(path[0]), _key_in(document, path[0])
    if len(path) == 1:
        _set(document, General, path[0], value)
    elif name in REPEATED:
        if isinstance(document.get(key), Mapping):  # a lone [targets] table
            document[key] = [document.pop(key).unwrap()]
        _apply_to_entry(document.setdefault(key, tomlkit.aot()), name, path[1:], value)
    else:
        (field,) = path[1:]
        table = document.setdefault(key, tomlkit.table())
        before = _section_of(name, table)
        _set(table, before, field, value)
        # What only the old law, array or controller understood goes with it.
        after = _section_of(name, table)
        foreign = after.not_inherited if after is not before else ()
        for stale in spellings(before).keys() - (spellings(after).keys() - set(foreign)):
            table.pop(_key_in(table, stale), None)


def _apply_to_entry(entries: Any, name: str, path: list[str], value: Any) -> None:
    index = range(len(entries) + 1).index(int(path[0]) - 1)
    if path[1:]:
        (field,) = path[1:]
        if index == len(entries) and value is not None:
            entries.append({})
        _set(entries[index], REPEATED[name], field, value)
    elif value is None:
        del entries[index]
    elif index == len(entries):
        entries.append(dict(value))
    else:
        entries[index] = dict(value)


def _section_of(name: str, table: Mapping[str, Any]) -> type[Section]:
    if name not in CHOSEN:
        return FIXED.get(name, Section)
    choice = CHOSEN[name]
    picked = table.get(_key_in(table, choice.key), choice.default)
    return choice.registry.get(plain(str(picked)), Section)


def _set(table: MutableMapping[str, Any], section: type[Section], key: str, value: Any) -> None:
    known, key, comment = spellings(section), _key_in(table, key), ""
    if plain(key) in known:
        name = known[plain(key)][0].name
        same = [name, *(section.rivals(name) if value is not None else ())]
        for other in [other for other in table if other != key and plain(other) in known]:
            if known[plain(other)][0].name in same:
                comment = getattr(getattr(table[other], "trivia", None), "comment", "")
                del table[other]
    if value is None:
        table.pop(key, None)
    elif comment:  # it follows its value from one unit to the other
        table[key] = tomlkit.item(value).comment(comment)
    else:
        table[key] = value
