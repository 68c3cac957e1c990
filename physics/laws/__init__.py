"""Steering laws: from a wanted momentum rate to gimbal rates. One file each."""

from physics.components import discover
from physics.laws.base import Law

LAWS = discover(__name__, Law)
