import json
import math
import random

import numpy as np
import pytest

from monocore import MonocoreError, monotone_for
from tests.catalogue import ROOT

CASES = json.loads((ROOT / "tests/reference/questions.json").read_text("utf-8"))["thresholds"]
LINE, RIGHT = ("-inf", "inf"), (0, "inf")


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["typed"])
def test_reference_cases(case):
    arguments = case["typed"], case["parameter"], case["over"], case["domain"]
    found = monotone_for(*arguments, decreasing=case["decreasing"])
    assert list(found.intervals) == [pytest.approx(pair, rel=1e-8) for pair in case["monotone_for"]]
    assert "no proof" in repr(found)


@pytest.mark.parametrize(
    ("formula", "over", "domain", "words"),
    [
        ("x^3 + a x^2 + x", (-5, 5), LINE, "Non-decreasing on (−∞, ∞) for −√3 ≤ a ≤ √3."),
        # It falls again below the range, so "for a ≤ √3" would be false.
        ("x^3 + a x^2 + x", (0, 5), LINE, "for 0 ≤ a ≤ √3."),
        ("e^x - a x", (-3, 3), LINE, "for a ≤ 0."),
        ("a x^2 + x", (-2, 2), LINE, "for a = 0."),
        ("x^3 - |a - pi/3| x", (-3, 3), LINE, "for a = π/3."),
        ("x^3 + (a - 1e-7) x", (-1, 1), LINE, "for a ≥ 10⁻⁷."),
        ("x/a", (-1, 1), (0, 1), "for a > 0. It is refused for a = 0."),
        ("sqrt(x - a)", (-1, 1), (0, 1), "for −1 ≤ a ≤ 0. It is refused for 0 < a ≤ 1."),
        ("sin x", (0, 5), (0, "a"), "Non-decreasing on [0, a] for 0 < a ≤ π/2."),
        ("-ln(2 - a x)/ln(a)", (0, 5), (0, 1), "for 1 < a ≤ 2."),
        ("-{x < 1: (3a - 1)x + 4a, ln(x)/ln(a)}", (0.01, 2), LINE, "for 1/7 ≤ a ≤ 1/3."),
        ("x (floor(a) - 1)", (-2, 3), (0, 1), "for 1 ≤ a ≤ 3."),
        ("integrate(sin(s^2) + a, s, 0, t)", (-1, 2), (0, 6), "on [0, 6] for 1 ≤ a ≤ 2."),
        ("-sum((-x)^k/k, k, 1, a)", (1, 4), (0, 2), "for a = 1 and for a = 3."),
        ("x + a", (0, 1), (0, 1), "for every a from 0 to 1."),
        ("x^3 - (a - cos a)^2 x", (0, 1), LINE, "Near a = 0.7390851 it comes within rounding"),
    ],
)
def test_words(formula, over, domain, words):
    assert words in repr(monotone_for(formula, "a", over, domain)).replace("\n", " ")


@pytest.mark.parametrize("seed", range(10))
def test_a_ripple_against_its_closed_form(seed):
    draw = random.Random(seed)
    rate, centre, size = draw.uniform(7, 40), draw.uniform(-0.5, 0.5), 10 ** draw.uniform(0, 4)
    params = {"w": rate, "c": centre, "k": size}
    found = monotone_for("x + k (a - c) sin(w x)", "a", (-1, 1), params=params)
    reach = 1 / (rate * size)
    assert list(found.intervals) == [pytest.approx((centre - reach, centre + reach), rel=1e-8)]


def test_many_stretches():
    found = monotone_for("x sin(10a)", "a", (0, 5))
    assert np.ravel(found.intervals) == pytest.approx(np.arange(16) * math.pi / 10)


def test_a_callable():
    found = monotone_for(lambda t, a: t + a * np.sin(9 * t), "a", (0, 1))
    assert list(found.intervals) == [pytest.approx((0, 1 / 9), rel=1e-7)]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("a x", "b", (0, 1), (0, 1), {"a": 1}), "no parameter b. Choose one of: a"),
        (("a x + b", "a", (0, 1)), "b has no value"),
        (("a x", "a", (1, 0)), "smaller value to a larger"),
        (("a x", "a", (0, "inf")), "the range"),
        (("a x", "a", 1), "pair"),
        (("sum(x, k, 1, a)", "a", (1, 5000)), "counts terms"),
        (("dnorm(x, 0, a)", "a", (-2, -1)), "positive"),
    ],
)
def test_refusals(arguments, message):
    with pytest.raises(MonocoreError, match=message):
        monotone_for(*arguments)


@pytest.mark.parametrize(
    ("f", "over", "domain", "decreasing", "condition"),
    [
        ("1 - (1 + a x)^(-1/a)", (-0.5, 0.5), (0, "inf"), False, "for 0 < a ≤ 0.5"),
        ("(1 - (1 - a) x)^(1/(1 - a))", (0, 3), (0, "inf"), True, "for 1 < a ≤ 3"),
        ("exp(-(1 + a x)^(-1/a))", (-1, 1), None, False, "for −1 ≤ a < 0 and for 0 < a ≤ 1"),
        ("x^(2a)", (0.1, 1.7), (-1, 1), False, "for a = 1/2 and for a = 3/2"),
        ("log_a(2 - a x)", (0, 4), (0, 1), True, "for 1 < a ≤ 2"),
        ("(1 + x/a)^a", (0, 3), (0, "inf"), False, "for 0 < a ≤ 3"),
        ("exp(-x/a)", (-1, 1), (0, 1), True, "for a > 0"),
    ],
)
def test_no_value_counts_at_which_a_power_or_a_constant_is_not_real(
    f, over, domain, decreasing, condition
):
    found = monotone_for(f, "a", over, domain, decreasing=decreasing)
    assert (found.condition, found.undecided) == (condition, ())
