"""The ten properties of docs/mathematics.md, on seeded random functions."""

import numpy as np
import pytest

from monocore import analyze, analyze_data, comonotonic, estimate
from monocore.analysis.comonotonicity import distance

T = np.linspace(0, 1, 401)


def random_formula(rng):
    """A trend, a wave, a kink and a jump, in the letter u."""
    a, b, c, d = np.round(rng.uniform(-1, 1, 4), 3)
    wave, kink, jump = np.round([rng.uniform(5, 12), rng.random(), rng.random()], 3)
    return f"(({a})u + ({b}) sin({wave}u) + ({c}) abs(u - {kink}) + ({d})(u > {jump}))"


@pytest.fixture(params=range(8))
def rng(request):
    return np.random.default_rng(request.param)


def of(formula, argument="t", **options):
    return analyze(formula.replace("u", f"({argument})"), **options)


def indices(result):
    return np.array([result.I, result.L])


def close(expected):
    return pytest.approx(expected, rel=3e-9, abs=1e-13)


def test_1_zero_exactly_when_non_decreasing(rng):
    h = random_formula(rng)
    result = of(h)
    assert (result.I > 0) == (result.L > 0) == (np.diff(result.h(T)).min() < 0)
    a, b, c = np.round(rng.random(3), 3)
    assert indices(analyze(f"{a}(9t + sin(9t)) + {b} floor(5t) + max(t, {c})")).tolist() == [0, 0]


def test_2_the_integrals_meet_at_both_ends(rng):
    result = of(random_formula(rng))
    assert result.H(0) == result.C(0) == 0
    assert result.C(1) == pytest.approx(result.H(1), abs=1e-12)
    assert (result.H(T) >= result.C(T) - 1e-10).all()
    assert (np.diff(result.rearrangement(T)) >= 0).all()
    assert np.trapezoid(result.H(T) - result.C(T), T) == pytest.approx(result.L, abs=1e-5)


def test_3_shift_and_scale(rng):
    h, c = random_formula(rng), round(rng.uniform(0, 50), 2)
    assert indices(of(f"{h} - {c}")) == close(indices(of(h)))
    assert indices(of(f"{c}{h}")) == close(c * indices(of(h)))


def test_4_half_turn(rng):
    h = random_formula(rng)
    assert indices(of(f"-{h}", "1 - t")) == close(indices(of(h)))


def test_5_the_second_is_at_most_half_the_first(rng):
    result = of(random_formula(rng))
    assert result.L <= result.I / 2


def test_6_both_add_for_comonotonic_functions(rng):
    h = random_formula(rng)
    g = f"(exp{h} + floor(2{h}))"
    first, second, total = of(h), of(g), of(f"{h} + {g}")
    assert comonotonic(first, second)
    assert indices(total) == close(indices(first) + indices(second))
    t = np.linspace(0.013, 0.987, 40)
    assert total.rearrangement(t) == pytest.approx(
        first.rearrangement(t) + second.rearrangement(t), abs=1e-4
    )


def test_7_rearranging_is_a_contraction(rng):
    formula = random_formula(rng)
    h, g = of(formula), of(f"{formula} + 0.1{random_formula(rng)}")
    t = np.linspace(0, 1, 100_001)
    area = distance(h, g)
    assert area == pytest.approx(np.abs(h.h(t) - g.h(t)).mean(), rel=1e-3)
    assert np.abs(h.rearrangement(t) - g.rearrangement(t)).mean() <= area * 1.001
    assert (np.abs(indices(h) - indices(g)) <= 2 * area).all()


def test_8_the_second_counts_disordered_pairs(rng):
    steps = rng.integers(0, 6, 60) * rng.choice([1, 1.5], 60)
    drops = np.triu(np.maximum(steps[:, None] - steps, 0)).sum() / 60**2
    assert close(drops) == analyze_data(steps).L
    result = of(random_formula(rng))
    values = result.h((np.arange(2000) + 0.5) / 2000)
    assert (
        pytest.approx(np.triu(np.maximum(values[:, None] - values, 0)).mean(), abs=3e-4) == result.L
    )


def test_9_the_share(rng):
    h = random_formula(rng)
    up, down = of(h), of(h, decreasing=True)
    assert indices(down) == close(indices(of(f"-{h}")))
    assert up.share == close(up.L / (up.L + down.L))
    assert up.share + down.share == close(1)
    assert (analyze("t^2").share, analyze("-t^2").share) == close((0, 1))
    assert np.isnan(analyze("3").share)


def test_10_only_the_second_is_always_subadditive(rng):
    h, g = random_formula(rng), random_formula(rng)
    assert of(f"{h} + {g}").L <= of(h).L + of(g).L + 1e-9
    first, second = np.array([2, 0, 2, 0]), np.array([0, 0, 2, 2])
    assert [analyze_data(steps).I for steps in (first, second, first + second)] == [1, 0, 2]


def test_theorem_5_1(rng):
    h, start, length = (
        random_formula(rng),
        round(rng.uniform(-9, 9), 2),
        round(rng.uniform(0.1, 30), 2),
    )
    moved = of(h, f"(t - ({start}))/{length}", domain=(start, start + length))
    assert indices(moved) == close(indices(of(h)) * [length, length**2])


@pytest.mark.parametrize("points", ["left", "mid", "right", "random"])
def test_the_estimator_gives_the_indices_of_its_step_function(rng, points):
    estimated = estimate(random_formula(rng).replace("u", "t"), n=37, points=points)
    assert (np.abs(estimated.t * 37 - np.arange(37) - 0.5) <= 0.5 + 1e-12).all()
    assert indices(estimated) == close(indices(analyze_data(estimated.values)))
