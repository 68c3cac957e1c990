"""Arrangements of CMGs."""

from physics.arrays.base import Array
from physics.components import discover

ARRAYS = discover(__name__, Array)
