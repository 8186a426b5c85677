"""Reference cases, and a second method that shares no code with the library."""

import json
import os
from itertools import pairwise
from pathlib import Path

from scipy.integrate import quad
from scipy.optimize import brentq

EFFORT = int(os.environ.get("MONOCORE_FUZZ", "1"))  # above 1, fuzz tests take fresh input
ROOT = Path(__file__).parents[1]


def reference(name):
    return json.loads((ROOT / "tests" / "reference" / f"{name}.json").read_text(encoding="utf-8"))


def by_level_sets(h, cuts):
    """I and L of a bounded h that is continuous and monotone between the cuts."""
    end = cuts[-1]
    pieces = [(u + 1e-15, v - 1e-15) for u, v in pairwise(cuts)]

    def above(level):
        for u, v in pieces:
            first, last = h(u) > level, h(v) > level
            if first and last:
                yield u, v
            elif first or last:
                crossing = brentq(lambda t: h(t) - level, u, v, xtol=1e-15)
                yield (u, crossing) if first else (crossing, v)

    def integrands(level):
        intervals = list(above(level))
        border = end - sum(v - u for u, v in intervals)
        early = sum(min(v, border) - min(u, border) for u, v in intervals)
        return 2 * early, (end**2 - border**2 - sum(v * v - u * u for u, v in intervals)) / 2

    levels = sorted({h(t) for piece in pieces for t in piece})
    bands = [(low, high) for low, high in pairwise(levels) if high - low > 1e-13]
    options = {"epsabs": 1e-13, "epsrel": 1e-12, "limit": 400, "full_output": True}
    return tuple(
        sum(quad(lambda x, i=i: integrands(x)[i], *band, **options)[0] for band in bands)
        for i in (0, 1)
    )


def assert_accurate(result, first, second, tolerance=1e-9):
    """Within the tolerance, and within the stated errors. References have 13 digits."""
    for value, error, true in (
        (result.I, result.I_error, first),
        (result.L, result.L_error, second),
    ):
        assert abs(value - true) <= tolerance * true
        assert abs(value - true) <= error + 1e-13 * true
