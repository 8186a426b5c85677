"""Closed forms of the indices: derived where SymPy can, otherwise recognised from their digits."""
