"""Sketch: a function drawn by hand."""
