"""Guidance: from a list of targets to a planned reference motion. One file each."""

from physics.components import discover
from physics.guidance.base import Guidance

GUIDANCE = discover(__name__, Guidance)
