"""The numerical method: cells, poles and the exact rearrangement. It needs only NumPy."""
