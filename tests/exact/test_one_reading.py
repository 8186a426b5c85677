"""From the text to the verdict, `analyze` and `prove` read the same exact numbers."""

import math
import random
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy as sp

from monocore import MonocoreError, analyze, monotone_intervals, prove
from tests.catalogue import EFFORT

T = sp.Symbol("t")


def check_line(formula, slope, params=None):
    """A line of slope -c on [0, 1] has I = c/2."""
    truth = float(max(-slope, 0)) / 2
    result, found = analyze(formula, params=params), prove(formula, params=params, seconds=0.05)
    context = formula, params
    assert found.monotone is (slope >= 0), context
    assert found.I[0] <= truth * (1 + 1e-15) and truth * (1 - 1e-15) <= found.I[1], context
    assert abs(result.I - truth) <= result.I_error + 1e-12 * truth, context


@pytest.mark.parametrize(
    ("formula", "params", "slope"),
    [
        ("choose(5, floor(0.3/0.1) + 2) t - 3t", None, -2),
        ("sum((-1)^(k+1) k t, k, 1, floor(100a))", {"a": 0.29}, 15),
        ("sum((-1)^(k+1) k t, k, 1, 100a)", {"a": "0.28999999999999"}, -14),
        ("t (floor(100a) - 28.5)", {"a": 0.29}, 0.5),
        ("t (floor(a) - 28.5)", {"a": "floor(100*0.29)"}, 0.5),
        ("t (floor(3a) - 0.5)", {"a": 1 / 3}, 0.5),
        ("t (floor(a) - 0.5)", {"a": Decimal("0.999999999999999999999")}, -0.5),
        ("t (floor(10a) - 6.5)", {"a": np.float32(0.7)}, 0.5),
        ("t (floor(1 - exp(-10000)) - 0.5)", None, -0.5),
        ("t (mod(0.3, 0.1) - 0.05)", None, -0.05),
        ("{0.1 + 0.2 > 0.3: t, -t}", None, -1),
        ("sqrt(0.3 - 3a) - t", {"a": 0.1}, -1),
        (T * (sp.floor(sp.Symbol("a") * 10**20) - 161803398874989484820), {"a": sp.GoldenRatio}, 0),
    ],
)
def test_constants_are_decided_exactly(here, formula, params, slope):
    check_line(formula, slope, params)


@pytest.mark.parametrize(
    ("formula", "first"),
    [
        ("t (floor(100 min(t + 1, 0.29)) - 29.5)", 0.25),
        ("-t floor(10 (0.1 + 0.7 floor(t + 1)))", 4),
    ],
)
def test_a_step_on_a_flat_argument_is_decided_exactly(formula, first):
    assert analyze(formula).I == pytest.approx(first, rel=1e-9)


@pytest.mark.parametrize("third", [1 / 3, 1 - 2 / 3, "0.333333333333333", "1/sqrt(9)"])
def test_an_odd_root_is_one_for_both(here, third):
    low, high = prove("-t^a", (-1, 1), {"a": third}, seconds=1).I
    assert low <= 3 <= high < 3.01
    assert analyze("-t^a", (-1, 1), {"a": third}).I == pytest.approx(3)


def test_the_meaning_of_a_computed_float_is_stated(here):
    notices = prove("a t", (math.sin(1), math.pi), {"a": 2 / 3}).notices
    assert notices == (
        "The float 0.8414709848078965 is read as exactly that decimal.",
        "The float 3.141592653589793 is read as π.",
        "The float 0.6666666666666666 is read as 2/3.",
    )


@pytest.mark.parametrize("decreasing", [False, True])
def test_a_divisor_that_is_zero_on_a_stretch_proves_nothing(here, decreasing):
    found = prove("atan(1/min(t, 0))", (-1, 1), decreasing=decreasing, seconds=0.5)
    assert found.monotone is not True and found.I[1] == math.inf
    assert "could not be shown that the function is defined" in str(found)


def random_number(rng):
    """A value of some numeric type near a whole number of hundredths, and what it means."""
    value = Fraction(rng.randint(1, 60), 100)
    kind = rng.choice(
        [float, np.float32, np.float64, Decimal, Fraction, str, sp.Rational, sp.Float]
    )
    if kind in (float, np.float32, np.float64, sp.Float):
        return kind(float(value)), value
    value += Fraction(rng.choice([-1, 0, 0, 1]), 10 ** rng.randint(12, 28))
    if kind in (Fraction, sp.Rational):
        return kind(value.numerator, value.denominator), value
    return kind(f"{value * 10**30}e-30"), value


def random_count(rng):
    """A whole number that floats may get wrong: its text, its parameters and its value."""
    given, a = random_number(rng)
    with mpmath.workdps(80):
        near = mpmath.mpf(a.numerator) / a.denominator
        irrational = int(mpmath.floor(100 * near + mpmath.exp(-40) * mpmath.sin(100 * near)))
    whole = round(100 * a)
    text, count = rng.choice(
        [
            ("floor(100a)", math.floor(100 * a)),
            ("ceil(a/0.01)", math.ceil(100 * a)),
            ("round(100a + 0.5)", math.floor(100 * a + 1)),
            ("(100a - mod(100a, 1))", math.floor(100 * a)),
            ("floor(100a + exp(-40) sin(100a))", irrational),
            (f"{{100a >= {whole}: 3, 4}}", 3 if 100 * a >= whole else 4),
            (f"(2 + sign(a - {whole}/100))", 2 + (100 * a > whole) - (100 * a < whole)),
        ]
    )
    return text, {"a": given}, count


@pytest.mark.slow
def test_random_counts_in_exponents_sums_and_steps(here):
    rng = random.Random(0 if EFFORT == 1 else None)
    for _ in range(60 * EFFORT):
        n, params, count = random_count(rng)
        formula, slope = rng.choice(
            [
                (f"(-1)^({n}) t", (-1) ** count),
                (f"sum((-1)^k k t, k, 1, {n})", sum((-1) ** k * k for k in range(count + 1))),
                (f"product(-1, k, 1, {n}) t", (-1) ** count),
                (f"t (choose({n} + 1, {n}) - {count} - 1.5)", -0.5),
                (f"t ({n} - {count} + 0.5)", 0.5),
                (f"t (mod({n}, 2) - 0.5)", count % 2 - 0.5),
            ]
        )
        check_line(formula, slope, params)


def test_a_float_for_a_named_number_means_that_number(here):
    assert prove("cos x", (math.pi, 2 * math.pi)).monotone
    assert prove("x^3 + a x^2 + x", (-2, 2), {"a": -math.sqrt(3)}).monotone
    for f, domain, verdict in [
        ("tan x", (-math.pi / 2, math.pi / 2), "Rises on (−π/2, π/2)."),
        ("1/(1 - ln x)", (1, math.e), "Rises on [1, e)."),
    ]:
        assert monotone_intervals(f, domain).verdict == verdict


@pytest.mark.parametrize("call", [analyze, monotone_intervals, prove])
def test_a_constant_divisor_of_zero_is_refused_by_all(call):
    with pytest.raises(MonocoreError, match="divides by 0 everywhere"):
        call("exp(-x/s)", (1, 2), {"s": 0})
