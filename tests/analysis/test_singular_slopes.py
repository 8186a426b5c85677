"""Functions whose slope's formula is 0/0 on a stretch, or has a pole that digits cannot reach."""

import math

import pytest

from monocore import monotone_for, monotone_intervals

INF = math.inf


@pytest.mark.parametrize(
    ("formula", "falls"),
    [
        ("sqrt(max(x, 0)) - x", ((-INF, 0), (0.25, INF))),
        ("2sqrt(max(x - 10, 0)) - 0.1x, x >= 0", ((0, 10), (110, INF))),
        ("x + sqrt({x < 1: 0, x >= 1: x - 1})", ()),
        ("asin(min(x, 1)) + ln x", ()),
        ("sqrt(x floor(x)) - x, 0 <= x <= 0.9", ((0, 0.9),)),
    ],
)
def test_a_root_that_stays_at_zero_hides_no_other_term(formula, falls):
    found = monotone_intervals(formula)
    assert (found.falls, found.flats, found.undecided) == (falls, (), ())


def test_such_a_root_alone_is_constant():
    assert monotone_intervals("x sqrt(max(x, 0))").flats == ((-INF, 0),)


def test_a_threshold_counts_the_stretch_on_which_a_root_is_zero():
    found = monotone_for("sqrt(max(x, 0)) + a x", "a", (-2, 2), (-1, 0.25))
    assert found.verdict.endswith("for a ≥ 0")


@pytest.mark.parametrize(
    ("formula", "place"),
    [("ln(e^x - e x)", 1), ("ln(cosh(x - 1) - 1)", 1), ("ln(e^(2x) - 4e^x + 4)", math.log(2))],
)
def test_the_logarithm_of_a_double_zero_has_a_pole(formula, place):
    found = monotone_intervals(formula)
    [pole] = [point for point in found.points if point.kind == "pole"]
    assert (pole.x, pole.left, pole.right) == (pytest.approx(place), -INF, -INF)
    assert (found.falls, found.rises) == (((-INF, pole.x),), ((pole.x, INF),))


def kinds_of(found):
    return {point.x: point.kind for point in found.points if math.isfinite(point.x)}


@pytest.mark.parametrize(
    ("formula", "points"),
    [
        ("x^3 + sqrt(max(x - 1, 0))", {0: "stationary", 1: "sharp"}),
        ("sqrt(max(x, 0)) + min(x, 0)", {0: "sharp"}),
        ("acos(clip(x/2, -1, 1)) - x", {-2: "sharp", 2: "sharp"}),
        ("sqrt(abs(x) + x)", {0: "sharp"}),
        ("sqrt(max(x, 2) - x)", {2: "sharp"}),
        ("sqrt(max(x, 0)) + x^2 + x", {-0.5: "minimum", 0: "sharp"}),
        ("sqrt(x heaviside(x)) - x", {0: "minimum", 0.25: "maximum"}),
        ("(x (x > 0))^(1/4) - x/4", {0: "minimum", 1: "maximum"}),
    ],
)
def test_every_point_is_found_beside_a_root_that_stays_at_zero(formula, points):
    found = monotone_intervals(formula)
    assert (kinds_of(found), found.undecided) == (points, ())


@pytest.mark.parametrize("zero", ["x^2 - 4x + 4", "(e^x - e^2)^4"])
def test_a_slow_limit_at_a_multiple_zero_is_no_pole(zero):
    [_, hole, _] = monotone_intervals(f"atan(ln({zero}) + 2000)").points
    assert (hole.kind, hole.left) == ("hole", pytest.approx(-math.pi / 2))


@pytest.mark.parametrize(
    ("formula", "span"),
    [
        ("asin(sin(x)^2 + cos(x)^2) + x", (-INF, INF)),
        ("sqrt(1 - sin(x)^2 - cos(x)^2) + sqrt(x)", (0, INF)),
        ("asin(x (1/x)) + asin(x)", (-1, 1)),
    ],
)
def test_an_argument_that_stays_on_its_border_moves_no_end_of_the_domain(formula, span):
    assert monotone_intervals(formula).rises == (span,)


def test_no_stretch_runs_past_the_domain_where_the_waves_begin_to_crowd():
    for _, stop in monotone_intervals("atan(ln(sin(x^2 - 4x + 4)))").falls:
        assert math.sin((stop - 2) ** 2) == pytest.approx(0, abs=1e-9)
