import numpy as np
import pytest

from monocore import analyze, comonotonic


@pytest.mark.parametrize(
    ("h", "g", "expected"),
    [
        ("sin(7t)", "exp(sin(7t))", True),
        ("sin(7t)", "max(sin(7t), 0)", True),
        ("floor(3t)", "t", True),
        ("2", "sin(9t)", True),
        ("sin(t)^2 + cos(t)^2", "sin(9t)", True),
        ("|t - 0.3|^-0.5", "-(t - 0.3)^2", True),
        ("{t < 1/3: 0, t}", "{t < 1/3: -t, 1}", True),
        ("t", "-t", False),
        ("sin(7t)", "sin(7t + 0.001)", False),
        ("t", "t + {0.3 < t < 0.300001: 1, 0}", False),
    ],
)
def test_comonotonicity(h, g, expected):
    test = comonotonic(h, g)
    assert bool(test) == bool(comonotonic(g, h)) == expected
    if not expected:
        assert np.diff(analyze(h).h(test.pair)) > 0 > np.diff(analyze(g).h(test.pair))
