import math

import pytest

from monocore import MonocoreError, distribution, weighted_premium

EXPONENTIAL = distribution("exponential")


def premium(X, weight, strength):
    return weighted_premium(X, weight, None if strength is None else {"lambda": strength})


@pytest.mark.parametrize(
    ("X", "weight", "strength", "expected"),
    [
        (EXPONENTIAL, "x", None, 2),
        (EXPONENTIAL, "e^(x/2)", None, 2),
        (EXPONENTIAL, "x e^(-2x)", None, 2 / 3),
        (EXPONENTIAL, "esscher", 0.99, 100),
        (EXPONENTIAL, "kamps", 1, 1.5),
        (EXPONENTIAL, "tail", 2000, 2001),
        (EXPONENTIAL, "size-biased", -0.9, 0.1),
        (distribution("normal", mean=1, sd=2), "esscher", 10, 41),
        (distribution("pareto", shape=1.2), "1", None, 6),
        (distribution("gamma", shape=0.1), "x^2", None, 2.1),
        (distribution("beta", alpha=0.3, beta=0.2), "x", None, 1.3 / 1.5),
        (distribution("lognormal", mu=8, sigma=2), "x", None, math.exp(14)),
    ],
)
def test_premiums(X, weight, strength, expected):
    found = premium(X, weight, strength)
    assert abs(found.premium - expected) <= found.error <= 1e-6 * expected
    assert found.loading == pytest.approx(expected - X.scipy.mean(), abs=1e-6 * expected)


def test_a_falling_weight_undercharges():
    found = weighted_premium(EXPONENTIAL, "x e^(-2x)")
    assert found.loading < 0 < found.weight.I


@pytest.mark.parametrize(
    ("X", "weight", "strength", "cause"),
    [
        (EXPONENTIAL, "sin x", None, "negative"),
        (EXPONENTIAL, "100 - x", None, "negative"),
        (EXPONENTIAL, "(x - 2)^2 - 0.0001", None, "negative"),
        (EXPONENTIAL, "sqrt(x - 1)", None, "undefined"),
        (EXPONENTIAL, "0", None, "is 0"),
        (EXPONENTIAL, "esscher", 1, "infinite"),
        (EXPONENTIAL, "1/x", None, "infinite"),
        (EXPONENTIAL, "1/|x - 1|", None, "infinite"),
        (distribution("lognormal", sigma=0.25), "esscher", 0.01, "infinite"),
        (distribution("weibull", shape=0.95), "esscher", 0.1, "infinite"),
        (distribution("pareto", shape=3), "size-biased", 2, "infinite"),
        (distribution("cauchy"), "1", None, "no finite expectation"),
    ],
)
def test_refusals(X, weight, strength, cause):
    with pytest.raises(MonocoreError, match=cause):
        premium(X, weight, strength)
