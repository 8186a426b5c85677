"""Data: the indices of a table's columns."""
