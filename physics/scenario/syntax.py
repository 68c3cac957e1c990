"""Parsing TOML, with a named cause for the slips that people make most."""

import re
import tomllib
from typing import Any

_COMMA_NUMBER = r"[-+]?\d+,\d+(?:[eE][-+]?\d+)?"
# 54,73 alone, or a list such as [1,5, 2,5] or [1,5; 2] whose commas cannot all be separators.
_DECIMAL_COMMA = re.compile(
    rf"^\s*(?P<key>[\w.-]+)\s*=\s*(?P<value>{_COMMA_NUMBER}"
    rf"|\[\s*{_COMMA_NUMBER}(?:,\s+{_COMMA_NUMBER})+\s*\]"
    rf"|\[[-+\d,\s]*\d,\d[-+\d,\s]*;[-+\d,;\s]*\])\s*(?:#.*)?$"
)
_HEADER = re.compile(r"^\s*\[+\s*([A-Za-z][\w.-]*)\s*\]+")


def parse_toml(text: str, problems: list[str]) -> dict[str, Any] | None:
    """The document, or None if it is past reading. Each fault is added to `problems`."""
    lines, section, in_text = text.split("\n"), "", False
    for index, line in enumerate(lines):
        in_text ^= (line.count('"""') + line.count("'''")) % 2 == 1
        if in_text or len(line) > 2000:
            continue
        if header := _HEADER.match(line):
            section = f"{header[1]}."
        elif slip := _DECIMAL_COMMA.match(line):
            mended = re.sub(r"(?<=\d),(?=\d)", ".", slip["value"]).replace(";", ",")
            problems.append(
                f"{section}{slip['key']}: {slip['value']} on line {index + 1} has a decimal "
                f"comma; write {mended}"
            )
            lines[index] = f"{slip['key']} = {mended}"  # so that the other faults are found too
    try:
        return tomllib.loads("\n".join(lines))
    except tomllib.TOMLDecodeError as error:
        place = re.search(r"at line (\d+)", str(error))
        quoted = f": {lines[int(place[1]) - 1].strip()[:80]!r}" if place else ""
        problems.append(
            f"not valid TOML: {error}{quoted}. Each line should read key = value, with text "
            "in quotes"
        )
    except (RecursionError, ValueError):
        problems.append(
            "not valid TOML: a value is nested too deeply or is far too long; shorten it"
        )
    return None
