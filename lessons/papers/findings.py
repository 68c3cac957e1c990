"""A row of a paper's table, and the rules that give it a verdict.

A number is reproduced if ours rounds to it or is within 3%, approximate within 25%, and otherwise
not reproduced. A statement is reproduced if the test named in its row passes. Where the inputs are
ours and not the paper's, agreement earns only "assumed".
"""

from decimal import Decimal
from typing import NamedTuple

CLOSE, NEAR = 0.03, 0.25


class Finding(NamedTuple):
    figure: str
    published: str
    computed: str
    verdict: str
    note: str


HEADINGS = Finding._fields


def number(figure: str, published: str, computed: float, note: str = "") -> Finding:
    """`published` is written with the digits that the paper prints."""
    half_a_digit = 10.0 ** int(Decimal(published).as_tuple().exponent) / 2
    miss, size = abs(computed - float(published)), abs(float(published))
    if miss <= max(CLOSE * size, half_a_digit):
        verdict = "reproduced"
    else:
        verdict = "approximate" if miss <= NEAR * size else "not reproduced"
    return Finding(figure, published, f"{computed:.4g}", verdict, note)


def statement(figure: str, published: str, computed: str, holds: bool, note: str = "") -> Finding:
    return Finding(figure, published, computed, "reproduced" if holds else "not reproduced", note)


def assumed(figure: str, published: str, computed: str, holds: bool, note: str = "") -> Finding:
    return Finding(figure, published, computed, "assumed" if holds else "not reproduced", note)
