"""Built-in scenarios and lessons. `load_scenario` is the public interface."""

from lessons.library import load_scenario

__all__ = ["load_scenario"]
