"""Controllers: from the attitude and its reference to a wanted momentum rate. One file each."""

from physics.components import discover
from physics.controllers.base import Controller

CONTROLLERS = discover(__name__, Controller)
