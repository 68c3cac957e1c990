"""Scenario files: their sections, and how they are read, checked and changed."""
