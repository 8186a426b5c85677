import math

import numpy as np
import pytest

from monocore import analyze
from monocore.analysis.defined import find_trouble
from monocore.formula.problem import read_problem


@pytest.mark.parametrize(
    ("formula", "domain", "places", "working"),
    [
        ("tan t", (0, 3), [(math.pi / 2,) * 2], ("0", "1.5")),
        ("1/t", (0, 1), [(0, 0)], ("0.1", "1")),
        ("1/t^2", (-1, 2), [(0, 0)], ("0.1", "2")),
        ("sqrt(t - 1/2)", (0, 1), [(0, 0.5)], ("0.5", "1")),
        ("ln(t)/(t - 2)", (-1, 3), [(-1, 0), (2, 2)], ("0.1", "1.9")),
        ("sqrt(t - 2)", (0, 1), [(0, 1)], ("2", "3")),
    ],
)
def test_the_trouble_and_an_interval_without_it(formula, domain, places, working):
    trouble = find_trouble(read_problem(formula, domain, None))
    assert np.array(trouble.places) == pytest.approx(np.array(places), abs=0.005)
    assert trouble.working == working
    assert analyze(formula, working).converged


def test_no_interval_is_offered_for_a_function_without_values():
    assert find_trouble(read_problem("sqrt(-1 - t^2)", (0, 1), None)).working is None
