"""Proofs out to infinity and of whole tables. Each verdict is checked in mpmath."""

import random
import subprocess
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

import mpmath as mp
import pytest
import sympy as sp

import monocore
from monocore import prove
from monocore.applications.whole_support import ratio_problem
from monocore.exact.proof import find_proof
from monocore.exact.table import proof
from monocore.exact.table.result import table_of
from tests.catalogue import EFFORT, reference

ANSWERS = reference("answers")
LINE, HALF_LINE = ("-inf", "inf"), (0, "inf")


def typed(case):
    return case["typed"]


def proved_table(intervals):
    table = table_of(intervals)
    return table.with_proof(*proof.findings(table))


@pytest.mark.parametrize("case", ANSWERS["theorems"], ids=typed)
def test_theorems_are_proved_strictly(here, case):
    found = prove(case["typed"], case["domain"], decreasing=case["decreasing"])
    assert (found.monotone, found.strict, found.I) == (True, True, (0, 0))
    assert f"strictly {'de' if case['decreasing'] else 'in'}creasing on" in found.statement


@pytest.mark.parametrize("case", ANSWERS["lookalikes"], ids=typed)
def test_lookalikes_are_refuted(here, case):
    found = prove(case["typed"], case["domain"], decreasing=case["decreasing"])
    assert found.monotone is False and not found.strict
    assert "There are no indices on" in repr(found)


@pytest.mark.parametrize(
    ("f", "domain", "statement"),
    [
        ("x - atan x", HALF_LINE, "h(x) = x − arctan x is strictly increasing on [0, ∞)."),
        ("tan(x)/x", (0, "pi/2"), "is strictly increasing on (0, π/2)."),
        ("(e^x - 1)/x", LINE, "strictly increasing on (−∞, ∞), wherever it is defined."),
        ("ln(ln x)", (1, "inf"), "is strictly increasing on (1, ∞)."),
        ("max(x, 0)", LINE, "is non-decreasing on (−∞, ∞)."),
        ("x + sqrt(x^2)", LINE, "is non-decreasing on (−∞, ∞)."),
        ("x + sqrt(x^2)", (-1, 2), "is non-decreasing on [−1, 2]."),
        ("floor(x)", LINE, "h(x) = ⌊x⌋ is non-decreasing on (−∞, ∞)."),
        ("{x < 5: x, 5}", HALF_LINE, "is non-decreasing on [0, ∞)."),
        ("frac(x)", (0, 1), "on [0, 1], apart from its value at 1."),
        ("x - sin x cos x", LINE, "is strictly increasing on (−∞, ∞)."),
        ("dgamma(x, 3)/(1 - pgamma(x, 3))", HALF_LINE, "is strictly increasing on [0, ∞)."),
        ("-1/x", LINE, "h(x) = −1/x is not non-decreasing on (−∞, ∞)."),
        ("gamma(x)", (2, "inf"), "h(x) = Γ(x) is strictly increasing on [2, ∞)."),
        ("atan(x) (x + 1)", HALF_LINE, "(arctan x)(x + 1) is strictly increasing on [0, ∞)."),
        ("digamma(x) - ln x", HALF_LINE, "is strictly increasing on (0, ∞)."),
        ("x + sin(x)/2e3", LINE, "h(x) = x + (sin x)/(2×10³) is strictly increasing on (−∞, ∞)."),
        ("ln(cosh x)/x", HALF_LINE, "is strictly increasing on (0, ∞)."),
        ("((2^x + 3^x)/2)^(1/x)", HALF_LINE, "is strictly increasing on (0, ∞)."),
        ("x - mod(x, 1)/2", HALF_LINE, "is strictly increasing on [0, ∞)."),
        ("x + mod(x, 1)/2", HALF_LINE, "is not non-decreasing on [0, ∞)."),
        ("x + abs(sin x)", LINE, "is strictly increasing on (−∞, ∞)."),
        ("x - e^(x - 10^6)", HALF_LINE, "is not non-decreasing on [0, ∞)."),
        (
            "sqrt(x + 0.2501) gamma(x + 1/2)/gamma(x + 1)",
            HALF_LINE,
            "not non-decreasing on [0, ∞).",
        ),
        ("e^(tan x)", (0, "pi/2"), "is strictly increasing on [0, π/2)."),
        ("-x e^(1/x)", (0, 1), "is strictly increasing on (0, 1]."),
        ("-x e^(1/x)", (0, 2), "is not non-decreasing on (0, 2]."),
        ("e^(1/x)/(x (e^(1/x) - 1))^2", HALF_LINE, "is strictly increasing on (0, ∞)."),
        ("-(2^x + 3^x)^(1/x)", HALF_LINE, "is strictly increasing on (0, ∞)."),
        ("x acot(x)", HALF_LINE, "is strictly increasing on [0, ∞)."),
        ("1/acot(x)", HALF_LINE, "is strictly increasing on [0, ∞)."),
        ("atanh(x)/x", (0, 1), "is strictly increasing on (0, 1)."),
        ("x + besselj(0, x)", HALF_LINE, "is non-decreasing on [0, ∞) is not decided."),
    ],
)
def test_the_statement_says_what_is_proved(here, f, domain, statement):
    assert prove(f, domain).statement.endswith(statement)


@pytest.mark.parametrize(
    ("f", "line"),
    [
        ("(e^x - 1)/x", "x exp(x) − exp(x) + 1 by its largest term"),
        ("(1 + 1/x)^x, x > 0", "ln(1 + 1/x) − 1 by the first term of its series in 1/x;"),
        ("x + abs(sin x), x >= 0", "On [0, 4π], interval arithmetic gives h′ ≥ 0."),
    ],
)
def test_the_argument_names_the_test_that_passed(here, f, line):
    argument = prove(f, None if "," in f else LINE).argument
    assert line in argument and " or by " not in argument


@pytest.mark.parametrize("f", ["-e^(1/x) (x - 10^-30)^2", "-e^(1/x) (x - 10^-200)^2"])
def test_a_fall_very_near_a_steep_end_is_never_proved_away(here, f):
    assert prove(f, (0, 1), seconds=1).monotone is not True


def test_the_statement_of_an_order_names_its_distributions(here):
    X, Y = (monocore.distribution("lognormal", mu=mu) for mu in (0, 1))
    found = find_proof(ratio_problem(X, Y, "likelihood", X.support), decreasing=False)
    ratio = "dlnorm(x, 1, 1)/dlnorm(x, 0, 1)"
    assert found.statement == f"h(x) = {ratio} is strictly increasing on (0, ∞)."


def test_the_call_that_repeats_a_proof_can_be_read(here):
    assert "prove('x^2 + sqrt(3) x', ('0', 'inf'))" in prove("x² + √3 x", HALF_LINE).latex


def test_the_argument_of_a_table_goes_from_left_to_right():
    assert proved_table(monocore.monotone_intervals("|x^2 - 1|")).argument.splitlines() == [
        "On (−∞, −1), h′ < 0, by interval arithmetic.",
        "On (−1, −1/4), h′ > 0, by interval arithmetic.",
        "On [−1/4, 1/4], h″ < 0, by interval arithmetic. So h′ has just one zero there, at 0.",
        "On (1/4, 1), h′ < 0, by interval arithmetic.",
        "On (1, ∞), h′ > 0, by interval arithmetic.",
        "On each such interval, h is analytic.",
        "At −1 and 1, h is continuous.",
    ]


def test_the_theorem_of_a_table_has_the_exact_places_of_the_table():
    assert "(−arccos(−1/3), arccos" in monocore.variation_table("x + 3 sin x", seconds=60).statement


@pytest.mark.parametrize("domain", [LINE, (-2, 2)])
def test_at_a_threshold(here, domain):
    found = prove("x^3 + a x^2 + x", domain, {"a": "-sqrt(3)"})
    assert found.strict and "x³ + ax² + x, with a = −√3, is" in found.statement
    assert "1/√3" in found.argument


def test_a_function_with_a_gap_is_refused():
    with pytest.raises(monocore.MonocoreError, match=r"not real on \(−1, 1\)"):
        prove("sqrt(x^2 - 1)", LINE)


def test_the_latex_compiles_and_its_call_repeats_the_proof(here, tmp_path, needs):
    proofs = [
        prove("dnorm(x)/(1 - pnorm(x))", HALF_LINE),
        prove("{θ < 1: θ, α θ^2}", (0.25, "inf"), {"alpha": "pi/2"}),
        prove("x - 1e-300 x^2", HALF_LINE),
        prove("x^3 - a x", (1, "inf"), {"a": "1/2e3"}),
        prove(sp.Symbol("rate") * sp.Symbol("x") ** 3, HALF_LINE, {"rate": 2}),
    ]
    start = r"\documentclass{article}\usepackage{amsmath,amsthm}\newtheorem{proposition}{P}"
    parts = [start, r"\begin{document}", *(found.latex for found in proofs), r"\end{document}"]
    (tmp_path / "p.tex").write_text("\n".join(parts), encoding="ascii")
    command = [needs("pdflatex"), "-interaction=nonstopmode", "-halt-on-error", "p.tex"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert run.returncode == 0, run.stdout[-1500:]
    for found in proofs:
        call = found.latex.partition("% To repeat it: ")[2].splitlines()[0]
        again = eval(call, {"monocore": monocore})  # noqa: S307
        assert again.statement.replace("·", "×") == found.statement.replace("·", "×")


@pytest.mark.parametrize("case", ANSWERS["tables"] + ANSWERS["periods"][:3], ids=typed)
def test_tables_are_proved(case):
    table = proved_table(monocore.monotone_intervals(case["typed"], case.get("domain")))
    assert table.proved and "no proof" not in repr(table)
    assert "strictly" in table.statement and table.argument


@pytest.mark.parametrize(
    ("f", "statement"),
    [
        (
            "x^3/(e^x - 1), x > 0",
            "(0, x₁), and strictly decreasing on (x₁, ∞), where x₁ ≈ 2.82143937.",
        ),
        ("(x - 1)^2 + exp(-40x)", "decreasing on (−∞, x₁), where x₁ ≈ 1.00000000."),
        ("{x < 1: x, x^2}", "is strictly increasing on (−∞, ∞)."),
        ("{x < 1: x, x - 5}", "is strictly increasing on (−∞, 1) and (1, ∞)."),
        ("{x < pi: sin x, x - pi}, x > 0", "increasing on (0, π/2) and (π, ∞)"),
        ("max(x, 1 - x)", "strictly increasing on (0.5, ∞)"),
        ("x + sin x, x >= 0", "is strictly increasing on (0, ∞)."),
        ("g(h) = h^3", "f(h) = h³ is strictly increasing on (−∞, ∞)."),
        ("x^3 - x", "strictly decreasing on (−1/√3, 1/√3)."),
        ("f'(x) = x - 1", "h, with h′(x) = x − 1, is strictly increasing on (1, ∞), and"),
        ("sin^2 x, x >= 0", "On (0, ∞), this repeats with the period 2π."),
        ("sin x, 0 <= x <= 100", "has the signs of its whole table on (0, 100), with 34 points."),
    ],
)
def test_the_theorem_of_a_table_calls_no_rounded_place_exact(f, statement):
    assert statement in proved_table(monocore.monotone_intervals(f)).statement


def test_a_turn_gets_a_letter_that_is_free():
    intervals = monocore.monotone_intervals("x^4 + x_1 x^2 + x", params={"x_1": -3})
    assert "where x₂ ≈ −1.30083957" in proved_table(intervals).statement


def test_a_witness_beyond_floats_is_short(here):
    assert len(prove("ln(x)/x^0.001", (1, "inf")).verdict) < 80


def test_a_table_at_a_threshold():
    intervals = monocore.monotone_intervals("x^3 + a x^2 + x", params={"a": "-sqrt(3)"})
    assert proved_table(intervals).proved


def test_a_place_without_a_name_is_proved_by_its_derived_form():
    assert monocore.variation_table("1/(e^x - 200)", seconds=60).proved


HIDDEN_DROPS = [
    "{x < pi: x, x - exp(-200)}",
    "{x < 1: x, 2x - 1 - 10^-400}",
    "{x == 1: 1 + 10^-20, x}",
]


@pytest.mark.parametrize(
    "f",
    [
        *HIDDEN_DROPS,
        "h'(x) = cos x + (1 - cos(10^-50)) x",
        "x sin x",
        "x - 1e-200*1e-200 x^2",
        "int_0^x e^(t^2) dt",
    ],
)
def test_a_table_that_is_not_complete_is_not_proved(f):
    assert not proved_table(monocore.monotone_intervals(f)).proved


@pytest.mark.parametrize(
    ("f", "claimed"),
    [
        ("x^3 - x", "x"),  # two turns
        ("x^3", "x"),  # a stationary point
        ("(x^2 - 1)/(x - 1)", "x"),  # a hole
        ("{x < 1/3: x, x - 1/1000}", "x"),
        ("x - 1e-250 x^3", "x"),
        ("cbrt(x) + x", "sqrt(x)"),  # values in a gap
        ("(x - 1.000001)^2", "(x - 1)^2"),
        ("sin x + x^2/10^40", "sin x"),
        ("x + floor(x) - floor(x/10^9) 5", "x + floor(x)"),
    ],
)
def test_the_table_of_another_function_is_not_proved(f, claimed):
    wrong = replace(
        monocore.monotone_intervals(f), course=monocore.monotone_intervals(claimed).course
    )
    assert not proved_table(wrong).proved


def test_the_proof_wins_over_the_search():
    wrong = replace(
        monocore.monotone_intervals("x^3 - x"), course=monocore.monotone_intervals("x").course
    )
    table = proved_table(wrong)
    assert wrong.monotone is True and table.intervals.monotone is False
    assert table.signs == (None,) and "the search has missed a turn in (−∞, ∞)" in repr(table)


def number(text):
    return mp.mpf(Fraction(text).numerator) / Fraction(text).denominator


# Each is positive for x > 0. With u for a smaller such function, and p for a number.
PARTS = {
    "({u})^{p}": lambda u, p: u**p,
    "({u})^(-{p})": lambda u, p: u**-p,
    "{p} ({u})": lambda u, p: p * u,
    "({p} + {u})": lambda u, p: p + u,
    "ln(1 + {u})": lambda u, p: mp.log1p(u),
    "sqrt({p} + {u})": lambda u, p: mp.sqrt(p + u),
    "atan({u})": lambda u, p: mp.atan(u),
    "tanh({u})": lambda u, p: mp.tanh(min(u, 10**6)),
    "(1 + {p} + sin({u}))": lambda u, p: 1 + p + mp.sin(u),
    "max({u}, {p})": lambda u, p: max(u, p),
}
GROWTHS = {
    "exp({p} x)": lambda x, p: mp.exp(p * x),
    "exp(-{p} x)": lambda x, p: mp.exp(-p * x),
    "cosh({p} x)": lambda x, p: mp.cosh(p * x),
    "(1 + 1/x)^(x + {p})": lambda x, p: (1 + 1 / x) ** (x + p),
    "(ln(x + {p} + 1) - digamma(x + {p}))": lambda x, p: mp.log(x + p + 1) - mp.digamma(x + p),
    "lgamma(x + 2 + {p})": lambda x, p: mp.loggamma(x + 2 + p),
    "(2^x + exp({p} x))^(1/x)": lambda x, p: (2**x + mp.exp(p * x)) ** (1 / x),
    "ln(cosh({p} x))": lambda x, p: mp.log(mp.cosh(p * x)),
    "exp({p}/x)": lambda x, p: mp.exp(p / x),
    "acot({p} x)": lambda x, p: mp.acot(p * x),
    "erfc({p} x)": lambda x, p: mp.erfc(p * x),
}
NUMBERS = ["1", "2", "3", "0.5", "0.499", "0.501", "0.999", "1.001", "1.5", "0.01"]
WEIGHTS = ["1", "-1", "2", "-0.5", "1e-6", "-1e-6", "-1e-30", "-1e-120", "1e-120"]


def positive_function(rng, depth):
    """Its text, and the same in mpmath."""
    p = rng.choice(NUMBERS)
    if depth == 0:
        return "x", lambda x: x
    if rng.random() < 0.3:
        (first, f), (second, g) = (positive_function(rng, depth - 1) for _ in range(2))
        if rng.random() < 0.5:
            return f"({first})*({second})", lambda x: f(x) * g(x)
        return f"({first})/({second})", lambda x: f(x) / g(x)
    if depth == 1 and rng.random() < 0.4:
        text, growth = rng.choice(list(GROWTHS.items()))
        return text.format(p=p), lambda x: growth(x, number(p))
    (text, outer), (inner, f) = rng.choice(list(PARTS.items())), positive_function(rng, depth - 1)
    if "sin" in text and any(name in inner for name in ("exp", "cosh", "erfc")):
        return inner, f  # mpmath would need endless digits
    return text.format(u=inner, p=p), lambda x: outer(f(x), number(p))


def function_with_a_tail(rng):
    (first, f), (second, g) = (positive_function(rng, rng.randint(0, 3)) for _ in range(2))
    weight = rng.choice(WEIGHTS)
    return f"{first} + ({weight})*({second})", lambda x: f(x) + number(weight) * g(x)


def rise(f, s, t):
    """1, -1, or 0 if 900 digits cannot tell."""
    with mp.workdps(900):
        before, after = f(number(s)), f(number(t))
        return int(mp.sign(after - before)) * (
            abs(after - before) > abs(before) * mp.mpf(10) ** -500
        )


def far_pairs(rng, low):
    """Near each other and far apart, at all sizes."""
    powers = [rng.uniform(-3, 3) for _ in range(12)] + [rng.uniform(3, 140) for _ in range(12)]
    points = sorted(Fraction(low) + Fraction(10**power) for power in powers)
    return [*pairwise(points), *((x, x + Fraction(1, 10**150)) for x in points)]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(20 * EFFORT))
def test_no_verdict_on_a_tail_is_false(here, seed):
    rng = random.Random(seed)
    (text, f), low = function_with_a_tail(rng), rng.choice([0, 1, 3])
    try:
        proofs = {way: prove(text, (low, "inf"), decreasing=way < 0, seconds=1) for way in (1, -1)}
        table = proved_table(monocore.monotone_intervals(text, (low, "inf")))
    except monocore.MonocoreError:
        return
    pairs = far_pairs(rng, low)
    for way, found in proofs.items():
        if found.witness:
            assert rise(f, *map(str, found.witness)) != way, text
        elif found.monotone:
            assert [pair for pair in pairs if rise(f, *pair) == -way] == [], text
    for stretch in table.intervals.course.stretches if table.proved else ():
        inside = [(s, t) for s, t in pairs if stretch.start < s and t < stretch.stop]
        assert {rise(f, *pair) for pair in inside} <= {0, stretch.direction}, text
    if (x := table.proof.wrong_at) is not None:
        assert rise(f, Fraction(x), Fraction(x) + Fraction(1, 10**150)) != -table.proof.true_sign
