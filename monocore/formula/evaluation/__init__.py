"""A tree to numbers."""
