"""The table of variations, against printed keys and SymPy's own slopes."""

import json
import math
import random
import subprocess
from itertools import pairwise

import numpy as np
import pytest
import sympy as sp

import monocore
from monocore.cli import main
from monocore.exact.table import derivative, forms
from monocore.exact.table.labels import typeset_name
from monocore.exact.table.result import table_of
from monocore.formula.problem import evaluate, read_value
from monocore.formula.reading.parser import parse
from tests.catalogue import EFFORT, reference

ANSWERS = reference("answers")


def table(f, domain=None, params=None):
    """With its forms found in this process, however long that takes."""
    bare = table_of(monocore.monotone_intervals(f, domain, params))
    return bare.with_forms(list(forms.findings(bare))[-1])


def values_of(text, points, params=None):
    return monocore.monotone_intervals(text, params=params).values(np.array(points))


def number_of(form, **letters):
    return float(sp.sympify(form.text).subs(letters))


def typed(case):
    return case["typed"]


@pytest.mark.parametrize("case", ANSWERS["tables"], ids=typed)
def test_tables_agree_with_their_keys(case):
    found = table(case["typed"], case["domain"])
    first, *inner, last = found.points
    assert [first.x, last.x] == pytest.approx([float(end) for end in case["span"]])
    assert list(found.signs) == case["signs"]
    for point, key in zip(inner, case["points"], strict=True):
        assert point.kind == key["kind"]
        assert point.exact_x.status == "exact"
        assert [point.x, number_of(point.exact_x)] == pytest.approx([key["x"]] * 2, abs=1e-12)
        if "value" in key:
            assert point.exact_value.status == "exact"
            assert number_of(point.exact_value) == pytest.approx(key["value"], abs=1e-12)
    points, shown = [-1.7, -0.3, 0.4, 1.3], found.layout().derivative.text
    expected = values_of(case["derivative"], points)
    assert values_of(shown, points) == pytest.approx(expected, nan_ok=True)


@pytest.mark.parametrize("case", ANSWERS["letters"], ids=typed)
def test_turns_are_given_in_letters(case):
    points = table(case["typed"], params=case["params"]).points
    turns = [point for point in points if point.kind in ("maximum", "minimum")]
    other = {name: 1.37 * value for name, value in case["params"].items()}
    values = {name: read_value(value, name) for name, value in other.items()}
    for turn, keys in zip(turns, case["turns"], strict=True):
        for form, key in zip((turn.exact_x, turn.exact_value), keys, strict=True):
            tree = parse(key, frozenset(other), constant=True).tree
            assert number_of(form, **other) == pytest.approx(evaluate(tree, values))


@pytest.mark.parametrize(
    ("f", "params", "sentence"),
    [
        ("x^2 ln x - a x", {"a": 1}, "Local minimum −1 at x = 1."),
        (
            "a sin x + b cos x",
            {"a": 3, "b": 4},
            "Local maximum √(a² + b²) at x = arctan(a/b) + 2kπ.",
        ),
        ("(x^2 + a)/(x - 1)", {"a": 3}, "Falls on [1 − √(a + 1), 1) and (1, √(a + 1) + 1]."),
        ("e^(-a t) - e^(-b t), t >= 0", {"a": 1, "b": 2}, "Rises on [0, ln(a/b)/(a − b)]."),
        ("sin(100 pi t)", None, "Local maximum 1 at t = 1/200 + k/50."),
        ("ln(cos x)", None, "Rises on (−π/2 + 2kπ, 2kπ]."),
        ("x^4 + a x^2 + b x", {"a": -2, "b": 0}, "Local minimum −1 at x = −1."),
        ("a sin(w x)", {"a": 2, "w": 3}, "Local maximum a at x = π/(2w) + 2πk/w."),
        ("cos(2x) + sin x", None, "Local maximum 9/8 at x = arcsin(1/4) + 2kπ."),
        ("sin(b x)", {"b": -2}, "Local maximum 1 at x = π/(2b) + 2πk/b."),
        ("x^2 - 2a x, 0 <= x <= 2", {"a": 2}, "Falls on [0, 2]."),
        ("sin(x)/tan(x)", None, "It has no value at x = 2kπ, π/2 + 2kπ, π + 2kπ and 3π/2 + 2kπ."),
        ("x^4 - 2a x^2", {"a": 0}, "Rises on [0, ∞)."),
        ("(x^2 - a)/(x - 1)", {"a": 1}, "Rises on (−∞, 1) and (1, ∞)."),
        ("ln(x)/x^a", {"a": 2}, "Local maximum 1/(ae) at x = e^(1/a), about (1.649, 0.1839)."),
        ("a sin x", {"a": 2}, "Local maximum a at x = π/2 + 2kπ."),
        ("e^x - a x", {"a": 1}, "Local minimum a − a ln a at x = ln a, that is (0, 1)."),
        ("{x < 1: x^2, 3 - x}", None, "Local maximum 2 at x = 1."),
        ("{x <= 0: x + 1, x^2}", None, "Local maximum 1 at x = 0."),
    ],
)
def test_a_turn_is_all_in_letters_or_all_in_numbers(f, params, sentence):
    assert sentence in table(f, params=params).sentences


@pytest.mark.parametrize(
    ("f", "params"),
    [("(x^2 - a)/(x - 1)", {"a": 1}), ("atan(1/x)", None), ("1/(1 + e^(1/x))", None)],
)
def test_limits_are_derived(f, params):
    assert "≈" not in repr(table(f, params=params))


def test_a_half_line_keeps_its_end_and_the_latex_its_notes():
    found = table("sin x, x >= 0")
    assert [column.place.text for column in found.layout().columns] == ["0", "π/2", "3π/2", "5π/2"]
    assert r"The derivative has the period $2 \pi$." in found.latex


def test_a_notebook_gets_a_picture_that_reads_aloud():
    html = table("x^2")._repr_html_()
    assert "data:image/png" in html and "At x = 0, there is a local minimum" in html


@pytest.mark.parametrize(
    ("f", "period"),
    [
        *((case["typed"], case["period"]) for case in ANSWERS["periods"]),
        ("sin^2 x", math.pi),
        ("sin(x/2) + cos(x/3)", 12 * math.pi),
        ("sin(2x) + 1e-20 sin x", 2 * math.pi),
        ("sin(2x) sin(x)/sin(x + pi/7) sin(x + pi/7)/sin(x)", math.pi),
        ("cos(3 arccos(cos x))", 2 * math.pi / 3),
        ("x - floor(x)", 1),
        ("mod(x, 3)", 3),
        ("f'(x) = 1 + 2cos(pi x)", 2),
        ("int_0^x sin t dt", 2 * math.pi),
        ("sin x, x >= 0", 2 * math.pi),
        ("sin x, 0 <= x <= 50", None),
        ("sin x + sin(sqrt(2) x)", None),
        ("sin x + sin(1.00000000000000001 x)", None),
        ("f'(x) = x + sin x", None),
        ("sin^2 x + cos^2 x + x", None),
        ("e^x sin x", None),
        ("2x", None),
    ],
)
def test_the_least_period_of_the_slope(f, period):
    assert monocore.monotone_intervals(f).period == pytest.approx(period)


@pytest.mark.parametrize(
    ("f", "sentences"),
    [
        ("x + 2 sin x", ["Rises on [−2π/3 + 2kπ, 2π/3 + 2kπ].", "minimum at x = −2π/3 + 2kπ."]),
        ("cos(3x)", ["Falls on [2kπ/3, π/3 + 2kπ/3].", "Local maximum 1 at x = 2kπ/3."]),
        ("tan x", ["Rises on (−π/2 + kπ, π/2 + kπ).", "Here k is any integer."]),
        ("x - floor(x)", ["Rises on [k, 1 + k).", "Falls by a jump at x = k."]),
        ("sin x, x >= 0", ["Falls on [π/2 + 2kπ, 3π/2 + 2kπ].", "each is cut to [0, ∞)."]),
        ("x + sin x", ["Rises on (−∞, ∞).", "The table shows one period."]),
    ],
)
def test_a_periodic_slope_gets_the_general_form(f, sentences):
    text = repr(table(f))
    assert [sentence for sentence in sentences if sentence not in text] == []


@pytest.mark.parametrize(
    ("f", "written"),
    [
        ("x^3 - 3x^2 - 9x", "3(x + 1)(x − 3)"),
        ("x^2 e^(-x)", "x(2 − x)e^(−x)"),
        ("x sqrt(4 - x^2)", "2(2 − x²)/√(4 − x²)"),
        ("5x^(1/3) - x^(5/3)", "5(1 − x^(4/3))/(3x^(2/3))"),
        ("sin(x)/(2 + cos x)", "(2 cos x + 1)/(cos x + 2)²"),
        ("2sin x + cos 2x", "2(1 − 2 sin x) cos x"),
        ("x^x", "(ln x + 1)x^x"),
        ("x|x - 2|", "2(x − 1)(x − 2)/|x − 2|"),
        ("{x < 1: x^2, 2x - 1}", "{x < 1: 2x, x ≥ 1: 2}"),
        ("x|x|", "2|x|"),
        ("-4.9t^2 + 20t", "20 − 9.8t"),
        ("{x <= 0: x, x < 1: 0, x^2}", "{x < 0: 1, 0 < x < 1: 0, x > 1: 2x}"),
        ("f'(x) = x^2 - 1", "(x + 1)(x − 1)"),
        ("atan((1 + x)/(1 - x))", "1/(x² + 1)"),
        ("x + ln(abs((x - 1)/(x + 1)))", "(x² + 1)/((x + 1)(x − 1))"),
        ("ln(cos x)", "−tan x"),
        ("acos((1 - x^2)/(1 + x^2))", "2x/((x² + 1)|x|)"),
        ("(x - 30)^2 + e^-x", "2x − 60 − e^(−x)"),
        ("sqrt(x) - sqrt(x^3)", "(1 − 3x)/(2√x)"),
        ("cbrt(x^2) (x - 5)", "5(x − 2)/(3x^(1/3))"),
        ("x ln(max(x, 0))", "ln x + 1"),
        ("x max(x, 0)", "{x ≤ 0: 0, x > 0: 2x}"),
        ("x + sqrt(max(x, 0))", "{x < 0: 1, x > 0: (2√x + 1)/(2√x)}"),
        ("max(x, x^2, 2)", "{x < −√2 or x > √2: 2x, −√2 < x < √2: 0}"),
    ],
)
def test_the_derivative_is_left_as_a_textbook_leaves_it(f, written):
    assert table(f).layout().derivative.text == written


def test_a_derivative_that_is_not_our_slope_is_left_out(monkeypatch):
    monkeypatch.setattr(derivative, "factored_slope", lambda slope, _, decimals: abs(slope))
    found = table("x^2 - 2x")
    assert found.derivative is None
    assert found.signs == (-1, 1) and found.points[1].exact_x.text == "1"


def test_a_table_comes_without_forms_when_time_is_short():
    found = monocore.variation_table("x^2 - sqrt(2) x", seconds=0.01)
    assert found.derivative is None
    assert "≈ 1/√2" in repr(found) and "ran out of time after 0.01 seconds" in repr(found)


def test_forms_come_from_a_child_process(capsys):
    assert main(["intervals", "x^2 ln x", "--table", "--json"]) == 0
    report = json.loads(capsys.readouterr().out)
    assert report["signs"] == [-1, 1] and report["period"] is None
    assert sp.sympify(report["points"][1]["exact_value"]["text"]) == -1 / (2 * sp.E)


def test_a_form_that_is_not_derived_is_marked():
    bare = table_of(monocore.monotone_intervals("x^2 - pi x"))
    found = bare.with_forms(next(forms.findings(bare)))  # as if the time ran out before solving
    assert found.points[1].exact_x.status == "matches to 12 digits"
    assert found.layout().columns[1].place.text == "≈ π/2"


@pytest.mark.parametrize(
    ("f", "place"),
    [
        ("x^2 - sqrt(2) x + 1e-30 sin x", "0.707107"),
        ("(x - 30)^2 + e^-x", "30.0000"),
        ("(x - 1000000)^2 + e^(x/10^6)", "1.00000×10⁶"),
    ],
)
def test_a_turn_that_just_misses_a_round_number_is_not_given_that_name(f, place):
    found = table(f)
    column = found.layout().columns[1]
    assert (found.points[1].exact_x, column.place.text, column.mark) == (None, place, "0")
    assert found.sentences[-1].endswith(f" at x = {place}.")


@pytest.mark.parametrize(
    ("f", "extremes"),
    [
        ("x^2 + 2/x, 1 <= x <= 4", ["maximum 33/2 at x = 4", "minimum 3 at x = 1"]),
        ("|x + 1| + |x - 1|, -3 <= x <= 2", ["maximum 6 at x = −3", "minimum 2 on [−1, 1]"]),
        ("sqrt(4 - x^2)", ["maximum 2 at x = 0", "minimum 0 at x = −2 and 2"]),
        ("1/(x - x^2), 0 < x < 1", ["minimum 4 at x = 1/2"]),
        ("sqrt(x^3 - x^2), 0 <= x <= 2", ["maximum 2 at x = 2", "minimum 0 at x = 0 and 1"]),
        ("x^2 + max(0, -x), 0 <= x <= 1", ["maximum 1 at x = 1", "minimum 0 at x = 0"]),
        ("x^2, -1 <= x < 2", ["minimum 0 at x = 0"]),
        ("f'(x) = x, -1 <= x <= 1", []),
    ],
)
def test_absolute_extremes_are_named_only_where_they_are_taken(f, extremes):
    assert table(f).on_absolute_extremes == [f"Absolute {words}." for words in extremes]


def test_turns_that_crowd_within_the_window_are_left_out_on_both_sides():
    layout = table("x^2 sin(1/x)").layout()
    places = [column.x for column in layout.columns]
    assert places == pytest.approx([-x for x in reversed(places)])
    assert [band.symbol for band in layout.bands] == ["+", "−", "+", "...", "...", "+", "−", "+"]
    assert layout.notes == ("The table shows only the 9 points that lie outermost.",)


def test_it_prints_as_schools_draw_it():
    assert table("(x^2 + 1)/(x - 1)").paragraphs[:2] == [
        "h′(x) = (x² − 2x − 1)/(x − 1)²",
        "x    −∞     1 − √2         1        1 + √2      ∞\n"
        "h′       +     0     −     ‖     −     0     +\n"
        "h    −∞  ↗  2 − 2√2  ↘  −∞ ‖ ∞   ↘  2 + 2√2  ↗  ∞",
    ]


@pytest.mark.parametrize(
    ("f", "marks"),
    [
        ("|x^2 - 4|", ["", "‖", "0", "‖", ""]),
        ("x^(2/3) (x - 5)", ["", "‖", "0", ""]),
        ("x sqrt(4 - x^2)", ["‖", "0", "0", "‖"]),
        ("x^2, 0 <= x <= 1", ["0", ""]),
        ("{x < 0: x^2, x^3}", ["", "0", ""]),
    ],
)
def test_a_turn_has_a_zero_or_a_bar(f, marks):
    assert [column.mark for column in table(f).layout().columns] == marks


def test_a_given_derivative_has_signs_and_no_values():
    found = table("f'(x) = (x - 1)^2 (x + 2)")
    assert found.signs == (-1, 1, 1)
    assert [column.value for column in found.layout().columns] == [None] * 4


def test_of_many_points_those_at_the_window_are_shown():
    layout = table_of(monocore.monotone_intervals("x sin x", (0, 100)), window=(50, 60)).layout()
    assert len(layout.columns) == 7 and layout.columns[0].x < 50 and layout.columns[-1].x > 60
    assert "only the 7 points nearest to the window" in layout.notes[0]


def test_a_climb_has_equal_steps_and_is_read_aloud():
    layout = table("{x < 0: x, x < 1: 0, x - 1}").layout()
    assert [(b.first_level, b.last_level) for b in layout.bands] == [(0, 0.5), (0.5, 0.5), (0.5, 1)]
    assert layout.spoken[3] == "From 0 to 1, the derivative is 0 and h is constant."


@pytest.mark.parametrize(
    ("name", "latex"),
    [
        ("−3π/2", r"-\frac{3 \pi}{2}"),
        ("−1.5×10⁻³", r"-1.5 \times 10^{-3}"),
        ("10¹⁰⁰", "10^{100}"),
        ("110", "110"),
        ("−∞", r"-\infty"),
    ],
)
def test_names_are_typeset(name, latex):
    assert typeset_name(name).latex == latex
    assert typeset_name(name).mathml.startswith("<math")


def test_its_latex_compiles(tmp_path, needs):
    cases = {
        "(x^2 + 1)/(x - 1)": "-D+",
        "x/sqrt(x^2 - 1)": "-DH",
        "sqrt(x^2 - 1)": "-H",
        "{x < 1: x^2, 3 - x}": "+D+",
        "(x^2 - 9)/(x^2 - 2x - 3)": r"-D+/{$\frac{3}{2}$}/{$\frac{3}{2}$}",
        "{x < 0: x, x < 1: 0, x - 1}": "+V-",
        "x^4 - 4x^3": r"\tkzTabIma{1}{3}{2}{$0$}",
        "x sin(1/x)": "fill=none",
        "floor(x)": "Here $h(0) = 0$",
        "theta^2 - 7 theta": r"$h'(\theta)$",
    }
    pictures = [table(f).latex for f in cases]
    assert [
        code for code, tex in zip(cases.values(), pictures, strict=True) if code not in tex
    ] == []
    start = r"\documentclass{article}\usepackage{tkz-tab}\begin{document}"
    (tmp_path / "t.tex").write_text("\n\n".join([start, *pictures, r"\end{document}"]))
    command = [needs("pdflatex"), "-interaction=nonstopmode", "-halt-on-error", "t.tex"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert run.returncode == 0, run.stdout[-1500:]
    assert "−27" in subprocess.check_output(
        [needs("pdftotext"), "t.pdf", "-"], cwd=tmp_path, text=True
    )


def exercise(rng):
    """As a SymPy expression, of the kinds that textbooks set."""
    x = sp.Symbol("x", real=True)
    a, b, c = (sp.Integer(rng.choice([-3, -2, -1, 1, 2, 3, 4])) for _ in range(3))
    return rng.choice(
        [
            x**3 + a * x**2 + b * x + c,
            (x - a) ** 3 * (x + b),
            (x**2 + a) / (x + b),
            (a * x + b) / (x**2 + c),
            (x**2 + a * x + b) * sp.exp(c * x),
            a * sp.log(x**2 + 1) + b * x,
            x**a * sp.log(x),
            (x + a) * sp.sqrt(x + b),
            a * sp.atan(x) + b * x,
            sp.exp(2 * x) + a * sp.exp(x) + b * x,
            a * x + b * sp.sin(c * x),
            sp.cos(2 * x) + a * sp.sin(x),
        ]
    )


@pytest.mark.parametrize("seed", range(24 * EFFORT))
def test_every_statement_of_a_random_table_is_true(seed):
    expression = exercise(random.Random(seed))
    [x] = expression.free_symbols
    found, slope = table(expression), expression.diff(x)
    layout = found.layout()
    for start, stop in pairwise(layout.columns):
        low, high = max(start.x, min(stop.x, 0) - 5), min(stop.x, max(start.x, 0) + 5)
        inside = low + 0.37 * (high - low)
        band = next(band for band in layout.bands if band.start == start.x)
        true = complex(slope.subs(x, inside))
        assert band.sign == np.sign(true.real)
        assert values_of(f"0x + {layout.derivative.text}", [inside]) == pytest.approx([true.real])
    for column in layout.columns:
        if column.mark == "0":
            assert abs(slope.subs(x, column.x)) < 1e-8 * (1 + abs(slope.diff(x).subs(x, column.x)))
        if math.isfinite(column.x) and column.value:
            place, value = (
                evaluate(read_value(label.text.removeprefix("≈"), "it"))
                for label in (column.place, column.value)
            )
            assert place == pytest.approx(column.x, rel=1e-5)
            true = sp.re(expression.subs(x, column.x))
            assert value == pytest.approx(float(true), rel=1e-5, abs=1e-7)
