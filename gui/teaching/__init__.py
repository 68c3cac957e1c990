"""The course and its player."""
