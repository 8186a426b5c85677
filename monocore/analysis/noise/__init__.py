"""Measured data: whether a fall is more than noise, and the curve behind the noise."""
