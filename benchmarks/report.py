"""The one table that every benchmark prints."""

from collections.abc import Iterable

Row = tuple[str, str, str, bool]
"""What, measured, target, and whether it is met."""


def print_rows(rows: Iterable[Row]) -> int:
    """In Markdown, as each arrives. Returns the exit status: 1 if a target is missed."""
    print("| What | Measured | Target | Met |\n|---|---|---|---|")
    status = 0
    for what, measured, target, is_met in rows:
        print(f"| {what} | {measured} | {target} | {'yes' if is_met else '**no**'} |", flush=True)
        status |= not is_met
    return status
