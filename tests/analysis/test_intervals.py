import json
import math
import random

import mpmath
import numpy as np
import pytest

from monocore import MonocoreError, analyze, monotone_intervals
from tests.catalogue import ROOT

QUESTIONS = json.loads((ROOT / "tests/reference/questions.json").read_text("utf-8"))


def near(pairs, rel=1e-9):
    return [pytest.approx(tuple(map(float, pair)), rel=rel, abs=0) for pair in pairs]


@pytest.mark.parametrize("case", QUESTIONS["intervals"], ids=lambda case: case["typed"])
def test_reference_cases(case):
    found = monotone_intervals(case["typed"], case["domain"])
    assert list(found.rises) == near(case["rises"])
    assert list(found.falls) == near(case["falls"])
    assert (found.monotone, found.complete) == (case["monotone"], True)
    low, high = found.window
    assert all(low <= x <= high for x in found.course.places)
    assert "no proof" in repr(found)


@pytest.mark.parametrize("case", QUESTIONS["endless"], ids=lambda case: case["typed"])
def test_endless_reference_cases(case):
    assert monotone_intervals(case["typed"]).monotone == case["monotone"]


@pytest.mark.parametrize(
    "formula", ["sin x", "tan x", "x - floor(x)", "gamma(x)", "besselj(0, x)", "sin(1/x)"]
)
def test_endless_turns_are_said_to_go_on(formula):
    found = monotone_intervals(formula)
    assert not found.complete
    assert not found.monotone
    assert found.verdict.endswith("This goes on without end.")
    assert 1 < np.ptp(found.window) < 40


def test_many_turns_that_end_are_all_found():
    found = monotone_intervals("x^2 + 5000 sin x")
    x = np.linspace(-2600, 2600, 2_000_001)
    assert found.complete
    assert len(found.course.places) == np.count_nonzero(np.diff(2 * x + 5000 * np.cos(x) > 0))


@pytest.mark.parametrize(
    ("formula", "words"),
    [
        ("(x^2 + 1)/(x - 1)", "Local maximum 2 − 2√2 at x = 1 − √2."),
        ("-1/x", "Rises on (−∞, 0) and (0, ∞). Yet it is not non-decreasing as a whole."),
        ("x ln x", "Rises on [1/e, ∞). Falls on (0, 1/e]. It is not defined on (−∞, 0]."),
        ("(x^2 - 1)/(x - 1)", "Rises on (−∞, ∞). It has no value at x = 1."),
        ("1/x - 1/(e^x - 1)", "Falls on (−∞, ∞). It has no value at x = 0. It tends to 1 as"),
        ("{x < 0: -x, x < 1: x + 1, 0}", "Rises on [0, 1). Falls on (−∞, 0), and by a jump at"),
        ("acos(2x/(1 + x^2))", "Falls on [−1, 1]. Local maximum π at x = −1."),
        ("e^(1/x)", "0 as x → 0 from below, ∞ as x → 0 from above and 1 as x → ∞."),
        ("x^2 + 5000 sin x", "[−14.1315, −11.0000]"),
        ("(x - 1000)^4 - 1e-6(x - 1000)^2", "[999.9992929, 1000] and [1000.000707, ∞)"),
        ("ln(x)/x^0.001", "beyond the reach of floats"),
        ("max(x, 0)", "Rises on [0, ∞). Constant on (−∞, 0]."),
    ],
)
def test_words(formula, words):
    assert words in " ".join(monotone_intervals(formula).sentences)


@pytest.mark.parametrize("power", range(-15, 16, 3))
def test_turns_have_eight_digits_at_any_scale(power):
    scale = 10.0**power
    found = monotone_intervals("(x/s)^3 - 7x/s", params={"s": scale})
    assert list(found.falls) == near([np.array([-1, 1]) * scale * math.sqrt(7 / 3)])
    found = monotone_intervals("x^3 e^(-x/s)", (0, "inf"), {"s": scale})
    assert list(found.rises) == near([(0, 3 * scale)])


@pytest.mark.parametrize("seed", range(40))
def test_rational_functions_against_the_roots_of_their_slopes(seed):
    draw, P = random.Random(seed), np.polynomial.Polynomial
    top = P([draw.randint(-9, 9) for _ in range(draw.randint(2, 4))] + [1])
    poles = [k + 0.37 for k in draw.sample(range(-6, 6), draw.randint(1, 3))]
    bottom = P.fromroots(poles)
    slope = (top.deriv() * bottom - top * bottom.deriv()).trim(1e-9)
    roots = mpmath.polyroots(slope.coef[::-1].tolist(), maxsteps=500, extraprec=200)
    turns = [float(root.real) for root in roots if abs(root.imag) < 1e-20]
    text = " + ".join(f"({c:g}) x^{k}" for k, c in enumerate(top.coef))
    found = monotone_intervals(f"({text})/({' '.join(f'(x - ({p:.2f}))' for p in poles)})")
    assert found.course.places == pytest.approx(sorted(turns + poles), rel=1e-8)
    assert found.course.poles == pytest.approx(sorted(poles))
    for start, stop in found.falls:
        assert slope((max(start, min(stop, 0) - 9) + min(stop, max(start, 0) + 9)) / 2) < 0


def test_a_callable_needs_a_finite_interval():
    assert list(monotone_intervals(np.sin, (0, 7)).falls) == near([(np.pi / 2, 1.5 * np.pi)], 1e-8)
    with pytest.raises(MonocoreError, match="finite interval"):
        monotone_intervals(np.sin)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("sin(",), "bracket"),
        (("a x",), "a has no value"),
        (("x", ("inf", "inf")), "both ends are ∞"),
        (("x", ("inf", 0)), "wrong order"),
        (("sqrt(-1 - x^2)",), "not real"),
        (("x", (0, math.nan)), "interval"),
    ],
)
def test_refusals(arguments, message):
    with pytest.raises(MonocoreError, match=message):
        monotone_intervals(*arguments)


def test_analyze_shares_the_method_and_points_to_it():
    assert list(analyze("t^3 - t", (-1000, 1000)).falls) == near([(-(3**-0.5), 3**-0.5)])
    turn = mpmath.findroot(
        lambda t: mpmath.diff(lambda x: x * mpmath.tanh(mpmath.log1p(mpmath.exp(x))), t), -1.2
    )
    assert list(analyze("x tanh(ln(1 + e^x))", (-60, 60)).falls) == near([(-60, turn)])
    for arguments in (("x", (0, math.inf)), ("1/x", (-1, 1))):
        with pytest.raises(MonocoreError, match="monotone_intervals"):
            analyze(*arguments)


@pytest.mark.parametrize(
    ("formula", "interval", "words"),
    [
        ("x^3 - 6x^2 + 9x + 1", (0, 1), "Beyond that, it falls on [1, 3]."),
        ("x^2", (-1, 1), "Beyond that, it falls on (−∞, −1]."),
        ("e^x", (0, 1), "Beyond that, no fall was found."),
        ("-1/x", (1, 2), "It is non-decreasing on each branch, but not as a whole."),
        ("asin x", (-1, 1), ""),
    ],
)
def test_what_lies_beyond_an_interval(formula, interval, words):
    assert monotone_intervals(formula).wording.beyond(interval, -1) == words


@pytest.mark.parametrize("formula", ["ln(floor(x))", "floor(ln x)", "x floor(1/x)"])
def test_each_listed_step_ends_in_a_listed_jump(formula):
    found = monotone_intervals(formula)
    ends = {x for stretch in (*found.rises, *found.falls, *found.flats) for x in stretch}
    jumps = {point.x for point in found.points if point.kind == "jump"}
    assert ends - jumps <= set(found.course.span)


def test_waves_that_are_equally_slow_at_all_scales_are_followed_without_a_break():
    assert len(monotone_intervals("floor(ln x)").course.undecided) == 2  # toward 0 and ∞


@pytest.mark.parametrize(
    ("formula", "words"),
    [
        ("tan x", "It is non-decreasing on each branch, but not as a whole."),
        ("tan x + x^3", "As a whole, it falls across a pole or a gap."),
    ],
)
def test_a_drop_across_endless_poles_is_not_called_a_fall_somewhere(formula, words):
    assert monotone_intervals(formula).wording.beyond((0, 1), against=-1) == words


def test_nothing_is_said_to_happen_where_the_search_ends():
    assert [point.kind for point in monotone_intervals("ln(x)/x^0.001").points] == ["end", "end"]


@pytest.mark.parametrize("scale", ["10^100", "10^150"])
def test_an_exponential_that_takes_over_beyond_the_search_is_seen(scale):
    assert monotone_intervals(f"x - exp(x/{scale})", (0, "inf")).monotone is False
