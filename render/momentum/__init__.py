"""The parts of the momentum view."""
