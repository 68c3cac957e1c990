"""Built-in scenarios and lessons."""
